//! The terms of a definition.

use seqmail_math::{Field, Q, primes, whole};

use super::scalar::Machine;
use super::series::{Compiler, HIGHEST_POWER};
use super::{Outcome, Stop, equation, patterns, polynomial, searches, surds};
use crate::{Definition, Expr, PrimeClass, Rule, SeriesKind, Triangle};

/// Beyond its budget, each term wanted brings this many steps, so that long lists can be checked.
const STEPS_A_TERM: u64 = 3000;

impl Definition {
    /// The first `count` terms, or as many as can be computed.
    pub fn terms(&self, count: usize) -> Vec<Q> {
        self.run(count, super::STEPS).0
    }

    /// The same within a budget of steps, and why there are no more, if they are fewer.
    pub fn run(&self, count: usize, steps: u64) -> (Vec<Q>, Option<Stop>) {
        let steps = steps.saturating_add(STEPS_A_TERM.saturating_mul(count as u64));
        let mut machine = Machine::new(self, count, steps);
        let stop = run(&mut machine);
        (machine.terms, stop)
    }

    /// The same, but it stops at the first irrational number on the way, so each term is certain.
    pub fn run_exactly(&self, count: usize, steps: u64) -> (Vec<Q>, Option<Stop>) {
        let steps = steps.saturating_add(STEPS_A_TERM.saturating_mul(count as u64));
        let mut machine = Machine::new(self, count, steps);
        machine.takes_reals = false;
        let stop = run(&mut machine);
        (machine.terms, stop)
    }
}

/// Computes the terms that the machine wants, or says why it could not.
pub fn run(machine: &mut Machine) -> Option<Stop> {
    let stop = fill(machine).err();
    machine.terms.truncate(machine.wanted());
    stop.filter(|_| !machine.is_done())
}

fn fill(machine: &mut Machine) -> Outcome<()> {
    let definition = machine.definition;
    if !matches!(definition.rule, Rule::Triangle(_)) {
        machine.terms.extend(definition.first.iter().take(machine.wanted()).cloned());
    }
    match &definition.rule {
        Rule::Term(formula) => each(machine, |machine, n| machine.exact_at(formula, &[('n', n)])),
        Rule::Cases(cases) => each(machine, |machine, index| {
            let period = cases.len() as i64;
            let case = &cases[index.rem_euclid(period) as usize];
            machine.exact_at(case, &[('n', index.div_euclid(period))])
        }),
        Rule::Digits { .. } => {
            let formula = definition.as_term().ok_or(Stop::UnknownTerm)?;
            each(machine, |machine, n| machine.exact_at(&formula, &[('n', n)]))
        }
        Rule::Series(kind, series) => expand(machine, *kind, series),
        Rule::Equation(..) => {
            let mut terms = machine.terms.clone();
            let outcome = equation::solve(machine, &mut terms);
            machine.terms = terms;
            outcome
        }
        Rule::Set { from, reach, condition, value } => {
            searches::members(machine, *from..*reach, condition, value)
        }
        Rule::Least { from, condition, is_new } => {
            each(machine, |machine, n| searches::least(machine, n, from, condition, *is_new))
        }
        Rule::Multiplicative { additive, cases } => {
            each(machine, |machine, n| over_prime_powers(machine, n, *additive, cases))
        }
        Rule::Triangle(triangle) => {
            let mut cells = triangle.layout.cells();
            each(machine, |machine, _| cell(machine, triangle, cells.next().unwrap_or_default()))
        }
        Rule::Polynomials { .. } => polynomial::rows(machine),
        Rule::Runs { length, value } => patterns::runs(machine, length, value),
        Rule::FigureFigure => patterns::figure_figure(machine),
        Rule::Substitution(images) => patterns::fixed_point(machine, images),
        Rule::Model(model) => {
            let passed = usize::try_from(machine.next_index() - model.first_index());
            let passed = passed.map_err(|_| Stop::UnknownTerm)?;
            let counts = model.first_counts(passed + machine.wanted() - machine.terms.len());
            machine.terms.extend(counts.into_iter().skip(passed).map(whole));
            Err(Stop::TooSlow)
        }
        Rule::ContinuedFraction(value) => patterns::partial_quotients(machine, value),
        Rule::Complement(of) => {
            patterns::by_membership(machine, of, |k, is_in| (!is_in).then_some(k))
        }
        Rule::Marked { places, marked, other } => {
            patterns::by_membership(machine, places, |_, is_in| {
                Some(if is_in { *marked } else { *other })
            })
        }
        Rule::Bisection { .. } | Rule::Values(_) | Rule::Listed(_) => Err(Stop::UnknownTerm),
    }
}

