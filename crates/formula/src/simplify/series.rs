//! Rewrites a generating function that a search put together as a person would write it: `exp(x - 2*log(1 - x))`
//! becomes `exp(x)/(1 - x)^2`.

use std::collections::BTreeMap;

use crate::simplify::{exponentials_joined, fraction_in, over_common_factors, over_content};
use crate::{Expr, X, call, product, sum};

/// A rewriting may make room for another above or below it, but seldom for a third.
const PASSES: usize = 2;

/// The surcharges on a reversion, on a sum such as `1/x - 1`, on one such as `1/3 - x`, and on a
/// root of a root.
const REVERSION_SIZE: usize = 4;
const RECIPROCAL_SIZE: usize = 2;
const FRACTION_SIZE: usize = 3;
const NESTED_ROOT_SIZE: usize = 3;

/// A polynomial is multiplied out even if that makes it this much longer.
const PLAIN_ALLOWANCE: usize = 4;

/// The size of a formula, with a surcharge on what is short but hard to read.
pub fn awkwardness(formula: &Expr) -> usize {
    let is_reciprocal = |one: &Expr| matches!(one.split_number().1, [power] if power.exponent().as_integer() == Some(-1));
    let is_root = |one: &Expr| one.exponent().as_number().is_some_and(|power| !power.is_integer());
    let surcharge = |node: &Expr| match node {
        Expr::Add(summands) if summands.iter().any(is_reciprocal) => RECIPROCAL_SIZE,
        Expr::Add(_) if !node.constant_term().is_integer() => FRACTION_SIZE,
        _ if is_root(node) && node.base().factors().iter().any(is_root) => NESTED_ROOT_SIZE,
        _ => node.arguments_of("Series_Reversion").map_or(0, |_| REVERSION_SIZE),
    };
    formula.size() + formula.nodes().into_iter().map(surcharge).sum::<usize>()
}

/// An equal expression that is as short as a few local rewritings make it.
pub fn tidy(formula: &Expr) -> Expr {
    (0..PASSES).fold(formula.clone(), |formula, _| formula.rewrite(&shortest_spelling))
}

fn shortest_spelling(node: &Expr) -> Option<Expr> {
    if let Some(polynomial) = plain_polynomial(node) {
        return Some(polynomial);
    }
    // Of equals the first is kept, and a flat sum reads better than nested brackets.
    let mut spellings = match node {
        Expr::Add(summands) => {
            let flat = expanded(node);
            let factored = [over_content(summands), over_common_factors(flat.summands())];
            [flat, node.clone()].into_iter().chain(factored).collect::<Vec<_>>()
        }
        Expr::Mul(_) | Expr::Power(_) => {
            let rewritings =
                [Expr::clone, exponentials_joined, roots_joined, contents_taken_out, expanded];
            rewritings
                .iter()
                .map(|rewrite| rewrite(node))
                .chain(multiplied_into_sums(node))
                .collect()
        }
        _ => match (node.arguments_of("exp"), node.arguments_of("log")) {
            (Some([exponent]), _) => return Some(exponential(exponent)),
            (_, Some([inner])) => return Some(inner.arguments_of("exp")?[0].clone()),
            _ => return None,
        },
    };
    spellings.dedup();
    spellings.into_iter().min_by_key(awkwardness)
}

/// `4*(1 - x)^2 - 3` as `1 - 8*x + 4*x^2`.
fn plain_polynomial(node: &Expr) -> Option<Expr> {
    let is_bracket = |one: &Expr| matches!(one, Expr::Add(_));
    (is_bracket(node) && node.children().any(|child| child.contains(&is_bracket))).then_some(())?;
    let [above, below] = fraction_in(node, &X)?;
    let plain = Expr::polynomial(above.divided_by(&below)?.coefficients(), &X);
    (plain.size() <= node.size() + PLAIN_ALLOWANCE).then_some(plain)
}

