//! Closed forms `a(n) = …` made of the small expressions in [`grammar`]: combinations of two or
//! three, products and quotients, remainders and rounded multiples.
//!
//! `3 7 22 45 116 163 282 353` is `prime(n)^2 - n`.
//!
//! Each search makes one pass over a table and solves for the rest, so that it tries every pair of
//! expressions, and every constant, at the price of one.

mod combinations;
#[rustfmt::skip]
mod grammar;
mod products;
mod rounding;
mod tables;

use seqmail_formula::Definition;
use seqmail_math::{Fp, residues};
use tables::LAST_TABULATED;

use crate::attempt::Attempt;
use crate::library::enumerate::{Shortlist, Tree};

/// The indices that the first term may have, with their costs.
const ORIGINS: [(i64, f64); 4] = [(0, 1.2), (1, 1.2), (2, 3.5), (3, 5.0)];
/// A search goes through the expressions that cost at most this much with its own choices.
const BUDGET: f64 = 24.5;
/// Cheap expressions are gone through first, this far under the budget, since a hit ends the search.
const PASSES: [f64; 2] = [7.0, 0.0];
/// Small terms fit too many things on a few places; each search tries at most this many on all…
const TRIALS: usize = 4_000;
/// …and all of them together try at most this many in exact arithmetic.
const EXACT_TRIALS: usize = 12;
/// Fewer terms leave nothing to check a scale and a shift with.
const FEWEST_TERMS: usize = 5;
/// Formulas are fitted from this `n` on, since many fail or are undefined before it…
const FIRST_FITTED: i64 = 3;
/// …unless the terms are fewer than this, and none can be spared.
const ENOUGH_TERMS: usize = 10;
/// A formula whose later values are too large for a float or a word must show this many earlier ones.
const FEWEST_EVALUATED: usize = 8;

const SEARCHES: [fn(&mut Search); 4] =
    [rounding::remainders, rounding::multiples, products::search, combinations::search];

struct Search<'a> {
    shortlist: Shortlist<'a>,
    /// The index of the first term that is being tried, and its cost.
    origin: i64,
    origin_bits: f64,
    budget: f64,
    trials_left: usize,
    exact_trials_left: usize,
}

pub fn guess(attempt: &mut Attempt) {
    let mut search = Search {
        shortlist: Shortlist::new(attempt),
        origin: 0,
        origin_bits: 0.0,
        budget: BUDGET,
        trials_left: TRIALS,
        exact_trials_left: EXACT_TRIALS,
    };
    for under in PASSES.into_iter().filter(|_| attempt.view.len() >= FEWEST_TERMS) {
        for run in SEARCHES {
            for (origin, origin_bits) in ORIGINS {
                let budget = BUDGET - under;
                search = Search { origin, origin_bits, budget, trials_left: TRIALS, ..search };
                run(&mut search);
            }
        }
    }
    search.shortlist.offer(attempt, "closed-form");
}

impl<'a> Search<'a> {
    /// The first `n` that formulas are fitted to.
    fn first(&self) -> i64 {
        if self.shortlist.view.len() < ENOUGH_TERMS { self.origin.max(1) } else { FIRST_FITTED }
    }

    /// The terms from the first that is fitted, as far as the tables go.
    fn window(&self) -> &'a [Fp] {
        let terms = &self.shortlist.view.residues;
        let place = |n: i64| terms.len().min((n - self.origin) as usize);
        &terms[place(self.first())..place(LAST_TABULATED + 1)]
    }

    /// The most that an expression from a table may cost, once `spent` on other choices.
    fn spare(&self, spent: f64) -> f64 {
        self.budget.min(self.shortlist.ceiling()) - self.origin_bits - spent
    }

    /// Whether to go on with a formula that costs at least this much; it counts as a trial if so.
    fn tries(&mut self, bits: f64) -> bool {
        let tries = self.trials_left > 0 && self.origin_bits + bits < self.shortlist.ceiling();
        self.trials_left -= usize::from(tries);
        tries
    }

    /// Shortlists a formula if it gives the terms, in the shortest of its `spellings`.
    fn check(&mut self, bits: f64, spellings: &[Tree]) {
        let (terms, formula) = (&self.shortlist.view.residues, &spellings[0]);
        let mut last_unknown = None;
        let start = self.shortlist.start(|place| {
            let value = formula.at((self.origin + place as i64, 0));
            let is_unknown = value.is_none() && place >= FEWEST_EVALUATED;
            last_unknown = last_unknown.or(is_unknown.then_some(place));
            is_unknown || value.is_some_and(|value| value.residue == terms[place])
        });
        let Some(start) = start else { return };
        if last_unknown.is_none_or(|last| self.gives_exactly(formula, start, &terms[start..=last]))
        {
            let define = || Definition::term(self.origin, Tree::shortest(spellings));
            self.shortlist.add(self.origin_bits + bits, start, define);
        }
    }

    fn gives_exactly(&mut self, formula: &Tree, start: usize, terms: &[Fp]) -> bool {
        let Some(left) = self.exact_trials_left.checked_sub(1) else { return false };
        self.exact_trials_left = left;
        let definition = Definition::term(self.origin + start as i64, formula.expr());
        residues(&definition.terms(terms.len())) == terms
    }
}
