//! What can be told of a value before it is computed: whether it is whole, and its sign. A program
//! is plainer where these are known, and takes the general way where they are not.

use num_traits::Signed;
use seqmail_math::Q;

use crate::{Definition, Expr, Fold, Range, Rule, Sequence, sum};

/// A polynomial is tried for whole values at no more points than this.
const MOST_POINTS: i64 = 300;

/// Each kind includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Integer,
    Rational,
    Real,
    Series,
}

#[derive(Clone)]
struct Variable {
    name: char,
    kind: Kind,
    low: Option<Expr>,
    high: Option<Expr>,
    /// A number that it divides.
    multiple: Option<Expr>,
}

#[derive(Clone)]
pub struct Scope {
    /// The outermost first. Bounds are in terms of the variables further out.
    variables: Vec<Variable>,
    /// The kind of the terms of the sequence being defined.
    pub terms: Kind,
}

impl Scope {
    /// The scope of a definition's own expressions.
    pub fn of(definition: &Definition) -> Scope {
        let start = definition.origin + definition.first.len() as i64;
        let empty = Scope { variables: Vec::new(), terms: Kind::Integer };
        let mut scope = match &definition.rule {
            Rule::Term(_) | Rule::Digits { .. } => empty.from('n', start),
            Rule::Cases(cases) => {
                empty.from('i', start).from('n', start.div_euclid(cases.len().max(1) as i64))
            }
            Rule::Set { from, .. } => empty.from('k', *from),
            Rule::Least { .. } => empty.from('n', start).from('k', 0),
            Rule::Runs { .. } => empty.from('k', 1),
            Rule::Multiplicative { .. } => empty.from('p', 2).from('e', 1),
            Rule::Triangle(triangle) => {
                let columns = Range::Between(triangle.corner.1.into(), triangle.last_column());
                empty.from('n', triangle.corner.0).over('k', &columns)
            }
            _ => empty,
        };
        let is_whole = match &definition.rule {
            Rule::Series(..) | Rule::Equation(..) => false,
            Rule::Digits { .. } | Rule::ContinuedFraction(_) => true,
            _ => definition.expressions().iter().all(|expr| scope.kind(expr) == Kind::Integer),
        };
        if !is_whole || !definition.first.iter().all(Q::is_integer) {
            scope.terms = Kind::Rational;
        }
        scope
    }

    fn with(&self, variable: Variable) -> Scope {
        let variables = self.variables.iter().cloned().chain([variable]).collect();
        Scope { variables, terms: self.terms }
    }

    /// With one more variable, an integer from `low` on.
    pub fn from(&self, name: char, low: i64) -> Scope {
        self.over(name, &Range::From(low.into()))
    }

    /// With one more variable, which runs over a range.
    pub fn over(&self, name: char, range: &Range) -> Scope {
        let (low, high, multiple) = match range.clone() {
            Range::Between(low, high) => (low, Some(high), None),
            Range::From(low) => (low, None, None),
            Range::Divisors(of) => (1.into(), Some(of.clone()), Some(of)),
        };
        self.with(Variable { name, kind: Kind::Integer, low: Some(low), high, multiple })
    }

    /// With letters that stand for any rational number.
    pub fn with_symbols(&self, names: &[char]) -> Scope {
        let symbol =
            |name| Variable { name, kind: Kind::Rational, low: None, high: None, multiple: None };
        names.iter().fold(self.clone(), |scope, &name| scope.with(symbol(name)))
    }

    /// With the unknown `t` of a root.
    pub fn solving(&self) -> Scope {
        self.with(Variable { name: 't', kind: Kind::Real, low: None, high: None, multiple: None })
    }

    fn variable(&self, name: char) -> Option<&Variable> {
        self.variables.iter().rfind(|variable| variable.name == name)
    }

    pub fn binds(&self, name: char) -> bool {
        self.variable(name).is_some()
    }

