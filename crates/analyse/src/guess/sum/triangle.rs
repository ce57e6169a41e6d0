//! Triangles whose entries are such products as the summands, times a constant and plus a
//! polynomial.
//!
//! `1; 1 1; 1 6 1; 1 15 15 1` has `T(n,k) = binomial(2*n,2*k)`.
//!
//! The cells are weighted so that the terms and the polynomials all add up to zero. A product that
//! does so too is, but for chance, a combination of them.

use seqmail_formula::{Layout, Rule, Triangle};
use seqmail_math::linear::Echelon;
use seqmail_math::{Field, Fp};

use super::factors::{self, Product, WIDTH, Walk};
use super::families::TRIANGLES;
use super::passes;
use crate::attempt::Attempt;
use crate::library::enumerate::{Column, Point, Shortlist, TERMS_TRIED, Tree, WeightedSum};

/// The layout, and the first `n` and `k` that the formula counts from.
type Frame = (Layout, Point);

/// Each with its cost.
const FRAMES: [(Frame, f64); 4] = [
    ((Layout::PLAIN, (0, 0)), 0.9),
    ((Layout::PLAIN, (1, 1)), 2.0),
    ((Layout::PLAIN, (1, 0)), 3.0),
    ((Layout::NARROW, (0, 0)), 3.6),
];
/// The cost of a constant beside the product, of a linear form, and of a polynomial alone.
const DEGREE_BITS: [f64; 2] = [0.4, 3.5];
const POLYNOMIAL_BITS: f64 = 3.0;
const HIGHEST_DEGREE: usize = 4;
/// The most that an entry may cost: a few million of them.
const BUDGET: f64 = 24.5;
/// Four full rows: fewer say nothing.
const FEWEST_TERMS: usize = 10;
/// Products that fit the weighted cells but not the rest are given up on after this many.
const TRIALS: usize = 200;

struct Search<'a, 'b> {
    shortlist: &'a mut Shortlist<'b>,
    frame: Frame,
    bits: f64,
    /// The cell of each term.
    cells: Vec<Point>,
}

pub fn guess(attempt: &mut Attempt) {
    let (view, mut shortlist) = (attempt.view, Shortlist::new(attempt));
    for costs in passes(BUDGET, attempt.effort).filter(|_| view.len() >= FEWEST_TERMS) {
        for (frame @ (layout, corner), bits) in
            FRAMES.into_iter().filter(|frame| view.given.allows(frame.0.0))
        {
            let cells = layout.cells().map(|(n, k)| (n + corner.0, k + corner.1));
            let cells = cells.take(view.len().min(TERMS_TRIED)).collect();
            let mut search = Search { shortlist: &mut shortlist, frame, bits, cells };
            if costs.start == 0.0 {
                search.polynomial();
            }
            (0..DEGREE_BITS.len()).for_each(|degree| search.products(degree, &costs));
        }
    }
    shortlist.offer(attempt, "triangle");
}

impl Search<'_, '_> {
    fn polynomial(&mut self) {
        let terms = &self.shortlist.view.residues[..self.cells.len()];
        let fit = |degree| WeightedSum::of(terms, Column::monomials(degree, &self.cells));
        if let Some(fit) = (1..=HIGHEST_DEGREE).find_map(fit) {
            self.check(POLYNOMIAL_BITS, &fit);
        }
    }

    /// Tries the products whose cost is in `costs`, beside a polynomial of this degree.
    fn products(&mut self, degree: usize, costs: &std::ops::Range<f64>) {
        // The corner is left out, since it is often an exception.
        let tabulated = self.cells[1..].iter().map_while(|&cell| factors::column(cell));
        let columns: Vec<usize> = tabulated.take(WIDTH).collect();
        let terms = &self.shortlist.view.residues[1..=columns.len()];
        let monomials = Column::monomials(degree, &self.cells[1..=columns.len()]);
        let mut echelon = Echelon::new(terms.len());
        for monomial in &monomials {
            echelon.push(&monomial.residues);
        }
        let polynomials_vanish = echelon.annihilator(1);
        if echelon.push(terms).is_some() {
            return;
        }
        let (weights, mut trials_left) = (echelon.annihilator(1), TRIALS);
        for &(family_bits, slots) in TRIANGLES {
            let bits = DEGREE_BITS[degree] + family_bits;
            let spent = self.bits + bits;
            let affordable =
                |search: &Self| search.shortlist.ceiling() - WeightedSum::LEAST_WEIGHT_BITS - spent;
            let budget = affordable(self).min(costs.end - spent);
            let visit = |_, entry: &Product| {
                let residues: Vec<Fp> = columns.iter().map(|&cell| entry.residue(cell)).collect();
                let is_polynomial = Fp::dot(&residues, &polynomials_vanish).is_nil();
                if trials_left > 0 && spent + entry.bits > costs.start && !is_polynomial {
                    trials_left -= 1;
                    let product = Column { tree: entry.tree(), residues };
                    let all = [product].into_iter().chain(monomials.clone());
                    if let Some(fit) = WeightedSum::of(terms, all) {
                        self.check(bits + entry.bits, &fit);
                    }
                }
                affordable(self)
            };
            Walk { slots, budget, sieve: |sum| sum == Fp::ZERO, visit }.run(&columns, &weights);
        }
    }

    fn check(&mut self, bits: f64, fit: &WeightedSum) {
        let terms = &self.shortlist.view.residues;
        let value = |place: usize| Some(fit.spellings[0].at(self.cells[place])?.residue);
        if let Some(start) = self.shortlist.start(|place| value(place) == Some(terms[place])) {
            let (layout, corner) = self.frame;
            self.shortlist.add(self.bits + bits + fit.bits, start, || {
                let plain = Triangle::of(Tree::shortest(&fit.spellings));
                Rule::Triangle(Triangle { layout, corner, ..plain }.into()).from(0)
            });
        }
    }
}
