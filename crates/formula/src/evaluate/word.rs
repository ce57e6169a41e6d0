//! Evaluation in machine integers alone, for searches that try a condition on many numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use seqmail_math::{Field, primes};

use crate::{Expr, Sequence};

/// No function that works on words takes more arguments, but for those that take any number.
const USUAL_ARITY: usize = 4;

/// A number of up to this many bits is tested for primality here, where no steps are counted.
const LONGEST_TESTED_BITS: u64 = 256;

/// What the letters of an expression stand for.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub n: i64,
    /// Also the value of any other letter.
    pub k: i64,
    /// `a(n-1)`, `a(n-2)` and `a(n-3)`.
    pub earlier: [Option<i64>; 3],
}

impl Point {
    pub fn of(n: i64, k: i64) -> Point {
        Point { n, k, earlier: [None; 3] }
    }

    /// The same after these terms, the last of which is `a(n-1)`.
    pub fn after<T>(self, terms: &[T], word: impl Fn(&T) -> Option<i64>) -> Point {
        Point { earlier: std::array::from_fn(|lag| word(terms.iter().nth_back(lag)?)), ..self }
    }
}

impl Expr {
    /// The value when every variable is `at`.
    pub fn word_at(&self, at: i64) -> Option<i64> {
        self.word(&Point::of(at, at))
    }

    /// `None` where a step is undefined, is no integer, overflows, or needs more than a function on
    /// words.
    pub fn word(&self, at: &Point) -> Option<i64> {
        match self {
            Expr::Number(number) => number.small(),
            Expr::Variable('n') => Some(at.n),
            Expr::Variable(_) => Some(at.k),
            Expr::Term(Sequence::Own, indices) => {
                let lag = at.n.checked_sub(indices[0].word(at)?)?;
                *at.earlier.get(usize::try_from(lag.checked_sub(1)?).ok()?)?
            }
            Expr::Add(all) => all.iter().try_fold(0i64, |sum, one| sum.checked_add(one.word(at)?)),
            Expr::Mul(_) => match self.word_fraction(at)? {
                (above, 1) => Some(above),
                (above, below) => (above.checked_rem(below)? == 0).then(|| above / below),
            },
            Expr::Power(pair) => {
                pair[0].word(at)?.checked_pow(u32::try_from(pair[1].word(at)?).ok()?)
            }
            Expr::Call(function, all) => match (function.name, &all[..]) {
                ("and", _) => all.iter().try_fold(1, |so_far, one| {
                    if so_far == 0 { Some(0) } else { Some((one.word(at)? != 0).into()) }
                }),
                ("among", [first, others @ ..]) => {
                    let first = first.word(at)?;
                    Some(others.iter().any(|one| one.word(at) == Some(first)).into())
                }
                ("mod", [value, modulus]) => value.residue(at, modulus.word(at)?),
                ("isprobableprime", [value]) if value.word(at).is_none() => {
                    let value = value.long(at)?.to_biguint();
                    Some(value.is_some_and(|value| primes::is_probable_prime(&value)).into())
                }
                ("floor", [quotient]) => {
                    let (above, below) = quotient.word_fraction(at)?;
                    above.checked_div(below).map(|_| Integer::div_floor(&above, &below))
                }
                _ => {
                    let mut words = [0; USUAL_ARITY];
                    for (word, argument) in words.iter_mut().zip(all.iter()) {
                        *word = argument.word(at)?;
                    }
                    function.word?(words.get(..all.len())?)
                }
            },
            _ => None,
        }
    }

    /// The value modulo a number, where the value itself may be too large for a word.
    fn residue(&self, at: &Point, modulus: i64) -> Option<i64> {
        let joined = |all: &[Expr], start: i128, join: fn(i128, i128) -> i128| {
            let total = all.iter().try_fold(start, |total, one| {
                join(total, one.residue(at, modulus)?.into()).checked_rem_euclid(modulus.into())
            });
            total?.try_into().ok()
        };
        match self {
            Expr::Power(pair) => power_mod(pair[0].word(at)?, pair[1].word(at)?, modulus),
            _ if let Some(value) = self.word(at) => value.checked_rem_euclid(modulus),
            Expr::Add(all) => joined(all, 0, |x, y| x + y),
            Expr::Mul(all) => joined(all, 1, |x, y| x * y),
            _ => None,
        }
    }

    /// The value of a sum, a product or a power of words.
    fn long(&self, at: &Point) -> Option<BigInt> {
        let value: BigInt = match self {
            Expr::Add(all) => all.iter().map(|one| one.long(at)).sum::<Option<_>>()?,
            Expr::Mul(all) => all.iter().map(|one| one.long(at)).product::<Option<_>>()?,
            Expr::Power(pair) => {
                let exponent = u32::try_from(pair[1].word(at)?).ok();
                pair[0].long(at)?.pow(exponent.filter(|&it| u64::from(it) <= LONGEST_TESTED_BITS)?)
            }
            _ => self.word(at)?.into(),
        };
        Some(value).filter(|value| value.bits() <= LONGEST_TESTED_BITS)
    }

    /// A numerator and a denominator, which may have a common factor.
    fn word_fraction(&self, at: &Point) -> Option<(i64, i64)> {
        self.factors().iter().try_fold((1i64, 1i64), |(above, below), factor| {
            let (up, down) = match factor {
                Expr::Number(scale) => {
                    (scale.numer().try_into().ok()?, scale.denom().try_into().ok()?)
                }
                Expr::Power(pair) if let Some(power @ ..0) = pair[1].as_integer() => {
                    (1, pair[0].word(at)?.checked_pow(u32::try_from(-power).ok()?)?)
                }
                other => (other.word(at)?, 1),
            };
            Some((above.checked_mul(up)?, below.checked_mul(down)?))
        })
    }
}

pub fn power_mod(base: i64, exponent: i64, modulus: i64) -> Option<i64> {
    let base = base.checked_rem_euclid(modulus)? as u64;
    Some(primes::power_mod(base, u64::try_from(exponent).ok()?, modulus.unsigned_abs()) as i64)
}
