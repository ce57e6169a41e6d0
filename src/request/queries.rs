//! Queries from the command line: one from the arguments, or one a line from standard input.
//!
//! Input is answered line by line as it arrives. Only where it begins like a table (a `sep=` line,
//! a title or header, or an index and a value) is it read to the end first, and unless it then
//! proves to be one, each line is still a query.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use encoding_rs::{Encoding, UTF_8};

use super::characters::lines;
use super::command::{self, Command};
use super::encoding::decode_text;
use super::error::Place;
use super::found::Found;
use super::line::{Line, Passage};
use super::sheet::{self, Layout, Source};
use super::standing::Standing;
use super::tokens::{Token, Verb};
use super::{Limits, ReadError, Request, claim, formula, setting, words};

/// The most that is held in memory: one line, or one table. More than a message can hold.
const BUFFER_BYTES: usize = 32 << 20;

/// Reads exactly one query, such as the joined arguments of a command.
pub fn parse_query(text: &str, limits: &Limits) -> Request {
    Passage::with(&[text], |passage| query(passage, limits))
}

/// Reads one claim, with or without its `prove`.
pub fn parse_claim(text: &str) -> Request {
    Passage::with(&[text], |passage| {
        let line = &passage.lines[0];
        match Command::of(line) {
            Some(command) => proof_of(passage, command.tokens, command.start),
            None => proof_of(passage, line.tokens, line.span.start),
        }
    })
}

fn proof_of(passage: &Passage, tokens: &[Token], start: usize) -> Request {
    match command::entries(tokens, 1)[..] {
        [id] if !claim::has_relation(passage.text) => Request::Conjectures(id),
        _ => claim::commanded(passage, 0, start).request,
    }
}

/// Reads what follows `search`.
pub fn parse_search(text: &str, limits: &Limits) -> Request {
    words::request(text, text, limits)
}

fn query(passage: &Passage, limits: &Limits) -> Request {
    let line = &passage.lines[0];
    let (tokens, start, mode) = match Command::of(line) {
        Some(command) if command.is_help() => return Request::Help,
        Some(Command { verb: Verb::Submit, .. }) => {
            return Request::invalid(None, line.raw, ReadError::SubmitByMail);
        }
        Some(Command { verb: Verb::Search, text, .. }) => {
            return words::request(text, line.raw, limits);
        }
        Some(Command { verb: Verb::Prove, tokens, start, .. }) => {
            return proof_of(passage, tokens, start);
        }
        Some(Command { verb: Verb::Help, .. }) | None => (line.tokens, line.span.start, None),
        Some(command) => (command.tokens, command.start, command.verb.mode()),
    };
    let list = || command::sequence(tokens, mode, line.raw, limits);
    let item = match formula::on_line(passage, 0, start, mode, || list().request) {
        Some(item) => item,
        None => match command::entries(tokens, 1)[..] {
            [] => list(),
            [id] => return Request::Entry(id),
            _ => return Request::invalid(mode, line.raw, ReadError::SeveralEntries),
        },
    };
    // A query has one request, so every setting in it is for that one.
    let mut found = [Found { item, standing: Standing::Commanded }];
    let loose = setting::bind(tokens, &mut found);
    let [Found { mut item, .. }] = found;
    for setting in loose.iter().filter_map(|token| token.setting()) {
        setting.apply(&mut item.request);
    }
    item.request
}

/// The queries in `input`, in any encoding. Blank lines and comments are not queries.
pub fn read_queries<R: BufRead>(input: R, limits: &Limits) -> Queries<'_, R> {
    Queries {
        input,
        limits,
        may_be_table: true,
        on_b_file: || {},
        has_started: false,
        pending: VecDeque::new(),
        ready: VecDeque::new(),
    }
}

/// An iterator over queries; see [`read_queries`].
pub struct Queries<'a, R> {
    input: R,
    limits: &'a Limits,
    may_be_table: bool,
    on_b_file: fn(),
    has_started: bool,
    /// Lines that have been decoded but not yet read.
    pending: VecDeque<String>,
    ready: VecDeque<Request>,
}

