//! Closed forms for real numbers that are known to some precision.
//!
//! A form is accepted only if it is far shorter than the digits that it matches, so that it predicts
//! digits which played no part in choosing it.

use super::number::{Number, convergent};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use seqmail_formula::evaluate::real_value;
use seqmail_formula::simplify::{least, shortest};
use seqmail_formula::{Expr, call, product};
use seqmail_math::real::Real;
use seqmail_math::{Field, Poly, Q, lattice, log2_size, primes, series, whole};

/// Lattice reduction works in 128-bit integers, so it reads this many bits of a number.
const RELATION_BITS: f64 = 100.0;
/// A form must match this many bits more than its integers take to write. About half pay for the search.
const SPARE_BITS: f64 = 18.0;
/// No form is sought for a number with fewer right bits.
const FEWEST_BITS: f64 = 24.0;
/// Higher polynomials are too long to quote.
const HIGHEST_QUOTED: usize = 6;
/// The powers of a number that are tried as simple algebraic numbers.
const ROOTS: [u32; 5] = [1, 2, 4, 3, 6];

/// The factors that turn the constant of a law into an algebraic number.
static TRANSCENDENTAL: LazyLock<Vec<Number>> = LazyLock::new(|| {
    let halves = [0, -1, -2, -3, 1, 2, -4, -5, 3, 4, -6]
        .map(|halves| call("Pi", []).pow(Expr::ratio(halves, 2)));
    halves.into_iter().filter_map(Number::of).collect()
});
/// A product of powers may have any of the first, and one of the others.
static BASES: LazyLock<[Vec<(Expr, Real)>; 2]> = LazyLock::new(|| {
    let logs = |all: &[&str]| {
        all.iter()
            .filter_map(|text| Some((Expr::known(text), real_value(&Expr::known(text))?.0.log()?)))
            .collect()
    };
    [
        logs(&["2", "3", "Pi", "exp(1)"]),
        logs(&[
            "5",
            "7",
            "Gamma(1/3)",
            "Gamma(1/4)",
            "log(2)",
            "exp(Pi)",
            "exp(1) - 1",
            "1 + sqrt(2)",
            "(1 + sqrt(5))/2",
        ]),
    ]
});

/// A closed form of the kinds that laws of growth have, for a number with this many right bits after
/// the point.
pub fn closed_form_of(value: &Real, bits: usize) -> Option<Expr> {
    Number::near(value.clone(), -(bits as f64)).named(&[]).name
}

pub fn at(poly: &Poly, x: &Real) -> Real {
    poly.coefficients().iter().rfold(Real::of(0), |sum, one| &(&sum * x) + &Real::of_rational(one))
}

pub fn without_squares(poly: &Poly) -> Poly {
    poly.divided_by(&poly.gcd(&Poly::new(series::derivative(poly.coefficients()))))
        .unwrap_or_else(|| poly.clone())
}

fn raised(base: &Real, exponent: u32) -> Real {
    (0..exponent).fold(Real::of(1), |power, _| &power * base)
}

impl Number {
    /// The size of the root of a polynomial that is nearest in size to the estimate, if it is near.
    pub fn size_of_root(poly: &Poly, estimate: &Number) -> Option<Number> {
        /// Each step of Newton's method doubles the digits that are right.
        const NEWTON_STEPS: usize = 7;
        let poly = without_squares(poly);
        let distance = |size: f64| (size - estimate.rough()).abs();
        let size = poly
            .roots()
            .iter()
            .map(|root| root.norm())
            .min_by(|x, y| distance(*x).total_cmp(&distance(*y)))?;
        (distance(size) <= estimate.error.exp2() + 1e-9 * size).then_some(())?;
        // A root off the positive axis is a root of unity times its size, so a power of it is real.
        let turned = |poly: &Poly| {
            Poly::new(
                poly.coefficients()
                    .iter()
                    .zip([1, -1].into_iter().cycle())
                    .map(|(one, sign)| one * whole(sign))
                    .collect(),
            )
        };
        let has_size =
            |poly: &Poly| poly.roots().iter().any(|root| (root - size).norm() < 1e-8 * size);
        let Some(poly) = [poly.clone(), turned(&poly)].into_iter().find(has_size) else {
            return Some(estimate.clone().named(&[])).filter(Number::is_exact);
        };
        let factor = poly.factor().1.into_iter().map(|factor| factor.0).find(has_size)?;
        let slope = Poly::new(series::derivative(factor.coefficients()));
        let step = |x: Real, _| Some(&x - &at(&factor, &x).divided_by(&at(&slope, &x))?);
        let root = Number::exact(
            (0..NEWTON_STEPS).try_fold(Real::of_rational(&Q::from_float(size)?), step)?,
        );
        let quoted = (factor.degree() <= HIGHEST_QUOTED).then(|| {
            format!(
                ", a root of {},",
                Expr::polynomial(factor.primitive().coefficients(), &'t'.into())
            )
        });
        Some(Number { name: root.in_radicals(&factor), note: quoted, ..root })
    }

