//! The daemon's sections of the configuration, and their defaults.

mod account;
mod dkim;
mod oauth2;
mod secret;
mod web;

use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZeroU32;
use std::time::Duration;

pub use account::{Endpoint, Handled, ImapSettings, Login, SmtpSettings, Tls};
pub use dkim::DkimSettings;
pub use oauth2::OAuth2Settings;
pub use secret::{Secret, SecretError, SecretSource};
use serde::Deserialize;
pub use web::WebSettings;

use super::time::DAY;
use crate::store::RateLimits;

/// Everything that the daemon and the pipe need to know, beside the responder's settings.
#[derive(Clone, Debug)]
pub struct Settings {
    pub imap: Vec<ImapSettings>,
    pub smtp: Option<SmtpSettings>,
    pub rates: RateLimits,
    pub spool: SpoolSettings,
    pub workers: WorkerSettings,
    pub pipe: PipeSettings,
    pub log: LogSettings,
    pub metrics: Option<MetricsSettings>,
    pub web: Option<WebSettings>,
}

impl Settings {
    /// Each mailbox's server, and then the relay.
    pub fn endpoints(&self) -> impl Iterator<Item = Endpoint<'_>> {
        let relay = self.smtp.iter().map(SmtpSettings::endpoint);
        self.imap.iter().map(ImapSettings::endpoint).chain(relay)
    }
}

/// A number from 1 up. Zero would switch the service off without a word, so it is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(from = "NonZeroU32")]
pub struct Positive(pub u32);

impl From<NonZeroU32> for Positive {
    fn from(number: NonZeroU32) -> Self {
        Self(number.get())
    }
}

impl Positive {
    pub fn seconds(self) -> Duration {
        Duration::from_secs(self.0.into())
    }

    /// The number as days, in seconds.
    pub fn days(self) -> i64 {
        i64::from(self.0) * DAY
    }
}

/// `[spool]`
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct SpoolSettings {
    /// Older mail is not answered.
    pub max_age_days: Positive,
    /// Finished messages are erased after this long.
    pub retention_days: Positive,
}

impl Default for SpoolSettings {
    fn default() -> Self {
        // Two weeks cover an outage that lasts for the postmaster's whole holiday.
        Self { max_age_days: Positive(14), retention_days: Positive(14) }
    }
}

impl SpoolSettings {
    /// Mail from before this time is too old to answer.
    pub fn cutoff(&self, now: i64) -> i64 {
        now - self.max_age_days.days()
    }

    /// What was finished before this time is erased.
    pub fn retention_start(&self, now: i64) -> i64 {
        now - self.retention_days.days()
    }
}

/// `[workers]`
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct WorkerSettings {
    pub lookup: Positive,
    pub analysis: Positive,
    /// A worker that takes longer over one message has stalled.
    pub lookup_timeout_seconds: Positive,
    pub analysis_timeout_seconds: Positive,
    /// Crashes and stalls before a message is set aside.
    pub tries: Positive,
    /// A worker that allocates more has crashed.
    pub memory_mb: Positive,
}

impl Default for WorkerSettings {
    fn default() -> Self {
        Self {
            // A second, so that one long batch of lookups holds up nobody.
            lookup: Positive(2),
            // One analysis already uses every core.
            analysis: Positive(1),
            // Each is many times what the largest batch takes.
            lookup_timeout_seconds: Positive(120),
            analysis_timeout_seconds: Positive(900),
            tries: Positive(3),
            memory_mb: Positive(2000),
        }
    }
}

/// `[pipe]`
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct PipeSettings {
    /// After this long, the mail server kills `reply --send` and bounces the request.
    time_limit_seconds: Positive,
}

impl Default for PipeSettings {
    fn default() -> Self {
        // Postfix's `command_time_limit`.
        Self { time_limit_seconds: Positive(1000) }
    }
}

impl PipeSettings {
    /// When the message is handed back, with a tenth of the limit to spare.
    pub fn deadline(&self) -> Duration {
        self.time_limit_seconds.seconds() * 9 / 10
    }

    /// Short of the deadline, or a message that always stalls would never be charged with it.
    pub fn longest_task_seconds(&self) -> u32 {
        self.time_limit_seconds.0.div_ceil(4) * 3
    }
}

/// `[log]`
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct LogSettings {
    pub level: LogLevel,
    pub format: LogFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogLevel {
    Error,
    Warn,
    #[default]
    Info,
    Debug,
    Trace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

/// `[metrics]`. Without the section, nothing listens.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct MetricsSettings {
    pub listen: SocketAddr,
}

impl Default for MetricsSettings {
    fn default() -> Self {
        Self { listen: (Ipv4Addr::LOCALHOST, 9464).into() }
    }
}
