//! Explains a sequence.
//!
//! The [`search`] runs methods on views of the terms ([`attempt`], [`transform`]) modulo a prime.
//! The methods ([`guess`], [`entries`]) leave guesses, each a definition with a cost in bits ([`prices`]). The
//! [`judge`] confirms the cheapest exactly, weighs them on one scale, and has them [`solve`]d for the
//! forms that read best. Nothing unconfirmed leaves this module. Gaps, wrong terms, residues and rows
//! are [`readings`] of a request, each of which ends in that search.
//!
//! Each folder uses only those before it in this list: `prices`, `transform`, `attempt`, `library`,
//! `recurrence`, `solve`, `entries`, `guess`, `judge`, `search`, `readings`.

mod attempt;

mod decimal;
mod entries;
mod guess;
pub mod json;
mod judge;
mod library;
mod outcome;
mod prices;
mod readings;
mod recurrence;
#[cfg(feature = "testing")]
pub mod samples;
mod search;
mod solve;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod transform;

pub use decimal::{NamedDecimal, name_decimal};
pub use judge::calibration::Calibration;
use num_rational::BigRational;
pub use outcome::{
    Analysis, Comparison, Confidence, Correction, Details, Effort, Explanation, Grounds, Options,
    Parting, growth_law, parting,
};
pub use readings::family::{Family, Member, family};
pub use readings::{MOST_PLACES, Question};
pub use seqmail_math::smooth::{Smoothness, smoothness};
use seqmail_table::Table;

/// Looks for formulas that account for `terms`, with the help of `table`.
///
/// ```
/// use num_rational::BigRational;
/// use seqmail_analyse::{Confidence, Options, analyse};
/// use seqmail_table::Table;
///
/// let terms = [1, 4, 14, 46, 146, 454, 1394, 4246, 12866, 38854, 117074, 352246];
/// let terms = terms.map(|term| BigRational::from_integer(term.into()));
/// let analysis = analyse(&Table::starter(), &terms, &Options::default());
///
/// let best = &analysis.explanations[0];
/// assert_eq!(best.confidence, Confidence::Strong);
/// assert_eq!(best.next[0].to_string(), "1058786");
/// ```
pub fn analyse(table: &Table, terms: &[BigRational], options: &Options) -> Analysis {
    tuning::analyse(table, terms, options, &tuning::Ablation::default())
}

/// The most evidence that these terms could give: an explanation's is this, less its cost in bits.
pub fn information(terms: &[BigRational]) -> f64 {
    judge::confirm::DISCOUNT * prices::information::information(terms)[terms.len()]
}

/// Like [`analyse`], for terms with gaps, a modulus or rows, or those of the sender's own formula.
pub fn examine(table: &Table, question: &Question, options: &Options) -> Analysis {
    readings::analysis(table, question, options, &tuning::Ablation::default())
}

/// What the benchmark needs to count prices, and to measure each method.
pub mod tuning {
    use super::{Analysis, BigRational, Options, Question, Table, readings};
    pub use crate::library::functions::{BASES, Choice, base_keys, choices};
    pub use crate::search::ablation::Ablation;

    pub fn analyse(
        table: &Table,
        terms: &[BigRational],
        options: &Options,
        ablation: &Ablation,
    ) -> Analysis {
        let terms = terms.iter().cloned().map(Some).collect();
        readings::analysis(table, &Question { terms, ..Question::default() }, options, ablation)
    }
}
