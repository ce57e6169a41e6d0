//! The queue of a cheapest-first enumeration, which lets each value through once.

use seqmail_math::projective::Lag;
use std::collections::{HashSet, VecDeque};

use seqmail_math::Fp;
use seqmail_math::shape::mix;

/// The lag of an expression without `A`: more than any coefficient shows.
pub const EXPLICIT: Lag = 32;

/// What orders an enumeration: about the bits that a reader of such formulas would be surprised by.
/// It decides only what is tried. What a formula is charged is its place in that order.
pub type Cost = usize;

pub struct Agenda<T> {
    /// The items of each cost, each with the fingerprint of its value.
    waiting: Vec<VecDeque<(u64, T)>>,
    seen: HashSet<u64>,
}

impl<T> Agenda<T> {
    pub fn up_to(dearest: Cost) -> Self {
        Agenda {
            waiting: (0..=dearest).map(|_| Default::default()).collect(),
            seen: HashSet::new(),
        }
    }

    pub fn affords(&self, cost: Cost) -> bool {
        cost < self.waiting.len()
    }

    pub fn push(&mut self, cost: Cost, fingerprint: u64, item: T) {
        if let Some(queue) = self.waiting.get_mut(cost) {
            queue.push_back((fingerprint, item));
        }
    }

    /// The cheapest item with a new fingerprint, and its cost.
    pub fn pop(&mut self) -> Option<(Cost, T)> {
        for (cost, queue) in self.waiting.iter_mut().enumerate() {
            while let Some((fingerprint, item)) = queue.pop_front() {
                if self.seen.insert(fingerprint) {
                    return Some((cost, item));
                }
            }
            queue.shrink_to_fit();
        }
        None
    }
}

pub fn fingerprint(series: &[Fp], lag: Lag) -> u64 {
    series.iter().fold(lag as u64, |hash, term| mix(hash.wrapping_add(term.value() + 1)))
}
