//! Modular and exact arithmetic.

pub mod composition;
pub mod counting;
mod field;
mod fp;
pub mod fraction;
mod key_filter;
pub mod lattice;
pub mod linear;
pub mod linear_sieve;
pub mod modular;
mod poly;
mod power;
pub mod power_sums;
pub mod primes;
pub mod projective;
pub mod pursuit;
pub mod real;
mod roots;
pub mod series;
pub mod shape;
pub mod smooth;
pub mod sparse;
mod trial;

pub use field::{Field, Q, log2_size, rationals, residue, residues, whole};
pub use fp::Fp;
pub use key_filter::KeyFilter;
pub use poly::Poly;
pub use power::{exact_power, surd_quotients};

/// The digits of a number that is not negative, the last first. 0 has one.
pub fn digits(value: i64, base: i64) -> impl Iterator<Item = i64> {
    let shorter = move |rest: &i64| Some(rest / base).filter(|&rest| rest > 0);
    std::iter::successors(Some(value), shorter).map(move |rest| rest % base)
}
