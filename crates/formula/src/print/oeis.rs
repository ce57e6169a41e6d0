//! An expression in the OEIS's notation.

use super::names::Names;
use super::quadratic_form::QuadraticForm;
use crate::functions::{Function, Notation, filled};
use crate::{Expr, Fold, Operator, Range, Sequence, X};

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    /// `u + v`, `-u` and `u mod v`.
    Loose,
    /// A product that ends in a sum's body, which would swallow what follows.
    Open,
    Product,
    Power,
    Atom,
}

impl std::fmt::Display for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&Oeis(&Names::default()).text(self))
    }
}

#[derive(Clone, Copy)]
pub struct Oeis<'a>(pub &'a Names);

impl Oeis<'_> {
    pub fn text(self, expr: &Expr) -> String {
        self.write(expr).0
    }

    /// As an index or an argument: a linear form has no spaces there.
    pub fn inner(self, expr: &Expr) -> String {
        let is_linear = |one: &Expr| match one.split_number().1 {
            [] => true,
            [factor] => matches!(factor, Expr::Variable(_)) && *factor != X,
            _ => false,
        };
        let text = self.text(expr);
        if expr.summands().iter().all(is_linear) { text.replace(' ', "") } else { text }
    }

    /// As a factor of a product.
    pub fn factor(self, expr: &Expr) -> String {
        self.at_least(Binding::Product, expr)
    }

    fn at_least(self, binding: Binding, expr: &Expr) -> String {
        match self.write(expr) {
            (text, own) if own >= binding => text,
            _ => format!("({})", self.inner(expr)),
        }
    }

    fn arguments(self, all: &[Expr]) -> String {
        let texts: Vec<String> = all.iter().map(|one| self.inner(one)).collect();
        format!(
            "({})",
            texts.join(if texts.iter().any(|text| text.contains(' ')) { ", " } else { "," })
        )
    }

    /// A condition, as it is said.
    pub fn condition(self, expr: &Expr) -> String {
        let Expr::Call(function, all) = expr else { return format!("{} != 0", self.text(expr)) };
        match (function.name, &all[..]) {
            ("and", _) => {
                all.iter().map(|one| self.condition(one)).collect::<Vec<_>>().join(" and ")
            }
            ("among", [first, others @ ..]) => {
                let others: Vec<String> = others.iter().map(|one| self.text(one)).collect();
                format!("{} is in {{{}}}", self.text(first), others.join(", "))
            }
            (name, [left, right]) if function.notation == Notation::Relation => {
                format!("{} {name} {}", self.text(left), self.text(right))
            }
            _ if function.phrase.is_empty() => format!("{} != 0", self.text(expr)),
            _ if let Some(form) = QuadraticForm::of(expr) => {
                format!("{} is {}", self.text(form.subject), form.words())
            }
            _ => filled(function.phrase, &Vec::from_iter(all.iter().map(|one| self.text(one)))),
        }
    }

    fn write(self, expr: &Expr) -> (String, Binding) {
        match expr {
            _ if expr.has_minus_sign() => {
                (format!("-{}", self.at_least(Binding::Open, &-expr)), Binding::Loose)
            }
            _ if expr.is_quotient() => self.quotient(expr),
            Expr::Number(number) => (number.to_string(), Binding::Atom),
            Expr::Variable('x') if let Some(letter) = self.0.variable => {
                (letter.to_string(), Binding::Atom)
            }
            Expr::Term(Sequence::Own, all) if let Some(letter) = self.0.variable => {
                let index = self.inner(&all[0]);
                let index = if index.len() > 1 { format!("{{{index}}}") } else { index };
                (format!("p_{index}({letter})"), Binding::Atom)
            }
            Expr::Variable(name) => (name.to_string(), Binding::Atom),
            Expr::Add(all) => (self.sum(all), Binding::Loose),
            Expr::Mul(all) => {
                let (last, others) = all.split_last().unwrap_or((expr, &[]));
                let others: String = others.iter().map(|one| self.factor(one) + "*").collect();
                let is_open = self.write(last).1 == Binding::Open;
                let binding = if is_open { Binding::Open } else { Binding::Product };
                (others + &self.at_least(Binding::Open, last), binding)
            }
            Expr::Power(pair) if expr.is_square_root() => {
                (format!("sqrt{}", self.arguments(&pair[..1])), Binding::Atom)
            }
            Expr::Power(pair) => {
                let is_factorial = matches!(&pair[0], Expr::Call(function, _) if function.notation == Notation::Postfix);
                let base = self
                    .at_least(if is_factorial { Binding::Power } else { Binding::Atom }, &pair[0]);
                (format!("{base}^{}", self.at_least(Binding::Atom, &pair[1])), Binding::Power)
            }
            Expr::Call(function, all) => self.call(expr, function, all),
            Expr::Fold(fold) => (self.fold(fold), Binding::Open),
            Expr::Term(Sequence::Own, all) if all.len() == 2 => {
                (format!("T{}", self.arguments(all)), Binding::Atom)
            }
            Expr::Term(of, all) if all.is_empty() => (self.0.sequence(of).into(), Binding::Atom),
            Expr::Term(of, all) => {
                (format!("{}{}", self.0.sequence(of), self.arguments(all)), Binding::Atom)
            }
            Expr::Series(order, argument) => {
                let name = self.0.own().to_uppercase() + &"'".repeat(*order);
                (format!("{name}({})", self.inner(argument)), Binding::Atom)
            }
            Expr::Coefficient(pair) => {
                let power = self.at_least(Binding::Atom, &pair[0]);
                (format!("[x^{power}] {}", self.at_least(Binding::Open, &pair[1])), Binding::Open)
            }
        }
    }

    fn sum(self, summands: &[Expr]) -> String {
        let written = summands.iter().enumerate().map(|(place, one)| {
            let binding =
                if place + 1 == summands.len() { Binding::Open } else { Binding::Product };
            match (place, one.has_minus_sign()) {
                (0, false) => self.at_least(binding, one),
                (0, true) => format!("-{}", self.at_least(binding, &-one)),
                (_, false) => format!(" + {}", self.at_least(binding, one)),
                (_, true) => format!(" - {}", self.at_least(binding, &-one)),
            }
        });
        written.collect()
    }

    fn quotient(self, expr: &Expr) -> (String, Binding) {
        if let [.., last @ (Expr::Fold(_) | Expr::Coefficient(_))] = expr.factors() {
            return (format!("({})*{}", self.text(&(expr / last)), self.text(last)), Binding::Open);
        }
        let (above, below) = expr.as_fraction();
        (
            format!("{}/{}", self.factor(&above), self.at_least(Binding::Power, &below)),
            Binding::Product,
        )
    }

    fn call(self, expr: &Expr, function: &Function, all: &[Expr]) -> (String, Binding) {
        let name = function.name;
        match (function.notation, all) {
            (Notation::Postfix, [one]) => {
                (self.at_least(Binding::Atom, one) + name, Binding::Power)
            }
            (Notation::Infix, [left, right]) => {
                let right = self.at_least(Binding::Power, right);
                (format!("{} {name} {right}", self.factor(left)), Binding::Loose)
            }
            (Notation::Relation, _) => (format!("[{}]", self.condition(expr)), Binding::Atom),
            (_, []) => (name.into(), Binding::Atom),
            _ => (format!("{name}{}", self.arguments(all)), Binding::Atom),
        }
    }

    fn fold(self, fold: &Fold) -> String {
        let name = if fold.operator == Operator::Sum { "Sum" } else { "Product" };
        let range = match &fold.range {
            Range::Between(low, high) => format!("={}..{}", self.inner(low), self.inner(high)),
            Range::From(low) => format!(">={}", self.inner(low)),
            Range::Divisors(of) => format!("|{}", self.at_least(Binding::Power, of)),
        };
        format!("{name}_{{{}{range}}} {}", fold.index, self.at_least(Binding::Open, &fold.body))
    }
}
