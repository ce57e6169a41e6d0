//! The shortest of the equal ways to write a formula.
//!
//! Cancelling can change a value where a denominator was 0, so a caller checks the result.

mod cases;
mod exceptions;
mod identities;
mod parts;
mod polynomial;
mod quotient;
pub mod series;
mod sets;
mod shortest;
mod sums;
#[cfg(test)]
mod tests;

pub use cases::by_cases;
pub use parts::{tidy, tidy_in_place};
pub use polynomial::polynomial;
pub use quotient::{fraction_in, quotient};
use seqmail_math::log2_size;
pub use shortest::{exponentials_joined, over_common_factors, over_content, shortest};

use super::Expr;

/// The least to read, and among equals the one with the smallest numbers, one that is no quotient,
/// or else the first.
pub fn least(forms: impl IntoIterator<Item = Expr>) -> Option<Expr> {
    let digits = |expr: &Expr| {
        let numbers = expr.nodes().into_iter().filter_map(Expr::as_number);
        numbers.map(|number| log2_size(&(number.numer() * number.denom()))).sum::<f64>() as u64
    };
    forms.into_iter().min_by_key(|form| (form.size(), digits(form), form.is_quotient()))
}
