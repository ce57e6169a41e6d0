//! Lookups while one client holds all the connections and uploads that it can. The peer is the same
//! without that client.

use std::thread;
use std::time::{Duration, Instant};

use crate::load::{flood, report_spread};
use crate::measure::report;
use crate::support::web::send;

const CONNECTIONS: usize = 16;
/// More than the server holds in all.
const HELD: usize = 600;
/// Those that the server has closed are opened again this often.
const RENEWAL: Duration = Duration::from_secs(2);
const DURATION: Duration = Duration::from_secs(10);
const UPLOAD: &[u8] = b"POST /search HTTP/1.1\r\nHost: bench\r\nX-Forwarded-For: 192.0.2.1\r\n\
                        Content-Length: 1000000\r\n\r\n1 2 3";

pub fn run(port: u16, lookups: &[String]) {
    println!(
        "Lookup pages, over {CONNECTIONS} connections, beside {HELD} idle ones and stalled uploads"
    );
    let measure = |what| {
        let started = Instant::now();
        let mut times = flood(port, lookups, CONNECTIONS, || started.elapsed() < DURATION);
        report(what, &format!("{:.0} a second", times.len() as f64 / DURATION.as_secs_f64()));
        report_spread("", &mut times);
    };
    measure("peer: alone");
    let started = Instant::now();
    thread::scope(|scope| {
        scope.spawn(|| {
            while started.elapsed() < DURATION {
                let open = |place| send(port, if place % 10 == 0 { UPLOAD } else { b"" });
                let _held: Vec<_> = (0..HELD).map(open).collect();
                thread::sleep(RENEWAL);
            }
        });
        measure("crowded");
    });
}