    fn inside(&self, fold: &Fold) -> Scope {
        self.over(fold.index, &fold.range)
    }

    pub fn kind(&self, expr: &Expr) -> Kind {
        match expr {
            _ if expr.mentions('x') => Kind::Series,
            Expr::Coefficient(_) | Expr::Series(..) => Kind::Rational,
            Expr::Fold(fold) => self.inside(fold).kind(&fold.body),
            // The parts are judged first: Rust 1.95 at full optimisation turned the direct recursion
            // into a loop that gave wrong kinds.
            _ => self.kind_from(expr, &Vec::from_iter(expr.children().map(|one| self.kind(one)))),
        }
    }

    fn kind_from(&self, expr: &Expr, parts: &[Kind]) -> Kind {
        let widest = parts.iter().copied().max().unwrap_or(Kind::Integer);
        match expr {
            Expr::Number(number) if !number.is_integer() => Kind::Rational,
            Expr::Variable(name) => self.variable(*name).map_or(Kind::Integer, |one| one.kind),
            Expr::Add(_) | Expr::Mul(_)
                if widest == Kind::Rational
                    && (self.is_cofactor(expr) || is_whole_polynomial(expr)) =>
            {
                Kind::Integer
            }
            Expr::Power(_) if parts[1] > Kind::Integer => Kind::Real,
            Expr::Power(pair) if pair[0].as_integer() == Some(-1) => Kind::Integer,
            Expr::Power(pair) if !self.is_nonnegative(&pair[1]) => widest.max(Kind::Rational),
            Expr::Call(function, _) => match function.name {
                "abs" | "min" | "max" | "if" => widest,
                "binomial" => parts[0].min(Kind::Rational),
                _ if function.is_fractional => Kind::Rational,
                _ if function.word.is_none() && function.exact.is_none() => Kind::Real,
                _ => Kind::Integer,
            },
            Expr::Term(_, indices) if indices.is_empty() => Kind::Real,
            Expr::Term(Sequence::Own, _) => self.terms,
            Expr::Term(Sequence::Part(part), _) if is_whole_series(part) => Kind::Integer,
            Expr::Term(Sequence::Part(part), _) => Scope::of(part).terms,
            _ => widest,
        }
    }

    /// Whether it is a multiple of `n/d`, where `d` divides `n`.
    fn is_cofactor(&self, expr: &Expr) -> bool {
        let (above, Expr::Variable(divisor)) = expr.as_fraction() else { return false };
        let multiple = self.variable(divisor).and_then(|divisor| divisor.multiple.as_ref());
        let is_factor = |of: &Expr| above == *of || above.factors().contains(of);
        multiple.is_some_and(is_factor) && self.kind(&above) == Kind::Integer
    }

    pub fn is_natural(&self, expr: &Expr) -> bool {
        self.kind(expr) == Kind::Integer && self.is_nonnegative(expr)
    }

    pub fn is_nonnegative(&self, expr: &Expr) -> bool {
        let all = |all: &[Expr]| all.iter().all(|one| self.is_nonnegative(one));
        match expr {
            Expr::Number(number) => !number.is_negative(),
            Expr::Mul(factors) if !matches!(factors[..], [Expr::Number(_), Expr::Add(_)]) => {
                all(factors)
            }
            Expr::Variable(_) | Expr::Add(_) | Expr::Mul(_) => {
                let is_linear =
                    |one: &Expr| matches!(one.split_number().1, [] | [Expr::Variable(_)]);
                let (linear, others): (Vec<Expr>, Vec<Expr>) =
                    spread(expr).into_iter().partition(is_linear);
                all(&others) && self.has_nonnegative_bound(&sum(linear))
            }
            Expr::Power(pair) => {
                pair[1].as_integer().is_some_and(|power| power % 2 == 0) || all(&pair[..1])
            }
            Expr::Call(function, arguments) => match function.name {
                "floor" | "ceiling" | "round" | "min" | "max" => all(arguments),
                "binomial" | "Fibonacci" | "Lucas" => self.is_natural(&arguments[0]),
                _ => !function.is_signed && self.kind(expr) < Kind::Real,
            },
            Expr::Fold(fold) => self.inside(fold).is_nonnegative(&fold.body),
            _ => false,
        }
    }

