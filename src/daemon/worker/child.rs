//! The inside of a worker process: tasks on standard input, outcomes on standard output.

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::mpsc;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use seqmail_table::{Table, TableError, Upkeep};
use serde::Serialize;

use super::protocol::{self, Order, Outcome, Prefix, Report, Stage, Task};
use crate::daemon::settings::Settings;
use crate::daemon::time::DAY;
use crate::mail::Headers;
use crate::responder::{self, Lane, Notice, Reply, Stamp, Triage};
use crate::store::{NoticeKind, State, Store, Wanted};

/// A lookup then gets nine tenths of a shared core, and a busy machine still starves no analysis.
const BACKGROUND_NICENESS: i32 = 10;

/// A sender's clock may be wrong, so Date counts only without Received, and only past this age.
const OLDEST_CREDIBLE_DATE: i64 = 366 * DAY;

/// The first thing that the daemon sends.
pub fn read_briefing() -> io::Result<Vec<u8>> {
    Ok(read_frame()?.1)
}

/// Works until the daemon closes the pipe, or dies.
pub fn work(
    data_dir: &Path,
    settings: &Settings,
    responder: &responder::Settings,
    is_background: bool,
) -> io::Result<()> {
    confine(settings, is_background);
    let (tasks, inbox) = mpsc::sync_channel(0);
    // A thread of its own, so that a worker in mid-task does not outlive a killed daemon.
    std::thread::Builder::new().spawn(move || {
        while read_frame().is_ok_and(|frame| tasks.send(frame).is_ok()) {}
        std::process::exit(0);
    })?;
    write_frame(&(), &[])?;
    let mut desk = Desk { data_dir, settings, responder, table: None, store: None };
    for (json, raw) in inbox {
        match serde_json::from_slice(&json)? {
            Order::Mail { task, .. } => {
                let (outcome, reply) = desk.perform(&task, &raw);
                write_frame(&outcome, &reply)?;
            }
            #[cfg(feature = "web")]
            Order::Page { question, lane } => match desk.table(false) {
                Ok(table) => {
                    let crate::web::Page { status, heading, body } =
                        crate::web::respond(&question, &raw, lane, &table, responder);
                    write_frame(&protocol::PageOutcome::Made { status, heading }, body.as_bytes())?;
                }
                Err(error) => {
                    write_frame(
                        &protocol::PageOutcome::Unavailable { reason: error.to_string() },
                        &[],
                    )?;
                }
            },
        }
    }
    Ok(())
}

/// Each of these is a precaution that a sandbox may forbid, and the worker works without it.
fn confine(settings: &Settings, is_background: bool) {
    // A panic's message may quote the mail.
    std::panic::set_hook(Box::new(|panic| {
        tracing::error!(at = panic.location().map(ToString::to_string), "a worker panicked");
    }));
    let _ = std::fs::write("/proc/self/comm", "seqmail-worker");
    if is_background {
        let _ = rustix::process::nice(BACKGROUND_NICENESS);
    }
    let bytes = u64::from(settings.workers.memory_mb.0) * 1_000_000;
    let Rlimit { current, maximum } = getrlimit(Resource::Data);
    let _ = setrlimit(
        Resource::Data,
        Rlimit { current: Some(current.map_or(bytes, |now| now.min(bytes))), maximum },
    );
    // A core file would be a copy of someone's mail.
    let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
}

fn read_frame() -> io::Result<(Vec<u8>, Vec<u8>)> {
    let (mut input, mut prefix) = (io::stdin().lock(), Prefix::default());
    input.read_exact(&mut prefix)?;
    let (mut json, mut raw) = protocol::buffers(prefix)?;
    input.read_exact(&mut json)?;
    input.read_exact(&mut raw)?;
    Ok((json, raw))
}

fn write_frame(outcome: &impl Serialize, raw: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    let report = Report { outcome, is_spent: responder::has_abandoned_work() };
    output.write_all(&protocol::frame_head(&report, raw)?)?;
    output.write_all(raw)?;
    output.flush()
}

/// Whether the headers date a message before `cutoff`. The mailbox's own date is checked first,
/// but mail that was copied from another mailbox may have lost it.
pub(in crate::daemon) fn is_too_old(headers: &Headers, cutoff: i64, now: i64) -> bool {
    match headers.received {
        Some(received) => received < cutoff,
        None => headers.date.is_some_and(|date| date < cutoff.min(now - OLDEST_CREDIBLE_DATE)),
    }
}

/// What a worker keeps from one task to the next.
struct Desk<'a> {
    data_dir: &'a Path,
    settings: &'a Settings,
    responder: &'a responder::Settings,
    table: Option<Table>,
    store: Option<Store>,
}