impl<R: BufRead> Iterator for Queries<'_, R> {
    type Item = io::Result<Request>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl<R: BufRead> Queries<'_, R> {
    /// Where `is_typed`, never waits for the rest of a table: a person expects an answer a line.
    pub fn typed(self, is_typed: bool) -> Self {
        Self { may_be_table: !is_typed, ..self }
    }

    /// Calls `notice` if lines of two numbers, with no header, are read as one b-file.
    pub fn on_b_file(self, notice: fn()) -> Self {
        Self { on_b_file: notice, ..self }
    }

    fn advance(&mut self) -> io::Result<Option<Request>> {
        loop {
            if let Some(request) = self.ready.pop_front() {
                return Ok(Some(request));
            }
            let Some(raw) = self.pending.pop_front() else {
                if self.fill()? {
                    continue;
                }
                return Ok(None);
            };
            let read = Passage::with(&[&raw], |passage| {
                let line = &passage.lines[0];
                let is_comment = line.text.starts_with('#') && line.survey.leading == 0;
                let is_empty = line.text.chars().all(|c| ",;\t\" ".contains(c));
                (!is_comment && !is_empty)
                    .then(|| (self.may_be_table && starts_table(line), query(passage, self.limits)))
            });
            let Some((may_start_table, request)) = read else { continue };
            self.may_be_table = false;
            if !(may_start_table && self.read_table(&raw)?) {
                return Ok(Some(request));
            }
        }
    }

    /// Decodes one more line, or all of UTF-16 input. False at the end.
    fn fill(&mut self) -> io::Result<bool> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let is_wide = is_first
            && Encoding::for_bom(self.input.fill_buf()?).is_some_and(|mark| mark.0 != UTF_8);
        let mut bytes = Vec::new();
        let mut bounded = self.input.by_ref().take(BUFFER_BYTES as u64);
        let length = if is_wide {
            bounded.read_to_end(&mut bytes)?
        } else {
            bounded.read_until(b'\n', &mut bytes)?
        };
        if length < BUFFER_BYTES {
            self.pending.extend(lines(&decode_text(&bytes, None)).map(String::from));
        } else if is_wide {
            return Err(io::Error::other("UTF-16 input is limited to 32 MiB; save it as UTF-8"));
        } else {
            self.input.skip_until(b'\n')?;
            self.ready.push_back(Request::invalid(
                None,
                &decode_text(&bytes, None),
                ReadError::TooLarge,
            ));
        }
        Ok(length > 0)
    }

    /// Reads the rest of the input as a table that begins with `first`, if it is one.
    fn read_table(&mut self, first: &str) -> io::Result<bool> {
        let mut text = format!("{first}\n");
        let mut copied = 0;
        loop {
            self.pending.range(copied..).for_each(|line| text.extend([line, "\n"]));
            copied = self.pending.len();
            if text.len() + copied * size_of::<String>() > BUFFER_BYTES || !self.ready.is_empty() {
                return Ok(false);
            }
            if !self.fill()? {
                break;
            }
        }
        // The limit on requests is for mail; a table can hold no more of them than it has terms.
        let limits = Limits { requests: self.limits.terms, ..self.limits.clone() };
        let reading = sheet::read(lines(&text), Source::Text, &limits);
        let lacks_first_cell = !first.ends_with(',')
            && matches!(
                reading.requests.first(),
                Some(Request::Invalid {
                    error: ReadError::EmptyPlace(Place::Cell { column: 1, .. }),
                    ..
                })
            );
        let is_table = match reading.layout {
            Layout::Indexed | Layout::Column if reading.is_unmistakable => true,
            Layout::Column => false,
            Layout::Rows => !reading.is_spaced,
            // Only the rows below show that a comma at the start is an emptied cell.
            Layout::PlainRows => sheet::declared_separator(first).is_some() || lacks_first_cell,
            _ => reading.is_headed && !reading.is_spaced,
        };
        if !is_table || reading.requests.is_empty() || reading.requests.len() > limits.requests {
            return Ok(false);
        }
        if reading.layout == Layout::Indexed && !reading.is_headed {
            (self.on_b_file)();
        }
        self.ready.extend(reading.requests);
        self.pending.clear();
        Ok(true)
    }
}

/// Whether the first line is no ordinary query, but could begin a table.
fn starts_table(line: &Line) -> bool {
    let survey = line.survey;
    if Command::of(line).is_some()
        || formula::is_opening(line.text)
        || !command::entries(line.tokens, 1).is_empty()
    {
        return false;
    }
    survey.leading == 0 || survey.values() == 2 || line.text.starts_with([',', ';', '\t'])
}
