//! A number in the course of a computation: a machine word for as long as it fits, then a
//! rational, or a real whose error is tracked.

use num_traits::{Signed, ToPrimitive, Zero};
use seqmail_math::real::{GOOD_BITS, PLACES, Real};
use seqmail_math::{Field, Q, exact_power, whole};

use super::{LONGEST_TERM_BITS, Outcome, Stop};
use crate::functions::Function;

/// A real is taken to be an integer if it is that close to one by this many bits, and by twice its
/// height more.
const CERTAIN_BITS: f64 = 100.0;
/// Roots of higher degree go through the logarithm.
const HIGHEST_ROOT: u32 = 12;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Word(i64),
    Exact(Q),
    Real(Approximation),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Approximation {
    pub value: Real,
    /// The binary logarithm of a bound on the error.
    pub error: f64,
    /// The length in bits of the largest or finest number that went into it. A value can miss an
    /// integer by about the reciprocal of that, as `log(10^100 - 1)/log(10)` does.
    pub height: f64,
}

impl Approximation {
    fn checked(value: Real, error: f64, height: f64) -> Outcome<Value> {
        let error = error.max(-(value.places() as f64)) + 1.0;
        // With no digit left after the point, nothing can be rounded any more.
        if error < 0.0 {
            Ok(Value::Real(Approximation { value, error, height }))
        } else {
            Err(Stop::Undecided)
        }
    }

    /// The binary logarithm of its size, or 0 if it may be 0.
    fn scale(&self) -> f64 {
        Some(self.value.log2())
            .filter(|log| *log > self.error + 1.0 && *log > -(self.value.places() as f64))
            .unwrap_or(0.0)
    }

    /// The least and the greatest that it may be.
    pub fn bounds(&self) -> [Q; 2] {
        let radius = Real::power_of_two(self.error.ceil() as i64);
        [&self.value - &radius, &self.value + &radius].map(|bound| bound.to_rational())
    }

    /// The integer that it is, beyond reasonable doubt.
    fn integer(&self) -> Outcome<Q> {
        let nearest = (&self.value + &Real::of(1).over(2)).floor();
        let distance = &self.value - &Real::of(1).scaled(&nearest);
        match distance.log2() <= self.error + 1.0 {
            true if -self.error > CERTAIN_BITS + 2.0 * self.height => Ok(whole(nearest)),
            true => Err(Stop::Undecided),
            false => Err(Stop::Irrational),
        }
    }
}

impl From<&Q> for Value {
    fn from(value: &Q) -> Value {
        let word = value.is_integer().then(|| value.numer().to_i64()).flatten();
        word.map_or_else(|| Value::Exact(value.clone()), Value::Word)
    }
}

impl Value {
    fn of(value: Q) -> Outcome<Value> {
        match value.is_integer().then(|| value.numer().to_i64()).flatten() {
            Some(word) => Ok(Value::Word(word)),
            None if value.numer().bits() + value.denom().bits() > LONGEST_TERM_BITS => {
                Err(Stop::TooLong)
            }
            None => Ok(Value::Exact(value)),
        }
    }

