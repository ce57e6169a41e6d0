//! Finds the power series among some targets that are a linear combination of up to four from a long
//! list of atoms, constant terms aside.
//!
//! A few random linear forms turn each series into a point of projective space. Two series are
//! proportional when their points coincide, which a hash table sees. Projecting from a point takes
//! its series out of all the others, so each projection lets the table see relations one term
//! longer, whatever their weights. The steps are shared out among the points to project from by
//! their rank, and a projection takes as many of the cheapest points as its share pays for.

use crate::Fp;
use crate::shape::mix;

/// How many places a series lags behind an unknown one `A`: its coefficient of `x^n` is settled by those
/// of `A` up to `x^(n - lag)`. An equation determines `A` if its right side lags behind its left.
pub type Lag = i8;

/// Each projection uses up one coordinate, and the last one is the hash key.
const COORDINATES: usize = 4;

/// A projection of fewer points is not worth the inversion that it starts with.
const FEWEST_POINTS: usize = 40;

/// Shares go as `1/(rank + ZIPF_OFFSET)`. The mean one is about `TYPICAL_SHARE` times the least.
const ZIPF_OFFSET: f64 = 1.5;
const TYPICAL_SHARE: usize = 4;

/// The part of the steps spent on projecting from targets; the rest goes to projecting from atoms,
/// which gains little when no further projection can follow.
const PAIRS_SHARE: f64 = 0.4;
const LAST_PAIRS_SHARE: f64 = 0.8;

/// A projection from an atom keeps so few points that most of its share is left for later ones.
const STEPS_PER_ATOM_KEPT: usize = 5;

/// Terms that are nearly all zero satisfy any number of relations.
const MOST_RELATIONS: usize = 2000;

/// A target and the atoms whose span it lies in, by their ranks.
pub struct Relation {
    pub target: usize,
    pub atoms: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Point {
    at: [Fp; COORDINATES],
    rank: u32,
    lag: Lag,
}

/// The point of each series and lag, from the coefficients of `x` to `x^(window - 1)`.
pub fn points<'a>(all: impl Iterator<Item = (&'a [Fp], Lag)>, window: usize) -> Vec<Point> {
    let form = |seed: usize| -> Vec<Fp> {
        (1..window).map(|n| Fp::from(mix((seed * window + n) as u64) as i64)).collect()
    };
    let (divisor, forms) = (form(COORDINATES), std::array::from_fn::<_, COORDINATES, _>(form));
    let (points, divisors) = all
        .zip(0..)
        .map(|((series, lag), rank)| {
            let at = forms.each_ref().map(|form| Fp::dot(form, &series[1..]));
            (Point { at, rank, lag }, Fp::dot(&divisor, &series[1..]))
        })
        .unzip();
    divided(points, divisors, COORDINATES)
}

/// Divides each point's first `kept` coordinates by its divisor, and drops those that have none.
fn divided(mut points: Vec<Point>, mut divisors: Vec<Fp>, kept: usize) -> Vec<Point> {
    Fp::invert_all(&mut divisors);
    let mut inverses = divisors.into_iter();
    points.retain_mut(|point| {
        let inverse = inverses.next().unwrap_or_default();
        point.at[..kept].iter_mut().for_each(|coordinate| *coordinate = *coordinate * inverse);
        inverse != Fp::ZERO
    });
    points
}

/// The first `count` points as seen from `centre`, in `kept` coordinates.
fn project(points: &[Point], count: usize, centre: &Point, kept: usize) -> Vec<Point> {
    let (points, divisors) = points[..count.min(points.len())]
        .iter()
        .map(|point| {
            let at = std::array::from_fn(|i| point.at[i] - centre.at[i]);
            (Point { at, ..*point }, point.at[kept] - centre.at[kept])
        })
        .unzip();
    divided(points, divisors, kept)
}

/// The steps for the first, second, … point to project from: Zipf's law, as far as it pays.
fn shares(steps: f64) -> impl Iterator<Item = usize> {
    let takers = steps / (TYPICAL_SHARE * FEWEST_POINTS) as f64;
    let harmonic_sum = takers.ln().max(ZIPF_OFFSET);
    let share = move |rank: u32| (steps / harmonic_sum / (f64::from(rank) + ZIPF_OFFSET)) as usize;
    (0..).map(share).take_while(|&share| share >= FEWEST_POINTS)
}

/// An open-addressing table of places in a list of points, by first coordinate.
#[derive(Default)]
struct Index(Vec<u32>);

impl Index {
    const EMPTY: u32 = u32::MAX;

    fn clear_for(&mut self, count: usize) {
        self.0.clear();
        self.0.resize((4 * count).next_power_of_two(), Index::EMPTY);
    }

