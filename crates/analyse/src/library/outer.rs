//! The functions that are undone before a real number is named.

use seqmail_math::real::Real;

/// Exponentials and tangents of larger numbers keep too little of the precision.
const LARGEST_ARGUMENT: f64 = 12.0;

/// A function `f`, for numbers that are `f` of something simpler.
pub struct Outer {
    /// `f(u)`.
    pub template: &'static str,
    /// Lower the more often a constant has this form.
    pub bits: f64,
    pub inverse: fn(&Real) -> Option<Real>,
    pub function: fn(&Real) -> Option<Real>,
}

fn modest(x: &Real) -> Option<&Real> {
    (x.to_f64().abs() < LARGEST_ARGUMENT).then_some(x)
}

fn arcsine(x: &Real) -> Option<Real> {
    (x.to_f64() < 1.0).then(|| Some(x.divided_by(&(&Real::of(1) - &(x * x)).root(2))?.atan()))?
}

fn tangent(x: &Real) -> Option<Real> {
    modest(x)?.sin().divided_by(&x.cos())
}

fn reciprocal(x: &Real) -> Option<Real> {
    Real::of(1).divided_by(x)
}

#[rustfmt::skip]
pub const OUTERS: [Outer; 8] = [
    Outer { template: "sqrt(u)", bits: 3.0, inverse: |x| Some(x * x), function: |y| Some(y.root(2)) },
    Outer { template: "exp(u)", bits: 4.5, inverse: Real::log, function: |y| Some(y.exp()) },
    Outer { template: "log(u)", bits: 4.5, inverse: |x| Some(modest(x)?.exp()), function: Real::log },
    Outer { template: "sin(u)", bits: 6.0, inverse: arcsine, function: |y| Some(y.sin()) },
    Outer { template: "tan(u)", bits: 6.5, inverse: |x| Some(x.atan()), function: tangent },
    Outer { template: "arctan(u)", bits: 6.5, inverse: tangent, function: |y| Some(y.atan()) },
    Outer { template: "1/(u)", bits: 3.0, inverse: reciprocal, function: reciprocal },
    Outer { template: "1/sin(u)", bits: 8.0, inverse: |x| arcsine(&reciprocal(x)?), function: |y| reciprocal(&y.sin()) },
];
