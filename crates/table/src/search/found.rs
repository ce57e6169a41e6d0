//! What a search is asked, and what it answers. Every index counts from 0.

use std::fmt;

use num_bigint::BigInt;

use crate::Id;

/// One place in a query.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Term {
    Number(BigInt),
    /// One unknown term: `_`.
    Any,
    /// Any number of unknown terms, or none: `__`.
    Gap,
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Any => formatter.write_str("_"),
            Self::Gap => formatter.write_str("__"),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Found {
    /// How many entries match exactly or but for signs.
    pub total: usize,
    /// The best matches, best first, one for each entry. Overlaps and near matches are sought
    /// only when `total` is 0.
    pub matches: Vec<Match>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Match {
    pub id: Id,
    pub name: String,
    pub kind: Kind,
    /// Where the run starts among the entry's terms.
    pub position: usize,
    /// How many of the entry's terms the run covers.
    pub length: usize,
    /// How many of the query's terms come before the entry's first; 0 but for an overlap.
    pub lead: usize,
    /// How the query differs from the run, in order; empty but for a near match.
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Exact,
    /// Equal but for signs.
    Unsigned,
    /// The query runs past an end of the entry.
    Overlap,
    /// Terms were changed, dropped or added.
    Near,
}

/// One difference between a query and an entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Edit {
    /// The query has `given` where the entry has `expected`.
    Changed { query_index: usize, entry_index: usize, given: BigInt, expected: BigInt },
    /// The query lacks `expected`, which belongs before its term at `query_index`.
    Dropped { query_index: usize, entry_index: usize, expected: BigInt },
    /// The query has a term that the entry lacks; `given` is `None` for a wildcard.
    Added { query_index: usize, given: Option<BigInt> },
}
