//! Some of the values of an expression, such as those that are prime.
//!
//! `3 59 563 1571 3083 5099 22739` are the primes of the form `7*k^2 - 4`.

use seqmail_formula::{K, call};

use super::forms::{self, Form};
use super::{Set, increasing_terms, point, reach};
use crate::attempt::Attempt;
use crate::library::conditions::Priced;
use crate::library::integers::{Leaf, size_at};

/// How many of the forms that take the terms get conditions, and on how many expressions.
const FOLLOWED_UP: usize = 2;
const BANK: usize = 12_000;

/// Saying that the terms are some of an expression's values.
const METHOD_BITS: f64 = 4.0;
/// Saying that the values are prime, which is the usual condition.
const PRIME_BITS: f64 = 1.0;

pub fn guess(attempt: &mut Attempt) {
    let terms = increasing_terms(attempt);
    if terms.is_empty() {
        return;
    }
    let (mut forms, bank_size) = (
        forms::taking(&terms, reach::largest_member(attempt.effort)),
        size_at(attempt.effort, BANK),
    );
    // Where it takes every `k`, the form is a formula and no set.
    forms.retain(|form| form.places[terms.len() - 1] - form.places[0] > terms.len() as i64);
    let cost = |form: &Form| {
        form.bits
            + terms.len() as f64 * ((form.places[terms.len() - 1] - form.places[0]) as f64).log2()
    };
    forms.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
    for Form { value, bits, places } in forms.into_iter().take(FOLLOWED_UP) {
        let is_prime = Priced { expr: call("isprime", [value.clone()]), bits: PRIME_BITS };
        let listed = |members: &[i64]| {
            Vec::from_iter(
                members
                    .iter()
                    .all(|&k| is_prime.holds(&point(k)) == Some(true))
                    .then(|| is_prime.clone()),
            )
        };
        let leaves = vec![Leaf { expr: K, weight: 1.5 }, Leaf { expr: value.clone(), weight: 1.5 }];
        Set { members: places, value, bits: METHOD_BITS + bits, leaves, bank_size }
            .offer(attempt, listed);
    }
}
