//! What `k` runs over, in a sum or a product.

use seqmail_formula::{Expr, N, Operator, call};
use seqmail_math::Fp;

use super::factors::column;

#[derive(Clone, Copy, PartialEq)]
pub enum Range {
    /// `k = first..floor((n - short)/step)`.
    Steps {
        first: i64,
        short: i64,
        step: i64,
    },
    /// `k = 0..last`, for a summand that vanishes past `k = n`.
    UpTo(i64),
    Divisors,
}

/// `k = first..n - short`.
pub const fn span(first: i64, short: i64) -> Range {
    Range::Steps { first, short, step: 1 }
}

/// `k = first..floor(n/step)`.
pub const fn share(first: i64, step: i64) -> Range {
    Range::Steps { first, short: 0, step }
}

/// The largest `first`, `short` and `step` that a range is written with.
const LATEST_FIRST: i64 = 3;
const MOST_SHORT: i64 = 2;
const LONGEST_STEP: i64 = 8;

impl Range {
    pub fn indices(self, n: i64) -> impl Iterator<Item = i64> {
        let (first, last) = match self {
            Range::Steps { first, short, step } => (first, (n - short).div_euclid(step)),
            Range::UpTo(last) => (0, last.min(n)),
            Range::Divisors => (1, n),
        };
        (first..=last).filter(move |k| self != Range::Divisors || n % k == 0)
    }

    /// Where the factors' residues along a tabulated row stand.
    pub fn columns(self, n: i64) -> Vec<usize> {
        self.indices(n).filter_map(|k| column((n, k))).collect()
    }

    /// The ranges, shortest to write first, that a sum found over this one may really have: the
    /// search passes over undefined summands, and a formula must stop short of them.
    pub fn spellings(self) -> Vec<Range> {
        if !matches!(self, Range::Steps { .. }) {
            return vec![self];
        }
        let ends =
            (1..=LONGEST_STEP).flat_map(|step| (0..=MOST_SHORT).map(move |short| (short, step)));
        let from_each_first = |(short, step)| {
            (0..=LATEST_FIRST).map(move |first| Range::Steps { first, short, step })
        };
        let mut all: Vec<Range> = ends.flat_map(from_each_first).collect();
        all.sort_by_key(|range| matches!(range, Range::Steps { short: 1.., step: 2.., .. }));
        all
    }

    /// The sum or product over this range of `body`, which is in `n` and `k`.
    pub fn expr(self, operator: Operator, body: Expr) -> Expr {
        let (first, last) = match self {
            Range::Steps { first, short, step: 1 } => (first, N - short),
            Range::Steps { first, short, step } => (first, call("floor", [(N - short) / step])),
            Range::UpTo(last) => (0, last.into()),
            Range::Divisors => {
                let body = body.substitute('k', &'d'.into());
                return Expr::fold(operator, 'd', seqmail_formula::Range::Divisors(N), body);
            }
        };
        Expr::fold(operator, 'k', seqmail_formula::Range::Between(first.into(), last), body)
    }
}

/// The sum or product of some values, unless one is missing.
pub fn fold(operator: Operator, values: impl IntoIterator<Item = Option<Fp>>) -> Option<Fp> {
    let mut values = values.into_iter();
    match operator {
        Operator::Sum => values.try_fold(Fp::ZERO, |sum, value| Some(sum + value?)),
        Operator::Product => values.try_fold(Fp::ONE, |product, value| Some(product * value?)),
    }
}
