//! Cases that show what each kind of match means.

use super::scan_tests::TWINS;
use super::{Edit, Found, Kind, Match, Term};
use crate::tests::{entry, query};
use crate::{Entry, Fields, Rows, Table, TermSearch};

fn best_in_starter(text: &str) -> Match {
    Table::starter().search(&query(text)).matches.swap_remove(0)
}

#[test]
fn big_terms_with_one_token_are_told_apart() {
    let [one, other] = *TWINS;
    let table = crate::table_of(&[entry(1, &format!("1 {one} 2"))]);
    assert_eq!(table.search(&query(&format!("1 {one}"))).total, 1);
    assert_eq!(table.search(&query(&format!("1 {other}"))), Found::default());
}

#[test]
fn a_near_match_says_which_terms_differ() {
    let found = best_in_starter("1 2 5 15 42 132 1430 4862 77 16796 58786 208012");
    assert_eq!(
        (found.id, found.kind, found.position, found.length),
        (crate::oeis_id(108), Kind::Near, 1, 12)
    );
    let expected = [
        Edit::Changed { query_index: 3, entry_index: 4, given: 15.into(), expected: 14.into() },
        Edit::Dropped { query_index: 6, entry_index: 7, expected: 429.into() },
        Edit::Added { query_index: 8, given: Some(77.into()) },
    ];
    assert_eq!(found.edits, expected);
}

#[test]
fn an_overlap_may_run_past_either_end_or_both() {
    let table = crate::table_of(&[entry(1, "3 14 15 92 65 35")]);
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
    let table =
        crate::table_of(&[entry(1, "1 1 2 3 5 8 13 21 34 55 89"), entry(2, "1 1 2 3 5 8 13")]);
    let found = table.search(&query("1 1 2 3 5 8 13 22 34 55"));
    assert_eq!(
        found.matches.iter().map(|found| found.kind).collect::<Vec<_>>(),
        [Kind::Near, Kind::Overlap]
    );
}

#[test]
fn a_query_far_longer_than_its_entry_finds_it() {
    let squares: Vec<Term> = (0..20_000_i64).map(|n| Term::Number((n * n).into())).collect();
    let best = &Table::starter().search(&squares).matches[0];
    assert_eq!((best.id, best.kind), (crate::oeis_id(290), Kind::Overlap));
}

#[test]
fn wildcards_stand_for_one_term_or_many() {
    let found = best_in_starter("1 _ 5 14 __ 1430");
    assert_eq!((found.id, found.position, found.length), (crate::oeis_id(108), 1, 8));
    assert_eq!(Table::starter().search(&query("_")).total, Table::starter().rank_count());
    assert_eq!(Table::starter().search(&query("__")), Found::default());
}

#[test]
fn a_rare_run_is_found_in_a_table_large_enough_to_sort_in_parallel() {
    let row = |number: u32| {
        Entry::new(
            crate::oeis_id(number),
            "",
            (0..24).map(|n| (number * n % 1009).into()).collect(),
        )
    };
    let table = crate::table_of(&(0..3000).map(row).collect::<Vec<_>>());
    let found = table.search(&query("0 5 10 15"));
    let numbers: Vec<u32> = found.matches.iter().map(|found| found.id.number()).collect();
    assert_eq!(numbers, [5, 1014, 2023]);
}

#[test]
fn pages_give_every_match_once_and_in_one_order() {
    let (table, terms) = (Table::starter(), query("1 2"));
    let total = table.search(&terms).total;
    let page = |skipped| table.search_from(&terms, skipped).matches;
    let all: Vec<Match> = (0..total).step_by(50).flat_map(page).collect();
    let ids: std::collections::HashSet<_> = all.iter().map(|found| found.id).collect();
    assert!(total > 100 && all.len() == total && ids.len() == total);
    assert_eq!(page(30), all[30..80]);
    assert_eq!(page(usize::MAX), []);
}
