//! A recursive-descent parser. `mod` binds as `*` does, and a sum's body is one product.

use seqmail_math::{Field, Q, whole};

use super::{DEEPEST, Entries, ParseError, tokens};
use crate::functions::{self, Notation};
use crate::{Expr, Operator, Sequence, X, call, product, sum};

pub type Parsed<T = Expr> = Result<T, ParseError>;

/// Other names for a function of so many arguments.
#[rustfmt::skip]
const SYNONYMS: [(&str, usize, &str); 45] = [
    ("C", 2, "binomial"), ("Binomial", 2, "binomial"), ("choose", 2, "binomial"), ("factorial", 1, "!"),
    ("ceil", 1, "ceiling"), ("Floor", 1, "floor"), ("Ceiling", 1, "ceiling"), ("GCD", 2, "gcd"), ("LCM", 2, "lcm"),
    ("F", 1, "Fibonacci"), ("fibonacci", 1, "Fibonacci"), ("Fib", 1, "Fibonacci"), ("L", 1, "Lucas"), ("C", 1, "Catalan"),
    ("pi", 1, "primepi"), ("PrimePi", 1, "primepi"), ("d", 1, "tau"), ("numdiv", 1, "tau"), ("eulerphi", 1, "phi"),
    ("moebius", 1, "mu"), ("Omega", 1, "bigomega"), ("stirling1", 2, "Stirling1"), ("stirling2", 2, "Stirling2"), ("S2", 2, "Stirling2"),
    ("binom", 2, "binomial"), ("comb", 2, "binomial"), ("EulerPhi", 1, "phi"), ("totient", 1, "phi"), ("MoebiusMu", 1, "mu"),
    ("CatalanNumber", 1, "Catalan"), ("catalan", 1, "Catalan"), ("LucasL", 1, "Lucas"), ("BellB", 1, "Bell"),
    ("StirlingS2", 2, "Stirling2"), ("PartitionsP", 1, "numbpart"), ("HarmonicNumber", 1, "H"),
    ("HarmonicNumber", 2, "H"), ("harmonic", 1, "H"), ("harmonic", 2, "H"),
    ("ln", 1, "log"), ("asin", 1, "arcsin"), ("atan", 1, "arctan"), ("asinh", 1, "arcsinh"), ("atanh", 1, "arctanh"), ("W", 1, "LambertW"),
];

const RELATIONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];
const INFIX_WORDS: [&str; 4] = ["mod", "XOR", "and", "choose"];
/// Writing out a local definition gives no larger tree than this.
const LARGEST_EXPANSION: usize = 600;

/// A name that the text defines for itself, as in `where f(u) = u^2`.
pub struct Local {
    pub name: String,
    pub parameters: Vec<char>,
    pub value: Expr,
}

impl Local {
    fn applied(&self, arguments: &[Expr]) -> Parsed {
        let values: Vec<_> =
            self.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        let value = self.value.substitute_all(&values);
        if value.size() > LARGEST_EXPANSION { Err(ParseError::TooDeep) } else { Ok(value) }
    }
}

