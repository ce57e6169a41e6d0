//! Reads formulas: the OEIS's notation, and common variants such as `2x`, `C(n,k)`, `a[n-1]`,
//! `sum(k=0,n,…)` and LaTeX. The text may be a stranger's, so its length and depth are bounded.

mod claim;
mod clauses;
mod dialects;
mod expression;
mod folds;
mod line;
mod locals;
mod names;
mod position;
mod special;
mod statement;
#[cfg(test)]
mod tests;
mod tokens;
mod typed;

use std::sync::Arc;

pub use line::{Line, line, lines};
pub use position::position;
use regex::Regex;
pub use statement::rule;
pub use typed::{in_one_letter, readings, typed};

use super::{Definition, Expr};

/// No formula worth showing is longer, and building a tree takes time quadratic in its length.
const LONGEST_TEXT: usize = 2000;
/// Every walk of a tree recurses this deep.
const DEEPEST: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParseError {
    #[error("the formula is longer than {LONGEST_TEXT} characters")]
    TooLong,
    #[error("the formula is nested more than {DEEPEST} deep")]
    TooDeep,
    #[error("the formula ends too soon")]
    Unfinished,
    #[error("the bracket “{0}” is never closed")]
    Unclosed(char),
    #[error("“{0}” is out of place in the formula")]
    Unexpected(String),
    #[error("the formula names “{0}”, which is not a known function or entry")]
    Unknown(String),
    #[error("the formula does not say what it defines")]
    NoStatement,
    #[error("there are several formulas; send one a request, with only its first terms beside it")]
    SeveralRules,
    #[error("the first terms must be numbers, each given once, with none left out")]
    FirstTerms,
    #[error("the formula is given for only some of the indices")]
    Partial,
    #[error("a claim needs two sides, as in LEFT = RIGHT")]
    NoClaim,
}

/// Finds the entry with a name such as `A000045`.
pub type Entries<'a> = &'a dyn Fn(&str) -> Option<Arc<Definition>>;

pub fn expression(text: &str, entries: Entries) -> Result<Expr, ParseError> {
    expression::Parser::new(text, entries, &[])?.whole()
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

impl Expr {
    /// Reads a formula that stands in the source, where a mistake is a bug.
    pub fn known(text: &str) -> Expr {
        expression(text, &|_| None).unwrap_or_else(|error| panic!("{text}: {error}"))
    }
}
