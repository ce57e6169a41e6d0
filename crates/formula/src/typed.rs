//! A formula that someone typed, which may not say where it starts.

use seqmail_math::{Q, rationals};

use super::evaluate::{STEPS, Stop};
use super::{Definition, Expr, N, Rule, Sequence};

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
    /// The letters of a formula for `a(n)` that have no value.
    pub fn parameters(&self) -> Vec<char> {
        self.rule.clone().from(0).parameters()
    }

    /// The definition, from 0 or else the first index where it is defined.
    pub fn definition(&self) -> Definition {
        let mut candidates = self.candidates();
        let probe = |one: &Definition| one.run(one.first.len() + PROBED_TERMS, PROBING_STEPS).1;
        // What is too slow or too long here is no better further on.
        let is_defined = |one: &Definition| {
            matches!(probe(one), None | Some(Stop::TooSlow | Stop::TooLong | Stop::Undecided))
        };
        let chosen =
            if candidates.len() > 1 { candidates.iter().position(is_defined) } else { None };
        candidates.swap_remove(chosen.unwrap_or(0))
    }

    /// That definition, and up to `count` terms.
    pub fn computed(&self, count: usize) -> Result<(Definition, Vec<Q>), Uncomputable> {
        let definition = self.definition();
        let (terms, stop) = definition.run(count.max(definition.first.len() + FEWEST_TERMS), STEPS);
        let is_recurrent = definition.expressions().iter().any(Expr::is_recurrent);
        match stop {
            Some(Stop::UnknownTerm) if is_recurrent && terms.is_empty() => {
                Err(Uncomputable::NoFirstTerms)
            }
            // Numbers may outgrow the limits, or an entry run out, but a formula must not break.
            Some(
                Stop::TooSlow
                | Stop::TooLong
                | Stop::Undecided
                | Stop::UnknownTerm
                | Stop::OutsideDomain(_),
            ) if terms.len() >= definition.first.len() + FEWEST_TERMS => Ok((definition, terms)),
            Some(stop) => {
                Err(Uncomputable::Stopped { index: definition.origin + terms.len() as i64, stop })
            }
            None => Ok((definition, terms)),
        }
    }

    /// The rule from `origin`, with as few of these terms stated as make it give them all.
    pub fn fitted(&self, origin: i64, terms: &[Q]) -> Option<Definition> {
        /// Terms beyond these many add little to the test.
        const MOST_CHECKED: usize = 40;
        /// Most rules that fail do so within this many terms, which are quick to compute.
        const FIRST_CHECKED: usize = 8;
        /// A rule that needs more steps than this, some hundredths of a second, is no help.
        const FITTING_STEPS: u64 = 600_000;
        /// A formula may fail for this many first terms.
        const MOST_STATED: usize = 2;
        let (bare, terms) =
            (self.rule.clone().from(origin), &terms[..terms.len().min(MOST_CHECKED)]);
        let lag = |node: &Expr| match node {
            Expr::Term(Sequence::Own, indices) => {
                usize::try_from(-(&indices[0] - N).as_integer()?).ok()
            }
            _ => None,
        };
        let least = match self.rule {
            Rule::Equation(..) => terms.iter().position(|term| *term != Q::default())? + 1,
            _ => bare.expressions().iter().flat_map(Expr::nodes).filter_map(lag).max().unwrap_or(0),
        };
        let most = if matches!(self.rule, Rule::Series(..) | Rule::Triangle(_)) {
            0
        } else {
            least + MOST_STATED
        };
        let stating = (least..=most).filter(|stated| stated + FIRST_CHECKED / 2 <= terms.len());
        stating.map(|stated| bare.clone().starting(&terms[..stated])).find(|form| {
            let early = terms.len().min(form.first.len() + FIRST_CHECKED);
            [early, terms.len()]
                .iter()
                .all(|&count| form.run(count, FITTING_STEPS).0 == terms[..count])
        })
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