pub struct Parser<'a> {
    tokens: Vec<&'a str>,
    /// How many tokens have been read.
    pub(super) at: usize,
    entries: Entries<'a>,
    locals: &'a [Local],
    depth: usize,
    /// The indices of the sums that are open, which hide functions of the same name.
    pub(super) indices: Vec<char>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, entries: Entries<'a>, locals: &'a [Local]) -> Parsed<Parser<'a>> {
        Ok(Parser {
            tokens: tokens::split(text)?,
            at: 0,
            entries,
            locals,
            depth: 0,
            indices: Vec::new(),
        })
    }

    pub fn whole(&mut self) -> Parsed {
        let expr = self.condition()?;
        self.ahead().first().map_or(Ok(expr), |&extra| Err(ParseError::Unexpected(extra.into())))
    }

    pub(super) fn ahead(&self) -> &[&'a str] {
        &self.tokens[self.at..]
    }

    pub(super) fn next(&mut self) -> Parsed<&'a str> {
        let token = *self.ahead().first().ok_or(ParseError::Unfinished)?;
        self.at += 1;
        Ok(token)
    }

    pub(super) fn take(&mut self, wanted: &[&str]) -> Option<&'a str> {
        self.ahead().first().filter(|token| wanted.contains(token))?;
        self.next().ok()
    }

    pub(super) fn need(&mut self, wanted: &[&str]) -> Parsed<&'a str> {
        let opening =
            ["(", "[", "{"].into_iter().find(|opening| wanted.contains(&closing(opening)));
        self.take(wanted).ok_or_else(|| match self.ahead().first() {
            Some(&other) => ParseError::Unexpected(other.into()),
            None => opening
                .and_then(|one| one.chars().next())
                .map_or(ParseError::Unfinished, ParseError::Unclosed),
        })
    }

    /// What follows a bar. A bracket or a factorial that touches it is below the bar too, as in
    /// `n!/k!(n-k)!`; but `1/2(n+1)` is half of `n + 1`.
    fn divisor(&mut self) -> Parsed {
        let mut factors = vec![self.signed()?];
        while let [.., last] = self.tokens[..self.at]
            && let [next @ "(", ..] | [next @ ("n" | "k"), "!", ..] = self.ahead()
            && last.as_bytes().as_ptr_range().end == next.as_ptr()
            && factors[0].as_number().is_none()
        {
            factors.push(self.signed()?);
        }
        Ok(product(factors))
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

    pub(super) fn sum(&mut self) -> Parsed {
        let mut summands = vec![self.product()?];
        while let Some(sign) = self.take(&["+", "-"]) {
            let next = self.product()?;
            summands.push(if sign == "-" { -next } else { next });
        }
        Ok(sum(summands))
    }

    pub(super) fn product(&mut self) -> Parsed {
        let depth = self.depth;
        let mut factors = vec![self.signed()?];
        let starts_factor = |token: &&str| {
            !INFIX_WORDS.contains(token)
                && token.starts_with(|c: char| c.is_alphabetic() || "([{".contains(c))
        };
        loop {
            match self.take(&["*", "/", "mod", "XOR"]) {
                Some("*") => factors.push(self.signed()?),
                Some("/") => factors.push(self.divisor()?.pow(-1)),
                Some(infix) => {
                    self.descend()?;
                    factors = vec![call(infix, [product(factors), self.signed()?])];
                }
                None if self.ahead().first().is_some_and(starts_factor) => {
                    factors.push(self.signed()?)
                }
                // `k 4^k` is a product, but `2 4^k` may be a list or a slip.
                None if self.ahead().get(1) == Some(&"^")
                    && self.ahead()[0].starts_with(|c: char| c.is_ascii_digit())
                    && factors.last().is_some_and(|last| last.as_number().is_none()) =>
                {
                    factors.push(self.signed()?)
                }
                None => break,
            }
        }
        self.depth = depth;
        Ok(product(factors))
    }

    pub(super) fn signed(&mut self) -> Parsed {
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

    pub(super) fn atom(&mut self) -> Parsed {
        let token = self.next()?;
        match token {
            // As a power, `x^0` would become 1.
            "[" if self.ahead().starts_with(&["x", "^", "0", "]"]) => {
                self.at += 4;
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
            _ if token.to_lowercase().starts_with("hyper") => self.hypergeometric(),
            _ if token.starts_with(char::is_alphabetic) => self.name(token),
            _ => Err(ParseError::Unexpected(token.into())),
        }
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expr>> {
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
        let is_index = name.parse::<char>().is_ok_and(|letter| self.indices.contains(&letter));
        if let Some(local) = self.locals.iter().find(|local| local.name == name && !is_index) {
            let arguments =
                if local.parameters.is_empty() { Vec::new() } else { self.arguments()? };
            let fits = arguments.len() == local.parameters.len() && primes == 0;
            return if fits { local.applied(&arguments) } else { Err(unknown()) };
        }
        let letter = name
            .parse::<char>()
            .ok()
            .filter(|letter| letter.is_lowercase() && (*letter != 'a' || !is_applied));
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
        if name == "sqrt" && arguments.is_empty() {
            arguments.push(self.signed()?);
        }
        if let Some(special) = super::special::named(name, &arguments) {
            return Ok(special);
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
}

pub fn closing(opening: &str) -> &'static str {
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
