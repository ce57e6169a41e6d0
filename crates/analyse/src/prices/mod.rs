//! The one scale of evidence: bits.
//!
//! The terms hold some information: the length of their shortest description by a model that
//! knows only how smooth they are. A formula costs the bits needed to pick it out of all that
//! were searched, and to state its constants. What is left over is its evidence, and chance
//! leaves `e` bits about once in `2^e` times.

pub mod information;
pub mod usage;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use seqmail_math::{Q, log2_size};

/// A sign, or any other choice between two.
pub const SIGN_BITS: f64 = 1.0;
/// Saved on a relation or a multiple: scaling fixes one weight, which is nearly always 1.
pub const SCALING_SAVING: f64 = 2.0;
/// Saved on the weight of a summand that was picked from a list: it is not 0, and mostly 1 or -1.
pub const CHOSEN_WEIGHT_SAVING: f64 = 1.5;

/// The integer 0, which is the commonest.
const ZERO_BITS: f64 = 1.3;
/// The integer 1 or -1, sign included; larger ones add their digits and their length.
const UNIT_BITS: f64 = 3.0;
/// The charge for an integer's length. Above 1, the chances of all integers have a finite sum.
const LENGTH_WEIGHT: f64 = 1.3;
/// The same for a count, which is bounded and so needs less.
const COUNT_LENGTH_WEIGHT: f64 = 0.5;
/// The count 0: the first of a list is taken half the time.
const FIRST_PLACE_BITS: f64 = 1.0;
/// Saved on a denominator, which has no sign and is neither 0 nor 1.
const DENOMINATOR_SAVING: f64 = 2.0;
/// Saved on an integer that is known not to be 0: about the share of the code that 0 takes.
const NONZERO_SAVING: f64 = 0.7;
/// Saved on a coefficient of a short polynomial, which is likelier small than other integers are.
const COEFFICIENT_SAVING: f64 = 0.5;
/// Stating once how long the integers of a list are.
const COMMON_SIZE_BITS: f64 = 3.0;
/// What each then costs beyond its digits: its sign, and how far it is off that length.
const SIZED_INTEGER_BITS: f64 = 2.2;

/// The cost of an integer, in a code that favours small ones.
pub fn integer_bits(value: &BigInt) -> f64 {
    value.to_i64().map_or_else(|| magnitude_bits(log2_size(value)), small_bits)
}

fn magnitude_bits(log2: f64) -> f64 {
    UNIT_BITS + log2 + LENGTH_WEIGHT * (1.0 + log2).log2()
}

/// [`integer_bits`] of a machine integer.
pub fn small_bits(value: i64) -> f64 {
    if value == 0 { ZERO_BITS } else { magnitude_bits((value as f64).abs().log2()) }
}

/// The cost of an integer whose sign goes without saying.
pub fn unsigned_bits(value: i64) -> f64 {
    small_bits(value) - SIGN_BITS
}

/// The cost of a coefficient of a short polynomial.
pub fn coefficient_bits(value: i64) -> f64 {
    small_bits(value) - COEFFICIENT_SAVING
}

/// The cost of a count or a place in a list, from 0.
pub fn count_bits(count: usize) -> f64 {
    let size = (count as f64 + 1.0).log2();
    FIRST_PLACE_BITS + size + COUNT_LENGTH_WEIGHT * (1.0 + size).log2()
}

/// The cost of a fraction.
pub fn rational_bits(value: &Q) -> f64 {
    let denominator =
        if value.is_integer() { 0.0 } else { integer_bits(value.denom()) - DENOMINATOR_SAVING };
    integer_bits(value.numer()) + denominator
}

/// The cost of a list of coefficients, each coded alone or all at the size of the largest.
pub fn list_bits(values: &[BigInt]) -> f64 {
    let nonzero: Vec<&BigInt> = values.iter().filter(|value| !value.is_zero()).collect();
    let apart: f64 = nonzero.iter().map(|value| integer_bits(value) - NONZERO_SAVING).sum();
    let alike = COMMON_SIZE_BITS
        + nonzero.iter().map(|value| log2_size(value) + SIZED_INTEGER_BITS).sum::<f64>();
    subset_bits(values.len(), nonzero.len()) + apart.min(alike)
}

/// The cost of choosing `chosen` places among `all`, where their number is known.
pub fn choice_bits(all: usize, chosen: usize) -> f64 {
    (0..chosen).map(|i| ((all - i) as f64 / (i + 1) as f64).log2()).sum()
}

/// The same with that of their number.
pub fn subset_bits(all: usize, chosen: usize) -> f64 {
    (all as f64 + 1.0).log2() + choice_bits(all, chosen)
}

#[test]
fn the_integer_code_is_a_code() {
    let kraft: f64 = (-100_000..=100_000).map(|value| (-small_bits(value)).exp2()).sum();
    assert!(kraft <= 1.0, "{kraft}");
}
