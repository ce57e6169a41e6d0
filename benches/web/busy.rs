//! Lookups, on the page and by mail, while the page's queue of analyses is kept full. The peer is
//! the same without the analyses.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

use crate::load::{flood, report_spread};
use crate::measure::{own_megabytes, report, report_times, time};
use crate::support::daemon::Daemon;
use crate::support::letter::noise_request;
use crate::support::servers::Servers;
use crate::support::web::get;
use crate::support::{READER, SERVICE};
use crate::workload::Workload;

/// More than the queue holds, so that some are always being turned away.
const ANALYSTS: u64 = 12;
const ANALYST_RETRY: Duration = Duration::from_millis(100);
const CONNECTIONS: usize = 4;
const ROUND: Duration = Duration::from_secs(20);
const BUSY_ROUNDS: usize = 6;
/// Lets the daemon get back to IDLE.
const PAUSE: Duration = Duration::from_millis(700);

#[derive(Default)]
struct Round {
    pages: Vec<Duration>,
    mails: Vec<Duration>,
    peak_megabytes: f64,
}

pub fn run(
    port: u16,
    lookups: &[String],
    daemon: &Daemon,
    servers: &Servers,
    workload: &mut Workload,
) {
    println!("Lookups on the page, over {CONNECTIONS} connections, and by mail meanwhile");
    let (mut inbox, mut sender) = (servers.mailbox(SERVICE), servers.mailbox(READER));
    let mut round = || {
        let (started, mut round) = (Instant::now(), Round::default());
        let goes_on = || started.elapsed() < ROUND;
        thread::scope(|scope| {
            let visitors = scope.spawn(|| flood(port, lookups, CONNECTIONS, goes_on));
            while goes_on() {
                thread::sleep(PAUSE);
                let (letter, expected) = (workload.lookup(), sender.count() + 1);
                round.mails.push(time(|| {
                    inbox.append(&letter, None);
                    sender.watch_until_count(expected);
                }));
                round.peak_megabytes = round.peak_megabytes.max(own_megabytes(daemon));
            }
            round.pages = visitors.join().unwrap();
        });
        round
    };
    describe("peer: no analyses", vec![round()]);

    let (is_over, counts) = (AtomicBool::new(false), [0, 0].map(AtomicUsize::new));
    let [answered, refused] = &counts;
    let rounds = thread::scope(|scope| {
        for analyst in 0..ANALYSTS {
            let is_over = &is_over;
            scope.spawn(move || {
                let mut random = fastrand::Rng::with_seed(analyst);
                while !is_over.load(Relaxed) {
                    let query = noise_request(&mut random).trim().replace(' ', "+");
                    let client = format!("X-Forwarded-For: 192.0.2.{analyst}\r\n");
                    let response = get(port, &format!("/analyse?q={query}"), &client);
                    if response.status == 200 {
                        assert!(response.text().contains("Your terms"));
                        answered.fetch_add(usize::from(!is_over.load(Relaxed)), Relaxed);
                    } else {
                        refused.fetch_add(1, Relaxed);
                        thread::sleep(ANALYST_RETRY);
                    }
                }
            });
        }
        let rounds = (0..BUSY_ROUNDS).map(|_| round()).collect();
        is_over.store(true, Relaxed);
        rounds
    });
    describe("queue full", rounds);
    report("analyses", &format!("{answered:?} answered, {refused:?} turned away"));
}

fn describe(state: &str, rounds: Vec<Round>) {
    let all = |times: fn(&Round) -> &Vec<Duration>| {
        rounds.iter().flat_map(times).copied().collect::<Vec<_>>()
    };
    report_spread(&format!("{state}: pages"), &mut all(|round| &round.pages));
    report_times(&format!("{state}: mail"), all(|round| &round.mails));
    let peaks: Vec<_> = rounds.iter().map(|round| format!("{:.0}", round.peak_megabytes)).collect();
    report(&format!("{state}: own memory, each {ROUND:?}"), &(peaks.join(", ") + " MB"));
}
