//! P-recursive sequences: linear recurrences with polynomial coefficients, and perhaps a
//! polynomial added. Order 1 is hypergeometric; order 0 is a rational function of `n`.
//!
//! `1 1 2 5 14 42 132` has `(n+1)*a(n) = 2*(2*n-1)*a(n-1)`.

use crate::attempt::Attempt;
use crate::prices::count_bits;
use crate::recurrence::{Ansatz, Monomial};

const METHOD: &str = "p-recursive";

/// Higher orders need more terms than people send.
const HIGHEST_ORDER: usize = 10;
/// Elimination takes the cube of this in time.
const MOST_UNKNOWNS: usize = 72;
/// The short search stops at degree 4 for order 1.
const FIRST_ORDER_UNKNOWNS: usize = 10;
/// It stops at degree 2 for order 2, with a polynomial added.
const SECOND_ORDER_UNKNOWNS: usize = 12;
/// With no more terms than this, the short search cannot spare the first equation.
const FEW_TERMS: usize = 12;
/// Each order takes a first term and, at degree 1, two unknowns.
const TERMS_PER_ORDER: usize = 3;
/// A higher order may still be simpler, but is not sought after a find at this one or later.
const SETTLED_ORDER: usize = 2;

/// Saying that the terms are P-recursive.
const METHOD_BITS: f64 = 2.5;
/// The same for the shapes that suit few terms, of which there are several.
const LITTLE_DATA_BITS: f64 = 4.0;

/// The monomials of these lags by rising degree, with or without the pure powers of `n`.
fn monomials(lags: &[usize], inhomogeneous: bool, count: usize) -> Vec<Monomial> {
    let base: Vec<Monomial> = inhomogeneous
        .then_some(Monomial::ONE)
        .into_iter()
        .chain(lags.iter().rev().map(|&lag| Monomial::lag(lag)))
        .collect();
    (0..)
        .flat_map(|degree| base.iter().map(move |monomial| monomial.times_n(degree)))
        .take(count)
        .collect()
}

fn fit(
    attempt: &mut Attempt,
    lags: &[usize],
    inhomogeneous: bool,
    skip: usize,
    most: usize,
) -> bool {
    let order = lags[lags.len() - 1];
    let monomials = monomials(
        lags,
        inhomogeneous,
        (attempt.view.len() + 1).saturating_sub(order + skip).min(most),
    );
    let method = if order == 0 {
        "rational-function"
    } else if lags.len() == 2 && !inhomogeneous {
        "hypergeometric"
    } else {
        METHOD
    };
    let bits = METHOD_BITS + count_bits(order) + f64::from(inhomogeneous);
    monomials.len() > lags.len() + usize::from(inhomogeneous)
        && Ansatz { skip, ..Ansatz::new(method, bits, &monomials) }.fit(attempt)
}

fn up_to(order: usize) -> Vec<usize> {
    (0..=order).collect()
}

/// Low orders and degrees only, for the many long chains of transforms.
pub fn guess_short(attempt: &mut Attempt) {
    let skip = usize::from(attempt.view.len() > FEW_TERMS);
    if !fit(attempt, &[0, 1], false, skip, FIRST_ORDER_UNKNOWNS) {
        fit(attempt, &[0, 1, 2], true, skip, SECOND_ORDER_UNKNOWNS);
    }
}

pub fn guess(attempt: &mut Attempt) {
    // How many irregular first terms to pass over; transformed terms get one try.
    let skips: &[usize] = if attempt.view.is_plain() { &[0, 1, 2, 4] } else { &[1] };
    for order in 0..=HIGHEST_ORDER.min(attempt.view.len() / TERMS_PER_ORDER) {
        let kinds: &[bool] = if order == 0 { &[true] } else { &[false, true] };
        let mut found = false;
        for &inhomogeneous in kinds {
            found |= skips
                .iter()
                .any(|&skip| fit(attempt, &up_to(order), inhomogeneous, skip, MOST_UNKNOWNS));
        }
        if found && order >= SETTLED_ORDER {
            return;
        }
    }
}

/// Shapes with fewer unknowns than the full ones, and full ones with more unknowns than terms.
pub fn guess_with_little_data(attempt: &mut Attempt) {
    let length = attempt.view.len();
    for lags in
        [&[0, 2][..], &[0, 3], &[0, 4], &[0, 2, 4], &[0, 1, 3], &[0, 2, 3], &[0, 1, 4], &[0, 3, 6]]
    {
        fit(attempt, lags, false, 1, MOST_UNKNOWNS);
    }
    for order in 1..=HIGHEST_ORDER.min(length / 2) {
        let rows = length - order;
        // Recurrences of exponential generating functions are monic, and gain a degree with each lag.
        let graded = (0..=order)
            .flat_map(|lag| (0..=lag).map(move |degree| Monomial::lag(lag).times_n(degree)));
        let monic = |degree: usize| {
            (0..=degree)
                .flat_map(move |power| {
                    (1..=order).map(move |lag| Monomial::lag(lag).times_n(power))
                })
                .chain([Monomial::lag(0)])
        };
        let full = (1..rows)
            .map(|degree| (degree + 1) * (order + 1))
            .filter(|&count| count > rows + 1)
            .take(2)
            .map(|count| monomials(&up_to(order), false, count));
        for monomials in full
            .chain([graded.collect(), monic(2).collect(), monic(4).collect()])
            .filter(|monomials| monomials.len() <= MOST_UNKNOWNS / 2)
        {
            let ansatz = Ansatz::new(METHOD, LITTLE_DATA_BITS + count_bits(order), &monomials);
            if monomials.len() <= rows + 1 {
                ansatz.fit(attempt);
            } else {
                ansatz.fit_with_little_data(attempt);
            }
        }
    }
}
