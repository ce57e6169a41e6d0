//! Arrays of a fixed width under a local law, and the tables of all widths. The counts for one, two
//! and three rows leave few laws, and only those are counted further.

mod candidate;
mod neighbours;
mod patterns;

use candidate::Candidate;
use seqmail_formula::model::Model;

use super::{FEWEST_TERMS, TERMS_TRIED, offer};
use crate::attempt::Attempt;

/// Saying that the terms count arrays, of which width, and under which kind of law.
const METHOD_BITS: f64 = 9.0;
/// Saying that the first term counts arrays of more rows than one.
const LATE_ORIGIN_BITS: f64 = 3.0;
/// Laws that differ only on large arrays are many; this many of the cheapest are counted further.
const FOLLOWED_UP: usize = 40;
/// Counts that stay below this are of laws that allow next to nothing, and those are all alike.
const LEAST_LAST_TERM: i64 = 500;

/// Counts that grow by less than this over two rows are low polynomials, which need no model. They
/// are also small enough at first to pass many laws, and so to cost seconds of counting.
const LEAST_GROWTH: f64 = 1.25;

pub fn guess(attempt: &mut Attempt) {
    let terms = attempt.view.small_head();
    if terms.len() < FEWEST_TERMS || terms.iter().any(|&term| term < 0) {
        return;
    }
    let mut all = Vec::new();
    // Rows multiply the count by a steady factor, while a table starts anew on each antidiagonal.
    let last = terms.len() - 1;
    let tried = last.min(TERMS_TRIED);
    if terms[last] >= LEAST_LAST_TERM
        && terms[tried] as f64 >= LEAST_GROWTH * terms[tried - 2] as f64
        && terms[last / 2..].windows(3).all(|three| three[0] < three[2])
    {
        all.extend(neighbours::in_columns(&terms));
        all.extend(patterns::in_columns(&terms));
    } else {
        all.extend(neighbours::in_table(&terms));
        all.extend(patterns::in_table(&terms));
    }
    all.iter_mut().filter(|one| one.origin > 1).for_each(|one| one.bits += LATE_ORIGIN_BITS);
    all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
    for Candidate { arrays, bits, origin } in all.into_iter().take(FOLLOWED_UP) {
        offer(attempt, "arrays", METHOD_BITS + bits, Model::Arrays(arrays), [origin, 0]);
    }
}
