//! Settles claims, and proves what was guessed of a typed formula.

use seqmail_analyse::{Details as _, Explanation};
use seqmail_formula::{Claim, Definition};
use seqmail_holonomic::{
    Statements, Status, closed_form, conjectures, prove, prove_equal, recurrence,
};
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

pub fn of_entry(entry: &Entry, table: &Table) -> Proofs {
    let named = |name: &str| statements(&table.entry(name.parse().ok()?)?);
    let Some(own) = statements(entry) else {
        return Proofs { entry: Some(entry.id), attempts: Vec::new() };
    };
    let found = conjectures(&own, &named);
    let attempts = found.into_iter().take(MOST_CONJECTURES).map(|one| Attempt {
        proof: prove(&one.claim),
        claim: one.claim,
        line: Some(own.lines[one.line].clone()),
    });
    Proofs { entry: Some(entry.id), attempts: attempts.collect() }
}

/// Without an offset, no formula can be tried.
fn statements(entry: &Entry) -> Option<Statements> {
    Some(Statements {
        lines: [&entry.name].into_iter().chain(&entry.formulas).cloned().collect(),
        offset: entry.offset.filter(|offset| i32::try_from(*offset).is_ok())?,
        terms: rationals(entry.terms.iter().cloned()),
    })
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
        derived.simpler = closed_form(own).or(derived.simpler);
    }
    if derived.simpler.is_none() && typed::needs_recurrence(own) {
        derived.recurrence = recurrence(own);
    }
    derived
}
