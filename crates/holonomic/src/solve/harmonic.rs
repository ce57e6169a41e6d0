//! Closed forms in harmonic numbers, perhaps times a factorial or a binomial, over a polynomial.
//!
//! `7 65/2 403/3 6467/12 21389/10` is `binomial(2*n,n)*(5*H(n) - H(2*n))`.

use seqmail_formula::simplify::polynomial;
use seqmail_formula::{Definition, Expr, N, sum};
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Field, Fp, Poly, Q, rationals, residues};

use super::fit::{SPARE_TERMS, unzipped};

/// A factor in front of the harmonic numbers: its formula, and the numerator and denominator of
/// `f(n)/f(n-1)`, from which its residues are computed.
type Scale = (&'static str, fn(i64) -> [i64; 2]);

const SCALES: [Scale; 6] = [
    ("1", |_| [1, 1]),
    ("n!", |n| [n, 1]),
    ("binomial(2*n,n)", |n| [4 * n - 2, n]),
    ("2^n", |_| [2, 1]),
    ("(-1)^n", |_| [-1, 1]),
    ("n!^2", |n| [n * n, 1]),
];
/// The harmonic numbers that are tried, each as its formula and as the `[m, r, e]` of `H(m*n,r)^e`.
#[rustfmt::skip]
const SUMS: [(&str, [usize; 3]); 7] = [
    ("1", [1, 1, 0]), ("H(n)", [1, 1, 1]), ("H(2*n)", [2, 1, 1]), ("H(n,2)", [1, 2, 1]),
    ("H(n)^2", [1, 1, 2]), ("H(3*n)", [3, 1, 1]), ("H(n,3)", [1, 3, 1]),
];

pub fn form(terms: &[Q], origin: i64) -> Option<Definition> {
    let (first, count) = (usize::try_from(origin).ok()?, terms.len());
    let mut reciprocals = Vec::from_iter((1..=3 * (first + count) as i64).map(Fp::from));
    Fp::invert_all(&mut reciprocals);
    let of_sums = SUMS.map(|(_, [multiple, power, exponent])| {
        let mut totals = vec![Fp::ZERO];
        reciprocals.iter().for_each(|one| totals.push(totals[totals.len() - 1] + one.power(power)));
        Vec::from_iter((first..first + count).map(|n| totals[multiple * n].power(exponent)))
    });
    SCALES.iter().find_map(|(scale, ratio)| {
        let next = |&(value, n): &(Fp, i64)| {
            let [above, below] = ratio(n + 1);
            Some((value * Fp::from(above) * reciprocals[below as usize - 1], n + 1))
        };
        let of_scale = std::iter::successors(Some((Fp::ONE, 0)), next).skip(first);
        let scaled =
            |sum: &Vec<Fp>| sum.iter().zip(of_scale.clone()).map(|(&x, (y, _))| x * y).collect();
        let columns =
            Vec::from_iter([residues(terms)].into_iter().chain(of_sums.iter().map(scaled)));
        let column = |index: usize| -> Vec<Fp> {
            let (power, which) = (index / columns.len(), index % columns.len());
            columns[which]
                .iter()
                .zip(origin..)
                .map(|(&x, n)| x * Fp::from(n).power(power))
                .collect()
        };
        let weights = first_relation(count, (0..count - SPARE_TERMS).map(column))?;
        let weights = unzipped(&rationals(lift(&weights)?), columns.len());
        let (below, above) = weights.split_first().filter(|(below, _)| !below.is_zero())?;
        let sign = Q::of(if *below.coefficients().last()? < Q::of(0) { -1 } else { 1 });
        let in_n = |poly: &Poly, sign: &Q| polynomial(&poly.scaled(sign), &N);
        let total =
            sum(above.iter().zip(SUMS).map(|(poly, sum)| in_n(poly, &-&sign) * Expr::known(sum.0)));
        Some(Definition::term(origin, Expr::known(scale) * total / in_n(below, &sign)))
    })
}
