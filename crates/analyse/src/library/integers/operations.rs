//! What a bank makes its expressions with. A weight is in bits, and lower for what people write more.

use std::sync::LazyLock;

use num_integer::Integer;
use seqmail_formula::Expr;
use seqmail_formula::functions::concatenated;
use seqmail_math::primes;

use crate::library::enumerate::bank::Operands;
use crate::library::functions::{self, Function};

/// Larger numbers take too long to factor, a hundred thousand times over.
pub const LARGEST_FACTORED: i64 = 1 << 26;
/// Applying a function of the library, beside its own cost.
pub const APPLYING_BITS: f64 = 1.0;

type OnWords = fn(i64, i64) -> Option<i64>;

pub struct Operation {
    /// In `u`, and `v` if it takes two.
    pub template: Expr,
    pub weight: f64,
    pub operands: Operands,
    /// Whether it is a comparison, which only a count has any use for.
    pub is_test: bool,
    code: Code,
}

enum Code {
    Own(OnWords),
    Library { function: &'static Function, largest: i64 },
}

impl Operation {
    #[inline]
    pub fn at(&self, u: i64, v: i64) -> Option<i64> {
        match self.code {
            Code::Own(value) => value(u, v),
            Code::Library { function, largest } => (u <= largest).then(|| function.at(u))?,
        }
    }

    /// What the library charges for it, if it is one of the library's.
    pub fn library_bits(&self) -> Option<f64> {
        matches!(self.code, Code::Library { .. }).then_some(self.weight - APPLYING_BITS)
    }
}

fn gcd(u: i64, v: i64) -> Option<i64> {
    // One division first, since the binary method is slow on numbers of unlike size.
    let (small, large) = (u.min(v), u.max(v));
    (small >= 0).then(|| small.gcd(&large.checked_rem(small).unwrap_or(large)))
}

fn prime_after(u: i64) -> Option<i64> {
    (0..1 << 40).contains(&u).then(|| (u + 1..).find(|&k| primes::is_prime(k as u64)))?
}

fn prime_before(u: i64) -> Option<i64> {
    (u < 1 << 40).then(|| (2..u).rfind(|&k| primes::is_prime(k as u64)))?
}

/// Only where every language agrees on the value: divisors are positive.
#[rustfmt::skip]
const ARITHMETIC: [(&str, f64, Operands, OnWords); 19] = {
    use Operands::{Alike, One, Ordered};
    [
        ("u + v", 2.5, Alike, i64::checked_add),
        ("u - v", 3.0, Ordered, i64::checked_sub),
        ("u*v", 3.0, Alike, i64::checked_mul),
        ("u mod v", 4.5, Ordered, |u, v| (v > 0).then(|| u.rem_euclid(v))),
        ("gcd(u,v)", 5.0, Alike, gcd),
        ("floor(u/v)", 5.5, Ordered, |u, v| (v > 0).then(|| u.div_euclid(v))),
        ("abs(u - v)", 7.0, Alike, |u, v| u.checked_sub(v)?.checked_abs()),
        ("lcm(u,v)", 7.5, Alike, |u, v| (u.checked_div(gcd(u, v)?)?).checked_mul(v)),
        ("u XOR v", 7.5, Alike, |u, v| (u.min(v) >= 0).then_some(u ^ v)),
        ("concat(u,v)", 7.0, Ordered, concatenated),
        ("max(u,v)", 8.0, Alike, |u, v| Some(u.max(v))),
        ("min(u,v)", 8.0, Alike, |u, v| Some(u.min(v))),
        ("u^2", 4.0, One, |u, _| u.checked_mul(u)),
        ("u^3", 5.5, One, |u, _| u.checked_pow(3)),
        ("u^4", 7.0, One, |u, _| u.checked_pow(4)),
        ("2^u", 6.0, One, |u, _| 2i64.checked_pow(u.try_into().ok()?)),
        ("u*(u+1)/2", 6.0, One, |u, _| Some(u.checked_mul(u.checked_add(1)?)? / 2)),
        ("nextprime(u+1)", 5.5, One, |u, _| prime_after(u)),
        ("precprime(u-1)", 6.5, One, |u, _| prime_before(u)),
    ]
};

#[rustfmt::skip]
const TESTS: [(&str, f64, Operands, OnWords); 2] = [
    ("=", 4.0, Operands::Alike, |u, v| Some((u == v).into())),
    ("<", 5.5, Operands::Ordered, |u, v| Some((u < v).into())),
];

pub fn all() -> &'static [Operation] {
    static ALL: LazyLock<Vec<Operation>> = LazyLock::new(|| {
        let own = |template, (_, weight, operands, value), is_test| Operation {
            template,
            weight,
            operands,
            is_test,
            code: Code::Own(value),
        };
        let arithmetic = ARITHMETIC.map(|row| own(Expr::known(row.0), row, false));
        let tests =
            TESTS.map(|row| own(seqmail_formula::call(row.0, ['u'.into(), 'v'.into()]), row, true));
        let library = functions::all().iter().map(|function| Operation {
            template: function.of(&'u'.into()),
            weight: function.bits + APPLYING_BITS,
            operands: Operands::One,
            is_test: false,
            code: Code::Library {
                function,
                largest: if function.is_quick() { i64::MAX } else { LARGEST_FACTORED },
            },
        });
        arithmetic.into_iter().chain(tests).chain(library).collect()
    });
    &ALL
}
