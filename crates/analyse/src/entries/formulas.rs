//! The formulas of the table's own entries: read from their names and formula lines, or solved from
//! their terms, and trusted only once they give the entry's terms.

use seqmail_table::Entry;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use seqmail_formula::{Definition, Expr, Rule, Typed, parse};
use seqmail_table::{Id, Table};

use crate::solve;

/// An entry with fewer terms does not test a formula.
const FEWEST_TERMS: usize = 8;
/// Well-known entries have hundreds of lines, and the first are the basic ones.
const LINES_READ: usize = 24;
const MOST_KEPT: usize = 3;
/// The solver will not better a formula of this size.
const SHORTEST: usize = 3;
/// The solver needs no more of an entry's terms than this.
const MOST_SOLVED: usize = 40;

/// Remembers each entry's formulas for the length of one analysis.
pub struct Formulas<'a> {
    table: &'a Table,
    known: Mutex<HashMap<Id, Arc<[Definition]>>>,
}

impl<'a> Formulas<'a> {
    pub fn new(table: &'a Table) -> Formulas<'a> {
        Formulas { table, known: Mutex::default() }
    }

    /// Definitions that cite no entry and give this one's terms, shortest first.
    pub fn of(&self, entry: &Definition) -> Arc<[Definition]> {
        let Some(id) = id_of(entry) else { return Arc::default() };
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = known().get(&id) {
            return found.clone();
        }
        let found: Arc<[Definition]> = self.read(id, entry).into();
        known().insert(id, found.clone());
        found
    }

    /// The definition with its entries replaced by their formulas: the shortest of each, then the
    /// second shortest, and so on.
    pub fn substituted(&self, definition: &Definition) -> Vec<Definition> {
        let entries = definition.parts().into_iter().map(|part| (self.of(&part), part));
        let entries: Vec<_> = entries.filter(|(formulas, _)| !formulas.is_empty()).collect();
        let most = entries.iter().map(|(formulas, _)| formulas.len()).max().unwrap_or(0);
        let with_choice = |choice: usize| {
            entries.iter().fold(definition.clone(), |so_far, (formulas, entry)| {
                so_far.replacing(entry, formulas.get(choice).unwrap_or(&formulas[0]))
            })
        };
        (0..most).map(with_choice).collect()
    }

    fn read(&self, id: Id, listed: &Definition) -> Vec<Definition> {
        let Some(entry) = self.table.entry(id).filter(|_| listed.first.len() >= FEWEST_TERMS)
        else {
            return Vec::new();
        };
        let origins = entry.offset.map_or(vec![0, 1], |_| vec![listed.origin]);
        let rules = stated(&entry, LINES_READ);
        let terms = &listed.first[..listed.first.len().min(MOST_SOLVED)];
        let read = rules
            .iter()
            .filter_map(|typed| origins.iter().find_map(|&origin| typed.fitted(origin, terms)));
        let mut found: Vec<Definition> = read.take(MOST_KEPT).collect();
        if found.iter().all(|one| one.size() > SHORTEST) {
            let solved = solve::forms(terms, &[listed.origin.clamp(0, 2)]);
            found.extend(
                solved.into_iter().filter(|form| form.terms(listed.first.len()) == listed.first),
            );
        }
        found.sort_by_cached_key(Definition::size);
        found.dedup();
        found.truncate(MOST_KEPT);
        // Beside `n` itself, any other way to write it only disguises it.
        if found.first().is_some_and(|best| best.size() <= SHORTEST) {
            found.retain(|one| one.size() <= SHORTEST || matches!(one.rule, Rule::Series(..)));
        }
        found
    }
}

/// The rules in an entry's name and first formula lines that cite no entry, plainest first.
pub fn stated(entry: &Entry, lines_read: usize) -> Vec<Typed> {
    let lines = Vec::from_iter([&entry.name].into_iter().chain(&entry.formulas).take(lines_read));
    // An empirical formula is only a guess, which the solver makes for itself.
    let sure = parse::lines(&lines).into_iter().filter(|line| !line.is_conjectured);
    let mut rules: Vec<Typed> =
        sure.flat_map(|line| parse::readings(line.formula, &|_| None)).collect();
    rules.retain(|typed| typed.rule.clone().from(0).is_self_contained());
    // A recurrence will also need its first terms.
    rules.sort_by_cached_key(|typed| {
        let bare = typed.rule.clone().from(0);
        (bare.expressions().iter().any(Expr::is_recurrent), bare.size())
    });
    rules.dedup_by(|one, other| one.rule == other.rule);
    rules
}

pub fn id_of(part: &Definition) -> Option<Id> {
    part.citation()?.name.parse().ok()
}
