//! Asks for the next five terms of sequences that the table lacks: those of a file, or entries that
//! are drawn from the table and left out of it.
//!
//! ```sh
//! cargo bench --bench analyser -- DATA_DIR --cases 1000 --fricas 100
//! cargo bench --bench analyser -- DATA_DIR --file sequences.txt --cases 1000
//! cargo bench --bench analyser -- DATA_DIR --cases 2000 --fit src/judge/calibration.txt
//! cargo bench --bench analyser -- DATA_DIR --count src/prices/usage.txt
//! ```

mod ablation;
mod count;
mod fit;
mod fricas;
mod lone;
mod sample;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::Parser;
use seqmail_analyse::tuning::{Ablation, analyse};
use seqmail_analyse::{Calibration, Confidence, Details, Effort, Options, parting};
use seqmail_table::Table;

use crate::fit::Sighting;
use crate::sample::{Case, HIDDEN};

/// Measures the analyser on a leave-out sample, beside FriCAS
#[derive(Parser)]
#[command(name = "cargo bench --bench analyser --")]
struct Args {
    /// A folder with an imported table; without one, the starter table is used
    data_dir: Option<PathBuf>,
    /// Take the first cases of this file: a sequence a line, or what --save wrote
    #[arg(long)]
    file: Option<PathBuf>,
    /// How many cases to take
    #[arg(long, default_value_t = 200)]
    cases: usize,
    /// The same seed draws the same entries from the same table
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[arg(long, value_enum, default_value_t)]
    effort: Effort,
    /// Also give the first N cases to FriCAS
    #[arg(long, value_name = "N", default_value_t = 20)]
    fricas: usize,
    /// Write the sample here, one JSON object a line
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Fit the methods' costs and the thresholds to every second case, write them here, and report on the rest
    #[arg(long, value_name = "FILE")]
    fit: Option<PathBuf>,
    /// Count how many entries use each function, write that here, and stop
    #[arg(long, value_name = "FILE")]
    count: Option<PathBuf>,
    /// Also find what each kind of formula alone solves, by leaving it out
    #[arg(long)]
    ablate: bool,
    /// Only explain these terms; may be given again
    #[arg(long)]
    terms: Vec<String>,
    /// Only time short lists, each in a new process
    #[arg(long)]
    lone: bool,
    /// Name each miss
    #[arg(long)]
    verbose: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

struct Outcome {
    /// Of the first explanation that predicts enough terms.
    confidence: Option<Confidence>,
    right: bool,
    seconds: f64,
    /// The first of each group of explanations that predict enough terms.
    rivals: Vec<Sighting>,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let table = args.data_dir.as_deref().map_or_else(|| Ok(Table::starter()), Table::open)?;
    if let Some(path) = &args.count {
        return Ok(std::fs::write(path, count::usage(&table))?);
    }
    if args.lone {
        return lone::report(args.data_dir.as_deref());
    }
    if !args.terms.is_empty() {
        return args.terms.iter().try_for_each(|terms| explain(&table, terms, args.effort));
    }
    let mut cases = match &args.file {
        Some(path) => sample::read(path)?,
        None => sample::draw(&table, args.cases, args.seed),
    };
    cases.truncate(args.cases);
    anyhow::ensure!(!cases.is_empty(), "no sequence has enough terms");
    if let Some(path) = &args.save {
        std::fs::write(path, cases.iter().map(|case| case.to_json() + "\n").collect::<String>())?;
    }
    let table = table.without(&cases.iter().filter_map(|case| case.id).collect::<Vec<_>>());
    let timed = Ablation::default();
    let outcomes = Vec::from_iter(cases.iter().map(|case| attempt(&table, case, &args, &timed)));
    report(&outcomes);
    let growth = timed.times().get("growth").copied().unwrap_or_default();
    println!(
        "  Of the mean time, {:.3} s is for growth",
        growth.as_secs_f64() / cases.len() as f64
    );
    if args.ablate {
        // Only the kind that made the prediction can be missed, and only if no other made it too.
        let alone = cases.iter().zip(&outcomes).filter(|(_, outcome)| outcome.right).filter_map(
            |(case, outcome)| {
                let kind = outcome.rivals[0].grounds.sole_kind?;
                (!attempt(&table, case, &args, &Ablation::without(kind)).right).then_some(kind)
            },
        );
        let alone: Vec<&str> = alone.collect();
        ablation::report(&timed.times(), &alone);
    }

    if let Some(path) = &args.fit {
        return calibrate(outcomes, path);
    }

