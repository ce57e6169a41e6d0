//! Finds the weights of a relation: one null-space problem, whatever the monomials.

use std::ops::Range;

use num_bigint::BigInt;
use seqmail_math::linear::{Echelon, first_relation, lift, primitive};
use seqmail_math::{Field, Fp, Q, lattice, whole};
use seqmail_table::Row;

use super::monomial::{Monomial, sides, solved};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::prices::{SCALING_SAVING, list_bits};

/// Equations beyond the unknowns that are enough to tell a relation from an accident.
const SPARE_ROWS: usize = 10;

/// Weights too large to lift are solved for exactly, up to this many.
const EXACT_UNKNOWNS: usize = 24;

/// The most unknowns beyond the equations that lattice reduction makes up for.
pub const MOST_MISSING: usize = 8;
/// With only one unknown beyond the equations, elimination alone finds the relation.
const FEWEST_MISSING: usize = 2;

/// One equation relates any two monomials.
const FEWEST_ROWS: usize = 2;
/// Exact arithmetic is slow, and only repeats what the residues have shown.
const EXACT_SPARE_ROWS: usize = 2;
/// A weight that does not lift is at least half a word long.
const UNLIFTED_WEIGHT_BITS: f64 = 32.0;
/// About the least that a weight costs, with its place.
const LEAST_WEIGHT_BITS: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Ansatz<'a> {
    pub method: &'static str,
    /// The cost of choosing this ansatz, entries included.
    pub bits: f64,
    /// Simplest first: the relation found is the one that needs the fewest of them.
    pub monomials: &'a [Monomial],
    /// Each with the entry's place beside place 0.
    pub entries: &'a [(Row<'a>, i64)],
    /// How many of the first equations to pass over, in case the first terms are irregular.
    pub skip: usize,
}

impl<'a> Ansatz<'a> {
    pub fn new(method: &'static str, bits: f64, monomials: &'a [Monomial]) -> Self {
        Ansatz { method, bits, monomials, entries: &[], skip: 0 }
    }

    fn entry(&self, index: usize, n: usize) -> Option<Fp> {
        let (row, shift) = self.entries[index];
        row.head().get(usize::try_from(n as i64 + shift).ok()?).copied()
    }

    /// The latest places at which every monomial has a value.
    fn rows(&self, length: usize) -> Range<usize> {
        let order = self.monomials.iter().map(Monomial::order).max().unwrap_or(0);
        let start =
            self.entries.iter().map(|&(_, shift)| (-shift).max(0) as usize).fold(order, usize::max)
                + self.skip;
        let end = self
            .entries
            .iter()
            .map(|&(row, shift)| (row.head().len() as i64 - shift).max(0) as usize)
            .fold(length, usize::min);
        start.max(end.saturating_sub(self.monomials.len() + SPARE_ROWS))..end
    }

    fn column(&self, monomial: &Monomial, rows: &Range<usize>, terms: &[Fp]) -> Vec<Fp> {
        let entry = |index: usize| {
            let (row, shift) = self.entries[index];
            row.head().get((rows.start as i64 + shift) as usize..)
        };
        monomial.column(rows, terms, entry).unwrap_or_else(|| vec![Fp::ZERO; rows.len()])
    }

    /// Offers the first relation among the monomials; true if there was one with checks to spare.
    pub fn fit(&self, attempt: &mut Attempt) -> bool {
        let terms = &attempt.view.residues;
        let rows = self.rows(terms.len());
        if rows.len() < FEWEST_ROWS || !attempt.wants(self.bits) {
            return false;
        }
        let Some(weights) = first_relation(
            rows.len(),
            self.monomials.iter().map(|monomial| self.column(monomial, &rows, terms)),
        ) else {
            return false;
        };
        let checked = rows.len() > weights.len();
        let exactly = || {
            (checked && weights.len() <= EXACT_UNKNOWNS)
                .then(|| self.solve_exactly(attempt, &weights))
                .flatten()
        };
        if self
            .monomials
            .iter()
            .zip(&weights)
            .any(|(monomial, weight)| monomial.leads() && !weight.is_nil())
            && let Some(weights) = lift(&weights).or_else(exactly)
        {
            self.offer(attempt, &weights);
        }
        checked
    }

