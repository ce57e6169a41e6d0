//! The integers that meet a few conditions: primes in a residue class, numbers with a digit pattern,
//! those at which two functions agree.
//!
//! `5 13 17 29 37 41 53 61` are the primes `k` with `k mod 4 = 1`.

mod cover;
pub mod exponents;
mod forms;
pub mod least;
mod reach;
pub mod values;

use cover::{Cover, FIRST_SAMPLE};
use seqmail_formula::evaluate::{Point, Sifter};
use seqmail_formula::{Expr, K, Rule};
use seqmail_math::{primes, shape};

use crate::attempt::{Attempt, Guess};
use crate::library::conditions::{self, Priced};
use crate::library::integers::{Leaf, size_at};
use crate::prices::count_bits;

const PATCH: &str = "A condition in it rules out so few numbers that it may be an accident.";
/// Fewer members meet too many conditions by chance.
const FEWEST_TERMS: usize = 7;
/// Conditions are sought from this many members; the rest are checked later.
const TERMS_USED: usize = 48;
/// Among primes, composites this near the first are sampled too, so that primality is asked for.
const NEAR_START: i64 = 12;
/// The sample is drawn from about this many outsiders.
const DRAWN_FROM: i64 = 20_000;
/// Before the first member, no more than this many numbers that meet the conditions are counted.
const MOST_EARLIER: usize = 4096;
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
    let largest = reach::largest_member(attempt.effort);
    if members.last().is_some_and(|&last| last <= largest) && members[0] >= 0 {
        let leaves = vec![Leaf { expr: K, weight: 1.0 }];
        Set { members, value: K, bits: METHOD_BITS, leaves, bank_size }
            .offer(attempt, |members| conditions::met_by(members, bank_size));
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
        let (sample, last) = (sample_between(later), later[later.len() - 1]);
        let points: Vec<Point> = later.iter().copied().map(point).collect();
        let mut met = listed(later);
        met.extend(conditions::met_in_bank(self.leaves.clone(), &points, &sample, self.bank_size));
        met.retain(|one| last <= reach::USUALLY_LARGEST || reach::goes_far(&one.expr));

        // Most functions are undefined at 0, and sets often start with an exception.
        for skipped in [0, 1] {
            let (members, spent) = (&self.members[skipped..], self.bits + view.head_bits(skipped));
            let first = members[0];
            let met =
                met.iter().filter(|one| one.holds(&point(first)) == Some(true)).cloned().collect();
            let leaks = |cover: &Cover, most: usize| {
                let condition = cover.expr();
                let sifter = Sifter::new(&condition);
                let passing = sifter.all(first..last).map(|found| found.k);
                passing.filter(|k| !members.contains(k)).take(most).map(point).collect()
            };
            let Some(cover) = Cover::find(met, sample.clone(), leaks, attempt.ceiling() - spent)
            else {
                continue;
            };
            if cover.is_contrived(view.information()) {
                continue;
            }
            let condition = cover.expr();
            let earlier: Vec<i64> = Sifter::new(&condition)
                .all(0..first)
                .take(MOST_EARLIER)
                .map(|found| found.k)
                .collect();
            let from = match earlier.last() {
                Some(2..) => first,
                last => last.map_or(0, |last| last + 1).max(first.min(1)),
            };
            let bits =
                spent + count_bits(earlier.iter().filter(|&&k| k > 1).count()) + cover.bits();
            if let Some(head) = view.head(skipped).filter(|_| attempt.wants(bits)) {
                let reach = reach::of(&condition, last, attempt.effort);
                let rule = Rule::Set { from, reach, condition, value: self.value.clone() };
                let is_patched = cover.is_patched(members.len(), outsiders(members).map(point));
                let guess = Guess::new("set", bits, rule.from(1).starting(&head));
                attempt.keep(guess.doubted(is_patched.then(|| PATCH.into())));
            }
            if bits < CONVINCING_SHARE * view.information() {
                return;
            }
        }
    }
}

/// Some of the outsiders, the most telling first.
fn sample_between(members: &[i64]) -> Vec<Point> {
    let is_prime = |k: i64| primes::is_prime(k as u64);
    let all_prime = members.iter().all(|&k| is_prime(k));
    // Among primes, the telling outsiders are other primes.
    let is_telling = |k: i64| !all_prime || is_prime(k);
    let share = ((members[members.len() - 1] - members[0]) / DRAWN_FROM).max(1) as u64;
    let is_drawn = |k: i64| shape::mix(k as u64) <= u64::MAX / share && is_telling(k);
    let mut sample: Vec<i64> =
        outsiders(members).filter(|&k| k < members[0] + NEAR_START || is_drawn(k)).collect();
    if sample.len() > FIRST_SAMPLE {
        let rank = |&k: &i64| if is_telling(k) { shape::mix(k as u64) } else { 0 };
        sample.select_nth_unstable_by_key(FIRST_SAMPLE, rank);
        sample.truncate(FIRST_SAMPLE);
    }
    sample.sort_by_key(|&k| (!is_telling(k), shape::mix(k as u64)));
    sample.into_iter().map(point).collect()
}

fn outsiders(members: &[i64]) -> impl Iterator<Item = i64> {
    members.windows(2).flat_map(|pair| pair[0] + 1..pair[1])
}
