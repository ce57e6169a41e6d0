//! Reads the files of one import. What each holds is told from its first line of data, not its name.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::io::{self, ErrorKind, Read};

use jiff::civil::Date;

use super::b_file;
use super::lines::Lines;
use super::sources::{BFile, Day, Full};
use crate::decimal::{self, is_separator};
use crate::error::excerpt;
use crate::internal::{self, Parser};
use crate::record::Record;
use crate::{Id, TableError};

/// Dumps of one kind, by the day in their headings. Those of one day are parts of one.
pub type Dumps = BTreeMap<Option<Day>, BTreeMap<Id, String>>;

#[derive(Default)]
pub struct Gathered {
    /// From `stripped`.
    pub digits: Dumps,
    /// From `names`.
    pub names: Dumps,
    pub full: BTreeMap<Id, Full>,
    pub b_files: BTreeMap<Id, BFile>,
    pub warnings: Vec<String>,
}

/// What a file holds, and what is remembered between its lines.
enum Content {
    /// `closing_comma`: whether the latest line, and the one before, ended in a comma.
    Terms {
        closing_comma: [bool; 2],
    },
    Names,
    /// With the day on which the entry being read was last edited.
    Full(Parser, Option<Day>),
}

impl Content {
    fn of(line: &str) -> Content {
        let is_list = |rest: &str| {
            let numeric =
                |c: char| c.is_numeric() || is_separator(c) || " \"+-\u{2212}".contains(c);
            rest.starts_with(" ,") || rest.chars().all(numeric)
        };
        match split_id(line) {
            _ if line.starts_with('%') => Content::Full(Parser::default(), None),
            Ok((_, rest)) if is_list(rest) => Content::Terms { closing_comma: [false; 2] },
            _ => Content::Names,
        }
    }
}

impl Gathered {
    /// Reads a dump or full entries; errors call it `file`. `checkout` is the day of the checkout
    /// that it is in.
    pub fn read(
        &mut self,
        file: &str,
        stream: impl Read,
        checkout: Option<Day>,
    ) -> Result<(), TableError> {
        let legacy = with_lines(file, stream, |lines| {
            self.read_lines(lines, checkout).map(|()| lines.first_legacy)
        })?;
        if let Some(line) = legacy {
            self.warnings
                .push(format!("{file}:{line}: not UTF-8; such lines were read as Windows-1252"));
        }
        Ok(())
    }

    pub fn add_b_file(&mut self, id: Id, file: BFile) {
        if self.b_files.get(&id).is_none_or(|earlier| !file.is_older_than(earlier)) {
            self.b_files.insert(id, file);
        }
    }

    fn read_lines(&mut self, lines: &mut Lines, checkout: Option<Day>) -> Result<(), String> {
        let mut content = None;
        let mut day = None;
        while let Some(line) = lines.next().map_err(|error| explain(&error))? {
            if says_nothing(line) {
                day = day.or_else(|| heading_day(line).filter(|_| content.is_none()));
                continue;
            }
            if content.is_none() {
                b_file::refuse_misplaced(line)?;
            }
            match content.get_or_insert_with(|| Content::of(line)) {
                Content::Terms { closing_comma } => {
                    *closing_comma = [line.ends_with(','), closing_comma[0]];
                    let (id, list) = split_id(line)?;
                    insert(self.digits.entry(day).or_default(), id, decimal::normalise(list)?)?;
                }
                Content::Names => {
                    let (id, name) = split_id(line)?;
                    insert(self.names.entry(day).or_default(), id, unquote(name))?;
                }
                Content::Full(parser, edited) => {
                    if let Some(record) = parser.line(line)? {
                        self.add_full(record, edited.take(), checkout)?;
                    }
                    *edited = edit_day(line).or(*edited);
                }
            }
        }
        match content {
            None => Err("the file holds no entries".to_owned()),
            Some(Content::Terms { closing_comma: [false, true] }) if !lines.terminated => {
                Err("the file is cut short: its last line has no closing comma".to_owned())
            }
            Some(Content::Terms { .. } | Content::Names) => Ok(()),
            Some(Content::Full(mut parser, edited)) => {
                parser.finish().map_or(Ok(()), |record| self.add_full(record, edited, checkout))
            }
        }
    }

    fn add_full(
        &mut self,
        record: Record,
        edited: Option<Day>,
        checkout: Option<Day>,
    ) -> Result<(), String> {
        let id = imported(record.id)?;
        let full = Full::new(record, edited.max(checkout), checkout.is_some());
        match self.full.get_mut(&id) {
            Some(earlier) if full.day < earlier.day => {}
            Some(earlier) if full.day > earlier.day => *earlier = full,
            Some(earlier) if earlier.is_from_checkout != full.is_from_checkout => {
                earlier.is_from_checkout = true;
            }
            _ => insert(&mut self.full, id, full)?,
        }
        Ok(())
    }
}

/// Gives `read` the lines of a file, and names the file and the line in its error.
pub fn with_lines<T>(
    file: &str,
    stream: impl Read,
    read: impl FnOnce(&mut Lines) -> Result<T, String>,
) -> Result<T, TableError> {
    let mut lines =
        Lines::new(stream).map_err(|error| TableError::bad_source(file, explain(&error)))?;
    read(&mut lines).map_err(|problem| match lines.number {
        0 => TableError::bad_source(file, problem),
        line => TableError::BadLine { file: file.to_owned(), line, problem },
    })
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
fn heading_day(line: &str) -> Option<Day> {
    let (_, stamp) = line.split_once("Last Modified:")?;
    let words: Vec<&str> = stamp.trim_end_matches(is_separator).split_whitespace().collect();
    date(words.first()?, words.get(1)?, words.last()?)
}

/// The date in `%I A000045 M0692 #2594 Apr 10 2026 00:48:09`.
fn edit_day(line: &str) -> Option<Day> {
    let mut words = line.strip_prefix("%I")?.split_whitespace().rev().skip(1);
    let (year, day, month) = (words.next()?, words.next()?, words.next()?);
    date(month, day, year)
}

fn date(month: &str, day: &str, year: &str) -> Option<Day> {
    Date::strptime("%b %d %Y", format!("{} {day} {year}", month.get(..3)?)).ok().map(Day::from)
}

pub fn explain(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::UnexpectedEof => format!("the file is cut short ({error})"),
        _ => error.to_string(),
    }
}
