//! Triangles in which each entry combines its neighbours, with polynomial coefficients; the edges
//! may follow rules of their own.
//!
//! Pascal's triangle has `T(n,k) = T(n-1,k) + T(n-1,k-1)`.

use num_bigint::BigInt;
use num_traits::Signed;
use seqmail_formula::{Expr, K, Layout, N, Triangle, sum};
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Field, Fp, Q, sparse, whole};

use super::summand::{NEIGHBOURS, SELF, Summand, graded};
use super::{FEWEST_TERMS, METHOD, by_rows, explain_line, line};
use crate::attempt::{Attempt, Guess};
use crate::prices::{CHOSEN_WEIGHT_SAVING, SIGN_BITS, integer_bits, list_bits};

/// Eleven rows; the rest are checked later.
const TERMS_USED: usize = 66;
/// A wide table needs more terms for so many rows.
const FEWEST_ROWS: i64 = 6;
/// The most summands of a sparse recurrence.
const MOST_SUMMANDS: usize = 3;
/// How many sets of them are fitted.
const SUPPORTS_FITTED: usize = 4;

/// Each with the cost in bits of saying that the terms are such a triangle.
const LAYOUTS: [(Layout, f64); 3] =
    [(Layout::PLAIN, 3.0), (Layout::WIDE, 6.0), (Layout::NARROW, 6.0)];
/// Choosing one of the eight dense sets of summands.
const DENSE_BITS: f64 = 3.0;
/// Saying that an edge has a rule of its own.
const EDGE_BITS: f64 = 1.0;

/// Which edges are left out of the recurrence.
#[derive(Clone, Copy)]
struct Region {
    layout: Layout,
    left: bool,
    /// The right edge of a triangle, or the top row of a table.
    other: bool,
}

impl Region {
    fn on_edge(self, n: i64, k: i64) -> bool {
        let on_other = if self.layout.is_table() { n == 0 } else { k == self.layout.last(n) };
        self.left && k == 0 || self.other && on_other
    }

    /// Cell `index` of the other edge.
    fn other_cell(self, index: i64) -> (i64, i64) {
        if self.layout.is_table() { (0, index) } else { (index, self.layout.last(index)) }
    }

    fn terms_used(self) -> usize {
        TERMS_USED.max(self.layout.place(FEWEST_ROWS, 0).unwrap_or(0))
    }
}

pub fn guess(attempt: &mut Attempt) {
    let (view, rows) = (attempt.view, &attempt.view.given.rows);
    // A layout that the sender gave costs nothing.
    let stated = rows.as_ref().map(|rows| Vec::from_iter(rows.layout.map(|layout| (layout, 0.0))));
    let own = Summand { back: Some(SELF), n_power: 0, k_power: 0 };
    let near = NEIGHBOURS.map(Some);
    let with_own = |terms: Vec<Summand>| [vec![own], terms].concat();
    let dense = [
        with_own(graded(&near, 0)),
        with_own(graded(&near[..2], 2)),
        with_own(graded(&[None], 4)),
        with_own([graded(&near[..2], 0), graded(&[None], 2)].concat()),
        with_own(graded(&[near[0], near[1], near[2], near[4], near[5]], 1)),
        graded(&[Some(SELF), near[0]], 3),
        graded(&[Some(SELF), near[3]], 3),
        graded(&[Some(SELF), near[0], near[1]], 1),
    ];
    let pool = [graded(&near, 1), graded(&[None], 2)].concat();
    for (layout, bits) in
        stated.unwrap_or(LAYOUTS.into()).into_iter().filter(|_| view.len() >= FEWEST_TERMS)
    {
        for (left, other) in [(false, false), (true, false), (false, true), (true, true)] {
            let region = Region { layout, left, other };
            let terms = &view.residues[..view.len().min(region.terms_used())];
            let first_row = if layout.is_table() { 1 } else { 2 };
            let cells: Vec<(usize, (i64, i64))> = layout
                .cells()
                .take(terms.len())
                .enumerate()
                .filter(|&(_, (n, k))| n >= first_row && !region.on_edge(n, k))
                .collect();
            let column = |term: &Summand| -> Vec<Fp> {
                let value = |&(place, (n, k)): &(usize, (i64, i64))| {
                    term.cofactor(layout, terms, n, k).unwrap_or_default()
                        * if term.back == Some(SELF) { terms[place] } else { Fp::ONE }
                };
                cells.iter().map(value).collect()
            };
            let supports = sparse::supports(
                &column(&own),
                &[],
                &pool.iter().map(column).collect::<Vec<_>>(),
                MOST_SUMMANDS,
            );
            let sparse = supports
                .iter()
                .take(SUPPORTS_FITTED)
                .map(|support| with_own(support.iter().map(|&index| pool[index]).collect()));
            for ansatz in dense.iter().cloned().chain(sparse) {
                // The first rows leave some columns zero, and those say nothing.
                let ansatz: Vec<Summand> = ansatz
                    .into_iter()
                    .filter(|term| column(term).iter().any(|value| !value.is_nil()))
                    .collect();
                if let Some(weights) = first_relation(cells.len(), ansatz.iter().map(column))
                    .and_then(|weights| lift(&weights))
                {
                    offer(attempt, region, bits, &weights, &ansatz);
                }
            }
        }
    }
}