    /// Offers a relation with small weights when there are more unknowns than equations, by the
    /// method of Kauers and Koutschan, *Guessing with Little Data*.
    pub fn fit_with_little_data(&self, attempt: &mut Attempt) -> Option<()> {
        let terms = &attempt.view.residues;
        let places = self.rows(terms.len());
        let rows = places.len();
        let (basis, extra) = self
            .monomials
            .split_at_checked(rows)
            .filter(|(_, extra)| (FEWEST_MISSING..=MOST_MISSING).contains(&extra.len()))?;
        let mut echelon = Echelon::new(rows);
        basis
            .iter()
            .all(|monomial| echelon.push(&self.column(monomial, &places, terms)).is_none())
            .then_some(())?;
        let kernel: Vec<Vec<Fp>> = extra
            .iter()
            .map(|monomial| echelon.push(&self.column(monomial, &places, terms)))
            .collect::<Option<_>>()?;
        // Each coordinate kept pins down 62 bits, so a few of them single out the small vector.
        let coordinates = rows.min(2 + extra.len() / 3);
        let kept: Vec<Vec<Fp>> =
            kernel.iter().map(|vector| vector[..coordinates].to_vec()).collect();
        let free = lattice::small_combination(&kept)?;
        let bound = (0..rows).map(|at| {
            kernel
                .iter()
                .zip(&free)
                .fold(Fp::ZERO, |sum, (vector, &weight)| sum - vector[at] * Fp::from(weight))
                .small()
        });
        let weights: Vec<BigInt> = bound
            .chain(free.iter().copied().map(Some))
            .map(|weight| weight.map(BigInt::from))
            .collect::<Option<_>>()?;
        self.offer(attempt, &weights);
        Some(())
    }

    fn sources(&self) -> Vec<Source> {
        self.entries.iter().map(|&(row, shift)| Source::new(row, shift)).collect()
    }

    fn solve_exactly(&self, attempt: &Attempt, modular: &[Fp]) -> Option<Vec<BigInt>> {
        let support: Vec<usize> = (0..modular.len()).filter(|&at| !modular[at].is_nil()).collect();
        let least_bits =
            self.bits + UNLIFTED_WEIGHT_BITS + LEAST_WEIGHT_BITS * support.len() as f64;
        attempt.wants(least_bits).then_some(())?;
        let (terms, sources) = (attempt.view.exact()?, self.sources());
        let rows = self.rows(terms.len());
        let rows = rows.start..rows.end.min(rows.start + support.len() + EXACT_SPARE_ROWS);
        let entries: Vec<Vec<Q>> = sources.iter().map(|source| source.from(rows.start)).collect();
        let column =
            |&at: &usize| self.monomials[at].column(&rows, terms, |index| Some(&entries[index]));
        let columns: Vec<Vec<Q>> = support.iter().map(column).collect::<Option<_>>()?;
        let mut weights = vec![whole(0); modular.len()];
        support
            .iter()
            .zip(first_relation(rows.len(), columns)?)
            .for_each(|(&at, weight)| weights[at] = weight);
        Some(primitive(&weights))
    }

    fn weighted<F: Field>(&self, weights: &[BigInt]) -> Vec<(F, Monomial)> {
        weights
            .iter()
            .map(F::of_big)
            .zip(self.monomials.iter().copied())
            .filter(|(weight, _)| !weight.is_nil())
            .collect()
    }

    fn offer(&self, attempt: &mut Attempt, weights: &[BigInt]) {
        let (view, weighted) = (attempt.view, self.weighted::<Fp>(weights));
        let decides = |&n: &usize| {
            let sides = sides(&weighted, n, &view.residues, |index, n| self.entry(index, n));
            sides.is_some_and(|[lead, rest]| {
                !lead.is_nil() && (lead * view.residues[n] + rest).is_nil()
            })
        };
        let end = self.rows(view.len()).end;
        let start = end - (0..end).rev().take_while(decides).count();
        let bits = self.bits + list_bits(weights) - SCALING_SAVING + view.head_bits(start);
        attempt.offer(self.method, bits, || {
            let seeds = view.head(start)?;
            (start < end).then(|| solved(&self.weighted(weights), &self.sources(), &seeds))
        });
    }
}
