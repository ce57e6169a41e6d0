//! Conditions that a mathematician says as a property of one number: it is odd, or has six divisors.

use seqmail_math::digits;

use crate::Expr;
use crate::functions::filled;

/// What some functions count, as one thing and as several. `#` stands for each argument after the base.
#[rustfmt::skip]
const COUNTED: [(&str, &str, &str); 10] = [
    ("tau", "divisor", "divisors"),
    ("omega", "distinct prime factor", "distinct prime factors"),
    ("bigomega", "prime factor with multiplicity", "prime factors with multiplicity"),
    ("ndigits", "digit", "digits"),
    ("digitcount", "digit equal to #", "digits equal to #"),
    ("digitpairs", "pair of adjacent digits #,#", "pairs of adjacent digits #,#"),
    ("digitruns", "run of equal digits", "runs of equal digits"),
    ("digitkinds", "distinct digit", "distinct digits"),
    ("odddigits", "odd digit", "odd digits"),
    ("evendigits", "even digit", "even digits"),
];

pub struct Property<'a> {
    pub subject: &'a Expr,
    /// What follows one subject, such as `is a square`, and what follows several.
    pub of_one: String,
    pub of_several: String,
    pub heading: Option<Heading>,
}

/// How it can stand at the head of a set's name.
#[derive(Clone, Copy, PartialEq)]
pub enum Heading {
    Adjective(&'static str),
    Noun(&'static str),
}

pub const PRIMES: Heading = Heading::Noun("primes");

/// `a, b and c`.
pub fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}

fn in_base(base: Option<&Expr>) -> String {
    base.filter(|base| **base != 10.into())
        .map(|base| format!(" in base {base}"))
        .unwrap_or_default()
}

impl<'a> Property<'a> {
    pub fn of(condition: &'a Expr) -> Option<Property<'a>> {
        let Expr::Call(function, all) = condition else { return None };
        let is = |one, several, heading| Some(Property::is(all.first()?, one, several, heading));
        match (function.name, &all[..]) {
            ("isprime" | "isprobableprime", _) => is("prime", "prime", PRIMES),
            ("issquare", _) => is("a square", "squares", Heading::Noun("squares")),
            ("ispower", [_, degree]) => match degree.as_integer()? {
                3 => is("a cube", "cubes", Heading::Noun("cubes")),
                4 => is("a fourth power", "fourth powers", Heading::Noun("fourth powers")),
                5 => is("a fifth power", "fifth powers", Heading::Noun("fifth powers")),
                _ => None,
            },
            ("issquarefree", _) => is("squarefree", "squarefree", Heading::Adjective("squarefree")),
            ("ispalindrome", [subject, base]) => Some(Property::palindrome(subject, base)),
            ("usesonly", [subject, base, allowed]) => Property::digits(subject, base, allowed),
            (relation, [Expr::Call(quantity, arguments), value]) => {
                Property::compared(quantity.name, arguments, relation, value.as_integer()?)
            }
            _ => None,
        }
    }

    fn is(subject: &'a Expr, one: &str, several: &str, heading: Heading) -> Property<'a> {
        let (of_one, of_several) = (format!("is {one}"), format!("are {several}"));
        Property { subject, of_one, of_several, heading: Some(heading) }
    }

    fn has(subject: &'a Expr, what: &str) -> Property<'a> {
        let (of_one, of_several) = (format!("has {what}"), format!("each have {what}"));
        Property { subject, of_one, of_several, heading: None }
    }

    fn palindrome(subject: &'a Expr, base: &Expr) -> Property<'a> {
        let base = in_base(Some(base));
        let (one, several) = (format!("a palindrome{base}"), format!("palindromes{base}"));
        let property = Property::is(subject, &one, &several, Heading::Noun("palindromes"));
        Property { heading: property.heading.filter(|_| base.is_empty()), ..property }
    }

    fn digits(subject: &'a Expr, base: &Expr, allowed: &Expr) -> Option<Property<'a>> {
        let radix = base.as_integer().filter(|&radix| radix > 1)?;
        let allowed = allowed.as_integer().filter(|&allowed| allowed >= 0)?;
        let digits: Vec<String> = digits(allowed, radix).map(|digit| digit.to_string()).collect();
        let noun = if digits.len() == 1 { "digit" } else { "digits" };
        let what = format!("only the {noun} {}{}", listed(&digits, "and"), in_base(Some(base)));
        Some(Property::has(subject, &what))
    }

    fn compared(name: &str, all: &'a [Expr], relation: &str, value: i64) -> Option<Property<'a>> {
        let (subject, halves) = (all.first()?, all.get(1) == Some(&2.into()));
        let is = |one, several, heading| Some(Property::is(subject, one, several, heading));
        let in_order = |order: &str| {
            Some(Property::has(subject, &format!("digits in {order} order{}", in_base(all.get(1)))))
        };
        match (name, relation, value) {
            ("mod", "=", 0) if halves => is("even", "even", Heading::Adjective("even")),
            ("mod", "=", 1) if halves => is("odd", "odd", Heading::Adjective("odd")),
            ("isprime", "=", 0) => is("not prime", "not prime", Heading::Noun("nonprimes")),
            ("bigomega", "=", 2) => is("a semiprime", "semiprimes", Heading::Noun("semiprimes")),
            ("omega", "=", 1) => is("a prime power", "prime powers", Heading::Noun("prime powers")),
            ("digitfalls", "=", 0) => in_order("nondecreasing"),
            ("digitrises", "=", 0) => in_order("nonincreasing"),
            _ => {
                let (_, one, several) = COUNTED.iter().find(|row| row.0 == name)?;
                let (amount, value) = match (relation, value) {
                    ("=" | "<=", 0) => ("no".into(), 1),
                    ("!=", 0) => ("at least 1".into(), 1),
                    ("=", _) => (format!("exactly {value}"), value),
                    (">=", _) => (format!("at least {value}"), value),
                    ("<=", _) => (format!("at most {value}"), value),
                    (">", _) => (format!("more than {value}"), value),
                    ("<", _) => (format!("fewer than {value}"), value),
                    _ => return None,
                };
                let digits: Vec<String> = all.iter().skip(2).map(Expr::to_string).collect();
                let things = filled(if value == 1 { one } else { several }, &digits);
                Some(Property::has(subject, &format!("{amount} {things}{}", in_base(all.get(1)))))
            }
        }
    }
}
