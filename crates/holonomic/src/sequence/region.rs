//! The integer points at which a rewriting holds.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use seqmail_math::linear::primitive;
use seqmail_math::{Field, Q, whole};

use crate::algebra::{Affine, Fraction, Polynomial};
use crate::limits::{self, LARGEST_MODULUS, Obstacle, Outcome};

/// The index of the sum that is being telescoped. Indices are capitals, so that no parameter is
/// taken for one.
pub const INDEX: char = 'K';

/// Where a formula has cases, the one at a sample point is taken: `n` is very large, and the index
/// is a little over `slope*n`.
#[derive(Clone)]
pub struct Region {
    /// Every `n` is `residue` modulo this.
    pub modulus: i64,
    pub residue: i64,
    slope: Option<Q>,
    /// For each linear form with coprime integer slopes, the least value that it may have.
    bounds: BTreeMap<Affine, Q>,
    nonzero: BTreeSet<Polynomial>,
}

fn is_parameter(name: char) -> bool {
    name != 'n' && !name.is_uppercase()
}

/// The results for `n` in each residue class, modulo as small a number as the work asks for.
pub fn in_each_class<T>(mut work: impl FnMut(Region) -> Outcome<T>) -> Outcome<Vec<T>> {
    let mut modulus = 1;
    loop {
        match (0..modulus).map(|residue| work(Region::class(modulus, residue))).collect() {
            Err(Obstacle::Split('n', parts)) => modulus = limits::split(modulus, parts)?,
            outcome => return outcome,
        }
    }
}

impl Region {
    /// The large `n` in a residue class.
    pub fn class(modulus: i64, residue: i64) -> Region {
        let bounds = [('n'.into(), whole(0))].into();
        Region { modulus, residue, slope: None, bounds, nonzero: BTreeSet::new() }
    }

    /// The wedge of the plane of `n` and the index that starts at this slope.
    pub fn wedge(slope: &Q) -> Region {
        Region { slope: Some(slope.clone()), ..Region::class(1, 0) }
    }

    /// The forms that must not be negative.
    pub fn bounds(&self) -> impl Iterator<Item = Affine> {
        self.bounds.iter().map(|(form, least)| form - &least.clone().into())
    }

    /// The first `n`, where there is no index.
    pub fn first(&self) -> Outcome<i64> {
        self.bounds[&'n'.into()].small().ok_or(Obstacle::TooLarge)
    }

    /// Whether the form is negative at the sample. This records nothing.
    pub fn seems_negative(&self, form: &Affine) -> Outcome<bool> {
        if form.slopes().any(|(name, _)| name != 'n' && (name != INDEX || self.slope.is_none())) {
            return Err(Obstacle::Undefined);
        }
        let across = form.slope(INDEX);
        let along = form.slope('n').plus(&across.times(&self.slope.clone().unwrap_or_default()));
        let deciding = [&along, &across, &form.constant].into_iter().find(|one| !one.is_zero());
        Ok(deciding.is_some_and(Q::is_negative))
    }

    /// Narrows the region to where `form >= 0`.
    pub fn require(&mut self, form: &Affine) -> Outcome<()> {
        self.narrow(form, |least| least.ceil())
    }

    /// Narrows the region to where `form > 0`.
    pub fn require_positive(&mut self, form: &Affine) -> Outcome<()> {
        if form.is_zero() {
            return Err(Obstacle::Undefined);
        }
        self.narrow(form, |excluded| excluded.floor().plus(&whole(1)))
    }

    fn narrow(&mut self, form: &Affine, least: impl Fn(Q) -> Q) -> Outcome<()> {
        limits::spend(30);
        if self.seems_negative(form)? {
            return Err(Obstacle::Undefined);
        }
        let slopes: Vec<Q> = form.slopes().map(|(_, slope)| slope.clone()).collect();
        if let Some(first) = primitive(&slopes).into_iter().next() {
            let mut form = form * &(whole(first) / &slopes[0]);
            let least = least(-std::mem::take(&mut form.constant));
            let known = self.bounds.entry(form).or_insert_with(|| least.clone());
            *known = least.max(known.clone());
        }
        Ok(())
    }

