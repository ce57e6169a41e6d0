//! Runs seqmail and ripgrep on the files in a folder, and times them by the wall clock.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::queries::Query;

/// A batch is run this often and its best time taken, which leaves out a cold cache.
const BATCH_RUNS: usize = 3;
const MEMORY_POLL: Duration = Duration::from_millis(10);

pub struct Import {
    pub seconds: f64,
    pub processor_seconds: f64,
    pub peak_memory: u64,
    pub on_disk: u64,
}

/// Means for one query.
pub struct Batch {
    pub seconds: f64,
    pub matches: f64,
}

pub struct Lone {
    pub seconds: f64,
    pub slowest: f64,
    pub ripgrep_seconds: f64,
}

fn seqmail(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_seqmail"));
    command.arg("--data-dir").arg(folder.join("data")).args(words);
    command
}

/// What a command prints, and how long it takes.
fn timed(command: &mut Command) -> Result<(Vec<u8>, f64)> {
    let start = Instant::now();
    let output =
        command.output().with_context(|| format!("cannot run {:?}", command.get_program()))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok((output.stdout, start.elapsed().as_secs_f64()))
}

pub fn import(folder: &Path, more: &[PathBuf]) -> Result<Import> {
    let mut command = seqmail(folder, &["table", "import", "--fresh"]);
    command.args(["stripped.gz", "names.gz"].map(|name| folder.join(name))).args(more);
    let (start, spent) = (Instant::now(), children_processor_seconds()?);
    let mut child = command.stdout(Stdio::null()).spawn()?;
    let mut peak_memory = 0;
    while child.try_wait()?.is_none() {
        peak_memory = high_water_mark(child.id()).unwrap_or(peak_memory);
        thread::sleep(MEMORY_POLL);
    }
    let seconds = start.elapsed().as_secs_f64();
    ensure!(child.wait()?.success(), "the import failed");
    Ok(Import {
        seconds,
        processor_seconds: children_processor_seconds()? - spent,
        peak_memory,
        on_disk: fs::metadata(folder.join("data/oeis.table"))?.len(),
    })
}

/// The user and system time of every child that has ended.
fn children_processor_seconds() -> Result<f64> {
    const TICKS_A_SECOND: f64 = 100.0;
    /// How many fields stand between the command's name and `cutime`; see proc(5).
    const FIELDS_BEFORE: usize = 13;
    let stat = fs::read_to_string("/proc/self/stat")?;
    let (_, fields) = stat.rsplit_once(')').context("unreadable /proc/self/stat")?;
    let ticks = fields.split_whitespace().skip(FIELDS_BEFORE).take(2);
    Ok(ticks.map(str::parse::<f64>).sum::<Result<f64, _>>()? / TICKS_A_SECOND)
}

/// The most resident memory that a process has had, in bytes.
fn high_water_mark(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    Some(rest.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}

pub fn batch(folder: &Path, queries: &[Query]) -> Result<Batch> {
    let input = tempfile::NamedTempFile::new()?;
    fs::write(&input, queries.iter().map(|query| query.text.clone() + "\n").collect::<String>())?;
    let (mut answers, mut seconds) = (Vec::new(), f64::INFINITY);
    for _ in 0..BATCH_RUNS {
        let (output, taken) =
            timed(seqmail(folder, &["lookup", "--json"]).stdin(File::open(&input)?))?;
        (answers, seconds) = (output, seconds.min(taken));
    }
    let mut matches = 0;
    for line in str::from_utf8(&answers)?.lines() {
        let answer: serde_json::Value = serde_json::from_str(line)?;
        ensure!(answer["error"].is_null(), "a query was refused: {}", answer["error"]);
        matches += answer["matches"].as_array().map_or(0, Vec::len);
    }
    let count = queries.len() as f64;
    Ok(Batch { seconds: seconds / count, matches: matches as f64 / count })
}

/// Takes turns between the two programs, so that other load falls on both alike.
pub fn lone(folder: &Path, queries: &[Query]) -> Result<Lone> {
    let mut lone = Lone { seconds: 0.0, slowest: 0.0, ripgrep_seconds: 0.0 };
    for query in queries {
        let (_, own) = timed(&mut seqmail(folder, &["lookup", "--json", &query.text]))?;
        let (_, scan) =
            timed(Command::new("rg").args(["-F", &query.needle]).arg(folder.join("stripped")))?;
        lone.seconds += own / queries.len() as f64;
        lone.slowest = lone.slowest.max(own);
        lone.ripgrep_seconds += scan / queries.len() as f64;
    }
    Ok(lone)
}
