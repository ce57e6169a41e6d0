//! Guessers: formulas that need no table. Each has a `guess`, in the folder for what it finds, and a row in
//! [`super::search::methods`].

pub mod bank_search;
pub mod closed_form;
pub mod constant;
pub mod families;
pub mod fractions;
pub mod interleaved;
pub mod product;
pub mod recurrence;
pub mod series;
pub mod set;
pub mod sum;
#[cfg(test)]
mod tests;
pub mod triangle;

use seqmail_math::Q;

use super::attempt::view::View;
use super::attempt::{Attempt, Guess};
use super::entries;

/// A part may cost this much more than its terms hold, when the whole has evidence to spare.
const PART_SLACK: f64 = 14.0;

/// The cheapest quick explanation of `terms` that goes on for `more` terms; for the parts of a
/// larger rule, such as the columns of a triangle.
pub fn explain_part(whole: &Attempt, terms: &[Q], more: usize) -> Option<Guess> {
    let view = View::of(terms);
    let mut attempt = whole.on(&view, view.information() + PART_SLACK);
    for guess in [
        closed_form::polynomial::guess,
        recurrence::linear::guess,
        recurrence::p_recursive::guess_short,
        entries::single::probe,
        entries::single::well_known,
    ] {
        guess(&mut attempt);
    }
    attempt.finish().into_iter().find(|guess| {
        let computed = guess.definition.terms(terms.len() + more);
        let integral = computed.iter().all(Q::is_integer) || !terms.iter().all(Q::is_integer);
        computed.len() == terms.len() + more && computed.starts_with(terms) && integral
    })
}
