//! Two entries joined by an operation that cannot be undone: `gcd(A, B)`, `A mod B`, `A(B(n))`.
//!
//! Each side is first sifted by what the operation demands of it; then the cheapest pairs are tried.

use num_integer::Integer;
use num_traits::Signed;
use seqmail_formula::{Definition, Expr, N};
use seqmail_math::Field;
use seqmail_table::{RANK_CUSHION, Row};

use self::Operation::{Divided, Gcd, Greatest, Indexed, Lcm, Least, Modulo, Numerator, Xor};
use super::{MOST_HITS, beside, scan_chunks, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;

/// The places at which entries are compared; the first is often irregular.
const PLACES: std::ops::Range<usize> = 1..17;
/// Among so many pairs, fewer terms agree by chance.
const FEWEST_COMPARED: usize = 8;
/// The `i`-th and `j`-th of the sifted entries are tried together while `i*j` is under this.
const PAIR_BUDGET: usize = 20_000;
/// For each operation, this many pairs that fit are computed exactly.
const FOLLOWED_UP: usize = MOST_HITS / 4;
/// How many times slower than a plain scan this search is.
const SCAN_WEIGHT: usize = 20;
/// A shifted entry is tried as late as an unshifted one of this many times its rank.
const SHIFTED_RANK_FACTOR: usize = 3;
/// Terms further than this from the first index are not taken for indices.
const INDEX_LIMIT: i64 = 100;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Gcd,
    Lcm,
    Modulo,
    Divided,
    Numerator,
    Least,
    Greatest,
    Xor,
    /// The left entry, counted from this index, at the terms of the right.
    Indexed(i64),
}

/// Each with its cost in bits, which is more the rarer it is, and its formula in the entries `u`
/// and `v`.
#[rustfmt::skip]
const OPERATIONS: [(Operation, f64, &str); 10] = [
    (Gcd, 4.0, "gcd(u,v)"), (Modulo, 4.0, "u mod v"), (Numerator, 4.0, "numerator(u/v)"), (Divided, 4.5, "floor(u/v)"),
    (Lcm, 5.5, "lcm(u,v)"), (Least, 7.0, "min(u,v)"), (Greatest, 7.0, "max(u,v)"), (Xor, 6.5, "u XOR v"),
    (Indexed(1), 3.5, ""), (Indexed(0), 4.0, ""),
];

impl Operation {
    fn value<T>(self, x: &T, y: &T, left: impl Fn(&T) -> Option<T>) -> Option<T>
    where
        T: Integer + Signed + Clone + std::ops::BitXor<Output = T>,
    {
        let divisor = y.is_positive().then_some(y);
        match self {
            Gcd => Some(x.gcd(y)),
            Lcm => Some(x.lcm(y)),
            Modulo => Some(x.mod_floor(divisor?)),
            Divided => Some(x.div_floor(divisor?)),
            Numerator => Some(x.clone() / x.gcd(divisor?)),
            Least => Some(x.min(y).clone()),
            Greatest => Some(x.max(y).clone()),
            Xor => Some(x.clone() ^ y.clone()),
            Indexed(_) => left(y),
        }
    }

    /// Whether `value` could stand on this side where the result is `term`.
    fn admits(self, hand: Hand, value: i64, term: i64) -> bool {
        let divides = |x: i64, y: i64| if x == 0 { y == 0 } else { y % x == 0 };
        match (self, hand) {
            (Gcd, _) | (Numerator, Hand::Left) => divides(term, value),
            (Lcm, _) => divides(value, term),
            (Modulo, Hand::Left) => term >= 0,
            (Modulo, Hand::Right) => value > term && term >= 0,
            (Least, _) | (Divided, Hand::Left) => value >= term,
            (Divided | Numerator, Hand::Right) => value > 0,
            (Greatest, _) => value <= term,
            (Xor, _) => value >= 0 && term >= 0,
            (Indexed(_), Hand::Left) => true,
            (Indexed(base), Hand::Right) => (base..base + INDEX_LIMIT).contains(&value),
        }
    }
}

