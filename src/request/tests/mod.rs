//! Each form of request beside what it must come to.
//!
//! An expectation is the requests joined by ` | `: terms, with `analyse` before and `@offset` and
//! their details after them; a formula; an A-number; or `!` and a part of the error's text.

mod choices;
mod files;
mod follow_ups;
mod limits;
mod lists;
mod messages;
mod notations;
mod properties;
mod questions;
mod searches;
mod structure;
mod submissions;
mod workbooks;

use super::*;

const CATALAN: &str = "1 2 5 14 42 132";
const TAU: &str = "1 -24 252 -1472 4830";

fn describe(request: &Request) -> String {
    match request {
        Request::Sequence { mode, terms, offset, details } => {
            let verb = mode.map(|_| "analyse".to_owned());
            let words = verb.into_iter().chain(terms.iter().map(Term::to_string));
            words.chain(asides(*offset, details)).collect::<Vec<_>>().join(" ")
        }
        Request::Formula { text, offset, details, .. } => {
            let words = [format!("formula {text}")].into_iter().chain(asides(*offset, details));
            words.collect::<Vec<_>>().join(" ")
        }
        Request::Constant(decimal) => format!("constant {decimal}"),
        Request::Claim(text) => format!("prove {text}"),
        Request::Conjectures(id) => format!("prove {id}"),
        Request::Entry(id) => id.to_string(),
        Request::Words(query) => format!("search {query}"),
        Request::Submit(draft) => format!("submit {}", draft.name),
        Request::Help => "help".into(),
        Request::Invalid { error, .. } => format!("!{error}"),
    }
}

fn asides(offset: Option<i64>, details: &Details) -> impl Iterator<Item = String> {
    let asides = [
        offset.map(|offset| format!("@{offset}")),
        details.modulus.map(|modulus| format!("mod {modulus}")),
        (!details.rows.is_empty()).then(|| format!("rows {:?}", details.rows)),
        details.variable.map(|letter| format!("in {letter}")),
        details.wanted_terms.map(|count| format!("terms {count}")),
        (!details.wanted.is_empty()).then(|| format!("{:?}", details.wanted)),
        details.is_deep.then(|| "deep".into()),
        details.page.map(|page| format!("page {page}")),
        details.conjecture.as_ref().map(|formula| format!("guess {formula}")),
    ];
    asides.into_iter().flatten()
}

/// Checks every case, and reports all that fail.
#[track_caller]
fn check<'a>(
    cases: impl IntoIterator<Item = (&'a str, &'a str)>,
    read: impl Fn(&str) -> Vec<Request>,
) {
    let fits = |got: &String, wanted: &&str| match wanted.strip_prefix('!') {
        Some(part) => got.starts_with('!') && got.contains(part),
        None => got == wanted,
    };
    let mut failures = Vec::new();
    for (input, expected) in cases {
        let wanted: Vec<&str> = expected.split(" | ").filter(|part| !part.is_empty()).collect();
        for input in [input.to_owned(), input.replace('\n', "\r\n")] {
            let got: Vec<String> = read(&input).iter().map(describe).collect();
            if got.len() != wanted.len()
                || !got.iter().zip(&wanted).all(|(got, wanted)| fits(got, wanted))
            {
                failures.push(format!("{input:?}\n   got {got:?}\n  want {wanted:?}"));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

/// Cases that must all come to the same.
fn all<'a>(inputs: &'a [&'a str], expected: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    inputs.iter().map(move |input| (*input, expected))
}

fn parse_message(
    body: &str,
    subject: &str,
    files: &[Attachment],
    limits: &Limits,
) -> Result<Vec<Request>, OverLimit> {
    super::parse_message(body, subject, files, limits).map(|reading| reading.requests)
}

fn from_body(body: &str) -> Vec<Request> {
    parse_message(body, "", &[], &Limits::default()).unwrap()
}

fn file(name: &str, bytes: impl Into<Vec<u8>>) -> Attachment {
    let media_type = "application/octet-stream".into();
    Attachment { name: name.into(), media_type, charset: None, bytes: bytes.into() }
}

fn from_input(bytes: &[u8]) -> Vec<Request> {
    read_queries(bytes, &Limits::default()).map(Result::unwrap).collect()
}
