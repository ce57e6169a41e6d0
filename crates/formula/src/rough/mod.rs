//! Values for the searches, which try millions of expressions: a residue and a float for each.
//!
//! They may be wrong or missing when a float runs out of digits. That loses a formula at worst, since
//! whatever is found is confirmed exactly.

pub(crate) mod functions;
mod tree;
mod value;

pub use tree::{Point, Tree};
pub use value::{ROUNDING_ERROR, Value};
