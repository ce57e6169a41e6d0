//! Formulas in `n`, rewritten as polynomials in factorials, powers and sequences with known
//! recurrences.
//!
//! A formula such as `binomial(n,k)` has that form only piecewise. So every rewriting happens in a
//! [`Region`], which records each inequality that it relied on. The invariant of this module is
//! that **a result equals its formula, and both are defined, at every integer point that meets the
//! region's recorded bounds.**

mod definitions;
mod functions;
mod known;
mod monomial;
mod region;
mod sums;
mod translate;

use std::collections::BTreeMap;

pub use known::{Derivation, Known, Recurrence};
pub use monomial::{Atom, Monomial, Sequences, Terms};
pub use region::{INDEX, Region, in_each_class};
pub use sums::Summation;
pub use translate::Translator;

/// The value of each letter of a formula. Any other letter is a parameter.
pub type Scope = BTreeMap<char, crate::algebra::Affine>;
