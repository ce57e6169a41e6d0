//! Creative telescoping: Zeilberger's algorithm, and Gosper's as its case of order 0.
//!
//! The summand may have several terms, and factors such as `Fibonacci(k)`. Each monomial that its
//! shifts lead to gets an unknown polynomial, over the denominator that Gosper's form gives for its
//! factorials. One linear system then serves every wedge of the range.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_traits::Signed;
use seqmail_formula::{Expr, Fold};
use seqmail_math::{Field, Q, whole};

use super::first_relation;
use crate::algebra::{Affine, Fraction, Polynomial};
use crate::check::{Telescoper, Wedge};
use crate::limits::{self, HIGHEST_ORDER, HIGHEST_RATIO, LONGEST_RUN, Obstacle, Outcome};
use crate::sequence::{Atom, INDEX, Known, Monomial, Region, Scope, Summation, Terms, Translator};

/// `polynomial(k)*term`, for an unknown polynomial with this many coefficients.
struct Unknown {
    term: Terms,
    /// The term at `k + 1`.
    next: Terms,
    length: usize,
}

/// The equation of one wedge.
struct Ansatz {
    /// The summand at `n`, `n + 1` and so on.
    summands: Vec<Terms>,
    unknowns: Vec<Unknown>,
}

pub fn telescoper(
    known: &mut Known,
    fold: &Arc<Fold>,
    scope: &Scope,
) -> Outcome<(Summation, Telescoper)> {
    let mut sum = Summation { fold: fold.clone(), scope: scope.clone(), stride: 1 };
    loop {
        match of_least_order(known, &sum) {
            Err(Obstacle::Split(INDEX, parts)) => sum.stride = limits::split(sum.stride, parts)?,
            outcome => return outcome.map(|telescoper| (sum, telescoper)),
        }
    }
}

fn of_least_order(known: &mut Known, sum: &Summation) -> Outcome<Telescoper> {
    let slopes = slopes(known, sum)?;
    let mut summands = vec![Vec::new(); slopes.len()];
    for order in 0..=HIGHEST_ORDER {
        let mut wedges = Vec::new();
        for (slope, summands) in slopes.iter().zip(&mut summands) {
            let mut translator = Translator::new(known, Region::wedge(slope));
            summands.push(sum.summand(&mut translator, order)?);
            wedges.push(Ansatz {
                unknowns: unknowns(&mut translator, summands)?,
                summands: summands.clone(),
            });
        }
        let optional = wedges.iter().flat_map(|wedge| &wedge.unknowns).map(|one| one.length).sum();
        let Some(weights) =
            first_relation(&rows(&wedges, optional)?, optional + order + 1, optional)?
        else {
            continue;
        };
        let mut weights = weights.into_iter();
        let wedges = slopes.into_iter().zip(wedges).map(|(slope, ansatz)| {
            let parts = ansatz.unknowns.iter().map(|unknown| {
                let polynomial =
                    Polynomial::of(INDEX, weights.by_ref().take(unknown.length).collect());
                unknown.term.scaled(&polynomial.into())
            });
            Ok(Wedge {
                slope,
                summand: ansatz.summands[0].clone(),
                certificate: Terms::sum(parts)?,
            })
        });
        let wedges = wedges.collect::<Outcome<_>>()?;
        return Ok(Telescoper { coefficients: weights.map(Fraction::from).collect(), wedges });
    }
    Err(Obstacle::NoTelescoper(Expr::Fold(sum.fold.clone())))
}

/// The slope at which each wedge of the range starts.
fn slopes(known: &mut Known, sum: &Summation) -> Outcome<Vec<Q>> {
    let limits = Translator::new(known, Region::class(1, 0)).probe(|probe| sum.limits(probe, 0))?;
    let [mut slope, end] = limits.map(|limit| limit.slope('n') / whole(sum.stride));
    let mut slopes = Vec::new();
    while slope < end {
        let mut translator = Translator::new(known, Region::wedge(&slope));
        sum.summand(&mut translator, 0)?;
        let ceilings = translator.region.bounds().filter(|form| form.slope(INDEX).is_negative());
        let next =
            ceilings.map(|form| -form.slope('n') / form.slope(INDEX)).fold(end.clone(), Q::min);
        slopes.push(std::mem::replace(&mut slope, next));
    }
    Ok(slopes)
}

fn factorials(monomial: &Monomial) -> Monomial {
    let mut kept = monomial.clone();
    kept.retain(|atom, _| matches!(atom, Atom::Gamma(_)));
    kept
}

