//! The complex roots of a polynomial, in floating point, and the factors that they reveal.

use std::f64::consts::TAU;

use num_complex::Complex64;
use num_traits::ToPrimitive;

use super::{Poly, primes};

/// Durand and Kerner's iteration converges in far fewer rounds unless roots nearly coincide.
const MOST_ROUNDS: usize = 300;
/// Factors are sought as products of at most this many real roots and conjugate pairs.
const MOST_GROUPED: usize = 4;
/// Beyond this degree there are too many such products, and the roots are too rough.
const HIGHEST_SPLIT: usize = 24;
/// The longest period of a cyclotomic factor.
const LONGEST_PERIOD: usize = 120;

impl Poly {
    fn rough(&self) -> Vec<f64> {
        self.coefficients().iter().map(|weight| weight.to_f64().unwrap_or(f64::NAN)).collect()
    }

    pub fn at_complex(&self, z: Complex64) -> Complex64 {
        horner(&self.rough(), z)
    }

    /// Accurate only when no root is repeated.
    pub fn roots(&self) -> Vec<Complex64> {
        let (weights, degree) = (self.rough(), self.degree());
        let Some(&lead) = weights.last().filter(|_| degree > 0) else { return Vec::new() };
        let radius = (weights[0] / lead).abs().powf(1.0 / degree as f64).max(1e-3);
        let start =
            |at: usize| Complex64::from_polar(1.1 * radius, 0.4 + TAU * at as f64 / degree as f64);
        let mut roots: Vec<Complex64> = (0..degree).map(start).collect();
        for _ in 0..MOST_ROUNDS {
            let mut largest_step: f64 = 0.0;
            for at in 0..degree {
                let z = roots[at];
                let others: Complex64 = (0..degree)
                    .filter(|&other| other != at)
                    .map(|other| z - roots[other])
                    .product();
                let step = horner(&weights, z) / (others * lead);
                roots[at] -= step;
                largest_step = largest_step.max(step.norm() / z.norm());
            }
            if largest_step < 1e-14 {
                break;
            }
        }
        roots
    }

    /// The polynomial whose roots are the roots of unity of exactly this order.
    pub fn cyclotomic(order: usize) -> Poly {
        let with_sign = |sign: i64| {
            let chosen =
                primes::divisors(order).filter(|d| primes::moebius((order / d) as u64) == sign);
            chosen.fold(Poly::of([1]), |product, d| product.times(&Poly::one_minus_power(d)))
        };
        with_sign(1).divided_by(&with_sign(-1)).unwrap_or_default().primitive()
    }

    /// The orders of the roots of unity that seem to be its roots.
    pub fn periods(&self) -> Vec<usize> {
        let weights = self.rough();
        let tolerance = 1e-11 * weights.iter().map(|weight| weight.abs()).sum::<f64>();
        let vanishes = |&order: &usize| {
            horner(&weights, Complex64::cis(TAU / order as f64)).norm() < tolerance
        };
        (1..=LONGEST_PERIOD.min(6 * self.degree())).filter(vanishes).collect()
    }

    /// A factor of lower degree, if the roots of this primitive, squarefree polynomial show one.
    pub(super) fn proper_factor(&self) -> Option<Poly> {
        (2..=HIGHEST_SPLIT).contains(&self.degree()).then_some(())?;
        let real_factor = |root: Complex64| match root.im / root.norm() {
            slope if slope.abs() < 1e-9 => Some(vec![-root.re, 1.0]),
            slope => (slope > 0.0).then(|| vec![root.norm_sqr(), -2.0 * root.re, 1.0]),
        };
        let real_factors: Vec<Vec<f64>> =
            self.roots().into_iter().filter_map(real_factor).collect();
        let lead = *self.rough().last()?;
        (1..=MOST_GROUPED.min(real_factors.len() / 2))
            .find_map(|count| self.group(&[lead], &real_factors, count))
    }

    /// An exact factor that is `so_far` times `count` more of the real factors.
    fn group(&self, so_far: &[f64], real_factors: &[Vec<f64>], count: usize) -> Option<Poly> {
        if count == 0 {
            let integer = |weight: &f64| {
                ((weight - weight.round()).abs() < 1e-4).then(|| weight.round().to_i64())?
            };
            let factor =
                Poly::of(so_far.iter().map(integer).collect::<Option<Vec<i64>>>()?).primitive();
            return self.divided_by(&factor).filter(|_| factor.degree() > 0).map(|_| factor);
        }
        real_factors.iter().enumerate().find_map(|(at, next)| {
            let mut product = vec![0.0; so_far.len() + next.len() - 1];
            for (i, x) in so_far.iter().enumerate() {
                product[i..].iter_mut().zip(next).for_each(|(sum, y)| *sum += x * y);
            }
            self.group(&product, &real_factors[at + 1..], count - 1)
        })
    }
}

fn horner(weights: &[f64], z: Complex64) -> Complex64 {
    weights.iter().rev().fold(Complex64::ZERO, |sum, weight| sum * z + weight)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_a_product_of_irreducible_factors() {
        let factors = [Poly::cyclotomic(12), Poly::of([-1, 1, 1]), Poly::of([1, -3, 0, 2, 5])];
        let (_, found) =
            factors.iter().fold(Poly::of([1]), |product, one| product.times(one)).factor();
        assert_eq!(found.len(), 3);
        assert!(factors.iter().all(|factor| found.contains(&(factor.clone(), 1))), "{found:?}");
    }
}
