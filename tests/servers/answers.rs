//! Each kind of request gets the right reply, in its sender's thread.

use num_bigint::BigInt;
use num_integer::binomial;
use serde_json::Value as Json;

use crate::support::letter::{Letter, noise_request};
use crate::support::servers::Servers;
use crate::support::site::Site;
use crate::support::{READER, SEQUENCES, SERVICE, SUPERSEEKER, assert_contains, assert_lacks};

/// A036917: the coefficients of (Sum binomial(2k,k)^2 x^k)^2.
fn elliptic_square(n: usize) -> BigInt {
    let factor = |k: usize| binomial(BigInt::from(2 * k), BigInt::from(k)).pow(2);
    (0..=n).map(|k| factor(k) * factor(n - k)).sum()
}

/// A031363: the positive numbers of the form x^2 + xy - y^2.
fn golden_norms(count: usize) -> Vec<BigInt> {
    let is_norm = |n: &i64| (0..=*n).any(|x| (0..=x).any(|y| x * x + x * y - y * y == *n));
    (1..).filter(is_norm).take(count).map(BigInt::from).collect()
}

/// Each row of Seidel's triangle starts with the next term and adds the last row, backwards.
fn boustrophedon(terms: &[BigInt]) -> Vec<BigInt> {
    let mut row: Vec<BigInt> = Vec::new();
    let next_end = |term: &BigInt| {
        let mut next = vec![term.clone()];
        for above in row.iter().rev() {
            next.push(next.last().unwrap() + above);
        }
        row = next;
        row.last().unwrap().clone()
    };
    terms.iter().map(next_end).collect()
}

fn spaced(terms: &[BigInt]) -> String {
    terms.iter().map(|term| format!("{term} ")).collect()
}

