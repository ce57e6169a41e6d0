//! Formulas as data: a tree that can be read, evaluated, simplified and printed.
//!
//! An [`Expr`] is one expression. A [`Definition`] says how expressions give a whole sequence.
//! Trees are canonical, so printing one and reading it back gives the same tree. Nothing here
//! knows of searching, of the table or of mail.

mod build;
mod claim;
mod definition;
pub mod evaluate;
mod expr;
pub mod functions;
mod layout;
pub mod model;
mod order;
pub mod parse;
pub mod print;
mod reindex;
pub mod rough;
pub mod shape;
pub mod simplify;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod triangle;
mod typed;

pub use build::{call, product, sum};
pub use claim::Claim;
pub use definition::{Citation, Definition, PrimeClass, Rule, SeriesKind};
pub use evaluate::STEPS;
pub use expr::{Expr, Fold, K, N, Operator, Range, Sequence, X};
pub use layout::Layout;
pub use triangle::Triangle;
pub use typed::Typed;
