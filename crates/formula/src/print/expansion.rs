//! The digits of a constant, in words.

use num_traits::ToPrimitive;
use seqmail_math::{Field, Q};

use super::statement::Sentence;
use crate::evaluate::real_value;
use crate::{Expr, N, sum};

/// So many of the terms are written out as a number, to show where they stand in it.
const DIGITS_SHOWN: usize = 6;
/// They start with the first that is not 0, unless more than this many come before it.
const MOST_LEADING_ZEROS: usize = 20;
/// With the point further than this from the first term, a formula says where it stands.
const FARTHEST_POINT: u64 = 5;

impl Sentence<'_> {
    /// Such as `Decimal digits of Pi^2 = 9.86960...`.
    pub fn digits(&self, base: i64, point: i64, value: &Expr) -> String {
        let kind =
            if base == 10 { "Decimal digits".into() } else { format!("Digits in base {base}") };
        if let Some(root) = self.root_in_words(value) {
            return format!("{kind} of {root}");
        }
        let constant = self.oeis().text(value);
        match self.opening(base, point, value) {
            Some(opening) => format!("{kind} of {constant} = {opening}..."),
            None => {
                let formula = self.oeis().text(&self.definition.as_term().unwrap_or(N));
                format!("{kind} of {constant}: {}(n) = {formula}", self.names.own())
            }
        }
    }

    /// The first terms with the point among them, unless the constant has a digit before them.
    fn opening(&self, base: i64, point: i64, value: &Expr) -> Option<String> {
        (point.unsigned_abs() <= FARTHEST_POINT && self.definition.first.is_empty())
            .then_some(())?;
        let size = real_value(value)?.0.to_f64() / (base as f64).powi(point as i32);
        (0.0..1.0).contains(&size).then_some(())?;
        let leading_zeros = (-size.log(base as f64) as usize).min(MOST_LEADING_ZEROS);
        let terms = self.definition.terms(leading_zeros + DIGITS_SHOWN);
        let digit = |term: &Q| char::from_digit(term.small()?.try_into().ok()?, 16);
        let digits: String = terms.iter().map(digit).collect::<Option<_>>()?;
        let zeros = "0".repeat((-point).max(0) as usize);
        let (before, after) = digits.split_at_checked(point.max(0) as usize)?;
        Some(format!("{before:0>1}.{zeros}{after}"))
    }

    /// Such as `the root of t^2 = cos(t) between 0.82 and 0.83`.
    fn root_in_words(&self, constant: &Expr) -> Option<String> {
        let [function, low, high] = constant.arguments_of("root")? else { return None };
        let is_polynomial = |one: &Expr| match one.split_number().1 {
            [power] => *power.base() == 't'.into() && power.exponent().as_integer() > Some(0),
            factors => factors.is_empty(),
        };
        let solved = if function.summands().iter().all(is_polynomial) {
            self.oeis().text(function)
        } else {
            let (subtracted, added): (Vec<Expr>, Vec<Expr>) =
                function.summands().iter().cloned().partition(Expr::has_minus_sign);
            let sides = [sum(added), sum(subtracted.iter().map(|one| -one))];
            sides.map(|side| self.oeis().text(&side)).join(" = ")
        };
        let [low, high] = [low, high].map(|bound| bound.as_number()?.to_f64());
        Some(format!("the root of {solved} between {} and {}", low?, high?))
    }
}