    /// The root of a polynomial of degree 1 or 2 in some power of its variable.
    fn in_radicals(&self, poly: &Poly) -> Option<Expr> {
        let poly = poly.primitive();
        let is_spaced = |gap: &usize| {
            poly.coefficients().iter().enumerate().all(|(at, one)| at % gap == 0 || one.is_zero())
        };
        let gap = (1..=poly.degree()).rev().find(is_spaced)?;
        let inner = match &poly.coefficients().iter().step_by(gap).collect::<Vec<_>>()[..] {
            [constant, slope] => return Some(root_of_rational(&(-*constant / *slope), gap as u32)),
            [c, b, a] => {
                let middle = -*b / *a / whole(2);
                let sign = if raised(&self.value, gap as u32) > Real::of_rational(&middle) {
                    1
                } else {
                    -1
                };
                shortest(&(root_of_rational(&(&middle * &middle - *c / *a), 2) * sign + middle))
            }
            _ => return None,
        };
        Some(inner.pow(Expr::ratio(1, gap as i64)))
    }

    /// With a closed form if one is found. The square roots in related numbers are tried in it, as are
    /// their powers.
    pub fn named(self, related: &[&Number]) -> Number {
        let size = Number { value: self.value.abs(), ..self.clone() };
        let found = (self.relative_bits() > FEWEST_BITS).then(|| {
            size.algebraic_multiple(related)
                .or_else(|| size.product_of_powers(related))
                .or_else(|| size.reciprocal_logarithm())
                .or_else(|| size.quotient())
        });
        let found = found.flatten().map(|name| if self.rough() < 0.0 { -name } else { name });
        // Whatever was read to find it, it must match every digit.
        found
            .and_then(Number::of)
            .filter(|found| (&found.value - &self.value).log2() <= self.error + 2.0)
            .unwrap_or(self)
    }

    /// With a shorter name, if one is found.
    pub fn renamed(self) -> Number {
        Number {
            name: least(self.clone().named(&[]).name.into_iter().chain(self.name.clone())),
            ..self
        }
    }

    /// For a few digits only: the root of a small integer or a half, and otherwise as usual.
    pub fn named_roughly(self, degree: u32) -> Number {
        let power = Number::near(
            raised(&self.value, degree),
            self.error + self.value.log2() * f64::from(degree - 1) + f64::from(degree).log2(),
        );
        let simple = power.simple_fraction(2).filter(|one| {
            one.is_positive()
                && power.error < -5.0
                && (degree > 1 || self.relative_bits() < FEWEST_BITS)
        });
        simple
            .and_then(|one| Number::of(root_of_rational(&one, degree)))
            .unwrap_or_else(|| self.named(&[]))
    }

    fn is_worth(&self, integers: impl IntoIterator<Item = BigInt>, read: f64) -> bool {
        let sizes: Vec<f64> = integers.into_iter().map(|one| log2_size(&one)).collect();
        // Each integer also has a sign and a length, or there would be far more forms than codes.
        let code: f64 = sizes.iter().map(|size| 1.0 + size + (1.0 + size).log2()).sum();
        let digits: f64 = sizes.iter().map(|size| size + 0.5).sum();
        code + SPARE_BITS <= self.relative_bits() && digits + 4.0 <= read
    }

