//! The configuration file: gathers the settings of each part.
//!
//! An error names the file and the line, but never quotes the line, which may hold a password.

mod limits;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};
use toml::Spanned;

use self::limits::Limits;
use crate::daemon::settings::{
    self as daemon, Handled, ImapSettings, LogSettings, MetricsSettings, PipeSettings,
    SmtpSettings, SpoolSettings, WebSettings, WorkerSettings,
};
use crate::{mail, report, responder};

/// Read when no file is named, if this user may read it.
pub const SYSTEM_FILE: &str = "/etc/seqmail/seqmail.toml";

#[derive(Debug, thiserror::Error)]
pub enum ConfigError {
    #[error("cannot read the configuration {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{}, line {line}: {problem}", path.display())]
    Invalid { path: PathBuf, line: usize, problem: String },
    #[error(
        "this user has no data folder: give --data-dir, or set `data_dir` in the configuration"
    )]
    NoDataDir,
}

/// The settings of every part.
#[derive(Debug)]
pub struct Config {
    pub data_dir: PathBuf,
    pub responder: responder::Settings,
    pub table: seqmail_table::Settings,
    pub daemon: daemon::Settings,
    /// `None` where everything is a default.
    pub source: Option<Source>,
}

/// A configuration file as it was read. Workers get this copy, so an edit cannot reach them
/// before the daemon restarts.
#[derive(Clone, Serialize, Deserialize)]
pub struct Source {
    pub path: PathBuf,
    text: String,
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(f)
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct File {
    data_dir: Option<PathBuf>,
    addresses: Option<Spanned<mail::Addresses>>,
    imap: Vec<Spanned<ImapSettings>>,
    smtp: Option<Spanned<SmtpSettings>>,
    limits: Limits,
    senders: mail::Settings,
    reply: report::Settings,
    analysis: responder::AnalysisSettings,
    submissions: responder::SubmissionSettings,
    table: seqmail_table::Settings,
    spool: SpoolSettings,
    workers: WorkerSettings,
    pipe: PipeSettings,
    log: LogSettings,
    metrics: Option<MetricsSettings>,
    web: Option<WebSettings>,
}

/// What is wrong, and at which byte of the file.
struct Problem {
    at: usize,
    text: String,
}

impl Config {
    /// Reads the file at `path`, or else the system's. `data_dir` overrides the file's.
    pub fn load(path: Option<&Path>, data_dir: Option<PathBuf>) -> Result<Self, ConfigError> {
        let is_optional = path.is_none();
        let path = path.unwrap_or(Path::new(SYSTEM_FILE)).to_owned();
        let source = match fs::read_to_string(&path) {
            Ok(text) => Some(Source { path, text }),
            Err(cause) if is_optional && cause.kind() != io::ErrorKind::InvalidData => None,
            Err(cause) => return Err(ConfigError::Unreadable { path, cause }),
        };
        Self::from_source(source, data_dir)
    }

    pub fn from_source(
        source: Option<Source>,
        data_dir: Option<PathBuf>,
    ) -> Result<Self, ConfigError> {
        let file = match &source {
            Some(source) => source.parse()?,
            None => File::default(),
        };
        let data_dir = (data_dir.or(file.data_dir))
            .or_else(|| dirs::data_dir().map(|folder| folder.join("seqmail")))
            .ok_or(ConfigError::NoDataDir)?;
        let smtp = file.smtp.map(Spanned::into_inner);
        let mut mail = file.senders;
        mail.addresses = file.addresses.map(Spanned::into_inner).unwrap_or_default();
        mail.own_addresses.extend(
            smtp.iter()
                .map(|smtp| smtp.envelope_sender.clone())
                .filter(|sender| !sender.is_empty()),
        );
        Ok(Self {
            data_dir,
            responder: responder::Settings {
                mail,
                mail_limits: file.limits.mail(),
                request_limits: file.limits.request(),
                reply: file.reply,
                analysis: file.analysis,
                submissions: file.submissions,
            },
            table: file.table,
            daemon: daemon::Settings {
                imap: file.imap.into_iter().map(Spanned::into_inner).collect(),
                smtp,
                rates: file.limits.rates(),
                spool: file.spool,
                workers: file.workers,
                pipe: file.pipe,
                log: file.log,
                metrics: file.metrics,
                web: file.web,
            },
            source,
        })
    }
}

impl Source {
    fn parse(&self) -> Result<File, ConfigError> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let file = toml::from_str::<File>(&self.text).map_err(|error| Problem {
            at: error.span().map_or(0, |span| span.start),
            text: error
                .message()
                .replace("unknown field", "unknown key")
                .replace("missing field", "missing key"),
        });
        file.and_then(|file| file.settle(folder)).map_err(|problem| ConfigError::Invalid {
            path: self.path.clone(),
            line: 1 + self.text.bytes().take(problem.at).filter(|&byte| byte == b'\n').count(),
            problem: problem.text,
        })
    }
}

impl File {
    /// Checks what the types alone cannot, and makes paths relative to the file's `folder`.
    fn settle(mut self, folder: &Path) -> Result<Self, Problem> {
        self.data_dir = self.data_dir.map(|path| folder.join(path));
        if let Some(addresses) = &mut self.addresses {
            in_section("[addresses]", addresses, |addresses| check_addresses(addresses))?;
        }
        if let Some(smtp) = &mut self.smtp {
            in_section("[smtp]", smtp, |smtp| smtp.settle(folder))?;
        }
        let mut earlier = Vec::new();
        for imap in &mut self.imap {
            in_section("[[imap]]", imap, |imap| {
                imap.settle(folder)?;
                earlier.iter().try_for_each(|other| check_apart(imap, other))
            })?;
            earlier.push(imap.get_ref().clone());
        }
        Ok(self)
    }
}

fn in_section<T>(
    name: &str,
    section: &mut Spanned<T>,
    check: impl FnOnce(&mut T) -> Result<(), String>,
) -> Result<(), Problem> {
    let at = section.span().start;
    check(section.get_mut()).map_err(|text| Problem { at, text: format!("in {name}, {text}") })
}

fn check_addresses(addresses: &mail::Addresses) -> Result<(), String> {
    for (key, address) in
        [("sequences", &addresses.sequences), ("superseeker", &addresses.superseeker)]
    {
        if address.parse::<lettre::Address>().is_err() {
            return Err(format!("`{key}` must be a bare address, such as {key}@example.org"));
        }
    }
    Ok(())
}

/// Two sections that saw the same mail would each answer it.
fn check_apart(one: &ImapSettings, other: &ImapSettings) -> Result<(), String> {
    let files_into = |from: &ImapSettings, into: &ImapSettings| {
        let mut handled = from.clone();
        handled.mailbox.clone_from(&from.handled_folder);
        from.handled == Handled::Move && handled.account() == into.account()
    };
    if one.account().eq_ignore_ascii_case(&other.account()) {
        Err("the mailbox is already watched by an earlier section".into())
    } else if files_into(one, other) || files_into(other, one) {
        Err("one section's `handled_folder` is another's `mailbox`, so mail would be answered twice".into())
    } else {
        Ok(())
    }
}
