//! Fractions whose numerators and denominators each follow a rule of their own. The other
//! guessers work over the rationals as they are.

use seqmail_formula::{Definition, N};
use seqmail_math::{Q, rationals};

use super::explain_part;
use crate::attempt::Attempt;

/// Saying that numerators and denominators are explained apart.
const METHOD_BITS: f64 = 2.0;

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact().filter(|terms| !terms.iter().all(Q::is_integer)) else {
        return;
    };
    let [Some(above), Some(below)] = [Q::numer, Q::denom]
        .map(|side| explain_part(attempt, &rationals(terms.iter().map(side).cloned()), 1))
    else {
        return;
    };
    attempt.offer("fraction", METHOD_BITS + above.bits + below.bits, || {
        Some(Definition::term(0, above.definition.at(&N, 0) / below.definition.at(&N, 0)))
    });
}
