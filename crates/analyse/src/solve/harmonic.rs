//! Closed forms in harmonic numbers, perhaps times a factorial or a binomial, over a polynomial.
//!
//! `7 65/2 403/3 6467/12 21389/10` is `binomial(2*n,n)*(5*H(n) - H(2*n))`.

use seqmail_formula::simplify::polynomial;
use seqmail_formula::{Definition, Expr, N, sum};
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Field, Fp, Poly, Q, rationals, residues};

use super::fit::{SPARE_TERMS, unzipped};

const SCALES: [&str; 6] = ["1", "n!", "binomial(2*n,n)", "2^n", "(-1)^n", "n!^2"];
/// Each is tried times the scale and a polynomial.
const SUMS: [&str; 7] = ["1", "H(n)", "H(2*n)", "H(n,2)", "H(n)^2", "H(3*n)", "H(n,3)"];

pub fn form(terms: &[Q], origin: i64) -> Option<Definition> {
    let (known, count) = (residues(terms), terms.len());
    let values = |formula: &Expr| residues(&Definition::term(origin, formula.clone()).terms(count));
    let sums = SUMS.map(Expr::known);
    let of_sums = sums.each_ref().map(values);
    SCALES.map(Expr::known).iter().find_map(|scale| {
        let of_scale = values(scale);
        let scaled = |sum: &Vec<Fp>| Vec::from_iter(sum.iter().zip(&of_scale).map(|(&x, &y)| x * y));
        let mut columns = vec![known.clone()];
        columns.extend(of_sums.iter().map(scaled));
        columns.iter().all(|column| column.len() == count).then_some(())?;
        let column = |index: usize| -> Vec<Fp> {
            let (power, which) = (index / columns.len(), index % columns.len());
            columns[which].iter().zip(origin..).map(|(&x, n)| x * Fp::from(n).power(power)).collect()
        };
        let weights = first_relation(count, (0..count - SPARE_TERMS).map(column))?;
        let weights = unzipped(&rationals(lift(&weights)?), columns.len());
        let (below, above) = weights.split_first().filter(|(below, _)| !below.is_zero())?;
        let sign = Q::of(if *below.coefficients().last()? < Q::of(0) { -1 } else { 1 });
        let in_n = |poly: &Poly, sign: &Q| polynomial(&poly.scaled(sign), &N);
        let total = sum(above.iter().zip(&sums).map(|(poly, sum)| in_n(poly, &-&sign) * sum));
        Some(Definition::term(origin, scale * total / in_n(below, &sign)))
    })
}
