//! The functions that formulas are built from, and the constants that scale their arguments.
//!
//! A function is known to the search only by its Taylor series, which is worked out from its
//! spelling. So a new function is one row.

use std::sync::LazyLock;

use seqmail_formula::{Expr, Rule, SeriesKind, X, call};
use seqmail_math::{Field, Fp, residues, series};

use super::agenda::{Cost, EXPLICIT};
use seqmail_math::composition::{LONGEST, logarithm, rescaled, valuation};
use seqmail_math::projective::Lag;

/// A numerator and a denominator.
pub type Ratio = (i8, i8);

/// The argument in a function's spelling.
pub const U: Expr = Expr::Variable('u');

/// Functions of `u` that are 0 or 1 at 0, besides powers of `1 + u`.
#[rustfmt::skip]
const TRANSCENDENTAL: &[(&str, Cost)] = &[
    ("exp(u)", 3), ("exp(u) - 1", 3), ("log(1 + u)", 3),
    ("sin(u)", 6), ("sinh(u)", 6), ("cos(u)", 6), ("cosh(u)", 6), ("tan(u)", 6), ("tanh(u)", 6),
    ("1/cos(u)", 7), ("1/cosh(u)", 7), ("cos(u) - 1", 9), ("cosh(u) - 1", 8),
    ("arcsin(u)", 7), ("arcsinh(u)", 7), ("arctan(u)", 7), ("arctanh(u)", 7),
    ("LambertW(u)", 6), ("sec(u) + tan(u)", 9), ("cos(u) + sin(u)", 9),
    ("Product_{k>=1} (1 + u^k)", 8), ("Product_{k>=1} (1 - u^k)", 8),
];

/// The place of `exp(u)` in [`FUNCTIONS`]. Undoing it turns any product of powers into a sum.
pub const EXP: usize = 0;

/// Exponents of `1 + u`.
#[rustfmt::skip]
const EXPONENTS: &[(Ratio, Cost)] = &[
    ((-1, 1), 3), ((1, 1), 4), ((-2, 1), 4), ((2, 1), 5), ((-3, 1), 5), ((3, 1), 5), ((1, 2), 5),
    ((-1, 2), 5), ((-4, 1), 6), ((4, 1), 6), ((1, 3), 7), ((-1, 3), 7), ((-5, 1), 8), ((5, 1), 8),
    ((6, 1), 8), ((1, 4), 8), ((-1, 4), 8), ((1, 5), 9), ((-3, 2), 9), ((-2, 3), 9),
];

/// Exponents of `A(u)`.
#[rustfmt::skip]
const OWN_EXPONENTS: &[(Ratio, Cost)] = &[
    ((1, 1), 1), ((2, 1), 2), ((3, 1), 2), ((4, 1), 3), ((-1, 1), 3), ((5, 1), 4), ((-2, 1), 4),
    ((-3, 1), 4), ((6, 1), 5), ((1, 2), 5), ((-4, 1), 5), ((3, 2), 6), ((7, 1), 6), ((1, 3), 6),
    ((5, 2), 7), ((8, 1), 7), ((2, 3), 7), ((-5, 1), 7), ((-1, 2), 7), ((4, 3), 8), ((9, 1), 8),
];

/// The extra cost of taking 1 from a power.
const LESS_ONE: Cost = 3;

/// The extra cost of a function's logarithm, which makes it a factor with any exponent.
const LOGARITHM: Cost = 1;

/// The cost of `log(1 + u)` in an algebraic formula, where it stands for every power of `1 + u`.
const ANY_POWER: Cost = 2;

/// The sizes of the constants in front of an argument, which take either sign.
#[rustfmt::skip]
const SCALES: &[(Ratio, Cost)] = &[
    ((1, 1), 0), ((2, 1), 2), ((3, 1), 3), ((1, 2), 3), ((4, 1), 4), ((5, 1), 5), ((1, 3), 5),
    ((6, 1), 6), ((1, 6), 6), ((1, 4), 6), ((9, 1), 6), ((8, 1), 7), ((7, 1), 7), ((1, 24), 8),
    ((2, 3), 8), ((3, 2), 8), ((1, 5), 8), ((16, 1), 8), ((25, 1), 9), ((12, 1), 9),
];

pub fn number((above, below): Ratio) -> Expr {
    Expr::ratio(above.into(), below.into())
}

pub fn modular((above, below): Ratio) -> Fp {
    Fp::from(i64::from(above)).over(below as usize)
}

/// Every scale, cheapest first.
pub fn scales() -> impl Iterator<Item = (Ratio, Cost)> {
    SCALES
        .iter()
        .flat_map(|&((above, below), cost)| [((above, below), cost), ((-above, below), cost)])
}

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Algebraic,
    Transcendental,
    /// Can be a term of a sum, but is not built on.
    Logarithm,
}

