//! A law of growth.

use std::cmp::Ordering;

use num_traits::{Signed, ToPrimitive, Zero};
use seqmail_math::{Field, Q};

use super::number::Number;

/// `constant * n!^factorials * base^n * exp(Sum weight*n^exponent) * n^power * log(n)^logarithms`.
#[derive(Clone)]
pub struct Law {
    /// `None` if the ratio to the rest has no limit that could be found.
    pub constant: Option<Number>,
    pub factorials: Q,
    /// If not, `(n/e)^n` stands in the place of `n!`.
    pub has_factorial: bool,
    pub base: Number,
    /// Each exponent with its weight, the largest first.
    pub stretched: Vec<(Q, Number)>,
    /// `None` when the base settles and the power does not.
    pub power: Option<Number>,
    pub logarithms: i32,
    /// The ratio of the terms to the law is `1 + weight/n^exponent` and smaller terms.
    pub correction: Option<(Q, Number)>,
}

/// The law of each residue class of `n`; `None` where its terms are 0.
pub struct Laws(pub Vec<Option<Law>>);

impl From<Law> for Laws {
    fn from(law: Law) -> Laws {
        Laws(vec![Some(law)])
    }
}

impl Law {
    /// `constant * n^power`.
    pub fn power(constant: Option<Number>, power: &Q) -> Law {
        Law {
            constant,
            factorials: Q::zero(),
            has_factorial: true,
            base: Number::rational(&Q::of(1)),
            stretched: Vec::new(),
            power: Some(Number::rational(power)),
            logarithms: 0,
            correction: None,
        }
    }

    /// By size far out, leaving aside the constant.
    pub fn compare(&self, other: &Law) -> Ordering {
        let key = |law: &Law, exponents: &[Q]| {
            let weight = |exponent: &Q| {
                law.stretched.iter().find(|one| one.0 == *exponent).map_or(0.0, |one| one.1.rough())
            };
            let factorials = law.factorials.to_f64().unwrap_or(0.0);
            let power = law.power.as_ref().map_or(0.0, Number::rough)
                + if law.has_factorial { factorials / 2.0 } else { 0.0 };
            [
                vec![factorials, law.base.rough().abs()],
                exponents.iter().map(weight).collect(),
                vec![power, law.logarithms.into()],
            ]
            .concat()
        };
        let mut exponents: Vec<Q> =
            self.stretched.iter().chain(&other.stretched).map(|one| one.0.clone()).collect();
        exponents.sort_by(|x, y| y.cmp(x));
        let pairs = key(self, &exponents).into_iter().zip(key(other, &exponents));
        pairs
            .filter(|(x, y)| (x - y).abs() > 1e-13 * x.abs().max(y.abs()))
            .map(|(x, y)| x.total_cmp(&y))
            .next()
            .unwrap_or(Ordering::Equal)
    }

    pub fn is_bounded(&self) -> bool {
        self.compare(&Law::power(None, &Q::zero())).is_eq()
    }

    /// The term over the law.
    pub fn ratio(&self, n: i64, term: &Q) -> Option<f64> {
        let (x, constant, base) = (n as f64, self.constant.as_ref()?.rough(), self.base.rough());
        let factorial = if self.has_factorial {
            (1..=n).map(|k| (k as f64).ln()).sum()
        } else {
            x * x.ln() - x
        };
        let stretched: f64 = self
            .stretched
            .iter()
            .map(|(exponent, weight)| weight.rough() * x.powf(exponent.to_f64().unwrap_or(0.0)))
            .sum();
        let slow = self.power.as_ref()?.rough() * x.ln() + f64::from(self.logarithms) * x.ln().ln();
        let log = super::expansion::rough_log(term)
            - self.factorials.to_f64()? * factorial
            - x * base.abs().ln()
            - stretched
            - slow;
        Some(
            log.exp() / constant
                * if term.is_negative() { -1.0 } else { 1.0 }
                * base.signum().powi((n % 2) as i32),
        )
        .filter(|ratio| ratio.is_finite())
    }
}

impl Laws {
    pub fn single(mut self) -> Option<Law> {
        self.0.pop().filter(|_| self.0.is_empty())?
    }

    pub fn has_constants(&self) -> bool {
        self.0
            .iter()
            .flatten()
            .all(|law| law.constant.as_ref().is_some_and(|constant| constant.decimal().is_some()))
    }

    /// With as few classes as have different laws, and a negative base for signs that alternate.
    pub fn merged(mut self) -> Laws {
        let agree = |x: &Option<Law>, y: &Option<Law>, sign: f64| match (x, y) {
            (Some(x), Some(y)) => {
                let same = |x: &Option<Number>, y: &Option<Number>, sign| {
                    x.as_ref()
                        .zip(y.as_ref())
                        .map_or(x.is_none() && y.is_none(), |(x, y)| x.may_be(sign * y.rough(), y))
                };
                let (bases, powers) =
                    (x.base.may_be(y.base.rough(), &y.base), same(&x.power, &y.power, 1.0));
                x.factorials == y.factorials
                    && bases
                    && powers
                    && x.stretched.len() == y.stretched.len()
                    && x.logarithms == y.logarithms
                    && same(&x.constant, &y.constant, sign)
            }
            _ => x.is_none() && y.is_none(),
        };
        let count = self.0.len();
        let repeats = |period: &usize| {
            count.is_multiple_of(*period)
                && self.0.iter().zip(&self.0[*period..]).all(|(x, y)| agree(x, y, 1.0))
        };
        self.0.truncate((1..count).find(repeats).unwrap_or(count));
        if let [even, odd] = &self.0[..]
            && agree(even, odd, -1.0)
        {
            self.0.truncate(1);
            self.0.iter_mut().flatten().for_each(|law| law.base = law.base.negated());
        }
        // The classes that were merged may differ in their smaller terms.
        if self.0.len() < count {
            self.0.iter_mut().flatten().for_each(|law| law.correction = None);
        }
        self
    }
}
