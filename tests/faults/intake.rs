//! Faults in listing, fetching and filing mail.

use crate::rig::{Extra, PASSWORD, Rig, SHORT_TIMEOUT, lookup_from};
use crate::script::{ALWAYS, Fault};
use crate::support::{assert_contains, assert_lacks, wait_until};

/// Each of two messages is answered once, though `fault` strikes the first `words`.
fn survives(words: &'static str, fault: Fault, imap: &str) -> String {
    let rig = Rig::with(&Extra { imap, ..Extra::default() });
    rig.deliver(&["a", "b"]);
    rig.imap.plant(words, 1, fault);
    let daemon = rig.start();
    rig.await_empty_inbox();
    rig.await_replies(&["a", "b"]);
    daemon.wait_for_log("sent");
    daemon.log()
}

#[test]
fn no_to_search_is_not_an_empty_mailbox() {
    assert_contains(
        &survives("SEARCH", Fault::Say("TAG NO Try later\r\n"), ""),
        "refused UID SEARCH: Try later",
    );
}

#[test]
fn no_to_fetch_is_not_the_end_of_a_message() {
    assert_contains(
        &survives("BODY", Fault::Say("TAG NO Try later\r\n"), ""),
        "refused UID FETCH: Try later",
    );
}

#[test]
fn a_connection_closed_during_select_or_search_is_not_an_empty_mailbox() {
    for command in ["SELECT", "SEARCH"] {
        assert_contains(&survives(command, Fault::HangUp(""), ""), "connection was lost");
    }
}

#[test]
fn every_step_has_a_deadline() {
    for step in ["(greeting)", "LOGIN", "SELECT", "BODY", "MOVE"] {
        assert_contains(&survives(step, Fault::Vanish, SHORT_TIMEOUT), "timed out");
    }
}

#[test]
fn keepalives_do_not_put_off_a_command_s_deadline() {
    assert_contains(
        &survives("SEARCH", Fault::Babble("* OK Still here\r\n"), SHORT_TIMEOUT),
        "timed out",
    );
}

#[test]
fn responses_are_matched_by_uid_whatever_their_order_and_company() {
    let rig = Rig::new();
    rig.deliver(&["a", "b", "c"]);
    let strays = "* 9 FETCH (FLAGS (\\Seen))\r\n* 9 FETCH (UID 99 BODY[] {3}\r\nabc)\r\n* 1 FETCH (UID 2 FLAGS ())\r\n";
    rig.imap.plant("FETCH", ALWAYS, Fault::Prefix(strays));
    let _daemon = rig.start();
    rig.await_replies(&["a", "b", "c"]);
    for (id, name) in ["a", "b", "c"].into_iter().enumerate() {
        let shown = rig.output(&["queue", "show", &(id + 1).to_string()]);
        assert_contains(&shown, &format!(";UID={}\n", id + 1));
        assert_contains(&shown, &format!("{name}@example.net"));
    }
    assert_eq!(rig.imap.times_heard("BODY"), 1);
}

/// The first message fails as `fault` says in any fetch, and holds up neither old mail nor new.
fn flows_past_a_bad_message(fault: Fault) -> String {
    let rig = Rig::new();
    rig.deliver(&["a", "b"]);
    rig.imap.plant("1:2 (UID BODY", ALWAYS, fault.clone());
    rig.imap.plant(" 1 (UID BODY", ALWAYS, fault);
    let daemon = rig.start();
    rig.await_replies(&["b"]);
    rig.deliver(&["c"]);
    rig.await_replies(&["b", "c"]);
    assert!(rig.imap.script().state.inbox.contains_key(&1));
    rig.imap.mend();
    rig.await_replies(&["a", "b", "c"]);
    daemon.log()
}

#[test]
fn an_unparseable_response_blocks_no_other_mail_and_is_not_logged() {
    let log = flows_past_a_bad_message(Fault::Say(
        "* 1 FETCH (UID 1 ))) private words\r\nTAG OK Done\r\n",
    ));
    assert_contains(&log, "cannot be parsed");
    assert_lacks(&log, "private words");
}

#[test]
fn a_listed_uid_that_fetches_nothing_blocks_no_other_mail() {
    assert_contains(
        &flows_past_a_bad_message(Fault::Say("TAG OK Done\r\n")),
        "the server sent nothing",
    );
}

