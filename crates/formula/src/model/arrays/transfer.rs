//! Counts the arrays of one width, a row at a time.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::{Arrays, Law, Neighbourhood, Patterns, Rows};

const MOST_ROWS: usize = 128;
/// Rows are added until this many ways to go from one state to the next have been summed.
const MOST_WORK: usize = 60_000_000;

/// How many faults there are at a row, given those above and below it.
type Faults = Box<dyn Fn(Option<usize>, usize, Option<usize>) -> usize>;

/// All that matters of the rows so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    above: Option<usize>,
    last: usize,
    used: usize,
    faults: usize,
}

/// The states that have been reached, each known by its place.
struct Transfer {
    faults: Faults,
    exceptions: usize,
    /// The rows, if the law treats all values alike and arrays are unlabelled.
    alike: Option<Rows>,
    following: Vec<Vec<(usize, usize)>>,
    states: Vec<State>,
    places: HashMap<State, u32>,
    successors: Vec<Vec<u32>>,
    ways: Vec<BigUint>,
    work: usize,
}

impl Transfer {
    fn place(&mut self, state: State) -> u32 {
        *self.places.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.states.len() as u32 - 1
        })
    }

    fn add_row(&mut self) {
        for place in self.successors.len()..self.ways.len() {
            let State { above, last, used, faults } = self.states[place];
            let next = self.following[used].iter().map(|&(row, used)| {
                let faults = faults + (self.faults)(above, last, Some(row));
                (faults <= self.exceptions).then(|| {
                    // Once any row may follow, the names of the values make no difference.
                    let is_free = self.alike.as_ref().filter(|rows| used + 1 == rows.values);
                    let [above, last] =
                        is_free.map_or([last, row], |rows| rows.renamed([last, row]));
                    State { above: Some(above), last, used, faults }
                })
            });
            let next: Vec<State> = next.flatten().collect();
            let places = next.into_iter().map(|state| self.place(state)).collect();
            self.successors.push(places);
        }
        let mut ways = vec![BigUint::ZERO; self.states.len()];
        for (from, successors) in self.ways.iter().zip(&self.successors) {
            successors.iter().for_each(|&to| ways[to as usize] += from);
            self.work += successors.len();
        }
        self.ways = ways;
    }

    fn total(&self) -> BigUint {
        let may_end = |state: &State| {
            state.faults + (self.faults)(state.above, state.last, None) == self.exceptions
        };
        self.states.iter().zip(&self.ways).filter(|one| may_end(one.0)).map(|one| one.1).sum()
    }
}

impl Arrays {
    pub(super) fn column(&self, width: usize) -> impl Iterator<Item = BigUint> + use<> {
        let mut transfer = self.first_row(width);
        (0..MOST_ROWS).map_while(move |added| {
            (transfer.work < MOST_WORK).then(|| {
                if added > 0 {
                    transfer.add_row();
                }
                transfer.total()
            })
        })
    }

    fn first_row(&self, width: usize) -> Transfer {
        let rows = Rows::new(width, self.values, self.is_unlabelled);
        let mut following = rows.following();
        let (faults, exceptions): (Faults, usize) = match self.law {
            Law::Neighbours { counted, allowed, exceptions } => {
                let cells = Neighbourhood::new(&rows, counted);
                let faults = move |above, row, below| {
                    cells.of(above, row, below).filter(|&(has, of)| !allowed.has(has, of)).count()
                };
                (Box::new(faults), exceptions)
            }
            Law::Avoiding(avoided) => {
                let patterns = Patterns { avoided, width };
                following.iter_mut().for_each(|rows| rows.retain(|row| patterns.allows(row.0)));
                let faults = move |above: Option<usize>, row, below: Option<usize>| {
                    above.zip(below).map_or(0, |(above, below)| {
                        let [zeros, ones] = patterns.barred(above, row);
                        usize::from(zeros & !below | ones & below != 0)
                    })
                };
                (Box::new(faults), 0)
            }
        };
        let first = |&(last, used): &(usize, usize)| State { above: None, last, used, faults: 0 };
        let states: Vec<State> = following[0].iter().map(first).collect();
        let (places, ways) = (HashMap::new(), vec![BigUint::from(1u8); states.len()]);
        let successors = Vec::new();
        let is_fair = matches!(self.law, Law::Neighbours { counted, .. } if !counted.only_ones);
        let alike = (is_fair && self.is_unlabelled).then_some(rows);
        Transfer { faults, exceptions, alike, following, states, places, successors, ways, work: 0 }
    }
}
