//! What the residues and the rationals share, so that one routine both searches and confirms.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::Fp;
use super::fraction::reduced;

/// An exact rational number.
pub type Q = BigRational;

/// A residue this close to zero is taken for that integer; one in a thousand others is too,
/// which a whole sequence of them does not survive.
const LIFT_LIMIT: u64 = 1 << 51;

/// Arithmetic by reference, since rationals are costly to copy.
pub trait Field: Clone + PartialEq + Send + Sync {
    fn of(value: i64) -> Self;
    fn of_big(value: &BigInt) -> Self;
    fn of_rational(value: &Q) -> Self;
    /// The rational that this is, or the simple one that has this residue.
    fn to_rational(&self) -> Option<Q>;
    /// Its length in machine words beyond the first, a denominator counting for more.
    fn words(&self) -> u64;
    fn is_nil(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn reciprocal(&self) -> Option<Self>;
    /// The quotient by a positive count.
    fn over(&self, count: usize) -> Self;
    /// The machine integer that this is, if it is one.
    fn small(&self) -> Option<i64>;

    /// The sum of products, over the shorter of the two.
    fn dot(left: &[Self], right: &[Self]) -> Self;

    /// The same with `right` read backwards; both have the same length.
    fn convolve(left: &[Self], right: &[Self]) -> Self;

    /// Every reciprocal, unless a value is zero.
    fn reciprocals(values: &[Self]) -> Option<Vec<Self>> {
        values.iter().map(Self::reciprocal).collect()
    }

    fn power(&self, exponent: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Self::of(1), |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }
}

impl Field for Fp {
    #[inline]
    fn of(value: i64) -> Fp {
        Fp::from(value)
    }
    fn of_big(value: &BigInt) -> Fp {
        Fp::from(value)
    }
    fn of_rational(value: &Q) -> Fp {
        residue(value)
    }
    fn to_rational(&self) -> Option<Q> {
        super::linear::lift_fraction(*self).map(|(up, down)| Q::new(up.into(), down.into()))
    }
    fn words(&self) -> u64 {
        0
    }
    fn convolve(left: &[Fp], right: &[Fp]) -> Fp {
        left.iter().zip(right.iter().rev()).fold(Fp::ZERO, |sum, (&x, &y)| sum + x * y)
    }
    #[inline]
    fn is_nil(&self) -> bool {
        *self == Fp::ZERO
    }
    #[inline]
    fn plus(&self, other: &Fp) -> Fp {
        *self + *other
    }
    #[inline]
    fn minus(&self, other: &Fp) -> Fp {
        *self - *other
    }
    #[inline]
    fn times(&self, other: &Fp) -> Fp {
        *self * *other
    }
    fn reciprocal(&self) -> Option<Fp> {
        (!self.is_nil()).then(|| self.invert())
    }
    fn over(&self, count: usize) -> Fp {
        static INVERSES: LazyLock<Vec<Fp>> = LazyLock::new(|| {
            let mut counts: Vec<Fp> = (0..512).map(Fp::from).collect();
            Fp::invert_all(&mut counts);
            counts
        });
        *self * INVERSES.get(count).copied().unwrap_or_else(|| Fp::from(count as i64).invert())
    }
    #[inline]
    fn small(&self) -> Option<i64> {
        Some(self.signed()).filter(|value| value.unsigned_abs() < LIFT_LIMIT)
    }
    #[inline]
    fn dot(left: &[Fp], right: &[Fp]) -> Fp {
        Fp::dot(left, right)
    }
    fn reciprocals(values: &[Fp]) -> Option<Vec<Fp>> {
        (!values.contains(&Fp::ZERO)).then(|| {
            let mut inverses = values.to_vec();
            Fp::invert_all(&mut inverses);
            inverses
        })
    }
}

// Integers bypass `Ratio`'s operators, which take a gcd even when the denominator is 1.
impl Field for Q {
    fn of(value: i64) -> Q {
        whole(value)
    }
    fn of_big(value: &BigInt) -> Q {
        whole(value.clone())
    }
    fn is_nil(&self) -> bool {
        self.is_zero()
    }
    fn plus(&self, other: &Q) -> Q {
        if self.denom() == other.denom() {
            return reduced(self.numer() + other.numer(), self.denom().clone());
        }
        let numerator = self.numer() * other.denom() + other.numer() * self.denom();
        reduced(numerator, self.denom() * other.denom())
    }
    fn minus(&self, other: &Q) -> Q {
        self.plus(&-other)
    }
    fn times(&self, other: &Q) -> Q {
        reduced(self.numer() * other.numer(), self.denom() * other.denom())
    }
    fn of_rational(value: &Q) -> Q {
        value.clone()
    }
    fn to_rational(&self) -> Option<Q> {
        Some(self.clone())
    }
    fn words(&self) -> u64 {
        2 + (self.numer().bits() + 4 * self.denom().bits()) / 64
    }
    fn dot(left: &[Q], right: &[Q]) -> Q {
        sum_of_products(left.iter().zip(right))
    }
    fn convolve(left: &[Q], right: &[Q]) -> Q {
        sum_of_products(left.iter().zip(right.iter().rev()))
    }
    fn reciprocal(&self) -> Option<Q> {
        (!self.is_zero()).then(|| self.recip())
    }
    fn over(&self, count: usize) -> Q {
        reduced(self.numer().clone(), self.denom() * count)
    }
    fn small(&self) -> Option<i64> {
        let value = self.is_integer().then(|| self.numer().to_i64())??;
        (value.unsigned_abs() < LIFT_LIMIT).then_some(value)
    }
}

/// The denominators mostly divide one another, so the sum is reduced once, at the end.
fn sum_of_products<'a>(pairs: impl Iterator<Item = (&'a Q, &'a Q)>) -> Q {
    let (mut above, mut below) = (BigInt::zero(), BigInt::one());
    for (x, y) in pairs.filter(|(x, y)| !x.is_zero() && !y.is_zero()) {
        let product = x.numer() * y.numer();
        if x.is_integer() && y.is_integer() && below.is_one() {
            above += product;
            continue;
        }
        let denominator = x.denom() * y.denom();
        let (share, missing) = reduced(below.clone(), denominator).into_raw();
        (above, below) = (above * &missing + product * share, below * missing);
    }
    reduced(above, below)
}

