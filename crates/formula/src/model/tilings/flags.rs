//! A tiling up to its symmetries, as a Delaney–Dress symbol.
//!
//! A flag is a vertex with one of its edges and a polygon beside that. Changing one of the three gives
//! another flag, or the same one where a mirror lies between.

use std::collections::{BTreeMap, HashMap};

use crate::model::tilings::{Edge, TURN, sides};

/// Those of the triangle, the square, the hexagon and the dodecagon. The octagon is in one tiling
/// only, whose sequence has a short formula.
const ANGLES: std::ops::RangeInclusive<i8> = 2..=5;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flag {
    /// That of its polygon.
    pub angle: i8,
    pub other_edge: usize,
    pub other_polygon: usize,
    /// `None` until its edge is joined.
    pub other_vertex: Option<usize>,
}

impl Flag {
    pub fn renumbered(self, number: impl Fn(usize) -> usize) -> Flag {
        Flag {
            angle: self.angle,
            other_edge: number(self.other_edge),
            other_polygon: number(self.other_polygon),
            other_vertex: self.other_vertex.map(&number),
        }
    }

    pub fn sides(&self) -> usize {
        sides(self.angle)
    }
}

/// The flags in the order that a search from one of them meets them. Equal symbols have equal lists.
pub fn seen_from(flags: &[Flag], start: usize) -> Vec<Flag> {
    let (mut order, mut numbers) = (vec![start], vec![usize::MAX; flags.len()]);
    numbers[start] = 0;
    let mut done = 0;
    while let Some(flag) = order.get(done).map(|&at| flags[at]) {
        for next in [flag.other_edge, flag.other_polygon].into_iter().chain(flag.other_vertex) {
            if numbers[next] == usize::MAX {
                numbers[next] = order.len();
                order.push(next);
            }
        }
        done += 1;
    }
    order.iter().map(|&at| flags[at].renumbered(|other| numbers[other])).collect()
}

pub fn canonical(flags: &[Flag]) -> Vec<Flag> {
    (0..flags.len()).map(|start| seen_from(flags, start)).min().unwrap_or_default()
}

/// Whether any two flags can be told apart, so that the tiling has no symmetry beyond the symbol's.
pub fn is_minimal(flags: &[Flag]) -> bool {
    let (mut classes, mut count) = (vec![0; flags.len()], 1);
    loop {
        let mut finer: HashMap<Flag, usize> = HashMap::new();
        let class_of = |flag: &Flag| {
            let new = finer.len();
            *finer.entry(flag.renumbered(|other| classes[other])).or_insert(new)
        };
        classes = flags.iter().map(class_of).collect();
        if std::mem::replace(&mut count, finer.len()) == count {
            return count == flags.len();
        }
    }
}

/// Every way to put polygons round a vertex and give it symmetries. Each is listed as seen from each
/// of its flags.
pub fn vertices() -> Vec<Vec<Vec<Flag>>> {
    let mut all: BTreeMap<Vec<Flag>, Vec<Vec<Flag>>> = BTreeMap::new();
    let mut sectors = vec![Vec::new()];
    while let Some(sector) = sectors.pop() {
        let total: i8 = sector.iter().sum();
        let fitting = ANGLES.filter(|angle| total + angle <= TURN);
        sectors.extend(fitting.map(|angle| [&sector[..], &[angle]].concat()));
        if total > 0 && TURN % total == 0 {
            for flags in with_symmetries(&sector) {
                let views = all.entry(canonical(&flags)).or_default();
                views.extend((0..flags.len()).map(|start| seen_from(&flags, start)));
                views.sort();
                views.dedup();
            }
        }
    }
    all.into_values().collect()
}

/// The vertex that repeats a sector of polygons: without a mirror, and with each that fits.
fn with_symmetries(sector: &[i8]) -> Vec<Vec<Flag>> {
    let count = 2 * sector.len();
    let flag = |at: usize| Flag {
        angle: sector[at / 2],
        other_edge: at ^ 1,
        other_polygon: (if at % 2 == 1 { at + 1 } else { at + count - 1 }) % count,
        other_vertex: None,
    };
    let ring: Vec<Flag> = (0..count).map(flag).collect();
    let folded = (1..count).step_by(2).filter_map(|axis| {
        let image = |at: usize| (axis + count - at) % count;
        let halved: Vec<Flag> =
            ring.iter().map(|flag| flag.renumbered(|at| at.min(image(at)))).collect();
        (0..count).all(|at| ring[at].angle == ring[image(at)].angle).then(|| seen_from(&halved, 0))
    });
    folded.chain([ring.clone()]).collect()
}

/// The edges at a vertex of each orbit.
pub fn unfolded(flags: &[Flag]) -> Vec<Vec<Edge>> {
    // For each flag its orbit, the direction of its edge, and 1 if its polygon is anticlockwise of that.
    let mut places: Vec<Option<(usize, i8, i8)>> = vec![None; flags.len()];
    let mut orbits: Vec<Vec<(i8, usize)>> = Vec::new();
    while let Some(mut at) = places.iter().position(Option::is_none) {
        let (mut direction, mut edges) = (0, Vec::new());
        while direction < TURN {
            let Flag { angle, other_edge, .. } = flags[at];
            edges.push((direction, at));
            places[at].get_or_insert((orbits.len(), direction, 1));
            direction += angle;
            places[other_edge].get_or_insert((orbits.len(), direction, -1));
            at = flags[other_edge].other_polygon;
        }
        orbits.push(edges);
    }
    let edge = |&(direction, at): &(i8, usize)| {
        let (orbit, back, side) = places[flags[at].other_vertex?]?;
        // From the far end, the same polygon is clockwise of the edge.
        let rotation = (direction + TURN / 2 + side * back).rem_euclid(TURN);
        Some(Edge { direction, orbit, rotation, hand: -side })
    };
    orbits.iter().map(|edges| edges.iter().filter_map(edge).collect()).collect()
}
