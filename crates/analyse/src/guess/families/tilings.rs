//! Coordination sequences of the tilings by regular polygons that have up to six orbits of vertices.
//!
//! `1 4 8 13 18 24 26 35 39 44 50 54` counts the vertices of one by their distance from a vertex.

use seqmail_formula::model::tilings;
use std::sync::LazyLock;

use seqmail_formula::model::Model;
use seqmail_formula::model::tilings::{Edge, Tiling};

use super::{FEWEST_TERMS, offer};
use crate::attempt::Attempt;

const MOST_ORBITS: usize = 6;
/// Saying that the terms come from a tiling, and how many orbits it has.
const METHOD_BITS: f64 = 9.0;
/// No vertex has more neighbours, nor more than `n` times as many vertices at distance `n`.
const MOST_EDGES: i64 = 6;

/// The tilings with one orbit, with two, and so on. Listing them takes most of a second.
static TILINGS: LazyLock<[Vec<Vec<Vec<Edge>>>; MOST_ORBITS]> = LazyLock::new(|| {
    let mut all = [const { Vec::new() }; MOST_ORBITS];
    for orbits in tilings::uniform(MOST_ORBITS) {
        all[orbits.len() - 1].push(orbits);
    }
    all
});

pub fn guess(attempt: &mut Attempt) {
    let terms = attempt.view.small_head();
    if !may_count_vertices(&terms) {
        return;
    }
    for alike in TILINGS.iter() {
        for orbits in alike {
            let bits = METHOD_BITS + ((alike.len() * orbits.len()) as f64).log2();
            for centre in (0..orbits.len()).filter(|&at| orbits[at].len() as i64 == terms[1]) {
                let tiling = Tiling { orbits: orbits.clone(), centre };
                offer(attempt, "coordination-sequence", bits, Model::Tiling(tiling), [0, 0]);
            }
        }
    }
}

fn may_count_vertices(terms: &[i64]) -> bool {
    let is_likely = |(&term, n): (&i64, i64)| n < term && term <= MOST_EDGES * n;
    terms.len() >= FEWEST_TERMS
        && terms[0] == 1
        && terms[1] >= 3
        && terms.iter().zip(0..).skip(1).all(is_likely)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tilings_are_as_many_as_galebach_found() {
        // A068599, less the tiling with octagons.
        assert_eq!(TILINGS.each_ref().map(Vec::len), [10, 20, 61, 151, 332, 673]);
    }

    #[test]
    fn no_tiling_is_turned_away_unseen() {
        for orbits in TILINGS.iter().flatten() {
            for centre in 0..orbits.len() {
                let model = Model::Tiling(Tiling { orbits: orbits.clone(), centre });
                let terms: Vec<i64> =
                    model.counts().take(12).map(|count| count.try_into().unwrap()).collect();
                assert!(may_count_vertices(&terms), "{terms:?}");
            }
        }
    }
}
