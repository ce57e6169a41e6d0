//! Tries the formula that a sender conjectures on the sender's own terms.

use seqmail_formula::{Definition, STEPS};
use seqmail_math::Q;
use seqmail_table::Table;

use super::typed;
use crate::report::{Findings, Miss, Trial};
use crate::request::NEXT_TERMS;

/// Without a stated offset, the terms may start this many places into the formula.
const LATEST_START: i64 = 2;

/// The error is for the sender to read.
pub fn trial(text: &str, findings: &Findings, table: &Table) -> Result<Trial, String> {
    let formula = typed::compute(&typed::read(text, findings.offset, table)?)?.formula;
    let given = &findings.terms[..findings.run().end];
    let starts = match findings.offset {
        Some(offset) => offset..=offset,
        None => formula.origin..=formula.origin + LATEST_START,
    };
    let ahead = usize::try_from(starts.end() - formula.origin).unwrap_or(0);
    let (mut terms, _) = formula.run(ahead.saturating_add(given.len() + NEXT_TERMS), STEPS);
    for term in terms.iter_mut().filter(|term| term.is_integer()) {
        *term = findings.reduced(term.numer());
    }
    let from = |start: i64| {
        let computed = |index: i64| terms.get(usize::try_from(index - formula.origin).ok()?);
        let pairs = given.iter().zip(start..);
        let pairs =
            pairs.filter_map(|(term, index)| Some((index, term.number()?, computed(index)?)));
        let pairs: Vec<(i64, &Q, &Q)> = pairs.collect();
        let fitting = pairs.iter().take_while(|(_, given, computed)| given == computed).count();
        let miss = pairs.get(fitting).map(|&(index, given, computed)| Miss {
            index,
            given: given.clone(),
            computed: computed.clone(),
        });
        let next = (start + given.len() as i64..).map_while(computed).take(NEXT_TERMS).cloned();
        // A closed form has no first index of its own.
        let moved = formula
            .explicit()
            .map(|closed| Definition::term(start.max(formula.origin), closed.clone()));
        Trial {
            formula: moved.unwrap_or_else(|| formula.clone()),
            origin: start,
            fitting,
            miss,
            next: next.collect(),
        }
    };
    let best = starts.rev().map(from).max_by_key(|trial| trial.fitting);
    best.filter(|trial| trial.fitting > 0 || trial.miss.is_some())
        .ok_or_else(|| "it gives no term at the indices of yours".into())
}
