//! Functions of the digits of a number. The base is the second argument, and 0 has one digit.

use num_bigint::{BigInt, BigUint};
use seqmail_math::{Field, Q, whole};

use super::Sought::{Alone, ForDigits, InBases};
use super::Spelling::{Defined, Name};
use super::{Function, row};

/// Calls `read` on the digits, the last first.
fn with_digits(all: &[i64], read: impl Fn(&[i64]) -> Option<i64>) -> Option<i64> {
    let (mut n, base) = (u64::try_from(all[0]).ok()?, u64::try_from(all[1]).ok()?);
    let (mut digits, mut count) = ([0; 64], 0);
    (base >= 2).then_some(())?;
    while n > 0 || count == 0 {
        // Dividing by a constant is several times quicker.
        let rest = match base {
            10 => n / 10,
            2 => n / 2,
            _ => n / base,
        };
        (digits[count], n, count) = ((n - rest * base) as i64, rest, count + 1);
    }
    read(&digits[..count])
}

fn total(all: &[i64], worth: impl Fn(i64) -> i64) -> Option<i64> {
    (all[1] < 1 << 24)
        .then(|| with_digits(all, |digits| Some(digits.iter().map(|&d| worth(d)).sum())))?
}

fn cubes(all: &[i64]) -> Option<i64> {
    with_digits(all, |digits| {
        digits.iter().try_fold(0i64, |sum, d| sum.checked_add(d.checked_pow(3)?))
    })
}

fn count_pairs(all: &[i64], counted: impl Fn(&i64, &i64) -> bool) -> Option<i64> {
    with_digits(all, |digits| {
        Some(digits.windows(2).filter(|pair| counted(&pair[1], &pair[0])).count() as i64)
    })
}

/// The number with these digits, the first first.
fn number<'a>(digits: impl IntoIterator<Item = &'a i64>, base: i64) -> Option<i64> {
    digits.into_iter().try_fold(0i64, |value, digit| value.checked_mul(base)?.checked_add(*digit))
}

fn reversal(all: &[i64]) -> Option<i64> {
    with_digits(all, |digits| number(digits, all[1]))
}

fn sorted(all: &[i64]) -> Option<i64> {
    with_digits(all, |digits| {
        let mut digits = digits.to_vec();
        digits.sort_unstable();
        number(digits.iter().rev(), all[1])
    })
}

fn uses_only(all: &[i64]) -> Option<i64> {
    with_digits(&[all[2], all[1]], |allowed| {
        with_digits(all, |digits| Some(digits.iter().all(|one| allowed.contains(one)).into()))
    })
}

fn kinds(digits: &[i64]) -> Option<i64> {
    Some((0..digits.len()).filter(|&at| !digits[..at].contains(&digits[at])).count() as i64)
}

fn zeckendorf(all: &[i64]) -> Option<i64> {
    let largest = |n: u64| {
        std::iter::successors(Some((1u64, 2u64)), |&(x, y)| (y <= n).then(|| (y, x + y)))
            .last()
            .map_or(1, |pair| pair.0)
    };
    let rests = std::iter::successors(Some(u64::try_from(all[0]).ok()?), |&rest| {
        (rest > 0).then(|| rest - largest(rest))
    });
    Some(rests.count() as i64 - 1)
}

/// Calls `read` on the digits of a number of any size, the last first, and the base.
fn with_long_digits(all: &[Q], read: fn(&[u8], u32) -> Option<BigUint>) -> Option<Q> {
    let base =
        all[1].small().filter(|base| (2..=256).contains(base) && all[0].is_integer())? as u32;
    Some(whole(BigInt::from(read(&all[0].numer().to_biguint()?.to_radix_le(base), base)?)))
}

/// The decimal digits of `u`, then those of `v`.
pub fn concatenated(u: i64, v: i64) -> Option<i64> {
    let shift = 10i64.checked_pow(v.checked_ilog10().unwrap_or(0) + 1).filter(|_| u.min(v) >= 0)?;
    u.checked_mul(shift)?.checked_add(v)
}

fn long_concatenated(all: &[Q]) -> Option<Q> {
    let [u, v] =
        [&all[0], &all[1]].map(|one| one.numer().to_biguint().filter(|_| one.is_integer()));
    Some(whole(BigInt::from(BigUint::from_radix_be(
        &[u?.to_radix_be(10), v?.to_radix_be(10)].concat(),
        10,
    )?)))
}

fn in_base(all: &[Q]) -> Option<Q> {
    let base = all[1].small().filter(|base| (2..=10).contains(base) && all[0].is_integer())?;
    let digits = all[0].numer().to_biguint()?.to_radix_be(base as u32);
    Some(whole(BigInt::from(BigUint::from_radix_be(&digits, 10)?)))
}

