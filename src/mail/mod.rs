//! MIME to text; whether and whom to answer; composing the reply.

pub mod compose;
mod settings;

pub use settings::{Addresses, Limits, Settings};

use crate::request::{Attachment, Mode, OverLimit};

/// What the header block says. Every string is one line with no control characters.
#[derive(Clone, Debug, Default)]
pub struct Headers {
    /// Decoded; empty where there is none.
    pub subject: String,
    /// Without angle brackets, and safe to write in a header.
    pub message_id: Option<String>,
    /// The thread so far, oldest first, without `message_id`; each as safe as that.
    pub references: Vec<String>,
    /// The sender's Date, in Unix seconds.
    pub date: Option<i64>,
    /// When the site's own server took the message (the first Received), in Unix seconds.
    pub received: Option<i64>,
    /// Whether this answers an earlier message. With no request in it, it is then ignored.
    pub is_reply: bool,
}

impl Headers {
    /// Reads a whole message or its header block alone.
    pub fn read(_raw: &[u8]) -> Self {
        Self::default()
    }

    /// The service that the message was sent to, where its headers tell.
    pub fn service(&self, _addresses: &Addresses) -> Option<Mode> {
        None
    }
}

/// Whether to answer, and whom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Answer {
        /// A bare address, safe in a header and in an SMTP command.
        to: String,
        /// `None` where no authentication server is configured. With `Some(false)` the address
        /// may be forged, and the reply must be short.
        verified: Option<bool>,
    },
    Ignore { reason: Silence },
}

/// Why a message gets no reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Silence {
    #[error("it has no sender")]
    NoSender,
}

/// Decides whether to answer, and whom.
pub fn screen(_headers: &Headers, _settings: &Settings) -> Verdict {
    Verdict::Ignore { reason: Silence::NoSender }
}

/// The text of a message and the files that came with it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Content {
    pub body: String,
    pub attachments: Vec<Attachment>,
}

/// Turns a message into text.
pub fn decode(_raw: &[u8], _limits: &Limits) -> Result<Content, OverLimit> {
    Ok(Content::default())
}
