//! Small expressions in `n` and `k`, listed from a weighted grammar with their values, for the
//! searches through closed forms and sums.
//!
//! Values here are quick and may be wrong or missing when a float runs out of digits. That loses
//! a formula at worst, since whatever is found is confirmed exactly.

pub mod bank;
mod functions;
mod grammar;
mod shortlist;
#[cfg(test)]
mod tests;
mod tree;
mod value;
mod weighted_sum;

pub use grammar::{Builder, Kind, Piece, Table};
pub use shortlist::{Shortlist, TERMS_TRIED};
pub use tree::{Point, Tree};
pub use value::{ROUNDING_ERROR, Value};
pub use weighted_sum::{Column, WeightedSum};
