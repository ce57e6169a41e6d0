//! Triangles whose entries are a bank's expression in `n` and `k`, up to scale and shift.
//!
//! `1; 1 1; 2 1 1; 3 2 1 1; 5 3 2 1 1` has `T(n,k) = floor(prime(n)/prime(k))`.

use crate::library::integers::{Bank, Plan};
use seqmail_formula::evaluate::Point;
use seqmail_formula::{Expr, K, Layout, N, Rule, Triangle};

use super::{Index, METHOD_BITS, small_terms};
use crate::attempt::Attempt;
use crate::library::enumerate::Shortlist;
use crate::library::integers::{Kept, Leaf, Line};

/// Entries are looked up by these places: rows 3 to 6, but for the end of the last.
const LISTED_AT: std::ops::Range<usize> = 3..20;
const ENTRIES: usize = 120_000;
/// Small entries look alike; this many expressions are tried on all the terms.
const TRIALS: usize = 2000;
/// The first `n` and `k`, with the cost of saying so and that the terms are a triangle.
const CORNERS: [((i64, i64), f64); 2] = [((1, 1), 3.0), ((0, 0), 3.5)];

fn cells(corner: (i64, i64)) -> impl Iterator<Item = Point> {
    Layout::PLAIN.cells().map(move |(n, k)| Point::of(n + corner.0, k + corner.1))
}

fn index(corner: (i64, i64), size: usize) -> Index {
    // An array read by antidiagonals has this for its other index.
    let across = N - K + corner.1;
    let leaves = vec![
        Leaf { expr: N, weight: 1.5 },
        Leaf { expr: K, weight: 1.5 },
        Leaf { expr: across, weight: 2.5 },
        Leaf::known("gcd(n,k)", 5.0),
        Leaf::known("binomial(n,k)", 4.5),
        Leaf::known("floor(n/k)", 5.0),
        Leaf { expr: seqmail_formula::call("=", [Expr::known("n mod k"), 0.into()]), weight: 4.0 },
        Leaf::known("prime(n)", 4.5),
        Leaf::known("prime(k)", 4.5),
    ];
    let points: Vec<Point> = cells(corner).take(LISTED_AT.end).skip(LISTED_AT.start).collect();
    Index::new(Bank::new(Plan::new(leaves, &points, size)), points.len())
}

pub fn guess(attempt: &mut Attempt) {
    static INDEXES: [Kept<Index>; CORNERS.len()] = [const { Kept::new() }; CORNERS.len()];
    let (terms, effort) = (small_terms(attempt), attempt.effort);
    let Some(window) = terms.get(LISTED_AT).filter(|_| attempt.view.given.allows(Layout::PLAIN))
    else {
        return;
    };
    let mut shortlist = Shortlist::new(attempt);
    for ((corner, corner_bits), kept) in CORNERS.into_iter().zip(&INDEXES) {
        let Index { bank, lines, .. } = kept.at(effort, ENTRIES, |size| index(corner, size));
        let points: Vec<Point> = cells(corner).take(terms.len()).collect();
        for place in lines.like(window).take(TRIALS) {
            let bits = METHOD_BITS + corner_bits + bank.bits(place);
            let line =
                Line::through(bank.values(place), window).filter(|_| bits < shortlist.ceiling());
            let Some(line) = line else { continue };
            let agrees = |at: usize| {
                points.get(at).is_none_or(|point| {
                    bank.at(place, point).is_some_and(|value| line.holds(value, terms[at]))
                })
            };
            if let Some(start) = shortlist.start(agrees) {
                shortlist.add(bits + line.bits(), start, || {
                    let entry = Triangle::of(line.of(bank.expr(place)));
                    Rule::Triangle(Triangle { corner, ..entry }.into()).from(0)
                });
            }
        }
    }
    shortlist.offer(attempt, "triangle");
}
