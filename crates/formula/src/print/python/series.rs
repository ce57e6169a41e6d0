//! The Python for generating functions and their equations.

use seqmail_math::{Field, Q, whole};

use super::expression::{range, series};
use super::syntax::block;
use super::{for_each_index, stated};
use crate::print::program::equation::{Solver, coefficients, solver};
use crate::print::program::{Writer, degree, lines, precision};
use crate::{Expr, Rule, SeriesKind};

/// A longer list of coefficients is harder to read than the class `Series`.
const HIGHEST_LISTED_DEGREE: i64 = 30;

/// The statements that give the terms of a generating function.
pub fn expansion(writer: &Writer, kind: SeriesKind, expr: &Expr) -> Vec<String> {
    let definition = writer.definition;
    if kind == SeriesKind::Ordinary
        && definition.first.is_empty()
        && let Some(statements) = long_division(writer, expr)
    {
        return statements;
    }
    let order =
        precision::order_for(&writer.scope, expr, &Expr::from('N')) + (definition.origin - 1);
    let (x, series) = (variable(writer, &order), series(&writer.cut_at(Some(order)), expr));
    let exceptions = (!definition.first.is_empty()).then(|| stated(writer));
    let terms = read_off(writer, kind, "A[n]", exceptions);
    lines!["{x}", "A = {series}", "{terms}"]
}

/// For a quotient of polynomials over the integers, whose denominator starts with 1.
fn long_division(writer: &Writer, quotient: &Expr) -> Option<Vec<String>> {
    let (above, below) = quotient.as_fraction();
    let (above, below) = (integer_coefficients(&above)?, integer_coefficients(&below)?);
    let sign = below.first().filter(|lead| lead.times(lead) == whole(1))?;
    let [above, below] =
        [&above, &below].map(|all| writer.list(all.iter().map(|one| one.times(sign))));
    let origin = writer.definition.origin;
    let (count, from) =
        (writer.count_plus(origin), if origin == 0 { String::new() } else { origin.to_string() });
    let room = if origin == 0 { count.clone() } else { format!("({count})") };
    let step = lines!["a[n] -= sum(q[k]*a[n - k] for k in range(1, len(q)) if k <= n)"];
    let steps = block(&format!("for n in {}", range("0", &count)), &step);
    Some(lines![
        "# Long division of the numerator a by the denominator q.",
        "a = {above} + [0]*{room}",
        "q = {below}",
        "{steps}",
        "return a[{from}:{count}]",
    ])
}

fn integer_coefficients(polynomial: &Expr) -> Option<Vec<Q>> {
    let count = degree(polynomial).filter(|degree| *degree <= HIGHEST_LISTED_DEGREE)? as usize + 1;
    let all = Rule::Series(SeriesKind::Ordinary, polynomial.clone()).from(0).terms(count);
    (all.len() == count && all.iter().all(Q::is_integer)).then_some(all)
}

fn variable(writer: &Writer, order: &Expr) -> String {
    format!("x = Series([(1, 1)], {})", writer.text(order))
}

/// Returns the terms, given the code for coefficient `n`.
fn read_off(
    writer: &Writer,
    kind: SeriesKind,
    coefficient: &str,
    exceptions: Option<String>,
) -> String {
    let weight = if kind == SeriesKind::Exponential { "factorial(n)*" } else { "" };
    let term = format!("tidy({weight}{coefficient})");
    for_each_index(
        writer,
        &exceptions.map_or(term.clone(), |stated| format!("{stated}.get(n, {term})")),
    )
}

pub fn equation(writer: &Writer, kind: SeriesKind, left: &Expr, right: &Expr) -> Vec<String> {
    let definition = writer.definition;
    let known = writer.list(coefficients(definition, &definition.first));
    match solver(definition, left, right) {
        Solver::Iteration(right) => {
            let order = Expr::from('N') + (definition.origin + 1);
            let (x, terms) = (variable(writer, &order), read_off(writer, kind, "A[n]", None));
            let right = series(&writer.cut_at(Some(order)), right);
            let rounds = block("for _ in range(N)", &lines!["A = {right}"]);
            lines!["{x}", "A = Series(enumerate({known}), x.order)", "{rounds}", "{terms}"]
        }
        Solver::Stepwise { lead } => {
            let difference = writer.difference(left, right);
            let difference = block("def F(x, A)", &lines!["return {difference}"]);
            let (count, lead) = (writer.count_plus(definition.origin), writer.text(&lead));
            let terms = read_off(writer, kind, "known[n]", None);
            lines!["{difference}", "known = extend(F, {known}, {count}, {lead})", "{terms}"]
        }
    }
}

/// The methods of `Series` that the code for a sequence calls.
pub fn methods(writer: &Writer) -> Vec<&'static str> {
    let all = writer.definition.expressions();
    let methods = all.iter().flat_map(Expr::nodes).flat_map(node_methods);
    methods.chain(all.iter().any(negates_series).then_some("__neg__")).collect()
}

fn node_methods(node: &Expr) -> Vec<&'static str> {
    let mut methods = match node {
        _ if !node.mentions('x') => return Vec::new(),
        Expr::Add(all) if all[1..].iter().any(Expr::has_minus_sign) => vec!["__sub__"],
        Expr::Add(_) => vec!["__add__"],
        Expr::Mul(_) => vec!["__mul__"],
        Expr::Power(pair) if pair[1].mentions('x') => vec!["__mul__"],
        Expr::Power(_) => vec!["__pow__"],
        Expr::Fold(_) => vec!["__add__", "__mul__"],
        _ => Vec::new(),
    };
    methods.extend(node.is_quotient().then_some("__truediv__"));
    methods
}

/// Whether a series has a minus sign before it, other than that of a subtraction.
fn negates_series(expr: &Expr) -> bool {
    match expr {
        _ if expr.has_minus_sign() && expr.mentions('x') => true,
        Expr::Add(all) => {
            let later = all[1..].iter().flat_map(Expr::factors);
            all[..1].iter().chain(later).any(negates_series)
        }
        _ => expr.children().any(negates_series),
    }
}
