//! Formulas for `a(n)` in `n` alone.

pub mod beatty;
pub mod expressions;
pub mod function_sum;
pub mod multiplicative;
pub mod polynomial;
pub mod rounded_polynomial;
