//! The cheapest formulas that one search has found so far.

use seqmail_formula::Definition;

use crate::attempt::Attempt;
use crate::attempt::view::View;

/// A formula may leave out this many leading terms.
const LATEST_START: usize = 2;
/// The terms that a formula is tried on here; it meets the rest when it is confirmed.
pub const TERMS_TRIED: usize = 32;
/// A formula that costs this much more than the cheapest may still be the shortest to write.
const SHORTER_WITHIN: f64 = 5.0;
/// Terms that say little fit a great many formulas; after this many, only cheaper ones are taken.
const MOST_WRITTEN: usize = 40;

pub struct Shortlist<'a> {
    pub view: &'a View,
    ceiling: f64,
    /// Each with its cost.
    found: Vec<(f64, Definition)>,
}

impl<'a> Shortlist<'a> {
    pub fn new(attempt: &Attempt<'a>) -> Self {
        let view = attempt.view;
        // Countless formulas come to a constant, and none says more than the constant does.
        let is_constant = view.residues.windows(2).all(|pair| pair[0] == pair[1]);
        let ceiling = if is_constant { 0.0 } else { attempt.ceiling() };
        Shortlist { view, ceiling, found: Vec::new() }
    }

    /// Formulas that cost this much are of no use any more.
    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    /// The place from which every term `agrees`, if that is early enough. Late places are asked
    /// first, since they refute most.
    pub fn start(&self, mut agrees: impl FnMut(usize) -> bool) -> Option<usize> {
        let wrong = (0..self.view.len().min(TERMS_TRIED)).rfind(|&place| !agrees(place));
        Some(wrong.map_or(0, |place| place + 1)).filter(|&start| start <= LATEST_START)
    }

    /// Adds a definition that holds from place `start`, with the terms before it stated outright.
    pub fn add(&mut self, bits: f64, start: usize, define: impl FnOnce() -> Definition) {
        let bits = bits + self.view.head_bits(start) + start as f64;
        if let Some(head) = self.view.head(start).filter(|_| bits < self.ceiling) {
            let slack = if self.found.len() < MOST_WRITTEN { SHORTER_WITHIN } else { 0.0 };
            // One that leaves terms out must not shut out one that covers them.
            self.ceiling = self.ceiling.min(bits + slack * (1 + start) as f64);
            self.found.push((bits, define().starting(&head)));
        }
    }

    /// Offers the cheapest, and the shortest of those that cover most if that is another.
    pub fn offer(mut self, attempt: &mut Attempt, method: &'static str) {
        self.found.sort_by(|x, y| x.0.total_cmp(&y.0));
        let length = |definition: &Definition| (definition.first.len(), definition.size());
        let shortest = (0..self.found.len()).min_by_key(|&index| length(&self.found[index].1));
        for (index, (bits, definition)) in self.found.into_iter().enumerate() {
            if index == 0 || Some(index) == shortest {
                attempt.offer(method, bits, || Some(definition));
            }
        }
    }
}
