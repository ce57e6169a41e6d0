//! The partial quotients of a square root or of a well-known constant.
//!
//! `3 7 15 1 292 1 1 1 2` is the continued fraction of `Pi`.

use seqmail_formula::{Expr, Rule};
use seqmail_math::real::{GOOD_BITS, Real};
use seqmail_math::{rationals, surd_quotients, whole};

use crate::attempt::Attempt;
use crate::library::identify::Target;
use crate::prices::count_bits;

const METHOD: &str = "continued-fraction";

/// Fewer quotients fit too many constants.
const FEWEST_TERMS: usize = 6;
/// A constant is named from fewer quotients than this; the rest are checked later.
const TERMS_USED: usize = 60;
/// Square roots are tried up to this one when their first quotients are missing.
const LARGEST_RADICAND: i64 = 2000;
/// How many first quotients may be missing; each costs a bit.
const MOST_SKIPPED: usize = 2;
/// A first quotient `q` leaves `2*q` square roots to try, so it must be under this.
const FIRST_QUOTIENT_LIMIT: i64 = 10_000;
/// Most quotients of most numbers are at most this; a third of the terms must be.
const SMALL_QUOTIENT: i64 = 3;
/// Stands for the quotients that were not given.
const TYPICAL_TAIL: i64 = 2;
/// The bits of precision given up because that tail is a guess.
const TAIL_LOSS: usize = 6;

/// The continued fraction of a square root, before its radicand.
const SQUARE_ROOT_BITS: f64 = 2.0;
/// That of any other constant, before the constant.
const CONSTANT_BITS: f64 = 4.0;

fn usable(attempt: &Attempt) -> Option<Vec<i64>> {
    let mut terms = attempt.view.small()?;
    terms.truncate(TERMS_USED);
    let typical = 3 * terms.iter().filter(|&&term| term <= SMALL_QUOTIENT).count() >= terms.len();
    (terms.len() >= FEWEST_TERMS
        && terms[0] >= 0
        && terms[1..].iter().all(|&term| term > 0)
        && typical)
        .then_some(terms)
}

pub fn guess_square_root(attempt: &mut Attempt) {
    let Some(terms) = usable(attempt) else { return };
    let by_first = (1..FIRST_QUOTIENT_LIMIT)
        .contains(&terms[0])
        .then(|| terms[0].pow(2) + 1..(terms[0] + 1).pow(2));
    let later = (1..=MOST_SKIPPED)
        .flat_map(|skipped| (2..LARGEST_RADICAND).map(move |radicand| (radicand, skipped)));
    for (radicand, skipped) in
        by_first.into_iter().flatten().map(|radicand| (radicand, 0)).chain(later)
    {
        if surd_quotients(radicand).skip(skipped).take(terms.len()).eq(terms.iter().copied()) {
            let bits = SQUARE_ROOT_BITS + count_bits(radicand as usize) + skipped as f64;
            attempt.offer(METHOD, bits, || {
                Some(Rule::ContinuedFraction(Expr::from(radicand).sqrt()).from(skipped as i64))
            });
        }
    }
}

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = usable(attempt) else { return };
    let value =
        terms.iter().rev().fold(whole(TYPICAL_TAIL), |tail, &term| whole(term) + tail.recip());
    let precision = (2 * value.denom().bits() as usize).saturating_sub(TAIL_LOSS).min(GOOD_BITS);
    let target = Target { value: Real::of_rational(&value), precision };
    for constant in
        target.names().into_iter().filter(|constant| constant.expr.as_number().is_none())
    {
        attempt.offer(METHOD, CONSTANT_BITS + constant.bits, || {
            let definition = Rule::ContinuedFraction(constant.expr).from(0);
            (definition.terms(terms.len()) == rationals(terms.iter().copied()))
                .then_some(definition)
        });
    }
}
