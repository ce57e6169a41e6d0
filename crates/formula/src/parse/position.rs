//! Where in the sender's own text an error lies.
//!
//! The parser reads a rewritten text, so it cannot say. But the error lies at the first place where
//! the text up to there already gives it.

use super::{Entries, LONGEST_TEXT, ParseError, typed};
use crate::Rule;

/// No more occurrences of a token than this are tried.
const MOST_TRIED: usize = 200;

/// The byte position of an error that [`typed`] gave for this text.
pub fn position(text: &str, error: &ParseError) -> usize {
    by_reading(text, error, |start, entries| typed(start, entries).err())
}

pub fn by_reading(
    text: &str,
    error: &ParseError,
    read: impl Fn(&str, Entries) -> Option<ParseError>,
) -> usize {
    let token = match error {
        ParseError::Unexpected(token) | ParseError::Unknown(token) => token,
        ParseError::Unclosed(_) => return unclosed(text).unwrap_or(text.len()),
        ParseError::Unfinished => return text.trim_end().len(),
        ParseError::TooLong => return text.floor_char_boundary(LONGEST_TEXT),
        _ => return 0,
    };
    let places = || text.match_indices(token).map(|(at, _)| at);
    let found = match error {
        ParseError::Unknown(_) => super::names::places(text, token).next(),
        _ => places().take(MOST_TRIED).find(|at| {
            let any_entry = |_: &str| Some(Rule::Listed(None).from(0).into());
            read(&text[..at + token.len()], &any_entry).as_ref() == Some(error)
        }),
    };
    found.or_else(|| places().last()).unwrap_or(0)
}

/// The last opening bracket that has no partner.
fn unclosed(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    for (at, character) in text.char_indices() {
        match character {
            '(' | '[' | '{' => open.push(at),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
