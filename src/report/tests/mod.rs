//! Replies are tested on answers built by hand, so that tuning the search or the analyser changes
//! nothing here.

mod guarantees;
mod snapshots;

use std::str::FromStr;

use seqmail_analyse::samples::{self, explanation};
use seqmail_analyse::{Analysis, Confidence, Explanation};
use seqmail_table::{Entry, Fields, Found, Id, Kind, Match};

use super::{Answer, Findings, Letter, Medium, Search, Settings, Site};
use crate::request::{Limits, Mode, Term, Topic};

fn numbers<T: FromStr>(text: &str) -> Vec<T> {
    text.split_whitespace().map(|term| term.parse().ok().unwrap()).collect()
}

fn id(text: &str) -> Id {
    text.parse().unwrap()
}

fn lines(texts: &[&str]) -> Vec<String> {
    texts.iter().map(ToString::to_string).collect()
}

fn entries() -> Vec<Entry> {
    let terms = numbers("1 1 2 5 14 42 132 429 1430 4862 16796 58786 208012 742900");
    let mut catalan = Entry::new(id("A108"), "Catalan numbers.", terms);
    catalan.offset = Some(0);
    catalan.keywords = lines(&["core", "nonn", "changed"]);
    catalan.formulas = (2..12).map(|n| format!("Formula {n}, which cites A007318.")).collect();
    catalan.links = lines(&[r#"<a href="/A000108/b000108.txt">More terms</a>"#]);
    catalan.programs = lines(&["(Python)", "def a(n):", "    return 1", "(PARI) a(n) = 1"]);

    let terms = numbers("1 1 1 1 2 1 1 3 3 1 1 4 6 4 1 1 5 10 10 5 1 1 6");
    let mut pascal = Entry::new(id("A7318"), "Pascal's triangle.", terms);
    pascal.offset = Some(0);
    pascal.keywords = lines(&["tabl", "hard"]);

    let bare = Entry::new(id("A999001"), "Known by its terms alone.", numbers("7 1 -2 5 -14 42 0"));
    vec![catalan, pascal, bare]
}

fn with_site<T>(entries: &[Entry], write: impl FnOnce(&Site<'_>) -> T) -> T {
    write(&Site {
        table: &seqmail_table::table_of(entries),
        settings: &Settings::default(),
        limits: &Limits::default(),
        medium: Medium::Mail { superseeker: "superseeker@example.org" },
        takes_submissions: true,
    })
}

fn letter(answers: &[Answer]) -> Letter {
    with_site(&entries(), |site| Letter::answering(answers, &[], site, "reply@example.org"))
}

fn matched(entry: &Entry, kind: Kind, position: usize, length: usize) -> Match {
    Match {
        id: entry.id,
        name: entry.name.clone(),
        kind,
        position,
        length,
        lead: 0,
        edits: Vec::new(),
    }
}

fn findings(
    mode: Mode,
    terms: &str,
    matches: Vec<Match>,
    analysis: Option<Analysis>,
) -> Box<Findings> {
    let total = matches.iter().filter(|found| found.kind <= Kind::Unsigned).count();
    let term = |text: &str| text.parse().map_or(Term::Any, Term::Number);
    decided(Findings {
        searches: vec![Search { part: None, found: Found { total, matches } }],
        analysis,
        ..Findings::new(mode, terms.split_whitespace().map(term).collect(), None)
    })
}

fn decided(findings: Findings) -> Box<Findings> {
    let verdict = crate::responder::verdict::of(&findings, &seqmail_table::table_of(&entries()));
    Box::new(Findings { verdict, ..findings })
}

fn lookup() -> Answer {
    let entries = entries();
    let matches =
        vec![matched(&entries[0], Kind::Exact, 1, 5), matched(&entries[2], Kind::Unsigned, 1, 5)];
    Answer::Sequence(findings(Mode::Lookup, "1 2 5 14 42", matches, None))
}

fn by_number(entry: &Entry) -> Answer {
    Answer::Entry { id: entry.id, entry: Some(Box::new(entry.clone())) }
}

fn analysis_of(explanations: Vec<Explanation>) -> Analysis {
    let mut analysis = Analysis::default();
    analysis.explanations = explanations;
    analysis
}

fn analysis() -> Answer {
    let analysis = samples::analysis();
    let terms = "4 14 44 134 404 1214 3644 10934";
    Answer::Sequence(findings(Mode::Analyse, terms, Vec::new(), Some(analysis)))
}

fn miss() -> Answer {
    let mut analysis = Analysis::default();
    analysis.tried = lines(&["recurrences", "transforms"]);
    Answer::Sequence(findings(Mode::Lookup, "83 17 502 9 _ 66", Vec::new(), Some(analysis)))
}

fn invalid(excerpt: &str) -> Answer {
    Answer::Invalid {
        mode: Mode::Lookup,
        excerpt: excerpt.into(),
        error: "the 3rd term is not a number".into(),
        topic: Topic::Terms,
    }
}
