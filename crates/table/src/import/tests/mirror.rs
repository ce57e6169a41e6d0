//! The table as a mirror: the newest word on each entry counts, in whatever order files arrive.

use num_bigint::BigInt;

use super::*;
use crate::tests::{VERSION_1, VERSION_2, query};
use crate::{TermSearch, Upkeep};

const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";

fn dump(year: u32, lines: &str) -> String {
    format!("# Last Modified: August 8 05:50 UTC {year}\n{lines}")
}

fn full(number: u32, terms: &str, name: &str) -> String {
    let lines = [('S', terms), ('N', name), ('F', "G.f.: as it was."), ('O', "3,1")];
    lines.map(|(tag, text)| format!("%{tag} A{number:06} {text}\n")).concat()
}

fn b_file(indices: std::ops::Range<i64>, term: impl Fn(i64) -> BigInt) -> String {
    indices.map(|n| format!("{n} {}\n", term(n))).collect()
}

fn square(n: i64) -> BigInt {
    (n * n).into()
}

fn orders<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let starting_with = |first: usize| {
        let mut rest = items.to_vec();
        let first = rest.remove(first);
        orders(&rest).into_iter().map(move |order| [vec![first.clone()], order].concat())
    };
    if items.is_empty() { vec![vec![]] } else { (0..items.len()).flat_map(starting_with).collect() }
}

impl Site {
    fn table(&self) -> Table {
        Table::open(&self.data_dir()).unwrap()
    }

    fn import_path(&self, path: PathBuf) -> Result<Imported, TableError> {
        self.import_paths(&[path], Earlier::Keep)
    }

    /// A checkout of oeisdata, made in the given year.
    fn checkout(&self, year: u32, entries: &[(u32, &str, &str)]) -> PathBuf {
        for &(number, terms, name) in entries {
            self.write(&format!("oeisdata/seq/A900/A{number:06}.seq"), full(number, terms, name));
        }
        let time = self.write("oeisdata/time.txt", format!("{year}-03-01T03:00:17-05:00\n"));
        time.parent().unwrap().to_owned()
    }
}

#[test]
fn dumps_a_checkout_and_b_files_give_one_table_in_every_order() {
    let files = Site::new();
    let old = "A000045 ,0,1,1,\nA900001 ,1,2,\nA900002 ,5,6,7,\nA900003 ,8,8,\nA900009 ,9,\n";
    files.write("old/stripped", dump(2020, old));
    files.write("old/names", dump(2020, "A000045 Old.\nA900001 Old.\nA900002 Old.\n"));
    let new =
        "A000045 ,0,1,1,2,\nA000290 ,0,1,4,\nA900001 ,1,2,3,4,\nA900002 ,6,7,8,\nA900004 ,,\n";
    files.write("new/stripped", dump(2026, new));
    files.write("new/names", dump(2026, "A000045 F.\nA000290 S.\nA900001 New.\nA900002 New.\n"));
    let checkout = files.checkout(
        2024,
        &[
            (900_001, "1,2,3", "Extended."),
            (900_002, "5,6,7", "Replaced."),
            (900_003, "8,8", "Withdrawn."),
            (900_004, "4", "Recycled."),
        ],
    );
    files.write("oeisdata/files/A900/b900001.txt", b_file(3..40, |n| (n - 2).into()));
    files.write("oeisdata/files/A900/b900002.txt", b_file(3..40, |n| (n + 2).into()));
    files.write("oeisdata/files/A900/b900003.txt", b_file(3..40, |_| 8.into()));
    let squares = files.write("b000290.txt", b_file(0..200, square));
    let steps = [files.0.path().join("old"), files.0.path().join("new"), checkout, squares];

    let together = Site::new();
    let imported = together.import_paths(&steps, Earlier::Keep).unwrap();
    assert_eq!((imported.entries, imported.date.as_str()), (4, "2026-08-08"));
    let extended = together.entry(900_001).unwrap();
    assert_eq!((extended.name.as_str(), extended.terms.len()), ("New.", 37));
    assert_eq!((extended.offset, extended.formulas.len()), (Some(3), 1));
    let replaced = Entry { name: "New.".into(), ..entry(900_002, "6 7 8") };
    assert_eq!(together.entry(900_002), Some(replaced));
    let squares = together.entry(290).unwrap();
    assert!(squares.terms.len() == 200 && !squares.programs.is_empty());

    let file = |site: &Site| fs::read(site.data_dir().join(IMPORTED_FILE)).unwrap();
    for order in orders(&steps) {
        let site = Site::new();
        for path in &order {
            site.import_path(path.clone()).unwrap();
        }
        assert_eq!(site.entries(), together.entries(), "{order:?}");
        assert!(file(&site) == file(&together), "{order:?}");
    }
}

