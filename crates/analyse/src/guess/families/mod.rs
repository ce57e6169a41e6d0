//! Families of things to count, each searched whole: a member is dropped at its first wrong term.

pub mod arrays;
pub mod automata;
pub mod partitions;
#[cfg(test)]
mod tests;
pub mod tilings;
pub mod walks;

use seqmail_formula::Rule;
use seqmail_formula::model::Model;
use seqmail_math::whole;

use crate::attempt::Attempt;

/// Fewer terms fit too many members of a family.
const FEWEST_TERMS: usize = 7;
/// A model meets this many terms here, and the rest when it is confirmed.
const TERMS_TRIED: usize = 24;

/// Offers the model from this origin if it gives the terms, but for the first few that are `stated`.
fn offer(
    attempt: &mut Attempt,
    method: &'static str,
    bits: f64,
    model: Model,
    [origin, stated]: [usize; 2],
) {
    let view = attempt.view;
    attempt.offer(method, bits + view.head_bits(stated), || {
        let terms = view.exact().filter(|terms| terms.len() >= FEWEST_TERMS)?;
        let counts = model.counts().skip(origin - model.first_index() as usize);
        let pairs = terms.iter().take(TERMS_TRIED).zip(counts);
        let fits = pairs.skip(stated).all(|(term, count)| *term == whole(count));
        fits.then(|| Rule::Model(model).from(origin as i64).starting(&terms[..stated]))
    });
}
