//! The digits of a rational, algebraic or well-known real number, in any base up to 16.
//!
//! `1 4 1 4 2 1 3 5 6 2` are the digits of `sqrt(2)`.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::{count_bits, rational_bits};
use crate::analyse::library::constants::Constant;
use crate::analyse::library::identify::Target;
use crate::analyse::notation::{atom, factor, product, shifted};
use crate::analyse::page::Wording;
use crate::analyse::rule::{Rule, each_gp};
use crate::math::real::{GOOD_BITS, Real};
use crate::math::{Q, rationals, whole};

const METHOD: &str = "digits";

/// Fewer bits than this fit too many constants.
const FEWEST_BITS: f64 = 16.0;
/// Where the point may stand among the digits, likeliest first.
const POINTS: [i64; 6] = [1, 0, 2, -1, 3, -2];

/// Terms read as digits.
pub struct Digits {
    base: i64,
    digits: Vec<i64>,
}

impl Digits {
    /// The readings of the view's terms: in base 10, and in the least base that holds them.
    pub fn readings(attempt: &Attempt) -> Vec<Digits> {
        let mut digits = attempt
            .view
            .small()
            .filter(|digits| digits.iter().all(|digit| (0..16).contains(digit)))
            .unwrap_or_default();
        digits.truncate(100);
        let least = digits.iter().max().map_or(0, |largest| largest + 1);
        let bases =
            [(least, (2..9).contains(&least)), (10, (5..=10).contains(&least)), (16, least > 12)];
        let significant = digits.iter().skip_while(|&&digit| digit == 0).count() as f64;
        let usable = bases
            .into_iter()
            .filter(|&(base, likely)| likely && significant * (base as f64).log2() >= FEWEST_BITS);
        usable.map(|(base, _)| Digits { base, digits: digits.clone() }).collect()
    }

    pub fn is_decimal(&self) -> bool {
        self.base == 10
    }

    fn power(&self, exponent: i64) -> Q {
        whole(self.base).pow(exponent as i32)
    }

    /// The least number that begins with the digits after the point.
    fn fraction(&self) -> Q {
        whole(self.digits.iter().fold(BigInt::from(0), |value, digit| value * self.base + digit))
            * self.power(-(self.digits.len() as i64))
    }

    /// The number with `point` digits before the point.
    pub fn target(&self, point: i64) -> Target {
        let middle = self.fraction() + self.power(-(self.digits.len() as i64)) / whole(2);
        let precision = (self.digits.len() as i64 - point) as f64 * (self.base as f64).log2();
        Target {
            value: Real::of_rational(&(middle * self.power(point))),
            precision: (precision as usize).min(GOOD_BITS),
        }
    }

    fn bits(&self) -> f64 {
        if self.is_decimal() { 2.0 } else { 3.0 + count_bits(self.base as usize - 2) }
    }

    /// The first digits of `value`, which has `point` before the point.
    fn of(&self, value: &Q, point: i64, count: usize) -> Vec<i64> {
        let scaled = value * self.power(-point);
        let mut rest = scaled.numer().mod_floor(scaled.denom());
        let mut next = || {
            let digit;
            (digit, rest) = (&rest * self.base).div_rem(scaled.denom());
            i64::try_from(digit).unwrap_or_default()
        };
        (0..count).map(|_| next()).collect()
    }

    /// Offers the constant if its digits, with `point` before the point, are the terms.
    pub fn offer(&self, attempt: &mut Attempt, constant: Constant, point: i64) {
        let bits = self.bits()
            + count_bits(POINTS.iter().position(|&usual| usual == point).unwrap_or(POINTS.len()))
            + constant.bits;
        let known = (constant.precision as f64 / (self.base as f64).log2()) as usize;
        let value = constant.value.to_rational();
        attempt.offer(METHOD, bits, || {
            let fits = constant.rough > 0.0
                && self.of(&value, point, self.digits.len()) == self.digits
                && constant.text.parse::<Q>().is_err();
            fits.then(|| self.rule(value, known.saturating_sub(4), point, constant))
        });
    }

    fn rule(&self, value: Q, known: usize, point: i64, constant: Constant) -> Rule {
        let (base, reading) = (self.base, Digits { base: self.base, digits: Vec::new() });
        Rule::new(
            move |count| rationals(reading.of(&value, point, count.min(known))),
            move |page, name, wished| {
                let origin = wished.unwrap_or(1);
                let power = format!("{base}^{}", atom(&shifted("n", 1 - origin - point)));
                let scaled = format!("floor({})", product([power, factor(&constant.text)]));
                let mut text = format!(
                    "Digits of {} in base {base}: {name}(n) = {scaled} mod {base}",
                    constant.text
                );
                if let Some(id) = constant.entry {
                    page.mention(id);
                    text += &format!(", where C has the digits of {id}, with one before the point");
                }
                Wording::new(
                    text,
                    origin,
                    format!(
                        "localprec(2*N + 50); {}",
                        each_gp(origin, &format!("{scaled} % {base}"))
                    ),
                )
            },
        )
    }
}

pub fn guess(attempt: &mut Attempt) {
    for reading in Digits::readings(attempt) {
        let low = reading.fraction();
        let simplest =
            simplest_between(&low, &(&low + reading.power(-(reading.digits.len() as i64))));
        let scaled = POINTS.map(|point| (&simplest * reading.power(point), point));
        if let Some((value, point)) =
            scaled.into_iter().min_by(|x, y| rational_bits(&x.0).total_cmp(&rational_bits(&y.0)))
        {
            let constant = Constant::rational(&value);
            attempt.offer(METHOD, reading.bits() + 2.0 + constant.bits, || {
                Some(reading.rule(value, usize::MAX, point, constant))
            });
        }
        for point in POINTS {
            reading
                .target(point)
                .names()
                .into_iter()
                .for_each(|constant| reading.offer(attempt, constant, point));
        }
    }
}

/// The fraction with the least denominator in `low..high`, for `0 <= low < high`.
fn simplest_between(low: &Q, high: &Q) -> Q {
    let whole_part = low.floor();
    if low.is_integer() || &whole_part + whole(1) < *high {
        return low.ceil();
    }
    let simplest = &whole_part
        + simplest_between(&(high - &whole_part).recip(), &(low - &whole_part).recip()).recip();
    if simplest < *high { simplest } else { low.clone() }
}
