//! Computes what a formula says, exactly, and always within a budget of steps and digits.

mod equation;
mod graph;
mod patterns;
mod polynomial;
mod rules;
mod scalar;
mod searches;
mod series;
mod sifter;
mod surds;
mod value;
mod word;

pub use equation::determined_terms;
pub use scalar::{STEPS, real_value};
pub use sifter::Sifter;
pub(crate) use surds::rational_part;
pub use word::Point;

/// Nothing computes a number longer than this, which is over the 10,000 digits that a request may
/// hold.
pub const LONGEST_TERM_BITS: u64 = 40_000;

/// Why a formula gave no further term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("it divides by zero")]
    DivisionByZero,
    #[error("{0} is undefined there, or its argument is too large")]
    OutsideDomain(&'static str),
    #[error("it needs a term that is not known")]
    UnknownTerm,
    #[error("it has a letter, {0}, with no value")]
    Unbound(char),
    #[error("its value is not a rational number, as far as can be computed")]
    Irrational,
    #[error("it takes more than the limit of 770 digits after the point to tell its value")]
    Undecided,
    #[error("it is not a power series with rational coefficients")]
    NoSeries,
    #[error("it is not a polynomial with rational coefficients")]
    NoPolynomial,
    #[error("the equation does not determine the next term")]
    Undetermined,
    #[error("a number in it grows past the limit of 12,000 digits")]
    TooLong,
    #[error("it takes more than the limit of 12 million steps")]
    TooSlow,
}

type Outcome<T> = Result<T, Stop>;
