//! An entry of the table, aligned with the terms being explained.

use std::sync::Arc;

use super::evidence::count_bits;
use super::page::Wording;
use super::rule::Rule;
use crate::math::{Q, rationals};
use crate::table::{Id, Row};

#[derive(Clone)]
pub struct Source {
    pub id: Id,
    pub offset: Option<i64>,
    /// The entry's place that stands beside place 0 of the terms.
    pub shift: i64,
    terms: Arc<[Q]>,
}

impl Source {
    pub fn new(row: Row<'_>, shift: i64) -> Source {
        Source { id: row.id(), offset: row.offset(), shift, terms: rationals(row.terms()).into() }
    }

    /// The cost of naming an entry, which is less for a well-known one, and its alignment.
    pub fn bits(rank: usize, shift: i64) -> f64 {
        count_bits(rank + 8)
            + count_bits(shift.unsigned_abs() as usize)
            + f64::from(shift != 0) * 0.5
    }

    /// The entry's term beside `place`.
    pub fn at(&self, place: usize) -> Option<&Q> {
        self.terms.get(usize::try_from(place as i64 + self.shift).ok()?)
    }

    /// The entry's terms beside places `from` and on.
    pub fn from(&self, from: usize) -> Vec<Q> {
        (from..).map_while(|place| self.at(place).cloned()).collect()
    }

    /// The same entry, aligned for a sequence that starts `by` places later.
    pub fn moved(&self, by: i64) -> Source {
        Source { shift: self.shift + by, ..self.clone() }
    }

    /// The rule `a(n) = text(A(n))`, whose terms are `value` of the entry's.
    pub fn mapped(
        &self,
        value: impl Fn(&Q) -> Option<Q> + Send + Sync + 'static,
        text: impl Fn(&str) -> String + Send + Sync + 'static,
    ) -> Rule {
        let (source, cited) = (self.clone(), self.clone());
        Rule::each(
            move |place| value(source.at(place)?),
            move |page, name, wished| {
                let origin = wished.unwrap_or(cited.offset.unwrap_or(0));
                let term = page.cite(&cited, origin).at("n", origin);
                Wording::new(format!("{name}(n) = {}", text(&term)), origin, None)
            },
        )
    }

    /// The rule that copies the entry.
    pub fn copied(&self) -> Rule {
        let mut rule = self.mapped(|term| Some(term.clone()), str::to_owned);
        rule.copy_of = Some(self.clone());
        rule
    }
}
