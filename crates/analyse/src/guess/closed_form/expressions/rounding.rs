//! Remainders `u mod m` and rounded multiples `floor(x*u)`, whose constants are solved for: `m` is
//! a greatest common divisor, and each term confines `x` to an interval.

use std::sync::LazyLock;

use num_integer::Integer;
use num_traits::ToPrimitive;
use seqmail_math::{Field, Q};

use super::tables::{LAST_TABULATED, TABLES};
use super::trial::Search;
use crate::library::enumerate::{ROUNDING_ERROR, TERMS_TRIED, Tree};
use crate::prices::count_bits;

/// The cost of being a remainder.
const REMAINDER_BITS: f64 = 3.0;
/// The modulus is sought among the quotients of the greatest possible one by numbers up to this.
const SHARES_TRIED: i64 = 12;
/// Keeps a product that is exactly an integer on the right side of a bound.
const NUDGE: f64 = 1e-9;
/// Each way to round, the least by which `x*u` exceeds the term, and its cost.
const ROUNDINGS: [(&str, f64, f64); 5] = [
    ("floor(u*v)", -NUDGE, 3.0),
    ("ceiling(u*v)", NUDGE - 1.0, 5.0),
    ("round(u*v)", -NUDGE - 0.5, 6.0),
    ("floor(u*v) + 1", -NUDGE - 1.0, 8.0),
    ("floor(u*v) - 1", 1.0 - NUDGE, 8.0),
];
/// The cost of a multiplier that is no fraction.
const IRRATIONAL_BITS: f64 = 2.0;
/// A fraction with a larger denominator than this is mere approximation.
const LARGEST_DENOMINATOR: f64 = 1e5;

pub fn remainders(search: &mut Search) {
    static REMAINDER: LazyLock<Tree> = LazyLock::new(|| Tree::known("u mod v"));
    let terms: Option<Vec<i64>> = search.window().iter().map(Field::small).collect();
    let Some(terms) = terms.filter(|terms| terms.iter().all(|&term| term >= 0)) else {
        return;
    };
    let largest = terms.iter().copied().max().unwrap_or(0);
    for (index, piece) in TABLES.rounded.pieces
        [..TABLES.rounded.within(search.spare(REMAINDER_BITS))]
        .iter()
        .enumerate()
    {
        let values = TABLES.values(index, search.first()).iter().map_while(|value| value.integer());
        let mut differences = values.zip(&terms).map(|(value, term)| value - term);
        let common = differences.try_fold(0, |common: i64, difference| {
            Some(common.gcd(&difference)).filter(|&common| common == 0 || common > largest)
        });
        if let Some(common) = common.filter(|&common| common > 1) {
            // Any divisor above the terms would do, and the least is likeliest.
            let shares = (1..=SHARES_TRIED).rev().filter(|share| common % share == 0);
            let modulus = shares
                .map(|share| common / share)
                .find(|&one| one > largest.max(1))
                .unwrap_or(common);
            let bits = REMAINDER_BITS + piece.bits + count_bits(modulus as usize - 2);
            if search.tries(bits) {
                search.check(bits, &[REMAINDER.filled([piece.tree.clone(), Tree::from(modulus)])]);
            }
        }
    }
}

pub fn multiples(search: &mut Search) {
    static TEMPLATES: LazyLock<[Tree; ROUNDINGS.len()]> =
        LazyLock::new(|| ROUNDINGS.map(|(template, ..)| Tree::known(template)));
    let exact = search.shortlist.view.exact().filter(|terms| terms.iter().all(Q::is_integer));
    let fitted = exact
        .into_iter()
        .flatten()
        .take(TERMS_TRIED)
        .skip((search.first() - search.origin) as usize);
    let terms: Vec<f64> =
        fitted.map_while(|term| term.to_f64().filter(|term| term.is_finite())).collect();
    for ((_, excess, bits), template) in ROUNDINGS.into_iter().zip(&*TEMPLATES) {
        let count = if terms.is_empty() { 0 } else { TABLES.rounded.within(search.spare(bits)) };
        for (index, piece) in TABLES.rounded.pieces[..count].iter().enumerate() {
            let tabulated = TABLES.values(index, search.first()).iter().map(|value| value.real);
            let later = (LAST_TABULATED + 1..).map_while(|n| Some(piece.tree.at((n, 0))?.real));
            let Some((low, high)) = interval(&terms, tabulated.chain(later), excess) else {
                continue;
            };
            for (multiplier, more) in multipliers(low, high) {
                let bits = bits + piece.bits + more;
                if search.tries(bits) {
                    // A multiple that needs no rounding is shorter without.
                    search.check(bits, &[multiplier.clone() * piece.tree.clone()]);
                    search.check(bits, &[template.filled([multiplier, piece.tree.clone()])]);
                }
            }
        }
    }
}

/// The positive `x` for which each `x*value` exceeds its term by `excess` to `excess + 1`.
fn interval(terms: &[f64], values: impl Iterator<Item = f64>, excess: f64) -> Option<(f64, f64)> {
    let mut pairs = terms.iter().zip(values).take_while(|(_, value)| value.is_finite());
    let narrowed =
        pairs.try_fold((0.0, f64::INFINITY), |(low, high): (f64, f64), (term, value)| {
            let error = term.abs() * ROUNDING_ERROR;
            let [from, to] =
                [term + excess - error, term + excess + 1.0 + error].map(|end| end / value);
            Some((low.max(from.min(to)), high.min(from.max(to)))).filter(|(low, high)| low < high)
        });
    narrowed.filter(|&(low, high)| low > 0.0 && high.is_finite())
}

/// The simplest fraction and the cheapest irrational constant in an interval, with their costs.
fn multipliers(low: f64, high: f64) -> impl Iterator<Item = (Tree, f64)> {
    let fraction = simplest_fraction(low, high, LARGEST_DENOMINATOR).map(|(above, below)| {
        let bits = count_bits(above as usize - 1) + count_bits(below as usize - 1);
        (Tree::from(Q::new(above.into(), below.into())), bits)
    });
    let from = &TABLES.constants[TABLES.constants.partition_point(|one| one.0 < low)..];
    let inside = from.iter().take_while(|one| one.0 <= high).map(|one| &one.1);
    let constant = inside.min_by(|x, y| x.bits.total_cmp(&y.bits));
    fraction
        .into_iter()
        .chain(constant.map(|piece| (piece.tree.clone(), IRRATIONAL_BITS + piece.bits)))
}

/// By continued fractions, while the denominator may stay under `room`.
fn simplest_fraction(low: f64, high: f64, room: f64) -> Option<(i64, i64)> {
    if room < 1.0 || low > f64::from(u32::MAX) {
        return None;
    }
    if low.ceil() <= high {
        return Some((low.ceil() as i64, 1));
    }
    let whole = low.floor();
    let (low, high) = ((high - whole).recip(), (low - whole).recip());
    let (below, left) = simplest_fraction(low, high, room / low)?;
    Some((whole as i64 * below + left, below))
}
