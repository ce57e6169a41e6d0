//! Modular and exact arithmetic.

pub mod counting;
mod field;
mod fp;
pub mod fraction;
pub mod lattice;
pub mod linear;
pub mod modular;
mod poly;
mod power;
pub mod power_sums;
pub mod primes;
pub mod real;
mod roots;
pub mod series;
pub mod shape;
pub mod sparse;
mod trial;

pub use field::{Field, Q, log2_size, rationals, residue, residues, whole};
pub use fp::Fp;
pub use poly::Poly;
pub use power::{exact_power, surd_quotients};
