//! A law that gives the first counts, and the counts that it is tried on.

use seqmail_formula::model::arrays::Arrays;

pub struct Candidate {
    pub arrays: Arrays,
    pub bits: f64,
    /// The rows of the arrays that the first term counts.
    pub origin: usize,
}

/// The rows and the width of each cell of a table that has at most three rows and twelve cells,
/// with its term.
pub fn small_cells(terms: &[i64]) -> impl Iterator<Item = (usize, usize, i64)> {
    let cells = (1..).flat_map(|last| (1..=last).map(move |rows| (rows, last + 1 - rows)));
    let small = cells.zip(terms).filter(|&((rows, width), _)| rows <= 3 && width <= 4);
    small.map(|((rows, width), &term)| (rows, width, term))
}
