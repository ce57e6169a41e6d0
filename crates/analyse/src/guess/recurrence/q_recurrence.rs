//! Linear recurrences whose coefficients are polynomials in `q^n`, or that add such powers.
//! With `q = -1` the coefficients depend on the parity of `n`.
//!
//! `1 1 3 21 315 9765` has `a(n) = (2^n - 1)*a(n-1)`.

use crate::attempt::Attempt;
use crate::prices::count_bits;
use crate::recurrence::{Ansatz, Monomial};

/// The values of `q`, commonest first.
const BASES: [i64; 11] = [2, -1, 3, 4, 5, 10, -2, 6, 7, 8, 9];
/// With the degree, this keeps the unknowns to about as many as people send terms.
const HIGHEST_ORDER: usize = 4;
/// The highest power of `q^n` in a coefficient.
const HIGHEST_DEGREE: u32 = 4;
/// The highest power of `n`, where the coefficients have those instead.
const HIGHEST_DEGREE_IN_N: usize = 2;
/// With no more terms than this, the first equation cannot be spared.
const FEW_TERMS: usize = 20;
/// Saying that the recurrence is in `q^n`, and which set of monomials it draws on.
const METHOD_BITS: f64 = 6.0;

pub fn guess(attempt: &mut Attempt) {
    for (place, q) in BASES.into_iter().enumerate() {
        for order in 1..=HIGHEST_ORDER {
            let plain = || std::iter::once(Monomial::ONE).chain((0..=order).map(Monomial::lag));
            let in_q = (0..=if q == -1 { 1 } else { HIGHEST_DEGREE }).flat_map(|degree| {
                plain().map(move |monomial| monomial.times_power(q.pow(degree)))
            });
            let monic = in_q.clone().filter(|monomial| {
                (1..=HIGHEST_DEGREE)
                    .all(|degree| *monomial != Monomial::lag(0).times_power(q.pow(degree)))
            });
            let in_n = (0..=HIGHEST_DEGREE_IN_N).flat_map(|degree| {
                let scaled = plain()
                    .filter(move |&monomial| q == -1 || monomial == Monomial::ONE)
                    .map(move |monomial| monomial.times_power(q));
                plain().chain(scaled).map(move |monomial| monomial.times_n(degree))
            });
            for monomials in [in_q.collect::<Vec<_>>(), monic.collect(), in_n.collect()] {
                let ansatz = Ansatz::new(
                    "q-recurrence",
                    METHOD_BITS + count_bits(place) + count_bits(order),
                    &monomials,
                );
                Ansatz { skip: usize::from(attempt.view.len() > FEW_TERMS), ..ansatz }.fit(attempt);
            }
        }
    }
}
