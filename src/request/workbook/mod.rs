//! Turns each visible sheet of an `.xlsx` or `.ods` workbook into rows of cells.
//!
//! A few kilobytes can unpack to gigabytes, or name a million rows. So all that a workbook will
//! become is charged to the message's [`Room`] before it is built.

mod ods;

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::characters::normalise;
use super::sheet::Record;
use super::tokens::FLOAT_DIGITS;
use super::{Limits, ReadError, sheet};

/// What the workbooks of one message may unpack to. A million cells of XML take about half of it.
const UNPACKED_BYTES: usize = 64 << 20;
/// Sheets may all name the same part of an archive, which is then parsed again for each. That
/// costs time but no memory, so it is charged at this fraction.
const REREADS_PER_BYTE: usize = 16;
/// Past this, a float no longer holds every integer.
const EXACT_FLOATS: f64 = (1_u64 << 53) as f64;

const DAMAGED: ReadError = ReadError::Unreadable("a damaged or protected workbook");

/// What is left for the workbooks of a message.
pub struct Room {
    bytes: usize,
    cells: usize,
}

impl Room {
    pub fn new(limits: &Limits) -> Self {
        Self { bytes: UNPACKED_BYTES, cells: sheet::cell_limit(limits) }
    }

    fn spend(&mut self, bytes: usize, cells: usize) -> Result<(), ReadError> {
        let fits = bytes <= self.bytes && cells <= self.cells;
        self.bytes = self.bytes.saturating_sub(bytes);
        self.cells = self.cells.saturating_sub(cells);
        if fits { Ok(()) } else { Err(ReadError::TooLarge) }
    }
}

pub struct Sheet {
    pub name: String,
    /// Only those that hold something.
    pub rows: Vec<Record>,
}

/// The sheets in `bytes`, whatever the file is called. `None` where it is no such workbook.
pub fn sheets(bytes: &[u8], room: &mut Room) -> Option<Result<Vec<Sheet>, ReadError>> {
    let is_zip = bytes.starts_with(b"PK");
    let mut archive = is_zip.then(|| ZipArchive::new(Cursor::new(bytes)).ok()).flatten()?;
    let is_excel = archive.index_for_name("xl/workbook.xml").is_some();
    if !is_excel && !ods::is_spreadsheet(&mut archive) {
        return None;
    }
    let read = || {
        let largest_part = measure(&mut archive, room)?;
        if is_excel {
            return excel(bytes, largest_part, room);
        }
        ods::measure(&mut archive, room)?;
        open_document(bytes, room)
    };
    // A fault in the parser must cost the sender this file only.
    Some(catch_unwind(AssertUnwindSafe(read)).unwrap_or(Err(DAMAGED)))
}

/// Unpacks every part to nowhere, since the sizes that an archive declares may be false. Returns
/// the size of the largest.
fn measure(archive: &mut ZipArchive<Cursor<&[u8]>>, room: &mut Room) -> Result<usize, ReadError> {
    let mut largest = 0;
    for index in 0..archive.len() {
        let allowed = room.bytes as u64 + 1;
        let mut part = archive.by_index(index).map_err(|_| DAMAGED)?.take(allowed);
        let copied = io::copy(&mut part, &mut io::sink());
        let size = (allowed - part.limit()) as usize;
        room.spend(size, 0)?;
        copied.map_err(|_| DAMAGED)?;
        largest = largest.max(size);
    }
    Ok(largest)
}

fn excel(bytes: &[u8], largest_part: usize, room: &mut Room) -> Result<Vec<Sheet>, ReadError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
    let names = visible_names(book.sheets_metadata());
    let read = |name: String| {
        room.spend(largest_part / REREADS_PER_BYTE, 1)?;
        let mut cells = book.worksheet_cells_reader(&name).map_err(|_| DAMAGED)?;
        let mut page = Page::default();
        // A program that writes formulas without computing them saves nothing, or 0, for each.
        let (mut formulas, mut computed) = (0, 0);
        while let Some(cell) = cells.next_cell_with_formula().map_err(|_| DAMAGED)? {
            let value: Data = cell.value.into();
            if cell.formula.is_some() {
                formulas += 1;
                computed +=
                    usize::from(!matches!(value, Data::Empty | Data::Float(0.0) | Data::Int(0)));
            }
            page.put((cell.pos.0 as usize, cell.pos.1 as usize), &value, room)?;
        }
        if formulas > 1 && computed == 0 {
            return Err(ReadError::Uncomputed);
        }
        Ok(Sheet { name, rows: page.rows })
    };
    names.into_iter().map(read).collect()
}

fn open_document(bytes: &[u8], room: &mut Room) -> Result<Vec<Sheet>, ReadError> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
    let names = visible_names(book.sheets_metadata());
    let read = |name: String| {
        let cells = book.worksheet_range(&name).map_err(|_| DAMAGED)?;
        room.spend(cells.width() * cells.height(), 1)?;
        let (top, left) = cells.start().unwrap_or_default();
        let mut page = Page::default();
        for (row, column, value) in cells.used_cells() {
            page.put((top as usize + row, left as usize + column), value, room)?;
        }
        Ok(Sheet { name, rows: page.rows })
    };
    names.into_iter().map(read).collect()
}

fn visible_names(sheets: &[calamine::Sheet]) -> Vec<String> {
    let is_shown = |sheet: &&calamine::Sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    };
    sheets.iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect()
}

/// Cells in their rows and columns, so that an error can name them.
#[derive(Default)]
struct Page {
    rows: Vec<Record>,
}

impl Page {
    fn put(&mut self, at: (usize, usize), value: &Data, room: &mut Room) -> Result<(), ReadError> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Float(number) => number_text(*number),
            Data::Int(number) => number.to_string(),
            Data::String(text) => normalise(text).into(),
            Data::Error(_) => "#N/A".into(),
            Data::Bool(truth) => truth.to_string(),
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date".into(),
        };
        let (line, last) = (at.0 + 1, self.rows.last().map_or(0, |row| row.line));
        if line != last {
            let blanks = line.checked_sub(last + 1).ok_or(DAMAGED)?;
            self.rows.push(Record { line, blanks, cells: Vec::new() });
        }
        let cells = &mut self.rows.last_mut().ok_or(DAMAGED)?.cells;
        room.spend(text.len(), 1 + at.1.checked_sub(cells.len()).ok_or(DAMAGED)?)?;
        cells.resize(at.1, String::new());
        cells.push(text);
        Ok(())
    }
}

/// A number as a spreadsheet shows it, in a form that is refused where digits were lost.
fn number_text(number: f64) -> String {
    let noise = number.abs() * 10_f64.powi(-(FLOAT_DIGITS as i32));
    match number.round() + 0.0 {
        whole if whole.abs() >= EXACT_FLOATS => format!("{whole}.0"),
        // A formula may leave 41.99999999999999 where the sheet shows 42.
        whole if (number - whole).abs() <= noise => whole.to_string(),
        _ => number.to_string(),
    }
}
