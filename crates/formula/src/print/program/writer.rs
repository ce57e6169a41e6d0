//! An expression as code, as far as the languages write it alike.

use seqmail_math::Field;

use super::code::{Binding, Code};
use super::precision;
use super::scope::{Kind, Scope};
use crate::functions::{Function, Notation};
use crate::print::names::Names;
use crate::{Definition, Expr, Fold, K, Operator, Range, Sequence, call, sum};

pub trait Language {
    /// The nodes that the language writes in its own way; all but sums, products, variables and
    /// terms need one.
    fn node(&self, writer: &Writer, expr: &Expr) -> Option<Code>;
    /// A rational value that must be whole, as an integer.
    fn whole(&self, value: Code) -> Code;
    /// Term `index` of the list `a`, which starts with term `origin`.
    fn element(&self, writer: &Writer, index: &Expr, origin: i64) -> String;
}

/// Writes the expressions of one sequence.
#[derive(Clone)]
pub struct Writer<'a> {
    language: &'a dyn Language,
    pub definition: &'a Definition,
    pub names: Names,
    pub scope: Scope,
    /// If earlier terms are read from the list `a` and not by a call, the index of its first.
    pub listed_from: Option<i64>,
    /// The power at which series are cut off, where the program has it at hand.
    pub order: Option<Expr>,
}

impl<'a> Writer<'a> {
    pub fn new(language: &'a dyn Language, definition: &'a Definition, names: Names) -> Self {
        let scope = Scope::of(definition).from('N', 0);
        Writer { language, definition, names, scope, listed_from: None, order: None }
    }

