//! Everything that decides what a message is answered with.

use serde::Deserialize;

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

/// How hard the analyser works on mail.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct AnalysisSettings {}

/// Whether, and how many, proposed entries are taken.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct SubmissionSettings {}
