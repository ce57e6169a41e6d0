//! The page on loopback, each figure beside a peer from the same run.
//!
//! ```sh
//! cargo bench --bench web -- [DATA_DIR] [pages] [crowded] [words] [names] [busy]
//! ```
//!
//! It reads the table in `DATA_DIR`, or else the starter table, and writes nothing there. It runs
//! the parts that are named, or all. It needs ripgrep, and the servers that `scripts/test` installs.

#[path = "../../tests/support/mod.rs"]
mod support;

#[allow(dead_code)]
#[path = "../daemon/measure.rs"]
mod measure;
#[allow(dead_code)]
#[path = "../daemon/workload.rs"]
mod workload;

mod busy;
mod crowded;
mod load;
mod names;
mod pages;
mod words;

use support::servers::{HOST, Servers};
use support::web::page_port;
use workload::Workload;

const PARTS: [&str; 5] = ["pages", "crowded", "words", "names", "busy"];

fn main() {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    // Cargo passes this to a benchmark, but not when `cargo test --all-targets` runs it.
    if arguments.pop_if(|last| last == "--bench").is_none() {
        return;
    }
    let (parts, folders): (Vec<_>, Vec<_>) =
        arguments.iter().map(String::as_str).partition(|argument| PARTS.contains(argument));
    let runs = |part| parts.is_empty() || parts.contains(&part);
    let data_dir = folders.first().map(|folder| std::fs::canonicalize(folder).expect(folder));
    let mut workload = Workload::new(data_dir);
    let servers = Servers::start();
    let mut site = workload.site(&servers);
    site.set("web.listen", format!("{HOST}:0")).set("web.trusted_proxies", vec![HOST]);
    let daemon = site.serve();
    let port = page_port(&daemon);

    let lookups = pages::lookups(&mut workload);
    if runs("pages") {
        pages::run(port, &lookups);
    }
    if runs("crowded") {
        crowded::run(port, &lookups);
    }
    if runs("names") {
        names::run(port, &mut workload);
    }
    if runs("words") {
        words::run(port, &site, &mut workload);
    }
    if runs("busy") {
        busy::run(port, &lookups, &daemon, &servers, &mut workload);
    }
}
