//! Transforms: what is done to the terms before a lookup or a guess, and the way back.
//!
//! A transform is one row of [`catalogue`]: a family with its parameters. Write `a` for the terms
//! and `b` for their transform. An explanation of `b` becomes one of `a` by the family's `undo`.

/// Implements a family's `modular` and `exact` by its generic `apply`.
macro_rules! in_both_fields {
    () => {
        fn modular(&self, terms: &[crate::math::Fp]) -> Option<Vec<crate::math::Fp>> {
            self.apply(terms)
        }
        fn exact(&self, terms: &[Q]) -> Option<Vec<Q>> {
            self.apply(terms)
        }
    };
}

mod catalogue;
mod filter;
mod matrix;
mod places;
mod pointwise;
mod products;
mod recode;
mod series_map;
#[cfg(test)]
mod tests;

pub use catalogue::{OVER_GCD, RATIOS, all};

use super::page::{Part, Wording, fill};
use super::rule::Rule;
use super::source::Source;
use crate::math::{Fp, Q};

/// No single transform costs more bits than this.
pub const DEAREST: f64 = 10.0;

/// A costly transform is not undone on terms this many times longer than any that were seen.
const RUNAWAY: u64 = 8;

pub struct Transform {
    /// What `b` is of `a`.
    pub name: String,
    /// What `a` is of `b`, where that has a name.
    pub inverse_name: Option<&'static str>,
    /// Superseeker's T-number, and the one that it has after T008.
    pub numbers: [Option<u8>; 2],
    /// The cost of choosing it: low for those that often help.
    pub bits: f64,
    pub family: Box<dyn Family>,
}

pub trait Family: Send + Sync {
    /// The transform of residues; `None` where it is not defined.
    fn modular(&self, terms: &[Fp]) -> Option<Vec<Fp>>;
    fn exact(&self, terms: &[Q]) -> Option<Vec<Q>>;
    /// As many terms of `a` as `image` determines, with the help of the first of `given`.
    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>>;
    fn way_back(&self, given: &[Q]) -> WayBack;

    /// How many given terms `undo` needs; `None` if the transform cannot be undone.
    fn lost(&self) -> Option<usize> {
        Some(0)
    }

    fn pace(&self) -> Pace {
        Pace::Costly
    }
}

/// How the work and the length of a transform grow with its input.
#[derive(PartialEq)]
pub enum Pace {
    /// A term for a term, in constant time.
    Cheap,
    /// A term for a term, from all those before it.
    Costly,
    /// So many terms for so many, on average.
    Uneven,
}

/// The formula for `a` in terms of `b`.
pub struct WayBack {
    /// With `a[index]` and `b[index]` for terms.
    pub template: String,
    /// The first index of `a` and of `b`; `None` if the formula holds from any common origin.
    pub bases: Option<(i64, i64)>,
    /// PARI/GP for the first `N` terms of `a` from the vector `b`.
    pub gp: String,
    /// How many terms of `b` that takes. Asking for more could run past the end of their rule.
    needs: String,
}

impl WayBack {
    fn from(base: i64, template: impl Into<String>, gp: impl Into<String>) -> WayBack {
        WayBack {
            template: template.into(),
            bases: Some((base, base)),
            gp: gp.into(),
            needs: "N".into(),
        }
    }

    fn needing(self, needs: impl Into<String>) -> WayBack {
        WayBack { needs: needs.into(), ..self }
    }

    /// For a way back that starts from this many given terms.
    fn after_seeds(self, count: usize) -> WayBack {
        if count == 0 { self } else { self.needing(format!("max(N-{count}, 1)")) }
    }

    fn anywhere(template: impl Into<String>, gp: impl Into<String>) -> WayBack {
        WayBack { bases: None, ..WayBack::from(0, template, gp) }
    }
}

impl Transform {
    /// Turns a rule for the transform of `given`, which has `image_length` terms, into one for `given`.
    pub fn carry_back(&'static self, inner: Rule, given: &[Q], image_length: usize) -> Rule {
        let (described, given, first) = (inner.clone(), given.to_vec(), given.to_vec());
        let seen = given.len().min(super::view::VIEW_TERMS);
        let pace = self.family.pace();
        let (cheap, uneven) = (pace == Pace::Cheap, pace == Pace::Uneven);
        let rule = Rule::new(
            move |count| {
                let needed =
                    if uneven { 2 * count * image_length / seen.max(1) + 10 } else { count + 1 };
                let image = inner.terms(needed);
                let size = |term: &Q| term.numer().bits() + term.denom().bits();
                let longest = image.iter().take(image_length).map(size).max().unwrap_or(0);
                let tame = image
                    .iter()
                    .take_while(|term| cheap || size(term) <= RUNAWAY * (longest + 64))
                    .count();
                self.family.undo(&image[..tame], &given).unwrap_or_default()
            },
            move |page, name, wished| {
                let way = self.family.way_back(&first);
                let b = page.part(&described, way.bases.map(|bases| bases.1).or(wished));
                let origin =
                    way.bases.map(|bases| bases.0).or(wished).unwrap_or(b.origin.clamp(0, 1));
                let a = Part { name: name.to_owned(), origin };
                let text = fill(&way.template, |is_a, index| {
                    let free = if index.contains('n') { origin } else { 0 };
                    let (a_base, b_base) = way.bases.unwrap_or((free, free));
                    if is_a { a.at(index, a_base) } else { b.at(index, b_base) }
                });
                let gp = if uneven {
                    format!(
                        "my(a = [], M = 2); while(#a < N, my(b = {}); a = {}); a[1..N]",
                        b.gp("M++"),
                        way.gp
                    )
                } else {
                    format!("my(b = {}); {}", b.gp(&way.needs), way.gp)
                };
                Wording::new(text, origin, self.family.lost().map(|_| gp))
            },
        );
        if cheap { rule } else { rule.costly() }
    }
}

/// What was done to the terms, with Superseeker's numbers.
pub fn chain_name(steps: &[&Transform]) -> String {
    let name = |(at, step): (usize, &&Transform)| {
        let after_t008 = at > 0 && steps[at - 1].numbers[0] == Some(8);
        match step.numbers[1].filter(|_| after_t008).or(step.numbers[0]) {
            Some(number) => format!("{} (T{number:03})", step.name),
            None => step.name.clone(),
        }
    };
    let names: Vec<String> = steps.iter().enumerate().map(name).collect();
    if names.is_empty() { "the terms as given".into() } else { names.join(", then ") }
}

/// A title such as `Binomial transform of A000041`, where the chain and its end have names.
pub fn title(steps: &[&Transform], entry: Option<&Source>) -> Option<String> {
    // A step that loses terms needs a constant to be undone, which its name would not say.
    let names: Vec<&str> = steps
        .iter()
        .map(|step| step.inverse_name.filter(|_| step.family.lost() == Some(0)))
        .collect::<Option<_>>()?;
    let later = entry
        .filter(|entry| entry.shift > 0)
        .map(|entry| format!(" from its term {} on", entry.shift + 1));
    let title = format!("{} of {}{}", names.join(" of the "), entry?.id, later.unwrap_or_default());
    let mut letters = title.chars();
    (!names.is_empty())
        .then(|| letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect())
}
