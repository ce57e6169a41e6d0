//! Builds the expressions level by level of weight, and keeps one for each list of values.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

use seqmail_formula::Expr;
use seqmail_formula::evaluate::Point;
use seqmail_math::shape::mix;

use super::operations::{self, Operands, Operation};
use crate::bits::count_bits;

/// What a bank holds where an expression has no value.
pub const UNDEFINED: i64 = i64::MIN;

/// Weights are rounded to levels, this many to a bit.
const LEVELS_A_BIT: f64 = 2.0;
/// No bank goes beyond this weight, even if its leaves give few distinct values.
const LAST_LEVEL: usize = 80;
/// Most trials repeat earlier values. A bank gives up after this many for each place in it.
const TRIALS_A_PLACE: usize = 6;
/// The constants, with their weights. Larger ones are made of these, or solved for.
const CONSTANTS: [(i64, f64); 14] = [
    (1, 2.0),
    (2, 2.5),
    (3, 3.5),
    (4, 4.5),
    (5, 5.0),
    (6, 5.5),
    (10, 5.5),
    (7, 6.0),
    (8, 6.0),
    (9, 6.5),
    (12, 6.5),
    (11, 7.5),
    (16, 7.5),
    (100, 7.5),
];
/// The weight of reading an earlier term at an expression.
const RECALL_WEIGHT: f64 = 3.0;
/// An expression is on average this much cheaper than the last of its level.
const WITHIN_LEVEL_SAVING: f64 = 0.5;

#[derive(Clone)]
pub struct Leaf {
    pub expr: Expr,
    pub weight: f64,
}

impl Leaf {
    pub fn known(text: &str, weight: f64) -> Leaf {
        Leaf { expr: Expr::known(text), weight }
    }
}

pub struct Plan<'a> {
    pub leaves: Vec<Leaf>,
    pub points: &'a [Point],
    /// An expression must have a value at this many of the first points.
    pub required: usize,
    pub has_tests: bool,
    /// How many expressions to list.
    pub size: usize,
}

#[derive(Clone, Copy)]
enum Node {
    Leaf(u32),
    /// `a(u)`.
    Recalled(u32),
    Applied(&'static Operation, [u32; 2]),
}

/// Expressions are known by their place in it.
pub struct Bank {
    leaves: Vec<Leaf>,
    nodes: Vec<Node>,
    bits: Vec<f32>,
    /// Each expression's values together.
    values: Vec<i64>,
    width: usize,
    /// The terms from `a(1)`, if expressions may read them.
    terms: Vec<i64>,
}

impl Bank {
    pub fn new(plan: Plan) -> Bank {
        Bank::recalling(plan, &[])
    }

    /// With `a(u)` too, which is one of these terms if `u` is from 1 to `n - 1`.
    pub fn recalling(plan: Plan, terms: &[i64]) -> Bank {
        let mut leaves = plan.leaves.clone();
        leaves.extend(CONSTANTS.map(|(value, weight)| Leaf { expr: value.into(), weight }));
        let width = plan.points.len();
        let values = Vec::with_capacity(plan.size * width);
        let terms = terms.to_vec();
        let bank = Bank { leaves, nodes: Vec::new(), bits: Vec::new(), values, width, terms };
        let seen = HashSet::with_capacity_and_hasher(plan.size, BuildHasherDefault::default());
        let mut builder = Builder {
            bank,
            trials_left: plan.size * TRIALS_A_PLACE,
            plan,
            levels: Vec::new(),
            seen,
        };
        while builder.levels.len() <= LAST_LEVEL && !builder.is_full() {
            builder.add_level();
        }
        builder.bank
    }

    pub fn places(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    pub fn bits(&self, place: usize) -> f64 {
        self.bits[place].into()
    }

    /// Its values at the points.
    pub fn values(&self, place: usize) -> &[i64] {
        &self.values[place * self.width..][..self.width]
    }

    /// Frees the values, for a caller that has taken what it needs of them.
    pub fn without_values(self) -> Bank {
        Bank { values: Vec::new(), width: 0, ..self }
    }

    pub fn at(&self, place: usize, point: &Point) -> Option<i64> {
        match self.nodes[place] {
            Node::Leaf(leaf) => self.leaves[leaf as usize].expr.word(point),
            Node::Recalled(u) => self.term(self.at(u as usize, point)?, point),
            Node::Applied(operation, [u, v]) => {
                let left = self.at(u as usize, point)?;
                let right = if u == v { left } else { self.at(v as usize, point)? };
                operation.at(left, right).filter(|&value| value != UNDEFINED)
            }
        }
    }

    fn term(&self, index: i64, point: &Point) -> Option<i64> {
        self.terms.get((1..point.n).contains(&index).then(|| index as usize - 1)?).copied()
    }

    pub fn expr(&self, place: usize) -> Expr {
        match self.nodes[place] {
            Node::Leaf(leaf) => self.leaves[leaf as usize].expr.clone(),
            Node::Recalled(u) => Expr::own_term(self.expr(u as usize)),
            Node::Applied(operation, [u, v]) => {
                let with_left = operation.template.substitute('u', &self.expr(u as usize));
                with_left.substitute('v', &self.expr(v as usize)).distributed()
            }
        }
    }
}

/// Fingerprints are well mixed already.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mix(hash ^ u64::from(byte)));
    }

