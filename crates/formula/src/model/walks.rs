//! Walks from the origin that never make a coordinate negative.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::Counts;

/// The most steps that are taken in two dimensions, and in three.
const LONGEST: [usize; 2] = [128, 48];

/// A point or a step. In two dimensions, the third coordinate is 0.
pub type Vector = [i8; 3];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Walks {
    pub dimensions: usize,
    pub steps: Vec<Vector>,
    /// So many of the first coordinates must end at 0.
    pub returning: usize,
    /// Term `n` counts the walks of this many times `n` steps.
    pub stride: usize,
}

/// Where a step leads, unless it leaves the region.
pub fn moved(point: Vector, step: Vector) -> Option<Vector> {
    let to: Vector = std::array::from_fn(|axis| point[axis].wrapping_add(step[axis]));
    to.iter().all(|&coordinate| coordinate >= 0).then_some(to)
}

impl Walks {
    pub(super) fn counts(&self) -> Counts<'_> {
        let mut ends = HashMap::from([(Vector::default(), BigUint::from(1u8))]);
        let all = (0..LONGEST[usize::from(self.dimensions > 2)]).map(move |taken| {
            if taken > 0 {
                ends = self.after_a_step(&ends);
            }
            let has_returned = |point: &Vector| point[..self.returning].iter().all(|&x| x == 0);
            ends.iter().filter(|end| has_returned(end.0)).map(|end| end.1).sum()
        });
        Box::new(all.step_by(self.stride))
    }

    fn after_a_step(&self, ends: &HashMap<Vector, BigUint>) -> HashMap<Vector, BigUint> {
        let mut next: HashMap<Vector, BigUint> = HashMap::with_capacity(ends.len());
        for (&point, ways) in ends {
            for to in self.steps.iter().filter_map(|&step| moved(point, step)) {
                *next.entry(to).or_default() += ways;
            }
        }
        next
    }
}
