//! What a recurrence says of growth: terms far out, and the bases that are possible.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use seqmail_formula::{Definition, STEPS};
use seqmail_math::fraction::{gcd, reduced};
use seqmail_math::{Field, Poly, Q, whole};

use crate::algebra::{Fraction, Polynomial};
use crate::{forms, limits};

/// A recurrence is run this far.
pub const FAR: usize = 2400;
/// It stops sooner if its terms get longer than this.
const LONGEST_BITS: u64 = 120_000;
/// Growth is a small part of an answer, so it has only this share of the budget of a proof.
const BUDGET_SHARE: u64 = 12;
const MOST_STATED: i64 = 400;

/// `Sum_i weights[i](n)*a(n+i) = 0`, after the first terms.
pub struct Recurrence {
    weights: Vec<Polynomial>,
    origin: i64,
    first: Vec<Q>,
}

impl Recurrence {
    pub fn of(rule: &Definition) -> Option<Recurrence> {
        rule.parameters().is_empty().then_some(())?;
        let (weights, from) = limits::with_share(BUDGET_SHARE, || {
            let (weights, from) = forms::annihilator(rule).ok()?;
            Some((Fraction::cleared(&weights).ok()?.1, from))
        })?;
        let count = limits::within(from + weights.len() as i64 - 1 - rule.origin, MOST_STATED)
            .ok()? as usize;
        let first = rule.run(count, STEPS).0;
        (first.len() == count).then_some(Recurrence { weights, origin: rule.origin, first })
    }

    pub fn stated(&self) -> usize {
        self.first.len()
    }

    /// Exact terms. Reducing long fractions is slow, and a logarithm does not need it.
    pub fn terms(&self, count: usize, is_reduced: bool) -> Vec<Q> {
        let (mut terms, order) = (self.first.clone(), self.weights.len() - 1);
        let latest = &self.first[self.first.len() - order..];
        let mut below = latest.iter().fold(BigInt::one(), |lcm, one| lcm.lcm(one.denom()));
        let mut window: Vec<BigInt> =
            latest.iter().map(|one| one.numer() * (&below / one.denom())).collect();
        while terms.len() < count && window.last().is_none_or(|last| last.bits() < LONGEST_BITS) {
            let n = self.origin + (terms.len() - order) as i64;
            let sum: BigInt = window
                .iter()
                .zip(&self.weights)
                .map(|(term, weight)| term * weight.at(&|_| n))
                .sum();
            let divisor = -self.weights[order].at(&|_| n);
            let common = gcd(divisor.abs(), (&sum % &divisor).abs()) * divisor.signum();
            let missing = divisor / &common;
            if !missing.is_one() {
                window.iter_mut().chain([&mut below]).for_each(|one| *one *= &missing);
            }
            let next = sum / common;
            terms.push(if is_reduced {
                reduced(next.clone(), below.clone())
            } else {
                Q::new_raw(next.clone(), below.clone())
            });
            window.push(next);
            window.remove(0);
        }
        terms.truncate(count);
        terms
    }

    /// The polynomial whose roots are the `b` for which `n!^factorials * b^n` balances the recurrence.
    pub fn characteristic(&self, factorials: &Q) -> Poly {
        let height = |(weight, shift): (&Polynomial, i64)| {
            (!weight.is_zero())
                .then(|| whole(weight.degree('n')).plus(&factorials.times(&whole(shift))))
        };
        let highest = self.weights.iter().zip(0..).filter_map(height).max();
        let leading = |pair: (&Polynomial, i64)| {
            pair.0
                .integers()
                .last()
                .filter(|_| height(pair) == highest)
                .cloned()
                .unwrap_or_default()
        };
        Poly::of(self.weights.iter().zip(0..).map(leading).skip_while(BigInt::is_zero))
    }
}
