//! Common factors of polynomials, by the heuristic of Char, Geddes and Gonnet: take the gcd of
//! the values at a large integer, and read its digits as coefficients.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use seqmail_math::Poly;

use super::Polynomial;
use crate::limits;

/// An unlucky point is rare, and the next is much larger.
const ATTEMPTS: u64 = 4;
/// Factors only make a formula easier to read, so they are not sought beyond this degree.
const HIGHEST_FACTORED: usize = 24;
/// Beyond values of this length, the search costs more than a common factor would save.
const MOST_BITS: u64 = 1 << 19;

impl Polynomial {
    /// Always a common divisor, and nearly always the greatest.
    pub fn gcd(&self, other: &Polynomial) -> Polynomial {
        if self.is_zero() || other.is_zero() {
            return self.clone() + other;
        }
        let [(own, x), (others, y)] = [self, other].map(|one| one.clone().split_content());
        limits::spend(own.bits().min(others.bits()).pow(2) >> 16);
        let content = Polynomial::from(seqmail_math::fraction::gcd(own.abs(), others.abs()));
        let Some(name) = x.main().zip(y.main()).map(|(x, y)| x.min(y)) else { return content };
        let height = |one: &Polynomial| one.integers().map(BigInt::bits).max().unwrap_or(0);
        let degree = x.degree(name).max(y.degree(name)) as u64;
        let sizes = (1..=ATTEMPTS).map(|attempt| height(&x).min(height(&y)) + 24 * attempt);
        let found = sizes.take_while(|bits| bits * degree < MOST_BITS).find_map(|bits| {
            let point = (BigInt::from(1) << bits) + 1;
            let at = |one: &Polynomial| {
                one.substitute(name, &Polynomial::Integer(BigInt::clone(&point)), &1.into())
            };
            let common = from_digits(at(&x).gcd(&at(&y)), name, &point).split_content().1;
            x.divided_by(&common).and(y.divided_by(&common)).map(|_| common)
        });
        found.map_or(content.clone(), |common| &common * &content)
    }

    /// Factors whose product is this polynomial: those that lack one of its variables, and in a single
    /// variable the linear ones.
    pub fn quick_factors(&self) -> Vec<Polynomial> {
        let variables = self.variables();
        let degree = variables.iter().map(|&name| self.degree(name)).sum::<usize>();
        match variables.first() {
            _ if !(2..=HIGHEST_FACTORED).contains(&degree) => {}
            Some(&name) if variables.len() == 1 => {
                let (mut rest, mut factors) = (self.clone(), Vec::new());
                let linear = Poly::of(self.integers().skip_while(|one| one.is_zero()).cloned())
                    .linear_factors();
                for factor in linear.iter().chain([&Poly::of([0, 1])]) {
                    let factor = Polynomial::of(
                        name,
                        factor.coefficients().iter().map(|one| one.to_integer().into()).collect(),
                    );
                    while let Some(quotient) = rest.divided_by(&factor) {
                        factors.push(factor.clone());
                        rest = quotient;
                    }
                }
                factors.push(rest);
                return factors;
            }
            _ => {
                for name in variables {
                    let content = self
                        .coefficients(name)
                        .iter()
                        .fold(Polynomial::ZERO, |common, one| common.gcd(one));
                    if let Some(rest) = content.main().and_then(|_| self.divided_by(&content)) {
                        return [content.quick_factors(), rest.quick_factors()].concat();
                    }
                }
            }
        }
        vec![self.clone()]
    }

    /// Factors whose product is this polynomial, each with no square factor in the main variable.
    pub fn squarefree_factors(&self) -> Vec<Polynomial> {
        let repeated = self.main().map(|name| self.gcd(&self.derivative(name)));
        let Some((repeated, once)) = repeated
            .filter(|repeated| repeated.main() == self.main())
            .and_then(|repeated| self.divided_by(&repeated).map(|once| (repeated, once)))
        else {
            return vec![self.clone()];
        };
        // Those that are found again are split off, so that equal factors look equal.
        let mut factors = repeated.squarefree_factors();
        let mut rest = once;
        for factor in factors.clone().iter().filter(|factor| factor.main().is_some()) {
            if let Some(quotient) = rest.divided_by(factor) {
                factors.push(factor.clone());
                rest = quotient;
            }
        }
        factors.push(rest);
        factors
    }
}

/// The polynomial with the smallest coefficients that has this value at the point.
fn from_digits(mut value: Polynomial, name: char, point: &BigInt) -> Polynomial {
    let (mut digits, half) = (Vec::new(), point / 2);
    while !value.is_zero() {
        let digit = value.map_integers(&|one| BigInt::mod_floor(&(one + &half), point) - &half);
        value = (value - &digit).map_integers(&|one| one / point);
        digits.push(digit);
    }
    Polynomial::of(name, digits)
}
