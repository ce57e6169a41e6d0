//! Closed forms for rows that were sent as rows: a product of a few factors, or two single ones, plus
//! a polynomial. Failing that, a table is explained column by column.
//!
//! `[[1,4,16],[1,5,25],[1,6,36],[1,7,49]]` has `T(n,k) = (n+4)^k`.

use seqmail_formula::{Definition, Layout, N, Triangle};
use seqmail_math::linear::Echelon;
use seqmail_math::{Field, Fp, sparse};

use super::{METHOD, by_rows, explain_line, line};
use crate::attempt::Attempt;
use crate::library::enumerate::Kind::{Integers, Within};
use crate::library::enumerate::{Builder, Column, Kind, Piece, Point, Tree, WeightedSum};
use crate::prices::count_bits;

static FROM_ONE: Kind = Integers(1..=9);
static FROM_TWO: Kind = Integers(2..=10);
static EITHER: Kind = Within(1.0, &[(1, "n", &[]), (1, "k", &[])]);
#[rustfmt::skip]
static INDEX: Kind = Within(9.0, &[(10, "u", &[&EITHER]), (4, "n + k", &[]), (2, "n - k", &[]), (1, "n*k", &[]), (1, "n + k + u", &[&FROM_ONE]),
    (6, "u + v", &[&EITHER, &FROM_ONE]), (1, "u - 1", &[&EITHER]), (1, "2*n + k", &[]), (1, "n + 2*k", &[]), (1, "n - k + 1", &[]),
    (2, "u*v", &[&FROM_TWO, &EITHER]), (2, "u*v + 1", &[&FROM_TWO, &EITHER]), (1, "(n+1)*(k+1)", &[])]);
#[rustfmt::skip]
static FACTOR: Kind = Within(15.0, &[
    (10, "u", &[&INDEX]), (4, "1/u", &[&INDEX]), (14, "u^v", &[&FROM_TWO, &INDEX]), (4, "(-1)^u", &[&INDEX]), (1, "(-u)^v", &[&FROM_TWO, &EITHER]),
    (10, "u^v", &[&INDEX, &EITHER]), (4, "u^v", &[&INDEX, &INDEX]), (2, "u^v", &[&INDEX, &FROM_TWO]),
    (6, "binomial(n+k,k)", &[]), (3, "binomial(n,k)", &[]), (14, "binomial(u,v)", &[&INDEX, &INDEX]), (2, "binomial(u,v)^2", &[&INDEX, &EITHER]),
    (7, "u!", &[&INDEX]), (5, "1/u!", &[&INDEX]), (2, "Fibonacci(u)", &[&INDEX]), (1, "Catalan(u)", &[&INDEX]), (1, "prime(u)", &[&INDEX]),
    (2, "Stirling2(u,v)", &[&INDEX, &INDEX]), (1, "abs(Stirling1(u,v))", &[&INDEX, &INDEX]),
    (2, "gcd(u,v)", &[&INDEX, &INDEX]), (1, "lcm(u,v)", &[&INDEX, &INDEX]), (1, "min(u,v)", &[&INDEX, &INDEX]), (1, "max(u,v)", &[&INDEX, &INDEX]),
    (1, "floor(u/v)", &[&INDEX, &INDEX]), (1, "u mod v", &[&INDEX, &INDEX]),
]);

/// The cells nearest the corner that formulas are fitted to.
const CELLS_FITTED: usize = 36;
/// Cells beyond the unknown weights.
const FEWEST_CHECKS: usize = 2;
const HIGHEST_DEGREE: usize = 6;
/// The degree of a polynomial beside a product.
const ADDED_DEGREE: usize = 2;
/// The most that the factors of a product may cost: about a million products.
const BUDGET: f64 = 25.0;
const MOST_FACTORS: usize = 3;
/// Each factor after the first.
const FACTOR_BITS: f64 = 1.0;
/// Products that pass the sieve are fitted until this many have been.
const TRIALS: usize = 60;
/// Saying that there is a closed form, and of which kind.
const METHOD_BITS: f64 = 2.0;
/// A wider table has too many rules to read, column by column.
const MOST_COLUMNS: i64 = 8;