#[test]
fn a_body_of_nil_is_not_taken_for_the_message() {
    let nil = Fault::Say("* 1 FETCH (UID 1 BODY[] NIL)\r\nTAG OK Done\r\n");
    assert_contains(&flows_past_a_bad_message(nil), "the server sent nothing");
}

#[test]
fn disconnects_during_fetch_are_met_with_growing_waits() {
    let rig = Rig::new();
    rig.deliver(&["a"]);
    rig.imap.plant("BODY", 2, Fault::HangUp("* 1 FETCH (UID 1 BODY[] {500}\r\nFrom: a@exa"));
    let daemon = rig.start();
    rig.await_replies(&["a"]);
    let log = daemon.log();
    let waits: Vec<_> = log
        .lines()
        .filter(|line| line.contains("reconnecting"))
        .filter_map(|line| line.split("seconds=").nth(1))
        .collect();
    assert_eq!(waits, ["1", "2"]);
    assert_eq!(rig.imap.script().connections, 3);
}

#[test]
fn no_to_store_repeats_neither_the_copy_nor_the_reply() {
    let rig = Rig::with(&Extra { imap: "rescan_seconds = 1", ..Extra::default() });
    rig.imap.script().state.lacks_move = true;
    rig.imap.plant("STORE", 2, Fault::Say("TAG NO Read-only just now\r\n"));
    rig.deliver(&["a"]);
    let daemon = rig.start();
    rig.await_empty_inbox();
    rig.await_replies(&["a"]);
    assert_eq!(rig.imap.script().state.filed, [1]);
    daemon.wait_for_log("refused UID STORE");
}

#[test]
fn mail_that_cannot_be_filed_is_answered_once_even_if_it_is_renumbered() {
    let rig = Rig::new();
    rig.imap.plant("MOVE", ALWAYS, Fault::Say("TAG NO Over quota\r\n"));
    rig.deliver(&["a"]);
    let daemon = rig.start();
    rig.await_replies(&["a"]);
    daemon.stop();
    rig.imap.script().state.renumberings += 1;
    rig.deliver(&["b"]);
    let daemon = rig.start();
    daemon.wait_for_log("already spooled");
    rig.await_replies(&["a", "b"]);
}

#[test]
fn a_message_larger_than_the_server_claimed_is_cut_short_and_refused() {
    let rig = Rig::with(&Extra { sections: "[limits]\nmessage_bytes = 1000", ..Extra::default() });
    rig.imap.script().state.claimed_size = Some(100);
    rig.imap.script().state.deliver(lookup_from("a") + &"padding\r\n".repeat(1000));
    let _daemon = rig.start();
    assert_contains(&rig.await_replies(&["a"])[0].plain_text(), "1000 bytes");
    assert_eq!(rig.output(&["queue", "show", "1", "--request"]).len(), 1001);
}

#[test]
fn a_password_that_the_server_echoes_stays_out_of_the_log() {
    let log =
        survives("LOGIN", Fault::Say("TAG BAD Cannot parse LOGIN seqmail correct-horse\r\n"), "");
    assert_contains(&log, "Cannot parse LOGIN");
    assert_lacks(&log, PASSWORD);
}

#[test]
fn no_password_is_sent_where_starttls_is_refused() {
    let rig = Rig::new();
    let config = std::fs::read_to_string(rig.config()).unwrap();
    std::fs::write(rig.config(), config.replace("'none'", "'starttls'")).unwrap();
    rig.imap.plant("STARTTLS", ALWAYS, Fault::Say("TAG BAD Unknown command\r\n"));
    let report = rig.failure(&["check"]);
    assert_contains(&report, "does not offer STARTTLS");
    assert_contains(&report, "STARTTLS is not supported");
    assert_eq!(rig.imap.times_heard("LOGIN") + rig.smtp.times_heard("MAIL"), 0);
}

#[test]
fn a_shutdown_does_not_wait_for_a_silent_server() {
    let rig = Rig::new();
    rig.imap.plant("SEARCH", ALWAYS, Fault::Vanish);
    let mut daemon = rig.start();
    wait_until("SEARCH", || rig.imap.times_heard("SEARCH") == 1);
    daemon.ask_to_stop();
    assert!(daemon.wait_for_exit().success());
    daemon.wait_for_log("stopped");
    assert_lacks(&daemon.log(), "without waiting further");
}
