//! Reads the box on the web page, where no verb is needed, and the files that come with it.

use super::command::{self, begins_with_command};
use super::line::Passage;
use super::words::{self, Pieces};
use super::{
    Attachment, Limits, OverLimit, ReadError, Reading, Request, parse_message, parse_query,
};

/// Reads one line as a query or as words, and anything more as a message. Unless it is blank and
/// has no file, something is always asked, if only in error.
pub fn parse_typed(
    text: &str,
    files: &[Attachment],
    limits: &Limits,
) -> Result<Reading, OverLimit> {
    let text = text.trim();
    let only = |request| Reading::of(vec![request]);
    let is_valid = |request: &Request| !matches!(request, Request::Invalid { .. });
    if files.is_empty() && !text.is_empty() && !text.contains(['\n', '\r']) {
        let is_bare = !begins_with_command(text);
        let names_entries =
            Passage::with(&[text], |line| !command::entries(line.tokens, 1).is_empty());
        let (pieces, query) = (Pieces::of(text), parse_query(text, limits));
        let is_search =
            pieces.has_operator() || pieces.is_wordy() && !is_valid(&query) && !names_entries;
        if matches!(query, Request::Formula { .. } | Request::Claim(_) | Request::Constant(_)) {
            return Ok(only(query));
        }
        if is_bare && is_search && !text.contains('=') {
            return Ok(only(words::request(words::without_verb(text), text, limits)));
        }
        if is_valid(&query) {
            return Ok(only(query));
        }
    }
    let reading = parse_message(text, "", files, limits)?;
    let is_one_line = files.is_empty() && text.lines().nth(1).is_none();
    let is_understood = match is_one_line {
        // A list picked out of a line with a slip in it would be answered as if it were the whole.
        true => reading.requests.len() > 1 || matches!(reading.requests[..], [Request::Submit(_)]),
        false => !reading.requests.is_empty(),
    };
    Ok(match files.first() {
        _ if is_understood => reading,
        Some(file) => only(Request::invalid(None, &file.name, ReadError::NoSequence)),
        None if text.is_empty() => reading,
        None => only(parse_query(&text.replace(['\r', '\n'], " "), limits)),
    })
}
