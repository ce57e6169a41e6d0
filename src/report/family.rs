//! Sequences that differ by a parameter, and what they have in common.

use seqmail_formula::Definition;
use seqmail_holonomic::Proof;
use seqmail_math::Q;
use seqmail_table::Match;

use super::Outcome;

/// A typed formula with a free letter.
#[derive(Clone, Debug)]
pub struct Parametric {
    pub formula: Definition,
    /// A form with no sum, and the proof that it is equal.
    pub closed: Option<(Definition, Proof)>,
    /// The sequences at the first few values of the letter, if there is only one.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub struct Member {
    /// Such as `m = 2`.
    pub label: String,
    pub terms: Vec<Q>,
    pub entry: Option<Match>,
}

impl Parametric {
    pub fn outcome(&self) -> Outcome {
        if self.closed.is_some() { Outcome::Proved } else { Outcome::Computed }
    }
}
