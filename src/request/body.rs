//! Reads the requests in the lines of a message or a text file.
//!
//! Commands win: where there is one with terms, lists that stand elsewhere are taken for talk. A
//! command with no terms is a heading over the lists that follow it.

use super::blocks::{self, Block};
use super::characters::{has_digit, lines as split_lines};
use super::command::{self, Command, Verb};
use super::error::{Fault, ReadError};
use super::joining::{self, Joined};
use super::line::{Line, Prefix, Survey, without_label};
use super::{Limits, Mode, OverLimit, Request, prose, submit, terms};

/// Lines allowed for each term of the longest sequence. It bounds memory, and leaves room for
/// many columns of that length.
const LINES_PER_TERM: usize = 25;
/// Keeps that bound sensible where the limit on terms is set low.
const MIN_LINE_LIMIT: usize = 100_000;

/// The requests in some text.
#[derive(Default)]
pub struct Body {
    pub requests: Vec<Request>,
    /// What a command with no terms asked for, which then applies to attachments.
    pub mode: Option<Mode>,
}

/// The lines of `text`, unless there are too many.
pub fn bounded_lines<'a>(text: &'a str, limits: &Limits) -> Result<Vec<&'a str>, OverLimit> {
    let limit = limits.terms.saturating_mul(LINES_PER_TERM).max(MIN_LINE_LIMIT);
    let lines: Vec<&str> = split_lines(text).take(limit.saturating_add(1)).collect();
    if lines.len() > limit { Err(OverLimit::Lines { limit }) } else { Ok(lines) }
}

pub fn read(lines: &[&str], limits: &Limits) -> Result<Body, OverLimit> {
    let lines: Vec<Line> = lines.iter().copied().map(Line::new).collect();
    let mut reader = Reader {
        lines: &lines,
        limits,
        found: Vec::new(),
        commanded: 0,
        heading: None,
        mode: None,
        has_command: false,
        plain_until: 0,
    };
    let mut at = 0;
    while at < lines.len() {
        at = reader.command(at).unwrap_or_else(|| reader.bare(at));
        limits.check_requests(reader.commanded)?;
    }
    let body = reader.finish();
    limits.check_requests(body.requests.len())?;
    Ok(body)
}

struct Found {
    request: Request,
    /// Whether no command asked for it.
    is_bare: bool,
}

/// A command with no terms of its own.
struct Heading {
    mode: Option<Mode>,
    /// Where its complaint stands among the requests, until a list arrives.
    complaint: Option<usize>,
}

struct Reader<'a> {
    lines: &'a [Line<'a>],
    limits: &'a Limits,
    found: Vec<Found>,
    /// How many of `found` are not bare.
    commanded: usize,
    heading: Option<Heading>,
    mode: Option<Mode>,
    has_command: bool,
    /// No table starts before this line.
    plain_until: usize,
}

