//! One entry, up to scale and shift: `a(n) = x*A(n+s) + y`, found by the shape index.

use seqmail_math::Q;
use seqmail_math::shape::{HEAD, Shape};
use seqmail_table::Table;
use seqmail_table::{Kind, Row, Rows, Term, TermSearch};

use super::{LATE_WINDOW, residue_at};
use crate::attempt::affine::Affine;
use crate::attempt::source::Source;
use crate::attempt::{Attempt, Guess};

const METHOD: &str = "table";

/// How many entries with the same shape are tried for the terms as given, and for a cheap chain.
const TRIED: usize = 1500;
/// The same for dearer chains, which are many.
const TRIED_FOR_DEAR_CHAIN: usize = 60;
/// The most that a cheap chain of transforms costs.
const CHEAP_CHAIN_BITS: f64 = 3.0;
/// Terms too few to have a shape are compared with this many of the best-known entries.
const WELL_KNOWN: usize = 3000;
/// Fewer terms match too many of those, given a scale and a shift.
const FEWEST_TERMS: usize = 4;
/// The terms may leave out this many first terms of a well-known entry.
const LARGEST_SHIFT: i64 = 3;
/// The length of the closing run that is sought anywhere in an entry.
const CLOSING_RUN: usize = 12;
/// How many of the entries that hold a run are priced.
const HOLDERS_TRIED: usize = 12;

/// Saying that the terms stand in an entry as they are.
const ANYWHERE_BITS: f64 = 1.5;
/// Saying that their first few do not.
const IRREGULAR_HEAD_BITS: f64 = 1.0;
/// An entry with fewer terms than this beyond those given predicts too little.
const FEWEST_PREDICTED: i64 = 5;
/// Such an entry still explains the terms, but is charged this so that it yields to others.
const ENDING_BITS: f64 = 3.0;

pub fn probe(attempt: &mut Attempt) {
    let (view, table) = (attempt.view, attempt.table);
    // Where the windows that are looked up start: the longer the chain, the fewer it is allowed.
    let starts: &[usize] = match view.steps.len() {
        0 => &[0, 1, 3, 6, 10],
        1 => &[0, 1, 4, 8],
        _ if view.residues.get(LATE_WINDOW..).and_then(Shape::of).is_some() => &[LATE_WINDOW],
        _ => &[1],
    };
    let (starts, shapes): (Vec<usize>, Vec<Shape>) = starts
        .iter()
        .filter_map(|&start| Some((start, Shape::of(view.residues.get(start..)?)?)))
        .unzip();
    let most = if view.chain_bits > CHEAP_CHAIN_BITS { TRIED_FOR_DEAR_CHAIN } else { TRIED };
    let mut tried = Vec::new();
    for (start, key) in starts.into_iter().zip(Shape::keys(&shapes)) {
        for (row, place) in table.with_shape(key).take(most) {
            let shift = place as i64 - start as i64;
            if !tried.contains(&(row.rank(), shift))
                && compare(attempt, row, shift, start).is_some()
            {
                tried.push((row.rank(), shift));
            }
        }
    }
}

/// For terms too few or too even to have a shape.
pub fn well_known(attempt: &mut Attempt) {
    let terms = &attempt.view.residues;
    if terms.len() >= FEWEST_TERMS && Shape::of(&terms[1..]).is_none() {
        let rows = (0..attempt.table.rank_count().min(WELL_KNOWN))
            .filter_map(|rank| attempt.table.row(rank))
            .collect::<Vec<_>>();
        for (row, shift) in
            rows.into_iter().flat_map(|row| (0..=LARGEST_SHIFT).map(move |shift| (row, shift)))
        {
            compare(attempt, row, shift, 0);
        }
    }
}

/// An entry that holds all the terms, or the last of them, anywhere.
pub fn anywhere(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact() else { return };
    let mut starts = vec![0, terms.len().saturating_sub(CLOSING_RUN)];
    starts.dedup();
    for start in starts {
        for (row, source) in holders(attempt.table, terms, start) {
            let first = (0..start)
                .rfind(|&place| source.at(place) != Some(&terms[place]))
                .map_or(0, |last| last + 1);
            let bits = ANYWHERE_BITS
                + Source::bits(row.rank(), source.shift)
                + attempt.view.head_bits(first)
                + if first > 0 { IRREGULAR_HEAD_BITS } else { 0.0 };
            let definition = source.mapped(|term| term).starting(&terms[..first]);
            attempt.keep(Guess { beside: Some(source), ..Guess::new(METHOD, bits, definition) });
        }
    }
}

/// The best-known entries that hold the terms from place `start` on, each aligned with them all.
pub fn holders<'a>(table: &'a Table, terms: &[Q], start: usize) -> Vec<(Row<'a>, Source)> {
    if !terms.iter().all(Q::is_integer) {
        return Vec::new();
    }
    let query = Vec::from_iter(
        terms[start..].iter().take(HEAD).map(|term| Term::Number(term.to_integer())),
    );
    let exact = table.holders(&query).into_iter().filter(|found| found.kind == Kind::Exact);
    let aligned = exact.take(HOLDERS_TRIED).filter_map(|found| {
        let row = table.row_of(found.id)?;
        Some((row, Source::new(row, found.position as i64 - start as i64)))
    });
    aligned.collect()
}

/// Offers the entry at this alignment if it gives the terms from `latest_start` on.
fn compare(attempt: &mut Attempt, row: Row<'_>, shift: i64, latest_start: usize) -> Option<()> {
    let view = attempt.wants(Source::bits(row.rank(), shift)).then_some(attempt.view)?;
    let end = view.len().min(usize::try_from(row.head().len() as i64 - shift).ok()?);
    let covers = row.term_count() as i64 - shift >= view.len() as i64 || view.steps.len() <= 1;
    let exact = |place: usize| Source::new(row, shift).at(place).cloned();
    let affine = Affine::fit(view, end, latest_start, |place| residue_at(row, shift, place), exact)
        .filter(|_| covers)?;
    let ends = row.term_count() as i64 - shift < view.len() as i64 + FEWEST_PREDICTED;
    let bits =
        Source::bits(row.rank(), shift) + affine.bits(view) + if ends { ENDING_BITS } else { 0.0 };
    attempt.wants(bits).then_some(())?;
    let source = Source::new(row, shift);
    let definition = source.mapped(|term| affine.of(term)).starting(&view.head(affine.start)?);
    attempt.keep(Guess { beside: Some(source), ..Guess::new(METHOD, bits, definition) });
    Some(())
}