#[rustfmt::skip]
pub static ROWS: &[Function] = &[
    row("sumdigits", 2).sought(InBases).quick().of("m,b").means("the sum of the base-b digits of m").word(|v| total(v, |d| d))
        .exact(|v| with_long_digits(v, |digits, _| Some(digits.iter().map(|&d| u64::from(d)).sum::<u64>().into())))
        .gp(Name("sumdigits")).python(Defined("sumdigits(n, b)", "sum(digits(n, b))")),
    row("ndigits", 2).sought(InBases).quick().of("m,b").means("the number of base-b digits of m").word(|v| total(v, |_| 1))
        .exact(|v| with_long_digits(v, |digits, _| Some(digits.len().into())))
        .gp(Defined("ndigits(n, b)", "#numerals(n, b)"))
        .python(Defined("ndigits(n, b)", "len(digits(n, b))")),
    row("digitcount", 3).sought(ForDigits).quick().of("m,b,d").means("the number of digits d of m in base b").word(|v| total(v, |d| (d == v[2]).into()))
        .gp(Defined("digitcount(n, b, d)", "#[t | t <- numerals(n, b), t == d]"))
        .python(Defined("digitcount(n, b, d)", "digits(n, b).count(d)")),
    row("digitsquares", 2).sought(InBases).quick().of("m,b").means("the sum of the squares of the base-b digits of m").word(|v| total(v, |d| d * d))
        .gp(Defined("digitsquares(n, b)", "norml2(digits(n, b))"))
        .python(Defined("digitsquares(n, b)", "sum(d*d for d in digits(n, b))")),
    row("digitcubes", 2).sought(InBases).quick().of("m,b").means("the sum of the cubes of the base-b digits of m").word(cubes)
        .gp(Defined("digitcubes(n, b)", "vecsum([d^3 | d <- digits(n, b)])"))
        .python(Defined("digitcubes(n, b)", "sum(d**3 for d in digits(n, b))")),
    row("odddigits", 2).sought(InBases).quick().of("m,b").means("the number of odd base-b digits of m").word(|v| total(v, |d| d % 2))
        .gp(Defined("odddigits(n, b)", "#[d | d <- digits(n, b), d % 2]"))
        .python(Defined("odddigits(n, b)", "sum(d % 2 for d in digits(n, b))")),
    row("evendigits", 2).sought(InBases).quick().of("m,b").means("the number of even base-b digits of m").word(|v| total(v, |d| 1 - d % 2))
        .gp(Defined("evendigits(n, b)", "#[d | d <- numerals(n, b), d % 2 == 0]"))
        .python(Defined("evendigits(n, b)", "sum(d % 2 == 0 for d in digits(n, b))")),
    row("digitproduct", 2).sought(InBases).quick().of("m,b").means("the product of the base-b digits of m").word(|v| with_digits(v, |digits| digits.iter().try_fold(1i64, |product, d| product.checked_mul(*d))))
        .gp(Defined("digitproduct(n, b)", "vecprod(numerals(n, b))"))
        .python(Defined("digitproduct(n, b)", "prod(digits(n, b))")),
    row("digitruns", 2).sought(InBases).quick().of("m,b").means("the number of runs of equal digits of m in base b").word(|v| Some(1 + count_pairs(v, i64::ne)?))
        .gp(Defined("digitruns(n, b)", "
            my(D = digits(n, b))
            1 + sum(i = 2, #D, D[i-1] != D[i])"))
        .python(Defined("digitruns(n, b)", "
            D = digits(n, b)
            1 + sum(u != v for u, v in zip(D, D[1:]))")),
    row("digitrises", 2).sought(InBases).quick().of("m,b").means("the number of base-b digits of m that exceed the one before").word(|v| count_pairs(v, i64::lt))
        .gp(Defined("digitrises(n, b)", "
            my(D = digits(n, b))
            sum(i = 2, #D, D[i-1] < D[i])"))
        .python(Defined("digitrises(n, b)", "
            D = digits(n, b)
            sum(u < v for u, v in zip(D, D[1:]))")),
    row("digitfalls", 2).sought(InBases).quick().of("m,b").means("the number of base-b digits of m that exceed the next").word(|v| count_pairs(v, i64::gt))
        .gp(Defined("digitfalls(n, b)", "
            my(D = digits(n, b))
            sum(i = 2, #D, D[i-1] > D[i])"))
        .python(Defined("digitfalls(n, b)", "
            D = digits(n, b)
            sum(u > v for u, v in zip(D, D[1:]))")),
    row("digitpairs", 4).of("m,b,d,e").means("how often the digit d is followed by e in m in base b").word(|v| count_pairs(v, |x, y| [*x, *y] == v[2..4]))
        .gp(Defined("digitpairs(n, b, d, e)", "
            my(D = digits(n, b))
            sum(i = 2, #D, D[i-1] == d && D[i] == e)"))
        .python(Defined("digitpairs(n, b, d, e)", "
            D = digits(n, b)
            list(zip(D, D[1:])).count((d, e))")),
    row("digitdivisors", 2).sought(InBases).quick().of("m,b").means("the number of base-b digits of m that divide m").word(|v| total(v, |d| (d > 0 && v[0] % d == 0).into()))
        .gp(Defined("digitdivisors(n, b)", "#[d | d <- digits(n, b), d && n % d == 0]"))
        .python(Defined("digitdivisors(n, b)", "sum(d > 0 and n % d == 0 for d in digits(n, b))")),
    row("digitkinds", 2).sought(InBases).quick().of("m,b").means("the number of distinct base-b digits of m").word(|v| with_digits(v, kinds))
        .gp(Defined("digitkinds(n, b)", "#Set(numerals(n, b))"))
        .python(Defined("digitkinds(n, b)", "len(set(digits(n, b)))")),
    row("firstdigit", 2).sought(InBases).quick().of("m,b").means("the leading base-b digit of m").word(|v| with_digits(v, |digits| digits.last().copied()))
        .gp(Defined("firstdigit(n, b)", "numerals(n, b)[1]"))
        .python(Defined("firstdigit(n, b)", "digits(n, b)[0]")),
    row("maxdigit", 2).sought(InBases).quick().of("m,b").means("the largest base-b digit of m").word(|v| with_digits(v, |digits| digits.iter().max().copied()))
        .gp(Defined("maxdigit(n, b)", "vecmax(numerals(n, b))"))
        .python(Defined("maxdigit(n, b)", "max(digits(n, b))")),
    row("mindigit", 2).sought(InBases).quick().of("m,b").means("the smallest base-b digit of m").word(|v| with_digits(v, |digits| digits.iter().min().copied()))
        .gp(Defined("mindigit(n, b)", "vecmin(numerals(n, b))"))
        .python(Defined("mindigit(n, b)", "min(digits(n, b))")),
    row("reversal", 2).sought(InBases).quick().of("m,b").means("m with its base-b digits reversed").word(reversal).exact(|v| with_long_digits(v, BigUint::from_radix_be))
        .gp(Defined("reversal(n, b)", "fromdigits(Vecrev(digits(n, b)), b)"))
        .python(Defined("reversal(n, b)", "sum(d*b**i for i, d in enumerate(digits(n, b)))")),
    row("sorteddigits", 2).sought(InBases).quick().of("m,b").means("m with its base-b digits in decreasing order").word(sorted)
        .gp(Defined("sorteddigits(n, b)", "fromdigits(vecsort(digits(n, b), , 4), b)"))
        .python(Defined("sorteddigits(n, b)", "sum(d*b**i for i, d in enumerate(sorted(digits(n, b))))")),
    row("usesonly", 3).of("m,b,d").means("1 if every base-b digit of m is a digit of d, else 0").reads("the digits of # in base # are among those of #", "the digits of # in base # are not all among those of #").word(uses_only)
        .gp(Defined("usesonly(n, b, d)", "!#setminus(Set(numerals(n, b)), Set(numerals(d, b)))"))
        .python(Defined("usesonly(n, b, d)", "set(digits(n, b)) <= set(digits(d, b))")),
    row("ispalindrome", 2).sought(InBases).quick().of("m,b").means("1 if m is a palindrome in base b, else 0").reads("# is a palindrome in base #", "# is not a palindrome in base #").word(|v| with_digits(v, |digits| Some(digits.iter().eq(digits.iter().rev()).into())))
        .gp(Defined("ispalindrome(n, b)", "
            my(D = digits(n, b))
            D == Vecrev(D)"))
        .python(Defined("ispalindrome(n, b)", "digits(n, b) == digits(n, b)[::-1]")),
    row("inbase", 2).of("m,b").means("m written in base b").exact(in_base)
        .gp(Defined("inbase(n, b)", "fromdigits(digits(n, b))"))
        .python(Defined("inbase(n, b)", "sum(d*10**i for i, d in enumerate(digits(n, b)[::-1]))")),
    row("concat", 2).of("u,v").means("the decimal digits of u followed by those of v").word(|v| concatenated(v[0], v[1])).exact(long_concatenated)
        .gp(Defined("joined(u, v)", "u*10^#numerals(v, 10) + v"))
        .python(Defined("concat(u, v)", "u*10**len(digits(v, 10)) + v")),
    row("zeckendorf", 1).sought(Alone).means("the number of terms in the Zeckendorf representation").word(zeckendorf)
        .gp(Defined("zeckendorf(n)", "
            my(u = 1, v = 2)
            while(v <= n, [u, v] = [v, u + v])
            if(n, 1 + zeckendorf(n - u), 0)"))
        .python(Defined("zeckendorf(n)", "
            u, v = 1, 2
            while v <= n:
                u, v = v, u + v
            1 + zeckendorf(n - u) if n else 0")),
];
