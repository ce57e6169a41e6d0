//! Names a real number that is known to some precision: an inverse symbolic search.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use seqmail_formula::{Expr, call, product};
use seqmail_math::real::Real;
use seqmail_math::{Poly, Q, lattice, primes, series, whole};

use super::constants::{self, Constant};
use super::outer::{OUTERS, Outer};
use crate::prices::{SIGN_BITS, list_bits, rational_bits};

/// Lattice reduction works in 128-bit integers, so it reads this many bits of a number.
const RELATION_BITS: usize = 96;
/// How many of the cheapest constants are tried in sums and in products of two.
const SUMMED: usize = 10;
const RARELY_SUMMED: usize = 36;
const MULTIPLIED: usize = 70;
/// A scaled value must leave room in those 128 bits for its weight.
const LARGEST_SCALED: i128 = 1 << 115;
/// Any numbers have a relation whose weights use up the precision; a true one uses under this
/// share.
const WEIGHTS_SHARE: f64 = 0.75;

/// A fraction may be off by this many units of the target's last place.
const ROUNDING_MARGIN: f64 = 4.0;
/// The relative error that a few operations on floats may add.
const FLOAT_ERROR: f64 = 1e-14;
/// A fraction is believed while one so simple would fit by accident no more often than this.
const FRACTION_CHANCE: f64 = 1e-4;

/// Beyond this degree the precision leaves too few bits for each coefficient.
const HIGHEST_DEGREE: usize = 6;
/// Roots of fractions have only one unknown, and go further.
const HIGHEST_ROOT: i32 = 12;
/// Each step of Newton's method doubles the digits that are right.
const NEWTON_STEPS: usize = 7;
/// A root is stated between neighbouring multiples of one over the first of these that will do.
const BRACKET_PARTS: [i64; 4] = [1, 10, 100, 10_000];
/// The bits of precision given up in undoing an outer function.
const OUTER_LOSS: usize = 5;

/// A root of a polynomial, before its coefficients.
const ALGEBRAIC_BITS: f64 = 4.0;
/// A higher root of a fraction, with its degree.
const RADICAL_BITS: f64 = 7.0;
/// Joining two constants by a sum.
const SUM_BITS: f64 = 2.0;

/// A product of powers, before their exponents; and their bases.
const POWERS_BITS: f64 = 5.0;
const BASES: [&str; 6] = ["2", "3", "5", "Pi", "exp(1)", "exp(Pi)"];

/// A number to name, and how many of its bits after the point are right.
pub struct Target {
    pub value: Real,
    pub precision: usize,
}

impl Target {
    /// The fraction that `value` is, if it is a far simpler one than the precision would explain.
    pub fn simple_fraction(&self, value: f64) -> Option<Q> {
        let tolerance = (-(self.precision as f64)).exp2() / self.value.to_f64().abs()
            * ROUNDING_MARGIN
            + FLOAT_ERROR;
        let (mut rest, mut earlier, mut last) = (value, (0.0, 1.0), (1.0, 0.0));
        while rest.is_finite() {
            let quotient = rest.floor();
            let (up, down) = (quotient * last.0 + earlier.0, quotient * last.1 + earlier.1);
            (earlier, last) = (last, (up, down));
            if up.abs().max(1.0) * down * tolerance > FRACTION_CHANCE {
                break;
            }
            if (up / down - value).abs() <= tolerance * value.abs() {
                return Some(Q::new((up as i64).into(), (down as i64).into()));
            }
            rest = 1.0 / (rest - quotient);
        }
        None
    }

    /// Small integers that combine the values to zero, as nearly as the precision can tell.
    pub fn relation(&self, values: &[&Real]) -> Option<Vec<i64>> {
        let precision = self.precision.min(RELATION_BITS);
        let scaled: Vec<i128> = values
            .iter()
            .map(|value| {
                value
                    .scaled(&(BigInt::from(1) << precision))
                    .floor()
                    .to_i128()
                    .filter(|scaled| scaled.abs() < LARGEST_SCALED)
            })
            .collect::<Option<_>>()?;
        let weights: Vec<i64> = lattice::integer_relation(&scaled)?
            .into_iter()
            .map(|weight| i64::try_from(weight).ok())
            .collect::<Option<_>>()?;
        let spent: f64 =
            weights.iter().map(|&weight| (1.0 + weight.abs() as f64).log2() + SIGN_BITS).sum();
        (spent < WEIGHTS_SHARE * precision as f64).then_some(weights)
    }

