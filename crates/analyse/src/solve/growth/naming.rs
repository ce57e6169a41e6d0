//! Says a number exactly where that is safe, and otherwise to the digits that are known.

use std::f64::consts::PI;

use seqmail_formula::simplify::shortest;
use seqmail_formula::{Expr, call};
use seqmail_math::{Poly, Q};

use super::limits::Limit;
use crate::solve::powers::{quadratic_roots, split_root};

const MOST_DIGITS: i32 = 8;
const FEWEST_DIGITS: i32 = 2;
/// A fraction is believed when chance would put one as simple this near less often than this.
const COINCIDENCE: f64 = 1e-3;
/// Higher polynomials are too long to quote.
const HIGHEST_QUOTED: usize = 6;

pub enum Named {
    Exact(Expr),
    Decimal(String),
}

fn simple_fraction(limit: Limit, coincidence: f64) -> Option<Q> {
    let believable = (1..).take_while(|&down: &i64| {
        (down * down) as f64 * limit.error <= coincidence || down == 1 && limit.error < 0.02
    });
    let nearest = believable.take(100_000).map(|down| ((limit.value * down as f64).round(), down));
    let (up, down) = nearest.into_iter().find(|&(up, down)| limit.allows(up / down as f64))?;
    (up.abs() < 1e15).then(|| Q::new((up as i64).into(), down.into()))
}

/// The limit as a fraction, whose denominator may be the larger the better the limit is known.
pub fn fraction(limit: Limit) -> Option<(Named, f64)> {
    let fraction = simple_fraction(limit, 20.0 * COINCIDENCE)
        .filter(|fraction| *fraction.denom() <= if limit.error <= 1e-6 { 64 } else { 4 }.into())?;
    let value = num_traits::ToPrimitive::to_f64(&fraction)?;
    Some((Named::Exact(fraction.into()), value))
}

pub fn decimal(limit: Limit) -> Option<(Named, f64)> {
    (limit.value.is_normal() && limit.error.is_normal()).then_some(())?;
    let magnitude = limit.value.abs().log10().floor() as i32 + 1;
    let digits = (magnitude - limit.error.log10().ceil() as i32).min(MOST_DIGITS);
    let text = match magnitude {
        _ if digits < FEWEST_DIGITS => return None,
        -4..=MOST_DIGITS => format!("{:.*}", (digits - magnitude).max(0) as usize, limit.value),
        _ => format!("{:.*e}", digits as usize - 1, limit.value),
    };
    Some((Named::Decimal(text), limit.value))
}

/// Constants of growth are mostly the square root of a fraction over a power of `Pi`.
pub fn constant(limit: Limit) -> Option<Named> {
    let exact = (0..=4).find_map(|halves| {
        let square = limit.value.powi(2) * PI.powi(halves);
        let error = 2.0 * square * limit.error / limit.value.abs();
        let fraction =
            simple_fraction(Limit { value: square, error }, COINCIDENCE / square.max(1.0))
                .filter(|_| error < 1e-6 * square)?;
        let (outside, radicand) = split_root(&fraction)?;
        let sign = limit.value.signum() as i64;
        let root = Expr::from(radicand).sqrt();
        let surd = seqmail_formula::simplify::least([
            &root * &outside,
            root.pow(-1) * outside * radicand,
        ])?;
        Some(Named::Exact(surd * sign / call("Pi", []).pow(Expr::ratio(halves.into(), 2))))
    });
    exact.or_else(|| Some(decimal(limit)?.0))
}

/// The real root of an irreducible polynomial that is near `value`.
pub fn root(poly: &Poly, value: f64) -> Option<Named> {
    if let [constant, slope] = poly.coefficients() {
        return Some(Named::Exact((-constant / slope).into()));
    }
    if let Some((middle, scale, radicand)) = quadratic_roots(poly) {
        let sign = if Q::from_float(value)? > middle { 1 } else { -1 };
        return Some(Named::Exact(shortest(
            &(Expr::from(radicand).sqrt() * scale * sign + middle),
        )));
    }
    let (Named::Decimal(digits), _) = decimal(Limit { value, error: value.abs() * 1e-12 })? else {
        return None;
    };
    let quoted = (poly.degree() <= HIGHEST_QUOTED).then(|| {
        format!(", a root of {},", Expr::polynomial(poly.primitive().coefficients(), &'t'.into()))
    });
    Some(Named::Decimal(digits + &quoted.unwrap_or_default()))
}
