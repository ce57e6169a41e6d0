//! What a decimal number may be.

use seqmail_analyse::{Confidence, NamedDecimal};
use seqmail_table::Match;

use super::Outcome;

#[derive(Clone, Debug)]
pub struct Constant {
    /// As it was sent.
    pub decimal: String,
    pub named: Option<NamedDecimal>,
    /// The decimal expansions that begin with its digits, best first.
    pub matches: Vec<Match>,
}

impl Constant {
    /// A closed form says more than an entry does, unless it may be chance.
    pub fn outcome(&self) -> Outcome {
        match self.named.as_ref().map(|named| named.confidence) {
            Some(Confidence::Strong) => Outcome::Explained,
            Some(Confidence::Plausible) => Outcome::Plausible,
            _ if self.matches.is_empty() => Outcome::NotFound,
            _ => Outcome::Found,
        }
    }
}
