//! Linear combinations: of one or two expressions and a polynomial, of three, and of two with a
//! common factor. Projected along the terms, two expressions that combine to them are proportional.

use seqmail_math::Fp;
use seqmail_math::sparse::{Projection, proportional, unlike_pairs};

use super::tables::{TABLES, column, power_of_n};
use super::trial::Search;
use crate::library::enumerate::{Column, Tree, WeightedSum};

/// The degrees that the polynomial may have, with their costs.
const DEGREES: [(usize, f64); 3] = [(0, 1.5), (2, 4.0), (4, 6.5)];
/// The cost of saying whether another expression follows.
const LINK_BITS: f64 = 1.0;
/// Supports come cheapest first, and each costs an elimination.
const SUPPORTS_SOLVED: usize = 60;
/// The cost of having a third expression, or a common factor.
const THIRD_BITS: f64 = 3.5;
/// A third expression or a common factor costs at most this much, since each takes a pass.
const DEAREST_THIRD: f64 = 8.5;

pub fn search(search: &mut Search) {
    let (window, first, rows) = (search.window(), search.first(), search.window().len());
    for (degree, bits) in DEGREES {
        let powers: Vec<Column> = (0..=degree).map(|one| power_of_n(one, first, rows)).collect();
        let count = TABLES.within(search.spare(bits));
        pairs(search, window, &powers, 0..count, bits, None);
    }
    for third in 0..TABLES.within(DEAREST_THIRD) {
        let bits = THIRD_BITS + TABLES.terms[third].bits;
        let count = TABLES.within(search.spare(bits - LINK_BITS));
        let free = [power_of_n(0, first, rows), column(third, first, rows)];
        pairs(search, window, &free, third + 1..count, bits, None);
        let [one, mut factor] = free;
        if !factor.residues.contains(&Fp::ZERO) {
            Fp::invert_all(&mut factor.residues);
            let quotients: Vec<Fp> =
                window.iter().zip(&factor.residues).map(|(&x, &y)| x * y).collect();
            pairs(search, &quotients, &[one], 0..count, bits, Some(&factor.tree));
        }
    }
}

/// Tries the terms among `candidates`, alone and in pairs, that make `target` with any multiples of
/// the `free` columns. The sequence is that times `factor`.
fn pairs(
    search: &mut Search,
    target: &[Fp],
    free: &[Column],
    candidates: std::ops::Range<usize>,
    bits: f64,
    factor: Option<&Tree>,
) {
    let (first, rows) = (search.first(), target.len());
    let mut spanning: Vec<&[Fp]> = free.iter().map(|column| column.residues.as_slice()).collect();
    let without = Projection::along(rows, &spanning).filter(|along| !along.kills(target));
    spanning.push(target);
    let Some((without, with)) = without.zip(Projection::along(rows, &spanning)) else {
        return;
    };
    let residues = |place: usize| TABLES.residues(candidates.start + place, first);
    let images: Vec<[Fp; 2]> =
        (0..candidates.len()).map(|place| with.of(residues(place))).collect();
    let singles = (0..images.len())
        .filter(|&place| images[place][0] == Fp::ZERO && !without.kills(residues(place)));
    let mut supports: Vec<Vec<usize>> = singles.map(|place| vec![place]).collect();
    for class in proportional(&images) {
        supports.extend(unlike_pairs(&class, |place| without.of(residues(place))).map(Vec::from));
    }
    let cost = |support: &[usize]| {
        bits + support
            .iter()
            .map(|place| LINK_BITS + TABLES.terms[candidates.start + place].bits)
            .sum::<f64>()
    };
    supports.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
    for support in supports.iter().take(SUPPORTS_SOLVED) {
        if !search.tries(cost(support) + WeightedSum::LEAST_WEIGHT_BITS * support.len() as f64) {
            break;
        }
        let chosen = support.iter().map(|place| column(candidates.start + place, first, rows));
        let columns = chosen.chain(free.iter().cloned());
        if let Some(WeightedSum { bits, spellings }) = WeightedSum::of(target, columns) {
            let times =
                |sum: Tree| factor.into_iter().cloned().fold(sum, |sum, factor| factor * sum);
            search.check(cost(support) + bits, &spellings.map(times));
        }
    }
}
