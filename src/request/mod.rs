//! Text to requests.

mod limits;
mod types;

use std::io::{self, BufRead};

pub use limits::{Limits, OverLimit};
pub use types::{Attachment, Draft, Mode, Request, Term};

/// Why one request was not understood. Its text names the spot and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("no terms were given")]
    NoTerms,
}

/// Reads one command-line query.
pub fn parse_query(text: &str, _limits: &Limits) -> Request {
    Request::Invalid { mode: None, excerpt: text.into(), error: ReadError::NoTerms }
}

/// The queries on standard input, in any encoding, as they arrive.
pub fn read_queries<'a>(
    input: impl BufRead + 'a,
    limits: &'a Limits,
) -> impl Iterator<Item = io::Result<Request>> + 'a {
    input.lines().map(|line| Ok(parse_query(&line?, limits)))
}

/// Reads every request in a message. An empty list means that it holds none.
pub fn parse_message(
    _body: &str,
    _subject: &str,
    _attachments: &[Attachment],
    _limits: &Limits,
) -> Result<Vec<Request>, OverLimit> {
    Ok(Vec::new())
}
