//! Searches the table for some terms, in each way that it may hold them.

use num_rational::BigRational;
use seqmail_formula::Layout;
use seqmail_table::{Kind, Table, TermSearch};

use crate::report::{Findings, Part, Search};
use crate::request::Term;

/// Three antidiagonals; fewer terms are in thousands of entries.
const FEWEST_ANTIDIAGONALS: usize = 3;

pub fn searches(table: &Table, findings: &Findings) -> Vec<Search> {
    let terms = &findings.terms;
    if !terms.iter().filter_map(Term::number).all(BigRational::is_integer) {
        return [Part::Numerators, Part::Denominators]
            .map(|part| search(table, terms, Some(part)))
            .into();
    }
    let mut found = search(table, terms, None);
    // A formula has more terms than any entry, so it is enough that it gives all of an entry's.
    if let Some(entry) = found.found.matches.first().filter(|_| findings.formula.is_some())
        && entry.kind == Kind::Overlap
        && entry.lead == 0
    {
        found = search(table, &terms[..entry.length.min(terms.len())], None);
    }
    if found.found.total == 0 && findings.details.variable.is_none() {
        let by_antidiagonals = [Part::Upwards, Part::Downwards].into_iter().filter_map(|part| {
            Some(search(table, &antidiagonals(terms, &findings.details.rows, part)?, Some(part)))
        });
        found = by_antidiagonals
            .rev()
            .filter(|one| one.found.total > 0)
            .min_by_key(|one| one.found.matches.first().map(|best| (best.kind, best.position)))
            .unwrap_or(found);
    }
    vec![found]
}

fn search(table: &Table, terms: &[Term], part: Option<Part>) -> Search {
    let query = terms.iter().map(|term| match term {
        Term::Number(number) if part == Some(Part::Denominators) => {
            seqmail_table::Term::Number(number.denom().clone())
        }
        Term::Number(number) => seqmail_table::Term::Number(number.numer().clone()),
        Term::Any => seqmail_table::Term::Any,
        Term::Gap => seqmail_table::Term::Gap,
    });
    Search { part, found: table.search(&query.collect::<Vec<_>>()) }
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