/// `exp(exponent)`, with each multiple of a logarithm as a power.
fn exponential(exponent: &Expr) -> Expr {
    let as_power = |summand: &Expr| {
        let logarithm =
            summand.factors().iter().find(|factor| factor.arguments_of("log").is_some())?;
        Some(logarithm.arguments_of("log")?[0].pow(summand / logarithm))
    };
    let split = |exponent: &Expr| {
        let (powers, rest): (Vec<&Expr>, Vec<&Expr>) =
            exponent.summands().iter().partition(|one| as_power(one).is_some());
        let rest = sum(rest.into_iter().cloned());
        let rest =
            (!rest.is_zero()).then(|| call("exp", [shortest_spelling(&rest).unwrap_or(rest)]));
        let split = product(powers.into_iter().filter_map(as_power).chain(rest));
        std::cmp::min_by_key(split.clone(), roots_joined(&split), Expr::size)
    };
    let (whole, apart) = (split(exponent), split(&expanded(exponent)));
    let logarithms =
        |expr: &Expr| expr.nodes().into_iter().filter_map(|node| node.arguments_of("log")).count();
    std::cmp::min_by_key(apart, whole, |expr| (logarithms(expr), expr.size()))
}

/// With the first bracket of each summand multiplied out.
fn expanded(expr: &Expr) -> Expr {
    sum(expr.summands().iter().map(|summand| {
        match summand.factors().iter().find(|factor| matches!(factor, Expr::Add(_))) {
            Some(bracket) => times_each(bracket, &(summand / bracket)),
            None => summand.clone(),
        }
    }))
}

fn times_each(bracket: &Expr, factor: &Expr) -> Expr {
    sum(bracket.summands().iter().map(|summand| exponentials_joined(&(summand * factor))))
}

/// `(u^3)^(1/4)` as `u^(3/4)`, and `sqrt(u)*sqrt(v)` as `sqrt(u*v)`. Both hold where `u` and `v`
/// start with a positive term, as the series under a root do.
fn roots_joined(expr: &Expr) -> Expr {
    let mut roots: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
    for factor in expr.factors() {
        let (base, exponent) = (factor.base(), factor.exponent());
        let (base, exponent) = (base.base(), base.exponent() * exponent);
        let (base, exponent) = if exponent.has_minus_sign() {
            (base.pow(-1), -exponent)
        } else {
            (base.clone(), exponent)
        };
        roots.entry(exponent).or_default().push(base);
    }
    product(roots.into_iter().map(|(exponent, bases)| match product(bases).as_fraction() {
        (above, below) if above.is_one() => below.pow(-exponent),
        (above, below) => (above / below).pow(exponent),
    }))
}

/// `4*(1/2 + x/2)^2` as `(1 + x)^2`.
fn contents_taken_out(expr: &Expr) -> Expr {
    product(expr.factors().iter().map(|factor| match (factor.base(), factor.exponent()) {
        (Expr::Add(summands), exponent) if exponent.as_integer().is_some() => {
            over_content(summands).pow(exponent)
        }
        _ => factor.clone(),
    }))
}

/// Each way to move one factor into a bracket: `exp(x)/(1 - x*exp(x))` as `1/(exp(-x) - x)`.
fn multiplied_into_sums(expr: &Expr) -> Vec<Expr> {
    let factors = expr.factors();
    let brackets = factors.iter().filter(|factor| matches!(factor.base(), Expr::Add(_)));
    let pairs = brackets.flat_map(|bracket| factors.iter().map(move |other| (bracket, other)));
    let moved = |(bracket, other): (&Expr, &Expr)| {
        let exponent = bracket.exponent();
        let is_exact = exponent.pow(-1).as_integer().is_some_and(|root| root.abs() == 1)
            || exponent.is_constant() && other.base().arguments_of("exp").is_some();
        (is_exact && bracket != other).then(|| {
            let inside = exponentials_joined(&other.pow(exponent.pow(-1)));
            expr / bracket / other * times_each(bracket.base(), &inside).pow(exponent)
        })
    };
    pairs.filter_map(moved).collect()
}
