//! Constructors that keep trees canonical: flat, ordered, and with like terms and like bases joined.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use seqmail_math::{Field, Q, exact_power, whole};

use super::{Expr, Fold, Operator, Range, Sequence, functions, order};

/// A power of two numbers is worked out when it has at most this many bits.
const FOLDED_BITS: u64 = 4096;
/// The letters that an index takes when its own is in use.
const SPARE_INDICES: &str = "kjimdrst";

pub fn sum(summands: impl IntoIterator<Item = Expr>) -> Expr {
    let mut collected: Vec<(Q, Vec<Expr>)> = Vec::new();
    for summand in summands {
        for one in summand.summands() {
            let (weight, factors) = one.split_number();
            match collected.iter_mut().find(|like| like.1 == factors) {
                Some(like) => like.0 = like.0.plus(&weight),
                None => collected.push((weight, factors.to_vec())),
            }
        }
    }
    let kept = collected.into_iter().filter(|(weight, _)| !weight.is_zero());
    let mut summands: Vec<Expr> = kept.map(|(weight, factors)| scaled(weight, factors)).collect();
    if summands.len() > 1 && summands.iter().any(|one| matches!(one, Expr::Add(_))) {
        return sum(summands);
    }
    order::arrange_summands(&mut summands);
    match summands.len() {
        0 | 1 => summands.pop().unwrap_or(0.into()),
        _ => Expr::Add(summands.into()),
    }
}

pub fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
    let (mut number, mut powers, mut joined) = (Q::one(), Vec::<Expr>::new(), false);
    for factor in factors {
        for one in factor.factors() {
            if let Expr::Number(other) = one {
                number = if number.is_one() { other.clone() } else { number.times(other) };
            } else if let Some(like) = powers.iter_mut().find(|like| like.base() == one.base()) {
                *like = one.base().pow((like.exponent() + one.exponent()).distributed());
                joined = true;
            } else {
                powers.push(one.clone());
            }
        }
    }
    if joined {
        return product(powers.into_iter().chain([number.into()]));
    }
    powers.sort_by_cached_key(order::factor_key);
    if number.is_zero() { 0.into() } else { scaled(number, powers) }
}

/// The factors are in order already.
fn scaled(number: Q, mut factors: Vec<Expr>) -> Expr {
    if !number.is_one() || factors.is_empty() {
        factors.insert(0, number.into());
    }
    if factors.len() == 1 { factors.swap_remove(0) } else { Expr::Mul(factors.into()) }
}

/// A call of a function that [`functions`] has; any other name is a mistake in the source.
pub fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    let arguments: Arc<[Expr]> = arguments.into_iter().collect();
    let function = functions::named(name, arguments.len());
    Expr::Call(function.unwrap_or_else(|| panic!("no function is named {name}")), arguments)
}

impl Expr {
    pub fn ratio(above: i64, below: i64) -> Expr {
        Q::new(above.into(), below.into()).into()
    }

    pub fn pow(&self, exponent: impl Into<Expr>) -> Expr {
        let exponent = exponent.into();
        let is_integer = exponent.as_number().is_some_and(Q::is_integer);
        let folded = self.as_number().zip(exponent.as_number());
        if let Some(value) = folded.and_then(|(base, power)| exact_power(base, power, FOLDED_BITS))
        {
            return value.into();
        }
        match self {
            _ if exponent.is_zero() || self.is_one() => 1.into(),
            _ if exponent.is_one() => self.clone(),
            Expr::Power(inner) if is_integer => inner[0].pow(&inner[1] * exponent),
            Expr::Mul(factors) if is_integer => {
                product(factors.iter().map(|factor| factor.pow(&exponent)))
            }
            _ => Expr::Power(Arc::new([self.clone(), exponent])),
        }
    }

    pub fn sqrt(&self) -> Expr {
        self.pow(Expr::ratio(1, 2))
    }

    pub fn factorial(&self) -> Expr {
        call("!", [self.clone()])
    }

    /// `a(index)`, a term of the sequence being defined.
    pub fn own_term(index: Expr) -> Expr {
        Expr::Term(Sequence::Own, [index].into())
    }

    /// `A(argument)`, the series of the sequence being defined.
    pub fn own_series(argument: Expr) -> Expr {
        Expr::Series(0, argument.into())
    }

    /// `[x^power] self`.
    pub fn coefficient(&self, power: Expr) -> Expr {
        Expr::Coefficient(Arc::new([power, self.clone()]))
    }

    pub fn fold(operator: Operator, index: char, range: Range, body: Expr) -> Expr {
        Expr::Fold(Arc::new(Fold { operator, index, range, body }))
    }

    /// `Sum weights[i]*variable^i`.
    pub fn polynomial(weights: &[Q], variable: &Expr) -> Expr {
        let nonzero = weights.iter().zip(0..).filter(|(weight, _)| !weight.is_zero());
        sum(nonzero.map(|(weight, power)| variable.pow(power) * weight))
    }

