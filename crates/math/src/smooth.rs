//! Smooth numbers: those whose prime factors are all small.

use std::collections::BTreeMap;

use crate::{Q, log2_size, primes};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// No prime from here on counts as small.
pub const PRIME_LIMIT: u64 = 2000;
/// A number with this many times the digits of its largest prime is that smooth about once in
/// 50,000 times, by Dickman's function.
const REMARKABLE_RATIO: f64 = 6.0;
/// Smaller terms show their factors at a glance.
const LEAST_REMARKABLE_BITS: f64 = 30.0;
/// So many last terms must be remarkable, since one may be so by chance.
const REMARKABLE_TERMS: usize = 2;
const MOST_SHOWN: usize = 12;

/// The exponent of each prime; negative in a denominator.
pub type Exponents = BTreeMap<u64, i64>;

/// `None` for 0 and for a number with a large prime factor. The sign is left out.
pub fn exponents(term: &Q) -> Option<Exponents> {
    let mut found = Exponents::new();
    for (side, sign) in [(term.numer(), 1), (term.denom(), -1)] {
        let mut rest: BigUint = Some(side.magnitude().clone()).filter(|size| !size.is_zero())?;
        let mut small = (1..).map_while(primes::nth).take_while(|&p| p < PRIME_LIMIT);
        while !rest.is_one() {
            let p = small.next()?;
            while (&rest % p).is_zero() {
                rest /= p;
                *found.entry(p).or_default() += sign;
            }
        }
    }
    Some(found)
}

/// Large terms with only small prime factors, which point to a product formula.
#[derive(Clone, Debug, PartialEq)]
pub struct Smoothness {
    /// The largest prime in any of the terms that are factored.
    pub largest_prime: u64,
    /// The first terms, up to twelve, each like `2^3*5/7`.
    pub factorisations: Vec<String>,
}

/// The factors of the first terms, if these are far smoother than chance would make them.
pub fn smoothness(terms: &[Q]) -> Option<Smoothness> {
    let terms = &terms[..terms.len().min(MOST_SHOWN)];
    let is_remarkable = |term: &Q| {
        let size = log2_size(term.numer()) + log2_size(term.denom());
        let largest = exponents(term).and_then(|all| all.into_keys().next_back());
        largest.is_some_and(|p| {
            size >= LEAST_REMARKABLE_BITS.max(REMARKABLE_RATIO * (p as f64).log2())
        })
    };
    terms.last_chunk::<REMARKABLE_TERMS>()?.iter().all(is_remarkable).then_some(())?;
    let of_term = |term: &Q| if term.is_zero() { Some(Exponents::new()) } else { exponents(term) };
    let all: Vec<Exponents> = terms.iter().map(of_term).collect::<Option<_>>()?;
    Some(Smoothness {
        largest_prime: *all.iter().flat_map(Exponents::keys).max()?,
        factorisations: terms
            .iter()
            .zip(&all)
            .map(|(term, powers)| written(term, powers))
            .collect(),
    })
}

fn written(term: &Q, exponents: &Exponents) -> String {
    let side =
        |sign: i64| {
            let powers = exponents.iter().filter(|(_, e)| e.signum() == sign);
            Vec::from_iter(powers.map(|(p, e)| {
                if e.abs() == 1 { p.to_string() } else { format!("{p}^{}", e.abs()) }
            }))
        };
    let sign = if *term < Q::zero() { "-" } else { "" };
    let above = Some(side(1).join("*")).filter(|text| !text.is_empty()).unwrap_or("1".into());
    match &side(-1)[..] {
        _ if exponents.is_empty() => term.to_string(),
        [] => format!("{sign}{above}"),
        [below] => format!("{sign}{above}/{below}"),
        below => format!("{sign}{above}/({})", below.join("*")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(text: &str) -> Vec<Q> {
        text.split(' ').map(|term| term.parse().unwrap()).collect()
    }

    #[test]
    fn only_large_terms_with_small_factors_are_remarkable() {
        let found =
            smoothness(&terms("0 -1 -56/45 1/8 12611311859677500 8639383518297652500")).unwrap();
        assert_eq!(found.factorisations[..4], ["0", "-1", "-2^3*7/(3^2*5)", "1/2^3"]);
        assert_eq!(found.largest_prime, 37);
        assert_eq!(smoothness(&terms("2 12 360 5040")), None);
        assert_eq!(smoothness(&terms("2 12611311859677500 8639383518297652501")), None);
    }
}
