//! Relations to the table: the terms as a function of one entry or two.

pub mod combined;
pub mod companions;
pub mod constant;
pub mod derived;
pub mod filtered;
pub mod formulas;
pub mod leaves;
pub mod mapped;
pub mod near_set;
pub mod paired;
pub mod reindexed;
pub mod siblings;
pub mod single;
pub mod span;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;
use seqmail_math::Fp;
use seqmail_math::shape::HEAD;
use seqmail_table::{Row, Rows};

use super::attempt::Attempt;
use crate::outcome::Effort;

/// A scan at normal effort reads this many of the best-known entries, so that its time does not
/// grow with the table. The index, which single entries are found by, covers them all.
const SCANNED: usize = 800_000;
/// A scan at deep effort reads this many times more.
const DEEP_FACTOR: usize = 2;
/// An entry that lacks more of the given terms than this cannot explain them.
const MOST_TERMS_MISSING: usize = 2;
/// Many entries open alike, so a single probe is made with the window that starts here.
const LATE_WINDOW: usize = 7;
/// Entries handed to a core at once: enough to outweigh the handing.
const CHUNK: usize = 1024;
/// Poor terms match many entries; only the best-known hits of a scan are followed up.
const MOST_HITS: usize = 150;

/// How many entries a search that costs `weight` times a plain scan may read.
fn scanned(attempt: &Attempt, weight: usize) -> usize {
    let most = if attempt.effort == Effort::Deep { SCANNED * DEEP_FACTOR } else { SCANNED };
    attempt.table.rank_count().min(most / weight)
}

/// Runs `look` on the first `count` entries, a chunk at a time on all cores; results are in rank order.
fn scan_chunks<'a, T: Send>(
    attempt: &Attempt<'a>,
    count: usize,
    look: impl Fn(&[Row<'a>]) -> Vec<T> + Sync,
) -> Vec<T> {
    let (table, length) = (attempt.table, attempt.view.len().min(HEAD));
    let rows = |start: usize| {
        (start..count.min(start + CHUNK))
            .filter_map(|rank| table.row(rank))
            .filter(|row| row.head().len() + MOST_TERMS_MISSING >= length)
            .collect::<Vec<_>>()
    };
    (0..count.div_ceil(CHUNK))
        .into_par_iter()
        .flat_map_iter(|chunk| look(&rows(chunk * CHUNK)))
        .collect()
}

/// The first hits that `look` reports among the first `count` entries.
fn scan<'a, T: Send>(
    attempt: &Attempt<'a>,
    count: usize,
    look: impl Fn(Row<'a>, &mut Vec<T>) + Sync,
) -> Vec<T> {
    let mut hits = scan_chunks(attempt, count, |rows| {
        let mut hits = Vec::new();
        rows.iter().try_for_each(|&row| (hits.len() < MOST_HITS).then(|| look(row, &mut hits)));
        hits
    });
    hits.truncate(MOST_HITS);
    hits
}

/// The entry's residues beside these places, if it has them all.
fn beside<'a>(row: Row<'a>, shift: i64, places: &Range<usize>) -> Option<&'a [Fp]> {
    row.head().get(usize::try_from(places.start as i64 + shift).ok()?..)?.get(..places.len())
}

/// The entry's residue beside one place.
fn residue_at(row: Row<'_>, shift: i64, place: usize) -> Option<Fp> {
    row.head().get(usize::try_from(place as i64 + shift).ok()?).copied()
}
