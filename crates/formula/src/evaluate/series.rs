//! Turns an expression in `x` into a graph of operations on power series.

use seqmail_math::{Field, Q, exact_power};

use super::graph::{Graph, NodeId, ONE, Operation, Series, UNKNOWN};
use super::scalar::Machine;
use super::{LONGEST_TERM_BITS, Outcome, Stop};
use crate::functions::{Expansion, Function};
use crate::{Expr, Fold, N, Operator, Range, Rule, Sequence, X, call};

/// Series take quadratic time or worse, so none is computed beyond this power.
pub const HIGHEST_POWER: i64 = 420;
/// Endless sums go this far past the power wanted, for the sake of later divisions by `x`; and a
/// divisor may start with this many zeros more.
const SLACK: i64 = 8;
/// This many steps on coefficients, which run in tight loops, take as long as one on a tree.
const STEPS_IN_ONE: u64 = 3;
/// Higher whole powers are taken by a recurrence, which needs the leading coefficient.
const HIGHEST_MULTIPLIED: i64 = 4;
/// A higher power of `x` is taken to be this one, which is as far out of sight.
const FARTHEST_SHIFT: i64 = 1 << 40;

/// A continued fraction gives no more terms than this, since the graph is walked by recursion.
const DEEPEST_LEVEL: i64 = 60;
/// Stands for the rest of a continued fraction.
const NEXT_LEVEL: char = 'G';

pub struct Compiler<'m, 'a, F> {
    machine: &'m mut Machine<'a>,
    pub graph: Graph<F>,
    /// The highest power wanted.
    last: i64,
    /// The series that `u` and `y` stand for in a function's expansion.
    bound: Vec<(char, Series<F>)>,
}

/// `[x^power] series`.
pub fn coefficient(machine: &mut Machine, series: &Expr, power: i64) -> Outcome<Q> {
    if power > HIGHEST_POWER {
        return Err(Stop::TooSlow);
    }
    let mut compiler = Compiler::new(machine, Vec::new(), power);
    let value =
        compiler.compile(series).and_then(|series| compiler.graph.coefficient(&series, power));
    let graph = compiler.graph;
    settle_steps(machine, &graph)?;
    value
}

/// Takes from the machine's budget what the graph has used of it.
pub fn settle_steps<F>(machine: &mut Machine, graph: &Graph<F>) -> Outcome<()> {
    machine.spend(machine.steps_left().saturating_sub(graph.steps_left / STEPS_IN_ONE))
}

impl<F: Field> Series<F> {
    fn of(node: NodeId) -> Series<F> {
        Series { node, shift: 0, scale: F::of(1) }
    }

    fn monomial(scale: F, shift: i64) -> Series<F> {
        Series { node: ONE, shift, scale }
    }
}

impl<'m, 'a, F: Field> Compiler<'m, 'a, F> {
    /// `known` starts the unknown series, if there is one.
    pub fn new(machine: &'m mut Machine<'a>, known: Vec<F>, last: i64) -> Self {
        let graph = Graph::new(known, STEPS_IN_ONE.saturating_mul(machine.steps_left()));
        Compiler { machine, graph, last, bound: Vec::new() }
    }

    fn node(&mut self, operation: Operation<F>) -> NodeId {
        self.graph.add(operation, Vec::new())
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.mentions('x') || self.bound.iter().any(|bound| expr.mentions(bound.0))
    }

    fn scalar(&mut self, expr: &Expr) -> Outcome<Q> {
        self.machine.value(expr)?.exact()
    }

