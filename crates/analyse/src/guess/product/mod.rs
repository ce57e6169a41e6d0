//! Product formulas, as determinants, tilings and spanning trees have.
//!
//! The ansatz is that the terms, or their first or second quotients, are a product of powers of a
//! few [`factors`]. Each prime of each term then gives one linear equation for the exponents, so a
//! dozen terms give a hundred. A [`pursuit`] finds the few factors that are needed.
//!
//! `3 56 2160 164616 21512960` is `n*(n+2)*(n^2+3)^(n-1)`.

mod factors;

use seqmail_math::pursuit;
use std::collections::BTreeSet;

use factors::Factor;
use seqmail_formula::simplify::{fraction_in, least};
use seqmail_formula::{Definition, Expr, K, N, Operator, Range};
use seqmail_math::{Field, Fp, Q, primes};

use crate::attempt::Attempt;
use crate::attempt::combination::Combination;
use seqmail_holonomic::solve::with_ratio;
use seqmail_math::smooth::{Exponents, exponents};

/// Saying that the terms are a product, and of which quotients.
const METHOD_BITS: f64 = 6.0;
const FEWEST_TERMS: usize = 5;
const TERMS_USED: usize = 14;
/// Any number with fewer bits is smooth too often for that to mean anything.
const LEAST_LAST_BITS: u64 = 20;
/// So many first terms may be 0, or break the rule.
const MOST_IRREGULAR: usize = 2;
const MOST_FACTORS: usize = 60;
/// Enough double products make up any other, and hide it.
const MOST_DOUBLE_PRODUCTS: usize = 3;
/// Each exponent that is solved for needs this many that the terms show, since smooth numbers
/// with no rule are the product of enough factors.
const EQUATIONS_A_FACTOR: usize = 2;

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.head(attempt.view.len().min(TERMS_USED)) else { return };
    let positive = terms.iter().rev().take_while(|term| **term > Q::default());
    let mut factored: Vec<Exponents> = positive.map_while(exponents).collect();
    factored.reverse();
    let is_large = |term: &Q| term.numer().bits() + term.denom().bits() > LEAST_LAST_BITS;
    if !terms.last().is_some_and(is_large) {
        return;
    }
    let unfactored = terms.len() - factored.len();
    for skip in (unfactored..=MOST_IRREGULAR).filter(|skip| skip + FEWEST_TERMS <= terms.len()) {
        let (mut rows, mut is_found) = (factored[skip - unfactored..].to_vec(), false);
        let primes = Vec::from_iter(BTreeSet::from_iter(
            rows.iter().flat_map(Exponents::keys).copied().chain([2, 3, 5]),
        ));
        for order in 0..=2 {
            if let Some((formula, bits)) = fit(&rows, (1 + skip + order) as i64, &primes, order) {
                let bits = METHOD_BITS + bits + attempt.view.head_bits(skip + order);
                attempt.offer("product", bits, || definition(formula, order, &terms, skip));
                is_found = true;
                if order == 0 {
                    break;
                }
            }
            rows = rows.windows(2).map(|pair| quotient(&pair[1], &pair[0])).collect();
        }
        if is_found {
            return;
        }
    }
}

fn quotient(above: &Exponents, below: &Exponents) -> Exponents {
    let mut quotient = above.clone();
    below.iter().for_each(|(&p, e)| *quotient.entry(p).or_default() -= e);
    quotient
}

