//! Finds the linear relations that many terms satisfy: modulo the prime, and exactly only if the
//! weights are too large to be read off their residues.

use num_traits::Signed;
use seqmail_formula::{Definition, Expr, N, sum};
use seqmail_math::linear::{first_relation, lift, primitive, shortest_recurrence};
use seqmail_math::{Field, Fp, Poly, Q, rationals, residues, series};

/// A relation must hold for this many more terms than it has constants.
pub const SPARE_TERMS: usize = 6;
/// Exact elimination is cubic in the unknowns and slow in fractions.
const MOST_EXACT_UNKNOWNS: usize = 20;
/// Any Beatty sequence follows some longer recurrence for hundreds of terms.
const LONGEST_LINEAR: usize = 48;
const HIGHEST_DEGREE: usize = 12;
const HIGHEST_ORDER: usize = 6;
/// A recurrence is fitted after this many terms, which are often irregular.
const IRREGULAR_TERMS: usize = 3;

/// Columns that can be made in either field.
pub trait Columns {
    fn column<F: Field>(&self, terms: &[F], index: usize) -> Vec<F>;
}

/// The weights of the first relation among at most `most` columns, if enough rows confirm it.
pub fn relation(columns: &impl Columns, terms: &[Q], most: usize) -> Option<Vec<Q>> {
    let modular = residues(terms);
    let rows = columns.column::<Fp>(&modular, 0).len();
    let unknowns = most.min(rows.checked_sub(SPARE_TERMS)?);
    let weights = first_relation(rows, (0..unknowns).map(|index| columns.column(&modular, index)))?;
    let exactly = || {
        let rows = Some(weights.len() + 2).filter(|_| weights.len() <= MOST_EXACT_UNKNOWNS)?;
        let first_rows = |index| columns.column(terms, index)[..rows].to_vec();
        first_relation(rows, (0..weights.len()).map(first_rows)).map(|weights| primitive(&weights))
    };
    lift(&weights).or_else(exactly).map(rationals)
}

/// `n^degree * a(n - lag)`, by rising degree, for `n` from `start`.
struct Shifts {
    order: usize,
    start: usize,
}

impl Columns for Shifts {
    fn column<F: Field>(&self, terms: &[F], index: usize) -> Vec<F> {
        let (degree, lag) = (index / (self.order + 1), index % (self.order + 1));
        (self.start..terms.len())
            .map(|n| terms[n - lag].times(&F::of(n as i64).power(degree)))
            .collect()
    }
}

/// Every `count`-th weight, from each of the first `count`, as a polynomial.
pub fn unzipped(weights: &[Q], count: usize) -> Vec<Poly> {
    (0..count)
        .map(|first| Poly::new(weights.iter().skip(first).step_by(count).cloned().collect()))
        .collect()
}

/// The numerator and denominator of the generating function, if it is rational.
pub fn rational_function(terms: &[Q]) -> Option<[Poly; 2]> {
    let modular = shortest_recurrence(&residues(terms));
    let start = Some(modular.len() - 1)
        .filter(|start| 2 * start + SPARE_TERMS <= terms.len() && *start <= LONGEST_LINEAR)?;
    let order = modular.iter().rposition(|weight| !weight.is_nil())?;
    let lifted = lift(&modular).map(rationals);
    let below = Poly::new(lifted.or_else(|| relation(&Shifts { order, start }, terms, order + 1))?);
    Some([Poly::new(series::multiply(&terms[..start], &below.padded(start))), below])
}

/// The `p` with `Sum p[i](n)*a(n-i) = 0` for all but the first few `n`, counted from 0.
pub fn recurrence_of_order(terms: &[Q], order: usize) -> Option<Vec<Poly>> {
    let weights = relation(
        &Shifts { order, start: order + IRREGULAR_TERMS },
        terms,
        (order + 1) * (HIGHEST_DEGREE + 1),
    )?;
    Some(unzipped(&weights, order + 1)).filter(|polys| !polys[0].is_zero())
}

pub fn polynomial_recurrence(terms: &[Q]) -> Option<Vec<Poly>> {
    (1..=HIGHEST_ORDER).find_map(|order| recurrence_of_order(terms, order))
}

/// The recurrence solved for `a(n)`.
pub fn solved(recurrence: &[Poly]) -> Expr {
    let is_negative = recurrence[0].coefficients().last().is_some_and(Signed::is_negative);
    let in_n = |poly: &Poly, sign: i64| {
        let sign = Q::of(if is_negative { -sign } else { sign });
        Expr::polynomial(poly.scaled(&sign).coefficients(), &N)
    };
    let earlier = recurrence.iter().zip(0..).skip(1);
    sum(earlier.map(|(poly, lag)| in_n(poly, -1) * Expr::own_term(N - lag)))
        / in_n(&recurrence[0], 1)
}

/// The recurrence, with as many first terms as it needs.
pub fn definition(recurrence: &[Poly], terms: &[Q]) -> Option<Definition> {
    let last_pole = (0..terms.len()).rfind(|&n| recurrence[0].at(&Q::of(n as i64)).is_nil());
    let stated = last_pole.map_or(0, |n| n + 1).max(recurrence.len() - 1 + IRREGULAR_TERMS);
    Some(Definition::term(0, solved(recurrence)).starting(terms.get(..stated)?))
}

/// The weights with which the columns add up to the target.
pub fn combination(columns: Vec<Vec<Q>>, target: &[Q]) -> Option<Vec<Q>> {
    let count = columns.len();
    let mut weights: Vec<Q> =
        first_relation(target.len(), columns.into_iter().chain([target.to_vec()]))?;
    weights.pop();
    (weights.len() == count).then(|| weights.into_iter().map(|weight| -weight).collect())
}
