//! A short list with a plain formula, answered by a process that has done nothing before.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

const LISTS: [&str; 4] = [
    "1 4 9 16 25 36 49 64",
    "2 8 34 152 706 3368 16354 80312 397186",
    "1 2 6 24 120 720 5040",
    "5 9 19 41 81 145 239 369 541",
];
const RUNS: usize = 9;

pub fn report(data_dir: Option<&Path>) -> Result<()> {
    println!("\nA lone process, the median of {RUNS}");
    for list in LISTS {
        let mut times = Vec::new();
        for _ in 0..RUNS {
            let started = Instant::now();
            let done = Command::new(std::env::current_exe()?)
                .args(data_dir)
                .args(["--terms", list])
                .output()?;
            ensure!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
            times.push(started.elapsed());
        }
        times.sort();
        println!("  {:>4} ms for {list}", times[RUNS / 2].as_millis());
    }
    Ok(())
}
