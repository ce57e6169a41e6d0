//! Rectangular arrays in which every cell obeys a rule about those beside it.

mod rows;
mod transfer;

pub use rows::{Neighbourhood, Patterns, Rows};

use super::Counts;

/// The longest antidiagonal of a table that is computed.
const LAST_ANTIDIAGONAL: usize = 9;

/// One step in each direction, as rows down and columns right: horizontal, vertical, diagonal and
/// antidiagonal.
pub const DIRECTIONS: [(usize, isize); 4] = [(0, 1), (1, 0), (1, 1), (1, -1)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arrays {
    /// Term `n` counts arrays of `n` rows. Without a width, the terms are the table of all widths,
    /// by antidiagonals.
    pub width: Option<usize>,
    pub values: usize,
    /// Whether arrays count as one if they differ only by a permutation of the values.
    pub is_unlabelled: bool,
    pub law: Law,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Law {
    /// All cells but so many exceptions have a number of such neighbours that is allowed.
    Neighbours { counted: Counted, allowed: Allowed, exceptions: usize },
    /// For each direction, bit `p` is set if three binary cells in a line may not spell `p`.
    Avoiding([u8; 4]),
}

/// Which neighbours of which cells are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Counted {
    pub directions: [bool; 4],
    /// Whether a neighbour counts when it equals the cell, or when it differs.
    pub equal: bool,
    pub only_ones: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Allowed {
    /// Bit `c` is set if `c` neighbours are allowed.
    Counts(u16),
    AtMostHalf,
}

impl Counted {
    pub fn most(&self) -> usize {
        2 * self.directions.iter().filter(|&&is_used| is_used).count()
    }
}

impl Allowed {
    pub fn has(self, count: usize, neighbours: usize) -> bool {
        match self {
            Allowed::Counts(set) => set >> count & 1 == 1,
            Allowed::AtMostHalf => 2 * count <= neighbours,
        }
    }
}

impl Arrays {
    pub(super) fn counts(&self) -> Counts<'_> {
        let Some(width) = self.width else {
            let mut columns = Vec::new();
            let cells = (1..=LAST_ANTIDIAGONAL).flat_map(|last| (1..=last).rev());
            return Box::new(cells.map_while(move |width| {
                if width > columns.len() {
                    columns.push(self.column(width));
                }
                columns[width - 1].next()
            }));
        };
        Box::new(self.column(width))
    }
}
