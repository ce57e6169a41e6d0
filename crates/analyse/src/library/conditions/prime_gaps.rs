//! That each member is a prime, and the next few primes follow it at fixed distances.

use seqmail_formula::{K, call};

use super::relations::{PRIME_BITS, is_prime};
use crate::library::quantities::{Priced, priced};
use crate::prices::count_bits;

const MOST_GAPS: usize = 8;
/// Saying that the gaps are fixed, before what they are.
const KIND_BITS: f64 = 3.0;

/// A condition for the first gap, one for the first two, and so on while all the members agree.
pub fn met_by(members: &[i64]) -> Vec<Priced> {
    let (mut tests, mut met) = (vec![call("isprime", [K])], Vec::new());
    let (mut distance, mut bits) = (0, PRIME_BITS + KIND_BITS);
    let gap_after = |p: i64| is_prime(p).then(|| (1..).find(|gap| is_prime(p + gap)))?;
    while met.len() < MOST_GAPS
        && let Some(gap) = gap_after(members[0] + distance)
        && members.iter().all(|k| gap_after(k + distance) == Some(gap))
    {
        tests.push(call("=", [call("nextprime", [K + distance + 1]), K + distance + gap]));
        (distance, bits) = (distance + gap, bits + count_bits(gap as usize / 2));
        met.push(priced(call("and", tests.clone()), bits));
    }
    met
}
