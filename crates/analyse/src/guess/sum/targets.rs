//! The far side of the meeting in the middle: what a sum must come to on one row, for each index
//! of the first term and each thing that may stand outside the sum.

use seqmail_math::{Fp, KeyFilter};

use super::factors::{OUTSIDE, column};

/// The indices that the first term may have, with their costs.
const ORIGINS: [(i64, f64); 3] = [(0, 1.0), (1, 1.2), (2, 4.0)];
/// The constants that may be added to a sum, with their costs.
const SHIFTS: [(i64, f64); 3] = [(0, 0.1), (1, 5.0), (-1, 5.0)];
/// The most that all three choices may cost together.
const BUDGET: f64 = 13.0;
/// The filter has this many bits: few enough for the fastest cache, and a hundred to a target.
const FILTER_BITS: usize = 1 << 17;

/// `a(n) = outside(n)*sum(n) + shift`, where the first term is `a(origin)`.
#[derive(Clone, Copy)]
pub struct Target {
    pub origin: i64,
    /// A piece of [`OUTSIDE`].
    pub outside: usize,
    pub shift: i64,
    pub bits: f64,
    /// The sum on each of the two rows.
    sums: [Fp; 2],
}

impl Target {
    /// What the cheapest costs, near enough.
    pub const LEAST_BITS: f64 = 1.7;
}

pub struct Targets {
    /// The row that is searched, and the one that hits are tried on first.
    pub rows: [i64; 2],
    /// In the order of their sums.
    targets: Vec<Target>,
    filter: KeyFilter,
}

impl Targets {
    /// `None` if the terms are too few to reach the rows.
    pub fn new(terms: &[Fp]) -> Option<Targets> {
        // The later the row, the fewer sums agree on it by chance.
        let reached = |rows: &[i64; 2]| rows.iter().all(|&n| (n as usize) < terms.len());
        let rows = [[12, 9], [8, 9], [8, 5], [5, 4]].into_iter().find(reached)?;
        let columns = [column((rows[0], 0))?, column((rows[1], 0))?];
        let mut targets = Vec::new();
        for (outside, piece) in OUTSIDE.pieces.iter().enumerate() {
            let inverses = columns.map(|column| OUTSIDE.residues(outside)[column].invert());
            for (origin, origin_bits) in ORIGINS {
                for (shift, shift_bits) in SHIFTS {
                    let term = |row: usize| terms[(rows[row] - origin) as usize] - Fp::from(shift);
                    let sums = [0, 1].map(|row| term(row) * inverses[row]);
                    let bits = piece.bits + origin_bits + shift_bits;
                    // Too many sums vanish for a pair of zeros to lead anywhere.
                    if bits <= BUDGET && sums != [Fp::ZERO; 2] {
                        targets.push(Target { origin, outside, shift, bits, sums });
                    }
                }
            }
        }
        targets.sort_by_key(|target| target.sums);
        let filter = KeyFilter::new(targets.iter().map(|one| one.sums[0].value()), FILTER_BITS);
        Some(Targets { rows, targets, filter })
    }

    /// Whether a sum on the first row may be a target's.
    #[inline]
    pub fn may_hold(&self, sum: Fp) -> bool {
        self.filter.may_hold(sum.value())
    }

    /// The targets with these sums on the two rows.
    pub fn matching(&self, first: Fp, second: impl FnOnce() -> Fp) -> &[Target] {
        let from = &self.targets[self.targets.partition_point(|target| target.sums[0] < first)..];
        if from.first().is_none_or(|target| target.sums[0] != first) {
            return &[];
        }
        let sums = [first, second()];
        let from = &from[from.partition_point(|target| target.sums < sums)..];
        &from[..from.partition_point(|target| target.sums == sums)]
    }
}
