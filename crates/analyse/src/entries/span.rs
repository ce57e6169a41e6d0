//! Linear relations with entries: `a = x*A + y*B + z`, recurrences driven by an entry, and
//! combinations of an entry's neighbouring terms.
//!
//! A projection that kills the terms' own columns tests an entry with one dot product.

use std::ops::Range;

use seqmail_math::Fp;
use seqmail_math::linear::first_relation;
use seqmail_math::sparse::{Projection, proportional, unlike_pairs};
use seqmail_table::{Row, Rows};

use super::{LATE_WINDOW, beside, scan, scan_chunks, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::recurrence::{Ansatz, Monomial};

/// Enough places that even small terms rarely agree by chance.
const PLACES: usize = 18;
/// Entries beyond this rank are tried at the two likeliest alignments only.
const WELL_KNOWN: usize = 20_000;
/// Pairs come cheapest first, and each costs an elimination.
const MOST_PAIRS: usize = 60;
/// The order of the longest recurrence that an entry may drive.
const LONGEST_LAG: usize = 3;
/// Places beyond the unknowns, without which any entry would drive a recurrence.
const DRIVEN_SPARE_PLACES: usize = 4;
/// The same for a formula in neighbouring terms, for which fewer entries are tried.
const NEIGHBOURS_SPARE_PLACES: usize = 3;
/// That search takes an elimination for each entry: this many times a plain scan.
const NEIGHBOURS_SCAN_WEIGHT: usize = 120;

/// Saved on a sum of two entries: their order is free, and their weights are mostly 1 or -1.
const PAIR_SAVING: f64 = 3.0;
/// Choosing between the two kinds of relation with one entry.
const RELATION_BITS: f64 = 1.0;

fn shifts(row: Row<'_>) -> &'static [i64] {
    if row.rank() < WELL_KNOWN { &[0, 1, -1, 2] } else { &[0, 1] }
}

/// The projection along these monomials, none of which names an entry.
fn projection(terms: &[Fp], places: &Range<usize>, monomials: &[Monomial]) -> Option<Projection> {
    let column = |monomial: &Monomial| monomial.column(places, terms, |_| None);
    let columns: Vec<Vec<Fp>> = monomials.iter().map(column).collect::<Option<_>>()?;
    Projection::along(places.len(), &columns.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

fn fit(
    attempt: &mut Attempt,
    method: &'static str,
    bits: f64,
    monomials: &[Monomial],
    entries: &[(Row<'_>, i64)],
) {
    Ansatz { entries, skip: 1, ..Ansatz::new(method, bits, monomials) }.fit(attempt);
}

/// `a(n) = x*A(n) + y*B(n) + z*n + w`.
pub fn sum_of_two(attempt: &mut Attempt) {
    let terms = &attempt.view.residues;
    // Many entries open alike, so the later places tell more.
    let end = terms.len().min(PLACES + LATE_WINDOW);
    let places = end.saturating_sub(PLACES).max(1)..end;
    let known = [Monomial::ONE, Monomial::ONE.times_n(1), Monomial::lag(0)];
    let (Some(without), Some(with)) =
        (projection(terms, &places, &known[..2]), projection(terms, &places, &known))
    else {
        return;
    };
    let images = scan_chunks(attempt, scanned(attempt, 1), |rows| {
        let aligned =
            rows.iter().flat_map(|&row| shifts(row).iter().map(move |&shift| (row, shift)));
        aligned
            .filter_map(|(row, shift)| {
                Some(((row.rank() as u32, shift as i8), with.of(beside(row, shift, &places)?)))
            })
            .collect()
    });
    let (entries, images): (Vec<(u32, i8)>, Vec<[Fp; 2]>) = images.into_iter().unzip();
    let table = attempt.table;
    let entry = |index: usize| {
        let (rank, shift) = entries[index];
        Some((table.row(rank as usize)?, i64::from(shift)))
    };
    let image = |index: usize| {
        entry(index)
            .and_then(|(row, shift)| beside(row, shift, &places))
            .map_or([Fp::ZERO; 2], |column| without.of(column))
    };
    let cost = |pair: &[usize; 2]| {
        pair.iter()
            .map(|&index| entries[index])
            .map(|(rank, shift)| Source::bits(rank as usize, shift.into()))
            .sum::<f64>()
    };
    let mut pairs: Vec<[usize; 2]> =
        proportional(&images).iter().flat_map(|class| unlike_pairs(class, image)).collect();
    pairs.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
    let monomials = [Monomial::lag(0), Monomial::entry(0), Monomial::entry(1), known[0], known[1]];
    for pair in pairs.iter().take(MOST_PAIRS) {
        if let [Some(first), Some(second)] = pair.map(entry) {
            fit(attempt, "two-entries", cost(pair) - PAIR_SAVING, &monomials, &[first, second]);
        }
    }
}

/// A short recurrence, or a polynomial multiple of the terms, that equals an entry.
pub fn driven_by_entry(attempt: &mut Attempt) {
    let terms = &attempt.view.residues;
    let places = LONGEST_LAG..terms.len().min(PLACES + LONGEST_LAG);
    let (one, lag) = (Monomial::ONE, Monomial::lag);
    #[rustfmt::skip]
    let all = [
        lag(0), one, lag(1), one.times_n(1), lag(0).times_n(1), lag(2), lag(1).times_n(1), one.times_n(2), one.times_power(-1),
        one.times_power(2), lag(0).times_n(2), lag(3), one.times_n(3),
    ];
    let known = &all[..all.len().min(places.len().saturating_sub(DRIVEN_SPARE_PLACES))];
    let plain: Vec<Monomial> =
        known.iter().copied().filter(|monomial| !monomial.has_terms()).collect();
    let (Some(without), Some(with)) =
        (projection(terms, &places, &plain), projection(terms, &places, known))
    else {
        return;
    };
    let hits = scan(attempt, scanned(attempt, 1), |row, hits| {
        let driving = |&shift: &i64| {
            beside(row, shift, &places)
                .is_some_and(|column| with.kills(column) && !without.kills(column))
        };
        hits.extend([0, -1, 1, -2].into_iter().filter(driving).map(|shift| (row, shift)));
    });
    let monomials = [&[Monomial::entry(0)], known].concat();
    for (row, shift) in hits {
        let bits = RELATION_BITS + Source::bits(row.rank(), shift);
        fit(attempt, "recurrence-with-entry", bits, &monomials, &[(row, shift)]);
    }
}

/// A combination of three neighbouring terms of a well-known entry, with polynomial weights.
pub fn neighbours_of_entry(attempt: &mut Attempt) {
    let terms = &attempt.view.residues;
    let places = 1..terms.len().min(PLACES);
    let (one, entry) = (Monomial::ONE, Monomial::entry);
    #[rustfmt::skip]
    let all = [
        Monomial::lag(0), entry(0), one, entry(1), entry(0).times_n(1), one.times_n(1), entry(2), entry(0).times_entry(0),
        entry(0).times_entry(1), entry(1).times_n(1), entry(0).times_n(2), entry(1).times_entry(1), entry(0).times_power(-1),
    ];
    let monomials = &all[..all.len().min(places.len().saturating_sub(NEIGHBOURS_SPARE_PLACES))];
    let hits = scan(attempt, scanned(attempt, NEIGHBOURS_SCAN_WEIGHT), |row, hits| {
        for first in [0, 1] {
            let entries = [first, first - 1, first + 1].map(|shift| (row, shift));
            let column = |monomial: &Monomial| {
                monomial.column(&places, terms, |index| beside(row, entries[index].1, &places))
            };
            if first_relation(places.len(), monomials.iter().map_while(column))
                .is_some_and(|weights| weights[0] != Fp::ZERO)
            {
                hits.push(entries);
            }
        }
    });
    for entries in hits {
        let [(row, shift), ..] = entries;
        let bits = RELATION_BITS + Source::bits(row.rank(), shift);
        fit(attempt, "formula-in-entry", bits, monomials, &entries);
    }
}
