//! Coordination sequences of periodic tilings by triangles, squares, hexagons and dodecagons.
//!
//! Angles are in twelfths of a turn, so a point is an integer combination of twelfth roots of unity.

mod flags;
mod joining;

use std::collections::HashMap;

use num_bigint::BigUint;

use super::Counts;

pub const TURN: i8 = 12;
/// The greatest distance that is counted.
const FARTHEST: usize = 300;

/// The coefficients of `1, z, z^2, z^3`, where `z` is the root and `z^4 = z^2 - 1`.
type Point = [i16; 4];

/// One of a vertex's edges, and how the vertex at its end is placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub direction: i8,
    pub orbit: usize,
    pub rotation: i8,
    /// -1 if that vertex is a mirror image of its orbit's, otherwise 1.
    pub hand: i8,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tiling {
    /// The edges at one vertex of each orbit, anticlockwise from direction 0.
    pub orbits: Vec<Vec<Edge>>,
    /// The orbit that distances are taken from.
    pub centre: usize,
}

/// The sides of the regular polygon with this angle.
pub fn sides(angle: i8) -> usize {
    (TURN / (TURN / 2 - angle)) as usize
}

impl Tiling {
    /// The polygons round a vertex, read from where and in the sense that puts small ones first.
    pub fn vertex_type(&self, orbit: usize) -> Vec<usize> {
        let directions = || self.orbits[orbit].iter().map(|edge| edge.direction);
        let angles = directions().skip(1).chain([TURN]).zip(directions());
        let ring: Vec<usize> = angles.map(|(to, from)| sides(to - from)).collect();
        let turned = (0..ring.len()).map(|start| [&ring[start..], &ring[..start]].concat());
        let readings = turned.flat_map(|one| [one.iter().rev().copied().collect(), one]);
        readings.min().unwrap_or_default()
    }

    pub(super) fn counts(&self) -> Counts<'_> {
        let next_root = |&[a, b, c, d]: &Point| Some([-d, a, b + d, c]);
        let roots: Vec<Point> =
            std::iter::successors(Some([1, 0, 0, 0]), next_root).take(TURN as usize).collect();
        let mut inner = HashMap::new();
        let mut shell = HashMap::from([(Point::default(), (self.centre, 0, 1))]);
        Box::new((0..=FARTHEST).map(move |_| {
            let mut outer = HashMap::with_capacity(shell.len());
            for (point, &(orbit, rotation, hand)) in &shell {
                let placed = |angle: i8| (rotation + hand * angle).rem_euclid(TURN);
                for edge in &self.orbits[orbit] {
                    let step = roots[placed(edge.direction) as usize];
                    let to: Point = std::array::from_fn(|at| point[at] + step[at]);
                    if !shell.contains_key(&to) && !inner.contains_key(&to) {
                        outer.insert(to, (edge.orbit, placed(edge.rotation), hand * edge.hand));
                    }
                }
            }
            inner = std::mem::replace(&mut shell, outer);
            BigUint::from(inner.len())
        }))
    }
}

/// Each tiling with at most so many orbits of vertices, as the edges at a vertex of each orbit.
pub fn uniform(most_orbits: usize) -> Vec<Vec<Vec<Edge>>> {
    joining::symbols(most_orbits).iter().map(|symbol| flags::unfolded(symbol)).collect()
}
