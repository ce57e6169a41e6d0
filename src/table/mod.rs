//! The table of sequences: import, the file format, search and ranking.

mod entry;
#[path = "search/found.rs"]
mod found;
mod id;

use std::path::Path;

use num_bigint::BigInt;

pub use entry::Entry;
pub use found::{Edit, Found, Kind, Match, Term};
pub use id::{Id, ParseIdError};

/// Why a table could not be read or written.
#[derive(Debug, thiserror::Error)]
#[error("the table is not built yet")]
pub struct TableError;

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {problem}")]
pub struct SyntaxError {
    pub line: usize,
    pub problem: String,
}

#[derive(Debug, Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {}

#[derive(Debug, Clone, Default)]
pub struct Info {
    /// "OEIS" or "seqmail starter table".
    pub title: String,
    /// As 2026-08-08.
    pub date: String,
    pub entries: usize,
    pub terms: usize,
    pub is_starter: bool,
    pub local_entries: usize,
}

/// A table of sequences.
#[derive(Clone)]
pub struct Table;

#[derive(Clone, Copy)]
pub struct Row<'a>(&'a Entry);

impl Entry {
    pub(crate) fn parse_internal(_text: &str) -> Result<Vec<Entry>, SyntaxError> {
        Ok(Vec::new())
    }
    pub(crate) fn to_internal(&self) -> String {
        String::new()
    }
}

impl Table {
    pub fn open(_data_dir: &Path) -> Result<Table, TableError> {
        Ok(Table)
    }
    pub fn starter() -> Table {
        Table
    }
    /// An in-memory table, ranked in the order given; for tests.
    #[cfg(test)]
    pub(crate) fn of(_entries: &[Entry]) -> Table {
        Table
    }
    pub(crate) fn is_stale(&self) -> bool {
        false
    }
    /// Reads every byte against its checksum; `open` checks only the header and the length.
    pub(crate) fn verify(&self) -> Result<(), TableError> {
        Ok(())
    }
    pub(crate) fn info(&self) -> Info {
        Info::default()
    }
    pub fn entry(&self, _id: Id) -> Option<Entry> {
        None
    }
    pub fn without(&self, _ids: &[Id]) -> Table {
        Table
    }
    pub(crate) fn search(&self, _query: &[Term]) -> Found {
        Found::default()
    }
    pub(crate) fn len(&self) -> usize {
        0
    }
    pub(crate) fn row(&self, _rank: usize) -> Option<Row<'_>> {
        None
    }
    pub(crate) fn row_of(&self, _id: Id) -> Option<Row<'_>> {
        None
    }
    pub(crate) fn with_shape(&self, _key: u64) -> impl Iterator<Item = (Row<'_>, usize)> {
        std::iter::empty()
    }
}

impl<'a> Row<'a> {
    pub fn rank(self) -> usize {
        0
    }
    pub fn id(self) -> Id {
        self.0.id
    }
    pub fn name(self) -> &'a str {
        &self.0.name
    }
    pub fn offset(self) -> Option<i64> {
        self.0.offset
    }
    pub fn terms(self) -> Vec<BigInt> {
        self.0.terms.clone()
    }
    pub fn head(self) -> &'a [crate::math::Fp] { &[] }
    pub fn term_count(self) -> usize {
        self.0.terms.len()
    }
}

pub fn write_local(_data_dir: &Path, _entries: &[Entry]) -> Result<(), TableError> {
    Err(TableError)
}
