//! `seqmail queue`: the spool, for the operator. It is safe beside a running daemon.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::serve::setup;
use crate::config::Config;
use crate::daemon::pipe::{self, Verdict};
use crate::daemon::{logging, time};
use crate::mail::Headers;
use crate::report::one_line;
use crate::store::{Message, MessageId, State, Store};

const TIME: &str = "%Y-%m-%dT%H:%M:%SZ";

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the messages that are waiting, set aside or failed
    List {
        /// List the sent, ignored and dropped ones too
        #[arg(long)]
        all: bool,
        /// List only those in this state
        #[arg(long, conflicts_with = "all", value_parser = state_parser())]
        state: Vec<State>,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Show one message
    Show {
        /// Its number, as in the list and the logs
        id: MessageId,
        /// Print the message as it arrived
        #[arg(long)]
        request: bool,
        /// Print the stored reply
        #[arg(long, conflicts_with = "request")]
        reply: bool,
    },
    /// Try messages again now, and lift a pause in sending
    Retry {
        /// Their numbers
        #[arg(required_unless_present = "all")]
        ids: Vec<MessageId>,
        /// Every message that is waiting, set aside or failed
        #[arg(long, conflicts_with = "ids")]
        all: bool,
    },
    /// Give messages up, with no reply
    Drop {
        /// Their numbers
        #[arg(required = true)]
        ids: Vec<MessageId>,
    },
    /// Send the stored mail that is due, where no daemon runs to send it
    Flush,
}

fn state_parser() -> impl TypedValueParser<Value = State> {
    PossibleValuesParser::new(State::ALL.iter().map(|state| state.as_str()))
        .try_map(|name| State::parse(&name).ok_or("unknown state"))
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    // Looking must not leave an empty store in a folder that was named by mistake.
    if !Store::path_in(&config.data_dir)
        .try_exists()
        .with_context(|| format!("cannot read {}", config.data_dir.display()))?
    {
        let absence = format!("there is no spool in {} yet", config.data_dir.display());
        ensure!(matches!(args.command, Command::List { .. } | Command::Flush), absence);
        eprintln!("{absence}");
        return Ok(ExitCode::SUCCESS);
    }
    let store = Store::open(&config.data_dir)?;
    let out = &mut io::stdout().lock();
    match args.command {
        Command::List { all: true, json, .. } => list(&store, State::ALL, json, out)?,
        Command::List { state, json, .. } if state.is_empty() => {
            list(&store, &needing_attention(), json, out)?
        }
        Command::List { state, json, .. } => list(&store, &state, json, out)?,
        Command::Show { id, request: false, reply: false } => {
            show(&store, &find(&store, id)?, out)?
        }
        Command::Show { id, request, .. } => {
            find(&store, id)?;
            let (name, raw) =
                if request { ("request", store.request(id)?) } else { ("reply", store.reply(id)?) };
            print_mail(&raw.with_context(|| format!("message {id} has no stored {name}"))?, out)?;
        }
        Command::Retry { ids, all } => {
            let messages =
                if all { store.list(&needing_attention())? } else { find_unsent(&store, &ids)? };
            for message in messages {
                let state = store.retry(&message, time::now())?;
                let when = if message.piped && !message.state.is_final() {
                    "when the mail server pipes it again"
                } else {
                    "now"
                };
                writeln!(out, "{}: {}, to be tried {when}", message.id, state.as_str())?;
            }
        }
        Command::Drop { ids } => {
            for message in find_unsent(&store, &ids)? {
                let is_dropped = store.advance(
                    &message,
                    State::Dropped,
                    Some("dropped by the operator"),
                    time::now(),
                )?;
                ensure!(is_dropped, "message {} has just moved on; look at it again", message.id);
                writeln!(out, "{}: dropped", message.id)?;
            }
        }
        Command::Flush => {
            logging::start(&config.daemon.log);
            if let Verdict::TryLater(reason) = pipe::flush(setup(config)?)? {
                bail!("some mail must wait: {reason}");
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn needing_attention() -> Vec<State> {
    State::ALL
        .iter()
        .copied()
        .filter(|state| !matches!(state, State::Sent | State::Ignored | State::Dropped))
        .collect()
}

fn find(store: &Store, id: MessageId) -> anyhow::Result<Message> {
    store.message(id)?.with_context(|| format!("there is no message {id} in the spool"))
}

/// Finds them all before any is changed.
fn find_unsent(store: &Store, ids: &[MessageId]) -> anyhow::Result<Vec<Message>> {
    let unsent = |&id| {
        let message = find(store, id)?;
        ensure!(message.state != State::Sent, "the reply to message {id} has already been sent");
        Ok(message)
    };
    ids.iter().map(unsent).collect()
}

fn list(store: &Store, states: &[State], json: bool, out: &mut impl Write) -> anyhow::Result<()> {
    if let Some(pause) = store.pause(time::now())? {
        eprintln!(
            "sending is paused until {}: {}",
            time::format(pause.until, TIME),
            one_line(&pause.reason)
        );
    }
    let messages = store.list(states)?;
    if json {
        return messages
            .iter()
            .try_for_each(|message| Ok(writeln!(out, "{}", serde_json::to_string(message)?)?));
    }
    if messages.is_empty() {
        eprintln!("no messages");
        return Ok(());
    }
    let mut row = |[id, state, arrived, to, note]: [&str; 5]| {
        writeln!(
            out,
            "{}",
            one_line(format!("{id:<7} {state:<9}  {arrived:<20}  {to:<28}  {note}").trim_end())
        )
    };
    row(["ID", "STATE", "ARRIVED", "TO", "NOTE"])?;
    for message in messages {
        let (id, arrived) = (message.id.to_string(), time::format(message.arrived, TIME));
        let note = message.note.as_deref().unwrap_or_default();
        row([
            &id,
            message.state.as_str(),
            &arrived,
            message.recipient.as_deref().unwrap_or("-"),
            note,
        ])?;
    }
    Ok(())
}

fn show(store: &Store, message: &Message, out: &mut impl Write) -> anyhow::Result<()> {
    let headers = store.request(message.id)?.map(|raw| Headers::read(&raw));
    let is_postponed = !message.state.is_final() && message.due > time::now();
    let fields = [
        ("id", Some(message.id.to_string())),
        ("state", Some(message.state.as_str().into())),
        ("note", message.note.clone()),
        ("origin", Some(message.origin.clone())),
        ("arrived", Some(time::format(message.arrived, TIME))),
        ("subject", headers.as_ref().map(|headers| headers.subject.clone())),
        ("message-id", headers.and_then(|headers| headers.message_id)),
        ("to", message.recipient.clone()),
        ("notice", message.notice.map(|kind| kind.as_str().into())),
        ("reply-id", message.reply_id.clone()),
        ("attempts", (message.attempts > 0).then(|| message.attempts.to_string())),
        ("next try", is_postponed.then(|| time::format(message.due, TIME))),
    ];
    for (name, value) in fields {
        if let Some(value) = value {
            writeln!(out, "{name:<11} {}", one_line(&value))?;
        }
    }
    Ok(())
}

/// Byte for byte into a file or a pipe, but harmless on a terminal.
fn print_mail(raw: &[u8], out: &mut (impl Write + io::IsTerminal)) -> io::Result<()> {
    if !out.is_terminal() {
        return out.write_all(raw);
    }
    String::from_utf8_lossy(raw).lines().try_for_each(|line| writeln!(out, "{}", one_line(line)))
}
