//! The expression tree, and questions about one.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use seqmail_math::{Field, Q};

use super::Definition;
use super::functions::Function;

/// The index of a term.
pub const N: Expr = Expr::Variable('n');
/// The usual index of a sum, the column of a triangle, and the candidate for a set.
pub const K: Expr = Expr::Variable('k');
/// The variable of every power series.
pub const X: Expr = Expr::Variable('x');

/// Build one with the operators and constructors of [`super::build`], which keep it canonical.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    Number(Q),
    Variable(char),
    /// Two or more summands, no two alike.
    Add(Arc<[Expr]>),
    /// Two or more factors, a number first. A divisor is a negative power.
    Mul(Arc<[Expr]>),
    /// A base and an exponent; a square root is the power 1/2.
    Power(Arc<[Expr; 2]>),
    /// Also constants such as `Pi`, and operators such as `mod`, `!` and `<`.
    Call(&'static Function, Arc<[Expr]>),
    Fold(Arc<Fold>),
    /// `a(n-1)`, `T(n-1,k)` or `b(n)`. With no index, the constant whose decimal digits the
    /// terms are, one of them before the point.
    Term(Sequence, Arc<[Expr]>),
    /// The sequence's own series `A`, differentiated so many times, at an argument.
    Series(usize, Arc<Expr>),
    /// `[x^power] series`, the power first.
    Coefficient(Arc<[Expr; 2]>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sequence {
    /// The one being defined.
    Own,
    /// An auxiliary sequence, or an entry of a table.
    Part(Arc<Definition>),
}

/// A sum or a product over an index.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub operator: Operator,
    pub index: char,
    pub range: Range,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    Sum,
    Product,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Range {
    /// The integers from the first to the second, which may be a fraction.
    Between(Expr, Expr),
    /// Only in a series, where index `k` may change no coefficient before that of `x^k`.
    From(Expr),
    Divisors(Expr),
}

impl Expr {
    pub fn as_number(&self) -> Option<&Q> {
        if let Expr::Number(number) = self { Some(number) } else { None }
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.as_number()?.small()
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Q::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Q::is_one)
    }

    /// The arguments, if this is a call of the named function.
    pub fn arguments_of(&self, name: &str) -> Option<&[Expr]> {
        match self {
            Expr::Call(function, arguments) if function.name == name => Some(arguments),
            _ => None,
        }
    }

    pub fn summands(&self) -> &[Expr] {
        if let Expr::Add(summands) = self { summands } else { std::slice::from_ref(self) }
    }

    pub fn factors(&self) -> &[Expr] {
        if let Expr::Mul(factors) = self { factors } else { std::slice::from_ref(self) }
    }

    /// The numerical factor, and the others.
    pub fn split_number(&self) -> (Q, &[Expr]) {
        match self.factors() {
            [Expr::Number(number), rest @ ..] => (number.clone(), rest),
            all => (Q::one(), all),
        }
    }

    pub fn base(&self) -> &Expr {
        if let Expr::Power(power) = self { &power[0] } else { self }
    }

    pub fn exponent(&self) -> Expr {
        if let Expr::Power(power) = self { power[1].clone() } else { 1.into() }
    }

    /// Whether its numerical factor is negative.
    pub fn has_minus_sign(&self) -> bool {
        self.factors()[0].as_number().is_some_and(Q::is_negative)
    }

    /// The summand that is a number, or 0.
    pub fn constant_term(&self) -> Q {
        self.summands().iter().find_map(Expr::as_number).cloned().unwrap_or_default()
    }

    /// The numerator and denominator as they are written; the sign stays above.
    pub fn as_fraction(&self) -> (Expr, Expr) {
        let (number, factors) = self.split_number();
        let (below, above): (Vec<&Expr>, Vec<&Expr>) =
            factors.iter().partition(|factor| factor.exponent().has_minus_sign());
        let (top, bottom) = number.into_raw();
        (
            super::product(above.into_iter().cloned().chain([top.into()])),
            super::product(below.into_iter().map(|factor| factor.pow(-1)).chain([bottom.into()])),
        )
    }

    /// The expressions directly under this one. Those inside a part are the part's own.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        let none: &[Expr] = &[];
        let (listed, more) = match self {
            Expr::Number(_) | Expr::Variable(_) => (none, [None; 3]),
            Expr::Add(all) | Expr::Mul(all) | Expr::Call(_, all) | Expr::Term(_, all) => {
                (&all[..], [None; 3])
            }
            Expr::Power(pair) | Expr::Coefficient(pair) => (&pair[..], [None; 3]),
            Expr::Series(_, argument) => (std::slice::from_ref(&**argument), [None; 3]),
            Expr::Fold(fold) => match &fold.range {
                Range::Between(low, high) => (none, [Some(low), Some(high), Some(&fold.body)]),
                Range::From(one) | Range::Divisors(one) => {
                    (none, [Some(one), Some(&fold.body), None])
                }
            },
        };
        listed.iter().chain(more.into_iter().flatten())
    }

    /// Whether this expression, or any under it, passes the test.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().any(|child| child.contains(test))
    }

    /// This expression and all under it, parents first.
    pub fn nodes(&self) -> Vec<&Expr> {
        fn collect<'a>(expr: &'a Expr, nodes: &mut Vec<&'a Expr>) {
            nodes.push(expr);
            expr.children().for_each(|child| collect(child, nodes));
        }
        let mut nodes = Vec::new();
        collect(self, &mut nodes);
        nodes
    }

    /// Whether the variable occurs free.
    pub fn mentions(&self, variable: char) -> bool {
        match self {
            Expr::Variable(name) => *name == variable,
            Expr::Coefficient(_) if variable == 'x' => false,
            Expr::Term(Sequence::Part(part), _) if variable == 'x' && part.is_nested_series() => {
                true
            }
            Expr::Fold(fold) if fold.index == variable => self
                .children()
                .filter(|child| !std::ptr::eq(*child, &fold.body))
                .any(|limit| limit.mentions(variable)),
            _ => self.children().any(|child| child.mentions(variable)),
        }
    }

    /// The free letters other than `n`.
    pub fn parameters(&self) -> Vec<char> {
        let is_unknown = |letter: char| {
            letter == 't' && self.contains(&|node| node.arguments_of("root").is_some())
        };
        ('a'..='z')
            .filter(|&letter| letter != 'n' && self.mentions(letter) && !is_unknown(letter))
            .collect()
    }

    pub fn is_constant(&self) -> bool {
        !self.contains(&|node| matches!(node, Expr::Variable(_)))
    }

    /// Whether it is the root of a function of `t` alone, and so a constant in all but name.
    pub fn is_fixed_root(&self) -> bool {
        let is_other =
            |one: &Expr| matches!(one, Expr::Variable(_) | Expr::Term(..)) && *one != 't'.into();
        self.arguments_of("root").is_some() && !self.contains(&is_other)
    }

    pub fn is_recurrent(&self) -> bool {
        self.contains(&|node| matches!(node, Expr::Term(Sequence::Own, _)))
    }

    pub fn has_fold(&self) -> bool {
        self.contains(&|node| matches!(node, Expr::Fold(_) | Expr::Coefficient(_)))
    }

    /// How much there is to read: its numbers, names and operations as they are printed.
    pub fn size(&self) -> usize {
        let below = || self.children().map(Expr::size).sum::<usize>();
        match self {
            Expr::Number(_) | Expr::Mul(_) | Expr::Power(_) => self.product_size(),
            Expr::Add(all) => {
                let subtracted = all[1..].iter().filter(|one| one.has_minus_sign()).count();
                below() + all.len() - 1 - subtracted
            }
            Expr::Series(order, _) => 1 + order + below(),
            Expr::Coefficient(_) => 3 + below(),
            _ => 1 + below(),
        }
    }

    /// Each factor above or below the bar counts with the sign that comes before it.
    fn product_size(&self) -> usize {
        /// A number counts once more for each further group of this many digits.
        const DIGIT_GROUP: f64 = 3.0;
        let integer = |value: &BigInt| {
            let digits = || seqmail_math::log2_size(value) * std::f64::consts::LOG10_2;
            let is_short = value.bits() < 10;
            1 + if is_short { 0 } else { ((digits() - 1e-9) / DIGIT_GROUP) as usize }
        };
        let (mut above, mut below) = (0, 0);
        for factor in self.factors() {
            match factor {
                Expr::Number(number) => {
                    above +=
                        if number.numer().bits() == 1 { 0 } else { 1 + integer(number.numer()) };
                    below += if number.is_integer() { 0 } else { 1 + integer(number.denom()) };
                }
                Expr::Power(pair) => {
                    let divides = pair[1].has_minus_sign();
                    let exponent =
                        match pair[1].as_number().filter(|power| power.numer().bits() == 1) {
                            Some(power) if power.is_integer() => 0,
                            Some(power) if power.denom().to_u8() == Some(2) => 1,
                            _ => 1 + pair[1].size() - usize::from(divides),
                        };
                    *(if divides { &mut below } else { &mut above }) +=
                        1 + pair[0].size() + exponent;
                }
                other => above += 1 + other.size(),
            }
        }
        usize::from(self.has_minus_sign()) + above.max(2) - 1 + below
    }

    /// Whether it is written with a fraction bar.
    pub fn is_quotient(&self) -> bool {
        self.factors().iter().any(|factor| match factor {
            Expr::Number(number) => !number.is_integer(),
            Expr::Power(power) => power[1].has_minus_sign(),
            _ => false,
        })
    }

    pub fn is_square_root(&self) -> bool {
        matches!(self, Expr::Power(power) if power[1] == Expr::ratio(1, 2))
    }
}
