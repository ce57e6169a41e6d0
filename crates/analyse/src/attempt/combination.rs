//! The cheapest way to write some values as a combination of a few columns from a priced list.

use seqmail_formula::{Expr, sum};
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Field, Fp, Q, sparse, whole};

use crate::prices::{CHOSEN_WEIGHT_SAVING, rational_bits};

/// Supports come cheapest first, and each costs an elimination.
const SUPPORTS_PRICED: usize = 60;
/// With fewer values there is nothing to project, so every single column is tried.
const FEWEST_PROJECTED: usize = 3;
/// Saying that no more summands follow.
const END_BITS: f64 = 1.0;

#[derive(Clone)]
pub struct Combination {
    /// Each weight with the index of its column.
    pub weights: Vec<(Q, usize)>,
    pub bits: f64,
}

impl Combination {
    /// The combination of exactly these columns, if there is one with small weights.
    pub fn of(
        target: &[Fp],
        columns: &[Vec<Fp>],
        support: &[usize],
        price: impl Fn(usize) -> f64,
    ) -> Option<Combination> {
        let chosen = support.iter().map(|&index| columns[index].as_slice()).chain([target]);
        let weights = lift(
            &first_relation(target.len(), chosen)
                .filter(|weights| weights.len() > support.len())?,
        )?;
        let scale = -weights.last()?;
        let weights = weights
            .into_iter()
            .zip(support)
            .map(|(weight, &index)| (Q::new(weight, scale.clone()), index));
        let weights: Vec<(Q, usize)> = weights.filter(|(weight, _)| !weight.is_nil()).collect();
        let bits = END_BITS
            + weights
                .iter()
                .map(|(weight, index)| price(*index) + rational_bits(weight) - CHOSEN_WEIGHT_SAVING)
                .sum::<f64>();
        Some(Combination { weights, bits })
    }

    pub fn cheapest(
        target: &[Fp],
        columns: &[Vec<Fp>],
        most: usize,
        price: impl Fn(usize) -> f64 + Copy,
    ) -> Option<Combination> {
        let mut supports = if target.len() < FEWEST_PROJECTED {
            (0..columns.len()).map(|index| vec![index]).collect()
        } else {
            sparse::supports(target, &[], columns, most)
        };
        let cost = |support: &Vec<usize>| support.iter().map(|&index| price(index)).sum::<f64>();
        supports.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
        let priced = supports
            .iter()
            .take(SUPPORTS_PRICED)
            .filter_map(|support| Combination::of(target, columns, support, price));
        priced.min_by(|x, y| x.bits.total_cmp(&y.bits))
    }

    pub fn value(&self, column: impl Fn(usize) -> Option<Q>) -> Option<Q> {
        self.weights.iter().try_fold(whole(0), |sum, (weight, index)| {
            Some(sum.plus(&weight.times(&column(*index)?)))
        })
    }

    pub fn expr(&self, column: impl Fn(usize) -> Expr) -> Expr {
        sum(self.weights.iter().map(|(weight, index)| column(*index) * weight))
    }
}
