//! The snippet in `deploy/nginx`, in a private nginx.

use rustix::process::{Signal, kill_process};

use crate::limits::{ANALYSIS, assert_refused, hold_analyses};
use crate::support::assert_contains;
use crate::support::servers::HOST;
use crate::support::web::{Helper, Web, get, post};

const SNIPPET: &str = include_str!("../../deploy/nginx/seqmail.conf");

/// Serves the page under `/sequences/`, at the port that it gives.
pub fn behind_nginx(web: &Web) -> (Helper, u16) {
    let snippet = SNIPPET.replace("127.0.0.1:8080", &format!("{HOST}:{}", web.port));
    Helper::nginx(web.folder(), &snippet.replace("location / ", "location /sequences/ "))
}

#[test]
#[ignore = "needs nginx; run scripts/test"]
fn nginx_passes_on_the_wait_the_client_and_large_files() {
    let web = Web::start("analyses_per_client = 1\ntrusted_proxies = ['127.0.0.1']");
    let (_nginx, port) = behind_nginx(&web);

    assert_contains(&get(port, "/sequences/A000108", "").text(), "Catalan");
    let b_file: String = (0..3000).map(|n| format!("{n} {}\n", "7".repeat(500))).collect();
    assert_contains(&post(port, "/sequences/search", "", &b_file).text(), "3,000 terms");

    let worker = hold_analyses(&web);
    let analysis = format!("/sequences{ANALYSIS}");
    let mut waiting = get(port, &analysis, "X-Forwarded-For: 192.0.2.1\r\n");
    waiting.read_until("Working on it");
    assert_refused(get(port, &analysis, "X-Forwarded-For: 192.0.2.2\r\n"), 429);
    kill_process(worker, Signal::CONT).unwrap();
    assert_contains(&waiting.text(), "n^3");
}