    /// Narrows the region to where the form is negative, or to where it is not, and says which.
    pub fn is_negative(&mut self, form: &Affine) -> Outcome<bool> {
        let is_negative = self.seems_negative(form)?;
        if is_negative {
            self.require_positive(&-form)?
        } else {
            self.require(form)?
        }
        Ok(is_negative)
    }

    /// Narrows the region to where each factor of the fraction is finite and not zero.
    pub fn require_unit(&mut self, fraction: &Fraction) -> Outcome<()> {
        if fraction.is_zero() {
            return Err(Obstacle::Undefined);
        }
        fraction.factors().try_for_each(|(factor, _)| self.require_nonzero(factor))
    }

    /// Parameters stay unknowns, so a polynomial is zero only if it is so for all their values.
    fn require_nonzero(&mut self, factor: &Polynomial) -> Outcome<()> {
        if factor.main().is_none() || !self.nonzero.insert(factor.clone()) {
            return Ok(());
        }
        let outcome = self.exclude_roots(factor);
        if outcome.is_err() {
            self.nonzero.remove(factor);
        }
        outcome
    }

    fn exclude_roots(&mut self, factor: &Polynomial) -> Outcome<()> {
        let (parameters, variables): (Vec<char>, Vec<char>) =
            factor.variables().into_iter().partition(|&name| is_parameter(name));
        match (parameters.first(), Affine::of(factor), &variables[..]) {
            (.., []) => Ok(()),
            (None, Some(form), _) if misses_zero(&form) => Ok(()),
            (None, Some(form), _) => {
                let is_negative = self.seems_negative(&form)?;
                self.require_positive(&if is_negative { -&form } else { form })
            }
            (Some(&parameter), _, [_, _, ..] | [INDEX]) => {
                self.require_nonzero(&factor.coefficients(parameter).pop().unwrap_or(1.into()))
            }
            (.., &[variable]) => {
                let first = factor.past_integer_roots(variable).ok_or(Obstacle::TooLarge)?;
                self.require(&(&Affine::from(variable) + -first))
            }
            _ if factor.integers().all(|one| !one.is_negative()) => {
                variables.iter().try_for_each(|&name| self.require_positive(&name.into()))
            }
            _ => Err(Obstacle::Undefined),
        }
    }

    /// The remainder of a polynomial on division by `divisor`, if that is the same throughout.
    pub fn remainder(&self, value: &Fraction, divisor: i64) -> Outcome<Q> {
        let (above, below) = value.as_polynomial().ok_or(Obstacle::Undefined)?;
        if above.variables().into_iter().any(is_parameter) {
            return Err(Obstacle::Undefined);
        }
        let member = &(&Affine::from('n') * &whole(self.modulus)) + self.residue;
        let above = above.substitute('n', &member.cleared().0, &1.into());
        let period = &below * divisor;
        for name in above.variables() {
            let varying = above.coefficients(name).split_off(1);
            let integers = varying.iter().flat_map(Polynomial::integers);
            let missing = &period / integers.fold(period.clone(), |gcd, one| gcd.gcd(one));
            if missing != 1.into() {
                let least = (2..=LARGEST_MODULUS).find(|&part| (&missing % part).is_zero());
                return Err(
                    least.map_or(Obstacle::TooManyClasses, |part| Obstacle::Split(name, part))
                );
            }
        }
        Ok(Q::new(above.at(&|_| 0).mod_floor(&period), below))
    }

    pub fn floor(&self, form: &Affine) -> Outcome<Affine> {
        Ok(form - &self.remainder(&form.into(), 1)?.into())
    }

    pub fn ceiling(&self, form: &Affine) -> Outcome<Affine> {
        Ok(-&self.floor(&-form)?)
    }

    pub fn is_integer(&self, form: &Affine) -> Outcome<bool> {
        if form.slopes().any(|(name, _)| is_parameter(name)) {
            return Ok(false);
        }
        if form.slopes().all(|(_, slope)| slope.is_integer()) {
            return Ok(form.constant.is_integer());
        }
        Ok(self.remainder(&form.into(), 1)?.is_zero())
    }
}

/// Whether a form with integer coefficients is zero at no integer point, as `2*n - 1` is.
fn misses_zero(form: &Affine) -> bool {
    let step = form.slopes().fold(BigInt::ZERO, |gcd, (_, slope)| gcd.gcd(slope.numer()));
    !form.constant.numer().is_multiple_of(&step)
}
