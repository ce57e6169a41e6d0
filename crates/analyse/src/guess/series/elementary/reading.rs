//! One way to read the terms as a series, and the search for its formulas.

use seqmail_math::linear::lift_rational;
use std::sync::LazyLock;

use seqmail_formula::{Definition, Expr, Rule, SeriesKind, X, sum};
use seqmail_math::linear::Echelon;
use seqmail_math::{Fp, Q, series};

use super::agenda::Cost;
use super::atoms::{Atoms, LENGTH};
use super::peel::{Reading, Targets};
use crate::prices::{count_bits, rational_bits};
use seqmail_formula::simplify::series::{awkwardness, tidy};
use seqmail_math::composition::{LONGEST, shifted};
use seqmail_math::projective::{self, Relation};

/// The atoms without `A` are built once: about 100,000 for an e.g.f., and 30,000 for a g.f.
static EXPONENTIAL_ATOMS: LazyLock<Atoms> =
    LazyLock::new(|| Atoms::up_to(16, SeriesKind::Exponential, None));
static ORDINARY_ATOMS: LazyLock<Atoms> =
    LazyLock::new(|| Atoms::up_to(17, SeriesKind::Ordinary, None));

/// The limits of a search with no handicap. Each unit of cost about doubles a list, so each unit of
/// handicap also halves the steps. Twice as many steps find hardly any more of the OEIS's formulas.
const DEAREST_OWN_ATOM: Cost = 13;
const DEAREST_TARGET: Cost = 10;
const STEPS: usize = 1_000_000;

/// The search's first look at an atom takes this many steps' time.
const STEPS_PER_ATOM: usize = 8;

/// The last coefficients are left out of the comparison, since peeling may use them up.
const PEELED_AWAY: usize = 3;

/// A sum of a few atoms can be made to fit fewer coefficients than this.
const NARROWEST_WINDOW: usize = 7;

/// One formula is found in many disguises. Spelling is slow, so only the cheapest are spelled.
const RELATIONS_SPELLED: usize = 24;

/// The cost of saying which reading it is, and how many atoms a relation has.
const SHAPE_BITS: f64 = 5.0;

/// The surcharge on each step of the origin from 0, which seldom makes a formula easier to read.
const ORIGIN_SIZE: usize = 2;

/// A definition that fits the window, and its cost.
pub struct Fit {
    pub definition: Definition,
    pub bits: f64,
}

impl Fit {
    /// The most readable comes first, and of those the cheapest.
    pub fn rank(&self) -> (usize, u64) {
        let reading: usize = self.definition.expressions().iter().map(awkwardness).sum();
        (reading + ORIGIN_SIZE * self.definition.origin as usize, self.bits as u64)
    }
}

impl Reading {
    pub fn new(
        terms: &[Fp],
        kind: SeriesKind,
        origin: usize,
        is_equation: bool,
    ) -> Option<Reading> {
        // A logarithm's Taylor series is one coefficient short of the longest.
        let mut series = shifted(origin, terms.iter().copied().take(LONGEST - 1 - origin));
        if kind == SeriesKind::Exponential {
            series = series::over_factorials(&series, 0);
        }
        let window = series.len().saturating_sub(PEELED_AWAY).clamp(NARROWEST_WINDOW, LENGTH);
        (series.len() > window).then_some(Reading { kind, origin, is_equation, series, window })
    }

    /// The fits whose cost in bits is wanted.
    pub fn search(&self, handicap: Cost, wants: &dyn Fn(f64) -> bool) -> Vec<Fit> {
        let own_atoms;
        let atoms: &Atoms = match self.kind {
            _ if self.is_equation => {
                // An e.g.f. has twice the functions to choose from.
                let dearest = DEAREST_OWN_ATOM - Cost::from(self.kind == SeriesKind::Exponential);
                own_atoms =
                    Atoms::up_to(dearest.saturating_sub(handicap), self.kind, Some(&self.series));
                &own_atoms
            }
            SeriesKind::Exponential => &EXPONENTIAL_ATOMS,
            SeriesKind::Ordinary => &ORDINARY_ATOMS,
        };
        // An equation spends that time on its atoms instead.
        let dearest = DEAREST_TARGET - Cost::from(self.is_equation);
        let targets = Targets::up_to(dearest.saturating_sub(handicap), self, atoms);
        let steps = STEPS >> handicap;
        let atom_points =
            atoms.list.iter().take(steps / STEPS_PER_ATOM).map(|atom| (&atom.series[..], atom.lag));
        let target_points = targets.list.iter().map(|target| (&target.series[..], target.lag));
        let mut relations = projective::relations(
            projective::points(target_points, self.window),
            projective::points(atom_points, self.window),
            steps,
        );

        relations.retain(|relation| wants(place_bits(relation)));
        relations.sort_by(|x, y| place_bits(x).total_cmp(&place_bits(y)));
        let fits = relations.iter().take(RELATIONS_SPELLED);
        fits.filter_map(|relation| self.fit(relation, &targets, atoms, wants)).collect()
    }

    /// Solves for the weights of a relation, and puts back what was peeled off.
    fn fit(
        &self,
        relation: &Relation,
        targets: &Targets,
        atoms: &Atoms,
        wants: &dyn Fn(f64) -> bool,
    ) -> Option<Fit> {
        let mut echelon = Echelon::new(self.window);
        let columns = relation.atoms.iter().map(|&rank| &atoms.list[rank].series[..]);
        let one = series::one(self.window);
        [&one[..]]
            .into_iter()
            .chain(columns)
            .all(|column| echelon.push(column).is_none())
            .then_some(())?;
        let weights = echelon.push(&targets.list[relation.target].series)?;
        let weights: Vec<Q> = weights.into_iter().map(lift_rational).collect::<Option<_>>()?;

        let spelled =
            [1.into()].into_iter().chain(relation.atoms.iter().map(|&rank| atoms.spell(rank)));
        let inner = sum(spelled.zip(&weights).map(|(atom, weight): (Expr, _)| atom * weight));
        let (formula, read_off) = targets.restore(relation.target, inner)?;
        // The constant term is no choice: the target's own is known.
        let bits = place_bits(relation)
            + weights[1..].iter().chain(&read_off).map(rational_bits).sum::<f64>();
        let formula = wants(bits).then(|| tidy(&formula))?;
        let rule = match formula.contains(&|node| matches!(node, Expr::Series(..))) {
            true => Rule::Equation(self.kind, Expr::own_series(X), formula),
            false => Rule::Series(self.kind, formula),
        };
        Some(Fit { definition: rule.from(self.origin as i64), bits })
    }
}

/// The cost of naming a relation's target and atoms by their places in their lists.
fn place_bits(relation: &Relation) -> f64 {
    SHAPE_BITS
        + relation.atoms.iter().chain([&relation.target]).map(|&rank| count_bits(rank)).sum::<f64>()
}
