//! The order in which summands and factors are written, which is also the canonical one.

use num_traits::{Signed, ToPrimitive};
use seqmail_math::log2_size;

use super::{Expr, N, Sequence, X};

/// Variables in the order that they are written; each counts as far larger than the next.
const VARIABLES: &str = "npkdjiex";

/// A series rises in powers of `x`, a constant starts with its number, and anything else falls
/// from its fastest-growing summand. A sum starts with a positive summand where it reads better so.
pub fn arrange_summands(summands: &mut [Expr]) {
    if summands.len() < 2 {
        return;
    }
    let is_series = summands.iter().any(|one| one.mentions('x'));
    let is_constant = summands.iter().all(Expr::is_constant);
    summands.sort_by_cached_key(|one| {
        let (_, factors) = one.split_number();
        let key = match () {
            () if is_series => rising_key(one),
            () if is_constant => [0, 0, i64::from(!factors.is_empty())],
            () => falling_key(one),
        };
        (one.has_fold(), key, factors.iter().map(factor_key).collect::<Vec<_>>())
    });
    let is_recurrence = summands[0].is_recurrent() && summands.len() > 2;
    let movable = |one: &Expr| {
        !one.has_minus_sign()
            && !one.has_fold()
            && (one.is_recurrent() || !is_recurrence || *one == N)
            && (summands.len() == 2
                || if is_series { !is_monomial(one) } else { !one.is_constant() })
    };
    if summands.first().is_some_and(Expr::has_minus_sign)
        && let Some(positive) = summands.iter().position(movable)
    {
        summands[..=positive].rotate_right(1);
    }
}

fn is_monomial(summand: &Expr) -> bool {
    summand.factors().iter().all(|factor| *factor.base() == X || !factor.mentions('x'))
}

fn rising_key(summand: &Expr) -> [i64; 3] {
    let exponent_of = |test: fn(&Expr) -> bool| {
        let powers = summand.factors().iter().filter(|factor| test(factor.base()));
        powers.map(|power| power.exponent().as_integer().unwrap_or(1)).sum()
    };
    [
        (!is_monomial(summand)).into(),
        exponent_of(|base| *base == X),
        exponent_of(|base| matches!(base, Expr::Series(..))),
    ]
}

fn falling_key(summand: &Expr) -> [i64; 3] {
    let (_, factors) = summand.split_number();
    let term = factors.iter().find_map(|factor| match factor.base() {
        Expr::Term(of, indices) => Some((of, indices)),
        _ => None,
    });
    match term {
        Some((of, indices)) => [(*of != Sequence::Own).into(), lag(indices), 0],
        None if factors.is_empty() => [3, 0, 0],
        None => [2, 0, (-1000.0 * factors.iter().map(log_size).sum::<f64>()) as i64],
    }
}

/// How far back some indices reach, the first of them counting most.
fn lag(indices: &[Expr]) -> i64 {
    let back = |index: &Expr| index.constant_term().to_integer().abs().to_i64().unwrap_or(0);
    indices.iter().fold(0, |lag: i64, index| lag.saturating_mul(64).saturating_add(back(index)))
}

/// Roughly the binary logarithm of the value when the variables are large.
fn log_size(expr: &Expr) -> f64 {
    const LARGEST: f64 = 1e12;
    let largest_child = || expr.children().map(log_size).fold(0.0, f64::max);
    let size = match expr {
        Expr::Number(number) => {
            log2_size(&(number.numer() << 8)) - log2_size(&(number.denom() << 8))
        }
        Expr::Variable(name) => 12.0 - variable_rank(*name) as f64 / 2.0,
        Expr::Mul(factors) => factors.iter().map(log_size).sum(),
        Expr::Power(pair) => {
            let sign = if pair[1].has_minus_sign() { -1.0 } else { 1.0 };
            sign * log_size(&pair[0]) * log_size(&pair[1]).min(40.0).exp2()
        }
        Expr::Call(function, _) if function.grows_fast => 2.0 * largest_child().min(40.0).exp2(),
        Expr::Call(function, _) if function.name == "mod" => 1.0,
        Expr::Call(..) => largest_child() + 0.1,
        // Of two conjugates, the one that subtracts is the smaller.
        Expr::Add(all) if all.iter().any(Expr::has_minus_sign) => largest_child() - 0.01,
        _ => largest_child(),
    };
    size.clamp(-LARGEST, LARGEST)
}

fn variable_rank(name: char) -> usize {
    VARIABLES.find(name).unwrap_or(VARIABLES.len())
}

/// Signs, constants, variables, brackets, powers, functions, terms and last of all sums; among
/// equals, the simplest first.
pub fn factor_key(factor: &Expr) -> (u8, i64, i64, Expr) {
    let base = factor.base();
    let has_fixed_exponent = !matches!(factor, Expr::Power(pair) if !pair[1].is_constant());
    let kind = match base {
        _ if base.has_fold() => 11,
        _ if base.as_integer() == Some(-1) => 0,
        Expr::Series(..) => 10,
        _ if *base == X && !has_fixed_exponent => 9,
        Expr::Term(Sequence::Own, _) => 8,
        Expr::Term(..) => 7,
        _ if factor.is_constant() => 1,
        Expr::Variable(_) if has_fixed_exponent => 2,
        Expr::Call(function, _) if function.name == "exp" => 3,
        Expr::Add(_) if has_fixed_exponent => 4,
        Expr::Call(..) => 6,
        _ => 5,
    };
    let nodes = base.nodes();
    let numbers = nodes.iter().filter_map(|node| node.as_number());
    let height = numbers.map(|number| log2_size(number.numer())).sum::<f64>();
    let place = match base {
        Expr::Variable(name) => variable_rank(*name) as i64,
        Expr::Term(_, indices) => lag(indices),
        Expr::Add(summands) if base.mentions('x') => {
            summands.iter().map(|one| rising_key(one)[1]).max().unwrap_or(0)
        }
        _ => nodes.len() as i64,
    };
    (kind, place, (1000.0 * height) as i64, factor.clone())
}
