//! Rewritings that a mathematician makes at sight, whether or not they are shorter.

use num_traits::Signed;
use seqmail_math::{Field, Q, digits, whole};

use crate::{Expr, N, call, product, sum};

/// An argument larger than this is not worth writing twice.
const LARGEST_REPEATED: usize = 3;

/// What to write instead, if the outermost operation is one of these.
pub fn customary(expr: &Expr) -> Option<Expr> {
    match expr {
        Expr::Power(pair) => of_power(&pair[0], &pair[1]),
        Expr::Call(function, all) => of_call(function.name, all),
        Expr::Mul(factors) => {
            with_a_sum_turned(expr, factors).or_else(|| with_a_power_raised(expr))
        }
        _ => None,
    }
}

fn of_power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let root = exponent.as_number();
    match base {
        // `7^(1/4)` for `sqrt(sqrt(7))`. A surd to the power `n` stays one.
        Expr::Power(inner)
            if starts_positive(&inner[0])
                && (root.is_some() || inner[1].as_integer().is_some()) =>
        {
            Some(inner[0].pow((&inner[1] * exponent).distributed()))
        }
        // `sqrt(u/v)` for `1/sqrt(v/u)`.
        Expr::Mul(_)
            if root.is_some_and(Q::is_negative) && matches!(base.as_fraction().1, Expr::Add(_)) =>
        {
            Some(base.pow(-1).pow(-exponent))
        }
        // `2*sqrt(Pi)` for `sqrt(4*Pi)`.
        Expr::Mul(factors) if base.is_constant() => {
            let outside = Some(factors[0].pow(exponent)).filter(|it| it.as_number().is_some())?;
            Some(outside * product(factors[1..].iter().cloned()).pow(exponent))
        }
        // `-x^(2*k+1)` for `(-x)^(2*k+1)`.
        Expr::Mul(_) if base.has_minus_sign() => {
            let constant = exponent.constant_term();
            let is_even = |one: &Expr| {
                let (weight, factors) = one.split_number();
                matches!(factors, [Expr::Variable(_)]) && (weight / whole(2)).is_integer()
            };
            (constant.is_integer() && (exponent - &constant).summands().iter().all(is_even))
                .then(|| Expr::from(-1).pow(constant) * (-base).pow(exponent))
        }
        // `exp(u/2)` for `sqrt(exp(u))`.
        _ if let (Some([argument]), Some(root)) = (base.arguments_of("exp"), root)
            && !root.is_integer()
            && !argument.is_constant() =>
        {
            Some(call("exp", [(argument * root).distributed()]))
        }
        // `1/u^(k+1)` for `u^(-k-1)`.
        _ if matches!(exponent, Expr::Add(all) if all.iter().all(Expr::has_minus_sign)) => {
            Some(base.pow(-negated(exponent)))
        }
        _ => None,
    }
}

fn negated(summed: &Expr) -> Expr {
    sum(summed.summands().iter().map(|one| -one))
}

/// Whether it is a positive number, or a series that starts with one.
fn starts_positive(expr: &Expr) -> bool {
    expr.substitute('x', &0.into()).as_number().is_some_and(Q::is_positive)
}

fn of_call(name: &str, all: &[Expr]) -> Option<Expr> {
    match (name, all) {
        ("exp", [exponent]) => {
            let (power, [logarithm]) = exponent.split_number() else { return None };
            Some(logarithm.arguments_of("log")?[0].pow(power))
        }
        // The symmetry fails where the top is negative.
        ("binomial", [top, bottom])
            if !bottom.is_constant()
                && !top.contains(&|node| node.as_number().is_some_and(Q::is_negative)) =>
        {
            let other = (top - bottom).distributed().as_integer().filter(|&other| other > 1)?;
            Some(call("binomial", [top.clone(), other.into()]))
        }
        ("mod", [value @ Expr::Add(_), modulus]) => {
            let (constant, by) = (value.constant_term().small()?, modulus.as_integer()?);
            let whole_turns = Some(constant - constant.checked_rem(by)?).filter(|&it| it != 0)?;
            Some(call("mod", [value - whole_turns, modulus.clone()]))
        }
        ("concat", [head, tail]) => {
            let tail = tail.as_integer().filter(|&tail| tail >= 0)?;
            Some((head * Expr::from(10).pow(digits(tail, 10).count()) + tail).distributed())
        }
        ("XOR", [one, other] | [other, one])
            if one.is_one() && other.size() <= LARGEST_REPEATED =>
        {
            Some(other + Expr::from(-1).pow(other))
        }
        ("sigma" | "psi" | "phi", [prime]) if prime.arguments_of("prime").is_some() => {
            Some(prime + if name == "phi" { -1 } else { 1 })
        }
        _ => None,
    }
}

/// `u/(n-k)` for `-u/(k-n)`, and `-(n+k)*u` for `(-n-k)*u`.
fn with_a_sum_turned(expr: &Expr, factors: &[Expr]) -> Option<Expr> {
    let is_backward = |one: &&Expr| {
        one.exponent().as_integer().is_some_and(|power| power.abs() == 1)
            && matches!(one.base(), Expr::Add(all)
                if all.iter().all(Expr::has_minus_sign) || expr.has_minus_sign() && all.contains(&-N))
    };
    let backward = factors.iter().find(is_backward)?;
    Some(-expr / backward * negated(backward.base()).pow(backward.exponent()))
}

/// `2^(n+1)/n` for `2*2^n/n`.
fn with_a_power_raised(expr: &Expr) -> Option<Expr> {
    let (number, factors) = expr.split_number();
    let is_power_of_it = |one: &&Expr| {
        one.base().as_number() == Some(&whole(number.numer().abs()))
            && !one.exponent().has_minus_sign()
    };
    let power = factors.iter().filter(|one| !one.is_constant()).find(is_power_of_it)?;
    Some(expr / power / power.base() * power.base().pow(power.exponent() + 1))
}
