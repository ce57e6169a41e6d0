//! Entries that hold the whole query, exactly or but for signs.

use std::cmp::Reverse;
use std::hint::black_box;

use super::best::Hit;
use super::candidates::{self, FEW_PLACES, RowSet};
use super::query::{Comparison, Query, Signs};
use super::sieve::Sieve;
use super::{Kind, Search};
use crate::suffixes::DEPTH;
use crate::token::{Key, Token};
use crate::volume::Volume;
use crate::{Row, Rows};

/// Marking a place in a bitmap is about this many times cheaper than comparing a row.
const PLACES_WORTH_A_ROW: usize = 64;
/// Further runs seldom narrow the rows enough to pay for themselves.
const MAX_FILTERS: usize = 4;
/// How many rows are fetched ahead of their comparison.
const ROWS_FETCHED: usize = 32;

impl<'a> Search<'a> {
    /// Offers the matches in a volume whose ranks start at `base`, and counts them all.
    pub(super) fn exact(&mut self, volume: &Volume, base: usize, sieve: &Sieve) -> usize {
        let query = self.query;
        let rows = candidate_rows(volume, query);
        let is_small_run =
            query.stretches.len() == 1 && query.all_known().all(|known| !known.token.is_big());
        let known = query.all_known().count();
        let index_decides = is_small_run && known == query.len() && known <= DEPTH;
        let screen_decides = is_small_run && known <= Screen::TERMS;
        let screen = Screen::new(query).filter(|_| !index_decides);
        let has_negative = query.all_known().any(|known| known.token.is_negative());
        let mut total = 0;
        for (seen, &index) in rows.iter().enumerate() {
            let rank = base + index;
            if index_decides && !self.best.has_room_for(0, rank) {
                return total + self.count_visible(&rows[seen..], base);
            }
            if index_decides && seen % ROWS_FETCHED == 0 {
                let ahead = &rows[seen..rows.len().min(seen + ROWS_FETCHED)];
                let unsigned_wanted = self.best.has_room_for(usize::from(has_negative), rank);
                fetch(volume, ahead, |row| unsigned_wanted || row.has_negative());
            }
            let Some(row) = self.table.row(rank) else {
                continue;
            };
            if screen.as_ref().is_some_and(|screen| !screen.passes(row.tokens())) {
                continue;
            }
            let comparison = Comparison::new(query, row);
            let fewest_flaws = usize::from(has_negative && !row.has_negative());
            if !self.best.has_room_for(fewest_flaws, rank) {
                let is_decided = index_decides || screen_decides && screen.is_some();
                total +=
                    usize::from(is_decided || locate(&comparison, sieve, Signs::Ignored).is_some());
            } else if let Some(hit) = compare(&comparison, sieve, has_negative) {
                total += 1;
                self.best.offer(hit);
            }
        }
        total
    }

    /// How many of a volume's rows, given in order, are not hidden.
    fn count_visible(&self, rows: &[usize], base: usize) -> usize {
        let hidden = self.table.hidden.iter().filter_map(|rank| rank.checked_sub(base));
        rows.len() - hidden.filter(|index| rows.binary_search(index).is_ok()).count()
    }
}

/// Tries a few terms of the query's longest stretch at every position of a row. It has no
/// branches, so it is vectorised, and faster than `locate` on the small, common terms
/// that the index cannot narrow.
struct Screen {
    /// Each term's distance into the stretch, and its key; repeated if there are too few.
    probes: [(usize, Key); Screen::TERMS],
    length: usize,
}

impl Screen {
    const TERMS: usize = 4;

    fn new(query: &Query) -> Option<Screen> {
        let stretch = query.stretches.iter().max_by_key(|stretch| stretch.len())?;
        let keys = query.keys(stretch.clone()).enumerate();
        let mut known: Vec<_> = keys.filter_map(|(distance, key)| Some((distance, key?))).collect();
        // Larger terms are rarer.
        known.sort_by_key(|&(_, key)| Reverse(key));
        // One term alone, with no wildcard beside it, is sought as well by the index.
        let &first = known.first().filter(|_| stretch.len() > 1)?;
        let probes = std::array::from_fn(|index| known.get(index).copied().unwrap_or(first));
        Some(Screen { probes, length: stretch.len() })
    }

    fn passes(&self, tokens: &[Token]) -> bool {
        let Some(last) = tokens.len().checked_sub(self.length) else {
            return false;
        };
        let [a, b, c, d] = self.probes.map(|(distance, key)| {
            tokens[distance..=distance + last].iter().map(move |token| token.key() == key)
        });
        (a.zip(b).zip(c.zip(d))).fold(false, |found, ((a, b), (c, d))| found | (a & b & c & d))
    }
}

/// Reads rows, and the terms of the wanted ones, in loops that do nothing else, so that their cache
/// misses overlap.
fn fetch(volume: &Volume, indices: &[usize], is_wanted: impl Fn(&Row) -> bool) {
    const TOKENS_A_CACHE_LINE: usize = 16;
    let rows = || indices.iter().filter_map(|&index| volume.row(index, 0));
    black_box(rows().map(Row::term_count).sum::<usize>());
    for row in rows().filter(is_wanted) {
        let lines = row.tokens().iter().step_by(TOKENS_A_CACHE_LINE);
        black_box(lines.fold(0, |sum, token| sum ^ token.key()));
    }
}

pub fn candidate_rows(volume: &Volume, query: &Query) -> Vec<usize> {
    let stretches = query.stretches.iter();
    let pattern: Vec<_> =
        stretches.flat_map(|stretch| query.keys(stretch.clone()).chain([None])).collect();
    let runs = candidates::runs(volume, &pattern);
    let Some((&rarest, others)) = runs.split_first() else {
        return (0..volume.len()).collect();
    };
    let mut rows = candidates::rows(volume, &[rarest]);
    for &places in others.iter().take(MAX_FILTERS) {
        if rows.len() > FEW_PLACES && places.count() < rows.len() * PLACES_WORTH_A_ROW {
            let holders = RowSet::new(volume, &[places]);
            rows.retain(|&index| holders.contains(index));
        }
    }
    rows
}

pub fn compare<'a>(
    comparison: &Comparison<'a>,
    sieve: &Sieve,
    has_negative: bool,
) -> Option<Hit<'a>> {
    let row = comparison.row;
    let unsigned = locate(comparison, sieve, Signs::Ignored)?;
    let signed = if has_negative || row.has_negative() {
        locate(comparison, sieve, Signs::Equal)
    } else {
        Some(unsigned)
    };
    let (position, end) = signed.unwrap_or(unsigned);
    let (kind, flaws) = if signed.is_some() { (Kind::Exact, 0) } else { (Kind::Unsigned, 1) };
    Some(Hit { row, kind, flaws, position, length: end - position, lead: 0, steps: Vec::new() })
}

/// Where the first occurrence starts and ends. Placing each stretch as early as it will go
/// leaves the most room for the rest, so nothing needs to be tried twice.
fn locate(comparison: &Comparison, sieve: &Sieve, signs: Signs) -> Option<(usize, usize)> {
    let (mut start, mut end) = (None, 0);
    for stretch in &comparison.query.stretches {
        let next =
            |from: usize| Some(from + sieve.first_start(&comparison.tokens[from..], stretch)?);
        let mut position = next(end)?;
        while comparison.agreement(stretch.clone(), position, signs) < stretch.len() {
            position = next(position + 1)?;
        }
        start.get_or_insert(position);
        end = position + stretch.len();
    }
    Some((start?, end))
}
