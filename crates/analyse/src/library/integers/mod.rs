//! Every small integer expression in some leaves, listed cheapest first with its values at a few
//! points. One bank serves closed forms, summands, recurrences and conditions: only the leaves and
//! the points differ.
//!
//! An expression costs about the logarithm of its place in the list. So a larger bank reaches
//! further, and what it alone finds is charged for that.

mod bank;
mod joint;
mod lines;
mod operations;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

pub use bank::{Bank, Leaf, Plan, UNDEFINED};
pub use joint::Joint;
pub use lines::{Line, Lines};
pub use operations::LARGEST_FACTORED;

use crate::outcome::Effort;

/// A bank at deep effort is this many times as large.
const DEEP_FACTOR: usize = 8;
/// The same for one that is kept, which memory bounds more than time does.
const KEPT_DEEP_FACTOR: usize = 5;

pub fn size_at(effort: Effort, normal: usize) -> usize {
    if effort == Effort::Deep { DEEP_FACTOR * normal } else { normal }
}

/// What is made of a bank on first use, at each of its two sizes, and kept.
pub struct Kept<T>([OnceLock<T>; 2]);

impl<T> Kept<T> {
    pub const fn new() -> Self {
        Kept([const { OnceLock::new() }; 2])
    }

    /// `build` is given the size.
    pub fn at(&self, effort: Effort, normal: usize, build: impl FnOnce(usize) -> T) -> &T {
        let is_deep = effort == Effort::Deep;
        let size = if is_deep { KEPT_DEEP_FACTOR * normal } else { normal };
        self.0[usize::from(is_deep)].get_or_init(|| build(size))
    }
}
