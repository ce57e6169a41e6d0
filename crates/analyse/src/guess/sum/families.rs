//! Which kinds of factor go together in a summand, and over which ranges. The costs in each list
//! are those of a code.

use super::factors::{ARITHMETIC, BINOMIAL, MULTIPLIED, OF_DIVISORS, OUTSIDE, STEEP, Slot, WEIGHT};
use super::range::{Range, share, span};

pub struct Family {
    pub bits: f64,
    /// The last is the innermost loop, and should be the one with the dearest factors.
    pub slots: &'static [Slot],
    pub ranges: &'static [(Range, f64)],
}

const ROW: &[(Range, f64)] = &[
    (span(0, 0), 0.4),
    (span(1, 0), 4.0),
    (share(0, 2), 4.0),
    (span(0, 1), 4.7),
    (share(0, 3), 5.5),
    (share(0, 4), 7.0),
    (share(1, 2), 7.0),
    (span(1, 1), 7.0),
    (Range::UpTo(3), 9.0),
    (Range::UpTo(4), 9.0),
    (Range::UpTo(5), 9.0),
    (Range::UpTo(6), 9.0),
    (Range::UpTo(7), 9.0),
    (Range::UpTo(8), 9.0),
];
const COUNTED: &[(Range, f64)] = &[
    (span(1, 0), 0.5),
    (span(0, 0), 3.5),
    (span(1, 1), 4.0),
    (share(1, 2), 4.0),
    (span(2, 0), 4.3),
    (span(3, 0), 6.5),
];
const DIVISORS: &[(Range, f64)] = &[(Range::Divisors, 0.0)];

const fn family(bits: f64, slots: &'static [Slot], ranges: &'static [(Range, f64)]) -> Family {
    Family { bits, slots, ranges }
}

pub static FAMILIES: &[Family] = &[
    family(7.0, &[&WEIGHT], ROW),
    family(2.6, &[&WEIGHT, &BINOMIAL], ROW),
    family(2.0, &[&WEIGHT, &BINOMIAL, &BINOMIAL], ROW),
    family(6.0, &[&WEIGHT, &BINOMIAL, &BINOMIAL, &BINOMIAL], ROW),
    family(4.5, &[&WEIGHT, &STEEP], ROW),
    family(4.0, &[&WEIGHT, &STEEP, &STEEP], ROW),
    family(3.7, &[&WEIGHT, &BINOMIAL, &STEEP], ROW),
    family(5.0, &[&WEIGHT, &BINOMIAL, &STEEP, &STEEP], ROW),
    family(4.3, &[&WEIGHT, &ARITHMETIC], COUNTED),
    family(4.5, &[&WEIGHT, &ARITHMETIC, &ARITHMETIC], COUNTED),
    family(7.0, &[&WEIGHT, &BINOMIAL, &ARITHMETIC], COUNTED),
    family(7.0, &[&WEIGHT, &STEEP, &ARITHMETIC], COUNTED),
    family(4.7, &[&OF_DIVISORS], DIVISORS),
    family(4.0, &[&OF_DIVISORS, &OF_DIVISORS], DIVISORS),
    family(5.0, &[&OF_DIVISORS, &OF_DIVISORS, &OF_DIVISORS], DIVISORS),
];

/// The cost of being a product and not a sum.
pub const PRODUCT_BITS: f64 = 4.5;
pub const PRODUCT_RANGES: &[(Range, f64)] = &[
    (span(1, 0), 1.5),
    (span(0, 1), 2.5),
    (span(0, 0), 3.0),
    (Range::Divisors, 3.0),
    (span(1, 1), 3.5),
    (span(2, 0), 4.0),
    (span(3, 0), 5.5),
    (share(1, 2), 5.5),
];

/// The factors of a triangle's entries.
pub static TRIANGLES: &[(f64, &[Slot])] = &[
    (4.0, &[&OUTSIDE, &WEIGHT]),
    (1.8, &[&OUTSIDE, &WEIGHT, &BINOMIAL]),
    (2.8, &[&OUTSIDE, &WEIGHT, &BINOMIAL, &BINOMIAL]),
    (3.0, &[&OUTSIDE, &WEIGHT, &STEEP]),
    (4.0, &[&OUTSIDE, &WEIGHT, &STEEP, &STEEP]),
    (3.5, &[&OUTSIDE, &WEIGHT, &BINOMIAL, &STEEP]),
    (3.5, &[&OUTSIDE, &WEIGHT, &ARITHMETIC]),
    (4.5, &[&ARITHMETIC, &ARITHMETIC]),
    (4.5, &[&MULTIPLIED]),
];
