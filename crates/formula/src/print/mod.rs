//! Writes formulas: in the OEIS's notation, in LaTeX, and as programs.

mod conditions;
mod expansion;
mod glossary;
mod gp;
mod latex;
mod model;
mod names;
mod oeis;
mod program;
mod properties;
mod python;
mod quadratic_form;
mod statement;
#[cfg(test)]
mod tests;

pub use glossary::Glossary;
pub use gp::gp;
pub use latex::latex;
pub use python::python;
pub use statement::statement;