    /// The first listed point that coincides with `point` and lags by more than `lag`; failing
    /// that, the slot for `point`.
    fn find<'a>(&self, listed: &'a [Point], point: &Point, lag: Lag) -> Result<&'a Point, usize> {
        let mut slot = point.at[0].value() as usize;
        loop {
            slot = (slot + 1) & (self.0.len() - 1);
            match listed.get(self.0[slot] as usize) {
                None => return Err(slot),
                Some(other) if other.at[0] == point.at[0] && other.lag > lag => return Ok(other),
                Some(_) => {}
            }
        }
    }
}

#[derive(Default)]
struct Search {
    index: Index,
    /// The atoms projected from so far.
    centres: Vec<Point>,
    found: Vec<Relation>,
}

/// The relations that about `steps` projections of a point reveal. Both lists are cheapest first.
/// Every atom of a relation lags behind its target, so that no relation is a mere identity.
pub fn relations(targets: Vec<Point>, atoms: Vec<Point>, steps: usize) -> Vec<Relation> {
    let mut search = Search::default();
    search.explore(targets, atoms, steps);
    search.found
}

impl Search {
    fn explore(&mut self, mut targets: Vec<Point>, atoms: Vec<Point>, steps: usize) {
        let atoms = self.index_distinct(atoms);
        targets.retain(|target| match self.index.find(&atoms, target, target.lag) {
            Ok(atom) => {
                self.record(target, &[atom]);
                false
            }
            Err(_) => true,
        });
        let kept = COORDINATES - 1 - self.centres.len();
        if kept == 0 {
            return;
        }
        let for_pairs = if kept == 1 { LAST_PAIRS_SHARE } else { PAIRS_SHARE };
        for (target, share) in targets.iter().zip(shares(steps as f64 * for_pairs)) {
            self.match_pairs(target, &atoms[..share.min(atoms.len())], kept);
        }
        let for_centres = shares(steps as f64 * (1.0 - for_pairs));
        for ((place, centre), share) in atoms.iter().enumerate().zip(for_centres) {
            let count = share / STEPS_PER_ATOM_KEPT;
            if count < FEWEST_POINTS / 2 || self.found.len() >= MOST_RELATIONS {
                break;
            }
            let mut targets = project(&targets, count / 2, centre, kept);
            targets.retain(|target| target.lag < centre.lag);
            let atoms = project(&atoms[place + 1..], count, centre, kept);
            let left = share.saturating_sub(targets.len() + atoms.len());
            self.centres.push(*centre);
            self.explore(targets, atoms, left);
            self.centres.pop();
        }
    }

    /// Indexes the atoms, less those that a cheaper one can stand for.
    fn index_distinct(&mut self, mut atoms: Vec<Point>) -> Vec<Point> {
        self.index.clear_for(atoms.len());
        let mut count = 0;
        for place in 0..atoms.len() {
            let atom = atoms[place];
            if let Err(slot) = self.index.find(&atoms, &atom, atom.lag - 1) {
                (self.index.0[slot], atoms[count]) = (count as u32, atom);
                count += 1;
            }
        }
        atoms.truncate(count);
        atoms
    }

    /// Finds two atoms in line with the target. This is the inner loop, so it projects only the key.
    fn match_pairs(&mut self, target: &Point, atoms: &[Point], last: usize) {
        let mut slopes: Vec<Fp> =
            atoms.iter().map(|atom| atom.at[last] - target.at[last]).collect();
        Fp::invert_all(&mut slopes);
        self.index.clear_for(atoms.len());
        let mask = self.index.0.len() - 1;
        for (place, atom) in atoms.iter().enumerate().filter(|(_, atom)| atom.lag > target.lag) {
            let slope = slopes[place] * (atom.at[0] - target.at[0]);
            slopes[place] = slope;
            let mut slot = slope.value() as usize & mask;
            while slopes.get(self.index.0[slot] as usize).is_some_and(|&other| other != slope) {
                slot = (slot + 1) & mask;
            }
            match atoms.get(self.index.0[slot] as usize) {
                None => self.index.0[slot] = place as u32,
                Some(other) if other.at[0] != atom.at[0] => self.record(target, &[other, atom]),
                Some(_) => {}
            }
        }
    }

    fn record(&mut self, target: &Point, atoms: &[&Point]) {
        if self.found.len() < MOST_RELATIONS {
            let atoms = self.centres.iter().chain(atoms.iter().copied());
            let atoms = atoms.map(|atom| atom.rank as usize).collect();
            self.found.push(Relation { target: target.rank as usize, atoms });
        }
    }
}
