//! Reads the files of one import. What each holds is told from its first line of data, not its name.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::io::{self, ErrorKind, Read};

use jiff::civil::Date;

use super::lines::Lines;
use crate::decimal::{self, is_separator};
use crate::error::excerpt;
use crate::internal::{self, Parser};
use crate::record::Record;
use crate::{Id, TableError};

#[derive(Default)]
pub struct Gathered {
    /// From `stripped`.
    pub digits: BTreeMap<Id, String>,
    /// From `names`.
    pub names: BTreeMap<Id, String>,
    pub full: BTreeMap<Id, Record>,
    /// When `stripped` says that it was made.
    pub dump_date: Option<Date>,
    /// When a full entry was last changed.
    pub latest_edit: Option<Date>,
    pub warnings: Vec<String>,
}

/// What a file holds, and what is remembered between its lines.
enum Content {
    /// `closing_comma`: whether the latest line, and the one before, ended in a comma.
    Terms {
        closing_comma: [bool; 2],
    },
    Names,
    Full(Parser),
}

impl Content {
    fn of(line: &str) -> Content {
        let is_list = |rest: &str| {
            let numeric =
                |c: char| c.is_numeric() || is_separator(c) || " \"+-\u{2212}".contains(c);
            rest.starts_with(" ,") || rest.chars().all(numeric)
        };
        match split_id(line) {
            _ if line.starts_with('%') => Content::Full(Parser::default()),
            Ok((_, rest)) if is_list(rest) => Content::Terms { closing_comma: [false; 2] },
            _ => Content::Names,
        }
    }
}

impl Gathered {
    /// Reads one file; errors call it `file`.
    pub fn read(&mut self, file: &str, stream: impl Read) -> Result<(), TableError> {
        let mut lines =
            Lines::new(stream).map_err(|error| TableError::bad_source(file, explain(&error)))?;
        self.read_lines(&mut lines).map_err(|problem| match lines.number {
            0 => TableError::bad_source(file, problem),
            line => TableError::BadLine { file: file.to_owned(), line, problem },
        })?;
        if let Some(line) = lines.first_legacy {
            self.warnings
                .push(format!("{file}:{line}: not UTF-8; such lines were read as Windows-1252"));
        }
        Ok(())
    }

    fn read_lines(&mut self, lines: &mut Lines) -> Result<(), String> {
        let mut content = None;
        let mut date = None;
        while let Some(line) = lines.next().map_err(|error| explain(&error))? {
            if says_nothing(line) {
                date = date.or_else(|| heading_date(line));
                continue;
            }
            match content.get_or_insert_with(|| Content::of(line)) {
                Content::Terms { closing_comma } => {
                    *closing_comma = [line.ends_with(','), closing_comma[0]];
                    let (id, list) = split_id(line)?;
                    insert(&mut self.digits, id, decimal::normalise(list)?)?;
                }
                Content::Names => {
                    let (id, name) = split_id(line)?;
                    insert(&mut self.names, id, unquote(name))?;
                }
                Content::Full(parser) => {
                    self.latest_edit = self.latest_edit.max(edit_date(line));
                    self.add_full(parser.line(line)?)?;
                }
            }
        }
        match content {
            None => Err("the file holds no entries".to_owned()),
            Some(Content::Terms { closing_comma: [false, true] }) if !lines.terminated => {
                Err("the file is cut short: its last line has no closing comma".to_owned())
            }
            Some(Content::Terms { .. }) => {
                self.dump_date = self.dump_date.max(date);
                Ok(())
            }
            Some(Content::Names) => Ok(()),
            Some(Content::Full(mut parser)) => self.add_full(parser.finish()),
        }
    }

    fn add_full(&mut self, record: Option<Record>) -> Result<(), String> {
        let Some(record) = record else { return Ok(()) };
        let id = imported(record.id)?;
        insert(&mut self.full, id, record)
    }
}

/// A remark, a spreadsheet's empty row, or an A-number alone.
fn says_nothing(line: &str) -> bool {
    internal::is_remark(line.trim_start_matches('"'))
        || line.chars().all(is_separator)
        || line.parse::<Id>().is_ok()
}

/// Files may repeat an entry, but not disagree about it.
fn insert<T: PartialEq>(map: &mut BTreeMap<Id, T>, id: Id, value: T) -> Result<(), String> {
    match map.entry(id) {
        Slot::Vacant(slot) => {
            slot.insert(value);
            Ok(())
        }
        Slot::Occupied(slot) if *slot.get() == value => Ok(()),
        Slot::Occupied(_) => Err(format!("{id} was given before, and differently")),
    }
}

fn imported(id: Id) -> Result<Id, String> {
    if id.is_local() {
        return Err(format!(
            "{id} is a local number, which only `seqmail submissions accept` gives out"
        ));
    }
    Ok(id)
}

/// A dump's line as its A-number and the rest.
fn split_id(line: &str) -> Result<(Id, &str), String> {
    let unquoted = line.strip_prefix('"');
    let text = unquoted.unwrap_or(line);
    let end =
        text.find(|c: char| c.is_whitespace() || is_separator(c) || c == '"').unwrap_or(text.len());
    let (id, rest) = text.split_at(end);
    let id = id
        .parse()
        .map_err(|_| format!("expected an A-number at the start of {}", excerpt(line)))?;
    Ok((imported(id)?, unquoted.and(rest.strip_prefix('"')).unwrap_or(rest)))
}

/// A name as it follows its A-number: after a space, or as a spreadsheet's second cell.
fn unquote(name: &str) -> String {
    let Some(cell) = name.strip_prefix(is_separator).map(str::trim) else {
        return name.trim().to_owned();
    };
    match decimal::unquoted(cell) {
        Some(quoted) => quoted.replace("\"\"", "\""),
        None => cell.to_owned(),
    }
}

/// The date in `# Last Modified: August 8 05:50 UTC 2026`.
fn heading_date(line: &str) -> Option<Date> {
    let (_, stamp) = line.split_once("Last Modified:")?;
    let words: Vec<&str> = stamp.trim_end_matches(is_separator).split_whitespace().collect();
    date(words.first()?, words.get(1)?, words.last()?)
}

/// The date in `%I A000045 M0692 #2594 Apr 10 2026 00:48:09`.
fn edit_date(line: &str) -> Option<Date> {
    let mut words = line.strip_prefix("%I")?.split_whitespace().rev().skip(1);
    let (year, day, month) = (words.next()?, words.next()?, words.next()?);
    date(month, day, year)
}

fn date(month: &str, day: &str, year: &str) -> Option<Date> {
    Date::strptime("%b %d %Y", format!("{} {day} {year}", month.get(..3)?)).ok()
}

fn explain(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::UnexpectedEof => format!("the file is cut short ({error})"),
        _ => error.to_string(),
    }
}
