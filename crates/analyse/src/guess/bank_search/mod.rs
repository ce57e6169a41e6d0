//! Formulas from a bank of integer expressions, met halfway: the terms, or what is left of them once
//! one expression is taken out, are looked up among all the others up to scale and shift.
//!
//! `7 8 9 10 15 18 19 20 21 22 33 36` has `a(n) = a(n-1) + gcd(n, a(n-1))`.

pub mod branches;
pub mod cells;
pub mod pairs;
pub mod sums;

use std::sync::LazyLock;

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Definition, N};

use crate::attempt::Attempt;
use crate::library::enumerate::{Shortlist, TERMS_TRIED};
use crate::library::integers::{Bank, Joint, Kept, Leaf, Line, Lines, Plan, size_at};

/// Closed forms are listed by their values at these `n`.
const LISTED_AT: std::ops::Range<i64> = 3..19;
/// How many of those they are looked up by, and how many are listed. Fewer terms can pay for fewer.
const CLOSED_FORMS: [(usize, usize); 2] = [(10, 300_000), (5, 40_000)];
const RECURRENCES: usize = 100_000;
/// How many of the cheapest expressions are taken out of the terms, for each in the bank.
const TAKEN_OUT_SHARE: usize = 20;
/// The same for transformed terms, which have less left to spend, and are many.
const TRANSFORMED_TAKEN_OUT_SHARE: usize = 80;
/// A recurrence is looked up by at most this many terms, and at least that many.
const MOST_STEPS: usize = 12;
const FEWEST_STEPS: usize = 6;
/// It reads at most this many terms before.
const ORDER: usize = 2;
/// Small terms look like a great many expressions. At most this many are tried on all the terms, and
/// that many for one lookup.
const TRIALS: usize = 30_000;
const TRIALS_A_LOOKUP: usize = 60;

/// Saying that it is this search.
const METHOD_BITS: f64 = 4.0;
/// The indices that the first term of a closed form may have, with their costs.
const ORIGINS: [(i64, f64); 3] = [(1, 0.7), (0, 1.7), (2, 3.5)];

/// Each with its cost. Looking up the terms themselves is the same as taking 0 out of them.
const ALONE: (Joint, f64) = (Joint::Plus, 1.0);
const JOINTS: [(Joint, f64); 4] =
    [(Joint::Plus, 2.0), (Joint::Minus, 3.5), (Joint::Times, 3.0), (Joint::Over, 4.0)];

/// A bank, to be looked up by its values at the first `width` points.
struct Index {
    bank: Bank,
    lines: Lines,
    width: usize,
}

impl Index {
    fn new(bank: Bank, width: usize) -> Index {
        let bank = bank.narrowed(width);
        let lines = Lines::new(bank.places().map(|place| (place, bank.values(place))));
        Index { bank, lines, width }
    }
}

pub fn closed_forms(attempt: &mut Attempt) {
    static POINTS: LazyLock<Vec<Point>> =
        LazyLock::new(|| LISTED_AT.map(|n| Point::of(n, n)).collect());
    static INDEXES: [Kept<Index>; CLOSED_FORMS.len()] = [const { Kept::new() }; CLOSED_FORMS.len()];
    let (terms, effort) = (small_terms(attempt), attempt.effort);
    let mut shortlist = Shortlist::new(attempt);
    for (origin, bits) in ORIGINS {
        let first = (LISTED_AT.start - origin) as usize;
        let mut choices = CLOSED_FORMS.into_iter().zip(&INDEXES);
        if let Some(((width, size), kept)) =
            choices.find(|((width, _), _)| first + width < terms.len())
        {
            let index = kept.at(effort, size, |size| {
                let leaves = vec![
                    Leaf { expr: N, weight: 1.0 },
                    Leaf::known("prime(n)", 3.5),
                    Leaf::known("prime(n+1)", 6.0),
                ];
                Index::new(Bank::new(Plan::new(leaves, &POINTS, size)), width)
            });
            Meeting { index, terms: &terms, origin, first, bits, trials_left: TRIALS }
                .run(&mut shortlist);
        }
    }
    shortlist.offer(attempt, "closed-form");
}

