//! A recursive-descent parser. `mod` binds as `*` does, and a sum's body is one product.

use seqmail_math::{Field, Q, whole};

use super::{DEEPEST, Entries, ParseError, tokens};
use crate::functions::{self, Notation};
use crate::{Expr, Operator, Range, Sequence, X, call, product, sum};

type Parsed<T = Expr> = Result<T, ParseError>;

/// Other names for a function of so many arguments.
#[rustfmt::skip]
const SYNONYMS: [(&str, usize, &str); 42] = [
    ("C", 2, "binomial"), ("Binomial", 2, "binomial"), ("choose", 2, "binomial"), ("factorial", 1, "!"),
    ("ceil", 1, "ceiling"), ("Floor", 1, "floor"), ("Ceiling", 1, "ceiling"), ("GCD", 2, "gcd"), ("LCM", 2, "lcm"),
    ("F", 1, "Fibonacci"), ("fibonacci", 1, "Fibonacci"), ("Fib", 1, "Fibonacci"), ("L", 1, "Lucas"), ("C", 1, "Catalan"),
    ("pi", 1, "primepi"), ("PrimePi", 1, "primepi"), ("d", 1, "tau"), ("numdiv", 1, "tau"), ("eulerphi", 1, "phi"),
    ("moebius", 1, "mu"), ("Omega", 1, "bigomega"), ("stirling1", 2, "Stirling1"), ("stirling2", 2, "Stirling2"), ("S2", 2, "Stirling2"),
    ("binom", 2, "binomial"), ("comb", 2, "binomial"), ("EulerPhi", 1, "phi"), ("totient", 1, "phi"), ("MoebiusMu", 1, "mu"),
    ("CatalanNumber", 1, "Catalan"), ("catalan", 1, "Catalan"), ("LucasL", 1, "Lucas"), ("BellB", 1, "Bell"),
    ("StirlingS2", 2, "Stirling2"), ("PartitionsP", 1, "numbpart"), ("HarmonicNumber", 1, "H"),
    ("ln", 1, "log"), ("asin", 1, "arcsin"), ("atan", 1, "arctan"), ("asinh", 1, "arcsinh"), ("atanh", 1, "arctanh"), ("W", 1, "LambertW"),
];

const RELATIONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];
const INFIX_WORDS: [&str; 4] = ["mod", "XOR", "and", "choose"];
/// What follows the index of a sum.
const RANGE_SIGNS: [&str; 5] = ["=", ">=", ">", "|", "divides"];

