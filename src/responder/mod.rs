//! One message in, one decision out; no network.
//!
//! [`triage`] reads a message and [`respond`] answers it. Answering the same message again with
//! the same [`Stamp`] stores nothing twice, so a caller may retry after any failure.

mod batch;
mod conjecture;
mod constant;
mod continuation;
mod deadline;
mod engine;
mod family;
mod lookup;
mod ordered;
mod proofs;
mod review;
mod settings;
mod submit;
#[cfg(test)]
mod tests;
mod thread;
mod triage;
mod typed;
pub mod verdict;

pub use deadline::{Allowance, has_abandoned_work};
pub use engine::Engine;
pub use family::relate;
pub use ordered::map_in_order;
pub use review::{Decision, Review};
use seqmail_table::Table;
pub use settings::{AnalysisSettings, Settings, SubmissionSettings};
use triage::Task;
pub use triage::{Job, Lane, Triage, triage};

use crate::mail::compose::{Heading, compose, reply_subject};
use crate::report::{Answer, Letter, Medium, News, Site};
use crate::request::{Mode, OverLimit, Reading, Request, Unread};
use crate::store::{Store, StoreError};

/// What comes from outside into one reply, so that making it depends on no clock.
#[derive(Clone, Debug)]
pub struct Stamp {
    /// Unix seconds.
    pub now: i64,
    /// The reply's Message-ID, without angle brackets.
    pub message_id: String,
    /// The same each time that one message is answered, so that a retry submits nothing twice.
    pub key: String,
}

/// The kind of a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Answer,
    Help,
    /// The whole message was turned away.
    Refuse,
}

impl Action {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Answer => "answer",
            Self::Help => "help",
            Self::Refuse => "refuse",
        }
    }
}

/// A finished reply.
#[derive(Clone, Debug)]
pub struct Reply {
    pub action: Action,
    pub to: String,
    /// The whole message, with CR LF line ends.
    pub raw: Vec<u8>,
    /// Why the message was refused.
    pub reason: Option<String>,
    pub subject: String,
    pub letter: Letter,
    pub answers: Vec<Answer>,
    /// The sender's numbers and formulas that belong to no request.
    pub unread: Vec<Unread>,
}

/// A short reply that answers no request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// The sender has had `per_hour` replies within the hour, and gets no more until it is over.
    RateLimit { per_hour: u32 },
    /// The message was set aside because answering it kept failing.
    Apology,
    /// The message is larger than `limit` bytes.
    TooLarge { limit: usize },
}

/// Answers a job. Without a store, submissions are checked and analysed but not kept.
pub fn respond(
    job: &Job,
    table: &Table,
    store: Option<&Store>,
    stamp: &Stamp,
    settings: &Settings,
) -> Result<Reply, StoreError> {
    let refused = |limit| Ok(refusal(job, &News::OverLimit(limit), Some(table), stamp, settings));
    let Reading { requests, unread, .. } = match &job.task {
        Task::Refuse(limit) => return refused(*limit),
        Task::Answer(reading) if job.headers.is_reply => {
            thread::continued(reading, job, store, settings)?
        }
        Task::Answer(reading) => reading.clone(),
    };
    if let Err(limit) = settings.request_limits.check_analyses(&requests, job.service) {
        return refused(limit);
    }
    let (action, answers) = match requests.iter().all(|request| *request == Request::Help) {
        true => (Action::Help, vec![Answer::Help]),
        false => (Action::Answer, batch::answer(&requests, job, table, store, stamp, settings)?),
    };
    let site = Site {
        medium: Medium::Mail { superseeker: &settings.mail.addresses.superseeker },
        takes_submissions: settings.submissions.enabled,
        ..settings.terminal_site(table)
    };
    let letter = if job.unverified {
        Letter::answering_briefly(&answers, &unread, &site)
    } else {
        Letter::answering(&answers, &unread, &site, &stamp.message_id)
    };
    Ok(Reply { answers, unread, ..seal(job, action, letter, stamp, settings) })
}

/// A notice in reply to `raw`, of which only the headers are read. `None` where the sender must
/// not be answered.
pub fn notice(raw: &[u8], notice: Notice, stamp: &Stamp, settings: &Settings) -> Option<Reply> {
    let job = triage::address(raw, None, settings).ok()?;
    let news = match notice {
        Notice::RateLimit { per_hour } => News::RateLimit { per_hour },
        Notice::Apology => News::Apology,
        Notice::TooLarge { limit } => News::OverLimit(OverLimit::MessageSize { limit }),
    };
    Some(refusal(&job, &news, None, stamp, settings))
}

/// A Message-ID in the domain of the address `from`, without angle brackets.
pub fn new_message_id(now: i64, from: &str) -> String {
    let domain = from.rsplit('@').next().unwrap_or(from);
    format!("{now:x}.{:016x}@{domain}", fastrand::u64(..))
}

fn refusal(
    job: &Job,
    news: &News<'_>,
    table: Option<&Table>,
    stamp: &Stamp,
    settings: &Settings,
) -> Reply {
    let reason = match news {
        News::OverLimit(limit) => Some(limit.to_string()),
        _ => None,
    };
    let letter = Letter::bearing(news, table, &settings.reply);
    Reply { reason, ..seal(job, Action::Refuse, letter, stamp, settings) }
}

/// Addresses a letter from the service that was written to.
fn seal(job: &Job, action: Action, letter: Letter, stamp: &Stamp, settings: &Settings) -> Reply {
    let addresses = &settings.mail.addresses;
    let subject = reply_subject(&job.headers.subject);
    let heading = Heading {
        from_name: &settings.reply.name,
        from: match job.service {
            Mode::Lookup => &addresses.sequences,
            Mode::Analyse => &addresses.superseeker,
        },
        to: &job.to,
        subject: &subject,
        date: stamp.now,
        message_id: &stamp.message_id,
        in_reply_to: job.headers.message_id.as_deref(),
        references: &job.headers.references,
    };
    let raw = compose(&heading, &letter);
    let (answers, unread) = Default::default();
    Reply { action, to: job.to.clone(), raw, reason: None, subject, letter, answers, unread }
}