    /// The target as `x*constant + y`.
    pub fn as_affine(&self, constant: &Constant) -> Option<Constant> {
        let weights = self
            .relation(&[&self.value, &constant.value, &Real::of(1)])
            .filter(|weights| weights[0] != 0 && weights[1] != 0)?;
        Some(constant.affine(&ratio(-weights[1], weights[0]), &ratio(-weights[2], weights[0])))
    }

    /// The target as a rational multiple of `constant`, or of its product or quotient with `other`.
    pub fn as_multiple(
        &self,
        rough: f64,
        constant: &Constant,
        other: Option<(&Constant, bool)>,
    ) -> Option<Constant> {
        let unit = other.map_or(
            1.0,
            |(other, divide)| {
                if divide { 1.0 / other.rough } else { other.rough }
            },
        );
        let scale = self.simple_fraction(rough / constant.rough / unit)?;
        let whole_constant = other
            .map_or(Some(constant.clone()), |(other, divide)| constant.combined(other, divide))?;
        Some(whole_constant.affine(&scale, &whole(0)))
    }

    fn as_algebraic(&self, degree: usize) -> Option<Constant> {
        let powers: Vec<Real> =
            std::iter::successors(Some(Real::of(1)), |power| Some(power * &self.value))
                .take(degree + 1)
                .collect();
        let weights = self
            .relation(&powers.iter().collect::<Vec<_>>())
            .filter(|weights| weights[0] != 0 && weights[degree] != 0)?;
        if let [c, b, a] = weights[..] {
            let discriminant = b.checked_mul(b)?.checked_sub(a.checked_mul(c)?.checked_mul(4)?)?;
            let outside: i64 = primes::factor(u64::try_from(discriminant).ok()?)?
                .map(|(p, e)| p.pow(e / 2) as i64)
                .product();
            let sign = (2.0 * a as f64 * self.value.to_f64() + b as f64).signum() as i64;
            return Some(
                Constant::square_root(discriminant / outside / outside)
                    .affine(&ratio(sign * outside, 2 * a), &ratio(-b, 2 * a)),
            );
        }
        let poly = Poly::of(weights.clone()).primitive();
        let at = |poly: &[Q], x: &Real| {
            poly.iter().rev().fold(Real::of(0), |sum, next| &(&sum * x) + &Real::of_rational(next))
        };
        let slope = series::derivative(poly.coefficients());
        let root = (0..NEWTON_STEPS).try_fold(self.value.clone(), |x, _| {
            Some(&x - &at(poly.coefficients(), &x).divided_by(&at(&slope, &x))?)
        })?;
        let bounds = |parts: i64| {
            let low = root.scaled(&parts.into()).floor();
            [low.clone(), low + 1].map(|bound| Q::new(bound, parts.into()))
        };
        let changes_sign = |[low, high]: &[Q; 2]| poly.at(low) * poly.at(high) < whole(0);
        let [low, high] = BRACKET_PARTS.into_iter().map(bounds).find(changes_sign)?;
        let expr = call(
            "root",
            [Expr::polynomial(poly.coefficients(), &'t'.into()), low.into(), high.into()],
        );
        Some(Constant::new(
            expr,
            ALGEBRAIC_BITS + list_bits(&weights.into_iter().map(BigInt::from).collect::<Vec<_>>()),
            root,
        ))
    }

    /// Names without an outer function; the first `affine_count` constants get the slower search.
    fn simple_names(&self, affine_count: usize) -> Vec<Constant> {
        let (library, rough) = (constants::all(), self.value.to_f64());
        let mut names = Vec::from_iter(
            self.simple_fraction(rough).map(|fraction| Constant::rational(&fraction)),
        );
        names.extend(self.as_algebraic(2));
        names.extend(library.iter().filter_map(|constant| self.as_multiple(rough, constant, None)));
        names.extend(
            library.iter().take(affine_count).filter_map(|constant| self.as_affine(constant)),
        );
        names
    }

