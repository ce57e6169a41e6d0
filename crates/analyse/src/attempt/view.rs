//! A view: the given terms under a chain of transforms, modulo the prime until asked for more.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use seqmail_formula::Definition;
use seqmail_math::{Field, Fp, Q, residues, shape};

use super::given::{Doubts, Given};
use crate::prices::small_bits;
use crate::transform::{self, Dependence, OVER_GCD, RATIOS, Transform, VIEW_TERMS};

/// A view with fewer terms, like one that is constant, can only produce nonsense.
const FEWEST_TERMS: usize = 4;

/// The extra cost of a first, a second and each further step: long chains rarely mean anything.
const LINK_BITS: [f64; 3] = [0.0, 1.0, 2.0];

#[derive(Clone)]
pub struct View {
    pub given: Arc<Given>,
    pub steps: Vec<&'static Transform>,
    pub residues: Vec<Fp>,
    /// The cost of naming the steps.
    pub chain_bits: f64,
    exact: OnceLock<Vec<Vec<Q>>>,
}

impl View {
    /// The terms as they are.
    pub fn of(terms: &[Q]) -> View {
        View::plain(Given::new(terms, terms.len(), &Doubts::default()))
    }

    fn plain(given: Given) -> View {
        View {
            residues: residues(&given.terms),
            given: Arc::new(given),
            steps: Vec::new(),
            chain_bits: 0.0,
            exact: OnceLock::new(),
        }
    }

    /// The view to search from. Terms that are mostly multiples of the prime look like zeros, so
    /// their common factor or their ratio is taken out first, in exact arithmetic.
    pub fn to_search(given: Given) -> View {
        let blind = |view: &View| {
            let vanished = view.stages()[view.steps.len()]
                .iter()
                .zip(&view.residues)
                .filter(|(term, residue)| residue.is_nil() && !term.is_nil());
            2 * vanished.count() > view.len()
        };
        let plain = View::plain(given);
        let after = |names: &[&str]| {
            let steps = names
                .iter()
                .filter_map(|name| transform::all().iter().find(|step| step.name == *name))
                .collect();
            let mut view = View { steps, exact: OnceLock::new(), ..plain.clone() };
            view.residues = residues(view.stages().last()?);
            (view.len() >= FEWEST_TERMS && !blind(&view)).then_some(view)
        };
        let remedy = || after(&[OVER_GCD]).or_else(|| after(&[RATIOS, OVER_GCD]));
        blind(&plain).then(remedy).flatten().unwrap_or(plain)
    }

    pub fn len(&self) -> usize {
        self.residues.len()
    }

    pub fn is_plain(&self) -> bool {
        self.steps.is_empty()
    }

    fn bits_after(&self, step: &Transform) -> f64 {
        self.chain_bits + step.bits + LINK_BITS[self.steps.len().min(LINK_BITS.len() - 1)]
    }

    fn then(&self, step: &'static Transform) -> Option<View> {
        let mut residues = step.family.modular(&self.residues[..self.len().min(VIEW_TERMS)])?;
        residues.truncate(VIEW_TERMS);
        (residues.len() >= FEWEST_TERMS).then(|| View {
            given: self.given.clone(),
            steps: self.steps.iter().copied().chain([step]).collect(),
            residues,
            chain_bits: self.bits_after(step),
            exact: OnceLock::new(),
        })
    }

    /// This view and every distinct one that a chain costing at most `budget` leads to, cheapest
    /// first.
    pub fn within(&self, budget: f64) -> Vec<View> {
        let mut views = vec![self.clone()];
        let mut parents = 0..1;
        while !parents.is_empty() {
            let children = views[parents.clone()].par_iter().flat_map_iter(|parent| {
                let affordable = move |step: &&Transform| parent.bits_after(step) <= budget;
                let steps =
                    transform::all().iter().filter(affordable).filter(|_| parent.can_predict());
                steps.filter_map(|step| parent.then(step))
            });
            let children = distinct(children.collect(), &views);
            parents = views.len()..views.len() + children.len();
            views.extend(children);
        }
        let mut views = distinct(views, &[]);
        views.sort_by(|x, y| x.chain_bits.total_cmp(&y.chain_bits));
        views
    }

