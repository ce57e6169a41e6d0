//! The monomials of sequences: products of powers, factorials and terms of known sequences.
//!
//! Each atom has one canonical form, so that terms which differ by a rational function are seen to
//! be alike. Atoms are otherwise treated as independent. If they are not, a recurrence comes out
//! longer than it might, and is still true.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use seqmail_math::{Field, Q, whole};

use crate::algebra::{Affine, Algebra, Combination, Fraction};
use crate::limits::{self, Obstacle, Outcome};

/// Bases are split into primes up to this one, so that `4^n` and `2^(2*n)` are alike.
const LARGEST_PRIME: u32 = 200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// A prime, a larger integer or -1, to a power whose constant term is in `[0, 1)`. The power `u`
    /// of -1 is `exp(i*Pi*u)`.
    Integer(BigInt),
    /// Any other constant that is not zero, such as `1 + sqrt(5)`, to such a power.
    Constant(Terms),
    /// The gamma function of a form whose constant term is in `(0, 1]`, to an integer power.
    Gamma(Affine),
    /// A term of the generator with this number, to a positive integer power. The constant term of
    /// its index is from 0 to below the order of the recurrence.
    Term(usize, Affine),
}

/// The exponent of each atom.
pub type Monomial = BTreeMap<Atom, Affine>;
pub type Terms = Combination<Monomial>;

pub struct Sequences;

impl Algebra for Sequences {
    type Monomial = Monomial;

    fn product(&self, x: &Monomial, y: &Monomial) -> Outcome<Terms> {
        let mut joined = x.clone();
        for (atom, exponent) in y {
            let own = joined.entry(atom.clone()).or_default();
            *own = &*own + exponent;
        }
        Sequences::canonical(joined)
    }
}

impl Sequences {
    /// The product of powers, with the whole part of each constant exponent multiplied out.
    pub fn canonical(powers: Monomial) -> Outcome<Terms> {
        limits::spend(20 * powers.len() as u64);
        let (mut monomial, mut scale, mut others) =
            (Monomial::new(), Fraction::from(1), Vec::new());
        for (atom, mut exponent) in powers {
            if let Atom::Integer(_) | Atom::Constant(_) = atom {
                let count;
                (count, exponent) = exponent.split_whole();
                let count = count.small().ok_or(Obstacle::TooLarge)?;
                match &atom {
                    Atom::Integer(base) => {
                        scale = &scale * &Fraction::from(whole(base.clone())).pow(count)?
                    }
                    Atom::Constant(base) if count != 0 => {
                        others.push(Sequences.power(base, count)?)
                    }
                    _ => {}
                }
            }
            if atom == Atom::Integer((-1).into()) {
                if let Some(prime) = redundant_root(&exponent.constant) {
                    let turned = |step: i64| {
                        [(
                            atom.clone(),
                            Q::new((-2 * step).into(), prime.into())
                                .plus(&exponent.constant)
                                .into(),
                        )]
                        .into()
                    };
                    others.push(
                        Terms::sum(
                            (1..prime)
                                .map(|step| Sequences::canonical(turned(step)))
                                .collect::<Outcome<Vec<_>>>()?,
                        )?
                        .negated(),
                    );
                    exponent.constant = whole(0);
                }
                exponent =
                    exponent.map_slopes(|slope| slope - (slope / whole(2)).floor() * whole(2));
            }
            monomial.extend((!exponent.is_zero()).then_some((atom, exponent)));
        }
        others
            .iter()
            .try_fold(Terms::single(monomial, scale), |so_far, one| Sequences.times(&so_far, one))
    }

    /// A power of a rational number that is not zero.
    pub fn exponential(base: &Q, exponent: &Affine) -> Outcome<Terms> {
        let mut powers = Monomial::new();
        if base.is_negative() {
            powers.insert(Atom::Integer((-1).into()), exponent.clone());
        }
        for (mut rest, sign) in [(base.numer().abs(), 1), (base.denom().clone(), -1)] {
            for prime in 2..=LARGEST_PRIME {
                let mut count = 0;
                while !rest.is_one() && (&rest % prime).is_zero() {
                    (rest, count) = (rest / prime, count + sign);
                    limits::spend(1 + rest.bits() / 256);
                }
                powers.extend(
                    (count != 0).then(|| (Atom::Integer(prime.into()), exponent * &whole(count))),
                );
            }
            powers.extend((!rest.is_one()).then(|| (Atom::Integer(rest), exponent * &whole(sign))));
        }
        Sequences::canonical(powers)
    }

    /// Whether a monomial changes with the variable.
    pub fn mentions(monomial: &Monomial, variable: char) -> bool {
        let varies = |form: &Affine| !form.slope(variable).is_zero();
        monomial.iter().any(|(atom, exponent)| {
            varies(exponent)
                || matches!(atom, Atom::Gamma(form) | Atom::Term(_, form) if varies(form))
        })
    }
}

/// The roots of unity that differ by a `p`-th root add up to 0, so one in each such set is written
/// with the others. This gives the odd prime `p`, if `exp(i*Pi*exponent)` is that one.
fn redundant_root(exponent: &Q) -> Option<i64> {
    let (turns, order) = (
        exponent.numer().to_i64()?,
        2 * exponent.denom().to_i64().filter(|below| *below <= limits::LARGEST_MODULUS)?,
    );
    seqmail_math::primes::factor(order as u64)?
        .map(|(prime, count)| (prime as i64, prime.pow(count) as i64))
        .find_map(|(prime, power)| {
            // The root's component of order `power` makes this many of its `power` steps round the circle.
            let steps = (0..power).find(|steps| (steps * (order / power) - turns) % power == 0)?;
            (prime > 2 && steps * prime / power == prime - 1).then_some(prime)
        })
}
