//! Explains a sequence.
//!
//! Methods ([`methods`]) look at views of the terms ([`view`]) modulo a prime and leave guesses.
//! The cheapest are confirmed exactly ([`confirm`]) and judged on one scale ([`evidence`],
//! [`verdict`]). Nothing unconfirmed leaves this module.

mod affine;
mod attempt;
mod combination;
mod confirm;
mod evidence;
mod fractions;
mod glossary;
mod growth;
mod guess;
mod library;
mod methods;
mod notation;
mod outcome;
mod page;
mod present;
mod relate;
mod relation;
mod rule;
mod search;
mod source;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod transform;
mod verdict;
mod view;

use num_rational::BigRational;
pub use outcome::{Analysis, Comparison, Confidence, Effort, Explanation, Options};

use crate::table::Table;

/// Two terms fit anything.
const FEWEST_TERMS: usize = 3;

/// An offset is brought within this range, so that no index overflows.
const LARGEST_OFFSET: i64 = 1 << 60;

/// Looks for formulas that account for `terms`, with the help of `table`.
///
/// ```
/// use seqmail::{BigRational, Confidence, Options, Table, analyse};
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
    if terms.len() < FEWEST_TERMS {
        return Analysis::default();
    }
    let offset = options.offset.map(|offset| offset.clamp(-LARGEST_OFFSET, LARGEST_OFFSET));
    let findings = search::search(table, terms, &Options { offset, ..options.clone() });
    let explanations =
        present::explanations(&verdict::groups(&findings.confirmed), terms.len(), offset);
    Analysis {
        disagreement: present::deciding_term(&explanations, terms.len()),
        explanations,
        growth: growth::estimate(terms),
        tried: findings.tried,
        cut_short: findings.cut_short,
    }
}
