//! What the searches for closed forms share: their budget, and the trial of a formula on the terms.

use seqmail_formula::Definition;
use seqmail_math::{Fp, residues};

use super::tables::{FIRST_FITTED, LAST_TABULATED};
use crate::library::enumerate::{Shortlist, Tree};

/// With fewer terms than this, none can be left out of the fitting.
const ENOUGH_TERMS: usize = 10;
/// A formula whose later values are too large for a float or a word must show this many earlier ones.
const FEWEST_EVALUATED: usize = 8;

pub struct Search<'a> {
    pub shortlist: Shortlist<'a>,
    /// The index of the first term that is being tried, and its cost.
    pub origin: i64,
    pub origin_bits: f64,
    pub budget: f64,
    pub trials_left: usize,
    pub exact_trials_left: usize,
}

impl<'a> Search<'a> {
    /// The first `n` that formulas are fitted to.
    pub fn first(&self) -> i64 {
        if self.shortlist.view.len() < ENOUGH_TERMS { self.origin.max(1) } else { FIRST_FITTED }
    }

    /// The terms from the first that is fitted, as far as the tables go.
    pub fn window(&self) -> &'a [Fp] {
        let terms = &self.shortlist.view.residues;
        let place = |n: i64| terms.len().min((n - self.origin) as usize);
        &terms[place(self.first())..place(LAST_TABULATED + 1)]
    }

    /// The most that an expression from a table may cost, once `spent` on other choices.
    pub fn spare(&self, spent: f64) -> f64 {
        self.budget.min(self.shortlist.ceiling()) - self.origin_bits - spent
    }

    /// Whether to go on with a formula that costs at least this much; it counts as a trial if so.
    pub fn tries(&mut self, bits: f64) -> bool {
        let tries = self.trials_left > 0 && self.origin_bits + bits < self.shortlist.ceiling();
        self.trials_left -= usize::from(tries);
        tries
    }

    /// Shortlists a formula if it gives the terms, in the shortest of its `spellings`.
    pub fn check(&mut self, bits: f64, spellings: &[Tree]) {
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

    pub fn gives_exactly(&mut self, formula: &Tree, start: usize, terms: &[Fp]) -> bool {
        let Some(left) = self.exact_trials_left.checked_sub(1) else { return false };
        self.exact_trials_left = left;
        let definition = Definition::term(self.origin + start as i64, formula.expr());
        residues(&definition.terms(terms.len())) == terms
    }
}
