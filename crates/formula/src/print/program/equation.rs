//! Chooses how a program solves an equation, by trying it on the first coefficients.

use seqmail_math::{Q, series, whole};

use super::precision::{LONGEST_DELAY, lost_powers, lowest_power, with_polynomial};
use super::scope::Scope;
use crate::{Definition, Expr, Rule, SeriesKind, X};

/// An equation is tried at this many coefficients, to see how it determines them.
const SAMPLES: usize = 6;

/// The first coefficients of a sequence's generating function, given its first terms.
pub fn coefficients(definition: &Definition, terms: &[Q]) -> Vec<Q> {
    let all = [&vec![whole(0); definition.origin.max(0) as usize], terms].concat();
    match definition.rule {
        Rule::Equation(SeriesKind::Exponential, ..) => series::over_factorials(&all, 0),
        _ => all,
    }
}

/// How a program solves an equation.
pub enum Solver<'a> {
    /// Each round of `A = right side` makes one more coefficient right.
    Iteration(&'a Expr),
    /// Coefficient `n` is found from the difference of the sides, to the order `n + lead`.
    Stepwise { lead: Expr },
}

pub fn solver<'a>(definition: &Definition, left: &Expr, right: &'a Expr) -> Solver<'a> {
    let known = coefficients(definition, &definition.terms(definition.first.len() + SAMPLES));
    let sampled = coefficients(definition, &definition.first).len()..known.len();
    // How far beyond `x^n` a change in coefficient `n` first shows, up to a limit.
    let delay = |expr: &Expr, n: usize, limit: i64| {
        let [one, zero] =
            [1, 0].map(|next| with_polynomial(expr, &[&known[..n], &[whole(next)]].concat()));
        Some(lowest_power(&(one - zero), n as i64 + limit)? - n as i64)
    };
    let (scope, difference) = (Scope::of(definition), left - right);
    let lost = lost_powers(&scope, &difference, &known);
    if *left == Expr::own_series(X)
        && lost.is_zero()
        && !sampled.is_empty()
        && sampled.clone().all(|n| delay(right, n, 1) == Some(1))
    {
        return Solver::Iteration(right);
    }
    let delays = sampled.map(|n| match delay(&difference, n, 1) {
        Some(..=0) => 0,
        _ => delay(&difference, n, LONGEST_DELAY).unwrap_or(LONGEST_DELAY),
    });
    Solver::Stepwise { lead: lost + delays.max().unwrap_or(LONGEST_DELAY) + 2 }
}
