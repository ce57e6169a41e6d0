//! Gathers the requests of one message: from its body, else its subject, and from its attachments.

use super::body::{self, Body};
use super::characters::{has_digit, normalise};
use super::command::{self, Command, Verb};
use super::dialects::{clean, mend_line_breaks};
use super::files::{self, Outcome};
use super::{Attachment, Limits, OverLimit, Request, quotes};

const REPLY_PREFIXES: &str =
    "re|aw|sv|vs|antw|odp|rif|r|res|ref|ynt|vá|απ|отв|ответ|回复|回覆|答复|返信|회신|답장|auto";
const FORWARD_PREFIXES: &str = "fwd|fw|wg|tr|rv|enc|i|vb|doorst|pd|转发|転送";
/// The longest of those prefixes with a count after it, in bytes.
const LONGEST_PREFIX: usize = 16;

/// How a subject ties its message to an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thread {
    New,
    Reply,
    Forward,
}

impl Thread {
    /// Reads `Re:`, `AW:`, `Fwd:` and their kin, after any `[tag]`.
    pub fn of(subject: &str) -> Self {
        let subject = normalise(subject);
        let untagged = subject.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let subject = untagged.map_or(subject.as_ref(), |split| split.1);
        let Some((prefix, _)) =
            subject.split_once(':').filter(|split| split.0.len() <= LONGEST_PREFIX)
        else {
            return Self::New;
        };
        let prefix = prefix.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase();
        let is_among = |prefixes: &str| prefixes.split('|').any(|known| known == prefix);
        match () {
            () if is_among(REPLY_PREFIXES) => Self::Reply,
            () if is_among(FORWARD_PREFIXES) => Self::Forward,
            () => Self::New,
        }
    }
}

/// Reads every request in a message, in order. An empty list means that it holds none.
///
/// The subject of a reply is never read, since it repeats a request that has been answered.
pub fn parse_message(
    body: &str,
    subject: &str,
    attachments: &[Attachment],
    limits: &Limits,
) -> Result<Vec<Request>, OverLimit> {
    let subject = if Thread::of(subject) == Thread::Reply { "" } else { subject };
    let Body { mut requests, mode } = read_text(body, subject, limits)?;

    let (mut attached, mut passed) = (Vec::new(), Vec::new());
    for file in attachments {
        match files::read(file, limits)? {
            Outcome::Read(found) => attached.extend(found),
            Outcome::Passed(complaint) => passed.push(complaint),
            Outcome::Incidental => {}
        }
        limits.check_requests(attached.len())?;
    }
    if attached.is_empty() && requests.iter().all(Request::lacks_terms) {
        attached = passed;
        attached.truncate(limits.requests);
    }
    if !attached.is_empty() {
        // A command with no terms was speaking of the files.
        requests.retain(|request| !request.lacks_terms());
        requests.extend(attached.into_iter().map(|request| request.or_mode(mode)));
    }
    limits.check_requests(requests.len())?;
    Ok(requests)
}

fn read_text(body: &str, subject: &str, limits: &Limits) -> Result<Body, OverLimit> {
    let body = mend_line_breaks(body);
    let mut lines = body::bounded_lines(&body, limits)?;
    quotes::keep_own_text(&mut lines);

    let cleaned_subject = clean(subject);
    let heading =
        Command::of(&cleaned_subject).filter(|command| command.is_empty() || command.is_remark());
    let subject_mode = heading.and_then(|command| command.mode());
    let with_heading = |lines: &[&str]| body::read(&[&[subject], lines].concat(), limits);
    let has_request = |body: &Body| !body.requests.iter().all(Request::lacks_terms);
    let is_submission = |request: &Request| matches!(request, Request::Submit(_));

    let mut found = body::read(&lines, limits)?;
    if heading.is_some_and(|command| command.verb == Verb::Submit)
        && !found.requests.iter().any(is_submission)
    {
        let submitted = with_heading(&lines)?;
        if submitted.requests.iter().any(is_submission)
            || (has_request(&found) && !lines.iter().any(|line| Command::of(line).is_some()))
        {
            return Ok(submitted);
        }
    }
    found.mode = found.mode.or(subject_mode);
    if has_request(&found) {
        if !lines.iter().any(|line| Command::of(line).is_some()) {
            found.requests =
                found.requests.into_iter().map(|request| request.or_mode(subject_mode)).collect();
        }
        return Ok(found);
    }

    let mut fallback = match heading.map(|command| command.verb) {
        Some(Verb::Lookup | Verb::Analyse) => with_heading(&lines)?,
        Some(Verb::Submit) => Body::default(),
        Some(Verb::Help) | None => body::read(&[subject], limits)?,
    };
    if !has_request(&fallback) {
        fallback.requests = lone_entries(lines.iter().chain([&subject]), limits);
    }
    if has_request(&fallback) {
        found.requests =
            fallback.requests.into_iter().map(|request| request.or_mode(found.mode)).collect();
    }
    Ok(found)
}

/// The entries on lines that hold nothing but A-numbers.
fn lone_entries<'a>(lines: impl Iterator<Item = &'a &'a str>, limits: &Limits) -> Vec<Request> {
    let may_name_entry = |line: &&&str| line.contains(['A', 'a', 'L']) && has_digit(line);
    let mut ids: Vec<_> = lines
        .filter(may_name_entry)
        .flat_map(|line| command::entries(&clean(line), limits.requests))
        .take(limits.requests.saturating_add(2))
        .collect();
    ids.dedup();
    ids.into_iter().map(Request::Entry).collect()
}
