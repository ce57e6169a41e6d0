//! What the analyser's tests share.

use seqmail_formula::{print, simplify};
use seqmail_math::Q;
use seqmail_table::{Entry, Fields, Table};

use super::Effort;
use super::attempt::Attempt;
use super::attempt::view::View;
use super::entries::formulas::Formulas;
use super::judge::confirm::{Confirmed, confirm};

pub fn list(terms: &[Q]) -> String {
    terms.iter().map(Q::to_string).collect::<Vec<_>>().join(", ")
}

/// What the guess says, once it is tidied; the tidied form must give the same terms.
pub fn statement(found: &Confirmed) -> String {
    let (tidied, count) = (simplify::tidy(&found.definition), found.checked + found.next.len());
    let text = print::statement(&tidied);
    assert_eq!(tidied.terms(count), found.definition.terms(count), "{text}");
    text
}

/// The terms in `text`, which may be fractions.
pub fn terms(text: &str) -> Vec<Q> {
    text.split_whitespace().map(|term| term.parse().unwrap()).collect()
}

/// A table of these sequences, numbered from A000001.
pub fn table_of(sequences: &[Vec<Q>]) -> Table {
    let entry = |(terms, number): (&Vec<Q>, u32)| {
        Entry::new(
            seqmail_table::oeis_id(number),
            "A test sequence",
            terms.iter().map(Q::to_integer).collect(),
        )
    };
    seqmail_table::table_of(&sequences.iter().zip(1..).map(entry).collect::<Vec<_>>())
}

/// The best confirmed guess that `method` alone makes about `given`.
pub fn best_guess(table: &Table, method: fn(&mut Attempt), given: &[Q]) -> Option<Confirmed> {
    let view = View::of(given);
    let mut attempt = Attempt::new(&view, table, Effort::Normal, view.information() + 3.0);
    method(&mut attempt);
    attempt
        .finish()
        .into_iter()
        .find_map(|guess| confirm(guess, &view, given, Some(&Formulas::new(table))))
}
