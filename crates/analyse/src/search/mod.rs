//! Runs the methods in stages of growing cost, until one answer stands clear or effort runs out.

pub mod ablation;
mod methods;

use std::sync::OnceLock;
use std::time::Instant;

use ablation::Ablation;
use methods::{DEEP_STAGE, FIRST_WIDE_STAGE, Kind, METHODS, METHODS_FOR_ROWS, Method, stages};
use rayon::prelude::*;
use seqmail_math::Q;
use seqmail_table::Table;

use super::attempt::given::{Doubts, Given, Rows};
use super::attempt::view::View;
use super::attempt::{Attempt, Caveat, Guess};
use super::entries::formulas::Formulas;
use super::judge::confirm::{Confirmed, DISCOUNT, PREDICTED, confirm};
use super::judge::present::{self, Presentation};
use super::judge::verdict::{self, OUTCLASSED_BITS};
use super::judge::writer::{Taste, Writer};
use crate::outcome::{Analysis, Confidence, Effort, Options};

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

/// Quick effort confirms and tries this many times fewer.
const QUICK_SHARE: usize = 4;
/// A few methods take far longer than the rest, so tasks are shared out in runs no longer than this.
const TASKS_AT_ONCE: usize = 2;
/// How many are confirmed at once, on all cores.
const BATCH: usize = 4;
/// Terms that are an entry match it under many chains, which must not crowd out this many of their
/// direct formulas.
const FORMULAS_FIRST: usize = 6;

/// A guess that costs this much more than another is at most a weak rival to it.
const CLOSE_BITS: f64 = 8.0;

/// A rule that costs more than this never has an evident form, so it is not solved to find out.
const DEAREST_EVIDENT_BITS: f64 = 60.0;

/// What every search for one request shares.
#[derive(Clone)]
pub struct Setting<'a> {
    pub table: &'a Table,
    pub options: Options,
    pub taste: Taste<'a>,
    pub rows: Option<Rows>,
    pub started: Instant,
    pub ablation: &'a Ablation,
}

impl Setting<'_> {
    pub fn is_late(&self) -> bool {
        self.options.deadline.is_some_and(|deadline| self.started.elapsed() > deadline)
    }

    pub fn quick(&self) -> Self {
        Setting {
            options: Options { effort: Effort::Quick, ..self.options.clone() },
            ..self.clone()
        }
    }
}

type Requirement<'a> = Box<dyn Fn(&[Q]) -> bool + Sync + 'a>;

pub struct Search<'a> {
    setting: &'a Setting<'a>,
    terms: &'a [Q],
    root: View,
    kinds: &'static [Kind],
    formulas: Formulas<'a>,
    /// What the next terms are known to satisfy.
    requirement: Requirement<'a>,
    /// A guess that costs this much only restates the terms.
    worthless: f64,
    confirmed: Vec<Confirmed>,
    /// How the confirmed guesses would be shown, once that has been worked out.
    presentation: OnceLock<Presentation>,
    last_stage: usize,
    view_count: usize,
    /// The kinds of formula that were tried beside those of the stages.
    extras: Vec<&'static str>,
}

