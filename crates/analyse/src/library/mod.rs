//! Priced lists of well-known things, from which guessers build formulas.

pub mod conditions;
pub mod constants;
pub mod digits;
pub mod enumerate;
pub mod equations;
pub mod functions;
pub mod identify;
mod outer;
mod quantities;
pub mod reals;

pub mod integers;
