//! The `k` for which `(a*b^k + c)/d` is prime, which is soon too large a number for a bank.
//!
//! `2 3 5 10 25 29 39 73 103` are those for `171*2^k - 1`.

use num_integer::Integer;
use seqmail_formula::{Expr, K, Rule, call};
use seqmail_math::primes;

use super::{METHOD_BITS, increasing_terms};
use crate::attempt::Attempt;
use crate::library::functions::BASES;
use crate::prices::{count_bits, small_bits, unsigned_bits};
use seqmail_math::linear_sieve::Sieve;

/// The most that `a*|c|` may be in base 2 or 10, and in the rest.
const LARGEST_PRODUCT: [i32; 2] = [60_000, 2000];
/// From this `k` on, the number is larger than the sieve's primes.
const FIRST_SIEVED: i64 = 12;
const FEWEST_SIEVED: usize = 5;
/// Such sets thin out: the last member is at least this many times the middle one.
const THINNING: i64 = 2;
/// Saying that the condition has this form.
const FORM_BITS: f64 = 5.0;

pub fn guess(attempt: &mut Attempt) {
    let members = increasing_terms(attempt);
    let sieved = &members[members.partition_point(|&k| k < FIRST_SIEVED)..];
    if sieved.len() < FEWEST_SIEVED
        || members[0] < 0
        || members[members.len() - 1] / THINNING < members[members.len() / 2]
    {
        return;
    }
    for (place, b) in BASES.into_iter().enumerate() {
        // What divides `b - 1` may divide every number, and is then taken out.
        let powers = |p: u64| {
            let each = sieved.iter().map(|&k| primes::power_mod(b as u64, k as u64, p));
            each.filter(|_| (b - 1) % p as i64 != 0).collect()
        };
        let (sieve, largest) = (Sieve::new(powers), LARGEST_PRODUCT[usize::from(place > 1)]);
        for (a, c) in sieve.survivors(largest).filter(|(a, _)| a % b != 0) {
            let form = Form { a, b, c, d: (a + c).gcd(&(b - 1)) };
            let Some(from) = form.start(&members) else { continue };
            let bits = count_bits(place) + unsigned_bits(a) + small_bits(c);
            attempt.offer("set", METHOD_BITS + FORM_BITS + bits, || {
                Some(Rule::set(from, call("isprobableprime", [form.expr()]), K).from(1))
            });
        }
    }
}

struct Form {
    a: i64,
    b: i64,
    c: i64,
    /// What divides `a*b^k + c` for every `k`.
    d: i64,
}

impl Form {
    /// The least `k` of the set, if it has just these members while its numbers fit a word.
    fn start(&self, members: &[i64]) -> Option<i64> {
        let Form { a, b, c, d } = *self;
        if (a * b).gcd(&c) != 1 {
            return None;
        }
        let values = (0..).map_while(|k| a.checked_mul(b.checked_pow(k)?)?.checked_add(c));
        let is_wrong = |&(value, k): &(i64, i64)| {
            (value > 0 && primes::is_prime((value / d) as u64)) != members.contains(&k)
        };
        let from = members[0].min(1);
        (!values.zip(0..).skip(from as usize).any(|pair| is_wrong(&pair))).then_some(from)
    }

    fn expr(&self) -> Expr {
        (Expr::from(self.b).pow(K) * self.a + self.c) / self.d
    }
}
