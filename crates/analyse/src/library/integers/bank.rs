//! Integer expressions, as a language for the enumeration.

use std::ops::Range;

use seqmail_formula::Expr;
use seqmail_formula::evaluate::Point;
use seqmail_math::shape::mix;

use super::operations::{self, Operation};
use crate::library::enumerate::bank::{self, Language, Node, Operands, Production};
use crate::prices::count_bits;

/// What a bank holds where an expression has no value.
pub const UNDEFINED: i64 = i64::MIN;

/// Weights are rounded to levels, this many to a bit.
const LEVELS_A_BIT: f64 = 2.0;
/// Most trials repeat earlier values. A bank gives up after this many for each place in it.
const TRIALS_A_PLACE: usize = 6;
/// The constants, with their weights. Larger ones are made of these, or solved for.
const CONSTANTS: [(i64, f64); 14] = [
    (1, 2.0),
    (2, 2.5),
    (3, 3.5),
    (4, 4.5),
    (5, 5.0),
    (6, 5.5),
    (10, 5.5),
    (7, 6.0),
    (8, 6.0),
    (9, 6.5),
    (12, 6.5),
    (11, 7.5),
    (16, 7.5),
    (100, 7.5),
];
/// The weight of reading an earlier term at an expression.
const RECALL_WEIGHT: f64 = 3.0;
/// An expression is on average this much cheaper than the last of its level.
const WITHIN_LEVEL_SAVING: f64 = 0.5;

#[derive(Clone)]
pub struct Leaf {
    pub expr: Expr,
    pub weight: f64,
}

impl Leaf {
    pub fn known(text: &str, weight: f64) -> Leaf {
        Leaf { expr: Expr::known(text), weight }
    }
}

pub struct Plan<'a> {
    pub leaves: Vec<Leaf>,
    pub points: &'a [Point],
    /// An expression must have a value at this many of the first points.
    pub required: usize,
    pub has_tests: bool,
    /// How many expressions to list.
    pub size: usize,
}

impl<'a> Plan<'a> {
    /// For expressions without tests that have a value at every point.
    pub fn new(leaves: Vec<Leaf>, points: &'a [Point], size: usize) -> Plan<'a> {
        Plan { leaves, points, required: points.len(), has_tests: false, size }
    }
}

enum Part {
    Leaf(Expr),
    /// `a(u)`.
    Recalled,
    Applied(&'static Operation),
}

/// Expressions are known by their place in it.
pub struct Bank {
    parts: Vec<Part>,
    nodes: Vec<Node>,
    bits: Vec<f32>,
    /// Each expression's values together.
    values: Vec<i64>,
    width: usize,
    /// The terms from `a(1)`, if expressions may read them.
    terms: Vec<i64>,
}

impl Bank {
    pub fn new(plan: Plan) -> Bank {
        Bank::recalling(plan, &[])
    }

    /// With `a(u)` too, which is one of these terms if `u` is from 1 to `n - 1`.
    pub fn recalling(plan: Plan, terms: &[i64]) -> Bank {
        let constants = CONSTANTS.map(|(value, weight)| Leaf { expr: value.into(), weight });
        let leaves = plan.leaves.iter().cloned().chain(constants);
        let leaves = leaves.map(|leaf| (Part::Leaf(leaf.expr), leaf.weight, Operands::None));
        let recalled =
            (!terms.is_empty()).then_some((Part::Recalled, RECALL_WEIGHT, Operands::One));
        let applied = operations::all().iter().filter(|one| plan.has_tests || !one.is_test);
        let applied = applied.map(|one| (Part::Applied(one), one.weight, one.operands));
        let (parts, productions): (Vec<Part>, Vec<Production>) = (leaves
            .chain(recalled)
            .chain(applied))
        .map(|(part, weight, operands)| {
            (
                part,
                Production { level: (weight * LEVELS_A_BIT).round().max(1.0) as usize, operands },
            )
        })
        .unzip();
        let language =
            Integers { parts: &parts, plan: &plan, terms, trials_left: plan.size * TRIALS_A_PLACE };
        let width = plan.points.len();
        let bank::Bank { nodes, values, levels } =
            bank::Bank::of(language, &productions, width, plan.size);
        let by_place = levels.into_iter().flat_map(|places| {
            std::iter::repeat_n(count_bits(places.end) - WITHIN_LEVEL_SAVING, places.len())
        });
        // A function of the first leaf costs what it does in every other search.
        let bits =
            nodes.iter().zip(by_place).map(|(node, bits)| match parts[node.production as usize] {
                Part::Applied(operation) if node.operands[0] == 0 => {
                    operation.library_bits().unwrap_or(bits).min(bits) as f32
                }
                _ => bits as f32,
            });
        Bank { bits: bits.collect(), parts, nodes, values, width, terms: terms.to_vec() }
    }

