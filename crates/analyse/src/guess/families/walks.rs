//! Walks with small steps in a quadrant or an octant.
//!
//! `1 1 3 10 40 161 711 3244` counts those with six of the steps in `{-1,0,1}^3`.

use rayon::prelude::*;
use seqmail_formula::model::Model;
use seqmail_formula::model::walks::{Vector, Walks, moved};

use super::{FEWEST_TERMS, offer};
use crate::attempt::Attempt;
use crate::prices::subset_bits;

/// The most steps to choose from in the plane, which is all, and in space.
const MOST_STEPS: [u32; 2] = [8, 6];
/// Walks of up to this many steps are counted one by one, which turns most sets of steps away.
const LONGEST_LISTED: usize = 5;
/// Of those that are left, this many are counted in full.
const FOLLOWED_UP: usize = 200;
/// Saying that the terms count walks, and in how many dimensions.
const METHOD_BITS: f64 = 7.0;
/// The ways that a walk in the plane may have to end, as in [`Walks`], with their costs.
const ENDINGS: [(usize, usize, f64); 5] =
    [(0, 1, 0.0), (1, 1, 2.0), (2, 1, 2.0), (1, 2, 3.0), (2, 2, 3.0)];

pub fn guess(attempt: &mut Attempt) {
    let terms = attempt.view.small_head();
    if terms.len() < FEWEST_TERMS || terms[0] != 1 || terms.iter().any(|&term| term < 0) {
        return;
    }
    for (dimensions, endings) in [(2, &ENDINGS[..]), (3, &ENDINGS[..1])] {
        let all = small_steps(dimensions);
        for &(returning, stride, bits) in endings {
            let fits = |steps: &[Vector]| {
                let count = |n: usize| count_from([0; 3], steps, n * stride, returning);
                (1..=LONGEST_LISTED / stride).all(|n| count(n) == terms[n])
            };
            let sizes = (1..=MOST_STEPS[dimensions - 2]).into_par_iter();
            let found: Vec<Vec<Vector>> =
                sizes.flat_map_iter(|size| chosen(&all, size, &fits)).collect();
            for steps in found.into_iter().take(FOLLOWED_UP) {
                let bits = METHOD_BITS + bits + subset_bits(all.len(), steps.len());
                let walks = Walks { dimensions, steps, returning, stride };
                offer(attempt, "lattice-walks", bits, Model::Walks(walks), [0, 0]);
            }
        }
    }
}

fn small_steps(dimensions: usize) -> Vec<Vector> {
    let step = |code: i8| [9, 3, 1].map(|place| code / place % 3 - 1);
    (0..27).map(step).filter(|step| *step != [0; 3] && (dimensions == 3 || step[2] == 0)).collect()
}

/// The sets of so many steps that pass the test. Of those in space that differ only in the names of
/// the axes, only the first is given.
fn chosen(all: &[Vector], size: u32, fits: &impl Fn(&[Vector]) -> bool) -> Vec<Vec<Vector>> {
    let is_first = |steps: &[Vector]| {
        [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].iter().all(|axes| {
            let mut renamed: Vec<Vector> =
                steps.iter().map(|step| axes.map(|axis| step[axis])).collect();
            renamed.sort_unstable();
            *steps <= *renamed
        })
    };
    let (mut found, mut steps) = (Vec::new(), Vec::new());
    // Gosper's trick gives the next number with as many bits set.
    let next = |&set: &u32| {
        let carried = set + (set & set.wrapping_neg());
        Some(carried | (set ^ carried) >> (2 + set.trailing_zeros()))
    };
    for set in
        std::iter::successors(Some((1 << size) - 1), next).take_while(|set| set >> all.len() == 0)
    {
        steps.clear();
        steps.extend((0..all.len()).filter(|at| set >> at & 1 == 1).map(|at| all[at]));
        if fits(&steps) && (all.iter().all(|step| step[2] == 0) || is_first(&steps)) {
            found.push(steps.clone());
        }
    }
    found
}

fn count_from(point: Vector, steps: &[Vector], length: usize, returning: usize) -> i64 {
    if length == 0 {
        return point[..returning].iter().all(|&x| x == 0).into();
    }
    let next = steps.iter().filter_map(|&step| moved(point, step));
    next.map(|to| count_from(to, steps, length - 1, returning)).sum()
}
