//! Sums of a bank's expressions in `n` and `k`. Those that are tests make the sum a count.
//!
//! `0 0 0 1 1 1 1 1 1 2 0 1 1 2` has `a(n) = Sum_{k=1..floor(n/2)} isprime(k)*isprime(n-k)`.

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Definition, Expr, K, N, Operator, Range};

use super::{LISTED_AT, METHOD_BITS, ORIGINS, small_terms};
use crate::attempt::Attempt;
use crate::library::enumerate::Shortlist;
use crate::library::integers::{Bank, Kept, Leaf, Line, Lines, Plan, UNDEFINED};

/// Sums are looked up by their values at this many `n`.
const LOOKED_UP_BY: usize = 11;
const SUMMANDS: usize = 60_000;
/// Counts are small, and so look alike; this many are tried on all the terms.
const TRIALS: usize = 3000;

/// The `k` from 1 to `n` that a sum runs over.
struct Span {
    bits: f64,
    takes: fn(i64, i64) -> bool,
    range: fn() -> Range,
}

const SPANS: [Span; 4] = [
    Span { bits: 1.5, takes: |n, k| n % k == 0, range: || Range::Divisors(N) },
    Span { bits: 1.5, takes: |_, _| true, range: || Range::Between(1.into(), N) },
    Span { bits: 2.5, takes: |n, k| k < n, range: || Range::Between(1.into(), N - 1) },
    Span {
        bits: 2.5,
        takes: |n, k| 2 * k <= n,
        range: || Range::Between(1.into(), Expr::known("floor(n/2)")),
    },
];

struct Sums {
    bank: Bank,
    /// For each span, with the sums of each summand together.
    spans: Vec<(Lines, Vec<i64>)>,
}

static SUMS: Kept<Sums> = Kept::new();

fn tabulate(size: usize) -> Sums {
    let rows = || LISTED_AT.take(LOOKED_UP_BY);
    let points: Vec<Point> = rows().flat_map(|n| (1..=n).map(move |k| Point::of(n, k))).collect();
    let leaves = vec![
        Leaf { expr: K, weight: 1.0 },
        Leaf { expr: N, weight: 2.0 },
        Leaf::known("n - k", 3.0),
        Leaf::known("floor(n/k)", 3.5),
        Leaf::known("gcd(n,k)", 4.0),
    ];
    let bank = Bank::new(Plan { leaves, points: &points, required: 1, has_tests: true, size });
    let tabulated = |span: &Span| {
        let taken: Vec<Vec<usize>> = rows()
            .map(|n| {
                (0..points.len())
                    .filter(|&at| points[at].n == n && (span.takes)(n, points[at].k))
                    .collect()
            })
            .collect();
        let total = |values: &[i64], row: &[usize]| {
            row.iter().try_fold(0i64, |sum, &at| {
                sum.checked_add(values[at]).filter(|_| values[at] != UNDEFINED)
            })
        };
        let (bank, taken) = (&bank, &taken);
        let sums: Vec<i64> = bank
            .places()
            .flat_map(|place| {
                taken.iter().map(move |row| total(bank.values(place), row).unwrap_or(UNDEFINED))
            })
            .collect();
        (Lines::new(sums.chunks(LOOKED_UP_BY).enumerate()), sums)
    };
    let spans = SPANS.iter().map(tabulated).collect();
    Sums { bank: bank.narrowed(0), spans }
}

pub fn guess(attempt: &mut Attempt) {
    let (terms, effort) = (small_terms(attempt), attempt.effort);
    let mut shortlist = Shortlist::new(attempt);
    for (origin, origin_bits) in ORIGINS {
        let first = (LISTED_AT.start - origin) as usize;
        let Some(window) = terms.get(first..first + LOOKED_UP_BY) else { continue };
        let Sums { bank, spans } = SUMS.at(effort, SUMMANDS, tabulate);
        for (span, (lines, sums)) in SPANS.iter().zip(spans) {
            for place in lines.like(window).take(TRIALS) {
                let bits = METHOD_BITS + origin_bits + span.bits + bank.bits(place);
                let line = Line::through(&sums[place * LOOKED_UP_BY..][..LOOKED_UP_BY], window);
                let Some(line) = line.filter(|_| bits < shortlist.ceiling()) else { continue };
                let total = |n: i64| {
                    let mut indices = (1..=n).filter(|&k| (span.takes)(n, k));
                    // A sum over the divisors of 0 is undefined.
                    indices
                        .try_fold(0i64, |sum, k| sum.checked_add(bank.at(place, &Point::of(n, k))?))
                        .filter(|_| n > 0 || !matches!((span.range)(), Range::Divisors(_)))
                };
                let agrees = |at: usize| {
                    terms.get(at).is_none_or(|&term| {
                        total(origin + at as i64).is_some_and(|sum| line.holds(sum, term))
                    })
                };
                if let Some(start) = shortlist.start(agrees) {
                    shortlist.add(bits + line.bits(), start, || {
                        Definition::term(origin, line.of(sum_of(bank.expr(place), (span.range)())))
                    });
                }
            }
        }
    }
    shortlist.offer(attempt, "sum");
}

fn sum_of(summand: Expr, range: Range) -> Expr {
    match range {
        Range::Divisors(_) => {
            let (cofactor, common) = (Expr::known("floor(n/k)"), Expr::known("gcd(n,k)"));
            let plain = summand.rewrite(&|node| match node {
                _ if *node == cofactor => Some(N / K),
                _ if *node == common => Some(K),
                _ => None,
            });
            Expr::fold(Operator::Sum, 'd', range, plain.substitute('k', &'d'.into()))
        }
        _ => Expr::fold(Operator::Sum, 'k', range, summand),
    }
}
