//! Ranks matches and keeps the best.
//!
//! A match goes first by its flaws. Among equals, the likeliest to be meant wins: people ask for
//! an entry about as often as the inverse of its rank, and start at a term about as often as the
//! inverse of its position. So a famous entry wins from a little way in, and not from far.

use std::collections::BTreeMap;

use super::Kind;
use super::near::Step;
use crate::Row;

/// How many matches a search returns.
pub const MAX_MATCHES: usize = 50;
/// Added to each rank, since the best-known few are about equally likely.
pub const RANK_CUSHION: u64 = 8;

/// A match, before its name and terms are fetched.
pub struct Hit<'a> {
    pub row: Row<'a>,
    pub kind: Kind,
    /// How far it falls short, compared only within one search: 0 if exact, 1 if unsigned, and
    /// otherwise about the number of terms at fault.
    pub flaws: usize,
    pub position: usize,
    pub length: usize,
    pub lead: usize,
    pub steps: Vec<Step>,
}

/// Lower is better.
type Order = (usize, u64, usize);

fn order(flaws: usize, rank: usize, position: usize) -> Order {
    // Leaving out the first term is as common as not.
    let depth = position.max(1) as u64 + 1;
    (flaws, (rank as u64 + RANK_CUSHION) * depth, rank)
}

/// The best matches so far, one for each row.
pub struct Best<'a> {
    hits: BTreeMap<Order, Hit<'a>>,
    capacity: usize,
    /// What a match must beat, once there is no room for more.
    worst: Option<Order>,
}

impl<'a> Best<'a> {
    pub fn new(capacity: usize) -> Self {
        Self { hits: BTreeMap::new(), capacity, worst: None }
    }

    /// Whether a match with these flaws could be kept, at this rank or any later one.
    #[inline]
    pub fn has_room_for(&self, flaws: usize, rank: usize) -> bool {
        self.worst.is_none_or(|worst| order(flaws, rank, 0) < worst)
    }

    /// Offers a row's first match.
    pub fn offer(&mut self, hit: Hit<'a>) {
        let order = order(hit.flaws, hit.row.rank(), hit.position);
        if self.worst.is_some_and(|worst| worst < order) {
            return;
        }
        self.hits.insert(order, hit);
        if self.hits.len() > self.capacity {
            self.hits.pop_last();
        }
        if self.hits.len() == self.capacity {
            self.worst = self.hits.keys().next_back().copied();
        }
    }

    /// Offers a match of a row that may have one already; it takes the place of one with more flaws.
    pub fn offer_again(&mut self, hit: Hit<'a>) {
        if let Some(&kept @ (flaws, ..)) = self.hits.keys().find(|kept| kept.2 == hit.row.rank()) {
            if flaws <= hit.flaws {
                return;
            }
            self.hits.remove(&kept);
        }
        self.offer(hit);
    }

    pub fn into_hits(self) -> impl Iterator<Item = Hit<'a>> {
        self.hits.into_values()
    }
}
