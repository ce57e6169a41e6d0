//! Polynomials and linear recurrences modulo any integer, prime or not.

use seqmail_formula::{Definition, Expr, N, sum};
use seqmail_math::modular::Modulus;
use seqmail_math::{Q, rationals, whole};

use crate::prices::information::information;
use crate::prices::{count_bits, list_bits};

/// Saying that the rule is a recurrence, and of which shape.
const SHAPE_BITS: f64 = 3.0;
/// Elimination takes the cube of this in time.
const MOST_UNKNOWNS: usize = 48;
/// Equations beyond the unknowns that are enough even for a small modulus.
const SPARE_ROWS: usize = 40;
const HIGHEST_DEGREE: usize = 12;
/// With coefficients in `n`, the order and their degree go up to this.
const HIGHEST_VARYING: usize = 3;

/// `n^lead * a(n)` as a combination of its lower powers, the `n^i*a(n-lag)` and a polynomial.
#[derive(Clone, Copy)]
pub struct Shape {
    order: usize,
    degree: usize,
    lead: usize,
    /// How many coefficients the polynomial has.
    added: usize,
}

pub struct Fit {
    /// Over the rationals, with the smallest coefficients that have the residues found.
    pub rule: Definition,
    pub is_monic: bool,
    pub bits: f64,
}

/// Those that so many terms can check, simplest first.
pub fn shapes(count: usize) -> Vec<Shape> {
    let constant = Shape { order: 0, degree: 0, lead: 0, added: 0 };
    let mut shapes: Vec<Shape> =
        (1..=HIGHEST_DEGREE + 1).map(|added| Shape { added, ..constant }).collect();
    for (order, added) in (1..MOST_UNKNOWNS).flat_map(|order| [(order, 0), (order, 1)]) {
        shapes.push(Shape { order, added, ..constant });
        for degree in (1..=HIGHEST_VARYING).filter(|_| order <= HIGHEST_VARYING) {
            shapes.extend((0..=degree).map(|lead| Shape { order, degree, lead, added }));
        }
    }
    shapes.retain(|shape| shape.order + shape.columns().len() < count);
    shapes.sort_by_cached_key(|shape| shape.order + shape.columns().len());
    shapes
}

impl Shape {
    /// The lag, if there is a term, and the power of `n`.
    fn columns(self) -> Vec<(Option<usize>, usize)> {
        let earlier =
            (0..=self.degree).flat_map(|power| (1..=self.order).map(move |lag| (Some(lag), power)));
        let own = (0..self.lead).map(|power| (Some(0), power));
        earlier.chain(own).chain((0..self.added).map(|power| (None, power))).collect()
    }

    pub fn fit(self, residues: &[u64], modulus: Modulus) -> Option<Fit> {
        let columns = self.columns();
        let value = |n: usize, (lag, power): (Option<usize>, usize)| {
            (0..power).fold(lag.map_or(1, |lag| residues[n - lag]), |value, _| {
                modulus.times(value, n as u64)
            })
        };
        let equation = |n: usize| {
            columns.iter().chain([&(Some(0), self.lead)]).map(|&column| value(n, column)).collect()
        };
        let rows = (self.order..residues.len()).take(columns.len() + SPARE_ROWS);
        let solution = modulus.solve(rows.map(equation).collect())?;

        let is_monic = self.lead == 0;
        // A fraction in a recurrence would have to be inverted at every step.
        let weight = |&residue: &u64| match is_monic && self.order > 0 {
            true => Some(whole(modulus.signed(residue))),
            false => modulus.fraction(residue).or(is_monic.then(|| whole(modulus.signed(residue)))),
        };
        let weights: Vec<Q> = solution.iter().map(weight).collect::<Option<_>>()?;
        let side = |leads: bool| {
            let lags = (1..=self.order)
                .map(Some)
                .chain([None, Some(0)])
                .filter(|lag| (*lag == Some(0)) == leads);
            sum(lags.map(|lag| {
                let own = columns.iter().zip(&weights).filter(|(column, _)| column.0 == lag);
                let coefficient = sum(own.map(|(column, weight)| N.pow(column.1) * weight));
                lag.filter(|_| !leads)
                    .map_or(coefficient.clone(), |lag| coefficient * Expr::own_term(N - lag))
            }))
        };
        let seeds = rationals(residues[..self.order].iter().copied());
        let rule =
            Definition::term(0, side(false) / (N.pow(self.lead) - side(true))).starting(&seeds);
        let sizes: Vec<_> = weights.iter().map(|weight| weight.numer() * weight.denom()).collect();
        let weight_bits = list_bits(&sizes).min(columns.len() as f64 * (modulus.0 as f64).log2());
        let bits =
            SHAPE_BITS + count_bits(self.order) + weight_bits + information(&seeds)[self.order];
        Some(Fit { rule, is_monic, bits })
    }
}
