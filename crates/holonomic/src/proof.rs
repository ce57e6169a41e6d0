//! The verdict on a claim.

use std::fmt;

use seqmail_formula::evaluate::Stop;
use seqmail_formula::{Claim, Definition, Expr, N};
use serde::Serialize;

use crate::explain::Explanation;
use crate::induction::{Induction, stated_coefficients};
use crate::limits::{self, MOST_VALUES, Obstacle, Outcome};
use crate::values::{Comparison, Sides};
use crate::{forms, term_of};

/// So many values are compared before any derivation, since most false claims fail at once.
const FIRST_VALUES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Proved,
    False,
    /// It holds as far as it was checked.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Counterexample {
    pub n: i64,
    pub left: String,
    pub right: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Step {
    Sentence(String),
    /// In the OEIS's notation, to be set on a line of its own.
    Formula(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Proof {
    pub status: Status,
    /// The first `n` of the claim.
    pub from: i64,
    /// The last `n` at which both sides were computed, if there was one.
    pub checked_to: Option<i64>,
    /// The first, if the claim is false.
    pub counterexample: Option<Counterexample>,
    pub steps: Vec<Step>,
    /// A PARI/GP script that checks the proof, and prints 1 last.
    pub gp: Option<String>,
    /// What left the claim open, as a clause.
    pub obstacle: Option<String>,
}

impl Status {
    pub fn as_str(self) -> &'static str {
        match self {
            Status::Proved => "proved",
            Status::False => "false",
            Status::Open => "open",
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Step::Sentence(text) | Step::Formula(text)) = self;
        out.write_str(text)
    }
}

pub fn prove(claim: &Claim) -> Proof {
    let sides = Sides::of(claim);
    let from = sides.start();
    if claim.needs_definition() {
        return open(from, 0, Obstacle::NoDefinition);
    }
    let first = sides.compare(from, FIRST_VALUES);
    if first.first_failure().is_some() {
        let mut proof = verdict(&sides, from, &first, Obstacle::Rejected);
        proof.steps.extend(later_truth(claim, &sides, from, &first));
        return proof;
    }
    if let Some(stop) = first.stop.filter(|stop| !matches!(stop, Stop::TooSlow | Stop::TooLong)) {
        return open(
            from,
            first.holds.len(),
            Obstacle::NoValue(from + first.holds.len() as i64, stop),
        );
    }
    by_induction(claim, &sides, from).unwrap_or_else(|obstacle| {
        // A recurrence reaches much further than a sum or a series does.
        let quicker = claim
            .given
            .as_ref()
            .filter(|given| given.as_term().is_none_or(|term| term.has_fold()))
            .and_then(forms::recurrence);
        let sides = Sides::of(&Claim { given: quicker.or(claim.given.clone()), ..claim.clone() });
        let far = farthest(&sides, from, first);
        let pole = far.stop.filter(|stop| *stop == Stop::DivisionByZero);
        let pole = pole.map(|stop| Obstacle::NoValue(from + far.holds.len() as i64, stop));
        verdict(&sides, from, &far, pole.unwrap_or(obstacle))
    })
}

/// Whether two definitions give the same term at each index that both have.
pub fn prove_equal(one: &Definition, other: &Definition) -> Proof {
    let right = other.explicit().cloned().unwrap_or_else(|| term_of(&other.clone().into(), N));
    let from = Some(one.origin.max(other.origin));
    prove(&Claim { from, given: Some(one.clone()), ..Claim::equation(Expr::own_term(N), right) })
}

/// A proof, or a counterexample among the values that it needs.
fn by_induction(claim: &Claim, sides: &Sides, from: i64) -> Outcome<Proof> {
    let mut induction = limits::with_budget(|| {
        Induction::of(sides, stated_coefficients(&(&claim.left - &claim.right)))
    })?;
    let needed = induction.last_needed(from) - from + 1;
    if needed > MOST_VALUES {
        return Err(Obstacle::TooManyValues(needed));
    }
    let comparison = sides.compare(from, FIRST_VALUES.max(needed as usize));
    let checked = comparison.holds.len() as i64;
    match comparison.stop {
        _ if comparison.first_failure().is_some() => {
            return Ok(verdict(sides, from, &comparison, Obstacle::Rejected));
        }
        Some(Stop::TooSlow | Stop::TooLong) if checked >= needed => {}
        Some(stop) => return Err(Obstacle::NoValue(from + checked, stop)),
        None => {}
    }
    if !comparison.is_exact {
        return Err(Obstacle::Inexact);
    }
    let Explanation { steps, gp } =
        limits::with_budget(|| Explanation::of(sides, &mut induction, from, from + checked - 1))?;
    Ok(Proof {
        status: Status::Proved,
        from,
        checked_to: Some(from + checked - 1),
        counterexample: None,
        steps,
        gp: Some(gp),
        obstacle: None,
    })
}

/// As many values as the budget allows. They are sought in stages, because a sequence that is asked
/// for more terms than it can give spends the budget before they are compared.
fn farthest(sides: &Sides, from: i64, mut best: Comparison) -> Comparison {
    let stages: &[usize] =
        if sides.claim.parameters().is_empty() { &[100, 400, MOST_VALUES as usize] } else { &[] };
    for &count in stages {
        if best.stop.is_none() && best.first_failure().is_none() {
            let longer = sides.compare(from, count);
            best = if longer.holds.len() >= best.holds.len() {
                longer
            } else {
                Comparison { stop: longer.stop, ..best }
            };
        }
    }
    best
}

/// False if the comparison shows that, and otherwise open.
fn verdict(sides: &Sides, from: i64, comparison: &Comparison, obstacle: Obstacle) -> Proof {
    let Some(place) = comparison.first_failure() else {
        return open(from, comparison.holds.len(), obstacle);
    };
    let n = from + place;
    let [left, right] = [&sides.claim.left, &sides.claim.right].map(|side| Sides::value(side, n));
    let counterexample = Some(Counterexample { n, left, right });
    Proof {
        status: Status::False,
        from,
        checked_to: Some(n),
        counterexample,
        steps: Vec::new(),
        gp: None,
        obstacle: None,
    }
}

fn open(from: i64, checked: usize, obstacle: Obstacle) -> Proof {
    let (checked_to, obstacle) =
        ((checked > 0).then(|| from + checked as i64 - 1), Some(obstacle.to_string()));
    Proof {
        status: Status::Open,
        from,
        checked_to,
        counterexample: None,
        steps: Vec::new(),
        gp: None,
        obstacle,
    }
}

/// Often only the range is wrong, which the sender will want to know.
fn later_truth(claim: &Claim, sides: &Sides, from: i64, first: &Comparison) -> Option<Step> {
    let held = first.holds.iter().rposition(|holds| !holds).map(|last| last + 1)?;
    let later = (held + FIRST_VALUES / 4 <= first.holds.len()).then_some(from + held as i64)?;
    let is_proved = by_induction(claim, sides, later).ok()?.status == Status::Proved;
    is_proved.then(|| {
        Step::Sentence(format!(
            "It does hold for every n >= {later}. Ask again with that range for the proof."
        ))
    })
}