/// A method on a view, with the kind of formula that it looks for.
type Task<'a> = (&'a View, &'static str, &'a Method);

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting<'a>, terms: &'a [Q], doubts: &Doubts) -> Search<'a> {
        let mut given = Given::new(terms, fitted_count(terms), doubts);
        (given.offset, given.rows) = (setting.options.offset, setting.rows.clone());
        let root = View::to_search(given);
        Search {
            setting,
            terms,
            kinds: if setting.rows.is_some() { METHODS_FOR_ROWS } else { METHODS },
            formulas: Formulas::new(setting.table),
            requirement: Box::new(|_| true),
            worthless: DISCOUNT * root.information() - verdict::least_merit(root.information()),
            root,
            confirmed: Vec::new(),
            presentation: OnceLock::new(),
            last_stage: 0,
            view_count: 1,
            extras: Vec::new(),
        }
    }

    /// Only guesses whose next terms pass this test will count.
    pub fn require(&mut self, test: impl Fn(&[Q]) -> bool + Sync + 'a) {
        self.requirement = Box::new(test);
    }

    /// Confirms guesses that were made elsewhere, and says whether any holds.
    pub fn offer(&mut self, guesses: Vec<Guess>) -> bool {
        let root = self.root.clone();
        self.keep(guesses.into_iter().map(|guess| (guess, &root)).collect())
    }

    /// Runs one more method on the terms as given.
    pub fn try_also(&mut self, kind: &'static str, method: fn(&mut Attempt)) {
        let root = self.root.clone();
        self.run(vec![(&root, kind, &Method::extra(method))]);
        self.extras.push(kind);
    }

    fn methods(&self) -> impl Iterator<Item = (&'static str, &'static Method)> + Clone + use<> {
        self.kinds
            .iter()
            .flat_map(|&(kind, methods)| methods.iter().map(move |method| (kind, method)))
    }

    /// The best guess so far.
    pub fn best(&self) -> Option<&Confirmed> {
        verdict::groups(&self.confirmed).first().map(|group| group.members[0])
    }

    pub fn is_settled(&self) -> bool {
        verdict::is_settled(&verdict::groups(&self.confirmed), false)
    }

    /// Whether the best rule gives every term and is so plain that nothing left to try is simpler.
    pub fn is_evident(&self) -> bool {
        let is_direct = |one: &&Confirmed| {
            one.bits <= DEAREST_EVIDENT_BITS && one.next.len() == PREDICTED && !one.cites_entries()
        };
        verdict::groups(&self.confirmed)
            .first()
            .is_some_and(|group| group.members.iter().any(is_direct))
            && self.presentation().is_evident
    }

    /// Drops the guesses that fail this test.
    pub fn retain(&mut self, test: impl Fn(&Confirmed) -> bool) {
        self.confirmed.retain(test);
        self.presentation.take();
    }

    /// Limits the confidence in the guesses that pass this test, for the reason in `sentence`.
    pub fn cap(&mut self, test: impl Fn(&Confirmed) -> bool, ceiling: Confidence, sentence: &str) {
        for one in self.confirmed.iter_mut().filter(|one| test(one)) {
            one.guess.caveat = Some(Caveat { ceiling, sentence: sentence.into() });
            self.presentation.take();
        }
    }

    /// Whether it went on to the enumerations and the scans of the table.
    pub fn has_searched_widely(&self) -> bool {
        self.last_stage >= FIRST_WIDE_STAGE
    }

    /// The length of the shortest description of all the terms so far, by a rule or by none.
    pub fn shortest_bits(&self) -> f64 {
        let whole = self.confirmed.iter().filter(|one| !one.runs_out_early);
        let unexplained = |one: &Confirmed| {
            self.root.given.credit(usize::MAX) - self.root.given.credit(one.checked)
        };
        whole.map(|one| one.bits + unexplained(one)).fold(self.root.information(), f64::min)
    }

    pub fn finish(mut self) -> Analysis {
        let (root, last_stage) = (self.root.clone(), self.last_stage);
        // The prediction may be settled while a far better way to write it is still to be found.
        if !self.presentation().is_short && self.setting.options.effort != Effort::Quick {
            let untried = self
                .methods()
                .filter(|(_, method)| method.finds_short_forms && !method.has_started(last_stage));
            self.run(untried.map(|(kind, method)| (&root, kind, method)).collect());
        }
        let presentation = self.presentation.take().unwrap_or_else(|| self.present());
        let kinds = self
            .kinds
            .iter()
            .filter(|kind| kind.1.iter().any(|method| method.has_started(last_stage)));
        let transforms = (self.view_count > 1)
            .then(|| format!("{} transforms and chains of them", self.view_count - 1));
        Analysis {
            disagreement: present::deciding_term(&presentation.explanations, self.terms.len()),
            explanations: presentation.explanations,
            tried: transforms
                .into_iter()
                .chain(kinds.map(|kind| kind.0).chain(self.extras).map(String::from))
                .collect(),
            cut_short: self.setting.is_late(),
            ..Analysis::default()
        }
    }

    fn presentation(&self) -> &Presentation {
        self.presentation.get_or_init(|| self.present())
    }

    fn present(&self) -> Presentation {
        let Setting { options, taste, rows, .. } = self.setting;
        let writer = Writer {
            formulas: &self.formulas,
            effort: options.effort,
            offset: options.offset,
            has_rows: rows.is_some(),
            taste: *taste,
        };
        present::present(&verdict::groups(&self.confirmed), self.terms, &writer)
    }

    pub fn run_stages(&mut self) {
        self.run_through(stages(self.setting.options.effort));
    }

    pub fn run_through(&mut self, stages: &[usize]) {
        // Quick effort has less left to try than it takes to solve a rule.
        let is_thorough = self.setting.options.effort != Effort::Quick;
        let (mut views, mut views_budget, mut last_stage) = (Vec::new(), -1.0, None);
        for &stage in stages {
            let (before, root) = (last_stage.replace(stage), [self.root.clone()]);
            self.last_stage = stage;
            // The terms as given go first where they often end the search, and the transforms are slow.
            let goes_first = is_thorough && [0, DEEP_STAGE].contains(&stage);
            if goes_first {
                self.run_due(&root, before);
                if self.is_evident() || stage > 0 && self.is_settled() {
                    return;
                }
            }
            let budget = self.methods().map(|(_, method)| method.reach[stage]).fold(0.0, f64::max);
            if budget > views_budget {
                (views, views_budget) = (self.root.within(budget), budget);
            }
            self.view_count = views.len();
            self.run_due(&views[usize::from(goes_first)..], before);
            let is_settled = verdict::is_settled(&verdict::groups(&self.confirmed), stage == 0);
            if self.setting.is_late() || is_settled || is_thorough && self.is_evident() {
                return;
            }
        }
    }

    /// Runs the methods that reach these views in this stage, and did not in the one `before`.
    fn run_due(&mut self, views: &[View], before: Option<usize>) {
        let all = views
            .iter()
            .flat_map(|view| self.methods().map(move |(kind, method)| (view, kind, method)));
        self.run(
            all.filter(|(view, _, method)| method.is_due(before, self.last_stage, view)).collect(),
        );
    }

    /// Deep effort's larger searches are too slow for any but the terms as given.
    fn effort_on(&self, view: &View) -> Effort {
        let is_deep = self.last_stage == DEEP_STAGE && view.is_plain();
        self.setting.options.effort.min(if is_deep { Effort::Deep } else { Effort::Normal })
    }

    /// Runs each method on its view, and says whether anything new was confirmed.
    fn run(&mut self, tasks: Vec<Task>) -> bool {
        let predicting = self.confirmed.iter().filter(|one| one.next.len() >= PREDICTED / 2);
        let outclassed =
            predicting.map(|one| one.bits + OUTCLASSED_BITS).fold(self.worthless, f64::min);
        let attempts = tasks
            .into_par_iter()
            .with_max_len(TASKS_AT_ONCE)
            .filter(|_| !self.setting.is_late())
            .flat_map_iter(|(view, kind, method)| {
                // A direct formula is worth showing even beside a far cheaper guess.
                let ceiling =
                    if view.is_plain() && !method.uses_table { self.worthless } else { outclassed };
                let effort = self.effort_on(view);
                let mut attempt =
                    Attempt::new(view, self.setting.table, effort, ceiling - view.bits());
                if attempt.wants(0.0) {
                    self.setting.ablation.run(kind, || (method.run)(&mut attempt));
                }
                attempt.finish().into_iter().map(move |guess| (Guess { kind, ..guess }, view))
            });
        self.keep(attempts.collect())
    }

    fn keep(&mut self, guesses: Vec<(Guess, &View)>) -> bool {
        let confirmed = self.confirm_cheapest(guesses);
        let is_news = !confirmed.is_empty();
        if is_news {
            self.confirmed.extend(confirmed);
            self.presentation.take();
        }
        is_news
    }

    fn confirm_cheapest(&self, mut guesses: Vec<(Guess, &View)>) -> Vec<Confirmed> {
        let cost = |(guess, view): &(Guess, &View)| guess.bits + view.bits();
        guesses.sort_by(|x, y| {
            y.1.can_predict().cmp(&x.1.can_predict()).then(cost(x).total_cmp(&cost(y)))
        });
        let mut others = guesses.split_off(guesses.len().min(1));
        let is_formula =
            |(guess, view): &mut (Guess, &View)| view.is_plain() && guess.beside.is_none();
        let mut rest: Vec<_> = others.extract_if(.., is_formula).take(FORMULAS_FIRST).collect();
        let share = if self.setting.options.effort == Effort::Quick { QUICK_SHARE } else { 1 };
        rest.extend(others.into_iter().take(TRIED_IN_A_STAGE / share));

        let mut confirmed: Vec<Confirmed> = Vec::new();
        // The cheapest goes alone, since it usually makes most of the others needless.
        for batch in std::iter::once(&guesses[..]).chain(rest.chunks(BATCH)) {
            let full = confirmed.iter().filter(|one| one.next.len() == PREDICTED);
            let best = full.map(|one| one.bits).fold(f64::INFINITY, f64::min);
            // Once a full answer is in hand, only a rival or a plainer form of it is worth the arithmetic.
            let worthwhile = |pair: &&(Guess, &View)| {
                let margin =
                    if pair.0.beside.is_some() { OUTCLASSED_BITS } else { OUTCLASSED_BITS / 2.0 };
                pair.1.is_plain() || cost(pair) < best + margin
            };
            let checked = batch.par_iter().filter(worthwhile).filter(|_| !self.setting.is_late());
            confirmed.par_extend(checked.filter_map(|(guess, view)| {
                // Reading an entry's formulas is slow, and of no use to a guess that is well behind.
                let is_close = guess.bits + view.bits() < best + CLOSE_BITS;
                confirm(guess.clone(), view, self.terms, is_close.then_some(&self.formulas))
                    .filter(|one| (self.requirement)(&one.next))
            }));
            if confirmed.iter().filter(|one| !one.next.is_empty()).count()
                >= CONFIRMED_IN_A_STAGE / share
            {
                break;
            }
        }
        confirmed
    }
}

fn fitted_count(terms: &[Q]) -> usize {
    let sizes = terms.iter().take(FITTED_TERMS).scan(0, |total, term| {
        *total += term.numer().bits() + FRACTION_WEIGHT * (term.denom().bits() - 1);
        Some(*total)
    });
    sizes.take_while(|&total| total <= FITTED_BITS).count().max(FEWEST_FITTED).min(terms.len())
}