fn offer(
    attempt: &mut Attempt,
    region: Region,
    bits: f64,
    weights: &[BigInt],
    ansatz: &[Summand],
) -> Option<()> {
    let (view, layout) = (attempt.view, region.layout);
    let (lead, _) = weights
        .iter()
        .zip(ansatz)
        .rfind(|(weight, term)| term.back == Some(SELF) && weight.bits() > 0)?;
    let sign = lead.signum();
    let weighted: Vec<(Q, Summand)> = weights
        .iter()
        .map(|weight| whole(weight * &sign))
        .zip(ansatz.iter().copied())
        .filter(|(weight, _)| !weight.is_nil())
        .collect();
    let one_by_one: f64 = weighted
        .iter()
        .map(|(weight, term)| integer_bits(weight.numer()) + term.bits() - CHOSEN_WEIGHT_SAVING)
        .sum();
    // The sign of the whole relation is free.
    let bits = bits + one_by_one.min(list_bits(weights) + DENSE_BITS) - SIGN_BITS;
    let terms = attempt.wants(bits).then(|| view.exact())??;
    let recurrence = Recurrence { region, weighted };
    let unexplained = |&(place, (n, k)): &(usize, (i64, i64))| {
        !region.on_edge(n, k)
            && recurrence.inner(&terms[..place], n, k).as_ref() != Some(&terms[place])
    };
    let start = layout
        .cells()
        .take(terms.len().min(region.terms_used()))
        .enumerate()
        .filter(unexplained)
        .last()
        .map_or(0, |(place, _)| place + 1);
    let bits = bits + view.head_bits(start);
    attempt.wants(bits).then_some(())?;

    let left = region.left.then(|| line(layout, terms, |n| (n, 0)));
    let other = region.other.then(|| line(layout, terms, |index| region.other_cell(index)));
    let edges: Vec<Guess> =
        left.iter().chain(&other).map(|edge| explain_line(attempt, edge)).collect::<Option<_>>()?;
    let edge_bits = if left == other {
        edges.first().map_or(0.0, |edge| edge.bits + EDGE_BITS)
    } else {
        edges.iter().map(|edge| edge.bits + EDGE_BITS).sum()
    };
    attempt.offer(METHOD, bits + edge_bits, || {
        let mut triangle = Triangle { layout, ..Triangle::of(recurrence.formula()) };
        let mut edges = edges.iter().map(|edge| &edge.definition);
        if region.left {
            triangle.lines.push((0.into(), edges.next()?.at(&N, 0)));
        }
        match edges.next() {
            Some(top) if layout.is_table() => triangle.top = Some(top.at(&K, 0)),
            Some(right) => triangle.lines.push((layout.last_column(), right.at(&N, 0))),
            None => {}
        }
        Some(by_rows(triangle).starting(&terms[..start]))
    });
    Some(())
}

#[derive(Clone)]
struct Recurrence {
    region: Region,
    weighted: Vec<(Q, Summand)>,
}

impl Recurrence {
    fn inner(&self, before: &[Q], n: i64, k: i64) -> Option<Q> {
        let side = |leads: bool| {
            let mut terms =
                self.weighted.iter().filter(|(_, term)| (term.back == Some(SELF)) == leads);
            terms.try_fold(whole(0), |sum, (weight, term)| {
                Some(sum.plus(&weight.times(&term.cofactor(self.region.layout, before, n, k)?)))
            })
        };
        Some(-side(false)?.times(&side(true)?.reciprocal()?))
    }

    fn formula(&self) -> Expr {
        let coefficient = |back: Option<(i64, i64)>, sign: i64| {
            let terms = self.weighted.iter().filter(|(_, term)| term.back == back);
            sum(terms
                .map(|(weight, term)| N.pow(term.n_power) * K.pow(term.k_power) * weight * sign))
        };
        let neighbours = NEIGHBOURS
            .map(|(up, left)| coefficient(Some((up, left)), -1) * Triangle::cell(N - up, K - left));
        (sum(neighbours) + coefficient(None, -1)) / coefficient(Some(SELF), 1)
    }
}
