//! The command line: one file a subcommand.

mod analyse;
mod authorize;
mod check;
mod lookup;
mod manual;
mod pipe;
mod prove;
mod query;
mod queue;
mod reply;
mod search;
mod serve;
mod submissions;
mod table;
#[cfg(feature = "web")]
mod web;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::config::Config;

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    /// The configuration file [default: /etc/seqmail/seqmail.toml, if it is readable]
    #[arg(long, global = true, value_name = "FILE", env = "SEQMAIL_CONFIG")]
    config: Option<PathBuf>,
    /// Where the table and the spool live
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Look terms or an A-number up in the table
    Lookup(lookup::Args),
    /// Try to explain a sequence
    #[command(alias = "analyze")]
    Analyse(analyse::Args),
    /// Prove or refute an identity
    Prove(prove::Args),
    /// Search the names and formulas for words
    Search(search::Args),
    /// Answer one message
    Reply(reply::Args),
    /// Run the daemon
    Serve(serve::Args),
    /// Serve the web page alone; needs no configuration
    #[cfg(feature = "web")]
    Web(web::Args),
    /// Try the configuration, table, IMAP and SMTP
    Check(check::Args),
    /// Sign in once, to obtain an OAuth2 refresh token
    Authorize(authorize::Args),
    /// Import, update or inspect the table
    Table(table::Args),
    /// Inspect the spool
    Queue(queue::Args),
    /// Review the sequences that people sent in
    Submissions(submissions::Args),
    /// Do a daemon's work, on its behalf
    #[command(hide = true)]
    Worker(serve::WorkerArgs),
    /// Print the manual page
    #[command(hide = true)]
    Man,
    /// Print the completions for a shell
    #[command(hide = true)]
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    run(Cli::parse_from(query::shield_terms(std::env::args_os()))).unwrap_or_else(|error| {
        // A reader that stops early, as `head` does, needs no explanation.
        let kind = error.downcast_ref().map(io::Error::kind);
        if kind != Some(io::ErrorKind::BrokenPipe) {
            let _ = writeln!(io::stderr(), "seqmail: {error:#}");
        }
        ExitCode::FAILURE
    })
}

fn run(cli: Cli) -> anyhow::Result<ExitCode> {
    let config = || Config::load(cli.config.as_deref(), cli.data_dir.clone());
    match cli.command {
        Command::Lookup(args) => lookup::run(args, &config()?),
        Command::Analyse(args) => analyse::run(args, &config()?),
        Command::Prove(args) => prove::run(args, &config()?),
        Command::Search(args) => search::run(args, &config()?),
        Command::Reply(args) if args.send => {
            let outcome = config().map_err(Into::into).and_then(|config| reply::run(args, &config));
            Ok(outcome.unwrap_or_else(|error| pipe::fail(&error)))
        }
        Command::Reply(args) => reply::run(args, &config()?),
        Command::Serve(args) => {
            // Before the configuration is read, which a pipe allows only once.
            crate::daemon::allocator::restart_with_fixed_threshold();
            serve::run(args, &config()?)
        }
        #[cfg(feature = "web")]
        Command::Web(args) => {
            crate::daemon::allocator::restart_with_fixed_threshold();
            web::run(args, &config()?)
        }
        Command::Check(args) => check::run(args, &config()?),
        Command::Authorize(args) => authorize::run(args, &config()?),
        Command::Table(args) => table::run(args, &config()?),
        Command::Queue(args) => queue::run(args, &config()?),
        Command::Submissions(args) => submissions::run(args, &config()?),
        Command::Worker(args) => serve::run_worker(&args),
        Command::Man => manual::print_page(Cli::command()),
        Command::Completions { shell } => manual::print_completions(shell, Cli::command()),
    }
}
