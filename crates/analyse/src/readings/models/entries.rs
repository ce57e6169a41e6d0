//! Models from the table: `x*A(n+s) + y` at all the known places, or all but a few.

use rayon::prelude::*;
use seqmail_math::shape::HEAD;
use seqmail_math::{Field, Fp, Q, rationals, residue};
use seqmail_table::{Edit, Kind, Row, Rows, Table, Term, TermSearch};

use crate::readings::mending::MOST_WRONG;
use crate::search::Setting;

/// As for the other scans, so that time does not grow with the table.
const SCANNED: usize = 300_000;
/// The terms may leave out this many first terms of an entry.
const LARGEST_SHIFT: usize = 3;
/// Of the entries that fit, only the best known are followed up.
const KEPT: usize = 3;
/// A scale and a shift take two terms; this many are left to tell entries apart.
const FEWEST_CHECKS: usize = 3;

pub fn models(setting: &Setting, known: &[Option<Q>], may_correct: bool) -> Vec<Vec<Q>> {
    let mut found = holders(setting.table, known);
    found.extend(scaled(setting, known, if may_correct { MOST_WRONG } else { 0 }));
    found
}

/// What a lookup finds, anywhere in an entry.
fn holders(table: &Table, known: &[Option<Q>]) -> Vec<Vec<Q>> {
    let term = |term: &Option<Q>| match term {
        Some(number) => number.is_integer().then(|| Term::Number(number.to_integer())),
        None => Some(Term::Any),
    };
    let Some(query) = known.iter().map(term).collect::<Option<Vec<Term>>>() else {
        return Vec::new();
    };
    // A match starts at the first number.
    let leading = known.iter().take_while(|term| term.is_none()).count();
    let matches = table.search(&query).matches.into_iter().filter(|found| {
        matches!(found.kind, Kind::Exact | Kind::Near)
            && found.edits.iter().all(|edit| matches!(edit, Edit::Changed { .. }))
    });
    let runs = matches.filter_map(|found| {
        let terms = table.row_of(found.id)?.terms();
        Some(rationals(terms.into_iter().skip(found.position.checked_sub(leading)?)))
    });
    runs.take(KEPT).collect()
}

fn scaled(setting: &Setting, known: &[Option<Q>], most_wrong: usize) -> Vec<Vec<Q>> {
    let places = known.iter().enumerate().take(HEAD - LARGEST_SHIFT);
    let points: Vec<(usize, Fp)> =
        places.filter_map(|(place, term)| Some((place, residue(term.as_ref()?)))).collect();
    if points.len() < 2 + FEWEST_CHECKS + most_wrong {
        return Vec::new();
    }
    // One of these triples is free of wrong terms. Late terms tell most.
    let triples: Vec<&[(usize, Fp)]> = points.rchunks_exact(3).take(most_wrong + 1).collect();
    let fit = |row: Row, shift: usize| {
        let head = row.head().get(shift..).filter(|_| row.term_count() >= known.len() + shift)?;
        let is_in_line = |[first, second]: [(usize, Fp); 2], (place, value): (usize, Fp)| {
            (value - first.1) * (head[second.0] - head[first.0])
                == (second.1 - first.1) * (head[place] - head[first.0])
        };
        triples.iter().find_map(|triple| {
            let line = [triple[0], triple[2]];
            let fits = line[0].1 != line[1].1
                && head[line[0].0] != head[line[1].0]
                && is_in_line(line, triple[1])
                && points
                    .iter()
                    .filter(|&&point| !is_in_line(line, point))
                    .nth(most_wrong)
                    .is_none();
            fits.then_some((row.rank(), shift, line.map(|point| point.0)))
        })
    };
    let table = setting.table;
    let rows =
        (0..table.rank_count().min(SCANNED)).into_par_iter().filter_map(|rank| table.row(rank));
    let hits: Vec<_> =
        rows.filter_map(|row| (0..=LARGEST_SHIFT).find_map(|shift| fit(row, shift))).collect();
    let model = |&(rank, shift, [first, second]): &(usize, usize, [usize; 2])| {
        let entry = rationals(table.row(rank)?.terms().into_iter().skip(shift).take(known.len()));
        let (ours, theirs) = (known[first].as_ref()?, entry.get(first)?);
        let scale =
            (known[second].as_ref()? - ours) * (entry.get(second)? - theirs).reciprocal()?;
        Some(entry.iter().map(|term| term.minus(theirs).times(&scale).plus(ours)).collect())
    };
    hits.iter().take(KEPT).filter_map(model).collect()
}
