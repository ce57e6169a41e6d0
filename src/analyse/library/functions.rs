//! Arithmetic and digit functions of one integer.

use std::sync::LazyLock;

use num_integer::{Integer, Roots};

use crate::analyse::evidence::count_bits;
use crate::math::primes::{self, factor};

/// The bases in which digits are read, commonest first.
pub const BASES: [u64; 15] = [10, 2, 3, 4, 5, 6, 7, 8, 9, 16, 12, 11, 13, 14, 15];

pub struct Function {
    /// With `#` for the argument; PARI/GP reads it with the glossary's help.
    template: String,
    pub bits: f64,
    value: Box<dyn Fn(u64) -> Option<i64> + Send + Sync>,
}

impl Function {
    /// `None` outside the domain, and where the answer would take long or overflow.
    pub fn at(&self, argument: i64) -> Option<i64> {
        (self.value)(u64::try_from(argument).ok()?)
    }

    pub fn text(&self, argument: &str) -> String {
        self.template.replace('#', argument)
    }
}

/// Every function, cheapest first.
pub fn all() -> &'static [Function] {
    static ALL: LazyLock<Vec<Function>> = LazyLock::new(|| {
        let mut all: Vec<Function> = arithmetic().chain(digital()).collect();
        all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
        all
    });
    &ALL
}

/// The functions that cost at most `bits`.
pub fn within(bits: f64) -> &'static [Function] {
    &all()[..all().partition_point(|function| function.bits <= bits)]
}

fn multiplicative(n: u64, local: impl Fn(i64, u32) -> Option<i64>) -> Option<i64> {
    factor(n)?.try_fold(1i64, |product, (p, e)| product.checked_mul(local(p as i64, e)?))
}

fn additive(n: u64, local: impl Fn(i64, i64) -> i64) -> Option<i64> {
    Some(factor(n)?.map(|(p, e)| local(p as i64, e.into())).sum())
}

fn sigma(n: u64, power: u32) -> Option<i64> {
    multiplicative(n, |p, e| {
        (0..e).try_fold(1i64, |sum, _| sum.checked_mul(p.checked_pow(power)?)?.checked_add(1))
    })
}

fn phi(n: u64) -> Option<i64> {
    multiplicative(n, |p, e| Some(p.pow(e - 1) * (p - 1)))
}

fn carmichael(n: u64) -> Option<i64> {
    let local = |(p, e): (u64, u32)| (p.pow(e - 1) * (p - 1)) >> u32::from(p == 2 && e > 2);
    Some(factor(n)?.map(local).fold(1, |lcm: u64, next| lcm.lcm(&next)) as i64)
}

fn zeckendorf(n: u64) -> Option<i64> {
    let largest = |n: u64| {
        std::iter::successors(Some((1u64, 2u64)), |&(x, y)| (y <= n).then(|| (y, x + y)))
            .last()
            .map_or(1, |pair| pair.0)
    };
    Some(
        std::iter::successors(Some(n), |&rest| (rest > 0).then(|| rest - largest(rest))).count()
            as i64
            - 1,
    )
}

type Plain = fn(u64) -> Option<i64>;

fn arithmetic() -> impl Iterator<Item = Function> {
    #[rustfmt::skip]
    let rows: [(&str, f64, Plain); 36] = [
        ("sigma(#)", 4.0, |n| sigma(n, 1)),
        ("tau(#)", 4.0, |n| sigma(n, 0)),
        ("phi(#)", 4.0, phi),
        ("prime(#)", 4.0, |n| primes::nth(n).map(|p| p as i64)),
        ("omega(#)", 4.5, |n| additive(n, |_, _| 1)),
        ("bigomega(#)", 4.5, |n| additive(n, |_, e| e)),
        ("isprime(#)", 3.0, |n| Some(primes::is_prime(n).into())),
        ("mu(#)", 5.0, |n| multiplicative(n, |_, e| Some(-i64::from(e == 1)))),
        ("gpf(#)", 5.0, |n| Some(factor(n)?.last().map_or(1, |(p, _)| p as i64))),
        ("lpf(#)", 5.0, |n| Some(factor(n)?.next().map_or(1, |(p, _)| p as i64))),
        ("primepi(#)", 5.0, |n| primes::count(n).map(|count| count as i64)),
        ("rad(#)", 5.5, |n| multiplicative(n, |p, _| Some(p))),
        ("valuation(#,2)", 5.5, |n| (n > 0).then(|| n.trailing_zeros().into())),
        ("sopfr(#)", 6.0, |n| additive(n, |p, e| p * e)),
        ("issquarefree(#)", 5.0, |n| multiplicative(n, |_, e| Some((e == 1).into()))),
        ("issquare(#)", 5.5, |n| Some((n.sqrt().pow(2) == n).into())),
        ("sqrtint(#)", 6.0, |n| Some(n.sqrt() as i64)),
        ("sopf(#)", 6.5, |n| additive(n, |p, _| p)),
        ("core(#)", 6.5, |n| multiplicative(n, |p, e| Some(p.pow(e % 2)))),
        ("oddpart(#)", 6.5, |n| (n > 0).then(|| (n >> n.trailing_zeros()) as i64)),
        ("aliquot(#)", 6.5, |n| Some(sigma(n, 1)? - n as i64)),
        ("nextprime(#)", 6.5, |n| (n..).find(|&k| primes::is_prime(k)).map(|p| p as i64)),
        ("precprime(#)", 7.0, |n| (2..=n).rfind(|&k| primes::is_prime(k)).map(|p| p as i64)),
        ("maxexp(#)", 7.0, |n| Some(factor(n)?.map(|(_, e)| e.into()).max().unwrap_or(0))),
        ("cototient(#)", 7.0, |n| Some(n as i64 - phi(n)?)),
        ("dedekind(#)", 7.5, |n| multiplicative(n, |p, e| Some(p.pow(e - 1) * (p + 1)))),
        ("derivative(#)", 7.5, |n| additive(n, |p, e| n as i64 / p * e)),
        ("sigma(#,2)", 7.5, |n| sigma(n, 2)),
        ("valuation(#,3)", 7.5, |n| additive(n, |p, e| e * i64::from(p == 3))),
        ("twosquares(#)", 7.5, |n| multiplicative(n, |p, e| Some((p % 4 != 3 || e % 2 == 0).into()))),
        ("usigma(#)", 8.0, |n| multiplicative(n, |p, e| Some(p.pow(e) + 1))),
        ("minexp(#)", 8.0, |n| Some(factor(n)?.map(|(_, e)| e.into()).min().unwrap_or(0))),
        ("carmichael(#)", 8.0, carmichael),
        ("zeckendorf(#)", 8.0, zeckendorf),
        ("powerindex(#)", 8.0, |n| Some(factor(n)?.fold(0, |gcd: u32, (_, e)| gcd.gcd(&e)).into())),
        ("sigma(#,3)", 8.5, |n| sigma(n, 3)),
    ];
    rows.into_iter().map(|(template, bits, value)| Function {
        template: template.into(),
        bits,
        value: Box::new(value),
    })
}

