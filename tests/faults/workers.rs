//! Workers that crash, stall or cannot start.

use std::fs::File;

use rustix::process::{Pid, Signal, kill_process};

use crate::rig::{Extra, Rig, lookup_from};
use crate::support::daemon::{Daemon, status_field};
use crate::support::{assert_contains, assert_lacks, wait_for, wait_until};

/// A worker opens the store before its first answer, so holding this lock stalls it there.
fn stall_answers(rig: &Rig) -> File {
    let lock = File::open(rig.data("open.lock")).unwrap();
    lock.lock().unwrap();
    lock
}

/// The worker that makes the given attempt, from 0, to answer the first message.
fn worker_of_attempt(daemon: &Daemon, attempt: usize) -> Pid {
    wait_for("a worker", || {
        let log = daemon.log();
        let line = log
            .lines()
            .filter(|line| line.contains("id=1 ") && line.contains("stage=Answer"))
            .nth(attempt)?;
        Pid::from_raw(line.split("worker=").nth(1)?.split(' ').next()?.parse().ok()?)
    })
}

#[test]
fn a_message_that_keeps_crashing_workers_is_set_aside_with_an_apology() {
    let rig = Rig::new();
    let daemon = rig.start();
    let stall = stall_answers(&rig);
    rig.deliver(&["a"]);
    for (attempt, signal) in [Signal::ABORT, Signal::KILL, Signal::ABORT].into_iter().enumerate() {
        kill_process(worker_of_attempt(&daemon, attempt), signal).unwrap();
    }
    let apology = rig.await_replies(&["a"]).remove(0);
    assert_contains(&apology.plain_text().to_lowercase(), "sorry");
    assert_contains(&apology.text, "In-Reply-To: <a@example.net>");
    drop(stall);
    assert_contains(&rig.output(&["queue", "list", "--state", "set-aside"]), "SIGABRT");

    rig.deliver(&["b"]);
    rig.await_replies(&["a", "b"]);
    rig.output(&["queue", "retry", "1"]);
    let answer = rig.await_replies(&["a", "a", "b"]).remove(1);
    assert_contains(&answer.plain_text(), "A000108");
    assert_ne!(answer.message_id(), apology.message_id());
}

#[test]
fn a_stalled_worker_is_killed_and_its_message_set_aside() {
    let rig = Rig::with(&Extra {
        sections: "[workers]\nanalysis_timeout_seconds = 1\ntries = 2",
        ..Extra::default()
    });
    let daemon = rig.start();
    let stall = stall_answers(&rig);
    rig.imap.script().state.deliver(lookup_from("a").replace("lookup", "analyse"));
    let workers = [0, 1].map(|attempt| worker_of_attempt(&daemon, attempt));
    assert_contains(&rig.await_replies(&["a"])[0].plain_text().to_lowercase(), "sorry");
    drop(stall);
    assert_contains(&rig.output(&["queue", "show", "1"]), "stalled for 1 s");
    workers.into_iter().for_each(await_death);
}

#[test]
fn a_slow_formula_ends_at_its_deadline_with_its_worker_and_the_other_requests_are_answered() {
    const SLOW: &str = "analyse a(n) = Sum_{k=1..10^5} nextprime(10^17 + k*n)\r\n";
    let sections = "[analysis]\ndeadline_seconds = 1\nmessage_seconds = 1";
    let rig = Rig::with(&Extra { sections, ..Extra::default() });
    let daemon = rig.start();
    let letter = lookup_from("a").replace("lookup", &format!("{SLOW}{SLOW}lookup"));
    rig.imap.script().state.deliver(letter);

    let reply = rig.await_replies(&["a"])[0].plain_text();

    assert_contains(&reply, "time limit of 1 s");
    assert_contains(&reply, "A000108");
    let spent = worker_of_attempt(&daemon, 0);
    rig.imap.script().state.deliver(lookup_from("b").replace("lookup", "analyse"));
    rig.await_replies(&["a", "b"]);
    let log = daemon.log();
    let next = log.lines().find(|line| line.contains("id=2 ") && line.contains("stage=Answer"));
    assert_lacks(next.unwrap(), &format!("worker={} ", spent.as_raw_pid()));
    await_death(spent);
}

#[test]
fn killing_the_daemon_ends_its_workers_and_charges_no_message() {
    let rig = Rig::with(&Extra { sections: "[workers]\ntries = 1", ..Extra::default() });
    let daemon = rig.start();
    let stall = stall_answers(&rig);
    rig.deliver(&["a"]);
    let worker = worker_of_attempt(&daemon, 0);
    daemon.kill();
    await_death(worker);
    drop(stall);
    let _daemon = rig.start();
    assert_contains(&rig.await_replies(&["a"])[0].plain_text(), "A000108");
}

#[test]
fn a_worker_that_cannot_start_charges_no_message() {
    let rig =
        Rig::with(&Extra { sections: "[workers]\ntries = 1\nmemory_mb = 1", ..Extra::default() });
    rig.deliver(&["a"]);
    let daemon = rig.start();
    daemon.wait_for_log("still failing");
    assert_contains(&daemon.log(), "cannot start a worker");
    assert_lacks(&daemon.log(), "set aside");
    assert_contains(&rig.output(&["queue", "list"]), "received");
}

fn await_death(process: Pid) {
    wait_until("a worker to end", || {
        status_field(process, "State").is_none_or(|state| state == "Z")
    });
}
