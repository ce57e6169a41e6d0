//! Laws that bar some patterns of three binary cells in a line.

use std::sync::LazyLock;

use rayon::prelude::*;
use seqmail_formula::model::arrays::{Arrays, Law, Patterns};

use super::candidate::{Candidate, small_cells};

/// Wider arrays are tried only if the law leaves this few rows.
const MOST_ROWS: usize = 128;
const WIDTHS: std::ops::RangeInclusive<usize> = 3..=8;

/// At most two patterns in each direction: any across and any down, or the same in some directions.
static LAWS: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    let sets = || (0..=u8::MAX).filter(|set| set.count_ones() <= 2);
    let reversed = |set: u8| {
        let patterns = (0..8u8).filter(|p| set >> p & 1 == 1);
        patterns.fold(0, |all, p| all | 1 << (p.reverse_bits() >> 5))
    };
    let mut all: Vec<[u8; 4]> =
        sets().flat_map(|across| sets().map(move |down| [across, down, 0, 0])).collect();
    for (set, directions) in sets().flat_map(|set| (1..16).map(move |directions| (set, directions)))
    {
        // An array on its side has its antidiagonals read the other way.
        for anti in [set, reversed(set)] {
            all.push(std::array::from_fn(|at| [set, set, set, anti][at] * (directions >> at & 1)));
        }
    }
    all.sort_unstable();
    all.dedup();
    // Where only rows are bound, the count is a power.
    all.retain(|law| law[1..] != [0; 3]);
    all
});

fn rows_of(patterns: &Patterns) -> Vec<u16> {
    (0..1 << patterns.width).filter(|&row| patterns.allows(row.into())).collect()
}

/// The arrays of up to three rows.
fn count(patterns: &Patterns, rows: &[u16], height: usize) -> i64 {
    if height < 3 {
        return rows.len().pow(height as u32) as i64;
    }
    let below = |upper: u16, lower: u16| {
        let [zeros, ones] = patterns.barred(upper.into(), lower.into()).map(|cells| cells as u16);
        rows.iter().filter(|&&row| zeros & !row | ones & row == 0).count() as i64
    };
    rows.iter().flat_map(|&upper| rows.iter().map(move |&lower| below(upper, lower))).sum()
}

fn candidate(avoided: [u8; 4], width: Option<usize>, origin: usize) -> Candidate {
    let arrays = Arrays { width, values: 2, is_unlabelled: false, law: Law::Avoiding(avoided) };
    Candidate { arrays, bits: (LAWS.len() as f64).log2(), origin }
}

pub fn in_columns(terms: &[i64]) -> Vec<Candidate> {
    let starts_at_one_row = terms[0].checked_pow(2) == Some(terms[1]);
    let fitting = |&avoided: &[u8; 4]| {
        let is_uniform = avoided[0].count_ones() == 2 && avoided[1] == avoided[0];
        WIDTHS.filter(move |_| starts_at_one_row || is_uniform).filter_map(move |width| {
            let patterns = Patterns { avoided, width };
            let rows = Some(rows_of(&patterns)).filter(|rows| rows.len() <= MOST_ROWS)?;
            let origin = if starts_at_one_row { 1 } else { 3 };
            let fits = (origin..=3)
                .all(|height| count(&patterns, &rows, height) == terms[height - origin]);
            fits.then(|| candidate(avoided, Some(width), origin))
        })
    };
    LAWS.par_iter().flat_map_iter(fitting).collect()
}

pub fn in_table(terms: &[i64]) -> Vec<Candidate> {
    let fits = |&&avoided: &&[u8; 4]| {
        small_cells(terms).all(|(height, width, term)| {
            let patterns = Patterns { avoided, width };
            count(&patterns, &rows_of(&patterns), height) == term
        })
    };
    LAWS.iter().filter(fits).map(|&avoided| candidate(avoided, None, 1)).collect()
}
