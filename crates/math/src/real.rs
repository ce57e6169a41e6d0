//! Real numbers in binary fixed point, precise enough to name a constant from its digits.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Q;

/// Bits after the point: about 190 decimal digits.
pub const PLACES: usize = 640;

/// How many of those bits survive the rounding of a short computation.
pub const GOOD_BITS: usize = PLACES - 96;

/// A real number times `2^PLACES`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Real(BigInt);

impl Real {
    pub fn of(value: i64) -> Real {
        Real(BigInt::from(value) << PLACES)
    }

    pub fn of_rational(value: &Q) -> Real {
        Real((value.numer() << PLACES) / value.denom())
    }

    pub fn to_rational(&self) -> Q {
        Q::new_raw(self.0.clone(), BigInt::one() << PLACES)
    }

    pub fn to_f64(&self) -> f64 {
        (&self.0 >> (PLACES - 128)).to_f64().unwrap_or(f64::NAN) / 2f64.powi(128)
    }

    pub fn power_of_two(exponent: i64) -> Real {
        Real(BigInt::one() << (PLACES as i64 + exponent).max(0))
    }

    /// The binary logarithm of the absolute value, rounded up.
    pub fn log2(&self) -> f64 {
        self.0.bits() as f64 - PLACES as f64
    }

    pub fn abs(&self) -> Real {
        Real(self.0.abs())
    }

    pub fn floor(&self) -> BigInt {
        &self.0 >> PLACES
    }

    pub fn scaled(&self, factor: &BigInt) -> Real {
        Real(&self.0 * factor)
    }

    /// The quotient by a nonzero integer.
    pub fn over(&self, divisor: i64) -> Real {
        Real(&self.0 / divisor)
    }

    pub fn divided_by(&self, divisor: &Real) -> Option<Real> {
        (!divisor.0.is_zero()).then(|| Real((&self.0 << PLACES).div_floor(&divisor.0)))
    }

    /// The `degree`-th root of the absolute value.
    pub fn root(&self, degree: u32) -> Real {
        Real((self.0.abs() << (PLACES * (degree as usize - 1))).nth_root(degree))
    }

    /// `Sum t(k)` with `t(0) = first` and `t(k) = next(t(k-1), k)`, while the terms matter.
    pub fn series(first: Real, next: impl Fn(&Real, i64) -> Real) -> Real {
        let (mut sum, mut term) = (Real::of(0), first);
        for k in 1.. {
            if term.0.bits() < 4 {
                break;
            }
            sum = &sum + &term;
            term = next(&term, k);
        }
        sum
    }

    /// For arguments of modest size.
    pub fn exp(&self) -> Real {
        Real::series(Real::of(1), |term, k| (term * self).over(k))
    }

    pub fn sin(&self) -> Real {
        let square = self * self;
        Real::series(self.clone(), |term, k| (term * &square).over(-2 * k * (2 * k + 1)))
    }

    pub fn cos(&self) -> Real {
        let square = self * self;
        Real::series(Real::of(1), |term, k| (term * &square).over(-2 * k * (2 * k - 1)))
    }

    /// `None` unless the number is positive.
    pub fn log(&self) -> Option<Real> {
        // Square roots bring the argument near 1, where the series is quick.
        const LEAST_HALVINGS: u32 = 8;
        let halvings = LEAST_HALVINGS + (self.log2().abs() as u64 + 1).ilog2();
        let near_one =
            (0..halvings).fold(self.0.is_positive().then(|| self.clone())?, |x, _| x.root(2));
        let z = (&near_one - &Real::of(1)).divided_by(&(&near_one + &Real::of(1)))?;
        Some(Real(z.odd_series(1).0 << (halvings + 1)))
    }

    pub fn atan(&self) -> Real {
        const HALVINGS: u32 = 5;
        let half_angle = |x: Real, _| {
            let secant = (&Real::of(1) + &(&x * &x)).root(2);
            x.divided_by(&(&Real::of(1) + &secant)).unwrap_or(x)
        };
        Real((0..HALVINGS).fold(self.clone(), half_angle).odd_series(-1).0 << HALVINGS)
    }

