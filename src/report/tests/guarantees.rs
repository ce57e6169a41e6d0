//! What holds of every reply, whatever is in it.

use seqmail_table::Fields;

use super::*;
use crate::request;

const HOSTILE: &str = "=cmd<script>alert(1)</script>\r\nBcc: x\x1b[2J";

/// An entry with `text` in every field, many times over.
fn stuffed(text: &str) -> Entry {
    let mut entry = Entry::new(id("A999002"), text, numbers(&"123456789 ".repeat(500)));
    entry.author = Some(text.into());
    for list in [
        &mut entry.formulas,
        &mut entry.comments,
        &mut entry.references,
        &mut entry.links,
        &mut entry.examples,
        &mut entry.programs,
        &mut entry.cross_references,
    ] {
        *list = vec![text.to_owned(); 20];
    }
    entry
}

/// An analysis with `text` for its words and `term` for its numbers.
fn stuffed_analysis(text: &str, term: &str) -> Answer {
    let mut explanation = explanation();
    explanation.statement = text.into();
    explanation.other_forms = vec![text.into(); 9];
    explanation.why = text.into();
    explanation.gp = Some(text.into());
    explanation.next = numbers(&format!("{term} ").repeat(10));
    let analysis = analysis_of(vec![explanation; 5]);
    Answer::Sequence(findings(
        Mode::Analyse,
        &format!("{term} ").repeat(12),
        Vec::new(),
        Some(analysis),
    ))
}

fn every_kind() -> Vec<Answer> {
    let triangle = by_number(&entries()[1]);
    vec![lookup(), triangle, analysis(), miss(), invalid("lookup 1 2 3 4 5x"), Answer::Help]
}

#[test]
fn html_stays_under_100_kb_and_a_brief_reply_under_4() {
    let quotes = "\"".repeat(3000);
    let large = [
        by_number(&stuffed(&quotes)),
        stuffed_analysis(&quotes, &"7".repeat(300)),
        invalid(&quotes),
    ];
    for answer in large {
        for count in [1, 2, 100] {
            let answers = vec![answer.clone(); count];
            let html = letter(&answers).html.unwrap();
            assert!(html.len() < 100_000, "{count} answers took {} bytes", html.len());
            let brief =
                with_site(&entries(), |site| Letter::answering_briefly(&answers, &[], site));
            assert!(
                brief.text.len() < 4000 && brief.html.is_none() && brief.attachments.is_empty()
            );
        }
    }
    let html = letter(&vec![lookup(); 2000]).html.unwrap();
    assert!(html.len() < 100_000 && html.contains("more requests are not listed"));
}

#[test]
fn text_fits_72_columns() {
    let mut answers = every_kind();
    answers.push(by_number(&stuffed(&"x".repeat(400))));
    answers.push(stuffed_analysis(&"12345*n^2+".repeat(40), &"7".repeat(150)));
    answers.push(stuffed_analysis("short", &"7".repeat(56)));
    let singles = answers.iter().map(|answer| letter(std::slice::from_ref(answer)));
    for letter in singles.chain([letter(&answers)]) {
        for line in letter.text.lines() {
            assert!(line.chars().count() <= 72, "{line}");
        }
    }
}

#[test]
fn hostile_text_stays_text() {
    let mut local = stuffed(HOSTILE);
    local.id = seqmail_table::local_id(1);
    let answers = [
        by_number(&stuffed(HOSTILE)),
        by_number(&local),
        stuffed_analysis(HOSTILE, "1"),
        invalid(HOSTILE),
    ];
    let letter = letter(&answers);
    let html = letter.html.unwrap();
    assert!(html.contains("&lt;script&gt;") && !html.contains("<script"));
    for text in [&html, &letter.text] {
        assert!(!text.contains(['\r', '\x1b']));
    }
    let mut csv = ::csv::Reader::from_reader(letter.attachments[1].bytes.as_slice());
    let rows: Vec<_> = csv.records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), answers.len());
    assert!(rows[0][6].starts_with("'=cmd"));
    assert!(rows.iter().flatten().all(|cell| !cell.starts_with('=') && !cell.contains('\n')));
}

#[test]
fn html_fetches_nothing() {
    let mut answers = every_kind();
    answers.push(by_number(&stuffed(
        r#"<img src="https://example.net/x.png"><link href="//example.net">"#,
    )));
    let letter = letter(&answers);
    let html = letter.html.unwrap();
    let page = scraper::Html::parse_document(&html);
    let fetching =
        scraper::Selector::parse("[src], [href]:not(a), [background], [srcset]").unwrap();
    let sources: Vec<_> = page.select(&fetching).map(|element| element.attr("src")).collect();
    assert_eq!(sources, [Some(format!("cid:{}", letter.images[0].name).as_str())]);
    assert!(!html.contains("url(") && !html.contains("@import"));
}

#[test]
fn no_line_begins_with_a_command() {
    let mut answers = every_kind();
    answers.extend(["lookup 1 2 3 4", "help", "Submit"].map(|text| by_number(&stuffed(text))));
    for line in letter(&answers).text.lines() {
        assert!(!request::begins_with_command(line), "{line}");
    }
}

#[test]
fn a_reply_quoted_without_marks_asks_for_nothing() {
    let read = |body: &str| {
        request::parse_message(body, "Re: x", &[], &Limits::default()).unwrap().requests
    };
    let quoted = letter(&every_kind()).text;
    assert_eq!(read(&format!("Thanks!\n\n{quoted}")), []);
    assert_eq!(read(&format!("lookup A45\n\n{quoted}")), [request::Request::Entry(id("A45"))]);
}

#[test]
fn every_example_in_the_help_is_one_valid_request() {
    for (_, typed) in crate::report::wording::help::EXAMPLES {
        let requests = request::parse_message(typed, "", &[], &Limits::default()).unwrap().requests;
        let is_valid = |request| !matches!(request, &request::Request::Invalid { .. });
        assert!(requests.len() == 1 && is_valid(&requests[0]), "{typed}: {requests:?}");
    }
}

#[test]
fn terms_too_long_to_show_are_attached_whole() {
    let term = "7".repeat(2000);
    let letter = letter(&[stuffed_analysis("short", &term)]);
    assert!(!letter.text.contains(&term[..100]));
    for file in &letter.attachments[..2] {
        assert!(String::from_utf8_lossy(&file.bytes).contains(&term));
    }
}

#[test]
fn an_overlap_is_weighed_by_the_terms_that_it_has() {
    let opening = |shared: usize| {
        let mut guess = explanation();
        guess.confidence = Confidence::Plausible;
        guess.evidence = 5.0;
        let analysis = analysis_of(vec![guess]);
        let matches = vec![matched(&entries()[0], Kind::Overlap, 0, shared)];
        let found = findings(Mode::Analyse, "1 1 2 5 14 42 132 429 7 8", matches, Some(analysis));
        letter(&[Answer::Sequence(found)]).text
    };
    assert!(opening(4).contains("\nPlausible: a(n)"), "{}", opening(4));
    assert!(opening(8).contains("\nOverlap: A000108"), "{}", opening(8));
}
