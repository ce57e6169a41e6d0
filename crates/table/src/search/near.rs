//! Entries that hold the query once a few terms are changed, dropped or added. Signs are ignored.
//!
//! Of `k + 1` separate pieces of the query, `k` edits leave one whole, so the rows that hold any
//! of the pieces include every match. Myers's bit-parallel edit distance sifts those rows, and an
//! exact alignment decides.

use std::num::NonZeroU8;

use super::best::Hit;
use super::candidates::{self, FEW_PLACES};
use super::query::{Comparison, Query, Signs};
use super::sieve::Sieve;
use super::{Kind, Search};
use crate::Rows;
use crate::suffixes::{DEPTH, Places};
use crate::volume::Volume;

pub const MAX_EDITS: usize = 3;
/// How many known terms it takes to allow one edit, two and three. With fewer, nearly anything is
/// near something.
pub const TERMS_FOR_EDITS: [usize; MAX_EDITS] = [5, 8, 10];
/// Pieces are chosen among this many known terms, which hold enough rare ones.
const PIECE_TERMS: usize = 48;

/// One edit, at a slot of the query and a position in the row.
#[derive(Clone, Copy)]
pub struct Step {
    pub fault: Fault,
    pub slot: usize,
    pub position: usize,
}

#[derive(Clone, Copy)]
pub enum Fault {
    Changed,
    Dropped,
    Added,
}

impl Search<'_> {
    pub(super) fn near(&mut self, sieve: &Sieve) {
        let (table, query) = (self.table, self.query);
        let known = query.all_known().count();
        let most_edits = TERMS_FOR_EDITS.iter().filter(|&&needed| known >= needed).count();
        // Each round meets the rows of the last again, and sifts none of them twice.
        let mut distances: Vec<Option<NonZeroU8>> = vec![None; table.rank_count()];
        let volumes: Vec<_> =
            table.volumes().map(|(volume, base)| (volume, base, pieces(volume, query))).collect();
        for edits in 1..=most_edits {
            for (volume, base, pieces) in &volumes {
                if !self.best.has_room_for(edits, *base) {
                    return;
                }
                for index in candidates::rows(volume, &rarest_pieces(pieces, edits + 1)) {
                    if !self.best.has_room_for(edits, base + index) {
                        break;
                    }
                    let Some(row) = table.row(base + index) else {
                        continue;
                    };
                    let sift =
                        || NonZeroU8::new(sieve.distance(row.tokens())).unwrap_or(NonZeroU8::MIN);
                    if row.term_count() + edits >= query.len()
                        && usize::from(distances[base + index].get_or_insert_with(sift).get())
                            <= edits
                        && let Some(hit) = align(&Comparison::new(query, row), edits)
                    {
                        self.best.offer_again(hit);
                    }
                }
            }
        }
    }
}

/// For each known term, the places of the pieces that start there: of one term, of two, and so on.
fn pieces<'a>(volume: &'a Volume, query: &Query) -> Vec<Vec<Places<'a>>> {
    let starts = (0..query.len()).filter(|&slot| query.slots[slot].is_some());
    let grow = |start: usize| {
        let mut grown = Vec::new();
        let mut places = volume.places();
        for key in query.keys(start..query.len()).map_while(|key| key).take(DEPTH) {
            places = places.followed_by(&[key]);
            grown.push(places);
            if places.count() <= FEW_PLACES {
                break;
            }
        }
        grown
    };
    starts.take(PIECE_TERMS).map(grow).collect()
}

/// The `count` separate pieces that have the fewest places in all. There are at least so many terms.
fn rarest_pieces<'a>(pieces: &[Vec<Places<'a>>], count: usize) -> Vec<Places<'a>> {
    let size = |choice: &Vec<Places>| choice.iter().map(|places| places.count()).sum::<usize>();
    // The best choice among the pieces from each term on, with one more piece each round.
    let mut best_from = vec![Some(Vec::new()); pieces.len() + 1];
    for _ in 0..count {
        let fewer = std::mem::replace(&mut best_from, vec![None; pieces.len() + 1]);
        for (start, grown) in pieces.iter().enumerate().rev() {
            let with_piece = grown
                .iter()
                .zip(&fewer[start + 1..])
                .filter_map(|(&piece, rest)| Some([rest.as_deref()?, &[piece]].concat()));
            best_from[start] = with_piece.chain(best_from[start + 1].clone()).min_by_key(size);
        }
    }
    best_from.swap_remove(0).unwrap_or_default()
}

/// The row's earliest run that is within `edits` of the query.
fn align<'a>(comparison: &Comparison<'a>, edits: usize) -> Option<Hit<'a>> {
    let mut steps = Vec::new();
    let starts = (comparison.tokens.len() + edits + 1).saturating_sub(comparison.query.len());
    let (position, end) = (0..starts)
        .find_map(|start| Some((start, extend(comparison, 0, start, edits, &mut steps)?)))?;
    Some(Hit {
        row: comparison.row,
        kind: Kind::Near,
        flaws: edits,
        position,
        length: end - position,
        lead: 0,
        steps,
    })
}

/// Aligns the query from `slot` with the row from `position`, and returns where that ends.
/// Taking every term that agrees never costs an edit later.
fn extend(
    comparison: &Comparison,
    slot: usize,
    position: usize,
    edits: usize,
    steps: &mut Vec<Step>,
) -> Option<usize> {
    let length = comparison.query.len();
    let agreed = comparison.agreement(slot..length, position, Signs::Ignored);
    let (slot, position) = (slot + agreed, position + agreed);
    if slot == length {
        return Some(position);
    }
    let edits_left = edits.checked_sub(1)?;
    // A changed term is the commonest slip, so it is the reading that wins a tie.
    for (fault, slots, positions) in
        [(Fault::Changed, 1, 1), (Fault::Dropped, 0, 1), (Fault::Added, 1, 0)]
    {
        if position + positions > comparison.tokens.len() {
            continue;
        }
        steps.push(Step { fault, slot, position });
        if let Some(end) = extend(comparison, slot + slots, position + positions, edits_left, steps)
        {
            return Some(end);
        }
        steps.pop();
    }
    None
}
