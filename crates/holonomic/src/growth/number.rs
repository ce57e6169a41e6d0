//! Real numbers that are known to some precision.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};
use seqmail_formula::Expr;
use seqmail_formula::evaluate::real_value;
use seqmail_math::real::Real;
use seqmail_math::{Q, log2_size};

/// What is computed and not extrapolated is good to about this many bits after the point.
const EXACT_ERROR: f64 = -300.0;
const MOST_DIGITS: i64 = 30;
/// An estimate with fewer right digits is given with its uncertainty.
const SURE_DIGITS: i64 = 12;
/// Below this many right bits, an estimate says nothing.
const TELLING_BITS: f64 = 3.0;
#[derive(Clone)]
pub struct Number {
    pub value: Real,
    /// The binary logarithm of a bound on the error.
    pub error: f64,
    pub name: Option<Expr>,
    /// What follows its digits, where it has no name.
    pub note: Option<String>,
}

fn rounded(value: &Real, places: i64) -> Option<String> {
    let places = usize::try_from(places).ok().filter(|places| (1..100).contains(places))?;
    let scaled = value.abs().scaled(&BigInt::from(10).pow(places as u32));
    let text = format!("{:0>1$}", (&scaled + &Real::of(1).over(2)).floor(), places + 1);
    let (before, after) = text.split_at(text.len() - places);
    Some(format!("{}{before}.{after}", if *value < Real::of(0) { "-" } else { "" }))
}

impl Number {
    pub fn near(value: Real, error: f64) -> Number {
        Number { value, error: error.max(EXACT_ERROR + 1.0), name: None, note: None }
    }

    /// `None` unless both are finite.
    pub fn estimate(value: f64, uncertainty: f64) -> Option<Number> {
        let value = Real::of_rational(&Q::from_float(value)?);
        uncertainty.is_finite().then(|| Number::near(value, uncertainty.log2()))
    }

    pub fn exact(value: Real) -> Number {
        Number { value, error: EXACT_ERROR, name: None, note: None }
    }

    pub fn rational(value: &Q) -> Number {
        Number { name: Some(value.into()), ..Number::exact(Real::of_rational(value)) }
    }

    pub fn of(name: Expr) -> Option<Number> {
        Some(Number { name: Some(name.clone()), ..Number::exact(real_value(&name)?.0) })
    }

    pub fn is_exact(&self) -> bool {
        self.error == EXACT_ERROR
    }

    pub fn rough(&self) -> f64 {
        self.value.to_f64()
    }

    pub fn relative_bits(&self) -> f64 {
        self.value.log2() - self.error
    }

    pub fn may_be_zero(&self) -> bool {
        self.relative_bits() <= 1.0
    }

    /// Whether it may be this value, which has the error of the other number.
    pub fn may_be(&self, value: f64, other: &Number) -> bool {
        (self.rough() - value).abs()
            <= self.error.exp2().max(other.error.exp2()).max(1e-13 * value.abs())
    }

    pub fn plus(&self, other: &Real) -> Number {
        Number::near(&self.value + other, self.error)
    }

    pub fn negated(&self) -> Number {
        Number {
            value: -&self.value,
            name: self.name.as_ref().map(|name| -name),
            note: None,
            error: self.error,
        }
    }

    /// `None` beyond the range of the fixed point.
    pub fn exp(&self) -> Option<Number> {
        let value = (self.rough().abs() < 150.0).then(|| self.value.exp())?;
        Some(Number::near(value.clone(), self.error + value.log2()))
    }

    /// With as many digits as are right, and for a rough estimate one more and its uncertainty.
    pub fn decimal(&self) -> Option<String> {
        let magnitude = self.rough().abs().log10().floor().max(-999.0) as i64 + 1;
        let right_places = (-(self.error + 1.0) * std::f64::consts::LOG10_2).floor() as i64;
        if magnitude + right_places >= SURE_DIGITS {
            return rounded(&self.value, right_places.min(MOST_DIGITS - magnitude));
        }
        (self.relative_bits() > TELLING_BITS).then_some(())?;
        let uncertainty = self.error.exp2();
        let places = -uncertainty.log10().floor() as i64;
        let unit = 10f64.powi(-places as i32);
        // Half a unit more covers the rounding of the value itself.
        let uncertainty = (uncertainty / unit + 0.5).ceil() * unit;
        Some(format!("{} ± {uncertainty:.1$}", rounded(&self.value, places)?, places as usize))
    }

    /// The fraction within the error, if its denominator is small and chance would hardly put it there.
    pub fn simple_fraction(&self, largest: i64) -> Option<Q> {
        let is_believable = |below: i64| {
            (below * below) as f64 * self.error.exp2() < if below <= 2 { 0.2 } else { 0.01 }
        };
        convergent(&self.value, self.error).filter(|fraction| {
            fraction.denom().to_i64().is_some_and(|below| below <= largest && is_believable(below))
        })
    }
}

/// The first convergent that is within `2^error` of the value.
pub fn convergent(value: &Real, error: f64) -> Option<Q> {
    let (mut above, mut below) = value.to_rational().into_raw();
    let (mut earlier, mut last) =
        ([BigInt::zero(), BigInt::one()], [BigInt::one(), BigInt::zero()]);
    while !below.is_zero() {
        let (quotient, rest) = num_integer::Integer::div_mod_floor(&above, &below);
        let next = [0, 1].map(|at| &quotient * &last[at] + &earlier[at]);
        // The remainder is the distance times both denominators.
        if rest.is_zero()
            || rest.bits() as f64 - value.to_rational().denom().bits() as f64 - log2_size(&next[1])
                + 1.0
                <= error
        {
            let [above, below] = next;
            return Some(Q::new_raw(above, below));
        }
        (above, below, earlier, last) = (below, rest, last, next);
    }
    None
}
