//! An expression in LaTeX, with the amsmath package.

use crate::functions::{Function, Notation, filled};
use crate::print::names::Names;
use crate::print::quadratic_form::QuadraticForm;
use crate::{Expr, Fold, Operator, Range, Sequence};

/// In an argument of at most this size, a fraction is written with a slash.
const LONGEST_SLASHED: usize = 5;

/// How tightly a piece of a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    /// It ends in a sum's body, which would swallow a factor that follows.
    Open,
    Product,
    Power,
    Atom,
}

#[derive(Clone, Copy)]
pub struct Latex<'a> {
    pub names: &'a Names,
    /// In an exponent or a limit, where a fraction is written with a slash.
    is_small: bool,
}

/// In brackets that grow if the text is tall.
fn bracketed(text: &str, [open, close]: [&str; 2]) -> String {
    let is_tall = [r"\frac", r"\sum", r"\prod", r"\binom"].iter().any(|tall| text.contains(tall));
    if is_tall {
        format!(r"\left{open}{text}\right{close}")
    } else {
        format!("{open}{text}{close}")
    }
}

fn parenthesised(text: &str) -> String {
    bracketed(text, ["(", ")"])
}

/// Words among mathematics. Their signs and exponents, which text mode lacks, are set in math mode.
pub fn words(text: &str) -> String {
    const SIGNS: [(&str, &str); 13] = [
        ("<=", r"{\le}"),
        (">=", r"{\ge}"),
        ("==", r"{\equiv}"),
        (" X ", r" \times "),
        ("<", "{<}"),
        (">", "{>}"),
        ("*", r" \cdot "),
        ("|", "|"),
        ("{", r"\{"),
        ("}", r"\}"),
        ("_", r"\_"),
        ("%", r"\%"),
        ("&", r"\&"),
    ];
    let (mut set, mut plain, mut rest) = (String::new(), String::new(), text);
    let flush = |plain: &mut String| match std::mem::take(plain) {
        none if none.is_empty() => none,
        some => format!(r"\text{{{some}}}"),
    };
    while let Some(next) = rest.chars().next() {
        if let Some((sign, math)) = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            set += &(flush(&mut plain) + math);
            rest = &rest[sign.len()..];
        } else if let Some(after) = rest.strip_prefix('^') {
            rest = after.trim_start_matches(|one: char| one.is_ascii_alphanumeric());
            set += &format!("{}^{{{}}}", flush(&mut plain), &after[..after.len() - rest.len()]);
        } else {
            plain.push(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    set + &flush(&mut plain)
}

/// The name of a function or an entry, in upright type unless it is one letter.
pub fn name(name: &str) -> String {
    if name.len() == 1 {
        name.into()
    } else {
        format!(r"\operatorname{{{}}}", name.replace('_', r"\_"))
    }
}

impl<'a> Latex<'a> {
    pub fn new(names: &'a Names) -> Latex<'a> {
        Latex { names, is_small: false }
    }

    pub fn text(self, expr: &Expr) -> String {
        self.write(expr).0
    }

    pub fn list<T: Into<Expr>>(self, all: impl IntoIterator<Item = T>) -> String {
        all.into_iter().map(|one| self.text(&one.into())).collect::<Vec<_>>().join(", ")
    }

    fn small(self, expr: &Expr) -> String {
        Latex { is_small: true, ..self }.text(expr)
    }

    fn at_least(self, binding: Binding, expr: &Expr) -> String {
        match self.write(expr) {
            (text, own) if own >= binding => text,
            (text, _) => parenthesised(&text),
        }
    }

    /// A condition, as it is said.
    pub fn condition(self, expr: &Expr) -> String {
        let nonzero = || format!(r"{} \ne 0", self.text(expr));
        let Expr::Call(function, all) = expr else { return nonzero() };
        let texts = || all.iter().map(|one| self.text(one)).collect::<Vec<_>>();
        match (function.name, &all[..]) {
            ("and", _) => all
                .iter()
                .map(|one| self.condition(one))
                .collect::<Vec<_>>()
                .join(r" \text{ and } "),
            ("among", [first, others @ ..]) => {
                format!(r"{} \in \{{{}\}}", self.text(first), self.list(others))
            }
            _ if let Some(QuadraticForm { subject, form, in_quadrant }) =
                QuadraticForm::of(expr) =>
            {
                let (form, range) =
                    (form.replace('*', " "), if in_quadrant { r",\ x, y \ge 0" } else { "" });
                format!(r"{} \text{{ is of the form }} {form}{range}", self.text(subject))
            }
            ("ispower", _) => filled(r"# \text{ is of the form } m^{#}", &texts()),
            ("hasroot", _) => filled(r"x^{#} \equiv # \pmod{#} \text{ has a solution}", &texts()),
            _ if function.notation == Notation::Relation => filled(function.latex, &texts()),
            _ if function.phrase.is_empty() => nonzero(),
            _ => {
                let said = function.phrase.split('#').map(|part| {
                    if part.is_empty() { String::new() } else { format!(" {} ", words(part)) }
                });
                filled(&said.collect::<Vec<_>>().join("#"), &texts()).trim().into()
            }
        }
    }

    fn write(self, expr: &Expr) -> (String, Binding) {
        match expr {
            _ if expr.has_minus_sign() => {
                (format!("-{}", self.at_least(Binding::Open, &-expr)), Binding::Sum)
            }
            _ if expr.is_quotient() => self.quotient(expr),
            Expr::Number(number) => (number.to_string(), Binding::Atom),
            Expr::Variable('x') if let Some(letter) = self.names.variable => {
                (letter.to_string(), Binding::Atom)
            }
            Expr::Term(Sequence::Own, all) if let Some(letter) = self.names.variable => {
                (format!("p_{{{}}}({letter})", self.small(&all[0])), Binding::Atom)
            }
            Expr::Variable(letter) if letter.is_ascii() => (letter.to_string(), Binding::Atom),
            Expr::Variable(letter) => (format!("k_{{{}}}", u32::from(*letter)), Binding::Atom),
            Expr::Add(all) => (self.sum(all), Binding::Sum),
            Expr::Mul(all) => self.product(all),
            Expr::Power(pair) if expr.is_square_root() => {
                (format!(r"\sqrt{{{}}}", self.text(&pair[0])), Binding::Power)
            }
            Expr::Power(pair) => (
                format!("{}^{{{}}}", self.at_least(Binding::Atom, &pair[0]), self.small(&pair[1])),
                Binding::Power,
            ),
            Expr::Call(function, all) => self.call(expr, function, all),
            Expr::Fold(fold) => (self.fold(fold), Binding::Open),
            Expr::Term(Sequence::Own, all) if all.len() == 2 => {
                (self.applied("T", all), Binding::Atom)
            }
            Expr::Term(of, all) => {
                (self.applied(&name(self.names.sequence(of)), all), Binding::Atom)
            }
            Expr::Series(order, argument) => {
                let series = name(&self.names.own().to_uppercase()) + &"'".repeat(*order);
                (series + &parenthesised(&self.text(argument)), Binding::Atom)
            }
            Expr::Coefficient(pair) => {
                let (power, series) =
                    (self.small(&pair[0]), self.at_least(Binding::Open, &pair[1]));
                (format!(r"[x^{{{power}}}]\, {series}"), Binding::Open)
            }
        }
    }

    fn applied(self, name: &str, all: &[Expr]) -> String {
        let is_short = |one: &Expr| one.size() <= LONGEST_SLASHED;
        let arguments =
            Latex { is_small: self.is_small || all.iter().all(is_short), ..self }.list(all);
        if all.is_empty() { name.into() } else { format!("{name}{}", parenthesised(&arguments)) }
    }

    fn sum(self, summands: &[Expr]) -> String {
        let each = summands.iter().enumerate().map(|(place, one)| {
            let binding =
                if place + 1 == summands.len() { Binding::Open } else { Binding::Product };
            let (sign, size) = if one.has_minus_sign() { ("-", -one) } else { ("+", one.clone()) };
            let size = self.at_least(binding, &size);
            if place == 0 { sign.replace('+', "") + &size } else { format!(" {sign} {size}") }
        });
        each.collect()
    }

    fn product(self, factors: &[Expr]) -> (String, Binding) {
        let (mut text, mut binding) = (String::new(), Binding::Product);
        for (place, factor) in factors.iter().enumerate() {
            let (next, own) = self.write(factor);
            let is_bare =
                own >= if place + 1 == factors.len() { Binding::Open } else { Binding::Product };
            let next = if is_bare { next } else { parenthesised(&next) };
            text += match place {
                0 => "",
                _ if next.starts_with(|c: char| c.is_ascii_digit()) => r" \cdot ",
                _ if text.ends_with('!')
                    || matches!(factor.base(), Expr::Term(..) | Expr::Series(..)) =>
                {
                    r"\,"
                }
                _ => " ",
            };
            text += &next;
            if is_bare && own == Binding::Open {
                binding = Binding::Open;
            }
        }
        (text, binding)
    }

    fn quotient(self, expr: &Expr) -> (String, Binding) {
        if let [.., last @ (Expr::Fold(_) | Expr::Coefficient(_))] = expr.factors() {
            let weight = Latex::new(self.names).at_least(Binding::Product, &(expr / last));
            return (format!("{weight} {}", self.text(last)), Binding::Open);
        }
        let (above, below) = expr.as_fraction();
        let text = match self.is_small {
            true => format!(
                "{}/{}",
                self.at_least(Binding::Product, &above),
                self.at_least(Binding::Power, &below)
            ),
            false => format!(r"\frac{{{}}}{{{}}}", self.text(&above), self.text(&below)),
        };
        (text, Binding::Product)
    }

    fn call(self, expr: &Expr, function: &Function, all: &[Expr]) -> (String, Binding) {
        let is_flat = |one: &Expr| {
            !one.contains(&|node| {
                node.is_quotient() || matches!(node, Expr::Call(..) | Expr::Fold(_))
            })
        };
        match (function.notation, all) {
            (_, [one]) if function.name == "exp" && one.is_one() => ("e".into(), Binding::Atom),
            (_, [one]) if function.name == "exp" && is_flat(one) => {
                (format!("e^{{{}}}", self.small(one)), Binding::Power)
            }
            (Notation::Postfix, [one]) => {
                (self.at_least(Binding::Atom, one) + function.name, Binding::Power)
            }
            (Notation::Infix, [left, right]) => {
                let sides =
                    [self.at_least(Binding::Product, left), self.at_least(Binding::Power, right)];
                (filled(function.latex, &sides), Binding::Sum)
            }
            (Notation::Relation, _) => {
                (bracketed(&self.condition(expr), ["[", "]"]), Binding::Atom)
            }
            _ if function.latex.is_empty() => {
                (self.applied(&name(function.name), all), Binding::Atom)
            }
            _ => match function.latex.split_once('(') {
                Some((head, _)) => (self.applied(head, all), Binding::Atom),
                None => {
                    let texts: Vec<String> = all.iter().map(|one| self.text(one)).collect();
                    (filled(function.latex, &texts), Binding::Atom)
                }
            },
        }
    }

    fn fold(self, fold: &Fold) -> String {
        let index = self.text(&fold.index.into());
        let range = match &fold.range {
            Range::Between(low, high) => {
                format!("_{{{index}={}}}^{{{}}}", self.small(low), self.small(high))
            }
            Range::From(low) => format!(r"_{{{index} \ge {}}}", self.small(low)),
            Range::Divisors(of) => format!(r"_{{{index} \mid {}}}", self.small(of)),
        };
        let sign = if fold.operator == Operator::Sum { r"\sum" } else { r"\prod" };
        format!("{sign}{range} {}", self.at_least(Binding::Open, &fold.body))
    }
}