/// An integer as a rational.
pub fn whole(value: impl Into<BigInt>) -> Q {
    Q::from_integer(value.into())
}

/// Integers as rationals.
pub fn rationals<T: Into<BigInt>>(values: impl IntoIterator<Item = T>) -> Vec<Q> {
    values.into_iter().map(whole).collect()
}

/// A rational's residue; zero when the prime divides its denominator.
pub fn residue(value: &Q) -> Fp {
    let numerator = Fp::from(value.numer());
    if value.is_integer() { numerator } else { numerator * Fp::from(value.denom()).invert() }
}

/// The residue of each rational.
pub fn residues(values: &[Q]) -> Vec<Fp> {
    values.iter().map(residue).collect()
}

/// `log2(1 + |value|)`, at any size.
pub fn log2_size(value: &BigInt) -> f64 {
    if let Some(word) = value.magnitude().to_u64() {
        return (1.0 + word as f64).log2();
    }
    let excess = value.bits().saturating_sub(64);
    let leading = (value.magnitude() >> excess).to_f64().unwrap_or(0.0);
    (1.0 + leading).log2() + excess as f64
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
            #[test]
            fn shortcuts_agree_with_the_library(a: i128, b in 1..i128::MAX, c: i16, d in 1..99i64) {
                let (x, y) = (Q::new(a.into(), b.into()), Q::new(c.into(), d.into()));
                prop_assert_eq!(x.plus(&y).into_raw(), (&x + &y).into_raw());
                prop_assert_eq!(Q::dot(&[x.clone(), y.clone()], &[y.clone(), y.clone()]).into_raw(), (&x * &y + &y * &y).into_raw());
    prop_assert_eq!(x.minus(&x).into_raw(), whole(0).into_raw());
                prop_assert_eq!(x.times(&y).into_raw(), (&x * &y).into_raw());
                prop_assert_eq!(residue(&y.power(5).over(6)), residue(&y).power(5).over(6));
            }
        }
}
