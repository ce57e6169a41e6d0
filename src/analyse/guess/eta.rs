//! Eta quotients: `Product_d Product_k (1 - x^(d*k))^r(d)` over a few `d`.
//!
//! `1 -24 252 -1472 4830` is `Product (1 - x^k)^24`.

use num_integer::Integer;

use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::{count_bits, small_bits, subset_bits};
use crate::analyse::notation::{atom, linear, power, product};
use crate::analyse::page::{Wording, generating_function};
use crate::analyse::rule::{Rule, each_gp};
use crate::math::{Field, Fp, Q, primes, series};

const HIGHEST_LEVEL: usize = 720;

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
        let bits = 4.0 + choice + exponents.iter().map(|&(_, r)| small_bits(r) - 1.0).sum::<f64>();
        attempt.offer("eta-quotient", bits, || Some(rule(exponents)));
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

fn rule(exponents: Vec<(usize, i64)>) -> Rule {
    let described = exponents.clone();
    let terms = move |count: usize| {
        let weight = |n: usize| {
            exponents
                .iter()
                .find(|(d, _)| *d == n)
                .map_or(Q::of(0), |&(d, r)| Q::of(r).times(&Q::of(d as i64)))
        };
        series::from_log_derivative(&series::dirichlet_multiply(
            &(1..count).map(weight).collect::<Vec<Q>>(),
            &divisor_sums(count),
        ))
    };
    let rule = Rule::new(terms, move |_, name, _| {
        let quotient = |factor: &dyn Fn(usize) -> String| {
            let side = |sign: i64| {
                product(
                    described
                        .iter()
                        .filter(|(_, r)| r * sign > 0)
                        .map(|&(d, r)| power(&factor(d), r * sign)),
                )
            };
            crate::analyse::notation::quotient(&side(1), &side(-1))
        };
        let text = quotient(&|d| format!("(1 - x^{})", atom(&linear(d as i64, "k", 0))));
        let gp = format!(
            "my(S = {}); {}",
            quotient(&|d| format!("eta(x^{d} + O(x^(N+{d})))")),
            each_gp(0, "polcoef(S, n)")
        );
        Wording::new(format!("{} Product_{{k>=1}} {text}", generating_function(name, 0)), 0, gp)
    });
    rule.costly()
}
