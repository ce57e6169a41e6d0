//! Linear forms with a constant term, such as `n/2 - k + 1`.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use seqmail_math::{Field, Q, whole};

use super::Polynomial;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Affine {
    /// None is zero.
    slopes: BTreeMap<char, Q>,
    pub constant: Q,
}

impl From<Q> for Affine {
    fn from(constant: Q) -> Affine {
        Affine { slopes: BTreeMap::new(), constant }
    }
}

impl From<i64> for Affine {
    fn from(constant: i64) -> Affine {
        whole(constant).into()
    }
}

impl From<char> for Affine {
    fn from(name: char) -> Affine {
        Affine { slopes: [(name, whole(1))].into(), constant: whole(0) }
    }
}

impl Affine {
    /// The form that a polynomial is, if its degree is at most 1.
    pub fn of(polynomial: &Polynomial) -> Option<Affine> {
        match polynomial {
            Polynomial::Integer(value) => Some(whole(value.clone()).into()),
            Polynomial::In(name, all) => {
                let [rest, Polynomial::Integer(slope)] = &all[..] else { return None };
                let mut form = Affine::of(rest)?;
                form.slopes.insert(*name, whole(slope.clone()));
                Some(form)
            }
        }
    }

    /// A polynomial, and the positive integer by which to divide it.
    pub fn cleared(&self) -> (Polynomial, BigInt) {
        let numbers = self.slopes.values().chain([&self.constant]);
        let below = numbers.fold(BigInt::one(), |lcm, one| lcm.lcm(one.denom()));
        let scaled = |one: &Q| Polynomial::from(one.numer() * &below / one.denom());
        let above = self.slopes.iter().rfold(scaled(&self.constant), |rest, (name, slope)| {
            Polynomial::In(*name, vec![rest, scaled(slope)])
        });
        (above, below)
    }

    pub fn slopes(&self) -> impl Iterator<Item = (char, &Q)> {
        self.slopes.iter().map(|(name, slope)| (*name, slope))
    }

    pub fn slope(&self, variable: char) -> Q {
        self.slopes.get(&variable).cloned().unwrap_or_default()
    }

    pub fn map_slopes(&self, change: impl Fn(&Q) -> Q) -> Affine {
        let changed = self.slopes().map(|(name, slope)| (name, change(slope)));
        Affine { slopes: changed.filter(|one| !one.1.is_zero()).collect(), ..self.clone() }
    }

    pub fn as_number(&self) -> Option<&Q> {
        self.slopes.is_empty().then_some(&self.constant)
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.as_number()?.small()
    }

    /// Whether it is an integer at every integer `n` and index, with no parameter.
    pub fn is_whole(&self) -> bool {
        self.constant.is_integer()
            && self
                .slopes()
                .all(|(name, slope)| slope.is_integer() && (name == 'n' || name.is_uppercase()))
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Q::is_zero)
    }

    /// The whole part of the constant term, and the form less that.
    pub fn split_whole(&self) -> (Q, Affine) {
        let part = whole(self.constant.numer().div_floor(self.constant.denom()));
        (part.clone(), self - &Affine::from(part))
    }

    pub fn substitute(&self, variable: char, value: &Affine) -> Affine {
        let mut rest = self.clone();
        match rest.slopes.remove(&variable) {
            Some(slope) => &rest + &(value * &slope),
            None => rest,
        }
    }
}

impl Add for &Affine {
    type Output = Affine;
    fn add(self, other: &Affine) -> Affine {
        let mut slopes = self.slopes.clone();
        for (name, slope) in other.slopes() {
            let sum = slopes.remove(&name).map_or_else(|| slope.clone(), |own| own.plus(slope));
            slopes.extend((!sum.is_zero()).then_some((name, sum)));
        }
        Affine { slopes, constant: self.constant.plus(&other.constant) }
    }
}

impl Add<i64> for &Affine {
    type Output = Affine;
    fn add(self, constant: i64) -> Affine {
        self + &Affine::from(constant)
    }
}

impl Sub for &Affine {
    type Output = Affine;
    fn sub(self, other: &Affine) -> Affine {
        self + &-other
    }
}

impl Mul<&Q> for &Affine {
    type Output = Affine;
    fn mul(self, factor: &Q) -> Affine {
        Affine { constant: self.constant.times(factor), ..self.map_slopes(|one| one.times(factor)) }
    }
}

impl Neg for &Affine {
    type Output = Affine;
    fn neg(self) -> Affine {
        Affine { constant: -&self.constant, ..self.map_slopes(|one| -one) }
    }
}