pub struct Parser<'a> {
    tokens: std::vec::IntoIter<&'a str>,
    entries: Entries<'a>,
    depth: usize,
    /// The indices of the sums that are open, which hide functions of the same name.
    indices: Vec<char>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, entries: Entries<'a>) -> Parsed<Parser<'a>> {
        Ok(Parser {
            tokens: tokens::split(text)?.into_iter(),
            entries,
            depth: 0,
            indices: Vec::new(),
        })
    }

    pub fn whole(&mut self) -> Parsed {
        let expr = self.condition()?;
        self.tokens.next().map_or(Ok(expr), |extra| Err(ParseError::Unexpected(extra.into())))
    }

    fn ahead(&self) -> &[&'a str] {
        self.tokens.as_slice()
    }

    fn take(&mut self, wanted: &[&str]) -> Option<&'a str> {
        self.ahead().first().filter(|token| wanted.contains(token))?;
        self.tokens.next()
    }

    fn need(&mut self, wanted: &[&str]) -> Parsed<&'a str> {
        self.take(wanted).ok_or_else(|| match self.ahead().first() {
            Some(&other) => ParseError::Unexpected(other.into()),
            None => ParseError::Unfinished,
        })
    }

    /// Counts one more level of nesting, which stays counted until the enclosing factor ends.
    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > DEEPEST { Err(ParseError::TooDeep) } else { Ok(()) }
    }

    fn condition(&mut self) -> Parsed {
        let mut all = Vec::new();
        while all.is_empty() || self.take(&["and"]).is_some() {
            let left = self.sum()?;
            all.push(match self.take(&RELATIONS) {
                Some(relation) => call(relation, [left, self.sum()?]),
                None => left,
            });
        }
        Ok(if all.len() == 1 { all.swap_remove(0) } else { call("and", all) })
    }

    fn sum(&mut self) -> Parsed {
        let mut summands = vec![self.product()?];
        while let Some(sign) = self.take(&["+", "-"]) {
            let next = self.product()?;
            summands.push(if sign == "-" { -next } else { next });
        }
        Ok(sum(summands))
    }

    fn product(&mut self) -> Parsed {
        let depth = self.depth;
        let mut factors = vec![self.signed()?];
        let starts_factor = |token: &&str| {
            !INFIX_WORDS.contains(token)
                && token.starts_with(|c: char| c.is_alphabetic() || "([{".contains(c))
        };
        loop {
            match self.take(&["*", "/", "mod", "XOR"]) {
                Some("*") => factors.push(self.signed()?),
                Some("/") => factors.push(self.signed()?.pow(-1)),
                Some(infix) => {
                    self.descend()?;
                    factors = vec![call(infix, [product(factors), self.signed()?])];
                }
                None if self.ahead().first().is_some_and(starts_factor) => {
                    factors.push(self.signed()?)
                }
                None => break,
            }
        }
        self.depth = depth;
        Ok(product(factors))
    }

    fn signed(&mut self) -> Parsed {
        let depth = self.depth;
        self.descend()?;
        let value = match self.take(&["-", "+"]) {
            Some("-") => -self.signed()?,
            Some(_) => self.signed()?,
            None => {
                let mut base = self.atom()?;
                while let Some(mark) = self.take(&["!", "!!"]) {
                    self.descend()?;
                    base = call(mark, [base]);
                }
                match self.take(&["^"]) {
                    Some(_) if base == Expr::Variable('e') && !self.indices.contains(&'e') => {
                        call("exp", [self.signed()?])
                    }
                    Some(_) => base.pow(self.signed()?),
                    None => base,
                }
            }
        };
        self.depth = depth;
        Ok(value)
    }

    fn atom(&mut self) -> Parsed {
        let token = self.tokens.next().ok_or(ParseError::Unfinished)?;
        match token {
            // As a power, `x^0` would become 1.
            "[" if self.ahead().starts_with(&["x", "^", "0", "]"]) => {
                self.tokens.nth(3);
                Ok(self.product()?.coefficient(0.into()))
            }
            "(" | "[" | "{" => {
                let mut inner = self.condition()?;
                if self.take(&["choose"]).is_some() {
                    inner = call("binomial", [inner, self.sum()?]);
                }
                self.need(&[closing(token)])?;
                let is_operand = |next: &&str| {
                    next.starts_with(|c: char| c.is_alphanumeric() || "([".contains(c))
                };
                if token == "["
                    && *inner.base() == X
                    && self.ahead().first().is_some_and(is_operand)
                {
                    return Ok(self.product()?.coefficient(inner.exponent()));
                }
                Ok(inner)
            }
            "|" => {
                let inner = self.sum()?;
                self.need(&["|"]).map(|_| call("abs", [inner]))
            }
            "Sum_" | "sum_" | "Sum" | "sum" => self.fold(Operator::Sum),
            "Product_" | "product_" | "Prod_" | "prod_" | "Product" | "product" | "prod" => {
                self.fold(Operator::Product)
            }
            _ if token.starts_with(|c: char| c.is_ascii_digit()) => Ok(number(token).into()),
            _ if token.starts_with(char::is_alphabetic) => self.name(token),
            _ => Err(ParseError::Unexpected(token.into())),
        }
    }

    fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        let opening = self.need(&["(", "["])?;
        let mut arguments = vec![self.sum()?];
        while self.take(&[","]).is_some() {
            arguments.push(self.sum()?);
        }
        self.need(&[closing(opening)]).map(|_| arguments)
    }

    fn name(&mut self, name: &str) -> Parsed {
        let unknown = || ParseError::Unknown(name.into());
        let primes = std::iter::from_fn(|| self.take(&["'"])).count();
        let is_applied = self.ahead().first().is_some_and(|next| ["(", "["].contains(next));
        let letter =
            name.parse::<char>().ok().filter(|letter| letter.is_lowercase() && *letter != 'a');
        if let Some(letter) = letter.filter(|letter| {
            !is_applied || "nkxjimepu".contains(*letter) || self.indices.contains(letter)
        }) {
            return Ok(letter.into());
        }
        let mut arguments = if is_applied { self.arguments()? } else { Vec::new() };
        // LaTeX gives each argument its own braces.
        let braced = if matches!(name, "frac" | "binom") { 2 } else { usize::from(!is_applied) };
        while arguments.len() < braced && self.take(&["{"]).is_some() {
            arguments.push(self.sum()?);
            self.need(&["}"])?;
        }
        let synonym = SYNONYMS.iter().find(|row| (row.0, row.1) == (name, arguments.len()));
        let function = functions::named(synonym.map_or(name, |row| row.2), arguments.len())
            .or_else(|| functions::named(&name.to_lowercase(), arguments.len()));
        Ok(match (name, &arguments[..]) {
            ("A", []) => Expr::Series(primes, X.into()),
            ("A", [argument]) => Expr::Series(primes, argument.clone().into()),
            _ if primes > 0 => return Err(ParseError::Unexpected("'".into())),
            ("a", [_]) | ("T", [_, _]) => Expr::Term(Sequence::Own, arguments.into()),
            ("sqrt" | "Sqrt", [radicand]) => radicand.sqrt(),
            ("frac", [above, below]) => above / below,
            ("pi", []) => call("Pi", []),
            _ if let Some(function) = function.filter(|row| row.notation != Notation::Relation) => {
                Expr::Call(function, arguments.into())
            }
            (_, [argument])
                if let Some(Ok(power)) = name.strip_prefix("sigma_").map(str::parse::<u32>) =>
            {
                call("sigma", [argument.clone(), power.into()])
            }
            _ => Expr::Term(
                Sequence::Part((self.entries)(name).ok_or_else(unknown)?),
                arguments.into(),
            ),
        })
    }

    /// After its name: `{k=0..n} body`, `{k>=1} body`, `{d|n} body`, `{k=0}^n body` or
    /// `(k=0..n, body)`; or the body first.
    fn fold(&mut self, operator: Operator) -> Parsed {
        let closing = closing(self.need(&["{", "(", "["])?);
        if !self.ahead().get(1).is_some_and(|sign| RANGE_SIGNS.contains(sign)) {
            return self.fold_with_body_first(operator, closing);
        }
        let index = self.index()?;
        let mut is_closed = false;
        let range = match self.need(&RANGE_SIGNS)? {
            "=" => {
                let low = self.sum()?;
                is_closed = self.need(&["..", ",", closing])? == closing;
                if is_closed {
                    self.need(&["^"])?;
                }
                self.up_from(low, if is_closed { Self::atom } else { Self::sum })?
            }
            ">=" => Range::From(self.sum()?),
            ">" => Range::From(self.sum()? + 1),
            _ => Range::Divisors(self.sum()?),
        };
        self.indices.push(index);
        let body = if !is_closed && self.need(&[",", closing])? == "," {
            let body = self.sum()?;
            self.need(&[closing])?;
            body
        } else {
            self.product()?
        };
        self.indices.pop();
        Ok(Expr::fold(operator, index, range, body))
    }

    /// `body, k=0..n`, `body, k, 0, n` or `body, {k, 0, n}`, as Maple, Sage and Mathematica write it.
    fn fold_with_body_first(&mut self, operator: Operator, end: &str) -> Parsed {
        let body = self.sum()?;
        self.need(&[","])?;
        let opening = self.take(&["{", "("]);
        let index = self.index()?;
        self.need(&["=", ","])?;
        let first = self.sum()?;
        let range = match self.take(&["..", ","]) {
            Some(_) => self.up_from(first, Self::sum)?,
            None => Range::Between(1.into(), first),
        };
        for end in opening.map(closing).into_iter().chain([end]) {
            self.need(&[end])?;
        }
        Ok(Expr::fold(operator, index, range, body))
    }

    fn index(&mut self) -> Parsed<char> {
        let index = self.tokens.next().ok_or(ParseError::Unfinished)?;
        let letter = index.parse::<char>().ok();
        let letter = letter.filter(|letter| letter.is_lowercase() && *letter != 'x');
        letter.ok_or_else(|| ParseError::Unexpected(index.into()))
    }

    fn up_from(&mut self, low: Expr, bound: fn(&mut Self) -> Parsed) -> Parsed<Range> {
        let is_braced = self.ahead().starts_with(&["{", "oo", "}"]);
        if is_braced {
            self.tokens.nth(2);
        }
        if is_braced || self.take(&["infinity", "inf", "oo"]).is_some() {
            return Ok(Range::From(low));
        }
        Ok(Range::Between(low, bound(self)?))
    }
}

fn closing(opening: &str) -> &'static str {
    match opening {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

/// Digits, perhaps with a point among them.
fn number(digits: &str) -> Q {
    let places = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let integer: num_bigint::BigInt = digits.replace('.', "").parse().unwrap_or_default();
    whole(integer) / whole(10).power(places)
}
