//! Rewrites an expression from the leaves up, keeping each rewriting that is shorter.

use num_integer::Integer;
use num_traits::{One, Signed};
use seqmail_math::linear::primitive;
use seqmail_math::{Field, Q, whole};

use super::polynomial::CUSTOM;
use super::quotient::{as_factor, fraction_in, is_long_product, quotient};
use super::{identities, least, sums};
use crate::{Definition, Expr, Fold, K, Operator, Range, X, call, product, sum};

/// A constant is moved into or out of an exponent by at most this much.
const FARTHEST_SHIFT: i64 = 8;

pub fn shortest(expr: &Expr) -> Expr {
    let variable = only_variable(std::slice::from_ref(expr));
    if variable.as_ref().is_some_and(|variable| is_long_product(expr, variable)) {
        return expr.clone();
    }
    if let Some(variable) = &variable
        && let Some([above, below]) = fraction_in(expr, variable)
    {
        let single = quotient(&above, &below, variable);
        // One quotient is customary, rather than a sum of them or one within another.
        let is_nested = below.degree() > 0
            && expr
                .nodes()
                .iter()
                .any(|node| matches!(node, Expr::Add(all) if all.iter().any(Expr::is_quotient)));
        let is_linear = above.degree() <= 1 && below.degree() == 0;
        let is_continued = |node: &Expr| {
            let divides_by_a_sum =
                |it: &Expr| it.exponent().has_minus_sign() && matches!(it.base(), Expr::Add(_));
            divides_by_a_sum(node) && node.base().contains(&divides_by_a_sum)
        };
        let allowance = match () {
            () if is_nested && expr.contains(&is_continued) => expr.size() / 2 + 2 * CUSTOM,
            () if is_nested => 2 * CUSTOM,
            // `1 - 2*x - 2*x^2` is customary, rather than `1 - 2*(x + x^2)`.
            () if *variable == X && has_scaled_bracket(expr) => CUSTOM,
            () => 0,
        };
        if is_linear || allowance > 0 && single.size() <= expr.size() + allowance {
            return single;
        }
        return least([expr.clone(), single]).unwrap_or(expr.clone());
    }
    let rebuilt = match expr {
        Expr::Fold(fold) if let Some(total) = sums::done(fold) => return total,
        // `n` is kept for the index of a term.
        Expr::Fold(fold) if fold.index == 'n' && !expr.contains(&|node| *node == K) => {
            return shortest(&Expr::fold(
                fold.operator,
                'k',
                fold.range.clone(),
                fold.body.substitute('n', &K),
            ));
        }
        Expr::Mul(factors) => {
            let (rational, others) = split_rational(factors);
            let rational = rational.map(|(given, [above, below], variable)| {
                let cancelled = as_factor(&above, &below, &variable);
                if cancelled.size() <= given.size() + CUSTOM { cancelled } else { given }
            });
            product(others.iter().map(shortest).chain(rational))
        }
        Expr::Fold(fold) if fold.operator == Operator::Sum && fold.body.has_minus_sign() => {
            return shortest(&without_leading_minus(fold));
        }
        _ => expr.map_children(shortest),
    };
    let rebuilt = identities::customary(&rebuilt).unwrap_or(rebuilt);
    // `exp(2*x)` is customary, though `exp(x)^2` is as short.
    let joined = exponentials_joined(&rebuilt);
    let rebuilt = if joined.size() <= rebuilt.size() { joined } else { rebuilt };
    let others = match &rebuilt {
        // Constants and recurrences are written out, but for a common denominator.
        Expr::Add(summands) if rebuilt.is_constant() || rebuilt.is_recurrent() => {
            let has_denominator = summands.iter().any(|one| !one.split_number().0.is_integer());
            [gathered(summands)]
                .into_iter()
                .chain(has_denominator.then(|| over_content(summands)))
                .collect()
        }
        Expr::Add(summands) => [gathered, over_content, over_common_factors, by_denominators]
            .map(|rewrite| rewrite(summands))
            .into(),
        Expr::Mul(_) | Expr::Power(_) => {
            [rebalanced_powers(&rebuilt), merged_factorials(&rebuilt)].concat()
        }
        Expr::Fold(_) => refolded(&rebuilt),
        Expr::Call(function, _) if function.real.is_none() && rebuilt.is_constant() => {
            Definition::term(0, rebuilt.clone()).terms(1).into_iter().map(Expr::from).collect()
        }
        _ => Vec::new(),
    };
    least([rebuilt.clone(), rebuilt.distributed()].into_iter().chain(others)).unwrap_or(rebuilt)
}

