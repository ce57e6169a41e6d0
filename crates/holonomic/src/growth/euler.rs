//! The growth of `Product_{k>=1} (1 - x^k)^(-e(k))` where `e` is periodic but for a few of its first
//! values, by Meinardus's theorem.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use num_traits::{Signed, ToPrimitive, Zero};
use seqmail_formula::{Expr, call, product};
use seqmail_math::{Field, Q, primes, series, whole};

use super::law::Law;
use super::number::Number;

const MOST_TERMS: usize = 200;
/// The period must be seen twice, and this many exponents more.
const SPARE_EXPONENTS: usize = 12;

pub fn law(terms: &[Q], origin: i64) -> Option<Law> {
    let start = terms.iter().position(|term| !term.is_zero()).filter(|_| origin.abs() < 10)?;
    let series = &terms[start..terms.len().min(MOST_TERMS)];
    let exponents = exponents(series)?;
    let candidates = (1..exponents.len() / 2).map(|period| {
        let irregular = (0..exponents.len() - period)
            .rfind(|&at| exponents[at] != exponents[at + period])
            .map_or(0, |at| at + 1);
        (period, irregular)
    });
    let (period, irregular) = candidates.into_iter().find(|(period, irregular)| {
        2 * (irregular + period) + SPARE_EXPONENTS <= exponents.len()
    })?;
    let regular =
        |k: usize| &exponents[irregular + (k - 1 + period * irregular - irregular) % period];
    let mean = (1..=period).map(regular).sum::<Q>().over(period);
    (mean.is_positive() && is_one_dominant(period, &|k| regular(k).to_f64().unwrap_or(0.0)))
        .then_some(())?;
    // The value at 0 of `Sum e(k)/k^s`, and the exponential of its derivative as powers of bases.
    let (mut at_zero, mut powers) = (Q::zero(), Powers::default());
    for k in 1..=period {
        let (place, weight) = (whole(k).over(period), regular(k));
        let share = (whole(1).over(2) - &place) * weight;
        powers.rational(&whole(period), &-&share);
        powers.rational(&whole(2), &-weight.over(2));
        powers.multiply(call("Pi", []), -weight.over(2));
        // Gamma(u)*Gamma(1-u) = Pi/sin(Pi*u).
        let paired =
            if k < period { weight.min(regular(period - k)).clone() } else { weight.clone() };
        if k < period {
            let angle = place.clone().min(whole(1) - &place);
            powers.multiply(call("Pi", []), paired.over(2));
            powers.multiply(
                if 2 * k == period { 1.into() } else { call("sin", [call("Pi", []) * angle]) },
                -paired.over(2),
            );
        }
        powers.multiply(call("Gamma", [place.into()]), weight - paired);
        at_zero += share;
    }
    for k in 1..=irregular {
        let excess = &exponents[k - 1] - regular(k);
        powers.rational(&whole(k), &-&excess);
        at_zero += excess;
    }
    // The logarithm of the product is about `Pi^2*rate/t` at `x = exp(-t)`.
    let (rate, exponent) = (mean.over(6), (whole(1) - &at_zero * whole(2)).over(4));
    powers.rational(&rate, &exponent);
    powers.multiply(call("Pi", []), &exponent * whole(2) - whole(1).over(2));
    powers.rational(&series[0].abs().over(2), &whole(1));
    let formula =
        product(powers.0.into_iter().map(|(base, power)| base.pow(power))) * series[0].signum();
    let weight = call("Pi", []) * Number::of(Expr::from(rate * whole(4)).sqrt())?.renamed().name?;
    let stretched = vec![(whole(1).over(2), Number::of(weight)?)];
    Some(Law {
        stretched,
        ..Law::power(Some(Number::of(formula)?.renamed()), &(at_zero * whole(2) - whole(3)).over(4))
    })
}

#[derive(Default)]
struct Powers(BTreeMap<Expr, Q>);

impl Powers {
    fn multiply(&mut self, base: Expr, exponent: Q) {
        *self.0.entry(base).or_default() += exponent;
    }

    /// By its primes, where it is small enough to factor.
    fn rational(&mut self, base: &Q, exponent: &Q) {
        for (part, exponent) in [(base.numer(), exponent.clone()), (base.denom(), -exponent)] {
            match part.to_u64().and_then(primes::factor) {
                Some(factors) => factors.for_each(|(prime, count)| {
                    self.multiply(prime.into(), &exponent * whole(count))
                }),
                None => self.multiply(part.clone().into(), exponent),
            }
        }
    }
}

/// `e(1)`, `e(2)` and so on, while they stay small.
fn exponents(terms: &[Q]) -> Option<Vec<Q>> {
    /// Exponents that are not periodic mostly grow fast, which shows in this many.
    const FIRST_TRIED: usize = 20;
    let of = |terms: &[Q]| {
        let mut weighted = series::log_derivative(terms)?;
        for k in 1..=weighted.len() {
            let own = weighted[k - 1].clone();
            weighted
                .iter_mut()
                .skip(2 * k - 1)
                .step_by(k)
                .for_each(|multiple| *multiple = multiple.minus(&own));
        }
        let exponents: Vec<Q> = weighted.iter().zip(1..).map(|(one, k)| one.over(k)).collect();
        exponents
            .iter()
            .all(|one| one.numer().bits() + one.denom().bits() < 16)
            .then_some(exponents)
    };
    of(&terms[..terms.len().min(FIRST_TRIED)]).and_then(|_| of(terms))
}

/// Whether the product grows faster towards 1 than towards any other root of unity.
fn is_one_dominant(period: usize, exponent: &dyn Fn(usize) -> f64) -> bool {
    let rate = |turn: usize, order: usize| {
        let dilogarithm = |k: usize| {
            let angle = TAU * (k * turn % order) as f64 / order as f64;
            (
                PI * PI / 6.0 - angle * (TAU - angle) / 4.0,
                (1..60).map(|j| (f64::from(j) * angle).sin() / f64::from(j * j)).sum::<f64>(),
            )
        };
        let values: Vec<(f64, f64)> = (0..order).map(dilogarithm).collect();
        let (real, imaginary) = (1..=period * order).fold((0.0, 0.0), |sum, k| {
            (sum.0 + exponent(k) * values[k % order].0, sum.1 + exponent(k) * values[k % order].1)
        });
        // The square of the real part of the square root.
        (real.hypot(imaginary) + real) / (2 * period * order) as f64
    };
    let at_one = rate(0, 1);
    (2..=period.max(6)).all(|order| (1..=order / 2).all(|turn| rate(turn, order) < 0.98 * at_one))
}