#[derive(Clone)]
pub struct Function {
    /// An expression in `u`.
    pub spelling: Expr,
    pub taylor: Vec<Fp>,
    pub cost: Cost,
    pub family: Family,
    /// That of its value at `x`.
    pub lag: Lag,
}

impl Function {
    pub fn less_one(&self) -> Function {
        let taylor = [Fp::ZERO].iter().chain(&self.taylor[1..]).copied().collect();
        let spelling = &self.spelling - 1;
        Function { spelling, taylor, cost: self.cost + LESS_ONE, ..*self }
    }

    /// `log(f(u))`, or `log(f(u)/u)` if `f(0) = 0`.
    pub fn logarithm(&self) -> Option<Function> {
        let zeros = valuation(&self.taylor).filter(|&at| at <= 1 && self.taylor[at] == Fp::ONE)?;
        let unit = &self.spelling / U.pow(zeros);
        Some(Function {
            spelling: call("log", [unit]),
            taylor: logarithm(&self.taylor)?,
            cost: self.cost + LOGARITHM * (1 + 2 * zeros),
            family: Family::Logarithm,
            lag: self.lag,
        })
    }

    /// Whether the function is even or odd, so that the sign of its argument adds nothing.
    pub fn has_parity(&self) -> bool {
        [0, 1].iter().any(|&from| self.taylor[from..].iter().step_by(2).all(Fp::is_nil))
    }

    /// The Taylor series of `f(scale*u)`.
    pub fn scaled(&self, scale: Ratio) -> Vec<Fp> {
        rescaled(&self.taylor, modular(scale))
    }
}

/// The functions that can be applied and undone.
pub static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(|| {
    let function = |spelling: Expr, cost, family| {
        let at_x = Rule::Series(SeriesKind::Ordinary, spelling.substitute('u', &X));
        let taylor = residues(&at_x.from(0).terms(LONGEST));
        Function { spelling, taylor, cost, family, lag: EXPLICIT }
    };
    let powers = EXPONENTS
        .iter()
        .map(|&(exponent, cost)| function((U + 1).pow(number(exponent)), cost, Family::Algebraic));
    let powers = powers.flat_map(|power| [power.less_one(), power]);
    let others = TRANSCENDENTAL
        .iter()
        .map(|&(text, cost)| function(Expr::known(text), cost, Family::Transcendental));
    others.chain(powers).collect()
});

/// The functions in the atoms of a series of this kind. Whole coefficients rule out the
/// transcendental ones, unless they are divided by factorials.
pub fn suited_to(kind: SeriesKind) -> Vec<Function> {
    let family = |family| FUNCTIONS.iter().filter(move |function| function.family == family);
    let others: Vec<Function> = match kind {
        SeriesKind::Exponential => {
            let logarithms = family(Family::Transcendental).filter_map(Function::logarithm);
            family(Family::Transcendental).cloned().chain(logarithms).collect()
        }
        SeriesKind::Ordinary => {
            let base = FUNCTIONS.iter().filter(|function| function.spelling == U + 1);
            base.filter_map(Function::logarithm)
                .map(|log| Function { cost: ANY_POWER, ..log })
                .collect()
        }
    };
    others.into_iter().chain(family(Family::Algebraic).cloned()).collect()
}

/// The logarithm and the powers of `A(u)`, for the series `A` with these coefficients.
pub fn of_own_series(own: &[Fp]) -> Vec<Function> {
    let own: Vec<Fp> = own.iter().copied().chain([Fp::ZERO; LONGEST]).take(LONGEST).collect();
    let power = |&(exponent, cost): &(Ratio, Cost)| {
        let taylor = match exponent {
            _ if own[0] == Fp::ONE => series::unit_power(&own, &modular(exponent))?,
            (count @ 1.., 1) => {
                (1..count).fold(own.clone(), |power, _| series::multiply(&power, &own))
            }
            _ => return None,
        };
        let spelling = Expr::own_series(U).pow(number(exponent));
        let lag = if own[0].is_nil() { exponent.0 - 1 } else { 0 };
        Some(Function { spelling, taylor, cost, family: Family::Algebraic, lag })
    };
    let powers: Vec<Function> = OWN_EXPONENTS.iter().filter_map(power).collect();
    let units = || powers.iter().filter(|power| power.taylor[0] == Fp::ONE);
    let logarithm =
        units().take(1).filter_map(|own| Some(Function { cost: own.cost, ..own.logarithm()? }));
    logarithm.chain(powers.iter().cloned()).chain(units().map(Function::less_one)).collect()
}
