//! Terms that spell out one real number.

pub mod continued_fraction;
pub mod digits;
