//! Reduces a claim about every `n` to finitely many values.

use num_traits::Signed;
use seqmail_formula::{Expr, N, Sequence};
use seqmail_math::whole;

use crate::algebra::{Affine, Fraction};
use crate::check;
use crate::limits::{self, MOST_MONOMIALS, Obstacle, Outcome};
use crate::search::{self, Coefficients};
use crate::sequence::{Known, Region, Translator, in_each_class};
use crate::values::Sides;

/// In one residue class of `n`, the difference `d` of the sides has `Sum_i weights[i]*d(n+i*m) = 0`
/// from `first` on, and the last weight is not zero there. For an inequality, the sum has the sign
/// that `d` should have.
pub struct Class {
    pub weights: Vec<Fraction>,
    pub first: i64,
}

pub struct Induction {
    pub known: Known,
    /// By residue, modulo their number `m`.
    pub classes: Vec<Class>,
}

impl Induction {
    pub fn of(sides: &Sides, hint: Option<Vec<Fraction>>) -> Outcome<Induction> {
        let (claim, difference) = (&sides.claim, sides.difference());
        let is_fixed = |modulus: &Expr| modulus.as_integer().is_some();
        if claim.relation.name == "!="
            || !claim.modulus.iter().all(is_fixed)
            || (claim.relation.name != "=" || claim.modulus.is_some())
                && !claim.parameters().is_empty()
        {
            return Err(Obstacle::Relation);
        }
        let mut known = Known::default();
        known.hint = hint;
        let classes = in_each_class(|region| {
            let (step, mut translator) = (region.modulus, Translator::new(&mut known, region));
            if claim.relation.name != "=" {
                let excess = if claim.relation.name.starts_with('<') {
                    Expr::Mul([(-1).into(), difference.clone()].into())
                } else {
                    difference.clone()
                };
                let weights = search::comparison(&mut translator, &excess)?;
                return Ok(Class {
                    first: check::positivity(&mut translator, &excess, &weights)?,
                    weights,
                });
            }
            let kind = if claim.modulus.is_some() {
                Coefficients::Constant
            } else {
                Coefficients::Polynomial
            };
            let weights = search::annihilator(kind, |shift| {
                Ok(vec![translator.at(&difference, &Affine::from('n') + shift * step)?])
            })?;
            // A recurrence keeps multiples of the modulus only if it divides by nothing.
            let is_whole =
                |weight: &Fraction| weight.scale.is_integer() && weight.factors().next().is_none();
            if claim.modulus.is_some()
                && !(weights.iter().all(is_whole)
                    && weights.last().is_some_and(|last| last.scale.abs() == whole(1)))
            {
                return Err(Obstacle::Relation);
            }
            Ok(Class {
                first: check::annihilation(&mut translator, &difference, step, &weights)?,
                weights,
            })
        })?;
        Ok(Induction { known, classes })
    }

    /// The last value that must be checked, if the claim starts at `from`.
    pub fn last_needed(&self, from: i64) -> i64 {
        let step = self.classes.len() as i64;
        let last = |class: &Class| {
            class.first.max(from) + (class.weights.len() as i64 - 1).max(1) * step - 1
        };
        self.classes.iter().map(last).max().unwrap_or(from)
    }
}

/// The coefficients of `a(n)`, `a(n+1)` and so on, if the formula looks like a linear recurrence.
pub fn stated_coefficients(formula: &Expr) -> Option<Vec<Fraction>> {
    let shift_of = |node: &Expr| match node {
        Expr::Term(Sequence::Own, indices) => (&indices[0] - N).as_integer(),
        _ => None,
    };
    let shifts = || formula.nodes().into_iter().filter_map(shift_of);
    let (least, most) = (shifts().min()?, shifts().max()?);
    limits::within(most - least, MOST_MONOMIALS).ok()?;
    let with_only = |kept: Option<i64>| {
        formula.rewrite(&|node| shift_of(node).map(|shift| i64::from(Some(shift) == kept).into()))
    };
    let mut known = Known::default();
    let mut translator = Translator::new(&mut known, Region::class(1, 0));
    let weights = (least..=most).map(|shift| {
        let weight = translator.at(&(with_only(Some(shift)) - with_only(None)), 'n').ok()?;
        weight.as_fraction()?.shifted('n', -least).ok()
    });
    let cleared = Fraction::cleared(&weights.collect::<Option<Vec<_>>>()?).ok()?.1;
    let is_plain = cleared.iter().all(|one| one.variables().iter().all(|&name| name == 'n'))
        && cleared.iter().any(|one| !one.is_zero());
    is_plain.then(|| cleared.into_iter().map(Fraction::from).collect())
}
