//! `seqmail serve`, and the hidden `seqmail worker` that it starts.

use std::path::PathBuf;
use std::process::ExitCode;

use serde::{Deserialize, Serialize};

use crate::config::{Config, Source};
use crate::daemon::{self, Setup, logging, worker};

#[derive(clap::Args)]
pub struct Args {}

#[derive(clap::Args)]
pub struct WorkerArgs {
    /// Yield the processor to other work
    #[arg(long)]
    background: bool,
}

/// What a worker needs to arrive at the daemon's own configuration.
#[derive(Serialize, Deserialize)]
struct Briefing {
    source: Option<Source>,
    data_dir: PathBuf,
}

pub fn run(_args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    logging::start(&config.daemon.log);
    daemon::serve(setup(config)?)?;
    Ok(ExitCode::SUCCESS)
}

pub fn run_worker(args: &WorkerArgs) -> anyhow::Result<ExitCode> {
    let Briefing { source, data_dir } = serde_json::from_slice(&worker::read_briefing()?)?;
    let config = Config::from_source(source, Some(data_dir))?;
    logging::start(&config.daemon.log);
    worker::work(&config.data_dir, &config.daemon, &config.responder, args.background)?;
    Ok(ExitCode::SUCCESS)
}

/// The part of the configuration that the daemon's code runs on.
pub(super) fn setup(config: &Config) -> anyhow::Result<Setup> {
    let briefing = Briefing { source: config.source.clone(), data_dir: config.data_dir.clone() };
    Ok(Setup {
        data_dir: config.data_dir.clone(),
        settings: config.daemon.clone(),
        responder: config.responder.clone(),
        worker_briefing: serde_json::to_vec(&briefing)?,
    })
}
