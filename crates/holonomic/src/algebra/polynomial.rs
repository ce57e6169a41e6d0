//! Polynomials with integer coefficients in any number of variables.

use std::collections::BTreeSet;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::limits;

/// Equal polynomials have equal trees.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Polynomial {
    Integer(BigInt),
    /// Two or more coefficients from the constant term up, the last not zero. Their own variables
    /// all come later in the alphabet.
    In(char, Vec<Polynomial>),
}

use Polynomial::{In, Integer as Constant};

impl<T: Into<BigInt>> From<T> for Polynomial {
    fn from(value: T) -> Polynomial {
        Constant(value.into())
    }
}

impl Polynomial {
    pub const ZERO: Polynomial = Constant(BigInt::ZERO);

    pub fn variable(name: char) -> Polynomial {
        In(name, vec![0.into(), 1.into()])
    }

    /// The sum of each coefficient times its power of the variable.
    pub fn of(name: char, mut coefficients: Vec<Polynomial>) -> Polynomial {
        if coefficients.iter().any(|one| one.main().is_some_and(|other| other <= name)) {
            let variable = Polynomial::variable(name);
            return coefficients.iter().rfold(Self::ZERO, |sum, one| &sum * &variable + one);
        }
        while coefficients.last().is_some_and(Polynomial::is_zero) {
            coefficients.pop();
        }
        match coefficients.len() {
            0 | 1 => coefficients.pop().unwrap_or(Self::ZERO),
            _ => In(name, coefficients),
        }
    }

    /// The variable that comes first in the alphabet.
    pub fn main(&self) -> Option<char> {
        if let In(name, _) = self { Some(*name) } else { None }
    }

    pub fn as_integer(&self) -> Option<&BigInt> {
        if let Constant(value) = self { Some(value) } else { None }
    }

    pub fn is_zero(&self) -> bool {
        self.as_integer().is_some_and(BigInt::is_zero)
    }

    pub fn variables(&self) -> BTreeSet<char> {
        let In(name, all) = self else { return BTreeSet::new() };
        all.iter().flat_map(Polynomial::variables).chain([*name]).collect()
    }

    pub fn degree(&self, variable: char) -> usize {
        match self {
            In(name, all) if *name == variable => all.len() - 1,
            In(name, all) if *name < variable => {
                all.iter().map(|one| one.degree(variable)).max().unwrap_or(0)
            }
            _ => 0,
        }
    }

