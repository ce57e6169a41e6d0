//! One question from the web in, one page out; no network.
//!
//! The page goes through the same reader, engine and report as mail. [`respond`] makes all that
//! depends on the table, in a worker process, and [`layout`] puts it under the box. Every address
//! in a page is relative, so a proxy may serve the site under any path.

pub mod address;
pub mod assets;
mod help;
mod home;
pub mod layout;
mod mathml;
mod notation;
mod onward;
mod plain;
mod question;
mod reading;
mod surface;
#[cfg(test)]
mod tests;

use maud::{Markup, html};
use seqmail_table::Table;
use serde::{Deserialize, Serialize};

pub use self::question::{Format, Kept, Question, Upload};
use self::reading::Asked;
use self::surface::Screen;
use crate::report::{Answer, Medium, Site};
use crate::request::{self, Details, Mode, OverLimit, Reading, Request};
use crate::responder::{Allowance, Engine, Lane, Settings};

/// What a browser's tab has room for.
const TITLE_CHARS: usize = 60;

/// What stands above an answer, and is known before an analysis begins.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Heading {
    pub title: String,
    /// What to put in the box, if not what was typed: the terms from a file.
    pub retyped: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    Answered,
    NotUnderstood,
    NoSuchEntry,
    /// It needs the lane for analyses, so the page has only what the table says.
    Slow {
        is_deep: bool,
    },
}

pub struct Page {
    pub status: Status,
    pub heading: Heading,
    /// The HTML that follows the box, or the whole of another format.
    pub body: String,
}

/// Answers a question, unless it is too slow for `lane`.
pub fn respond(
    question: &Question,
    file: &[u8],
    lane: Lane,
    table: &Table,
    settings: &Settings,
) -> Page {
    let site = Site { medium: Medium::Page, ..settings.terminal_site(table) };
    let engine = Engine { miss_deadline: None, ..settings.engine(table, question.service) };
    let (Asked { reading: Reading { requests, unread, .. }, remark }, refusal) =
        match reading::read(question, file, table, &settings.request_limits) {
            Ok(asked) => (asked, None),
            Err(limit) => (Asked::default(), Some(refusal(limit, question.service))),
        };
    let text = match question.format {
        Format::Text => Some(plain::search(question, &requests, &engine)),
        Format::BFile => Some(plain::b_file(question, table)),
        Format::Html | Format::Json => None,
    };
    if let Some((status, body)) = text {
        return Page { status, heading: Heading::default(), body };
    }
    let retyped = question.file.as_ref().and_then(|_| address::retyped(&requests));
    if lane == Lane::Lookup && Lane::of(&requests, question.service) == Lane::Analysis {
        let heading = Heading { title: layout::waiting_title(question), retyped };
        let is_deep = requests.iter().any(|request| request.analyses(question.service) > 1);
        let body = matches_at_once(&requests, &engine, &site).unwrap_or_default().into_string();
        return Page { status: Status::Slow { is_deep }, heading, body };
    }
    let mut answers = answer(requests, lane, &engine);
    crate::responder::relate(&mut answers);
    answers.extend(refusal);
    let (status, title) = match &answers[..] {
        [] => (Status::Answered, String::new()),
        [only @ Answer::Entry { entry: None, .. }] => {
            (Status::NoSuchEntry, only.title(TITLE_CHARS))
        }
        [only] if only.error().is_some() => (Status::NotUnderstood, "Not understood".into()),
        [only] => (Status::Answered, only.title(TITLE_CHARS)),
        several => (Status::Answered, format!("{} requests", several.len())),
    };
    if question.format == Format::Json {
        let body = json_lines(if answers.is_empty() { &[Answer::Help] } else { &answers });
        return Page { status, heading: Heading::default(), body };
    }
    let mut screen = Screen::showing(&answers);
    let content = html! {
        @match &answers[..] {
            [] => (home::content(&site, question.is_front)),
            [Answer::Help] => (help::content(&site)),
            [Answer::Entry { entry: Some(entry), .. }] => {
                (site.html_entry(entry, question.marked.clone(), &mut screen))
                (onward::links(question, None, &answers))
            }
            _ => {
                h2.unseen { "Answer" }
                @if let Some(remark) = remark { p.note role="status" { (remark) } }
                (site.html(&answers, &unread, &mut screen))
                (onward::try_harder(question, &answers))
                (onward::links(question, retyped.as_deref(), &answers))
            }
        }
    };
    let body = layout::rest(&content, &site.html_footer(&mut screen));
    let retyped = retyped.or(matches!(answers[..], [Answer::Help]).then(String::new));
    Page { status, heading: Heading { title, retyped }, body }
}

/// The entries that hold some terms, to be read while the terms are analysed.
fn matches_at_once(requests: &[Request], engine: &Engine<'_>, site: &Site<'_>) -> Option<Markup> {
    let [Request::Sequence { terms, offset, details, .. }] = requests else { return None };
    let details =
        Details { rows: details.rows.clone(), variable: details.variable, ..Details::default() };
    let lookup = Request::Sequence {
        mode: Some(Mode::Lookup),
        terms: terms.clone(),
        offset: *offset,
        details,
    };
    let answers = [engine.answer(lookup)];
    let findings = answers[0].findings().filter(|findings| findings.is_in_table())?;
    Some(site.html_matches(findings, &mut Screen::showing(&answers)))
}

fn refusal(limit: OverLimit, mode: Mode) -> Answer {
    let error = limit.to_string().replace("the message", "the input");
    Answer::Invalid { mode, excerpt: String::new(), error, topic: request::Topic::Other }
}

/// A lookup that misses is not analysed, so that it appears at once. All of a page's analyses
/// share the time of one, since others wait for the worker.
fn answer(requests: Vec<Request>, lane: Lane, engine: &Engine<'_>) -> Vec<Answer> {
    let allowance = Allowance::new(engine.deadline, requests.len());
    let answer = |request| match lane {
        Lane::Lookup => engine.answer(request),
        Lane::Analysis => allowance.answer(engine, request),
    };
    requests.into_iter().map(answer).collect()
}

fn json_lines(answers: &[Answer]) -> String {
    let line = |answer| serde_json::to_string(answer).expect("an answer has only text for keys");
    answers.iter().map(|answer| line(answer) + "\n").collect()
}
