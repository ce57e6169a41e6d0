//! Modular and exact arithmetic.

mod fp;
pub mod shape;

pub use fp::Fp;
