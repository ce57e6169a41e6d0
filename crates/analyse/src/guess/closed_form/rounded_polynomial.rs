//! The floor of a polynomial over a small divisor: a quasi-polynomial with few constants, whatever
//! its period.
//!
//! `0 0 1 2 4 7 10 14 18 23` is `floor(2*n^2/7)`.

use num_integer::Integer;
use seqmail_formula::{Definition, Expr, N, call};
use seqmail_math::linear::dot;
use seqmail_math::rationals;

use crate::attempt::Attempt;
use crate::prices::{coefficient_bits, count_bits, small_bits};

/// Higher powers of `n` are too large for the fit in floats.
const HIGHEST_DEGREE: usize = 4;
/// Every divisor up to this one is fitted in turn.
const LARGEST_DIVISOR: i64 = 100;
/// These fix the coefficients; the rest are checked later.
const TERMS_USED: usize = 60;
/// Larger terms would lose their fractional parts in the least-squares fit.
const LARGEST_TERM: i64 = 1 << 36;
/// Terms beyond the degree: rounding forgives much, so the fit needs several checks.
const SPARE_TERMS: usize = 6;

/// Saying that a polynomial is rounded.
const METHOD_BITS: f64 = 1.0;
/// Giving the first term in place of the integer added.
const FIRST_TERM_BITS: f64 = 1.0;

pub fn guess(attempt: &mut Attempt) {
    let terms =
        attempt.view.small().filter(|terms| terms.iter().all(|term| term.abs() < LARGEST_TERM));
    let Some(terms) = terms.as_ref().map(|terms| &terms[..terms.len().min(TERMS_USED)]) else {
        return;
    };
    let weights = leading_weights(terms.len());
    for degree in 1..=HIGHEST_DEGREE.min(terms.len().saturating_sub(SPARE_TERMS)) {
        for (divisor, origin) in
            (2..=LARGEST_DIVISOR).flat_map(|divisor| [(divisor, 0), (divisor, 1)])
        {
            if let Some((coefficients, added)) = fit(terms, &weights[..=degree], divisor, origin) {
                let constants: f64 =
                    coefficients.iter().map(|&constant| coefficient_bits(constant)).sum();
                let first = small_bits(added).min(attempt.view.head_bits(1) + FIRST_TERM_BITS);
                let bits = METHOD_BITS
                    + count_bits(degree)
                    + count_bits(divisor as usize - 2)
                    + constants
                    + first;
                attempt.offer("quasi-polynomial", bits, || {
                    let numerator = Expr::polynomial(&rationals(coefficients), &N);
                    Some(Definition::term(origin, call("floor", [numerator / divisor]) + added))
                });
            }
        }
    }
}

/// For each degree, the weights that give the leading coefficient of a least-squares fit.
fn leading_weights(length: usize) -> Vec<Vec<f64>> {
    let mut orthogonal: Vec<Vec<f64>> = Vec::new();
    for degree in 0..=HIGHEST_DEGREE {
        let mut values: Vec<f64> = (0..length).map(|n| (n as f64).powi(degree as i32)).collect();
        for lower in &orthogonal {
            let share = dot(&values, lower) / dot(lower, lower);
            values.iter_mut().zip(lower).for_each(|(value, other)| *value -= share * other);
        }
        orthogonal.push(values);
    }
    orthogonal
        .iter()
        .map(|values| values.iter().map(|value| value / dot(values, values)).collect())
        .collect()
}

/// The numerator's coefficients, each rounded before the next is fitted, and the integer to add.
fn fit(terms: &[i64], weights: &[Vec<f64>], divisor: i64, origin: i64) -> Option<(Vec<i64>, i64)> {
    let mut rest: Vec<f64> = terms.iter().map(|term| (term * divisor) as f64).collect();
    let mut coefficients = vec![0; weights.len()];
    for degree in (1..weights.len()).rev() {
        let coefficient = dot(&rest, &weights[degree]).round();
        rest.iter_mut()
            .zip(origin..)
            .for_each(|(value, n)| *value -= coefficient * (n as f64).powi(degree as i32));
        coefficients[degree] = coefficient as i64;
    }
    let (least, most) = rest.iter().fold((i64::MAX, i64::MIN), |(least, most), &value| {
        (least.min(value as i64), most.max(value as i64))
    });
    let reduced = coefficients.iter().fold(divisor, |gcd, coefficient| gcd.gcd(coefficient)) == 1;
    (reduced
        && least < most
        && most < least.saturating_add(divisor)
        && coefficients.last() != Some(&0))
    .then_some(())?;
    let constant = (most..least + divisor).min_by_key(|constant| constant.rem_euclid(divisor))?;
    coefficients[0] = constant.rem_euclid(divisor);
    Some((coefficients, constant.div_euclid(divisor)))
}
