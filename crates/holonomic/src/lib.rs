//! Recurrences that are derived from formulas, and the proofs that they give.
//!
//! A sequence is holonomic if it satisfies a linear recurrence with polynomial coefficients. Such a
//! recurrence and enough first values decide any identity. For a proof it is always derived from
//! the formula's tree. Only [`solve`] and the estimates of growth guess from terms.
//!
//! ```
//! use seqmail_formula::Claim;
//! use seqmail_holonomic::{Status, prove};
//!
//! let claim = Claim::parse("Sum_{k=0..n} binomial(n,k)^2 = binomial(2*n,n)", &|_| None).unwrap();
//! assert_eq!(prove(&claim).status, Status::Proved);
//! ```

mod algebra;
mod check;
mod conjectures;
mod explain;
mod forms;
mod growth;
mod induction;
mod limits;
mod proof;
mod search;
mod sequence;
mod series;
pub mod solve;
#[cfg(test)]
mod tests;
mod values;

use std::sync::Arc;

pub use conjectures::{Conjecture, Statements, conjectures};
pub use forms::{closed_form, recurrence};
pub use growth::{Growth, closed_form_of, estimated_growth, growth};
pub use proof::{Counterexample, Proof, Status, Step, prove, prove_equal};
use seqmail_formula::{Definition, Expr, Sequence};

fn term_of(definition: &Arc<Definition>, index: Expr) -> Expr {
    Expr::Term(Sequence::Part(definition.clone()), [index].into())
}

/// The formula with `a` standing for the definition.
fn given(formula: &Expr, definition: &Arc<Definition>) -> Expr {
    formula.rewrite(&|node| match node {
        Expr::Term(Sequence::Own, indices) => {
            Some(Expr::Term(Sequence::Part(definition.clone()), indices.clone()))
        }
        _ => None,
    })
}
