//! Eta quotients: `Product_d Product_k (1 - x^(d*k))^r(d)` over a few `d`.
//!
//! `1 -24 252 -1472 4830` is `Product (1 - x^k)^24`.

use num_integer::Integer;
use seqmail_formula::{Definition, Expr, K, Operator, Range, Rule, SeriesKind, X, product};
use seqmail_math::{Field, Fp, primes, series};

use crate::attempt::{Attempt, Guess};
use crate::prices::{count_bits, small_bits, subset_bits};

/// The level is the least common multiple of the `d`. Any series is such a product at some level.
const HIGHEST_LEVEL: usize = 720;
/// Saying that the series is an eta quotient.
const METHOD_BITS: f64 = 4.0;
/// Saved on each exponent, which is not 0 and mostly small.
const EXPONENT_SAVING: f64 = 1.0;

pub fn guess(attempt: &mut Attempt) {
    let Some(exponents) = exponents(&attempt.view.residues) else {
        return;
    };
    let level = exponents.iter().try_fold(1, |level: usize, (d, _)| {
        Some(level.lcm(d)).filter(|&level| level <= HIGHEST_LEVEL)
    });
    if let Some(level) = level.filter(|_| !exponents.is_empty()) {
        let choice =
            count_bits(level) + subset_bits(primes::divisors(level).count(), exponents.len());
        let bits = METHOD_BITS
            + choice
            + exponents.iter().map(|&(_, r)| small_bits(r) - EXPONENT_SAVING).sum::<f64>();
        let seen = attempt.view.len() - 1;
        let caveat = (level > seen).then(|| {
            format!("A factor beyond 1 - x^{seen} would not show in these terms, and its level is {level}.")
        });
        attempt.keep(Guess::new("eta-quotient", bits, definition(&exponents)).doubted(caveat));
    }
}

/// `x*A'/A` is `-Sum_n x^n * Sum_{d|n} d*r(d)*sigma(n/d)`.
fn divisor_sums<F: Field>(count: usize) -> Vec<F> {
    let naturals: Vec<F> = (1..=count as i64).map(|n| F::of(-n)).collect();
    series::dirichlet_multiply(&naturals, &vec![F::of(1); count])
}

fn exponents(terms: &[Fp]) -> Option<Vec<(usize, i64)>> {
    let slope = series::log_derivative(terms).filter(|_| terms[0] == Fp::ONE)?;
    let weighted = series::dirichlet_divide(&slope, &divisor_sums(slope.len()))?;
    (1..)
        .zip(weighted)
        .filter(|(_, weight)| !weight.is_nil())
        .map(|(d, weight)| Some((d, weight.over(d).small()?)))
        .collect()
}

fn definition(exponents: &[(usize, i64)]) -> Definition {
    let factors = exponents.iter().map(|&(d, r)| (-X.pow(K * d) + 1).pow(r));
    let series = Expr::fold(Operator::Product, 'k', Range::From(1.into()), product(factors));
    Rule::Series(SeriesKind::Ordinary, series).from(0)
}
