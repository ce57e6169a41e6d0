//! `seqmail lookup`: searches the table.

use std::process::ExitCode;

use seqmail_table::Table;

use super::query::Query;
use crate::config::Config;
use crate::request::Mode;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    query: Query,
    /// With --json, run a quick analysis of what is not found, as the readable form always does
    #[arg(long, alias = "analyze-misses")]
    analyse_misses: bool,
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let table = Table::open(&config.data_dir)?;
    let mut engine = config.responder.engine(&table, Mode::Lookup);
    if args.query.json && !args.analyse_misses {
        engine.miss_deadline = None;
    }
    args.query.run(&engine, None, config)
}
