//! Search against a plain scan.

use std::collections::HashMap;
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::Signed;
use proptest::prelude::*;

use super::best::MAX_MATCHES;
use super::near::TERMS_FOR_EDITS;
use super::query::{Comparison, Query};
use super::{Edit, Found, Kind, Term, overlap};
use crate::tests::query;
use crate::token::Token;
use crate::{Entry, Fields, Id, Rows, Table, TermSearch};

/// Two big terms that have the same token.
pub static TWINS: LazyLock<[u64; 2]> = LazyLock::new(|| {
    let mut random = fastrand::Rng::with_seed(1);
    let mut seen = HashMap::new();
    loop {
        let term = random.u64(1 << 40..);
        if let Some(twin) = seen.insert(Token::of(&term.to_string()).key(), term) {
            return [twin, term];
        }
    }
});

/// Few enough values that runs recur, of every kind that is stored differently.
fn term() -> impl Strategy<Value = BigInt> {
    let edges = [TWINS[0], TWINS[1], 999_999_999, 1_000_000_000];
    prop_oneof![
        12 => (0..3).prop_map(BigInt::from),
        3 => (-2..6).prop_map(BigInt::from),
        1 => (0..edges.len(), -1..2).prop_map(move |(edge, sign)| BigInt::from(edges[edge]) * sign),
    ]
}

/// A table, the rows that it hides, and a query: a run of one row, grown and spoiled at random.
fn case() -> impl Strategy<Value = (Vec<Entry>, Vec<Id>, Vec<Term>)> {
    let rows = prop::collection::vec(prop::collection::vec(term(), 1..36), 1..130);
    let slip =
        prop_oneof![6 => term().prop_map(Term::Number), 2 => Just(Term::Any), 1 => Just(Term::Gap)];
    let slips = prop::collection::vec((any::<usize>(), 0..5, slip), 0..5);
    (rows, any::<[usize; 3]>(), 1..24_usize, slips).prop_map(
        |(rows, [row, start, hidden], length, slips)| {
            let source = &rows[row % rows.len()];
            let run = source[start % source.len() / 2..].iter().take(length);
            let mut query: Vec<Term> = run.cloned().map(Term::Number).collect();
            for (place, kind, term) in slips {
                let place = place % query.len();
                match kind {
                    0 => query[place] = term,
                    1 if query.len() > 1 => drop(query.remove(place)),
                    2 => query.insert(place, term),
                    3 => query.insert(0, term),
                    _ => query.push(term),
                }
            }
            let hidden = [hidden, hidden / 7].map(|row| crate::oeis_id((row % rows.len()) as u32));
            let entries = (0..)
                .zip(rows)
                .map(|(number, terms)| Entry::new(crate::oeis_id(number), "", terms));
            (entries.collect(), hidden.to_vec(), query)
        },
    )
}

fn agrees(wanted: &Term, term: &BigInt, signed: bool) -> bool {
    match wanted {
        Term::Number(number) if signed => number == term,
        Term::Number(number) => number.abs() == term.abs(),
        Term::Any | Term::Gap => true,
    }
}

fn opens_with(terms: &[BigInt], query: &[Term], signed: bool) -> bool {
    match query {
        [] => true,
        [Term::Gap, rest @ ..] => {
            (0..=terms.len()).any(|skip| opens_with(&terms[skip..], rest, signed))
        }
        [wanted, rest @ ..] => {
            terms.first().is_some_and(|term| agrees(wanted, term, signed))
                && opens_with(&terms[1..], rest, signed)
        }
    }
}

/// The fewest edits that make the query a run of the terms, by the textbook table.
fn distance(terms: &[BigInt], query: &[Term]) -> usize {
    let mut above = vec![0; terms.len() + 1];
    for wanted in query {
        let mut row = vec![above[0] + 1];
        for (index, term) in terms.iter().enumerate() {
            let diagonal = above[index] + usize::from(!agrees(wanted, term, false));
            row.push(diagonal.min(above[index + 1] + 1).min(row[index] + 1));
        }
        above = row;
    }
    above.into_iter().min().unwrap()
}

fn without_outer_gaps(mut query: &[Term]) -> &[Term] {
    while let [Term::Gap, rest @ ..] | [rest @ .., Term::Gap] = query {
        query = rest;
    }
    query
}

/// The query with a match's edits undone.
fn corrected(query: &[Term], edits: &[Edit]) -> Vec<Term> {
    let mut query = query.to_vec();
    for edit in edits.iter().rev().cloned() {
        match edit {
            Edit::Changed { query_index, given, expected, .. } => {
                assert_eq!(query[query_index], Term::Number(given));
                query[query_index] = Term::Number(expected);
            }
            Edit::Dropped { query_index, expected, .. } => {
                query.insert(query_index, Term::Number(expected))
            }
            Edit::Added { query_index, .. } => drop(query.remove(query_index)),
        }
    }
    query
}

