//! What an analysis is asked, and what it answers.

use std::time::Duration;

use num_rational::BigRational;
use seqmail_formula::Definition;
use seqmail_holonomic::Growth;
use seqmail_table::Id;
use serde::{Deserialize, Serialize};

/// How many steps an analysis may take. The same terms, table and effort give the same answer.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Effort {
    /// The guessers and single transforms
    Quick,
    /// Also chains of transforms, and pairs of entries
    #[default]
    Normal,
    /// Then, if no answer stands clear, longer chains, more entries and larger searches
    Deep,
}

/// How to analyse.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The budget of steps.
    pub effort: Effort,
    /// The index of the first term. Without one, each explanation picks its own and states it.
    /// One beyond ±2^60 is taken as that.
    pub offset: Option<i64>,
    /// A backstop: past it no new stage starts, and [`Analysis::cut_short`] is set.
    pub deadline: Option<Duration>,
}

/// How far an explanation can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Confidence {
    /// It fits, but so might a coincidence.
    Weak,
    /// Unlikely to be a coincidence; more terms would settle it.
    Plausible,
    /// Almost always right.
    Strong,
}

/// A formula that has been checked exactly against the terms, but for any that it corrects.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// How it was found, such as `p-recursive`.
    pub method: String,
    pub(crate) heading: Option<&'static str>,
    /// The formula in OEIS notation, with its index origin.
    pub statement: String,
    /// The same formula in other forms: a closed form, a generating function.
    pub other_forms: Vec<String>,
    /// The statement in LaTeX, without dollar signs.
    pub latex: String,
    /// How far to trust it.
    pub confidence: Confidence,
    /// The grounds for that, as a sentence.
    pub why: String,
    /// The information in the terms less the cost of the formula and its search, in bits.
    pub evidence: f64,
    pub(crate) grounds: Grounds,
    /// The index of the first given term in the statement.
    pub origin: i64,
    /// The entries that it names, or whose formulas it took.
    pub uses: Vec<Id>,
    /// Up to ten terms after the given ones.
    pub next: Vec<BigRational>,
    /// A PARI/GP program whose `seq(N)` is the first N terms; absent when nothing is predicted, or
    /// the terms need an entry that has no formula.
    pub gp: Option<String>,
    /// The same in Python, on its standard library.
    pub python: Option<String>,
    /// For an explanation through the table, the transformed terms beside the entry's.
    pub comparison: Option<Comparison>,
    /// Explanations that predict the same terms share a group, counted from 0, and are adjacent.
    pub group: usize,
    /// The given terms that it takes to be wrong, in order.
    pub corrections: Vec<Correction>,
    pub(crate) filled: Vec<Option<BigRational>>,
    pub(crate) is_by_rows: bool,
    pub(crate) forms: Vec<Definition>,
}

/// What the service reads of an explanation, beyond the fields that the library releases.
pub trait Details {
    /// The kind of formula that the statement is, where that says more than its method.
    fn heading(&self) -> Option<&'static str>;
    fn grounds(&self) -> Grounds;
    /// The value of each unknown term, where it gives one.
    fn filled(&self) -> &[Option<BigRational>];
    /// Whether the next terms are a row of a table.
    fn is_by_rows(&self) -> bool;
    /// What the statement and the other forms say.
    fn forms(&self) -> &[Definition];
}

impl Details for Explanation {
    fn heading(&self) -> Option<&'static str> {
        self.heading
    }

    fn grounds(&self) -> Grounds {
        self.grounds
    }

    fn filled(&self) -> &[Option<BigRational>] {
        &self.filled
    }

    fn is_by_rows(&self) -> bool {
        self.is_by_rows
    }

    fn forms(&self) -> &[Definition] {
        &self.forms
    }
}

/// What an explanation's confidence rests on, beside its evidence.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grounds {
    /// The method whose guess has that evidence. The statement may be another's.
    pub method: &'static str,
    /// Whether it lacks nothing but, perhaps, the evidence to be strong.
    pub stands_clear: bool,
    /// The kind of formula that was being sought, if the search for no other kind made this prediction.
    pub sole_kind: Option<&'static str>,
}

/// A given term that an explanation does not give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Correction {
    /// Its place among the given terms, from 0.
    pub index: usize,
    /// What was sent.
    pub given: BigRational,
    /// What the explanation has there.
    pub expected: BigRational,
}

/// Transformed terms, aligned with those of the entry that they match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What was done to the terms, such as `inverse binomial transform (T101)`.
    pub transform: String,
    /// The first few transformed terms.
    pub transformed: Vec<BigRational>,
    /// The entry.
    pub entry: Id,
    /// The entry's terms at the same places.
    pub entry_terms: Vec<BigRational>,
}

/// All that the analyser has to say of one sequence.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Analysis {
    /// Best first; empty when nothing was found.
    pub explanations: Vec<Explanation>,
    /// Where good explanations disagree, a sentence naming the term that tells them apart.
    pub disagreement: Option<String>,
    /// How fast the terms grow: a sentence, which calls itself an estimate unless a formula gives it.
    pub growth: Option<String>,
    /// What was tried, as short phrases.
    pub tried: Vec<String>,
    /// Whether the deadline ended the search early.
    pub cut_short: bool,
    /// Set where the terms are taken to be residues.
    pub modulus: Option<u64>,
    pub(crate) parting: Option<Parting>,
    pub(crate) law: Option<Growth>,
}

impl Analysis {
    /// That of the best explanation.
    pub(crate) fn confidence(&self) -> Option<Confidence> {
        self.explanations.first().map(|best| best.confidence)
    }
}

/// Where terms that no rule explains well leave a rule that gives all those before.
#[derive(Clone, Debug)]
pub struct Parting {
    /// The place, from 0, of the first term that the rule does not give.
    pub index: usize,
    /// From that place on, each given term less the rule's. None is 0.
    pub differences: Vec<BigRational>,
    /// It explains the terms before that place, so its next terms start there. They are no
    /// prediction of the sender's.
    pub rule: Explanation,
}

/// The law that [`Analysis::growth`] states, with its correction term and the terms over it.
pub fn growth_law(analysis: &Analysis) -> Option<&Growth> {
    analysis.law.as_ref().filter(|_| analysis.growth.is_some())
}

/// Where the terms part from a rule, if they do.
pub fn parting(analysis: &Analysis) -> Option<&Parting> {
    analysis.parting.as_ref()
}
