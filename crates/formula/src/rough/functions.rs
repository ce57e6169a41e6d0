//! The tables and helpers behind the functions' rough values. Each function is undefined wherever
//! computer algebra systems disagree about it, so that what is found is true in all of them.

use std::sync::LazyLock;

use num_integer::Integer;
use seqmail_math::{Field, Fp};

use super::Value;

/// The length of the tabulated sequences.
const TABULATED: usize = 1024;
/// The number of rows of Stirling numbers.
const ROWS: usize = 128;
/// A binomial whose top is not tabulated is multiplied out, if it has at most this many factors.
const LONGEST_PRODUCT: usize = 64;
pub fn index(value: Value) -> Option<usize> {
    value.integer()?.try_into().ok()
}

pub fn positive(value: Value) -> Option<i64> {
    value.integer().filter(|&integer| integer > 0)
}

pub fn gcd(x: i64, y: i64) -> i64 {
    // One division first, since the binary method is slow on numbers of unlike size.
    let (small, large) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    small.gcd(&large.checked_rem(small).unwrap_or(large))
}

pub type Sequence = LazyLock<Vec<Value>>;

pub fn read(sequence: &Sequence, place: Value) -> Option<Value> {
    sequence.get(index(place)?).copied()
}

/// A sequence from its first two terms, and the rule for a term from its place and the two before.
fn tabulate(first: [i64; 2], next: fn(Value, Value, Value) -> Value) -> Vec<Value> {
    let mut terms = first.map(Value::of).to_vec();
    for place in 2..TABULATED {
        terms.push(next(Value::of(place as i64), terms[place - 2], terms[place - 1]));
    }
    terms
}

pub static FACTORIALS: Sequence = LazyLock::new(|| tabulate([1, 1], |n, _, last| n * last));
/// From `(-1)!!`.
pub static DOUBLE_FACTORIALS: Sequence =
    LazyLock::new(|| tabulate([1, 1], |place, before, _| (place + Value::of(-1)) * before));
/// From `Fibonacci(-1)`.
pub static FIBONACCI: Sequence =
    LazyLock::new(|| tabulate([1, 0], |_, before, last| before + last));
pub static HARMONIC: Sequence = LazyLock::new(|| {
    tabulate([0, 1], |n, _, last| n.pow(Value::of(-1)).map_or(last, |step| last + step))
});

/// The residue of `1/n!`, and `log(n!)`: the float of `n!` itself soon overflows.
static INVERSE_FACTORIALS: LazyLock<Vec<(Fp, f64)>> = LazyLock::new(|| {
    let next = |last: &mut (Fp, f64), n: usize| {
        *last = (last.0.over(n.max(1)), last.1 + (n.max(1) as f64).ln());
        Some(*last)
    };
    (0..TABULATED).scan((Fp::ONE, 0.0), next).collect()
});

pub fn binomial(top: Value, bottom: Value) -> Option<Value> {
    let (whole_top, bottom) = (top.integer(), bottom.integer()?);
    match whole_top {
        _ if bottom == 0 => Some(Value::of(1)),
        Some(..0) => None,
        Some(top) if !(0..=top).contains(&bottom) => Some(Value::of(0)),
        Some(top) if top < TABULATED as i64 => {
            let [all, taken, left] =
                [top, bottom, top - bottom].map(|n| INVERSE_FACTORIALS[n as usize]);
            let residue = FACTORIALS[top as usize].residue * taken.0 * left.0;
            let value = Value { residue, real: (all.1 - taken.1 - left.1).exp() };
            Some(value.integer().map_or(value, Value::of))
        }
        _ => {
            let count = usize::try_from(bottom).ok().filter(|&count| count <= LONGEST_PRODUCT)?;
            let (residue, real) = (INVERSE_FACTORIALS[count].0, FACTORIALS[count].real.recip());
            Some((0..bottom).fold(Value { residue, real }, |all, i| all * (top + Value::of(-i))))
        }
    }
}

pub type Triangle = LazyLock<Vec<Vec<Value>>>;

/// The triangle with `T(n+1,k) = T(n,k-1) + weight(n,k)*T(n,k)`.
fn triangle(weight: fn(i64, i64) -> i64) -> Vec<Vec<Value>> {
    let next = |row: &Vec<Value>| {
        let above = |k: i64| row.get(k as usize).copied().unwrap_or(Value::of(0));
        let n = row.len() as i64 - 1;
        Some((0..=n + 1).map(|k| above(k - 1) + above(k) * Value::of(weight(n, k))).collect())
    };
    std::iter::successors(Some(vec![Value::of(1)]), next).take(ROWS).collect()
}

pub static CYCLES: Triangle = LazyLock::new(|| triangle(|n, _| -n));
pub static SUBSETS: Triangle = LazyLock::new(|| triangle(|_, k| k));

pub fn stirling(triangle: &Triangle, n: Value, k: Value) -> Option<Value> {
    Some(triangle.get(index(n)?)?.get(index(k)?).copied().unwrap_or(Value::of(0)))
}
