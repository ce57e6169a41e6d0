//! Conditions on the powers of a fixed number modulo each member.

use super::{Priced, compared, priced, remainder};
use crate::analyse::bits::{small_bits, unsigned_bits};
use crate::formula::{Expr, K, call};

const LARGEST_BASE: i64 = 100;
/// Each kind of condition, before its base.
const PSEUDOPRIME_BITS: f64 = 7.0;
const PRIMITIVE_ROOT_BITS: f64 = 5.0;

pub fn met_by(members: &[i64]) -> impl Iterator<Item = Priced> {
    let probable_primes = (2..=LARGEST_BASE).flat_map(|base| {
        let fermat = compared(&remainder(&Expr::from(base).pow(K - 1), K), "=", 1);
        let tests = [fermat, call("isstrongprp", [K, base.into()])];
        tests.map(|test| priced(test, PSEUDOPRIME_BITS + unsigned_bits(base)))
    });
    let bases = (-LARGEST_BASE..=LARGEST_BASE).filter(|base| base.abs() > 1);
    let roots = bases.map(|base| {
        priced(call("isprimroot", [base.into(), K]), PRIMITIVE_ROOT_BITS + small_bits(base))
    });
    probable_primes
        .chain(roots)
        .filter(|test| members.iter().all(|&k| test.expr.word_at(k) == Some(1)))
}