    pub fn compile(&mut self, expr: &Expr) -> Outcome<Series<F>> {
        self.graph.steps_left = self.graph.steps_left.checked_sub(1).ok_or(Stop::TooSlow)?;
        Ok(match expr {
            _ if !self.varies(expr) => Series::monomial(F::of_rational(&self.scalar(expr)?), 0),
            Expr::Variable(name) => match self.bound.iter().rfind(|bound| bound.0 == *name) {
                Some((_, series)) => series.clone(),
                None => Series::monomial(F::of(1), 1),
            },
            Expr::Add(all) | Expr::Mul(all) => {
                let all = all.iter().map(|one| self.compile(one)).collect::<Outcome<_>>()?;
                if matches!(expr, Expr::Add(_)) { self.sum(all) } else { self.product(all) }
            }
            Expr::Power(pair) if self.varies(&pair[1]) => {
                self.compile(&call("exp", [&pair[1] * call("log", [pair[0].clone()])]))?
            }
            Expr::Power(pair) => {
                let (base, exponent) = (self.compile(&pair[0])?, self.scalar(&pair[1])?);
                self.power(base, &exponent)?
            }
            Expr::Call(function, arguments) if arguments.len() == 1 => {
                let argument = self.compile(&arguments[0])?;
                self.apply(function, argument)?
            }
            Expr::Series(order, argument) => {
                let outer =
                    (0..*order).fold(UNKNOWN, |node, _| self.node(Operation::Derivative(node)));
                if **argument == X {
                    return Ok(Series::of(outer));
                }
                let inner = self.compile(argument).and_then(|inner| self.normalised(inner))?;
                (inner.shift > 0).then_some(()).ok_or(Stop::NoSeries)?;
                Series::of(self.node(Operation::Composition(outer, inner)))
            }
            Expr::Fold(fold) => self.fold(fold)?,
            Expr::Term(Sequence::Part(part), indices)
                if let (Rule::Term(level), [index]) = (&part.rule, &indices[..]) =>
            {
                let first = self.machine.integer(index)?;
                self.nested(level, first)?
            }
            _ => return Err(Stop::NoSeries),
        })
    }

    fn sum(&mut self, mut summands: Vec<Series<F>>) -> Series<F> {
        summands.retain(|one| !one.scale.is_nil());
        let shift = summands.iter().map(|one| one.shift).min().unwrap_or(0);
        summands.iter_mut().for_each(|one| one.shift -= shift);
        Series { shift, ..Series::of(self.node(Operation::Sum(summands.into()))) }
    }

    fn product(&mut self, factors: Vec<Series<F>>) -> Series<F> {
        factors.into_iter().fold(Series::of(ONE), |product, factor| Series {
            node: match (product.node, factor.node) {
                (ONE, other) | (other, ONE) => other,
                (left, right) => self.node(Operation::Product(left, right)),
            },
            shift: product
                .shift
                .saturating_add(factor.shift)
                .clamp(-FARTHEST_SHIFT, FARTHEST_SHIFT),
            scale: product.scale.times(&factor.scale),
        })
    }

    /// The same series, with a node whose constant term is 1.
    fn normalised(&mut self, series: Series<F>) -> Outcome<Series<F>> {
        if series.node == ONE {
            return if series.scale.is_nil() { Err(Stop::DivisionByZero) } else { Ok(series) };
        }
        for zeros in 0..=self.last.max(0) + SLACK {
            let lead = self.graph.coefficient(&series, series.shift + zeros)?;
            if let Some(inverse) = lead.reciprocal() {
                let unit = Series { shift: -zeros, scale: series.scale.times(&inverse), ..series };
                let node = self.plain_node(unit);
                return Ok(Series { node, shift: series.shift + zeros, scale: lead });
            }
        }
        Err(Stop::DivisionByZero)
    }

    /// One node for a series that has no negative powers.
    fn plain_node(&mut self, series: Series<F>) -> NodeId {
        let is_plain = series.shift == 0 && series.scale == F::of(1);
        if is_plain { series.node } else { self.node(Operation::Sum([series].into())) }
    }

    fn power(&mut self, base: Series<F>, exponent: &Q) -> Outcome<Series<F>> {
        if let Some(count @ 0..=HIGHEST_MULTIPLIED) = exponent.small() {
            return Ok(self.product(vec![base; count as usize]));
        }
        let base = self.normalised(base)?;
        let shift = exponent.times(&Q::of(base.shift)).min(Q::of(FARTHEST_SHIFT));
        let shift = shift.small().ok_or(Stop::NoSeries)?;
        let scale = match (base.scale.to_rational(), exponent.small()) {
            (Some(lead), _) => {
                exact_power(&lead, exponent, LONGEST_TERM_BITS).map(|scale| F::of_rational(&scale))
            }
            (None, Some(count @ 0..)) => Some(base.scale.power(count as usize)),
            (None, Some(count)) => {
                base.scale.reciprocal().map(|inverse| inverse.power(-count as usize))
            }
            (None, None) => None,
        };
        let node = if base.node == ONE {
            ONE
        } else {
            self.node(Operation::Power(base.node, F::of_rational(exponent)))
        };
        Ok(Series { node, shift, scale: scale.ok_or(Stop::NoSeries)? })
    }