    /// With numbers multiplied into the sums that they scale, as indices are written.
    pub fn distributed(&self) -> Expr {
        fn spread(expr: &Expr, scale: &Q) -> Vec<Expr> {
            let each = expr.summands().iter().flat_map(|one| match one.split_number() {
                (weight, [inner @ Expr::Add(_)]) => spread(inner, &weight.times(scale)),
                (weight, factors) => vec![scaled(weight.times(scale), factors.to_vec())],
            });
            each.collect()
        }
        let is_scaled_sum = |one: &Expr| matches!(one.factors(), [Expr::Number(_), Expr::Add(_)]);
        if !self.summands().iter().any(is_scaled_sum) {
            return self.clone();
        }
        let spread = sum(spread(self, &Q::one()));
        if spread.size() <= self.size() { spread } else { self.clone() }
    }

    /// The same node over changed children.
    pub fn map_children(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        match self {
            Expr::Number(_) | Expr::Variable(_) => self.clone(),
            Expr::Add(all) => sum(all.iter().map(change)),
            Expr::Mul(all) => product(all.iter().map(change)),
            Expr::Power(pair) => change(&pair[0]).pow(change(&pair[1])),
            Expr::Call(function, all) => Expr::Call(function, all.iter().map(change).collect()),
            Expr::Term(of, all) => Expr::Term(of.clone(), all.iter().map(change).collect()),
            Expr::Series(order, argument) => Expr::Series(*order, change(argument).into()),
            Expr::Coefficient(pair) => change(&pair[1]).coefficient(change(&pair[0])),
            Expr::Fold(fold) => {
                let range = match &fold.range {
                    Range::Between(low, high) => Range::Between(change(low), change(high)),
                    Range::From(low) => Range::From(change(low)),
                    Range::Divisors(of) => Range::Divisors(change(of)),
                };
                Expr::fold(fold.operator, fold.index, range, change(&fold.body))
            }
        }
    }

    /// Replaces, from the leaves up, each node for which `rule` gives something.
    pub fn rewrite(&self, rule: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
        let rebuilt = self.map_children(|child| child.rewrite(rule));
        rule(&rebuilt).unwrap_or(rebuilt)
    }

    /// Puts each value for its variable, all at once.
    pub fn substitute_all(&self, values: &[(char, Expr)]) -> Expr {
        // Each variable is first parked under a letter that no value has.
        let parked = || values.iter().zip('\u{e000}'..);
        let free = parked()
            .fold(self.clone(), |expr, ((own, _), spare)| expr.substitute(*own, &spare.into()));
        parked().fold(free, |expr, ((_, value), spare)| expr.substitute(spare, value))
    }

    /// Puts `value` for a variable, renaming any index that would capture one of its own.
    pub fn substitute(&self, variable: char, value: &Expr) -> Expr {
        match self {
            _ if !self.mentions(variable) => self.clone(),
            Expr::Variable(_) => value.clone(),
            Expr::Fold(fold) if value.mentions(fold.index) || fold.index == variable => {
                let taken = |&letter: &char| {
                    value.mentions(letter) || self.contains(&|node| *node == letter.into())
                };
                let spare = SPARE_INDICES.chars().chain('α'..).find(|letter| !taken(letter));
                let index = spare.unwrap_or(fold.index);
                let body = fold.body.substitute(fold.index, &index.into());
                Expr::fold(fold.operator, index, fold.range.clone(), body)
                    .substitute(variable, value)
            }
            _ => self.map_children(|child| child.substitute(variable, value)).distributed(),
        }
    }
}

macro_rules! from_numbers {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Expr {
            fn from(value: $kind) -> Expr {
                Expr::Number(whole(value))
            }
        }
    )*};
}
from_numbers!(i32, i64, u32, u64, usize, BigInt);

impl From<Q> for Expr {
    fn from(value: Q) -> Expr {
        Expr::Number(value)
    }
}

impl From<&Q> for Expr {
    fn from(value: &Q) -> Expr {
        Expr::Number(value.clone())
    }
}

impl From<char> for Expr {
    fn from(name: char) -> Expr {
        Expr::Variable(name)
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Expr {
        expr.clone()
    }
}

macro_rules! operators {
    ($($left:ty),*) => {$(
        operators!(@one $left, Add add, |left, right| sum([left, right]));
        operators!(@one $left, Sub sub, |left, right: Expr| sum([left, -right]));
        operators!(@one $left, Mul mul, |left, right| product([left, right]));
        operators!(@one $left, Div div, |left, right: Expr| product([left, right.pow(-1)]));
        impl Neg for $left {
            type Output = Expr;
            fn neg(self) -> Expr {
                let (number, factors) = self.split_number();
                scaled(-number, factors.to_vec())
            }
        }
    )*};
    (@one $left:ty, $name:ident $method:ident, $join:expr) => {
        impl<T: Into<Expr>> $name<T> for $left {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                $join(Expr::from(self), other.into())
            }
        }
    };
}
operators!(Expr, &Expr);
