//! The shape of a formula: what is left when each of its constants is replaced by a hole.

use crate::{Definition, Expr, Sequence, product, sum};
use num_traits::Signed;
use seqmail_math::Q;
use seqmail_math::whole;

/// Holes are variables from here on, in Unicode's private use area, which no formula has.
const FIRST_HOLE: u32 = 0xE000;

/// Formulas that differ only in their constants and first terms have equal shapes.
#[derive(Clone, PartialEq)]
pub struct Shape {
    /// With no first terms.
    rule: Definition,
    /// The holes of the rule. One for each first term follows them.
    holes: usize,
    stated: usize,
}

fn hole(place: usize) -> char {
    char::from_u32(FIRST_HOLE + place as u32).unwrap_or(char::MAX)
}

impl Shape {
    /// Its shape, and what stands in each hole.
    pub fn of(definition: &Definition) -> (Shape, Vec<Q>) {
        let mut constants = Vec::new();
        let rule = definition.map_expressions(|expr| hollowed(expr, &mut constants)).starting(&[]);
        let shape = Shape { rule, holes: constants.len(), stated: definition.first.len() };
        constants.extend(definition.first.iter().cloned());
        (shape, constants)
    }

    /// The rule with these in its holes, and its first terms.
    pub fn filled(&self, values: &[Expr]) -> (Definition, Vec<Expr>) {
        let (in_rule, first) = values.split_at(self.holes);
        let fill = |node: &Expr| match node {
            Expr::Variable(name) => {
                in_rule.get(u32::from(*name).checked_sub(FIRST_HOLE)? as usize).cloned()
            }
            _ => None,
        };
        (self.rule.map_expressions(|expr| expr.rewrite(&fill)), first.to_vec())
    }

    pub fn with(&self, constants: &[Q]) -> Definition {
        let (rule, _) = self.filled(&Vec::from_iter(constants.iter().map(Expr::from)));
        rule.starting(&constants[self.holes..])
    }
}

/// Every summand gets a hole for its weight, even where that is 1 and so not written.
fn hollowed(expr: &Expr, constants: &mut Vec<Q>) -> Expr {
    let weighted = |one: &Expr, constants: &mut Vec<Q>| {
        let (weight, factors) = one.split_number();
        let slot = Expr::from(hole(constants.len()));
        constants.push(weight);
        slot * product(factors.iter().map(|factor| hollowed(factor, constants)))
    };
    match expr {
        Expr::Term(Sequence::Own, _) => expr.clone(),
        Expr::Number(_) | Expr::Mul(_) => weighted(expr, constants),
        Expr::Add(summands) => sum(summands.iter().map(|one| weighted(one, constants))),
        _ => expr.map_children(|child| hollowed(child, constants)),
    }
}

/// The constants, with those at the chosen places moved `step` further from 0.
pub fn further_from_zero(constants: &[Q], step: i64, is_moved: impl Fn(usize) -> bool) -> Vec<Q> {
    let moved = |(place, one): (usize, &Q)| {
        one + one.signum() * whole(if is_moved(place) { step } else { 0 })
    };
    constants.iter().enumerate().map(moved).collect()
}
