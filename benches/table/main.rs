//! Times import and lookups on any table's dumps, and on that table grown, beside ripgrep.
//!
//! ```sh
//! cargo bench --bench table -- stripped.gz names.gz --entries 400000 --keep target/grown
//! ```

mod b_files;
mod dumps;
mod grow;
mod measure;
mod queries;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::dumps::Dumps;
use crate::queries::{Query, Style};

/// Times import and lookups beside ripgrep's scan of `stripped`
#[derive(Parser)]
#[command(name = "cargo bench --bench table --")]
struct Args {
    /// The terms, gzipped or not
    #[arg(requires = "names")]
    stripped: Option<PathBuf>,
    /// The names, gzipped or not
    names: Option<PathBuf>,
    /// Also measure the table grown to this many entries
    #[arg(long, value_name = "N", conflicts_with = "times")]
    entries: Option<usize>,
    /// Also measure the table grown to this many times its size
    #[arg(long, value_name = "N")]
    times: Option<usize>,
    /// Also measure the table with made-up b-files for this many entries
    #[arg(long, value_name = "N", conflicts_with_all = ["entries", "times"])]
    b_files: Option<usize>,
    /// Leave the last table measured in this folder, as `data`, `stripped` and the gzipped dumps
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// How many exact lookups make a batch; the other kinds have a twentieth as many
    #[arg(long, value_name = "N", default_value_t = 20_000, value_parser = clap::value_parser!(u32).range(20..))]
    queries: u32,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// What is compared between sizes.
struct Figures {
    entries: usize,
    terms: usize,
    import_seconds: f64,
    batch_seconds: f64,
    lone_seconds: f64,
}

/// How many queries of each kind get a process, and a scan, of their own.
const LONE_QUERIES: usize = 50;

fn main() -> Result<()> {
    let args = Args::parse();
    let (Some(stripped), Some(names)) = (&args.stripped, &args.names) else {
        return Ok(Args::command().print_help()?);
    };
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let folder = args.keep.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder)?;

    let mut dumps = Dumps::read(stripped, names)?;
    // Drawn once, so that the grown table is asked the same, and has more matches to give.
    let mut asked = Vec::new();
    for style in Style::ALL {
        let share = if style == Style::Exact { 1 } else { 20 };
        asked.push((style, queries::draw(&dumps, style, args.queries as usize / share)?));
    }
    let given = run(&dumps, folder, &asked, &[])?;
    if let Some(count) = args.b_files {
        let b_files = scratch.path().join("b-files");
        b_files::write(&dumps, count, &b_files)?;
        println!("With {count} b-files:");
        run(&dumps, folder, &asked, &[b_files])?;
    }
    if let Some(entries) = args.entries.or(args.times.map(|times| times * dumps.entries.len())) {
        grow::to(&mut dumps, entries)?;
        let grown = run(&dumps, folder, &asked, &[])?;
        println!(
            "With {:.1}x the entries and {:.1}x the terms, import takes {:.1}x as long, \
             and an exact lookup {:.2}x in a batch and {:.2}x alone.",
            grown.entries as f64 / given.entries as f64,
            grown.terms as f64 / given.terms as f64,
            grown.import_seconds / given.import_seconds,
            grown.batch_seconds / given.batch_seconds,
            grown.lone_seconds / given.lone_seconds,
        );
    }
    Ok(())
}

/// `more` is imported with the dumps.
fn run(
    dumps: &Dumps,
    folder: &Path,
    asked: &[(Style, Vec<Query>)],
    more: &[PathBuf],
) -> Result<Figures> {
    let terms = dumps.entries.iter().map(|entry| entry.terms().count()).sum();
    println!("{} entries, {terms} terms", dumps.entries.len());
    dumps.write(folder)?;
    let import = measure::import(folder, more)?;
    let megabytes = |bytes: u64| bytes / 1_000_000;
    println!(
        "import: {:.2} s ({:.2} s of processor), {} MB of memory at most, {} MB on disk",
        import.seconds,
        import.processor_seconds,
        megabytes(import.peak_memory),
        megabytes(import.on_disk),
    );

    println!(
        "{:<10}{:>12}{:>12}{:>15}{:>12}{:>10}",
        "lookup", "in a batch", "alone", "slowest alone", "ripgrep", "matches"
    );
    let mut exact = None;
    for (style, queries) in asked {
        let batch = measure::batch(folder, queries)?;
        let lone = measure::lone(folder, &queries[..queries.len().min(LONE_QUERIES)])?;
        println!(
            "{:<10}{:>9.1} µs{:>9.2} ms{:>12.2} ms{:>9.2} ms{:>10.1}",
            style.label(),
            batch.seconds * 1e6,
            lone.seconds * 1e3,
            lone.slowest * 1e3,
            lone.ripgrep_seconds * 1e3,
            batch.matches,
        );
        exact.get_or_insert((batch.seconds, lone.seconds));
    }
    println!();
    let (batch_seconds, lone_seconds) = exact.unwrap_or_default();
    Ok(Figures {
        entries: dumps.entries.len(),
        terms,
        import_seconds: import.seconds,
        batch_seconds,
        lone_seconds,
    })
}
