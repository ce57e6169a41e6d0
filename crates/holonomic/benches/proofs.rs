//! Settles the conjectures of a table, and times creative telescoping beside Maxima's.
//!
//! ```sh
//! cargo bench --bench proofs                  # the sums alone; needs maxima and maxima-share
//! cargo bench --bench proofs -- DATA_DIR 10   # every tenth entry; needs pari-gp
//! ```

use std::collections::BTreeMap;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use rustix::time::{ClockId, clock_gettime};
use seqmail_formula::print::Glossary;
use seqmail_formula::testing::run_gp;
use seqmail_formula::{Claim, Expr, Sequence, parse};
use seqmail_holonomic::{Statements, Status, conjectures, prove, recurrence};
use seqmail_math::rationals;
use seqmail_table::Table;

/// Each is summed over `k` from 0 to `n`, and is written alike in both programs.
const SUMMANDS: [&str; 8] = [
    "binomial(n,k)^2",
    "binomial(n,k)^3",
    "binomial(n,k)^4",
    "binomial(n,k)^5",
    "binomial(n,k)^6",
    "binomial(n,k)^2*binomial(n+k,k)^2",
    "binomial(n,k)^2*binomial(3*k,k)*2^k",
    "binomial(n,k)^3*binomial(n+k,k)*3^k",
];

/// The result, and the processor time that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let now = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default();
    let (start, result) = (now(), work());
    (result, now() - start)
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|one| one != "--bench").collect();
    match &arguments[..] {
        [] => sums(),
        [folder, rest @ ..] => {
            table(&Table::open(folder.as_ref())?, rest.first().map_or(Ok(1), |step| step.parse())?)
        }
    }
}

fn sums() -> Result<()> {
    for summand in SUMMANDS {
        let sum = parse::typed(&format!("Sum_{{k=0..n}} {summand}"), &|_| None)?.definition();
        let (found, own) = timed(|| recurrence(&sum));
        found.context("no recurrence was found")?;
        let script = format!(
            "load(zeilberger)$ MAX_ORD: 10$ t: elapsed_run_time()$ Zeilberger({summand}, k, n)$ print(elapsed_run_time() - t)$"
        );
        let output = Command::new("maxima")
            .args(["--very-quiet", "--batch-string", &script])
            .output()
            .context("maxima does not start")?;
        let peer: f64 = String::from_utf8(output.stdout)?
            .split_whitespace()
            .last()
            .context("maxima printed nothing")?
            .parse()?;
        println!("{summand:40} seqmail {:7.3} s   Maxima {peer:7.3} s", own.as_secs_f64());
    }
    Ok(())
}

fn table(table: &Table, step: usize) -> Result<()> {
    let statements = |name: &str| {
        let entry = table.entry(name.parse().ok()?)?;
        let lines = [entry.name].into_iter().chain(entry.formulas).collect();
        Some(Statements { lines, offset: entry.offset?, terms: rationals(entry.terms) })
    };
    let mut tally = BTreeMap::<&str, (u32, Duration)>::new();
    let mut obstacles = BTreeMap::<String, u32>::new();
    let mut reading = Duration::ZERO;
    for id in (1..1_000_000).step_by(step).map(|number| format!("A{number:06}")) {
        let Some(entry) = statements(&id) else { continue };
        let (found, time) = timed(|| conjectures(&entry, &statements));
        reading += time;
        let is_recurrence = |claim: &Claim| {
            claim
                .expressions()
                .flat_map(Expr::nodes)
                .filter(|node| matches!(node, Expr::Term(Sequence::Own, _)))
                .count()
                > 1
        };
        for claim in found.into_iter().map(|one| one.claim).filter(is_recurrence) {
            let (proof, time) = timed(|| prove(&claim));
            let outcome = match (proof.status, &proof.counterexample) {
                _ if claim.given.is_none() => "no definition was read",
                (Status::False, Some(found)) if fails_in_gp(&claim, found.n) => {
                    "refuted, and so in PARI/GP"
                }
                (Status::False, _) => "refuted, but NOT so in PARI/GP",
                (status, _) => status.as_str(),
            };
            match (proof.counterexample, proof.obstacle) {
                (Some(found), _) => println!("{id} is {outcome}, at n = {}: {claim}", found.n),
                (_, Some(obstacle)) => {
                    let opening = Vec::from_iter(obstacle.split(' ').take(6)).join(" ");
                    *obstacles.entry(opening).or_default() += 1;
                }
                _ => {}
            }
            let (count, total) = tally.entry(outcome).or_default();
            (*count, *total) = (*count + 1, *total + time);
        }
    }
    obstacles.iter().for_each(|(obstacle, count)| println!("{count:6} open: {obstacle} …"));
    println!("Finding the conjectures and their definitions took {:.0} s", reading.as_secs_f64());
    for (outcome, (count, total)) in tally {
        println!("{count:6} {outcome:32} {:.3} s each", (total / count).as_secs_f64());
    }
    Ok(())
}

fn fails_in_gp(claim: &Claim, n: i64) -> bool {
    let mut glossary = Glossary::default();
    claim.given.iter().for_each(|given| glossary.name(&given.clone().into(), "a"));
    let difference = glossary.gp_formula(&(&claim.left - &claim.right), &['n']);
    glossary
        .gp_program(&format!("n = {n}; print(abs({difference}) > 10^-100)"))
        .is_some_and(|script| run_gp(&script).trim() == "1")
}
