//! The queue, the limits for each client, and clients that are too large or too slow.

use std::io::{Read, Write};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::web::{Response, Web, get, post, send};
use crate::support::{assert_contains, wait_for, wait_until};

pub const ANALYSIS: &str = "/analyse?q=2+9+28+65+126+217";

/// Stops the worker for analyses, so that they take as long as a test needs.
pub fn hold_analyses(web: &Web) -> Pid {
    assert_contains(&web.get(ANALYSIS).text(), "n^3");
    let is_analyst = |pid: &Pid| {
        let command = std::fs::read_to_string(format!("/proc/{}/cmdline", pid.as_raw_pid()));
        command.is_ok_and(|command| command.contains("--background"))
    };
    let worker = web.daemon.processes().into_iter().find(is_analyst).unwrap();
    kill_process(worker, Signal::STOP).unwrap();
    worker
}

fn analysis_for(web: &Web, client: u8) -> Response {
    get(web.port, ANALYSIS, &format!("X-Forwarded-For: 192.0.2.{client}\r\n"))
}

#[track_caller]
pub fn assert_refused(response: Response, status: u16) {
    assert_eq!(response.status, status);
    assert_contains(&response.headers, "retry-after: ");
    assert_contains(&response.text(), "Please try again in");
}

#[test]
fn analyses_wait_in_a_bounded_queue_while_lookups_go_on() {
    let web = Web::start("queue = 2\ntrusted_proxies = ['127.0.0.1']");
    let worker = hold_analyses(&web);
    let mut waiting = vec![analysis_for(&web, 1), analysis_for(&web, 1)];
    waiting[0].read_until("Working on it. This may take");
    waiting[1].read_until("Working on it, after one other");
    assert_refused(analysis_for(&web, 1), 429);
    let leaver = analysis_for(&web, 2);
    assert_refused(analysis_for(&web, 3), 503);
    assert_contains(&web.get("/search?q=1+2+5+14+42").text(), "Catalan");

    drop(leaver);
    let admitted = || Some(analysis_for(&web, 3)).filter(|response| response.status == 200);
    waiting.push(wait_for("the place that was given up", admitted));
    kill_process(worker, Signal::CONT).unwrap();
    for response in waiting {
        assert_contains(&response.text(), "n^3");
    }
}

#[test]
fn a_client_cannot_name_itself_another_to_pass_its_limit() {
    let web = Web::start("analyses_per_client_per_minute = 1");
    // A minute may end between two requests, but not between every two.
    wait_until("a refusal", || {
        analysis_for(&web, 1).text();
        analysis_for(&web, 2).status == 429
    });
    assert_eq!(web.get("/search?q=1+2+5+14+42").status, 200);
}

#[test]
fn a_worker_that_dies_costs_one_answer() {
    let web = Web::start("");
    let worker = hold_analyses(&web);
    let (doomed, next) = (analysis_for(&web, 1), analysis_for(&web, 1));
    kill_process(worker, Signal::KILL).unwrap();
    assert_contains(&doomed.text(), "Not answered");
    assert_contains(&next.text(), "n^3");
}

#[test]
fn oversized_requests_are_cut_off() {
    let web = Web::start("request_bytes = 1000");
    let status = |request: String| Response::read(send(web.port, request.as_bytes())).status;
    let post = "POST /search HTTP/1.1\r\nHost: test\r\n";
    assert_eq!(status(format!("{post}Content-Length: 1001\r\n\r\n")), 413);
    let chunk = format!("400\r\n{}\r\n", "1 ".repeat(512));
    assert_eq!(status(format!("{post}Transfer-Encoding: chunked\r\n\r\n{chunk}")), 413);
    let endless = format!("{post}Padding: ");
    assert_eq!(status(endless.clone() + &"x".repeat(64 * 1024 - endless.len())), 431);
}

#[test]
fn slow_requests_are_cut_off() {
    let web = Web::start("request_seconds = 1");
    let stalled = [&b""[..], b"GET / HTTP/1.1\r\nHost:"].map(|start| send(web.port, start));
    for mut connection in stalled {
        assert_eq!(connection.read(&mut [0]).unwrap(), 0, "it should be closed");
    }
    let half_sent = send(web.port, b"POST /search HTTP/1.0\r\nContent-Length: 100\r\n\r\nq=1");
    assert_eq!(Response::read(half_sent).status, 408);
}

#[test]
fn idle_connections_and_stalled_uploads_keep_out_no_lookup() {
    let web = Web::start("request_seconds = 3600\ntrusted_proxies = ['127.0.0.1']");
    let upload = |client: u8| {
        let head = format!(
            "POST /search HTTP/1.1\r\nHost: test\r\nX-Forwarded-For: 192.0.2.{client}\r\n\
             Expect: 100-continue\r\nContent-Length: 1000000\r\n\r\n"
        );
        Response::read(send(web.port, head.as_bytes()))
    };
    let stalled: Vec<_> = (0..32).map(|place| upload(place / 4)).collect();
    assert!(stalled.iter().all(|response| response.status == 100));
    assert_eq!([upload(0).status, upload(9).status], [429, 503]);
    assert_contains(&post(web.port, "/search", "", "1 2 5 14 42").text(), "Catalan");

    let _idle: Vec<_> = (0..520).map(|_| send(web.port, b"")).collect();
    assert_contains(&web.get("/search?q=1+2+5+14+42").text(), "Catalan");
}

#[test]
fn a_client_with_too_many_connections_loses_an_idle_one_and_not_its_analysis() {
    let web = Web::start("request_seconds = 3600");
    let worker = hold_analyses(&web);
    let analysis = analysis_for(&web, 1);
    let mut idle: Vec<_> = (0..64).map(|_| send(web.port, b"")).collect();
    assert_eq!(idle[0].read(&mut [0]).unwrap(), 0, "it should be closed");
    kill_process(worker, Signal::CONT).unwrap();
    assert_contains(&analysis.text(), "n^3");
}

#[test]
fn a_connection_in_use_outlasts_newer_ones_that_are_idle() {
    const REQUEST: &[u8] = b"HEAD /robots.txt HTTP/1.1\r\nHost: test\r\n\r\n";
    let web = Web::start("request_seconds = 3600");
    let (mut in_use, mut idle) = (send(web.port, b""), Vec::new());
    for _ in 0..10 {
        in_use.write_all(REQUEST).unwrap();
        assert_eq!(Response::read(in_use.try_clone().unwrap()).status, 200);
        idle.extend((0..20).map(|_| send(web.port, b"")));
        // Connections are accepted in order, so by this answer all those have been.
        assert_eq!(web.get("/robots.txt").status, 200);
    }
}
