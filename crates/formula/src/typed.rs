//! A formula that someone typed, which may not say where it starts.

use seqmail_math::{Q, rationals};

use super::evaluate::{STEPS, Stop};
use super::{Definition, Expr, Rule};

/// The first index is sought up to this one.
const LATEST_ORIGIN: i64 = 5;
/// Being undefined shows at once, so the search for the first index takes few steps.
const PROBING_STEPS: u64 = STEPS / 10;
/// A formula starts where it gives this many terms in a row.
const PROBED_TERMS: usize = 4;
/// With fewer terms than this there is nothing to look up.
const FEWEST_TERMS: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typed {
    pub rule: Rule,
    pub origin: Option<i64>,
    pub first: Vec<Q>,
}

/// Why a typed formula gives too few terms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Uncomputable {
    #[error("the recurrence needs its first terms, as in a(0) = 1")]
    NoFirstTerms,
    #[error("the formula gives no a({index}): {stop}")]
    Stopped { index: i64, stop: Stop },
}

impl Typed {
    /// The definition, from 0 or else the first index where it is defined, and up to `count` terms.
    pub fn computed(&self, count: usize) -> Result<(Definition, Vec<Q>), Uncomputable> {
        let candidates = self.candidates();
        let probe = |one: &Definition| one.run(one.first.len() + PROBED_TERMS, PROBING_STEPS).1;
        // What is too slow or too long here is no better further on.
        let is_defined =
            |one: &&Definition| matches!(probe(one), None | Some(Stop::TooSlow | Stop::TooLong));
        let definition = candidates.iter().find(is_defined).unwrap_or(&candidates[0]);
        let (terms, stop) = definition.run(count.max(definition.first.len() + FEWEST_TERMS), STEPS);
        let is_recurrent = definition.expressions().iter().any(Expr::is_recurrent);
        match stop {
            Some(Stop::UnknownTerm) if is_recurrent && terms.is_empty() => {
                Err(Uncomputable::NoFirstTerms)
            }
            // Numbers may outgrow the limits, or an entry run out, but a formula must not break.
            Some(Stop::TooSlow | Stop::TooLong | Stop::UnknownTerm | Stop::OutsideDomain(_))
                if terms.len() >= definition.first.len() + FEWEST_TERMS =>
            {
                Ok((definition.clone(), terms))
            }
            Some(stop) => {
                Err(Uncomputable::Stopped { index: definition.origin + terms.len() as i64, stop })
            }
            None => Ok((definition.clone(), terms)),
        }
    }

    /// The ways that it may start, likeliest first.
    fn candidates(&self) -> Vec<Definition> {
        let from = |origin: i64| self.rule.clone().from(origin).starting(&self.first);
        match (&self.rule, self.origin) {
            (Rule::Equation(..), _) if self.first.is_empty() => [&[1][..], &[0], &[0, 1], &[1, 1]]
                .map(|first| from(0).starting(&rationals(first.iter().copied())))
                .into(),
            (Rule::Term(_), None) => (0..=LATEST_ORIGIN).map(from).collect(),
            (_, origin) => vec![from(origin.unwrap_or(0))],
        }
    }
}