    /// A root of a rational or quadratic number, times a power of Pi or of a related number.
    fn algebraic_multiple(&self, related: &[&Number]) -> Option<Expr> {
        let names = || related.iter().filter_map(|one| one.name.as_ref());
        let mut surds: Vec<Expr> = names()
            .flat_map(Expr::nodes)
            .filter(|node| node.is_square_root() && node.base().as_integer().is_some())
            .cloned()
            .collect();
        if surds.is_empty() {
            surds = [2, 3, 5].map(|radicand| Expr::from(radicand).sqrt()).into();
        }
        let surds: Vec<Number> = surds.into_iter().filter_map(Number::of).collect();
        let is_transcendental =
            |name: &&Expr| name.contains(&|node| matches!(node, Expr::Call(..)));
        let powers = names().filter(is_transcendental).flat_map(|name| {
            (-2..=6).flat_map(move |halves| {
                [0, -1].map(|pi| {
                    name.pow(Expr::ratio(halves, 2)) * call("Pi", []).pow(Expr::ratio(pi, 2))
                })
            })
        });
        let factors: Vec<Number> =
            TRANSCENDENTAL.iter().cloned().chain(powers.filter_map(Number::of)).collect();
        let tries = || {
            ROOTS.into_iter().flat_map(|degree| factors.iter().map(move |factor| (degree, factor)))
        };
        let power = |degree: u32, factor: &Number| {
            Some(raised(&self.value.divided_by(&factor.value)?, degree))
        };
        let rational = tries().find_map(|(degree, factor)| {
            let value = power(degree, factor)?;
            let fraction = convergent(&value, value.log2() - self.relative_bits() + 4.0)
                .filter(Q::is_positive)?;
            self.is_worth([fraction.numer().clone(), fraction.denom().clone()], f64::MAX)
                .then(|| Some(root_of_rational(&fraction, degree) * factor.name.as_ref()?))?
        });
        rational.or_else(|| {
            tries()
                .filter(|(degree, _)| degree % 3 != 0)
                .flat_map(|one| surds.iter().map(move |surd| (one, surd)))
                .find_map(|((degree, factor), surd)| {
                    let [below, rest, weight] =
                        self.relation(&[&power(degree, factor)?, &Real::of(1), &surd.value])?[..]
                    else {
                        return None;
                    };
                    let (common, sign) = (num_integer::gcd(rest, weight).max(1), -below.signum());
                    let inner =
                        surd.name.as_ref()? * (sign * weight / common) + sign * rest / common;
                    let scale = root_of_rational(
                        &Q::new(
                            common.into(),
                            Some(below.abs()).filter(|below| *below > 0)?.into(),
                        ),
                        degree,
                    );
                    Some(inner.pow(Expr::ratio(1, degree.into())) * scale * factor.name.as_ref()?)
                })
        })
    }

    /// By a relation among logarithms.
    fn product_of_powers(&self, related: &[&Number]) -> Option<Expr> {
        let ([usual, others], log) = (&*BASES, self.value.log()?);
        let related: Vec<(Expr, Real)> = related
            .iter()
            .filter_map(|one| {
                Some((one.name.clone().filter(|name| !name.is_one())?, one.value.abs().log()?))
            })
            .collect();
        let extras = [None].into_iter().chain(related.iter().chain(others).map(Some));
        extras.into_iter().find_map(|extra| {
            let bases: Vec<&(Expr, Real)> = usual.iter().chain(extra).collect();
            let weights = self
                .relation(
                    &[&log].into_iter().chain(bases.iter().map(|base| &base.1)).collect::<Vec<_>>(),
                )
                .filter(|weights| weights[0] != 0)?;
            Some(product(bases.iter().zip(&weights[1..]).map(|(base, &weight)| {
                match (Expr::ratio(-weight, weights[0]), base.0.arguments_of("exp")) {
                    (exponent, Some([rate])) if weight != 0 => call("exp", [exponent * rate]),
                    (exponent, _) => base.0.pow(exponent),
                }
            })))
        })
    }