    pub fn scoped(&self, scope: Scope) -> Writer<'a> {
        Writer { scope, ..self.clone() }
    }

    /// The writer for the body of a sum or a product.
    pub fn inside(&self, fold: &Fold) -> Writer<'a> {
        self.scoped(self.scope.over(fold.index, &fold.range))
    }

    /// The writer for where `n` is the index of any term.
    pub fn indexed(&self) -> Writer<'a> {
        self.scoped(self.scope.from('n', self.definition.origin))
    }

    pub fn reading_list(&self, origin: i64) -> Writer<'a> {
        Writer { listed_from: Some(origin), ..self.clone() }
    }

    pub fn cut_at(&self, order: Option<Expr>) -> Writer<'a> {
        Writer { order, ..self.clone() }
    }

    /// The index of the first term that the rule gives.
    pub fn start(&self) -> i64 {
        self.definition.origin + self.definition.first.len() as i64
    }

    /// The name of a function or a store that serves this sequence: `seq`, but `b_seq` for a part.
    pub fn named(&self, role: &str) -> String {
        if self.names.is_main() { role.into() } else { format!("{}_{role}", self.names.own()) }
    }

    /// Whether the rule names the sequence's own terms.
    pub fn is_recurrent(&self) -> bool {
        self.definition.expressions().iter().any(Expr::is_recurrent)
    }

    pub fn kind(&self, expr: &Expr) -> Kind {
        self.scope.kind(expr)
    }

    pub fn text(&self, expr: &Expr) -> String {
        self.write(expr).0
    }

    pub fn at_least(&self, binding: Binding, expr: &Expr) -> String {
        self.write(expr).at_least(binding)
    }

    pub fn list<T: Into<Expr>>(&self, all: impl IntoIterator<Item = T>) -> String {
        let texts: Vec<String> = all.into_iter().map(|one| self.text(&one.into())).collect();
        format!("[{}]", texts.join(", "))
    }

    /// `N + by`, where `N` is the number of terms wanted.
    pub fn count_plus(&self, by: i64) -> String {
        format!("N{}", super::plus(by))
    }

    /// A value that must be rational, though it may be computed with real numbers.
    pub fn exact(&self, expr: &Expr) -> Code {
        match self.kind(expr) {
            Kind::Real => Code::atom(format!("exact({})", self.text(expr))),
            _ => self.write(expr),
        }
    }

    pub fn integer(&self, expr: &Expr) -> Code {
        match self.kind(expr) {
            Kind::Integer => self.write(expr),
            _ => self.language.whole(self.exact(expr)),
        }
    }

    /// The sum with each power in it reduced by itself, if that spares a program a huge number.
    pub fn reduced_summands(&self, value: &Expr, modulus: &Expr) -> Option<Expr> {
        let is_huge = |factor: &Expr| {
            let exponent = factor.exponent();
            factor.base().as_integer().is_some()
                && !exponent.is_constant()
                && self.scope.is_natural(&exponent)
        };
        let reduced = |summand: &Expr| match summand.split_number() {
            (weight, [power]) if is_huge(power) => {
                call("mod", [power.clone(), modulus.clone()]) * weight
            }
            _ => summand.clone(),
        };
        let applies = matches!(value, Expr::Add(_))
            && !modulus.is_constant()
            && self.kind(value) == Kind::Integer;
        applies
            .then(|| sum(value.summands().iter().map(reduced)))
            .filter(|reduced| reduced != value)
    }

    /// A value to be rounded or compared, which must not fall just short of a whole number.
    pub fn snapped(&self, expr: &Expr) -> Code {
        if self.kind(expr) == Kind::Real && !precision::is_clear_of_integers(&self.scope, expr) {
            return Code::atom(format!("snap({})", self.text(expr)));
        }
        self.write(expr)
    }

    /// A summand or a factor of `whole`. A series has no real coefficients.
    pub fn operand(&self, whole: &Expr, part: &Expr) -> Code {
        if whole.mentions('x') { self.exact(part) } else { self.write(part) }
    }

    /// One side of an equation less the other, each as it is written.
    pub fn difference(&self, left: &Expr, right: &Expr) -> String {
        match self.exact(left).0 {
            left if right.is_zero() => left,
            left => format!("{left} - {}", self.exact(right).at_least(Binding::Remainder)),
        }
    }

    pub fn variable(&self, name: char) -> String {
        let is_taken = self.names.parts.iter().any(|part| part.1 == name.to_string());
        match name {
            _ if !name.is_ascii() => format!("k{}", u32::from(name)),
            _ if is_taken || name == 'a' => format!("{name}_"),
            _ => name.into(),
        }
    }

    pub fn write(&self, expr: &Expr) -> Code {
        if let Some(plainer) = self.plainer(expr) {
            return self.write(&plainer);
        }
        if let Some(code) = self.language.node(self, expr) {
            return code;
        }
        match expr {
            _ if expr.has_minus_sign() => {
                let size = self.operand(expr, &-expr).at_least(Binding::Product);
                Code(format!("-{size}"), Binding::Sum)
            }
            _ if expr.is_quotient() => {
                let (above, below) = expr.as_fraction();
                let above = self.operand(expr, &above).at_least(Binding::Product);
                let below = self.operand(expr, &below).at_least(Binding::Power);
                Code(format!("{above}/{below}"), Binding::Product)
            }
            Expr::Add(all) => {
                let signed = all[1..].iter().map(|one| {
                    let (sign, size) =
                        if one.has_minus_sign() { ('-', -one) } else { ('+', one.clone()) };
                    format!(" {sign} {}", self.operand(expr, &size).at_least(Binding::Remainder))
                });
                let first = self.operand(expr, &all[0]).at_least(Binding::Sum);
                Code(first + &signed.collect::<String>(), Binding::Sum)
            }
            Expr::Mul(all) => {
                let each = all.iter().map(|one| self.operand(expr, one).at_least(Binding::Product));
                Code(each.collect::<Vec<_>>().join("*"), Binding::Product)
            }
            Expr::Variable(name) => Code::atom(self.variable(*name)),
            Expr::Term(of, indices) => Code::atom(self.term(of, indices)),
            _ => Code::atom(expr.to_string()),
        }
    }

    /// The same value in a form that the languages compute more safely.
    pub fn plainer(&self, expr: &Expr) -> Option<Expr> {
        /// More digits than the evaluator keeps, and than the programs leave in doubt.
        const DIGITS_READ: i64 = 300;
        /// Zeros that may come before the first digit of a constant.
        const LEADING_ZEROS: usize = 20;
        match expr {
            Expr::Call(function, all) => match (function.name, &all[..]) {
                ("round", [real]) if self.kind(real) == Kind::Real => {
                    Some(call("floor", [sum([real.clone(), Expr::ratio(1, 2)])]))
                }
                ("floor", [root])
                    if root.is_square_root() && self.scope.is_natural(root.base()) =>
                {
                    Some(call("sqrtint", [root.base().clone()]))
                }
                _ => None,
            },
            Expr::Term(of @ Sequence::Part(part), indices) => match &indices[..] {
                [n, k] => Some(Expr::Term(of.clone(), [n * (n + 1) / 2 + k + part.origin].into())),
                [] => {
                    let zeros = part.terms(LEADING_ZEROS).iter().take_while(|d| d.is_nil()).count();
                    let digit = Expr::Term(of.clone(), [K + part.origin + zeros].into());
                    let places = Range::Between(0.into(), DIGITS_READ.into());
                    Some(Expr::fold(Operator::Sum, 'k', places, digit / Expr::from(10).pow(K)))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn term(&self, of: &Sequence, indices: &[Expr]) -> String {
        let name = match (of, indices, self.listed_from) {
            (Sequence::Own, [index], Some(origin)) => {
                return self.language.element(self, index, origin);
            }
            (Sequence::Own, [_, _], _) => self.named("T"),
            _ => self.names.sequence(of).into(),
        };
        let indices: Vec<String> = indices.iter().map(|index| self.integer(index).0).collect();
        format!("{name}({})", indices.join(", "))
    }

    /// The arguments of a function on numbers, each of the kind that it takes.
    pub fn arguments(&self, function: &Function, all: &[Expr]) -> Vec<Code> {
        let argument = |(place, one)| match function.name {
            "floor" | "ceiling" | "round" | "among" => self.snapped(one),
            _ if function.notation == Notation::Relation => self.snapped(one),
            "numerator" | "denominator" => self.exact(one),
            "binomial" if place == 0 => self.exact(one),
            "abs" | "min" | "max" | "if" => self.write(one),
            _ if function.word.is_none() && function.exact.is_none() => self.write(one),
            _ => self.integer(one),
        };
        all.iter().enumerate().map(argument).collect()
    }
}
