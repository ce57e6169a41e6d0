//! The OEIS's internal format: lines of `%X A000045 text`, where the letter says which field.

use std::borrow::Cow;
use std::fmt::Write;

use num_bigint::BigInt;
use num_traits::One;

use super::error::{SyntaxError, excerpt};
use super::record::{self, Record};
use super::{Entry, Id, decimal};
use crate::Fields;

/// The tags of the fields that are kept as text, in the order that the OEIS prints them.
const DETAIL_TAGS: &str = "CDHFeptoYKAE";
/// The OEIS breaks its first two lines of terms at about this many characters.
const TERM_LINE_WIDTH: usize = 69;

/// Entries as text, in the OEIS's internal format.
pub trait InternalFormat {
    /// Reads every entry in `text`.
    fn parse_internal(text: &str) -> Result<Vec<Entry>, SyntaxError>;

    /// Writes the entry. A line break in a field starts another line with the same tag, so no
    /// field can pose as another.
    fn to_internal(&self) -> String;
}

impl InternalFormat for Entry {
    fn parse_internal(text: &str) -> Result<Vec<Entry>, SyntaxError> {
        let entry = |record: Record| {
            let terms = record::terms(&record.digits).map(|term| term.parse().unwrap_or_default());
            let mut entry = Entry::new(record.id, &record.name, terms.collect());
            entry.offset = record.offset;
            entry.add_details(&record.details);
            entry
        };
        Ok(parse(text)?.into_iter().map(entry).collect())
    }

    fn to_internal(&self) -> String {
        let mut text = String::new();
        let mut line = |tag: char, content: &str| {
            let _ = write!(text, "%{tag} {}", self.id);
            text.extend([if content.is_empty() { "" } else { " " }, content, "\n"]);
        };
        line('I', "");
        for (tag, terms) in "STU".chars().zip(term_lines(&self.terms)) {
            line(tag, &terms);
        }
        line('N', &single_lines(&self.name).collect::<Vec<_>>().join(" "));
        let (closing, opening): (Vec<_>, Vec<_>) =
            self.details().partition(|(tag, _)| matches!(tag, 'A' | 'E'));
        opening.iter().for_each(|(tag, content)| line(*tag, content));
        if let Some(offset) = self.offset {
            let above_one = |term: &BigInt| term.magnitude() > &One::one();
            let first_above_one = self.terms.iter().position(above_one).unwrap_or(0) + 1;
            line('O', &format!("{offset},{first_above_one}"));
        }
        closing.iter().for_each(|(tag, content)| line(*tag, content));
        text
    }
}

impl Entry {
    /// Each line of the fields other than name, terms and offset, with its tag.
    pub(super) fn details(&self) -> impl Iterator<Item = (char, Cow<'_, str>)> {
        let keywords =
            (!self.keywords.is_empty()).then(|| self.keywords.join(",").replace(['\r', '\n'], ","));
        let opening = [
            ('C', &self.comments[..]),
            ('D', &self.references),
            ('H', &self.links),
            ('F', &self.formulas),
            ('e', &self.examples),
            ('p', &self.maple),
            ('t', &self.mathematica),
            ('o', &self.programs),
            ('Y', &self.cross_references),
        ];
        let closing = [('A', self.author.as_slice()), ('E', &self.extensions)];
        (opening.into_iter().flat_map(tagged_lines))
            .chain(keywords.map(|list| ('K', list.into())))
            .chain(closing.into_iter().flat_map(tagged_lines))
    }

    /// Takes in a record's details.
    pub(super) fn add_details(&mut self, details: &str) {
        for (tag, text) in details.lines().filter_map(|line| line.split_at_checked(1)) {
            let list = match tag {
                "C" => &mut self.comments,
                "D" => &mut self.references,
                "H" => &mut self.links,
                "F" => &mut self.formulas,
                "e" => &mut self.examples,
                "p" => &mut self.maple,
                "t" => &mut self.mathematica,
                "o" => &mut self.programs,
                "Y" => &mut self.cross_references,
                "E" => &mut self.extensions,
                "K" => {
                    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
                    self.keywords.extend(words.map(str::to_owned));
                    continue;
                }
                "A" => {
                    append_words(self.author.get_or_insert_default(), text);
                    continue;
                }
                _ => continue,
            };
            list.push(text.to_owned());
        }
    }
}

