//! The grammar's expressions with their values from `n = 1` on, built when first needed.

use std::sync::LazyLock;

use seqmail_math::{Field, Fp};

use super::grammar;
use crate::library::enumerate::{Builder, Column, Piece, Point, Table, Tree, Value};

/// Formulas are fitted from this `n` on, since many fail or are undefined before it.
pub const FIRST_FITTED: i64 = 3;
pub const LAST_TABULATED: i64 = 16;
const TABULATED: usize = LAST_TABULATED as usize;
/// What is rounded may outgrow a float or a word, so long as it has its first nine values.
const MOST_UNKNOWN: usize = TABULATED - 9;

pub struct Tables {
    /// Cheapest first.
    pub terms: Vec<Piece>,
    residues: Vec<Fp>,
    pub rounded: Table,
    /// In the order of their values.
    pub constants: Vec<(f64, Piece)>,
}

pub static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let points: Vec<Point> = (1..=LAST_TABULATED).map(|n| (n, 0)).collect();
    let unfitted = FIRST_FITTED as usize - 1;
    let (terms, residues) = Builder::new(&points, unfitted).table(&grammar::TERM).into_residues();
    let rounded = Builder::new(&points, MOST_UNKNOWN).table(&grammar::ROUNDED);
    let table = Builder::new(&points[..1], 0).table(&grammar::CONSTANT);
    let values: Vec<f64> = (0..table.pieces.len()).map(|one| table.values(one)[0].real).collect();
    let mut constants: Vec<(f64, Piece)> = values.into_iter().zip(table.pieces).collect();
    constants.sort_by(|x, y| x.0.total_cmp(&y.0));
    Tables { terms, residues, rounded, constants }
});

impl Tables {
    /// A term's residues from `n = first` on; zero where it is undefined.
    pub fn residues(&self, term: usize, first: i64) -> &[Fp] {
        &self.residues[term * TABULATED..][first as usize - 1..TABULATED]
    }

    /// The values of one of the `rounded` from `n = first` on.
    pub fn values(&self, rounded: usize, first: i64) -> &[Value] {
        &self.rounded.values(rounded)[first as usize - 1..]
    }

    /// How many terms cost at most `bits`.
    pub fn within(&self, bits: f64) -> usize {
        self.terms.partition_point(|piece| piece.bits <= bits)
    }
}

/// A term at `rows` places from `n = first`.
pub fn column(term: usize, first: i64, rows: usize) -> Column {
    let residues = TABLES.residues(term, first)[..rows].to_vec();
    Column { tree: TABLES.terms[term].tree.clone(), residues }
}

/// `n^degree` at the same places.
pub fn power_of_n(degree: usize, first: i64, rows: usize) -> Column {
    static POWER: LazyLock<Tree> = LazyLock::new(|| Tree::known("n^u"));
    let residues = (first..).take(rows).map(|n| Fp::from(n).power(degree)).collect();
    Column { tree: POWER.filled([Tree::from(degree as i64)]), residues }
}
