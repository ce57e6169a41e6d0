//! What the fuzz targets call. Each function hands any bytes to one reader, and panics only if the
//! reader does or if it breaks a promise.

use std::fs;

use seqmail_table::{Earlier, Entry, Table, Term};

use crate::mail;
use crate::request::{self, Attachment, Request};

/// A body, a subject, a CSV file, a text file, a workbook and standard input.
pub fn request(data: &[u8]) {
    // Low enough for short inputs to reach.
    let limits = request::Limits { requests: 8, analyses: 4, terms: 30, digits: 40 };
    let text = request::decode_text(data, None);
    let subject = request::one_line(text.lines().next().unwrap_or_default());
    let mut messages = vec![request::parse_message(&text, &subject, &[], &limits)];
    for name in ["a.csv", "a.txt"] {
        let file = Attachment { name: name.into(), bytes: data.into(), ..Attachment::default() };
        messages.push(request::parse_message("", "", &[file], &limits));
    }
    for request::Reading { requests, unread, .. } in messages.into_iter().flatten() {
        assert!(unread.iter().all(|unread| !unread.text.contains(char::is_control)));
        assert!(requests.len() <= limits.requests);
        requests.iter().for_each(|request| check(request, &limits));
    }
    request::read_queries(data, &limits).flatten().for_each(|request| check(&request, &limits));
}

fn check(request: &Request, limits: &request::Limits) {
    let is_one_line = |text: &String| !text.contains(char::is_control);
    match request {
        Request::Sequence { terms, details, .. } => {
            assert!((1..=limits.terms).contains(&terms.len()));
            assert!([0, terms.len()].contains(&details.rows.iter().sum()));
        }
        Request::Formula { text, .. } | Request::Claim(text) | Request::Constant(text) => {
            assert!(!text.is_empty())
        }
        Request::Invalid { excerpt, error, .. } => {
            assert!(is_one_line(excerpt) && is_one_line(&error.to_string()))
        }
        Request::Submit(draft) => {
            assert!(!draft.name.is_empty() && !draft.terms.is_empty());
            let texts = [&draft.keywords, &draft.formulas, &draft.comments, &draft.programs];
            assert!(texts.into_iter().flatten().chain([&draft.name]).all(is_one_line));
        }
        Request::Words(query) => assert!(is_one_line(&query.to_string())),
        Request::Entry(_) | Request::Conjectures(_) | Request::Help => {}
    }
}

/// A typed formula. What is read is computed for a few terms, and printed.
pub fn formula(data: &[u8]) {
    if let Ok(typed) = seqmail_formula::parse::typed(&String::from_utf8_lossy(data), &|_| None) {
        drop(typed.computed(8).map_err(|error| error.to_string()));
        let definition = typed.rule.from(0).starting(&[seqmail_math::whole(1)]);
        assert!(definition.terms(8).len() <= 8);
        drop((
            seqmail_formula::print::statement(&definition),
            seqmail_formula::print::latex(&definition),
        ));
        assert!(
            seqmail_formula::print::gp(&definition)
                .and(seqmail_formula::print::python(&definition))
                .is_some()
        );
    }
}

/// A whole message: its headers, its sender and its MIME tree.
pub fn mail(data: &[u8]) {
    let headers = mail::Headers::read(data);
    let settings = mail::Settings {
        authentication_server: Some("mx.example.org".into()),
        ..mail::Settings::default()
    };
    headers.service(&settings.addresses);
    assert!(!headers.subject.contains(char::is_control));
    if let mail::Verdict::Answer { to, .. } = mail::screen(&headers, &settings) {
        assert!(to.bytes().all(|byte| byte.is_ascii_graphic() && !b"<>,;\"".contains(&byte)));
    }
    drop(mail::decode(data, &mail::Limits::default()));
}

/// An HTML body.
pub fn html(data: &[u8]) {
    let message = [b"Content-Type: text/html\n\n", data].concat();
    drop(mail::decode(&message, &mail::Limits::default()));
}

/// Entries in the internal format. What is read can be written and read again.
pub fn entry(data: &[u8]) {
    for entry in Entry::parse_internal(&String::from_utf8_lossy(data)).into_iter().flatten() {
        let again = Entry::parse_internal(&entry.to_internal()).expect("its own output");
        assert_eq!(again[0].terms, entry.terms);
    }
}

/// A file given to `table import`. What is imported is a sound table.
pub fn dump(data: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let file = folder.path().join("dump");
    fs::write(&file, data).expect("room for the input");
    let today = jiff::civil::date(2026, 1, 1);
    if seqmail_table::import(folder.path(), &[file], Earlier::Discard, 100, today, &drop).is_ok() {
        let table = Table::open(folder.path()).expect("the table just imported");
        table.verify().expect("a sound table");
        exercise(&table);
    }
}

/// A table file, which may open although it is damaged.
pub fn table_file(data: &[u8]) {
    if let Ok(table) = seqmail_table::table_from_bytes(data) {
        drop(table.verify());
        exercise(&table);
    }
}

fn exercise(table: &Table) {
    /// Enough rows to reach every section.
    const ROWS: usize = 4;
    table.info();
    for row in (0..ROWS).filter_map(|rank| table.row(rank)) {
        table.entry(row.id());
        for (_, key) in seqmail_math::shape::index_keys(row.head()).into_iter().take(ROWS) {
            table.with_shape(key).for_each(drop);
        }
        let mut query: Vec<Term> = row.terms().into_iter().take(12).map(Term::Number).collect();
        table.search(&query);
        for change in [Term::Number(77.into()), Term::Any, Term::Gap] {
            query.insert(query.len() / 2, change);
            table.search(&query);
        }
    }
}