    pub fn places(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    pub fn bits(&self, place: usize) -> f64 {
        self.bits[place].into()
    }

    /// Its values at the points.
    pub fn values(&self, place: usize) -> &[i64] {
        &self.values[place * self.width..][..self.width]
    }

    /// Keeps the values at only so many of the first points.
    pub fn narrowed(mut self, width: usize) -> Bank {
        for place in self.places() {
            self.values.copy_within(place * self.width..place * self.width + width, place * width);
        }
        self.values.truncate(self.nodes.len() * width);
        self.values.shrink_to_fit();
        Bank { width, ..self }
    }

    fn node(&self, place: usize) -> (&Part, [usize; 2]) {
        let Node { production, operands } = self.nodes[place];
        (&self.parts[production as usize], operands.map(|operand| operand as usize))
    }

    pub fn at(&self, place: usize, point: &Point) -> Option<i64> {
        match self.node(place) {
            (Part::Leaf(expr), _) => expr.word(point),
            (Part::Recalled, [u, _]) => recalled(&self.terms, self.at(u, point)?, point),
            (Part::Applied(operation), [u, v]) => {
                let left = self.at(u, point)?;
                let right = if u == v { left } else { self.at(v, point)? };
                operation.at(left, right).filter(|&value| value != UNDEFINED)
            }
        }
    }

    pub fn expr(&self, place: usize) -> Expr {
        match self.node(place) {
            (Part::Leaf(expr), _) => expr.clone(),
            (Part::Recalled, [u, _]) => Expr::own_term(self.expr(u)),
            (Part::Applied(operation), [u, v]) => {
                let with_left = operation.template.substitute('u', &self.expr(u));
                with_left.substitute('v', &self.expr(v)).distributed()
            }
        }
    }
}

fn recalled(terms: &[i64], index: i64, point: &Point) -> Option<i64> {
    terms.get((1..point.n).contains(&index).then(|| index as usize - 1)?).copied()
}

struct Integers<'a> {
    parts: &'a [Part],
    plan: &'a Plan<'a>,
    terms: &'a [i64],
    trials_left: usize,
}

impl Language for Integers<'_> {
    type Value = i64;

    fn apply(&mut self, production: usize, u: &[i64], v: &[i64], values: &mut Vec<i64>) -> bool {
        let Plan { points, required, .. } = self.plan;
        // Functions of constants are only more constants.
        let varies = || u.iter().any(|&value| value != u[0]);
        match &self.parts[production] {
            Part::Leaf(expr) => {
                values.extend(points.iter().map(|point| expr.word(point).unwrap_or(UNDEFINED)));
                !values[..*required].contains(&UNDEFINED)
            }
            Part::Recalled => {
                values.extend(
                    u.iter()
                        .zip(*points)
                        .map_while(|(&index, point)| recalled(self.terms, index, point)),
                );
                values.len() == points.len() && varies()
            }
            Part::Applied(operation) if operation.operands == Operands::One && !varies() => false,
            Part::Applied(operation) => {
                self.trials_left -= 1;
                u.iter().zip(v).enumerate().all(|(point, (&x, &y))| {
                    let value =
                        if x == UNDEFINED || y == UNDEFINED { None } else { operation.at(x, y) };
                    values.push(value.unwrap_or(UNDEFINED));
                    values[point] != UNDEFINED || point >= *required
                })
            }
        }
    }

    fn fingerprint(values: &[i64]) -> u64 {
        values.iter().fold(1, |hash: u64, &value| mix(hash.rotate_left(1) ^ value as u64))
    }

    fn is_exhausted(&self) -> bool {
        self.trials_left == 0
    }
}
