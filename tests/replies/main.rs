//! What a sender, or someone at a terminal, sees: tested through the binary, with no mail server.

mod mail;
mod queries;
mod submissions;
mod verdicts;

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A data folder with the starter table, and a configuration that keeps analyses quick.
struct Site(TempDir);

impl Site {
    fn new() -> Self {
        Self::configured("")
    }

    fn configured(more: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let no_hurry = "deadline_seconds = 600\nmessage_seconds = 600\nmiss_seconds = 600";
        let config = format!("[analysis]\neffort = \"quick\"\n{no_hurry}\n{more}");
        std::fs::write(folder.path().join("seqmail.toml"), config).unwrap();
        Self(folder)
    }

    fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_seqmail"));
        command.arg("--config").arg(self.0.path().join("seqmail.toml"));
        command.arg("--data-dir").arg(self.0.path().join("data")).args(words);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn output(&self, words: &[&str], input: &str) -> Output {
        let mut child = self.command(words).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap()
        })
    }

    /// The standard output of a command that must succeed.
    fn run(&self, words: &[&str], input: &str) -> String {
        let output = self.output(words, input);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn json_lines(&self, words: &[&str], input: &str) -> Vec<Value> {
        self.run(words, input).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn json(&self, words: &[&str], input: &str) -> Value {
        let [only] = self.json_lines(words, input).try_into().unwrap();
        only
    }
}

fn message(subject: &str, body: &str) -> String {
    format!(
        "From: reader@example.net\nTo: sequences@example.org\nSubject: {subject}\n\
         Message-ID: <request@example.net>\nContent-Type: text/plain; charset=utf-8\n\n{body}\n"
    )
}
