//! Recurrences with products of terms, such as Somos's.
//!
//! `1 1 1 1 2 3 7 23 59 314` has `a(n)*a(n-4) = a(n-1)*a(n-3) + a(n-2)^2`.

use seqmail_formula::{Definition, Expr, N, product};
use seqmail_math::Fp;

use crate::attempt::Attempt;
use crate::attempt::combination::Combination;
use crate::prices::count_bits;
use crate::recurrence::{Ansatz, Monomial};

/// Somos's recurrences have few monomials, so they can be sought to a high order.
const LONGEST_SOMOS: usize = 10;
/// The others gain monomials with the cube of their order.
const HIGHEST_ORDER: usize = 4;
/// Saying that the recurrence is nonlinear, and which set of monomials it draws on.
const METHOD_BITS: f64 = 7.0;

pub fn guess(attempt: &mut Attempt) {
    let mut fit = |method: &'static str, order: usize, monomials: Vec<Monomial>| {
        for skip in [0, 2] {
            Ansatz { skip, ..Ansatz::new(method, METHOD_BITS + count_bits(order), &monomials) }
                .fit(attempt);
        }
    };
    for order in 2..=LONGEST_SOMOS {
        let products = (0..=order / 2).map(|lag| Monomial::lag(lag).times_lag(order - lag));
        fit(
            "somos",
            order,
            products.chain([Monomial::ONE]).chain((1..order).map(Monomial::lag)).collect(),
        );
    }
    for order in 1..=HIGHEST_ORDER {
        let linear = || std::iter::once(Monomial::ONE).chain((0..=order).map(Monomial::lag));
        let products = |first: usize| {
            (1..=order).flat_map(move |j| (first..=j).map(move |i| Monomial::lag(i).times_lag(j)))
        };
        let triples = (1..=order).flat_map(|k| {
            (1..=k)
                .flat_map(move |j| (1..=j).map(move |i| Monomial::lag(i).times_lag(j).times_lag(k)))
        });
        let with_n = linear().chain(products(1)).map(|monomial| monomial.times_n(1));
        fit("nonlinear", order, linear().chain(products(1)).chain(triples).collect());
        fit("nonlinear", order, linear().chain(products(1)).chain(with_n).collect());
        fit("nonlinear", order, linear().chain(products(0)).collect());
        let cubic = (1..=order).flat_map(|k| {
            (1..=k)
                .flat_map(move |j| (0..=j).map(move |i| Monomial::lag(i).times_lag(j).times_lag(k)))
        });
        fit("nonlinear", order, products(0).chain(cubic).collect());
    }
}

/// A sparse recurrence has at most this many monomials, of this degree and order.
const MOST_MONOMIALS: usize = 4;
const SPARSE_DEGREE: usize = 3;
const SPARSE_ORDER: usize = 3;
/// Its monomials are told apart on this many terms.
const SPARSE_ROWS: usize = 8;
/// Each factor of a monomial, and a divisor.
const FACTOR_BITS: f64 = 1.6;
const DIVISOR_BITS: f64 = 2.0;

/// Finds a few monomials among many, and so needs only one term more than it takes monomials.
pub fn guess_sparse(attempt: &mut Attempt) {
    let view = attempt.view;
    for (order, origin) in (1..=SPARSE_ORDER).flat_map(|order| [(order, 0), (order, 1)]) {
        let rows = order..view.len().min(order + SPARSE_ROWS);
        // Factor 0 is `n`, and each other is the term so far back.
        let mut monomials: Vec<Vec<usize>> = vec![Vec::new()];
        for at in 0.. {
            let Some(shorter) = monomials.get(at).filter(|one| one.len() < SPARSE_DEGREE).cloned()
            else {
                break;
            };
            monomials.extend(
                (shorter.last().copied().unwrap_or(0)..=order)
                    .map(|factor| [&shorter[..], &[factor]].concat()),
            );
        }
        let factor = |lag: usize, row: usize| {
            if lag == 0 { Fp::from(row as i64 + origin) } else { view.residues[row - lag] }
        };
        let column = |monomial: &Vec<usize>| {
            rows.clone()
                .map(|row| monomial.iter().fold(Fp::ONE, |all, &lag| all * factor(lag, row)))
                .collect()
        };
        let columns: Vec<Vec<Fp>> = monomials.iter().map(column).collect();
        let written = |lag: usize| if lag == 0 { N } else { Expr::own_term(N - lag) };
        for divisor in [None, Some(order)] {
            let target: Vec<Fp> = rows
                .clone()
                .map(|row| view.residues[row] * divisor.map_or(Fp::ONE, |lag| factor(lag, row)))
                .collect();
            let most = MOST_MONOMIALS.min(rows.len().saturating_sub(1));
            let price = |index: usize| 1.0 + FACTOR_BITS * monomials[index].len() as f64;
            let Some(found) =
                (most > 0).then(|| Combination::cheapest(&target, &columns, most, price)).flatten()
            else {
                continue;
            };
            let is_nonlinear = |(_, index): &(_, usize)| {
                monomials[*index].iter().filter(|&&lag| lag > 0).count() > 1
            };
            if divisor.is_some() || found.weights.iter().any(is_nonlinear) {
                let bits = METHOD_BITS / 2.0
                    + count_bits(order - 1)
                    + divisor.map_or(0.0, |_| DIVISOR_BITS);
                attempt.offer("nonlinear", bits + found.bits + view.head_bits(order), || {
                    let sum = found
                        .expr(|index| product(monomials[index].iter().map(|&lag| written(lag))));
                    Some(
                        Definition::term(origin, sum / divisor.map_or(1.into(), written))
                            .starting(&view.head(order)?),
                    )
                });
            }
        }
    }
}
