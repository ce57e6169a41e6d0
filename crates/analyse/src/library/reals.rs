//! Names a real number from a bank of small constant expressions, met halfway: one function is undone,
//! one expression is taken out, and what is left is looked up among all the others.
//!
//! `0.954854665966156780` is `2*sqrt(3)*arctan(sqrt(2)/5)`.

use crate::outcome::Effort;
use std::ops::Range;
use std::sync::LazyLock;

use rayon::prelude::*;
use seqmail_formula::Expr;
use seqmail_math::shape::mix;

use super::constants::Constant;
use super::enumerate::bank::{self, Language, Node, Operands, Production};
use super::identify::Target;
use crate::prices::count_bits;

/// At normal effort, where the bank is built for each number to spare memory, and at deep effort.
const EXPRESSIONS: usize = 400_000;
const DEEP_EXPRESSIONS: usize = 2_000_000;
/// The cheapest one in so many is taken out of the number itself, and of a function of it.
const TAKEN_OUT_SHARES: [usize; 2] = [5, 65];
/// A number is looked up by a float, so it must be known that well.
const LEAST_PRECISION: usize = 54;
/// The relative error that some operations on floats add.
const TOLERANCE: f64 = 2e-15;
/// Values that differ only in so many last bits are taken for one.
const ROUNDED_BITS: u32 = 10;
/// Others have lost their digits to cancellation, or are no part of a constant that has a name.
const SIZES: Range<f64> = 1e-4..1e6;
/// So many of the cheapest matches are computed in full.
const FOLLOWED_UP: usize = 6;
/// Saying that it is this search, and how the two expressions are joined.
const METHOD_BITS: f64 = 4.0;

/// Each with its level, which is its weight in half bits.
#[rustfmt::skip]
const LEAVES: [(&str, usize); 20] = [
    ("1", 4), ("2", 4), ("Pi", 5), ("3", 6), ("4", 7), ("5", 7), ("exp(1)", 8), ("6", 9), ("8", 10), ("10", 10),
    ("7", 11), ("9", 11), ("(1 + sqrt(5))/2", 11), ("gamma", 12), ("zeta(3)", 12), ("G", 13), ("zeta(5)", 17),
    // Without these, the bank would spell them as arcsines and arctangents.
    ("Pi/2", 11), ("Pi/4", 12), ("Pi/6", 14),
];
/// The other integers up to this are leaves too, at four levels a bit.
const LARGEST_INTEGER: i64 = 100;

struct Operation {
    /// In `u`, and `v` if it takes two.
    template: &'static str,
    level: usize,
    value: fn(f64, f64) -> f64,
    /// The `u` that gives a value, beside a `v`.
    inverse: fn(f64, f64) -> f64,
}

const fn row(
    template: &'static str,
    level: usize,
    value: fn(f64, f64) -> f64,
    inverse: fn(f64, f64) -> f64,
) -> Operation {
    Operation { template, level, value, inverse }
}

/// Larger angles only wind round.
fn angle(u: f64) -> f64 {
    if u < 7.0 { u } else { f64::NAN }
}

#[rustfmt::skip]
static FUNCTIONS: [Operation; 11] = [
    row("sqrt(u)", 5, |u, _| u.sqrt(), |t, _| t * t),
    row("1/u", 5, |u, _| 1.0 / u, |t, _| 1.0 / t),
    row("u^2", 6, |u, _| u * u, |t, _| t.sqrt()),
    row("exp(u)", 7, |u, _| u.exp(), |t, _| t.ln()),
    row("log(u)", 7, |u, _| u.ln(), |t, _| t.exp()),
    row("sin(u)", 9, |u, _| angle(u).sin(), |t, _| t.asin()),
    row("cos(u)", 9, |u, _| angle(u).cos(), |t, _| t.acos()),
    row("arctan(u)", 10, |u, _| u.atan(), |t, _| t.tan()),
    row("u^(1/3)", 10, |u, _| u.cbrt(), |t, _| t.powi(3)),
    row("tan(u)", 11, |u, _| angle(u).tan(), |t, _| t.atan()),
    row("arcsin(u)", 11, |u, _| u.asin(), |t, _| t.sin()),
];

