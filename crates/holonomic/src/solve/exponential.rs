//! Series whose logarithmic derivative is rational: `exp(u(x))` times powers of polynomials, with
//! `u` rational.
//!
//! `1 5 33 261 2433` has the e.g.f. `exp(3*x + 2*x^2)/(1 - 2*x)`.

use seqmail_formula::simplify::{least, quotient};
use seqmail_formula::{Expr, X, call, product};
use seqmail_math::linear::shortest_recurrence;
use seqmail_math::{Field, Poly, Q, residues, series, whole};

use super::fit;

/// Beyond this the form is longer than the recurrence.
const HIGHEST_DEGREE: usize = 12;

pub fn form(coefficients: &[Q]) -> Option<Expr> {
    let zeros = coefficients.iter().position(|one| !one.is_nil())?;
    let unit = &coefficients[zeros..];
    // The exact logarithmic derivative is slow, so only as much is taken as the residues call for.
    let order = shortest_recurrence(&series::log_derivative(&residues(unit))?).len();
    let length = Some(2 * order + fit::SPARE_TERMS)
        .filter(|&length| order <= HIGHEST_DEGREE && length < unit.len())?;
    let slope = series::log_derivative(&unit[..=length])?;
    let [above, below] = fit::rational_function(&slope)?;

    let starting_with_one =
        |factor: &Poly| Some(factor.scaled(&factor.at(&whole(0)).reciprocal()?));
    let (_, factors) = below.factor();
    let bases: Vec<Poly> =
        factors.iter().map(|factor| starting_with_one(&factor.0)).collect::<Option<_>>()?;
    let repeated = bases.iter().try_fold(below.clone(), |rest, base| rest.divided_by(base))?;
    let degree = repeated.degree() + (above.degree() + 1).saturating_sub(below.degree());
    let padded = |poly: &Poly| poly.padded(length + 1);
    let of_powers = bases.iter().map(|base| series::log_derivative(&padded(base)));
    let of_exponent = (1..=degree).map(|power| {
        Some(series::derivative(&series::divide(
            &padded(&Poly::monomial(whole(1), power)),
            &padded(&repeated),
        )?))
    });
    let weights = fit::combination(of_powers.chain(of_exponent).collect::<Option<_>>()?, &slope)?;

    let (exponents, numerator) = weights.split_at(bases.len());
    let exponent = quotient(&Poly::new([&[whole(0)], numerator].concat()), &repeated, &X);
    let exponential = if exponent.is_zero() { 1.into() } else { call("exp", [exponent]) };
    Some(exponential * powers(&bases, exponents) * X.pow(zeros) * &unit[0])
}

/// The product of the powers, those with one exponent or its negative perhaps under one bracket.
fn powers(bases: &[Poly], exponents: &[Q]) -> Expr {
    let mut sizes: Vec<Q> =
        exponents.iter().map(num_traits::Signed::abs).filter(|size| !size.is_nil()).collect();
    sizes.sort();
    sizes.dedup();
    product(sizes.iter().filter_map(|size| {
        let [above, below] = [size.clone(), -size].map(|exponent| {
            let chosen = bases.iter().zip(exponents).filter(|pair| *pair.1 == exponent);
            chosen.fold(Poly::of([1]), |product, pair| product.times(pair.0))
        });
        let alone = |side: &Poly| quotient(side, &Poly::of([1]), &X);
        least([
            alone(&above).pow(size) * alone(&below).pow(-size),
            quotient(&above, &below, &X).pow(size),
        ])
    }))
}
