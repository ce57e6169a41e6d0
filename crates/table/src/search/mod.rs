//! Search by terms. Each kind of match narrows the rows through the index, best known first,
//! and compares them exactly until no later row could be among the best.

mod best;
mod candidates;
mod exact;
mod found;
mod near;
mod overlap;
mod query;
mod sieve;

#[cfg(test)]
mod scan_tests;
#[cfg(test)]
mod tests;

pub use self::best::RANK_CUSHION;
use self::best::{Best, Hit, MAX_MATCHES};
pub use self::found::{Edit, Found, Kind, Match, Term};
use self::near::{Fault, Step};
use self::query::{Comparison, Query};
use self::sieve::Sieve;
use super::{Row, Table};
use crate::Rows;

struct Search<'a> {
    table: &'a Table,
    query: &'a Query,
    best: Best<'a>,
}

/// What becomes of overlaps and near matches.
#[derive(PartialEq)]
enum Misses {
    Sought,
    Skipped,
}

/// Search by terms.
pub trait TermSearch {
    /// The entries that hold a run of terms or, if none does, those that nearly do. A query with a
    /// gap inside it has no overlaps or near matches.
    fn search(&self, terms: &[Term]) -> Found {
        self.search_from(terms, 0)
    }

    /// The same without the best `skipped`: a later page. Overlaps and near matches end at 50.
    fn search_from(&self, terms: &[Term], skipped: usize) -> Found;

    /// The entries that hold a run of terms, exactly or but for signs. A miss costs far less than
    /// it does in [`Self::search`].
    fn holders(&self, terms: &[Term]) -> Vec<Match>;
}

impl TermSearch for Table {
    fn search_from(&self, terms: &[Term], skipped: usize) -> Found {
        self.find(terms, skipped, Misses::Sought)
    }

    fn holders(&self, terms: &[Term]) -> Vec<Match> {
        self.find(terms, 0, Misses::Skipped).matches
    }
}

impl Table {
    /// Those of some ranks, given in order, whose entries hold a run of terms, signs aside.
    pub(super) fn holding(&self, terms: &[Term], ranks: &[usize]) -> Vec<usize> {
        let query = Query::new(terms);
        let sieve = Sieve::new(&query);
        let candidates = self.volumes().flat_map(|(volume, base)| {
            exact::candidate_rows(volume, &query).into_iter().map(move |index| base + index)
        });
        let holds = |row| exact::compare(&Comparison::new(&query, row), &sieve, false).is_some();
        let wanted = candidates.filter(|rank| ranks.binary_search(rank).is_ok());
        wanted.filter(|&rank| self.row(rank).is_some_and(holds)).collect()
    }

    /// Where one entry holds a run of terms, exactly or but for signs.
    pub(super) fn match_in(&self, row: Row<'_>, terms: &[Term]) -> Option<Match> {
        let query = Some(Query::new(terms)).filter(|query| !query.slots.is_empty())?;
        let has_negative = query.all_known().any(|known| known.token.is_negative());
        let hit = exact::compare(&Comparison::new(&query, row), &Sieve::new(&query), has_negative);
        Some(describe(hit?, terms, query.first_index))
    }

    fn find(&self, terms: &[Term], skipped: usize, misses: Misses) -> Found {
        let query = Query::new(terms);
        if query.slots.is_empty() {
            return Found::default();
        }
        let best = Best::new(skipped.saturating_add(MAX_MATCHES));
        let mut search = Search { table: self, query: &query, best };
        let sieve = Sieve::new(&query);
        let total = self.volumes().map(|(volume, base)| search.exact(volume, base, &sieve)).sum();
        if total == 0 && misses == Misses::Sought && query.stretches.len() == 1 {
            search.best = Best::new(MAX_MATCHES);
            self.volumes().for_each(|(volume, base)| search.overlaps(volume, base, &sieve));
            search.near(&sieve);
        }
        let hits = search.best.into_hits().skip(skipped);
        let matches = hits.map(|hit| describe(hit, terms, query.first_index));
        Found { total, matches: matches.collect() }
    }
}

/// `first_index` is where the query's first slot stands in `terms`.
fn describe(hit: Hit, terms: &[Term], first_index: usize) -> Match {
    let expected = if hit.steps.is_empty() { Vec::new() } else { hit.row.terms() };
    let edit = |step: &Step| {
        let (query_index, entry_index) = (first_index + step.slot, step.position);
        let given = match &terms[query_index] {
            Term::Number(number) => Some(number.clone()),
            Term::Any | Term::Gap => None,
        };
        let expected = expected.get(entry_index).cloned().unwrap_or_default();
        match step.fault {
            Fault::Changed => Edit::Changed {
                query_index,
                entry_index,
                given: given.unwrap_or_default(),
                expected,
            },
            Fault::Dropped => Edit::Dropped { query_index, entry_index, expected },
            Fault::Added => Edit::Added { query_index, given },
        }
    };
    Match {
        id: hit.row.id(),
        name: hit.row.name().to_owned(),
        kind: hit.kind,
        position: hit.position,
        length: hit.length,
        lead: hit.lead,
        edits: hit.steps.iter().map(edit).collect(),
    }
}
