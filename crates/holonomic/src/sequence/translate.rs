//! From a formula's tree to its terms.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};
use seqmail_formula::{Expr, Operator, Range, Rule, Sequence, SeriesKind};
use seqmail_math::{Field, whole};

use super::known::share;
use super::{Atom, Known, Region, Scope, Sequences, Terms};
use crate::algebra::{Affine, Algebra, Fraction, Polynomial};
use crate::limits::{self, Obstacle, Outcome};

pub struct Translator<'a> {
    pub known: &'a mut Known,
    pub region: Region,
    /// The terms of generators that have been reduced in this region.
    pub(super) terms: BTreeMap<(usize, Affine), Terms>,
}

impl<'a> Translator<'a> {
    pub fn new(known: &'a mut Known, region: Region) -> Translator<'a> {
        Translator { known, region, terms: BTreeMap::new() }
    }

    /// A formula in `n`, at this value of it.
    pub fn at(&mut self, formula: &Expr, n: impl Into<Affine>) -> Outcome<Terms> {
        self.value(formula, &[('n', n.into())].into())
    }

    pub fn value(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Terms> {
        limits::spend(10);
        limits::check()?;
        let unknown = || Obstacle::NotHolonomic(expr.clone());
        match expr {
            Expr::Number(number) => Ok(Fraction::from(number.clone()).into()),
            Expr::Variable(letter) => Ok(match scope.get(letter) {
                Some(form) => Fraction::from(form).into(),
                None => Fraction::from(Polynomial::variable(*letter)).into(),
            }),
            Expr::Add(all) => Terms::sum(self.values(all, scope)?),
            Expr::Mul(all) => product(&self.values(all, scope)?),
            // A quotient of gamma functions at halves of integers often comes with a power of Pi.
            _ if expr.base().arguments_of("Pi").is_some() => self
                .gamma(&share(2).into(), (expr.exponent() * 2).as_integer().ok_or_else(unknown)?),
            Expr::Power(pair) => self.power(&pair[0], &pair[1], scope)?.ok_or_else(unknown),
            Expr::Call(function, all) => self.call(function, all, scope)?.ok_or_else(unknown),
            Expr::Fold(fold) => {
                let Range::Between(low, high) = &fold.range else { return Err(unknown()) };
                match fold.operator {
                    Operator::Sum => self.sum(fold, [low, high], scope)?.ok_or_else(unknown),
                    Operator::Product => {
                        self.product(fold, [low, high], scope)?.ok_or_else(unknown)
                    }
                }
            }
            Expr::Term(Sequence::Part(part), all) if let [index] = &all[..] => {
                let index = self.integer_form(index, scope)?.ok_or_else(unknown)?;
                self.defined_term(part, &index)
            }
            Expr::Coefficient(pair) if !scope.keys().any(|&letter| pair[1].mentions(letter)) => {
                let series = Rule::Series(SeriesKind::Ordinary, pair[1].clone()).from(0);
                let index = self.integer_form(&pair[0], scope)?.ok_or_else(unknown)?;
                self.defined_term(&series.into(), &index)
            }
            Expr::Term(..) | Expr::Series(..) | Expr::Coefficient(_) => Err(unknown()),
        }
    }

    pub(super) fn values(&mut self, all: &[Expr], scope: &Scope) -> Outcome<Vec<Terms>> {
        all.iter().map(|one| self.value(one, scope)).collect()
    }

    /// The linear form that a formula is, if it is one.
    pub(super) fn form(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Option<Affine>> {
        Ok(self.value(expr, scope)?.as_fraction().and_then(|fraction| fraction.as_affine()))
    }

    pub(super) fn integer_form(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Option<Affine>> {
        let Some(form) = self.form(expr, scope)? else { return Ok(None) };
        Ok(self.region.is_integer(&form)?.then_some(form))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, scope: &Scope) -> Outcome<Option<Terms>> {
        let base = self.value(base, scope)?;
        let Some(exponent) = self.value(exponent, scope)?.as_fraction() else { return Ok(None) };
        match exponent.as_affine() {
            Some(form) if let Some(count) = form.as_integer() => {
                let base = if count < 0 { self.reciprocal(&base)? } else { base };
                Sequences.power(&base, count.abs()).map(Some)
            }
            _ if base.is_zero() => self.power_of_zero(&exponent),
            Some(form) => self.exponential(&base, &form),
            None if base == Terms::one().negated() => {
                let parity = self.region.remainder(&exponent, 2)?.small();
                parity.map(|parity| Sequences.power(&base, parity)).transpose()
            }
            None => Ok(None),
        }
    }

    /// Zero, where the exponent is positive.
    fn power_of_zero(&mut self, exponent: &Fraction) -> Outcome<Option<Terms>> {
        let mut is_negative = exponent.scale.is_negative();
        for (factor, power) in exponent.factors() {
            let Some(form) = Affine::of(factor) else { return Ok(None) };
            let flips = self.region.seems_negative(&form)?;
            self.region.require_positive(&if flips { -&form } else { form })?;
            is_negative ^= flips && power % 2 != 0;
        }
        if is_negative { Err(Obstacle::Undefined) } else { Ok(Some(Terms::default())) }
    }

    /// A constant that is not zero, to a power that is no fixed integer.
    pub fn exponential(&mut self, base: &Terms, exponent: &Affine) -> Outcome<Option<Terms>> {
        let is_variable = |name: char| name == 'n' || name.is_uppercase();
        let varies = |one: &Fraction| {
            one.factors().any(|factor| factor.0.variables().into_iter().any(is_variable))
        };
        let is_fixed = |(atom, power): (&Atom, &Affine)| {
            matches!(atom, Atom::Integer(_)) && power.as_number().is_some()
        };
        if base.terms().any(|(monomial, weight)| varies(weight) || !monomial.iter().all(is_fixed))
            || !exponent.slopes().all(|(name, _)| is_variable(name))
        {
            return Ok(None);
        }
        let number =
            base.as_fraction().filter(|one| one.factors().next().is_none()).map(|one| one.scale);
        if !number.as_ref().is_some_and(Signed::is_positive) && !self.region.is_integer(exponent)? {
            return Ok(None);
        }
        Ok(Some(match number {
            Some(number) if number.is_zero() => return Ok(None),
            Some(number) => Sequences::exponential(&number, exponent)?,
            None => {
                self.reciprocal(base)?;
                let content = Fraction::common(base.terms().map(|(_, weight)| weight)).scale;
                let unit = base.scaled(&(whole(1) / &content).into());
                let power =
                    Sequences::canonical([(Atom::Constant(unit), exponent.clone())].into())?;
                Sequences.times(&power, &Sequences::exponential(&content, exponent)?)?
            }
        }))
    }
}

pub fn product(all: &[Terms]) -> Outcome<Terms> {
    all.iter().try_fold(Terms::one(), |product, one| Sequences.times(&product, one))
}
