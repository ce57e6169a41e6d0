//! How a term comes to be wrong, and what it costs to say so.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive, Zero};
use seqmail_math::log2_size;

use crate::outcome::Correction;
use crate::prices::{count_bits, rational_bits};

/// Saying which kind of slip it was.
const SLIP_KIND_BITS: f64 = 3.0;
/// A plain slip leaves most of a term as it should be.
const PLAIN_SLIP_SHARE: f64 = 0.5;
/// No calculator or spreadsheet shows fewer digits than this.
const FEWEST_DIGITS_SHOWN: usize = 7;
/// A float is printed with up to this many.
const FLOAT_DIGITS: usize = 17;

/// A cause must account for errors of this many bits in all, or it may be a coincidence: one term in
/// ten ends in 0, as if it had been rounded.
const TELLING_ERROR_BITS: f64 = 8.0;

/// Whether the last terms can be called wrong, though no later one confirms it: each overflowed, was
/// rounded, or lost its sign or a digit. A changed digit is what a small true difference looks like.
pub fn has_mechanical_cause(tail: &[Correction]) -> bool {
    let has_cause = |one: &Correction| {
        let (given, expected) = (one.given.numer(), one.expected.numer());
        let edit = Edit::between(given, expected);
        is_plain_slip(one) && (is_mechanical(given, expected) || edit.lost != edit.typed)
    };
    let error_bits = |one: &Correction| log2_size((&one.given - &one.expected).numer());
    tail.iter().all(has_cause) && tail.iter().map(error_bits).sum::<f64>() >= TELLING_ERROR_BITS
}

/// Whether a finger or a machine accounts for it. To be close is not enough: many sequences follow a
/// simpler one for a while, and then fall slightly behind.
pub fn is_plain_slip(correction: &Correction) -> bool {
    let (given, expected) = (correction.given.numer(), correction.expected.numer());
    let edit = Edit::between(given, expected);
    let has_cause = is_mechanical(given, expected) || edit.typed <= 1 && edit.lost <= 1;
    has_cause && slip_bits(correction) < PLAIN_SLIP_SHARE * log2_size(expected)
}

/// The cost of the given term, for someone who knows the expected one.
pub fn slip_bits(Correction { given, expected, .. }: &Correction) -> f64 {
    let by_difference = rational_bits(&(given - expected));
    if !given.is_integer() || !expected.is_integer() {
        return by_difference;
    }
    let (given, expected) = (given.numer(), expected.numer());
    let typing =
        if is_mechanical(given, expected) { 0.0 } else { Edit::between(given, expected).bits() };
    by_difference.min(SLIP_KIND_BITS + typing)
}

/// An overflow, a rounding or a lost sign.
fn is_mechanical(given: &BigInt, expected: &BigInt) -> bool {
    let error = given - expected;
    let is_overflow = [32, 64].into_iter().any(|bits: u32| {
        given.bits() <= bits.into() && (&error % (BigInt::from(1) << bits)).is_zero()
    });
    let digits = given.magnitude().to_string();
    let shown = digits.trim_end_matches('0').len().max(FEWEST_DIGITS_SHOWN);
    let is_cut_short = shown + error.magnitude().to_string().len() <= digits.len();
    let is_float = expected.to_f64().is_some_and(|float| {
        let is_printed = shown <= FLOAT_DIGITS && given.to_f64() == Some(float);
        is_printed || BigInt::from_f64(float).as_ref() == Some(given)
    });
    is_overflow || is_float || is_cut_short || *given == -expected
}

/// The one run of digits that was lost from a number, and the run that was typed in its place.
struct Edit {
    length: usize,
    lost: usize,
    typed: usize,
}

impl Edit {
    fn between(given: &BigInt, expected: &BigInt) -> Edit {
        let [given, expected] = [given, expected].map(|number| number.to_string().into_bytes());
        let head = given.iter().zip(&expected).take_while(|(x, y)| x == y).count();
        let ends = given[head..].iter().rev().zip(expected[head..].iter().rev());
        let shared = head + ends.take_while(|(x, y)| x == y).count();
        Edit { length: expected.len(), lost: expected.len() - shared, typed: given.len() - shared }
    }

    /// Where it is, how long each run is, and the digits typed.
    fn bits(&self) -> f64 {
        (self.length as f64).log2()
            + count_bits(self.lost.saturating_sub(1))
            + count_bits(self.typed)
            + self.typed as f64 * std::f64::consts::LOG2_10
    }
}
