//! Transforms: what is done to the terms before a lookup or a guess, and the way back.
//!
//! A transform is one row of [`catalogue`]: a family with its parameters. Write `a` for the terms
//! and `b` for their transform. An explanation of `b` becomes one of `a` by the family's `inverses`.

/// Implements a family's `modular` and `exact` by its generic `apply`.
macro_rules! in_both_fields {
    () => {
        fn modular(&self, terms: &[seqmail_math::Fp]) -> Option<Vec<seqmail_math::Fp>> {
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
use seqmail_formula::{Definition, Expr, Rule, SeriesKind};
use seqmail_math::{Fp, Q};

/// No single transform costs more bits than this.
pub const DEAREST: f64 = 10.0;

/// Transformed terms are cut to this many: enough to fit and check any formula sought in them.
pub const VIEW_TERMS: usize = 64;
/// Superseeker's T008, the division by `(j-1)!`, after which it numbers the transforms anew.
const OVER_FACTORIALS: u8 = 8;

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
    /// Each way to define `a` from `b`, its `image`, the quickest to compute first. The first of the
    /// `given` terms of `a` supply what the transform drops.
    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition>;

    /// How many given terms the inverse needs; `None` if the transform cannot be undone.
    fn lost(&self) -> Option<usize> {
        Some(0)
    }

    fn dependence(&self) -> Dependence {
        Dependence::Cumulative
    }
}

/// Which terms a transformed term depends on.
#[derive(PartialEq)]
pub enum Dependence {
    /// A few at the same place.
    Local,
    /// All those up to its place, or a weight that grows with it.
    Cumulative,
    /// Those at other places: so many terms give more or fewer.
    Uneven,
}

/// `template` with the image's generating function put for `A`, if it is stated by one of that kind.
fn through_series(
    image: &Definition,
    kind: SeriesKind,
    base: i64,
    template: &Expr,
) -> Option<Definition> {
    let series = Some(image.series(kind, base)).filter(|series| {
        matches!(image.rule, Rule::Series(own, _) if own == kind)
            && !series.contains(&|node| matches!(node, Expr::Term(..)))
    })?;
    let composed = template.rewrite(&|node| match node {
        Expr::Series(_, argument) => Some(series.substitute('x', argument)),
        _ => None,
    });
    Some(Rule::Series(kind, composed).from(base))
}

/// What was done to the terms, with Superseeker's numbers.
pub fn chain_name(steps: &[&Transform]) -> String {
    let name = |(at, step): (usize, &&Transform)| {
        let after_t008 = at > 0 && steps[at - 1].numbers[0] == Some(OVER_FACTORIALS);
        let [usual, renumbered] = step.numbers;
        match renumbered.filter(|_| after_t008).or(usual) {
            Some(number) => format!("{} (T{number:03})", step.name),
            None => step.name.clone(),
        }
    };
    let names: Vec<String> = steps.iter().enumerate().map(name).collect();
    if names.is_empty() { "the terms as given".into() } else { names.join(", then ") }
}

/// A title such as `Binomial transform of A000041`, where the chain and its end have names.
pub fn title(steps: &[&Transform], image: &Definition) -> Option<String> {
    // A step that loses terms needs a constant to be undone, which its name would not say.
    let names: Vec<&str> = steps
        .iter()
        .map(|step| step.inverse_name.filter(|_| step.family.lost() == Some(0)))
        .collect::<Option<_>>()?;
    // Where terms are passed over, or the statement is itself that title, the statement says enough.
    let (entry, _) =
        image.copied_entry().filter(|(_, skipped)| *skipped == 0 && names != ["complement"])?;
    let title = format!("{} of {}", names.join(" of the "), entry.name);
    let mut letters = title.chars();
    (!names.is_empty())
        .then(|| letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect())
}
