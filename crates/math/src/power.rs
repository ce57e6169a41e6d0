//! Exact powers and roots.

use num_bigint::BigInt;
use num_integer::{Integer, Roots};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Q, log2_size, whole};

/// `base^exponent`, if that is a rational of at most about `most_bits` bits. `0^0` is 1, and only
/// a positive base has roots.
pub fn exact_power(base: &Q, exponent: &Q, most_bits: u64) -> Option<Q> {
    if exponent.is_zero() || base.is_one() {
        return Some(whole(1));
    }
    if base.is_zero() {
        return exponent.is_positive().then(|| whole(0));
    }
    if *base == whole(-1) && exponent.is_integer() {
        return Some(whole(if exponent.numer().is_even() { 1 } else { -1 }));
    }
    let (count, degree) = (exponent.numer().abs().to_u32()?, exponent.denom().to_u32()?);
    let side = |side: &BigInt| {
        let root = match degree {
            1 => side.clone(),
            _ if side.is_one() => side.clone(),
            _ if side.is_negative() || u64::from(degree) > side.bits() => return None,
            _ => Some(side.nth_root(degree)).filter(|root| root.pow(degree) == *side)?,
        };
        let bits = log2_size(&(root.abs() - 1)) * f64::from(count);
        (count == 1 || bits <= most_bits as f64).then(|| root.pow(count))
    };
    let power = Q::new_raw(side(base.numer())?, side(base.denom())?);
    Some(if exponent.is_negative() { power.recip() } else { power })
}

/// The partial quotients of the square root of a positive integer.
pub fn surd_quotients(radicand: i64) -> impl Iterator<Item = i64> {
    let root = radicand.max(0).sqrt();
    let next = move |&(p, q): &(i64, i64)| {
        let p = (root + p) / q * q - p;
        Some((p, (radicand - p * p) / q)).filter(|&(_, q)| q > 0)
    };
    std::iter::successors(Some((0, 1)), next).map(move |(p, q)| (root + p) / q)
}
