//! Rounding, remainders, divisors in common, and comparisons.

use crate::rough::{Value, functions as rough};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use seqmail_math::{Q, whole};

use super::Notation::{Infix, Relation};
use super::Spelling::{Defined, Name, Sign};
use super::{Function, MANY, row};

fn on_integers(all: &[Q], value: fn(&BigInt, &BigInt) -> BigInt) -> Option<Q> {
    all.iter().all(Q::is_integer).then(|| whole(value(all[0].numer(), all[1].numer())))
}

/// Never negative, whatever the signs.
fn remainder(all: &[Q]) -> Option<Q> {
    (!all[1].is_zero()).then(|| on_integers(all, |x, y| x.mod_floor(&y.abs())))?
}

fn truth(holds: bool) -> Option<Q> {
    Some(whole(u8::from(holds)))
}

macro_rules! relation {
    ($name:literal, $holds:tt, $latex:literal) => {
        row($name, 2).written(Relation).word(|v| Some((v[0] $holds v[1]).into())).exact(|v| truth(v[0] $holds v[1]))
            .latex($latex).gp(Sign(stringify!($holds))).python(Sign(stringify!($holds)))
    };
}

#[rustfmt::skip]
pub static ROWS: &[Function] = &[
    row("floor", 1).word(|v| Some(v[0])).exact(|v| Some(v[0].floor())).signed().latex(r"\left\lfloor # \right\rfloor")
        .rough(|x, _| x.rounded(f64::floor))
        .gp(Name("floor")).python(Name("floor")),
    row("ceiling", 1).word(|v| Some(v[0])).exact(|v| Some(v[0].ceil())).signed().latex(r"\left\lceil # \right\rceil")
        .rough(|x, _| x.rounded(f64::ceil))
        .gp(Name("ceil")).python(Name("ceil")),
    // Halves go up.
    row("round", 1).word(|v| Some(v[0])).exact(|v| Some((&v[0] + Q::new(1.into(), 2.into())).floor())).signed()
        .rough(|x, _| x.rounded(|real| (real + 0.5).floor()))
        .gp(Name("round")).python(Defined("nearest(x)", "(2*x + 1)//2")),
    row("abs", 1).word(|v| v[0].checked_abs()).exact(|v| Some(v[0].abs())).real(|v| Some(v[0].abs())).latex(r"\left| # \right|")
        .rough(|x, _| Some(x * Value::of(if x.real < 0.0 { -1 } else { 1 })))
        .gp(Name("abs")).python(Name("abs")),
    row("numerator", 1).exact(|v| Some(whole(v[0].numer().clone()))).signed()
        .gp(Name("numerator")).python(Defined("numerator(x)", "x.numerator")),
    row("denominator", 1).exact(|v| Some(whole(v[0].denom().clone())))
        .gp(Name("denominator")).python(Defined("denominator(x)", "x.denominator")),
    row("mod", 2).written(Infix).word(|v| v[0].checked_rem_euclid(v[1])).exact(remainder).latex(r"# \bmod #")
        .rough(|x, y| Some(Value::of(x.integer()?.rem_euclid(rough::positive(y)?))))
        .gp(Sign("%")).python(Sign("%")),
    row("XOR", 2).written(Infix).word(|v| (v[0] >= 0 && v[1] >= 0).then(|| v[0] ^ v[1])).exact(|v| v.iter().all(|one| !one.is_negative()).then(|| on_integers(v, |x, y| x ^ y))?).latex(r"# \oplus #")
        .gp(Name("bitxor")).python(Name("xor")),
    row("gcd", 2).word(|v| Some(v[0].checked_abs()?.gcd(&v[1].checked_abs()?))).exact(|v| on_integers(v, BigInt::gcd)).latex(r"\gcd(#, #)")
        .rough(|x, y| Some(Value::of(rough::gcd(x.integer()?, y.integer()?))))
        .gp(Name("gcd")).python(Name("gcd")),
    row("lcm", 2).word(|v| (v[0].checked_abs()? / v[0].gcd(&v[1].checked_abs()?).max(1)).checked_mul(v[1].abs())).exact(|v| on_integers(v, BigInt::lcm))
        .rough(|x, y| Some(Value::of(rough::positive(x)? / rough::gcd(rough::positive(x)?, rough::positive(y)?)) * y))
        .gp(Name("lcm")).python(Name("lcm")),
    row("min", 2).word(|v| Some(v[0].min(v[1]))).exact(|v| v.iter().min().cloned()).signed().latex(r"\min(#, #)")
        .rough(|x, y| Some(if x.real < y.real { x } else { y }))
        .gp(Name("min")).python(Name("min")),
    row("max", 2).word(|v| Some(v[0].max(v[1]))).exact(|v| v.iter().max().cloned()).signed().latex(r"\max(#, #)")
        .rough(|x, y| Some(if x.real < y.real { y } else { x }))
        .gp(Name("max")).python(Name("max")),
    relation!("=", ==, r"# = #"),
    relation!("!=", !=, r"# \ne #"),
    relation!("<", <, r"# < #"),
    relation!("<=", <=, r"# \le #"),
    relation!(">", >, r"# > #"),
    relation!(">=", >=, r"# \ge #"),
    // The evaluator stops at the first that fails, so a later one may be undefined there.
    row("and", MANY).written(Relation).word(|v| Some((!v.contains(&0)).into()))
        .gp(Sign("&&")).python(Sign("and")),
    // Both values are computed, so each must be defined everywhere.
    row("if", 3).exact(|v| Some(v[if v[0].is_zero() { 2 } else { 1 }].clone())).signed()
        .latex(r"\begin{cases} \text{if } #: & # \\ \text{otherwise:} & # \end{cases}")
        .gp(Name("if")).python(Name("if")),
    row("among", MANY).of("m,...").means("1 if m is one of the other arguments, else 0").word(|v| Some(v[1..].contains(&v[0]).into()))
        .gp(Defined("among(x, v[..])", "#[t | t <- v, t == x] > 0"))
        .python(Defined("among(x, *others)", "x in others")),
];
