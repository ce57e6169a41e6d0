//! Models from linear recurrences, fitted to the equations that touch no gap and no suspect term,
//! and then run both ways.

use std::ops::Range;

use num_bigint::BigInt;
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Field, Fp, Q, residue, whole};

use crate::prices::list_bits;
use crate::readings::mending::{MOST_IRREGULAR, MOST_WRONG};
use crate::recurrence::Monomial;

/// The order, the degree of the coefficients, and how many powers of `n` may be added.
#[rustfmt::skip]
const SHAPES: [(usize, usize, usize); 12] = [
    (0, 0, 10), (1, 0, 4), (2, 0, 3), (3, 0, 2), (4, 0, 1), (5, 0, 1), (6, 0, 1), (8, 0, 0),
    (1, 3, 1), (2, 1, 1), (2, 2, 0), (3, 1, 0),
];
/// Longer lists have a long sound prefix, which other models use.
const MOST_TERMS: usize = 256;
/// Exact arithmetic on terms this long in all is too slow to try many relations.
const MOST_BITS: u64 = 100_000;
/// The terms are cut into this many blocks at most, and every pair of blocks is suspected in turn.
const BLOCKS: usize = 26;
/// Equations beyond the unknowns that are enough to tell a relation from an accident.
const SPARE_ROWS: usize = 5;
/// Small terms fit many relations; only the cheapest are run.
const KEPT: usize = 6;

struct Relation {
    order: usize,
    weighted: Vec<(BigInt, Monomial)>,
    bits: f64,
    /// A place where it holds.
    anchor: usize,
}

pub fn models(known: &[Option<Q>], may_correct: bool) -> Vec<Vec<Q>> {
    let bits: u64 =
        known.iter().flatten().map(|term| term.numer().bits() + term.denom().bits()).sum();
    if known.len() > MOST_TERMS || bits > MOST_BITS {
        return Vec::new();
    }
    let residues: Vec<Fp> =
        known.iter().map(|term| term.as_ref().map_or(Fp::ZERO, residue)).collect();
    let suspects = suspects(known.len(), may_correct);
    let mut found: Vec<Relation> = Vec::new();
    for (order, degree, added) in SHAPES.into_iter().filter(|shape| shape.0 < known.len()) {
        let lags = (0..=degree)
            .flat_map(|power| (0..=order).map(move |lag| Monomial::lag(lag).times_n(power)));
        let monomials: Vec<Monomial> =
            lags.chain((0..added).map(|power| Monomial::ONE.times_n(power))).collect();
        let places = order..known.len();
        let columns: Vec<Vec<Fp>> = monomials
            .iter()
            .filter_map(|monomial| monomial.column(&places, &residues, |_| None))
            .collect();
        let whole_rows: Vec<usize> =
            places.rev().filter(|&n| known[n - order..=n].iter().all(Option::is_some)).collect();
        for blocks in &suspects {
            let is_sound =
                |&&n: &&usize| blocks.iter().all(|block| n < block.start || n >= block.end + order);
            let rows: Vec<usize> = whole_rows
                .iter()
                .filter(is_sound)
                .copied()
                .take(monomials.len() + SPARE_ROWS)
                .collect();
            // No more columns than rows, so that a relation has been checked at least once.
            let picked = columns
                .iter()
                .take(rows.len())
                .map(|column| rows.iter().map(|n| column[n - order]).collect::<Vec<Fp>>());
            let Some(weights) =
                first_relation(rows.len(), picked).and_then(|weights| lift(&weights))
            else {
                continue;
            };
            let bits = list_bits(&weights) + order as f64;
            let weighted = weights
                .into_iter()
                .zip(monomials.iter().copied())
                .filter(|pair| pair.0.bits() > 0)
                .collect();
            let relation = Relation { order, weighted, bits, anchor: rows[rows.len() / 2] };
            if found.iter().all(|other| other.weighted != relation.weighted) {
                found.push(relation);
            }
        }
    }
    found.sort_by(|x, y| x.bits.total_cmp(&y.bits));
    found.iter().take(KEPT).filter_map(|relation| relation.run(known)).collect()
}

/// Each set of stretches that may hold the irregular or wrong terms.
fn suspects(count: usize, may_correct: bool) -> Vec<Vec<Range<usize>>> {
    let mut sets: Vec<Vec<Range<usize>>> =
        (0..=MOST_IRREGULAR).map(|head| Vec::from_iter((head > 0).then_some(0..head))).collect();
    if may_correct {
        let size = count.div_ceil(BLOCKS);
        let block = |index: usize| index * size..(index + 1) * size;
        for second in 0..count.div_ceil(size) {
            sets.extend((0..=second).rev().map(|first| vec![block(first), block(second)]));
        }
        let tails = (count / 3..count - MOST_WRONG).step_by(size);
        sets.extend(tails.map(|start| Vec::from_iter(Some(start..count))));
    }
    sets
}

impl Relation {
    fn run(&self, known: &[Option<Q>]) -> Option<Vec<Q>> {
        let mut terms: Vec<Q> = known.iter().map(|term| term.clone().unwrap_or_default()).collect();
        let oldest = self.weighted.iter().map(|(_, monomial)| monomial.order()).max()?;
        let forward = (self.anchor + 1..known.len()).map(|n| (n, n));
        let backward = (0..self.anchor - self.order).rev().map(|place| (place, place + oldest));
        for (place, n) in forward.chain(backward) {
            let [at_zero, at_one] = [0, 1].map(|value| {
                terms[place] = whole(value);
                self.value(&terms, n)
            });
            let (at_zero, at_one) = (at_zero?, at_one?);
            // Where the relation does not decide a term, the sender's stands.
            let solved = at_zero.minus(&at_one).reciprocal().map(|inverse| at_zero.times(&inverse));
            terms[place] = solved.or_else(|| known[place].clone())?;
            (terms[place].numer().bits() + terms[place].denom().bits() < MOST_BITS / 10)
                .then_some(())?;
        }
        Some(terms)
    }

    fn value(&self, terms: &[Q], n: usize) -> Option<Q> {
        self.weighted.iter().try_fold(whole(0), |sum, (weight, monomial)| {
            let value = monomial.column(&(n..n + 1), terms, |_| None)?.pop()?;
            Some(sum.plus(&value.times(&Q::of_big(weight))))
        })
    }
}
