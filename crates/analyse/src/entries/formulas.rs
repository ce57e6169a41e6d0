//! The formulas of the table's own entries: read from their names and formula lines, or solved from
//! their terms, and trusted only once they give the entry's terms.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use regex::Regex;
use seqmail_formula::{Definition, Expr, Rule, Sequence, parse};
use seqmail_math::Q;
use seqmail_table::{Id, Table};

use crate::solve;

/// An entry with fewer terms does not test a formula.
const FEWEST_TERMS: usize = 8;
/// Well-known entries have hundreds of lines, and the first are the basic ones.
const LINES_READ: usize = 24;
const MOST_KEPT: usize = 3;
/// The solver will not better a formula of this size.
const SHORTEST: usize = 3;
/// An entry's terms beyond these many are small, and add little to the test.
const MOST_CHECKED: usize = 40;
/// A formula that needs more steps than this for them, some hundredths of a second, is no help.
const STEPS: u64 = 600_000;
/// Most lines fail within this many terms, which are quick to compute.
const FIRST_CHECKED: usize = 8;
/// A formula may fail for this many first terms, or need them.
const MOST_STATED: usize = 2;
/// A recurrence may need this many.
const HIGHEST_ORDER: i64 = 30;

/// What follows a formula on its line: a full stop, an author, a range, a remark.
static ENDING: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"\.(\s|$)|;| - _|,? (for|where|with|if|when|in powers)\b|, *(n *>|a\(\d)| \([a-z]{3,} ",
    )
    .expect("the pattern is valid")
});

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
        let lines = [&entry.name].into_iter().chain(&entry.formulas).take(LINES_READ);
        let rules = lines
            .flat_map(|line| statements(line))
            .filter_map(|text| parse::rule(&text, &|_| None).ok());
        let mut rules: Vec<Definition> =
            rules.map(|rule| rule.from(0)).filter(Definition::is_self_contained).collect();
        // A recurrence will also need its first terms.
        rules.sort_by_cached_key(|rule| {
            (rule.expressions().iter().any(Expr::is_recurrent), rule.size())
        });
        rules.dedup();
        let terms = &listed.first[..listed.first.len().min(MOST_CHECKED)];
        let read = rules.iter().filter_map(|bare| {
            origins.iter().find_map(|&origin| fitted(&bare.rule, origin, terms))
        });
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

pub fn id_of(part: &Definition) -> Option<Id> {
    part.citation()?.name.parse().ok()
}

/// The formulas that a line may state. `a(n) = u = v` states two. An empirical one is only a guess,
/// which the solver makes for itself.
fn statements(line: &str) -> Vec<String> {
    let line = ENDING.find(line).map_or(line, |ending| &line[..ending.start()]);
    let after_title = line.split_once(": a(n)").map(|(title, _)| &line[title.len() + 2..]);
    let line = after_title
        .filter(|_| !line.starts_with("Empirical") && !line.starts_with("Conjecture"))
        .unwrap_or(line);
    match line.split(" = ").collect::<Vec<&str>>()[..] {
        [left @ "a(n)", ref sides @ ..] => {
            sides.iter().map(|side| format!("{left} = {side}")).collect()
        }
        [left, right, _, ..] => vec![format!("{left} = {right}")],
        _ => vec![line.to_owned()],
    }
}

/// The rule with as few first terms stated as make it give all the terms.
fn fitted(rule: &Rule, origin: i64, terms: &[Q]) -> Option<Definition> {
    let bare = rule.clone().from(origin);
    let lags = bare
        .expressions()
        .iter()
        .flat_map(Expr::nodes)
        .filter_map(|node| match node {
            Expr::Term(Sequence::Own, indices) => (seqmail_formula::N - &indices[0]).as_integer(),
            _ => None,
        })
        .max();
    let least = match rule {
        Rule::Equation(..) => terms.iter().position(|term| *term != Q::default())? + 1,
        _ => lags.unwrap_or(0).clamp(0, HIGHEST_ORDER) as usize,
    };
    let most =
        if matches!(rule, Rule::Series(..) | Rule::Triangle(_)) { 0 } else { least + MOST_STATED };
    let stating = (least..=most).filter(|stated| stated + FEWEST_TERMS / 2 <= terms.len());
    stating.map(|stated| bare.clone().starting(&terms[..stated])).find(|form| {
        let early = terms.len().min(form.first.len() + FIRST_CHECKED);
        [early, terms.len()].iter().all(|&count| form.run(count, STEPS).0 == terms[..count])
    })
}
