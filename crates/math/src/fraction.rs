//! Fractions in lowest terms, quickly even at the limit on digits.
//!
//! `BigRational::new` takes the greatest common divisor a bit or two at a time, so a message full
//! of long fractions would hold a worker for many seconds. Lehmer's method takes a word at a time.

use crate::{Field, Q, whole};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

/// The leading bits that guide a step; few enough that sums with a cofactor fit in an `i64`.
const LEADING_BITS: u64 = 62;

/// The denominator is positive.
pub fn reduced(numerator: BigInt, denominator: BigInt) -> BigRational {
    if denominator.is_one() {
        return BigRational::from_integer(numerator);
    }
    if let Some((above, below)) = numerator.to_i64().zip(denominator.to_i64()) {
        let divisor = above.unsigned_abs().gcd(&below.unsigned_abs()) as i64;
        return BigRational::new_raw((above / divisor).into(), (below / divisor).into());
    }
    let divisor = gcd(numerator.abs(), denominator.clone());
    if divisor.is_one() {
        return BigRational::new_raw(numerator, denominator);
    }
    BigRational::new_raw(numerator / &divisor, denominator / &divisor)
}

/// Knuth's algorithm 4.5.2 L, for numbers that are not negative.
pub fn gcd(first: BigInt, second: BigInt) -> BigInt {
    let (mut large, mut small) = if first < second { (second, first) } else { (first, second) };
    while small.bits() > LEADING_BITS {
        let shift = large.bits() - LEADING_BITS;
        let leading = |number: &BigInt| (number >> shift).to_i64().unwrap_or_default();
        (large, small) = match cofactors(leading(&large), leading(&small)) {
            [_, 0, _, _] => (small.clone(), large % small),
            [a, b, c, d] => (&large * a + &small * b, large * c + small * d),
        };
    }
    match small.to_u64().filter(|&word| word > 0) {
        Some(word) => (large % word).to_u64().unwrap_or_default().gcd(&word).into(),
        None => large,
    }
}

/// The matrix of as many steps of Euclid's algorithm as the leading bits decide.
fn cofactors(mut large: i64, mut small: i64) -> [i64; 4] {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while let Some(quotient) = (large + a).checked_div(small + c)
        && Some(quotient) == (large + b).checked_div(small + d)
    {
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (large, small) = (small, large - quotient * small);
    }
    [a, b, c, d]
}

/// The fraction with the least denominator in an interval that holds just one of its ends, if its
/// continued fraction has no more than so many `quotients` after the first.
pub fn simplest([low, high]: [Q; 2], holds_low: bool, quotients: usize) -> Option<Q> {
    let least = if holds_low { low.ceil() } else { low.floor() + whole(1) };
    if least < high || least == high && !holds_low {
        return Some(least);
    }
    let whole_part = low.floor();
    let [above, below] = [high, low].map(|end| (end - &whole_part).reciprocal());
    let above = above?;
    // An interval that is open at a whole number has an endless reciprocal.
    let below = below.unwrap_or_else(|| &above + whole(2));
    Some(
        whole_part
            + simplest([above, below], !holds_low, quotients.checked_sub(1)?)?.reciprocal()?,
    )
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use proptest::prelude::*;

    use super::*;

    fn number() -> impl Strategy<Value = BigUint> {
        let word = prop_oneof![4 => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX)];
        prop::collection::vec(word, 0..16).prop_map(BigUint::new)
    }

    proptest! {
        #[test]
        fn agrees_with_the_plain_reduction(top in number(), bottom in number(), common in number()) {
            let common = common + 1_u8;
            let (top, bottom) = (top * &common, (bottom + 1_u8) * common);
            let plain = BigRational::new(top.clone().into(), bottom.clone().into());
            prop_assert_eq!(reduced(top.into(), bottom.into()).into_raw(), plain.into_raw());
        }
    }
}
