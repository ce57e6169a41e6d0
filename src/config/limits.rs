//! `[limits]`: one section for the limits of several parts, each of which keeps its own defaults.

use std::num::NonZeroUsize;

use serde::Deserialize;

use crate::daemon::settings::Positive;
use crate::store::RateLimits;
use crate::{mail, request};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Limits {
    replies_per_sender_per_hour: Option<Positive>,
    replies_per_domain_per_hour: Option<Positive>,
    replies_per_hour: Option<Positive>,
    repeats_per_sender_per_week: Option<Positive>,
    message_bytes: Option<NonZeroUsize>,
    requests_per_message: Option<NonZeroUsize>,
    analyses_per_message: Option<NonZeroUsize>,
    terms_per_sequence: Option<NonZeroUsize>,
    digits_per_term: Option<NonZeroUsize>,
    mime_depth: Option<NonZeroUsize>,
    html_depth: Option<NonZeroUsize>,
}

impl Limits {
    pub(super) fn rates(&self) -> RateLimits {
        let usual = RateLimits::default();
        let or = |given: Option<Positive>, usual| given.map_or(usual, |limit| limit.0);
        let per_sender = or(self.replies_per_sender_per_hour, usual.per_sender);
        RateLimits {
            per_sender,
            per_domain: or(self.replies_per_domain_per_hour, usual.per_domain),
            overall: or(self.replies_per_hour, usual.overall),
            // Never below the hourly limit, which has a notice, unless the operator says so.
            repeats: or(self.repeats_per_sender_per_week, usual.repeats.max(per_sender)),
        }
    }

    pub(super) fn mail(&self) -> mail::Limits {
        let usual = mail::Limits::default();
        mail::Limits {
            message_bytes: size_or(self.message_bytes, usual.message_bytes),
            mime_depth: size_or(self.mime_depth, usual.mime_depth),
            html_depth: size_or(self.html_depth, usual.html_depth),
        }
    }

    pub(super) fn request(&self) -> request::Limits {
        let usual = request::Limits::default();
        request::Limits {
            requests: size_or(self.requests_per_message, usual.requests),
            analyses: size_or(self.analyses_per_message, usual.analyses),
            terms: size_or(self.terms_per_sequence, usual.terms),
            digits: size_or(self.digits_per_term, usual.digits),
        }
    }
}

fn size_or(given: Option<NonZeroUsize>, usual: usize) -> usize {
    given.map_or(usual, NonZeroUsize::get)
}
