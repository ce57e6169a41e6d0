//! Residues modulo one word-sized prime, in which every search runs.

use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_bigint::{BigInt, Sign};

/// `2^62 - 57`. Just under a power of two, so that reduction needs no division; not a Mersenne
/// prime, because modulo those the powers of two repeat almost at once.
pub const PRIME: u64 = (1 << 62) - FOLD;
const FOLD: u64 = 57;
const LOW_BITS: u128 = (1 << 62) - 1;

/// A residue. Values read from a damaged table may be out of range: they give wrong sums,
/// which exact confirmation rejects, and never an overflow.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
)]
#[repr(transparent)]
pub struct Fp(u64);

impl Fp {
    pub const ZERO: Fp = Fp(0);
    pub const ONE: Fp = Fp(1);

    /// The representative in `0..PRIME`.
    #[inline]
    pub fn value(self) -> u64 {
        self.0
    }

    /// The representative nearest to zero.
    #[inline]
    pub fn signed(self) -> i64 {
        if self.0 > PRIME / 2 { self.0.wrapping_sub(PRIME) as i64 } else { self.0 as i64 }
    }

    #[inline]
    fn reduce(wide: u128) -> Fp {
        let once = (wide >> 62) * u128::from(FOLD) + (wide & LOW_BITS);
        Fp::settle((once >> 62) as u64 * FOLD + (once & LOW_BITS) as u64)
    }

    #[inline]
    fn settle(under_twice_prime: u64) -> Fp {
        Fp(under_twice_prime.min(under_twice_prime.wrapping_sub(PRIME)))
    }

    /// The sum of products, over the shorter of the two.
    #[inline]
    pub fn dot(left: &[Fp], right: &[Fp]) -> Fp {
        // Sixteen products of 124 bits fit in one accumulator.
        let block = |left: &[Fp], right: &[Fp]| {
            let products = left.iter().zip(right).map(|(x, y)| u128::from(x.0) * u128::from(y.0));
            Fp::reduce(products.fold(0, u128::wrapping_add))
        };
        if left.len().min(right.len()) <= 16 {
            return block(left, right);
        }
        left.chunks(16)
            .zip(right.chunks(16))
            .fold(Fp::ZERO, |sum, (left, right)| sum + block(left, right))
    }

    /// The reciprocal; that of zero is zero.
    pub fn invert(self) -> Fp {
        let (mut r0, mut r1) = (PRIME, self.0 % PRIME);
        let (mut t0, mut t1) = (0i64, 1i64);
        while r1 != 0 {
            let quotient = r0 / r1;
            (r0, r1) = (r1, r0 % r1);
            (t0, t1) = (t1, t0 - quotient as i64 * t1);
        }
        Fp::from(t0)
    }

    /// Inverts every nonzero value at the price of one inversion.
    pub fn invert_all(values: &mut [Fp]) {
        let mut before = Vec::with_capacity(values.len());
        let mut product = Fp::ONE;
        for &value in values.iter().filter(|&&value| value != Fp::ZERO) {
            before.push(product);
            product = product * value;
        }
        let mut inverse = product.invert();
        let nonzero = values.iter_mut().rev().filter(|value| **value != Fp::ZERO);
        for (value, before) in nonzero.zip(before.into_iter().rev()) {
            (*value, inverse) = (inverse * before, inverse * *value);
        }
    }
}

impl From<i64> for Fp {
    #[inline]
    fn from(value: i64) -> Fp {
        let size = value.unsigned_abs();
        let size = Fp(if size < PRIME { size } else { size % PRIME });
        if value < 0 { -size } else { size }
    }
}

impl From<&BigInt> for Fp {
    fn from(value: &BigInt) -> Fp {
        let digits = value.iter_u64_digits().rev();
        let size = digits
            .fold(Fp::ZERO, |high, low| Fp::reduce(u128::from(high.0) << 64 | u128::from(low)));
        if value.sign() == Sign::Minus { -size } else { size }
    }
}

impl Add for Fp {
    type Output = Fp;
    #[inline]
    fn add(self, other: Fp) -> Fp {
        Fp::settle(self.0.wrapping_add(other.0))
    }
}

impl Sub for Fp {
    type Output = Fp;
    #[inline]
    fn sub(self, other: Fp) -> Fp {
        Fp::settle(self.0.wrapping_add(PRIME).wrapping_sub(other.0))
    }
}

impl Mul for Fp {
    type Output = Fp;
    #[inline]
    fn mul(self, other: Fp) -> Fp {
        Fp::reduce(u128::from(self.0) * u128::from(other.0))
    }
}

impl Neg for Fp {
    type Output = Fp;
    #[inline]
    fn neg(self) -> Fp {
        Fp::ZERO - self
    }
}

impl AddAssign for Fp {
    #[inline]
    fn add_assign(&mut self, other: Fp) {
        *self = *self + other;
    }
}

impl SubAssign for Fp {
    #[inline]
    fn sub_assign(&mut self, other: Fp) {
        *self = *self - other;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn agrees_with_big_integers(x: i64, y: i64) {
            let (big_x, big_y) = (BigInt::from(x), BigInt::from(y));
            let (x, y) = (Fp::from(x), Fp::from(y));
            prop_assert_eq!(x * y, Fp::from(&(&big_x * &big_y)));
            prop_assert_eq!(x - y, Fp::from(&(&big_x - &big_y)));
            prop_assert_eq!(Fp::dot(&[x; 40], &[y; 40]), Fp::from(&(big_x * big_y * 40)));
        }

        #[test]
        fn inverts_all_but_zero(values: Vec<i64>) {
            let values: Vec<Fp> = values.into_iter().chain([0, -1]).map(Fp::from).collect();
            let mut inverses = values.clone();
            Fp::invert_all(&mut inverses);
            for (value, inverse) in values.into_iter().zip(inverses) {
                prop_assert_eq!(value * inverse, Fp::from(i64::from(value != Fp::ZERO)));
            }
        }
    }
}
