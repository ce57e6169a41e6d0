//! From a differential operator to the recurrence of a series.

use std::collections::BTreeMap;

use num_traits::Signed;
use seqmail_formula::SeriesKind;

use crate::algebra::{Affine, Fraction, Polynomial};
use crate::limits::{self, MOST_MONOMIALS, Obstacle, Outcome};
use crate::sequence::{Recurrence, Terms};
use crate::series::{Function, Tower};

/// `Sum_j coefficients[j]*A^(j)(x) = side`, where `A` is the function.
pub struct Equation {
    pub tower: Tower,
    pub function: Function,
    pub kind: SeriesKind,
    pub coefficients: Vec<Polynomial>,
    pub side: Polynomial,
}

/// Confirms that the operator turns the function into a rational one, and clears denominators.
pub fn differential_equation(
    tower: Tower,
    function: Function,
    kind: SeriesKind,
    operator: &[Fraction],
) -> Outcome<Equation> {
    let mut derivatives = vec![function.clone()];
    for at in 1..operator.len() {
        derivatives.push(tower.derivative(&derivatives[at - 1])?);
    }
    let side =
        Function::weighted(operator, &derivatives)?.as_fraction().ok_or(Obstacle::Rejected)?;
    let mut coefficients = coprime(&[operator, &[side]].concat())?.1;
    if operator.last().is_some_and(|last| last.scale.is_negative()) {
        coefficients = coefficients.iter().map(|one| -one).collect();
    }
    let side = coefficients.pop().ok_or(Obstacle::Rejected)?;
    Ok(Equation { tower, function, kind, coefficients, side })
}

impl Equation {
    /// By comparing the coefficients of each power of `x` past the side's degree. The terms are
    /// those of the series from `start` on.
    pub fn recurrence(&self, start: i64) -> Outcome<Recurrence> {
        let n = Affine::from('n');
        let rising = |first: i64, end: i64| {
            (first..end).map(|step| Fraction::from(&(&n + step))).product::<Fraction>()
        };
        // In `x^i*A^(j)`, coefficient `n` is `(n-i+1)*…*(n-i+j)` times coefficient `n-i+j` of `A`.
        let mut shifts = BTreeMap::<i64, Vec<Fraction>>::new();
        for (coefficient, j) in self.coefficients.iter().zip(0..) {
            for (weight, i) in
                coefficient.coefficients('x').into_iter().zip(0..).filter(|one| !one.0.is_zero())
            {
                shifts
                    .entry(j - i)
                    .or_default()
                    .push(&Fraction::from(weight) * &rising(1 - i, 1 - i + j));
            }
        }
        let (&least, &most) =
            shifts.keys().next().zip(shifts.keys().last()).ok_or(Obstacle::Rejected)?;
        let order = limits::within(most - least, MOST_MONOMIALS)?;
        let weights = (0..=order).map(|shift| {
            let weight = Fraction::sum(shifts.remove(&(least + shift)).unwrap_or_default())?
                .shifted('n', -least)?;
            Ok(if self.kind == SeriesKind::Exponential {
                &weight * &rising(shift + 1, order + 1)
            } else {
                weight
            })
        });
        let (divisor, weights) = coprime(&weights.collect::<Outcome<Vec<_>>>()?)?;
        let past_side =
            if self.side.is_zero() { 0 } else { self.side.degree('x') as i64 + 1 + least };
        let from = start
            .max(past_side)
            .max(divisor.numerator()?.past_integer_roots('n').ok_or(Obstacle::TooLarge)?);
        let coefficients = weights.into_iter().map(Fraction::from).collect();
        Ok(Recurrence { coefficients, sides: vec![Terms::default()], from: Some(from) })
    }
}

/// A common factor, and the coprime polynomials that it leaves.
fn coprime(all: &[Fraction]) -> Outcome<(Fraction, Vec<Polynomial>)> {
    let (factor, cleared) = Fraction::cleared(all)?;
    let common = cleared.iter().fold(Polynomial::ZERO, |common, one| common.gcd(one));
    let reduced = cleared.iter().map(|one| one.divided_by(&common)).collect::<Option<_>>();
    Ok((&factor * &common.into(), reduced.ok_or(Obstacle::Rejected)?))
}
