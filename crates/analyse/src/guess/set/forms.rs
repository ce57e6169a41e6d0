//! The expressions in `k` that take all the terms among their values.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::{Integer, Roots};
use seqmail_formula::{Expr, K};
use seqmail_math::{Field, Fp, Poly, Q, whole};

use super::point;
use crate::library::integers::{Bank, Leaf, Plan};
use crate::prices::{SIGN_BITS, count_bits, rational_bits};

/// The largest `2*a` in the quadratic `a*k^2 + b*k + c`, and the most places from the first term to
/// the second.
const LARGEST_LEAD: i128 = 400;
const LONGEST_FIRST_STEP: i128 = 120;
/// The other polynomials' degrees, and how many sixths their leading coefficient may be.
const DEGREES: std::ops::RangeInclusive<usize> = 3..=8;
const MOST_SIXTHS: i64 = 600;
/// How far from whole the steps between the roots of the last terms may be.
const ROOT_TOLERANCE: f64 = 0.15;
/// How far the `k` of such a polynomial is moved, to make its coefficients small.
const FARTHEST_SHIFT: i64 = 4;
/// How many of a bank's expressions are tried.
const EXPRESSIONS: usize = 40_000;
/// Where an expression is seen to rise, and to leave most integers out.
const RISING_AT: [i64; 12] = [2, 3, 4, 5, 6, 7, 8, 12, 13, 30, 31, 32];
const LEAST_LAST_VALUE: i64 = 100;

/// An expression, with the `k` at which it takes each term.
pub struct Form {
    pub value: Expr,
    pub bits: f64,
    pub places: Vec<i64>,
}

/// Those that take every term at some `k` up to `largest`.
pub fn taking(terms: &[i64], largest: i64) -> Vec<Form> {
    let polynomials = quadratics(terms).chain(higher_polynomials(terms, largest));
    let all = polynomials.chain(expressions(terms, largest));
    all.filter(|form| form.places[terms.len() - 1] <= largest).collect()
}

/// The cost of a polynomial with these coefficients.
fn polynomial_bits(coefficients: &[Q]) -> f64 {
    count_bits(coefficients.len() - 3) + coefficients.iter().map(rational_bits).sum::<f64>()
        - SIGN_BITS
}

/// A polynomial that takes whole values, written so that every step to one is whole too.
fn over_one_denominator(coefficients: &[Q]) -> Expr {
    let below = whole(coefficients.iter().fold(BigInt::from(1), |lcm, one| lcm.lcm(one.denom())));
    Expr::polynomial(&coefficients.iter().map(|one| one * &below).collect::<Vec<_>>(), &K) / below
}

/// Where a rising function takes each term. It is taken to be small where it is undefined early on.
fn places_of(terms: &[i64], largest: i64, at: impl Fn(i64) -> Option<i64>) -> Option<Vec<i64>> {
    let mut low = 0;
    let places = terms.iter().map(|&term| {
        let is_below = |k: i64| at(k).map_or(k < RISING_AT[0], |value| value < term);
        let reach = (0..)
            .map(|doubling| 1 << doubling)
            .find(|&reach| low + reach > largest || !is_below(low + reach))?;
        let mut high = low + reach;
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if is_below(middle) { (middle + 1, high) } else { (low, middle) };
        }
        (at(low) == Some(term)).then_some(low)
    });
    places.collect()
}

/// With `y` counted from the first term, twice the rise from it is `a*y^2 + b*y`. So `a` and the place
/// of the second term settle the quadratic, whatever the size of its constant.
fn quadratics(terms: &[i64]) -> impl Iterator<Item = Form> {
    let rise = |term: i64| 2 * (i128::from(term) - i128::from(terms[0]));
    let choices =
        (1..=LARGEST_LEAD).flat_map(|a| (1..=LONGEST_FIRST_STEP).map(move |step| (a, step)));
    choices.filter(move |(_, step)| rise(terms[1]) % step == 0).filter_map(move |(a, step)| {
        let b = Some(rise(terms[1]) / step - a * step).filter(|b| a + b > 0 && (a + b) % 2 == 0)?;
        let place = |&term: &i64| {
            let square = b * b + 4 * a * rise(term);
            let twice = square.sqrt() - b;
            (square.sqrt().pow(2) == square && twice % (2 * a) == 0).then(|| twice / (2 * a))
        };
        let later: Vec<i128> = terms[1..].iter().map(place).collect::<Option<_>>()?;
        // Counted from the vertex, the middle coefficient is least.
        let first = (b + a - 1).div_euclid(2 * a).max(0);
        let (b, c) = (b - 2 * a * first, 2 * i128::from(terms[0]) + a * first * first - b * first);
        let halves = [c, b, a].map(|twice| Q::new(twice.into(), 2.into()));
        let places = [0].into_iter().chain(later).map(|y| i64::try_from(y + first).ok());
        Some(Form {
            value: over_one_denominator(&halves),
            bits: polynomial_bits(&halves),
            places: places.collect::<Option<_>>()?,
        })
    })
}

