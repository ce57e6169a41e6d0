//! Terms that follow a rule up to some place, and then leave it.
//!
//! Paths of bounded height agree with all paths until the bound first matters, so
//! `1 3 10 36 137 543 2219 9285 39587 171369 751236 3328218 14878454` ends 1 short of a classical
//! sequence. No later term can confirm a slip there, and the difference is itself the finding.

use std::collections::BTreeSet;

use seqmail_math::Q;

use crate::attempt::given::Doubts;
use crate::judge::calibration::Calibration;
use crate::outcome::{Confidence, Parting};
use crate::prices::information::information;
use crate::prices::{count_bits, rational_bits};
use crate::search::{Search, Setting};

/// The evidence that a rule needs from the terms before the parting. Many prefixes are tried, so
/// this is more than makes a rule plausible.
const LEAST_EVIDENCE: f64 = 20.0;
/// Each costs a quick search.
const DRAFTS_PRICED: usize = 3;
const CAVEAT: &str =
    "A simpler rule gives all but the last terms, and only those test the rest of this one.";

/// A rule for a prefix, before it is put into words.
pub struct Departure {
    index: usize,
    /// What the rule gives in place of the later terms.
    continuation: Vec<Q>,
    differences: Vec<Q>,
    /// The cost of the rule, the place and the differences.
    bits: f64,
}

impl Departure {
    /// The shortest, among `drafts` that give most of the terms and none after those.
    pub fn best(setting: &Setting, terms: &[Q], drafts: &[Vec<Q>]) -> Option<Departure> {
        let parted = drafts.iter().filter_map(|draft| {
            let draft = draft.get(..terms.len())?;
            let index = draft.iter().zip(terms).position(|(ours, sent)| ours != sent)?;
            let stays_apart = (index..terms.len()).all(|place| draft[place] != terms[place]);
            (stays_apart && 2 * index > terms.len()).then(|| (index, &draft[index..]))
        });
        let quick = setting.quick();
        let priced = BTreeSet::from_iter(parted).into_iter().rev().take(DRAFTS_PRICED).filter_map(
            |(index, tail)| {
                let search = rule_before(&quick, &terms[..index], tail);
                let rule = search.best().filter(|rule| rule.evidence >= LEAST_EVIDENCE)?;
                let differences =
                    Vec::from_iter(terms[index..].iter().zip(tail).map(|(sent, ours)| sent - ours));
                let apart: f64 = differences.iter().map(rational_bits).sum();
                let bits = rule.bits
                    + count_bits(tail.len())
                    + apart.min(information(&differences)[tail.len()]);
                Some(Departure { index, continuation: tail.to_vec(), differences, bits })
            },
        );
        priced.min_by(|x, y| x.bits.total_cmp(&y.bits))
    }

    /// Whether some formula for all the terms is far shorter than the rule with its differences.
    pub fn is_beaten(&self, search: &Search) -> bool {
        search.shortest_bits() + Calibration::in_use().strong <= self.bits
    }

    /// The evidence for a formula for all the terms is only what it saves on that. One that patches
    /// an entry and saves nothing is dropped.
    pub fn discredit_patches(&self, search: &mut Search) {
        let plausible = self.bits - Calibration::in_use().plausible;
        search.retain(|one| one.is_entry() || !one.cites_entries() || one.bits < self.bits);
        search.cap(|one| !one.is_entry(), Confidence::Plausible, CAVEAT);
        search.cap(|one| !one.is_entry() && one.bits > plausible, Confidence::Weak, CAVEAT);
    }

    pub fn parting(self, setting: &Setting, terms: &[Q]) -> Option<Parting> {
        let search = rule_before(setting, &terms[..self.index], &self.continuation);
        let rule = search.finish().explanations.into_iter().next()?;
        Some(Parting { index: self.index, differences: self.differences, rule })
    }
}

fn rule_before<'a>(setting: &'a Setting, prefix: &'a [Q], tail: &'a [Q]) -> Search<'a> {
    let mut search = Search::new(setting, prefix, &Doubts::default());
    search.require(move |next| !next.is_empty() && next.iter().zip(tail).all(|(x, y)| x == y));
    search.run_stages();
    search
}
