//! Primes, factors and divisors of machine integers.

use std::sync::LazyLock;

use num_bigint::BigUint;
use num_integer::Roots;
use num_prime::{PrimalityUtils, nt_funcs};

use super::trial::Divisor;

/// The sieve's extent. Trial division by its primes factors numbers up to its square.
pub const SIEVE: u64 = 1 << 20;

/// The least prime factor of each composite; 0 at a prime.
static LEAST_FACTOR: LazyLock<Vec<u16>> = LazyLock::new(|| {
    let mut least = vec![0u16; SIEVE as usize];
    let small_primes = (2..=SIEVE.sqrt() as usize).filter(|&p| (2..=p.sqrt()).all(|d| p % d != 0));
    for p in small_primes.rev() {
        least.iter_mut().skip(p * p).step_by(p).for_each(|entry| *entry = p as u16);
    }
    least
});

static PRIMES: LazyLock<Vec<u32>> = LazyLock::new(|| {
    LEAST_FACTOR.iter().zip(0..).skip(2).filter(|&(&least, _)| least == 0).map(|(_, n)| n).collect()
});

static ODD_PRIMES: LazyLock<Vec<Divisor>> =
    LazyLock::new(|| PRIMES[1..].iter().map(|&p| Divisor::new(p.into())).collect());

/// So many primes are tried before a test of primality, which costs as much as a thousand do.
const TRIED_FIRST: usize = 50;
/// Below this, trying every prime up to the square root is no slower than that test.
const TRIED_THROUGH: u64 = 1 << 26;

/// The `n`-th prime, from `n = 1`, within the sieve.
pub fn nth(n: u64) -> Option<u64> {
    PRIMES.get(usize::try_from(n).ok()?.checked_sub(1)?).map(|&p| u64::from(p))
}

/// The number of primes up to `n`, within the sieve.
pub fn count(n: u64) -> Option<u64> {
    (n < SIEVE).then(|| PRIMES.partition_point(|&p| u64::from(p) <= n) as u64)
}

/// The `n`-th composite number, from `n = 1`, within the sieve.
pub fn nth_composite(n: u64) -> Option<u64> {
    // Up to it there stand 1, the primes and `n` composites.
    let mut composite = 0;
    loop {
        let next = n.checked_add(1 + count(composite)?).filter(|_| n > 0)?;
        if std::mem::replace(&mut composite, next) == next {
            return Some(next);
        }
    }
}

/// The `n`-th product of two primes, from `n = 1`, within the sieve.
pub fn nth_semiprime(n: u64) -> Option<u64> {
    static ALL: LazyLock<Vec<u32>> = LazyLock::new(|| {
        let is_semiprime = |&(&least, n): &(&u16, u32)| {
            least != 0 && LEAST_FACTOR[(n / u32::from(least)) as usize] == 0
        };
        LEAST_FACTOR.iter().zip(0..).filter(is_semiprime).map(|(_, n)| n).collect()
    });
    ALL.get(usize::try_from(n).ok()?.checked_sub(1)?).map(|&one| u64::from(one))
}

/// The sum of the first `n` primes, within the sieve.
pub fn sum_of_first(n: u64) -> Option<u64> {
    static SUMS: LazyLock<Vec<u64>> = LazyLock::new(|| {
        let sums = PRIMES.iter().scan(0, |sum, &p| {
            *sum += u64::from(p);
            Some(*sum)
        });
        [0].into_iter().chain(sums).collect()
    });
    SUMS.get(usize::try_from(n).ok()?).copied()
}