    let shared = args.fricas.min(cases.len());
    if shared > 0 {
        let ours = &outcomes[..shared];
        let (right, seconds) = (
            ours.iter().filter(|outcome| outcome.right).count(),
            ours.iter().map(|outcome| outcome.seconds).sum::<f64>(),
        );
        println!(
            "\nOn the first {shared} cases\n  seqmail: {right} solved, {:.3} s a case",
            seconds / shared as f64
        );
        let peer = fricas::run(&cases[..shared])?;
        println!(
            "  FriCAS:  {} solved of {} guessed, {:.3} s a case",
            peer.right,
            peer.guessed,
            peer.seconds / shared as f64
        );
    }
    Ok(())
}

fn options(effort: Effort) -> Options {
    let mut options = Options::default();
    options.effort = effort;
    options
}

fn explain(table: &Table, terms: &str, effort: Effort) -> Result<()> {
    let started = Instant::now();
    let analysis = analyse(table, &sample::numbers(terms)?, &options(effort), &Ablation::default());
    println!("{terms} ({} ms)", started.elapsed().as_millis());
    for one in &analysis.explanations {
        println!(
            "  {:?}, {:.0} bits, {}: {}",
            one.confidence, one.evidence, one.method, one.statement
        );
        one.corrections
            .iter()
            .for_each(|wrong| println!("    with {} for {}", wrong.expected, wrong.given));
    }
    if let Some(parting) = parting(&analysis) {
        println!("  After {} terms it parts from {}", parting.index, parting.rule.statement);
    }
    Ok(())
}

fn attempt(table: &Table, case: &Case, args: &Args, ablation: &Ablation) -> Outcome {
    let started = Instant::now();
    let analysis = analyse(table, &case.given, &options(args.effort), ablation);
    let seconds = started.elapsed().as_secs_f64();
    let mut predicting = analysis.explanations;
    predicting.retain(|explanation| explanation.next.len() >= HIDDEN);
    predicting.dedup_by_key(|explanation| explanation.group);
    let best = predicting.first();
    let right = best.is_some_and(|best| best.next.starts_with(&case.hidden));
    if args.verbose && !right {
        let id = case.id.map_or_else(|| sample::joined(&case.given, ","), |id| id.to_string());
        println!("missed {id} {} | {}", case.name, best.map_or("", |best| &best.statement));
    }
    let rivals = predicting.iter().map(|one| Sighting {
        grounds: one.grounds(),
        evidence: one.evidence + Calibration::in_use().surcharge(one.grounds().method),
        right: one.next.starts_with(&case.hidden),
    });
    Outcome {
        confidence: best.map(|best| best.confidence),
        right,
        seconds,
        rivals: rivals.collect(),
    }
}

fn calibrate(outcomes: Vec<Outcome>, path: &Path) -> Result<()> {
    let mut halves = [Vec::new(), Vec::new()];
    for (place, outcome) in outcomes.into_iter().enumerate() {
        halves[place % 2].push(outcome.rivals);
    }
    let [fitted_on, others] = halves;
    let fitted = fit::fit(&fitted_on);
    std::fs::write(path, fitted.to_string())?;
    println!("\nFitted to {} cases\n{fitted}\nOn the other {}", fitted_on.len(), others.len());
    println!("  As built:  {}", fit::replay(&others, Calibration::in_use()));
    println!("  As fitted: {}", fit::replay(&others, &fitted));
    Ok(())
}

fn report(outcomes: &[Outcome]) {
    let share = |part: usize, all: usize| 100.0 * part as f64 / all.max(1) as f64;
    let solved = outcomes.iter().filter(|outcome| outcome.right).count();
    println!("{} cases, {:.1}% solved", outcomes.len(), share(solved, outcomes.len()));
    for level in [Confidence::Strong, Confidence::Plausible, Confidence::Weak] {
        let called: Vec<&Outcome> =
            outcomes.iter().filter(|outcome| outcome.confidence == Some(level)).collect();
        let right = called.iter().filter(|outcome| outcome.right).count();
        println!(
            "  {level:?}: {:.1}% of cases, {:.1}% of them right",
            share(called.len(), outcomes.len()),
            share(right, called.len())
        );
    }
    let mut times: Vec<f64> = outcomes.iter().map(|outcome| outcome.seconds).collect();
    times.sort_by(f64::total_cmp);
    let (mean, percentile) = (times.iter().sum::<f64>() / times.len() as f64, |share: usize| {
        times[(times.len() - 1) * share / 100]
    });
    println!(
        "  Time: mean {mean:.3} s, median {:.3} s, 99th percentile {:.3} s, longest {:.3} s",
        percentile(50),
        percentile(99),
        percentile(100)
    );
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(held) = status.lines().find_map(|line| line.strip_prefix("RssAnon:")) {
        println!("  Memory beside the mapped table: {}", held.trim());
    }
}
