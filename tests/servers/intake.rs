//! Every request in the mailbox is taken once, whatever happens to the mailbox.

use crate::support::letter::Letter;
use crate::support::servers::Servers;
use crate::support::site::Site;
use crate::support::{READER, SERVICE, assert_contains, wait_until};

/// Longer than any test waits.
const NEVER_SECONDS: u32 = 1500;

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn mail_that_came_while_the_daemon_was_down_is_answered() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let daemon = site.serve();
    servers.ask(&Letter::catalan());
    daemon.stop();

    let letter = Letter::catalan();
    servers.send(&letter);
    servers.drain();
    let _daemon = site.serve();

    assert_contains(&servers.reply_to(&letter).text(), "A000108");
    site.settle(&servers);
    assert_eq!(servers.mailbox(READER).count(), 2);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn mail_that_someone_opened_in_webmail_is_answered() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    let letter = Letter::catalan();
    servers.send(&letter);
    servers.drain();
    servers.mailbox(SERVICE).run(r"STORE 1 +FLAGS (\Seen \Answered)");

    let _daemon = site.serve();

    assert_contains(&servers.reply_to(&letter).text(), "A000108");
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_recreated_mailbox_that_reuses_a_uid_is_read_afresh() {
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    // Dovecot may tell an idling client nothing of a deletion, so a rescan has to find it.
    site.set("imap.rescan_seconds", 2).set("imap.mailbox", "Requests").set("imap.handled", "keep");
    let mut inbox = servers.mailbox(SERVICE);
    let mut fill_new_mailbox = || {
        let letter = Letter::catalan();
        inbox.run("CREATE Requests");
        servers.mailbox(SERVICE).folder("Requests").append(&letter, None);
        letter
    };
    let first = fill_new_mailbox();
    let _daemon = site.serve();
    servers.reply_to(&first);

    servers.mailbox(SERVICE).run("DELETE Requests");
    servers.reply_to(&fill_new_mailbox());

    let spool = site.spool();
    assert_eq!(spool.len(), 2);
    for message in spool {
        assert!(message["origin"].as_str().unwrap().ends_with("UID=1"), "{message}");
    }
}

/// Asked for the UIDs from beyond the highest, a server gives the highest again.
#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn the_newest_message_left_in_the_mailbox_is_not_taken_again() {
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    site.set("imap.handled", "keep");

    for _restart in 0..2 {
        let daemon = site.serve();
        for _ in 0..2 {
            servers.ask(&Letter::catalan());
        }
        daemon.stop();
    }

    assert_eq!(site.states(), ["sent"; 4]);
    assert_eq!(servers.mailbox(SERVICE).count(), 4);
}

/// The second letter comes to a daemon that is waiting, and no rescan is there to find it.
fn notices_new_mail(servers: &Servers, poll_seconds: u32) {
    let mut site = Site::new(servers);
    site.set("imap.poll_seconds", poll_seconds).set("imap.rescan_seconds", NEVER_SECONDS);
    let _daemon = site.serve();

    for _ in 0..2 {
        assert_contains(&servers.ask(&Letter::catalan()).text(), "A000108");
        site.settle(servers);
    }
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn a_server_without_idle_is_polled() {
    notices_new_mail(&Servers::start_with(&["--basic-imap"]), 1);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn idle_wakes_the_daemon_without_polling() {
    notices_new_mail(&Servers::start(), NEVER_SECONDS);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn the_daemon_waits_for_a_server_that_is_not_up_yet() {
    let servers = Servers::start();
    let site = Site::new(&servers);
    servers.command(&["stop", "dovecot"]);
    let daemon = site.serve();
    daemon.wait_for_log("refused");

    servers.command(&["start", "dovecot"]);

    assert_contains(&servers.ask(&Letter::catalan()).text(), "A000108");
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn old_mail_is_left_alone_and_check_says_how_much_would_be_answered() {
    const NEW_YEAR_2020: (i64, &str) = (1_577_836_800, "01-Jan-2020 00:00:00 +0000");
    let servers = Servers::start();
    let site = Site::new(&servers);
    let mut inbox = servers.mailbox(SERVICE);
    for _ in 0..7 {
        inbox.append(&Letter::catalan().dated(NEW_YEAR_2020.0), Some(NEW_YEAR_2020.1));
    }
    let fresh = [Letter::catalan(), Letter::catalan()];
    fresh.iter().for_each(|letter| servers.send(letter));
    servers.drain();

    let report = site.run(&["check"]);
    assert_contains(&report, "2 messages would be answered");
    assert_eq!(inbox.count(), 9);
    assert_eq!(servers.mailbox(READER).count(), 0);

    let _daemon = site.serve();
    for letter in &fresh {
        servers.reply_to(letter);
    }
    wait_until("the fresh mail to be filed", || inbox.count() == 7);
    assert_eq!(site.spool().len(), 2);
}

#[test]
#[ignore = "needs Dovecot and Postfix; run scripts/test"]
fn mail_over_the_size_limit_is_refused_without_being_fetched() {
    const LIMIT: usize = 20_000;
    let servers = Servers::start();
    let mut site = Site::new(&servers);
    let daemon = site.set("limits.message_bytes", LIMIT as i64).serve();

    let reply = servers.ask(&Letter::new(&"lookup A45\n".repeat(LIMIT)));
    daemon.stop();

    assert_contains(&reply.text().to_lowercase(), "large");
    // Dovecot logs how much each session fetched as it ends.
    let fetched = || -> Vec<usize> {
        let log = servers.log("dovecot");
        let sessions = log.lines().filter(|line| line.contains(&format!("imap({SERVICE})")));
        let bytes = sessions.filter_map(|line| line.split_once("body_bytes=")?.1.parse().ok());
        bytes.collect()
    };
    wait_until("the daemon's session to end", || !fetched().is_empty());
    assert!(fetched().iter().sum::<usize>() < LIMIT, "{:?}", fetched());
}
