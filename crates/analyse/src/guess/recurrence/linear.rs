//! Linear recurrences with constant coefficients: rational generating functions.
//!
//! `1 3 8 21 55 144` has `a(n) = 3*a(n-1) - a(n-2)`.

use num_bigint::BigInt;
use seqmail_math::linear::{lift, shortest_recurrence};
use seqmail_math::{Field, Fp, sparse};

use crate::attempt::Attempt;
use crate::prices::{SCALING_SAVING, count_bits, list_bits, subset_bits};
use crate::recurrence::{self, Ansatz, Monomial};

pub const METHOD: &str = "linear-recurrence";

/// How many irregular first terms are passed over, at most.
const MOST_SKIPPED: usize = 12;
/// The longest lag of a sparse recurrence.
const LONGEST_LAG: usize = 40;
/// A ratio takes two terms to find and one to check.
const FEWEST_TERMS: usize = 3;
/// Weights too large to lift are solved for exactly only with this many terms to spare.
const CHECKS_FOR_EXACT: usize = 2;
/// With this many to spare a recurrence is no accident, and skipping more gains nothing.
const CHECKS_TO_SETTLE: usize = 3;
/// The most summands of a sparse recurrence.
const MOST_SUMMANDS: usize = 3;
/// The equations that one must leave as checks.
const SPARSE_CHECKS: usize = 3;
/// A sparse search also finds shorter recurrences, so low orders are tried this far apart.
const ORDER_STRIDE: usize = 4;
/// How many sets of lags are fitted at each order.
const SUPPORTS_FITTED: usize = 4;
/// Without a term beyond this, the equations say too little for lattice reduction.
const LARGE_TERM: i64 = 1000;
/// Lattice reduction tries this many orders beyond half the number of terms.
const MOST_EXTRA_ORDERS: usize = 4;

/// Stands for the order of a recurrence whose weights are too large to lift.
const LARGE_WEIGHTS_BITS: f64 = 3.0;
/// Saying that the recurrence is sparse.
const SPARSE_BITS: f64 = 1.0;
/// Saved on its set of lags, whose longest has been stated already.
const LONGEST_LAG_SAVING: f64 = 2.0;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let most_skipped = if view.is_plain() { MOST_SKIPPED } else { 1 };
    for skipped in 0..=most_skipped.min(view.len().saturating_sub(FEWEST_TERMS)) {
        let weights = shortest_recurrence(&view.residues[skipped..]);
        let spare = (view.len() - skipped).checked_sub(2 * (weights.len() - 1));
        match spare.and_then(|_| lift(&weights)) {
            Some(weights) => offer(attempt, &weights, skipped),
            None if spare >= Some(CHECKS_FOR_EXACT) => {
                let monomials = lags(weights.len() - 1);
                Ansatz { skip: skipped, ..Ansatz::new(METHOD, LARGE_WEIGHTS_BITS, &monomials) }
                    .fit(attempt);
            }
            None => {}
        }
        if spare >= Some(CHECKS_TO_SETTLE) {
            break;
        }
    }
}

fn lags(order: usize) -> Vec<Monomial> {
    (0..=order).map(Monomial::lag).collect()
}

fn offer(attempt: &mut Attempt, weights: &[BigInt], skipped: usize) {
    let view = attempt.view;
    let order = weights.iter().rposition(|weight| weight.bits() > 0).unwrap_or(0);
    let seeds = skipped + weights.len() - 1;
    let irregular = if seeds > order { count_bits(seeds - order) } else { 0.0 };
    let bits = count_bits(order) + list_bits(&weights[..=order]) - SCALING_SAVING
        + irregular
        + view.head_bits(seeds);
    attempt.offer(METHOD, bits, || Some(recurrence::linear(weights, &view.head(seeds)?)));
}

/// Recurrences too long for [`guess`] to see: few lags, or small coefficients.
pub fn guess_long(attempt: &mut Attempt) {
    let terms = &attempt.view.residues;
    let length = terms.len();
    for order in (2..=LONGEST_LAG.min(length.saturating_sub(SPARSE_CHECKS + 1)))
        .filter(|order| order + 2 >= length / 2 || order % ORDER_STRIDE == 0)
    {
        let mut columns: Vec<Vec<Fp>> =
            (1..=order).map(|lag| terms[order - lag..length - lag].to_vec()).collect();
        columns.push(vec![Fp::ONE; length - order]);
        let most = (length - order - SPARSE_CHECKS).min(MOST_SUMMANDS);
        for support in
            sparse::supports(&terms[order..], &[], &columns, most).into_iter().take(SUPPORTS_FITTED)
        {
            let chosen = support.iter().map(|&index| {
                if index == order { Monomial::ONE } else { Monomial::lag(index + 1) }
            });
            let monomials: Vec<Monomial> = chosen.chain([Monomial::lag(0)]).collect();
            let longest =
                support.iter().filter(|&&index| index < order).max().map_or(0, |index| index + 1);
            let bits = SPARSE_BITS
                + count_bits(longest)
                + subset_bits(longest + 1, support.len().min(longest + 1))
                - LONGEST_LAG_SAVING;
            Ansatz { skip: order - longest, ..Ansatz::new(METHOD, bits, &monomials) }.fit(attempt);
        }
    }
    let large = terms.iter().any(|term| term.small().is_none_or(|term| term.abs() > LARGE_TERM));
    for order in
        (length / 2..=length / 2 + MOST_EXTRA_ORDERS).filter(|_| large && length < LONGEST_LAG)
    {
        for skip in [0, 2] {
            Ansatz { skip, ..Ansatz::new(METHOD, count_bits(order), &lags(order)) }
                .fit_with_little_data(attempt);
        }
    }
}
