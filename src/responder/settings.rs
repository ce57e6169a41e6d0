//! Everything that decides what a message is answered with.

use std::time::Duration;

use seqmail_analyse::Effort;
use seqmail_table::Table;
use serde::Deserialize;

use super::Engine;
use crate::request::Mode;
use crate::{mail, report, request};

/// The settings of every part that the responder calls.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub mail: mail::Settings,
    pub mail_limits: mail::Limits,
    pub request_limits: request::Limits,
    /// `[reply]`
    pub reply: report::Settings,
    /// `[analysis]`
    pub analysis: AnalysisSettings,
    /// `[submissions]`
    pub submissions: SubmissionSettings,
}

/// How hard the analyser works.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct AnalysisSettings {
    pub effort: Effort,
    /// The backstop of one analysis. Effort, not time, is what normally ends it.
    pub deadline_seconds: u32,
    /// The backstop of all the analyses in one message, which keeps it from looking stalled.
    pub message_seconds: u32,
    /// The same for the quick analyses that follow a message's misses. It is short because other
    /// lookups wait meanwhile; 0 runs none.
    pub miss_seconds: u32,
}

impl Default for AnalysisSettings {
    fn default() -> Self {
        Self { effort: Effort::Normal, deadline_seconds: 30, message_seconds: 120, miss_seconds: 2 }
    }
}

/// Whether, and how many, proposed entries are taken.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct SubmissionSettings {
    pub enabled: bool,
    /// How many of one sender's entries may await review: by default, one full message's worth.
    pub pending_per_sender: usize,
    /// How many may await review in all, which bounds the store when addresses are forged.
    pub pending: usize,
}

impl Default for SubmissionSettings {
    fn default() -> Self {
        Self { enabled: true, pending_per_sender: 100, pending: 5000 }
    }
}

impl Settings {
    /// The service as it presents itself at a terminal, where nothing can be mailed to it.
    pub fn terminal_site<'a>(&'a self, table: &'a Table) -> report::Site<'a> {
        report::Site {
            table,
            settings: &self.reply,
            limits: &self.request_limits,
            medium: report::Medium::Terminal,
            takes_submissions: false,
        }
    }

    /// An engine for requests that were sent to `service`.
    pub fn engine<'a>(&self, table: &'a Table, service: Mode) -> Engine<'a> {
        let analysis = &self.analysis;
        Engine {
            table,
            service,
            effort: analysis.effort,
            deadline: seconds(analysis.deadline_seconds),
            miss_deadline: (analysis.miss_seconds > 0).then(|| seconds(analysis.miss_seconds)),
        }
    }
}

pub(super) fn seconds(count: u32) -> Duration {
    Duration::from_secs(count.into())
}