    /// Whether further terms of the view give further terms of the sequence.
    pub fn can_predict(&self) -> bool {
        self.steps.iter().all(|step| step.family.lost().is_some())
    }

    /// The exact terms after each step, the given ones first.
    pub fn stages(&self) -> &[Vec<Q>] {
        self.exact.get_or_init(|| {
            let mut stages = vec![self.given.terms.clone()];
            for step in &self.steps {
                let last = &stages[stages.len() - 1];
                let mut next =
                    step.family.exact(&last[..last.len().min(VIEW_TERMS)]).unwrap_or_default();
                next.truncate(VIEW_TERMS);
                stages.push(next);
            }
            stages
        })
    }

    /// The definition of the given terms, from one of this view's.
    pub fn carried_back(&self, definition: &Definition) -> Option<Definition> {
        self.steps
            .iter()
            .zip(self.stages())
            .rev()
            .try_fold(definition.clone(), |image, (step, given)| {
                step.family.inverses(&image, given).into_iter().next()
            })
    }

    /// The exact terms, unless the residues were misleading about them.
    pub fn exact(&self) -> Option<&[Q]> {
        self.stages().last().and_then(|terms| terms.get(..self.len()))
    }

    /// Whether the rule gives all the exact terms.
    pub fn is_given_by(&self, rule: &Definition) -> bool {
        self.exact().is_some_and(|terms| rule.terms(terms.len()) == terms)
    }

    /// The rule with at most its first term stated, if it then gives them all.
    pub fn started(&self, rule: &Definition) -> Option<Definition> {
        let mut stating =
            (0..=1).filter_map(|count| Some(rule.clone().starting(&self.head(count)?)));
        stating.find(|rule| self.is_given_by(rule))
    }

    /// The first `count` exact terms, read off the residues where they are small.
    pub fn head(&self, count: usize) -> Option<Vec<Q>> {
        let lifted = self
            .residues
            .get(..count)
            .filter(|_| !self.is_plain())
            .and_then(|head| head.iter().map(|term| term.small().map(Q::of)).collect());
        lifted.or_else(|| Some(self.exact()?.get(..count)?.to_vec()))
    }

    /// The terms as machine integers, if they all are.
    pub fn small(&self) -> Option<Vec<i64>> {
        self.residues.iter().map(Field::small).collect()
    }

    /// The leading terms that are machine integers.
    pub fn small_head(&self) -> Vec<i64> {
        self.residues.iter().map_while(Field::small).collect()
    }

    fn lost(&self) -> usize {
        self.steps.iter().filter_map(|step| step.family.lost()).sum()
    }

    fn given_bits(&self, count: usize) -> f64 {
        self.given.information[count.min(self.given.terms.len())]
    }

    /// The cost of the steps, and of the terms that they drop.
    pub fn bits(&self) -> f64 {
        self.chain_bits + self.given_bits(self.lost())
    }

    /// The information in all the given terms.
    pub fn information(&self) -> f64 {
        self.given_bits(usize::MAX)
    }

    /// The cost of stating the first `count` terms outright, here or before the transforms.
    pub fn head_bits(&self, count: usize) -> f64 {
        let here = self
            .residues
            .iter()
            .take(count)
            .map(|term| term.small().map_or(f64::INFINITY, small_bits));
        let before = self.given_bits(self.lost() + count) - self.given_bits(self.lost());
        let term_for_term =
            self.steps.iter().all(|step| step.family.dependence() != Dependence::Uneven);
        if term_for_term { before.min(here.sum()) } else { here.sum() }
    }
}

/// The cheapest of each set of views that have the same terms, less those no cheaper than a `known` one.
fn distinct(mut views: Vec<View>, known: &[View]) -> Vec<View> {
    let fingerprint = |view: &View| {
        view.residues
            .iter()
            .fold(0u64, |hash, term| shape::mix(hash.wrapping_add(term.value() + 1)))
    };
    views.sort_by(|x, y| {
        (x.chain_bits + x.lost() as f64).total_cmp(&(y.chain_bits + y.lost() as f64))
    });
    let mut seen: HashSet<u64> =
        known.iter().filter(|view| view.steps.len() <= 1).map(fingerprint).collect();
    views.retain(|view| seen.insert(fingerprint(view)));
    views
}
