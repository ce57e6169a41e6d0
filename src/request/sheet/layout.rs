//! Decides how the sequences lie in a grid: where the data starts, and whether it runs across or down.

use seqmail_table::Id;

use super::cell::{Cell, Content};
use super::grid::Row;
use crate::request::characters::is_one_of;
use crate::request::prose::MIN_TERMS;

const INDEX_NAMES: &str =
    "n i j k m x idx index indices position pos # no nr num number row id step size";
const TERM_NAMES: &str = "a(n) a_n a[n] f(n) term terms value values count counts";
const LABEL_NAMES: &str = "name names label sequence seq title";
/// With a number after them, these name whole sequences; anything else names terms.
const SEQUENCE_STEMS: &str = "seq sequence series run set list col column s y f data trial";
const TOTAL_NAMES: &str = "total totals sum summe gesamt somme totale suma average mean";
/// A header may have a row of groups above it and a row of units below.
const HEADER_ROWS: usize = 3;
/// Fewer short lines than this may count up, or follow a word, by chance.
const UNMISTAKABLE_ROWS: usize = 5;
/// After so many empty rows, a column has ended.
const WIDE_GAP: usize = 2;

/// How the sequences lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One a row, and nothing but terms.
    PlainRows,
    /// One a row, with a header or names.
    Rows,
    /// One sequence, read by rows.
    Triangle,
    /// One sequence, down the only column.
    Column,
    /// One a column.
    Columns,
    /// One a column, beside an index.
    Indexed,
    /// An index and a value, but for this line, which has more.
    Overfull {
        line: usize,
    },
    Ambiguous,
}

/// A grid, understood.
pub struct Plan<'a> {
    pub layout: Layout,
    pub header: Option<&'a Row>,
    /// From the first row of data to the last, without totals.
    pub rows: Vec<&'a Row>,
    /// The columns that hold terms, in the order to read them.
    pub columns: Vec<usize>,
    /// The column of indices, or of row numbers.
    pub index: Option<usize>,
    /// The row of indices, where they run across.
    pub index_row: Option<&'a Row>,
    /// The column headed `offset`.
    pub offsets: Option<usize>,
}

impl<'a> Plan<'a> {
    pub fn of(grid: &'a [Row]) -> Option<Self> {
        let mut start =
            grid.iter().position(is_solid).or_else(|| grid.iter().position(holds_data))?;
        let above = grid[..start].iter().rev().take(HEADER_ROWS).filter(|row| row.values() == 0);
        let names_index = |row: &&Row| {
            row.cells.len() > 1 && row.cells.iter().any(|cell| is_named(cell, INDEX_NAMES))
        };
        let width = grid[start].cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_header =
            |row: &&Row| row.cells.iter().filter(|cell| cell.is_text()).count() >= width.min(2);
        let mut header = above.clone().find(names_index).or_else(|| above.clone().find(is_header));

        let mut index_row = None;
        if is_index_row(&grid[start], grid.get(start + 1)) {
            // Over fewer columns than make a sequence, pandas's ",0,1" only numbers them.
            let numbers_columns =
                grid[start].values() < MIN_TERMS && grid[start].cells[0].is_empty();
            (header, index_row) =
                (Some(&grid[start]), Some(&grid[start]).filter(|_| !numbers_columns));
            start += 1;
        }
        let is_total =
            |row: &Row| row.first_filled().is_some_and(|cell| is_named(cell, TOTAL_NAMES));
        let end = grid
            .iter()
            .rposition(|row| holds_data(row) && !is_total(row))
            .map_or(0, |last| last + 1);
        let rows: Vec<&Row> = grid.get(start..end)?.iter().collect();

        let mut is_numeric = vec![false; rows.iter().map(|row| row.cells.len()).max()?];
        for (column, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
            is_numeric[column] |= cell.is_value();
        }
        let mut columns: Vec<usize> =
            (0..is_numeric.len()).filter(|&column| is_numeric[column]).collect();
        let headed = |names: &str| {
            let is_headed = |column: &usize| {
                header
                    .and_then(|row| row.cells.get(*column))
                    .is_some_and(|cell| is_named(cell, names))
            };
            columns.iter().copied().find(is_headed)
        };
        let offsets = headed("offset");
        let has_lists =
            rows.iter().any(|row| row.cells.iter().any(|cell| cell.content == Content::List));
        let index = headed(INDEX_NAMES).filter(|_| columns.len() > 1 || has_lists);
        columns.retain(|&column| Some(column) != offsets && Some(column) != index);

        let mut plan =
            Self { layout: Layout::Rows, header, rows, columns, index, index_row, offsets };
        if let Some(indices) = index_row {
            plan.columns
                .retain(|&column| indices.cells.iter().take(column + 1).any(Cell::is_value));
        } else if !has_lists && !plan.columns.is_empty() {
            plan.layout = plan.choose_layout();
        } else if header.is_none() {
            plan.layout = Layout::PlainRows;
        }
        Some(plan)
    }

