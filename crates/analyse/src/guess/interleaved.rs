//! Sequences that interleave two or more simpler ones.
//!
//! `1 1 2 4 3 9 4 16 5 25` interleaves `n` and `n^2`.

use seqmail_formula::{N, Rule};
use seqmail_math::Q;

use super::explain_part;
use crate::attempt::{Attempt, Guess};
use crate::prices::count_bits;

/// More strands leave too few terms in each.
const MOST_STRANDS: usize = 6;
/// The strands together must go on for this many terms.
const FEWEST_PREDICTED: usize = 5;
/// Some rule fits any shorter strand.
const FEWEST_IN_A_STRAND: usize = 4;
/// Saying that the terms are interleaved.
const METHOD_BITS: f64 = 3.0;

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact() else {
        return;
    };
    for strands in 2..=MOST_STRANDS.min(terms.len() / FEWEST_IN_A_STRAND) {
        let strand =
            |first: usize| terms.iter().skip(first).step_by(strands).cloned().collect::<Vec<Q>>();
        let parts: Option<Vec<Guess>> = (0..strands)
            .map(|first| explain_part(attempt, &strand(first), FEWEST_PREDICTED.div_ceil(strands)))
            .collect();
        if let Some(parts) = parts {
            let bits =
                METHOD_BITS + count_bits(strands) + parts.iter().map(|part| part.bits).sum::<f64>();
            attempt.offer("interleaving", bits, || {
                Some(
                    Rule::Cases(parts.iter().map(|part| part.definition.at(&N, 0)).collect())
                        .from(0),
                )
            });
        }
    }
}
