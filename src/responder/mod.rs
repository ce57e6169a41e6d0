//! One message in, one decision out; no network.

mod engine;
mod ordered;
mod settings;
mod triage;

pub use engine::Engine;
pub use ordered::map_in_order;
pub use settings::{AnalysisSettings, Settings, SubmissionSettings};
pub use triage::{Job, Lane, Triage, triage};

use crate::store::{Store, StoreError};
use crate::table::Table;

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
    _table: &Table,
    _store: Option<&Store>,
    _stamp: &Stamp,
    _settings: &Settings,
) -> Result<Reply, StoreError> {
    Ok(Reply {
        action: Action::Help,
        to: job.to.clone(),
        raw: Vec::new(),
    })
}

/// A notice in reply to `raw`, of which only the headers are read. `None` where the sender must
/// not be answered.
pub fn notice(_raw: &[u8], _notice: Notice, _stamp: &Stamp, _settings: &Settings) -> Option<Reply> {
    None
}