pub fn guess(attempt: &mut Attempt) {
    let Some(layout) = attempt.view.given.layout() else { return };
    let mut all: Vec<(Point, Fp)> =
        layout.cells().zip(attempt.view.residues.iter().copied()).collect();
    all.sort_by_key(|((n, k), _)| n + k);
    let (cells, target): (Vec<Point>, Vec<Fp>) = all.into_iter().take(CELLS_FITTED).unzip();
    let mut offer = |bits: f64, columns: Vec<Column>| {
        let fit = WeightedSum::of(&target, columns)?;
        attempt.offer(METHOD, METHOD_BITS + bits + fit.bits, || {
            Some(by_rows(Triangle { layout, ..Triangle::of(Tree::shortest(&fit.spellings)) }))
        });
        Some(())
    };
    let mut polynomials =
        (0..=HIGHEST_DEGREE).map_while(|degree| Some((degree, monomials(degree, &cells, 0)?)));
    if polynomials.any(|(degree, columns)| offer(count_bits(degree), columns).is_some()) {
        return;
    }
    let Some(added) = (0..=ADDED_DEGREE).rev().find_map(|degree| monomials(degree, &cells, 1))
    else {
        return;
    };
    let (pieces, residues) = Builder::new(&cells, 0).table(&FACTOR).into_residues();
    let residues: Vec<Vec<Fp>> = residues.chunks(cells.len()).map(<[Fp]>::to_vec).collect();
    let column = |chosen: &[usize]| {
        let trees = chosen.iter().map(|&piece| pieces[piece].tree.clone());
        let at = |cell: usize| {
            chosen.iter().fold(Fp::ONE, |product, &piece| product * residues[piece][cell])
        };
        Column {
            tree: trees.reduce(|x, y| x * y).unwrap_or(1.into()),
            residues: (0..cells.len()).map(at).collect(),
        }
    };
    let cost = |chosen: &[usize]| {
        chosen.iter().map(|&piece| pieces[piece].bits + FACTOR_BITS).sum::<f64>()
    };

    let mut echelon = Echelon::new(cells.len());
    added.iter().for_each(|monomial| drop(echelon.push(&monomial.residues)));
    let polynomial = echelon.annihilator(1);
    echelon.push(&target);
    let mut sieve = Sieve { pieces: &pieces, residues: &residues, polynomial, found: Vec::new() };
    sieve.extend(&mut Vec::new(), &echelon.annihilator(1), BUDGET);
    sieve.found.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
    for product in sieve.found.iter().take(TRIALS) {
        offer(cost(product), [column(product)].into_iter().chain(added.clone()).collect());
    }
    let free: Vec<&[Fp]> = added.iter().map(|monomial| &monomial.residues[..]).collect();
    let mut sums = if sieve.found.is_empty() {
        sparse::supports(&target, &free, &residues, 2)
    } else {
        Vec::new()
    };
    sums.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
    for pair in sums.iter().take(TRIALS) {
        offer(
            cost(pair),
            pair.iter().map(|&piece| column(&[piece])).chain(added.clone()).collect(),
        );
    }
}

/// Finds the products that are, but for chance, a multiple of the target plus a polynomial.
struct Sieve<'a> {
    pieces: &'a [Piece],
    residues: &'a [Vec<Fp>],
    /// Weights of the cells under which every polynomial adds up to zero.
    polynomial: Vec<Fp>,
    found: Vec<Vec<usize>>,
}

impl Sieve<'_> {
    /// `weights` make the target and the polynomials add up to zero, and hold the `chosen` factors.
    fn extend(&mut self, chosen: &mut Vec<usize>, weights: &[Fp], budget: f64) {
        for piece in chosen.last().copied().unwrap_or(0)..self.pieces.len() {
            let (left, values) = (budget - self.pieces[piece].bits, &self.residues[piece]);
            if left < 0.0 {
                break;
            }
            chosen.push(piece);
            if Fp::dot(weights, values).is_nil() && !self.is_polynomial(chosen) {
                self.found.push(chosen.clone());
            } else if chosen.len() < MOST_FACTORS && left >= self.pieces[piece].bits {
                let weights: Vec<Fp> = weights.iter().zip(values).map(|(&x, &y)| x * y).collect();
                self.extend(chosen, &weights, left);
            }
            chosen.pop();
        }
    }

    fn is_polynomial(&self, chosen: &[usize]) -> bool {
        let at = |(cell, &weight): (usize, &Fp)| {
            chosen.iter().fold(weight, |product, &piece| product * self.residues[piece][cell])
        };
        self.polynomial.iter().enumerate().map(at).fold(Fp::ZERO, |sum, one| sum + one).is_nil()
    }
}

/// Those `n^i*k^j` up to a total degree that the cells tell apart, if they leave room for `others`.
fn monomials(degree: usize, cells: &[Point], others: usize) -> Option<Vec<Column>> {
    let mut echelon = Echelon::new(cells.len());
    let mut all = Column::monomials(degree, cells);
    all.retain(|monomial| echelon.push(&monomial.residues).is_none());
    (all.len() + others + FEWEST_CHECKS <= cells.len()).then_some(all)
}

pub fn guess_columns(attempt: &mut Attempt) {
    let is_narrow = |layout: &Layout| layout.is_table() && layout.last(0) < MOST_COLUMNS;
    let (Some(layout), Some(terms)) =
        (attempt.view.given.layout().filter(is_narrow), attempt.view.exact())
    else {
        return;
    };
    let columns =
        (0..=layout.last(0)).map(|k| explain_line(attempt, &line(layout, terms, |n| (n, k))));
    let Some(columns) = columns.collect::<Option<Vec<_>>>() else { return };
    attempt.offer(
        METHOD,
        METHOD_BITS + columns.iter().map(|column| column.bits).sum::<f64>(),
        || {
            let rules = columns.iter().map(|column| Definition::at(&column.definition, &N, 0));
            let lines = (0i64..).map(Into::into).zip(rules).collect();
            Some(by_rows(Triangle { layout, lines, formula: None, ..Triangle::of(N) }))
        },
    );
}