/// Calls `read` on the digits of `n`, the last first. Zero has one digit.
fn with_digits(mut n: u64, base: u64, read: impl Fn(&[i64]) -> Option<i64>) -> Option<i64> {
    let (mut digits, mut count) = ([0; 64], 0);
    while n > 0 || count == 0 {
        (digits[count], n, count) = ((n % base) as i64, n / base, count + 1);
    }
    read(&digits[..count])
}

fn count_pairs(digits: &[i64], counted: fn(&i64, &i64) -> bool) -> Option<i64> {
    Some(digits.windows(2).filter(|pair| counted(&pair[1], &pair[0])).count() as i64)
}

type OfDigits = fn(&[i64], i64) -> Option<i64>;

fn digital() -> impl Iterator<Item = Function> {
    #[rustfmt::skip]
    const ROWS: [(&str, f64, OfDigits); 15] = [
        ("sumdigits", 3.0, |digits, _| Some(digits.iter().sum())),
        ("reversal", 4.5, |digits, base| digits.iter().try_fold(0i64, |value, digit| value.checked_mul(base)?.checked_add(*digit))),
        ("ndigits", 4.5, |digits, _| Some(digits.len() as i64)),
        ("ispalindrome", 5.5, |digits, _| Some(digits.iter().eq(digits.iter().rev()).into())),
        ("digitproduct", 6.0, |digits, _| digits.iter().try_fold(1i64, |product, digit| product.checked_mul(*digit))),
        ("digitruns", 6.0, |digits, _| Some(1 + count_pairs(digits, i64::ne)?)),
        ("firstdigit", 6.0, |digits, _| digits.last().copied()),
        ("maxdigit", 6.5, |digits, _| digits.iter().max().copied()),
        ("mindigit", 6.5, |digits, _| digits.iter().min().copied()),
        ("digitkinds", 7.0, |digits, _| Some(digits.iter().fold(0u32, |seen, digit| seen | 1 << digit).count_ones().into())),
        ("digitrises", 7.0, |digits, _| count_pairs(digits, i64::lt)),
        ("digitfalls", 7.0, |digits, _| count_pairs(digits, i64::gt)),
        ("digitsquares", 7.5, |digits, _| Some(digits.iter().map(|digit| digit * digit).sum())),
        ("odddigits", 7.5, |digits, _| Some(digits.iter().map(|digit| digit % 2).sum())),
        ("evendigits", 7.5, |digits, _| Some(digits.iter().map(|digit| 1 - digit % 2).sum())),
    ];
    BASES.into_iter().enumerate().flat_map(|(place, base)| {
        let base_bits = count_bits(place.max(1)) - 0.5;
        let whole = ROWS.into_iter().map(move |(name, bits, read)| Function {
            template: format!("{name}(#,{base})"),
            bits: bits + base_bits,
            value: Box::new(move |n| with_digits(n, base, |digits| read(digits, base as i64))),
        });
        whole.chain((0..base as i64).map(move |digit| Function {
            template: format!("digitcount(#,{base},{digit})"),
            bits: 3.5 + base_bits + (base as f64).log2(),
            value: Box::new(move |n| {
                with_digits(n, base, |digits| {
                    Some(digits.iter().filter(|&&other| other == digit).count() as i64)
                })
            }),
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analyse::{glossary, notation, testing};

    #[test]
    #[ignore = "needs PARI/GP"]
    fn each_function_agrees_with_its_text_in_pari() {
        let defined =
            |function: &'static Function| (0..300).filter_map(|n| Some((n, function.at(n)?)));
        let line = |function| {
            format!(
                "print([{} | n <- [{}]])",
                Function::text(function, "n"),
                notation::list(defined(function).map(|pair| pair.0))
            )
        };
        let printed = testing::run_gp(&glossary::with_definitions(
            &all().iter().map(line).collect::<Vec<_>>().join("\n"),
        ));
        assert_eq!(printed.lines().count(), all().len());
        for (function, line) in all().iter().zip(printed.lines()) {
            assert_eq!(
                line,
                format!("[{}]", notation::list(defined(function).map(|pair| pair.1))),
                "{}",
                function.template
            );
        }
    }
}
