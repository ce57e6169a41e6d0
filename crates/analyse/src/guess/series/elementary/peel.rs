//! Targets: the sender's series with its outer operations undone, cheapest first.
//!
//! Undoing a power and then a logarithm turns `1/(1 + log(1 - x*A(x)))^2` into `x*A(x)`.

use std::sync::LazyLock;

use seqmail_formula::{Expr, SeriesKind, X, call};
use seqmail_math::linear::lift_rational;
use seqmail_math::{Field, Fp, Q, series};

use super::agenda::{Agenda, Cost, EXPLICIT, fingerprint};
use super::atoms::{Atoms, LENGTH};
use super::functions::{EXP, FUNCTIONS, Family, Function, modular, scales};
use seqmail_math::composition::{Powers, rescaled, shifted, square_root, valuation};
use seqmail_math::projective::Lag;

/// The terms, read as a series of one kind.
pub struct Reading {
    pub kind: SeriesKind,
    pub origin: usize,
    /// Whether the series itself may appear in its formula.
    pub is_equation: bool,
    pub series: Vec<Fp>,
    /// How many coefficients are compared.
    pub window: usize,
}

/// The cost of the two steps that most formulas need: a logarithm, and taking out a power of `x`.
const USUAL_STEP: Cost = 1;

/// The extra cost of a function that has a constant added to it.
const ADDED_CONSTANT: Cost = 2;

/// The costs of taking out a constant term along with the power of `x`, and of doing so twice running.
const FIRST_TERM: Cost = 2;
const SECOND_TERM: Cost = 4;

/// The cost of reverting the whole series; anything inside it costs twice as much.
const REVERSION: Cost = 3;

/// One operation undone. `S` is the series before, and `T` what is left of it.
#[derive(Clone, Copy)]
enum Step {
    /// `S = constant + factor*f(T)`.
    Function { function: usize, constant: Fp, factor: Fp },
    /// `S = constant + factor*x^power*T`, with `T(0) = 1`.
    Leading { constant: Fp, factor: Fp, power: usize },
    /// `S = Series_Reversion(x^shift*T)/x^shift`.
    Reversion { shift: usize },
    /// `S = T*atom`.
    Times(usize),
    /// `S = T(atom)`.
    At(usize),
}

pub struct Target {
    pub series: Vec<Fp>,
    pub lag: Lag,
    /// The rank of the target that this was peeled from, and how.
    from: Option<(usize, Step)>,
}

/// The inverse of `f(u) - f(0)`; for an even `f`, that of `f(sqrt(u)) - f(0)`.
struct Inverse {
    function: usize,
    is_even: bool,
    taylor: Vec<Fp>,
}

static INVERSES: LazyLock<Vec<Inverse>> = LazyLock::new(|| {
    let invert = |(function, Function { taylor, .. }): (usize, &Function)| {
        let is_even = taylor[1].is_nil();
        let over_u: Vec<Fp> =
            taylor.iter().step_by(1 + usize::from(is_even)).skip(1).copied().collect();
        Some(Inverse { function, is_even, taylor: shifted(1, series::revert(&over_u)?) })
    };
    FUNCTIONS.iter().enumerate().filter_map(invert).collect()
});

pub struct Targets<'a> {
    pub list: Vec<Target>,
    reading: &'a Reading,
    atoms: &'a Atoms,
    agenda: Agenda<Target>,
}

impl<'a> Targets<'a> {
    /// Every target whose steps cost at most `dearest`.
    pub fn up_to(dearest: Cost, reading: &'a Reading, atoms: &'a Atoms) -> Self {
        let mut targets =
            Targets { list: Vec::new(), reading, atoms, agenda: Agenda::up_to(dearest) };
        let whole = Target { series: reading.series.clone(), lag: 0, from: None };
        targets.agenda.push(0, fingerprint(&whole.series, 0), whole);
        while let Some((cost, target)) = targets.agenda.pop() {
            if cost < dearest {
                targets.take_leading(&target, cost);
                targets.undo_functions(&target, cost);
                targets.revert(&target, cost);
                targets.undo_atoms(&target, cost);
            }
            targets.list.push(target);
        }
        targets
    }

    /// Queues what a step leaves of the target that is next to be listed.
    fn push(&mut self, series: Vec<Fp>, lag: Lag, step: Step, cost: Cost) {
        if series.len() >= self.reading.window && valuation(&series[1..]).is_some() {
            let from = Some((self.list.len(), step));
            self.agenda.push(cost, fingerprint(&series, lag), Target { series, lag, from });
        }
    }

    fn take_leading(&mut self, target: &Target, cost: Cost) {
        let Some(power) = valuation(&target.series[1..]).map(|zeros| zeros + 1) else { return };
        let (constant, factor) = (target.series[0], target.series[power]);
        let extra = match target.from {
            Some((_, Step::Leading { .. })) => SECOND_TERM,
            _ if constant.is_nil() => USUAL_STEP,
            _ => FIRST_TERM,
        };
        let inverse = factor.invert();
        let rest = target.series[power..].iter().map(|&term| term * inverse).collect();
        self.push(
            rest,
            target.lag - power as Lag,
            Step::Leading { constant, factor, power },
            cost + extra,
        );
    }

