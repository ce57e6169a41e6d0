//! Laws about how many of a cell's neighbours equal it. One pass over the small arrays counts them
//! under every such law at once.

use std::sync::{LazyLock, OnceLock};

use rayon::prelude::*;
use seqmail_formula::model::arrays::{Allowed, Arrays, Counted, Law, Neighbourhood, Rows};

use super::candidate::{Candidate, small_cells};
use crate::prices::count_bits;

/// For 2, 3 and 4 values, the widths at which three rows make at most some two million unlike arrays.
const WIDEST: [usize; 3] = [7, 5, 4];
const MOST_EXCEPTIONS: usize = 2;
/// Each set of directions with its mirror image in the diagonal, commonest first.
const NEIGHBOURHOODS: [[bool; 4]; 7] = [
    [true, true, true, true],
    [true, true, false, false],
    [true, true, false, true],
    [true, false, true, true],
    [false, true, true, true],
    [true, false, false, true],
    [false, true, false, true],
];
/// A cell has up to 8 neighbours, so there are this many sets of counts.
const SETS: usize = 1 << 9;
/// The limits that may have exceptions: at most 0 to 7, and at most half.
const LIMITS: usize = 9;
/// The faults under each limit are packed, each in this many bits.
const FAULT_BITS: usize = 5;
/// Saying which cells and which neighbours are counted, and of what kind the law is.
const KIND_BITS: f64 = 3.0;

fn limit(place: usize) -> Allowed {
    if place + 1 == LIMITS { Allowed::AtMostHalf } else { Allowed::Counts((2 << place) - 1) }
}

/// The laws in the order of a tally: each set of counts, then each limit with 0, 1, … exceptions.
fn laws() -> impl Iterator<Item = (Allowed, usize)> {
    let limited =
        (0..LIMITS).flat_map(|place| (0..=MOST_EXCEPTIONS).map(move |but| (limit(place), but)));
    (0..SETS as u16).map(|set| (Allowed::Counts(set), 0)).chain(limited)
}

/// The arrays and the neighbours that some laws share.
struct Setting {
    values: usize,
    is_unlabelled: bool,
    counted: Counted,
    bits: f64,
    /// By width and then by rows, both from 1.
    tallies: Vec<[OnceLock<Vec<i64>>; 3]>,
}

static SETTINGS: LazyLock<Vec<Setting>> = LazyLock::new(|| {
    let kinds =
        [(2, true, false), (2, false, true), (2, false, false), (3, true, false), (4, true, false)];
    let mut all = Vec::new();
    for (kind, (values, is_unlabelled, only_ones)) in kinds.into_iter().enumerate() {
        for (place, directions) in NEIGHBOURHOODS.into_iter().enumerate() {
            all.extend([true, false].map(|equal| Setting {
                values,
                is_unlabelled,
                counted: Counted { directions, equal, only_ones },
                bits: KIND_BITS + count_bits(kind) + count_bits(place),
                tallies: (0..WIDEST[values - 2]).map(|_| Default::default()).collect(),
            }));
        }
    }
    all
});

impl Setting {
    /// How many arrays of this size obey each law.
    fn tally(&self, rows: usize, width: usize) -> &[i64] {
        self.tallies[width - 1][rows - 1].get_or_init(|| {
            let all = Rows::new(width, self.values, self.is_unlabelled);
            let mut pass = Pass {
                cells: &Neighbourhood::new(&all, self.counted),
                following: &all.following(),
                tally: vec![0; laws().count()],
            };
            pass.following[0].iter().for_each(|&first| pass.extend(None, first, rows - 1, (0, 0)));
            // An array obeys every set that holds the counts which occur in it.
            for count in 0..SETS.ilog2() {
                for set in (0..SETS).filter(|set| set >> count & 1 == 1) {
                    pass.tally[set] += pass.tally[set ^ 1 << count];
                }
            }
            pass.tally
        })
    }

