//! Transforms that change each term by itself.

use num_integer::{Integer, Roots};
use num_traits::{Pow, Zero};

use super::{Family, Pace, WayBack};
use crate::analyse::notation::{atom, shifted, sum};
use crate::analyse::rule::{LONGEST_TERM_BITS, each_gp};
use crate::math::{Field, Fp, Q, primes, series, whole};

/// A known sequence, indexed from 0.
#[derive(Clone, Copy)]
pub enum Weight {
    Constant(i64),
    /// The constant, but 1 at first.
    LaterConstant(i64),
    /// `slope*n + constant`, which is positive.
    Linear(usize, usize),
    Geometric(i64),
    /// `(n + shift)!`.
    Factorial(usize),
    /// `(2*n + shift)!`.
    DoubledFactorial(usize),
    CentralBinomial,
}

impl Weight {
    fn values<F: Field>(self, count: usize) -> Vec<F> {
        let ones = |count: usize| vec![F::of(1); count];
        let each = |value: &dyn Fn(usize) -> F| (0..count).map(value).collect();
        match self {
            Weight::Constant(value) => vec![F::of(value); count],
            Weight::LaterConstant(value) => each(&|n| F::of(if n == 0 { 1 } else { value })),
            Weight::Linear(slope, constant) => each(&|n| F::of((slope * n + constant) as i64)),
            Weight::Geometric(base) => {
                std::iter::successors(Some(F::of(1)), |power| Some(power.times(&F::of(base))))
                    .take(count)
                    .collect()
            }
            Weight::Factorial(shift) => series::times_factorials(&ones(count), shift),
            Weight::DoubledFactorial(shift) => series::times_factorials(&ones(2 * count), 0)
                .into_iter()
                .skip(shift)
                .step_by(2)
                .collect(),
            Weight::CentralBinomial => series::over_factorials(
                &series::over_factorials(&Weight::DoubledFactorial(0).values(count), 0),
                0,
            ),
        }
    }

    /// The first index in which the weight reads best, and its text.
    fn text(self) -> (i64, String) {
        match self {
            Weight::Constant(value) => (0, value.to_string()),
            Weight::LaterConstant(value) => (0, format!("{value}^min(n,1)")),
            Weight::Linear(1, 1) => (1, "n".into()),
            Weight::Linear(slope, constant) => {
                (0, atom(&crate::analyse::notation::linear(slope as i64, "n", constant as i64)))
            }
            Weight::Geometric(base) => (0, format!("{}^n", atom(&base.to_string()))),
            Weight::Factorial(shift) => (shift as i64, "n!".into()),
            Weight::DoubledFactorial(shift) => (0, format!("({})!", shifted("2*n", shift as i64))),
            Weight::CentralBinomial => (0, "binomial(2*n,n)".into()),
        }
    }
}

/// The terms combined with a weight.
#[derive(Clone, Copy)]
pub enum Weighted {
    Times(Weight),
    Over(Weight),
    Plus(Weight),
    Minus(Weight),
}

impl Weighted {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        type Combine<F> = fn(&F, &F) -> F;
        let (weights, combine): (Vec<F>, Combine<F>) = match *self {
            Weighted::Times(weight) => (weight.values(terms.len()), F::times),
            Weighted::Over(weight) => (F::reciprocals(&weight.values(terms.len()))?, F::times),
            Weighted::Plus(weight) => (weight.values(terms.len()), F::plus),
            Weighted::Minus(weight) => (weight.values(terms.len()), F::minus),
        };
        Some(terms.iter().zip(&weights).map(|(term, weight)| combine(term, weight)).collect())
    }

    fn inverse(self) -> (Weighted, Weight, &'static str) {
        match self {
            Weighted::Times(weight) => (Weighted::Over(weight), weight, "B/W"),
            Weighted::Over(weight) => (Weighted::Times(weight), weight, "W*B"),
            Weighted::Plus(weight) => (Weighted::Minus(weight), weight, "B - W"),
            Weighted::Minus(weight) => (Weighted::Plus(weight), weight, "B + W"),
        }
    }
}

fn termwise(base: i64, formula: &str, gp: &str) -> WayBack {
    let term = format!("b[{}]", shifted("n", 1 - base));
    WayBack::from(
        base,
        format!("a[n] = {}", formula.replace('B', "b[n]")),
        each_gp(base, &gp.replace('B', &term)),
    )
}

fn termwise_anywhere(formula: &str, gp: &str) -> WayBack {
    WayBack { bases: None, ..termwise(1, formula, gp) }
}

impl Family for Weighted {
    in_both_fields!();

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        self.inverse().0.apply(image)
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        let (_, weight, pattern) = self.inverse();
        let (base, text) = weight.text();
        let formula = pattern.replace('W', &text);
        if matches!(weight, Weight::Constant(_)) {
            termwise_anywhere(&formula, &formula)
        } else {
            termwise(base, &formula, &formula)
        }
    }

    fn pace(&self) -> Pace {
        if matches!(
            self.inverse().1,
            Weight::Constant(_) | Weight::Linear(..) | Weight::Geometric(-1)
        ) {
            Pace::Cheap
        } else {
            Pace::Costly
        }
    }
}

