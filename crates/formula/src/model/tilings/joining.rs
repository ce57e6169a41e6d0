//! Lists the uniform tilings by joining the edges of vertices in every way that closes the polygons.
//!
//! The angles at each vertex make a full turn, so any such joining unfolds into the plane. The method
//! is Marek Čtrnáct's.

use std::collections::BTreeSet;

use super::flags::{Flag, canonical, is_minimal, vertices};

/// Each tiling with at most so many orbits of vertices, once.
pub fn symbols(most_orbits: usize) -> BTreeSet<Vec<Flag>> {
    let vertices = vertices();
    let starting_with = |first: usize| {
        let mut joining = Joining {
            flags: vertices[first][0].clone(),
            spare: vertices[first..].iter().flatten().map(Vec::as_slice).collect(),
            found: BTreeSet::new(),
        };
        joining.complete(most_orbits - 1);
        joining.found
    };
    (0..vertices.len()).flat_map(starting_with).collect()
}

struct Joining<'a> {
    flags: Vec<Flag>,
    /// The vertices that may be added, each to be joined at its first flag.
    spare: Vec<&'a [Flag]>,
    found: BTreeSet<Vec<Flag>>,
}

/// What two flags must share for their edges to be joined.
fn profile(flags: &[Flag], at: usize) -> (i8, i8, bool) {
    let beside = flags[at].other_polygon;
    (flags[at].angle, flags[beside].angle, beside == at)
}

impl Joining<'_> {
    fn complete(&mut self, orbits_left: usize) {
        let count = self.flags.len();
        let loose = (0..count).filter(|&at| self.flags[at].other_vertex.is_none());
        // The polygon that is nearest to closing leaves the fewest choices.
        let Some((missing, at)) = loose.map(|at| (self.missing_corners(at), at)).min() else {
            if is_minimal(&self.flags) {
                self.found.insert(canonical(&self.flags));
            }
            return;
        };
        let wanted = profile(&self.flags, at);
        for other in 0..count {
            if self.flags[other].other_vertex.is_none() && profile(&self.flags, other) == wanted {
                self.join(at, other, orbits_left);
            }
        }
        if orbits_left == 0 || missing == Some(0) {
            return;
        }
        for place in 0..self.spare.len() {
            let vertex = self.spare[place];
            if profile(vertex, 0) == wanted {
                self.flags.extend(vertex.iter().map(|flag| flag.renumbered(|old| old + count)));
                self.join(at, count, orbits_left - 1);
                self.flags.truncate(count);
            }
        }
    }

    fn join(&mut self, one: usize, other: usize, orbits_left: usize) {
        let [beside_one, beside_other] = [one, other].map(|at| self.flags[at].other_polygon);
        let pairs =
            [(one, other), (other, one), (beside_one, beside_other), (beside_other, beside_one)];
        pairs.iter().for_each(|&(from, to)| self.flags[from].other_vertex = Some(to));
        if self.missing_corners(one).and(self.missing_corners(beside_one)).is_some() {
            self.complete(orbits_left);
        }
        pairs.iter().for_each(|&(from, _)| self.flags[from].other_vertex = None);
    }

    /// How many corners the polygon at a flag lacks; `None` if it has too many, or closes wrongly.
    fn missing_corners(&self, start: usize) -> Option<usize> {
        let sides = self.flags[start].sides();
        let step = |&at: &usize| Some(self.flags[self.flags[at].other_vertex?].other_edge);
        let corners = |from: usize| std::iter::successors(Some(from), step).take(sides + 1);
        let (ahead, last) = corners(start).enumerate().last()?;
        if ahead == sides {
            return (last == start).then_some(0);
        }
        sides.checked_sub(ahead + corners(self.flags[start].other_edge).count())
    }
}
