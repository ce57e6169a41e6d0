//! Recurrences of every kind: integer combinations of monomials in `n`, `q^n`, earlier terms and
//! terms of entries, which vanish and are linear in `a(n)`.
//!
//! Most guessers only choose the monomials; [`Ansatz`] finds the weights.

mod ansatz;
mod monomial;

pub use ansatz::Ansatz;
pub use monomial::{Monomial, linear};