    /// `Sum sign^k * x^(2k+1)/(2k+1)`.
    fn odd_series(&self, sign: i64) -> Real {
        let square = self * self;
        Real::series(self.clone(), |term, k| {
            (term * &square).scaled(&(sign * (2 * k - 1)).into()).over(2 * k + 1)
        })
    }

    pub fn pi() -> Real {
        Real(Real::of(1).atan().0 << 2)
    }

    /// `Sum (-1)^k / denominator(k)`, accelerated as by Cohen, Rodriguez Villegas and Zagier.
    pub fn alternating(denominator: impl Fn(i64) -> BigInt) -> Real {
        // Each term gains log2(3 + sqrt(8)) bits, a little over 2.5.
        let count = (PLACES * 2 / 5) as i64;
        let (scale, _) =
            (0..count).fold((BigInt::one(), BigInt::from(3)), |(x, y), _| (y.clone(), y * 6 - x));
        let (mut b, mut c, mut sum) = (-BigInt::one(), -&scale, BigInt::zero());
        for k in 0..count {
            c = &b - c;
            sum += (&c << PLACES) / denominator(k);
            b = b * (2 * (k + count) * (k - count)) / ((2 * k + 1) * (k + 1));
        }
        Real(sum / scale)
    }

    /// The gamma function, for arguments of modest size.
    pub fn gamma(&self) -> Option<Real> {
        // The integral beyond this is negligible, and the rest has a series of positive terms.
        const CUT: i64 = PLACES as i64 * 3 / 4;
        let (one, whole) = (Real::of(1), self.floor().to_i64().filter(|whole| whole.abs() <= 60)?);
        let x = self - &Real::of(whole - 1);
        let next = |term: &Real, k| {
            term.scaled(&CUT.into()).divided_by(&(&x + &Real::of(k))).unwrap_or(Real::of(0))
        };
        let sum = Real::series(one.divided_by(&x)?, next);
        let value = sum.divided_by(&(&Real::of(CUT) - &(&x * &Real::of(CUT).log()?)).exp())?;
        let rising = |low: i64, end: i64| {
            (low..end).fold(one.clone(), |product, k| &product * &(&x + &Real::of(k)))
        };
        (&value * &rising(0, whole - 1)).divided_by(&rising(whole - 1, 0))
    }

    /// Euler's constant, by the Brent–McMillan formula.
    pub fn euler_gamma() -> Real {
        // The error is about exp(-4n).
        let n = PLACES as i64 / 5;
        let (mut a, mut b) = (-&Real::of(n).log().unwrap_or(Real::of(0)), Real::of(1));
        let (mut top, mut bottom) = (a.clone(), b.clone());
        for k in 1..4 * n {
            b = b.scaled(&(n * n).into()).over(k * k);
            a = (&a.scaled(&(n * n).into()).over(k) + &b).over(k);
            (top, bottom) = (&top + &a, &bottom + &b);
        }
        top.divided_by(&bottom).unwrap_or(top)
    }
}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: &Real) -> Real {
        Real(&self.0 + &other.0)
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: &Real) -> Real {
        Real(&self.0 - &other.0)
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: &Real) -> Real {
        Real((&self.0 * &other.0) >> PLACES)
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        Real(-&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agree(x: &Real, y: &Real) -> bool {
        (x - y).0.bits() as usize <= PLACES - GOOD_BITS
    }

    #[test]
    fn identities_hold_to_the_promised_precision() {
        let (pi, seven) = (Real::pi(), Real::of(7));
        assert!(agree(&seven.log().unwrap().exp(), &seven));
        let huge = Real::of(1).scaled(&BigInt::from(7).pow(10_000));
        assert!(agree(&huge.log().unwrap().over(10_000), &seven.log().unwrap()));
        assert!(agree(&pi.over(6).sin(), &pi.over(3).cos()));
        assert!(agree(&Real::alternating(|k| (2 * k + 1).into()), &pi.over(4)));
        assert!((Real::euler_gamma().to_f64() - 0.577_215_664_901_532_9).abs() < 1e-15);
    }
}
