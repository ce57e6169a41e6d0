//! The plain text that programs written for oeis.org ask for.

use num_traits::Signed;
use seqmail_table::{Entry, Id, InternalFormat, Kind, PAGE_LENGTH, Rows, Table, Upkeep, WordQuery};

use super::{Question, Status};
use crate::report::{self, Answer, one_line};
use crate::request::{Details, Mode, Request};
use crate::responder::Engine;

/// How many entries the OEIS gives unless it is asked for more, and the most that it gives.
const USUAL_COUNT: usize = 10;
const MOST_COUNT: usize = 100;

const CREDIT: &str = "# From The On-Line Encyclopedia of Integer Sequences, https://oeis.org, \
                      (c) The OEIS Foundation Inc., CC BY-SA 4.0.";

/// Two paragraphs of heading, one for each entry, and one of credit: clients count on that.
pub fn search(question: &Question, requests: &[Request], engine: &Engine<'_>) -> (Status, String) {
    let (start, count) = (question.start, question.count.unwrap_or(USUAL_COUNT).min(MOST_COUNT));
    let (status, outcome, ids) = match holders(requests, start, count, engine) {
        Err(error) => {
            (Status::NotUnderstood, format!("# Not understood: {}", one_line(&error)), Vec::new())
        }
        Ok((_, ids)) if ids.is_empty() => (Status::Answered, "No results.".into(), ids),
        Ok((total, ids)) => (
            Status::Answered,
            format!("Showing {}-{} of {total}", start + 1, start + ids.len()),
            ids,
        ),
    };
    let info = engine.table.info();
    let heading =
        format!("# seqmail, not an official OEIS service. Table: {}, {}", info.title, info.date);
    let search = format!("Search: {}\n{outcome}", one_line(&question.text));
    let entries =
        ids.into_iter().filter_map(|id| Some(internal(id, engine.table)?.trim_end().to_owned()));
    let paragraphs: Vec<String> =
        [heading, search].into_iter().chain(entries).chain([CREDIT.into()]).collect();
    (status, paragraphs.join("\n\n") + "\n")
}

/// How many entries meet the request, and `count` of them from `start` on. A near match is none.
fn holders(
    requests: &[Request],
    start: usize,
    count: usize,
    engine: &Engine<'_>,
) -> Result<(usize, Vec<Id>), String> {
    let [request] = requests else {
        return Err("give one A-number, one list of terms, or words".into());
    };
    let (mut total, mut ids) = (0, Vec::new());
    for page in start / PAGE_LENGTH + 1.. {
        let request = match request.clone() {
            Request::Words(query) => Request::Words(WordQuery { page, ..query }),
            Request::Sequence { terms, details: Details { rows, .. }, .. } => {
                let details = Details { page: Some(page), rows, ..Details::default() };
                Request::Sequence { mode: Some(Mode::Lookup), terms, offset: None, details }
            }
            quick @ (Request::Entry(_) | Request::Invalid { .. }) => quick,
            _ => return Err("give an A-number, terms or words".into()),
        };
        let answer = engine.answer(request);
        answer.error().map_or(Ok(()), |error| Err(error.to_owned()))?;
        let matches;
        (total, matches) = match &answer {
            Answer::Entry { id, entry: Some(_) } => {
                return Ok((1, [*id].into_iter().skip(start).take(count).collect()));
            }
            Answer::Words(search) => (search.found.total, &search.found.matches[..]),
            Answer::Sequence(findings) => (findings.searches.first())
                .map_or((0, &[][..]), |search| (search.found.total, &search.found.matches)),
            _ => (0, &[][..]),
        };
        let matches = matches.iter().filter(|found| found.kind <= Kind::Unsigned);
        ids.extend(matches.take(PAGE_LENGTH).map(|found| found.id));
        if ids.len() >= start % PAGE_LENGTH + count || page.saturating_mul(PAGE_LENGTH) >= total {
            break;
        }
    }
    Ok((total, ids.into_iter().skip(start % PAGE_LENGTH).take(count).collect()))
}

/// Without the terms of its b-file.
fn internal(id: Id, table: &Table) -> Option<String> {
    let mut entry: Entry = table.entry(id)?;
    entry.terms.truncate(table.row_of(id)?.listed_count());
    // Every entry of the OEIS has one of these, and Sage fails on an entry with no keyword.
    if entry.keywords.is_empty() {
        let is_signed = entry.terms.iter().any(Signed::is_negative);
        entry.keywords.push(if is_signed { "sign" } else { "nonn" }.into());
    }
    Some(entry.to_internal())
}

pub fn b_file(question: &Question, table: &Table) -> (Status, String) {
    match question.text.parse().ok().and_then(|id| table.entry(id)) {
        Some(entry) => {
            (Status::Answered, String::from_utf8_lossy(&report::b_file_of(&entry).bytes).into())
        }
        None => (Status::NoSuchEntry, format!("# {} is not in this table.\n", question.text)),
    }
}
