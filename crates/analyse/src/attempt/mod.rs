//! One method's attempt on one view, and the guesses that it leaves.

pub mod affine;
pub mod combination;
pub mod given;
pub mod source;
pub mod view;

use seqmail_formula::Definition;
use seqmail_table::Table;
use source::Source;
use view::View;

use crate::outcome::{Confidence, Effort};

/// An attempt keeps only its cheapest guesses, since confirming them is the slow part.
const GUESSES_KEPT: usize = 4;

/// A definition that seems to give a view's terms. It is no explanation until it is confirmed.
#[derive(Clone)]
pub struct Guess {
    pub method: &'static str,
    /// The kind of formula that the search was looking for; empty for a guess from outside it.
    pub kind: &'static str,
    /// The cost of the rule: its place in the search, its constants and its first terms.
    pub bits: f64,
    pub definition: Definition,
    /// An entry whose terms are worth showing beside the view's.
    pub beside: Option<Source>,
    pub caveat: Option<Caveat>,
    /// Words that say more than the definition does, to stand before it.
    pub title: Option<String>,
}

/// A part of a rule that few terms test. The rest may have any amount of evidence, and that part
/// still be an accident.
#[derive(Clone)]
pub struct Caveat {
    /// The most confidence that the rule may get.
    pub ceiling: Confidence,
    /// What was seen of that part, for the reader.
    pub sentence: String,
}

impl Guess {
    pub fn new(method: &'static str, bits: f64, definition: Definition) -> Guess {
        Guess { method, kind: "", bits, definition, beside: None, caveat: None, title: None }
    }

    /// The same, but never strong if there is a `sentence` that says why not.
    pub fn doubted(self, sentence: Option<String>) -> Guess {
        let caveat = sentence.map(|sentence| Caveat { ceiling: Confidence::Plausible, sentence });
        Guess { caveat, ..self }
    }
}

pub struct Attempt<'a> {
    pub view: &'a View,
    pub table: &'a Table,
    pub effort: Effort,
    /// Guesses that cost this much or more are of no use.
    ceiling: f64,
    guesses: Vec<Guess>,
}

impl<'a> Attempt<'a> {
    pub fn new(view: &'a View, table: &'a Table, effort: Effort, ceiling: f64) -> Self {
        Attempt { view, table, effort, ceiling, guesses: Vec::new() }
    }

    /// An attempt on other terms, which are part of a larger guess.
    pub fn on<'b>(&self, view: &'b View, ceiling: f64) -> Attempt<'b>
    where
        'a: 'b,
    {
        Attempt::new(view, self.table, self.effort, ceiling)
    }

    /// The cost from which guesses are of no use.
    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    /// Whether a guess of this cost would be kept.
    pub fn wants(&self, bits: f64) -> bool {
        bits < self.ceiling
    }

    /// Offers a guess; `define` runs only if the cost is worth it.
    pub fn offer(
        &mut self,
        method: &'static str,
        bits: f64,
        define: impl FnOnce() -> Option<Definition>,
    ) {
        if let Some(definition) = self.wants(bits).then(define).flatten() {
            self.keep(Guess::new(method, bits, definition));
        }
    }

    pub fn keep(&mut self, guess: Guess) {
        if !self.wants(guess.bits) {
            return;
        }
        let place = self.guesses.partition_point(|kept| kept.bits <= guess.bits);
        self.guesses.insert(place, guess);
        self.guesses.truncate(GUESSES_KEPT);
        if let Some(last) = self.guesses.get(GUESSES_KEPT - 1) {
            self.ceiling = self.ceiling.min(last.bits);
        }
    }

    /// The guesses, cheapest first.
    pub fn finish(self) -> Vec<Guess> {
        self.guesses
    }
}
