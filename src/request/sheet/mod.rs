//! Reads sequences from a grid of cells: a CSV file, a b-file, or cells pasted into a message.
//!
//! Titles, headers, labels, notes and totals around the terms are passed over. Anything between
//! two terms that is not a term is an error that names its line and column.

mod cell;
mod grid;
mod layout;

use num_traits::{Signed, Zero};

pub use self::cell::is_number_cell;
use self::cell::{Cell, Content};
use self::grid::{Grid, Row};
pub use self::grid::{Record, cell_limit, declared_separator, equation};
pub use self::layout::Layout;
use self::layout::Plan;
use super::characters::{has_digit, shorten, unsigned};
use super::command;
use super::error::{Fault, Place, ReadError};
use super::terms::{self, List};
use super::tokens::{FLOAT_DIGITS, Kind, Opening, Verb, tokenize};
use super::{Limits, Mode, Request, Term};

/// Enough of a name or a heading to tell its sequence by.
const LABEL_CHARS: usize = 60;
/// Cells quoted in the excerpt of a sequence that cannot be read.
const EXCERPT_CELLS: usize = 12;
/// A term with fewer significant digits than this is round by nature, not by rounding.
const ROUNDED_DIGITS: usize = 13;

/// Where a grid came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A spreadsheet may have rounded its numbers.
    Spreadsheet,
    Text,
}

/// What a grid holds.
pub struct Reading {
    pub layout: Layout,
    /// Whether it has a header or a `sep=` line.
    pub is_headed: bool,
    /// Whether only spaces part its cells, so that any sentence could pass for a header.
    pub is_spaced: bool,
    /// Whether its columns could hardly be separate short lists that happen to line up.
    pub is_unmistakable: bool,
    /// At most one more than the limit.
    pub requests: Vec<Request>,
    /// Numbers that lie far below a column, and are no part of it.
    pub strays: Vec<Stray>,
}

pub struct Stray {
    pub line: usize,
    pub text: String,
}

/// A place in the grid, whose cell is missing where its row is short.
#[derive(Clone, Copy)]
struct Slot<'a> {
    row: &'a Row,
    column: usize,
}

impl<'a> Slot<'a> {
    fn cell(self) -> Option<&'a Cell> {
        self.row.cells.get(self.column).filter(|cell| !cell.is_empty())
    }

    fn place(self) -> Place {
        Place::Cell { line: self.row.line, column: self.column + 1 }
    }
}

pub fn read<'a>(lines: impl Iterator<Item = &'a str>, source: Source, limits: &Limits) -> Reading {
    read_grid(&Grid::split(lines, limits), source, limits)
}

/// Reads the cells of a workbook's sheet.
pub fn read_cells(rows: Vec<Record>, limits: &Limits) -> Reading {
    read_grid(&Grid::of(rows, '\t'), Source::Spreadsheet, limits)
}

fn read_grid(grid: &Grid, source: Source, limits: &Limits) -> Reading {
    let may_be_rounded =
        source == Source::Spreadsheet || grid.separator == '\t' || grid.is_declared;
    let mut plan = Plan::of(&grid.rows);
    let strays = plan.as_mut().map(Plan::cut_at_gap).unwrap_or_default().into_iter().map(|row| {
        let cells = Vec::from_iter(row.cells.iter().map(|cell| &*cell.text));
        Stray { line: row.line, text: cells.join(" ").trim().into() }
    });
    let plan = plan.as_ref();
    let mut reading = Reading {
        layout: plan.map_or(Layout::PlainRows, |plan| plan.layout),
        is_headed: grid.is_declared || plan.is_some_and(|plan| plan.header.is_some()),
        is_spaced: grid.separator == ' ',
        is_unmistakable: grid.is_declared || plan.is_some_and(Plan::is_unmistakable),
        requests: plan.map_or_else(Vec::new, |plan| {
            Extractor { plan, source, may_be_rounded, limits }.requests()
        }),
        strays: strays.collect(),
    };
    let is_too_long = |request: &Request| {
        matches!(request, Request::Invalid { error: ReadError::TooManyTerms { .. }, .. })
    };
    let names_limit = reading.requests.len() > limits.requests
        || reading.requests.last().is_some_and(is_too_long);
    if !grid.is_whole && !names_limit {
        reading.requests = vec![Request::invalid(None, "", ReadError::TooLarge)];
    }
    reading
}

struct Extractor<'a> {
    plan: &'a Plan<'a>,
    source: Source,
    may_be_rounded: bool,
    limits: &'a Limits,
}