/// The product that has these exponents from `n = first` on, and its cost.
fn fit(rows: &[Exponents], first: i64, primes: &[u64], order: usize) -> Option<(Expr, f64)> {
    let target =
        rows.iter().flat_map(|row| primes.iter().map(|p| row.get(p).copied().unwrap_or(0)));
    let target: Vec<i64> = target.collect();
    // A factor with a prime that no term has is no part of them.
    let column = |factor: Factor| {
        let mut column = vec![0; target.len()];
        for (row, exponents) in column.chunks_mut(primes.len()).enumerate() {
            for (part, times) in factor.parts(first + row as i64) {
                for (p, e) in primes::factor(part.try_into().ok()?)? {
                    exponents[primes.binary_search(&p).ok()?] += times * i64::from(e);
                }
            }
        }
        Some((factor, column))
    };
    let (factors, columns): (Vec<Factor>, Vec<_>) =
        Factor::all(order).into_iter().filter_map(column).unzip();

    // A large prime says more about where it came from than a small one.
    let weighted = |place: usize, e: i64| e as f64 * (primes[place % primes.len()] as f64).ln();
    let sparse = |column: &Vec<i64>| {
        let entries = column.iter().enumerate().filter(|entry| *entry.1 != 0);
        entries.map(|(place, &e)| (place, weighted(place, e))).collect()
    };
    let shown = target.iter().filter(|&&e| e != 0).count();
    let chosen = pursuit::support(
        &Vec::from_iter(target.iter().enumerate().map(|(place, &e)| weighted(place, e))),
        &Vec::from_iter(columns.iter().map(sparse)),
        shown.min(MOST_FACTORS),
    )?;

    let residues = |column: &Vec<i64>| Vec::from_iter(column.iter().copied().map(Fp::from));
    let Combination { weights, bits } = Combination::of(
        &residues(&target),
        &Vec::from_iter(chosen.iter().map(|&at| residues(&columns[at]))),
        &Vec::from_iter(0..chosen.len()),
        |at| factors[chosen[at]].bits(),
    )?;
    let powers = weights.iter().map(|(weight, at)| Some((factors[chosen[*at]], weight.small()?)));
    let powers: Vec<(Factor, i64)> = powers.collect::<Option<_>>()?;
    let doubles = powers.iter().filter(|power| power.0.is_double_product()).count();
    (EQUATIONS_A_FACTOR * powers.len() <= shown && doubles <= MOST_DOUBLE_PRODUCTS)
        .then(|| (factors::product(&powers), bits))
}

/// The terms from `a(1)`, given the formula for their quotients of this order after `skip` of them.
fn definition(formula: Expr, order: usize, terms: &[Q], skip: usize) -> Option<Definition> {
    let start = skip as i64 + 1;
    let formula = match order {
        0 => formula,
        1 => accumulated(&formula, start, &terms[skip])?,
        _ => match accumulated(&formula, start + 1, &(&terms[skip + 1] / &terms[skip])) {
            Some(ratio) if !ratio.has_fold() => accumulated(&ratio, start, &terms[skip])?,
            _ => {
                let rule = formula * Expr::own_term(N - 1).pow(2) / Expr::own_term(N - 2);
                return Some(Definition::term(1, rule).starting(&terms[..skip + 2]));
            }
        },
    };
    Some(Definition::term(1, formula).starting(&terms[..skip]))
}

/// What is `value` at `n = start`, and from there on is `ratio` times what it was before.
fn accumulated(ratio: &Expr, start: i64, value: &Q) -> Option<Expr> {
    let closed =
        fraction_in(ratio, &N).and_then(|[above, below]| with_ratio(&above, &below, start));
    let body = ratio.substitute('n', &K);
    let from = |first: i64| {
        Expr::fold(Operator::Product, 'k', Range::Between(first.into(), N), body.clone())
    };
    let shapes = closed.map_or_else(|| (1..=start + 1).map(from).collect(), |shape| vec![shape]);
    least(shapes.into_iter().filter_map(|shape| {
        let at_start = Definition::term(start, shape.clone()).terms(1).first()?.reciprocal()?;
        Some(shape * value.times(&at_start))
    }))
}

#[cfg(test)]
mod tests {
    use seqmail_math::counting::factorial;
    use seqmail_math::whole;

    use super::*;
    use crate::testing::{best_guess, table_of};

    #[test]
    fn planted_products_are_found() {
        for formula in [
            "(3*n)^(n-2)*(3*n-3)^(2*n)",
            "n*(n+2)*(n^2+3)^(n-1)",
            "(n/(n+1))^n",
            "2^(n*(n+1)/2)*n!*n^n",
            "Product_{k=0..n-1} (3*k+1)!/(n+k)!",
            "Product_{i=1..n} Product_{j=1..n} (3*i + 4*j + 3)",
            "Product_{i=1..n+1} Product_{j=1..n+2} (i+j+2*n-1)/(i+j-1)",
        ] {
            let truth = Definition::term(1, Expr::known(formula)).terms(17);
            let found = best_guess(&table_of(&[]), guess, &truth[..12]).expect(formula);
            assert_eq!(found.next[..5], truth[12..], "{formula}");
        }
    }

    #[test]
    fn smooth_numbers_with_no_rule_get_none() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20 {
            let terms = Vec::from_iter((1..14).map(|n| whole(factorial(n) * random.i64(1..40))));
            assert!(best_guess(&table_of(&[]), guess, &terms).is_none());
        }
    }
}
