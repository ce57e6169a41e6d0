//! Splits text into rows of cells, finding the separator for itself.

use std::borrow::Cow;

use super::cell::{Cell, Style, is_list, is_number_cell};
use crate::request::Limits;
use crate::request::characters::{
    THIN_SPACE, after, has_digit, is_digits, normalise, starts_with_digit,
};
use crate::request::grouping::ungroup;
use crate::request::pattern::Pattern;
use crate::request::tokens::{Kind, classify};

/// In order of preference, where several are on as many lines.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];
/// Enough lines to tell the separator by.
const SAMPLE_LINES: usize = 200;
/// Cells kept for each term of the longest sequence. It bounds memory.
const CELLS_PER_TERM: usize = 50;
/// Room for titles, headers and notes beyond the limit on terms.
const SPARE_ROWS: usize = 10_000;

pub struct Row {
    /// In the text, counting from one.
    pub line: usize,
    /// How many empty rows lie straight above it.
    pub blanks: usize,
    pub cells: Vec<Cell>,
}

/// A row whose cells have not been read yet.
pub struct Record {
    pub line: usize,
    pub blanks: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn values(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_value()).count()
    }

    pub fn first_filled(&self) -> Option<&Cell> {
        self.cells.iter().find(|cell| !cell.is_empty())
    }
}

pub struct Grid {
    /// None is empty.
    pub rows: Vec<Row>,
    pub separator: char,
    /// Whether a `sep=` line named the separator.
    pub is_declared: bool,
    /// False where reading stopped early, to bound memory.
    pub is_whole: bool,
}

impl Grid {
    pub fn split<'a>(lines: impl Iterator<Item = &'a str>, limits: &Limits) -> Self {
        let mut lines = lines.map(normalise).zip(1..).peekable();
        let declared = lines.peek().and_then(|(first, _)| declared_separator(first));
        let (row_limit, mut blanks) = (limits.terms.saturating_add(SPARE_ROWS), 0);
        let kept = lines.skip(usize::from(declared.is_some())).filter_map(|(line, number)| {
            blanks += usize::from(line.trim().is_empty());
            Some((content_of(&line)?.to_owned(), (number, std::mem::take(&mut blanks))))
        });
        let kept: Vec<(String, (usize, usize))> = kept.take(row_limit.saturating_add(1)).collect();
        let separator = declared.unwrap_or_else(|| find_separator(&kept));

        let mut room = cell_limit(limits);
        let thin_spaces_part =
            separator == ' ' && kept.iter().any(|(line, _)| has_loose_thin_space(line));
        let mut fields = Vec::new();
        let mut rest = kept.iter();
        while room > 0
            && let Some((line, (number, blanks))) = rest.next()
        {
            let mut record = Cow::from(line.as_str());
            // A quoted cell may hold line breaks.
            let mut is_open = separator != ' ' && opens_quote(line, separator);
            while is_open && let Some((more, _)) = rest.next() {
                record.to_mut().extend(["\n", more]);
                is_open = more.matches('"').count() % 2 == 0;
            }
            if separator == ' ' {
                record = record
                    .replace(|c| c == '\t' || (thin_spaces_part && c == THIN_SPACE), " ")
                    .into();
            }
            let cells = match equation(&record) {
                Some((index, value)) => vec![index.into(), value.into()],
                None => split_record(&record, separator, room),
            };
            room = room.saturating_sub(cells.len());
            fields.push(Record { line: *number, blanks: *blanks, cells });
        }

        let is_whole = room > 0 && kept.len() <= row_limit;
        Self { is_declared: declared.is_some(), is_whole, ..Self::of(fields, separator) }
    }

    pub fn of(records: Vec<Record>, separator: char) -> Self {
        let style = find_style(records.iter().flat_map(|record| &record.cells), separator);
        let (mut rows, mut empty) = (Vec::new(), 0);
        for Record { line, blanks, cells } in records {
            let cells = cells.iter().map(|cell| Cell::new(cell, style)).collect();
            let row = Row { line, blanks: blanks + empty, cells };
            empty = if row.first_filled().is_some() { 0 } else { row.blanks + 1 };
            rows.extend((empty == 0).then_some(row));
        }
        Self { rows, separator, is_declared: false, is_whole: true }
    }
}

/// The most cells that are read of one table.
pub fn cell_limit(limits: &Limits) -> usize {
    limits.terms.saturating_mul(CELLS_PER_TERM).saturating_add(SPARE_ROWS)
}

/// The separator that Excel's `sep=;` line names.
pub fn declared_separator(line: &str) -> Option<char> {
    after(line.trim_start_matches('"'), "sep=")?.chars().next().filter(char::is_ascii)
}

