//! Models for scattered values: a polynomial, plus polynomials times the powers of one or two bases.

use seqmail_formula::{Definition, Expr, N, sum};
use seqmail_math::linear::first_relation;
use seqmail_math::{Field, Fp, Q, residue};

/// Commonest first.
const BASES: [i64; 15] = [2, 3, 4, 5, -1, 6, 7, 8, 9, 10, -2, -3, 11, 12, 16];
/// Exact elimination takes the cube of this in time.
const MOST_UNKNOWNS: usize = 16;
/// Beside a power, polynomials of higher degree are rare.
const HIGHEST_POWER_DEGREE: usize = 2;
const KEPT: usize = 3;

/// `n^degree * base^n`.
#[derive(Clone, Copy)]
struct Column {
    degree: usize,
    base: i64,
}

pub fn models(known: &[Option<Q>]) -> Vec<Vec<Q>> {
    let places = known.iter().enumerate().filter_map(|(place, term)| Some((place, term.as_ref()?)));
    let (places, values): (Vec<usize>, Vec<&Q>) = places.take(2 * MOST_UNKNOWNS).unzip();
    let singles = BASES.iter().map(|&base| vec![base]);
    let pairs = (0..BASES.len())
        .flat_map(|second| (0..second).map(move |first| vec![BASES[first], BASES[second]]));
    let fit = |bases: Vec<i64>| {
        let of_degree = |degree: usize| {
            let bases = bases.iter().copied().filter(move |_| degree <= HIGHEST_POWER_DEGREE);
            bases.chain([1]).map(move |base| Column { degree, base })
        };
        // One value is left over as a check.
        let columns: Vec<Column> =
            (0..).flat_map(of_degree).take(MOST_UNKNOWNS.min(places.len() - 1)).collect();
        let modular: Vec<Fp> =
            weights(&columns, &places, values.iter().map(|value| residue(value)).collect())?;
        let used: Vec<Column> = columns
            .into_iter()
            .zip(modular)
            .filter(|(_, weight)| !weight.is_nil())
            .map(|pair| pair.0)
            .collect();
        let exact = weights(&used, &places, values.iter().copied().cloned().collect())?;
        let summands = used
            .iter()
            .zip(exact)
            .map(|(column, weight)| N.pow(column.degree) * Expr::from(column.base).pow(N) * weight);
        Some(Definition::term(0, sum(summands)))
    };
    let mut found: Vec<Definition> =
        [Vec::new()].into_iter().chain(singles).chain(pairs).filter_map(fit).take(KEPT).collect();
    found.dedup();
    found.iter().map(|rule| rule.terms(known.len())).collect()
}

/// The weights of the fewest first columns that give the values.
fn weights<F: Field>(columns: &[Column], places: &[usize], values: Vec<F>) -> Option<Vec<F>> {
    let column = |column: &Column| {
        let at =
            |&n: &usize| F::of(n as i64).power(column.degree).times(&F::of(column.base).power(n));
        places.iter().map(at).collect::<Vec<F>>()
    };
    let relation =
        first_relation(places.len(), [values].into_iter().chain(columns.iter().map(column)))?;
    let scale = F::of(0).minus(&relation[0]).reciprocal()?;
    Some(relation[1..].iter().map(|weight| weight.times(&scale)).collect())
}
