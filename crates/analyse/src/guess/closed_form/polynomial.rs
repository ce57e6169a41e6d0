//! Polynomials: the differences of some order vanish, perhaps after irregular first terms.
//!
//! `1 10 36 91 190 351` has constant fourth differences.

use seqmail_formula::{Definition, Expr, N};
use seqmail_math::linear::primitive;
use seqmail_math::{Field, Poly, series, whole};

use crate::attempt::Attempt;
use crate::prices::{SCALING_SAVING, count_bits, list_bits, rational_bits};

/// Higher degrees need more terms than people send.
const HIGHEST_DEGREE: usize = 40;
/// Saying that the terms are a polynomial: the commonest rule of all.
const METHOD_BITS: f64 = 1.0;
/// A low estimate of the cost, which spares the exact work on hopeless degrees.
const LEAST_BITS_PER_DEGREE: f64 = 2.0;
/// Saved on a factor, whose content is always 1.
const FACTOR_SAVING: f64 = 3.0;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let mut row = view.residues.clone();
    let mut best_start = view.len();
    for degree in 0..=HIGHEST_DEGREE {
        row = series::differences(&row);
        let zeros = row.iter().rev().take_while(|difference| difference.is_nil()).count();
        let start = row.len() - zeros;
        // One zero is worth a look only when it leaves no term out.
        if start < best_start && (zeros >= 2 || zeros == 1 && start == 0) {
            best_start = start;
            offer(attempt, start, degree);
        }
    }
}

fn offer(attempt: &mut Attempt, start: usize, degree: usize) -> Option<()> {
    let view = attempt.view;
    let base = METHOD_BITS
        + count_bits(degree)
        + if start > 0 { count_bits(start) + view.head_bits(start) } else { 0.0 };
    let terms = attempt
        .wants(
            base + (LEAST_BITS_PER_DEGREE * degree as f64).min(view.head_bits(start + degree + 1)),
        )
        .then(|| view.head(start + degree + 1))??;
    let poly = Poly::interpolate(&terms[start..=start + degree]);
    let by_values = view.head_bits(start + degree + 1) - view.head_bits(start);
    let by_coefficients = [0, view.given.offset.unwrap_or(1)]
        .map(|origin| stated_bits(&poly.shifted(-origin - start as i64)));
    let by_factors = (view.is_plain() && degree > 1).then(|| factored_bits(&poly));
    let bits = base + by_coefficients.into_iter().chain(by_factors).fold(by_values, f64::min);
    attempt.offer("polynomial", bits, || {
        Some(
            Definition::term(0, Expr::polynomial(poly.shifted(-(start as i64)).coefficients(), &N))
                .starting(&terms[..start]),
        )
    });
    Some(())
}

fn stated_bits(poly: &Poly) -> f64 {
    let integers = primitive(poly.coefficients());
    let content = poly
        .coefficients()
        .last()
        .zip(integers.last())
        .map_or(whole(0), |(own, integer)| own / integer);
    list_bits(&integers) + rational_bits(&content) - SCALING_SAVING
}

fn factored_bits(poly: &Poly) -> f64 {
    let (constant, factors) = poly.factor();
    rational_bits(&constant) - SCALING_SAVING
        + factors
            .iter()
            .map(|(factor, count)| stated_bits(factor) - FACTOR_SAVING + count_bits(count - 1))
            .sum::<f64>()
}
