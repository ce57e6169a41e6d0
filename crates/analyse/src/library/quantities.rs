//! The functions of an integer `k` on which conditions are always tried. A bank has the compound ones,
//! but would reach few of these, with their several constants.

use std::sync::LazyLock;

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Expr, K, call};
use seqmail_math::{power_sums, primes};

use super::functions::{self, BASES};
use crate::prices::{count_bits, small_bits};

/// The largest `|d|` in the Kronecker symbol `(d/k)`.
const LARGEST_DISCRIMINANT: i64 = 200;
/// The largest `b` in `b^k mod k`.
const LARGEST_FERMAT_BASE: usize = 10;

/// The largest base in which two adjacent digits are sought.
const LARGEST_BASE_OF_PAIRS: i64 = 10;

/// Counting two adjacent digits, before the base and the digits.
const ADJACENT_BITS: f64 = 4.0;
/// Saying that the argument is a neighbour of `k`, or that the digits may be in either order.
const VARIANT_BITS: f64 = 1.5;
/// Counting sums of powers, before their number and degree.
const POWER_SUM_BITS: f64 = 4.0;
/// Comparing the count of one digit with that of another.
const DIGIT_PAIR_BITS: f64 = 1.0;
/// A Kronecker symbol, before its `d`.
const KRONECKER_BITS: f64 = 3.0;
/// `b^k mod k`, before its `b`.
const FERMAT_BITS: f64 = 7.0;
/// A function that is too slow for a bank.
const RARE_BITS: f64 = 6.5;

/// An expression in `k` with its cost: a quantity, or a condition, which is 1 or 0.
#[derive(Clone)]
pub struct Priced {
    pub expr: Expr,
    pub bits: f64,
}

impl Priced {
    /// `None` where it cannot be decided.
    pub fn holds(&self, at: &Point) -> Option<bool> {
        self.expr.word(at).map(|truth| truth != 0)
    }
}

pub fn priced(expr: Expr, bits: f64) -> Priced {
    Priced { expr, bits }
}

pub fn remainder(value: &Expr, modulus: impl Into<Expr>) -> Expr {
    call("mod", [value.clone(), modulus.into()])
}

/// Each function of `k`, cheapest first.
static PLAIN: LazyLock<Vec<Priced>> = LazyLock::new(|| {
    functions::all()
        .iter()
        .map(|function| priced(function.formula.clone(), function.bits))
        .collect()
});

fn adjacent_digits(base: i64) -> impl Iterator<Item = Priced> {
    let bits = ADJACENT_BITS
        + count_bits((LARGEST_BASE_OF_PAIRS - base) as usize)
        + 2.0 * (base as f64).log2();
    let pairs = (0..base).flat_map(move |d| (0..base).map(move |e| (d, e)));
    pairs.flat_map(move |(d, e)| {
        [0, -1, 1].into_iter().flat_map(move |shift: i64| {
            let count =
                |d: i64, e: i64| call("digitpairs", [K + shift, base.into(), d.into(), e.into()]);
            let bits = bits + VARIANT_BITS * shift.abs() as f64;
            let either = (d < e).then(|| priced(count(d, e) + count(e, d), bits + VARIANT_BITS));
            either.into_iter().chain([priced(count(d, e), bits)])
        })
    })
}

static SPECIAL: LazyLock<Vec<Priced>> = LazyLock::new(|| {
    let mut all: Vec<Priced> = (2..=LARGEST_BASE_OF_PAIRS).flat_map(adjacent_digits).collect();
    for (name, more) in [("powersums", 0.0), ("distinctsums", VARIANT_BITS)] {
        for (summands, degree) in (2..=power_sums::MOST_SUMMANDS)
            .flat_map(|m| (2..=power_sums::HIGHEST_DEGREE).map(move |d| (m, d)))
        {
            let bits = POWER_SUM_BITS + more + count_bits(summands - 2) + count_bits(degree - 2);
            all.push(priced(call(name, [K, summands.into(), degree.into()]), bits));
        }
    }
    for base in BASES {
        let is_count = |plain: &&Priced| {
            plain.expr.arguments_of("digitcount").is_some_and(|all| all[1] == base.into())
        };
        let counts: Vec<&Priced> = PLAIN.iter().filter(is_count).collect();
        for (at, x) in counts.iter().enumerate() {
            let bits = x.bits + DIGIT_PAIR_BITS + (base as f64).log2();
            all.extend(counts[at + 1..].iter().map(|y| priced(&x.expr - &y.expr, bits)));
        }
    }
    let squarefree = (-LARGEST_DISCRIMINANT..=LARGEST_DISCRIMINANT)
        .filter(|&d| d == -1 || d.abs() > 1 && primes::moebius(d.unsigned_abs()) != 0);
    all.extend(
        squarefree
            .map(|d| priced(call("kronecker", [d.into(), K]), KRONECKER_BITS + small_bits(d))),
    );
    all.extend((2..=LARGEST_FERMAT_BASE).map(|base| {
        priced(remainder(&Expr::from(base).pow(K), K), FERMAT_BITS + count_bits(base - 2))
    }));
    all.extend(["primroot", "surdperiod"].map(|name| priced(call(name, [K]), RARE_BITS)));
    all
});

/// Every quantity, the plain functions first.
pub fn all() -> impl Iterator<Item = &'static Priced> {
    PLAIN.iter().chain(SPECIAL.iter())
}
