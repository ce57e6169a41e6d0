//! A number in two words: its residue, which compares exactly at any size, and its size as a
//! float, which rounds and orders.

use std::ops::{Add, Mul};

use num_traits::ToPrimitive;
use seqmail_math::shape::mix;
use seqmail_math::{Field, Fp, Q, residue};

/// The relative error that a few floating-point operations leave.
pub const ROUNDING_ERROR: f64 = 1e-14;
/// A float this large no longer tells reliably which two integers it lies between.
const LARGEST_ROUNDED: f64 = 1e12;
/// From here on an irrational may pass for an integer by chance, as `(1 + sqrt(2))^20` does.
const LEAST_NEAR_MISS: i64 = 100_000;
/// A residue that agrees with the float this closely is the number itself, but for a chance of
/// about this much.
const AGREEMENT: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Value {
    /// Arbitrary if the number is irrational.
    pub residue: Fp,
    pub real: f64,
}

impl Value {
    pub fn of(integer: i64) -> Value {
        Value { residue: Fp::from(integer), real: integer as f64 }
    }

    pub fn of_rational(number: &Q) -> Value {
        Value { residue: residue(number), real: number.to_f64().unwrap_or(f64::INFINITY) }
    }

    /// A number known only as a float. One that is all but an integer is taken for it.
    pub fn of_real(real: f64) -> Option<Value> {
        let nearest = real.round();
        if real.abs() < LARGEST_ROUNDED && (real - nearest).abs() <= ROUNDING_ERROR * real.abs() {
            return Some(Value::of(nearest as i64));
        }
        real.is_finite().then(|| Value { residue: Fp::from(mix(real.to_bits()) as i64), real })
    }

    /// The machine integer that this is, if it is one.
    pub fn integer(self) -> Option<i64> {
        let lifted = self.residue.signed();
        let error = (lifted as f64 - self.real).abs();
        (error <= AGREEMENT * (1.0 + (lifted as f64).abs())).then_some(lifted)
    }

    /// The integer that `round` makes of this, unless it is too large to tell.
    pub fn rounded(self, round: fn(f64) -> f64) -> Option<Value> {
        if self.integer().is_some() {
            return Some(self);
        }
        match Value::of_real(self.real)?.integer() {
            None if self.real.abs() < LARGEST_ROUNDED => Some(Value::of(round(self.real) as i64)),
            // Irrationals that make an integer, as in `floor(sqrt(3)^2)`, may be rounded either way
            // by the reader's computer. Staying irrational, the value matches no term.
            Some(integer) if integer.abs() < LEAST_NEAR_MISS => Some(self),
            _ => None,
        }
    }

    pub fn pow(self, exponent: Value) -> Option<Value> {
        let Some(exponent) = exponent.integer() else {
            return Value::of_real(self.real.powf(exponent.real));
        };
        let size = u16::try_from(exponent.unsigned_abs()).ok()?;
        let base = if exponent < 0 { self.reciprocal()? } else { self };
        if size == 1 {
            return Some(base);
        }
        Some(Value { residue: base.residue.power(size.into()), real: base.real.powi(size.into()) })
    }

    fn reciprocal(self) -> Option<Value> {
        Some(Value { residue: self.residue.reciprocal()?, real: self.real.recip() })
    }
}

impl Add for Value {
    type Output = Value;
    fn add(self, other: Value) -> Value {
        Value { residue: self.residue + other.residue, real: self.real + other.real }
    }
}

impl Mul for Value {
    type Output = Value;
    fn mul(self, other: Value) -> Value {
        Value { residue: self.residue * other.residue, real: self.real * other.real }
    }
}
