//! `seqmail search`: searches the table by words.

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use seqmail_table::Table;

use super::query::{print, unless_closed};
use crate::config::Config;
use crate::request::{self, Mode};

#[derive(clap::Args)]
pub struct Args {
    /// Print one JSON answer a line
    #[arg(long)]
    json: bool,
    /// Words, '"a phrase"', -word, keyword:nice, author:NAME, page:2 and terms; with none, one
    /// search a line is read from standard input
    #[arg(allow_negative_numbers = true)]
    words: Vec<String>,
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let table = Table::open(&config.data_dir)?;
    let mut engine = config.responder.engine(&table, Mode::Lookup);
    engine.miss_deadline = engine.miss_deadline.filter(|_| !args.json);
    let site = config.responder.terminal_site(&table);
    let mut output = io::BufWriter::new(io::stdout().lock());
    let mut search = |text: &str| {
        let answer = engine.answer(request::parse_search(text, site.limits));
        print(&answer, (!args.json).then_some(&site), &mut output)?;
        output.flush().map(|()| answer.error().is_none())
    };
    if !args.words.is_empty() {
        let is_answered = search(&args.words.join(" "))?;
        return Ok(if is_answered { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    if io::stdin().is_terminal() {
        eprintln!("Type one search a line, such as Catalan numbers. Ctrl-D ends.");
    }
    unless_closed(io::stdin().lock().split(b'\n').try_for_each(|line| {
        let line = request::decode_text(&line?, None).trim().to_owned();
        if line.is_empty() { Ok(()) } else { search(&line).map(drop) }
    }))?;
    Ok(ExitCode::SUCCESS)
}
