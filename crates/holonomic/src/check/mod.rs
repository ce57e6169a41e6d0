//! Confirms the certificates that [`crate::search`] finds, and draws the recurrences from them.
//!
//! A recurrence enters a proof only through one of these functions. They take nothing on trust from
//! the search: each recomputes its identity exactly, and works out from which `n` it holds.

mod series;
mod telescoping;

pub use series::{Equation, differential_equation};
pub use telescoping::{Telescoper, Wedge, telescoping};

use num_traits::Signed;
use seqmail_formula::Expr;

use crate::algebra::{Affine, Fraction};
use crate::limits::{Obstacle, Outcome};
use crate::sequence::{Atom, Terms, Translator};

/// Confirms that `Sum_i weights[i]*formula(n + i*step) = 0` in the translator's class, and gives the
/// first `n` from which this holds and determines its last term.
pub fn annihilation(
    translator: &mut Translator,
    formula: &Expr,
    step: i64,
    weights: &[Fraction],
) -> Outcome<i64> {
    confirm(&applied(translator, formula, step, weights)?, weights)?;
    translator.region.require_unit(weights.last().ok_or(Obstacle::Rejected)?)?;
    translator.region.first()
}

/// Confirms that the formula is a sum of positive terms, or that it is so less a positive multiple of
/// its value one step before; and gives the first `n` from which that holds.
pub fn positivity(
    translator: &mut Translator,
    formula: &Expr,
    weights: &[Fraction],
) -> Outcome<i64> {
    let residue = applied(translator, formula, translator.region.modulus, weights)?;
    let (last, earlier) = weights.split_last().ok_or(Obstacle::Rejected)?;
    let is_positive = |atom: &Atom| match atom {
        Atom::Integer(base) => base.is_positive(),
        Atom::Gamma(form) => !form.slope('n').is_negative(),
        Atom::Constant(_) | Atom::Term(..) => false,
    };
    if !residue.monomials().all(|one| one.keys().all(is_positive)) {
        return Err(Obstacle::Relation);
    }
    let coefficients = residue.terms().map(|(_, weight)| weight.clone());
    for fraction in coefficients.chain(earlier.iter().map(|weight| -weight)).chain([last.clone()]) {
        // Each factor has a positive leading coefficient.
        fraction.scale.is_positive().then_some(()).ok_or(Obstacle::Relation)?;
        for (factor, _) in fraction.factors() {
            let first = factor.past_real_roots().ok_or(Obstacle::TooLarge)?;
            translator.region.require(&(&Affine::from('n') + -first))?;
        }
    }
    translator.region.first()
}

fn applied(
    translator: &mut Translator,
    formula: &Expr,
    step: i64,
    weights: &[Fraction],
) -> Outcome<Terms> {
    let shifts = (0..weights.len() as i64)
        .map(|shift| translator.at(formula, &Affine::from('n') + shift * step));
    Terms::weighted(weights, &shifts.collect::<Outcome<Vec<_>>>()?)
}

/// The residue must vanish, and the weights must be polynomials that end in one that is not zero.
fn confirm(residue: &Terms, weights: &[Fraction]) -> Outcome<()> {
    let is_plain = |weight: &Fraction| weight.poles().next().is_none();
    let is_recurrence =
        weights.iter().all(is_plain) && weights.last().is_some_and(|last| !last.is_zero());
    if residue.is_zero() && is_recurrence { Ok(()) } else { Err(Obstacle::Rejected) }
}
