//! Conditions with a polynomial in them.

use seqmail_formula::{Expr, K, call, functions};
use seqmail_math::rationals;

use super::relations::{compared, is_power, is_prime};
use crate::library::quantities::{Priced, priced, remainder};
use crate::prices::{coefficient_bits, count_bits, small_bits, unsigned_bits};

/// The largest `d` in "`(k + c)/d` is prime".
const LARGEST_DIVISOR: i64 = 12;
/// The largest `a` and `c` in the quadratic form `a*x^2 + b*x*y + c*y^2`.
const LARGEST_FORM: [i64; 2] = [15, 300];
/// The largest `a`, `b` and `c` of a form whose variables are not negative.
const LARGEST_QUADRANT_FORM: [i64; 3] = [6, 30, 26];
/// The largest `d` and `a` in `x^d = a`.
const LARGEST_ROOT: [i64; 2] = [64, 20];

/// Saying that a linear polynomial is prime, before its coefficients.
const PRIME_POLYNOMIAL_BITS: f64 = 2.0;
/// Added if it is a square instead.
const SQUARE_POLYNOMIAL_BITS: f64 = 2.0;
/// Added for the degree of one that is not linear.
const DEGREE_BITS: f64 = 2.0;
const FORM_BITS: f64 = 4.5;
const ROOT_BITS: f64 = 5.0;

fn evaluate(coefficients: &[i64], k: i64) -> Option<i64> {
    coefficients.iter().rev().try_fold(0i64, |sum, &next| sum.checked_mul(k)?.checked_add(next))
}

fn polynomial(coefficients: &[i64]) -> Expr {
    Expr::polynomial(&rationals(coefficients.iter().copied()), &K)
}

/// Coefficients from the constant up. The ranges narrow as the coefficients grow in number or in
/// size, which keeps the list to some tens of thousands.
fn small_polynomials() -> impl Iterator<Item = [i64; 5]> {
    let linear = (1..=120).flat_map(|slope: i64| {
        let reach = [10_000, 1100, 1100, 1100].get(slope as usize - 1).copied().unwrap_or(130);
        (-reach..=reach).map(move |constant| [constant, slope, 0, 0, 0])
    });
    let quadratic = (1..=12)
        .flat_map(|a| (-12..=12).flat_map(move |b| (-45..=45).map(move |c| [c, b, a, 0, 0])));
    let higher = (1..=10).flat_map(|a| {
        (-1..=1).flat_map(move |b| {
            (-20..=20).flat_map(move |c| [[c, b, 0, a, 0], [c, b, 0, 0, a], [c, 0, b, 0, a]])
        })
    });
    let dense = (0..5i64.pow(4)).flat_map(|code| {
        let [c, b, a, top] = [0, 1, 2, 3].map(|place| code / 5i64.pow(place) % 5 - 2);
        [[c, b, a, top.abs(), 0], [c, b, a, top, 1]]
    });
    linear.chain(quadratic).chain(higher).chain(dense.filter(|poly| poly[3..] != [0, 0]))
}

/// Polynomials that are prime or square at every member; quadratic forms that take them all; and roots
/// that exist modulo each.
pub fn met_by(members: &[i64]) -> Vec<Priced> {
    let mut met = Vec::new();
    for poly in small_polynomials() {
        let mut meets = |name: &str, extra: f64, divisor: i64, holds: fn(i64) -> bool| {
            let test = move |k: i64| {
                evaluate(&poly, k).map(|value| value % divisor == 0 && holds(value / divisor))
            };
            if members.iter().all(|&k| test(k) == Some(true)) {
                let bits = extra
                    + PRIME_POLYNOMIAL_BITS
                    + poly
                        .iter()
                        .filter(|&&weight| weight != 0)
                        .map(|&weight| coefficient_bits(weight))
                        .sum::<f64>()
                    + f64::from(poly[2..] != [0; 3]) * DEGREE_BITS;
                let value = polynomial(&poly);
                let (divisible, passes) =
                    (compared(&remainder(&value, divisor), "=", 0), call(name, [value / divisor]));
                met.push(priced(
                    if divisor == 1 { passes } else { call("and", [divisible, passes]) },
                    bits,
                ));
            }
        };
        meets("isprime", 0.0, 1, is_prime);
        meets("issquare", SQUARE_POLYNOMIAL_BITS, 1, |value| is_power(value, 2));
        if poly[1..] == [1, 0, 0, 0] {
            (2..=LARGEST_DIVISOR)
                .for_each(|divisor| meets("isprime", unsigned_bits(divisor), divisor, is_prime));
        }
    }
    met.extend(quadratic_forms(members));
    met.extend(forms_in_a_quadrant(members));
    met.extend(roots(members));
    met
}

/// The one value of a function at all the members, where `arguments` puts each in its place.
fn common_value<const N: usize>(
    name: &str,
    members: &[i64],
    arguments: impl Fn(i64) -> [i64; N],
) -> Option<i64> {
    let function = functions::named(name, N)?.word?;
    let first = function(&arguments(members[0]))?;
    members[1..].iter().all(|&k| function(&arguments(k)) == Some(first)).then_some(first)
}

/// Reduced forms are enough, since every other takes the same values as one of them.
fn quadratic_forms(members: &[i64]) -> impl Iterator<Item = Priced> {
    let [largest_a, largest_c] = LARGEST_FORM;
    let forms = (1..=largest_a)
        .flat_map(move |a| (0..=a).flat_map(move |b| (a..=largest_c).map(move |c| [a, b, c])));
    // The least value of a reduced form is its first coefficient.
    let met = forms.filter(|&[a, b, c]| {
        a <= members[0] && common_value("isform", members, |k| [k, a, b, c]) == Some(1)
    });
    met.map(|form| match form {
        [1, 0, c] => priced(call("represents", [K, c.into()]), FORM_BITS + small_bits(c)),
        [a, b, c] => {
            let bits =
                FORM_BITS + count_bits(a as usize - 1) + ((a + 1) as f64).log2() + small_bits(c);
            priced(call("isform", [K, a.into(), b.into(), c.into()]), bits)
        }
    })
}

/// With `x` and `y` not negative, a form cannot be reduced, and need not be definite.
fn forms_in_a_quadrant(members: &[i64]) -> impl Iterator<Item = Priced> {
    let [largest_a, largest_b, largest_c] = LARGEST_QUADRANT_FORM;
    let forms = (1..=largest_a).flat_map(move |a| {
        (-a..=largest_b)
            .filter(|&b| b != 0)
            .flat_map(move |b| (a..=largest_c).map(move |c| [a, b, c]))
    });
    let met =
        forms.filter(|&[a, b, c]| common_value("isplusform", members, |k| [k, a, b, c]) == Some(1));
    met.map(|[a, b, c]| {
        let bits = FORM_BITS + count_bits(a as usize - 1) + small_bits(b) + unsigned_bits(c);
        priced(call("isplusform", [K, a.into(), b.into(), c.into()]), bits)
    })
}

fn roots(members: &[i64]) -> impl Iterator<Item = Priced> {
    let equations =
        (3..=LARGEST_ROOT[0]).flat_map(|degree| (-2..=LARGEST_ROOT[1]).map(move |a| (degree, a)));
    equations.filter(|(_, a)| a.abs() > 1).filter_map(|(degree, a)| {
        let has_root = common_value("hasroot", members, |k| [degree, a, k])? == 1;
        let test = call("hasroot", [degree.into(), a.into(), K]);
        let bits = ROOT_BITS + count_bits(degree as usize - 3) + unsigned_bits(a);
        Some(priced(if has_root { test } else { compared(&test, "=", 0) }, bits))
    })
}
