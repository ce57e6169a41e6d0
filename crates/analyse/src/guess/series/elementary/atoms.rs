//! Atoms: small expressions in `x`, and perhaps in the sender's own series `A`, cheapest first.
//!
//! They are built bottom up by functions, products and sums, and one is kept for each value.

use seqmail_formula::{Expr, SeriesKind, X};
use seqmail_math::{Field, Fp, series};

use super::agenda::{Agenda, Cost, EXPLICIT, fingerprint};
use super::functions::{self, Family, Function, Ratio, modular, number, scales};
use seqmail_math::composition::{Powers, shifted, valuation};
use seqmail_math::projective::Lag;

/// The coefficients kept of each atom: as many products as `Fp::dot` adds up in one go.
pub const LENGTH: usize = 16;

/// The costs of `x`, `x^2`, ….
const POWERS_OF_X: [Cost; 6] = [2, 4, 5, 6, 8, 9];

/// Exponents `k` of `x*(1 + c*x)^k`, and its cost besides half that of `c`. Binomial transforms
/// make it far more common as an argument of `A` than its parts suggest.
const BINOMIAL_ARGUMENTS: [(i8, Cost); 5] = [(-1, 4), (1, 5), (-2, 5), (2, 6), (-3, 6)];

/// The extra cost of `A` at anything but `x`.
const COMPOSITION: Cost = 4;

/// The extra cost of a sum: it is needed only inside a function, since the outermost is solved for.
const SUM: Cost = 3;

/// The cost of the cheapest function. A sum with no room for one is of no use.
const CHEAPEST_FUNCTION: Cost = 3;

#[derive(Clone, Copy)]
enum Recipe {
    /// A place in `Atoms::leaves`.
    Leaf(u16),
    Apply {
        function: u16,
        scale: Ratio,
        argument: u32,
    },
    /// The first factor is no product, and comes before every factor of the second.
    Product(u32, u32),
    /// The first plus a multiple of the second.
    Sum(u32, Ratio, u32),
}

pub struct Atom {
    pub series: [Fp; LENGTH],
    pub lag: Lag,
    pub cost: Cost,
    /// Whether it is a logarithm that stands for a factor, and so is no part of any other atom.
    pub is_final: bool,
    recipe: Recipe,
}

pub struct Atoms {
    pub list: Vec<Atom>,
    leaves: Vec<Expr>,
    functions: Vec<Function>,
}

/// A function with a constant in front of its argument.
struct Application {
    function: u16,
    scale: Ratio,
    taylor: Vec<Fp>,
    cost: Cost,
}

impl Atoms {
    /// Every atom that costs at most `dearest`. `own` is the sender's series, if it may appear.
    pub fn up_to(dearest: Cost, kind: SeriesKind, own: Option<&[Fp]>) -> Atoms {
        let mut functions = functions::suited_to(kind);
        functions.extend(own.into_iter().flat_map(functions::of_own_series));
        let mut builder = Builder {
            applications: applications(&functions),
            atoms: Atoms { list: Vec::new(), leaves: Vec::new(), functions },
            agenda: Agenda::up_to(dearest),
        };
        builder.plant_leaves(own.is_some() && kind == SeriesKind::Ordinary);
        while let Some((_, atom)) = builder.agenda.pop() {
            let (rank, is_argument) = (builder.atoms.list.len() as u32, atom.series[0].is_nil());
            let is_part = !atom.is_final && atom.cost < dearest;
            builder.atoms.list.push(atom);
            if is_part {
                builder.multiply(rank);
            }
            if is_part && is_argument {
                builder.apply_functions(rank);
                builder.add(rank);
            }
        }
        builder.atoms
    }

    pub fn spell(&self, rank: usize) -> Expr {
        let part = |rank: u32| self.spell(rank as usize);
        match self.list[rank].recipe {
            Recipe::Leaf(place) => self.leaves[usize::from(place)].clone(),
            Recipe::Apply { function, scale, argument } => {
                let spelling = &self.functions[usize::from(function)].spelling;
                spelling.substitute('u', &(number(scale) * part(argument)))
            }
            Recipe::Product(left, right) => part(left) * part(right),
            Recipe::Sum(left, scale, right) => part(left) + number(scale) * part(right),
        }
    }
}

/// Cheapest first.
fn applications(functions: &[Function]) -> Vec<Application> {
    let mut all = Vec::new();
    for (place, function) in (0..).zip(functions) {
        let base = function.cost + if function.lag < EXPLICIT { COMPOSITION } else { 0 };
        let has_parity = function.has_parity();
        for (scale, cost) in scales().filter(|(scale, _)| scale.0 > 0 || !has_parity) {
            let taylor = function.scaled(scale);
            all.push(Application { function: place, scale, taylor, cost: base + cost });
        }
    }
    all.sort_by_key(|application| application.cost);
    all
}

