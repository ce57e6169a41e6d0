//! Rules that give a term from earlier ones.

pub mod denominator;
pub mod divide_and_conquer;
pub mod eigen;
pub mod linear;
pub mod nested;
pub mod nonlinear;
pub mod p_recursive;
pub mod q_recurrence;
pub mod rounded_growth;
pub mod self_describing;
