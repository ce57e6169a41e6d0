//! How far a program must carry its series and its real numbers. A series that is carried too
//! short a way ends in an error, since both languages track the order to which it is known.

use seqmail_math::{Field, Q, whole};

use super::scope::{Kind, Scope};
use crate::functions::Expansion;
use crate::{Expr, Fold, Operator, Rule, SeriesKind, X, call, product, sum};

/// The powers of `x` allowed for a loss that cannot be measured; the evaluator allows as many.
const SPARE_POWERS: i64 = 8;
/// A coefficient shows in its equation within this many powers, or the evaluator gives up.
pub const LONGEST_DELAY: i64 = 16;
/// No fraction that a formula would hold has this many partial quotients.
const IRRATIONAL_QUOTIENTS: usize = 30;

/// Whether a real value is a fraction plus an irrational constant times a small fraction. It is
/// then either computed exactly, or far further from a whole number than its error.
pub fn is_clear_of_integers(scope: &Scope, expr: &Expr) -> bool {
    let mut reals = expr.summands().iter().filter(|one| scope.kind(one) == Kind::Real);
    let (Some(real), None) = (reals.next(), reals.next()) else { return false };
    let (fixed, varying): (Vec<Expr>, Vec<Expr>) =
        real.factors().iter().cloned().partition(|factor| scope.is_fixed(factor));
    let is_small = |factor: &Expr| {
        let is_other = |node: &Expr| {
            !matches!(node, Expr::Number(_) | Expr::Variable(_) | Expr::Add(_) | Expr::Mul(_))
        };
        !factor.contains(&is_other) && scope.kind(factor) < Kind::Real
    };
    let quotients = Rule::ContinuedFraction(product(fixed)).from(0);
    varying.iter().all(is_small)
        && quotients.terms(IRRATIONAL_QUOTIENTS).len() >= IRRATIONAL_QUOTIENTS
}

/// The expression with a polynomial for the unknown series.
pub fn with_polynomial(expr: &Expr, coefficients: &[Q]) -> Expr {
    expr.rewrite(&|node| {
        let Expr::Series(order, argument) = node else { return None };
        let derivative = (0..*order).fold(coefficients.to_vec(), |all, _| {
            all.iter().zip(0..).skip(1).map(|(one, power)| one.times(&whole(power))).collect()
        });
        Some(Expr::polynomial(&derivative, argument))
    })
}

/// The lowest power in a series, or `limit` if it has none below that.
pub fn lowest_power(series: &Expr, limit: i64) -> Option<i64> {
    let count = (limit + SPARE_POWERS) as usize;
    let terms =
        Rule::Series(SeriesKind::Ordinary, series * X.pow(SPARE_POWERS)).from(0).terms(count);
    let zeros = terms.iter().position(|term| !term.is_nil());
    zeros.or((terms.len() == count).then_some(count)).map(|zeros| zeros as i64 - SPARE_POWERS)
}

/// How many powers of `x` may be lost in computing a series; `known` starts the unknown one.
pub fn lost_powers(scope: &Scope, series: &Expr, known: &[Q]) -> Expr {
    let within = |child: &Expr| lost_powers(scope, child, known);
    match series {
        _ if !series.mentions('x') => 0.into(),
        Expr::Series(order, argument) => within(argument) + *order,
        Expr::Fold(fold) => {
            let lost = lost_powers(&scope.over(fold.index, &fold.range), &fold.body, known);
            if lost.mentions(fold.index) { SPARE_POWERS.into() } else { lost }
        }
        Expr::Power(pair) if !pair[1].mentions('x') => {
            let [base, exponent] = &**pair;
            let lost = match scope.is_natural(exponent) {
                true => within(base),
                false => within(base) + zeros_lost(scope, base, known),
            };
            let size = if exponent.has_minus_sign() { -exponent } else { exponent.clone() };
            lost * match size.as_number() {
                Some(size) => size.ceil().into(),
                None if scope.is_natural(&size) => size,
                None => call("ceiling", [call("abs", [size])]),
            }
        }
        _ => sum(series.children().map(within)),
    }
}

/// The constant term of a series, if it can be read off.
pub fn at_zero(scope: &Scope, series: &Expr) -> Option<Expr> {
    let each = || series.children().map(|one| at_zero(scope, one)).collect::<Option<Vec<_>>>();
    match series {
        _ if !series.mentions('x') => Some(series.clone()),
        Expr::Variable(_) => Some(0.into()),
        Expr::Add(_) => each().map(sum),
        Expr::Mul(_) => each().map(product),
        Expr::Power(pair) => match at_zero(scope, &pair[0])? {
            base if base.is_zero() => scope.is_natural(&(&pair[1] - 1)).then_some(base),
            base => base.as_number().map(|_| base.pow(&pair[1])),
        },
        Expr::Call(function, all) => match function.expansion? {
            Expansion::Slope { at, value, .. } => {
                (at_zero(scope, &all[0])? == at.into()).then(|| value.into())
            }
            Expansion::Alias(template) => {
                at_zero(scope, &Expr::known(template).substitute('u', &all[0]))
            }
            Expansion::Reversion => Some(0.into()),
        },
        _ => None,
    }
}

/// A divisor that starts with zeros costs them twice: it is known less far, and it shifts the
/// quotient down.
fn zeros_lost(scope: &Scope, divisor: &Expr, known: &[Q]) -> i64 {
    let divisor = with_polynomial(divisor, known);
    match at_zero(scope, &divisor) {
        _ if divisor == X => 1,
        Some(Expr::Number(lead)) if !lead.is_nil() => 0,
        _ => lowest_power(&divisor, LONGEST_DELAY).map_or(SPARE_POWERS, |zeros| 2 * zeros.abs()),
    }
}

/// The order that gives the coefficients of a series up to `x^last`, and keeps `x` itself.
pub fn order_for(scope: &Scope, series: &Expr, last: &Expr) -> Expr {
    let last = match last {
        _ if scope.is_nonnegative(last) => last.clone(),
        Expr::Number(_) => 0.into(),
        _ => call("abs", [last.clone()]),
    };
    (last + lost_powers(scope, series, &[]) + 2).distributed()
}

/// For an endless sum or product such as that of `1 + x^(2^k)`, the exponent which tells that an
/// index no longer matters. It grows so fast that later indices could not even be tried.
pub fn runaway_exponent(fold: &Fold) -> Option<Expr> {
    let runs_away = |power: &&Expr| {
        let is_fast = |node: &Expr| match node {
            Expr::Power(pair) => pair[1].mentions(fold.index),
            Expr::Call(function, _) => function.grows_fast && node.mentions(fold.index),
            _ => false,
        };
        *power.base() == X
            && !power.exponent().has_minus_sign()
            && power.exponent().contains(&is_fast)
    };
    if fold.operator == Operator::Sum
        && let Some(factor) = fold.body.factors().iter().find(runs_away)
    {
        return Some(factor.exponent());
    }
    let nodes = fold.body.nodes();
    let mut exponents: Vec<Expr> =
        nodes.iter().copied().filter(runs_away).map(Expr::exponent).collect();
    (exponents.len() == nodes.iter().filter(|node| ***node == X).count()).then_some(())?;
    exponents.sort();
    exponents.dedup();
    exponents.into_iter().reduce(|least, next| call("min", [least, next]))
}
