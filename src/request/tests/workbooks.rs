//! Workbooks, built here part by part. Those that real programs wrote are among the sample messages.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// One sheet with these cells: "A1=5 B1=14".
fn xlsx(cells: &str) -> Vec<u8> {
    let cell = |cell: &str| {
        let (place, value) = cell.split_once('=').unwrap();
        let (kind, value) = value.strip_prefix('\'').map_or(("n", value), |text| ("str", text));
        format!(r#"<row><c r="{place}" t="{kind}"><v>{value}</v></c></row>"#)
    };
    let rows: String = cells.split(' ').map(cell).collect();
    let link = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r1" Target="{target}"
            Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"/></Relationships>"#
        )
    };
    archive(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="a" r:id="r1"/></sheets></workbook>"#),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/a.xml")),
        ("xl/worksheets/a.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ])
}

/// One sheet with these rows, parted by slashes. `7*3` repeats a cell, `3:` a row; `.` is empty.
fn ods(rows: &str) -> Vec<u8> {
    let cell = |cell: &str| {
        let (value, repeats) = cell.split_once('*').unwrap_or((cell, "1"));
        let value = if value == "." { String::new() } else { format!(r#"office:value="{value}""#) };
        format!(r#"<table:table-cell table:number-columns-repeated="{repeats}" {value}/>"#)
    };
    let row = |row: &str| {
        let (repeats, cells) = row.split_once(':').unwrap_or(("1", row));
        let cells: String = cells.split(' ').map(cell).collect();
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>"#
        )
    };
    let rows: String = rows.split('/').map(row).collect();
    archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest/>"),
        ("content.xml", &format!(r#"<table:table table:name="a">{rows}</table:table>"#)),
    ])
}

fn read(bytes: Vec<u8>) -> Vec<Request> {
    parse_message("", "", &[file("runs", bytes)], &Limits::default()).unwrap()
}

#[test]
fn cells_keep_their_places_and_their_digits() {
    let cases = [
        ("B3=1 C3=2 D3=5 E3=14 F3=41.99999999999999 G3=1.32E2", CATALAN),
        ("A1='n B1='a A2=1 B2=1 A3=2 B3=2 A4=3 B4=5", "1 2 5 @1"),
        ("A1=1 B1=2 C1=3 D1='18446744073709551617", "1 2 3 18446744073709551617"),
        ("A1=1 B1=2 C1=3 D1=1.8446744073709552E19", "!rounded to 15 digits"),
        ("A1=1 B1=2 C1=3 D1=1234567890123450", "!rounded to 15 digits"),
        ("B2=1 C2=2 D2=2.5 E2=4", "!\"2.5\" (line 2, column 4)"),
        ("A1=1 B1=2 D1=14 E1=42", "!missing (line 1, column 3)"),
        ("A1=1 B1=2 C1=5 D1=14 XFD1048576='end", "1 2 5 14"),
        ("A1=1 A2=2 A3=5 A4=14 A40=7", "1 2 5 14"),
        ("A1='a A2=1 A3=2 A5=14 A6=42 A7=132", "!missing (line 4, column 1)"),
        ("A1='words", "!no sequence"),
    ];
    check(cases, |cells| read(xlsx(cells)));
    // Programs pad a sheet to its full size with empty cells.
    check([("1*2 2 3 5 .*16379/1048575:.*16384", "1 1 2 3 5")], |rows| read(ods(rows)));
}

#[test]
fn formulas_that_were_never_computed_are_not_read_as_numbers() {
    let empty = include_bytes!("../../../fixtures/workbooks/no-saved-values.xlsx");
    let zeros = include_bytes!("../../../fixtures/workbooks/zeros-saved.xlsx");
    check([("", "!never computed")], |_| read(empty.to_vec()));
    check([("", "!never computed")], |_| read(zeros.to_vec()));
}

#[test]
fn a_small_file_cannot_fill_memory() {
    let bombs = ["1000000:7*100", "7/1000000:./.*90 7", "7*18446744073709551615"];
    check(all(&bombs, "!too large"), |rows| read(ods(rows)));
    check([("A1=1 A400000000=2", "!")], |cells| read(xlsx(cells)));

    let padding = " ".repeat(1 << 20);
    let one = file("a.xlsx", archive(&[("xl/workbook.xml", &padding)]));
    let requests = parse_message("", "", &vec![one; 65], &Limits::default()).unwrap();
    assert!(describe(&requests[0]).contains("damaged"));
    assert!(describe(&requests[64]).contains("too large"));
}
