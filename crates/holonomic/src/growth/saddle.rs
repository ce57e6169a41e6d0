//! The growth of `E.g.f.: exp(P(x))`, for a polynomial with positive coefficients, by Hayman's formula.
//!
//! Its other saddle points are too little smaller for the terms themselves to be extrapolated.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use seqmail_formula::{Definition, Rule, SeriesKind, X};
use seqmail_math::real::Real;
use seqmail_math::{Poly, Q, series, whole};

use super::expansion;
use super::law::Law;
use super::naming::at;

const HIGHEST_DEGREE: i64 = 8;
/// Newton's method starts above the saddle point, and from there cannot miss it.
const NEWTON_STEPS: usize = 24;

pub fn law(rule: &Definition) -> Option<Law> {
    let Rule::Series(SeriesKind::Exponential, series) = &rule.rule else { return None };
    let monomials =
        series.arguments_of("exp")?[0].summands().iter().map(|one| match one.split_number() {
            (weight, [power]) if weight.is_positive() && *power.base() == X => Some((
                power
                    .exponent()
                    .as_integer()
                    .filter(|degree| (1..=HIGHEST_DEGREE).contains(degree))?,
                weight,
            )),
            _ => None,
        });
    let monomials: Vec<(i64, Q)> = monomials.collect::<Option<_>>()?;
    let (degree, leading) = monomials.iter().max().filter(|highest| highest.0 > 1)?;
    (monomials.iter().fold(0, |gcd, one| one.0.gcd(&gcd)) == 1).then_some(())?;
    let exponent = monomials.iter().fold(Poly::of([0]), |sum, (power, weight)| {
        sum.plus(&Poly::monomial(weight.clone(), *power as usize))
    });
    // Each is `x` times the derivative of the one before.
    let moment =
        |poly: &Poly| Poly::new(series::derivative(poly.coefficients())).times(&Poly::of([0, 1]));
    let (mean, variance) = (moment(&exponent), moment(&moment(&exponent)));
    expansion::law_of_function(*degree, |n| {
        let start = (whole(n) / whole(*degree) / leading).to_f64()?.powf(1.0 / *degree as f64);
        let step = |x: Real, _| {
            Some(&x - &(&x * &(&at(&mean, &x) - &Real::of(n))).divided_by(&at(&variance, &x))?)
        };
        let saddle = (0..NEWTON_STEPS).try_fold(Real::of_rational(&Q::from_float(start)?), step)?;
        let per_step = &Real::of(n).divided_by(&saddle)?.log()? - &Real::of(1);
        let spread = Real::of(n).divided_by(&at(&variance, &saddle))?.log()?.over(2);
        Some(&(&per_step.scaled(&n.into()) + &at(&exponent, &saddle)) + &spread)
    })
    .filter(|law| law.constant.is_some())
}
