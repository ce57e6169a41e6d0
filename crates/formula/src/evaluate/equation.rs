//! Solves an equation for its series, one coefficient after another.
//!
//! The next coefficient is tried as 0 and as 1. The first coefficient of the equation that tells
//! the two apart is linear in it, once the first few terms are known, and so gives it.

use seqmail_math::{Field, series};

use super::graph::{Graph, Series};
use super::scalar::Machine;
use super::series::{Compiler, HIGHEST_POWER};
use super::{Outcome, Stop};
use crate::{Definition, Rule, SeriesKind};

/// A coefficient must show in the equation within this many powers of its own.
const LONGEST_DELAY: i64 = 16;

/// Up to `count` terms of the solution of an equation that starts with `first`, in either field.
pub fn determined_terms<F: Field>(equation: &Definition, first: &[F], count: usize) -> Vec<F> {
    let mut terms = first.to_vec();
    // Whatever stopped it, the terms so far are the answer.
    let _ = solve(&mut Machine::new(equation, count, super::STEPS), &mut terms);
    terms
}

/// Extends `terms` to as many as the machine wants.
pub fn solve<F: Field>(machine: &mut Machine, terms: &mut Vec<F>) -> Outcome<()> {
    let (Definition { rule: Rule::Equation(kind, left, right), origin, .. }, count) =
        (machine.definition, machine.wanted())
    else {
        return Err(Stop::NoSeries);
    };
    let zeros =
        usize::try_from(*origin).ok().filter(|_| *origin < HIGHEST_POWER).ok_or(Stop::NoSeries)?;
    let mut known = [vec![F::of(0); zeros], terms.clone()].concat();
    let mut weight = F::of(1);
    if *kind == SeriesKind::Exponential {
        known = series::over_factorials(&known, 0);
        weight = (1..known.len()).fold(weight, |product, n| product.times(&F::of(n as i64)));
    }
    let last = (origin + count as i64).min(HIGHEST_POWER);
    let mut compiler = Compiler::new(machine, known, last);
    let residual = compiler.compile(&(left - right))?;
    let (mut graph, mut vanishes_below) = (compiler.graph, residual.shift);
    while terms.len() < count {
        let n = origin + terms.len() as i64;
        if n > last {
            return Err(Stop::TooSlow);
        }
        let next = next_coefficient(&mut graph, &residual, &mut vanishes_below, n)?;
        if *kind == SeriesKind::Exponential {
            weight = weight.times(&F::of(n.max(1)));
        }
        terms.push(next.times(&weight));
        graph.settle(next);
    }
    Ok(())
}

fn next_coefficient<F: Field>(
    graph: &mut Graph<F>,
    residual: &Series<F>,
    vanishes_below: &mut i64,
    n: i64,
) -> Outcome<F> {
    for power in *vanishes_below..=n + LONGEST_DELAY {
        let [at_zero, at_one] = [0, 1].map(|guess| {
            graph.guess(F::of(guess));
            graph.coefficient(residual, power)
        });
        let at_zero = at_zero?;
        if let Some(inverse) = at_zero.minus(&at_one?).reciprocal() {
            let next = at_zero.times(&inverse);
            graph.guess(next.clone());
            *vanishes_below = power + 1;
            let solves = graph.coefficient(residual, power)?.is_nil();
            return if solves { Ok(next) } else { Err(Stop::Undetermined) };
        }
        if !at_zero.is_nil() {
            break;
        }
    }
    Err(Stop::Undetermined)
}
