//! Bottom-up enumeration, cheapest first, with observational equivalence: of the expressions that
//! have the same values, only the first is kept. It is generic over what those values are.

use rustc_hash::{FxBuildHasher, FxHashSet};
use std::ops::Range;

/// No bank goes beyond this level, even if its language has few distinct values.
const LAST_LEVEL: usize = 80;

#[derive(Clone, Copy, PartialEq)]
pub enum Operands {
    None,
    One,
    /// Two, whose order makes no difference.
    Alike,
    Ordered,
}

/// A leaf or an operation. An expression's level is the sum of those of its productions.
#[derive(Clone, Copy)]
pub struct Production {
    /// At least 1.
    pub level: usize,
    pub operands: Operands,
}

/// What a bank lists.
pub trait Language {
    type Value: Copy;

    /// Appends the values of a production at the points, and says whether it is worth keeping.
    /// `u` and `v` are its operands' values: the same if it has one, and empty for a leaf.
    fn apply(
        &mut self,
        production: usize,
        u: &[Self::Value],
        v: &[Self::Value],
        values: &mut Vec<Self::Value>,
    ) -> bool;

    /// Well mixed, and equal for values that count as the same.
    fn fingerprint(values: &[Self::Value]) -> u64;

    /// Whether it has used up its budget of trials.
    fn is_exhausted(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub struct Node {
    pub production: u32,
    pub operands: [u32; 2],
}

/// Expressions are known by their place in it.
pub struct Bank<V> {
    pub nodes: Vec<Node>,
    /// Each expression's values together.
    pub values: Vec<V>,
    /// The places of each level.
    pub levels: Vec<Range<usize>>,
}

impl<V: Copy> Bank<V> {
    /// Up to `size` expressions, with `width` values each.
    pub fn of<L: Language<Value = V>>(
        language: L,
        productions: &[Production],
        width: usize,
        size: usize,
    ) -> Bank<V> {
        let bank = Bank {
            nodes: Vec::new(),
            values: Vec::with_capacity(size * width),
            levels: Vec::new(),
        };
        let seen = FxHashSet::with_capacity_and_hasher(size, FxBuildHasher);
        let mut builder = Builder { bank, language, width, size, seen, scratch: Vec::new() };
        while builder.bank.levels.len() <= LAST_LEVEL && !builder.is_full() {
            let (level, start) = (builder.bank.levels.len(), builder.bank.nodes.len());
            for (index, production) in productions.iter().enumerate() {
                if let Some(rest) = level.checked_sub(production.level) {
                    builder.apply_to_all(index, production.operands, rest);
                }
            }
            builder.bank.levels.push(start..builder.bank.nodes.len());
        }
        builder.bank
    }
}

struct Builder<L: Language> {
    bank: Bank<L::Value>,
    language: L,
    width: usize,
    size: usize,
    seen: FxHashSet<u64>,
    scratch: Vec<L::Value>,
}

impl<L: Language> Builder<L> {
    fn is_full(&self) -> bool {
        self.bank.nodes.len() >= self.size || self.language.is_exhausted()
    }

    /// Tries a production on all operands whose levels add up to `total`.
    fn apply_to_all(&mut self, production: usize, operands: Operands, total: usize) {
        match operands {
            Operands::None if total == 0 => self.try_one(production, 0, [0, 0]),
            Operands::None => {}
            Operands::One => self.bank.levels[total]
                .clone()
                .for_each(|u| self.try_one(production, self.width, [u, u])),
            Operands::Alike | Operands::Ordered => {
                for left in 1..total {
                    for u in self.bank.levels[left].clone() {
                        let all = self.bank.levels[total - left].clone();
                        let end =
                            if operands == Operands::Alike { all.end.min(u + 1) } else { all.end };
                        if self.is_full() {
                            return;
                        }
                        (all.start..end).for_each(|v| self.try_one(production, self.width, [u, v]));
                    }
                }
            }
        }
    }

    /// `width` is 0 for a leaf, which reads no values.
    fn try_one(&mut self, production: usize, width: usize, operands: [usize; 2]) {
        if self.is_full() {
            return;
        }
        let [u, v] = operands.map(|place| &self.bank.values[place * width..][..width]);
        self.scratch.clear();
        if self.language.apply(production, u, v, &mut self.scratch)
            && self.seen.insert(L::fingerprint(&self.scratch))
        {
            self.bank.values.extend(&self.scratch);
            self.bank.nodes.push(Node {
                production: production as u32,
                operands: operands.map(|place| place as u32),
            });
        }
    }
}
