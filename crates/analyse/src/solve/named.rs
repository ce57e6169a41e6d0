//! Terms that are simply the values of a function with a name, such as `phi(n)` or `Bell(n)`.

use seqmail_formula::{Definition, N, call};
use seqmail_math::{Field, Q};

use crate::library::functions;

/// The counting numbers that satisfy no recurrence which the solver could find.
const COUNTING: [&str; 3] = ["Bell", "numbpart", "zigzag"];
/// Small terms agree with too many functions for fewer than these to tell.
const FEWEST_TERMS: usize = 24;

pub fn form(terms: &[Q]) -> Option<Definition> {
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
