//! The integers that meet a few conditions: primes in a residue class, numbers with a digit pattern,
//! those at which two functions agree.
//!
//! `5 13 17 29 37 41 53 61` are the primes `k` with `k mod 4 = 1`.

mod cover;
pub mod exponents;
pub mod least;
pub mod values;

use cover::{Cover, FIRST_SAMPLE};

use crate::analyse::attempt::{Attempt, Guess};
use crate::analyse::bits::count_bits;
use crate::analyse::library::conditions::{self, Priced};
use crate::analyse::library::words::{Leaf, size_at};
use crate::formula::evaluate::Point;
use crate::formula::{Expr, K, Rule};
use crate::math::{primes, shape};

/// Members are found by trying every integer, so those given stay below this.
const LARGEST: i64 = 1_200_000;
/// Fewer members meet too many conditions by chance.
const FEWEST_TERMS: usize = 7;
/// Conditions are sought from this many members; the rest are checked later.
const TERMS_USED: usize = 48;
/// Among primes, composites this near the first are sampled too, so that primality is asked for.
const NEAR_START: i64 = 12;
/// How many expressions conditions are put on: in some milliseconds, and in a fifth of a second.
const SMALL_BANK: usize = 4000;
const LARGE_BANK: usize = 150_000;

/// Saying that the terms are a set.
const METHOD_BITS: f64 = 2.0;
/// A rule that costs under this share of the terms is not tried again without the first.
const CONVINCING_SHARE: f64 = 0.5;

pub fn guess(attempt: &mut Attempt) {
    of_terms(attempt, SMALL_BANK);
}

pub fn guess_widely(attempt: &mut Attempt) {
    of_terms(attempt, size_at(attempt.effort, LARGE_BANK));
}

fn of_terms(attempt: &mut Attempt, bank_size: usize) {
    let members = increasing_terms(attempt);
    if members.last().is_some_and(|&last| last <= LARGEST) && members[0] >= 0 {
        let leaves = vec![Leaf { expr: K, weight: 1.0 }];
        Set { members, value: K, bits: METHOD_BITS, leaves, bank_size }
            .offer(attempt, conditions::met_by);
    }
}

/// Empty unless there are enough of them.
fn increasing_terms(attempt: &Attempt) -> Vec<i64> {
    let mut terms = attempt.view.small_head();
    terms.truncate(TERMS_USED);
    if terms.len() >= FEWEST_TERMS && terms.is_sorted_by(|x, y| x < y) { terms } else { Vec::new() }
}

fn point(k: i64) -> Point {
    Point::of(k, k)
}

/// The terms are the `value` at each of the `members`, for which conditions are wanted.
struct Set {
    members: Vec<i64>,
    value: Expr,
    /// The cost so far.
    bits: f64,
    leaves: Vec<Leaf>,
    bank_size: usize,
}

impl Set {
    /// `listed` gives the conditions to try beside those of the bank.
    fn offer(self, attempt: &mut Attempt, listed: impl Fn(&[i64]) -> Vec<Priced>) {
        let (view, later) = (attempt.view, &self.members[1..]);
        let is_prime = |k: i64| primes::is_prime(k as u64);
        let all_prime = later.iter().all(|&k| is_prime(k));
        // Among primes, the telling outsiders are other primes.
        let is_telling = |k: i64| !all_prime || is_prime(k);
        let mut sample: Vec<i64> =
            outsiders(later).filter(|&k| k < later[0] + NEAR_START || is_telling(k)).collect();
        if sample.len() > FIRST_SAMPLE {
            let rank = |&k: &i64| if is_telling(k) { shape::mix(k as u64) } else { 0 };
            sample.select_nth_unstable_by_key(FIRST_SAMPLE, rank);
            sample.truncate(FIRST_SAMPLE);
        }
        sample.sort_by_key(|&k| (!is_telling(k), shape::mix(k as u64)));
        let sample: Vec<Point> = sample.into_iter().map(point).collect();
        let points: Vec<Point> = later.iter().copied().map(point).collect();
        let mut met = listed(later);
        met.extend(conditions::met_in_bank(self.leaves.clone(), &points, &sample, self.bank_size));

        // Most functions are undefined at 0, and sets often start with an exception.
        for skipped in [0, 1] {
            let (members, spent) = (&self.members[skipped..], self.bits + view.head_bits(skipped));
            let first = members[0];
            let met =
                met.iter().filter(|one| one.holds(&point(first)) == Some(true)).cloned().collect();
            let Some(cover) = Cover::find(
                met,
                sample.clone(),
                || outsiders(members).map(point),
                attempt.ceiling() - spent,
            ) else {
                continue;
            };
            if cover.is_contrived(view.information()) {
                continue;
            }
            let earlier: Vec<i64> =
                (0..first).filter(|&k| cover.holds(&point(k)) != Some(false)).collect();
            let from = match earlier.last() {
                Some(2..) => first,
                last => last.map_or(0, |last| last + 1).max(first.min(1)),
            };
            let bits =
                spent + count_bits(earlier.iter().filter(|&&k| k > 1).count()) + cover.bits();
            if let Some(head) = view.head(skipped).filter(|_| attempt.wants(bits)) {
                let rule = Rule::Set { from, condition: cover.expr(), value: self.value.clone() };
                let is_patched = cover.is_patched(members.len(), outsiders(members).map(point));
                attempt.keep(Guess {
                    is_patched,
                    ..Guess::new("set", bits, rule.from(1).starting(&head))
                });
            }
            if bits < CONVINCING_SHARE * view.information() {
                return;
            }
        }
    }
}

fn outsiders(members: &[i64]) -> impl Iterator<Item = i64> {
    members.windows(2).flat_map(|pair| pair[0] + 1..pair[1])
}
