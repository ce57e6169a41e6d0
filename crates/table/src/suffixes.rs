//! The suffix array: every place in the table, sorted by the terms that start there, signs ignored.
//!
//! All the places where a run of up to `DEPTH` terms occurs are thus one slice of it.

use std::array;
use std::cmp::Ordering;
use std::hint::black_box;

use rayon::prelude::*;

use super::format::Suffix;
use super::token::{Key, Token};

/// How many terms decide the order. Few entries share a longer run, and the limit keeps sorting
/// cheap for constant and periodic ones.
pub const DEPTH: usize = 16;

/// Smaller groups are sorted faster than threads can be handed the work. The starter table stays
/// below this, so opening it starts no threads.
const PARALLEL_GROUP: usize = 1 << 16;

/// How many tokens share one note of their rank while the array is built.
const RANK_STRIDE: usize = 64;

/// Scattered reads are made this many at a time, in a loop that does nothing else, so that their
/// cache misses overlap. That keeps the time for each term steady as tables outgrow the cache.
const BATCH: usize = 512;

/// How many parts each round of a search cuts its range into.
const FAN_OUT: usize = 8;

const BOUNDARY: Key = 0;

/// Sorts the places in `tokens`, which are fewer than 2^32 and begin and end with a boundary.
pub fn build(tokens: &[Token]) -> Vec<Suffix> {
    let places = 0..tokens.len() as u32 - 1;
    let mut suffixes: Vec<Suffix> = places.map(|start| Suffix { rank: 0, start }).collect();
    sort(&mut suffixes, tokens, 0);

    // For each stride: how many boundaries come before it, and a bit for each one in it.
    let mut before = 0;
    let strides = tokens.chunks(RANK_STRIDE).map(|stride| {
        let bit = |bits: u64, &token| bits << 1 | u64::from(token == Token::BOUNDARY);
        let bits: u64 = stride.iter().rev().fold(0, bit);
        before += bits.count_ones();
        (before - bits.count_ones(), bits)
    });
    let strides: Vec<(u32, u64)> = strides.collect();
    let mut notes = Vec::with_capacity(BATCH);
    for batch in suffixes.chunks_mut(BATCH) {
        notes.extend(batch.iter().map(|suffix| strides[suffix.start as usize / RANK_STRIDE]));
        for (suffix, (before, bits)) in batch.iter_mut().zip(notes.drain(..)) {
            let up_to_start = bits << (RANK_STRIDE - 1 - suffix.start as usize % RANK_STRIDE);
            suffix.rank = before + up_to_start.count_ones() - 1;
        }
    }
    suffixes
}

/// Sorts places that agree in their first `depth` keys. `rank` serves as room for the next key,
/// so that sorting never looks outside the group.
fn sort(group: &mut [Suffix], tokens: &[Token], depth: usize) {
    for suffix in group.iter_mut() {
        suffix.rank = tokens[suffix.start as usize + depth].key();
    }
    let same_key = |left: &Suffix, right: &Suffix| left.rank == right.rank;
    let refine = |ties: &mut [Suffix]| {
        let ended = depth > 0 && ties[0].rank == BOUNDARY;
        if ties.len() > 1 && depth + 1 < DEPTH && !ended {
            sort(ties, tokens, depth + 1);
        }
    };
    if group.len() < PARALLEL_GROUP {
        group.sort_unstable_by_key(|suffix| suffix.rank);
        group.chunk_by_mut(same_key).for_each(refine);
    } else {
        group.par_sort_unstable_by_key(|suffix| suffix.rank);
        batches(group).into_par_iter().for_each(|batch| {
            // Most ties are of two or three places, which would each wait for memory in turn.
            let leading = batch.iter().take(BATCH);
            black_box(
                leading.fold(0, |sum, suffix| sum ^ tokens[suffix.start as usize + depth].key()),
            );
            batch.chunk_by_mut(same_key).for_each(refine);
        });
    }
}

/// Cuts a sorted group into parts of at least `BATCH` places, without parting any tie.
fn batches(mut group: &mut [Suffix]) -> Vec<&mut [Suffix]> {
    let mut batches = Vec::new();
    while let Some(last) = group.get(BATCH) {
        let end = group.partition_point(|suffix| suffix.rank <= last.rank);
        batches.extend(group.split_off_mut(..end));
    }
    batches.push(group);
    batches
}

/// The places at which some run of keys occurs.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    suffixes: &'a [Suffix],
    tokens: &'a [Token],
    /// The length of the run.
    depth: usize,
}

impl<'a> Places<'a> {
    /// The places of the empty run.
    pub fn all(suffixes: &'a [Suffix], tokens: &'a [Token]) -> Places<'a> {
        Places { suffixes, tokens, depth: 0 }
    }

    /// The places where the run goes on with `keys`, to `DEPTH` in all.
    pub fn followed_by(self, keys: &[Key]) -> Places<'a> {
        debug_assert!(self.depth + keys.len() <= DEPTH);
        let compare = |suffix: &Suffix| {
            let rest = self.tokens.get(suffix.start as usize + self.depth..).unwrap_or_default();
            let own = rest.iter().take(keys.len()).map(|token| token.key());
            own.cmp(keys.iter().copied())
        };
        let first = self.count_leading(|suffix| compare(suffix) == Ordering::Less);
        let rest = &self.suffixes[first..];
        // Most runs are rare, so their last place is sought outward from the first.
        let is_match = |suffix: &Suffix| compare(suffix) == Ordering::Equal;
        let mut bound = 1;
        while rest.get(bound - 1).is_some_and(is_match) {
            bound *= 2;
        }
        let count =
            bound / 2 + rest[bound / 2..rest.len().min(bound - 1)].partition_point(is_match);
        Places { suffixes: &rest[..count], tokens: self.tokens, depth: self.depth + keys.len() }
    }

    /// A binary search that fetches the terms for several steps at once, so that their cache misses
    /// overlap.
    fn count_leading(self, is_before: impl Fn(&Suffix) -> bool) -> usize {
        let (mut start, mut end) = (0, self.suffixes.len());
        while end - start >= FAN_OUT {
            let place = |pivot: usize| start + (end - start) * pivot / FAN_OUT;
            let pivots: [Suffix; FAN_OUT - 1] = array::from_fn(|at| self.suffixes[place(at + 1)]);
            black_box(
                pivots.map(|pivot| self.tokens.get(pivot.start as usize + self.depth).copied()),
            );
            let passed = pivots.partition_point(&is_before);
            (start, end) = (place(passed), place(passed + 1));
        }
        start + self.suffixes[start..end].partition_point(is_before)
    }

    pub fn count(self) -> usize {
        self.suffixes.len()
    }

    /// The rank of the entry at each place, in no order and with repeats.
    pub fn ranks(self) -> impl Iterator<Item = usize> + 'a {
        self.suffixes.iter().map(|suffix| suffix.rank as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tiny_array_spelled_out() {
        let token = |text| {
            if text == "|" { Token::BOUNDARY } else { Token::of(text) }
        };
        let tokens: Vec<Token> = "| 2 -1 2 | 1 2 3 |".split(' ').map(token).collect();
        let sorted: Vec<_> =
            build(&tokens).iter().map(|suffix| (suffix.rank, suffix.start)).collect();
        let expected = [
            (1, 4), // | 1 2 3 |
            (0, 0), // | 2 1 2 |
            (0, 2), // 1 2 |
            (1, 5), // 1 2 3 |
            (0, 3), // 2 |
            (0, 1), // 2 1 2 |
            (1, 6), // 2 3 |
            (1, 7), // 3 |
        ];
        assert_eq!(sorted, expected);
    }
}
