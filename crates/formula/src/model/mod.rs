//! Sequences that are defined by what they count, where no formula is known or likely.

pub mod arrays;
pub mod automata;
pub mod partitions;
#[cfg(test)]
mod tests;
pub mod tilings;
pub mod walks;

use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;

/// A model is checked, extended and compared many times in one analysis; so many keep their terms.
const REMEMBERED: usize = 16;

pub type Counts<'a> = Box<dyn Iterator<Item = BigUint> + 'a>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Model {
    Arrays(arrays::Arrays),
    Automaton(automata::Automaton),
    Partitions(partitions::Partitions),
    Tiling(tilings::Tiling),
    Walks(walks::Walks),
}

impl Model {
    /// The index of the first of its [`Model::counts`].
    pub fn first_index(&self) -> i64 {
        matches!(self, Model::Arrays(_)).into()
    }

    /// Whether its terms are the cells of a table, so that `n` is not their index.
    pub fn is_table(&self) -> bool {
        match self {
            Model::Arrays(arrays) => arrays.width.is_none(),
            Model::Automaton(automaton) => automaton.reading == automata::Reading::Cells,
            Model::Partitions(_) | Model::Tiling(_) | Model::Walks(_) => false,
        }
    }

    /// Whether its programs would take minutes over a few dozen terms.
    pub fn has_slow_programs(&self) -> bool {
        /// The programs try every three rows in succession, for each term.
        const MOST_ROWS: usize = 10;
        let Model::Arrays(arrays) = self else { return false };
        arrays.width.is_none_or(|width| arrays.values.pow(width as u32) > MOST_ROWS)
    }

    /// Each computed when it is asked for. They end where the next would take too long.
    pub fn counts(&self) -> Counts<'_> {
        match self {
            Model::Arrays(arrays) => arrays.counts(),
            Model::Automaton(automaton) => automaton.counts(),
            Model::Partitions(partitions) => partitions.counts(),
            Model::Tiling(tiling) => tiling.counts(),
            Model::Walks(walks) => walks.counts(),
        }
    }

    /// The first `count` of them, or as many as there are.
    pub fn first_counts(&self, count: usize) -> Vec<BigUint> {
        static KNOWN: Mutex<Vec<(Model, usize, Vec<BigUint>)>> = Mutex::new(Vec::new());
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |(model, asked, counts): &&(Model, usize, Vec<BigUint>)| {
            model == self && (count <= *asked || counts.len() < *asked)
        };
        if let Some((.., counts)) = known().iter().find(serves) {
            return counts.iter().take(count).cloned().collect();
        }
        let counts: Vec<BigUint> = self.counts().take(count).collect();
        let mut known = known();
        known.insert(0, (self.clone(), count, counts.clone()));
        known.truncate(REMEMBERED);
        counts
    }
}