/// Divided by the leading coefficient, the last terms have roots that are all but whole steps apart.
/// Those steps say where the polynomial takes them, and so what it is.
fn higher_polynomials(terms: &[i64], largest: i64) -> impl Iterator<Item = Form> {
    let leads = (1..=MOST_SIXTHS).filter(|sixths| *sixths < 12 || sixths % 6 == 0);
    let choices = DEGREES.flat_map(move |degree| leads.clone().map(move |sixths| (degree, sixths)));
    choices.filter_map(move |(degree, sixths)| {
        let last = &terms[terms.len().checked_sub(degree + 2)?..];
        let root = |term: i64| (6.0 * term as f64 / sixths as f64).powf(1.0 / degree as f64);
        let top = root(last[degree + 1]);
        let place = |&term: &i64| {
            let step = top - root(term);
            ((step - step.round()).abs() < ROOT_TOLERANCE)
                .then(|| (top.round() - step.round()) as i64)
        };
        let places: Vec<i64> = last.iter().map(place).collect::<Option<_>>()?;
        places.is_sorted_by(|x, y| x < y).then_some(())?;
        let poly = through(&places, last, degree)?;
        let forms = (-FARTHEST_SHIFT..=FARTHEST_SHIFT).filter_map(|shift| {
            let moved = poly.shifted(shift);
            let value = over_one_denominator(moved.coefficients());
            let places = places_of(terms, largest, |k| moved.at(&whole(k)).small())?;
            Some(Form { value, bits: polynomial_bits(moved.coefficients()), places })
        });
        forms.min_by(|x, y| x.bits.total_cmp(&y.bits))
    })
}

/// The polynomial with these values, if it has just this degree.
fn through(places: &[i64], values: &[i64], degree: usize) -> Option<Poly> {
    // Divided differences of the residues turn most values away, and are far quicker.
    let mut row = Vec::from_iter(values.iter().copied().map(Fp::from));
    for order in 1..row.len() {
        for at in (order..row.len()).rev() {
            row[at] = (row[at] - row[at - 1]).over((places[at] - places[at - order]) as usize);
        }
    }
    let points = places.iter().zip(values).map(|(&place, &value)| (place, whole(value)));
    (row.iter().rposition(|one| !one.is_nil()) == Some(degree))
        .then(|| Poly::through(&Vec::from_iter(points)))
}

/// Those that rise, and the bank that they are in.
static RISING: LazyLock<(Bank, Vec<usize>)> = LazyLock::new(|| {
    let leaves = vec![
        Leaf { expr: K, weight: 1.0 },
        Leaf::known("prime(k)", 2.5),
        Leaf::known("prime(k+1)", 3.0),
        Leaf::known("prime(k+2)", 5.0),
    ];
    let bank = Bank::new(Plan::new(leaves, &RISING_AT.map(point), EXPRESSIONS));
    let rises = |values: &[i64]| {
        let (first, last) = (values[0], values[values.len() - 1]);
        let span = RISING_AT[RISING_AT.len() - 1] - RISING_AT[0];
        values.is_sorted_by(|x, y| x < y)
            && last >= LEAST_LAST_VALUE
            && last.abs_diff(first) >= 2 * span as u64
    };
    let rising = bank.places().filter(|&place| rises(bank.values(place))).collect();
    (bank.narrowed(0), rising)
});

fn expressions(terms: &[i64], largest: i64) -> impl Iterator<Item = Form> {
    let (bank, rising) = &*RISING;
    rising.iter().filter_map(move |&place| {
        let places = places_of(terms, largest, |k| bank.at(place, &point(k)))?;
        Some(Form { value: bank.expr(place), bits: bank.bits(place), places })
    })
}
