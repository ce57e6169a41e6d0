//! One installation of seqmail: a configuration and a data folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value as Json;
use tempfile::TempDir;
use toml::{Table, Value};

use super::daemon::Daemon;
use super::servers::{HOST, Servers};
use super::{SERVICE, wait_until};

pub const BINARY: &str = env!("CARGO_BIN_EXE_seqmail");

/// The states of a spooled message from which the daemon moves it on.
const WAITING_STATES: [&str; 4] = ["received", "lookup", "analysis", "ready"];

pub struct Site {
    folder: TempDir,
    config: Table,
}

impl Site {
    /// Uses implicit TLS and a password on both servers, and quick analyses.
    pub fn new(servers: &Servers) -> Self {
        let account = |port: &str| {
            format!(
                "host = {HOST:?}\nport = {}\ntls = 'implicit'\nca_file = {:?}\n\
                 user = {SERVICE:?}\npassword = {:?}",
                servers.port(port),
                servers.ca_file(),
                servers.password(),
            )
        };
        let config = format!(
            "data_dir = 'data'\n[[imap]]\n{}\n[smtp]\n{}\nretry_seconds = 1\n\
             [analysis]\neffort = 'quick'",
            account("imaps"),
            account("smtps"),
        );
        let site = Self {
            folder: TempDir::new_in(servers.scratch_dir()).unwrap(),
            config: config.parse().unwrap(),
        };
        site.save();
        site
    }

    /// Sets a dotted key, such as `smtp.port`. `imap` stands for the last mailbox.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        let (section, name) = self.section_of(key);
        section.insert(name.to_owned(), value.into());
        self.save();
        self
    }

    pub fn unset(&mut self, key: &str) -> &mut Self {
        let (section, name) = self.section_of(key);
        section.remove(name);
        self.save();
        self
    }

    /// Adds a mailbox on the same server.
    pub fn watch_also(&mut self, user: &str) -> &mut Self {
        let mailboxes = self.config["imap"].as_array_mut().unwrap();
        mailboxes.push(mailboxes[0].clone());
        self.set("imap.user", user)
    }

    pub fn lift_rate_limits(&mut self) -> &mut Self {
        for limit in [
            "replies_per_sender_per_hour",
            "replies_per_domain_per_hour",
            "replies_per_hour",
            "repeats_per_sender_per_week",
        ] {
            self.set(&format!("limits.{limit}"), 1_000_000);
        }
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn config_file(&self) -> PathBuf {
        self.path("seqmail.toml")
    }

    pub fn serve(&self) -> Daemon {
        Daemon::start(&self.config_file())
    }

    /// Runs a command that must succeed, and returns its standard output.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        let output = self.output(arguments);
        assert!(output.status.success(), "{arguments:?}: {}", printed(&output));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a command that must fail, and returns all that it printed.
    #[track_caller]
    pub fn run_failing(&self, arguments: &[&str]) -> String {
        let output = self.output(arguments);
        assert!(!output.status.success(), "{arguments:?}: {}", printed(&output));
        printed(&output)
    }

    /// Imports a table of `(A-number, name, terms)` rows.
    pub fn import(&self, entries: &[(&str, &str, &str)]) {
        let (stripped, names) = (self.path("stripped"), self.path("names"));
        let (mut all_terms, mut all_names) = (String::new(), String::new());
        for (id, name, terms) in entries {
            all_terms += &format!("{id} ,{},\n", terms.replace(' ', ","));
            all_names += &format!("{id} {name}\n");
        }
        std::fs::write(&stripped, all_terms).unwrap();
        std::fs::write(&names, all_names).unwrap();
        self.run(&["table", "import", text(&stripped), text(&names)]);
    }

    /// Every message in the spool, as `queue list` describes it.
    pub fn spool(&self) -> Vec<Json> {
        let lines = self.run(&["queue", "list", "--all", "--json"]);
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn states(&self) -> Vec<String> {
        let state = |message: &Json| message["state"].as_str().unwrap().to_owned();
        self.spool().iter().map(state).collect()
    }

    pub fn is_idle(&self) -> bool {
        self.states().iter().all(|state| !WAITING_STATES.contains(&state.as_str()))
    }

    /// Waits until the running daemon has nothing more to send.
    pub fn settle(&self, servers: &Servers) {
        wait_for_silence(servers, &[self]);
    }

    fn has_empty_mailboxes(&self, servers: &Servers) -> bool {
        let mailboxes = self.config["imap"].as_array().unwrap();
        let is_empty = |imap: &Value| servers.mailbox(imap["user"].as_str().unwrap()).count() == 0;
        mailboxes.iter().all(is_empty)
    }

    fn output(&self, arguments: &[&str]) -> Output {
        Command::new(BINARY)
            .arg("--config")
            .arg(self.config_file())
            .args(arguments)
            .stdin(Stdio::null())
            .output()
            .unwrap()
    }

    fn section_of<'k>(&mut self, key: &'k str) -> (&mut Table, &'k str) {
        let mut names: Vec<&str> = key.split('.').collect();
        let last = names.pop().unwrap();
        let mut section = &mut self.config;
        for name in names {
            section = match section.entry(name).or_insert(Table::new().into()) {
                Value::Array(list) => list.last_mut().unwrap().as_table_mut().unwrap(),
                other => other.as_table_mut().unwrap(),
            };
        }
        (section, last)
    }

    fn save(&self) {
        std::fs::write(self.config_file(), self.config.to_string()).unwrap();
    }
}

/// Waits until no mail is in Postfix, in a watched mailbox or waiting in a spool, so that a test
/// can assert, without a sleep, that nothing more will come.
///
/// Mail passes through those places in that order and is never in none of them. So if the spools
/// were idle before the look at the other two, and are unchanged after it, nothing slipped by.
pub fn wait_for_silence(servers: &Servers, sites: &[&Site]) {
    let spools = || sites.iter().map(|site| site.spool()).collect::<Vec<_>>();
    wait_until("silence", || {
        let before = spools();
        if !sites.iter().all(|site| site.is_idle()) {
            return false;
        }
        servers.drain();
        sites.iter().all(|site| site.has_empty_mailboxes(servers)) && spools() == before
    });
}

pub fn printed(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr[..]].concat()).into_owned()
}

pub fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}