    fn undo_functions(&mut self, target: &Target, cost: Cost) {
        let (start, mut powers) = (target.series[0], None);
        let is_exponential = self.reading.kind == SeriesKind::Exponential;
        for inverse in
            INVERSES.iter().filter(|inverse| !inverse.is_even || target.series[1].is_nil())
        {
            let function = &FUNCTIONS[inverse.function];
            let cost = match inverse.function {
                EXP => cost + USUAL_STEP,
                // The outermost function is likelier than one in an atom.
                _ if is_exponential || function.family == Family::Algebraic => {
                    cost + function.cost - 1
                }
                _ => continue,
            };
            for (factor, over_factor, extra) in factors(function, start) {
                if !self.agenda.affords(cost + extra) {
                    break;
                }
                let powers = powers.get_or_insert_with(|| Powers::of(&target.series));
                let inner: Vec<Fp> =
                    powers.apply(&rescaled(&inverse.taylor, over_factor)).collect();
                if let Some(inner) = if inverse.is_even { square_root(&inner) } else { Some(inner) }
                {
                    let lag = target.lag - (target.series.len() - inner.len()) as Lag;
                    let constant = start - factor * function.taylor[0];
                    let step = Step::Function { function: inverse.function, constant, factor };
                    self.push(inner, lag, step, cost + extra);
                }
            }
        }
    }

    fn revert(&mut self, target: &Target, cost: Cost) {
        let cost = cost + if target.from.is_none() { REVERSION } else { 2 * REVERSION };
        let zeros = usize::from(target.series[0].is_nil());
        if !self.reading.is_equation
            && self.agenda.affords(cost)
            && let Some(reverted) = series::revert(&target.series[zeros..])
        {
            self.push(
                shifted(zeros, reverted),
                target.lag,
                Step::Reversion { shift: 1 - zeros },
                cost,
            );
        }
    }

    fn undo_atoms(&mut self, target: &Target, cost: Cost) {
        let known = &target.series[..target.series.len().min(LENGTH)];
        for (rank, atom) in self.atoms.list.iter().enumerate() {
            let cost = cost + atom.cost;
            if !self.agenda.affords(cost) {
                break;
            }
            if atom.lag < EXPLICIT || atom.is_final {
                continue;
            }
            if let Some(quotient) = series::divide(known, &atom.series) {
                self.push(quotient, target.lag, Step::Times(rank), cost);
            } else if !self.reading.is_equation
                && target.from.is_none()
                && let Some(reverted) = series::revert(&atom.series[1..known.len()])
            {
                let series = Powers::of(&shifted(1, reverted)).apply(known).collect();
                self.push(series, target.lag, Step::At(rank), cost);
            }
        }
    }

    /// The sender's series, given a formula for a target; and the constants that were read off
    /// the terms on the way, and not chosen from a list.
    pub fn restore(&self, mut rank: usize, mut formula: Expr) -> Option<(Expr, Vec<Q>)> {
        let mut read_off = vec![lift_rational(self.reading.series[0])?];
        while let Some((parent, step)) = self.list[rank].from {
            formula = match step {
                Step::Function { function, constant, factor } => {
                    FUNCTIONS[function].spelling.substitute('u', &formula) * lift_rational(factor)?
                        + lift_rational(constant)?
                }
                Step::Leading { constant, factor, power } => {
                    read_off.push(lift_rational(factor)?);
                    formula * X.pow(power) * lift_rational(factor)? + lift_rational(constant)?
                }
                Step::Reversion { shift } => {
                    call("Series_Reversion", [formula * X.pow(shift)]) / X.pow(shift)
                }
                Step::Times(atom) => formula * self.atoms.spell(atom),
                Step::At(atom) => formula.substitute('x', &self.atoms.spell(atom)),
            };
            rank = parent;
        }
        Some((formula, read_off))
    }
}

/// The factors that a function may have in a series that starts so, cheapest first, each with its
/// reciprocal and its cost. If `f(0) = 1` the start is the factor; otherwise it is added.
fn factors(function: &Function, start: Fp) -> impl Iterator<Item = (Fp, Fp, Cost)> {
    let is_unit = !function.taylor[0].is_nil();
    let from_start = (is_unit && !start.is_nil()).then(|| (start, start.invert(), 0));
    let added = if start.is_nil() { 0 } else { ADDED_CONSTANT };
    let is_odd = function.has_parity() && !function.taylor[1].is_nil();
    let listed =
        scales().take_while(move |_| !is_unit).filter(move |(scale, _)| scale.0 > 0 || !is_odd);
    from_start.into_iter().chain(listed.map(move |((above, below), cost)| {
        (modular((above, below)), modular((below * above.signum(), above.abs())), added + cost)
    }))
}
