//! Sums of monomials with rational functions for coefficients. Sequences and power series are both
//! written so, each with monomials of its own.

use std::collections::{BTreeMap, BTreeSet};

use super::Fraction;
use crate::limits::{self, Obstacle, Outcome};
use crate::search;

/// The default monomial is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Combination<M>(BTreeMap<M, Fraction>);

impl<M: Ord + Clone + Default> From<Fraction> for Combination<M> {
    fn from(coefficient: Fraction) -> Self {
        Combination::single(M::default(), coefficient)
    }
}

impl<M: Ord + Clone + Default> Combination<M> {
    pub fn one() -> Self {
        Fraction::from(1).into()
    }

    pub fn single(monomial: M, coefficient: Fraction) -> Self {
        Combination(
            (!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect(),
        )
    }

    pub fn of(monomial: M) -> Self {
        Combination::single(monomial, 1.into())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&M, &Fraction)> {
        self.0.iter()
    }

    pub fn monomials(&self) -> impl Iterator<Item = &M> {
        self.0.keys()
    }

    pub fn coefficient(&self, monomial: &M) -> Fraction {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// The rational function that it is, if it has no monomial but 1.
    pub fn as_fraction(&self) -> Option<Fraction> {
        self.monomials().all(|one| *one == M::default()).then(|| self.coefficient(&M::default()))
    }

    pub fn scaled(&self, factor: &Fraction) -> Self {
        let kept = self.terms().filter(|_| !factor.is_zero());
        Combination(kept.map(|(monomial, own)| (monomial.clone(), own * factor)).collect())
    }

    pub fn negated(&self) -> Self {
        self.scaled(&(-1).into())
    }

    pub fn sum(all: impl IntoIterator<Item = Self>) -> Outcome<Self> {
        limits::check()?;
        let mut alike = BTreeMap::<M, Vec<Fraction>>::new();
        for (monomial, coefficient) in all.into_iter().flat_map(|one| one.0) {
            alike.entry(monomial).or_default().push(coefficient);
        }
        let mut sum = BTreeMap::new();
        for (monomial, coefficients) in alike {
            let total = Fraction::sum(coefficients)?;
            sum.extend((!total.is_zero()).then_some((monomial, total)));
        }
        limits::within(sum.len() as i64, limits::MOST_MONOMIALS)?;
        Ok(Combination(sum))
    }

    pub fn minus(&self, other: &Self) -> Outcome<Self> {
        Combination::sum([self.clone(), other.negated()])
    }

    /// The sum of each weight times its combination.
    pub fn weighted(weights: &[Fraction], all: &[Self]) -> Outcome<Self> {
        Combination::sum(all.iter().zip(weights).map(|(one, weight)| one.scaled(weight)))
    }

    /// The monomials of these, and all that `images` leads to from them.
    pub fn closure(
        all: &[Self],
        mut images: impl FnMut(&M) -> Outcome<Self>,
    ) -> Outcome<BTreeMap<M, Self>> {
        let mut found = BTreeMap::new();
        let mut waiting: BTreeSet<M> = all.iter().flat_map(Self::monomials).cloned().collect();
        while let Some(next) = waiting.pop_first() {
            let image = images(&next)?;
            let is_new = |one: &&M| **one != next && !found.contains_key(*one);
            waiting.extend(image.monomials().filter(is_new).cloned());
            found.insert(next, image);
            limits::within(found.len() as i64, limits::MOST_MONOMIALS)?;
        }
        Ok(found)
    }
}

/// A way to multiply monomials, from which the rest of the arithmetic follows.
pub trait Algebra {
    type Monomial: Ord + Clone + Default;

    fn product(&self, x: &Self::Monomial, y: &Self::Monomial) -> Outcome<Element<Self>>;

    fn times(&self, x: &Element<Self>, y: &Element<Self>) -> Outcome<Element<Self>> {
        let mut all = Vec::new();
        for ((left, weight), (right, other)) in
            x.terms().flat_map(|x| y.terms().map(move |y| (x, y)))
        {
            limits::check()?;
            all.push(self.product(left, right)?.scaled(&(weight * other)));
        }
        Combination::sum(all)
    }

    fn power(&self, base: &Element<Self>, exponent: i64) -> Outcome<Element<Self>> {
        if let Some(fraction) = base.as_fraction() {
            return Ok(fraction.pow(exponent)?.into());
        }
        let count = limits::within(exponent, limits::HIGHEST_POWER)?.unsigned_abs();
        let base = if exponent < 0 { self.inverse(base)? } else { base.clone() };
        (0..u64::BITS - count.leading_zeros()).rev().try_fold(Combination::one(), |power, bit| {
            let square = self.times(&power, &power)?;
            if count >> bit & 1 == 1 { self.times(&square, &base) } else { Ok(square) }
        })
    }

    /// The inverse of an algebraic element, as a combination of the monomials that it generates.
    fn inverse(&self, element: &Element<Self>) -> Outcome<Element<Self>> {
        let one = Combination::one();
        let times =
            |monomial: &Self::Monomial| self.times(&Combination::of(monomial.clone()), element);
        let multiples = Combination::closure(std::slice::from_ref(&one), times);
        let (basis, mut columns): (Vec<_>, Vec<_>) =
            multiples.map_err(|_| Obstacle::NoInverse)?.into_iter().unzip();
        columns.push(one.negated());
        let mut weights = search::relation(&columns, basis.len())?.ok_or(Obstacle::NoInverse)?;
        let below = weights.pop().ok_or(Obstacle::NoInverse)?.squarefree_factors();
        let scale = below.into_iter().map(Fraction::from).product::<Fraction>();
        let terms = basis.into_iter().zip(weights).map(|(monomial, weight)| {
            Ok(Combination::single(monomial, scale.pow(-1)?.times_cancelling(weight)))
        });
        let inverse = Combination::sum(terms.collect::<Outcome<Vec<_>>>()?)?;
        let is_inverse = self.times(&inverse, element)?.minus(&one)?.is_zero();
        if is_inverse { Ok(inverse) } else { Err(Obstacle::NoInverse) }
    }
}

type Element<A> = Combination<<A as Algebra>::Monomial>;