    /// Fails unless the coefficients below `x^power` are 0.
    pub fn require_start(&mut self, series: &Series<F>, power: i64) -> Outcome<()> {
        for lower in series.shift..power {
            self.graph.coefficient(series, lower)?.is_nil().then_some(()).ok_or(Stop::NoSeries)?;
        }
        Ok(())
    }

    fn expand(&mut self, template: &str, bound: Vec<(char, Series<F>)>) -> Outcome<Series<F>> {
        let outer = std::mem::replace(&mut self.bound, bound);
        let expanded = self.compile(&Expr::known(template));
        self.bound = outer;
        expanded
    }

    fn apply(&mut self, function: &Function, argument: Series<F>) -> Outcome<Series<F>> {
        match function.expansion.ok_or(Stop::NoSeries)? {
            Expansion::Alias(template) => self.expand(template, vec![('u', argument)]),
            Expansion::Slope { at, value, slope } => {
                self.require_start(&argument, 0)?;
                if self.graph.coefficient(&argument, 0)? != F::of(at) {
                    return Err(Stop::NoSeries);
                }
                let own = self.graph.add(Operation::Listed, vec![F::of(value)]);
                let plain = self.plain_node(argument);
                let inner = Series::of(self.node(Operation::Derivative(plain)));
                let outer =
                    self.expand(slope, vec![('u', Series::of(plain)), ('y', Series::of(own))])?;
                let derivative = self.product(vec![inner, outer]);
                let derivative = self.plain_node(derivative);
                self.graph.define(own, Operation::Integral(derivative));
                Ok(Series::of(own))
            }
            Expansion::Reversion => {
                let inverse = self.power(argument, &Q::of(-1))?;
                (inverse.shift == -1).then_some(()).ok_or(Stop::NoSeries)?;
                let ratio = self.plain_node(Series { shift: 0, ..inverse });
                Ok(Series { shift: 1, ..Series::of(self.node(Operation::Lagrange(ratio))) })
            }
        }
    }

    /// Level `first` of a continued fraction. Each level must settle one more power of `x`.
    fn nested(&mut self, level: &Expr, first: i64) -> Outcome<Series<F>> {
        let next = Expr::own_term(N + 1);
        let level = level.rewrite(&|node| (*node == next).then(|| NEXT_LEVEL.into()));
        let at = |compiler: &mut Self, index: i64, below: Series<F>| {
            let scope = compiler.machine.bind('n', index);
            compiler.bound.push((NEXT_LEVEL, below));
            let series = compiler.compile(&level);
            compiler.bound.pop();
            compiler.machine.unbind(scope);
            series
        };
        // The constant is odd so that no level cancels it.
        let constant = |value: i64| Series::monomial(F::of(value).over(1009), 0);
        let depth = self.last.clamp(0, DEEPEST_LEVEL) + 2 * SLACK;
        let deepest = first.saturating_add(depth);
        let (one, other) = (at(self, deepest, constant(1))?, at(self, deepest, constant(-1))?);
        let change =
            self.sum(vec![one.clone(), Series { scale: other.scale.times(&F::of(-1)), ..other }]);
        self.require_start(&change, 1)?;
        let whole = (first..deepest).rev().try_fold(one, |below, index| at(self, index, below))?;
        let length = usize::try_from(depth - SLACK - whole.shift).unwrap_or(0);
        Ok(Series { node: self.node(Operation::Truncated(whole.node, length)), ..whole })
    }

    fn fold(&mut self, fold: &Fold) -> Outcome<Series<F>> {
        let is_endless = matches!(fold.range, Range::From(_));
        let (mut all, mut limit) = (Vec::new(), self.last + SLACK + 1);
        for index in self.machine.indices(&fold.range, Some(limit - 1))? {
            let scope = self.machine.bind(fold.index, index);
            let compiled = self.compile(&fold.body);
            self.machine.unbind(scope);
            match compiled {
                Ok(series) => all.push(series),
                // A sequence that ends here leaves the earlier coefficients as they are.
                Err(Stop::UnknownTerm | Stop::TooLong) if is_endless => {
                    limit = index;
                    break;
                }
                Err(stop) => return Err(stop),
            }
        }
        let whole = match fold.operator {
            Operator::Sum => self.sum(all),
            Operator::Product => self.product(all),
        };
        let length = usize::try_from(limit - whole.shift).unwrap_or(0);
        let node = if is_endless {
            self.node(Operation::Truncated(whole.node, length))
        } else {
            whole.node
        };
        Ok(Series { node, ..whole })
    }
}
