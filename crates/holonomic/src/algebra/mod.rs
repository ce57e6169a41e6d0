//! Exact arithmetic on polynomials and rational functions in several variables.

mod affine;
mod combination;
mod fraction;
mod gcd;
mod polynomial;
mod roots;

pub use affine::Affine;
pub use combination::{Algebra, Combination};
pub use fraction::Fraction;
pub use polynomial::Polynomial;
