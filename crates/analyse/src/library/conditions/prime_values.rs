//! That `a*x + c` is prime, where `x` is a power of `k` or two of them, and the constants or the
//! values are too large to try one by one.

use seqmail_formula::evaluate::Point;
use seqmail_formula::{K, call};
use seqmail_math::primes::power_mod;

use crate::library::quantities::{Priced, priced};
use crate::prices::{SIGN_BITS, count_bits, small_bits, unsigned_bits};
use seqmail_math::linear_sieve::{SIEVING_PRIMES, Sieve};

const HIGHEST_POWER: u64 = 24;
/// The highest of two powers.
const HIGHEST_PAIRED: u64 = 10;
/// With one power of `k`, and with two, the constants go this many times less far than with `k` itself.
const POWER_SHARE: usize = 100;
const PAIR_SHARE: usize = 1000;
/// With fewer members whose values are beyond the sieve's primes, too many forms pass it.
const FEWEST_SIEVED: usize = 6;
/// Of each shape, only this many are tried further.
const MOST_TRIED: usize = 100;
/// Values are expected to fit a word up to this many times the last member.
const FORESIGHT: i64 = 50;
/// Saying that such a form is prime.
const FORM_BITS: f64 = 3.0;

/// `k^high + sign*k^low`.
#[derive(Clone, Copy)]
struct Shape {
    high: u64,
    sign: i64,
    low: u64,
}

impl Shape {
    /// Each with the share of the search that it gets.
    fn all() -> impl Iterator<Item = (Shape, usize)> {
        let single = (1..=HIGHEST_POWER)
            .map(|high| (Shape { high, sign: 0, low: 0 }, if high == 1 { 1 } else { POWER_SHARE }));
        let paired = (2..=HIGHEST_PAIRED).flat_map(|high| {
            (1..high)
                .flat_map(move |low| [1, -1].map(|sign| (Shape { high, sign, low }, PAIR_SHARE)))
        });
        single.chain(paired)
    }

    fn bits(self) -> f64 {
        let second = if self.sign == 0 { 0.0 } else { 1.0 + SIGN_BITS + (self.high as f64).log2() };
        count_bits(self.high as usize - 1) + second
    }

    fn modulo(self, k: i64, p: u64) -> u64 {
        let power = |exponent| power_mod(k as u64 % p, exponent, p) as i64;
        (power(self.high) + self.sign * power(self.low)).rem_euclid(p as i64) as u64
    }

    fn is_prime(self, (a, c): (i64, i64), last: i64) -> Priced {
        let power = |exponent: u64| K.pow(exponent as i64) * a;
        let value = power(self.high) + power(self.low) * self.sign + c;
        let test =
            if value.word_at(FORESIGHT * last).is_some() { "isprime" } else { "isprobableprime" };
        priced(call(test, [value]), FORM_BITS + self.bits() + unsigned_bits(a) + small_bits(c))
    }
}

/// `largest` bounds `a*|c|` in a linear form.
pub fn met_by(members: &[i64], largest: usize) -> impl Iterator<Item = Priced> {
    Shape::all().flat_map(move |(shape, share)| {
        let is_small = |&k: &i64| (k as f64).powi(shape.high as i32) < 2.0 * SIEVING_PRIMES as f64;
        let sieved = &members[members.partition_point(is_small)..];
        if sieved.len() < FEWEST_SIEVED || largest < share {
            return Vec::new();
        }
        let sieve = Sieve::new(|p| sieved.iter().map(|&k| shape.modulo(k, p)).collect());
        let forms = sieve.survivors((largest / share) as i32).take(MOST_TRIED);
        forms
            .map(|form| shape.is_prime(form, members[members.len() - 1]))
            .filter(|test| {
                members.iter().rev().all(|&k| test.holds(&Point::of(k, k)) == Some(true))
            })
            .collect()
    })
}