    /// Every name found. They agree with the target only roughly, so the caller checks them.
    pub fn names(&self) -> Vec<Constant> {
        let (library, rough) = (constants::all(), self.value.to_f64());
        let mut names = self.simple_names(library.len());
        names.extend((3..=HIGHEST_DEGREE).filter_map(|degree| self.as_algebraic(degree)));
        for degree in 3..=HIGHEST_ROOT {
            let power =
                self.simple_fraction(rough.powi(degree)).map(|power| Constant::rational(&power));
            names.extend(power.map(|power| {
                power.derived(
                    power.expr.pow(Expr::ratio(1, degree.into())),
                    RADICAL_BITS,
                    power.value.root(degree as u32),
                )
            }));
        }
        for (first, x) in library.iter().enumerate() {
            let partners = library.iter().take(MULTIPLIED).filter(|_| first < 2 * MULTIPLIED);
            names.extend(
                partners
                    .flat_map(|y| {
                        [false, true].map(|divide| self.as_multiple(rough, x, Some((y, divide))))
                    })
                    .flatten(),
            );
            if first < 2 * SUMMED {
                names.extend(self.as_quotient(x));
                names.extend(library[..first.min(SUMMED)].iter().filter_map(|y| self.as_sum(y, x)));
            }
        }
        for Outer { template, bits, inverse, function } in OUTERS {
            let inner = inverse(&self.value).map(|value| Target {
                value,
                precision: self.precision.saturating_sub(OUTER_LOSS),
            });
            let wrap = |name: Constant| {
                Some(name.derived(
                    Expr::known(template).substitute('u', &name.expr),
                    bits,
                    function(&name.value)?,
                ))
            };
            names.extend(
                inner.into_iter().flat_map(|inner| inner.simple_names(SUMMED)).filter_map(wrap),
            );
        }
        names
    }

    /// Those that take longer to find, and are checked likewise.
    pub fn rarer_names(&self) -> Vec<Constant> {
        let library = &constants::all()[..RARELY_SUMMED];
        let pairs =
            (SUMMED..library.len()).flat_map(|later| (0..later).map(move |first| (first, later)));
        let sums = pairs.filter_map(|(first, later)| self.as_sum(&library[first], &library[later]));
        sums.chain(self.as_powers()).collect()
    }

    /// A product of rational powers of the [`BASES`].
    fn as_powers(&self) -> Option<Constant> {
        let bases = BASES.map(Expr::known);
        let logs = bases.iter().map(|base| Constant::evaluated(base.clone(), 0.0)?.value.log());
        let logs: Vec<Real> = [self.value.log()].into_iter().chain(logs).collect::<Option<_>>()?;
        let inner =
            Target { value: logs[0].clone(), precision: self.precision.saturating_sub(OUTER_LOSS) };
        let weights =
            inner.relation(&logs.iter().collect::<Vec<_>>()).filter(|weights| weights[0] != 0)?;
        let exponents: Vec<Q> =
            weights[1..].iter().map(|&weight| ratio(-weight, weights[0])).collect();
        let power = |(base, exponent): (&Expr, &Q)| match base.arguments_of("exp") {
            Some(all) if *exponent != whole(0) => call("exp", [&all[0] * exponent]),
            _ => base.pow(exponent),
        };
        let bits = POWERS_BITS + exponents.iter().map(rational_bits).sum::<f64>();
        Constant::evaluated(product(bases.iter().zip(&exponents).map(power)), bits)
    }

    /// `(a*c + b)/(d*c + e)`.
    fn as_quotient(&self, constant: &Constant) -> Option<Constant> {
        let weights = self
            .relation(&[
                &(&self.value * &constant.value),
                &self.value,
                &constant.value,
                &Real::of(1),
            ])
            .filter(|weights| weights[0] != 0)?;
        let sign = weights[0].signum();
        let (below, above) = (
            constant.affine(&whole(sign * weights[0]), &whole(sign * weights[1])),
            constant.affine(&whole(-sign * weights[2]), &whole(-sign * weights[3])),
        );
        above
            .combined(&below, true)
            .map(|quotient| Constant { bits: quotient.bits - constant.bits, ..quotient })
    }

    fn as_sum(&self, x: &Constant, y: &Constant) -> Option<Constant> {
        let weights = self
            .relation(&[&self.value, &x.value, &y.value, &Real::of(1)])
            .filter(|weights| !weights[..3].contains(&0))?;
        let (first, scale) = (
            x.affine(&ratio(-weights[1], weights[0]), &ratio(-weights[3], weights[0])),
            ratio(-weights[2], weights[0]),
        );
        let second = y.affine(&scale, &whole(0));
        Some(first.derived(
            &first.expr + &second.expr,
            second.bits + SUM_BITS,
            &first.value + &second.value,
        ))
    }
}

fn ratio(up: i64, down: i64) -> Q {
    Q::new(up.into(), down.into())
}
