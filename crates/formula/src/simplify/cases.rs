//! A formula that chooses by arithmetic, with its two cases written out.
//!
//! `(n - prime(n))*isprime(n) + prime(n)` is `n` if `n` is prime, and otherwise `prime(n)`.

use super::shortest;
use crate::{Definition, Expr, N, Rule, call};

/// One formula is easier to work with than two, so the cases must be shorter by this much.
const LEAST_SAVING: usize = 3;

pub fn by_cases(definition: &Definition) -> Option<Definition> {
    let Rule::Term(formula) = &definition.rule else { return None };
    let is_indicator =
        |node: &&Expr| matches!(node, Expr::Call(function, _) if !function.phrase.is_empty());
    let split = match formula.nodes().into_iter().find(is_indicator) {
        Some(test) => choice(test.clone(), formula, |node, holds| {
            (node == test).then(|| i64::from(holds).into())
        }),
        None if formula.contains(&|node| at_parity(node, true).is_some()) => {
            choice(call("=", [call("mod", [N, 2.into()]), 0.into()]), formula, at_parity)
        }
        None => return None,
    };
    (split.size() + LEAST_SAVING <= formula.size())
        .then(|| Definition { rule: Rule::Term(split), ..definition.clone() })
}

/// `settled` gives what a node comes to where the test holds, or where it fails.
fn choice(test: Expr, formula: &Expr, settled: impl Fn(&Expr, bool) -> Option<Expr>) -> Expr {
    let [yes, no] =
        [true, false].map(|holds| shortest(&formula.rewrite(&|node| settled(node, holds))));
    call("if", [test, yes, no])
}

fn at_parity(node: &Expr, is_even: bool) -> Option<Expr> {
    let parity = |of: &Expr| {
        Some(((of - N).distributed().as_integer()? % 2 + i64::from(!is_even)).rem_euclid(2))
    };
    match node {
        Expr::Power(pair) if pair[0] == (-1).into() => Some((1 - 2 * parity(&pair[1])?).into()),
        Expr::Call(function, all) => match (function.name, &all[..]) {
            ("mod", [value, modulus]) if *modulus == 2.into() => Some(parity(value)?.into()),
            ("floor", [half]) => Some(half - Expr::ratio(parity(&(half * 2))?, 2)),
            ("ceiling", [half]) => Some(half + Expr::ratio(parity(&(half * 2))?, 2)),
            _ => None,
        },
        _ => None,
    }
}
