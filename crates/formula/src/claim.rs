//! A statement about every `n` from some point on.

use std::fmt;

use crate::functions::{self, Function};
use crate::{Definition, Expr, print};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub left: Expr,
    /// `=`, `!=`, `<`, `<=`, `>` or `>=`.
    pub relation: &'static Function,
    pub right: Expr,
    /// Makes an equation a congruence.
    pub modulus: Option<Expr>,
    /// If none is stated, the claim starts where both sides are defined.
    pub from: Option<i64>,
    /// What `a(n)` stands for in the sides.
    pub given: Option<Definition>,
}

impl Claim {
    pub fn equation(left: Expr, right: Expr) -> Claim {
        let relation = functions::named("=", 2).expect("equality is a function");
        Claim { left, relation, right, modulus: None, from: None, given: None }
    }

    /// The two sides, and any modulus.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        [&self.left, &self.right].into_iter().chain(&self.modulus)
    }

    /// Whether it names `a(n)` and does not say what that is.
    pub fn needs_definition(&self) -> bool {
        self.given.is_none() && self.expressions().any(Expr::is_recurrent)
    }

    /// The free letters other than `n`.
    pub fn parameters(&self) -> Vec<char> {
        let given = self.given.iter().flat_map(Definition::parameters);
        let mut all: Vec<char> =
            self.expressions().flat_map(Expr::parameters).chain(given).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.modulus {
            Some(modulus) => write!(out, "{} == {} (mod {modulus})", self.left, self.right)?,
            None => write!(out, "{} {} {}", self.left, self.relation.name, self.right)?,
        }
        if let Some(from) = self.from {
            write!(out, " for n >= {from}")?;
        }
        self.given.iter().try_for_each(|given| write!(out, ", given {}", print::statement(given)))
    }
}