    /// `c/log(u)` for a rational or quadratic `u`, as the pole of an exponential series gives.
    fn reciprocal_logarithm(&self) -> Option<Expr> {
        [1, 2].into_iter().find_map(|scale| {
            let rate = Real::of(scale).divided_by(&self.value)?;
            let value = Number::exact(rate.clone()).exp()?.value;
            let inner = Number::near(
                value.clone(),
                value.log2() + rate.log2().max(0.0) + 3.0 - self.relative_bits(),
            );
            let name = inner
                .algebraic_multiple(&[])
                .filter(|name| !name.contains(&|node| matches!(node, Expr::Call(..))))?;
            Some(Expr::from(scale) / call("log", [name]))
        })
    }

    /// `(a*u + b)/(c*u + d)` for one of the commonest transcendental numbers `u`.
    fn quotient(&self) -> Option<Expr> {
        static INNER: LazyLock<Vec<Number>> = LazyLock::new(|| {
            ["exp(1)", "log(2)", "Pi", "exp(1/2)", "exp(2)", "log(3)"]
                .map(Expr::known)
                .into_iter()
                .filter_map(Number::of)
                .collect()
        });
        INNER.iter().find_map(|inner| {
            let weights = self.relation(&[
                &(&self.value * &inner.value),
                &self.value,
                &inner.value,
                &Real::of(1),
            ])?;
            let sign = (weights[0] as f64 * inner.rough() + weights[1] as f64).signum() as i64;
            let linear = |at: usize, sign: i64| {
                Some(inner.name.as_ref()? * (sign * weights[at]) + sign * weights[at + 1])
            };
            Some(linear(2, -sign)? / linear(0, sign).filter(|below| !below.is_zero())?)
        })
    }

    /// Small integers that combine the values to zero, where the first is as precise as this number.
    fn relation(&self, values: &[&Real]) -> Option<Vec<i64>> {
        let read = (self.relative_bits() - 4.0).min(RELATION_BITS);
        let largest = values.iter().map(|value| value.log2()).fold(0.0, f64::max);
        let scale = BigInt::one() << u32::try_from((read - largest) as i64).ok()?;
        let scaled = values
            .iter()
            .map(|value| value.scaled(&scale).floor().to_i128())
            .collect::<Option<Vec<_>>>()?;
        let weights = lattice::integer_relation(&scaled)?
            .into_iter()
            .map(|weight| i64::try_from(weight).ok())
            .collect::<Option<Vec<_>>>()?;
        let residue = values
            .iter()
            .zip(&weights)
            .fold(Real::of(0), |sum, (value, &weight)| &sum + &value.scaled(&weight.into()));
        let allowed =
            log2_size(&weights[0].abs().max(1).into()) + largest + 4.0 - self.relative_bits();
        (residue.log2() <= allowed
            && self.is_worth(weights.iter().map(|&weight| weight.into()), read + 8.0))
        .then_some(weights)
    }
}

/// With the whole powers taken out, in the shortest of the usual ways.
fn root_of_rational(value: &Q, degree: u32) -> Expr {
    let exponent = Expr::ratio(1, degree.into());
    let (mut outside, mut inside, mut by_primes) = (whole(1), [whole(1), whole(1)], Vec::new());
    for (place, (part, sign)) in [(value.numer(), 1), (value.denom(), -1)].into_iter().enumerate() {
        let mut rest = part.clone();
        for prime in (2..1000u32).filter(|&prime| primes::is_prime(prime.into())) {
            let mut count = 0;
            while !rest.is_zero() && (&rest % prime).is_zero() {
                (rest, count) = (rest / prime, count + 1);
            }
            outside *= whole(prime).pow(sign * (count / degree) as i32);
            inside[place] *= whole(prime).power((count % degree) as usize);
            by_primes.push(Expr::from(prime).pow(&exponent * (i64::from(sign) * i64::from(count))));
        }
        by_primes.push(Expr::from(rest.clone()).pow(&exponent * sign));
        inside[place] *= whole(rest);
    }
    let [above, below] = inside;
    let together = (!above.is_one()).then(|| Expr::from(&above / &below).pow(&exponent) * &outside);
    let apart = Expr::from(above).pow(&exponent) / Expr::from(below).pow(&exponent) * outside;
    least([Some(apart), together, Some(product(by_primes))].into_iter().flatten())
        .unwrap_or_else(|| Expr::from(value).pow(exponent))
}