/// The index and value in `a(3) = 14`, `3: 14` or `3 -> 14`.
pub fn equation(line: &str) -> Option<(&str, &str)> {
    static EQUATION: Pattern = Pattern::new(
        r"^ *(?:[a-zA-Z](?:[(\[]|_\{?)(-?[0-9]+)[)\]}]? *=|(-?[0-9]+) *(?:: |->|=>)) *([^ ,;]+)[,;]? *$",
    );
    if !line.contains(['=', ':', '>']) {
        return None;
    }
    let found = EQUATION.get().captures(line)?;
    Some((found.get(1).or(found.get(2))?.as_str(), found.get(3)?.as_str()))
}

/// A line without its comment, unless nothing else is on it.
fn content_of(line: &str) -> Option<&str> {
    let start = line.trim_start();
    let first_cell = start.split([',', ';', '\t']).next().unwrap_or_default().trim_end();
    let is_comment = start.starts_with('#')
        && classify(first_cell) == Kind::Word
        && (first_cell != "#" || first_cell == start);
    let is_rule = start.bytes().all(|byte| b"|-:+= \t".contains(&byte));
    if is_comment || is_rule || start.starts_with("```") || start.starts_with("//") {
        return None;
    }
    let is_comment_mark = |at: &usize| {
        *at > 0 && !line[at + 1..].starts_with(|c: char| c.is_ascii_uppercase() || c == '#')
    };
    let comment = line.find('#').filter(is_comment_mark).filter(|&at| {
        starts_with_digit(start.trim_start_matches('-')) && !line[..at].contains('"')
    });
    Some(&line[..comment.unwrap_or(line.len())])
}

fn find_separator<T>(lines: &[(String, T)]) -> char {
    let unquoted = |line: &str| line.trim().split('"').step_by(2).collect::<Vec<_>>().join("0");
    let has_numbers = |line: &&str| has_digit(line) && equation(line).is_none();
    let sample: Vec<String> = lines
        .iter()
        .map(|(line, _)| line.as_str())
        .filter(has_numbers)
        .take(SAMPLE_LINES)
        .map(unquoted)
        .collect();
    let count = |separator: char| match separator {
        ' ' => sample.iter().filter(|line| line.contains([' ', '\t'])).count(),
        _ => sample.iter().filter(|line| line.contains(separator)).count(),
    };
    // One column whose larger numbers have thousands commas.
    let numbers = || sample.iter().filter(|line| !line.contains(char::is_alphabetic));
    if numbers().all(|line| is_number_cell(line)) && numbers().any(|line| !line.contains(',')) {
        return ' ';
    }
    // A title has spaces but no separator, so lines of words count only for the others.
    let spaced = numbers().filter(|line| line.contains([' ', '\t'])).count();
    let best = SEPARATORS
        .into_iter()
        .rev()
        .max_by_key(|&separator| if separator == ' ' { spaced } else { count(separator) });
    best.filter(|&separator| count(separator) > 0).unwrap_or(' ')
}

/// Whether a no-break space on this line cannot be grouping thousands.
fn has_loose_thin_space(line: &str) -> bool {
    let is_loose = |word: &str| {
        word.contains(THIN_SPACE)
            && word.split(THIN_SPACE).all(is_digits)
            && ungroup(word, &[THIN_SPACE]).is_none()
    };
    line.contains(THIN_SPACE) && line.split(' ').any(is_loose)
}

fn opens_quote(line: &str, separator: char) -> bool {
    line.matches('"').count() % 2 == 1
        && line.split(separator).any(|cell| cell.trim_start().starts_with('"'))
}

/// At most `room` cells of one record.
fn split_record(record: &str, separator: char, room: usize) -> Vec<String> {
    let is_kept = |cell: &&str| separator != ' ' || !cell.is_empty();
    if !record.contains('"') {
        return record.split(separator).filter(is_kept).take(room).map(String::from).collect();
    }
    // The reader knows a quote only straight after the separator.
    let record = record
        .trim_start_matches(' ')
        .replace(&format!("{separator} \""), &format!("{separator}\""));
    let end = record.match_indices(separator).nth(room).map_or(record.len(), |(at, _)| at);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator as u8)
        .buffer_capacity(end + 1)
        .from_reader(&record.as_bytes()[..end]);
    let mut cells: Vec<String> = match reader.records().next() {
        Some(Ok(cells)) => cells.iter().filter(is_kept).take(room).map(String::from).collect(),
        _ => vec![record.clone()],
    };
    if end < record.len() {
        cells.resize(room, String::new());
    }
    cells
}

fn find_style<'a>(cells: impl Iterator<Item = &'a String> + Clone, separator: char) -> Style {
    let groups_twice = |mark: char| {
        cells.clone().any(|cell| {
            cell.matches(mark).nth(1).is_some() && ungroup(cell.trim(), &[mark]).is_some()
        })
    };
    let points_group = groups_twice('.');
    Style {
        // Semicolons separate cells where the comma is the decimal mark.
        commas_group: !points_group && (separator != ';' || groups_twice(',')),
        points_group,
        has_lists: cells.clone().any(|cell| is_list(cell.trim())),
    }
}
