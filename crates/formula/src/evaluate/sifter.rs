//! Tries a condition on one integer after another, in machine words and on all cores.
//!
//! One analysis runs the same set many times: to find it, to confirm it, and for each form that it
//! is shown in. So the blocks that were sifted for the last few conditions are remembered. That
//! changes no result.

use std::cell::OnceCell;
use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::Expr;

/// The first block is tried one by one, since most sets need no more.
const BLOCK: i64 = 1 << 12;
/// Blocks are sifted ahead by this share of those passed, and by at most so many.
const AHEAD_SHARE: i64 = 8;
const MOST_AHEAD: i64 = 128;
const CONDITIONS_REMEMBERED: usize = 12;

/// A number at which the condition holds, or at which words cannot tell.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub k: i64,
    pub is_certain: bool,
}

/// Each candidate's place in its block, and whether it is certain.
type Block = Arc<[(u16, bool)]>;
type Blocks = Arc<Mutex<HashMap<i64, Block>>>;

pub struct Sifter<'a> {
    condition: &'a Expr,
    blocks: OnceCell<Blocks>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remembered(condition: &Expr) -> Blocks {
    static RECENT: Mutex<VecDeque<(Expr, Blocks)>> = Mutex::new(VecDeque::new());
    let mut recent = locked(&RECENT);
    let known = recent.iter().position(|one| one.0 == *condition).and_then(|at| recent.remove(at));
    let latest = known.unwrap_or_else(|| (condition.clone(), Blocks::default()));
    recent.truncate(CONDITIONS_REMEMBERED - 1);
    recent.push_front(latest.clone());
    latest.1
}

fn tried(condition: &Expr, k: i64) -> Option<Candidate> {
    let truth = condition.word_at(k);
    (truth != Some(0)).then_some(Candidate { k, is_certain: truth.is_some() })
}

impl<'a> Sifter<'a> {
    pub fn new(condition: &'a Expr) -> Self {
        Sifter { condition, blocks: OnceCell::new() }
    }

    pub fn first(&self, range: Range<i64>) -> Option<Candidate> {
        let later = range.start.max(BLOCK)..range.end;
        let end = (later.end - 1) / BLOCK + 1;
        let in_block = |number: i64| {
            let (block, base) = (self.block(number, end), number * BLOCK);
            let passed = block.partition_point(|one| base + i64::from(one.0) < later.start);
            let &(place, is_certain) = block.get(passed)?;
            Some(Candidate { k: base + i64::from(place), is_certain })
        };
        (range.start..range.end.min(BLOCK))
            .find_map(|k| tried(self.condition, k))
            .or_else(|| (later.start / BLOCK..end).find_map(in_block))
            .filter(|found| found.k < range.end)
    }

    pub fn all(&self, range: Range<i64>) -> impl Iterator<Item = Candidate> {
        let mut next = range.start;
        std::iter::from_fn(move || self.first(next..range.end).inspect(|found| next = found.k + 1))
    }

    /// No block from `end` on is sifted with it.
    fn block(&self, number: i64, end: i64) -> Block {
        let (condition, blocks) =
            (self.condition, self.blocks.get_or_init(|| remembered(self.condition)));
        if let Some(known) = locked(blocks).get(&number) {
            return known.clone();
        }
        let sift = |number: i64| {
            let found = (number * BLOCK..(number + 1) * BLOCK).filter_map(|k| tried(condition, k));
            (number, found.map(|one| ((one.k % BLOCK) as u16, one.is_certain)).collect())
        };
        let ahead = (number / AHEAD_SHARE).clamp(1, MOST_AHEAD);
        let sifted: Vec<(i64, Block)> =
            (number..end.min(number + 1 + ahead)).into_par_iter().map(sift).collect();
        let wanted = sifted[0].1.clone();
        locked(blocks).extend(sifted);
        wanted
    }
}

#[test]
fn it_finds_what_trying_each_number_does_in_any_range() {
    // The power overflows part of the way, where words can no longer tell.
    for text in ["isprime(k) and k mod 1000 = 7", "k mod 4096 = 0 and issquare(k^4 + k)"] {
        let condition = Expr::known(text);
        for range in [0..90_000, 4095..4097, 8192..50_001, 20_000..20_000, -3..10] {
            let shown = |one: Candidate| (one.k, one.is_certain);
            let each: Vec<_> =
                range.clone().filter_map(|k| tried(&condition, k)).map(shown).collect();
            assert_eq!(Vec::from_iter(Sifter::new(&condition).all(range).map(shown)), each);
        }
    }
}
