//! Real numbers in binary fixed point. A result has as many places as its most precise operand.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Q;

/// The usual number of bits after the point: about 190 decimal digits.
pub const PLACES: usize = 640;

/// How many of those bits survive the rounding of a short computation.
pub const GOOD_BITS: usize = PLACES - 96;

#[derive(Clone, Debug)]
pub struct Real {
    /// The number times `2^places`.
    scaled: BigInt,
    places: usize,
}

impl Real {
    pub fn of(value: i64) -> Real {
        Real { scaled: BigInt::from(value) << PLACES, places: PLACES }
    }

    pub fn of_rational(value: &Q) -> Real {
        Real::with_places(value, PLACES)
    }

    pub fn with_places(value: &Q, places: usize) -> Real {
        Real { scaled: (value.numer() << places) / value.denom(), places }
    }

    pub fn places(&self) -> usize {
        self.places
    }

    /// A number with the places of this one.
    fn like(&self, scaled: BigInt) -> Real {
        Real { scaled, places: self.places }
    }

    pub fn to_rational(&self) -> Q {
        Q::new_raw(self.scaled.clone(), BigInt::one() << self.places)
    }

    pub fn to_f64(&self) -> f64 {
        let dropped = self.scaled.bits().saturating_sub(64);
        (&self.scaled >> dropped).to_f64().unwrap_or(f64::NAN)
            * (dropped as f64 - self.places as f64).exp2()
    }

    pub fn power_of_two(exponent: i64) -> Real {
        let places = PLACES.max(exponent.min(0).unsigned_abs() as usize);
        Real { scaled: BigInt::one() << (places as i64 + exponent), places }
    }

    /// The binary logarithm of the absolute value, rounded up.
    pub fn log2(&self) -> f64 {
        self.scaled.bits() as f64 - self.places as f64
    }

    pub fn abs(&self) -> Real {
        self.like(self.scaled.abs())
    }

    pub fn floor(&self) -> BigInt {
        &self.scaled >> self.places
    }

    pub fn scaled(&self, factor: &BigInt) -> Real {
        self.like(&self.scaled * factor)
    }

    /// The quotient by a nonzero integer.
    pub fn over(&self, divisor: i64) -> Real {
        self.like(&self.scaled / divisor)
    }

    pub fn divided_by(&self, divisor: &Real) -> Option<Real> {
        let places = self.places.max(divisor.places);
        let above = &self.scaled << (places - self.places + divisor.places);
        (!divisor.scaled.is_zero())
            .then(|| Real { scaled: above.div_floor(&divisor.scaled), places })
    }

    /// The `degree`-th root of the absolute value.
    pub fn root(&self, degree: u32) -> Real {
        self.like((self.scaled.abs() << (self.places * (degree as usize - 1))).nth_root(degree))
    }

    /// `Sum t(k)` with `t(0) = first` and `t(k) = next(t(k-1), k)`, while the terms matter.
    pub fn series(first: Real, next: impl Fn(&Real, i64) -> Real) -> Real {
        let (mut sum, mut term) = (first.like(BigInt::ZERO), first);
        for k in 1.. {
            if term.scaled.bits() < 4 {
                break;
            }
            sum = &sum + &term;
            term = next(&term, k);
        }
        sum
    }

    fn one(&self) -> Real {
        self.like(BigInt::one() << self.places)
    }

    /// For arguments of modest size.
    pub fn exp(&self) -> Real {
        // The series is quick for a small argument, and squaring undoes the halving.
        let halvings = 12 + self.log2().max(0.0) as usize;
        let small = self.like(&self.scaled >> halvings);
        let root = Real::series(self.one(), |term, k| (term * &small).over(k));
        (0..halvings).fold(root, |power, _| &power * &power)
    }

    pub fn sin(&self) -> Real {
        let square = self * self;
        Real::series(self.clone(), |term, k| (term * &square).over(-2 * k * (2 * k + 1)))
    }

    pub fn cos(&self) -> Real {
        let square = self * self;
        Real::series(self.one(), |term, k| (term * &square).over(-2 * k * (2 * k - 1)))
    }

    /// `None` unless the number is positive.
    pub fn log(&self) -> Option<Real> {
        self.scaled.is_positive().then(|| self.log_of_integer(&self.scaled, self.places))
    }

    /// The logarithm of the absolute value of a fraction of any size, unless it is 0.
    pub fn log_of(value: &Q) -> Option<Real> {
        let log = |part: &BigInt| Real::of(0).log_of_integer(&part.abs(), 0);
        (!value.is_zero()).then(|| {
            if value.denom().is_one() {
                log(value.numer())
            } else {
                &log(value.numer()) - &log(value.denom())
            }
        })
    }

    /// That of `integer/2^shift`, with the places of this number.
    fn log_of_integer(&self, integer: &BigInt, shift: usize) -> Real {
        static LOG_TWO: LazyLock<Real> = LazyLock::new(|| Real::of(2).modest_log());
        let twos = integer.bits() as usize - 1;
        let kept = if twos > self.places {
            integer >> (twos - self.places)
        } else {
            integer << (self.places - twos)
        };
        let log_two = if self.places == PLACES {
            LOG_TWO.clone()
        } else {
            self.one().scaled(&2.into()).modest_log()
        };
        &self.like(kept).modest_log() + &log_two.scaled(&(twos as i64 - shift as i64).into())
    }

