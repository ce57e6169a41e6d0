//! How fast the terms grow, which tells what kind of series is worth most of the search.

use seqmail_formula::SeriesKind;
use seqmail_math::{Q, log2_size};

use super::agenda::Cost;
use seqmail_math::composition::LONGEST;

/// Terms grow factorially if they outgrow this power of `n!`.
const FACTORIAL_POWER: f64 = 0.4;

/// Terms grow exponentially if each is this many bits longer than the last. A quartic polynomial
/// falls short of that by its fifteenth term.
const EXPONENTIAL_BITS: f64 = 0.45;

#[derive(Clone, Copy)]
pub enum Growth {
    Slow,
    Exponential,
    Factorial,
}

impl Growth {
    /// Compares the last third of the terms with the middle third. For `n!` the later slope is
    /// steeper by the logarithm of the ratio of their middles, 5/3.
    pub fn of(terms: &[Q]) -> Growth {
        let third = terms.len().min(LONGEST) / 3;
        let height = |thirds: usize| {
            terms[..thirds * third].iter().map(|term| log2_size(term.numer())).fold(0.0, f64::max)
        };
        let [middle, last] =
            [2, 3].map(|thirds| (height(thirds) - height(thirds - 1)) / third as f64);
        match last {
            _ if last - middle > FACTORIAL_POWER * (5.0f64 / 3.0).log2() => Growth::Factorial,
            EXPONENTIAL_BITS.. => Growth::Exponential,
            _ => Growth::Slow,
        }
    }

    /// How many times to halve the search for such a formula. None is ruled out, since a few terms
    /// can mislead.
    pub fn handicap(self, kind: SeriesKind, is_equation: bool) -> Cost {
        match (self, kind) {
            (Growth::Factorial, SeriesKind::Exponential)
            | (Growth::Exponential, SeriesKind::Ordinary) => 0,
            // An equation with `A(x*A(x))` or `A(x/(1 - x))` in it may diverge.
            (Growth::Factorial, SeriesKind::Ordinary) if is_equation => 1,
            (Growth::Exponential, SeriesKind::Exponential) => 3,
            // Only an equation such as one with `A(x^2)` gives whole terms that grow slowly and
            // satisfy no linear recurrence.
            (Growth::Slow, SeriesKind::Ordinary) if is_equation => 3,
            _ => 5,
        }
    }
}
