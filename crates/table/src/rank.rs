//! How well known each entry is. Rows are stored in this order, best known first.
//!
//! First come the starter table's entries, in its order; then those with the keyword `core`;
//! then the rest; and last the withdrawn ones. The rest go by how many other entries cite them,
//! and by age, for which the A-number stands.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::record::{Record, has_keyword};
use super::{Id, starter};

/// Added to each A-number. The first few thousand were given out together, in the order of their
/// terms, so among them a lower one means little.
const FOUNDING_ENTRIES: u64 = 2000;
/// Keeps the precision of `fame`'s division.
const FAME_SCALE: u128 = 1 << 48;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Starter(usize),
    Core,
    Ordinary,
    Withdrawn,
}

pub fn sort(records: &mut [Record]) {
    let starter: HashMap<Id, usize> =
        starter::records().iter().map(|record| record.id).zip(0..).collect();
    let citations = citations(records);
    records.sort_by_cached_key(|record| {
        let standing = match starter.get(&record.id) {
            Some(&place) => Standing::Starter(place),
            None if is_withdrawn(record) => Standing::Withdrawn,
            None if has_keyword(&record.details, "core") => Standing::Core,
            None => Standing::Ordinary,
        };
        let cited = citations.get(&record.id).copied().unwrap_or(0);
        (standing, Reverse(fame(record.id, cited)), record.id)
    });
}

/// One citation makes up for an A-number four times as high.
fn fame(id: Id, citations: u32) -> u128 {
    (u128::from(citations) + 1).pow(2) * FAME_SCALE
        / u128::from(u64::from(id.number()) + FOUNDING_ENTRIES)
}

fn is_withdrawn(record: &Record) -> bool {
    const OPENINGS: [&str; 4] =
        ["Duplicate of", "Erroneous ", "Incorrect version", "Essentially a duplicate"];
    has_keyword(&record.details, "dead")
        || OPENINGS.iter().any(|opening| record.name.starts_with(opening))
}

/// How many other entries mention each one.
fn citations(records: &[Record]) -> HashMap<Id, u32> {
    let mut counts = HashMap::new();
    let mut cited = Vec::new();
    for record in records {
        cited.extend(mentions(&record.name).chain(mentions(&record.details)));
        cited.sort_unstable();
        cited.dedup();
        for id in cited.drain(..).filter(|&id| id != record.id) {
            *counts.entry(id).or_default() += 1;
        }
    }
    counts
}

fn mentions(text: &str) -> impl Iterator<Item = Id> {
    /// Fewer digits are more likely a group or a lattice, such as A5.
    const FULL_DIGITS: usize = 6;
    memchr::memchr_iter(b'A', text.as_bytes()).filter_map(|start| {
        let digits = text[start + 1..].bytes().take_while(u8::is_ascii_digit).count();
        (digits >= FULL_DIGITS).then(|| text[start..=start + digits].parse().ok())?
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starter_then_core_then_cited_then_old_then_withdrawn() {
        let best_first = [
            (45, "In the starter table.", ""),
            (390_000, "Core.", "Knonn,core\n"),
            (300_000, "Cited twice.", ""),
            (100_000, "Sums of A300000, and of A300000 again.", ""),
            (200_000, "Cites itself: A200000.", "YCf. A300000.\n"),
            (90_000, "Duplicate of A000045.", ""),
        ];
        let record = |&(number, name, details): &(u32, &str, &str)| Record {
            name: name.to_owned(),
            details: details.to_owned(),
            ..Record::new(crate::oeis_id(number))
        };
        let mut records: Vec<Record> = best_first.iter().rev().map(record).collect();
        sort(&mut records);
        let numbers: Vec<u32> = records.iter().map(|record| record.id.number()).collect();
        assert_eq!(numbers, best_first.map(|(number, ..)| number));
    }
}
