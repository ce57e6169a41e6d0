//! Nested recurrences, in which earlier terms choose the terms to add, as Hofstadter's and
//! Conway's do.
//!
//! `1 1 2 2 3 4 4 4 5 6 7 7 8` has `a(n) = a(a(n-1)) + a(n - a(n-1))`.

use std::sync::LazyLock;

use seqmail_formula::{Definition, Expr, N};

use crate::attempt::Attempt;
use crate::prices::count_bits;

/// The innermost term lies at most this far back; pairs of summands grow with its square.
const LONGEST_LAG: i64 = 6;
/// A rule that needs more first terms than this explains too little.
const MOST_SEEDS: usize = 12;
/// The largest `g` in `a(n - g - …)`.
const LARGEST_GAP: i64 = 4;
/// Terms serve as indices, so they must stay under this many times their number.
const STEEPEST: i64 = 4;
/// Only summands cheaper than this are nested a second time.
const NESTED_AGAIN_BITS: f64 = 5.5;

/// Saying that the recurrence is nested, and the sign between its summands.
const METHOD_BITS: f64 = 6.0;
/// The summand `n`; one more or less costs a bit more.
const INDEX_BITS: f64 = 3.0;
/// A constant summand.
const CONSTANT_BITS: f64 = 4.0;
/// A summand `a(…)`, before its index.
const TERM_BITS: f64 = 2.0;
/// A summand `a(n - g - …)`, which is commoner, before its `g` and the rest.
const BACK_BITS: f64 = 1.5;

/// A summand, as a function of `n` and the terms before it.
#[derive(Clone)]
enum Summand {
    /// `n` plus a constant.
    Index(i64),
    Constant(i64),
    /// `a(inner)`.
    Term(Box<Summand>),
    /// `n - gap - inner`.
    Back {
        gap: i64,
        inner: Box<Summand>,
    },
}

impl Summand {
    fn term(self) -> Summand {
        Summand::Term(Box::new(self))
    }

    fn value(&self, before: &[i64], origin: i64) -> Option<i64> {
        let n = before.len() as i64 + origin;
        match self {
            Summand::Index(shift) => Some(n + shift),
            Summand::Constant(value) => Some(*value),
            Summand::Term(inner) => before
                .get(usize::try_from(inner.value(before, origin)?.checked_sub(origin)?).ok()?)
                .copied(),
            Summand::Back { gap, inner } => (n - gap).checked_sub(inner.value(before, origin)?),
        }
    }

    fn expr(&self) -> Expr {
        match self {
            Summand::Index(shift) => N + *shift,
            Summand::Constant(value) => (*value).into(),
            Summand::Term(inner) => Expr::own_term(inner.expr()),
            Summand::Back { gap, inner } => N - *gap - inner.expr(),
        }
    }
}

/// Each summand with its cost; the first `PLAIN` are not nested.
static SUMMANDS: LazyLock<Vec<(Summand, f64)>> = LazyLock::new(|| {
    let lagged =
        || (1..=LONGEST_LAG).map(|lag| (Summand::Index(-lag).term(), count_bits(lag as usize - 1)));
    let plain = (-1..=1)
        .map(|shift| (Summand::Index(shift), INDEX_BITS + shift.abs() as f64))
        .chain((0..=2).map(|value| (Summand::Constant(value), CONSTANT_BITS)));
    let nest = |(inner, bits): (Summand, f64)| {
        let back = (-1..=LARGEST_GAP).map(|gap| {
            (
                Summand::Back { gap, inner: Box::new(inner.clone()) }.term(),
                bits + BACK_BITS + count_bits(gap.unsigned_abs() as usize),
            )
        });
        back.chain([(inner.clone().term(), bits + TERM_BITS)]).collect::<Vec<_>>()
    };
    let once: Vec<(Summand, f64)> = lagged().flat_map(nest).collect();
    let twice: Vec<(Summand, f64)> =
        once.iter().filter(|(_, bits)| *bits < NESTED_AGAIN_BITS).cloned().flat_map(nest).collect();
    plain
        .chain(lagged().map(|(summand, bits)| (summand, bits + TERM_BITS)))
        .chain(once)
        .chain(twice)
        .collect()
});
/// Three indices, three constants and the lagged terms.
const PLAIN: usize = 6 + LONGEST_LAG as usize;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let Some(terms) = view.small().filter(|terms| {
        terms.iter().all(|&term| (0..STEEPEST * terms.len() as i64).contains(&term))
    }) else {
        return;
    };
    for origin in [1, 0] {
        let columns: Vec<Vec<Option<i64>>> = SUMMANDS
            .iter()
            .map(|(summand, _)| {
                (0..terms.len()).map(|n| summand.value(&terms[..n], origin)).collect()
            })
            .collect();
        let pairs = (PLAIN..SUMMANDS.len())
            .flat_map(|j| (0..=j).flat_map(move |i| [(i, j, 1), (i, j, -1)]));
        for (i, j, sign) in pairs {
            let holds = |&n: &usize| {
                columns[i][n].zip(columns[j][n]).is_some_and(|(x, y)| x + sign * y == terms[n])
            };
            let start = terms.len() - (0..terms.len()).rev().take_while(holds).count();
            if start <= MOST_SEEDS.min(terms.len() / 2) {
                let ((first, first_bits), (second, second_bits)) = (&SUMMANDS[i], &SUMMANDS[j]);
                let bits = METHOD_BITS + first_bits + second_bits + view.head_bits(start);
                attempt.offer("nested-recurrence", bits, || {
                    let formula = first.expr() + second.expr() * sign;
                    Some(Definition::term(origin, formula).starting(&view.head(start)?))
                });
            }
        }
    }
}
