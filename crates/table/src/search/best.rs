//! Ranks matches and keeps the best.
//!
//! A match goes first by its flaws. Among equals, the likeliest to be meant wins: people ask for
//! an entry about as often as the inverse of its rank, and start at a term about as often as the
//! inverse of its position. So a famous entry wins from a little way in, and not from far.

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

/// The best matches so far, in order, and one for each row.
#[derive(Default)]
pub struct Best<'a>(Vec<(Order, Hit<'a>)>);

impl<'a> Best<'a> {
    /// Whether a match with these flaws could be kept, at this rank or any later one.
    #[inline]
    pub fn has_room_for(&self, flaws: usize, rank: usize) -> bool {
        self.0.get(MAX_MATCHES - 1).is_none_or(|(worst, _)| order(flaws, rank, 0) < *worst)
    }

    /// Offers a row's first match.
    pub fn offer(&mut self, hit: Hit<'a>) {
        let order = order(hit.flaws, hit.row.rank(), hit.position);
        let place = self.0.partition_point(|(kept, _)| *kept < order);
        if place < MAX_MATCHES {
            self.0.truncate(MAX_MATCHES - 1);
            self.0.insert(place, (order, hit));
        }
    }

    /// Offers a match of a row that may have one already; it takes the place of one with more flaws.
    pub fn offer_again(&mut self, hit: Hit<'a>) {
        if let Some(place) = self.0.iter().position(|(_, kept)| kept.row.rank() == hit.row.rank()) {
            if self.0[place].1.flaws <= hit.flaws {
                return;
            }
            self.0.remove(place);
        }
        self.offer(hit);
    }

    pub fn into_hits(self) -> impl Iterator<Item = Hit<'a>> {
        self.0.into_iter().map(|(_, hit)| hit)
    }
}
