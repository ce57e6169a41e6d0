//! What every transform provides.

use seqmail_formula::{Definition, Expr, Rule, SeriesKind};
use seqmail_math::{Fp, Q};

/// No single transform costs more bits than this.
pub const DEAREST: f64 = 10.0;

/// Transformed terms are cut to this many: enough to fit and check any formula sought in them.
pub const VIEW_TERMS: usize = 64;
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
pub fn through_series(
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
