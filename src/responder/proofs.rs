//! Settles claims, and proves what was guessed of a typed formula.

use seqmail_analyse::{Details as _, Explanation};
use seqmail_formula::{Claim, Definition};
use seqmail_holonomic::{Status, closed_form, conjectures, prove, prove_equal, recurrence};
use seqmail_math::rationals;
use seqmail_table::{Entry, Table};

use super::typed;
use crate::report::{Attempt, Derived, Proofs};

/// Few entries have more, and each may take a second.
const MOST_CONJECTURES: usize = 8;
/// As many as a reply shows.
const MOST_FORMS_PROVED: usize = 4;

/// The error is for the sender to read.
pub fn of_claim(text: &str, table: &Table) -> Result<Proofs, String> {
    let claim =
        Claim::parse(text, &|name| typed::entry(name, table)).map_err(|error| error.to_string())?;
    let attempt = Attempt { proof: prove(&claim), claim, line: None };
    Ok(Proofs { entry: None, attempts: vec![attempt] })
}

pub fn of_entry(entry: &Entry) -> Proofs {
    let lines = Vec::from_iter([&entry.name].into_iter().chain(&entry.formulas));
    let offset = entry.offset.filter(|offset| i32::try_from(*offset).is_ok());
    let found =
        offset.map(|offset| conjectures(&lines, offset, &rationals(entry.terms.iter().cloned())));
    let attempts = found.into_iter().flatten().take(MOST_CONJECTURES).map(|one| Attempt {
        proof: prove(&one.claim),
        claim: one.claim,
        line: Some(lines[one.line].clone()),
    });
    Proofs { entry: Some(entry.id), attempts: attempts.collect() }
}

/// Proves the guesses that can be proved, drops those that prove false, and derives what they lack.
pub fn derive(own: &Definition, guesses: &mut Vec<Explanation>) -> Derived {
    let mut derived = Derived::default();
    guesses.retain(|guess| {
        let form = guess.forms().first().filter(|_| derived.is_proved.len() < MOST_FORMS_PROVED);
        let tried = form
            .filter(|form| form.origin == own.origin)
            .map(|form| (form, prove_equal(own, form)));
        let status = tried.as_ref().map_or(Status::Open, |(_, proof)| proof.status);
        if let Some((form, proof)) =
            tried.filter(|(form, _)| status == Status::Proved && typed::is_simpler(form, own))
        {
            derived.simpler.get_or_insert((form.clone(), proof));
        }
        derived.is_proved.extend((status != Status::False).then_some(status == Status::Proved));
        status != Status::False
    });
    if !derived.simpler.as_ref().is_some_and(|(form, _)| typed::is_closed(form)) {
        derived.simpler = closed(own).or(derived.simpler);
    }
    if derived.simpler.is_none() && typed::needs_recurrence(own) {
        derived.recurrence = recurrence(own);
    }
    derived
}

/// A form with no sum, and the proof that it is equal.
pub fn closed(own: &Definition) -> Option<(Definition, seqmail_holonomic::Proof)> {
    let form = closed_form(own)?;
    let proof = prove_equal(own, &form);
    (proof.status == Status::Proved).then_some((form, proof))
}
