//! Picks the cheapest few conditions that together turn away every outsider.
//!
//! Each candidate holds for every member. The search covers a sample of the outsiders, and adds
//! whatever slips through to the sample.

use std::collections::HashSet;

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Expr, call};

use crate::library::conditions::Priced;
use crate::prices::choice_bits;

/// How often the sample grows before the search gives up.
const ROUNDS: usize = 8;
/// How many conditions take part in pairs, and how many of those in triples.
const PAIRED: usize = 500;
const TRIPLED: usize = 90;
/// More conditions than three are chosen greedily, up to this many.
const MOST_CONDITIONS: usize = 6;

/// Which of the sampled outsiders a condition lets through.
type Leaks = [u64; 4];
const NO_LEAKS: Leaks = [0; 4];
/// With those added in every round, these fill the bits of [`Leaks`].
pub const FIRST_SAMPLE: usize = 96;
/// How many of the outsiders that slipped through join the sample.
const ADDED_IN_A_ROUND: usize = 20;

/// Most conditions exclude next to nothing, which shows on this many outsiders.
const TRIAL_SAMPLE: usize = 32;
/// One that lets more of them through is dropped, unless it is cheap.
const MOST_TRIAL_LEAKS: usize = 29;
/// The most that a cheap condition costs.
const CHEAP_BITS: f64 = 12.0;
/// Saying after each condition whether another follows, less what their free order saves.
const CONDITION_BITS: f64 = 0.5;
/// Enough conditions describe any set. More than two may cost only this share of what the terms hold.
const LONG_COVER_SHARE: f64 = 0.35;
/// A condition must save this many times what it costs, or be taken for a patch: one that stands
/// alone, and one of several, which can between them mimic a condition that the library lacks.
const LEAST_RETURN: [f64; 2] = [1.5, 2.25];
/// It must have done so within this many outsiders.
const MOST_WEIGHED: usize = 1_500_000;

/// Conditions that must all hold, cheapest first.
pub struct Cover(Vec<Priced>);

struct Candidate {
    condition: Priced,
    leaks: Leaks,
}

impl Cover {
    /// The cheapest that costs under `ceiling`. The `sample` is of the outsiders, and `leaks` gives up to
    /// so many of all those that a cover does not turn away.
    pub fn find(
        conditions: Vec<Priced>,
        mut sample: Vec<Point>,
        leaks: impl Fn(&Cover, usize) -> Vec<Point>,
        ceiling: f64,
    ) -> Option<Cover> {
        let affordable = conditions.into_iter().filter(|condition| condition.bits < ceiling);
        let mut candidates: Vec<Candidate> =
            affordable.map(|condition| Candidate { condition, leaks: NO_LEAKS }).collect();
        candidates.sort_by(|x, y| x.condition.bits.total_cmp(&y.condition.bits));
        let mut tested = 0;
        for _ in 0..ROUNDS {
            candidates.retain_mut(|candidate| candidate.test(&sample, tested));
            tested = sample.len();
            let cover = cheapest(&candidates).filter(|cover| cover.bits() < ceiling)?;
            sample.extend(leaks(&cover, ADDED_IN_A_ROUND));
            if sample.len() == tested {
                return Some(cover);
            }
        }
        None
    }

    pub fn bits(&self) -> f64 {
        self.0.iter().map(|condition| condition.bits + CONDITION_BITS).sum()
    }

    /// Whether it may have been bent to fit terms that hold this much information.
    pub fn is_contrived(&self, information: f64) -> bool {
        self.0.len() > 2 && self.bits() > LONG_COVER_SHARE * information
    }

    /// Whether some condition does little better than a list of the outsiders that it alone turns away.
    pub fn is_patched(&self, members: usize, outsiders: impl Iterator<Item = Point>) -> bool {
        let least_return = LEAST_RETURN[usize::from(self.0.len() > 1)];
        let mut turned_away = vec![0; self.0.len()];
        let mut doubted: Vec<usize> = (0..self.0.len()).collect();
        for point in outsiders.take(MOST_WEIGHED) {
            let mut failed =
                (0..self.0.len()).filter(|&at| self.0[at].holds(&point) == Some(false));
            let (Some(only), None) = (failed.next(), failed.next()) else { continue };
            turned_away[only] += 1;
            let saving = || choice_bits(members + turned_away[only], turned_away[only]);
            doubted.retain(|&at| at != only || saving() < least_return * self.0[at].bits);
            if doubted.is_empty() {
                return false;
            }
        }
        true
    }

