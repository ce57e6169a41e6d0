//! One question from the web in, one page out; no network.
//!
//! The page goes through the same reader, engine and report as mail. [`respond`] makes all that
//! depends on the table, in a worker process, and [`layout`] puts it under the box. Every address
//! in a page is relative, so a proxy may serve the site under any path.

pub mod address;
pub mod assets;
mod home;
pub mod layout;
mod mathml;
mod surface;
#[cfg(test)]
mod tests;

use maud::{Markup, html};
use seqmail_table::Table;
use serde::{Deserialize, Serialize};

use self::surface::Screen;
use crate::report::{Answer, Medium, Site};
use crate::request::{self, Attachment, Mode, OverLimit, Reading, Request};
use crate::responder::{Allowance, Engine, Lane, Settings};

/// What a browser's tab has room for.
const TITLE_CHARS: usize = 60;

/// What a visitor asks. The bytes of any file go with it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Question {
    pub service: Mode,
    /// What was in the box.
    pub text: String,
    pub file: Option<Upload>,
    pub format: Format,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Upload {
    pub name: String,
    pub media_type: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Html,
    Json,
}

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
    /// It was not answered, since it needs the lane for analyses.
    Slow,
}

pub struct Page {
    pub status: Status,
    pub heading: Heading,
    /// The HTML that follows the box, or the JSON.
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
    let (Reading { requests, unread, .. }, refusal) = match read(question, file, settings) {
        Ok(reading) => (reading, None),
        Err(limit) => (Reading::default(), Some(refusal(limit, question.service))),
    };
    let retyped = question.file.as_ref().and_then(|_| address::retyped(&requests));
    let retyped = retyped.map(|(text, _)| text);
    if lane == Lane::Lookup && Lane::of(&requests, question.service) == Lane::Analysis {
        let heading = Heading { title: layout::waiting_title(question), retyped };
        return Page { status: Status::Slow, heading, body: String::new() };
    }
    let share = address::share(question, &requests);
    let mut answers = answer(requests, lane, settings.engine(table, question.service));
    answers.extend(refusal);
    let (status, title) = match &answers[..] {
        [] | [Answer::Help] => (Status::Answered, String::new()),
        [only @ Answer::Entry { entry: None, .. }] => {
            (Status::NoSuchEntry, only.title(TITLE_CHARS))
        }
        [only] if only.error().is_some() => (Status::NotUnderstood, "Not understood".into()),
        [only] => (Status::Answered, only.title(TITLE_CHARS)),
        several => (Status::Answered, format!("{} requests", several.len())),
    };
    let body = match question.format {
        Format::Json => json_lines(if answers.is_empty() { &[Answer::Help] } else { &answers }),
        Format::Html => {
            let content = match &answers[..] {
                [] | [Answer::Help] => home::content(&site),
                _ => {
                    html! { h2.unseen { "Answer" } (site.html(&answers, &unread, &mut Screen)) (links(share)) }
                }
            };
            layout::rest(&content, &site.html_footer(&mut Screen))
        }
    };
    Page { status, heading: Heading { title, retyped }, body }
}

fn read(question: &Question, bytes: &[u8], settings: &Settings) -> Result<Reading, OverLimit> {
    let file = question.file.as_ref().map(|file| Attachment {
        name: file.name.clone(),
        media_type: file.media_type.to_lowercase(),
        charset: None,
        bytes: bytes.into(),
    });
    let limits = &settings.request_limits;
    let reading = request::parse_typed(&question.text, file.as_slice(), limits)?;
    limits.check_analyses(&reading.requests, question.service)?;
    Ok(reading)
}

fn refusal(limit: OverLimit, mode: Mode) -> Answer {
    let error = limit.to_string().replace("the message", "the input");
    Answer::Invalid { mode, excerpt: String::new(), error, topic: request::Topic::Other }
}

/// A lookup that misses is not analysed, so that it appears at once. All of a page's analyses
/// share the time of one, since others wait for the worker.
fn answer(requests: Vec<Request>, lane: Lane, engine: Engine<'_>) -> Vec<Answer> {
    let engine = Engine { miss_deadline: None, ..engine };
    let allowance = Allowance::new(engine.deadline, requests.len());
    let answer = |request| match lane {
        Lane::Lookup => engine.answer(request),
        Lane::Analysis => allowance.answer(&engine, request),
    };
    requests.into_iter().map(answer).collect()
}

fn json_lines(answers: &[Answer]) -> String {
    let line = |answer| serde_json::to_string(answer).expect("an answer has only text for keys");
    answers.iter().map(|answer| line(answer) + "\n").collect()
}

fn links(share: Option<address::Share>) -> Markup {
    html! {
        @if let Some(address::Share { url, label }) = share {
            p.note.links { a href=(url) { (label) } " · " a href={ (url) "&fmt=json" } { "JSON" } }
        }
    }
}
