//! Factorials, binomials and the classical counting numbers.

use crate::rough::{Value, functions as rough};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use seqmail_math::counting::{Counts, factorial, sign};
use seqmail_math::{Field, Q, whole};

use super::Notation::Postfix;
use super::Spelling::{Cached, Defined, Name, Sign};
use super::{Function, row};

/// The factorial of this has about as many digits as a term may.
const LARGEST_ARGUMENT: i64 = 3500;
/// The same for numbers that grow exponentially.
const LARGEST_INDEX: i64 = 60_000;

/// The largest `r` in `H(n,r)`.
const HIGHEST_HARMONIC: i64 = 20;

/// Most formulas stay within the small tables, which take far less time to fill.
const SMALL_ROWS: i64 = 80;
const LARGE_ROWS: i64 = 420;
const SHORT_PRODUCT: i64 = 6;
static SMALL: Counts = Counts::new(SMALL_ROWS as usize);
static LARGE: Counts = Counts::new(LARGE_ROWS as usize);

fn tables(row: i64) -> Option<&'static Counts> {
    (row < LARGE_ROWS).then_some(if row < SMALL_ROWS { &SMALL } else { &LARGE })
}

fn count(value: &Q, largest: i64) -> Option<i64> {
    value.small().filter(|count| (0..=largest).contains(count))
}

/// 0 for a negative `k`; the top may be negative or a fraction.
fn binomial(all: &[Q]) -> Option<Q> {
    let (top, mut k) = (&all[0], all[1].small()?);
    match top.small() {
        _ if k < 0 => return Some(whole(0)),
        Some(n) if (0..k).contains(&n) => return Some(whole(0)),
        // A short product is quicker than filling the large tables.
        Some(n @ SMALL_ROWS..) if k < SHORT_PRODUCT => return Some(whole(SMALL.binomial(n, k))),
        Some(n) if let Some(counts) = tables(if n < 0 { k.saturating_sub(n) } else { n }) => {
            return Some(whole(counts.binomial(n, k)));
        }
        Some(n @ 0..) => k = k.min(n - k),
        _ => {}
    }
    let bits = (top.numer().bits() + top.denom().bits()).saturating_mul(k as u64);
    (k <= LARGEST_ARGUMENT && bits <= 2 * LARGEST_INDEX as u64).then_some(())?;
    let (above, below) = (top.numer(), top.denom());
    let falling: BigInt = (0..k).map(|i| above - below * i).product();
    Some(match top.is_integer() {
        true => whole(falling / factorial(k)),
        false => Q::new(falling, factorial(k) * below.pow(k as u32)),
    })
}

fn small_binomial(all: &[i64]) -> Option<i64> {
    let (n, k) = (all[0], all[1].min(all[0].checked_sub(all[1])?));
    (0..=60).contains(&n).then(|| (0..k).fold(i64::from(k >= 0), |c, i| c * (n - i) / (i + 1)))
}

/// Term `n` of the Fibonacci recurrence from these two, for a negative `n` too.
fn fibonacci_from(first: [i64; 2], n: &Q) -> Option<Q> {
    /// `F(n)` and `F(n+1)`, by doubling.
    fn pair(n: i64) -> [BigInt; 2] {
        if n == 0 {
            return [BigInt::zero(), BigInt::one()];
        }
        let [x, y] = pair(n / 2);
        let (even, odd): (BigInt, BigInt) = (&x * (2 * &y - &x), &x * &x + &y * &y);
        if n % 2 == 0 { [even, odd] } else { [odd.clone(), even + odd] }
    }
    let n = n.small().filter(|n| n.abs() <= LARGEST_INDEX)?;
    let [x, y] = pair(n.abs());
    let [before, at] = if n < 0 { [y * sign(n), x * -sign(n)] } else { [y - &x, x] };
    Some(whole(before * first[0] + at * first[1]))
}

