//! Search by words, in names and formulas.
//!
//! The [`index`] finds every entry that meets a [`WordQuery`], best known first, and the [`order`]
//! puts those first whose names say it most nearly. Both read [`text`] in the same way.

mod index;
mod order;
mod query;
#[cfg(test)]
mod tests;
mod text;

pub(super) use self::index::WordIndex;
use self::order::Wanted;
pub use self::query::{Condition, Field, WordQuery};
pub use self::text::word_count;
use super::{Kind, Match, Row, Table, TableError};
use crate::Rows;

/// How many entries a search gives at a time.
pub const PAGE_LENGTH: usize = 20;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct WordsFound {
    /// How many entries meet the query.
    pub total: usize,
    /// Those on the page that was asked for, best first. Without terms, each covers none.
    pub matches: Vec<Match>,
}

/// Search by the words of entries.
pub trait WordSearch {
    fn search_words(&self, query: &WordQuery) -> Result<WordsFound, TableError>;

    /// Makes the index of words now, if it is missing, so that no search has to wait for it.
    fn index_words(&self) -> Result<(), TableError>;
}

impl WordSearch for Table {
    fn search_words(&self, query: &WordQuery) -> Result<WordsFound, TableError> {
        let expression = query.expression();
        let mut ranks = Vec::new();
        for (volume, base) in self.volumes() {
            let indices = volume.words.find(volume, &expression)?;
            ranks.extend(indices.into_iter().map(|index| base + index));
        }
        ranks.retain(|rank| self.hidden.binary_search(rank).is_err());
        if !query.terms.is_empty() {
            ranks = self.holding(&query.terms, &ranks);
        }
        let rows = ranks.iter().filter_map(|&rank| self.row(rank));
        let count = query.skipped().saturating_add(PAGE_LENGTH);
        let may_be_name = matches!(&query.conditions[..], [only] if only.is_quoted);
        let is_named = |row: &Row| may_be_name && query.is_name(row.name());
        let mut best: Vec<Row> =
            rows.clone().take_while(|_| may_be_name).filter(is_named).collect();
        best.extend(Wanted::by(query).best(rows.filter(|row| !is_named(row)), count));
        let describe = |row: Row| {
            self.match_in(row, &query.terms).unwrap_or_else(|| Match {
                id: row.id(),
                name: row.name().to_owned(),
                kind: Kind::Exact,
                position: 0,
                length: 0,
                lead: 0,
                edits: Vec::new(),
            })
        };
        let page = best.into_iter().skip(query.skipped()).take(PAGE_LENGTH);
        Ok(WordsFound { total: ranks.len(), matches: page.map(describe).collect() })
    }

    fn index_words(&self) -> Result<(), TableError> {
        self.volumes().try_for_each(|(volume, _)| volume.words.prepare(volume))
    }
}

impl WordQuery {
    /// The formula that shows why an entry was found, unless its name does.
    pub fn telling_formula<'a>(&self, name: &str, formulas: &'a [String]) -> Option<&'a str> {
        Wanted::by(self).telling_formula(name, formulas)
    }
}
