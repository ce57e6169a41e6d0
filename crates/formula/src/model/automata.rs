//! Two-state cellular automata, grown from one cell, under Wolfram's rule numbers.

use num_bigint::BigUint;

use super::Counts;

const MOST_STAGES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Automaton {
    /// On a line, a cell sees its two neighbours apart. In the plane it sees the sum of its four.
    pub is_planar: bool,
    pub rule: u16,
    pub reading: Reading,
}

/// What is taken from stage `n`, of the cells within `n` of the origin along each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    /// How many are in this state.
    Count(u8),
    /// The states along a line, as the digits of a number.
    Digits { line: Line, base: u32 },
    /// The state at the origin.
    Origin,
    /// Each state on the x-axis, as a term of its own.
    Cells,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Line {
    WholeAxis,
    Axis {
        is_inward: bool,
    },
    Diagonal {
        is_inward: bool,
    },
    /// The origin, at every stage so far.
    History,
}

#[derive(Clone)]
pub struct Stage {
    reach: i64,
    /// The planar rules are symmetric, so only the rows with `y >= 0` are kept.
    rows: Vec<Vec<u8>>,
    /// The state of every cell beyond the reach.
    background: u8,
    history: Vec<u8>,
}

impl Stage {
    fn at(&self, x: i64, y: i64) -> u8 {
        let row = self.rows.get(y.unsigned_abs() as usize);
        row.and_then(|row| row.get((x + self.reach) as usize)).copied().unwrap_or(self.background)
    }

    fn along(&self, line: Line) -> Vec<u8> {
        let n = self.reach;
        let ray = |is_inward: bool, slope: i64| {
            let places = (0..=n).map(|place| if is_inward { n - place } else { place });
            places.map(|x| self.at(x, slope * x)).collect()
        };
        match line {
            Line::WholeAxis => self.rows[0].clone(),
            Line::Axis { is_inward } => ray(is_inward, 0),
            Line::Diagonal { is_inward } => ray(is_inward, 1),
            Line::History => self.history.clone(),
        }
    }

    pub fn read(&self, reading: Reading) -> Vec<BigUint> {
        match reading {
            Reading::Count(state) => {
                let count = |row: &Vec<u8>| row.iter().filter(|&&cell| cell == state).count();
                vec![(2 * self.rows.iter().map(count).sum::<usize>() - count(&self.rows[0])).into()]
            }
            Reading::Digits { line, base } => {
                Vec::from_iter(BigUint::from_radix_be(&self.along(line), base))
            }
            Reading::Origin => vec![self.at(0, 0).into()],
            Reading::Cells => self.rows[0].iter().map(|&cell| cell.into()).collect(),
        }
    }
}

impl Automaton {
    pub(super) fn counts(&self) -> Counts<'_> {
        Box::new(self.stages().flat_map(|stage| stage.read(self.reading)))
    }

    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        let first = Stage { reach: 0, rows: vec![vec![1]], background: 0, history: vec![1] };
        std::iter::successors(Some(first), |stage| Some(self.after(stage))).take(MOST_STAGES)
    }

    fn after(&self, stage: &Stage) -> Stage {
        let state = |x: i64, y: i64| {
            let (left, own, right) = (stage.at(x - 1, y), stage.at(x, y), stage.at(x + 1, y));
            let case = match self.is_planar {
                true => own + 2 * (left + right + stage.at(x, y - 1) + stage.at(x, y + 1)),
                false => 4 * left + 2 * own + right,
            };
            (self.rule >> case & 1) as u8
        };
        let reach = stage.reach + 1;
        let heights = 0..=if self.is_planar { reach } else { 0 };
        Stage {
            reach,
            rows: heights.map(|y| (-reach..=reach).map(|x| state(x, y)).collect()).collect(),
            background: state(reach + 1, 0),
            history: [&stage.history[..], &[state(0, 0)]].concat(),
        }
    }
}
