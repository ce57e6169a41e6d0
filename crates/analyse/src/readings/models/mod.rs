//! Ways to find a model of terms that have gaps or slips. A model need only be worth a look: the
//! search decides whether it has a rule, and whether that pays for its corrections.

mod entries;
mod powers;
mod relations;

use seqmail_math::Q;

use crate::attempt::given::Doubts;
use crate::outcome::Effort;
use crate::search::{Search, Setting};

/// For the reader who is told that nothing was found.
pub const TRIED: [&str; 4] = [
    "polynomials and sums of powers",
    "recurrences that step over the gaps",
    "the table, up to scale and shift",
    "every other method, on the terms before the first gap",
];

/// A rule is sought in no more of the first terms than this, and no fewer than that.
const LONGEST_PREFIX: usize = 64;
const SHORTEST_PREFIX: usize = 5;

pub fn all(setting: &Setting, known: &[Option<Q>], may_correct: bool) -> Vec<Vec<Q>> {
    let (mut found, fitted) = rayon::join(
        || entries::models(setting, known, may_correct),
        || relations::models(known, may_correct),
    );
    found.extend(fitted);
    let run: Vec<Q> = known.iter().map_while(Clone::clone).collect();
    if may_correct {
        let all = run.len();
        let mut lengths = [all.saturating_sub(1), all * 3 / 4, all / 2]
            .map(|length| length.min(LONGEST_PREFIX))
            .to_vec();
        lengths.dedup();
        let quick = setting.quick();
        found.extend(
            lengths.into_iter().filter_map(|length| continued(&quick, &run[..length], known.len())),
        );
    } else {
        found.extend(powers::models(known));
        let is_last_resort = found.is_empty() && setting.options.effort != Effort::Quick;
        let setting = if is_last_resort { setting.clone() } else { setting.quick() };
        found.extend(continued(&setting, &run[..run.len().min(LONGEST_PREFIX)], known.len()));
    }
    found
}

/// The first `count` terms of the best rule for a prefix.
pub fn continued(setting: &Setting, prefix: &[Q], count: usize) -> Option<Vec<Q>> {
    (prefix.len() >= SHORTEST_PREFIX).then_some(())?;
    let mut search = Search::new(setting, prefix, &Doubts::default());
    search.run_stages();
    Some(search.best()?.definition.terms(count)).filter(|terms| terms.len() == count)
}
