//! Explains a sequence.

mod outcome;

use num_rational::BigRational;
pub use outcome::{Analysis, Comparison, Confidence, Effort, Explanation, Options};

use crate::table::Table;

/// Looks for formulas that account for `terms`.
pub fn analyse(_table: &Table, _terms: &[BigRational], _options: &Options) -> Analysis {
    Analysis::default()
}
