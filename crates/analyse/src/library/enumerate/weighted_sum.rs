//! Sums of multiples of a few expressions, fitted to some values.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use seqmail_math::{Field, Fp, Q};

use crate::attempt::combination::Combination;
use seqmail_formula::rough::{Point, Tree};

/// The cost of saying that a column's weight is not zero.
const PRESENCE_BITS: f64 = 2.0;

/// An expression with its residues at the places that are fitted.
#[derive(Clone)]
pub struct Column {
    pub tree: Tree,
    pub residues: Vec<Fp>,
}

impl Column {
    /// Each `n^i*k^j` up to a total degree, at these cells.
    pub fn monomials(degree: usize, cells: &[Point]) -> Vec<Column> {
        static MONOMIAL: LazyLock<Tree> = LazyLock::new(|| Tree::known("n^u*k^v"));
        let monomial = |(i, j): (usize, usize)| Column {
            tree: MONOMIAL.filled([i, j].map(|power| Tree::from(power as i64))),
            residues: cells
                .iter()
                .map(|&(n, k)| Fp::from(n).power(i) * Fp::from(k).power(j))
                .collect(),
        };
        (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))).map(monomial).collect()
    }
}

pub struct WeightedSum {
    /// The cost of the weights.
    pub bits: f64,
    /// With the weights' common factor and denominator taken out, and without.
    pub spellings: [Tree; 2],
}

impl WeightedSum {
    /// The least that a weight costs, which is when it is 1.
    pub const LEAST_WEIGHT_BITS: f64 = 3.5;

    /// The sum that gives `target`, if there is one with small weights.
    pub fn of(target: &[Fp], columns: impl IntoIterator<Item = Column>) -> Option<WeightedSum> {
        let (trees, columns): (Vec<Tree>, Vec<Vec<Fp>>) =
            columns.into_iter().map(|column| (column.tree, column.residues)).unzip();
        let all: Vec<usize> = (0..trees.len()).collect();
        let Combination { weights, bits } =
            Combination::of(target, &columns, &all, |_| PRESENCE_BITS)?;
        let shared = |(above, below): (BigInt, BigInt), (weight, _): &(Q, usize)| {
            (above.gcd(weight.numer()), below.lcm(weight.denom()))
        };
        let common = Q::from(weights.iter().fold((0.into(), 1.into()), shared));
        let over = |divisor: &Q| {
            let multiple =
                |(weight, index): &(Q, usize)| Tree::from(weight / divisor) * trees[*index].clone();
            weights.iter().map(multiple).reduce(|sum, multiple| sum + multiple)
        };
        let spellings = [over(&common)? * Tree::from(common), over(&Q::ONE)?];
        Some(WeightedSum { bits, spellings })
    }
}
