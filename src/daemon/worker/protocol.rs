//! What the daemon and a worker say to each other.
//!
//! A frame is two lengths, then JSON, then raw bytes. The daemon sends a briefing and the worker
//! answers with an empty frame; from then on each [`Order`] gets one [`Report`]. Both ends are the
//! same executable, so the format needs no version.

use std::io;

use serde::{Deserialize, Serialize};

use crate::request::Mode;
use crate::store::{MessageId, NoticeKind, Wanted};

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::daemon) enum Order {
    /// Sent with the message, and answered with an [`Outcome`].
    Mail { id: MessageId, task: Task },
    /// Sent with any file, and answered with a [`PageOutcome`].
    #[cfg(feature = "web")]
    Page { question: crate::web::Question, lane: crate::responder::Lane },
}

#[cfg(feature = "web")]
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::daemon) enum PageOutcome {
    /// Sent with the page's body.
    Made {
        status: crate::web::Status,
        heading: crate::web::Heading,
    },
    Unavailable {
        reason: String,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::daemon) struct Task {
    pub stage: Stage,
    pub service: Option<Mode>,
    pub notice: Option<NoticeKind>,
    pub now: i64,
    pub key: String,
    pub reply_id: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::daemon) enum Stage {
    /// Decide whether to answer, and whom. Mail from before `cutoff` is too old.
    Triage { cutoff: Option<i64> },
    /// Write the reply. After a crash the table is verified first, since it may be the cause.
    Answer { verify_table: bool },
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Outcome {
    Ignored {
        reason: String,
    },
    Wanted {
        wanted: Wanted,
        message_id: Option<String>,
    },
    /// Sent with the reply.
    Answered {
        action: String,
    },
    /// This message needs the store, which failed; others may not need it.
    Postponed {
        reason: String,
    },
    /// No message can be answered just now.
    Unavailable {
        reason: String,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Report<T> {
    pub outcome: T,
    /// The worker is still busy with a request that it gave up on, which only killing it ends.
    pub is_spent: bool,
}

/// The lengths at the start of a frame.
pub(super) type Prefix = [u8; 16];

/// A frame up to its raw bytes.
pub(super) fn frame_head(value: &impl Serialize, raw: &[u8]) -> io::Result<Vec<u8>> {
    let json = serde_json::to_vec(value)?;
    Ok([&(json.len() as u64).to_le_bytes(), &(raw.len() as u64).to_le_bytes(), json.as_slice()]
        .concat())
}

/// Buffers for the two parts that `prefix` announces.
pub(super) fn buffers(prefix: Prefix) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let lengths = u128::from_le_bytes(prefix);
    // No part is near 4 GB; such a length is stray output, and must not be allocated.
    let buffer = |length: u64| {
        u32::try_from(length).map(|length| vec![0; length as usize]).map_err(io::Error::other)
    };
    Ok((buffer(lengths as u64)?, buffer((lengths >> 64) as u64)?))
}