    /// From 1 to 2. A float's logarithm leaves a quotient so near 1 that the series is short.
    fn modest_log(&self) -> Real {
        const FLOAT_BITS: usize = 52;
        let rough = (self.to_f64().ln() * (1u64 << FLOAT_BITS) as f64) as i64;
        let rough = self.like(BigInt::from(rough) << (self.places - FLOAT_BITS));
        let power = rough.exp();
        let z = (self - &power).divided_by(&(self + &power));
        z.map_or(rough.clone(), |z| &rough + &z.odd_series(1).scaled(&2.into()))
    }

    pub fn atan(&self) -> Real {
        const HALVINGS: u32 = 5;
        let half_angle = |x: Real, _| {
            let secant = (&Real::of(1) + &(&x * &x)).root(2);
            x.divided_by(&(&Real::of(1) + &secant)).unwrap_or(x)
        };
        (0..HALVINGS).fold(self.clone(), half_angle).odd_series(-1).scaled(&(1 << HALVINGS).into())
    }

    /// `Sum sign^k * x^(2k+1)/(2k+1)`.
    fn odd_series(&self, sign: i64) -> Real {
        let square = self * self;
        Real::series(self.clone(), |term, k| {
            (term * &square).scaled(&(sign * (2 * k - 1)).into()).over(2 * k + 1)
        })
    }

    pub fn pi() -> Real {
        static PI: LazyLock<Real> = LazyLock::new(|| Real::of(1).atan().scaled(&4.into()));
        PI.clone()
    }

    /// Pi, with the places of this number.
    pub fn matching_pi(&self) -> Real {
        if self.places == PLACES { Real::pi() } else { self.one().atan().scaled(&4.into()) }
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
        Real { scaled: sum / scale, places: PLACES }
    }

    /// The gamma function, for arguments of modest size.
    pub fn gamma(&self) -> Option<Real> {
        // The integral beyond this is negligible, and the rest has a series of positive terms.
        let cut = self.one().scaled(&(self.places * 3 / 4).into());
        let whole = self.floor().to_i64().filter(|whole| whole.abs() <= 60)?;
        let x = self - &Real::of(whole - 1);
        let next =
            |term: &Real, k| (term * &cut).divided_by(&(&x + &Real::of(k))).unwrap_or(Real::of(0));
        let sum = Real::series(self.one().divided_by(&x)?, next);
        let value = sum.divided_by(&(&cut - &(&x * &cut.log()?)).exp())?;
        let rising = |low: i64, end: i64| {
            (low..end).fold(self.one(), |product, k| &product * &(&x + &Real::of(k)))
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

    /// Works on the two at the same number of places.
    fn aligned<T>(&self, other: &Real, work: impl Fn(&BigInt, &BigInt) -> T) -> T {
        match self.places.cmp(&other.places) {
            Ordering::Equal => work(&self.scaled, &other.scaled),
            Ordering::Less => work(&(&self.scaled << (other.places - self.places)), &other.scaled),
            Ordering::Greater => {
                work(&self.scaled, &(&other.scaled << (self.places - other.places)))
            }
        }
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Real) -> Ordering {
        self.aligned(other, BigInt::cmp)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Real) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: &Real) -> Real {
        Real { scaled: self.aligned(other, |x, y| x + y), places: self.places.max(other.places) }
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: &Real) -> Real {
        Real { scaled: self.aligned(other, |x, y| x - y), places: self.places.max(other.places) }
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: &Real) -> Real {
        let scaled = (&self.scaled * &other.scaled) >> self.places.min(other.places);
        Real { scaled, places: self.places.max(other.places) }
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        self.like(-&self.scaled)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agree(x: &Real, y: &Real) -> bool {
        (x - y).log2() <= -((x.places().min(y.places()) - (PLACES - GOOD_BITS)) as f64)
    }

    #[test]
    fn identities_hold_to_the_promised_precision() {
        let (pi, seven) = (Real::pi(), Real::of(7));
        assert!(agree(&seven.log().unwrap().exp(), &seven));
        let huge = Real::of(1).scaled(&BigInt::from(7).pow(10_000));
        assert!(agree(&huge.log().unwrap().over(10_000), &seven.log().unwrap()));
        assert!(agree(&pi.over(6).sin(), &pi.over(3).cos()));
        assert!(agree(&Real::alternating(|k| (2 * k + 1).into()), &pi.over(4)));
        let half = Real::with_places(&Q::new(1.into(), 2.into()), 2 * PLACES);
        assert!(agree(&half.gamma().unwrap(), &half.matching_pi().root(2)));
        assert!(agree(&half.log().unwrap().exp(), &half));
        assert!((Real::euler_gamma().to_f64() - 0.577_215_664_901_532_9).abs() < 1e-15);
    }
}
