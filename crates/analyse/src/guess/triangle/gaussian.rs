//! The q-analogues of Pascal's and Stirling's triangles, in which a neighbour's weight is a power.
//!
//! `1; 1 1; 1 3 1; 1 7 7 1; 1 15 35 15 1` has `T(n,k) = 2^k*T(n-1,k) + T(n-1,k-1)`.

use seqmail_formula::{Expr, K, Layout, N, Triangle};
use seqmail_math::{Field, Fp};

use super::{FEWEST_TERMS, METHOD, by_rows};
use crate::attempt::Attempt;
use crate::attempt::combination::Combination;
use crate::prices::small_bits;

const LARGEST_BASE: i64 = 30;
/// Seven rows; the rest are checked later.
const TERMS_USED: usize = 28;
/// The weights, as how often `n` and `k` stand in the exponent, with their costs.
const EXPONENTS: [([i64; 2], f64); 4] =
    [([0, 0], 1.0), ([0, 1], 2.0), ([1, -1], 3.0), ([1, 0], 3.0)];
const MOST_SUMMANDS: usize = 3;
/// Saying that the terms are such a triangle.
const METHOD_BITS: f64 = 6.0;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    if view.len() < FEWEST_TERMS || !view.given.allows(Layout::PLAIN) {
        return;
    }
    let terms = &view.residues[..view.len().min(TERMS_USED)];
    // How far left in the row above each neighbour is, and its weight.
    let summands: Vec<_> =
        [0, 1].into_iter().flat_map(|left| EXPONENTS.map(|weight| (left, weight))).collect();
    for base in (-LARGEST_BASE..=LARGEST_BASE).filter(|base| base.abs() > 1) {
        let column = |&(left, ([of_n, of_k], _)): &(i64, ([i64; 2], f64))| {
            let cells = Layout::PLAIN.cells().take(terms.len()).skip(1);
            let value = |(n, k): (i64, i64)| {
                let neighbour = Layout::PLAIN.read(terms, n - 1, k - left).unwrap_or_default();
                neighbour * Fp::from(base).power((of_n * n + of_k * k) as usize)
            };
            cells.map(value).collect()
        };
        let columns: Vec<Vec<Fp>> = summands.iter().map(column).collect();
        let found =
            Combination::cheapest(&terms[1..], &columns, MOST_SUMMANDS, |at| summands[at].1.1);
        let has_power =
            |found: &Combination| found.weights.iter().any(|one| summands[one.1].1.0 != [0, 0]);
        if let Some(found) = found.filter(has_power) {
            attempt.offer(
                METHOD,
                METHOD_BITS + small_bits(base) + found.bits + view.head_bits(1),
                || {
                    let formula = found.expr(|at| {
                        let (left, ([of_n, of_k], _)) = summands[at];
                        Expr::from(base).pow(N * of_n + K * of_k) * Triangle::cell(N - 1, K - left)
                    });
                    Some(by_rows(Triangle::of(formula)).starting(&view.head(1)?))
                },
            );
        }
    }
}