fn each(
    machine: &mut Machine,
    mut term: impl FnMut(&mut Machine, i64) -> Outcome<Q>,
) -> Outcome<()> {
    while !machine.is_done() {
        let next = machine.deciding(|machine| term(machine, machine.next_index()))?;
        machine.terms.push(next);
    }
    Ok(())
}

fn expand(machine: &mut Machine, kind: SeriesKind, series: &Expr) -> Outcome<()> {
    let origin = machine.definition.origin;
    let last = origin.saturating_add(machine.wanted() as i64 - 1).min(HIGHEST_POWER);
    (0..=HIGHEST_POWER).contains(&origin).then_some(()).ok_or(Stop::NoSeries)?;
    let mut compiler = Compiler::<Q>::new(machine, Vec::new(), last);
    let [series, surd] = surds::split(series).unwrap_or([series.clone(), 0.into()]);
    let (series, surd) = (compiler.compile(&series)?, compiler.compile(&surd)?);
    compiler.require_start(&series, origin)?;
    let (mut graph, mut weight) = (compiler.graph, whole(1));
    let outcome = (0..=last).try_for_each(|n| {
        if kind == SeriesKind::Exponential {
            weight = weight.times(&whole(n.max(1)));
        }
        if !graph.coefficient(&surd, n)?.is_nil() {
            return Err(Stop::Irrational);
        }
        if n >= machine.next_index() {
            machine.terms.push(graph.coefficient(&series, n)?.times(&weight));
        }
        Ok(())
    });
    super::series::settle_steps(machine, &graph)?;
    outcome.and(Err(Stop::TooSlow))
}

fn over_prime_powers(
    machine: &mut Machine,
    n: i64,
    additive: bool,
    cases: &[(PrimeClass, Expr)],
) -> Outcome<Q> {
    let mut powers = u64::try_from(n).ok().and_then(primes::factor).ok_or(Stop::UnknownTerm)?;
    powers.try_fold(whole(u8::from(!additive)), |joined, (p, e)| {
        let (_, local) = cases.iter().find(|case| case.0.holds(p)).ok_or(Stop::UnknownTerm)?;
        let local = machine.exact_at(local, &[('p', p as i64), ('e', e.into())])?;
        Ok(if additive { joined.plus(&local) } else { joined.times(&local) })
    })
}

/// The cell in this row and column, both counted from 0.
fn cell(machine: &mut Machine, triangle: &Triangle, (row, column): (i64, i64)) -> Outcome<Q> {
    let (layout, n) = (triangle.layout, row + triangle.corner.0);
    let earlier = |machine: &Machine, column| {
        layout.read(&machine.terms, row, column).ok_or(Stop::UnknownTerm)
    };
    let on_a_line = |machine: &mut Machine, column: i64| {
        let k = whole(column + triangle.corner.1);
        let line = triangle
            .lines
            .iter()
            .find(|line| machine.exact_at(&line.0, &[('n', n)]).as_ref() == Ok(&k));
        machine.exact_at(&line.ok_or(Stop::UnknownTerm)?.1, &[('n', n)])
    };
    if triangle.symmetric && 2 * column > layout.last(row) {
        return earlier(machine, layout.last(row) - column);
    }
    let stated = machine.definition.first.get(machine.terms.len());
    match on_a_line(machine, column) {
        Err(Stop::UnknownTerm) => {}
        outcome => return outcome,
    }
    if let Some(top) = triangle.top.as_ref().filter(|_| row == 0) {
        return machine.exact_at(top, &[('k', column + triangle.corner.1)]);
    }
    match (stated, &triangle.formula, &triangle.row_sum) {
        (Some(stated), ..) => Ok(stated.clone()),
        (_, Some(formula), _) => {
            machine.exact_at(formula, &[('n', n), ('k', column + triangle.corner.1)])
        }
        (.., Some(total)) => {
            let total = machine.exact_at(total, &[('n', n)])?;
            (0..=layout.last(row)).filter(|&other| other != column).try_fold(
                total,
                |rest, other| {
                    let other = if other < column {
                        earlier(machine, other)
                    } else {
                        on_a_line(machine, other)
                    };
                    Ok(rest.minus(&other?))
                },
            )
        }
        _ => Err(Stop::UnknownTerm),
    }
}
