//! Shapes learned from the table: the formula of an entry that starts and grows like the terms, with
//! its constants changed.
//!
//! An entry with `Sum_{k=0..n} binomial(n,k)*(k^2 + 1)^k` lends its shape to the same sum with `k^2 + 2`.

use std::collections::HashSet;

use num_traits::Signed;
use rayon::prelude::*;
use seqmail_formula::{Definition, Rule};
use seqmail_math::{Field, Fp, Q, rationals, whole};
use seqmail_table::{Entry, Row, Rows};

use super::{formulas, scan_chunks, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;

use crate::prices::count_bits;
use seqmail_formula::shape::{Shape, further_from_zero};

/// Entries are compared by the sizes of at most this many first terms, and at least that many.
const COMPARED: usize = 12;
const FEWEST_COMPARED: usize = 6;
/// Terms that hold fewer bits resemble too many entries, and cannot pay for naming one.
const LEAST_INFORMATION: f64 = 100.0;
/// The nearest so many entries are read, each up to this many lines and that many formulas.
const ENTRIES_READ: usize = 300;
const LINES_READ: usize = 5;
const FORMULAS_READ: usize = 2;
/// How many changes of one formula are tried. Each change of an equation must be solved, which is slow.
const CHANGES: usize = 80;
const EQUATION_CHANGES: usize = 24;
/// A change is tried on so many terms in turn, since most fail at once, and gets this many steps.
const TERMS_TRIED: [usize; 3] = [4, 7, 10];
const STEPS: u64 = 10_000;
/// How much further from 0 a constant is moved, likeliest first.
const MOVES: [i64; 6] = [1, -1, 2, -2, 3, -3];

fn sizes(terms: &[Fp]) -> impl Iterator<Item = f32> {
    let small = terms.iter().take(COMPARED).map_while(Field::small);
    small.map(|term| (term.abs() as f32 + 1.0).log2())
}

/// A changed constant shows more in later terms, so those count for less.
fn distance(ours: &[f32], row: Row<'_>) -> Option<f32> {
    let pairs = ours.iter().zip(sizes(row.head())).zip(1u8..);
    let gaps = pairs.map(|((x, y), n)| (x - y).abs() / f32::from(n));
    let (count, total) = gaps.fold((0, 0.0), |(count, total), gap| (count + 1, total + gap));
    (count >= FEWEST_COMPARED).then(|| total / count as f32)
}

/// One constant moved, or all those of one size together.
fn changes(constants: &[Q]) -> impl Iterator<Item = Vec<Q>> {
    let moves = MOVES.into_iter().flat_map(|step| (0..constants.len()).map(move |at| (step, at)));
    let all = moves.flat_map(|(step, place)| {
        let size = Some(constants[place].abs()).filter(|size| *size != whole(1));
        let is_alike = |at: usize| at == place || Some(constants[at].abs()) == size;
        [
            further_from_zero(constants, step, |at| at == place),
            further_from_zero(constants, step, is_alike),
        ]
    });
    let mut seen = HashSet::new();
    all.filter(move |change| seen.insert(change.clone()))
}

/// The first change of one of the entry's formulas that gives the terms, with its place among them.
fn adapted(entry: &Entry, terms: &[Q]) -> Option<(usize, Definition)> {
    let own = rationals(entry.terms.iter().take(TERMS_TRIED[1]).cloned());
    let origins = entry.offset.map_or(vec![0, 1], |offset| vec![offset]);
    let stated = formulas::stated(entry, LINES_READ).into_iter();
    let rules =
        stated.filter_map(|typed| origins.iter().find_map(|&origin| typed.fitted(origin, &own)));
    rules.take(FORMULAS_READ).find_map(|rule| {
        let most = if matches!(rule.rule, Rule::Equation(..)) { EQUATION_CHANGES } else { CHANGES };
        let (first, (shape, constants)) =
            (&terms[..rule.first.len()], Shape::of(&rule.starting(&[])));
        let trials =
            changes(&constants).take(most).map(|change| shape.with(&change).starting(first));
        trials.enumerate().find(|(_, trial)| {
            TERMS_TRIED.iter().all(|&count| trial.run(count, STEPS).0 == terms[..count])
        })
    })
}

pub fn guess(attempt: &mut Attempt) {
    let (view, table) = (attempt.view, attempt.table);
    let is_rich = view.len() >= TERMS_TRIED[2] && view.information() >= LEAST_INFORMATION;
    let Some(terms) = view.exact().filter(|_| is_rich) else { return };
    let ours = Vec::from_iter(sizes(&view.residues));
    let mut near = scan_chunks(attempt, scanned(attempt, 1), |rows| {
        rows.iter().filter_map(|&row| Some((distance(&ours, row)?, row.rank() as u32))).collect()
    });
    near.par_sort_by(|x, y| x.0.total_cmp(&y.0));
    near.truncate(ENTRIES_READ);
    let found = near.par_iter().filter_map(|&(_, rank)| {
        Some((rank as usize, adapted(&table.entry(table.row(rank as usize)?.id())?, terms)?))
    });
    for (rank, (place, rule)) in found.collect::<Vec<_>>() {
        let bits = Source::bits(rank, 0) + count_bits(place) + view.head_bits(rule.first.len());
        attempt.offer("adapted-formula", bits, || Some(rule));
    }
}