#[test]
fn a_checkout_that_is_newer_than_the_dump_wins_and_dates_the_table() {
    let site = Site::new();
    let terms = dump(2020, "A900001 ,1,2,3,99,\nA900002 ,7,\n");
    let names = dump(2020, "A900001 Old.\nA900002 Old.\n");
    let checkout = site.checkout(2024, &[(900_001, "1,2,3", "Mended."), (900_003, "5", "Added.")]);
    site.write(
        "oeisdata/seq/A900/A900002.seq",
        "%S A900002\n%N A900002 Free.\n%K A900002 recycled\n",
    );
    site.import_path(checkout).unwrap();
    assert_eq!(site.import(&[terms, names]).unwrap().date, "2024-03-01");
    let summary = |entry: &Entry| format!("{} {}", entry.name, entry.terms.len());
    assert_eq!(site.entries().iter().map(summary).collect::<Vec<_>>(), ["Mended. 3", "Added. 1"]);

    let older = site.import(&[dump(2019, "A900001 ,4,\n")]).unwrap();
    assert!(older.warnings[0].starts_with("the terms of 2019-08-08 are older than the table's"));
    let time = site.write("oeisdata/time.txt", "yesterday");
    let error = site.import_path(time.with_file_name("seq")).unwrap_err().to_string();
    assert!(error.contains("time.txt: expected a time such as"), "{error}");
}

#[test]
fn a_bad_dump_costs_no_full_entry_once_a_good_one_follows() {
    let site = Site::new();
    site.import(&[STRIPPED, NAMES, FULL]).unwrap();
    let before = site.entries();
    site.import(&["A000045 ,7,\n"]).unwrap();
    assert_eq!(site.entry(108), None);
    site.import(&[STRIPPED]).unwrap();
    assert_eq!(site.entries(), before);
}

#[test]
fn a_run_from_a_b_file_finds_its_entry_as_far_as_that_is_kept() {
    let site = Site::new();
    site.write("b/b000290.txt", b_file(0..5000, square));
    site.write("b/b000079.txt", b_file(0..5000, |n| BigInt::from(1) << n));
    site.import_path(site.0.path().join("b")).unwrap();
    let table = site.table();
    assert!(table.info().is_starter && table.rank_count() == Table::starter().rank_count());
    let found = &table.search(&query("10000 10201 10404")).matches[0];
    assert_eq!((found.id, found.position), (crate::oeis_id(290), 100));
    assert_eq!(site.entry(290).unwrap().terms.len(), 1000);
    let powers = table.row_of(crate::oeis_id(79)).unwrap().digits().len();
    assert!((49_000..=50_000).contains(&powers));
}

#[test]
fn a_b_file_is_read_in_every_ordinary_form() {
    let clean = b_file(-1..30, |n| (-7 * n).into());
    for text in [
        format!("# A900001\n\n{clean}\n# The end"),
        clean.replace('\n', " # checked\r\n"),
        clean.replace(' ', " \t ").replace('\n', "\n  "),
        clean.replace(' ', ", ").replace('-', "\u{2212}"),
    ] {
        let site = Site::new();
        site.import_path(site.write("b900001 (1).txt", gzip(text.as_bytes()))).unwrap();
        let entry = site.entry(900_001).unwrap();
        assert_eq!(
            (entry.offset, entry.terms.len(), &entry.terms[2]),
            (Some(-1), 31, &(-7).into())
        );
    }
}

#[test]
fn a_bad_b_file_stops_an_import_only_if_it_was_named() {
    let site = Site::new();
    let checkout = site.checkout(2024, &[(900_001, "1", "One.")]);
    for (name, text, expected) in [
        ("b900001.txt", POINTER, "b900001.txt:1: this is a Git LFS pointer"),
        ("b900002.txt", "1 1\n3 9\n", "b900002.txt:2: expected the index 2, not 3"),
        ("b900003.txt", "1 1\n2 2.4E+18\n", "b900003.txt:2: expected an index and a term"),
        ("b900004.txt", "# None\n", "the b-file holds no terms"),
        ("terms.txt", "1 1\n2 4\n", "terms.txt:1: a b-file's name must give its entry"),
        ("a900001.seq", POINTER, "a900001.seq:1: this is a Git LFS pointer"),
    ] {
        let path = site.write(&format!("oeisdata/files/A900/{name}"), text);
        let error = site.import_path(path).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let warnings = site.import_path(checkout).unwrap().warnings;
    assert!(warnings.len() == 4 && warnings[0].contains("only Git LFS pointers"), "{warnings:?}");
}

#[test]
fn an_import_loses_nothing_of_a_table_of_any_version() {
    for file in [VERSION_1, VERSION_2] {
        let site = Site::new();
        site.write(&format!("data/{IMPORTED_FILE}"), file);
        let before = site.entries();
        site.import(&[dump(2020, "A000045 ,7,\n")]).unwrap();
        site.import(&[STRIPPED]).unwrap();
        assert_eq!(site.table().info().date, "2026-08-08");
        for old in before {
            let new = site.table().entry(old.id).unwrap();
            assert_eq!((&new.name, &new.terms), (&old.name, &old.terms));
            assert!(old.offset.is_none() || new == old, "{}", old.id);
        }
    }
}