    /// Puts for the innermost variable the bound that makes a linear form least.
    fn has_nonnegative_bound(&self, linear: &Expr) -> bool {
        let Some(place) = self.variables.iter().rposition(|one| linear.mentions(one.name)) else {
            return linear.as_number().is_some_and(|number| !number.is_negative());
        };
        let Variable { name, low, high, .. } = &self.variables[place];
        let falls = linear.summands().iter().any(|one| one.mentions(*name) && one.has_minus_sign());
        let bound = match (falls, high.as_ref().and_then(|high| high.arguments_of("floor"))) {
            (true, Some([fraction])) => Some(fraction),
            (true, _) => high.as_ref(),
            (false, _) => low.as_ref(),
        };
        let outer = Scope { variables: self.variables[..place].to_vec(), terms: self.terms };
        bound.is_some_and(|bound| outer.is_nonnegative(&linear.substitute(*name, bound)))
    }

    /// Whether it is the same number wherever the program needs it.
    pub fn is_fixed(&self, expr: &Expr) -> bool {
        !self.variables.iter().any(|variable| expr.mentions(variable.name))
            && !expr.contains(&|node| matches!(node, Expr::Term(..)))
    }
}

/// No rule tells whether a series has whole coefficients, but its first few all but do. Should a later
/// one be a fraction, sums and products of it are still exact.
fn is_whole_series(part: &Definition) -> bool {
    const SAMPLE: usize = 16;
    matches!(part.rule, Rule::Series(..) | Rule::Equation(..))
        && part.terms(SAMPLE).iter().all(Q::is_integer)
}

/// The summands, with every number multiplied into the sum that it scales.
fn spread(expr: &Expr) -> Vec<Expr> {
    let each = expr.summands().iter().flat_map(|one| match one.split_number() {
        (weight, [inner @ Expr::Add(_)]) => spread(inner).iter().map(|one| one * &weight).collect(),
        _ => vec![one.clone()],
    });
    each.collect()
}

/// The total degree, if it is written as a polynomial.
pub fn degree(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Number(_) => Some(0),
        Expr::Variable(_) => Some(1),
        Expr::Add(all) => all.iter().try_fold(0, |most, one| Some(degree(one)?.max(most))),
        Expr::Mul(all) => all.iter().try_fold(0, |sum, one| degree(one)?.checked_add(sum)),
        Expr::Power(pair) => {
            degree(&pair[0])?.checked_mul(pair[1].as_integer().filter(|e| *e > 0)?)
        }
        _ => None,
    }
}

/// Whether it is always whole, and becomes a polynomial over the integers once the denominators of
/// its summands are cleared. One of degree `d` is whole at all integers if it is so from 0 to `d`.
fn is_whole_polynomial(expr: &Expr) -> bool {
    fn holds(expr: &Expr, degree: i64, points: i64) -> bool {
        let variable = expr.nodes().into_iter().find_map(|node| match node {
            Expr::Variable(name) => Some(*name),
            _ => None,
        });
        let Some(name) = variable else { return expr.as_number().is_some_and(Q::is_integer) };
        let points = points.saturating_mul(degree.saturating_add(1));
        points <= MOST_POINTS
            && (0..=degree).all(|at| holds(&expr.substitute(name, &at.into()), degree, points))
    }
    let is_fraction = |node: &Expr| node.as_number().is_some_and(|number| !number.is_integer());
    let mut factors = expr.summands().iter().flat_map(|one| one.split_number().1);
    !factors.any(|factor| factor.contains(&is_fraction))
        && degree(expr).is_some_and(|degree| holds(expr, degree, 1))
}
