//! Checks a guess exactly against the given terms, and takes its predictions.

use super::attempt::Guess;
use super::evidence::information;
use super::rule::Rule;
use super::view::View;
use crate::math::Q;

/// How many terms an explanation predicts.
pub const PREDICTED: usize = 10;

/// A transform can turn rich terms into poor ones, which many rules then fit. So a guess gets
/// credit for at most this multiple of the information in the terms that it actually saw.
const VIEW_CREDIT: f64 = 1.5;

/// The smooth models overstate the information in small terms, and a long formula could live on
/// the difference. So only this share of it counts.
pub const DISCOUNT: f64 = 0.88;

/// A guess that gives the terms exactly.
pub struct Confirmed {
    pub guess: Guess,
    pub view: View,
    /// The guess carried back through the transforms.
    pub rule: Rule,
    /// The whole cost, transforms included.
    pub bits: f64,
    /// The information accounted for, less the cost: the order of merit.
    pub merit: f64,
    /// The same with limited credit for transformed terms: the grounds for confidence.
    pub evidence: f64,
    /// How many of the given terms were checked; fewer than all when the rule runs out.
    pub checked: usize,
    /// Whether it ran out before the terms that it was fitted to, which it then may well contradict.
    pub runs_out_early: bool,
    pub next: Vec<Q>,
}

impl Confirmed {
    /// How many given terms the cost of the formula is worth.
    pub fn fitted(&self) -> usize {
        self.view
            .given
            .information
            .iter()
            .take_while(|&&bits| bits < self.bits)
            .count()
            .min(self.checked)
    }
}

/// `terms` are all that were given; the view may have been made from the first of them only.
pub fn confirm(guess: Guess, view: &View, terms: &[Q]) -> Option<Confirmed> {
    let stages = view.stages();
    let seen = &stages[stages.len() - 1];
    let carried = view.steps.iter().zip(stages.windows(2)).rev();
    let rule = carried.fold(guess.rule.clone(), |rule, (step, pair)| {
        step.carry_back(rule, &pair[0], pair[1].len())
    });
    let bits = view.bits() + guess.bits;

    let (checked, next, accounted, credit) = if view.can_predict() {
        let (checked, next) = check(&rule, terms, view.given.terms.len())?;
        let accounted = view.given.information[checked.min(view.given.terms.len())];
        let credit = if view.is_plain() {
            accounted
        } else {
            view.bits() + VIEW_CREDIT * total_information(seen)
        };
        (checked, next, accounted, credit)
    } else {
        let (covered, _) =
            check(&guess.rule, seen, seen.len()).filter(|&(covered, _)| covered == seen.len())?;
        let accounted = total_information(&seen[..covered]).min(view.information());
        (terms.len().min(super::view::VIEW_TERMS), Vec::new(), accounted, accounted)
    };
    let (merit, evidence) = (DISCOUNT * accounted - bits, DISCOUNT * accounted.min(credit) - bits);
    let runs_out_early =
        checked < view.given.terms.len() && !(view.is_plain() && guess.rule.copy_of.is_some());
    Some(Confirmed {
        guess,
        view: view.clone(),
        rule,
        bits,
        merit,
        evidence,
        checked,
        runs_out_early,
        next,
    })
}

fn total_information(terms: &[Q]) -> f64 {
    information(terms)[terms.len()]
}

/// How many of the terms the rule gives, and what follows; `None` if it gives a wrong one.
fn check(rule: &Rule, terms: &[Q], fitted: usize) -> Option<(usize, Vec<Q>)> {
    // A wrong rule may run away to huge terms, so long checks go in growing steps.
    let mut count = fitted + PREDICTED;
    let mut computed = rule.terms(count);
    loop {
        if computed.iter().zip(terms).any(|(computed, given)| computed != given) {
            return None;
        }
        if computed.len() < count || count >= terms.len() + PREDICTED {
            break;
        }
        count = (4 * count).min(terms.len() + PREDICTED);
        computed = rule.terms(count);
    }
    let next = computed.split_off(terms.len().min(computed.len()));
    // A rule that fits integers and goes on with fractions has been bent to fit.
    let bent = terms.iter().all(Q::is_integer) && !next.iter().all(Q::is_integer);
    (!bent).then_some((computed.len(), next))
}