    pub fn expr(&self) -> Expr {
        match &self.0[..] {
            [only] => only.expr.clone(),
            all => call("and", all.iter().map(|condition| condition.expr.clone())),
        }
    }
}

impl Candidate {
    /// Notes its leaks among the sample from place `from` on, and says whether it is worth keeping.
    fn test(&mut self, sample: &[Point], from: usize) -> bool {
        let mut leaked = 0;
        for (at, point) in sample.iter().enumerate().skip(from) {
            let leak = self.condition.holds(point) != Some(false);
            self.leaks[at / 64] |= u64::from(leak) << (at % 64);
            leaked += usize::from(leak);
            if at + 1 == TRIAL_SAMPLE
                && leaked > MOST_TRIAL_LEAKS
                && self.condition.bits > CHEAP_BITS
            {
                return false;
            }
        }
        true
    }
}

fn both(x: &Leaks, y: &Leaks) -> Leaks {
    std::array::from_fn(|word| x[word] & y[word])
}

fn cheapest(candidates: &[Candidate]) -> Option<Cover> {
    let mut seen = HashSet::new();
    let distinct: Vec<&Candidate> =
        candidates.iter().filter(|candidate| seen.insert(candidate.leaks)).collect();
    let covers = [up_to_three(&distinct), greedily(&distinct)].into_iter().flatten();
    let covers = covers.map(|chosen| {
        Cover(chosen.iter().map(|&index| distinct[index].condition.clone()).collect())
    });
    covers.min_by(|x, y| x.bits().total_cmp(&y.bits()))
}

/// The cheapest one, two or three that leak nothing in common.
fn up_to_three(all: &[&Candidate]) -> Option<Vec<usize>> {
    let (mut least_bits, mut best) = (f64::INFINITY, None);
    let mut complete = |chosen: &[usize], leaks: &Leaks| {
        let spent: f64 = chosen.iter().map(|&index| all[index].condition.bits).sum();
        let later = chosen.last().map_or(0, |last| last + 1)..all.len();
        let mut later = later.take_while(|&index| spent + all[index].condition.bits < least_bits);
        if let Some(last) = later.find(|&index| both(leaks, &all[index].leaks) == NO_LEAKS) {
            least_bits = spent + all[last].condition.bits;
            best = Some(chosen.iter().copied().chain([last]).collect());
        }
    };
    complete(&[], &[u64::MAX; 4]);
    for (first, one) in all.iter().enumerate().take(PAIRED) {
        complete(&[first], &one.leaks);
    }
    for (second, two) in all.iter().enumerate().take(TRIPLED) {
        for (first, one) in all[..second].iter().enumerate() {
            complete(&[first, second], &both(&one.leaks, &two.leaks));
        }
    }
    best
}

/// Takes in turn the one that thins the leaks most for its cost, then drops any that is not needed.
fn greedily(all: &[&Candidate]) -> Option<Vec<usize>> {
    let count = |leaks: &Leaks| f64::from(leaks.iter().map(|word| word.count_ones()).sum::<u32>());
    let leaks_of = |chosen: &[usize]| {
        chosen.iter().fold([u64::MAX; 4], |leaks, &index| both(&leaks, &all[index].leaks))
    };
    let mut left = all
        .iter()
        .fold(NO_LEAKS, |any, one| std::array::from_fn(|word| any[word] | one.leaks[word]));
    let mut chosen = Vec::new();
    while left != NO_LEAKS {
        let worth = |&index: &usize| {
            ((count(&left) + 1.0) / (count(&both(&left, &all[index].leaks)) + 1.0)).log2()
                / all[index].condition.bits.max(1.0)
        };
        let (best, _) = (0..all.len())
            .rev()
            .map(|index| (index, worth(&index)))
            .max_by(|x, y| x.1.total_cmp(&y.1))
            .filter(|best| best.1 > 0.0 && chosen.len() < MOST_CONDITIONS)?;
        left = both(&left, &all[best].leaks);
        chosen.push(best);
    }
    chosen.sort_unstable();
    for at in (0..chosen.len()).rev() {
        let without = [&chosen[..at], &chosen[at + 1..]].concat();
        if leaks_of(&without) == NO_LEAKS {
            chosen = without;
        }
    }
    Some(chosen).filter(|chosen| !chosen.is_empty())
}
