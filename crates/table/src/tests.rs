//! The table as a whole: its files, its local entries, the analyser's view, and damage.

use std::fs;

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use seqmail_math::Fp;
use seqmail_math::shape::{HEAD, index_keys};

use super::*;

/// Written by seqmail 0.1.0 from the files in `fixtures/table`. Never write it again.
pub const VERSION_1: &[u8] = include_bytes!("../../../fixtures/table/v1/oeis.table");
/// The same files, with the b-file in `fixtures/table/v2`. Never write it again either.
pub const VERSION_2: &[u8] = include_bytes!("../../../fixtures/table/v2/oeis.table");

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn entry(number: u32, terms: &str) -> Entry {
    let terms = terms.split(' ').map(|term| term.parse().unwrap());
    Entry::new(crate::oeis_id(number), format!("Entry {number}."), terms.collect())
}

pub fn query(text: &str) -> Vec<Term> {
    let term = |word: &str| match word {
        "_" => Term::Any,
        "__" => Term::Gap,
        number => Term::Number(number.parse().unwrap()),
    };
    text.split(' ').map(term).collect()
}

fn local(number: u32, terms: &str) -> Entry {
    Entry { id: crate::local_id(number), ..entry(number, terms) }
}

fn assert_shapes_are_indexed(table: &Table) {
    for row in (0..table.rank_count()).filter_map(|rank| table.row(rank)) {
        let residues: Vec<Fp> = row.terms().iter().take(HEAD).map(Fp::from).collect();
        assert_eq!(row.head(), residues, "{}", row.id());
        for (position, key) in index_keys(&residues) {
            let found: Vec<_> = table.with_shape(key).map(|(row, at)| (row.rank(), at)).collect();
            assert!(found.contains(&(row.rank(), position.into())), "{}", row.id());
            assert!(found.is_sorted());
        }
    }
    assert_eq!(table.with_shape(0x1234_5678_9abc_def0).count(), 0);
}

#[test]
fn a_version_1_file_still_opens_and_answers() {
    let table = crate::table_from_bytes(VERSION_1).unwrap();
    table.verify().unwrap();
    assert_eq!((table.info().entries, table.info().date.as_str()), (6, "2026-08-08"));
    let found = table.search(&query("1 24 252"));
    assert_eq!((found.matches[0].id, found.matches[0].kind), (crate::oeis_id(594), Kind::Unsigned));
    assert_eq!(table.search(&query("2432902008176640000 51090942171709440000")).total, 1);
    let catalan = table.entry(crate::oeis_id(108)).unwrap();
    assert_eq!(
        (catalan.offset, &catalan.keywords[..]),
        (Some(0), &["core", "nonn"].map(String::from)[..])
    );
    assert_shapes_are_indexed(&table);
}

#[test]
fn a_version_2_file_still_opens_and_answers() {
    let table = crate::table_from_bytes(VERSION_2).unwrap();
    table.verify().unwrap();
    let fibonacci = table.row_of(crate::oeis_id(45)).unwrap();
    assert_eq!((fibonacci.listed_count(), fibonacci.term_count()), (13, 21));
    assert_eq!(table.search(&query("2584 4181 6765")).matches[0].position, 18);
    assert_shapes_are_indexed(&table);
}

#[test]
fn local_entries_are_found_at_once_and_rank_last() {
    let folder = tempfile::tempdir().unwrap();
    let before = Table::open(folder.path()).unwrap();
    assert!(before.info().is_starter && !before.is_stale());
    let entries = [local(2, "7 -1 2 5 14 42 133 900 31 4 4 18"), local(1, "6 6 6 1 9 2 8 100 3")];
    write_local(folder.path(), &entries).unwrap();
    assert!(before.is_stale());

    let table = Table::open(folder.path()).unwrap();
    assert!(!table.is_stale());
    assert_eq!(table.info().local_entries, 2);
    assert_eq!(table.entry(crate::local_id(2)).as_ref(), Some(&entries[0]));
    assert_eq!(table.row(table.rank_count() - 1).unwrap().id(), crate::local_id(2));
    let ids =
        |text| table.search(&query(text)).matches.iter().map(|found| found.id).collect::<Vec<_>>();
    assert_eq!(ids("2 5 14 42"), [crate::oeis_id(108), crate::local_id(2)]);
    assert_eq!(ids("14 42 133 901 31 4"), [crate::local_id(2)]);
    assert_shapes_are_indexed(&table);

    write_local(folder.path(), &[]).unwrap();
    assert_eq!(
        table.entry(crate::local_id(1)).as_ref(),
        Some(&entries[1]),
        "an open table is a snapshot"
    );
    assert_eq!(Table::open(folder.path()).unwrap().entry(crate::local_id(1)), None);
}

