//! Recurrences for whole formulas, by linear algebra on their shifts.

use std::collections::BTreeSet;

use num_traits::Signed;
use seqmail_formula::Expr;

use super::first_relation;
use crate::algebra::{Fraction, Polynomial};
use crate::limits::{MOST_MONOMIALS, Obstacle, Outcome};
use crate::sequence::{Atom, Monomial, Terms, Translator};

#[derive(Clone, Copy, PartialEq)]
pub enum Coefficients {
    Constant,
    Polynomial,
}

/// The weights of the shortest relation among the shifts of a formula. Each shift is given in one
/// residue class or in several, and the relation serves them all.
pub fn annihilator(
    kind: Coefficients,
    mut shifted: impl FnMut(i64) -> Outcome<Vec<Terms>>,
) -> Outcome<Vec<Fraction>> {
    let mut shifts: Vec<Vec<Terms>> = Vec::new();
    for shift in 0..=MOST_MONOMIALS {
        shifts.push(shifted(shift)?);
        let classes = shifts.iter().flat_map(|classes| classes.iter().enumerate());
        let places: BTreeSet<(usize, &Monomial)> = classes
            .flat_map(|(class, terms)| terms.monomials().map(move |one| (class, one)))
            .collect();
        let mut rows = Vec::new();
        for (class, monomial) in places {
            let row: Vec<Fraction> =
                shifts.iter().map(|classes| classes[class].coefficient(monomial)).collect();
            let cleared = Fraction::cleared(&row)?.1;
            if kind == Coefficients::Polynomial {
                rows.push(cleared);
                continue;
            }
            if monomial.keys().any(|atom| matches!(atom, Atom::Gamma(_)))
                || row.iter().any(|one| one.poles().next().is_some())
            {
                return Err(Obstacle::Relation);
            }
            let columns: Vec<_> = cleared.iter().map(|one| one.coefficients('n')).collect();
            let at_power = |power| {
                columns
                    .iter()
                    .map(|one: &Vec<_>| one.get(power).cloned().unwrap_or(Polynomial::ZERO))
                    .collect()
            };
            rows.extend((0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(at_power));
        }
        if let Some(weights) = first_relation(&rows, shifts.len(), 0)? {
            let is_negative = weights
                .last()
                .and_then(|last| last.integers().last())
                .is_some_and(Signed::is_negative);
            return Ok(weights
                .into_iter()
                .map(|one| Fraction::from(if is_negative { -&one } else { one }))
                .collect());
        }
    }
    Err(Obstacle::TooLarge)
}

/// Weights that leave of a formula only terms that are positive in the end: none are needed if it has
/// no others, and a step that cancels a negative term may turn the rest positive.
pub fn comparison(translator: &mut Translator, formula: &Expr) -> Outcome<Vec<Fraction>> {
    let (here, step) = (translator.at(formula, 'n')?, translator.region.modulus);
    let is_negative = |terms: &Terms| terms.terms().any(|(_, weight)| weight.scale.is_negative());
    if !is_negative(&here) {
        return Ok(vec![1.into()]);
    }
    let next = translator.shifted(&here, 'n', step)?;
    for (monomial, weight) in here.terms().filter(|(_, weight)| weight.scale.is_negative()) {
        let ratio = next.coefficient(monomial).over(weight)?;
        if !is_negative(&next.minus(&here.scaled(&ratio))?) {
            return Ok(vec![-&ratio, 1.into()]);
        }
    }
    Err(Obstacle::Relation)
}
