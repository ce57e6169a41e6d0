//! The growth of a rule, with this crate's guessers for what cannot be derived.

use seqmail_formula::Definition;
use seqmail_holonomic::{Growth, Guessers, growth};
use seqmail_math::Q;

use super::{TERMS_WANTED, fit};

/// From a confirmed rule and many of its terms.
pub fn of_rule(rule: &Definition, terms: &[Q]) -> Option<Growth> {
    let recurrence = |terms: &[Q]| {
        fit::definition(
            &fit::polynomial_recurrence(&terms[..terms.len().min(TERMS_WANTED)])?,
            terms,
        )
    };
    growth(rule, terms, &Guessers { rational_function: fit::rational_function, recurrence })
}
