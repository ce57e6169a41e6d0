//! Terms beyond the next few: those of a b-file, and single ones that are asked for.

use seqmail_formula::{Definition, Rule, STEPS};
use seqmail_math::Q;
use seqmail_table::{Rows, Table};

use crate::report::{Continuation, Findings, Lead, Source, Value};
use crate::request::{Term, Wanted};

/// A b-file is worth a few times the work of checking a formula.
const STEPS_A_FORM: u64 = 4 * STEPS;
/// About 1.5 MB of digits, which is within the limit on an attachment.
const MOST_BITS: u64 = 5_000_000;
/// A term that needs all those before it is not sought past this place.
const FARTHEST_PLACE: usize = 200_000;

/// From whichever form of the verdict's formula gets furthest.
pub fn b_file(findings: &Findings) -> Option<Continuation> {
    let wanted = findings.details.wanted_terms?;
    let mut longest: Option<Continuation> = None;
    for formula in findings.trusted_forms() {
        let (computed, is_full) = compute(formula, wanted);
        if longest.as_ref().is_none_or(|longest| computed.terms.len() > longest.terms.len()) {
            longest = Some(computed);
        }
        if is_full {
            break;
        }
    }
    longest.filter(|longest| !longest.terms.is_empty())
}

/// With whether no other form could give more.
fn compute(formula: &Definition, wanted: usize) -> (Continuation, bool) {
    let (mut terms, _) = formula.run(wanted, STEPS_A_FORM);
    let sizes = terms.iter().scan(0, |total, term| {
        *total += term.numer().bits() + term.denom().bits();
        Some(*total)
    });
    let fitting = sizes.take_while(|&total| total <= MOST_BITS).count();
    let is_full = fitting < terms.len() || fitting == wanted;
    terms.truncate(fitting);
    (Continuation { formula: formula.clone(), terms }, is_full)
}

/// Each wanted term, from the surest source that has it.
pub fn values(findings: &Findings, table: &Table) -> Vec<Value> {
    let origin = findings.origin();
    let value = |wanted: &Wanted| {
        let index = match *wanted {
            Wanted::Index(index) => index,
            Wanted::Place(place) => origin + place - 1,
        };
        let has_places = !findings.terms.contains(&Term::Gap) && !findings.is_closed_up;
        let place = usize::try_from(index - origin).ok().filter(|_| has_places);
        Value { index, found: place.and_then(|place| term_at(place, findings, table)) }
    };
    findings.details.wanted.iter().map(value).collect()
}

/// `place` counts from the sender's first term.
fn term_at(place: usize, findings: &Findings, table: &Table) -> Option<(Q, Source)> {
    let given = || Some((findings.terms.get(place)?.number()?.clone(), Source::Sender));
    let listed = || {
        let has_terms = findings.verdict.lead == Lead::Table && !findings.verdict.next.is_empty();
        let found = findings.best_match().filter(|_| has_terms)?;
        let term =
            table.row_of(found.id)?.terms().into_iter().nth(found.position.checked_add(place)?);
        Some((findings.reduced(&term?), Source::Entry))
    };
    let computed = || {
        let source = if findings.formula.is_some() { Source::Sender } else { Source::Formula };
        // A formula's first term is the first that is known or filled in.
        let place = place + findings.places_before();
        let is_aligned = findings.terms[0] != Term::Any;
        let mut forms = findings.trusted_forms().iter().filter(|_| is_aligned);
        Some((forms.find_map(|form| computed_at(form, place))?, source))
    };
    given().or_else(listed).or_else(computed)
}

fn computed_at(form: &Definition, place: usize) -> Option<Q> {
    match &form.rule {
        Rule::Term(formula) if !formula.is_recurrent() && place >= form.first.len() => {
            let index = form.origin.checked_add(place.try_into().ok()?)?;
            Definition::term(index, formula.clone()).run(1, STEPS_A_FORM).0.pop()
        }
        _ if place > FARTHEST_PLACE => None,
        _ => form.run(place + 1, STEPS_A_FORM).0.into_iter().nth(place),
    }
}
