//! Replies that continue a request.

use super::*;

const ANSWER: &str = "> seqmail answers:\n> Not found: No entry has these terms.\n>\n\
    > Your terms: 3, 1, 24, 1085, 339,\n>   1368\n>\n> Reply with more terms if you can.";

fn reply(body: &str) -> Reading {
    super::super::parse_message(body, "Re: A question", &[], &Limits::default()).unwrap()
}

#[test]
fn a_reply_changes_the_request_whether_it_is_quoted_or_recalled() {
    let cases = [
        ("Two more terms: 5461, 21843", "3 1 24 1085 339 1368 5461 21843"),
        (
            "Thanks! It goes on 5461, 21843, 87381, 349525.",
            "3 1 24 1085 339 1368 5461 21843 87381 349525",
        ),
        ("The next one is 5461.", "3 1 24 1085 339 1368 5461"),
        ("3, 1, 24, 85, 339, 1368, 5461", "3 1 24 85 339 1368 5461"),
        ("Oops, the fourth term should be 85.", "3 1 24 85 339 1368"),
        ("1085 should have been 85", "3 1 24 85 339 1368"),
        ("It is 85, not 1085.", "3 1 24 85 339 1368"),
        ("The 4th term should be 85. Two more: 5461, 21843.", "3 1 24 85 339 1368 5461 21843"),
        ("They start at n = 1. What is a(100)?", "3 1 24 1085 339 1368 @1 [Index(100)]"),
        ("Could you try harder?", "analyse 3 1 24 1085 339 1368 deep"),
        ("More matches, please", "3 1 24 1085 339 1368 page 2"),
        ("I guess a(n) = 4^n - n", "3 1 24 1085 339 1368 guess a(n) = 4^n - n"),
        ("The 40th term should be 7.", "!not clear which term"),
        ("Here is another sequence: 1, 2, 5, 14, 42", "1 2 5 14 42"),
        ("lookup 5461, 21843, 87381", "5461 21843 87381"),
        ("Nice. Can you prove it?", "!send their definition"),
        ("Thanks!", ""),
        ("Thanks, I will try harder to get 2 more.", ""),
    ];
    check(cases, |body| reply(&format!("{body}\n\nOn Friday, seqmail wrote:\n{ANSWER}")).requests);
    let earlier = from_body("lookup 3 1 24 1085 339 1368");
    check(cases, |body| reply(body).continuing(&earlier, &Limits::default()).requests);
}

#[test]
fn a_change_to_an_unknown_request_says_so() {
    let cases = [
        ("Try harder", "!neither quoted nor kept"),
        ("The third term should be 85.", "!neither quoted nor kept"),
        ("1, 2, 5, 14, 42", "1 2 5 14 42"),
    ];
    check(cases, |body| reply(body).continuing(&[], &Limits::default()).requests);
}

#[test]
fn an_echo_that_was_cut_short_is_not_taken_for_the_request() {
    let reading =
        reply("Try harder\n\n> seqmail answers:\n> Your terms: 1, 2, 5, ..., 99 (200 terms)");
    assert!(reading.requests.is_empty() && reading.needs_earlier());
}

#[test]
fn a_batch_is_continued_by_label_and_a_formula_from_another_index() {
    let batch = "> Your terms: k=2: 1, 2, 5, 14\n>\n> Your terms: k=3: 1, 3, 12, 55";
    let formula = "> Your formula: a(n) = n^2 + 41 (offset 0)";
    let quoting =
        |quote, body: &str| reply(&format!("{body}\n\n> seqmail answers:\n{quote}")).requests;
    let cases =
        [("k=3: 273, 1428", "1 2 5 14 | 1 3 12 55 273 1428"), ("Two more: 42, 132", "!which list")];
    check(cases, |body| quoting(batch, body));
    check([("It starts at n = 1.", "formula a(n) = n^2 + 41 @1")], |body| quoting(formula, body));
}
