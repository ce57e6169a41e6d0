//! Terms read as the digits of a real number.

use num_bigint::BigInt;
use num_integer::Integer;
use seqmail_formula::{Definition, Expr, Rule};
use seqmail_math::real::{GOOD_BITS, Real};
use seqmail_math::{Q, whole};

use super::constants::Constant;
use super::identify::Target;
use crate::attempt::Attempt;
use crate::prices::count_bits;

pub const METHOD: &str = "digits";

/// Fewer bits than this fit too many constants.
const FEWEST_BITS: f64 = 16.0;
/// Where the point may stand among the digits, likeliest first.
pub const POINTS: [i64; 6] = [1, 0, 2, -1, 3, -2];
/// A constant is named from fewer digits than this; the rest are checked later.
const TERMS_USED: usize = 100;
/// Terms are not read as digits in any base beyond hexadecimal.
const LARGEST_BASE: i64 = 16;
/// Saying that the terms are decimal digits.
const DECIMAL_BITS: f64 = 2.0;
/// Saying that they are digits in another base, before that base.
const OTHER_BASE_BITS: f64 = 3.0;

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
            .filter(|digits| digits.iter().all(|digit| (0..LARGEST_BASE).contains(digit)))
            .unwrap_or_default();
        digits.truncate(TERMS_USED);
        let least = digits.iter().max().map_or(0, |largest| largest + 1);
        // Each base with whether it is likely: the largest digit seen should not be far below it.
        let bases = [
            (least, (2..9).contains(&least)),
            (10, (5..=10).contains(&least)),
            (LARGEST_BASE, least > 12),
        ];
        let significant = digits.iter().skip_while(|&&digit| digit == 0).count() as f64;
        let usable = bases
            .into_iter()
            .filter(|&(base, likely)| likely && significant * (base as f64).log2() >= FEWEST_BITS);
        usable.map(|(base, _)| Digits { base, digits: digits.clone() }).collect()
    }

    pub fn is_decimal(&self) -> bool {
        self.base == 10
    }

    pub fn power(&self, exponent: i64) -> Q {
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

    pub fn bits(&self) -> f64 {
        if self.is_decimal() {
            DECIMAL_BITS
        } else {
            OTHER_BASE_BITS + count_bits(self.base as usize - 2)
        }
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
        attempt.offer(METHOD, bits, || {
            let fits = constant.rough > 0.0
                && self.of(&constant.value.to_rational(), point, self.digits.len()) == self.digits
                && constant.expr.as_number().is_none();
            fits.then(|| self.definition(constant.expr, point))
        });
    }

    pub fn definition(&self, value: Expr, point: i64) -> Definition {
        // No number is written with several zeros before its point.
        let shift = if point > 1 && self.digits[0] == 0 { point } else { 0 };
        let value = value * self.power(-shift);
        Rule::Digits { base: self.base, point: point - shift, value }.from(1)
    }

    /// The least number that begins with the digits after the point, and the least that is past them.
    pub fn interval(&self) -> [Q; 2] {
        [self.fraction(), self.fraction() + self.power(-(self.digits.len() as i64))]
    }
}
