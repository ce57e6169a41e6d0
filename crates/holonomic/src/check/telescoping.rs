//! From a telescoping identity to the recurrence of a sum.
//!
//! The identity is used only on the polygon where every step of its verification was defined. The
//! terms outside the polygons, near the limits and the poles, are added one by one from the sum's
//! own formula. So no boundary is assumed to vanish, and no zero is ever set against a pole.

use num_traits::{Signed, Zero};
use seqmail_math::{Q, whole};

use crate::algebra::{Affine, Fraction};
use crate::limits::{Obstacle, Outcome};
use crate::sequence::{
    INDEX, Known, Recurrence, Region, Summation, Terms, Translator, in_each_class,
};

/// Says that `Sum_i coefficients[i]*F(n+i,k) = G(n,k+1) - G(n,k)`, for the summand `F`.
pub struct Telescoper {
    pub coefficients: Vec<Fraction>,
    /// In the order of the index.
    pub wedges: Vec<Wedge>,
}

/// A part of the range in which the summand has one form.
pub struct Wedge {
    pub slope: Q,
    /// `F(n,k)`, for the reader. The check makes its own.
    pub summand: Terms,
    /// `G(n,k)`.
    pub certificate: Terms,
}

pub fn telescoping(
    known: &mut Known,
    sum: &Summation,
    telescoper: &Telescoper,
) -> Outcome<Recurrence> {
    let Telescoper { coefficients, wedges } = telescoper;
    if coefficients.iter().any(|one| one.factors().any(|(factor, _)| factor.degree(INDEX) > 0)) {
        return Err(Obstacle::Rejected);
    }
    let polygons = wedges.iter().map(|wedge| polygon(known, sum, coefficients, wedge));
    let polygons = polygons.collect::<Outcome<Vec<_>>>()?;
    let classes = in_each_class(|region| {
        let mut translator = Translator::new(known, region);
        let side = boundary(&mut translator, sum, telescoper, &polygons)?;
        Ok((side, translator.region.first()?))
    })?;
    let from = classes.iter().map(|class| class.1).max();
    let mut sides: Vec<Terms> = classes.into_iter().map(|class| class.0).collect();
    if sides.iter().all(Terms::is_zero) {
        sides.truncate(1);
    }
    Ok(Recurrence { coefficients: coefficients.clone(), sides, from })
}

/// Verifies the identity, and gives the forms that are not negative where it holds.
fn polygon(
    known: &mut Known,
    sum: &Summation,
    coefficients: &[Fraction],
    wedge: &Wedge,
) -> Outcome<Vec<Affine>> {
    let mut translator = Translator::new(known, Region::wedge(&wedge.slope));
    let summands = (0..coefficients.len()).map(|shift| sum.summand(&mut translator, shift));
    let left = Terms::weighted(coefficients, &summands.collect::<Outcome<Vec<_>>>()?)?;
    let here = translator.shifted(&wedge.certificate, INDEX, 0)?;
    let next = translator.shifted(&wedge.certificate, INDEX, 1)?;
    super::confirm(&Terms::sum([left, here, next.negated()])?, coefficients)?;
    Ok(translator.region.bounds().collect())
}

/// `Sum_i coefficients[i]*S(n+i)`, in one class of `n`.
fn boundary(
    translator: &mut Translator,
    sum: &Summation,
    telescoper: &Telescoper,
    polygons: &[Vec<Affine>],
) -> Outcome<Terms> {
    let (stride, index) = (whole(sum.stride), Affine::from(INDEX));
    let limits = (0..telescoper.coefficients.len()).map(|shift| sum.limits(translator, shift));
    // For each shift, the terms that are not yet counted: from the first to before the end.
    let mut rests = limits
        .map(|limits| limits.map(|[low, high]| (low, &high + 1)))
        .collect::<Outcome<Vec<_>>>()?;
    let mut all = Vec::new();
    for (wedge, polygon) in telescoper.wedges.iter().zip(polygons) {
        let scaled = &index * &stride;
        let within =
            rests.iter().flat_map(|(first, end)| [&scaled - first, &(end - &scaled) + -sum.stride]);
        let [first, last] = extent(&mut translator.region, within.chain(polygon.iter().cloned()))?;
        let end = &last + 1;
        all.push(translator.substitute(&wedge.certificate, INDEX, &end)?);
        all.push(translator.substitute(&wedge.certificate, INDEX, &first)?.negated());
        for (shift, (rest, weight)) in rests.iter_mut().zip(&telescoper.coefficients).enumerate() {
            all.push(sum.run(translator, shift, &rest.0, &(&first * &stride))?.scaled(weight));
            rest.0 = &end * &stride;
        }
    }
    for (shift, (rest, weight)) in rests.iter().zip(&telescoper.coefficients).enumerate() {
        all.push(sum.run(translator, shift, &rest.0, &rest.1)?.scaled(weight));
    }
    Terms::sum(all)
}

/// The first and last index at which none of the forms is negative. There is at least one.
fn extent(region: &mut Region, forms: impl Iterator<Item = Affine>) -> Outcome<[Affine; 2]> {
    // The tightest bounds on the index, and on its negative.
    let mut tightest: [Option<Affine>; 2] = [None, None];
    for form in forms {
        let slope = form.slope(INDEX);
        let rest = form.substitute(INDEX, &0.into());
        if slope.is_zero() {
            region.require(&rest)?;
            continue;
        }
        let (bound, known) =
            (&rest * &-slope.abs().recip(), &mut tightest[usize::from(slope.is_negative())]);
        if known.as_ref().map_or(Ok(true), |known| region.is_negative(&(known - &bound)))? {
            *known = Some(bound);
        }
    }
    let [Some(low), Some(negated)] = tightest else { return Err(Obstacle::Rejected) };
    let (first, last) = (region.ceiling(&low)?, region.floor(&-&negated)?);
    region.require(&(&last - &first))?;
    Ok([first, last])
}
