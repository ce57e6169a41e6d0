//! From a lookup's arrival in the service's mailbox to the reply's arrival in the sender's.
//!
//! Dovecot waits half a second before it tells an idling client of new mail. The peer has no such wait.

use std::thread;
use std::time::Duration;

use crate::measure::{SAMPLE_INTERVAL, own_megabytes, report, report_times, time};
use crate::support::letter::Letter;
use crate::support::servers::Servers;
use crate::support::{READER, SERVICE, wait_until};
use crate::workload::Workload;

const SAMPLES: usize = 20;
/// Each of these waits for the workers to end, which takes seconds.
const COLD_SAMPLES: usize = 5;
const QUEUED_ANALYSES: usize = 30;
/// Lets the daemon get back to IDLE.
const PAUSE: Duration = Duration::from_millis(700);

pub fn run(workload: &mut Workload) {
    println!("Latency, from mailbox to mailbox");
    let servers = Servers::start();
    let site = workload.site(&servers);
    let daemon = site.serve();
    let (mut inbox, mut sender) = (servers.mailbox(SERVICE), servers.mailbox(READER));

    let bare_trip = |_| {
        let expected = sender.count() + 1;
        time(|| {
            servers.submit(&Letter::catalan().to(READER));
            sender.watch_until_count(expected);
        })
    };
    report_times(
        "peer: one message through the bare servers",
        (0..SAMPLES).map(bare_trip).collect(),
    );

    let mut round_trip = |letter: Letter| {
        thread::sleep(PAUSE);
        let expected = sender.count() + 1;
        time(|| {
            inbox.append(&letter, None);
            sender.watch_until_count(expected);
        })
    };
    let times = (0..SAMPLES).map(|_| round_trip(workload.lookup()));
    report_times("lookup, soon after another", times.collect());

    let mut idle_memory: f64 = 0.0;
    let times = (0..COLD_SAMPLES).map(|_| {
        wait_until("the workers to end", || daemon.processes().len() == 1);
        idle_memory = idle_memory.max(own_megabytes(&daemon));
        round_trip(workload.lookup())
    });
    report_times("lookup on an idle daemon", times.collect());

    // Each lookup is timed with the analysis queue topped up.
    let mut analyst = servers.mailbox("analyst@example.net");
    let mut queue = servers.mailbox(SERVICE);
    let mut asked = 0;
    let (times, busy_memory) = thread::scope(|scope| {
        let timing = scope.spawn(|| {
            let busy_trip = |_| {
                while asked < analyst.count() + QUEUED_ANALYSES {
                    queue.append(&workload.analysis().from("analyst@example.net"), None);
                    asked += 1;
                }
                let taken = round_trip(workload.lookup());
                assert!(analyst.count() < asked, "the analyses ended before the lookup");
                taken
            };
            (0..SAMPLES).map(busy_trip).collect()
        });
        let mut peak: f64 = 0.0;
        while !timing.is_finished() {
            peak = peak.max(own_megabytes(&daemon));
            thread::sleep(SAMPLE_INTERVAL);
        }
        (timing.join().unwrap(), peak)
    });
    report_times(&format!("lookup with {QUEUED_ANALYSES} analyses queued"), times);
    report("own memory, idle", &format!("{idle_memory:.1} MB"));
    report("own memory while analysing, peak", &format!("{busy_memory:.1} MB"));
}