#[rustfmt::skip]
static JOINTS: [Operation; 5] = [
    row("u*v", 4, |u, v| u * v, |t, v| t / v),
    row("u/v", 4, |u, v| u / v, |t, v| t * v),
    row("u + v", 4, |u, v| u + v, |t, v| t - v),
    row("u - v", 5, |u, v| u - v, |t, v| t + v),
    row("u^v", 10, f64::powf, |t, v| t.powf(1.0 / v)),
];

impl Operation {
    fn of(&self, u: &Expr, v: &Expr) -> Expr {
        Expr::known(self.template).substitute('u', u).substitute('v', v)
    }
}

/// The operation that a production stands for, unless it is one of so many leaves, which come first.
fn operation(production: usize, leaves: usize) -> Option<&'static Operation> {
    FUNCTIONS.iter().chain(&JOINTS).nth(production.checked_sub(leaves)?)
}

/// The values of the leaves.
struct Reals(Vec<f64>);

impl Language for Reals {
    type Value = f64;

    fn apply(&mut self, production: usize, u: &[f64], v: &[f64], values: &mut Vec<f64>) -> bool {
        let value = operation(production, self.0.len())
            .map_or_else(|| self.0[production], |one| (one.value)(u[0], v[0]));
        values.push(value.abs());
        SIZES.contains(&value.abs())
    }

    fn fingerprint(values: &[f64]) -> u64 {
        mix((values[0].to_bits() + (1 << (ROUNDED_BITS - 1))) >> ROUNDED_BITS)
    }
}

/// Every expression is positive: one that is not stands for its negative.
struct Bank {
    leaves: Vec<Expr>,
    nodes: Vec<Node>,
    values: Vec<f64>,
    /// The places, by value.
    sorted: Vec<(f64, u32)>,
}

static DEEP_BANK: LazyLock<Bank> = LazyLock::new(|| Bank::new(DEEP_EXPRESSIONS));

impl Bank {
    fn new(size: usize) -> Bank {
        let integers =
            (11..=LARGEST_INTEGER).map(|k| (k.into(), (4.0 * (k as f64).log2()) as usize));
        let named = LEAVES.into_iter().map(|(text, level)| (Expr::known(text), level));
        let (leaves, levels): (Vec<Expr>, Vec<usize>) = named.chain(integers).unzip();
        let rough =
            |leaf: &Expr| Constant::evaluated(leaf.clone(), 0.0).map_or(f64::NAN, |one| one.rough);
        let productions = (levels.into_iter().map(|level| (level, Operands::None)))
            .chain(FUNCTIONS.iter().map(|one| (one.level, Operands::One)))
            .chain(JOINTS.iter().map(|one| (one.level, Operands::Ordered)));
        let productions =
            Vec::from_iter(productions.map(|(level, operands)| Production { level, operands }));
        let language = Reals(leaves.iter().map(rough).collect());
        let bank::Bank { nodes, values, .. } = bank::Bank::of(language, &productions, 1, size);
        let mut sorted: Vec<(f64, u32)> = values.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by(|x, y| x.0.total_cmp(&y.0));
        Bank { leaves, nodes, values, sorted }
    }

    fn expr(&self, place: usize) -> Expr {
        let Node { production, operands } = self.nodes[place];
        let Some(operation) = operation(production as usize, self.leaves.len()) else {
            return self.leaves[production as usize].clone();
        };
        let [u, v] = operands.map(|operand| operand as usize);
        let left = self.expr(u);
        let whole = operation.of(&left, &if u == v { left.clone() } else { self.expr(v) });
        signed(whole, (operation.value)(self.values[u], self.values[v]))
    }

