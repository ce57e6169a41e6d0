//! Short elementary generating functions, and short equations for them, by a search from both ends.
//!
//! The ansatz is `A(x) = F(c + c1*u1 + … + c4*u4)`. The atoms `u` come from a list of small
//! expressions ([`atoms`]), `F` is a chain of operations that can be undone ([`peel`]), and the
//! constants are solved for ([`seqmail_math::projective`]). Where `F` ends in `exp` and the atoms are logarithms, the
//! constants are exponents. For an equation the atoms may contain `A` itself.
//!
//! For example `1 3 18 165 2016 …` has the e.g.f. `1/(1 - 3*sinh(x))`, and `1 1 5 49 729 …`
//! one that satisfies `A(x) = exp(x*A(x)^2)`.

mod agenda;
mod atoms;

mod functions;
mod growth;
mod peel;
mod reading;

#[cfg(test)]
mod tests;

use agenda::Cost;
use growth::Growth;
use peel::Reading;
use reading::Fit;
use seqmail_formula::SeriesKind::{self, Exponential, Ordinary};
use seqmail_formula::evaluate::determined_terms;
use seqmail_formula::{Definition, N, Rule};
use seqmail_math::linear::shortest_recurrence;
use seqmail_math::{Fp, Q};

use crate::attempt::view::View;
use crate::attempt::{Attempt, Guess};

/// The kind of series, its origin, whether an equation is sought, and the handicap: how many times
/// the search is halved, because such formulas are that much rarer. An ordinary g.f. from another
/// origin is the same but for a power of `x`.
const READINGS: [(SeriesKind, usize, bool, Cost); 8] = [
    (Exponential, 0, false, 0),
    (Exponential, 1, false, 2),
    (Exponential, 2, false, 4),
    (Ordinary, 0, false, 0),
    (Exponential, 0, true, 1),
    (Exponential, 1, true, 2),
    (Ordinary, 0, true, 0),
    (Ordinary, 1, true, 1),
];

/// The first so many of those are explicit e.g.f.s.
const EXPLICIT_EXPONENTIAL: usize = 3;
/// The handicap of the brief search, which finds most formulas in an eighth of the time.
const BRIEF: Cost = 3;

/// The fits are weeded out on this many terms; the one that is offered is then checked on all.
const TERMS_CHECKED: usize = 30;

/// Checking is slow, and when the shortest fits fail on later terms the others do too.
const FITS_CHECKED: usize = 4;

/// An equation may need this many terms to single out its solution.
const MOST_FIRST_TERMS: usize = 3;

/// Saying that only every second coefficient is given, and which.
const ALTERNATE_BITS: f64 = 4.0;

pub fn guess(attempt: &mut Attempt) {
    search(attempt, 0, &READINGS);
}

pub fn guess_briefly(attempt: &mut Attempt) {
    search(attempt, BRIEF, &READINGS);
}

/// An even or an odd e.g.f., of which the terms are the coefficients that are not 0.
pub fn guess_alternate_powers(attempt: &mut Attempt) {
    let view = attempt.view;
    let Some(terms) = view.head(view.len().min(TERMS_CHECKED / 2)) else { return };
    // The last has a factorial of twice its place in it, so it outgrows the single factorial.
    let factorial_bits: f64 = (1..terms.len()).map(|n| (n as f64).log2()).sum();
    if terms.last().is_none_or(|last| (last.numer().bits() as f64) < factorial_bits) {
        return;
    }
    for parity in [0, 1] {
        let spread = terms.iter().flat_map(|term| [Q::default(), term.clone()]).skip(1 - parity);
        let spread = View::of(&spread.collect::<Vec<Q>>());
        let mut inner = attempt.on(&spread, attempt.ceiling() - ALTERNATE_BITS);
        search(&mut inner, BRIEF, &READINGS[..EXPLICIT_EXPONENTIAL]);
        for Guess { method, bits, definition, .. } in inner.finish() {
            attempt.offer(method, ALTERNATE_BITS + bits, || {
                let index = N * 2 + (definition.origin + parity as i64);
                Some(Definition::term(0, definition.as_term()?.substitute('n', &index)))
            });
        }
    }
}

/// Offers the most readable generating function, and the most readable equation.
fn search(attempt: &mut Attempt, brevity: Cost, readings: &[(SeriesKind, usize, bool, Cost)]) {
    let view = attempt.view;
    let Some(terms) = view.head(view.len().min(TERMS_CHECKED)) else { return };
    let (residues, growth) = (&view.residues[..terms.len()], Growth::of(&terms));
    // A linear recurrence gives a rational g.f. in lowest terms, which an equation would disguise.
    let is_rational = 2 * shortest_recurrence(residues).len() < residues.len();
    let mut found = Vec::new();
    for &(kind, origin, is_equation, rarity) in readings {
        if (kind == Exponential || !is_rational)
            && let Some(reading) = Reading::new(residues, kind, origin, is_equation)
        {
            let handicap = brevity + rarity + growth.handicap(kind, is_equation);
            let fits = reading.search(handicap, &|bits| attempt.wants(bits));
            found.extend(shortest_that_holds(fits, &terms, residues));
        }
    }
    found.sort_by_cached_key(Fit::rank);
    let (explicit, equations): (Vec<Fit>, Vec<Fit>) =
        found.into_iter().partition(|fit| matches!(fit.definition.rule, Rule::Series(..)));
    for (method, fits) in [("elementary-series", explicit), ("functional-equation", equations)] {
        if let Some(Fit { definition, bits }) = fits.into_iter().next() {
            attempt.offer(method, bits, || Some(definition));
        }
    }
}

/// The shortest fit that gives all the terms, and not only those that the search compared.
fn shortest_that_holds(mut fits: Vec<Fit>, terms: &[Q], residues: &[Fp]) -> Option<Fit> {
    fits.sort_by_cached_key(Fit::rank);
    fits.dedup_by(|later, earlier| later.definition == earlier.definition);
    fits.into_iter().take(FITS_CHECKED).find_map(|Fit { definition, bits }| {
        if matches!(definition.rule, Rule::Series(..)) {
            return (definition.terms(terms.len()) == terms).then_some(Fit { definition, bits });
        }
        let holds = |&count: &usize| {
            determined_terms(&definition, &residues[..count], terms.len()) == residues
        };
        let count = (1..=MOST_FIRST_TERMS).find(holds)?;
        Some(Fit { definition: definition.starting(&terms[..count]), bits })
    })
}
