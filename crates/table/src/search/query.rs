//! A query in the table's own terms, and its exact comparison with a row.

use std::cell::OnceCell;
use std::ops::Range;

use super::Term;
use crate::token::{Key, Token, magnitude};
use crate::{Row, record};

/// A term that the sender knows.
pub struct Known {
    pub token: Token,
    /// Its size in bits, and at least 1: a rough measure of how much it tells.
    pub bits: u64,
    text: String,
}

pub struct Query {
    /// The terms without the gaps; `None` is a wildcard.
    pub slots: Vec<Option<Known>>,
    /// The stretches of `slots` between gaps, none of them empty.
    pub stretches: Vec<Range<usize>>,
    /// The index of the first slot in the query as given.
    pub first_index: usize,
}

impl Query {
    pub fn new(terms: &[Term]) -> Query {
        let mut slots = Vec::with_capacity(terms.len());
        let mut stretches = Vec::new();
        for stretch in terms.split(|term| *term == Term::Gap).filter(|stretch| !stretch.is_empty())
        {
            stretches.push(slots.len()..slots.len() + stretch.len());
            slots.extend(stretch.iter().map(|term| {
                let Term::Number(number) = term else {
                    return None;
                };
                let text = i64::try_from(number)
                    .map_or_else(|_| number.to_string(), |word| word.to_string());
                Some(Known { token: Token::of(&text), bits: number.bits().max(1), text })
            }));
        }
        let first_index = terms.iter().take_while(|term| **term == Term::Gap).count();
        Query { slots, stretches, first_index }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn known(&self, range: Range<usize>) -> impl Iterator<Item = &Known> {
        self.slots[range].iter().flatten()
    }

    pub fn all_known(&self) -> impl Iterator<Item = &Known> {
        self.known(0..self.len())
    }

    pub fn keys(&self, range: Range<usize>) -> impl Iterator<Item = Option<Key>> {
        self.slots[range].iter().map(|slot| slot.as_ref().map(|known| known.token.key()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signs {
    Equal,
    Ignored,
}

/// A query beside a row.
pub struct Comparison<'a> {
    pub query: &'a Query,
    pub row: Row<'a>,
    pub tokens: &'a [Token],
    /// The row's terms, split only if a big one has to be compared.
    texts: OnceCell<Vec<&'a str>>,
}

impl<'a> Comparison<'a> {
    pub fn new(query: &'a Query, row: Row<'a>) -> Comparison<'a> {
        Comparison { query, row, tokens: row.tokens(), texts: OnceCell::new() }
    }

    /// How many of `slots` agree, one after another, with the row's terms from `position` on.
    #[inline]
    pub fn agreement(&self, slots: Range<usize>, position: usize, signs: Signs) -> usize {
        let tokens = self.tokens.get(position..).unwrap_or_default();
        let pairs = self.query.slots[slots].iter().zip(tokens).zip(position..);
        let agree = |&((slot, &token), position): &((&Option<Known>, &Token), usize)| {
            slot.as_ref().is_none_or(|known| {
                known.token.key() == token.key()
                    && (signs == Signs::Ignored || known.token == token)
                    && (!token.is_big() || self.same_digits(known, position))
            })
        };
        pairs.take_while(agree).count()
    }

    fn same_digits(&self, known: &Known, position: usize) -> bool {
        let texts = self.texts.get_or_init(|| record::terms(self.row.digits()).collect());
        texts.get(position).is_some_and(|text| magnitude(text) == magnitude(&known.text))
    }
}
