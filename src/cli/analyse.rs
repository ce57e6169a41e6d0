//! `seqmail analyse`: searches the table, and looks for formulas.

use std::process::ExitCode;

use seqmail_analyse::Effort;
use seqmail_table::{Id, Table};

use super::query::Query;
use crate::config::Config;
use crate::request::Mode;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    query: Query,
    /// How hard to try [default: the configured effort, or normal]
    #[arg(long)]
    effort: Option<Effort>,
    /// The index of the first term
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    offset: Option<i64>,
    /// Leave an entry out of the table; may be repeated
    #[arg(long, value_name = "A-NUMBER", value_delimiter = ',')]
    without: Vec<Id>,
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let table = Table::open(&config.data_dir)?.without(&args.without);
    let mut engine = config.responder.engine(&table, Mode::Analyse);
    engine.effort = args.effort.unwrap_or(engine.effort);
    args.query.run(&engine, args.offset, config)
}
