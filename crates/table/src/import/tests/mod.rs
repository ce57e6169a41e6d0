//! Import: the forms that files come in, the errors, and what outlives the old table.

use std::fs;
use std::io::Write;

use flate2::write::GzEncoder;
use tempfile::TempDir;

use super::*;
use crate::files::IMPORTED_FILE;
use crate::tests::entry;
use crate::{Entry, Rows, Table, write_local};

const STRIPPED: &str = include_str!("../../../../../fixtures/table/stripped");
const NAMES: &str = include_str!("../../../../../fixtures/table/names");
const FULL: &str = include_str!("../../../../../fixtures/table/entries.seq");
const TODAY: Date = Date::constant(2026, 9, 1);

mod mirror;

struct Site(TempDir);

impl Site {
    fn new() -> Site {
        Site(tempfile::tempdir().unwrap())
    }

    fn data_dir(&self) -> PathBuf {
        self.0.path().join("data")
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    fn import_paths(&self, paths: &[PathBuf], earlier: Earlier) -> Result<Imported, TableError> {
        import(&self.data_dir(), paths, earlier, B_FILE_TERMS, TODAY, &|_| {})
    }

    /// Imports files named `file1`, `file2` and so on.
    fn import(&self, files: &[impl AsRef<[u8]>]) -> Result<Imported, TableError> {
        let paths: Vec<_> =
            (1..).zip(files).map(|(n, bytes)| self.write(&format!("file{n}"), bytes)).collect();
        self.import_paths(&paths, Earlier::Keep)
    }

    fn entries(&self) -> Vec<Entry> {
        let table = Table::open(&self.data_dir()).unwrap();
        (0..table.rank_count()).map(|rank| table.row(rank).unwrap().entry()).collect()
    }

    fn entry(&self, number: u32) -> Option<Entry> {
        Table::open(&self.data_dir()).unwrap().entry(crate::oeis_id(number))
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_dumps_give_names_and_terms_and_the_starter_table_the_rest() {
    let site = Site::new();
    let imported = site.import(&[NAMES, STRIPPED]).unwrap();
    assert_eq!(
        (imported.entries, imported.date.as_str(), imported.warnings.len()),
        (5, "2026-08-08", 0)
    );
    let expected = Entry {
        name: "Fibonacci numbers.".to_owned(),
        terms: entry(45, "0 1 1 2 3 5 8 13 21 34 55 89 144").terms,
        ..Table::starter().entry(crate::oeis_id(45)).unwrap()
    };
    assert!(
        expected.offset == Some(0)
            && !expected.formulas.is_empty()
            && !expected.programs.is_empty()
    );
    assert_eq!(site.entry(45), Some(expected));
    assert_eq!(site.entry(40), None, "the starter table is replaced");
}

#[test]
fn every_ordinary_form_gives_the_same_table() {
    type Form = fn(&str) -> Vec<u8>;
    let forms: [Form; 13] = [
        |text| gzip(text.as_bytes()),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', " \t\n\n").into(),
        |text| text.trim_end().into(),
        |text| format!("\u{feff}{text}\x1a").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| gzip(&utf16(text, u16::to_le_bytes)),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| text.replace(",-", ", \u{2212}").into(),
        |text| text.replace(" ,", " \t").into(),
        |text| text.replace("\nA000", "\na").into(),
    ];
    let clean = Site::new();
    clean.import(&[STRIPPED, NAMES, FULL]).unwrap();
    for (index, form) in forms.iter().enumerate() {
        let site = Site::new();
        let imported = site.import(&[STRIPPED, NAMES, FULL].map(form)).unwrap();
        assert_eq!(
            (site.entries(), imported.date.as_str()),
            (clean.entries(), "2026-08-08"),
            "form {index}"
        );
    }
}

#[test]
fn dumps_saved_by_a_spreadsheet_are_read() {
    let site = Site::new();
    site.import(&["A000006\nA000007;1;-2;3;;\n;;;;;\n", "\"A000007\",\"One, \"\"two\"\".\"\n"])
        .unwrap();
    assert_eq!(site.entries(), [Entry { name: "One, \"two\".".to_owned(), ..entry(7, "1 -2 3") }]);
}

#[test]
fn a_guessed_code_page_and_missing_names_are_warned_of() {
    let imported = Site::new()
        .import(&[&b"A900001 ,1,\nA900002 ,2,\n"[..], b"#\nA900001 M\xf6bius\n"])
        .unwrap();
    assert!(
        imported.warnings[0].ends_with("file2:2: not UTF-8; such lines were read as Windows-1252")
    );
    assert!(imported.warnings[1].starts_with("no name for 1 of the entries"));
}

#[test]
fn a_bad_file_is_named_with_its_line_and_the_old_table_stays() {
    let site = Site::new();
    site.import(&[STRIPPED, NAMES]).unwrap();
    let before = site.entries();
    let zipped = gzip(STRIPPED.as_bytes());
    let cases: [(&[u8], &str); 14] = [
        (b"A000001 ,1,x,\n", "file1:1: term 2 is not an integer: \"x\""),
        (b"#\r\nA000001 ,1,\r\nA000002 ,2.4E+18,\r\n", "file1:3: term 1 is not an integer"),
        (b"A000001 ,1,,2,\n", "file1:1: term 2 is missing"),
        (b"A000001 ,1,\nA000001 ,2,\n", "file1:2: A000001 was given before, and differently"),
        (b"A000001 ,1,\nA000002 ,2,14", "file1:2: the file is cut short"),
        (b"L000001 ,1,\n", "file1:1: L000001 is a local number"),
        (
            b"A000001 Name.\n\x1b[31m\n",
            "file1:2: expected an A-number at the start of \"\\u{1b}[31m\"",
        ),
        (b"%S A000001 1\nstray\n", "file1:2: expected a line such as"),
        (b"%S A000001 1\n%O A000001 one\n", "file1:2: not an offset"),
        (b"%S A000001 1\n%S A000001 1\n", "file1:2: A000001 has a second %S line"),
        (b"PK\x03\x04\0\0", "file1:1: this is not text"),
        (b"", "file1: the file holds no entries"),
        (&zipped[..zipped.len() - 20], "the file is cut short"),
        (&[&zipped[..zipped.len() - 8], &[0; 8]].concat(), "checksum"),
    ];
    for (bytes, expected) in cases {
        let error = site.import(&[bytes]).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert_eq!(site.entries(), before);
    }
    assert!(matches!(Site::new().import(&[NAMES]), Err(TableError::NoTerms)));
}

#[test]
fn a_checkout_is_read_from_its_seq_folder() {
    let site = Site::new();
    site.write("oeisdata/seq/A000/A000108.seq", FULL);
    site.write("oeisdata/seq/A000/.A000108.seq", "an editor's leftovers");
    site.write("oeisdata/files/A000/a000108.seq", "an upload");
    let imported = site.import_paths(&[site.0.path().join("oeisdata")], Earlier::Keep).unwrap();
    assert_eq!((imported.entries, imported.date.as_str()), (2, "2026-04-10"));
    let catalan = site.entry(108).unwrap();
    assert_eq!((catalan.terms.len(), catalan.offset), (12, Some(0)));
    assert_eq!(catalan.examples, ["For n = 2:", "  ()() and (())."]);
    assert_eq!(site.entry(33999).unwrap().terms[1], (-1).into(), "old files keep signs in %V");
}

#[test]
fn new_dumps_keep_full_and_local_entries_and_drop_the_rest() {
    let site = Site::new();
    site.import(&[STRIPPED, NAMES, FULL]).unwrap();
    write_local(&site.data_dir(), &[Entry { id: crate::local_id(1), ..entry(1, "9 9 8") }])
        .unwrap();
    let old = site.entry(108).unwrap();
    site.import(&["A000108 ,1,1,2,5,\nA000045 ,0,1,\n", "A000108 Renamed.\n"]).unwrap();

    let ids: Vec<String> = site.entries().iter().map(|entry| entry.id.to_string()).collect();
    assert_eq!(ids, ["A000045", "A000108", "A033999", "L000001"]);
    assert_eq!(site.entry(45).unwrap().name, "Fibonacci numbers.");
    let renewed = Entry { name: "Renamed.".to_owned(), terms: old.terms[..4].to_vec(), ..old };
    assert_eq!(site.entry(108), Some(renewed));

    site.import(&["A000108 ,1,2,5,14,\n"]).unwrap();
    let replaced = site.entry(108).unwrap();
    assert_eq!((replaced.offset, replaced.formulas.len()), (None, 0), "the terms have changed");
    site.import_paths(&[site.write("stripped", STRIPPED)], Earlier::Discard).unwrap();
    assert!(site.entry(33999).is_none() && site.entry(108).unwrap().comments.is_empty());
}

#[test]
fn full_entries_alone_are_laid_over_the_table() {
    let (together, in_turn) = (Site::new(), Site::new());
    together.import(&[STRIPPED, NAMES, FULL]).unwrap();
    in_turn.import(&[STRIPPED, NAMES]).unwrap();
    assert_eq!(in_turn.import(&[FULL]).unwrap().date, "2026-08-08");
    assert_eq!(in_turn.entries(), together.entries());
    assert_eq!(in_turn.entry(108).unwrap().terms.len(), 14, "the longer list is kept");
}

#[test]
fn import_cures_a_damaged_table() {
    let site = Site::new();
    site.write(&format!("data/{IMPORTED_FILE}"), "rubbish");
    site.write(&format!("data/{IMPORTED_FILE}.partial"), "left by a killed import");
    let imported = site.import(&[STRIPPED, NAMES]).unwrap();
    assert!(imported.warnings[0].starts_with("the old table was unreadable"));
    assert_eq!(site.entries().len(), 5);
}

#[test]
fn one_import_runs_at_a_time() {
    let site = Site::new();
    let _running = Claim::imported(&site.data_dir()).unwrap();
    assert!(matches!(site.import(&[STRIPPED]), Err(TableError::Busy(_))));
}
