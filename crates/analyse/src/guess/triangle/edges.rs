//! Triangles that two of their lines determine: products and sums of one sequence in `n` or
//! `n - k` and another in `k`, and Riordan arrays.
//!
//! `1 1 1 2 2 4 3 3 6 9` has `T(n,k) = F(n+1)*F(k+1)`.

use seqmail_formula::{
    Definition, Expr, K, Layout, N, Operator, Range, Rule, SeriesKind, Triangle, X, call,
};
use seqmail_math::Q;

use super::{FEWEST_TERMS, METHOD, by_rows, explain_line, line};
use crate::attempt::Attempt;

/// `T(n,k)` from the first column, written `a`, and the last diagonal, written `T(i,i)`.
const SEPARABLE: [&str; 7] = [
    "a(n-k)*T(k,k)/T(0,0)",
    "a(n)*T(k,k)/a(k)",
    "a(n-k)*T(n,n)/T(n-k,n-k)",
    "a(n)*a(0)*T(0,0)/(a(k)*a(n-k))",
    "a(n-k) + T(k,k) - T(0,0)",
    "a(n) + T(k,k) - a(k)",
    "a(n-k) + T(n,n) - T(n-k,n-k)",
];
/// Saying that the triangle has one of those forms, and which.
const SEPARABLE_BITS: f64 = 7.0;
/// Saying that it is a Riordan array, and of which kind.
const RIORDAN_BITS: f64 = 6.0;
/// A shape is tried on this many rows before its lines are explained.
const ROWS_TRIED: usize = 6;
/// Most shapes fail within this many cells, which take far less time.
const CELLS_TRIED_FIRST: usize = 9;

pub fn guess(attempt: &mut Attempt) {
    let may_be_plain = attempt.view.given.allows(Layout::PLAIN);
    let Some(terms) =
        attempt.view.exact().filter(|terms| may_be_plain && terms.len() >= FEWEST_TERMS)
    else {
        return;
    };
    let along = |cell: fn(i64) -> (i64, i64)| line(Layout::PLAIN, terms, cell);
    let (first, last, second) = (along(|n| (n, 0)), along(|n| (n, n)), along(|n| (n + 1, 1)));
    for template in SEPARABLE.map(Expr::known) {
        for weight in [1.into(), call("binomial", [N, K])] {
            offer(attempt, [&first, &last], SEPARABLE_BITS, |lines| {
                &weight
                    * template.rewrite(&|node| match node {
                        Expr::Term(_, indices) if indices[0].is_zero() => Some((&terms[0]).into()),
                        Expr::Term(_, indices) => Some(lines[indices.len() - 1].at(&indices[0], 0)),
                        _ => None,
                    })
            });
        }
    }
    for kind in [SeriesKind::Ordinary, SeriesKind::Exponential] {
        offer(attempt, [&first, &second], RIORDAN_BITS, |lines| riordan(lines, kind));
    }
}

/// The Riordan array with these first two columns, the second from row 1.
fn riordan([first, second]: &[Definition; 2], kind: SeriesKind) -> Expr {
    let series = |line: &Definition, base| {
        let weight =
            if kind == SeriesKind::Ordinary { 1.into() } else { Expr::from('j').factorial() };
        let summand = line.at(&'j'.into(), base) * X.pow('j') / weight;
        Expr::fold(Operator::Sum, 'j', Range::From(base.into()), summand)
    };
    let cell = (series(first, 0).pow(-K + 1) * series(second, 1).pow(K)).coefficient(N);
    if kind == SeriesKind::Ordinary { cell } else { cell * N.factorial() / K.factorial() }
}

fn offer(
    attempt: &mut Attempt,
    lines: [&[Q]; 2],
    bits: f64,
    formula: impl Fn(&[Definition; 2]) -> Expr,
) -> Option<()> {
    // The unfinished last row may need terms of the lines that are not known yet.
    let rows = lines[1].len().min(ROWS_TRIED);
    let known = &attempt.view.exact()?[..rows * (rows + 1) / 2];
    let read = by_rows(Triangle::of(formula(
        &lines.map(|line| Rule::Listed(None).from(0).starting(line)),
    )));
    [known.len().min(CELLS_TRIED_FIRST), known.len()]
        .iter()
        .all(|&count| read.terms(count) == known[..count])
        .then_some(())?;
    let [a, b] = [explain_line(attempt, lines[0])?, explain_line(attempt, lines[1])?];
    attempt.offer(METHOD, bits + a.bits + b.bits, || {
        Some(by_rows(Triangle::of(formula(&[a.definition, b.definition]))))
    });
    Some(())
}