fn stirling(all: &[Q], read: fn(&Counts, i64, i64) -> BigInt) -> Option<Q> {
    let (n, k) = (all[0].small()?, all[1].small()?);
    Some(whole(read(tables(n)?, n, k)))
}

fn bell(all: &[Q]) -> Option<Q> {
    let n = count(&all[0], LARGE_ROWS)?;
    let counts = tables(n)?;
    Some(whole((0..=n).map(|k| counts.stirling2(n, k)).sum::<BigInt>()))
}

/// By Euler's pentagonal number theorem.
fn partitions(all: &[Q]) -> Option<Q> {
    const TABULATED: usize = 1500;
    static TABLE: LazyLock<Vec<BigInt>> = LazyLock::new(|| {
        let mut table = vec![BigInt::one()];
        for n in 1..TABULATED {
            let pentagonal =
                (1..).flat_map(|k: usize| [(k, k * (3 * k - 1) / 2), (k, k * (3 * k + 1) / 2)]);
            let earlier = pentagonal
                .map_while(|(k, gap)| Some(&table[n.checked_sub(gap)?] * -sign(k as i64)));
            table.push(earlier.sum());
        }
        table
    });
    TABLE.get(usize::try_from(all[0].small()?).ok()?).cloned().map(whole)
}

fn double_factorial(all: &[Q]) -> Option<Q> {
    let n = all[0].small().filter(|n| (-1..=LARGEST_ARGUMENT).contains(n))?;
    Some(whole((1..=n).rev().step_by(2).product::<BigInt>()))
}

fn catalan(all: &[Q]) -> Option<Q> {
    let n = count(&all[0], LARGEST_ARGUMENT)?;
    Some(binomial(&[whole(2 * n), whole(n)])?.over(n as usize + 1))
}

fn harmonic(all: &[Q]) -> Option<Q> {
    let n = count(&all[0], LARGE_ROWS)? as usize;
    let power = all.get(1).map_or(Some(1), |power| count(power, HIGHEST_HARMONIC))? as usize;
    Some((1..=n).fold(whole(0), |sum, k| sum.plus(&whole(1).over(k).power(power))))
}