    /// Whether its columns could hardly be separate short lists that happen to line up.
    pub fn is_unmistakable(&self) -> bool {
        let is_known = |cell| is_named(cell, INDEX_NAMES) || is_named(cell, TERM_NAMES);
        let is_long = self.rows.len() >= UNMISTAKABLE_ROWS;
        match self.header {
            Some(header) => is_long || header.cells.iter().any(is_known),
            None => is_long && self.index.is_some_and(|index| Some(&index) < self.columns.first()),
        }
    }

    /// Ends the columns where several rows are left empty, and returns the rows below that.
    pub fn cut_at_gap(&mut self) -> Vec<&'a Row> {
        if !matches!(self.layout, Layout::Column | Layout::Columns | Layout::Indexed) {
            return Vec::new();
        }
        let usual = self.rows.iter().skip(1).map(|row| row.blanks).min().unwrap_or(0);
        let has_index = |row: &Row| {
            self.index.and_then(|column| row.cells.get(column)).is_some_and(Cell::is_value)
                && row.values() > 1
        };
        let gap = self
            .rows
            .iter()
            .skip(1)
            .position(|row| row.blanks >= usual + WIDE_GAP && !has_index(row));
        let mut below = self.rows.split_off(gap.map_or(self.rows.len(), |gap| gap + 1));
        below.retain(|row| row.values() > 0);
        below
    }

    fn choose_layout(&mut self) -> Layout {
        let lengths: Vec<usize> = self
            .rows
            .iter()
            .map(|row| row.values().saturating_sub(usize::from(self.index.is_some())))
            .filter(|&length| length > 0)
            .collect();
        let (height, width) = (lengths.len(), self.columns.len());
        if height >= 3 && lengths[0] <= 2 && lengths.windows(2).all(|pair| pair[1] == pair[0] + 1) {
            return Layout::Triangle;
        }
        if let Some(columns) = self.numbered_columns() {
            self.columns = columns;
            return Layout::Rows;
        }
        let is_all_headed = self.header.is_some_and(|row| {
            self.columns[1..]
                .iter()
                .all(|&column| row.cells.get(column).is_some_and(|cell| !cell.is_empty()))
        });
        let counts_up = self.index.is_some() || self.steps_of_one(self.columns[0]) + 1 == height;
        if counts_up
            && !is_all_headed
            && self.rows.iter().take(2).all(|row| row.values() == 2)
            && let Some(row) = self.rows.iter().find(|row| row.values() > 2)
        {
            return Layout::Overfull { line: row.line };
        }
        if self.index.is_some() {
            return if height >= MIN_TERMS || width < MIN_TERMS {
                Layout::Indexed
            } else {
                Layout::Rows
            };
        }
        if width == 1 {
            return Layout::Column;
        }
        let has_labels =
            self.rows.iter().all(|row| row.values() == 0 || row.cells.iter().any(Cell::is_text));
        let is_tall = height >= MIN_TERMS;
        let is_narrow = width < MIN_TERMS && lengths.iter().all(|&length| length == width);
        let runs_down =
            (width == 2 && height > 1) || (is_tall && !has_labels && (is_all_headed || is_narrow));
        if !runs_down {
            return if has_labels || self.header.is_some() {
                Layout::Rows
            } else {
                Layout::PlainRows
            };
        }
        // A b-file saved with its columns swapped has its index last.
        let candidates = if width == 2 { &self.columns[..] } else { &self.columns[..1] };
        self.index = candidates
            .iter()
            .copied()
            .max_by_key(|&column| (self.steps_of_one(column), usize::MAX - column));
        // A first column with a gap is still an index, and the gap is reported.
        let first = self.columns[0];
        self.index = self.index.filter(|&column| match self.steps_of_one(column) {
            steps if column == first => steps * 3 >= (height - 1) * 2,
            steps => steps + 1 == height,
        });
        self.columns.retain(|&column| Some(column) != self.index);
        match self.index {
            Some(_) => Layout::Indexed,
            None if is_all_headed => Layout::Columns,
            None => Layout::Ambiguous,
        }
    }

    /// How often `column` rises by one from a row to the next.
    fn steps_of_one(&self, column: usize) -> usize {
        let values = self.rows.iter().filter_map(|row| row.cells.get(column)?.integer());
        values.clone().zip(values.skip(1)).filter(|&(value, next)| next == value + 1).count()
    }

    /// The columns headed like `t1, t2, t3, t4` or `a(0), a(1), …`, in the order of their numbers.
    fn numbered_columns(&self) -> Option<Vec<usize>> {
        let header = self.header?;
        let numbered = |(column, cell): (usize, &'a Cell)| {
            let name = cell.text.trim_end_matches([')', ']', '}']);
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let is_entry = name.len() == "A000000".len() && name.parse::<Id>().is_ok();
            let names_term = !is_entry
                && !is_one_of(stem.trim_end_matches([' ', '_', '-', '#']), SEQUENCE_STEMS);
            Some((name[stem.len()..].parse::<u32>().ok().filter(|_| names_term)?, column, stem))
        };
        let mut found: Vec<_> = header.cells.iter().enumerate().filter_map(numbered).collect();
        found.sort_unstable();
        let is_series = found.len() >= MIN_TERMS
            && found
                .windows(2)
                .all(|pair| pair[0].0 < pair[1].0 && pair[0].2.eq_ignore_ascii_case(pair[1].2));
        // Terms may run on past the last heading.
        let last = found.iter().map(|named| named.1).max();
        let unheaded = self.columns.iter().copied().filter(|&column| {
            header.cells.get(column).is_none_or(Cell::is_empty) && Some(column) > last
        });
        is_series.then(|| found.iter().map(|named| named.1).chain(unheaded).collect())
    }
}

