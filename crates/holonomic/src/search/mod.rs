//! Finds certificates. Nothing here is trusted: [`crate::check`] confirms whatever is used.

mod annihilator;
mod differential;
mod kernel;
mod modular;
mod telescoper;

pub use annihilator::{Coefficients, annihilator, comparison};
pub use differential::differential_operator;
pub use kernel::{first_relation, relation};
pub use telescoper::telescoper;