    /// Its length in machine words, which sets the cost of arithmetic on it.
    pub fn words(&self) -> u64 {
        match self {
            Value::Word(_) => 0,
            Value::Exact(value) => 1 + (value.numer().bits() + 4 * value.denom().bits()) / 64,
            Value::Real(real) => real.value.places() as u64 / 64,
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Value::Word(0)
    }

    pub fn exact(&self) -> Outcome<Q> {
        match self {
            Value::Word(word) => Ok(whole(*word)),
            Value::Exact(value) => Ok(value.clone()),
            Value::Real(real) => real.integer(),
        }
    }

    pub fn word(&self) -> Option<i64> {
        if let Value::Word(word) = self { Some(*word) } else { self.exact().ok()?.small() }
    }

    /// An exact value is given this many places.
    pub fn real(&self, places: usize) -> Approximation {
        let exact = match self {
            Value::Word(word) => &whole(*word),
            Value::Exact(value) => value,
            Value::Real(real) => return real.clone(),
        };
        let error = if exact.is_integer() { f64::NEG_INFINITY } else { -(places as f64) };
        Approximation {
            value: Real::with_places(exact, places),
            error,
            height: exact.numer().bits().max(exact.denom().bits()) as f64,
        }
    }

    /// The two as reals, with the places of whichever is one.
    fn reals(&self, other: &Value) -> (Approximation, Approximation) {
        let places =
            |one: &Value| if let Value::Real(real) = one { real.value.places() } else { PLACES };
        (self.real(places(other)), other.real(places(self)))
    }

    fn is_real(&self) -> bool {
        matches!(self, Value::Real(_))
    }

    pub fn plus(&self, other: &Value) -> Outcome<Value> {
        match (self, other) {
            (Value::Word(x), Value::Word(y)) if let Some(sum) = x.checked_add(*y) => {
                Ok(Value::Word(sum))
            }
            (Value::Word(0), one) | (one, Value::Word(0)) => Ok(one.clone()),
            (Value::Exact(x), Value::Exact(y)) => Value::of(x.plus(y)),
            _ if self.is_real() || other.is_real() => {
                let (x, y) = self.reals(other);
                Approximation::checked(
                    &x.value + &y.value,
                    x.error.max(y.error),
                    x.height.max(y.height),
                )
            }
            _ => Value::of(self.exact()?.plus(&other.exact()?)),
        }
    }

    pub fn times(&self, other: &Value) -> Outcome<Value> {
        match (self, other) {
            (Value::Word(x), Value::Word(y)) if let Some(product) = x.checked_mul(*y) => {
                Ok(Value::Word(product))
            }
            (Value::Word(0), _) | (_, Value::Word(0)) => Ok(Value::Word(0)),
            (Value::Word(1), one) | (one, Value::Word(1)) => Ok(one.clone()),
            (Value::Exact(x), Value::Exact(y)) => Value::of(x.times(y)),
            _ if self.is_real() || other.is_real() => {
                let (x, y) = self.reals(other);
                let error = (x.error + y.value.log2().max(y.error)).max(y.error + x.value.log2());
                Approximation::checked(
                    &x.value * &y.value,
                    error,
                    x.height.max(y.height).max((x.scale() + y.scale()).abs()),
                )
            }
            _ => Value::of(self.exact()?.times(&other.exact()?)),
        }
    }

    /// An irrational result gets this many places.
    pub fn power(&self, exponent: &Value, places: usize) -> Outcome<Value> {
        if let (Value::Word(base), Value::Word(count)) = (self, exponent)
            && let Some(power) =
                u32::try_from(*count).ok().and_then(|count| base.checked_pow(count))
        {
            return Ok(Value::Word(power));
        }
        let rational = if exponent.is_real() { None } else { Some(exponent.exact()?) };
        if let Some(rational) = rational.as_ref().filter(|_| !self.is_real()) {
            let base = self.exact()?;
            match exact_power(&base, rational, LONGEST_TERM_BITS) {
                Some(power) => return Value::of(power),
                None if base.is_zero() => return Err(Stop::DivisionByZero),
                None if rational.is_integer() => return Err(Stop::TooLong),
                None => {}
            }
        }
        let parts = rational.and_then(|q| Some((q.numer().to_i64()?, q.denom().to_u32()?)));
        match parts.filter(|&(_, degree)| degree <= HIGHEST_ROOT) {
            Some((count, degree)) => self.real_root(degree, places)?.real_power(count),
            None => {
                let log =
                    Value::apply_real("log", |v| v[0].log(), std::slice::from_ref(self), places)?;
                let exp = crate::functions::named("exp", 1).ok_or(Stop::Irrational)?;
                Value::apply(exp, &[log.times(exponent)?], places)
            }
        }
    }

    fn real_root(&self, degree: u32, places: usize) -> Outcome<Value> {
        let real = self.real(places);
        match degree {
            1 => Ok(self.clone()),
            _ if real.value.to_rational().is_negative() => Err(Stop::OutsideDomain("a root")),
            _ => Approximation::checked(
                real.value.root(degree),
                real.error - real.value.log2().min(0.0),
                real.height,
            ),
        }
    }

    fn real_power(&self, count: i64) -> Outcome<Value> {
        let size = count.unsigned_abs();
        let base = if count < 0 { self.real_reciprocal()? } else { self.clone() };
        (0..u64::BITS - size.leading_zeros()).rev().try_fold(Value::Word(1), |power, bit| {
            let square = power.times(&power)?;
            if size >> bit & 1 == 1 { square.times(&base) } else { Ok(square) }
        })
    }

    fn real_reciprocal(&self) -> Outcome<Value> {
        let real = self.real(PLACES);
        let inverse = Real::of(1).divided_by(&real.value).ok_or(Stop::DivisionByZero)?;
        Approximation::checked(inverse, real.error - 2.0 * (real.value.log2() - 1.0), real.height)
    }

    pub fn apply(
        function: &'static Function,
        arguments: &[Value],
        places: usize,
    ) -> Outcome<Value> {
        let outside = Stop::OutsideDomain(function.name);
        let is_exact = !arguments.iter().any(Value::is_real);
        if let Some(on_words) = function.word
            && let Some(words) = arguments.iter().map(Value::word).collect::<Option<Vec<i64>>>()
            && let Some(word) = on_words(&words)
        {
            return Ok(Value::Word(word));
        }
        match (function.exact, function.real) {
            (Some(exact), _) if is_exact || function.real.is_none() => {
                let is_undecided = arguments
                    .iter()
                    .any(|one| one.is_real() && one.exact() == Err(Stop::Undecided));
                let doubt =
                    |otherwise: Stop| if is_undecided { Stop::Undecided } else { otherwise };
                let at_bound = |side: usize| {
                    let bound = |one: &Value| {
                        one.exact().unwrap_or_else(|_| one.real(places).bounds()[side].clone())
                    };
                    exact(&arguments.iter().map(bound).collect::<Vec<Q>>()).ok_or(doubt(outside))
                };
                // Of a real, only a value that is the same at both of its bounds is certain.
                let value = at_bound(0)?;
                if is_exact || at_bound(1)? == value {
                    Value::of(value)
                } else {
                    Err(doubt(Stop::Irrational))
                }
            }
            (_, Some(real)) => Value::apply_real(function.name, real, arguments, places),
            _ => Err(outside),
        }
    }

    fn apply_real(
        name: &'static str,
        function: fn(&[Real]) -> Option<Real>,
        arguments: &[Value],
        places: usize,
    ) -> Outcome<Value> {
        // A constant learns the places that are wanted from an argument that it does not read.
        let arguments = if arguments.is_empty() { &[Value::Word(0)] } else { arguments };
        let arguments: Vec<Approximation> = arguments.iter().map(|one| one.real(places)).collect();
        let reals: Vec<Real> = arguments.iter().map(|one| one.value.clone()).collect();
        let is_exponential = ["exp", "sinh", "cosh", "tanh", "sech"].contains(&name);
        let value = function(&reals).ok_or(if is_exponential {
            Stop::Undecided
        } else {
            Stop::OutsideDomain(name)
        })?;
        // No function here is steeper than the square of its value, or than a logarithm near 0.
        let steepness = if name == "exp" { 1.0 } else { 2.0 } * value.log2().max(0.0);
        let near_zero =
            |one: &Approximation| if name == "log" { -one.value.log2().min(0.0) } else { 0.0 };
        let errors = arguments.iter().map(|one| one.error + near_zero(one));
        let error =
            errors.fold((PLACES - GOOD_BITS) as f64 - value.places() as f64, f64::max) + steepness;
        let reach =
            if is_exponential { reals[0].to_f64().abs() * std::f64::consts::LOG2_E } else { 0.0 };
        Approximation::checked(
            value,
            error,
            arguments.iter().map(|one| one.height).fold(reach, f64::max),
        )
    }
}
