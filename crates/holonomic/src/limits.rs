//! What can stop a derivation, and the limits on one.
//!
//! Effort is counted in steps and not in time, so the same claim always gets the same answer.

use std::cell::Cell;

use seqmail_formula::Expr;
use seqmail_formula::evaluate::Stop;

/// A step is about one product of two short integers. These many take about two seconds.
const STEPS: u64 = 30_000_000;
/// The farthest that a factorial or a recurrence is unrolled, and the most terms that are added
/// one by one.
pub const LONGEST_RUN: i64 = 300;
pub const HIGHEST_POWER: i64 = 300;
pub const LONGEST_BITS: u64 = seqmail_formula::evaluate::LONGEST_TERM_BITS;
/// This also bounds the order of a derived recurrence.
pub const MOST_MONOMIALS: i64 = 80;
/// The most residue classes that are treated apart.
pub const LARGEST_MODULUS: i64 = 60;
/// The highest order of a recurrence that is sought for a sum.
pub const HIGHEST_ORDER: usize = 10;
/// The highest degree in `k` of the ratio of one summand to the one before. Any more needs a longer
/// recurrence than is sought, which would otherwise take the whole budget to find out.
pub const HIGHEST_RATIO: i64 = 3 * HIGHEST_ORDER as i64;
/// The most values that are compared to start an induction, or to seek a counterexample.
pub const MOST_VALUES: i64 = 2000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    /// Asks the caller to try again with each class of a variable split into so many.
    #[error("it depends on a residue class in a way that is not handled")]
    Split(char, i64),
    #[error("it would take more than {LARGEST_MODULUS} residue classes")]
    TooManyClasses,
    #[error("no recurrence is known here for {0}")]
    NotHolonomic(Expr),
    #[error("it divides by an expression whose reciprocal has no known recurrence")]
    NoInverse,
    #[error("a part of it could not be shown to be defined for every large n")]
    Undefined,
    #[error("creative telescoping found no recurrence of order up to {HIGHEST_ORDER} for {0}")]
    NoTelescoper(Expr),
    #[error("the first terms do not single out one solution of the equation")]
    Branch,
    #[error("{0} is known only by its listed terms")]
    Listed(String),
    #[error("the definition is of a kind for which no recurrence is derived")]
    Definition,
    #[error("it names a(n), and no definition of a(n) is known")]
    NoDefinition,
    #[error("a side has no value at n = {0}, because {1}")]
    NoValue(i64, Stop),
    #[error("the induction would need its first {0} values, and the limit is {MOST_VALUES}")]
    TooManyValues(i64),
    #[error("its first values agree only as real numbers, to the digits that were computed")]
    Inexact,
    #[error("no method here applies to this inequality or congruence")]
    Relation,
    #[error("a certificate failed its check")]
    Rejected,
    #[error("the derivation outgrew the limits on its size and steps")]
    TooLarge,
}

pub type Outcome<T> = Result<T, Obstacle>;

thread_local! {
    /// Kept here so that arithmetic can be written with plain operators.
    static SPENT: Cell<u64> = const { Cell::new(0) };
}

/// Does the work on a budget of its own.
pub fn with_budget<T>(work: impl FnOnce() -> T) -> T {
    with_share(1, work)
}

/// The same on one of so many parts of the budget.
pub fn with_share<T>(parts: u64, work: impl FnOnce() -> T) -> T {
    let outer = SPENT.replace(STEPS - STEPS / parts);
    let result = work();
    SPENT.set(outer);
    result
}

pub fn spend(steps: u64) {
    SPENT.set(SPENT.get().saturating_add(steps));
}

pub fn check() -> Outcome<()> {
    if SPENT.get() < STEPS { Ok(()) } else { Err(Obstacle::TooLarge) }
}

pub fn within(value: i64, limit: i64) -> Outcome<i64> {
    if (-limit..=limit).contains(&value) { Ok(value) } else { Err(Obstacle::TooLarge) }
}

/// The modulus after each class is split into so many parts.
pub fn split(modulus: i64, parts: i64) -> Outcome<i64> {
    within(modulus * parts, LARGEST_MODULUS).map_err(|_| Obstacle::TooManyClasses)
}