impl Reader<'_> {
    /// Reads the command on line `at`, if there is one, and returns the next line to read.
    fn command(&mut self, at: usize) -> Option<usize> {
        let (lines, line) = (self.lines, &self.lines[at]);
        let command = Command::of(line.text())?;
        match command.verb {
            Verb::Help if command.is_help() => {
                if !self.found.iter().any(|found| found.request == Request::Help) {
                    self.push(Request::Help);
                }
                return Some(at + 1);
            }
            Verb::Help => return None,
            Verb::Submit => {
                let (requests, used) = submit::read(&lines[at..], self.limits)?;
                requests.into_iter().for_each(|request| self.push(request));
                (self.has_command, self.heading) = (true, None);
                return Some(at + used);
            }
            Verb::Lookup | Verb::Analyse => {}
        }
        let mode = command.mode();
        let is_empty = command.is_empty();
        if is_empty || command.is_remark() {
            self.mode = self.mode.or(mode);
            self.heading = Some(Heading { mode, complaint: None });
            return is_empty.then(|| self.empty_command(at, &command));
        }
        // A wrapped sentence may bring a verb to the start of a line.
        let is_sentence = line.survey.words > 2
            && !line.text().contains([':', '='])
            && command::entries(command.rest, 1).is_empty();
        if is_sentence
            && at > 0
            && lines[at - 1].text().ends_with(char::is_alphabetic)
            && lines[at - 1].is_full(line)
        {
            return None;
        }
        self.has_command |= !command.is_polite;
        self.heading = None;
        let entries = command::entries(command.rest, self.limits.requests);
        if entries.is_empty() {
            return Some(self.sequence(at, command.rest, mode));
        }
        entries.into_iter().for_each(|id| self.push(Request::Entry(id)));
        Some(at + 1)
    }

    /// Reads what stands under a command that has no terms on its own line.
    fn empty_command(&mut self, at: usize, command: &Command) -> usize {
        let (lines, mode) = (self.lines, command.mode());
        let is_filled = |&next: &usize| !lines[next].is_blank() && !lines[next].is_markup();
        if let Some(first) = (at + 1..lines.len())
            .find(is_filled)
            .filter(|&first| Command::of(lines[first].text()).is_none())
        {
            let line = &lines[first];
            if let Some(end) = self.table(first, true) {
                return end;
            }
            let unlabelled = without_label(line.text());
            let survey = Survey::of(unlabelled);
            if line.prefix != Prefix::Item
                && (survey.leading > 1
                    || (survey.words == 0 && (survey.leading > 0 || survey.has_offset)))
            {
                self.has_command |= !command.is_polite;
                return self.sequence(
                    first,
                    &format!("{}\n{unlabelled}", without_label(command.rest)),
                    mode,
                );
            }
        }
        if !command.is_polite {
            self.heading = Some(Heading { mode, complaint: Some(self.found.len()) });
            self.push(Request::invalid(mode, lines[at].raw, ReadError::NoTerms));
        }
        at + 1
    }

    /// Reads a command's terms: `first`, from line `at`, and those on the lines that continue it.
    fn sequence(&mut self, at: usize, first: &str, mode: Option<Mode>) -> usize {
        let Joined { text, lines, broken } =
            joining::command(&self.lines[at..], first, self.limits);
        let source = self.lines[at].raw;
        let request = match broken {
            Some(error) => Request::invalid(mode, source, error),
            None => command::sequence(&text, mode, source, self.limits),
        };
        let several = match request {
            Request::Invalid { error: ReadError::At { fault: Fault::NotANumber, .. }, .. } => {
                command::conjoined(&text, mode, self.limits)
            }
            _ => Vec::new(),
        };
        if several.is_empty() {
            self.push(request);
        }
        several.into_iter().for_each(|request| self.push(request));
        at + lines
    }

    /// Reads the table that starts on line `at`, if one does, and returns the next line to read.
    fn table(&mut self, at: usize, is_under_command: bool) -> Option<usize> {
        if at < self.plain_until {
            return None;
        }
        match blocks::find(&self.lines[at..], is_under_command, self.limits) {
            Block::Table { lines, requests } => {
                requests.into_iter().for_each(|request| self.push_list(request));
                Some(at + lines)
            }
            Block::Plain { lines } => {
                self.plain_until = at + lines;
                None
            }
        }
    }

    /// Reads any lists that start on line `at`, and returns the next line to read.
    fn bare(&mut self, at: usize) -> usize {
        let line = &self.lines[at];
        let wanted = self.limits.requests.saturating_add(1);
        let is_moot = self.heading.is_none()
            && (self.has_command || self.found.len() - self.commanded >= wanted);
        if line.is_blank() || is_moot {
            return at + 1;
        }
        if let Some(end) = self.table(at, false) {
            return end;
        }
        if self.heading.is_some() && line.survey.values() == 0 {
            let entries = command::entries(line.text(), self.limits.requests);
            entries.into_iter().for_each(|id| self.push_list(Request::Entry(id)));
        }
        if !has_digit(line.text()) && !line.text().ends_with(['[', '{']) {
            return at + 1;
        }
        let Joined { text, lines, broken } = joining::bare(&self.lines[at..]);
        match broken {
            Some(error) => self.push_list(Request::invalid(None, line.raw, error)),
            None => {
                for found in prose::lists(&text, self.limits, wanted) {
                    self.push_list(terms::request(found.list, None, &text[found.span]));
                }
            }
        }
        at + lines
    }

    fn push(&mut self, request: Request) {
        self.found.push(Found { request, is_bare: false });
        self.commanded += 1;
    }

    /// Adds a list that has no command on its own line.
    fn push_list(&mut self, request: Request) {
        let Some(heading) = &mut self.heading else {
            return self.found.push(Found { request, is_bare: true });
        };
        let mode = heading.mode;
        if let Some(complaint) = heading.complaint.take() {
            self.found.remove(complaint);
            self.commanded -= 1;
        }
        self.push(request.or_mode(mode));
    }

    fn finish(mut self) -> Body {
        if self.has_command {
            self.found.retain(|found| !found.is_bare);
        } else if self.found.iter().any(|found| found.is_bare) {
            // A closing "analyse this" speaks of the lists above it.
            self.found.retain(|found| !found.request.lacks_terms());
        }
        let mode = self.mode;
        let with_mode = |Found { request, is_bare }| {
            if is_bare { request.or_mode(mode) } else { request }
        };
        Body { requests: self.found.into_iter().map(with_mode).collect(), mode }
    }
}
