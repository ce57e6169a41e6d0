//! A refused account is told from a refused reply by what else the relay takes.

use crate::support::letter::Letter;
use crate::support::policy::{ACCEPT, Policy, Stage};
use crate::support::servers::{HOST, Servers};
use crate::support::site::Site;
use crate::support::{SUPERSEEKER, assert_contains, wait_for_health, wait_until};

const UNHEARD_OF: &str = "554 5.7.1 Not today";

fn watched_site(servers: &Servers) -> (Site, u16) {
    let (mut site, port) = (Site::new(servers), servers.port("spare"));
    site.set("metrics.listen", format!("{HOST}:{port}"));
    (site, port)
}

fn keeps_every_reply(refusing: Stage) {
    let (servers, policy) = Policy::with_servers();
    let (site, port) = watched_site(&servers);
    let daemon = site.serve();
    servers.ask(&Letter::catalan());
    policy.follow(move |stage| if stage == refusing { UNHEARD_OF } else { ACCEPT });
    let letters: Vec<_> =
        (0..12).map(|n| Letter::catalan().from(&format!("reader{n}@example.net"))).collect();
    letters.iter().for_each(|letter| servers.send(letter));
    let is_refused = |note: &str| note.contains("Not today");
    wait_until("twelve refusals", || {
        site.spool()
            .iter()
            .filter(|message| message["note"].as_str().is_some_and(is_refused))
            .count()
            == 12
    });

    assert_eq!(site.states()[1..], ["ready"; 12]);
    wait_for_health(port, "503");
    daemon.kill();
    assert_contains(&site.run_failing(&["check"]), "Not today");
    let _daemon = site.serve();
    wait_for_health(port, "503");

    policy.follow(|_| ACCEPT);
    for letter in &letters {
        servers.reply_to(letter);
    }
    wait_for_health(port, "200");
    site.run(&["check"]);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_relay_that_refuses_every_message_loses_none_and_raises_the_alarm() {
    keeps_every_reply(Stage::EndOfData);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_relay_that_refuses_every_recipient_loses_none_and_raises_the_alarm() {
    keeps_every_reply(Stage::Recipient);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_reply_that_is_refused_while_others_are_taken_fails_with_no_alarm() {
    let servers = Servers::start();
    let refuse = format!("header_checks = regexp:{{ {{/^To:.*shunned/ REJECT {UNHEARD_OF}}} }}");
    servers.command(&["postconf", "-e", &refuse]);
    servers.restart("postfix");
    let (mut site, port) = watched_site(&servers);
    // Only another reply's acceptance can bring the next attempt within the test's patience.
    let daemon = site.set("smtp.retry_seconds", 3000).serve();
    servers.send(&Letter::catalan().from("shunned@example.net"));
    daemon.wait_for_log("attempts=1");

    servers.ask(&Letter::catalan());
    daemon.wait_for_log("attempts=2");
    servers.ask(&Letter::catalan());

    site.settle(&servers);
    assert_eq!(site.states(), ["failed", "sent", "sent"]);
    wait_for_health(port, "200");
}

/// Has the relay refuse the replies that fit `pattern` while it takes others, and then mends it.
fn keeps_the_reply_and_tells_check(pattern: &str, refusal: &str, is_error: bool) {
    let servers = Servers::start();
    let refuse = format!("header_checks = regexp:{{ {{/{pattern}/ REJECT {refusal}}} }}");
    servers.command(&["postconf", "-e", &refuse]);
    servers.restart("postfix");
    let site = Site::new(&servers);
    let daemon = site.serve();
    let letter = Letter::catalan().to(SUPERSEEKER).subject("Unlucky");
    servers.send(&letter);
    for attempts in 1..=3 {
        daemon.wait_for_log(&format!("attempts={attempts}"));
        servers.ask(&Letter::catalan());
    }

    assert_eq!(site.states()[0], "ready");
    let report = if is_error { site.run_failing(&["check"]) } else { site.run(&["check"]) };
    assert_contains(&report, refusal);

    servers.command(&["postconf", "-e", "header_checks ="]);
    servers.restart("postfix");
    site.run(&["queue", "retry", "--all"]);
    servers.reply_to(&letter);
    site.settle(&servers);
    site.run(&["check"]);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn replies_from_an_address_that_the_relay_refuses_are_kept() {
    let fastmail = "5.7.1 Not authorised to send from this header address";
    keeps_the_reply_and_tells_check("^From:.*superseeker", fastmail, true);
    keeps_the_reply_and_tells_check("^From:.*superseeker", "5.7.1 Not today", false);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_reply_that_keeps_meeting_a_quota_is_kept() {
    let gmail = "5.7.1 Daily SMTP relay limit exceeded for customer";
    keeps_the_reply_and_tells_check("^Subject: Re: Unlucky", gmail, true);
}
