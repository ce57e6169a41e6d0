//! Reads a message and decides whether it is answered, by whom and in which lane.
//!
//! Triage touches neither the table nor the store, so it is cheap enough to run before the
//! rate limits are consulted.

use super::Settings;
use crate::mail::{self, Headers, Verdict};
use crate::request::{self, Mode, OverLimit, Reading, Request};

/// What becomes of a message.
#[derive(Debug)]
pub enum Triage {
    /// No reply is sent. `reason` holds nothing from the body, so it may be logged.
    Ignore {
        reason: String,
    },
    Reply(Box<Job>),
}

/// The queue that a job waits in. Lookups never wait behind analyses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Lane {
    Lookup,
    Analysis,
}

impl Lane {
    /// The lane for some requests that were sent to `service`.
    pub fn of(requests: &[Request], service: Mode) -> Self {
        let is_slow = |request: &Request| {
            request.analyses(service) > 0 || matches!(request, Request::Submit(_))
        };
        if requests.iter().any(is_slow) { Self::Analysis } else { Self::Lookup }
    }
}

/// A message that will be answered, reduced to what the answer needs.
#[derive(Clone, Debug)]
pub struct Job {
    pub(super) headers: Headers,
    pub(super) to: String,
    /// The address may be forged, so the reply must be small.
    pub(super) unverified: bool,
    pub(super) service: Mode,
    pub(super) task: Task,
}

#[derive(Clone, Debug)]
pub(super) enum Task {
    Answer(Reading),
    Refuse(OverLimit),
}

impl Job {
    /// The one address that the reply goes to.
    pub fn recipient(&self) -> &str {
        &self.to
    }

    pub fn lane(&self) -> Lane {
        match &self.task {
            // The earlier request is not known yet, and may be slow.
            _ if self.continues_thread() => Lane::Analysis,
            Task::Answer(reading) => Lane::of(&reading.requests, self.service),
            Task::Refuse(_) => Lane::Lookup,
        }
    }

    /// Whether it may continue a request that only the spool has.
    pub fn continues_thread(&self) -> bool {
        matches!(&self.task, Task::Answer(reading) if reading.needs_earlier())
            && !self.headers.references.is_empty()
    }

    pub fn has_submissions(&self) -> bool {
        matches!(&self.task, Task::Answer(reading)
            if reading.requests.iter().any(|request| matches!(request, Request::Submit(_))))
    }

    /// Equal for messages that ask the same thing, whatever their headers.
    pub fn fingerprint(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        match &self.task {
            // One request at a time: a full message's worth of text would be many megabytes.
            Task::Answer(reading) => {
                for request in &reading.requests {
                    hasher.update(format!("{request:?}").as_bytes());
                }
            }
            Task::Refuse(limit) => hasher.update(format!("{limit:?}").as_bytes()),
        }
        // The same words ask something else in answer to another reply.
        if let Some(answered) = self.headers.references.last().filter(|_| self.continues_thread()) {
            hasher.update(answered.as_bytes());
        }
        hasher.finalize()
    }
}

/// Decides what to do with `raw`, which came from a mailbox that serves `mailbox`, if only one.
pub fn triage(raw: &[u8], mailbox: Option<Mode>, settings: &Settings) -> Triage {
    let mut job = match address(raw, mailbox, settings) {
        Ok(job) => job,
        Err(reason) => return Triage::Ignore { reason },
    };
    job.task = match read_requests(raw, &job, settings) {
        Err(limit) => Task::Refuse(limit),
        Ok(reading) if job.headers.is_reply && reading.asks_nothing() => {
            let reason = "it is a reply with no new request".into();
            return Triage::Ignore { reason };
        }
        Ok(reading) => Task::Answer(reading),
    };
    Triage::Reply(Box::new(job))
}

/// Reads the headers alone: a job that asks for nothing yet, or the reason for silence.
pub(super) fn address(
    raw: &[u8],
    mailbox: Option<Mode>,
    settings: &Settings,
) -> Result<Job, String> {
    let headers = Headers::read(raw);
    match mail::screen(&headers, &settings.mail) {
        Verdict::Ignore { reason } => Err(reason.to_string()),
        Verdict::Answer { to, verified } => Ok(Job {
            service: (headers.service(&settings.mail.addresses))
                .or(mailbox)
                .unwrap_or(Mode::Lookup),
            headers,
            to,
            unverified: verified == Some(false),
            task: Task::Answer(Reading::default()),
        }),
    }
}

fn read_requests(raw: &[u8], job: &Job, settings: &Settings) -> Result<Reading, OverLimit> {
    let content = mail::decode(raw, &settings.mail_limits)?;
    let limits = &settings.request_limits;
    let subject = &job.headers.subject;
    let reading = request::parse_message(&content.body, subject, &content.attachments, limits)?;
    limits.check_analyses(&reading.requests, job.service)?;
    Ok(reading)
}
