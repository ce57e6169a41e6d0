//! Entries that hold the whole query, exactly or but for signs.

use super::best::Hit;
use super::candidates::{self, FEW_PLACES, RowSet};
use super::query::{Comparison, Query, Signs};
use super::{Kind, Search};
use crate::table::suffixes::DEPTH;
use crate::table::volume::Volume;

/// Marking a place in a bitmap is about this many times cheaper than comparing a row.
const PLACES_WORTH_A_ROW: usize = 64;
/// Further runs seldom narrow the rows enough to pay for themselves.
const MAX_FILTERS: usize = 4;

impl<'a> Search<'a> {
    /// Offers the matches in a volume whose ranks start at `base`, and counts them all.
    pub(super) fn exact(&mut self, volume: &Volume, base: usize) -> usize {
        let query = self.query;
        let rows = candidate_rows(volume, query);
        let index_decides = query.stretches.len() == 1
            && query.len() <= DEPTH
            && query
                .slots
                .iter()
                .all(|slot| slot.as_ref().is_some_and(|known| !known.token.is_big()));
        let has_negative = query.all_known().any(|known| known.token.is_negative());
        let mut total = 0;
        for (seen, &index) in rows.iter().enumerate() {
            let rank = base + index;
            if index_decides && !self.best.has_room_for(0, rank) {
                let is_among_rest = |&&hidden: &&usize| {
                    hidden
                        .checked_sub(base)
                        .is_some_and(|index| rows[seen..].binary_search(&index).is_ok())
                };
                return total + rows.len()
                    - seen
                    - self.table.hidden.iter().filter(is_among_rest).count();
            }
            let Some(row) = self.table.row(rank) else {
                continue;
            };
            let at_best_unsigned = has_negative && !row.has_negative();
            if index_decides && at_best_unsigned && !self.best.has_room_for(1, rank) {
                total += 1;
            } else if let Some(hit) = compare(&Comparison::new(query, row), has_negative) {
                total += 1;
                self.best.offer(hit);
            }
        }
        total
    }
}

fn candidate_rows(volume: &Volume, query: &Query) -> Vec<usize> {
    let stretches = query.stretches.iter();
    let pattern: Vec<_> = stretches
        .flat_map(|stretch| query.keys(stretch.clone()).chain([None]))
        .collect();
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

fn compare<'a>(comparison: &Comparison<'a>, has_negative: bool) -> Option<Hit<'a>> {
    let row = comparison.row;
    let unsigned = locate(comparison, Signs::Ignored)?;
    let signed = if has_negative || row.has_negative() {
        locate(comparison, Signs::Equal)
    } else {
        Some(unsigned)
    };
    let (position, end) = signed.unwrap_or(unsigned);
    let (kind, flaws) = if signed.is_some() {
        (Kind::Exact, 0)
    } else {
        (Kind::Unsigned, 1)
    };
    Some(Hit {
        row,
        kind,
        flaws,
        position,
        length: end - position,
        lead: 0,
        steps: Vec::new(),
    })
}

/// Where the first occurrence starts and ends. Placing each stretch as early as it will go
/// leaves the most room for the rest, so nothing needs to be tried twice.
fn locate(comparison: &Comparison, signs: Signs) -> Option<(usize, usize)> {
    let (mut start, mut end) = (None, 0);
    for stretch in &comparison.query.stretches {
        let last = comparison.tokens.len().checked_sub(stretch.len())?;
        let fits = |&position: &usize| {
            comparison.agreement(stretch.clone(), position, signs) == stretch.len()
        };
        let position = (end..last + 1).find(fits)?;
        start.get_or_insert(position);
        end = position + stretch.len();
    }
    Some((start?, end))
}