struct Builder {
    atoms: Atoms,
    applications: Vec<Application>,
    agenda: Agenda<Atom>,
}

impl Atom {
    fn new(terms: impl IntoIterator<Item = Fp>, lag: Lag, recipe: Recipe, cost: Cost) -> Atom {
        let mut series = [Fp::ZERO; LENGTH];
        series.iter_mut().zip(terms).for_each(|(slot, term)| *slot = term);
        Atom { series, lag, cost, is_final: false, recipe }
    }

    fn by(self, function: &Function) -> Atom {
        Atom { is_final: function.family == Family::Logarithm, ..self }
    }

    fn join(self, agenda: &mut Agenda<Atom>) {
        if valuation(&self.series[1..]).is_some() {
            agenda.push(self.cost, fingerprint(&self.series, self.lag), self);
        }
    }

    fn zeros(&self) -> Lag {
        valuation(&self.series).unwrap_or(LENGTH) as Lag
    }
}

impl Builder {
    fn plant_leaves(&mut self, with_binomial_arguments: bool) {
        let mut leaf = |spelling| {
            self.atoms.leaves.push(spelling);
            Recipe::Leaf(self.atoms.leaves.len() as u16 - 1)
        };
        for (exponent, cost) in (1..).zip(POWERS_OF_X) {
            let series = (0..).map(|n| Fp::from(i64::from(n == exponent)));
            Atom::new(series, EXPLICIT, leaf(X.pow(exponent)), cost).join(&mut self.agenda);
        }
        for own in self.atoms.functions.iter().filter(|function| function.lag < EXPLICIT) {
            let (recipe, cost) =
                (leaf(own.spelling.substitute('u', &X)), own.cost.max(POWERS_OF_X[0]));
            Atom::new(own.taylor.clone(), own.lag, recipe, cost).by(own).join(&mut self.agenda);
        }
        for (scale, cost) in scales().filter(|(scale, _)| with_binomial_arguments && scale.1 == 1) {
            let base: Vec<Fp> =
                [Fp::ONE, modular(scale)].into_iter().chain([Fp::ZERO; LENGTH]).collect();
            for (exponent, base_cost) in BINOMIAL_ARGUMENTS {
                let power = series::unit_power(&base, &modular((exponent, 1))).unwrap_or_default();
                let recipe = leaf(X * (number(scale) * X + 1).pow(i64::from(exponent)));
                Atom::new(shifted(1, power), EXPLICIT, recipe, base_cost + cost / 2)
                    .join(&mut self.agenda);
            }
        }
    }

    fn apply_functions(&mut self, argument: u32) {
        let inner = &self.atoms.list[argument as usize];
        let mut powers = None;
        for &Application { function, scale, ref taylor, cost } in &self.applications {
            if !self.agenda.affords(inner.cost + cost) {
                break;
            }
            let outer = &self.atoms.functions[usize::from(function)];
            let lag = inner.lag.min(outer.lag + inner.zeros() - 1);
            let series = powers.get_or_insert_with(|| Powers::of(&inner.series)).apply(taylor);
            let recipe = Recipe::Apply { function, scale, argument };
            Atom::new(series, lag, recipe, inner.cost + cost).by(outer).join(&mut self.agenda);
        }
    }

    fn multiply(&mut self, rank: u32) {
        let right = &self.atoms.list[rank as usize];
        let first_factor = if let Recipe::Product(first, _) = right.recipe { first } else { rank };
        for (place, left) in (0..=first_factor).zip(&self.atoms.list) {
            let cost = left.cost + right.cost;
            if !self.agenda.affords(cost) {
                break;
            }
            if !left.is_final && !matches!(left.recipe, Recipe::Product(..)) {
                let lag = (left.lag + right.zeros()).min(right.lag + left.zeros()).min(EXPLICIT);
                let series = series::multiply(&left.series, &right.series);
                Atom::new(series, lag, Recipe::Product(place, rank), cost).join(&mut self.agenda);
            }
        }
    }

    fn add(&mut self, rank: u32) {
        let right = &self.atoms.list[rank as usize];
        for (scale, extra) in scales() {
            for (place, left) in (0..rank).zip(&self.atoms.list) {
                let cost = left.cost + right.cost + extra + SUM;
                if !self.agenda.affords(cost + CHEAPEST_FUNCTION) {
                    break;
                }
                if !left.is_final && left.series[0].is_nil() {
                    let factor = modular(scale);
                    let series =
                        left.series.iter().zip(&right.series).map(|(&x, &y)| x + factor * y);
                    let recipe = Recipe::Sum(place, scale, rank);
                    Atom::new(series, left.lag.min(right.lag), recipe, cost).join(&mut self.agenda);
                }
            }
        }
    }
}