fn tagged_lines((tag, items): (char, &[String])) -> impl Iterator<Item = (char, Cow<'_, str>)> {
    let lines = items.iter().flat_map(|item| single_lines(item));
    lines.map(move |line| (tag, line.into()))
}

fn single_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n']).filter(move |line| !line.is_empty() || text.is_empty())
}

fn append_words(text: &mut String, words: &str) {
    text.extend([if text.is_empty() { "" } else { " " }, words.trim()]);
}

/// Up to three lines; the last takes whatever is left.
fn term_lines(terms: &[BigInt]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for term in terms {
        let term = term.to_string();
        if !line.is_empty() {
            line.push(',');
            if lines.len() < 2 && line.len() + term.len() >= TERM_LINE_WIDTH {
                lines.push(std::mem::take(&mut line));
            }
        }
        line.push_str(&term);
    }
    lines.push(line);
    lines
}

pub fn parse(text: &str) -> Result<Vec<Record>, SyntaxError> {
    let mut parser = Parser::default();
    let mut records = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        records.extend(parser.line(line).map_err(|problem| SyntaxError { line: number, problem })?);
    }
    records.extend(parser.finish());
    Ok(records)
}

/// Reads entries a line at a time. An entry ends where a line has another number.
#[derive(Default)]
pub struct Parser {
    record: Option<Record>,
    /// From `%V`, `%W` and `%X`, where old files put the terms with their signs.
    signed_digits: String,
    /// The tags seen so far that an entry has only once.
    once: String,
}

impl Parser {
    /// Takes in a line, and returns the entry that it ends, if any.
    pub fn line(&mut self, line: &str) -> Result<Option<Record>, String> {
        let line = line.trim();
        if is_remark(line) {
            return Ok(None);
        }
        let (tag, id, text) = split(line).ok_or_else(|| {
            format!("expected a line such as \"%N A000045 text\", not {}", excerpt(line))
        })?;
        let is_next = self.record.as_ref().is_some_and(|record| record.id != id);
        let ended = if is_next { self.finish() } else { None };
        let record = self.record.get_or_insert_with(|| Record::new(id));
        if "SVO".contains(tag) {
            if self.once.contains(tag) {
                return Err(format!("{id} has a second %{tag} line"));
            }
            self.once.push(tag);
        }
        match tag {
            'I' => {}
            'S' | 'T' | 'U' => append_terms(&mut record.digits, text)?,
            'V' | 'W' | 'X' => append_terms(&mut self.signed_digits, text)?,
            'N' => append_words(&mut record.name, text),
            'O' => record.offset = offset(text)?,
            _ if DETAIL_TAGS.contains(tag) => {
                record.details.push(tag);
                record.details.extend([text, "\n"]);
            }
            _ => return Err(format!("unknown tag %{tag}")),
        }
        Ok(ended)
    }

    /// Returns the entry being read.
    pub fn finish(&mut self) -> Option<Record> {
        let Parser { record, signed_digits, .. } = std::mem::take(self);
        let mut record = record?;
        if !signed_digits.is_empty() {
            record.digits = signed_digits;
        }
        record.details.shrink_to_fit();
        Some(record)
    }
}

/// Blank lines, comments, and the heading of a page of search results saved as text.
pub fn is_remark(line: &str) -> bool {
    line.is_empty() || ["#", "Search:", "Showing "].iter().any(|start| line.starts_with(start))
}

/// A line's tag, number and text. The text keeps its indentation.
fn split(line: &str) -> Option<(char, Id, &str)> {
    let mut characters = line.strip_prefix('%')?.chars();
    let tag = characters.next().filter(char::is_ascii_alphabetic)?;
    let rest = characters.as_str().trim_start();
    let (id, text) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some((tag, id.parse().ok()?, text))
}

fn append_terms(digits: &mut String, list: &str) -> Result<(), String> {
    let more = decimal::normalise(list)?;
    if !digits.is_empty() && !more.is_empty() {
        digits.push(',');
    }
    digits.push_str(&more);
    Ok(())
}

/// The first number of an `%O` line. The few that overflow a word count as unknown.
fn offset(text: &str) -> Result<Option<i64>, String> {
    let numbers =
        decimal::normalise(text).map_err(|_| format!("not an offset: {}", excerpt(text)))?;
    Ok(record::terms(&numbers).next().and_then(|first| first.parse().ok()))
}