fn unknowns(translator: &mut Translator, summands: &[Terms]) -> Outcome<Vec<Unknown>> {
    let images = Terms::closure(summands, |monomial| {
        translator.shifted(&Terms::of(monomial.clone()), INDEX, 1)
    })?;
    // The recurrence of a factor such as `H(k)` brings denominators that the summand lacks.
    let mut guides = summands.to_vec();
    if images.keys().flat_map(Monomial::keys).any(|atom| matches!(atom, Atom::Term(..))) {
        guides.push(translator.shifted(&summands[0], INDEX, 1)?);
    }
    let mut alike = BTreeMap::<Monomial, Vec<&Fraction>>::new();
    for (monomial, weight) in guides.iter().flat_map(Terms::terms) {
        alike.entry(factorials(monomial)).or_default().push(weight);
    }
    let (mut unknowns, one) = (Vec::new(), Fraction::from(1));
    for monomial in images.keys() {
        let shape = factorials(monomial);
        let weights = alike.get(&shape).cloned().unwrap_or(vec![&one]);
        let below = Fraction::common(weights.iter().copied())
            .keeping(|factor, power| power < 0 && factor.degree(INDEX) > 0);
        let ratio = translator.shifted(&Terms::of(shape.clone()), INDEX, 1)?.coefficient(&shape);
        let rising = ratio.keeping(|_, power| power > 0).degree(INDEX);
        limits::within(rising.max(rising - ratio.degree(INDEX)), HIGHEST_RATIO)?;
        let multiplier =
            &gosper_multiplier(&(&ratio * &below.shifted(INDEX, 1)?).over(&below)?)? * &below;
        let degree = weights.iter().map(|one| one.degree(INDEX)).max().unwrap_or(0)
            - multiplier.degree(INDEX);
        // Differencing lowers the degree only where the ratio tends to 1.
        let length =
            degree + if ratio.degree(INDEX) == 0 { 2 } else { 1 - ratio.degree(INDEX).max(0) };
        let term = Terms::single(monomial.clone(), multiplier);
        let next = translator.shifted(&term, INDEX, 1)?;
        unknowns.push(Unknown {
            term,
            next,
            length: limits::within(length.max(0), LONGEST_RUN)? as usize,
        });
    }
    Ok(unknowns)
}

/// `b(k-1)/c(k)`, where the ratio is `a(k)/b(k)*c(k+1)/c(k)` and no `b(k+h)` with `h >= 0` has a
/// linear factor in common with `a(k)`.
fn gosper_multiplier(ratio: &Fraction) -> Outcome<Fraction> {
    let (mut rest, mut c) =
        (ratio.keeping(|factor, _| factor.degree(INDEX) > 0), Fraction::from(1));
    loop {
        let forms = |sign: i32| {
            rest.factors()
                .filter(move |one| one.1.signum() == sign)
                .filter_map(|one| Affine::of(one.0))
        };
        let pairs = forms(1).flat_map(|above| forms(-1).map(move |below| (above.clone(), below)));
        let shifts = pairs.filter_map(|(above, below)| {
            let shift = ((&above - &below).as_number()? / above.slope(INDEX)).small()?;
            (shift > 0).then_some((shift, above, below))
        });
        let Some((shift, above, below)) = shifts.min() else { break };
        let (above, below) = (Fraction::from(&above), Fraction::from(&below));
        for step in 1..=limits::within(shift, LONGEST_RUN)? {
            c = &c * &above.shifted(INDEX, -step)?;
        }
        rest = (&rest * &below).over(&above)?;
    }
    (&rest.keeping(|_, power| power < 0).shifted(INDEX, -1)? * &c).pow(-1)
}

/// An equation for each wedge, monomial and power of the index. The unknown coefficients of the
/// certificates come first, and those of the recurrence last.
fn rows(wedges: &[Ansatz], optional: usize) -> Outcome<Vec<Vec<Polynomial>>> {
    let (mut rows, mut start) = (Vec::new(), 0);
    let index = Polynomial::variable(INDEX);
    let following = index.clone() + &1.into();
    for Ansatz { summands, unknowns } in wedges {
        let all: Vec<&Terms> =
            unknowns.iter().flat_map(|one| [&one.term, &one.next]).chain(summands).collect();
        let monomials: std::collections::BTreeSet<&Monomial> =
            all.iter().flat_map(|one| one.monomials()).collect();
        for monomial in monomials {
            let weights: Vec<Fraction> = all.iter().map(|one| one.coefficient(monomial)).collect();
            let mut cleared = Fraction::cleared(&weights)?.1;
            let targets = cleared.split_off(2 * unknowns.len());
            let mut columns = vec![Polynomial::ZERO; start];
            for (unknown, pair) in unknowns.iter().zip(cleared.chunks(2)) {
                let (mut here, mut next) = (pair[0].clone(), pair[1].clone());
                for _ in 0..unknown.length {
                    limits::check()?;
                    columns.push(here.clone() - &next);
                    (here, next) = (&here * &index, &next * &following);
                }
            }
            columns.resize(optional, Polynomial::ZERO);
            let columns: Vec<_> =
                columns.iter().chain(&targets).map(|one| one.coefficients(INDEX)).collect();
            for power in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
                limits::spend(columns.len() as u64);
                rows.push(
                    columns
                        .iter()
                        .map(|one| one.get(power).cloned().unwrap_or(Polynomial::ZERO))
                        .collect(),
                );
            }
        }
        start += unknowns.iter().map(|one| one.length).sum::<usize>();
    }
    Ok(rows)
}
