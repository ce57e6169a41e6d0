//! The peer: FriCAS's guessers, of which the first to make a guess is judged.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::sample::{Case, HIDDEN, joined};

const GUESSERS: [&str; 7] =
    ["guessRat", "guessPade", "guessPRec", "guessAlg", "guessHolo", "guessRec", "guessADE"];
const SECONDS_A_CASE: &str = "15";

pub struct Tally {
    pub guessed: usize,
    pub right: usize,
    /// Wall time, with a case running on each core.
    pub seconds: f64,
}

pub fn run(cases: &[Case]) -> Result<Tally> {
    Command::new("fricas")
        .arg("--version")
        .output()
        .context("FriCAS is not installed; pass --fricas 0 to go without it")?;
    let started = Instant::now();
    let verdicts: Vec<Option<bool>> =
        cases.par_iter().with_max_len(1).map(verdict).collect::<Result<_>>()?;
    let guesses = verdicts.into_iter().flatten();
    Ok(Tally {
        guessed: guesses.clone().count(),
        right: guesses.filter(|&right| right).count(),
        seconds: started.elapsed().as_secs_f64(),
    })
}

/// Whether the first guess is right, if there is one.
fn verdict(case: &Case) -> Result<Option<bool>> {
    let mut script = format!(
        ")set output algebra off\n)set message type off\nterms : List FRAC INT := [{}];\n",
        joined(&case.given, ",")
    );
    script += &format!("wanted : List EXPR INT := [{}];\n", joined(&case.hidden, ","));
    let places = format!("{}..{}", case.given.len(), case.given.len() + HIDDEN - 1);
    for guesser in GUESSERS {
        script += &format!(
            "for formula in {guesser}(terms) repeat output(\"verdict\", ([eval(formula, n = m) for m in {places}] = wanted)@Boolean)\n"
        );
    }
    let mut command = Command::new("timeout");
    command.args(["--signal=KILL", SECONDS_A_CASE, "fricas", "-nosman"]);
    let mut peer =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    writeln!(peer.stdin.take().context("no pipe to FriCAS")?, "{script})quit")?;
    let printed = String::from_utf8_lossy(&peer.wait_with_output()?.stdout).into_owned();
    Ok(printed.lines().find_map(|line| line.trim_end().rsplit_once("verdict ")?.1.parse().ok()))
}
