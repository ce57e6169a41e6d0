//! The summands from which a triangle's recurrence is built, and their costs.

use seqmail_formula::Layout;
use seqmail_math::Field;

/// The entry that is being defined.
pub const SELF: (i64, i64) = (0, 0);
/// Rows up and places left, commonest first.
pub const NEIGHBOURS: [(i64, i64); 8] =
    [(1, 0), (1, 1), (2, 1), (0, 1), (2, 0), (2, 2), (1, 2), (1, -1)];

/// The entry that is being defined, which every recurrence has.
const SELF_BITS: f64 = 1.0;
/// The commonest neighbour.
const NEIGHBOUR_BITS: f64 = 1.5;
/// What each later neighbour costs more than the one before.
const BITS_PER_PLACE: f64 = 0.5;
/// A summand without an entry, which most recurrences lack.
const NO_ENTRY_BITS: f64 = 3.0;
/// Each factor `n` or `k`.
const DEGREE_BITS: f64 = 2.0;

/// Powers of `n` and `k`, times the entry that lies `back` rows up and places left, if any.
#[derive(Clone, Copy, PartialEq)]
pub struct Summand {
    pub back: Option<(i64, i64)>,
    pub n_power: usize,
    pub k_power: usize,
}

/// The summands for these entries, by rising degree up to `degree`.
pub fn graded(entries: &[Option<(i64, i64)>], degree: usize) -> Vec<Summand> {
    let powers = (0..=degree).flat_map(|total| (0..=total).map(move |j| (total - j, j)));
    powers
        .flat_map(|(n_power, k_power)| {
            entries.iter().map(move |&back| Summand { back, n_power, k_power })
        })
        .collect()
}

impl Summand {
    /// The value in cell `(n, k)`, leaving out a factor `T(n,k)`.
    pub fn cofactor<F: Field>(self, layout: Layout, terms: &[F], n: i64, k: i64) -> Option<F> {
        let weight = F::of(n.pow(self.n_power as u32) * k.pow(self.k_power as u32));
        self.back.filter(|&back| back != SELF).map_or(Some(weight.clone()), |(up, left)| {
            Some(weight.times(&layout.read(terms, n - up, k - left)?))
        })
    }

    pub fn bits(self) -> f64 {
        let entry = self.back.map_or(NO_ENTRY_BITS, |back| {
            NEIGHBOURS
                .iter()
                .position(|&other| other == back)
                .map_or(SELF_BITS, |place| NEIGHBOUR_BITS + BITS_PER_PLACE * place as f64)
        });
        entry + DEGREE_BITS * (self.n_power + self.k_power) as f64
    }
}