#[test]
fn a_hidden_entry_is_nowhere() {
    let (catalan, whole) = (crate::oeis_id(108), Table::starter());
    let table = whole.without(&[catalan, crate::oeis_id(999_999)]);
    let row = whole.row_of(catalan).unwrap();
    assert!(table.entry(catalan).is_none() && table.row(row.rank()).is_none());
    assert_eq!(table.search(&query("14 42 132 429")).total, 0);
    for (_, key) in index_keys(row.head()) {
        assert!(table.with_shape(key).all(|(row, _)| row.id() != catalan));
    }
}

#[test]
fn opening_names_what_is_wrong() {
    let folder = tempfile::tempdir().unwrap();
    let error_for = |bytes: &[u8]| {
        fs::write(folder.path().join(IMPORTED_FILE), bytes).unwrap();
        Table::open(folder.path()).unwrap_err().to_string()
    };
    assert!(error_for(b"").contains("damaged: it has only 0 bytes"));
    assert!(error_for(&[b'x'; 999]).contains("does not begin as a seqmail table"));
    assert!(
        error_for(&VERSION_1[..1000])
            .contains(&format!("1000 bytes and should have {}", VERSION_1.len()))
    );
    let mut newer = VERSION_1.to_vec();
    newer[8] = 200;
    assert!(error_for(&newer).contains("format version 200"));
}

/// Uses every way of reading a table.
fn read_all_of(table: &Table) {
    for text in
        ["1", "1 _ 2 __ 5", "1 1 2 3 5 8 14 21 34 55 89", "1 -24 252", "51090942171709440000 1 2 3"]
    {
        table.search(&query(text));
    }
    for row in (0..table.rank_count()).filter_map(|rank| table.row(rank)) {
        assert_eq!(row.terms().len(), row.term_count());
        table.entry(row.id()).map(|entry| entry.to_internal());
        index_keys(row.head()).iter().for_each(|&(_, key)| table.with_shape(key).for_each(drop));
    }
    table.info();
}

#[test]
fn any_changed_byte_is_caught_and_none_causes_a_panic() {
    let places = |file: &'static [u8]| (0..file.len()).map(move |index| (file, index));
    for (file, index) in places(VERSION_1).chain(places(VERSION_2).take(512)) {
        let mut bytes = file.to_vec();
        bytes[index] ^= 1 << (index % 7 + 1);
        if let Ok(table) = crate::table_from_bytes(&bytes) {
            assert!(matches!(table.verify(), Err(TableError::Damaged { .. })), "byte {index}");
            read_all_of(&table);
        }
    }
}

fn field() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(" {0,2}[!-~é]([ -~]{0,9}[!-~])?", 0..3)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn heavy_damage_causes_no_panic(blots in prop::collection::vec((192..VERSION_1.len(), 1..40_usize, prop_oneof![Just(0), Just(255), any::<u8>()]), 1..12)) {
        let mut bytes = VERSION_1.to_vec();
        for (start, length, byte) in blots {
            bytes[start..].iter_mut().take(length).for_each(|spot| *spot = byte);
        }
        if let Ok(table) = crate::table_from_bytes(&bytes) {
            prop_assert_eq!(table.verify().is_ok(), bytes == VERSION_1);
            read_all_of(&table);
        }
    }

    #[test]
    fn an_entry_survives_the_table_and_the_internal_format(
        terms in prop::collection::vec("-?[0-9]{1,45}", 1..40),
        offset in any::<Option<i64>>(),
        (formulas, examples, programs, extensions) in (field(), field(), field(), field()),
        keywords in prop::collection::vec("[a-z]{4}", 0..3),
        author in prop::option::of("[A-Z][a-z]{3}"),
    ) {
        let terms: Vec<BigInt> = terms.iter().map(|term| term.parse().unwrap()).collect();
        let plain = Entry::new(crate::local_id(7), "A name.", terms);
        let entry = Entry { offset, formulas, examples, programs, extensions, keywords, author, ..plain };
        let entries = [entry];
        prop_assert_eq!(&crate::table_of(&entries).entry(crate::local_id(7)).unwrap(), &entries[0]);
        prop_assert_eq!(Entry::parse_internal(&entries[0].to_internal()).unwrap(), entries);
    }
}

#[test]
fn a_line_break_in_a_field_cannot_forge_another() {
    let mut forged = local(1, "1 1 2");
    forged.name = "One\r\n%S L000001 9".to_owned();
    forged.comments = vec!["two\n%A L000001 Someone".to_owned()];
    forged.offset = Some(0);
    let expected = "%I L000001\n%S L000001 1,1,2\n%N L000001 One %S L000001 9\n\
        %C L000001 two\n%C L000001 %A L000001 Someone\n%O L000001 0,3\n";
    assert_eq!(forged.to_internal(), expected);
}
