//! That a number is written with only some of the digits.

use seqmail_formula::{Expr, K, call};
use seqmail_math::digits;

use crate::library::functions::BASES;
use crate::library::quantities::{Priced, priced};
use crate::prices::{count_bits, subset_bits};

/// In a larger base, the allowed digits would not make a machine integer.
const LARGEST_BASE: i64 = 12;
/// Saying that the digits are restricted, before which they are.
const KIND_BITS: f64 = 2.0;

/// A bit for each digit of the values, if they leave some out and are long enough for that to tell.
fn digits_of(values: &[i64], base: i64) -> Option<u32> {
    let is_long = values.iter().any(|&value| value >= base * base / 2);
    let used = values.iter().try_fold(0u32, |used, &value| {
        (value >= 0).then(|| digits(value, base).fold(used, |used, digit| used | 1 << digit))
    });
    used.filter(|used| is_long && i64::from(used.count_ones()) < base)
}

/// Whether some decimal digit is missing from the values.
pub fn is_restricted(values: &[i64]) -> bool {
    digits_of(values, 10).is_some()
}

/// The condition that the quantity's values meet, if any.
pub fn met_by(quantity: &Priced, values: &[i64], base: i64) -> Option<Priced> {
    let used = digits_of(values, base)?;
    // In falling order, a 0 among the digits is not lost.
    let falling = (0..base).rev().filter(|digit| used >> digit & 1 == 1);
    let allowed = falling.fold(0, |number, digit| number * base + digit);
    let test = call("usesonly", [quantity.expr.clone(), base.into(), Expr::from(allowed)]);
    let bits = KIND_BITS + subset_bits(base as usize, used.count_ones() as usize);
    Some(priced(test, quantity.bits + bits))
}

pub fn in_any_base(members: &[i64]) -> impl Iterator<Item = Priced> {
    let bases = BASES.into_iter().enumerate().filter(|&(_, base)| base <= LARGEST_BASE);
    bases.filter_map(|(place, base)| met_by(&priced(K, count_bits(place)), members, base))
}