/// Whether some sum in it has a summand that is a number times a sum.
fn has_scaled_bracket(expr: &Expr) -> bool {
    let is_scaled = |one: &Expr| matches!(one.split_number().1, [Expr::Add(_)]);
    expr.contains(&|node| matches!(node, Expr::Add(all) if all.iter().any(is_scaled)))
}

fn only_variable(all: &[Expr]) -> Option<Expr> {
    let mut variables =
        all.iter().flat_map(Expr::nodes).filter(|node| matches!(node, Expr::Variable(_)));
    let first = variables.next()?;
    variables.all(|other| other == first).then(|| first.clone())
}

type Rational = (Expr, [seqmail_math::Poly; 2], Expr);

/// Those that are rational functions of one variable, and the others.
fn rational_among(all: &[Expr]) -> Option<(Vec<Expr>, Vec<Expr>, Expr)> {
    let variable = all.iter().find_map(|one| {
        only_variable(std::slice::from_ref(one))
            .filter(|variable| fraction_in(one, variable).is_some())
    })?;
    let (rational, others) =
        all.iter().cloned().partition(|one| fraction_in(one, &variable).is_some());
    Some((rational, others, variable))
}

fn split_rational(factors: &[Expr]) -> (Option<Rational>, Vec<Expr>) {
    let split = rational_among(factors).and_then(|(rational, others, variable)| {
        let given = product(rational);
        (!is_long_product(&given, &variable)).then_some(())?;
        Some((Some((given.clone(), fraction_in(&given, &variable)?, variable)), others))
    });
    split.unwrap_or((None, factors.to_vec()))
}

/// With the rational summands written as one.
fn gathered(summands: &[Expr]) -> Expr {
    match rational_among(summands) {
        Some((rational, others, _)) if !others.is_empty() => shortest(&sum(rational)) + sum(others),
        _ => sum(summands.iter().cloned()),
    }
}

/// `(3^n + 1)/2` for `3^n/2 + 1/2`.
pub fn over_content(summands: &[Expr]) -> Expr {
    let weights: Vec<Q> = summands.iter().map(|one| one.split_number().0).collect();
    let sign = if weights.iter().all(Q::is_negative) { -1 } else { 1 };
    let content = &weights[0] / whole(primitive(&weights).swap_remove(0)) * whole(sign);
    let rescaled = |one: &Expr| {
        let scaled = one / &content;
        least(rebalanced_powers(&scaled).into_iter().chain([scaled.clone()])).unwrap_or(scaled)
    };
    sum(summands.iter().map(rescaled)) * content
}

/// `(3^n + 1)/2 + n` for `3^n/2 + n + 1/2`.
fn by_denominators(summands: &[Expr]) -> Expr {
    let denominator = |one: &Expr| one.split_number().0.denom().clone();
    let mut sorted = summands.to_vec();
    sorted.sort_by_key(denominator);
    let [least, largest] = [&sorted[0], &sorted[sorted.len() - 1]].map(denominator);
    // Halves and quarters are one fraction.
    if !least.is_one() && sorted.iter().all(|one| largest.is_multiple_of(&denominator(one))) {
        return over_content(summands);
    }
    let groups = sorted.chunk_by(|x, y| denominator(x) == denominator(y));
    sum(groups.map(|group| match denominator(&group[0]).is_one() {
        true => sum(group.iter().cloned()),
        false => over_content(group),
    }))
}

/// `n!*(2^n + 1)` for `n!*2^n + n!`.
pub fn over_common_factors(summands: &[Expr]) -> Expr {
    let shared = summands[0]
        .split_number()
        .1
        .iter()
        .filter(|factor| summands.iter().all(|one| one.factors().contains(factor)));
    let common = product(shared.cloned());
    if common.is_one() {
        return sum(summands.iter().cloned());
    }
    shortest(&sum(summands.iter().map(|one| one / &common))) * common
}

