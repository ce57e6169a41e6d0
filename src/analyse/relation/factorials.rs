//! Writes a hypergeometric term with factorials, as in `(2*n)!/(n!*(n+1)!)`.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::One;

use crate::analyse::notation::{atom, linear, power, product, quotient, sum};
use crate::math::counting::factorial;
use crate::math::{Field, Poly, Q, whole};

/// More factorials than this, or larger slopes, say less than the product does.
const MOST_FACTORIALS: usize = 12;
const STEEPEST: i64 = 30;

/// `slope*n + constant` with its exponent: a linear factor, or the argument of a factorial.
type Powers = BTreeMap<(i64, i64), i64>;

/// The primitive factors of `(slope*n + top)!` over its value at `n - 1`, with their contents.
fn falling(slope: i64, top: i64) -> impl Iterator<Item = ((i64, i64), i64)> {
    (top - slope + 1..=top).map(move |constant| {
        let content = slope.gcd(&constant);
        ((slope / content, constant / content), content)
    })
}

/// The term with `below(n)*a(n) = above(n)*a(n-1)` and `a(first) = value`, if it has such a form.
pub fn of_ratio(first: i64, value: &Q, above: &Poly, below: &Poly) -> Option<String> {
    let (mut base, mut factors, mut factorials) = (whole(1), Powers::new(), Powers::new());
    for (poly, sign) in [(above, 1), (below, -1)] {
        let (constant, parts) = poly.factor();
        base *= constant.pow(sign);
        for (part, count) in parts {
            let [constant, slope] = part.coefficients() else {
                return None;
            };
            *factors
                .entry((slope.small().filter(|&slope| slope <= STEEPEST)?, constant.small()?))
                .or_default() += i64::from(sign) * count as i64;
        }
    }
    for _ in 0..MOST_FACTORIALS {
        factors.retain(|_, exponent| *exponent != 0);
        let Some((&(slope, constant), &exponent)) = factors.last_key_value() else {
            break;
        };
        let cancelled = |top: &i64| {
            falling(slope, *top)
                .filter(|(factor, _)| factors.get(factor).is_some_and(|other| other * exponent > 0))
                .count()
        };
        let top = (constant..constant + slope).max_by_key(|top| (cancelled(top), -top.abs()))?;
        for (factor, content) in falling(slope, top) {
            *factors.entry(factor).or_default() -= exponent;
            base /= whole(content).pow(exponent as i32);
        }
        *factorials.entry((slope, top)).or_default() += exponent;
    }
    if factors.values().any(|&exponent| exponent != 0) || !(0..100).contains(&first) {
        return None;
    }
    let mut constant = value / base.pow(first as i32);
    for (&(slope, top), &exponent) in &factorials {
        constant /= whole(factorial(
            Some(slope * first + top).filter(|argument| (0..100).contains(argument))?,
        ))
        .pow(exponent as i32);
    }
    let side = |sign: i64, base: &num_bigint::BigInt| {
        let chosen = factorials.iter().rev().filter(|(_, exponent)| *exponent * sign > 0);
        let texts = chosen.map(|(&(slope, top), exponent)| {
            power(&format!("{}!", atom(&linear(slope, "n", top))), exponent * sign)
        });
        product(
            (!base.is_one())
                .then(|| format!("{}^n", atom(&base.to_string())))
                .into_iter()
                .chain(texts),
        )
    };
    let top = sum([(whole(constant.numer().clone()), side(1, base.numer()))]);
    let bottom = sum([(whole(constant.denom().clone()), side(-1, base.denom()))]);
    Some(quotient(&top, &bottom))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn catalan_and_double_factorial_but_not_triple() {
        let form = |above: [i64; 2], below: [i64; 2]| {
            of_ratio(0, &whole(1), &Poly::of(above), &Poly::of(below))
        };
        assert_eq!(form([-2, 4], [1, 1]).unwrap(), "(2*n)!/((n+1)!*n!)");
        assert_eq!(form([-1, 2], [1, 0]).unwrap(), "(2*n)!/(2^n*n!)");
        assert_eq!(form([1, 3], [1, 0]), None);
    }
}
