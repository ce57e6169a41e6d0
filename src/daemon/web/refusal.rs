//! Why a request to the page gets no answer, in words for the visitor and as a status.

use std::time::Duration;

use axum::http::StatusCode;

use crate::report::thousands;

/// A damaged table needs the operator, so there is no use in asking again at once.
const OUTAGE: Duration = Duration::from_secs(60);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    NoSuchPage,
    /// The address is that of an input that is no longer kept.
    Expired,
    /// What is wrong with it, as a sentence.
    Malformed(&'static str),
    TooLarge {
        limit: u32,
    },
    TooSlow,
    TooManyAtOnce {
        wait: Duration,
    },
    TooOften {
        wait: Duration,
    },
    Busy {
        wait: Duration,
    },
    Unavailable,
    /// A worker crashed or stalled with the question in hand.
    Failed,
}

impl Refusal {
    /// The status, a word or two, and what to do.
    pub fn described(&self) -> (StatusCode, &'static str, String) {
        let again = format!("Please try again in {} s.", self.retry_after().unwrap_or_default());
        match self {
            Self::NoSuchPage => {
                (StatusCode::NOT_FOUND, "No such page", "There is nothing at this address.".into())
            }
            Self::Expired => (
                StatusCode::GONE,
                "No longer kept",
                "This address lasted only for a while. Please send the file or the terms again."
                    .into(),
            ),
            Self::Malformed(problem) => {
                (StatusCode::BAD_REQUEST, "Not understood", (*problem).into())
            }
            Self::TooLarge { limit } => (
                StatusCode::PAYLOAD_TOO_LARGE,
                "Too large",
                format!(
                    "The input is over the limit of {} bytes. The first thousand terms are plenty.",
                    thousands(*limit as usize)
                ),
            ),
            Self::TooSlow => (
                StatusCode::REQUEST_TIMEOUT,
                "Too slow",
                "The input took too long to arrive. Please try again, or send less.".into(),
            ),
            Self::TooManyAtOnce { .. } => (
                StatusCode::TOO_MANY_REQUESTS,
                "Too many at once",
                format!("Earlier requests from your address are still being answered. {again}"),
            ),
            Self::TooOften { .. } => (
                StatusCode::TOO_MANY_REQUESTS,
                "Too many analyses",
                format!("Your address has had all its analyses for this minute. {again}"),
            ),
            Self::Busy { .. } => (
                StatusCode::SERVICE_UNAVAILABLE,
                "Busy",
                format!("Too many others are waiting. {again} Plain lookups still work."),
            ),
            Self::Unavailable => (
                StatusCode::SERVICE_UNAVAILABLE,
                "Out of order",
                "Nothing can be looked up just now. Please try again later.".into(),
            ),
            Self::Failed => (
                StatusCode::INTERNAL_SERVER_ERROR,
                "Not answered",
                "This took too much time or memory, or met a fault. Fewer terms may work.".into(),
            ),
        }
    }

    /// In whole seconds, where waiting will help.
    pub fn retry_after(&self) -> Option<u64> {
        let wait = match self {
            Self::TooManyAtOnce { wait } | Self::TooOften { wait } | Self::Busy { wait } => *wait,
            Self::Unavailable => OUTAGE,
            _ => return None,
        };
        Some(wait.as_secs_f64().ceil() as u64)
    }
}
