//! The closed forms of many terms: those that recurrences give, or else a function with a name, such as
//! `phi(n)` or `Bell(n)`.

use seqmail_formula::{Definition, N, call};
use seqmail_math::{Field, Q};

use crate::library::functions;

/// The counting numbers that satisfy no recurrence which the solver could find.
const COUNTING: [&str; 3] = ["Bell", "numbpart", "zigzag"];
/// Small terms agree with too many functions for fewer than these to tell.
const FEWEST_TERMS: usize = 24;
const FEWEST_COUNTING_TERMS: usize = 12;

/// The forms found, from each of these origins, which are small and not negative.
pub fn forms(terms: &[Q], origins: &[i64]) -> Vec<Definition> {
    let solved = seqmail_holonomic::solve::forms(terms, origins);
    let named =
        (solved.is_empty() && terms.len() >= FEWEST_COUNTING_TERMS).then(|| named(terms)).flatten();
    named.map_or(solved, |named| {
        origins.iter().filter_map(|&origin| named.moved_to(origin)).collect()
    })
}

fn named(terms: &[Q]) -> Option<Definition> {
    let from = |origin: i64| {
        let agrees = |function: &&functions::Function| {
            terms
                .iter()
                .zip(origin..)
                .all(|(term, n)| function.at(n).is_some_and(|value| term.small() == Some(value)))
        };
        let arithmetic =
            functions::all().iter().find(agrees).filter(|_| terms.len() >= FEWEST_TERMS);
        let counting = COUNTING.iter().map(|name| Definition::term(origin, call(name, [N])));
        // Their later terms are slow to compute, and seldom needed to tell.
        let gives = |form: &Definition, count: usize| form.terms(count) == terms[..count];
        let mut counting =
            counting.filter(|form| gives(form, terms.len().min(8)) && gives(form, terms.len()));
        arithmetic
            .map(|function| Definition::term(origin, function.of(&N)))
            .or_else(|| counting.next())
    };
    (0..=2).find_map(from)
}
