//! An entry as text, ready to be stored: the form that import gathers and the file keeps.

use super::{Entry, Id};

#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub id: Id,
    pub name: String,
    /// The terms in plain decimal, joined by commas.
    pub digits: String,
    pub offset: Option<i64>,
    /// The other fields: lines of a tag letter and text.
    pub details: String,
    /// How many of the last terms only its b-file has.
    pub b_file_terms: u16,
}

impl Record {
    pub fn new(id: Id) -> Record {
        Record {
            id,
            name: String::new(),
            digits: String::new(),
            offset: None,
            details: String::new(),
            b_file_terms: 0,
        }
    }
}

impl From<&Entry> for Record {
    fn from(entry: &Entry) -> Record {
        let terms: Vec<String> = entry.terms.iter().map(ToString::to_string).collect();
        let mut details = String::new();
        for (tag, text) in entry.details() {
            details.push(tag);
            details.push_str(&text);
            details.push('\n');
        }
        details.shrink_to_fit();
        Record {
            id: entry.id,
            name: entry.name.clone(),
            digits: terms.join(","),
            offset: entry.offset,
            details,
            b_file_terms: 0,
        }
    }
}

/// The terms in a record's `digits`.
pub fn terms(digits: &str) -> impl Iterator<Item = &str> {
    digits.split_terminator([','])
}

/// Whether the terms of `digits` begin with all those of `start`.
pub fn extends(digits: &str, start: &str) -> bool {
    digits.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with(','))
}

/// Whether one list of terms begins with the other.
#[cfg(feature = "import")]
pub fn agree(digits: &str, others: &str) -> bool {
    extends(digits, others) || extends(others, digits)
}

pub fn has_keyword(details: &str, keyword: &str) -> bool {
    let mut lists = details.lines().filter_map(|line| line.strip_prefix('K'));
    lists.any(|list| list.split([',', ' ']).any(|own| own == keyword))
}