/// The product with each power of a number written in other ways: `2^(n+1)` for `2*2^n`, `4^n` for
/// `2^(2*n)`, `6^n` for `2^n*3^n`.
fn rebalanced_powers(expr: &Expr) -> Vec<Expr> {
    let powers = expr.factors().iter().filter_map(|factor| {
        let base =
            factor.base().as_number().filter(|base| !base.is_nil() && !factor.is_constant())?;
        Some((factor, base, factor.exponent().distributed()))
    });
    let powers: Vec<(&Expr, &Q, Expr)> = powers.collect();
    let mut forms = Vec::new();
    for (at, (power, base, exponent)) in powers.iter().enumerate() {
        let (others, base) =
            (product(expr.factors().iter().filter(|one| one != power).cloned()), Expr::from(*base));
        let constant = exponent.constant_term();
        let varying = exponent - &constant;
        let shifts = (-FARTHEST_SHIFT..=FARTHEST_SHIFT).map(whole).chain([constant.clone()]);
        for shift in shifts.filter(|shift| {
            (shift - &constant).small().is_some_and(|by| by.abs() <= FARTHEST_SHIFT)
        }) {
            let moved = &others * base.pow(&constant - &shift) * base.pow(&varying + shift);
            // `(-1)^(n+1)` is customary, rather than `-(-1)^n`.
            let gains_minus = moved.has_minus_sign() && !expr.has_minus_sign();
            forms.extend((!gains_minus).then_some(moved));
        }
        if let (slope, [variable]) = varying.split_number()
            && slope.is_integer()
            && !slope.is_one()
        {
            forms.push(&others * base.pow(constant) * base.pow(slope).pow(variable));
        }
        let partners = powers[at + 1..].iter().filter(|partner| partner.2 == *exponent);
        forms.extend(
            partners.map(|partner| &others / partner.0 * (&base * partner.1).pow(exponent)),
        );
    }
    forms
}

/// `exp(x)^2/exp(x^2)` as `exp(2*x - x^2)`.
pub fn exponentials_joined(expr: &Expr) -> Expr {
    let exponent_of =
        |factor: &Expr| Some(&factor.base().arguments_of("exp")?[0] * factor.exponent());
    if expr.factors().iter().all(|factor| exponent_of(factor).is_none()) {
        return expr.clone();
    }
    let exponent = sum(expr.factors().iter().filter_map(exponent_of)).distributed();
    let others = expr.factors().iter().filter(|factor| exponent_of(factor).is_none()).cloned();
    product(others.chain((!exponent.is_zero()).then(|| call("exp", [exponent]))))
}

/// The product with a factorial taken one step up or down, which may cancel it or a linear factor.
fn merged_factorials(expr: &Expr) -> Vec<Expr> {
    let steps = expr.factors().iter().filter_map(|factor| {
        let argument = &factor.base().arguments_of("!")?[0];
        let others = expr / factor;
        let up = (argument + 1).factorial() / (argument + 1);
        Some(
            [up, (argument - 1).factorial() * argument]
                .map(|equal| &others * equal.pow(factor.exponent())),
        )
    });
    steps.flatten().collect()
}

/// The sum with its summand's minus sign taken into a power of -1, or else outside.
fn without_leading_minus(fold: &Fold) -> Expr {
    let (positive, summed) =
        (-&fold.body, |body| Expr::fold(fold.operator, fold.index, fold.range.clone(), body));
    match positive.factors().iter().find(|factor| factor.base().as_integer() == Some(-1)) {
        Some(sign) => summed(&positive / sign * sign.base().pow(sign.exponent() + 1)),
        None => -summed(positive),
    }
}

/// A sum or product with its index shifted by one or run backwards, a sum with its number taken
/// outside, or by its name.
fn refolded(expr: &Expr) -> Vec<Expr> {
    let Expr::Fold(fold) = expr else { return Vec::new() };
    let shifted = |by: i64| {
        let range = match &fold.range {
            Range::Between(low, _) if (low + by).has_minus_sign() => return None,
            Range::Between(low, high) => Range::Between(low + by, high + by),
            Range::From(_) | Range::Divisors(_) => return None,
        };
        let body = shortest(&fold.body.substitute(fold.index, &(Expr::from(fold.index) - by)));
        Some(Expr::fold(fold.operator, fold.index, range, body))
    };
    let backwards = match &fold.range {
        Range::Between(low, high @ Expr::Variable(_)) if !fold.body.has_fold() => {
            let body = fold.body.substitute(fold.index, &(low + high - Expr::from(fold.index)));
            Some(Expr::fold(fold.operator, fold.index, fold.range.clone(), shortest(&body)))
        }
        _ => None,
    };
    let (number, _) = fold.body.split_number();
    let outside = (fold.operator == Operator::Sum && !number.is_nil()).then(|| {
        Expr::fold(fold.operator, fold.index, fold.range.clone(), &fold.body / &number) * number
    });
    let harmonic = match (&fold.range, fold.operator) {
        (Range::Between(low, high), Operator::Sum) if low.is_one() && !high.is_quotient() => {
            (fold.body == Expr::from(fold.index).pow(-1)).then(|| call("H", [high.clone()]))
        }
        _ => None,
    };
    [harmonic, shifted(1), shifted(-1), backwards, outside].into_iter().flatten().collect()
}