/// The terms from a place on, divided by their greatest common divisor.
pub struct OverGcd {
    pub from: usize,
}

impl OverGcd {
    fn gcd(&self, terms: &[Q]) -> Option<Q> {
        let rest = terms.get(self.from..terms.len().min(crate::analyse::view::VIEW_TERMS))?;
        let gcd = rest.iter().fold(num_bigint::BigInt::zero(), |gcd, term| {
            if gcd.is_zero() { term.numer().clone() } else { gcd.gcd(&(term.numer() % &gcd)) }
        });
        (rest.iter().all(Q::is_integer) && !gcd.is_zero())
            .then(|| whole(num_traits::Signed::abs(&gcd)))
    }
}

impl Family for OverGcd {
    fn modular(&self, terms: &[Fp]) -> Option<Vec<Fp>> {
        // The leading terms nearly always decide the divisor; confirmation catches the rest.
        let rest = terms.get(self.from..)?;
        let gcd = rest.iter().map_while(Field::small).fold(0, |gcd: i64, term| gcd.gcd(&term));
        let inverse = Fp::from(gcd).reciprocal()?;
        Some(rest.iter().map(|&term| term * inverse).collect())
    }

    fn exact(&self, terms: &[Q]) -> Option<Vec<Q>> {
        let inverse = self.gcd(terms)?.recip();
        Some(terms[self.from..].iter().map(|term| term.times(&inverse)).collect())
    }

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        let gcd = self.gcd(given)?;
        Some(
            given[..self.from]
                .iter()
                .cloned()
                .chain(image.iter().map(|term| term.times(&gcd)))
                .collect(),
        )
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let gcd = self.gcd(given).unwrap_or(whole(1));
        super::places::after_head(&given[..self.from.min(given.len())], |term| {
            sum([(gcd.clone(), term.to_owned())])
        })
    }

    fn lost(&self) -> Option<usize> {
        // The divisor costs about as much to state as a term.
        Some(self.from + 1)
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
    }
}

/// Terms that are all values of one function, replaced by its arguments.
#[derive(Clone, Copy)]
pub enum Argument {
    Reciprocal,
    /// The terms are squares or cubes.
    OfPower(u32),
    /// The terms are powers of this base.
    OfExponential(i64),
    OfPrime,
    /// The terms are numbers written in this base and read in decimal.
    OfNumeral(i64),
}

/// Reads the digits of `value` in base `from` as digits in base `to`.
fn reread(value: &num_bigint::BigInt, from: i64, to: i64) -> Option<num_bigint::BigInt> {
    let digits = value.to_biguint()?.to_radix_be(from as u32);
    num_bigint::BigUint::from_radix_be(&digits, to as u32).map(Into::into)
}

impl Argument {
    fn of_small(self, value: i64) -> Option<i64> {
        match self {
            Argument::Reciprocal => None,
            Argument::OfPower(degree) => (value >= 0)
                .then(|| value.nth_root(degree))
                .filter(|root| root.pow(degree) == value),
            Argument::OfExponential(base) => {
                value.checked_ilog(base).filter(|&log| base.pow(log) == value).map(i64::from)
            }
            Argument::OfPrime => {
                primes::count(u64::try_from(value).ok().filter(|&value| primes::is_prime(value))?)
                    .map(|count| count as i64)
            }
            Argument::OfNumeral(base) => i64::try_from(reread(&value.into(), 10, base)?).ok(),
        }
    }

    fn value(self, argument: &Q) -> Option<Q> {
        let count = || usize::try_from(argument.small()?).ok();
        match self {
            Argument::Reciprocal => argument.reciprocal(),
            Argument::OfPower(degree) => Some(argument.power(degree as usize)),
            Argument::OfExponential(base) => count()
                .filter(|&count| count < LONGEST_TERM_BITS as usize)
                .map(|count| whole(num_bigint::BigInt::from(base).pow(count))),
            Argument::OfPrime => primes::nth(count()? as u64).map(whole),
            Argument::OfNumeral(base) => {
                reread(argument.is_integer().then(|| argument.numer())?, base, 10).map(whole)
            }
        }
    }

    /// Only the leading terms that fit a machine word are transformed; the rest are checked later.
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        if matches!(self, Argument::Reciprocal) {
            return F::reciprocals(terms);
        }
        terms.iter().map_while(F::small).map(|term| self.of_small(term).map(F::of)).collect()
    }
}

impl Family for Argument {
    in_both_fields!();

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        Some(image.iter().map_while(|term| self.value(term)).collect())
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        let formula = match self {
            Argument::Reciprocal => "1/B".to_owned(),
            Argument::OfPower(degree) => format!("B^{degree}"),
            Argument::OfExponential(base) => format!("{base}^B"),
            Argument::OfPrime => "prime(B)".to_owned(),
            Argument::OfNumeral(base) => {
                return termwise_anywhere(
                    &format!("B written in base {base}"),
                    &format!("fromdigits(digits(B, {base}))"),
                );
            }
        };
        termwise_anywhere(&formula, &formula)
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
    }
}