pub fn power_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |x: u64, y: u64| match x.checked_mul(y) {
        Some(product) => product % modulus,
        None => (u128::from(x) * u128::from(y) % u128::from(modulus)) as u64,
    };
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |power, bit| {
        let square = times(power, power);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

pub fn is_prime(n: u64) -> bool {
    if n < SIEVE {
        return n >= 2 && LEAST_FACTOR[n as usize] == 0;
    }
    !ODD_PRIMES[..TRIED_FIRST].iter().any(|p| p.divides(n)) && nt_funcs::is_prime64(n)
}

/// The least prime that [`has_small_factor`] does not try.
const LEAST_UNTRIED: u32 = 1009;

/// For a number that is too large to be that factor.
pub fn has_small_factor(n: &BigUint) -> bool {
    PRIMES.iter().take_while(|&&p| p < LEAST_UNTRIED).any(|&p| n % p == BigUint::ZERO)
}

/// Beyond 64 bits this is the Baillie–PSW test, which no composite is known to pass.
pub fn is_probable_prime(n: &BigUint) -> bool {
    match u64::try_from(n) {
        Ok(word) => is_prime(word),
        Err(_) => !has_small_factor(n) && n.is_sprp(2u8.into()) && n.is_slprp(None, None),
    }
}

/// One round of Miller–Rabin, on an odd number above 1.
pub fn passes_strong_test(n: u64, base: u64) -> bool {
    n.is_sprp(base % n)
}

/// The prime powers `(p, e)` of `n`, ascending; `None` for 0 and beyond the sieve's square.
pub fn factor(n: u64) -> Option<impl Iterator<Item = (u64, u32)>> {
    let mut rest = n;
    let next = move || {
        let p = match rest {
            1 => return None,
            2..SIEVE => Some(u64::from(LEAST_FACTOR[rest as usize])).filter(|&p| p != 0),
            _ if rest.is_multiple_of(2) => Some(2),
            _ if rest >= TRIED_THROUGH && is_prime(rest) => None,
            _ => {
                let mut possible = ODD_PRIMES.iter().take_while(|p| p.value * p.value <= rest);
                possible.find(|p| p.divides(rest)).map(|p| p.value)
            }
        };
        let (p, mut e) = (p.unwrap_or(rest), 0);
        while rest.is_multiple_of(p) {
            (rest, e) = (rest / p, e + 1);
        }
        Some((p, e))
    };
    (1..SIEVE * SIEVE).contains(&n).then(|| std::iter::from_fn(next))
}

/// The Möbius function, taken as 0 where [`factor`] gives up.
pub fn moebius(n: u64) -> i64 {
    factor(n).map_or(0, |powers| powers.map(|(_, e)| -i64::from(e == 1)).product())
}

/// The least power of `base` that is 1 modulo `n`, if there is one.
pub fn order(base: u64, n: u64) -> Option<u64> {
    let totient: u64 = factor(n)?.map(|(p, e)| p.pow(e - 1) * (p - 1)).product();
    let is_period = |power: u64| power_mod(base, power, n) == 1 % n;
    let shortened = |period: u64, (p, e): (u64, u32)| {
        (0..e).fold(period, |period, _| if is_period(period / p) { period / p } else { period })
    };
    is_period(totient).then(|| Some(factor(totient)?.fold(totient, shortened)))?
}

/// The divisors of a small number, ascending.
pub fn divisors(n: usize) -> impl Iterator<Item = usize> {
    (1..=n).filter(move |&d| n.is_multiple_of(d))
}

/// The divisors of any number that [`factor`] takes, in no order.
pub fn all_divisors(n: u64) -> Option<Vec<u64>> {
    let multiples = |divisors: Vec<u64>, (p, e): (u64, u32)| {
        divisors.iter().flat_map(|d| (0..=e).map(move |i| d * p.pow(i))).collect()
    };
    Some(factor(n)?.fold(vec![1], multiples))
}

/// The Kronecker symbol `(a/n)`.
pub fn kronecker(a: i64, n: u64) -> i64 {
    if n == 0 {
        return i64::from(a.abs() == 1);
    }
    let at_two = |odd: i64| [0, 1, 0, -1, 0, -1, 0, 1][odd.rem_euclid(8) as usize];
    let mut sign = i64::pow(at_two(a), n.trailing_zeros());
    let mut bottom = (n >> n.trailing_zeros()) as i64;
    let mut top = a.rem_euclid(bottom);
    while top != 0 {
        sign *= i64::pow(at_two(bottom), top.trailing_zeros());
        top >>= top.trailing_zeros();
        if top % 4 == 3 && bottom % 4 == 3 {
            sign = -sign;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_back_on_both_sides_of_the_sieve() {
        for n in [201, SIEVE, TRIED_THROUGH].into_iter().flat_map(|edge| edge - 200..edge + 200) {
            let powers: Vec<_> = factor(n).unwrap().collect();
            assert_eq!(powers.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), n);
            assert_eq!(is_prime(n), n > 1 && (2..=n.sqrt()).all(|d| n % d != 0), "{n}");
            assert!(powers.iter().all(|&(p, _)| is_prime(p)));
        }
        assert_eq!((nth(1000), count(7919)), (Some(7919), Some(1000)));
    }

    #[test]
    fn mersenne_numbers_do_not_fool_the_probable_test() {
        let is_mersenne = |&k: &u32| is_probable_prime(&((BigUint::from(1u8) << k) - 1u8));
        assert_eq!((64..600).filter(is_mersenne).collect::<Vec<_>>(), [89, 107, 127, 521]);
    }

    #[test]
    fn kronecker_agrees_with_eulers_criterion() {
        for (a, p) in (-20..20i64).flat_map(|a| [3, 5, 7, 43].map(|p| (a, p))) {
            let euler = power_mod(a.rem_euclid(p) as u64, (p as u64 - 1) / 2, p as u64);
            assert_eq!(kronecker(a, p as u64).rem_euclid(p), euler as i64);
        }
    }
}
