//! Finds the `a` and `c` for which `a*x + c` may be prime at each of some `x`, however large those are.
//!
//! No such number has a small factor, and that turns nearly every `a` and `c` away without a test of
//! primality.

use crate::primes;

/// Factors below this are sought, so each number must be larger.
pub const SIEVING_PRIMES: u64 = 128;

/// For each prime and each `a` modulo it, a bit for each `c` that makes some number its multiple.
pub struct Sieve(Vec<(i32, Vec<u128>)>);

impl Sieve {
    /// `residues` gives the `x` modulo a prime, or nothing for a prime that is allowed as a factor.
    pub fn new(residues: impl Fn(u64) -> Vec<u64>) -> Sieve {
        let row = |p: u64| {
            let residues = residues(p);
            let banned =
                |a: u64| residues.iter().fold(0, |all, x| all | 1 << ((p - a * x % p) % p));
            (p as i32, (0..p).map(banned).collect::<Vec<u128>>())
        };
        let mut rows: Vec<_> =
            (2..SIEVING_PRIMES).filter(|&p| primes::is_prime(p)).map(row).collect();
        // Those that turn the largest share away go first.
        rows.sort_by_key(|(p, banned)| -1000 * banned[1].count_ones() as i32 / p);
        Sieve(rows)
    }

    /// Those that pass with `a*|c|` at most `largest`, by rising `a`.
    pub fn survivors(&self, largest: i32) -> impl Iterator<Item = (i64, i64)> {
        let passes = move |&(a, c): &(i32, i32)| {
            self.0.iter().all(|(p, banned)| banned[(a % p) as usize] >> c.rem_euclid(*p) & 1 == 0)
        };
        let pairs =
            (1..=largest).flat_map(move |a| (-largest / a..=largest / a).map(move |c| (a, c)));
        pairs.filter(passes).map(|(a, c)| (a.into(), c.into()))
    }
}

#[test]
fn it_keeps_just_the_forms_with_no_small_factor() {
    let all = [1000, 1006, 5002, 77_776];
    let sieve = Sieve::new(|p| all.iter().map(|&x| x as u64 % p).collect());
    let is_rough = |value: i64| (2..SIEVING_PRIMES as i64).all(|d| value % d != 0);
    let pairs = (1..=300).flat_map(|a| (-300 / a..=300 / a).map(move |c| (a, c)));
    let rough: Vec<_> = pairs.filter(|(a, c)| all.iter().all(|x| is_rough(a * x + c))).collect();
    assert!(!rough.is_empty());
    assert_eq!(Vec::from_iter(sieve.survivors(300)), rough);
}
