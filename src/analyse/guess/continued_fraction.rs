//! The partial quotients of a square root or of a well-known constant.
//!
//! `3 7 15 1 292 1 1 1 2` is the continued fraction of `Pi`.

use num_bigint::BigInt;
use num_integer::{Integer, Roots};
use num_traits::Zero;

use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::count_bits;
use crate::analyse::library::constants::Constant;
use crate::analyse::library::identify::Target;
use crate::analyse::notation::shifted;
use crate::analyse::page::Wording;
use crate::analyse::rule::Rule;
use crate::math::real::{GOOD_BITS, Real};
use crate::math::{Q, rationals, whole};

const METHOD: &str = "continued-fraction";

const FEWEST_TERMS: usize = 6;
const TERMS_USED: usize = 60;
/// Square roots are tried up to this one when their first quotients are missing.
const LARGEST_RADICAND: i64 = 2000;

fn quotients_of_root(radicand: i64) -> impl Iterator<Item = i64> {
    let root = radicand.sqrt();
    let next = move |&(p, q): &(i64, i64)| {
        let p = (root + p) / q * q - p;
        Some((p, (radicand - p * p) / q)).filter(|&(_, q)| q != 0)
    };
    std::iter::successors(Some((0, 1)), next).map(move |(p, q)| (root + p) / q)
}

/// The quotients of `value` for as long as its first `precision` bits decide them.
fn quotients(value: &Q, precision: usize) -> Vec<BigInt> {
    let (mut above, mut below) = (value.numer().clone(), value.denom().clone());
    let mut quotients = Vec::new();
    while !below.is_zero() && 2 * (value.denom().bits() - below.bits()) + 40 < precision as u64 {
        let (quotient, rest) = above.div_mod_floor(&below);
        quotients.push(quotient);
        (above, below) = (below, rest);
    }
    quotients.pop();
    quotients
}

fn usable(attempt: &Attempt) -> Option<Vec<i64>> {
    let mut terms = attempt.view.small()?;
    terms.truncate(TERMS_USED);
    // The quotients of most numbers are mostly small.
    let typical = 3 * terms.iter().filter(|&&term| term <= 3).count() >= terms.len();
    (terms.len() >= FEWEST_TERMS
        && terms[0] >= 0
        && terms[1..].iter().all(|&term| term > 0)
        && typical)
        .then_some(terms)
}

pub fn guess_square_root(attempt: &mut Attempt) {
    let Some(terms) = usable(attempt) else { return };
    let by_first =
        (1..10_000).contains(&terms[0]).then(|| terms[0].pow(2) + 1..(terms[0] + 1).pow(2));
    let later =
        (1..=2).flat_map(|skipped| (2..LARGEST_RADICAND).map(move |radicand| (radicand, skipped)));
    for (radicand, skipped) in
        by_first.into_iter().flatten().map(|radicand| (radicand, 0)).chain(later)
    {
        if quotients_of_root(radicand).skip(skipped).take(terms.len()).eq(terms.iter().copied()) {
            let bits = 2.0 + count_bits(radicand as usize) + skipped as f64;
            let terms =
                move |count| rationals(quotients_of_root(radicand).skip(skipped).take(count));
            attempt.offer(METHOD, bits, || {
                Some(rule(terms, format!("sqrt({radicand})"), skipped as i64))
            });
        }
    }
}

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = usable(attempt) else { return };
    let value = terms.iter().rev().fold(whole(2), |tail, &term| whole(term) + tail.recip());
    let precision = (2 * value.denom().bits() as usize).saturating_sub(6).min(GOOD_BITS);
    for Constant { text, bits, value, precision, .. } in
        (Target { value: Real::of_rational(&value), precision }).names()
    {
        attempt.offer(METHOD, 4.0 + bits, || {
            let known = rationals(quotients(&value.to_rational(), precision));
            known
                .starts_with(&rationals(terms.iter().copied()))
                .then(|| rule(move |_| known.clone(), text, 0))
        });
    }
}

fn rule(
    terms: impl Fn(usize) -> Vec<Q> + Send + Sync + 'static,
    constant: String,
    skipped: i64,
) -> Rule {
    Rule::new(terms, move |_, name, wished| {
        let origin = wished.unwrap_or(skipped);
        let text = format!(
            "{name}(n) is partial quotient {} of the continued fraction of {constant}, the whole part being quotient 0",
            shifted("n", skipped - origin)
        );
        Wording::new(
            text,
            origin,
            format!(
                "localprec(12*N + 200); contfrac({constant})[{}..{}]",
                1 + skipped,
                shifted("N", skipped)
            ),
        )
    })
}