/// The text with its wrapping undone.
fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_lookup_is_answered_in_its_thread_and_filed_away() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let daemon = site.serve();

    let letter =
        Letter::catalan().subject("Trees, again").header("References", "<earlier@example.net>");
    servers.submit(&letter);
    let reply = servers.reply_to(&letter);

    assert_contains(&reply.text(), "A000108");
    assert_contains(&reply.text(), "Catalan");
    assert_eq!(reply.subject(), "Re: Trees, again");
    assert_eq!(
        unwrapped(&reply.header("References")),
        format!("<earlier@example.net> <{}>", letter.id)
    );
    assert_contains(&reply.header("From"), SEQUENCES);
    assert_eq!(reply.header("Auto-Submitted"), "auto-replied");
    assert_eq!(reply.header("Return-Path"), "<>");
    // Postfix's word for a session with both TLS and a login.
    assert_contains(&reply.header("Received"), "with ESMTPSA");

    site.settle(&servers);
    let handled = servers.mailbox(SERVICE).folder("Handled").messages();
    assert_eq!(handled.iter().map(|it| it.id()).collect::<Vec<_>>(), [&letter.id]);
    assert_eq!(servers.mailbox(READER).count(), 1);
    daemon.stop();
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn superseeker_finds_the_recurrence_of_a036917_over_starttls() {
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    site.set("imap.tls", "starttls")
        .set("imap.port", i64::from(servers.port("imap")))
        .set("smtp.tls", "starttls")
        .set("smtp.port", i64::from(servers.port("submission")))
        .unset("analysis.effort");
    let _daemon = site.serve();

    let terms: Vec<BigInt> = (0..20).map(elliptic_square).collect();
    assert!(spaced(&terms).starts_with("1 8 88 1088 14296 "));
    let comes_back_with_its_recurrence = || {
        let reply = servers.ask(&Letter::new(&spaced(&terms)).to(SUPERSEEKER));
        let text = unwrapped(&reply.text());
        for part in ["n^3*a(n) =", "a(n-1)", "256*(n-1)^3*a(n-2)"] {
            assert_contains(&text, part);
        }
        assert_contains(&text, &elliptic_square(20).to_string());
        assert_contains(&reply.header("From"), SUPERSEEKER);
        assert_contains(&reply.header("Received"), "with ESMTPSA");
    };

    comes_back_with_its_recurrence();
    // The starter table has the entry. Without it, the recurrence can only have been found.
    site.import(&[("A000027", "The positive integers.", "1 2 3 4 5 6 7 8 9")]);
    comes_back_with_its_recurrence();
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn superseeker_names_the_boustrophedon_transform_of_a031363() {
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    let _daemon = site.unset("analysis.effort").serve();

    let terms = boustrophedon(&golden_norms(13));
    let (next, given) = terms.split_last().unwrap();
    let reply = servers.ask(&Letter::new(&spaced(given)).to(SUPERSEEKER));

    let text = unwrapped(&reply.text()).to_lowercase();
    assert_contains(&text, "boustrophedon transform of a031363");
    assert_contains(&text, &next.to_string());
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_batch_gets_one_reply_with_every_answer_in_order() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();

    let reply = servers.ask(&Letter::new(
        "lookup 1 2 5 14 42 132 429\n\
         lookup A45\n\
         lookup 1 2 3x 4\n\
         analyse 7 18 43 82 135 202 283 378 487 610\n",
    ));

    for part in ["A000108", "Fibonacci", "3x", "747"] {
        assert_contains(&reply.text(), part);
    }
    let answers: Vec<Json> = serde_json::from_slice(reply.attachment(".json")).unwrap();
    assert_eq!(answers.len(), 4);
    assert_eq!(answers[0]["matches"][0]["id"], "A000108");
    assert_eq!(answers[1]["id"], "A000045");
    assert!(answers[2]["error"].is_string());
    assert_eq!(answers[3]["explanations"][0]["next"][0], "747");
    assert_contains(&String::from_utf8_lossy(reply.attachment(".csv")), "A000108");
    site.settle(&servers);
    assert_eq!(servers.mailbox(READER).count(), 1);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_message_with_no_request_gets_the_help_text() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();

    let reply = servers.ask(&Letter::new("Hello, what do you do?"));

    assert_contains(&reply.text(), "lookup");
    assert_contains(&reply.text(), SUPERSEEKER);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_blind_copy_reaches_the_service_that_it_was_sent_to() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();

    let letter = Letter::catalan().to(SUPERSEEKER).header("To", "colleague@example.com");

    assert_contains(&servers.ask(&letter).header("From"), SUPERSEEKER);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn each_address_may_have_a_mailbox_of_its_own() {
    const SECOND: &str = "analyses@example.org";
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    let _daemon = site.watch_also(SECOND).set("imap.service", "superseeker").serve();

    assert_contains(&servers.ask(&Letter::catalan()).header("From"), SEQUENCES);
    assert_contains(&servers.ask(&Letter::catalan().to(SECOND)).header("From"), SUPERSEEKER);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn outlooks_unmarked_quote_of_a_reply_is_not_asked_again() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let _daemon = site.serve();
    let first = servers.ask(&Letter::catalan());

    let follow_up = Letter::new(&format!(
        "lookup A45\n\nFrom: {SEQUENCES}\nSent: Monday, 2 March 2026 09:00\nTo: {READER}\n\
         Subject: {}\n\n{}",
        first.subject(),
        first.text(),
    ));
    let reply = servers.ask(&follow_up.header("In-Reply-To", &format!("<{}>", first.id())));

    assert_contains(&reply.text(), "Fibonacci");
    assert_lacks(&reply.text(), "1, 2, 5, 14, 42");
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_lookup_overtakes_the_analyses_that_came_before_it() {
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    site.set("analysis.effort", "deep");
    // Noise has no explanation, so each analysis runs to its end: far longer than this test.
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let batch = (0..30).map(|_| noise_request(&mut random)).collect::<String>();
        servers.send(&Letter::new(&batch));
    }
    servers.drain();
    let _daemon = site.serve();

    assert_contains(&servers.ask(&Letter::catalan()).text(), "A000108");
    assert!(site.states().contains(&"analysis".to_owned()));
}
