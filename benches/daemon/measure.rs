//! Timing, memory and the lines that report them.

use std::time::{Duration, Instant};

use crate::support::daemon::{Daemon, status_field};

/// Often enough to see a peak, and seldom enough to cost little.
pub const SAMPLE_INTERVAL: Duration = Duration::from_millis(100);

pub fn time(work: impl FnOnce()) -> Duration {
    let started = Instant::now();
    work();
    started.elapsed()
}

/// The memory of the daemon and its workers that no file backs, so without the mapped table.
pub fn own_megabytes(daemon: &Daemon) -> f64 {
    let kibibytes = |pid| status_field(pid, "RssAnon")?.parse::<f64>().ok();
    daemon.processes().into_iter().filter_map(kibibytes).sum::<f64>() * 1024.0 / 1e6
}

pub fn report(what: &str, figure: &str) {
    println!("  {what:<46}{figure}");
}

pub fn report_times(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let milliseconds = |index: usize| times[index].as_secs_f64() * 1e3;
    let (median, worst) = (milliseconds(times.len() / 2), milliseconds(times.len() - 1));
    report(what, &format!("median {median:.0} ms, worst {worst:.0} ms of {}", times.len()));
}
