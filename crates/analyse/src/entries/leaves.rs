//! An entry as a leaf of a bank's expression: joined to it, or read at it.
//!
//! With `A` an entry, these are such formulas as `A(n)*gcd(n,6)` and `A(phi(n))`.

use std::sync::LazyLock;

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Definition, N};
use seqmail_math::shape::HEAD;
use seqmail_math::{Fp, Q, whole};

use super::combined::{explain_rest, like_entries};
use super::{scan, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::library::integers::{Bank, Joint, Leaf, Plan, size_at};

/// Expressions are listed by their values from 1 to this `n`.
const LISTED_TO: usize = 24;
const EXPRESSIONS: usize = 36_000;
/// At normal effort, so many of them are joined to an entry, and so many tried as its index.
const JOINED: usize = 12_000;
const INDICES: usize = 120;
/// Each join that fits is divided out exactly, which is slow.
const FOLLOWED_UP: usize = 12;
/// An index must reach so many different places of an entry's head.
const FEWEST_READ: usize = 7;
/// Saying that an entry is read at an expression, and from where it is counted.
const INDEXED_BITS: f64 = 4.5;

/// Each with its cost.
const JOINTS: [(Joint, f64); 4] =
    [(Joint::Plus, 4.0), (Joint::Minus, 4.5), (Joint::Times, 4.0), (Joint::Over, 5.0)];

static BANK: LazyLock<Bank> = LazyLock::new(|| {
    let points: Vec<Point> = (1..=LISTED_TO as i64).map(|n| Point::of(n, n)).collect();
    Bank::new(Plan::new(vec![Leaf { expr: N, weight: 1.0 }], &points, EXPRESSIONS))
});

/// The places of those that are not linear, which other methods have tried.
fn expressions() -> impl Iterator<Item = usize> {
    let bends =
        |three: &[i64]| i128::from(three[0]) + i128::from(three[2]) != 2 * i128::from(three[1]);
    BANK.places().filter(move |&place| BANK.values(place).windows(3).any(bends))
}

pub fn joined(attempt: &mut Attempt) {
    let view = attempt.view;
    let rests = expressions().take(size_at(attempt.effort, JOINED)).flat_map(|place| {
        let values: Vec<Fp> = BANK.values(place).iter().map(|&value| value.into()).collect();
        JOINTS.into_iter().filter_map(move |(joint, bits)| {
            Some(((joint, place, bits + BANK.bits(place)), joint.rests(&view.residues, &values)?))
        })
    });
    let mut hits = like_entries(attempt.table, rests);
    hits.sort_by(|x, y| (x.0.2 + x.1).total_cmp(&(y.0.2 + y.1)));
    for ((joint, place, bits), least_bits) in hits.into_iter().take(FOLLOWED_UP) {
        let values: Vec<Q> = BANK.values(place).iter().copied().map(whole).collect();
        let rest = attempt.wants(bits + least_bits).then(|| joint.rests(view.exact()?, &values));
        if let Some(rest) = rest.flatten().and_then(|rest| explain_rest(attempt, &rest)) {
            attempt.offer("function-of-entry", bits + rest.bits, || {
                Some(Definition::term(1, joint.joined(rest.definition.at(&N, 1), BANK.expr(place))))
            });
        }
    }
}

pub fn indexed(attempt: &mut Attempt) {
    let terms = &attempt.view.residues;
    // What the entry must hold, unless the expression would need two terms in one place.
    let demands = |place: usize| {
        let mut held = [None; HEAD];
        for (&index, &term) in BANK.values(place).iter().zip(terms) {
            let slot = held.get_mut(usize::try_from(index).ok()?);
            slot.is_none_or(|slot| *slot.get_or_insert(term) == term).then_some(())?;
        }
        let mut held: Vec<(usize, Fp)> = (0..HEAD).filter_map(|at| Some((at, held[at]?))).collect();
        // The largest term is the hardest to hit by chance, so it is compared first.
        held.sort_by_key(|one| std::cmp::Reverse(one.1.signed().unsigned_abs()));
        (held.len() >= FEWEST_READ).then_some((place, held))
    };
    let all: Vec<_> =
        expressions().filter_map(demands).take(size_at(attempt.effort, INDICES)).collect();
    let hits = scan(attempt, scanned(attempt, 1), |row, hits| {
        let head = row.head();
        for (place, held) in &all {
            let holds = |&base: &usize| {
                held.iter().all(|(at, term)| head.get(at.wrapping_sub(base)) == Some(term))
            };
            hits.extend([1, 0].into_iter().filter(holds).map(|base| (row, *place, base)));
        }
    });
    for (row, place, base) in hits {
        let bits = INDEXED_BITS + Source::bits(row.rank(), 0) + BANK.bits(place);
        let view = attempt.view;
        attempt.offer("entry-reindexed", bits, || {
            let formula = Source::new(row, 0).term(&BANK.expr(place), base as i64);
            Some(Definition::term(1, formula)).filter(|rule| view.is_given_by(rule))
        });
    }
}
