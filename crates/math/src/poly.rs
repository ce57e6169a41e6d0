//! Polynomials in one variable over the rationals, and as much factoring as statements need.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{Field, Fp, Q, linear, residues, whole};

/// Rational roots are sought with numerator and denominator up to this size.
const ROOT_HEIGHT: i64 = 2000;

/// Above this degree, coefficient swell makes the search for repeated factors too slow.
const SQUAREFREE_DEGREE: usize = 24;

/// Coefficients from the constant term up, with no trailing zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Poly(Vec<Q>);

impl Poly {
    /// The one of least degree through these points, by Newton's formula.
    pub fn through(points: &[(i64, Q)]) -> Poly {
        let (mut poly, mut vanishing) = (Poly::default(), Poly::of([1]));
        for (at, value) in points {
            let at = whole(*at);
            poly = poly.plus(&vanishing.scaled(&((value - poly.at(&at)) / vanishing.at(&at))));
            vanishing = vanishing.times(&Poly::new(vec![-at, whole(1)]));
        }
        poly
    }

    pub fn new(mut coefficients: Vec<Q>) -> Poly {
        while coefficients.last().is_some_and(Q::is_zero) {
            coefficients.pop();
        }
        Poly(coefficients)
    }

    pub fn of<T: Into<BigInt>>(coefficients: impl IntoIterator<Item = T>) -> Poly {
        Poly::new(super::rationals(coefficients))
    }

    /// `coefficient * x^power`.
    pub fn monomial(coefficient: Q, power: usize) -> Poly {
        Poly::new(std::iter::repeat_n(whole(0), power).chain([coefficient]).collect())
    }

    /// `1 - x^power`.
    pub fn one_minus_power(power: usize) -> Poly {
        Poly::of([1]).plus(&Poly::monomial(whole(-1), power))
    }

    /// The polynomial of least degree with these values at 0, 1, 2, …
    pub fn interpolate(values: &[Q]) -> Poly {
        let (mut sum, mut basis, mut row) = (Poly::default(), Poly::of([1]), values.to_vec());
        for k in 0..values.len() {
            sum = sum.plus(&basis.scaled(&row[0]));
            basis = basis.times(&Poly::of([-(k as i64), 1])).scaled(&whole(1).over(k + 1));
            row = super::series::differences(&row);
        }
        sum
    }

    pub fn coefficients(&self) -> &[Q] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The first `length` coefficients, padded with zeros.
    pub fn padded(&self, length: usize) -> Vec<Q> {
        self.0.iter().cloned().chain(std::iter::repeat(whole(0))).take(length).collect()
    }

    pub fn at(&self, x: &Q) -> Q {
        horner(&self.0, x)
    }

    pub fn plus(&self, other: &Poly) -> Poly {
        let length = self.0.len().max(other.0.len());
        Poly::new(
            self.padded(length).iter().zip(other.padded(length)).map(|(x, y)| x.plus(&y)).collect(),
        )
    }

