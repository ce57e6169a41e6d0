//! Narrows a search to the rows that the index says may match.

use std::collections::BTreeSet;

use crate::suffixes::{DEPTH, Places};
use crate::token::Key;
use crate::volume::Volume;

/// Comparing this few rows costs less than another probe of the index.
pub const FEW_PLACES: usize = 8;
/// With more rows than this for each place, sorting the places beats marking them in a bitmap.
const SPARSE_ROWS_A_PLACE: usize = 512;

/// The places of each distinct run of known keys in a pattern, where `None` is unknown. Every occurrence of
/// the pattern holds them all. It stops at a run that is rare enough.
pub fn runs<'a>(volume: &'a Volume, pattern: &[Option<Key>]) -> Vec<Places<'a>> {
    let mut found = Vec::new();
    let mut probed = BTreeSet::new();
    for run in pattern.split(Option::is_none).flat_map(|run| run.chunks(DEPTH)) {
        if !probed.insert(run) {
            continue;
        }
        let keys: Vec<Key> = run.iter().flatten().copied().collect();
        let places = volume.places().followed_by(&keys);
        found.push(places);
        if places.count() <= FEW_PLACES {
            break;
        }
    }
    found.sort_by_key(|places| places.count());
    found
}

/// The places of a pattern's rarest run.
pub fn rarest<'a>(volume: &'a Volume, pattern: &[Option<Key>]) -> Places<'a> {
    runs(volume, pattern).first().copied().unwrap_or(volume.places())
}

/// The index of each row that has one of these places, best known first.
pub fn rows(volume: &Volume, places: &[Places]) -> Vec<usize> {
    let count: usize = places.iter().map(|places| places.count()).sum();
    if count * SPARSE_ROWS_A_PLACE >= volume.len() {
        return RowSet::new(volume, places).indices();
    }
    let mut rows: Vec<usize> = places.iter().flat_map(|places| places.ranks()).collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}

/// A bit for each row of a volume.
pub struct RowSet(Vec<u64>);

impl RowSet {
    const WORD: usize = u64::BITS as usize;

    pub fn new(volume: &Volume, places: &[Places]) -> RowSet {
        let mut words = vec![0; volume.len().div_ceil(Self::WORD)];
        places.iter().flat_map(|places| places.ranks()).for_each(|index| {
            if let Some(word) = words.get_mut(index / Self::WORD) {
                *word |= 1 << (index % Self::WORD);
            }
        });
        RowSet(words)
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0.get(index / Self::WORD).is_some_and(|word| word >> (index % Self::WORD) & 1 == 1)
    }

    fn indices(&self) -> Vec<usize> {
        let mut indices = Vec::new();
        for (first, &(mut word)) in (0..).step_by(Self::WORD).zip(&self.0) {
            while word != 0 {
                indices.push(first + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
        indices
    }
}
