//! How much one message may ask for, and the refusal of a message that asks for more.

use serde::Deserialize;

use super::{Mode, Request};

/// Limits on requests. The first two refuse a message; the others spoil one request.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Limits {
    /// Requests in one message.
    pub requests: usize,
    /// Analyses in one message.
    pub analyses: usize,
    /// Terms in a sequence.
    pub terms: usize,
    /// Digits in a term.
    pub digits: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { requests: 100, analyses: 30, terms: 20_000, digits: 10_000 }
    }
}

impl Limits {
    pub(super) fn check_requests(&self, count: usize) -> Result<(), OverLimit> {
        if count > self.requests {
            return Err(OverLimit::Requests { limit: self.requests });
        }
        Ok(())
    }

    /// Refuses requests that come to too many analyses when they are sent to `service`.
    pub fn check_analyses(&self, requests: &[Request], service: Mode) -> Result<(), OverLimit> {
        // One request is always allowed, however deep.
        let most = self.analyses.max(1);
        let analyses = requests.iter().map(|request| request.analyses(service).min(most));
        if analyses.sum::<usize>() > self.analyses {
            return Err(OverLimit::Analyses { limit: self.analyses });
        }
        Ok(())
    }
}

/// Why a whole message is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OverLimit {
    #[error("the message is larger than the limit of {}", size(*limit))]
    MessageSize { limit: usize },
    #[error("the message has more than the limit of {limit} requests")]
    Requests { limit: usize },
    #[error("the message asks for more than the limit of {limit} analyses")]
    Analyses { limit: usize },
    #[error("the message's MIME parts are nested deeper than the limit of {limit}")]
    MimeDepth { limit: usize },
    #[error("the message has more than the limit of {limit} MIME parts")]
    MimeParts { limit: usize },
    #[error("the subject is longer than the limit of {limit} bytes")]
    Subject { limit: usize },
    #[error("the message's HTML is nested deeper than the limit of {limit}")]
    HtmlDepth { limit: usize },
    #[error("the message's HTML has more than the limit of {limit} {what}")]
    HtmlSize { limit: usize, what: &'static str },
    #[error("the message has more than the limit of {limit} lines")]
    Lines { limit: usize },
    #[error("the message has more than the limit of {limit} numbers, words and brackets")]
    Tokens { limit: usize },
}

fn size(bytes: usize) -> String {
    match bytes {
        _ if bytes > 0 && bytes.is_multiple_of(1_000_000) => format!("{} MB", bytes / 1_000_000),
        _ => format!("{bytes} bytes"),
    }
}
