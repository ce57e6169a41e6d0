//! The growth of a rational generating function, from its nearest poles.

use num_traits::Zero;
use seqmail_math::counting::factorial;
use seqmail_math::real::Real;
use seqmail_math::{Poly, Q, series, whole};

use super::law::{Law, Laws};
use super::naming::at;
use super::number::Number;
use crate::solve::fit;

/// Roots whose sizes differ by less than this share are taken to be equally large.
const SAME_SIZE: f64 = 1e-11;
const LONGEST_PERIOD: usize = 12;
/// A class is given this many terms more than its recurrence can need.
const SPARE_TERMS: usize = 40;

/// A nearest pole of the highest order.
struct Pole {
    /// The argument of its reciprocal.
    angle: f64,
    size: f64,
    factor: Poly,
    order: usize,
}

fn reversed(poly: &Poly) -> Poly {
    Poly::new(poly.coefficients().iter().rev().cloned().collect())
}

fn dominant(below: &Poly) -> Vec<Pole> {
    let each = below.factor().1.into_iter().flat_map(|(factor, order)| {
        reversed(&factor).roots().into_iter().map(move |base| Pole {
            angle: base.arg(),
            size: base.norm(),
            factor: factor.clone(),
            order,
        })
    });
    let mut poles: Vec<Pole> = each.collect();
    let largest = poles.iter().map(|pole| pole.size).fold(0.0, f64::max);
    poles.retain(|pole| pole.size > largest * (1.0 - SAME_SIZE));
    let highest = poles.iter().map(|pole| pole.order).max();
    poles.retain(|pole| Some(pole.order) == highest);
    poles
}

/// The function is in its lowest terms, and its series starts with the term at the origin.
pub fn laws(fraction: &[Poly; 2], origin: i64) -> Option<Laws> {
    let ([above, below], poles) = (fraction, dominant(&fraction[1]));
    let turns_whole = |period: &usize| {
        poles.iter().all(|pole| (pole.angle * *period as f64 / 2.0).sin().abs() < 1e-8)
    };
    let period = (1..=LONGEST_PERIOD).find(turns_whole)?;
    if period == 1 {
        return law(fraction, origin, 1).map(Laws::from);
    }
    // Each class has a rational function of its own, with one dominant pole.
    let length = period * (2 * (above.degree() / period + below.degree()) + SPARE_TERMS);
    let terms = series::divide(&above.padded(length), &below.padded(length))?;
    let classes = (0..period as i64).map(|residue| {
        let skipped = (residue - origin).rem_euclid(period as i64);
        let class: Vec<Q> = terms.iter().skip(skipped as usize).step_by(period).cloned().collect();
        if class[class.len() / 2..].iter().all(Q::is_zero) {
            return Some(None);
        }
        law(&fit::rational_function(&class)?, origin + skipped, period).map(Some)
    });
    Some(Laws(classes.collect::<Option<_>>()?).merged())
}

/// The coefficients of the function are `a(first)`, `a(first + step)` and so on.
fn law([above, below]: &[Poly; 2], first: i64, step: usize) -> Option<Law> {
    let [Pole { angle: -1e-8..1e-8, size, factor, order }] = &dominant(below)[..] else {
        return None;
    };
    let spread = reversed(factor)
        .coefficients()
        .iter()
        .flat_map(|one| [vec![one.clone()], vec![Q::zero(); step - 1]].concat())
        .collect();
    let rough = size.powf(1.0 / step as f64);
    let base = Number::size_of_root(
        &Poly::new(spread),
        &Number::near(Real::of_rational(&Q::from_float(rough)?), (rough * 1e-9).log2()),
    )?;
    let power_of_base = |exponent: i64| {
        Some(Number::exact(base.value.log()?.scaled(&exponent.into())).exp()?.value)
    };
    // Near its pole the function is `weight*(order-1)!/(1 - x/pole)^order`.
    let pole = power_of_base(-(step as i64))?;
    let rest = (0..*order).try_fold(below.clone(), |rest, _| rest.divided_by(factor))?;
    let slope = -&(&pole * &at(&Poly::new(series::derivative(factor.coefficients())), &pole));
    let divisor = (0..*order).fold(at(&rest, &pole), |product, _| &product * &slope);
    let steps = num_bigint::BigInt::from(step).pow(*order as u32 - 1);
    let weight = (&at(above, &pole) * &power_of_base(-first)?)
        .divided_by(&divisor.scaled(&(factorial(*order as i64 - 1) * steps)))?;
    let constant = Some(Number::exact(weight).named(&[&base]));
    Some(Law { base, ..Law::power(constant, &whole(order - 1)) })
}
