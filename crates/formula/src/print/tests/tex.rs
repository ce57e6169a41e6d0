//! The LaTeX of every kind of definition and every function, in real TeX.

use super::{examples, random};
use crate::functions::{self, MANY};
use crate::testing::assert_latex_compiles;
use crate::{Definition, Expr, K, N, Rule};

#[test]
#[ignore = "needs TeX"]
fn all_latex_compiles() {
    let calls = functions::all().map(|function| {
        let arity = if function.arity == MANY { 3 } else { function.arity };
        let arguments = [K, Expr::from(3), Expr::from(5), Expr::from(7)];
        Expr::Call(function, arguments[..arity].into())
    });
    let calls = calls.flat_map(|call| {
        // A power and a factorial of a call show whether it ends in an exponent of its own.
        let term = call.substitute('k', &N.pow(2));
        let terms = [term.pow(N), term.factorial()].map(|term| Definition::term(1, term));
        terms.into_iter().chain([Rule::set(1, call, K).from(1)])
    });
    let mut random = random();
    let written = examples::all().into_iter().chain(examples::models());
    assert_latex_compiles(written.chain(calls).chain((0..500).map(|_| random.definition(1))));
}
