//! Generating functions, and equations for them.

pub mod elementary;
pub mod equation;
pub mod eta;
