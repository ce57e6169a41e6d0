//! Guessers: formulas that need no table. Each is a file with one `guess`, and a row in
//! [`super::search::methods`].

pub mod beatty;
pub mod constant_digits;
pub mod continued_fraction;
pub mod denominator;
pub mod divide_and_conquer;
pub mod eigen;
pub mod eta;
pub mod fractions;
pub mod function_sum;
pub mod holonomic;
pub mod interleaved;
pub mod linear_recurrence;
pub mod model;
pub mod multiplicative;
pub mod nested;
pub mod nonlinear;
pub mod polynomial;
pub mod product;
pub mod q_recurrence;
pub mod rounded_growth;
pub mod rounded_polynomial;
pub mod self_describing;
pub mod series_equation;
pub mod series_search;
pub mod set;
pub mod sum_search;
pub mod term_search;
#[cfg(test)]
mod tests;
pub mod triangle;
pub mod word_search;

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
        polynomial::guess,
        linear_recurrence::guess,
        holonomic::guess_short,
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
