//! Searches the table for some terms, in each way that it may hold them.

use num_rational::BigRational;
use seqmail_formula::{Definition, Layout, STEPS};
use seqmail_table::{Found, Kind, Match, Rows, Table, TermSearch};

use crate::report::{Findings, Part, Search};
use crate::request::Term;

/// Three antidiagonals; fewer terms are in thousands of entries.
const FEWEST_ANTIDIAGONALS: usize = 3;
/// The OEIS gives up to three lines of terms, and at least one where they are easy to compute.
const FULL_ENTRY_CHARS: usize = 70;
/// More than three such lines hold.
const COMPARED_TERMS: usize = 150;

pub fn searches(table: &Table, findings: &Findings) -> Vec<Search> {
    let terms = &findings.terms;
    let search = |terms: &[Term], part| search(table, terms, part, findings.skipped_matches());
    if !terms.iter().filter_map(Term::number).all(BigRational::is_integer) {
        return [Part::Numerators, Part::Denominators].map(|part| search(terms, Some(part))).into();
    }
    let mut found = search(terms, None);
    match &findings.formula {
        Some(_) if found.found.total == 0 => take_full_overlaps(&mut found.found, terms),
        Some(formula) => drop_those_that_part(&mut found.found, formula, table),
        None => {}
    }
    if found.found.total == 0 && findings.details.variable.is_none() {
        let by_antidiagonals = [Part::Upwards, Part::Downwards].into_iter().filter_map(|part| {
            Some(search(&antidiagonals(terms, &findings.details.rows, part)?, Some(part)))
        });
        found = by_antidiagonals
            .rev()
            .filter(|one| one.found.total > 0)
            .min_by_key(|one| one.found.matches.first().map(|best| (best.kind, best.position)))
            .unwrap_or(found);
    }
    vec![found]
}

/// An entry may have all the terms that were searched for, and still not be the formula's sequence.
fn drop_those_that_part(found: &mut Found, formula: &Definition, table: &Table) {
    let (computed, _) = formula.run(COMPARED_TERMS, STEPS);
    let before = found.matches.len();
    found.matches.retain(|entry| {
        let listed = table.row_of(entry.id).map(|row| row.terms()).unwrap_or_default();
        let mut pairs = listed.iter().skip(entry.position).zip(&computed);
        pairs.all(|(listed, computed)| {
            let is_signed_alike =
                entry.kind == Kind::Unsigned || listed.sign() == computed.numer().sign();
            computed.is_integer()
                && listed.magnitude() == computed.numer().magnitude()
                && is_signed_alike
        })
    });
    // Those beyond the best have not been compared, so they are not counted either.
    if found.matches.len() < before {
        found.total = found.matches.len();
    }
}

/// A formula has more terms than any entry, so it is enough that it gives all of an entry's, if that
/// is a list of the usual length. A short entry may simply end where the two part.
fn take_full_overlaps(found: &mut Found, terms: &[Term]) {
    let is_full = |entry: &Match| {
        let written =
            terms.iter().take(entry.length).map(|term| term.to_string().len() + ",".len());
        entry.kind == Kind::Overlap && entry.lead == 0 && written.sum::<usize>() >= FULL_ENTRY_CHARS
    };
    if found.matches.iter().any(is_full) {
        found.matches.retain(is_full);
        found.matches.iter_mut().for_each(|entry| entry.kind = Kind::Exact);
        found.total = found.matches.len();
    }
}

fn search(table: &Table, terms: &[Term], part: Option<Part>, skipped: usize) -> Search {
    let query = terms.iter().map(|term| match term {
        Term::Number(number) if part == Some(Part::Denominators) => {
            seqmail_table::Term::Number(number.denom().clone())
        }
        Term::Number(number) => seqmail_table::Term::Number(number.numer().clone()),
        Term::Any => seqmail_table::Term::Any,
        Term::Gap => seqmail_table::Term::Gap,
    });
    Search { part, found: table.search_from(&query.collect::<Vec<_>>(), skipped) }
}

/// The whole antidiagonals of a table, as the OEIS stores an array.
fn antidiagonals(terms: &[Term], rows: &[usize], direction: Part) -> Option<Vec<Term>> {
    /// An entry seldom has more.
    const MOST: usize = 9;
    let width = Layout::of(rows).filter(|layout| layout.is_table()).map(|_| rows[0])?;
    let count = Some(width.min(terms.len() / width).min(MOST))
        .filter(|&count| count >= FEWEST_ANTIDIAGONALS)?;
    let cells = (0..count).flat_map(|sum| (0..=sum).map(move |step| (sum - step, step)));
    let place = |(n, k)| if direction == Part::Upwards { n * width + k } else { k * width + n };
    Some(cells.map(|cell| terms[place(cell)].clone()).collect())
}
