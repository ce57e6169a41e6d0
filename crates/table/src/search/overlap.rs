//! Entries that agree with the query wherever both have terms, but that it runs past, at either
//! end or both. Signs are ignored.

use super::best::Hit;
use super::near::MAX_EDITS;
use super::query::{Comparison, Query, Signs};
use super::sieve::Sieve;
use super::{Kind, Search, candidates};
use crate::suffixes::DEPTH;
use crate::token::Token;
use crate::volume::Volume;
use crate::{Row, Rows};

/// Fewer known terms in common are chance.
const MIN_SHARED: usize = 4;
/// Shared terms of this many bits are no chance, however much more the query has.
const CONVINCING_BITS: u64 = 64;
/// How many terms the query may have before the entry's first. It bounds the work for long queries.
const MAX_LEAD: usize = 64;

impl Search<'_> {
    pub(super) fn overlaps(&mut self, volume: &Volume, base: usize, sieve: &Sieve) {
        let edges = edges(self.query);
        let may_overlap = |row: &Row| {
            edges.is_none_or(|Edges { starts, ends }| {
                sieve.may_start_at(row.tokens(), starts) || sieve.may_end_at(row.tokens(), ends)
            })
        };
        for index in candidate_rows(volume, self.query) {
            if !self.best.has_room_for(1, base + index) {
                break;
            }
            let row = self.table.row(base + index).filter(may_overlap);
            if let Some(hit) = row.and_then(|row| compare(&Comparison::new(self.query, row))) {
                self.best.offer(hit);
            }
        }
    }
}

/// A bit for each slot at which an entry may start, or end, and still share enough of the query.
#[derive(Clone, Copy)]
struct Edges {
    starts: u64,
    ends: u64,
}

/// `None` if the query has more slots than the sieve sees.
fn edges(query: &Query) -> Option<Edges> {
    let length = query.len();
    let is_enough = |slots| query.known(slots).nth(MIN_SHARED - 1).is_some();
    let bit = |slot: usize| 1_u64 << slot;
    (length <= Sieve::SLOTS).then(|| Edges {
        starts: (1..length).filter(|&slot| is_enough(slot..length)).map(bit).sum(),
        ends: (0..length - 1).filter(|&slot| is_enough(0..slot + 1)).map(bit).sum(),
    })
}

fn candidate_rows(volume: &Volume, query: &Query) -> Vec<usize> {
    let boundary = [Some(Token::BOUNDARY.key())];
    let mut patterns: Vec<Vec<_>> = Vec::new();
    // The end of the shortest stretch from `start` that could be an overlap.
    let enough = |start: usize| {
        let mut known = (start..query.len()).filter(|&slot| query.slots[slot].is_some());
        known.nth(MIN_SHARED - 1).map(|slot| slot + 1)
    };
    // Entries that end within the query. Past the depth of the index, its opening alone must do.
    if let Some(shortest) = enough(0) {
        let longest = shortest.max(DEPTH);
        let ends = shortest..query.len().min(longest);
        patterns.extend(ends.map(|end| query.keys(0..end).chain(boundary).collect()));
        patterns.extend((query.len() > longest).then(|| query.keys(0..longest).collect()));
    }
    // Entries that start within it.
    for lead in 1..=MAX_LEAD {
        let Some(end) = enough(lead) else { break };
        patterns.push(boundary.into_iter().chain(query.keys(lead..end)).collect());
    }
    patterns.sort_unstable();
    patterns.dedup();
    let places: Vec<_> =
        patterns.iter().map(|pattern| candidates::rarest(volume, pattern)).collect();
    candidates::rows(volume, &places)
}

/// The row's best overlap with the query.
pub(super) fn compare<'a>(comparison: &Comparison<'a>) -> Option<Hit<'a>> {
    let (query, row_length) = (comparison.query, comparison.tokens.len());
    let past_the_end = (row_length + 1).saturating_sub(query.len())..row_length;
    let before_the_start = 1..query.len().min(MAX_LEAD + 1);
    let shifts =
        past_the_end.map(|position| (0, position)).chain(before_the_start.map(|lead| (lead, 0)));
    let hits = shifts.filter_map(|(lead, position)| {
        let length = (query.len() - lead).min(row_length - position);
        let shared = lead..lead + length;
        if length < MIN_SHARED
            || comparison.agreement(shared.clone(), position, Signs::Ignored) < length
            || query.known(shared.clone()).count() < MIN_SHARED
        {
            return None;
        }
        // An unconvincing overlap competes with near matches as if each term left over were wrong.
        let flaws = if query.known(shared).map(|known| known.bits).sum::<u64>() >= CONVINCING_BITS {
            1
        } else if 2 * length > query.len() || length == row_length {
            (query.len() - length).min(MAX_EDITS + 1)
        } else {
            return None;
        };
        Some(Hit {
            row: comparison.row,
            kind: Kind::Overlap,
            flaws,
            position,
            length,
            lead,
            steps: Vec::new(),
        })
    });
    hits.min_by_key(|hit| (hit.flaws, hit.position, hit.lead))
}