/// The side of an operation on which an entry stands.
#[derive(Clone, Copy, PartialEq)]
enum Hand {
    Left,
    Right,
}

/// An entry at one alignment, with its leading terms beside the compared places.
struct Side<'a> {
    row: Row<'a>,
    shift: i64,
    values: Vec<i64>,
}

impl Side<'_> {
    fn is_linear(&self) -> bool {
        self.values.windows(3).all(|three| three[0] + three[2] == 2 * three[1])
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let places = PLACES.start..PLACES.end.min(view.len());
    let terms: Vec<i64> = view.residues[places.clone()].iter().map_while(Field::small).collect();
    if terms.len() < FEWEST_COMPARED {
        return;
    }
    let mut sides = scan_chunks(attempt, scanned(attempt, SCAN_WEIGHT), |rows| {
        let side = |row, shift| {
            Some(Side {
                row,
                shift,
                values: beside(row, shift, &places)?.iter().map_while(Field::small).collect(),
            })
        };
        rows.iter()
            .flat_map(|&row| [side(row, 0), side(row, 1), side(row, -1)])
            .flatten()
            .filter(|side| side.values.len() >= FEWEST_COMPARED)
            .collect()
    });
    sides.sort_by_key(|side| {
        (side.row.rank() + RANK_CUSHION as usize)
            * if side.shift == 0 { 1 } else { SHIFTED_RANK_FACTOR }
    });
    // The largest early term is the hardest to hit by chance, so it is compared first.
    let telling = (0..FEWEST_COMPARED).max_by_key(|&at| terms[at].abs()).unwrap_or(0);
    for (operation, bits, template) in OPERATIONS {
        let [lefts, rights] = [Hand::Left, Hand::Right].map(|hand| {
            let admitted = |side: &&Side| {
                side.values
                    .iter()
                    .zip(&terms)
                    .all(|(&value, &term)| operation.admits(hand, value, term))
                    && !side.values.starts_with(&terms)
            };
            sides
                .iter()
                .filter(admitted)
                .filter(|side| {
                    hand == Hand::Right
                        || !matches!(operation, Indexed(_))
                        || side.shift == 0 && !side.is_linear()
                })
                .take(PAIR_BUDGET)
                .collect::<Vec<_>>()
        });
        let pairs = lefts.iter().enumerate().flat_map(|(i, left)| {
            rights.iter().take(PAIR_BUDGET / (i + 1)).map(move |right| (left, right))
        });
        let fitting = pairs.filter(|(left, right)| {
            let base = if let Indexed(base) = operation { base } else { 0 };
            let indexed = |index: &i128| {
                left.row
                    .head()
                    .get((*index - i128::from(base)) as usize)
                    .map(|term| i128::from(term.signed()))
            };
            let agrees = |at: usize| match operation {
                Lcm | Indexed(_) => operation
                    .value(&left.values[at].into(), &right.values[at].into(), indexed)
                    .map(|value| value == i128::from(terms[at])),
                _ => operation
                    .value(&left.values[at], &right.values[at], |_| None)
                    .map(|value| value == terms[at]),
            };
            let decided = || {
                (0..terms.len().min(left.values.len()).min(right.values.len())).filter_map(agrees)
            };
            agrees(telling) != Some(false)
                && decided().all(|agrees| agrees)
                && decided().count() >= FEWEST_COMPARED
        });
        for (left, right) in fitting.take(FOLLOWED_UP) {
            let bits = bits
                + Source::bits(left.row.rank(), left.shift)
                + Source::bits(right.row.rank(), right.shift);
            if !attempt.wants(bits) {
                continue;
            }
            let [left, right] = [left, right].map(|side| Source::new(side.row, side.shift));
            let formula = match operation {
                Indexed(base) => left.term(&right.term(&N, 1), base),
                _ => Expr::known(template)
                    .substitute('u', &left.term(&N, 1))
                    .substitute('v', &right.term(&N, 1)),
            };
            if let Some(rule) = view.started(&Definition::term(1, formula)) {
                attempt
                    .offer("two-entries", bits + view.head_bits(rule.first.len()), || Some(rule));
            }
        }
    }
}
