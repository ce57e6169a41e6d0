//! An entry of the table, aligned with the terms being explained.

use std::sync::Arc;

use seqmail_formula::{Citation, Definition, Expr, N, Rule, Sequence};
use seqmail_math::{Q, rationals};
use seqmail_table::{Id, RANK_CUSHION, Row};

use crate::prices::count_bits;

/// An offset is brought within this range, so that no index overflows.
pub const LARGEST_OFFSET: i64 = 1 << 60;
/// The direction of a shift; under a bit, since most shifts skip terms of the entry.
const SHIFTED_BITS: f64 = 0.5;

#[derive(Clone)]
pub struct Source {
    pub id: Id,
    /// The entry's place that stands beside place 0 of the terms.
    pub shift: i64,
    /// Its terms, from its offset; from 0 if the table has none.
    pub entry: Arc<Definition>,
}

impl Source {
    pub fn new(row: Row<'_>, shift: i64) -> Source {
        let citation = Citation { name: row.id().to_string(), has_offset: row.offset().is_some() };
        let origin = row.offset().unwrap_or(0).clamp(-LARGEST_OFFSET, LARGEST_OFFSET);
        let entry = Definition {
            rule: Rule::Listed(Some(citation)),
            origin,
            first: rationals(row.terms()),
        };
        Source { id: row.id(), shift, entry: entry.into() }
    }

    /// The cost of naming an entry, which is less for a well-known one, and its alignment.
    pub fn bits(rank: usize, shift: i64) -> f64 {
        count_bits(rank + RANK_CUSHION as usize)
            + count_bits(shift.unsigned_abs() as usize)
            + f64::from(shift != 0) * SHIFTED_BITS
    }

    /// The entry's term beside `place`.
    pub fn at(&self, place: usize) -> Option<&Q> {
        self.entry.first.get(usize::try_from(place as i64 + self.shift).ok()?)
    }

    /// The entry's terms beside places `from` and on.
    pub fn from(&self, from: usize) -> Vec<Q> {
        (from..).map_while(|place| self.at(place).cloned()).collect()
    }

    /// The entry's term beside `index`, in a formula that counts from `base`.
    pub fn term(&self, index: &Expr, base: i64) -> Expr {
        let index = (index + (self.entry.origin + self.shift - base)).distributed();
        Expr::Term(Sequence::Part(self.entry.clone()), [index].into())
    }

    /// `a(n) = map(A(n))`.
    pub fn mapped(&self, map: impl FnOnce(Expr) -> Expr) -> Definition {
        let origin = self.entry.origin;
        Definition::term(origin, map(self.term(&N, origin)))
    }
}
