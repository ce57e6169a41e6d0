//! Every function that a formula may name, a row each: its name, its value and its spellings.

mod arithmetic;
mod counting;
mod digits;
mod elementary;
mod operators;
mod residues;
mod spelling;

use crate::rough::Value;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

pub use digits::concatenated;
use seqmail_math::Q;
use seqmail_math::real::Real;
pub use spelling::{Spelling, filled};

/// The arity of a function that takes two arguments or more.
pub const MANY: usize = usize::MAX;

pub(crate) type OnWords = fn(&[i64]) -> Option<i64>;
pub(crate) type OnRough = fn(Value, Value) -> Option<Value>;
type OnRationals = fn(&[Q]) -> Option<Q>;
type OnReals = fn(&[Real]) -> Option<Real>;

/// Each way to compute it gives `None` outside its domain, and where it would take too long.
pub struct Function {
    pub name: &'static str,
    pub arity: usize,
    pub notation: Notation,
    /// What it means, if a mathematician would ask.
    pub meaning: &'static str,
    /// The letters by which the meaning names its arguments, such as `m,b`; empty if it names none.
    pub parameters: &'static str,
    /// How it reads as a condition, with `#` for each argument in turn.
    pub phrase: &'static str,
    /// How that condition reads where it fails.
    pub denial: &'static str,
    pub sought: Sought,
    /// Whether it takes no longer on a large number than on a small one, as those that factor do.
    pub is_quick: bool,
    /// Whether it grows at least exponentially.
    pub grows_fast: bool,
    /// Whether its time grows like a root of its argument, or faster.
    pub is_slow: bool,
    /// Tried first, as it is by far the quickest.
    pub word: Option<OnWords>,
    pub exact: Option<OnRationals>,
    pub real: Option<OnReals>,
    /// For the searches, where `word` would overflow. It ignores the arguments that it does not take.
    pub rough: Option<OnRough>,
    pub expansion: Option<Expansion>,
    /// Whether an exact value may be negative.
    pub is_signed: bool,
    /// Whether its value at integers may be a fraction.
    pub is_fractional: bool,
    /// With `#` for each argument in turn; empty if its name in upright type will do.
    pub latex: &'static str,
    pub gp: Spelling,
    /// On numbers, where a real number is a fraction that is very close to it.
    pub python: Spelling,
    pub python_series: Spelling,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// `name(u, v)`, or the bare name of a constant.
    Call,
    /// `u mod v`.
    Infix,
    /// `u!`.
    Postfix,
    /// `u < v`, which is 1 or 0 and is written `[u < v]` as a number.
    Relation,
}

/// The arguments with which a search for formulas tries a function of an integer `m`.
#[derive(Clone, Copy)]
pub enum Sought {
    Never,
    /// `f(m)`.
    Alone,
    /// `f(m,c)` for each of these.
    With(&'static [i64]),
    /// `f(m,b)` for each base.
    InBases,
    /// `f(m,b,d)` for each base and each of its digits.
    ForDigits,
}

/// How a function acts on a power series `u`.
#[derive(Clone, Copy)]
pub enum Expansion {
    /// It is `value` where `u` is `at`, and its derivative is `slope`, in `u` and its own value `y`.
    Slope { at: i64, value: i64, slope: &'static str },
    /// It equals this expression in `u`.
    Alias(&'static str),
    /// The compositional inverse.
    Reversion,
}

pub const fn row(name: &'static str, arity: usize) -> Function {
    Function {
        name,
        arity,
        notation: Notation::Call,
        meaning: "",
        parameters: "",
        phrase: "",
        denial: "",
        sought: Sought::Never,
        is_quick: false,
        grows_fast: false,
        is_slow: false,
        word: None,
        exact: None,
        real: None,
        rough: None,
        expansion: None,
        is_signed: false,
        is_fractional: false,
        latex: "",
        gp: Spelling::Missing,
        python: Spelling::Missing,
        python_series: Spelling::Missing,
    }
}

impl Function {
    pub const fn written(self, notation: Notation) -> Function {
        Function { notation, ..self }
    }

    pub const fn means(self, meaning: &'static str) -> Function {
        Function { meaning, ..self }
    }

    pub const fn of(self, parameters: &'static str) -> Function {
        Function { parameters, ..self }
    }

    pub const fn slow(self) -> Function {
        Function { is_slow: true, ..self }
    }

    pub const fn reads(self, phrase: &'static str, denial: &'static str) -> Function {
        Function { phrase, denial, ..self }
    }

    pub const fn sought(self, sought: Sought) -> Function {
        Function { sought, ..self }
    }

    pub const fn quick(self) -> Function {
        Function { is_quick: true, ..self }
    }

    pub const fn fast(self) -> Function {
        Function { grows_fast: true, ..self }
    }

    pub const fn word(self, value: OnWords) -> Function {
        Function { word: Some(value), ..self }
    }

    pub const fn exact(self, value: OnRationals) -> Function {
        Function { exact: Some(value), ..self }
    }

    pub const fn real(self, value: OnReals) -> Function {
        Function { real: Some(value), ..self }
    }

    pub const fn rough(self, value: OnRough) -> Function {
        Function { rough: Some(value), ..self }
    }

    pub const fn expands(self, expansion: Expansion) -> Function {
        Function { expansion: Some(expansion), ..self }
    }

    pub const fn signed(self) -> Function {
        Function { is_signed: true, ..self }
    }

    pub const fn fractional(self) -> Function {
        Function { is_fractional: true, ..self }
    }

    pub const fn latex(self, latex: &'static str) -> Function {
        Function { latex, ..self }
    }

    pub const fn gp(self, gp: Spelling) -> Function {
        Function { gp, ..self }
    }

    pub const fn python(self, python: Spelling) -> Function {
        Function { python, ..self }
    }

    pub const fn python_series(self, python_series: Spelling) -> Function {
        Function { python_series, ..self }
    }
}

static ADDED: OnceLock<&Function> = OnceLock::new();

/// Adds one row to those of this process, before any is looked up.
#[cfg(any(test, feature = "testing"))]
pub fn add_for_test(function: &'static Function) {
    ADDED.get_or_init(|| function);
}

pub fn all() -> impl Iterator<Item = &'static Function> {
    [
        operators::ROWS,
        counting::ROWS,
        elementary::ROWS,
        arithmetic::ROWS,
        residues::ROWS,
        digits::ROWS,
    ]
    .into_iter()
    .flatten()
    .chain(ADDED.get().copied())
}

pub fn named(name: &str, arity: usize) -> Option<&'static Function> {
    static BY_NAME: LazyLock<HashMap<(&str, usize), &Function>> = LazyLock::new(|| {
        all().map(|function| ((function.name, function.arity), function)).collect()
    });
    let by_name: &HashMap<(&str, usize), &'static Function> = &BY_NAME;
    let many = || by_name.get(&(name, MANY)).filter(|_| arity >= 2);
    by_name.get(&(name, arity)).or_else(many).copied()
}

impl Ord for Function {
    fn cmp(&self, other: &Function) -> Ordering {
        (self.name, self.arity).cmp(&(other.name, other.arity))
    }
}

impl PartialOrd for Function {
    fn partial_cmp(&self, other: &Function) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Function {}

impl std::fmt::Debug for Function {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}
