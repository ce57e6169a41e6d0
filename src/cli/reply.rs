//! `seqmail reply`: answers one message, as the daemon would.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use seqmail_table::Table;
use serde::Serialize;

use super::query::unless_closed;
use crate::config::Config;
use crate::report::Answer;
use crate::responder::{self, Job, Reply, Stamp, Triage};
use crate::store::Store;

#[derive(clap::Args)]
pub struct Args {
    /// Print the decision and the answers as JSON
    #[arg(long, group = "form")]
    json: bool,
    /// Print the whole reply, as it would be sent
    #[arg(long, group = "form")]
    raw: bool,
    /// Send the reply over SMTP, and exit with a sysexits code: for a pipe from the mail server
    #[arg(long, group = "form")]
    pub(super) send: bool,
    /// Check submissions without keeping them
    #[arg(long, conflicts_with = "send")]
    dry_run: bool,
    /// The message, with its headers; standard input if absent or `-`
    file: Option<PathBuf>,
}

#[derive(Serialize)]
struct Decision<'a> {
    action: &'static str,
    reason: Option<&'a str>,
    to: Option<&'a str>,
    answers: Vec<&'a Answer>,
    unread: Vec<&'a str>,
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let raw = read_message(&args, config.responder.mail_limits.message_bytes)?;
    if args.send {
        return super::pipe::run(&raw, config);
    }
    let output = match responder::triage(&raw, None, &config.responder) {
        Triage::Ignore { reason } => show_silence(&reason, &args)?,
        Triage::Reply(job) => show_reply(answer(&job, &raw, &args, config)?, &args)?,
    };
    unless_closed(io::stdout().lock().write_all(&output))?;
    Ok(ExitCode::SUCCESS)
}

/// Keeps one byte past `limit`: enough to tell that the message is too large.
fn read_message(args: &Args, limit: usize) -> anyhow::Result<Vec<u8>> {
    let kept = (limit as u64).saturating_add(1);
    let mut raw = Vec::new();
    if let Some(path) = args.file.as_ref().filter(|path| path.as_os_str() != "-") {
        File::open(path)
            .and_then(|file| file.take(kept).read_to_end(&mut raw))
            .with_context(|| format!("cannot read {}", path.display()))?;
        return Ok(raw);
    }
    if io::stdin().is_terminal() {
        eprintln!("Paste a message, with its headers. Ctrl-D ends.");
    }
    io::stdin().take(kept).read_to_end(&mut raw).context("cannot read standard input")?;
    if raw.len() > limit {
        // A mail server counts a pipe that closes early as a failed delivery.
        io::copy(&mut io::stdin(), &mut io::sink()).context("cannot read standard input")?;
    }
    Ok(raw)
}

fn answer(job: &Job, raw: &[u8], args: &Args, config: &Config) -> anyhow::Result<Reply> {
    let table = Table::open(&config.data_dir)?;
    let keeps = job.has_submissions() && !args.dry_run;
    let recalls = job.continues_thread() && Store::path_in(&config.data_dir).exists();
    let store = (keeps || recalls).then(|| Store::open(&config.data_dir)).transpose()?;
    let now = jiff::Timestamp::now().as_second();
    let stamp = Stamp {
        now,
        message_id: responder::new_message_id(now, &config.responder.mail.addresses.sequences),
        key: format!("file:{}:{}:{:08x}", job.recipient(), raw.len(), crc32fast::hash(raw)),
    };
    Ok(responder::respond(job, &table, store.as_ref(), &stamp, &config.responder)?)
}

fn show_silence(reason: &str, args: &Args) -> anyhow::Result<Vec<u8>> {
    if args.json {
        return json(&Decision {
            action: "ignore",
            reason: Some(reason),
            to: None,
            answers: Vec::new(),
            unread: Vec::new(),
        });
    }
    let note = format!("No reply: {reason}.\n");
    if args.raw {
        eprint!("{note}");
        return Ok(Vec::new());
    }
    Ok(note.into())
}

fn show_reply(reply: Reply, args: &Args) -> anyhow::Result<Vec<u8>> {
    if args.raw {
        return Ok(reply.raw);
    }
    if args.json {
        return json(&Decision {
            action: reply.action.as_str(),
            reason: reply.reason.as_deref(),
            to: Some(&reply.to),
            answers: reply
                .answers
                .iter()
                .filter(|answer| !matches!(answer, Answer::Help))
                .collect(),
            unread: reply.unread.iter().map(|unread| unread.text.as_str()).collect(),
        });
    }
    Ok(format!("To: {}\nSubject: {}\n\n{}", reply.to, reply.subject, reply.letter.text).into())
}

fn json(decision: &Decision<'_>) -> anyhow::Result<Vec<u8>> {
    Ok((serde_json::to_string(decision)? + "\n").into())
}
