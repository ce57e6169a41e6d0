//! Rational functions of one variable: recognising one, cancelling it, and writing it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;
use seqmail_math::{Poly, whole};

use super::polynomial::{factored, polynomial, written};
use crate::{Expr, X};

/// Beyond this degree a formula is shorter as it stands, and slow to factor.
const HIGHEST_DEGREE: usize = 80;

/// A product of powers of linear factors is at its shortest once its degree is above this.
const HIGHEST_REWRITTEN_PRODUCT: i64 = 10;

/// Whether nothing would be gained by multiplying it out and factoring it again.
pub fn is_long_product(expr: &Expr, variable: &Expr) -> bool {
    let degree = |factor: &Expr| {
        let [above, below] = fraction_in(factor.base(), variable)?;
        (above.degree() <= 1 && below.degree() == 0)
            .then(|| factor.exponent().as_integer().map(i64::abs))?
    };
    expr.factors()
        .iter()
        .map(degree)
        .sum::<Option<i64>>()
        .is_some_and(|degree| degree > HIGHEST_REWRITTEN_PRODUCT)
}

/// The numerator and denominator, if the expression is a rational function of the variable alone.
pub fn fraction_in(expr: &Expr, variable: &Expr) -> Option<[Poly; 2]> {
    let one = || Poly::of([1]);
    let parts = || expr.children().map(|child| fraction_in(child, variable));
    let fraction = match expr {
        _ if expr == variable => [Poly::of([0, 1]), one()],
        Expr::Number(number) => [Poly::new(vec![number.clone()]), one()],
        Expr::Add(_) => parts().try_fold([Poly::default(), one()], |[above, below], next| {
            let [top, bottom] = next?;
            Some([above.times(&bottom).plus(&top.times(&below)), below.times(&bottom)])
                .filter(is_modest)
        })?,
        Expr::Mul(_) => parts().try_fold([one(), one()], |[above, below], next| {
            next.map(|[top, bottom]| [above.times(&top), below.times(&bottom)]).filter(is_modest)
        })?,
        Expr::Power(pair) => {
            let count = pair[1]
                .as_integer()
                .filter(|count| count.unsigned_abs() as usize <= HIGHEST_DEGREE)?;
            let [top, bottom] = fraction_in(&pair[0], variable)?;
            (top.degree().max(bottom.degree()) * count.unsigned_abs() as usize <= HIGHEST_DEGREE)
                .then_some(())?;
            let sides = if count < 0 { [bottom, top] } else { [top, bottom] };
            sides.map(|side| (0..count.abs()).fold(one(), |power, _| power.times(&side)))
        }
        _ => return None,
    };
    Some(fraction).filter(|[_, below]| !below.is_zero())
}

fn is_modest(fraction: &[Poly; 2]) -> bool {
    fraction.iter().all(|side| side.degree() <= HIGHEST_DEGREE)
}

fn cancelled(above: &Poly, below: &Poly) -> [Poly; 2] {
    let common = if below.degree() == 0 { Poly::of([1]) } else { above.gcd(below) };
    [above, below].map(|side| side.divided_by(&common).unwrap_or_default())
}

/// The shortest way to write `above/below`.
pub fn quotient(above: &Poly, below: &Poly, variable: &Expr) -> Expr {
    match cancelled(above, below) {
        [above, below] if below.coefficients().len() == 1 => {
            polynomial(&above.scaled(&below.coefficients()[0].recip()), variable)
        }
        _ => as_factor(above, below, variable),
    }
}

/// The shortest way to write `above/below` as factors of a larger product.
pub fn as_factor(above: &Poly, below: &Poly, variable: &Expr) -> Expr {
    let [above, below] = cancelled(above, below);
    // `1/(1 - 13*x)` for `2/(2 - 26*x)`: what the two sides share is cancelled before either is written.
    let weights = [above.coefficients(), below.coefficients()].concat();
    let shared = weights.iter().fold(BigInt::zero(), |gcd, weight| gcd.gcd(weight.numer()));
    let [above, below] =
        [above, below].map(|side| side.scaled(&whole(shared.clone().max(1.into())).recip()));
    let plain = factored(&above, variable) / factored(&below, variable);
    let periodic = (*variable == X).then(|| over_periods(&above, &below)).flatten();
    periodic.filter(|periodic| periodic.size() <= plain.size()).unwrap_or(plain)
}

/// With each root of unity below completed to a factor `1 - x^k`, as partitions are counted.
fn over_periods(above: &Poly, below: &Poly) -> Option<Expr> {
    let (mut above, mut rest, mut periods) = (above.clone(), below.clone(), Vec::new());
    while let Some(&period) =
        rest.periods().last().filter(|&&period| period > 1 || !periods.is_empty())
    {
        let whole = Poly::one_minus_power(period);
        let common = Some(rest.gcd(&whole)).filter(|common| common.degree() > 0)?;
        (above, rest) = (above.times(&whole.divided_by(&common)?), rest.divided_by(&common)?);
        periods.push(written(&whole, &[(whole.clone(), 1)], &X));
    }
    (!periods.is_empty() && above.degree() <= HIGHEST_DEGREE)
        .then(|| factored(&above, &X) / factored(&rest, &X) / crate::product(periods))
}