    fn write_u64(&mut self, fingerprint: u64) {
        self.0 = fingerprint;
    }
}

struct Builder<'a> {
    bank: Bank,
    plan: Plan<'a>,
    /// The places of each level so far.
    levels: Vec<Range<usize>>,
    seen: HashSet<u64, BuildHasherDefault<AsItIs>>,
    trials_left: usize,
}

fn level_of(weight: f64) -> usize {
    (weight * LEVELS_A_BIT).round().max(1.0) as usize
}

impl Builder<'_> {
    fn is_full(&self) -> bool {
        self.bank.nodes.len() >= self.plan.size || self.trials_left == 0
    }

    fn add_level(&mut self) {
        let (level, start) = (self.levels.len(), self.bank.nodes.len());
        for leaf in 0..self.bank.leaves.len() {
            let Leaf { expr, weight } = &self.bank.leaves[leaf];
            if level_of(*weight) == level {
                let values =
                    self.plan.points.iter().map(|point| expr.word(point).unwrap_or(UNDEFINED));
                self.bank.values.extend(values);
                self.keep_if_new(Node::Leaf(leaf as u32));
            }
        }
        let recalled =
            level.checked_sub(level_of(RECALL_WEIGHT)).filter(|_| !self.bank.terms.is_empty());
        recalled
            .map(|rest| self.levels[rest].clone())
            .into_iter()
            .flatten()
            .for_each(|u| self.recall(u));
        let has_tests = self.plan.has_tests;
        for operation in operations::all().iter().filter(|one| has_tests || !one.is_test) {
            if let Some(rest) = level.checked_sub(level_of(operation.weight)) {
                self.apply_to_all(operation, rest);
            }
        }
        let places = start..self.bank.nodes.len();
        let by_place = count_bits(places.end) - WITHIN_LEVEL_SAVING;
        // A function of the first leaf costs what it does in every other search.
        self.bank.bits.extend(self.bank.nodes[places.clone()].iter().map(|node| match node {
            Node::Applied(operation, [0, _]) => {
                operation.library_bits().unwrap_or(by_place).min(by_place) as f32
            }
            _ => by_place as f32,
        }));
        self.levels.push(places);
    }

    /// Tries it on all operands whose levels add up to `total`.
    fn apply_to_all(&mut self, operation: &'static Operation, total: usize) {
        if operation.operands == Operands::One {
            // Functions of constants are only more constants.
            for u in self.levels[total].clone() {
                if !self.is_constant(u) {
                    self.try_one(operation, u, u);
                }
            }
            return;
        }
        for left in 1..total {
            for u in self.levels[left].clone() {
                let all = self.levels[total - left].clone();
                let end = if operation.operands == Operands::Alike {
                    all.end.min(u + 1)
                } else {
                    all.end
                };
                if self.is_full() {
                    return;
                }
                (all.start..end).for_each(|v| self.try_one(operation, u, v));
            }
        }
    }

    fn recall(&mut self, u: usize) {
        let indices = self.bank.values(u).iter().zip(self.plan.points);
        let terms: Option<Vec<i64>> =
            indices.map(|(&index, point)| self.bank.term(index, point)).collect();
        if let Some(terms) = terms.filter(|_| !self.is_constant(u) && !self.is_full()) {
            self.bank.values.extend(terms);
            self.keep_if_new(Node::Recalled(u as u32));
        }
    }

    fn is_constant(&self, place: usize) -> bool {
        let values = self.bank.values(place);
        values.iter().all(|&value| value == values[0])
    }

    fn try_one(&mut self, operation: &'static Operation, u: usize, v: usize) {
        if self.is_full() {
            return;
        }
        self.trials_left -= 1;
        let Bank { values, width, .. } = &mut self.bank;
        let start = values.len();
        for point in 0..*width {
            let (x, y) = (values[u * *width + point], values[v * *width + point]);
            let value = if x == UNDEFINED || y == UNDEFINED { None } else { operation.at(x, y) };
            if value.is_none() && point < self.plan.required {
                return values.truncate(start);
            }
            values.push(value.unwrap_or(UNDEFINED));
        }
        self.keep_if_new(Node::Applied(operation, [u as u32, v as u32]));
    }

    /// Its values stand last in the bank.
    fn keep_if_new(&mut self, node: Node) {
        let start = self.bank.nodes.len() * self.bank.width;
        let values = &self.bank.values[start..];
        let fingerprint =
            values.iter().fold(1, |hash: u64, &value| mix(hash.rotate_left(1) ^ value as u64));
        if !values[..self.plan.required].contains(&UNDEFINED) && self.seen.insert(fingerprint) {
            self.bank.nodes.push(node);
        } else {
            self.bank.values.truncate(start);
        }
    }
}
