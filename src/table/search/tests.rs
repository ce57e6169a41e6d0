//! Search against a plain scan, and the cases that show what each kind of match means.

use std::collections::HashMap;
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::Signed;
use proptest::prelude::*;

use super::best::MAX_MATCHES;
use super::near::TERMS_FOR_EDITS;
use super::query::{Comparison, Query};
use super::{Edit, Found, Kind, Term, overlap};
use crate::table::tests::{entry, query};
use crate::table::token::Token;
use crate::table::{Entry, Id, Table};

/// Two big terms that have the same token.
static TWINS: LazyLock<[u64; 2]> = LazyLock::new(|| {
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
            let hidden = [hidden, hidden / 7].map(|row| Id::oeis((row % rows.len()) as u32));
            let entries = (0..)
                .zip(rows)
                .map(|(number, terms)| Entry::new(Id::oeis(number), "", terms));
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
            terms
                .first()
                .is_some_and(|term| agrees(wanted, term, signed))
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
            Edit::Changed {
                query_index,
                given,
                expected,
                ..
            } => {
                assert_eq!(query[query_index], Term::Number(given));
                query[query_index] = Term::Number(expected);
            }
            Edit::Dropped {
                query_index,
                expected,
                ..
            } => query.insert(query_index, Term::Number(expected)),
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
    let matches = found
        .matches
        .iter()
        .filter(|found| found.kind <= Kind::Unsigned);
    assert_eq!(
        matches
            .map(|found| (found.id, found.kind, found.position))
            .collect::<Vec<_>>(),
        scanned
    );
}

fn check_inexact(table: &Table, found: &Found, visible: &[&Entry], given: &[Term]) {
    let query = without_outer_gaps(given);
    let known = query
        .iter()
        .filter(|term| matches!(term, Term::Number(_)))
        .count();
    let allowed = TERMS_FOR_EDITS
        .iter()
        .filter(|&&needed| known >= needed)
        .count();
    let compiled = Query::new(query);
    let flaws = |entry: &Entry| {
        let near = Some(distance(&entry.terms, query)).filter(|&edits| edits <= allowed);
        let overlap = overlap::compare(&Comparison::new(&compiled, table.row_of(entry.id)?));
        near.into_iter().chain(overlap.map(|hit| hit.flaws)).min()
    };
    let mut scanned: Vec<usize> = visible.iter().filter_map(|entry| flaws(entry)).collect();
    scanned.sort_unstable();
    scanned.truncate(MAX_MATCHES);
    let entries: Vec<Entry> = found
        .matches
        .iter()
        .map(|found| table.entry(found.id).unwrap())
        .collect();
    assert_eq!(
        entries
            .iter()
            .map(|entry| flaws(entry).unwrap())
            .collect::<Vec<_>>(),
        scanned
    );

    for (found, entry) in found.matches.iter().zip(&entries) {
        let run = &entry.terms[found.position..][..found.length];
        let mended = corrected(given, &found.edits);
        let mended = without_outer_gaps(&mended);
        assert!(opens_with(
            run,
            &mended[found.lead..][..found.length],
            false
        ));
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

proptest! {
    #![proptest_config(crate::table::tests::seeded(400))]

    #[test]
    fn search_gives_what_a_scan_gives((entries, hidden, given) in case()) {
        let table = Table::of(&entries).without(&hidden);
        let visible: Vec<&Entry> = entries.iter().filter(|entry| !hidden.contains(&entry.id)).collect();
        let (found, query) = (table.search(&given), without_outer_gaps(&given));
        prop_assume!(!query.is_empty());
        check_exact(&found, &visible, query);
        if found.total > 0 || query.contains(&Term::Gap) {
            prop_assert_eq!(found.matches.len(), found.total.min(MAX_MATCHES));
        } else {
            check_inexact(&table, &found, &visible, &given);
        }
    }
}

fn best_in_starter(text: &str) -> super::Match {
    Table::starter().search(&query(text)).matches.swap_remove(0)
}

#[test]
fn big_terms_with_one_token_are_told_apart() {
    let [one, other] = *TWINS;
    let table = Table::of(&[entry(1, &format!("1 {one} 2"))]);
    assert_eq!(table.search(&query(&format!("1 {one}"))).total, 1);
    assert_eq!(
        table.search(&query(&format!("1 {other}"))),
        Found::default()
    );
}

#[test]
fn a_near_match_says_which_terms_differ() {
    let found = best_in_starter("1 2 5 15 42 132 1430 4862 77 16796 58786 208012");
    assert_eq!(
        (found.id, found.kind, found.position, found.length),
        (Id::oeis(108), Kind::Near, 1, 12)
    );
    let expected = [
        Edit::Changed {
            query_index: 3,
            entry_index: 4,
            given: 15.into(),
            expected: 14.into(),
        },
        Edit::Dropped {
            query_index: 6,
            entry_index: 7,
            expected: 429.into(),
        },
        Edit::Added {
            query_index: 8,
            given: Some(77.into()),
        },
    ];
    assert_eq!(found.edits, expected);
}

#[test]
fn an_overlap_may_run_past_either_end_or_both() {
    let table = Table::of(&[entry(1, "3 14 15 92 65 35")]);
    let cases = [
        ("14 15 92 65 35 89 79", (0, 1, 5)),
        ("7 0 3 14 -15 92 65", (2, 0, 5)),
        ("0 3 14 _ 92 65 35 89", (1, 0, 6)),
    ];
    for (text, expected) in cases {
        let found = &table.search(&query(text)).matches[0];
        assert_eq!(
            (found.kind, (found.lead, found.position, found.length)),
            (Kind::Overlap, expected),
            "{text}"
        );
    }
    assert_eq!(table.search(&query("92 65 35 89 79 32")), Found::default());
}

#[test]
fn a_slip_in_a_famous_sequence_beats_a_slight_overlap() {
    let table = Table::of(&[
        entry(1, "1 1 2 3 5 8 13 21 34 55 89"),
        entry(2, "1 1 2 3 5 8 13"),
    ]);
    let found = table.search(&query("1 1 2 3 5 8 13 22 34 55"));
    assert_eq!(
        found
            .matches
            .iter()
            .map(|found| found.kind)
            .collect::<Vec<_>>(),
        [Kind::Near, Kind::Overlap]
    );
}

#[test]
fn a_query_far_longer_than_its_entry_finds_it() {
    let squares: Vec<Term> = (0..20_000_i64)
        .map(|n| Term::Number((n * n).into()))
        .collect();
    let best = &Table::starter().search(&squares).matches[0];
    assert_eq!((best.id, best.kind), (Id::oeis(290), Kind::Overlap));
}

#[test]
fn wildcards_stand_for_one_term_or_many() {
    let found = best_in_starter("1 _ 5 14 __ 1430");
    assert_eq!(
        (found.id, found.position, found.length),
        (Id::oeis(108), 1, 8)
    );
    assert_eq!(
        Table::starter().search(&query("_")).total,
        Table::starter().len()
    );
    assert_eq!(Table::starter().search(&query("__")), Found::default());
}

#[test]
fn a_rare_run_is_found_in_a_table_large_enough_to_sort_in_parallel() {
    let row = |number: u32| {
        Entry::new(
            Id::oeis(number),
            "",
            (0..24).map(|n| (number * n % 1009).into()).collect(),
        )
    };
    let table = Table::of(&(0..3000).map(row).collect::<Vec<_>>());
    let found = table.search(&query("0 5 10 15"));
    let numbers: Vec<u32> = found
        .matches
        .iter()
        .map(|found| found.id.number())
        .collect();
    assert_eq!(numbers, [5, 1014, 2023]);
}
