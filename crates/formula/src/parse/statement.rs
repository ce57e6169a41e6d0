//! Reads what a formula defines: `a(n) = …`, a generating function, or an equation for one.

use std::sync::LazyLock;

use regex::Regex;

use super::expression::{Local, Parser};
use super::{Entries, ParseError, pattern};
use crate::{Expr, N, Rule, SeriesKind, Triangle, X, sum};

/// The kind of series that the text opens by naming, and what follows that.
pub fn label(text: &str) -> Option<(SeriesKind, &str)> {
    static LABEL: LazyLock<Regex> = LazyLock::new(|| {
        let kind = r"(?:e\.g\.f\.?|o?\.?g\.f\.?|(?:exponential )?generating function)";
        pattern(&format!(r"(?i-u)^(?:expansion of (?:the )?{kind}?|{kind})(?:\(x\))?[\s:=]*"))
    });
    let opening = LABEL.find(text)?.as_str();
    let is_exponential =
        ["e.g.f", "exponential"].iter().any(|word| opening.to_lowercase().contains(word));
    let kind = if is_exponential { SeriesKind::Exponential } else { SeriesKind::Ordinary };
    Some((kind, &text[opening.len()..]))
}

/// The rule that a statement gives. Its origin and first terms are for the caller to supply.
pub fn rule(text: &str, entries: Entries) -> Result<Rule, ParseError> {
    rule_with(text, entries, &[])
}

pub fn rule_with(text: &str, entries: Entries, locals: &[Local]) -> Result<Rule, ParseError> {
    static SATISFIES: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(?:A\(x\),? *)?satisf(?:ies|ying):? *"));
    let opening = label(text.trim());
    let (kind, text) = opening.unwrap_or((SeriesKind::Ordinary, text));
    let formula = Parser::new(&SATISFIES.replace(text, ""), entries, locals)?.whole()?;
    let has_series = |expr: &Expr| expr.contains(&|node| matches!(node, Expr::Series(..)));
    match formula.arguments_of("=") {
        Some([left, right]) if *left == Expr::own_series(X) && !has_series(right) => {
            Ok(Rule::Series(kind, right.clone()))
        }
        Some([left, right]) if has_series(&formula) => {
            Ok(Rule::Equation(kind, left.clone(), right.clone()))
        }
        Some([left, right]) if *left == Triangle::cell(N, 'k'.into()) => {
            Ok(Rule::Triangle(Triangle::of(right.clone()).into()))
        }
        Some([left, right]) => {
            solved_for_latest(left, right).map(Rule::Term).ok_or(ParseError::NoStatement)
        }
        None if formula.mentions('x') => Ok(Rule::Series(kind, formula)),
        None if opening.is_none() && formula.mentions('n') => Ok(Rule::Term(formula)),
        _ => Err(ParseError::NoStatement),
    }
}

/// `a(n)`, from an equation in which the latest term is a factor of some summands.
fn solved_for_latest(left: &Expr, right: &Expr) -> Option<Expr> {
    let shift_of = |node: &Expr| match node {
        Expr::Term(crate::Sequence::Own, indices) => (&indices[0] - N).as_integer(),
        _ => None,
    };
    let shift = left.nodes().into_iter().chain(right.nodes()).filter_map(shift_of).max()?;
    let latest = Expr::own_term(N + shift);
    let negated: Vec<Expr> = right.summands().iter().map(|one| -one).collect();
    let (leading, rest): (Vec<&Expr>, Vec<&Expr>) =
        left.summands().iter().chain(&negated).partition(|one| one.factors().contains(&latest));
    let solved = match () {
        () if *left == latest => right.clone(),
        () => {
            sum(rest.into_iter().map(|one| -one))
                / sum(leading.into_iter().map(|one| one / &latest))
        }
    };
    (!solved.contains(&|node| *node == latest)).then(|| solved.substitute('n', &(N - shift)))
}