impl<'a> Extractor<'a> {
    fn requests(&self) -> Vec<Request> {
        let Plan { layout, rows, columns, .. } = self.plan;
        let wanted = self.limits.requests.saturating_add(1);
        match layout {
            Layout::PlainRows | Layout::Rows => {
                rows.iter().filter_map(|row| self.row(row)).take(wanted).collect()
            }
            Layout::Column | Layout::Columns | Layout::Indexed => {
                columns.iter().take(wanted).map(|&column| self.column(column)).collect()
            }
            Layout::Triangle => {
                let slots: Vec<Slot> = rows.iter().flat_map(|row| self.across(row)).collect();
                vec![request(self.list(&slots, None), None, &slots, None)]
            }
            &Layout::Overfull { line } => vec![Request::invalid(
                None,
                &excerpt(&self.across(rows[0])),
                ReadError::Overfull { line },
            )],
            Layout::Ambiguous => vec![Request::invalid(
                None,
                &excerpt(&self.across(rows[0])),
                ReadError::RowsOrColumns,
            )],
        }
    }

    fn row(&self, row: &'a Row) -> Option<Request> {
        let mode =
            row.first_filled().and_then(|cell| Opening::of(&cell.text).verb).and_then(Verb::mode);
        let name = row.first_filled().filter(|cell| Opening::of(&cell.text).verb.is_none());
        let offset = self.plan.offsets.and_then(|column| row.cells.get(column)?.integer());
        if let Some(cell) = row.cells.iter().find(|cell| cell.content == Content::List) {
            let mut request =
                command::sequence(&tokenize(&cell.text), mode, &cell.text, self.limits).request;
            if let Request::Sequence { offset: given, details, .. } = &mut request {
                (*given, details.label) = (given.or(offset), label(name));
            }
            return Some(request);
        }
        let slots = self.across(row);
        let Some(first) = slots.first() else {
            return layout::entry(row).map(Request::Entry);
        };
        let offset = offset.or_else(|| self.plan.index_row?.cells.get(first.column)?.integer());
        // Without an index above it, a row that starts late has lost a term.
        let opening = self.plan.columns.first().map(|&column| Slot { row, column });
        let list =
            match opening.filter(|slot| slot.cell().is_none() && self.plan.index_row.is_none()) {
                Some(slot) => Err(ReadError::EmptyPlace(slot.place())),
                None => self.list(&slots, offset),
            };
        Some(request(list, mode, &slots, name))
    }

