//! The arithmetic and digit functions of one integer that searches try, each with its cost.

use std::sync::LazyLock;

use seqmail_formula::{Expr, K, call, functions};

use crate::bits::count_bits;

/// The bases in which digits are read, commonest first.
pub const BASES: [i64; 15] = [10, 2, 3, 4, 5, 6, 7, 8, 9, 16, 12, 11, 13, 14, 15];

pub struct Function {
    /// Its value at `k`.
    pub formula: Expr,
    pub bits: f64,
    /// The function and its arguments, when the formula is one call with `k` first: most are, and
    /// searches then spare a walk of the tree.
    direct: Option<(&'static functions::Function, [i64; 3])>,
}

impl Function {
    fn new(formula: Expr, bits: f64) -> Function {
        let direct = match &formula {
            Expr::Call(function, all) => Some((
                *function,
                [0, 1, 2].map(|at| all.get(at).and_then(Expr::as_integer).unwrap_or(0)),
            )),
            _ => None,
        };
        Function { formula, bits, direct }
    }

    /// `None` outside the domain, and where the answer would take long or overflow.
    pub fn at(&self, argument: i64) -> Option<i64> {
        match self.direct {
            _ if argument < 0 => None,
            Some((function, [_, second, third])) => function.word?(&[argument, second, third]),
            None => self.formula.word_at(argument),
        }
    }

    /// Whether it takes no longer on a large number than on a small one, as those that factor do.
    pub fn is_quick(&self) -> bool {
        self.direct.is_some_and(|(function, _)| {
            ["isprime", "issquare", "sqrtint", "valuation", "oddpart"].contains(&function.name)
                || function.name.contains("digit")
                || DIGITAL.iter().any(|row| row.0 == function.name)
        })
    }

    pub fn of(&self, argument: &Expr) -> Expr {
        self.formula.substitute('k', argument)
    }
}

/// Every function, cheapest first.
pub fn all() -> &'static [Function] {
    static ALL: LazyLock<Vec<Function>> = LazyLock::new(|| {
        let arithmetic =
            ARITHMETIC.iter().map(|&(text, bits)| Function::new(Expr::known(text), bits));
        let mut all: Vec<Function> = arithmetic.chain(digital()).collect();
        all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
        all
    });
    &ALL
}

/// The functions that cost at most `bits`.
pub fn within(bits: f64) -> &'static [Function] {
    &all()[..all().partition_point(|function| function.bits <= bits)]
}

/// Each with its cost in bits, which is lower the more often sequences are built on it.
#[rustfmt::skip]
const ARITHMETIC: [(&str, f64); 46] = [
    ("isprime(k)", 3.0), ("sigma(k)", 4.0), ("tau(k)", 4.0), ("phi(k)", 4.0), ("prime(k)", 4.0),
    ("omega(k)", 4.5), ("bigomega(k)", 4.5), ("mu(k)", 5.0), ("gpf(k)", 5.0), ("lpf(k)", 5.0),
    ("primepi(k)", 5.0), ("issquarefree(k)", 5.0), ("rad(k)", 5.5), ("valuation(k,2)", 5.5), ("issquare(k)", 5.5),
    ("sopfr(k)", 6.0), ("sqrtint(k)", 6.0), ("sopf(k)", 6.5), ("core(k)", 6.5), ("oddpart(k)", 6.5),
    ("sigma(k) - k", 6.5), ("nextprime(k)", 6.5), ("precprime(k)", 7.0), ("maxexp(k)", 7.0), ("k - phi(k)", 7.0),
    ("psi(k)", 7.5), ("derivative(k)", 7.5), ("sigma(k,2)", 7.5), ("valuation(k,3)", 7.5), ("twosquares(k)", 7.5),
    ("usigma(k)", 8.0), ("minexp(k)", 8.0), ("lambda(k)", 8.0), ("zeckendorf(k)", 8.0), ("powerindex(k)", 8.0),
    ("sigma(k,3)", 8.5), ("ord(k,2)", 8.5), ("ord(k,10)", 9.0),
    ("indexsum(k)", 7.5), ("primeshift(k)", 7.5), ("signature(k)", 8.0), ("collatz(k)", 8.0), ("primesum(k)", 8.5),
    ("factordigits(k)", 8.5), ("composite(k)", 6.5), ("semiprime(k)", 7.5),
];

/// The same before the cost of the base.
#[rustfmt::skip]
const DIGITAL: [(&str, f64); 18] = [
    ("sumdigits", 3.0), ("reversal", 4.5), ("ndigits", 4.5), ("ispalindrome", 5.5), ("digitproduct", 6.0),
    ("digitruns", 6.0), ("firstdigit", 6.0), ("maxdigit", 6.5), ("mindigit", 6.5), ("digitkinds", 7.0),
    ("digitrises", 7.0), ("digitfalls", 7.0), ("digitsquares", 7.5), ("odddigits", 7.5), ("evendigits", 7.5),
    ("digitdivisors", 8.0), ("sorteddigits", 6.5), ("digitcubes", 8.5),
];
/// Counting one digit, before the cost of the base and of the digit.
const DIGIT_COUNT_BITS: f64 = 3.5;
/// Saved on every base, since none takes the first place of the list: decimal shares the second.
const BASE_SAVING: f64 = 0.5;

fn digital() -> impl Iterator<Item = Function> {
    BASES.into_iter().enumerate().flat_map(|(place, base)| {
        // Binary is as common as decimal.
        let base_bits = count_bits(place.max(1)) - BASE_SAVING;
        let whole = DIGITAL
            .into_iter()
            .map(move |(name, bits)| Function::new(call(name, [K, base.into()]), bits + base_bits));
        whole.chain((0..base).map(move |digit| {
            let bits = DIGIT_COUNT_BITS + base_bits + (base as f64).log2();
            Function::new(call("digitcount", [K, base.into(), digit.into()]), bits)
        }))
    })
}
