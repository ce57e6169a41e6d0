//! Weighted grammars, and the tables of all their cheap expressions.
//!
//! A choice costs `log2(total weight / its weight)` bits and an expression the sum of its choices,
//! so the costs within any one kind are those of a code: no more than `2^b` cost `b` bits or less.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use seqmail_math::Fp;
use seqmail_math::shape::mix;

use seqmail_formula::rough::{Point, Tree, Value};

/// A weight, a template in OEIS notation, and the kinds that fill its `u`, `v` and `w`.
pub type Production = (u32, &'static str, &'static [&'static Kind]);

/// A kind of expression. No kind may contain itself.
pub enum Kind {
    /// The `i`-th of these integers has weight `i^-STEEPNESS`.
    Integers(RangeInclusive<i64>),
    /// The expressions of these productions that cost at most so many bits.
    Within(f64, &'static [Production]),
}

/// How much rarer the larger constants in formulas are.
const STEEPNESS: f64 = 1.2;

pub struct Piece {
    pub tree: Tree,
    pub bits: f64,
}

/// The expressions of a kind, cheapest first: for each list of values at the points, the
/// shortest expression at the cost of the cheapest.
pub struct Table {
    pub pieces: Vec<Piece>,
    /// Each piece's values together.
    values: Vec<Value>,
    points: usize,
}

/// What a table holds where a piece has no value: nothing to a sum, and no number to a bound.
const UNDEFINED: Value = Value { residue: Fp::ZERO, real: f64::NAN };

impl Table {
    /// The values of a piece at the points.
    pub fn values(&self, piece: usize) -> &[Value] {
        &self.values[piece * self.points..][..self.points]
    }

    /// The pieces, and the residues of each in turn at the points.
    pub fn into_residues(self) -> (Vec<Piece>, Vec<Fp>) {
        (self.pieces, self.values.iter().map(|value| value.residue).collect())
    }

    /// How many pieces cost at most `bits`.
    pub fn within(&self, bits: f64) -> usize {
        self.pieces.partition_point(|piece| piece.bits <= bits)
    }
}

/// Builds tables at some points, each kind once.
pub struct Builder<'a> {
    points: &'a [Point],
    /// An expression without a value at more points than this is dropped.
    most_undefined: usize,
    /// The tables of the parts so far, each with the budget that it was built to.
    built: HashMap<*const Kind, (f64, Rc<Table>)>,
}

/// An expression not yet evaluated: a production, and the pieces that fill it.
struct Choice {
    bits: f64,
    production: usize,
    parts: [u32; Tree::HOLES],
}

impl<'a> Builder<'a> {
    pub fn new(points: &'a [Point], most_undefined: usize) -> Self {
        Builder { points, most_undefined, built: HashMap::new() }
    }

    pub fn table(&mut self, kind: &'static Kind) -> Table {
        match kind {
            Kind::Integers(range) => self.integers(range),
            Kind::Within(budget, productions) => self.expand(*budget, productions),
        }
    }

    /// A kind's table as far as `needed` bits at least.
    fn part(&mut self, kind: &'static Kind, needed: f64) -> Rc<Table> {
        let key = std::ptr::from_ref(kind);
        if self.built.get(&key).is_none_or(|(reached, _)| *reached < needed) {
            let built = match kind {
                Kind::Within(budget, rows) if needed < *budget => {
                    (needed, self.expand(needed, rows))
                }
                _ => (f64::INFINITY, self.table(kind)),
            };
            self.built.insert(key, (built.0, Rc::new(built.1)));
        }
        self.built[&key].1.clone()
    }

    fn integers(&self, range: &RangeInclusive<i64>) -> Table {
        let weight = |integer: i64| ((integer - range.start() + 1) as f64).powf(-STEEPNESS);
        let total: f64 = range.clone().map(weight).sum();
        let piece =
            |integer| Piece { tree: Tree::from(integer), bits: (total / weight(integer)).log2() };
        let points = self.points.len();
        let values = range.clone().flat_map(|integer| vec![Value::of(integer); points]).collect();
        Table { pieces: range.clone().map(piece).collect(), values, points }
    }

    fn expand(&mut self, budget: f64, productions: &[Production]) -> Table {
        let templates: Vec<Tree> = productions.iter().map(|row| Tree::known(row.1)).collect();
        let total: u32 = productions.iter().map(|row| row.0).sum();
        let cost = |row: &Production| (f64::from(total) / f64::from(row.0)).log2();
        let costs: Vec<f64> = productions.iter().map(cost).collect();
        let parts: Vec<Vec<Rc<Table>>> = productions
            .iter()
            .zip(&costs)
            .map(|(row, bits)| row.2.iter().map(|kind| self.part(kind, budget - bits)).collect())
            .collect();
        let choices = choices(budget, &costs, &parts);
        let points = self.points.len();
        let values = Vec::with_capacity(choices.len() * points);
        let mut table = Table { pieces: Vec::new(), values, points };
        let mut seen = HashMap::with_capacity(choices.len());
        for choice in choices {
            let template = &templates[choice.production];
            let chosen =
                parts[choice.production].iter().zip(choice.parts.map(|part| part as usize));
            let columns: Vec<&[Value]> = chosen.clone().map(|(of, part)| of.values(part)).collect();
            let start = table.values.len();
            if self.evaluate(template, &columns, &mut table.values) {
                let tree = template.filled(chosen.map(|(of, part)| of.pieces[part].tree.clone()));
                let key = fingerprint(&table.values[start..]);
                let index = *seen.entry(key).or_insert(table.pieces.len());
                match table.pieces.get_mut(index) {
                    None => table.pieces.push(Piece { tree, bits: choice.bits }),
                    Some(same) if tree.length() < same.tree.length() => same.tree = tree,
                    Some(_) => {}
                }
            }
            table.values.truncate(table.pieces.len() * points);
        }
        table.values.shrink_to_fit();
        table
    }

    /// Appends a template's values at the points, and says whether enough of them are defined.
    fn evaluate(&self, template: &Tree, parts: &[&[Value]], values: &mut Vec<Value>) -> bool {
        let mut undefined = 0;
        self.points.iter().enumerate().all(|(index, point)| {
            let holes = parts.iter().map(|part| part[index]);
            let defined = holes.clone().all(|value| !value.real.is_nan());
            let value = defined.then(|| template.at_holes(*point, holes)).flatten();
            undefined += usize::from(value.is_none());
            values.push(value.unwrap_or(UNDEFINED));
            undefined <= self.most_undefined
        })
    }
}

/// Every way to fill the productions within the budget, cheapest first.
fn choices(budget: f64, costs: &[f64], parts: &[Vec<Rc<Table>>]) -> Vec<Choice> {
    let mut all = Vec::new();
    for (production, (&bits, tables)) in
        costs.iter().zip(parts).enumerate().filter(|one| *one.1.0 <= budget)
    {
        let mut partial = vec![Choice { bits, production, parts: [0; Tree::HOLES] }];
        for (hole, table) in tables.iter().enumerate() {
            let extended = partial.iter().flat_map(|choice| {
                (0..table.within(budget - choice.bits)).map(move |piece| {
                    let mut parts = choice.parts;
                    parts[hole] = piece as u32;
                    Choice { bits: choice.bits + table.pieces[piece].bits, production, parts }
                })
            });
            partial = extended.collect();
        }
        all.extend(partial);
    }
    all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
    all
}

fn fingerprint(values: &[Value]) -> u64 {
    let word = |value: &Value| if value.real.is_nan() { u64::MAX } else { value.residue.value() };
    values.iter().fold(1, |hash, value| mix(hash ^ word(value)).wrapping_add(1))
}
