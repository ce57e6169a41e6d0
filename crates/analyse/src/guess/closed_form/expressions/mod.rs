//! Closed forms `a(n) = …` made of the small expressions in [`grammar`]: combinations of two or
//! three, products and quotients, remainders and rounded multiples.
//!
//! `3 7 22 45 116 163 282 353` is `prime(n)^2 - n`.
//!
//! Each search makes one pass over a table and solves for the rest, so that it tries every pair of
//! expressions, and every constant, at the price of one.

mod combinations;
#[rustfmt::skip]
mod grammar;
mod products;
mod rounding;
mod tables;
mod trial;

use trial::Search;

use crate::attempt::Attempt;
use crate::library::enumerate::Shortlist;

/// The indices that the first term may have, with their costs.
const ORIGINS: [(i64, f64); 4] = [(0, 1.2), (1, 1.2), (2, 3.5), (3, 5.0)];
/// A search goes through the expressions that cost at most this much with its own choices.
const BUDGET: f64 = 24.5;
/// Cheap expressions are gone through first, this far under the budget, since a hit ends the search.
const PASSES: [f64; 2] = [7.0, 0.0];
/// Small terms fit too many things on a few places; each search tries at most this many on all…
const TRIALS: usize = 4_000;
/// …and all of them together try at most this many in exact arithmetic.
const EXACT_TRIALS: usize = 12;
/// Fewer terms leave nothing to check a scale and a shift with.
const FEWEST_TERMS: usize = 5;
const SEARCHES: [fn(&mut Search); 4] =
    [rounding::remainders, rounding::multiples, products::search, combinations::search];

pub fn guess(attempt: &mut Attempt) {
    let mut search = Search {
        shortlist: Shortlist::new(attempt),
        origin: 0,
        origin_bits: 0.0,
        budget: BUDGET,
        trials_left: TRIALS,
        exact_trials_left: EXACT_TRIALS,
    };
    for under in PASSES.into_iter().filter(|_| attempt.view.len() >= FEWEST_TERMS) {
        for run in SEARCHES {
            for (origin, origin_bits) in ORIGINS {
                let budget = BUDGET - under;
                search = Search { origin, origin_bits, budget, trials_left: TRIALS, ..search };
                run(&mut search);
            }
        }
    }
    search.shortlist.offer(attempt, "closed-form");
}