    /// The laws under which arrays of each of these sizes have that count.
    fn fitting(
        &self,
        sizes: impl Iterator<Item = (usize, usize, i64)>,
        width: Option<usize>,
        origin: usize,
    ) -> Vec<Candidate> {
        let most = self.counted.most();
        let is_possible = |allowed| !matches!(allowed, Allowed::Counts(set) if set >> most > 1);
        let mut left: Vec<_> = laws().enumerate().filter(|(_, law)| is_possible(law.0)).collect();
        // Two counts would leave too many of the sets.
        left.retain(|&(place, _)| origin == 1 || place >= SETS);
        for (rows, width, count) in sizes {
            left.retain(|&(place, _)| self.tally(rows, width)[place] == count);
        }
        let candidate = |(place, (allowed, exceptions))| {
            let law = Law::Neighbours { counted: self.counted, allowed, exceptions };
            let choice = match allowed {
                // The fewer counts it names, the sooner a set is tried.
                Allowed::Counts(set) if place < SETS => {
                    (most + 1) as f64 + f64::from(set) / SETS as f64
                }
                _ => (most as f64).log2() + count_bits(exceptions),
            };
            let arrays =
                Arrays { width, values: self.values, is_unlabelled: self.is_unlabelled, law };
            Candidate { arrays, bits: self.bits + choice, origin }
        };
        left.into_iter().map(candidate).collect()
    }
}

struct Pass<'a> {
    cells: &'a Neighbourhood,
    following: &'a [Vec<(usize, usize)>],
    tally: Vec<i64>,
}

/// The counts that have occurred, and the faults under each limit.
type Seen = (usize, u64);

impl Pass<'_> {
    fn with_row(&self, seen: Seen, above: Option<usize>, row: usize, below: Option<usize>) -> Seen {
        /// One fault under every limit.
        const EACH: u64 = ((1 << (FAULT_BITS * LIMITS)) - 1) / ((1 << FAULT_BITS) - 1);
        self.cells.of(above, row, below).fold(seen, |(counts, faults), (count, all)| {
            let beyond_half = u64::from(2 * count > all) << (FAULT_BITS * (LIMITS - 1));
            (counts | 1 << count, faults + (EACH & ((1 << (FAULT_BITS * count)) - 1)) + beyond_half)
        })
    }

    fn extend(
        &mut self,
        above: Option<usize>,
        (row, used): (usize, usize),
        more: usize,
        seen: Seen,
    ) {
        if more > 0 {
            for &next in &self.following[used] {
                self.extend(
                    Some(row),
                    next,
                    more - 1,
                    self.with_row(seen, above, row, Some(next.0)),
                );
            }
            return;
        }
        let (counts, faults) = self.with_row(seen, above, row, None);
        self.tally[counts] += 1;
        for place in 0..LIMITS {
            let exceptions = (faults >> (FAULT_BITS * place)) as usize % (1 << FAULT_BITS);
            if exceptions <= MOST_EXCEPTIONS {
                self.tally[SETS + place * (MOST_EXCEPTIONS + 1) + exceptions] += 1;
            }
        }
    }
}

pub fn in_columns(terms: &[i64]) -> Vec<Candidate> {
    let of_setting = |setting: &'static Setting| {
        // No row multiplies the count by more than there are rows.
        let last = terms.len() - 1;
        let is_wide_enough = move |&width: &usize| {
            terms[last] / terms[last - 2].max(1) <= 2 * setting.values.pow(2 * width as u32) as i64
        };
        (2..=setting.tallies.len()).filter(is_wide_enough).flat_map(move |width| {
            [1, 2].into_iter().flat_map(move |origin| {
                let sizes = (origin..=3).map(|rows| (rows, width, terms[rows - origin]));
                setting.fitting(sizes, Some(width), origin)
            })
        })
    };
    SETTINGS.par_iter().flat_map_iter(of_setting).collect()
}

pub fn in_table(terms: &[i64]) -> Vec<Candidate> {
    let binary = SETTINGS.iter().filter(|setting| setting.values == 2);
    binary.flat_map(|setting| setting.fitting(small_cells(terms), None, 1)).collect()
}
