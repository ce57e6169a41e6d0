//! Real numbers in binary fixed point. A result has as many places as its most precise operand.
//!
//! The elementary functions are those of `astro-float`, which lacks the gamma function and its constants.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use astro_float::{BigFloat, Consts, RoundingMode, Sign, WORD_BIT_SIZE, Word};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Q;

/// The usual number of bits after the point: about 190 decimal digits.
pub const PLACES: usize = 640;

/// How many of those bits survive the rounding of a short computation.
pub const GOOD_BITS: usize = PLACES - 96;

/// A function is computed to this many bits more than the places of its result.
const GUARD_BITS: usize = 64;

type Elementary = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

thread_local! {
    /// Pi and `log(2)`, as far as they have been computed.
    static CONSTANTS: RefCell<Consts> = RefCell::new(Consts::new().expect("memory is left"));
}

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
    fn series(first: Real, next: impl Fn(&Real, i64) -> Real) -> Real {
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

    /// The function of this number. Callers keep to its domain.
    fn through(&self, function: Elementary) -> Real {
        let mut bytes = self.scaled.magnitude().to_bytes_le();
        bytes.resize(bytes.len().next_multiple_of(size_of::<Word>()), 0);
        let words = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(Word::from_le_bytes));
        let sign = if self.scaled.is_negative() { Sign::Neg } else { Sign::Pos };
        let exponent = (words.len() * WORD_BIT_SIZE) as i32 - self.places as i32;
        let argument = BigFloat::from_words(&words, sign, exponent);
        self.computed(|bits, constants| function(&argument, bits, RoundingMode::None, constants))
    }

    /// A float, with the places of this number.
    fn computed(&self, float: impl FnOnce(usize, &mut Consts) -> BigFloat) -> Real {
        let float = CONSTANTS.with_borrow_mut(|known| float(self.places + GUARD_BITS, known));
        let Some((words, _, sign, exponent, _)) = float.as_raw_parts() else {
            return self.like(BigInt::ZERO);
        };
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let mantissa = BigUint::from_bytes_le(&bytes);
        let shift = i64::from(exponent) + self.places as i64 - 8 * bytes.len() as i64;
        let size = BigInt::from(if shift < 0 { mantissa >> -shift } else { mantissa << shift });
        self.like(if sign.is_negative() { -size } else { size })
    }

    /// For arguments of modest size.
    pub fn exp(&self) -> Real {
        self.through(BigFloat::exp)
    }

    pub fn sin(&self) -> Real {
        self.through(BigFloat::sin)
    }

    pub fn cos(&self) -> Real {
        self.through(BigFloat::cos)
    }

    pub fn atan(&self) -> Real {
        self.through(BigFloat::atan)
    }

    /// `None` unless the number is positive.
    pub fn log(&self) -> Option<Real> {
        self.scaled.is_positive().then(|| self.through(BigFloat::ln))
    }

    /// The logarithm of the absolute value of a fraction of any size, unless it is 0.
    pub fn log_of(value: &Q) -> Option<Real> {
        let twos = value.numer().bits() as i64 - value.denom().bits() as i64;
        let leading = |part: &BigInt| (part.abs() << PLACES) >> part.bits();
        let quotient = (leading(value.numer()) << PLACES) / leading(value.denom());
        let log_two = Real::of(0).computed(|bits, known| known.ln_2(bits, RoundingMode::None));
        Some(&log_two.like(quotient).log()? + &log_two.scaled(&twos.into()))
    }

    pub fn pi() -> Real {
        Real::of(0).matching_pi()
    }

    /// Pi, with the places of this number.
    pub fn matching_pi(&self) -> Real {
        self.computed(|bits, known| known.pi(bits, RoundingMode::None))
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
        let (zero, one) = (Real::of(0), Real::of(1));
        assert!(zero.exp() == one && zero.cos() == one && one.log().unwrap() == zero);
        assert!(zero.sin() == zero && agree(&pi.scaled(&(-7).into()).sin(), &zero));
        assert!(agree(&(-&one).atan(), &pi.over(-4)));
        let tiny = Q::new((-1).into(), BigInt::from(7).pow(10_000));
        assert!(agree(&Real::log_of(&tiny).unwrap().over(-10_000), &seven.log().unwrap()));
        assert!(agree(&Real::alternating(|k| (2 * k + 1).into()), &pi.over(4)));
        let half = Real::with_places(&Q::new(1.into(), 2.into()), 2 * PLACES);
        assert!(agree(&half.gamma().unwrap(), &half.matching_pi().root(2)));
        assert!(agree(&half.log().unwrap().exp(), &half));
        assert!((Real::euler_gamma().to_f64() - 0.577_215_664_901_532_9).abs() < 1e-15);
    }
}
