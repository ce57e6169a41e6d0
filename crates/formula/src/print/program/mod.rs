//! What the printers of programs share. A program agrees with the evaluator wherever that gives a
//! term, and holds no terms but those that its definition states.

mod code;
pub mod equation;
pub mod layout;
pub mod library;
pub mod precision;
mod scope;
mod writer;

pub use code::{Binding, Code};
pub use scope::{Kind, degree};
pub use writer::{Language, Writer};

use super::names::Names;
use crate::{Definition, Expr, K, Layout, N, PrimeClass, Triangle, call};

/// Statements, each from a format string.
macro_rules! lines {
    ($($line:literal),* $(,)?) => { Vec::from([$(format!($line)),*]) };
}
pub(super) use lines;

/// ` + 2` or ` - 2`, and nothing for 0.
pub fn plus(by: i64) -> String {
    if by == 0 {
        String::new()
    } else {
        format!(" {} {}", if by < 0 { '-' } else { '+' }, by.abs())
    }
}

/// A writer for each sequence that a definition names, and last for the definition itself.
pub fn writers<'a>(
    language: &'a dyn Language,
    definition: &'a Definition,
    names: &'a Names,
) -> Vec<Writer<'a>> {
    let parts = names.parts.iter().rev();
    let parts = parts.map(|(part, name)| Writer::new(language, part, names.within(name)));
    parts.chain([Writer::new(language, definition, names.clone())]).collect()
}

/// A value, and the condition under which it is taken, unless it is the last resort.
pub type Branch = (Option<Expr>, Expr);

fn equal(left: Expr, right: impl Into<Expr>) -> Expr {
    call("=", [left, right.into()])
}

/// The cases of a rule that goes by the remainder of `i`.
pub fn residue_branches(cases: &[Expr]) -> Vec<Branch> {
    let rest = call("mod", ['i'.into(), cases.len().into()]);
    let condition = |residue| (residue + 1 < cases.len()).then(|| equal(rest.clone(), residue));
    cases.iter().enumerate().map(|(residue, case)| (condition(residue), case.clone())).collect()
}

/// The cases of a multiplicative rule, up to the one that takes every other prime.
pub fn prime_branches(cases: &[(PrimeClass, Expr)]) -> Vec<Branch> {
    let branch = |(class, local): &(PrimeClass, Expr)| match *class {
        PrimeClass::Prime(p) => (Some(equal('p'.into(), p)), local.substitute('p', &p.into())),
        PrimeClass::Residue { residue, modulus } => {
            (Some(equal(call("mod", ['p'.into(), modulus.into()]), residue)), local.clone())
        }
        PrimeClass::Rest => (None, local.clone()),
    };
    let reachable = cases.split_inclusive(|case| case.0 == PrimeClass::Rest).next();
    reachable.unwrap_or_default().iter().map(branch).collect()
}

/// The cases of `T(n,k)` inside the triangle, in the order that they apply.
pub fn cell_branches(definition: &Definition, triangle: &Triangle) -> Vec<Branch> {
    let ((top, left), last) = (triangle.corner, triangle.last_column());
    let mut branches = Vec::new();
    if triangle.symmetric {
        let ends = last + left;
        let is_past_middle = match triangle.layout {
            Layout::WIDE => call(">", [K, N + (left - top)]),
            _ => call(">", [K * 2, ends.clone()]),
        };
        branches.push((Some(is_past_middle), Triangle::cell(N, ends - K)));
    }
    let lines = triangle.lines.iter();
    branches.extend(lines.map(|(k, value)| (Some(equal(K, k)), value.clone())));
    branches.extend(triangle.top.iter().map(|value| (Some(equal(N, top)), value.clone())));
    let stated = triangle.layout.cells().zip(&definition.first);
    branches.extend(stated.map(|((n, k), term)| {
        (Some(call("and", [equal(N, n + top), equal(K, k + left)])), term.into())
    }));
    branches.extend(triangle.formula.iter().map(|formula| (None, formula.clone())));
    // Where every column has its own rule, the last needs no test.
    branches.last_mut().into_iter().for_each(|last| last.0 = None);
    branches
}

/// How many terms of a part to compute when term `n` is wanted. A small lead keeps the total time
/// in proportion, without asking a sparse set for members that are out of reach.
pub fn terms_to_reach(origin: i64) -> Expr {
    call("floor", [(N - origin) * Expr::ratio(9, 8)]) + 1
}

/// The radicand, if a continued fraction is that of a square root, which needs no real numbers.
pub fn surd(constant: &Expr) -> Option<i64> {
    constant.base().as_integer().filter(|_| constant.is_square_root())
}