    /// The slots of a row from its first term to its last. None if it has no term.
    fn across(&self, row: &'a Row) -> Vec<Slot<'a>> {
        let Plan { columns, header, index, offsets, .. } = self.plan;
        let (Some(&first), Some(&last)) = (columns.first(), columns.last()) else {
            return Vec::new();
        };
        if row.values() == 0 {
            return Vec::new();
        }
        let is_headed = |column| header.is_some_and(|row| Slot { row, column }.cell().is_some());
        let mut slots: Vec<Slot> = if columns.is_sorted() {
            // A column with no number in it is a note if it has a heading, and otherwise a hole.
            let is_terms = |column: &usize| {
                ![*index, *offsets].contains(&Some(*column))
                    && (columns.binary_search(column).is_ok()
                        || (*column < last && !is_headed(*column)))
            };
            (first..row.cells.len()).filter(is_terms).map(|column| Slot { row, column }).collect()
        } else {
            columns.iter().map(|&column| Slot { row, column }).collect()
        };
        if !slots.iter().any(|slot| slot.cell().is_some_and(Cell::is_value)) {
            return Vec::new();
        }
        // Something like "l32" straight after the terms is a slip, unless it is headed as a note.
        let after = Slot { row, column: last + 1 };
        let is_slip = |cell: &Cell| {
            has_digit(&cell.text) && cell.text.chars().filter(|c| !c.is_ascii_digit()).count() == 1
        };
        if after.cell().is_some_and(is_slip) && !is_headed(after.column) {
            slots.push(after);
        }
        trim(&slots, |cell| cell.is_words()).to_vec()
    }

    fn column(&self, column: usize) -> Request {
        let slots: Vec<Slot> = self.plan.rows.iter().map(|&row| Slot { row, column }).collect();
        let unfilled =
            slots.first().filter(|slot| slot.cell().is_none() && self.plan.index.is_none());
        let slots = trim(&slots, |_| false);
        let list = match slots.len() {
            _ if let Some(slot) = unfilled => Err(ReadError::EmptyPlace(slot.place())),
            _ if let Some(line) = self.empty_line(slots) => {
                Err(ReadError::EmptyPlace(Place::Cell { line, column: column + 1 }))
            }
            length if length > self.limits.terms => {
                Err(ReadError::TooManyTerms { limit: self.limits.terms })
            }
            _ => self.first_index(slots).and_then(|offset| self.list(slots, offset)),
        };
        request(list, None, slots, self.plan.header.and_then(|row| row.cells.get(column)))
    }

    /// The first empty row within a spreadsheet's column that has no index to show what is missing.
    fn empty_line(&self, slots: &[Slot]) -> Option<usize> {
        let later = slots
            .get(1..)
            .filter(|_| self.source == Source::Spreadsheet && self.plan.index.is_none())?;
        // Some programs leave an empty line after every row.
        let usual = later.iter().map(|slot| slot.row.blanks).min()?;
        later.iter().find(|slot| slot.row.blanks > usual).map(|slot| slot.row.line - 1)
    }

    /// Checks that the index rises by one beside `slots`, and returns its first value.
    fn first_index(&self, slots: &[Slot]) -> Result<Option<i64>, ReadError> {
        let Some(column) = self.plan.index else {
            return Ok(None);
        };
        let (mut first, mut last) = (None, None);
        for slot in slots.iter().map(|slot| Slot { column, ..*slot }) {
            let cell = slot.cell().ok_or(ReadError::EmptyPlace(slot.place()))?;
            let index = cell
                .integer()
                .ok_or_else(|| ReadError::at(&cell.text, slot.place(), Fault::NotAnIndex))?;
            if let Some(from) = last.replace(index).filter(|from| from + 1 != index) {
                return Err(ReadError::IndexJump { from, to: index, line: slot.row.line });
            }
            first.get_or_insert(index);
        }
        Ok(first)
    }

    fn list(&self, slots: &[Slot], offset: Option<i64>) -> Result<List, ReadError> {
        if slots.len() > self.limits.terms {
            return Err(ReadError::TooManyTerms { limit: self.limits.terms });
        }
        let term = |slot: &Slot| {
            let cell = slot.cell().ok_or(ReadError::EmptyPlace(slot.place()))?;
            let kind = if let Content::Value(kind) = cell.content { kind } else { Kind::Word };
            terms::term(kind, &cell.text, self.limits)
                .map_err(|fault| ReadError::at(&cell.text, slot.place(), fault))
        };
        let terms: Vec<Term> = slots.iter().map(term).collect::<Result<_, _>>()?;
        match self.may_be_rounded.then(|| first_rounded(slots, &terms)).flatten() {
            Some(error) => Err(error),
            None => List { terms, offset, ..List::default() }.checked(),
        }
    }
}

fn request(
    list: Result<List, ReadError>,
    mode: Option<Mode>,
    slots: &[Slot],
    name: Option<&Cell>,
) -> Request {
    let mut request = terms::item(list, mode, &excerpt(slots), 0..0).request;
    if let Request::Sequence { details, .. } = &mut request {
        details.label = label(name);
    }
    request
}

fn label(name: Option<&Cell>) -> Option<String> {
    name.filter(|cell| cell.is_text()).map(|cell| shorten(&cell.text, LABEL_CHARS))
}

/// `slots` without the empty cells, and those that `is_note` picks, at either end.
fn trim<'s, 'a>(slots: &'s [Slot<'a>], is_note: impl Fn(&Cell) -> bool) -> &'s [Slot<'a>] {
    let counts = |slot: &Slot| slot.cell().is_some_and(|cell| !is_note(cell));
    match (slots.iter().position(counts), slots.iter().rposition(counts)) {
        (Some(first), Some(last)) => &slots[first..=last],
        _ => &[],
    }
}

fn excerpt(slots: &[Slot]) -> String {
    let texts =
        slots.iter().take(EXCERPT_CELLS).map(|slot| slot.cell().map_or("", |cell| &cell.text));
    texts.collect::<Vec<_>>().join(", ")
}

/// The error for the first term that a spreadsheet seems to have rounded: no term has anything but
/// zeros past its 15th digit. A multiple of the term before it, like 20!, has earned its zeros.
fn first_rounded(slots: &[Slot], terms: &[Term]) -> Option<ReadError> {
    let digits = |index: usize| slots[index].cell().map_or("", |cell| unsigned(&cell.text));
    let significant = |index: usize| digits(index).trim_end_matches('0').len();
    let mut long = (0..slots.len()).filter(|&index| digits(index).len() > FLOAT_DIGITS);
    if long.clone().any(|index| significant(index) > FLOAT_DIGITS) {
        return None;
    }
    let is_multiple = |index: usize| match &terms[index.saturating_sub(1)..=index] {
        [Term::Number(before), Term::Number(term)] => {
            let before = before.numer().abs();
            before.bits() > 8 && before != term.numer().abs() && (term.numer() % before).is_zero()
        }
        _ => false,
    };
    let index = long.find(|&index| significant(index) >= ROUNDED_DIGITS && !is_multiple(index))?;
    Some(ReadError::at(digits(index), slots[index].place(), Fault::Rounded))
}
