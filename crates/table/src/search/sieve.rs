//! Bit-parallel tests that rule out most rows before an exact comparison. They matter where
//! wildcards or small terms leave the index little to narrow by.
//!
//! They see only the query's first 64 terms, and keys that share a mask count as equal, so they may
//! pass a row wrongly but never fail one wrongly.

use std::ops::Range;

use super::query::Query;
use crate::token::{Key, Token};

/// A prime, so that keys in arithmetic progression fall into different classes.
const CLASSES: usize = 509;

pub struct Sieve {
    /// For each class of keys, a bit for each slot that agrees with it, and all bits past the last.
    masks: [u64; CLASSES],
    length: usize,
}

impl Sieve {
    /// How many of the query's slots it sees.
    pub const SLOTS: usize = u64::BITS as usize;

    pub fn new(query: &Query) -> Sieve {
        let length = query.len().min(Sieve::SLOTS);
        let known = || {
            let keys = query.keys(0..length).enumerate();
            keys.filter_map(|(slot, key)| Some((1 << slot, key?)))
        };
        let mut masks = [known().fold(u64::MAX, |open, (bit, _)| open & !bit); CLASSES];
        known().for_each(|(bit, key): (u64, _)| masks[class(key)] |= bit);
        Sieve { masks, length }
    }

    fn agreeing(&self, token: &Token) -> u64 {
        self.masks[class(token.key())]
    }

    /// The fewest edits that could make the query a run of `tokens`, by Myers's algorithm
    /// (J. ACM 46, 1999).
    pub fn distance(&self, tokens: &[Token]) -> u8 {
        let last = self.length - 1;
        // Where the distance rises and falls, down the current column.
        let (mut rises, mut falls) = (u64::MAX, 0);
        let mut distance = self.length as u64;
        let mut least = distance;
        for token in tokens {
            let agree = self.agreeing(token);
            let level = ((agree & rises).wrapping_add(rises) ^ rises) | agree | falls;
            let (gains, losses) = (falls | !(level | rises), rises & level);
            distance = distance + (gains >> last & 1) - (losses >> last & 1);
            falls = gains << 1 & level;
            rises = losses << 1 | !(gains << 1 | level);
            least = least.min(distance);
        }
        least as u8
    }

    /// The first position in `tokens` at which a stretch of slots could start, by Shift-And.
    pub fn first_start(&self, tokens: &[Token], stretch: &Range<usize>) -> Option<usize> {
        let last_start = tokens.len().checked_sub(stretch.len())?;
        let seen = stretch.end.min(self.length).saturating_sub(stretch.start);
        if seen == 0 {
            return Some(0);
        }
        let mut agreed = 0;
        let end = tokens[..last_start + seen].iter().position(|token| {
            agreed = (agreed << 1 | 1) & self.agreeing(token) >> stretch.start;
            agreed >> (seen - 1) & 1 == 1
        })?;
        Some(end + 1 - seen)
    }

    /// Whether `tokens` could start at one of `slots`, given as bits, and agree from there on.
    pub fn may_start_at(&self, tokens: &[Token], mut slots: u64) -> bool {
        (0..self.length).zip(tokens).all(|(shift, token)| {
            slots &= !(!self.agreeing(token) >> shift);
            slots != 0
        })
    }

    /// Whether `tokens` could end at one of `slots`, given as bits, and agree up to there.
    pub fn may_end_at(&self, tokens: &[Token], mut slots: u64) -> bool {
        (0..self.length).zip(tokens.iter().rev()).all(|(shift, token)| {
            slots &= !(!self.agreeing(token) << shift);
            slots != 0
        })
    }
}

fn class(key: Key) -> usize {
    (key % CLASSES as Key) as usize
}