#[rustfmt::skip]
pub static ROWS: &[Function] = &[
    row("!", 1).written(Postfix).fast().word(|v| (0..=20).contains(&v[0]).then(|| (1..=v[0]).product())).exact(|v| Some(whole(factorial(count(&v[0], LARGEST_ARGUMENT)?))))
        .rough(|x, _| rough::read(&rough::FACTORIALS, x))
        .gp(Sign("!")).python(Name("factorial")),
    row("!!", 1).written(Postfix).fast().exact(double_factorial)
        .rough(|x, _| rough::read(&rough::DOUBLE_FACTORIALS, x + Value::of(1)))
        .gp(Defined("doublefactorial(n)", "prod(i = 0, (n - 1)\\2, n - 2*i)"))
        .python(Defined("doublefactorial(n)", "prod(range(n, 0, -2))")),
    row("binomial", 2).fast().word(small_binomial).exact(binomial).signed().latex(r"\binom{#}{#}")
        .rough(rough::binomial)
        .gp(Name("binomial"))
        .python(Defined("binomial(n, k)", "
            if k < 0:
                return 0
            tidy(Fraction(prod(n - i for i in range(k)), factorial(k)))")),
    row("Fibonacci", 1).fast().exact(|v| fibonacci_from([0, 1], &v[0])).signed()
        .rough(|x, _| rough::read(&rough::FIBONACCI, x + Value::of(1)))
        .gp(Name("fibonacci"))
        .python(Defined("fibonacci(n)", "
            u, v = 0, 1
            for _ in range(abs(n)):
                u, v = (v, u + v) if n > 0 else (v - u, u)
            u")),
    row("Lucas", 1).fast().exact(|v| fibonacci_from([2, 1], &v[0])).signed()
        .rough(|x, _| Some(rough::read(&rough::FIBONACCI, x)? + rough::read(&rough::FIBONACCI, x + Value::of(2))?))
        .gp(Defined("lucas(n)", "fibonacci(n - 1) + fibonacci(n + 1)"))
        .python(Defined("lucas(n)", "fibonacci(n - 1) + fibonacci(n + 1)")),
    row("Catalan", 1).fast().exact(catalan)
        .rough(|x, _| Some(rough::binomial(x + x, x)? * (x + Value::of(1)).pow(Value::of(-1))?))
        .gp(Defined("catalan(n)", "binomial(2*n, n)/(n + 1)"))
        .python(Defined("catalan(n)", "comb(2*n, n)//(n + 1)")),
    row("Bell", 1).fast().exact(bell)
        .rough(|x, _| rough::SUBSETS.get(rough::index(x)?)?.iter().copied().reduce(|sum, next| sum + next))
        .gp(Defined("bell(n)", "sum(k = 0, n, stirling(n, k, 2))"))
        .python(Cached("bell(n)", "sum(comb(n - 1, k)*bell(k) for k in range(n)) if n else 1")),
    row("numbpart", 1).fast().means("the number of partitions").exact(partitions).latex("p(#)")
        .gp(Name("numbpart"))
        .python(Cached("numbpart(n)", "
            ways = [1] + [0]*n
            for part in range(1, n + 1):
                for total in range(part, n + 1):
                    ways[total] += ways[total - part]
            ways[n]")),
    row("H", 1).means("the harmonic numbers").exact(harmonic).fractional().latex(r"H_{#}")
        .rough(|x, _| rough::read(&rough::HARMONIC, x))
        // GP's own `harmonic(1)` is the unreduced fraction 1/1.
        .gp(Defined("harmonicsum(n)", "sum(k = 1, n, 1/k)"))
        .python(Defined("harmonic(n)", "sum(Fraction(1, k) for k in range(1, n + 1))")),
    row("H", 2).of("m,r").means("Sum_{k=1..m} 1/k^r").exact(harmonic).fractional().latex(r"H_{#, #}")
        .gp(Defined("powersum(n, r)", "sum(k = 1, n, 1/k^r)"))
        .python(Defined("power_sum(n, r)", "sum(Fraction(1, k**r) for k in range(1, n + 1))")),
    // Signed. Both kinds are 0 outside their triangles.
    row("Stirling1", 2).fast().exact(|v| stirling(v, |counts, n, k| counts.stirling1(n, k) * sign(n ^ k))).signed()
        .rough(|x, y| rough::stirling(&rough::CYCLES, x, y))
        .gp(Defined("stirling1(n, k)", "if(n < 0 || k < 0, 0, stirling(n, k, 1))"))
        .python(Cached("stirling1(n, k)", "
            if not 0 < k <= n:
                return int(n == k == 0)
            stirling1(n - 1, k - 1) - (n - 1)*stirling1(n - 1, k)")),
    row("Stirling2", 2).fast().exact(|v| stirling(v, Counts::stirling2))
        .rough(|x, y| rough::stirling(&rough::SUBSETS, x, y))
        .gp(Defined("stirling2(n, k)", "if(n < 0 || k < 0, 0, stirling(n, k, 2))"))
        .python(Cached("stirling2(n, k)", "
            if not 0 < k <= n:
                return int(n == k == 0)
            stirling2(n - 1, k - 1) + k*stirling2(n - 1, k)")),
    row("zigzag", 1).fast().means("the Euler up/down numbers 1, 1, 1, 2, 5, 16").exact(|v| count(&v[0], LARGE_ROWS).and_then(|n| Some(whole(tables(n)?.zigzag(n)))))
        .gp(Defined("zigzag(n)", "if(n, 2*abs(polylog(-n, I)), 1)"))
        .python(Cached("zigzag(n)", "
            row = [1]
            for _ in range(n):
                row = [0, *accumulate(reversed(row))]
            row[-1]")),
];
