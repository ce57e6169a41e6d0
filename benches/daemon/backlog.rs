//! A daemon that starts on a mailbox full of lookups.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::measure::{SAMPLE_INTERVAL, own_megabytes, report, time};
use crate::support::servers::{HOST, Servers};
use crate::support::{PATIENCE, READER, SERVICE};
use crate::workload::Workload;

const MESSAGES: usize = 5_000;
const SENDERS: usize = 50;
/// Memory is reported for this many equal stretches of the backlog.
const STRETCHES: usize = 5;

pub fn run(workload: &mut Workload) {
    println!("A backlog of {MESSAGES} lookups from {SENDERS} senders");
    let servers = Servers::start();
    let site = workload.site(&servers);
    let sender = |number: usize| format!("reader{}@example.net", number % SENDERS);
    let mut inbox = servers.mailbox(SERVICE);
    for number in 0..MESSAGES {
        inbox.append(&workload.lookup().from(&sender(number)), None);
    }

    let started = Instant::now();
    let daemon = site.serve();
    let mut peaks = [0.0_f64; STRETCHES];
    let mut progress = (0, started);
    while progress.0 < MESSAGES {
        let peak = &mut peaks[progress.0 * STRETCHES / MESSAGES];
        *peak = peak.max(own_megabytes(&daemon));
        std::thread::sleep(SAMPLE_INTERVAL);
        let delivered = servers.log("postfix").matches("status=sent").count();
        if delivered > progress.0 {
            progress = (delivered, Instant::now());
        }
        assert!(progress.1.elapsed() < PATIENCE, "stuck after {delivered} replies");
    }
    report_rate("answered and delivered", started.elapsed());
    let peaks = peaks.map(|peak| format!("{peak:.1}")).join(", ");
    report("own memory, peak in each fifth", &format!("{peaks} MB"));

    site.settle(&servers);
    let replies: usize = (0..SENDERS).map(|number| servers.mailbox(&sender(number)).count()).sum();
    assert_eq!(replies, MESSAGES);
    daemon.stop();

    // Postfix's own load generator sends one of the replies as often, in one plain session.
    let sample = site.path("reply.eml");
    std::fs::write(&sample, site.run(&["queue", "show", "1", "--reply"])).unwrap();
    let bare = time(|| {
        let status = Command::new("/usr/sbin/smtp-source")
            .args(["-d", "-m", &MESSAGES.to_string(), "-f", SERVICE, "-t", READER, "-F"])
            .arg(&sample)
            .arg(format!("{HOST}:{}", servers.port("smtp")))
            .status();
        assert!(status.unwrap().success());
        servers.drain();
    });
    report_rate("peer: smtp-source through the bare servers", bare);
}

fn report_rate(what: &str, taken: Duration) {
    let seconds = taken.as_secs_f64();
    report(what, &format!("{:.0} a second ({seconds:.1} s)", MESSAGES as f64 / seconds));
}
