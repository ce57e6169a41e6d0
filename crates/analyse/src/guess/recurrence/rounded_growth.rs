//! Terms that grow by a steady ratio and are rounded at every step.
//!
//! `110 121 133 146 160 176 193 212` has `a(n) = floor(11*a(n-1)/10)`.

use num_traits::Signed;
use seqmail_formula::{Definition, Expr, N, call};
use seqmail_math::Q;
use seqmail_math::fraction::simplest;

use crate::attempt::Attempt;
use crate::prices::{rational_bits, small_bits};

/// Each way to round, with how many halves it adds before it drops the fraction.
const ROUNDINGS: [(&str, i64); 3] = [("floor", 0), ("round", 1), ("ceiling", 2)];
/// Saying that the terms are rounded, and how.
const METHOD_BITS: f64 = 6.0;
/// What is added after rounding is at most this.
const LARGEST_ADDED: i64 = 12;
/// Any few terms have some such ratio.
const FEWEST_TERMS: usize = 6;
/// The ratio is settled long before this many terms.
const TERMS_USED: usize = 40;
/// A longer continued fraction costs more than it could explain.
const MOST_QUOTIENTS: usize = 12;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let steps: Vec<[i128; 2]> = view
        .small_head()
        .windows(2)
        .take(TERMS_USED)
        .map(|pair| [pair[0].into(), pair[1].into()])
        .collect();
    if steps.len() + 1 < FEWEST_TERMS || steps.iter().any(|step| step[0] <= 0) {
        return;
    }
    for ((rounding, halves), added) in ROUNDINGS
        .into_iter()
        .flat_map(|way| (-LARGEST_ADDED..=LARGEST_ADDED).map(move |added| (way, added)))
    {
        // Each step puts the ratio between two fractions.
        let bounds = |extra: i128| {
            steps.iter().map(move |[last, next]| {
                (2 * (next - i128::from(added) + extra) - i128::from(halves), 2 * last)
            })
        };
        let order = |x: &(i128, i128), y: &(i128, i128)| (x.0 * y.1).cmp(&(y.0 * x.1));
        let (Some(low), Some(high)) = (bounds(0).max_by(order), bounds(1).min_by(order)) else {
            continue;
        };
        let fraction = |(above, below): (i128, i128)| Q::new(above.into(), below.into());
        let ratio = order(&low, &high).is_lt().then(|| {
            simplest([fraction(low), fraction(high)], rounding != "ceiling", MOST_QUOTIENTS)
        });
        let Some(ratio) =
            ratio.flatten().filter(|ratio| ratio.is_positive() && !ratio.is_integer())
        else {
            continue;
        };
        let bits = METHOD_BITS + rational_bits(&ratio) + small_bits(added) + view.head_bits(1);
        attempt.offer("rounded-recurrence", bits, || {
            let formula = call(rounding, [Expr::own_term(N - 1) * ratio]) + added;
            Some(Definition::term(0, formula).starting(&view.head(1)?))
        });
    }
}
