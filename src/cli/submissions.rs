//! `seqmail submissions`: the operator reviews the entries that people sent in.

use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::process::ExitCode;

use anyhow::{Context, ensure};
use seqmail_table::{Id, InternalFormat, Table, Term, TermSearch};
use serde_json::json;

use super::query::unless_closed;
use crate::config::Config;
use crate::report::{clip, one_line};
use crate::responder::{Decision, Review};
use crate::store::Store;
use crate::store::submissions::{Standing, Submission, UNNUMBERED};

/// Enough of a name to recognise it in a list.
const NAME_CHARS: usize = 60;
/// The table's matches that `show` names.
const MATCHES_SHOWN: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the submissions that await review
    List {
        /// Also those that have been decided
        #[arg(long)]
        all: bool,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Show a submission, its sender, and what else has its terms
    Show {
        /// Its number, or its local number such as L000001
        number: String,
    },
    /// Give submissions local numbers, add them to the table, and tell their senders
    Accept {
        #[arg(required = true, value_name = "NUMBER")]
        numbers: Vec<String>,
    },
    /// Turn submissions down, and tell their senders why
    Reject {
        #[arg(required = true, value_name = "NUMBER")]
        numbers: Vec<String>,
        /// What the sender is told
        #[arg(long, value_name = "TEXT")]
        reason: String,
        /// Take an entry that was accepted out of the table again
        #[arg(long)]
        withdraw: bool,
    },
    /// Print entries in OEIS internal format
    Export {
        /// Submissions of any standing; with none, all that are accepted
        #[arg(value_name = "NUMBER")]
        numbers: Vec<String>,
    },
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let store = &Store::open(&config.data_dir)?;
    let output = match args.command {
        Command::List { all, json } => list(store, all, json)?,
        Command::Show { number } => show(&find(store, &number)?, store, config)?,
        Command::Accept { numbers } => decide(&numbers, Decision::Accept, store, config)?,
        Command::Reject { numbers, reason, withdraw } => {
            ensure!(!reason.trim().is_empty(), "the reason is empty; the sender will want one");
            decide(&numbers, Decision::Reject { reason: &reason, withdraw }, store, config)?
        }
        Command::Export { numbers } => export(&numbers, store)?,
    };
    let output: String = output.lines().map(|line| one_line(line) + "\n").collect();
    unless_closed(io::stdout().lock().write_all(output.as_bytes()))?;
    Ok(ExitCode::SUCCESS)
}

fn find(store: &Store, name: &str) -> anyhow::Result<Submission> {
    let found = match (name.parse::<i64>(), name.parse::<Id>()) {
        (Ok(number), _) => store.submission(number)?,
        (_, Ok(id)) if id.is_local() => store.submission_numbered(id)?,
        _ => None,
    };
    found.with_context(|| format!("there is no submission {}", one_line(name)))
}

fn list(store: &Store, all: bool, as_json: bool) -> anyhow::Result<String> {
    let submissions = store.submissions((!all).then_some(Standing::Pending))?;
    for Submission { number, standing, .. } in store.untold_submissions()? {
        let standing = standing.as_str();
        eprintln!(
            "Submission {number} was {standing}, but that was interrupted: repeat the command."
        );
    }
    if submissions.is_empty() {
        eprintln!(
            "{}",
            if all { "There are no submissions." } else { "No submission awaits review." }
        );
    }
    let width = submissions.iter().map(|each| each.sender.chars().count()).max().unwrap_or(0);
    let lines = submissions.iter().map(|submission| {
        let Submission { number, sender, entry, standing, .. } = submission;
        let id = (entry.id != UNNUMBERED).then_some(entry.id);
        let received = day(submission.received);
        if as_json {
            let (name, reason) = (&entry.name, &submission.reason);
            let fields = json!({"number": number, "state": standing, "id": id, "sender": sender,
                "received": submission.received, "name": name, "reason": reason});
            return format!("{fields}\n");
        }
        let id = id.map_or("-".into(), |id| id.to_string());
        let (standing, name) = (standing.as_str(), clip(&entry.name, NAME_CHARS));
        format!("{number:>4}  {standing:<8}  {id:<7}  {received}  {sender:<width$}  {name}\n")
    });
    Ok(lines.collect())
}

fn show(submission: &Submission, store: &Store, config: &Config) -> anyhow::Result<String> {
    let Submission { number, sender, entry, .. } = submission;
    let mut text = format!("Submission {number} {}\n", outcome(submission));
    writeln!(text, "From {sender} on {}", day(submission.received))?;
    if let Some(reason) = &submission.reason {
        writeln!(text, "Reason: {}", one_line(reason))?;
    }
    writeln!(text, "\n{}", entry.to_internal())?;
    let terms: Vec<_> = entry.terms.iter().cloned().map(Term::Number).collect();
    let found = Table::open(&config.data_dir)?.without(&[entry.id]).search(&terms);
    writeln!(text, "Other entries with these terms: {}", found.total)?;
    for each in found.matches.iter().take(MATCHES_SHOWN) {
        let kind = if found.total == 0 { " (in part)" } else { "" };
        writeln!(text, "  {}{kind} {}", each.id, clip(&each.name, NAME_CHARS))?;
    }
    for twin in store.twins(entry, *number)? {
        writeln!(text, "Submission {}, from {}, has the same terms.", twin.number, twin.sender)?;
    }
    Ok(text)
}

fn decide(
    names: &[String],
    decision: Decision<'_>,
    store: &Store,
    config: &Config,
) -> anyhow::Result<String> {
    let numbers = names.iter().map(|name| Ok(find(store, name)?.number));
    let numbers = numbers.collect::<anyhow::Result<Vec<_>>>()?;
    let now = jiff::Timestamp::now().as_second();
    let review = Review { store, data_dir: &config.data_dir, settings: &config.responder, now };
    review.decide(&numbers, decision)?;
    let mut text = String::new();
    for name in names {
        let submission = find(store, name)?;
        writeln!(text, "Submission {} {}", submission.number, outcome(&submission))?;
    }
    Ok(text + "Each sender gets one notice, which `seqmail serve` sends.")
}

fn export(names: &[String], store: &Store) -> anyhow::Result<String> {
    let submissions = match names {
        [] => store.submissions(Some(Standing::Accepted))?,
        _ => names.iter().map(|name| find(store, name)).collect::<Result<_, _>>()?,
    };
    if submissions.is_empty() {
        eprintln!("No submission has been accepted. Give a number to export one that is pending.");
    }
    let entries: Vec<_> = submissions.iter().map(|each| each.entry.to_internal()).collect();
    Ok(entries.join("\n"))
}

fn outcome(submission: &Submission) -> String {
    match submission.standing {
        Standing::Pending => "is pending.".into(),
        Standing::Accepted => format!("is accepted as {}.", submission.entry.id),
        Standing::Rejected => "is rejected.".into(),
    }
}

fn day(seconds: i64) -> String {
    let time = jiff::Timestamp::from_second(seconds).unwrap_or_default();
    time.strftime("%Y-%m-%d").to_string()
}