    /// The coefficients of the powers of any one variable, from the constant term up.
    pub fn coefficients(&self, variable: char) -> Vec<Polynomial> {
        match self {
            In(name, all) if *name == variable => all.clone(),
            In(name, all) if *name < variable => {
                let split: Vec<_> = all.iter().map(|one| one.coefficients(variable)).collect();
                let column = |power: usize| {
                    let entries =
                        split.iter().map(|row| row.get(power).unwrap_or(&Self::ZERO).clone());
                    Polynomial::of(*name, entries.collect())
                };
                (0..=self.degree(variable)).map(column).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// Every integer coefficient, the leading one last.
    pub fn integers(&self) -> Box<dyn Iterator<Item = &BigInt> + '_> {
        match self {
            Constant(value) => Box::new(std::iter::once(value)),
            In(_, all) => Box::new(all.iter().flat_map(Polynomial::integers)),
        }
    }

    pub fn map_integers(&self, change: &impl Fn(&BigInt) -> BigInt) -> Polynomial {
        match self {
            Constant(value) => Constant(change(value)),
            In(name, all) => {
                Polynomial::of(*name, all.iter().map(|one| one.map_integers(change)).collect())
            }
        }
    }

    /// An integer, and a cofactor whose coefficients are coprime with a positive leading one.
    pub fn split_content(self) -> (BigInt, Polynomial) {
        let mut content = BigInt::zero();
        for one in self.integers() {
            content = seqmail_math::fraction::gcd(one.abs(), content);
            if content.is_one() {
                break;
            }
        }
        if self.integers().last().is_some_and(BigInt::is_negative) {
            content = -content;
        }
        let is_done = content.is_zero() || content.is_one();
        let primitive = if is_done { self } else { self.map_integers(&|one| one / &content) };
        (content, primitive)
    }

    pub fn pow(&self, exponent: u32) -> Polynomial {
        (0..exponent).fold(1.into(), |power, _| &power * self)
    }

    pub fn derivative(&self, variable: char) -> Polynomial {
        let all = self.coefficients(variable);
        let lowered = all.iter().zip(0..).skip(1).map(|(one, power)| one * &power.into());
        Polynomial::of(variable, lowered.collect())
    }

    /// With `above/below` for the variable, and multiplied by `below` to the power of its degree.
    pub fn substitute(&self, variable: char, above: &Polynomial, below: &BigInt) -> Polynomial {
        let (mut sum, mut scale) = (Self::ZERO, BigInt::one());
        for one in self.coefficients(variable).iter().rev() {
            sum = &sum * above;
            sum.add_product(one, &scale.clone().into());
            scale *= below;
        }
        sum
    }

    /// The value where each variable has the given one.
    pub fn at(&self, point: &impl Fn(char) -> i64) -> BigInt {
        match self {
            Constant(value) => value.clone(),
            In(name, all) => {
                all.iter().rfold(BigInt::ZERO, |sum, one| sum * point(*name) + one.at(point))
            }
        }
    }

    /// The quotient, if nothing remains.
    pub fn divided_by(&self, divisor: &Polynomial) -> Option<Polynomial> {
        match (self, divisor) {
            _ if divisor.is_zero() => None,
            _ if self.is_zero() => Some(Self::ZERO),
            (Constant(x), Constant(y)) => {
                let (quotient, remainder) = x.div_rem(y);
                remainder.is_zero().then_some(Constant(quotient))
            }
            (In(name, all), _) if divisor.main().is_none_or(|other| other > *name) => {
                let each = all.iter().map(|one| one.divided_by(divisor));
                Some(In(*name, each.collect::<Option<_>>()?))
            }
            (In(name, all), In(other, by)) if name == other && all.len() >= by.len() => {
                let (mut rest, mut quotient) = (all.clone(), Vec::new());
                for at in (0..=all.len() - by.len()).rev() {
                    let next = rest.pop()?.divided_by(by.last()?)?;
                    let negated = -&next;
                    rest[at..].iter_mut().zip(by).for_each(|(x, y)| x.add_product(&negated, y));
                    quotient.push(next);
                }
                quotient.reverse();
                rest.iter().all(Polynomial::is_zero).then(|| Polynomial::of(*name, quotient))
            }
            _ => None,
        }
    }

    /// Adds `x*y` in place, which all the arithmetic comes down to.
    fn add_product(&mut self, x: &Polynomial, y: &Polynomial) {
        if x.is_zero() || y.is_zero() {
            return;
        }
        let Some(name) = [self.main(), x.main(), y.main()].into_iter().flatten().min() else {
            if let (Constant(sum), Constant(x), Constant(y)) = (self, x, y) {
                limits::spend(1 + x.bits().div_ceil(64) * y.bits().div_ceil(64) / 32);
                // Most coefficients are short, and their product then needs no allocation.
                match x.to_i64().zip(y.to_i64()) {
                    Some((x, y)) => *sum += i128::from(x) * i128::from(y),
                    None if y.is_one() => *sum += x,
                    None => *sum += x * y,
                }
            }
            return;
        };
        let mut sums = match std::mem::replace(self, Self::ZERO) {
            In(own, all) if own == name => all,
            other => vec![other],
        };
        let (xs, ys) = (x.in_main(name), y.in_main(name));
        sums.resize(sums.len().max(xs.len() + ys.len() - 1), Self::ZERO);
        for (at, x) in xs.iter().enumerate() {
            sums[at..].iter_mut().zip(ys).for_each(|(sum, y)| sum.add_product(x, y));
        }
        *self = Polynomial::of(name, sums);
    }

    /// The coefficients in a variable that none of its own comes before.
    fn in_main(&self, variable: char) -> &[Polynomial] {
        match self {
            In(name, all) if *name == variable => all,
            _ => std::slice::from_ref(self),
        }
    }
}

impl Add<&Polynomial> for Polynomial {
    type Output = Polynomial;
    fn add(mut self, other: &Polynomial) -> Polynomial {
        self.add_product(other, &1.into());
        self
    }
}

impl Sub<&Polynomial> for Polynomial {
    type Output = Polynomial;
    fn sub(mut self, other: &Polynomial) -> Polynomial {
        self.add_product(other, &(-1).into());
        self
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: &Polynomial) -> Polynomial {
        let mut product = Polynomial::ZERO;
        product.add_product(self, other);
        product
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.map_integers(&|one| -one)
    }
}
