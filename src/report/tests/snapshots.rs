//! What each kind of answer reads like.

use insta::assert_snapshot;
use seqmail_table::Edit;

use super::*;

#[test]
fn a_lookup() {
    assert_snapshot!(letter(&[lookup()]).text);
}

#[test]
fn a_lookup_in_html() {
    let html = letter(&[lookup()]).html.unwrap();
    assert_snapshot!(html.split_once("</head>").unwrap().1);
}

#[test]
fn a_triangle() {
    assert_snapshot!(letter(&[by_number(&entries()[1])]).text);
}

fn one_slip_away() -> Match {
    let (given, expected) = (43.into(), 42.into());
    let edits = vec![Edit::Changed { query_index: 4, entry_index: 5, given, expected }];
    Match { edits, ..matched(&entries()[0], Kind::Near, 1, 7) }
}

#[test]
fn a_formula_does_not_hide_an_entry_that_is_one_slip_away() {
    let Answer::Sequence(mut findings) = analysis() else { unreachable!() };
    findings.searches[0].found.matches.push(one_slip_away());
    let text = letter(&[Answer::Sequence(findings)]).text;
    assert!(text.split("Your terms").next().unwrap().contains("A000108 comes close"), "{text}");
}

#[test]
fn a_near_match() {
    let near = one_slip_away();
    let findings = findings(Mode::Lookup, "1 2 5 14 43 132 429", vec![near], None);
    assert_snapshot!(letter(&[Answer::Sequence(findings)]).text);
}

#[test]
fn an_analysis() {
    let letter = letter(&[analysis()]);
    assert_eq!((letter.images.len(), letter.attachments.len()), (1, 0));
    assert_snapshot!(letter.text);
}

#[test]
fn an_analysis_in_json() {
    assert_snapshot!(serde_json::to_string_pretty(&analysis()).unwrap());
}

#[test]
fn a_miss() {
    assert_snapshot!(letter(&[miss()]).text);
}

#[test]
fn the_help_fits_a_screen() {
    let text = letter(&[Answer::Help]).text;
    assert!(text.lines().count() <= 24, "{text}");
    assert_snapshot!(text);
}

#[test]
fn a_batch_opens_with_a_line_for_each_request() {
    let letter = letter(&[lookup(), invalid("lookup 1 2 3x 4"), analysis(), miss()]);
    let csv = String::from_utf8_lossy(&letter.attachments[1].bytes).replace(['\r', '\u{feff}'], "");
    assert_snapshot!(format!("{}{csv}", letter.text.split_once("== 1.").unwrap().0));
}

#[test]
fn too_many_matches_ask_for_more_terms() {
    let Answer::Sequence(mut findings) = lookup() else { unreachable!() };
    findings.searches[0].found.total = 1234;
    let text = letter(&[Answer::Sequence(decided(*findings))]).text;
    assert!(text.contains("Best of 1,234: A000108") && text.contains("More terms would"), "{text}");
}
