//! `seqmail table`: import, update, describe and verify the table.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressStyle};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use seqmail_table::{Earlier, Imported, Progress, Rows, Table, Upkeep};

use crate::config::Config;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Import the OEIS's `stripped` and `names` files, full entries or b-files
    Import {
        /// Files, gzipped or not, or folders of them such as a checkout of oeisdata
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Keep nothing of the table imported before, not even its full entries
        #[arg(long)]
        fresh: bool,
        /// Keep at most this many terms of each b-file, in 50 times as many characters
        #[arg(long, value_name = "N", default_value_t = seqmail_table::B_FILE_TERMS, value_parser = clap::value_parser!(u16).range(1..))]
        b_file_terms: u16,
    },
    /// Download today's `stripped.gz` and `names.gz`, and import them
    Update {
        /// The folder to download from, instead of the configured one
        #[arg(long)]
        url: Option<String>,
        /// Download even if that was already done today
        #[arg(long)]
        force: bool,
    },
    /// Say which table is in use, and how large and how old it is
    Info {
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Check every byte of the table against its checksums
    Verify,
}

pub fn run(args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let data_dir = &config.data_dir;
    let today = TimeZone::UTC.to_datetime(Timestamp::now()).date();
    let report = match args.action {
        Action::Import { paths, fresh, b_file_terms } => {
            let earlier = if fresh { Earlier::Discard } else { Earlier::Keep };
            summary(with_progress_bar(|progress| {
                seqmail_table::import(data_dir, &paths, earlier, b_file_terms, today, progress)
            })?)
        }
        Action::Update { url, force } => {
            let mut settings = config.table.clone();
            settings.url = url.unwrap_or(settings.url);
            match with_progress_bar(|progress| {
                seqmail_table::update(data_dir, &settings, force, today, progress)
            })? {
                Some(imported) => summary(imported),
                None => {
                    "The table was already downloaded today; --force downloads it again.".to_owned()
                }
            }
        }
        Action::Info { json: false } => description(&Table::open(data_dir)?),
        Action::Info { json: true } => json_description(&Table::open(data_dir)?),
        Action::Verify => {
            let table = Table::open(data_dir)?;
            table.verify()?;
            let info = table.info();
            format!(
                "The table is sound: {}, {}, {} entries.",
                info.title,
                info.date,
                count(table.rank_count())
            )
        }
    };
    writeln!(io::stdout(), "{report}")?;
    Ok(ExitCode::SUCCESS)
}

/// Runs an import with a bar on standard error, if that is a terminal.
fn with_progress_bar<T>(work: impl FnOnce(&dyn Fn(Progress)) -> T) -> T {
    const SPINNER_TICK: Duration = Duration::from_millis(120);
    let style = |template| ProgressStyle::with_template(template).expect("a valid template");
    let bar =
        ProgressBar::no_length().with_style(style("Reading {wide_bar} {bytes} of {total_bytes}"));
    let outcome = work(&|progress| match progress {
        Progress::Reading { done, total } => {
            bar.set_length(total.unwrap_or(done));
            bar.set_position(done);
        }
        Progress::Indexing => {
            bar.set_style(style("Indexing {spinner} {elapsed}"));
            bar.enable_steady_tick(SPINNER_TICK);
        }
    });
    bar.finish_and_clear();
    outcome
}

fn summary(imported: Imported) -> String {
    for warning in imported.warnings {
        eprintln!("seqmail: warning: {warning}");
    }
    format!("Imported the table of {}: {} entries.", imported.date, count(imported.entries))
}

fn description(table: &Table) -> String {
    let info = table.info();
    let mut facts = vec![
        ("Table", info.title),
        ("Date", info.date),
        ("Entries", count(info.entries)),
        ("Terms", count(info.terms)),
        ("Local entries", count(info.local_entries)),
    ];
    match table.file_info() {
        None => facts.push(("Note", "`seqmail table update` downloads the whole OEIS".to_owned())),
        Some(file) => {
            facts.push(("Full entries", count(file.full_entries)));
            facts.push(("With b-files", count(file.b_files)));
            facts.push(("File", file.path));
            facts.push(("Size", HumanBytes(file.bytes as u64).to_string()));
            facts.push(("Format version", file.format_version.to_string()));
            if let (Some(day), Some(url)) = (file.downloaded, file.url) {
                facts.push(("Downloaded", format!("{day} from {url}")));
            }
            if !file.index_is_current {
                let note = "indexed by another version; analysis starts faster after a new import";
                facts.push(("Note", note.to_owned()));
            }
        }
    }
    let lines: Vec<String> =
        facts.iter().map(|(label, fact)| format!("{label:<16}{fact}")).collect();
    lines.join("\n")
}

fn json_description(table: &Table) -> String {
    #[derive(serde::Serialize)]
    struct Description {
        #[serde(flatten)]
        info: seqmail_table::Info,
        file: Option<seqmail_table::FileInfo>,
    }
    let description = Description { info: table.info(), file: table.file_info() };
    serde_json::to_string(&description).expect("strings and numbers serialise")
}

fn count(number: usize) -> String {
    HumanCount(number as u64).to_string()
}
