//! `seqmail prove`: settles claims.

use std::io::{self, BufRead, IsTerminal};
use std::process::ExitCode;

use seqmail_table::Table;

use super::query::{print, unless_closed};
use crate::config::Config;
use crate::request::{self, Mode};
use crate::responder::map_in_order;

#[derive(clap::Args)]
pub struct Args {
    /// Print one JSON answer a line
    #[arg(long)]
    json: bool,
    /// 'LEFT = RIGHT [for n >= M] [, given DEFINITION]', or an A-number for its conjectures; with
    /// none, one claim a line is read from standard input
    #[arg(allow_negative_numbers = true)]
    claim: Vec<String>,
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let table = Table::open(&config.data_dir)?;
    let engine = config.responder.engine(&table, Mode::Analyse);
    let site = config.responder.terminal_site(&table);
    let settle = |text: &str| engine.answer(request::parse_claim(text));
    let show = |answer: &_| print(answer, (!args.json).then_some(&site), &mut io::stdout().lock());
    if !args.claim.is_empty() {
        let answer = settle(&args.claim.join(" "));
        unless_closed(show(&answer))?;
        return Ok(if answer.error().is_some() { ExitCode::FAILURE } else { ExitCode::SUCCESS });
    }
    if io::stdin().is_terminal() {
        eprintln!(
            "Type one claim a line, such as Sum_{{k=0..n}} binomial(n,k) = 2^n. Ctrl-D ends."
        );
    }
    let lines = io::stdin().lock().split(b'\n');
    let lines =
        lines.map(|line| line.map(|bytes| request::decode_text(&bytes, None).trim().to_owned()));
    let claims = lines
        .filter(|line| !line.as_ref().is_ok_and(|line| line.is_empty() || line.starts_with('#')));
    unless_closed(map_in_order(
        claims,
        |line| line.map(|line| settle(&line)),
        |answer| show(&answer?),
    ))?;
    Ok(ExitCode::SUCCESS)
}
