//! Runs the methods in stages of growing cost, until one answer stands clear or effort runs out.

use std::time::Instant;

use rayon::prelude::*;

use super::attempt::{Attempt, Guess};
use super::confirm::{Confirmed, DISCOUNT, confirm};
use super::methods::{METHODS, Method, stages};
use super::verdict::{self, OUTCLASSED_BITS};
use super::view::View;
use super::{Effort, Options};
use crate::math::Q;
use crate::table::Table;

/// Formulas are fitted to at most this many terms, and checked on the rest.
const FITTED_TERMS: usize = 256;
/// Exact arithmetic slows with the size of the terms, so huge ones are fitted on fewer…
const FITTED_BITS: u64 = 100_000;
/// …but on no fewer than a short recurrence needs.
const FEWEST_FITTED: usize = 8;

/// Fractions are far slower than integers of their length, for the sake of their gcds.
const FRACTION_WEIGHT: u64 = 4;

/// How many of a stage's guesses are confirmed, cheapest first.
const CONFIRMED_IN_A_STAGE: usize = 16;
/// How many are tried to find that many.
const TRIED_IN_A_STAGE: usize = 80;

/// Up to this stage, a direct formula is worth showing even beside a far cheaper entry.
const FORMULA_STAGE: usize = 2;

pub struct Findings {
    pub confirmed: Vec<Confirmed>,
    pub tried: Vec<String>,
    pub cut_short: bool,
}

pub fn search(table: &Table, terms: &[Q], options: &Options) -> Findings {
    let started = Instant::now();
    let late = || options.deadline.is_some_and(|deadline| started.elapsed() > deadline);
    let root = View::to_search(&terms[..fitted_count(terms)], options.offset);
    let worthless = DISCOUNT * root.information() - verdict::least_merit(root.information());
    let (mut confirmed, mut ceiling) = (Vec::new(), worthless);
    let (mut views, mut views_budget, mut last_stage) = (Vec::new(), -1.0, None);
    for &stage in stages(options.effort) {
        let before = last_stage.replace(stage);
        let budget = METHODS.iter().map(|method| method.reach[stage]).fold(0.0, f64::max);
        if budget > views_budget {
            (views, views_budget) = (root.within(budget), budget);
        }
        let tasks: Vec<(&View, &Method)> = views
            .iter()
            .flat_map(|view| {
                METHODS
                    .iter()
                    .filter(move |method| method.is_due(before, stage, view))
                    .map(move |method| (view, method))
            })
            .collect();
        let attempts = tasks.into_par_iter().filter(|_| !late()).flat_map_iter(|(view, method)| {
            let ceiling =
                if view.is_plain() && stage <= FORMULA_STAGE { worthless } else { ceiling };
            let mut attempt = Attempt::new(view, table, options.effort, ceiling - view.bits());

            if attempt.wants(0.0) {
                (method.run)(&mut attempt);
            }
            attempt.finish().into_iter().map(move |guess| (guess, view))
        });
        confirmed.extend(confirm_cheapest(attempts.collect(), terms, &late));

        let predicting =
            confirmed.iter().filter(|one| one.next.len() >= super::confirm::PREDICTED / 2);
        ceiling = predicting.map(|one| one.bits + OUTCLASSED_BITS).fold(ceiling, f64::min);
        if late()
            || options.effort != Effort::Deep
                && verdict::is_settled(&verdict::groups(&confirmed), stage == 0)
        {
            break;
        }
    }
    let mut tried = vec![format!("{} transforms and chains of them", views.len() - 1)];
    tried.extend(
        METHODS
            .iter()
            .filter(|method| last_stage.is_some_and(|last| method.reach[last] >= 0.0))
            .filter(|method| !method.label.is_empty())
            .map(|method| method.label.to_owned()),
    );
    Findings { confirmed, tried, cut_short: late() }
}

fn fitted_count(terms: &[Q]) -> usize {
    let sizes = terms.iter().take(FITTED_TERMS).scan(0, |total, term| {
        *total += term.numer().bits() + FRACTION_WEIGHT * (term.denom().bits() - 1);
        Some(*total)
    });
    sizes.take_while(|&total| total <= FITTED_BITS).count().max(FEWEST_FITTED).min(terms.len())
}

fn confirm_cheapest(
    mut guesses: Vec<(Guess, &View)>,
    terms: &[Q],
    late: &(dyn Fn() -> bool + Sync),
) -> Vec<Confirmed> {
    let cost = |(guess, view): &(Guess, &View)| guess.bits + view.bits();
    guesses.sort_by(|x, y| {
        y.1.can_predict().cmp(&x.1.can_predict()).then(cost(x).total_cmp(&cost(y)))
    });
    // Terms that are an entry match it under many chains, which must not crowd out their formula.
    let is_formula = |(guess, view): &(Guess, &View)| view.is_plain() && guess.beside.is_none();
    if let Some(formula) = guesses.iter().position(is_formula) {
        guesses[formula.min(1)..=formula].rotate_right(1);
    }
    guesses.truncate(TRIED_IN_A_STAGE);
    let mut confirmed: Vec<Confirmed> = Vec::new();
    // The cheapest goes alone, since it usually makes most of the others needless.
    let (cheapest, rest) = guesses.split_at(guesses.len().min(1));
    for batch in std::iter::once(cheapest).chain(rest.chunks(4)) {
        let best = confirmed
            .iter()
            .filter(|one| one.next.len() == super::confirm::PREDICTED)
            .map(|one| one.bits)
            .fold(f64::INFINITY, f64::min);
        // Once a full answer is in hand, only a rival or a plainer form of it is worth the arithmetic.
        let worthwhile = |pair: &&(Guess, &View)| {
            pair.1.is_plain()
                || cost(pair)
                    < best
                        + if pair.0.beside.is_some() {
                            OUTCLASSED_BITS
                        } else {
                            OUTCLASSED_BITS / 2.0
                        }
        };
        let checked = batch
            .par_iter()
            .filter(worthwhile)
            .filter(|_| !late())
            .filter_map(|(guess, view)| confirm(guess.clone(), view, terms));
        confirmed.par_extend(checked);
        if confirmed.iter().filter(|one| !one.next.is_empty()).count() >= CONFIRMED_IN_A_STAGE {
            break;
        }
    }
    confirmed
}