fn is_named(cell: &Cell, names: &str) -> bool {
    cell.is_text() && is_one_of(cell.text.trim_end_matches(['.', ':', '=', ' ']), names)
}

fn holds_data(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell.is_value() || cell.content == Content::List)
        || entry(row).is_some()
}

/// The entry that a row names, if it holds nothing else.
pub fn entry(row: &Row) -> Option<Id> {
    let mut filled = row.cells.iter().filter(|cell| !cell.is_empty());
    filled.next()?.text.parse().ok().filter(|_| filled.next().is_none())
}

/// Whether a row is surely data, unlike a title or "Rows, 20".
fn is_solid(row: &Row) -> bool {
    let (values, texts) = (row.values(), row.cells.iter().filter(|cell| cell.is_text()).count());
    let starts_with_value = row.first_filled().is_some_and(Cell::is_value);
    row.cells.iter().any(|cell| cell.content == Content::List)
        || values >= 3
        || (values >= texts.max(1) && (starts_with_value || values == 2))
}

/// Whether `row` counts off the columns, as in "n, 0, 1, 2, 3" above "a(n), 1, 1, 2, 5".
fn is_index_row(row: &Row, next: Option<&Row>) -> bool {
    let Some(next) = next else { return false };
    let numbers: Option<Vec<i64>> =
        row.cells.iter().filter(|cell| cell.is_value()).map(Cell::integer).collect();
    let counts = numbers.is_some_and(|numbers| {
        !numbers.is_empty() && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1)
    });
    let is_labelled = row.first_filled().is_some_and(|cell| {
        is_named(cell, INDEX_NAMES) || is_named(cell, LABEL_NAMES) || cell.text.contains('\\')
    });
    let has_empty_corner = row.cells[0].is_empty()
        && !next.cells[0].is_empty()
        && row
            .cells
            .get(1)
            .and_then(Cell::integer)
            .is_some_and(|first| first == 0 || (first <= 1 && row.values() >= MIN_TERMS));
    counts && (is_labelled || has_empty_corner)
}
