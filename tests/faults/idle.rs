//! Faults in waiting for mail.

use crate::rig::{Extra, Rig, lookup_from};
use crate::script::{ALWAYS, Fault};
use crate::support::wait_until;

/// A second message comes during `command`, and is never announced again.
fn notices_mail_that_comes_during(command: &'static str) {
    let rig = Rig::new();
    let _daemon = rig.start();
    rig.await_idle();
    let mut script = rig.imap.script();
    script.state.arriving_during = Some((command, lookup_from("b")));
    script.state.deliver(lookup_from("a"));
    drop(script);
    rig.await_replies(&["a", "b"]);
    assert_eq!(rig.imap.script().connections, 1);
}

#[test]
fn mail_that_comes_between_two_idles_is_noticed() {
    for command in ["DONE", "SEARCH", "BODY", "MOVE"] {
        notices_mail_that_comes_during(command);
    }
}

#[test]
fn an_exists_just_before_idle_begins_wakes_it() {
    notices_mail_that_comes_during("IDLE");
}

#[test]
fn no_to_idle_falls_back_to_polling() {
    let rig = Rig::with(&Extra { imap: "poll_seconds = 1", ..Extra::default() });
    rig.imap.plant("IDLE", ALWAYS, Fault::Say("TAG NO Not today\r\n"));
    let _daemon = rig.start();
    wait_until("a poll", || rig.imap.times_heard("NOOP") > 0);
    rig.deliver(&["a"]);
    rig.await_replies(&["a"]);
    assert_eq!(rig.imap.times_heard("IDLE"), 1);
}

#[test]
fn a_connection_closed_during_a_poll_is_opened_again() {
    let rig = Rig::with(&Extra { imap: "poll_seconds = 1", ..Extra::default() });
    rig.imap.plant("IDLE", 1, Fault::Say("TAG NO Not today\r\n"));
    rig.imap.plant("NOOP", 1, Fault::HangUp(""));
    let daemon = rig.start();
    rig.await_idle();
    rig.deliver(&["a"]);
    rig.await_replies(&["a"]);
    daemon.wait_for_log("connection was lost");
}

/// The first IDLE ends in `fault`, and mail that comes meanwhile is still answered.
fn reconnects_after(words: &'static str, fault: Fault, imap: &str, logged: &str) {
    let rig = Rig::with(&Extra { imap, ..Extra::default() });
    rig.imap.plant(words, 1, fault);
    let daemon = rig.start();
    wait_until(words, || rig.imap.times_heard(words) > 0);
    rig.deliver(&["a"]);
    rig.await_replies(&["a"]);
    daemon.wait_for_log(logged);
    assert!(rig.imap.script().connections > 1);
}

#[test]
fn a_connection_closed_during_idle_is_opened_again() {
    reconnects_after("IDLE", Fault::HangUp("+ Idling\r\n"), "", "connection was lost");
}

#[test]
fn a_network_that_vanishes_during_idle_is_noticed() {
    reconnects_after(
        "DONE",
        Fault::Vanish,
        "timeout_seconds = 2\nrescan_seconds = 1",
        "waiting for the end of IDLE",
    );
}

#[test]
fn an_idle_that_is_never_acknowledged_times_out() {
    reconnects_after("IDLE", Fault::Vanish, "timeout_seconds = 2", "waiting for IDLE");
}

#[test]
fn keepalives_do_not_put_off_the_rescan() {
    let keepalives = Fault::Babble("+ Idling\r\n* OK Still here\r\n");
    reconnects_after(
        "IDLE",
        keepalives,
        "timeout_seconds = 2\nrescan_seconds = 1",
        "waiting for the end of IDLE",
    );
}

#[test]
fn mail_that_is_never_announced_is_found_by_the_rescan() {
    let rig = Rig::with(&Extra { imap: "rescan_seconds = 1", ..Extra::default() });
    let _daemon = rig.start();
    rig.await_idle();
    rig.imap.script().state.inbox.insert(1, lookup_from("a"));
    rig.await_replies(&["a"]);
    assert_eq!(rig.imap.script().connections, 1);
}
