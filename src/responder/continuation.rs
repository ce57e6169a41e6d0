//! The many terms of a b-file.

use seqmail_analyse::Details as _;
use seqmail_formula::{Definition, STEPS};

use crate::report::{Continuation, Findings};

/// A b-file is worth a few times the work of checking a formula.
const STEPS_A_FORM: u64 = 4 * STEPS;
/// About 1.5 MB of digits, which is within the limit on an attachment.
const MOST_BITS: u64 = 5_000_000;

/// From the sender's formula, or else from whichever form of the best one gets furthest.
pub fn of(findings: &Findings) -> Option<Continuation> {
    let wanted = findings.details.wanted_terms?;
    let best = findings.explanations().first().filter(|best| !best.next.is_empty());
    let found = best.iter().flat_map(|best| best.forms()).filter(|_| findings.formula.is_none());
    let mut longest: Option<Continuation> = None;
    for formula in findings.formula.iter().chain(found) {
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