fn check_exact(found: &Found, visible: &[&Entry], query: &[Term]) {
    let mut scanned: Vec<_> = (visible.iter())
        .filter_map(|entry| {
            let find = |signed| {
                (0..entry.terms.len())
                    .find(|&start| opens_with(&entry.terms[start..], query, signed))
            };
            let exact = find(true).map(|position| (Kind::Exact, position));
            let (kind, position) =
                exact.or(find(false).map(|position| (Kind::Unsigned, position)))?;
            Some((entry.id, kind, position))
        })
        .collect();
    assert_eq!(found.total, scanned.len());
    scanned.sort_by_key(|&(id, kind, position)| {
        (kind, (id.number() as usize + 8) * (position.max(1) + 1))
    });
    scanned.truncate(MAX_MATCHES);
    let matches = found.matches.iter().filter(|found| found.kind <= Kind::Unsigned);
    assert_eq!(
        matches.map(|found| (found.id, found.kind, found.position)).collect::<Vec<_>>(),
        scanned
    );
}

fn check_inexact(table: &Table, found: &Found, visible: &[&Entry], given: &[Term]) {
    let query = without_outer_gaps(given);
    let known = query.iter().filter(|term| matches!(term, Term::Number(_))).count();
    let allowed = TERMS_FOR_EDITS.iter().filter(|&&needed| known >= needed).count();
    let compiled = Query::new(query);
    let flaws = |entry: &Entry| {
        let near = Some(distance(&entry.terms, query)).filter(|&edits| edits <= allowed);
        let overlap = overlap::compare(&Comparison::new(&compiled, table.row_of(entry.id)?));
        near.into_iter().chain(overlap.map(|hit| hit.flaws)).min()
    };
    let mut scanned: Vec<usize> = visible.iter().filter_map(|entry| flaws(entry)).collect();
    scanned.sort_unstable();
    scanned.truncate(MAX_MATCHES);
    let entries: Vec<Entry> =
        found.matches.iter().map(|found| table.entry(found.id).unwrap()).collect();
    assert_eq!(entries.iter().map(|entry| flaws(entry).unwrap()).collect::<Vec<_>>(), scanned);

    for (found, entry) in found.matches.iter().zip(&entries) {
        let run = &entry.terms[found.position..][..found.length];
        let mended = corrected(given, &found.edits);
        let mended = without_outer_gaps(&mended);
        assert!(opens_with(run, &mended[found.lead..][..found.length], false));
        if found.kind == Kind::Near {
            assert_eq!(
                (mended.len(), found.edits.len()),
                (run.len(), distance(&entry.terms, query))
            );
        } else {
            assert!(found.lead == 0 || found.position == 0);
            assert!(
                found.lead + run.len() == query.len()
                    || found.position + run.len() == entry.terms.len()
            );
        }
    }
}

fn check(table: &Table, entries: &[Entry], hidden: &[Id], given: &[Term]) {
    let table = table.without(hidden);
    let visible: Vec<&Entry> = entries.iter().filter(|entry| !hidden.contains(&entry.id)).collect();
    let (found, query) = (table.search(given), without_outer_gaps(given));
    check_exact(&found, &visible, query);
    if found.total > 0 || query.contains(&Term::Gap) {
        assert_eq!(found.matches.len(), found.total.min(MAX_MATCHES));
    } else {
        check_inexact(&table, &found, &visible, given);
    }
}

proptest! {
    #![proptest_config(crate::tests::seeded(400))]

    #[test]
    fn search_gives_what_a_scan_gives((entries, hidden, given) in case()) {
        prop_assume!(!without_outer_gaps(&given).is_empty());
        check(&crate::table_of(&entries), &entries, &hidden, &given);
    }
}

#[test]
fn stopping_early_among_many_matches_changes_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut row = |number: u32| {
        let least = if number.is_multiple_of(9) { -1 } else { 0 };
        Entry::new(
            crate::oeis_id(number),
            "",
            (0..20).map(|_| random.i32(least..2).into()).collect(),
        )
    };
    let entries: Vec<Entry> = (0..1500).map(&mut row).collect();
    let hidden: Vec<Id> = (0..1500).step_by(97).map(crate::oeis_id).collect();
    let table = crate::table_of(&entries);
    for text in [
        "1",
        "0 1 1",
        "1 -1 0",
        "-1 -1 0 -1",
        "1 _ 0 1",
        "_ 1 -1 _",
        "1 1 _ 1 0 0",
        "1 1 1 __ 0 0 0 0",
        "_ _",
        "1 0 5 1 1 0",
        "1 0 5 1 1 5 0 1 0 1",
        "0 1 0 0 1 1 5",
    ] {
        check(&table, &entries, &hidden, &query(text));
    }
}

#[test]
fn overlaps_of_every_length_are_found_at_both_ends() {
    let numbers = |range: std::ops::Range<i32>| range.map(BigInt::from);
    let entries = [Entry::new(crate::oeis_id(0), "", numbers(1000..1024).collect())];
    let table = crate::table_of(&entries);
    for start in 990..1024 {
        for end in start + 1..1034 {
            let given: Vec<Term> = numbers(start..end).map(Term::Number).collect();
            check(&table, &entries, &[], &given);
        }
    }
}
