//! Triangles and tables, read by rows. An array read by antidiagonals is one too, with `A(n-k, k) = T(n,k)`.

pub mod edges;
pub mod gaussian;
pub mod lines;
pub mod polynomials;
pub mod recurrence;
mod summand;
pub mod table;

use seqmail_formula::{Definition, Layout, Rule, Triangle};
use seqmail_math::Q;

use crate::attempt::{Attempt, Guess};

const METHOD: &str = "triangle";

/// Four full rows: fewer say nothing.
const FEWEST_TERMS: usize = 10;

/// The terms along a line, whose `i`-th cell is `cell(i)`.
fn line(layout: Layout, terms: &[Q], cell: impl Fn(i64) -> (i64, i64)) -> Vec<Q> {
    (0..).map(cell).map_while(|(n, k)| terms.get(layout.place(n, k)?).cloned()).collect()
}

/// Explains a column or a diagonal, far enough for the next row.
fn explain_line(attempt: &Attempt, line: &[Q]) -> Option<Guess> {
    super::explain_part(attempt, line, 1)
}

fn by_rows(triangle: Triangle) -> Definition {
    Rule::Triangle(triangle.into()).from(0)
}
