//! The digits of a rational, algebraic or well-known real number, in any base up to 16.
//!
//! `1 4 1 4 2 1 3 5 6 2` are the digits of `sqrt(2)`.

use seqmail_math::fraction::simplest;

use crate::attempt::Attempt;
use crate::library::constants::Constant;
use crate::library::digits::{Digits, METHOD, POINTS};
use crate::library::identify::Target;
use crate::library::{equations, reals};
use crate::prices::rational_bits;

/// Saying that the number is a fraction.
const RATIONAL_BITS: f64 = 1.0;
/// The slower search tries so many of the likeliest places of the point.
const WIDELY_TRIED: usize = 3;

pub fn guess(attempt: &mut Attempt) {
    for reading in Digits::readings(attempt) {
        let simplest = simplest(reading.interval(), true, usize::MAX).unwrap_or_default();
        let scaled = POINTS.map(|point| (&simplest * reading.power(point), point));
        if let Some((value, point)) = scaled
            .into_iter()
            .min_by(|(x, _), (y, _)| rational_bits(x).total_cmp(&rational_bits(y)))
        {
            let bits = reading.bits() + RATIONAL_BITS + rational_bits(&value);
            attempt.offer(METHOD, bits, || Some(reading.definition(value.into(), point)));
        }
        for point in POINTS {
            for constant in reading.target(point).names() {
                reading.offer(attempt, constant, point);
            }
        }
    }
}

/// The digits of a product of powers, of a rarer sum, or of a root of a transcendental equation.
pub fn guess_widely(attempt: &mut Attempt) {
    in_decimal(attempt, |target| {
        target.rarer_names().into_iter().chain(equations::roots(target)).collect()
    });
}

/// The digits of any short expression in the usual constants and functions.
pub fn guess_from_bank(attempt: &mut Attempt) {
    let effort = attempt.effort;
    in_decimal(attempt, |target| reals::names(target, effort));
}

fn in_decimal(attempt: &mut Attempt, names: impl Fn(&Target) -> Vec<Constant>) {
    for reading in Digits::readings(attempt).into_iter().filter(Digits::is_decimal) {
        for &point in &POINTS[..WIDELY_TRIED] {
            for constant in names(&reading.target(point)) {
                reading.offer(attempt, constant, point);
            }
        }
    }
}