impl Desk<'_> {
    fn perform(&mut self, task: &Task, raw: &[u8]) -> (Outcome, Vec<u8>) {
        let stamp =
            Stamp { now: task.now, message_id: task.reply_id.clone(), key: task.key.clone() };
        let reply = match task.stage {
            Stage::Triage { cutoff } => {
                Err(self.triage(task, raw, &stamp, cutoff).unwrap_or_else(|ignored| ignored))
            }
            Stage::Answer { verify_table } => match task.notice {
                Some(kind) => self.notice(kind, raw, &stamp),
                None => self.answer(task, raw, &stamp, verify_table),
            },
        };
        match reply {
            Ok(Reply { action, raw, .. }) => {
                (Outcome::Answered { action: action.as_str().into() }, raw)
            }
            Err(outcome) => (outcome, Vec::new()),
        }
    }

    fn triage(
        &self,
        task: &Task,
        raw: &[u8],
        stamp: &Stamp,
        cutoff: Option<i64>,
    ) -> Result<Outcome, Outcome> {
        let headers = Headers::read(raw);
        if cutoff.is_some_and(|cutoff| is_too_old(&headers, cutoff, task.now)) {
            return Err(Outcome::Ignored { reason: "it is past the maximum age".into() });
        }
        let wanted = if let Some(kind) = task.notice {
            Wanted {
                recipient: self.notice(kind, raw, stamp)?.to,
                lane: State::Lookup,
                fingerprint: kind.as_str().into(),
                received: headers.received,
            }
        } else {
            let job = self.job(task, raw)?;
            let lane = match job.lane() {
                Lane::Lookup => State::Lookup,
                Lane::Analysis => State::Analysis,
            };
            Wanted {
                recipient: job.recipient().into(),
                lane,
                fingerprint: job.fingerprint().to_string(),
                received: headers.received,
            }
        };
        Ok(Outcome::Wanted { wanted, message_id: headers.message_id })
    }

    fn job(&self, task: &Task, raw: &[u8]) -> Result<Box<responder::Job>, Outcome> {
        match responder::triage(raw, task.service, self.responder) {
            Triage::Reply(job) => Ok(job),
            Triage::Ignore { reason } => Err(Outcome::Ignored { reason }),
        }
    }

    fn notice(&self, kind: NoticeKind, raw: &[u8], stamp: &Stamp) -> Result<Reply, Outcome> {
        let notice = match kind {
            NoticeKind::TooLarge => {
                Notice::TooLarge { limit: self.responder.mail_limits.message_bytes }
            }
            NoticeKind::RateLimit => Notice::RateLimit { per_hour: self.settings.rates.per_sender },
            NoticeKind::Apology => Notice::Apology,
        };
        responder::notice(raw, notice, stamp, self.responder)
            .ok_or_else(|| Outcome::Ignored { reason: "its sender is not one to answer".into() })
    }

    fn answer(
        &mut self,
        task: &Task,
        raw: &[u8],
        stamp: &Stamp,
        verify_table: bool,
    ) -> Result<Reply, Outcome> {
        let job = self.job(task, raw)?;
        let table = self
            .table(verify_table)
            .map_err(|error| Outcome::Unavailable { reason: error.to_string() })?;
        let mut respond = || {
            if self.store.is_none() {
                self.store = Some(Store::open(self.data_dir)?);
            }
            responder::respond(&job, &table, self.store.as_ref(), stamp, self.responder)
        };
        respond().map_err(|error| Outcome::Postponed { reason: error.to_string() })
    }

    /// The table as it is on the disk now.
    fn table(&mut self, verify: bool) -> Result<Table, TableError> {
        let table = match self.table.take().filter(|table| !table.is_stale()) {
            Some(table) => table,
            None => Table::open(self.data_dir)?,
        };
        if verify {
            table.verify()?;
        }
        Ok(self.table.insert(table).clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn age_goes_by_the_site_s_own_clock_before_the_sender_s() {
        let now = 1000 * DAY;
        let is_old = |header: &str| {
            is_too_old(&Headers::read(format!("{header}\r\n\r\n").as_bytes()), now - 14 * DAY, now)
        };
        let (today, last_month, years_ago) = (
            "27 Sep 1972 00:00:00 +0000",
            "27 Aug 1972 00:00:00 +0000",
            "2 Jan 1970 00:00:00 +0000",
        );
        assert!(is_old(&format!("Received: by mx.example.org; {last_month}\r\nDate: {today}")));
        assert!(!is_old(&format!("Received: by mx.example.org; {today}\r\nDate: {years_ago}")));
        assert!(is_old(&format!("Date: {years_ago}")));
        assert!(!is_old(&format!("Date: {last_month}")));
        assert!(!is_old("Subject: no date"));
    }
}
