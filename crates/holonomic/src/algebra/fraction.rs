//! Rational functions, kept as products.
//!
//! Factorials give linear factors, and products of them cancel with no gcd. Factors need not be
//! coprime, so equal functions may look different; but zero is always seen to be zero.

use std::collections::BTreeMap;
use std::ops::{Mul, Neg};

use num_bigint::BigInt;
use num_traits::{One, Zero};
use seqmail_math::linear::primitive;
use seqmail_math::{Field, Q, whole};

use super::{Affine, Polynomial};
use crate::limits::{self, Obstacle, Outcome};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction {
    pub scale: Q,
    /// Primitive polynomials that are not constant, each with a power that is not 0.
    factors: BTreeMap<Polynomial, i32>,
}

impl From<Q> for Fraction {
    fn from(scale: Q) -> Fraction {
        Fraction { scale, factors: BTreeMap::new() }
    }
}

impl From<i64> for Fraction {
    fn from(value: i64) -> Fraction {
        whole(value).into()
    }
}

impl From<Polynomial> for Fraction {
    fn from(polynomial: Polynomial) -> Fraction {
        let (content, primitive) = polynomial.split_content();
        let factors = primitive.main().map(|_| (primitive, 1)).into_iter().collect();
        Fraction { scale: whole(content), factors }
    }
}

impl From<&Affine> for Fraction {
    fn from(form: &Affine) -> Fraction {
        let (above, below) = form.cleared();
        &Fraction::from(above) * &Q::new_raw(BigInt::one(), below).into()
    }
}

impl Fraction {
    pub fn is_zero(&self) -> bool {
        self.scale.is_zero()
    }

    pub fn factors(&self) -> impl Iterator<Item = (&Polynomial, i32)> {
        self.factors.iter().map(|(factor, power)| (factor, *power))
    }

    /// The factors below the bar.
    pub fn poles(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors().filter(|(_, power)| *power < 0).map(|(factor, _)| factor)
    }

    /// The product of the factors that pass the test.
    pub fn keeping(&self, test: impl Fn(&Polynomial, i32) -> bool) -> Fraction {
        let kept = self.factors().filter(|(factor, power)| test(factor, *power));
        let factors = kept.map(|(factor, power)| (factor.clone(), power)).collect();
        Fraction { scale: whole(1), factors }
    }

    /// That of the numerator less that of the denominator.
    pub fn degree(&self, variable: char) -> i64 {
        self.factors()
            .map(|(factor, power)| factor.degree(variable) as i64 * i64::from(power))
            .sum()
    }

    /// The reciprocal of zero is an obstacle, as is a power too high to multiply out.
    pub fn pow(&self, exponent: i64) -> Outcome<Fraction> {
        if self.is_zero() && exponent < 0 {
            return Err(Obstacle::Undefined);
        }
        let scale = seqmail_math::exact_power(&self.scale, &whole(exponent), limits::LONGEST_BITS);
        let mut raised = Fraction::from(scale.ok_or(Obstacle::TooLarge)?);
        for (factor, power) in self.factors().filter(|_| exponent != 0) {
            let power =
                limits::within(exponent.saturating_mul(power.into()), limits::HIGHEST_POWER)?;
            raised.factors.insert(factor.clone(), power as i32);
        }
        Ok(raised)
    }

    pub fn over(&self, divisor: &Fraction) -> Outcome<Fraction> {
        Ok(self * &divisor.pow(-1)?)
    }

