//! The ways to write `n` as a sum of two numbers of one kind, which a bank's test defines.
//!
//! `0 0 0 1 1 2 2 2 2 3 3 3 3 3 3 4` counts the sums of two prime powers.

use std::sync::LazyLock;

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Definition, Expr, K, N, Operator, Range};

use super::{METHOD_BITS, ORIGINS, small_terms};
use crate::attempt::Attempt;
use crate::library::enumerate::{Shortlist, TERMS_TRIED};
use crate::library::integers::{Bank, Leaf, Plan};

const EXPRESSIONS: usize = 20_000;
/// The largest first summand, with the cost of saying so and that pairs are counted: for sums in
/// any order, of distinct numbers, and in either order.
const LARGEST_FIRST: [(&str, f64); 3] =
    [("floor(n/2)", 3.0), ("floor((n-1)/2)", 4.0), ("n-1", 4.0)];

/// A bank with values from `k = 1`, and the places of those that are 0 or 1.
static TESTS: LazyLock<(Bank, Vec<usize>)> = LazyLock::new(|| {
    let points: Vec<Point> = (1..=TERMS_TRIED as i64 + 2).map(|k| Point::of(k, k)).collect();
    let leaves = vec![Leaf { expr: K, weight: 1.0 }];
    let bank = Bank::new(Plan { has_tests: true, ..Plan::new(leaves, &points, EXPRESSIONS) });
    let is_test = |&place: &usize| bank.values(place).iter().all(|value| (0..=1).contains(value));
    let tests = bank.places().filter(is_test).collect();
    (bank, tests)
});

pub fn guess(attempt: &mut Attempt) {
    let terms = small_terms(attempt);
    if terms.is_empty()
        || terms.iter().zip(0..).any(|(term, place)| !(0..=place + 1).contains(term))
    {
        return;
    }
    let ((bank, tests), mut shortlist) = (&*TESTS, Shortlist::new(attempt));
    for (origin, origin_bits) in ORIGINS {
        for (largest, bits) in LARGEST_FIRST.map(|(text, bits)| (Expr::known(text), bits)) {
            for &place in tests {
                let is = |k: i64| bank.values(place)[k as usize - 1];
                let ways =
                    |n: i64| Some((1..=largest.word_at(n)?).map(|k| is(k) * is(n - k)).sum());
                let agrees = |at: usize| ways(origin + at as i64) == terms.get(at).copied();
                if let Some(start) = shortlist.start(agrees) {
                    shortlist.add(
                        METHOD_BITS + origin_bits + bits + bank.bits(place),
                        start,
                        || {
                            let (test, range) =
                                (bank.expr(place), Range::Between(1.into(), largest.clone()));
                            let both = test.substitute('k', &(N - K)) * test;
                            Definition::term(origin, Expr::fold(Operator::Sum, 'k', range, both))
                        },
                    );
                }
            }
        }
    }
    shortlist.offer(attempt, "sum");
}
