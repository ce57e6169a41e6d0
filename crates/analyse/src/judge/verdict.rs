//! Orders confirmed guesses, groups those that predict alike, and says how sure each is.

use crate::judge::calibration::Calibration;
use crate::judge::confirm::Confirmed;
use crate::outcome::Confidence;

/// A strong formula costs no more than half of the terms, unless its evidence is this overwhelming.
const OVERWHELMING_BITS: f64 = 200.0;
/// With no rival worth showing and no term in doubt, this much evidence is strong.
const UNRIVALLED_BITS: f64 = 28.0;
/// The evidence past which a longer search seldom finds anything better.
const SETTLED_BITS: f64 = 30.0;
/// The evidence that random terms reach less than once in a hundred times.
const BEYOND_CHANCE_BITS: f64 = 12.0;
/// The most that agreement adds, since guesses that agree are mostly one idea found many times.
const AGREEMENT_BITS: f64 = 2.0;
/// A strong explanation is this far ahead of any that predicts otherwise.
const LEAD_BITS: f64 = 8.0;
/// An explanation this far behind one that contradicts it is not worth the reader's time.
pub const OUTCLASSED_BITS: f64 = 25.0;
/// Terms beyond those that the formula's own cost pays for; fewer are never strong.
const STRONG_CONFIRMATIONS: usize = 3;

/// Confirmed guesses that predict the same terms, best first.
pub struct Group<'a> {
    pub members: Vec<&'a Confirmed>,
    /// The merit of the members together: agreement adds their chances.
    pub merit: f64,
}

/// The merit below which a formula only restates terms that hold this much information. A few
/// small terms cannot do better than break even; longer ones must be shortened by a fair share.
pub fn least_merit(information: f64) -> f64 {
    (information / 4.0 - 9.0).clamp(-3.0, BEYOND_CHANCE_BITS)
}

fn disagreement(x: &Confirmed, y: &Confirmed) -> Option<usize> {
    x.next.iter().zip(&y.next).position(|(x, y)| x != y)
}

/// The groups, best first. Guesses that predict nothing come last, together.
pub fn groups(confirmed: &[Confirmed]) -> Vec<Group<'_>> {
    let mut ordered: Vec<&Confirmed> =
        confirmed.iter().filter(|one| one.merit >= least_merit(one.view.information())).collect();
    ordered.sort_by(|x, y| y.merit.total_cmp(&x.merit));
    let mut groups: Vec<Group> = Vec::new();
    for one in ordered {
        let agrees = |other: &&Confirmed| {
            other.next.is_empty() == one.next.is_empty() && disagreement(one, other).is_none()
        };
        match groups.iter_mut().find(|group| group.members.iter().all(agrees)) {
            Some(group) => {
                let together = group.merit + (1.0 + (one.merit - group.merit).exp2()).log2();
                group.merit = together.min(group.members[0].merit + AGREEMENT_BITS);
                group.members.push(one);
            }
            None => groups.push(Group { members: vec![one], merit: one.merit }),
        }
    }
    let most_checked = confirmed.iter().map(|one| one.checked).max().unwrap_or(0);
    let idle = |group: &Group| {
        let best = group.members[0];
        best.next.is_empty() && (!has_strong_evidence(best) || best.checked < most_checked)
    };
    // A rule for what a transform left of the terms, which was next to nothing, yields to a close rival.
    let standing = |group: &Group| {
        let Calibration { strong, plausible, .. } = Calibration::in_use();
        let is_hollow =
            group.merit >= *strong && group.members.iter().all(|one| one.evidence < *plausible);
        group.merit - if is_hollow { LEAD_BITS } else { 0.0 }
    };
    groups.sort_by(|x, y| idle(x).cmp(&idle(y)).then(standing(y).total_cmp(&standing(x))));
    groups
}

/// How far its group is ahead of the best one that predicts otherwise.
fn lead(one: &Confirmed, groups: &[Group]) -> f64 {
    let rivals = groups.iter().filter(|group| disagreement(one, group.members[0]).is_some());
    let own =
        groups.iter().find(|group| group.members.iter().any(|member| std::ptr::eq(*member, one)));
    own.map_or(one.merit, |group| group.merit)
        - rivals.map(|group| group.merit).fold(f64::NEG_INFINITY, f64::max)
}

/// Whether it predicts, is well ahead of its rivals, has no caveat, and has plenty of terms to confirm it.
pub fn stands_clear(one: &Confirmed, groups: &[Group]) -> bool {
    let short = 2 * one.fitted() <= one.sound() || one.evidence >= OVERWHELMING_BITS;
    short
        && one.sound() - one.fitted() >= STRONG_CONFIRMATIONS
        && !one.next.is_empty()
        && one.guess.caveat.is_none()
        && lead(one, groups) >= LEAD_BITS
}

pub fn has_strong_evidence(one: &Confirmed) -> bool {
    one.evidence >= Calibration::in_use().strong
}

pub fn confidence(one: &Confirmed, groups: &[Group]) -> Confidence {
    let is_unrivalled = one.evidence >= UNRIVALLED_BITS
        && one.sound() == one.checked
        && lead(one, groups) >= OUTCLASSED_BITS;
    let earned = if (has_strong_evidence(one) || is_unrivalled) && stands_clear(one, groups) {
        Confidence::Strong
    } else if one.evidence >= Calibration::in_use().plausible
        && lead(one, groups) > -LEAD_BITS
        && !one.runs_out_early
    {
        Confidence::Plausible
    } else {
        Confidence::Weak
    };
    one.guess.caveat.as_ref().map_or(earned, |caveat| earned.min(caveat.ceiling))
}

/// Whether a longer search is unlikely to change the answer.
/// With `formula_wanted`, an entry is no answer.
pub fn is_settled(groups: &[Group], formula_wanted: bool) -> bool {
    let settles = |one: &&Confirmed| {
        one.evidence >= SETTLED_BITS
            && !(formula_wanted && one.guess.beside.is_some())
            && one.next.len() >= crate::judge::confirm::PREDICTED / 2
            && stands_clear(one, groups)
    };
    groups.first().is_some_and(|group| group.members.iter().any(settles))
}
