//! Faults in handing replies to the relay.

use crate::rig::{Extra, Rig, SHORT_TIMEOUT};
use crate::script::{ALWAYS, Fault};
use crate::support::{assert_contains, wait_until};

/// Two replies each get through once, though `fault` strikes the first `words`.
fn survives(words: &'static str, fault: Fault, smtp: &str, logged: &str) -> Rig {
    let rig = Rig::with(&Extra { smtp, ..Extra::default() });
    rig.smtp.plant(words, 1, fault);
    rig.deliver(&["a", "b"]);
    let daemon = rig.start();
    rig.await_replies(&["a", "b"]);
    daemon.wait_for_log(logged);
    rig
}

#[test]
fn every_step_has_a_deadline() {
    for step in ["(greeting)", "MAIL", "RCPT", "DATA"] {
        survives(step, Fault::Vanish, SHORT_TIMEOUT, "timed out");
    }
}

#[test]
fn a_connection_whose_answer_never_came_is_not_used_again() {
    let rig =
        survives("(end)", Fault::Vanish, "data_timeout_seconds = 2", "the answer to the message");
    assert!(rig.smtp.script().connections > 1);
}

#[test]
fn a_reply_whose_fate_is_unknown_is_repeated_byte_for_byte() {
    let rig = survives("(end)", Fault::HangUp(""), "", "connection to the relay failed");
    let offered = rig.smtp.script().state.offered.clone();
    assert_eq!(offered.len(), 3);
    assert!(offered[1..].contains(&offered[0]));
}

#[test]
fn garbage_is_neither_success_nor_a_permanent_failure() {
    survives("RCPT", Fault::Say("what?\r\n"), "", "connection to the relay failed");
}

#[test]
fn go_ahead_is_not_taken_for_acceptance() {
    survives("(end)", Fault::Say("354 Go on\r\n"), "", "out of turn");
}

#[test]
fn a_permanent_code_at_the_greeting_or_for_the_sender_drops_no_reply() {
    survives("(greeting)", Fault::HangUp("554 No service\r\n"), "", "sending is paused");
    survives("MAIL", Fault::Say("550 5.7.1 No null senders\r\n"), "", "envelope_sender");
}

#[test]
fn one_connection_carries_many_replies() {
    let rig = Rig::new();
    rig.smtp.plant("(greeting)", ALWAYS, Fault::HangUp("421 Not yet\r\n"));
    rig.deliver(&["a", "b", "c"]);
    let daemon = rig.start();
    wait_until("three replies", || daemon.log().matches("answered").count() == 3);
    rig.smtp.mend();
    rig.await_replies(&["a", "b", "c"]);
    assert_eq!(rig.smtp.times_heard("EHLO"), 1);
}

#[test]
fn a_used_connection_that_the_relay_closed_costs_no_wait() {
    let rig = survives("(end)", Fault::HangUpAfter, "retry_seconds = 3600", "sent");
    assert_eq!(rig.smtp.script().state.offered.len(), 2);
}

#[test]
fn a_reply_that_is_always_barred_does_not_keep_the_others_waiting() {
    let rig = Rig::new();
    rig.smtp.plant("RCPT TO:<a@", ALWAYS, Fault::Say("550 5.1.8 Not as this sender\r\n"));
    rig.deliver(&["a"]);
    let daemon = rig.start();
    daemon.wait_for_log("attempts=3");
    assert_eq!(daemon.log().matches("sending is paused").count(), 1);
    rig.deliver(&["b"]);
    rig.await_replies(&["b"]);
    assert_contains(&rig.output(&["queue", "list", "--state", "ready"]), "Not as this sender");
}

#[test]
fn queue_retry_lifts_a_pause() {
    let rig = Rig::with(&Extra { smtp: "retry_seconds = 3600", ..Extra::default() });
    rig.smtp.plant("(greeting)", 1, Fault::HangUp("421 Not yet\r\n"));
    rig.deliver(&["a"]);
    let _daemon = rig.start();
    wait_until("a pause", || {
        String::from_utf8_lossy(&rig.run(&["queue", "list"], "").stderr).contains("paused")
    });
    rig.output(&["queue", "retry", "--all"]);
    rig.await_replies(&["a"]);
}

#[test]
fn an_old_reply_is_given_up_only_while_the_relay_takes_others() {
    let rig = Rig::new();
    rig.smtp.plant("RCPT TO:<a@", ALWAYS, Fault::Say("451 4.3.0 Later\r\n"));
    rig.deliver(&["a"]);
    let daemon = rig.start();
    daemon.wait_for_log("attempts=1");
    daemon.stop();
    let store = rusqlite::Connection::open(rig.data("store.sqlite")).unwrap();
    let age = || {
        store
            .execute("UPDATE messages SET cleared = 0, due = 0, attempts = 20 WHERE id = 1", [])
            .unwrap()
    };

    age();
    let daemon = rig.start();
    daemon.wait_for_log("attempts=21");
    rig.deliver(&["b"]);
    daemon.wait_for_log("250 Queued");
    age();
    daemon.wait_for_log("given up after");
}