pub fn recurrences(attempt: &mut Attempt) {
    let terms = small_terms(attempt);
    // One more term is passed over where it can be spared, as it may be irregular.
    let first = ORDER + usize::from(terms.len() > ORDER + MOST_STEPS);
    let points: Vec<Point> =
        (first..terms.len()).take(MOST_STEPS).map(|place| point(&terms, place, 1)).collect();
    if points.len() >= FEWEST_STEPS {
        let leaves = vec![
            Leaf::known("a(n-1)", 1.0),
            Leaf { expr: N, weight: 2.0 },
            Leaf::known("a(n-2)", 2.5),
            Leaf::known("n-1", 4.0),
        ];
        let size = size_at(attempt.effort, RECURRENCES);
        let index =
            Index::new(Bank::recalling(Plan::new(leaves, &points, size), &terms), points.len());
        let mut shortlist = Shortlist::new(attempt);
        Meeting { index: &index, terms: &terms, origin: 1, first, bits: 1.0, trials_left: TRIALS }
            .run(&mut shortlist);
        shortlist.offer(attempt, "nonlinear");
    }
}

fn small_terms(attempt: &Attempt) -> Vec<i64> {
    let mut terms = attempt.view.small_head();
    terms.truncate(TERMS_TRIED);
    terms
}

fn point(terms: &[i64], place: usize, origin: i64) -> Point {
    let n = origin + place as i64;
    Point::of(n, n).after(&terms[..place], |&term| Some(term))
}

struct Meeting<'a> {
    index: &'a Index,
    terms: &'a [i64],
    origin: i64,
    /// The place of the term that stands beside the first point of the index.
    first: usize,
    bits: f64,
    trials_left: usize,
}

impl Meeting<'_> {
    fn run(mut self, shortlist: &mut Shortlist) {
        let bank = &self.index.bank;
        self.look_up(ALONE, None, shortlist);
        let share =
            if shortlist.view.is_plain() { TAKEN_OUT_SHARE } else { TRANSFORMED_TAKEN_OUT_SHARE };
        for taken in bank.places().take(bank.places().len() / share) {
            let values = bank.values(taken);
            if values.iter().any(|&value| value != values[0]) {
                JOINTS.into_iter().for_each(|joint| self.look_up(joint, Some(taken), shortlist));
            }
        }
    }

    fn look_up(
        &mut self,
        (joint, joint_bits): (Joint, f64),
        taken: Option<usize>,
        shortlist: &mut Shortlist,
    ) {
        let Index { bank, lines, width } = self.index;
        let spent =
            METHOD_BITS + self.bits + joint_bits + taken.map_or(0.0, |taken| bank.bits(taken));
        let mut rests = [0; MOST_STEPS];
        for (at, rest) in rests.iter_mut().enumerate().take(*width) {
            let Some(value) = joint
                .rest(self.terms[self.first + at], taken.map_or(0, |taken| bank.values(taken)[at]))
            else {
                return;
            };
            *rest = value;
        }
        let rests = &rests[..*width];
        for place in lines.like(rests).take(TRIALS_A_LOOKUP) {
            if self.trials_left == 0 || spent + bank.bits(place) >= shortlist.ceiling() {
                return;
            }
            self.trials_left -= 1;
            let Some(line) = Line::through(bank.values(place), rests) else { continue };
            let agrees = |at: usize| {
                let point = point(self.terms, at, self.origin);
                let rest = joint
                    .rest(self.terms[at], taken.map_or(Some(0), |taken| bank.at(taken, &point))?)?;
                Some(line.holds(bank.at(place, &point)?, rest))
            };
            // Late terms may be too large for a word on the way; they are confirmed later.
            let is_late = |at: usize| at >= self.first + width;
            if let Some(start) =
                shortlist.start(|at| at >= self.terms.len() || agrees(at).unwrap_or(is_late(at)))
            {
                shortlist.add(spent + bank.bits(place) + line.bits(), start, || {
                    let taken = taken.map_or(0.into(), |taken| bank.expr(taken));
                    Definition::term(self.origin, joint.joined(line.of(bank.expr(place)), taken))
                });
            }
        }
    }
}
