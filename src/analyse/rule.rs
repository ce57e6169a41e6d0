//! A rule: something that computes terms exactly and can say how.

use std::sync::Arc;

use super::notation;
use super::page::{Page, Wording};
use super::source::Source;
use crate::math::Q;

/// A rule stops at a term this long, which is over the 10,000 digits that a request may hold.
pub const LONGEST_TERM_BITS: u64 = 40_000;

/// How many terms a rule of quadratic or cubic cost will compute.
pub const COSTLY_REACH: usize = 400;

type Terms = dyn Fn(usize) -> Vec<Q> + Send + Sync;
type Describe = dyn Fn(&mut Page, &str, Option<i64>) -> Wording + Send + Sync;

#[derive(Clone)]
pub struct Rule {
    terms: Arc<Terms>,
    describe: Arc<Describe>,
    /// The entry that the rule merely copies, if it does; statements then name it directly.
    pub copy_of: Option<Source>,
    reach: usize,
}

impl Rule {
    /// `terms(count)` gives the first terms, or as many as it can. `describe(page, name, origin)`
    /// states the rule for the sequence `name`, from the wished-for origin where that is easy.
    pub fn new(
        terms: impl Fn(usize) -> Vec<Q> + Send + Sync + 'static,
        describe: impl Fn(&mut Page, &str, Option<i64>) -> Wording + Send + Sync + 'static,
    ) -> Rule {
        Rule {
            terms: Arc::new(terms),
            describe: Arc::new(describe),
            copy_of: None,
            reach: usize::MAX,
        }
    }

    /// A rule that gives term `n`, counted from 0, by itself.
    pub fn each(
        term: impl Fn(usize) -> Option<Q> + Send + Sync + 'static,
        describe: impl Fn(&mut Page, &str, Option<i64>) -> Wording + Send + Sync + 'static,
    ) -> Rule {
        Rule::new(move |count| (0..count).map_while(&term).collect(), describe)
    }

    /// Marks a rule that is too slow for thousands of terms.
    pub fn costly(self) -> Rule {
        Rule { reach: COSTLY_REACH, ..self }
    }

    pub fn terms(&self, count: usize) -> Vec<Q> {
        let mut terms = (self.terms)(count.min(self.reach));
        terms.truncate(count);
        terms
    }

    pub fn describe(&self, page: &mut Page, name: &str, origin: Option<i64>) -> Wording {
        (self.describe)(page, name, origin)
    }

    /// The rule for a sequence that follows this one after some irregular terms.
    pub fn after(self, head: &[Q]) -> Rule {
        if head.is_empty() {
            return self;
        }
        let (inner, first, head) = (self.clone(), head.to_vec(), head.to_vec());
        Rule::new(
            move |count| {
                first
                    .iter()
                    .cloned()
                    .chain(inner.terms(count.saturating_sub(first.len())))
                    .collect()
            },
            move |page, name, wished| {
                let skipped = head.len() as i64;
                let rest = match wished {
                    Some(origin) => page.describe_from(&self, name, origin + skipped),
                    None => self.describe(page, name, Some(skipped)),
                };
                let origin = rest.origin - skipped;
                page.except(notation::first_terms(name, origin, &head));
                let text = format!("{} for n >= {}", rest.text, rest.origin);
                let forms =
                    rest.forms.iter().map(|form| format!("{form} for n >= {}", rest.origin));
                let gp = rest.gp.map(|body| {
                    format!("concat([{}], (N -> {body})(N))[1..N]", notation::list(&head))
                });
                Wording {
                    text,
                    origin,
                    forms: forms.filter(|form| form.starts_with(name)).collect(),
                    gp,
                }
            },
        )
    }
}

/// Whether a computed term is too long to go on from.
pub fn too_long(term: &Q) -> bool {
    term.numer().bits() + term.denom().bits() > LONGEST_TERM_BITS
}

/// Extends `seeds` to `count` terms, each from those before it, for as long as `next` can.
pub fn unfold(seeds: &[Q], count: usize, mut next: impl FnMut(&[Q]) -> Option<Q>) -> Vec<Q> {
    let mut terms = seeds.to_vec();
    while terms.len() < count {
        match next(&terms) {
            Some(term) if !too_long(&term) => terms.push(term),
            _ => break,
        }
    }
    terms
}

/// The program of [`unfold`]: `next` is the term after `a[1..i-1]`.
pub fn unfold_gp(seeds: &[Q], next: &str) -> String {
    let (list, count) = (notation::list(seeds), seeds.len());
    format!("my(a = concat([{list}], vector(N))); for(i = {}, N, {next}); a[1..N]", count + 1)
}

/// The program that evaluates `formula` at `n = origin, origin + 1, …`.
pub fn each_gp(origin: i64, formula: &str) -> String {
    format!("[{formula} | n <- [{origin}..{}]]", notation::shifted("N", origin - 1))
}
