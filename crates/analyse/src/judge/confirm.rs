//! Checks a guess exactly against the given terms, and takes its predictions.

use seqmail_formula::Definition;
use seqmail_math::Q;

use crate::attempt::Guess;
use crate::attempt::view::View;
use crate::entries::formulas::Formulas;
use crate::judge::calibration::Calibration;
use crate::prices::information::information;

/// How many terms an explanation predicts.
pub const PREDICTED: usize = 10;

/// A transform can turn rich terms into poor ones, which many rules then fit. So a guess gets
/// credit for the information in the terms that it actually saw, and for at most this share more.
const VIEW_BONUS: f64 = 0.5;

/// The smooth models overstate the information in small terms, and a long formula could live on
/// the difference. So only this share of it counts.
pub const DISCOUNT: f64 = 0.88;

/// An entry is extended by its formula only if its own terms account for this many.
const FEWEST_BEFORE_EXTENDING: usize = 8;

/// A rule that states this many terms outright must leave that many to confirm it.
const LONG_HEAD: usize = 8;
const FEWEST_AFTER_LONG_HEAD: usize = 3;

/// Many guesses are checked, so each gets only some hundredths of a second beyond its steps for each term.
const STEPS: u64 = 2_500_000;

/// A guess that gives the terms exactly.
pub struct Confirmed {
    pub guess: Guess,
    pub view: View,
    /// The guess carried back through the transforms.
    pub definition: Definition,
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
        self.view.given.sound(self.view.given.worth(self.bits).min(self.checked))
    }

    /// Whether it says only that an entry holds the terms as they are.
    pub fn is_entry(&self) -> bool {
        self.view.is_plain() && self.guess.definition.copied_entry().is_some()
    }

    pub fn cites_entries(&self) -> bool {
        self.guess.definition.parts().iter().any(|part| part.citation().is_some())
    }

    /// How many of the terms that it gives were sent so.
    pub fn sound(&self) -> usize {
        self.view.given.sound(self.checked)
    }
}

/// `terms` are all that were given; the view may have been made from the first of them only.
/// With `formulas`, an entry that ends too soon is continued by its own.
pub fn confirm(
    guess: Guess,
    view: &View,
    terms: &[Q],
    formulas: Option<&Formulas>,
) -> Option<Confirmed> {
    let stages = view.stages();
    let seen = &stages[stages.len() - 1];
    (!only_lists(&guess, view)).then_some(())?;
    let definition = view.carried_back(&guess.definition)?;
    let bits = view.bits() + guess.bits + Calibration::in_use().surcharge(guess.method);

    let mut extension = None;
    let (checked, next, accounted, credit) = if view.can_predict() {
        let (mut checked, mut next) = check(&definition, terms, view.given.terms.len())?;
        if let Some(formulas) = formulas
            && next.len() < PREDICTED
            && checked >= view.given.terms.len().min(FEWEST_BEFORE_EXTENDING)
        {
            let longer = formulas
                .substituted(&guess.definition)
                .into_iter()
                .filter_map(|inner| view.carried_back(&inner));
            let mut checks = longer.filter_map(|longer| {
                Some((check(&longer, terms, view.given.terms.len())?, longer))
            });
            if let Some((further, longer)) =
                checks.find(|((_, further), _)| further.len() > next.len())
            {
                ((checked, next), extension) = (further, Some(longer));
            }
        }
        let accounted = view.given.credit(checked);
        let credit = if view.is_plain() {
            accounted
        } else {
            // Random numbers times n! shrink when divided by it, so a guess that saves nothing
            // after the transform earns nothing by it.
            let held = total_information(seen);
            view.bits() + held + (held - guess.bits + view.chain_bits).clamp(0.0, VIEW_BONUS * held)
        };
        (checked, next, accounted, credit)
    } else {
        let (covered, _) = check(&guess.definition, seen, seen.len())
            .filter(|&(covered, _)| covered == seen.len())?;
        let accounted = total_information(&seen[..covered]).min(view.given.credit(terms.len()));
        (terms.len().min(crate::transform::VIEW_TERMS), Vec::new(), accounted, accounted)
    };
    let cost = bits + view.given.doubt_bits;
    let (merit, evidence) = (DISCOUNT * accounted - cost, DISCOUNT * accounted.min(credit) - cost);
    let runs_out_early = checked < view.given.terms.len()
        && !(view.is_plain() && guess.definition.copied_entry().is_some());
    Some(Confirmed {
        guess,
        view: view.clone(),
        definition: extension.unwrap_or(definition),
        bits,
        merit,
        evidence,
        checked,
        runs_out_early,
        next,
    })
}

/// Whether it pays in full for nearly all the terms that it saw. It can still seem to save bits, since a
/// transform may have made them shorter.
fn only_lists(guess: &Guess, view: &View) -> bool {
    let stated = guess.definition.first.len();
    !view.is_plain()
        && stated >= LONG_HEAD
        && stated + FEWEST_AFTER_LONG_HEAD > view.len()
        && guess.bits >= view.head_bits(stated)
}

fn total_information(terms: &[Q]) -> f64 {
    information(terms)[terms.len()]
}

/// How many of the terms the rule gives, and what follows; `None` if it gives a wrong one.
fn check(rule: &Definition, terms: &[Q], fitted: usize) -> Option<(usize, Vec<Q>)> {
    // A wrong rule may run away to huge terms, so long checks go in growing steps.
    let mut count = fitted + PREDICTED;
    let mut computed = rule.run(count, STEPS).0;
    loop {
        if computed.iter().zip(terms).any(|(computed, given)| computed != given) {
            return None;
        }
        if computed.len() < count || count >= terms.len() + PREDICTED {
            break;
        }
        count = (4 * count).min(terms.len() + PREDICTED);
        computed = rule.run(count, STEPS).0;
    }
    let next = computed.split_off(terms.len().min(computed.len()));
    // A rule that fits integers and goes on with fractions has been bent to fit.
    let bent = terms.iter().all(Q::is_integer) && !next.iter().all(Q::is_integer);
    (!bent).then_some((computed.len(), next))
}
