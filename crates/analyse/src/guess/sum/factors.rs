//! The factors' residues on a few rows, and the walk through their products.

use std::sync::LazyLock;

use seqmail_math::Fp;

use super::grammar;
use crate::library::enumerate::{Builder, Kind, Piece, Point, Tree};

/// The rows `n` that are tabulated, each for `k = 0..n`: the first few for triangles, and for sums
/// some with several divisors.
const ROWS: [i64; 8] = [1, 2, 3, 4, 5, 8, 9, 12];

static CELLS: LazyLock<Vec<Point>> =
    LazyLock::new(|| ROWS.into_iter().flat_map(|n| (0..=n).map(move |k| (n, k))).collect());

/// The most cells that a walk multiplies at.
pub const WIDTH: usize = 14;

/// Where a cell's residue stands among a factor's, if it is tabulated.
pub fn column(cell: Point) -> Option<usize> {
    CELLS.binary_search(&cell).ok()
}

/// The factors of one kind, cheapest first.
pub struct Factors {
    pub pieces: Vec<Piece>,
    /// Zero where a factor is undefined, so that a sum stops there by itself.
    residues: Vec<Fp>,
}

impl Factors {
    fn of(kind: &'static Kind) -> Factors {
        let (pieces, residues) = Builder::new(&CELLS, CELLS.len()).table(kind).into_residues();
        Factors { pieces, residues }
    }

    pub fn residues(&self, piece: usize) -> &[Fp] {
        &self.residues[piece * CELLS.len()..][..CELLS.len()]
    }

    /// The factors that cost at most `dearest`, at some of the cells.
    fn samples(&self, dearest: f64, columns: &[usize]) -> Vec<Sample> {
        let sample = |piece: usize| {
            let (mut values, all) = ([Fp::ZERO; WIDTH], self.residues(piece));
            values.iter_mut().zip(columns).for_each(|(value, &column)| *value = all[column]);
            Sample { piece, bits: self.pieces[piece].bits, values }
        };
        let count = self.pieces.partition_point(|piece| piece.bits <= dearest);
        let mut samples: Vec<Sample> = (0..count).map(sample).collect();
        samples.retain(|sample| sample.values != [Fp::ZERO; WIDTH]);
        samples
    }
}

pub type Slot = &'static LazyLock<Factors>;

pub static WEIGHT: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::WEIGHT));
pub static BINOMIAL: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::BINOMIAL));
pub static STEEP: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::STEEP));
pub static ARITHMETIC: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::ARITHMETIC));
pub static OF_DIVISORS: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::OF_DIVISORS));
pub static MULTIPLIED: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::MULTIPLIED));
pub static OUTSIDE: LazyLock<Factors> = LazyLock::new(|| Factors::of(&grammar::OUTSIDE));

/// One factor from each slot.
pub struct Product<'a> {
    pub slots: &'a [Slot],
    pub pieces: &'a [usize],
    pub bits: f64,
}

impl Product<'_> {
    pub fn residue(&self, column: usize) -> Fp {
        let factors = self.slots.iter().zip(self.pieces);
        factors.fold(Fp::ONE, |product, (slot, &piece)| product * slot.residues(piece)[column])
    }

    pub fn tree(&self) -> Tree {
        let factors = self.slots.iter().zip(self.pieces);
        let trees = factors.map(|(slot, &piece)| slot.pieces[piece].tree.clone());
        trees.reduce(|product, factor| product * factor).unwrap_or_else(|| Tree::from(1))
    }
}

/// A factor at the cells of one walk.
struct Sample {
    piece: usize,
    bits: f64,
    values: [Fp; WIDTH],
}

/// Goes through the products that cost at most `budget`, and takes the sum of each over some
/// weighted cells. `visit` sees those whose sum passes `sieve`, and returns the budget to go on with.
pub struct Walk<'a, S, V> {
    pub slots: &'a [Slot],
    pub budget: f64,
    pub sieve: S,
    pub visit: V,
}

impl<S: Fn(Fp) -> bool, V: FnMut(Fp, &Product) -> f64> Walk<'_, S, V> {
    pub fn run(mut self, columns: &[usize], weights: &[Fp]) {
        let mut spent = 0.0;
        let samples = |(depth, slot): (usize, &Slot)| {
            let dearest = self.dearest(depth, spent);
            spent += slot.pieces[0].bits;
            slot.samples(dearest, columns)
        };
        let samples: Vec<Vec<Sample>> = self.slots.iter().enumerate().map(samples).collect();
        self.extend(&samples, &mut Vec::new(), 0, 0.0, weights);
    }

    /// How many of the slots after this one are the same. They are filled in rising order, so that
    /// each product comes once.
    fn repeats(&self, depth: usize) -> usize {
        let same = |other: &&Slot| std::ptr::eq(**other, self.slots[depth]);
        self.slots[depth + 1..].iter().take_while(same).count()
    }

    /// The most that the factor in a slot may cost, once `spent` on those before it.
    fn dearest(&self, depth: usize, spent: f64) -> f64 {
        let repeats = self.repeats(depth);
        let others = self.slots[depth + 1 + repeats..].iter().map(|slot| slot.pieces[0].bits);
        (self.budget - spent - others.sum::<f64>()) / (1 + repeats) as f64
    }

    /// Chooses the next factor, from the `first` of its slot on, given the product so far.
    fn extend(
        &mut self,
        samples: &[Vec<Sample>],
        chosen: &mut Vec<usize>,
        first: usize,
        spent: f64,
        product: &[Fp],
    ) {
        let depth = chosen.len();
        let mut dearest = self.dearest(depth, spent);
        for (index, sample) in samples[depth].iter().enumerate().skip(first) {
            if sample.bits > dearest {
                break;
            }
            let bits = spent + sample.bits;
            if depth + 1 == samples.len() {
                let sum = Fp::dot(product, &sample.values);
                if !(self.sieve)(sum) {
                    continue;
                }
                chosen.push(sample.piece);
                let found = Product { slots: self.slots, pieces: chosen, bits };
                self.budget = self.budget.min((self.visit)(sum, &found));
            } else {
                let mut next = sample.values;
                next.iter_mut().zip(product).for_each(|(value, factor)| *value = *value * *factor);
                // Many products vanish past some cell, and the rest need not be multiplied.
                let Some(last) = next[..product.len()].iter().rposition(|one| *one != Fp::ZERO)
                else {
                    continue;
                };
                chosen.push(sample.piece);
                let first = if self.repeats(depth) > 0 { index } else { 0 };
                self.extend(samples, chosen, first, bits, &next[..=last]);
            }
            chosen.pop();
            dearest = self.dearest(depth, spent);
        }
    }
}
