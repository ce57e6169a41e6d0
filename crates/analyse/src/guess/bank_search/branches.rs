//! Recurrences that go one of two ways, as Collatz's does.
//!
//! `7 22 11 34 17 52 26 13 40 20 10` has `a(n) = a(n-1)/2` if `a(n-1)` is even, and else `3*a(n-1) + 1`.

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Definition, Expr, N, call};
use seqmail_math::Fp;

use super::{point, small_terms};
use crate::attempt::Attempt;
use crate::attempt::combination::Combination;

/// Saying that there are two ways.
const METHOD_BITS: f64 = 5.0;
/// What a way adds up, with the cost of each.
const SUMMANDS: [(&str, f64); 5] =
    [("a(n-1)", 0.5), ("1", 1.0), ("n", 2.0), ("a(n-2)", 2.0), ("n*a(n-1)", 3.5)];
const MOST_SUMMANDS: usize = 3;
/// The first terms, which the summands read.
const STATED: usize = 2;

/// What decides the way, with its cost.
fn tests() -> impl Iterator<Item = (Expr, f64)> {
    let (last, divides) = (Expr::own_term(N - 1), |of: &Expr, by: Expr| {
        call("=", [call("mod", [of.clone(), by]), 0.into()])
    });
    let by_constants = [(2, 1.0), (3, 3.0), (4, 5.0), (5, 5.0)]
        .map(|(by, bits)| (divides(&last, by.into()), bits));
    let others = [
        (call("isprime", [last.clone()]), 4.0),
        (call("isprime", [N]), 4.0),
        (divides(&last, N), 5.0),
        (call(">", [last.clone(), N]), 5.0),
        (call("=", [call("gcd", [last.clone(), N]), 1.into()]), 5.0),
    ];
    by_constants.into_iter().chain(others)
}

pub fn guess(attempt: &mut Attempt) {
    let (view, terms) = (attempt.view, small_terms(attempt));
    let summands = SUMMANDS.map(|row| Expr::known(row.0));
    for origin in [1, 0] {
        let steps: Vec<(Point, i64)> = (STATED..terms.len())
            .map(|place| (point(&terms, place, origin), terms[place]))
            .collect();
        for (test, test_bits) in tests() {
            let way = |truth: i64| {
                let taken: Vec<&(Point, i64)> =
                    steps.iter().filter(|step| test.word(&step.0) == Some(truth)).collect();
                let column = |summand: &Expr| {
                    taken.iter().map(|step| Fp::from(summand.word(&step.0).unwrap_or(0))).collect()
                };
                let (target, columns): (Vec<Fp>, Vec<Vec<Fp>>) = (
                    taken.iter().map(|step| Fp::from(step.1)).collect(),
                    summands.iter().map(column).collect(),
                );
                // One step more than it has weights must check a way.
                let most = MOST_SUMMANDS.min(taken.len().checked_sub(1).filter(|&most| most > 0)?);
                let found =
                    Combination::cheapest(&target, &columns, most, |index| SUMMANDS[index].1)?;
                Some((found.expr(|index| summands[index].clone()), found.bits))
            };
            let Some((yes, no)) =
                way(1).and_then(|yes| Some((yes, way(0)?))).filter(|(yes, no)| yes.0 != no.0)
            else {
                continue;
            };
            let definition = Definition::term(origin, call("if", [test, yes.0, no.0]));
            let starting = |count: usize| Some(definition.clone().starting(&view.head(count)?));
            let needs_two =
                starting(1).is_none_or(|one| Some(one.terms(STATED)) != view.head(STATED));
            let stated = 1 + usize::from(needs_two);
            attempt.offer(
                "nonlinear",
                METHOD_BITS + test_bits + yes.1 + no.1 + view.head_bits(stated),
                || starting(stated),
            );
        }
    }
}
