//! The rows of one width, and what the laws ask about three of them in succession.

use super::{Counted, DIRECTIONS};

/// In a packed row, each cell has this many bits for a count of neighbours.
const CELL_BITS: usize = 4;

/// Every row of one width, by its number. Cell `j` of a row is digit `j` of that number.
pub struct Rows {
    cells: Vec<Vec<u8>>,
    pub(super) values: usize,
    is_unlabelled: bool,
}

impl Rows {
    pub fn new(width: usize, values: usize, is_unlabelled: bool) -> Rows {
        let digit = |row: usize, place: u32| (row / values.pow(place) % values) as u8;
        let cells = (0..values.pow(width as u32))
            .map(|row| (0..width as u32).map(|place| digit(row, place)).collect());
        Rows { cells: cells.collect(), values, is_unlabelled }
    }

    /// For each number of values used so far, the rows that may follow and the number used then.
    /// Of the arrays that count as one, this keeps the one whose values first appear in order.
    pub fn following(&self) -> Vec<Vec<(usize, usize)>> {
        let used_after = |used: usize, row: &[u8]| match self.is_unlabelled {
            true => row.iter().map(|&cell| usize::from(cell)).try_fold(used, |used, cell| {
                (cell <= used).then_some(used.max(cell + 1).min(self.values - 1))
            }),
            false => Some(0),
        };
        let after = |used: usize| {
            let rows = self.cells.iter().enumerate();
            rows.filter_map(|(row, cells)| Some((row, used_after(used, cells)?))).collect()
        };
        (0..self.values).map(after).collect()
    }

    /// The same two rows with the values renamed in the order that they first appear.
    pub(super) fn renamed(&self, pair: [usize; 2]) -> [usize; 2] {
        let (mut names, mut used) = ([None; 1 << CELL_BITS], 0);
        pair.map(|row| {
            self.cells[row].iter().rev().fold(0, |number, &cell| {
                let name = names[usize::from(cell)].get_or_insert_with(|| {
                    used += 1;
                    used - 1
                });
                number * self.values + *name
            })
        })
    }
}

/// The counted neighbours of each cell of each row, packed so that three additions give them all.
pub struct Neighbourhood {
    /// From the row above, the row itself and the row below; by `row*rows + other`.
    counts: [Vec<u64>; 3],
    /// How many neighbours there are, counted or not.
    all: [u64; 3],
    /// The cells of each row that the law is about.
    subjects: Vec<Vec<usize>>,
}

impl Neighbourhood {
    pub fn new(rows: &Rows, counted: Counted) -> Neighbourhood {
        let used = DIRECTIONS.into_iter().zip(counted.directions).filter(|one| one.1);
        let offsets: Vec<(isize, isize)> = used
            .flat_map(|((down, right), _)| [(down as isize, right), (-(down as isize), -right)])
            .collect();
        let packed = |level: isize, row: &[u8], other: &[u8], equal: bool| {
            let shifts = offsets.iter().filter(|offset| offset.0 == level).map(|offset| offset.1);
            let pairs = shifts.flat_map(|shift| (0..row.len()).map(move |at| (at, shift)));
            let counts = |&(at, shift): &(usize, isize)| {
                let beside = other.get(at.wrapping_add_signed(shift));
                beside.is_some_and(|&beside| (beside == row[at]) == equal)
            };
            pairs.filter(counts).map(|(at, _)| 1u64 << (CELL_BITS * at)).sum::<u64>()
        };
        let (cells, levels) = (&rows.cells, [-1, 0, 1]);
        let of_level = |level: isize| {
            let pairs = cells.iter().flat_map(|row| {
                let others = if level == 0 { std::slice::from_ref(row) } else { &cells[..] };
                others.iter().map(move |other| (row, other))
            });
            pairs.map(|(row, other)| packed(level, row, other, counted.equal)).collect()
        };
        let subjects = |row: &Vec<u8>| {
            (0..row.len()).filter(|&at| !counted.only_ones || row[at] == 1).collect()
        };
        Neighbourhood {
            counts: levels.map(of_level),
            all: levels.map(|level| packed(level, &cells[0], &cells[0], true)),
            subjects: cells.iter().map(subjects).collect(),
        }
    }

    /// For each cell of the row that the law is about, its counted neighbours and all its neighbours.
    pub fn of(
        &self,
        above: Option<usize>,
        row: usize,
        below: Option<usize>,
    ) -> impl Iterator<Item = (usize, usize)> {
        let (mut counts, mut all) = (self.counts[1][row], self.all[1]);
        for (level, other) in [(0, above), (2, below)] {
            if let Some(other) = other {
                counts += self.counts[level][row * self.subjects.len() + other];
                all += self.all[level];
            }
        }
        let cell =
            |packed: u64, at: usize| (packed >> (CELL_BITS * at)) as usize % (1 << CELL_BITS);
        self.subjects[row].iter().map(move |&at| (cell(counts, at), cell(all, at)))
    }
}

/// The patterns that are avoided, in binary rows of one width.
pub struct Patterns {
    pub avoided: [u8; 4],
    pub width: usize,
}

impl Patterns {
    fn spelling(&self, direction: usize) -> impl Iterator<Item = [bool; 3]> {
        let avoided = self.avoided[direction];
        (0..8).filter(move |p| avoided >> p & 1 == 1).map(|p| [4, 2, 1].map(|bit| p & bit != 0))
    }

    /// The cells of a row that have this value.
    fn places(&self, row: usize, is_one: bool) -> usize {
        if is_one { row } else { !row & ((1 << self.width) - 1) }
    }

    pub fn allows(&self, row: usize) -> bool {
        self.spelling(0).all(|[x, y, z]| {
            self.places(row, x) & self.places(row, y) >> 1 & self.places(row, z) >> 2 == 0
        })
    }

    /// The cells that may not be 0, and those that may not be 1, in the row below these two.
    pub fn barred(&self, upper: usize, lower: usize) -> [usize; 2] {
        let mut barred = [0; 2];
        for (direction, (_, right)) in DIRECTIONS.into_iter().enumerate().skip(1) {
            let moved = |cells: usize| (cells << (right + 1) >> 1) & ((1 << self.width) - 1);
            for [x, y, z] in self.spelling(direction) {
                barred[usize::from(z)] |=
                    moved(moved(self.places(upper, x)) & self.places(lower, y));
            }
        }
        barred
    }
}
