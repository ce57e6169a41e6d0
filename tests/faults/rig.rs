//! A data folder and a configuration that points at the two scripted servers.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

use crate::mailbox::{self, MailboxServer};
use crate::relay::{self, Mail, RelayServer};
use crate::script::Server;
use crate::support::daemon::Daemon;
use crate::support::site::BINARY;
use crate::support::wait_until;

pub const PASSWORD: &str = "correct-horse";

/// For the tests of deadlines. Where a slow machine trips it too, the daemon only tries again.
pub const SHORT_TIMEOUT: &str = "timeout_seconds = 2";

pub struct Rig {
    pub imap: MailboxServer,
    pub smtp: RelayServer,
    folder: TempDir,
}

/// Keys for the `[[imap]]` and `[smtp]` sections, and whole further sections.
#[derive(Default)]
pub struct Extra<'a> {
    pub imap: &'a str,
    pub smtp: &'a str,
    pub sections: &'a str,
}

/// A lookup from `name`@example.net.
pub fn lookup_from(name: &str) -> String {
    format!(
        "From: {name}@example.net\r\nTo: sequences@example.org\r\nSubject: A question\r\n\
         Message-ID: <{name}@example.net>\r\n\r\nlookup 1 2 5 14 42 132 429\r\n"
    )
}

impl Rig {
    pub fn new() -> Self {
        Self::with(&Extra::default())
    }

    /// Unless a test says otherwise, no deadline or rescan comes to the daemon's rescue.
    pub fn with(extra: &Extra<'_>) -> Self {
        let rig = Self {
            imap: Server::start(mailbox::converse),
            smtp: Server::start(relay::converse),
            folder: TempDir::new().unwrap(),
        };
        let patient = |keys: &str, key: &str| {
            if keys.contains(key) { String::new() } else { format!("{key} = 3600\n") }
        };
        let imap = patient(extra.imap, "timeout_seconds")
            + &patient(extra.imap, "rescan_seconds")
            + extra.imap;
        let smtp = patient(extra.smtp, "timeout_seconds") + extra.smtp;
        let retry = if smtp.contains("retry_seconds") { "" } else { "retry_seconds = 1" };
        let config = format!(
            "data_dir = 'data'\n[log]\nlevel = 'trace'\n\
             [[imap]]\nhost = '127.0.0.1'\nport = {}\ntls = 'none'\nuser = 'seqmail'\npassword = '{PASSWORD}'\n{imap}\n\
             [smtp]\nhost = '127.0.0.1'\nport = {}\ntls = 'none'\n{retry}\n{smtp}\n{}\n",
            rig.imap.port, rig.smtp.port, extra.sections
        );
        std::fs::write(rig.config(), config).unwrap();
        rig
    }

    pub fn config(&self) -> PathBuf {
        self.folder.path().join("seqmail.toml")
    }

    pub fn data(&self, name: &str) -> PathBuf {
        let data = self.folder.path().join("data");
        std::fs::create_dir_all(&data).unwrap();
        data.join(name)
    }

    pub fn start(&self) -> Daemon {
        Daemon::start(&self.config())
    }

    /// Runs a command with `input` on its standard input.
    pub fn run(&self, arguments: &[&str], input: &str) -> Output {
        let mut command = Command::new(BINARY);
        command.arg("--config").arg(self.config()).args(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A command that fails early reads nothing.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap()
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn output(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments, "");
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// All that a command which must fail says.
    #[track_caller]
    pub fn failure(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments, "");
        assert_eq!(output.status.code(), Some(1), "{output:?}");
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }

    pub fn deliver(&self, names: &[&str]) {
        let mut script = self.imap.script();
        names.iter().for_each(|name| script.state.deliver(lookup_from(name)));
    }

    pub fn await_idle(&self) {
        wait_until("IDLE", || self.imap.script().state.is_idling());
    }

    pub fn await_empty_inbox(&self) {
        wait_until("an empty inbox", || self.imap.script().state.inbox.is_empty());
    }

    /// Waits until the relay has accepted exactly one reply for each of `names`, which are sorted.
    #[track_caller]
    pub fn await_replies(&self, names: &[&str]) -> Vec<Mail> {
        wait_until(&format!("replies to {names:?}"), || {
            self.smtp.script().state.accepted.len() >= names.len()
        });
        let mut replies = self.smtp.script().state.accepted.clone();
        replies.sort_by(|a, b| a.to.cmp(&b.to));
        let answered: Vec<_> =
            replies.iter().map(|mail| mail.to.trim_end_matches("@example.net")).collect();
        assert_eq!(answered, names);
        replies
    }
}