    pub fn times(&self, other: &Poly) -> Poly {
        let mut product = vec![whole(0); self.0.len() + other.0.len()];
        for (i, x) in self.0.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            product[i..].iter_mut().zip(&other.0).for_each(|(sum, y)| *sum = sum.plus(&x.times(y)));
        }
        Poly::new(product)
    }

    pub fn scaled(&self, factor: &Q) -> Poly {
        Poly::new(self.0.iter().map(|coefficient| coefficient.times(factor)).collect())
    }

    /// `p(x + by)`.
    pub fn shifted(&self, by: i64) -> Poly {
        let step = Poly::of([by, 1]);
        self.0.iter().rev().fold(Poly::default(), |sum, next| {
            sum.times(&step).plus(&Poly::new(vec![next.clone()]))
        })
    }

    /// The quotient, when nothing remains.
    pub fn divided_by(&self, divisor: &Poly) -> Option<Poly> {
        self.divide(divisor)
            .filter(|(_, remainder)| remainder.is_zero())
            .map(|(quotient, _)| quotient)
    }

    fn divide(&self, divisor: &Poly) -> Option<(Poly, Poly)> {
        let inverse = divisor.0.last()?.reciprocal()?;
        let mut rest = self.0.clone();
        let mut quotient = vec![whole(0); (rest.len() + 1).saturating_sub(divisor.0.len())];
        for at in (0..quotient.len()).rev() {
            quotient[at] = rest[at + divisor.degree()].times(&inverse);
            rest[at..]
                .iter_mut()
                .zip(&divisor.0)
                .for_each(|(entry, d)| *entry = entry.minus(&d.times(&quotient[at])));
        }
        Some((Poly::new(quotient), Poly::new(rest)))
    }

    /// The multiple with coprime integer coefficients and a positive leading one.
    pub fn primitive(&self) -> Poly {
        let sign = self.0.last().map_or(whole(1), Q::signum);
        Poly::of(linear::primitive(&self.0)).scaled(&sign)
    }

    /// The primitive greatest common divisor.
    pub fn gcd(&self, other: &Poly) -> Poly {
        let (mut x, mut y) = (self.primitive(), other.primitive());
        if x.is_surely_coprime_to(&y) {
            return Poly::of([1]);
        }
        while let Some((_, remainder)) = x.divide(&y) {
            (x, y) = (y, remainder.primitive());
        }
        x
    }

    /// Euclid's algorithm on residues, which spares the usual case the swell of exact coefficients.
    fn is_surely_coprime_to(&self, other: &Poly) -> bool {
        let (mut x, mut y) = (residues(&self.0), residues(&other.0));
        while let Some(inverse) = y.last().and_then(Fp::reciprocal) {
            while x.len() >= y.len() {
                let (quotient, start) = (x[x.len() - 1] * inverse, x.len() - y.len());
                x[start..].iter_mut().zip(&y).for_each(|(entry, &term)| *entry -= quotient * term);
                x.truncate(x.iter().rposition(|entry| !entry.is_nil()).map_or(0, |last| last + 1));
            }
            std::mem::swap(&mut x, &mut y);
        }
        y.is_empty() && x.len() == 1
    }

    /// Divides by `factor` as often as it goes, and says how often.
    pub fn strip(&mut self, factor: &Poly) -> usize {
        let mut count = 0;
        while let Some(quotient) =
            self.divided_by(factor).filter(|_| !self.is_zero() && factor.degree() > 0)
        {
            (*self, count) = (quotient, count + 1);
        }
        count
    }

    /// A constant and primitive factors with their multiplicities. A factor of high degree may
    /// still be reducible.
    pub fn factor(&self) -> (Q, Vec<(Poly, usize)>) {
        let mut rest = self.clone();
        let mut factors = Vec::new();
        let mut take = |rest: &mut Poly, factor: Poly| match rest.strip(&factor) {
            0 => {}
            count => factors.push((factor, count)),
        };
        take(&mut rest, Poly::of([0, 1]));
        for linear in rest.primitive().linear_factors() {
            take(&mut rest, linear);
        }
        for period in rest.periods() {
            take(&mut rest, Poly::cyclotomic(period));
        }
        while rest.degree() > 0 {
            let mut repeated = rest.primitive();
            while repeated.degree() <= SQUAREFREE_DEGREE {
                let common = repeated.gcd(&Poly::new(super::series::derivative(&repeated.0)));
                if common.degree() == 0 {
                    break;
                }
                repeated = common;
            }
            while let Some(smaller) = repeated.proper_factor() {
                repeated = smaller;
            }
            take(&mut rest, repeated);
        }
        (rest.at(&whole(0)), factors)
    }

    /// Those with small coefficients, of a polynomial over the integers that does not vanish at 0.
    pub fn linear_factors(&self) -> Vec<Poly> {
        let divisors = |coefficient: Option<&Q>| -> Vec<i64> {
            let Some(number) = coefficient.map(Q::numer) else {
                return Vec::new();
            };
            match i64::try_from(number) {
                Ok(word) => {
                    (1..=word.saturating_abs().min(ROOT_HEIGHT)).filter(|d| word % d == 0).collect()
                }
                Err(_) => (1..=ROOT_HEIGHT).filter(|&d| (number % d).is_zero()).collect(),
            }
        };
        let (modular, constants) = (residues(&self.0), divisors(self.0.first()));
        let mut factors = Vec::new();
        for slope in divisors(self.0.last()) {
            let inverse = Fp::from(slope).invert();
            for constant in constants.iter().flat_map(|&constant| [-constant, constant]) {
                if horner(&modular, &(Fp::from(-constant) * inverse)).is_nil()
                    && num_integer::gcd(slope, constant) == 1
                {
                    factors.push(Poly::of([constant, slope]));
                }
            }
        }
        factors
    }
}

fn horner<F: Field>(coefficients: &[F], x: &F) -> F {
    coefficients.iter().rev().fold(F::of(0), |sum, next| sum.times(x).plus(next))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn splits_off_linear_and_repeated_factors() {
        let (linear, quadratic) = (Poly::of([3, 2]), Poly::of([1, 0, 1]));
        let product = linear.times(&quadratic).times(&quadratic).scaled(&whole(-4));
        assert_eq!(product.factor(), (whole(-4), vec![(linear, 1), (quadratic, 2)]));
    }

    proptest! {
        #[test]
        fn factors_multiply_back(coefficients in prop::collection::vec(-6..6i64, 0..6)) {
            let poly = Poly::of(coefficients);
            let (constant, factors) = poly.factor();
            let each = factors.iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, *count));
            prop_assert_eq!(&each.fold(Poly::new(vec![constant]), |product, factor| product.times(factor)), &poly);
            let values: Vec<Q> = (3..10).map(|x| poly.at(&whole(x))).collect();
            prop_assert_eq!(Poly::interpolate(&values), poly.shifted(3));
        }
    }
}
