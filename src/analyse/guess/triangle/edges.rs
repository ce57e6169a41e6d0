//! Triangles that two of their lines determine: products and sums of one sequence in `n` or
//! `n - k` and another in `k`, and Riordan arrays.
//!
//! `1 1 1 2 2 4 3 3 6 9` has `T(n,k) = F(n+1)*F(k+1)`.

use super::{Cell, FEWEST_TERMS, Layout, METHOD, Pen, explain_line};
use crate::analyse::attempt::Attempt;
use crate::analyse::page::fill;
use crate::math::counting::{Counts, factorial};
use crate::math::{Field, Q, series, whole};

static COUNTS: Counts = Counts::new(32);

type Formula = fn(&[Q], &[Q], usize, usize) -> Option<Q>;

fn over(above: Q, below: &Q) -> Option<Q> {
    Some(above.times(&below.reciprocal()?))
}

/// `T(n,k)` from the first column `a` and the last diagonal `b`.
#[rustfmt::skip]
const SEPARABLE: [(&str, Formula); 7] = [
    ("a[n-k]*b[k]/b[0]", |a, b, n, k| over(a.get(n - k)?.times(b.get(k)?), b.first()?)),
    ("a[n]*b[k]/a[k]", |a, b, n, k| over(a.get(n)?.times(b.get(k)?), a.get(k)?)),
    ("a[n-k]*b[n]/b[n-k]", |a, b, n, k| over(a.get(n - k)?.times(b.get(n)?), b.get(n - k)?)),
    ("a[n]*a[0]*b[0]/(a[k]*a[n-k])", |a, b, n, k| over(a.get(n)?.times(a.first()?).times(b.first()?), &a.get(k)?.times(a.get(n - k)?))),
    ("(a[n-k] + b[k] - b[0])", |a, b, n, k| Some(a.get(n - k)? + b.get(k)? - b.first()?)),
    ("(a[n] + b[k] - a[k])", |a, b, n, k| Some(a.get(n)? + b.get(k)? - a.get(k)?)),
    ("(a[n-k] + b[n] - b[n-k])", |a, b, n, k| Some(a.get(n - k)? + b.get(n)? - b.get(n - k)?)),
];

/// The Riordan array whose first two columns are `a` and `b`, the latter from row 1.
fn riordan(a: &[Q], b: &[Q], n: usize, k: usize, exponential: bool) -> Option<Q> {
    let length = n - k + 1;
    let plain = |terms: &[Q], from: usize| {
        Some(if exponential {
            series::over_factorials(terms.get(..length)?, from)
        } else {
            terms.get(..length)?.to_vec()
        })
    };
    let first = plain(a, 0)?;
    let column = if k == 0 {
        first
    } else {
        (1..k).try_fold(plain(b, 1)?, |column, _| {
            series::divide(&series::multiply(&column, &plain(b, 1)?), &first)
        })?
    };
    Some(column[n - k].times(&if exponential {
        Q::new(factorial(n as i64), factorial(k as i64))
    } else {
        whole(1)
    }))
}

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact().filter(|terms| terms.len() >= FEWEST_TERMS) else {
        return;
    };
    let line = |cell: fn(i64) -> (i64, i64)| Layout::Plain.line(terms, cell);
    let (first, last, second) = (line(|n| (n, 0)), line(|n| (n, n)), line(|n| (n + 1, 1)));
    for ((template, formula), weighted) in
        SEPARABLE.into_iter().flat_map(|form| [(form, false), (form, true)])
    {
        let value = move |a: &[Q], b: &[Q], n: usize, k: usize| {
            Some(formula(a, b, n, k)?.times(&whole(if weighted {
                COUNTS.binomial(n as i64, k as i64)
            } else {
                1.into()
            })))
        };
        offer(attempt, [&first, &last], 7.0, value, move |pen| {
            let formula = fill(template, |is_a, index| pen.part(usize::from(!is_a), index));
            format!(
                "{}{}{formula}",
                if pen.is_gp() { "" } else { "T(n,k) = " },
                if weighted { "binomial(n,k)*" } else { "" }
            )
        });
    }
    for exponential in [false, true] {
        offer(
            attempt,
            [&first, &second],
            6.0,
            move |a, b, n, k| riordan(a, b, n, k, exponential),
            move |pen| {
                let weight = |index: &str| {
                    if exponential { format!("/{index}!") } else { String::new() }
                };
                if pen.is_gp() {
                    let series = |part: usize, from: usize| {
                        format!(
                            "sum(j = {from}, n, {}*x^j{}, O(x^(n+1)))",
                            pen.part(part, ["j", "j-1"][from]),
                            weight("j")
                        )
                    };
                    return format!(
                        "my(G = {}); polcoef(G*if(k, ({}/G)^k, 1), n){}",
                        series(0, 0),
                        series(1, 1),
                        if exponential { "*n!/k!" } else { "" }
                    );
                }
                let kind = if exponential { "exponential Riordan array" } else { "Riordan array" };
                format!(
                    "T the {kind} whose first columns are T(n,0) = {} and T(n,1) = {}",
                    pen.part(0, "n"),
                    pen.part(1, "n-1")
                )
            },
        );
    }
}

fn offer(
    attempt: &mut Attempt,
    lines: [&[Q]; 2],
    bits: f64,
    value: impl Fn(&[Q], &[Q], usize, usize) -> Option<Q> + Send + Sync + 'static,
    words: impl Fn(&Pen) -> String + Send + Sync + 'static,
) -> Option<()> {
    let terms = attempt.view.exact()?;
    // The unfinished last row may need terms of the lines that are not known yet.
    let mut known = Layout::Plain
        .cells()
        .zip(terms)
        .take_while(|((n, _), _)| (*n as usize) < lines[1].len().min(8));
    known
        .all(|((n, k), term)| {
            value(lines[0], lines[1], n as usize, k as usize).as_ref() == Some(term)
        })
        .then_some(())?;
    let [a, b] = [explain_line(attempt, lines[0])?, explain_line(attempt, lines[1])?];
    let cell =
        move |cell: &Cell| value(&cell.parts[0], &cell.parts[1], cell.n as usize, cell.k as usize);
    attempt.offer(METHOD, bits + a.bits + b.bits, || {
        Some(super::rule(Layout::Plain, vec![a.rule, b.rule], cell, words))
    });
    Some(())
}
