//! Small expressions in `n` and `k`, listed from a weighted grammar with their values, for the
//! searches through closed forms and sums.

pub mod bank;

mod grammar;
mod shortlist;
#[cfg(test)]
mod tests;

mod weighted_sum;

pub use grammar::{Builder, Kind, Piece, Table};
pub use shortlist::{Shortlist, TERMS_TRIED};

pub use seqmail_formula::rough::{Point, ROUNDING_ERROR, Tree, Value};
pub use weighted_sum::{Column, WeightedSum};
