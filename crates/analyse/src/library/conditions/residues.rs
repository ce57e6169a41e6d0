//! Conditions on the powers of fixed numbers modulo each member.

use std::sync::LazyLock;

use seqmail_formula::{Expr, K, call, sum};

use super::relations::compared;
use crate::library::quantities::{Priced, priced, remainder};
use crate::prices::{small_bits, unsigned_bits};

const LARGEST_BASE: i64 = 100;
/// The largest base in a sum of powers, and the largest constant beside one power.
const LARGEST_SUMMED: i64 = 16;
/// Each kind of condition, before its base.
const PSEUDOPRIME_BITS: f64 = 7.0;
const PRIMITIVE_ROOT_BITS: f64 = 5.0;
const DIVISION_BITS: f64 = 5.0;

/// That `k` divides `a^k + c`, `a^k + b^k`, `a^k - b^k` or `a^k + (a-1)^k + … + b^k`.
fn divisions() -> impl Iterator<Item = Priced> {
    let power = |base: i64| Expr::from(base).pow(K);
    let each = (2..=LARGEST_SUMMED).flat_map(move |a| {
        let constants =
            (-LARGEST_SUMMED..=LARGEST_SUMMED).map(move |c| (power(a) + c, small_bits(c)));
        let powers = (1..a).flat_map(move |b| {
            let sums = [power(a) + power(b), power(a) - power(b), sum((b..=a).map(power))];
            sums.map(|value| (value, small_bits(b) + 1.0))
        });
        constants.chain(powers).map(move |(value, bits)| (value, bits + unsigned_bits(a)))
    });
    each.map(|(value, bits)| {
        priced(call("=", [remainder(&value, K), 0.into()]), DIVISION_BITS + bits)
    })
}

static ALL: LazyLock<Vec<Priced>> = LazyLock::new(|| {
    let probable_primes = (2..=LARGEST_BASE).flat_map(|base| {
        let fermat = compared(&remainder(&Expr::from(base).pow(K - 1), K), "=", 1);
        let tests = [fermat, call("isstrongprp", [K, base.into()])];
        tests.map(|test| priced(test, PSEUDOPRIME_BITS + unsigned_bits(base)))
    });
    let bases = (-LARGEST_BASE..=LARGEST_BASE).filter(|base| base.abs() > 1);
    let roots = bases.map(|base| {
        priced(call("isprimroot", [base.into(), K]), PRIMITIVE_ROOT_BITS + small_bits(base))
    });
    probable_primes.chain(roots).chain(divisions()).collect()
});

pub fn met_by(members: &[i64]) -> impl Iterator<Item = Priced> {
    ALL.iter()
        .filter(|test| members.iter().rev().all(|&k| test.expr.word_at(k) == Some(1)))
        .cloned()
}