    fn place_of(&self, value: f64, error: f64) -> Option<usize> {
        let size = Some(value.abs()).filter(|size| SIZES.contains(size))?;
        let (found, place) =
            self.sorted.get(self.sorted.partition_point(|one| one.0 < size - error))?;
        (*found <= size + error).then_some(*place as usize)
    }

    fn names(&self, target: f64) -> Vec<Constant> {
        let undone =
            FUNCTIONS.iter().map(|function| (Some(function), (function.inverse)(target, 0.0)));
        let mut matches: Vec<Match> = Vec::new();
        for (outer, inner) in
            [(None, target)].into_iter().chain(undone).filter(|one| one.1.is_finite())
        {
            let outer_bits = outer.map_or(0.0, |outer| outer.level as f64 / 2.0);
            let taken = 0..self.values.len() / TAKEN_OUT_SHARES[usize::from(outer.is_some())];
            matches.par_extend(taken.into_par_iter().flat_map_iter(|taken| {
                JOINTS.iter().filter_map(move |joint| {
                    let undo = |inner: f64| (joint.inverse)(inner, self.values[taken]);
                    let rest = undo(inner);
                    let error =
                        (undo(inner * (1.0 + TOLERANCE)) - rest).abs() + TOLERANCE * rest.abs();
                    let place = self.place_of(rest, error)?;
                    let bits = METHOD_BITS + outer_bits + count_bits(taken) + count_bits(place);
                    Some(Match { bits, outer, joint, rest, places: [place, taken] })
                })
            }));
        }
        matches.sort_by(|x, y| x.bits.total_cmp(&y.bits));
        let written = |one: &Match| {
            let [rest, taken] = one.places.map(|place| self.expr(place));
            let inner = one.joint.of(&signed(rest, one.rest), &taken);
            Constant::evaluated(
                one.outer.map_or(inner.clone(), |outer| outer.of(&inner, &inner)),
                one.bits,
            )
        };
        matches.iter().take(FOLLOWED_UP).filter_map(written).collect()
    }
}

struct Match {
    bits: f64,
    outer: Option<&'static Operation>,
    joint: &'static Operation,
    /// What was left of the number.
    rest: f64,
    /// That of what was left, and that of what was taken out.
    places: [usize; 2],
}

fn signed(expr: Expr, sign: f64) -> Expr {
    if sign < 0.0 { (-expr).distributed() } else { expr }
}

/// They agree with the target only as floats do, so the caller checks them.
pub fn names(target: &Target, effort: Effort) -> Vec<Constant> {
    let rough = target.value.to_f64();
    let is_precise = target.precision as f64 + rough.log2() >= LEAST_PRECISION as f64;
    match effort {
        _ if !is_precise => Vec::new(),
        Effort::Deep => DEEP_BANK.names(rough),
        _ => Bank::new(EXPRESSIONS).names(rough),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(expr: Expr) -> f64 {
        Constant::evaluated(expr, 0.0).unwrap().rough
    }

    #[test]
    fn each_expression_has_the_value_of_its_formula() {
        let bank = Bank::new(3000);
        for place in (0..3000).step_by(23) {
            let expr = bank.expr(place);
            assert!((value(expr.clone()) / bank.values[place] - 1.0).abs() < 1e-9, "{expr}");
        }
    }

    #[test]
    fn a_constant_too_long_for_the_bank_is_met_halfway() {
        let bank = Bank::new(EXPRESSIONS);
        for text in ["2*sqrt(3)*arctan(sqrt(2)/5)", "1 + log(gamma)", "sqrt(Pi^2/7 - log(3))"] {
            let target = Constant::evaluated(Expr::known(text), 0.0).unwrap();
            let is_equal = |name: &Constant| (&name.value - &target.value).log2() < -300.0;
            assert!(bank.names(target.rough).iter().any(is_equal), "{text}");
        }
    }
}