    /// What they have in common, which takes in every denominator.
    pub fn common<'a>(all: impl IntoIterator<Item = &'a Fraction>) -> Fraction {
        let all: Vec<&Fraction> = all.into_iter().filter(|one| !one.is_zero()).collect();
        let mut factors = BTreeMap::new();
        for factor in all.iter().flat_map(|one| one.factors.keys()) {
            let powers = all.iter().map(|one| one.factors.get(factor).copied().unwrap_or(0));
            if !factors.contains_key(factor) {
                factors.extend(
                    powers.min().filter(|least| *least != 0).map(|least| (factor.clone(), least)),
                );
            }
        }
        let scales: Vec<Q> = all.iter().map(|one| one.scale.clone()).collect();
        let scale = match primitive(&scales).first() {
            Some(first) => scales[0].times(&whole(first.clone()).recip()),
            None => whole(1),
        };
        Fraction { scale, factors }
    }

    /// One factor, and the polynomial that each of them is a multiple of it by.
    pub fn cleared(all: &[Fraction]) -> Outcome<(Fraction, Vec<Polynomial>)> {
        let common = Fraction::common(all);
        let inverse = common.pow(-1)?;
        let each = all.iter().map(|one| (one * &inverse).numerator());
        Ok((common, each.collect::<Outcome<_>>()?))
    }

    /// What stands above the bar, multiplied out.
    pub fn numerator(&self) -> Outcome<Polynomial> {
        let mut product = Polynomial::from(self.scale.numer().clone());
        for (factor, power) in self.factors() {
            for _ in 0..power {
                limits::check()?;
                product = &product * factor;
            }
        }
        Ok(product)
    }

    pub fn denominator(&self) -> Outcome<Polynomial> {
        if self.is_zero() { Ok(1.into()) } else { self.pow(-1)?.numerator() }
    }

    /// A polynomial and a positive integer to divide it by, if it has no other denominator.
    pub fn as_polynomial(&self) -> Option<(Polynomial, BigInt)> {
        let below = self.keeping(|_, power| power < 0).denominator().ok()?;
        Some((self.numerator().ok()?.divided_by(&below)?, self.scale.denom().clone()))
    }

    pub fn as_affine(&self) -> Option<Affine> {
        let (above, below) = self.as_polynomial()?;
        Some(&Affine::of(&above)? * &Q::new_raw(BigInt::one(), below))
    }

    pub fn sum(mut all: Vec<Fraction>) -> Outcome<Fraction> {
        all.retain(|one| !one.is_zero());
        if all.len() < 2 {
            return Ok(all.pop().unwrap_or_default());
        }
        let (common, cofactors) = Fraction::cleared(&all)?;
        Ok(common.times_cancelling(cofactors.iter().fold(Polynomial::ZERO, |sum, one| sum + one)))
    }

    /// The product with a polynomial, less any of its own poles that divide that.
    pub fn times_cancelling(mut self, mut rest: Polynomial) -> Fraction {
        // A divisor's value divides the value, which is far quicker to test.
        let point = |name: char| 1000 + 37 * name as i64;
        let value = rest.at(&point);
        for (factor, power) in self.factors.iter_mut().filter(|(_, power)| **power < 0) {
            let divisor = factor.at(&point);
            while *power < 0
                && (divisor.is_zero() || (&value % &divisor).is_zero())
                && let Some(quotient) = rest.divided_by(factor)
            {
                (rest, *power) = (quotient, *power + 1);
            }
        }
        self.factors.retain(|_, power| *power != 0);
        &self * &rest.into()
    }

    /// The same function, less the poles that divide one of its factors.
    pub fn cancelled(&self) -> Fraction {
        let mut poles = self.keeping(|_, power| power < 0);
        poles.scale = self.scale.clone();
        let above =
            self.factors().flat_map(|(factor, power)| (0..power).map(move |_| factor.clone()));
        above.fold(poles, Fraction::times_cancelling)
    }

    /// The same function, with its factors split where that is quick.
    pub fn split_further(&self) -> Fraction {
        let each = self.factors().flat_map(|(factor, power)| {
            factor
                .quick_factors()
                .into_iter()
                .map(move |part| Fraction::from(part).pow(power.into()))
        });
        each.chain([Ok(self.scale.clone().into())])
            .product::<Outcome<Fraction>>()
            .unwrap_or_else(|_| self.clone())
    }

    pub fn substitute(&self, variable: char, value: &Affine) -> Outcome<Fraction> {
        let (above, below) = value.cleared();
        let mut product = Fraction::from(self.scale.clone());
        for (factor, power) in self.factors() {
            let scale = Q::new_raw(BigInt::one(), below.pow(factor.degree(variable) as u32));
            let moved =
                &Fraction::from(factor.substitute(variable, &above, &below)) * &scale.into();
            product.multiply(&moved.pow(power.into())?);
        }
        Ok(product)
    }

    pub fn shifted(&self, variable: char, by: i64) -> Outcome<Fraction> {
        self.substitute(variable, &(&Affine::from(variable) + by))
    }

    pub fn derivative(&self, variable: char) -> Outcome<Fraction> {
        let each = self.factors().map(|(factor, power)| {
            let slope = Fraction::from(&factor.derivative(variable) * &power.into());
            (self * &slope).over(&factor.clone().into())
        });
        Fraction::sum(each.collect::<Outcome<_>>()?)
    }

    fn multiply(&mut self, other: &Fraction) {
        limits::spend(
            4 + 12 * other.factors.len() as u64 + self.scale.words() * other.scale.words() / 16,
        );
        self.scale = self.scale.times(&other.scale);
        if self.is_zero() {
            return self.factors.clear();
        }
        for (factor, power) in other.factors() {
            match self.factors.get_mut(factor) {
                Some(own) if *own == -power => drop(self.factors.remove(factor)),
                Some(own) => *own += power,
                None => drop(self.factors.insert(factor.clone(), power)),
            }
        }
    }
}

impl Mul for &Fraction {
    type Output = Fraction;
    fn mul(self, other: &Fraction) -> Fraction {
        limits::spend(8 * self.factors.len() as u64);
        let mut product = self.clone();
        product.multiply(other);
        product
    }
}

impl Neg for &Fraction {
    type Output = Fraction;
    fn neg(self) -> Fraction {
        Fraction { scale: -&self.scale, factors: self.factors.clone() }
    }
}

impl std::iter::Product for Fraction {
    fn product<I: Iterator<Item = Fraction>>(all: I) -> Fraction {
        let mut product = Fraction::from(1);
        all.for_each(|one| product.multiply(&one));
        product
    }
}
