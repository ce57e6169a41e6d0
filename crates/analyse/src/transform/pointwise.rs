//! Transforms that change each term by itself.

use num_bigint::BigInt;
use num_integer::{Integer, Roots};
use num_traits::{Signed, Zero};
use seqmail_formula::{Definition, Expr, N, Rule, SeriesKind, X, call};
use seqmail_math::{Field, Fp, Q, primes, series, whole};

use super::family::{Dependence, Family, VIEW_TERMS};

/// A known sequence, indexed from 0.
#[derive(Clone, Copy)]
pub enum Weight {
    Constant(i64),
    /// The constant, but 1 at first.
    LaterConstant(i64),
    /// `slope*n + constant`, which is positive.
    Linear {
        slope: usize,
        constant: usize,
    },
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
            Weight::Linear { slope, constant } => each(&|n| F::of((slope * n + constant) as i64)),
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

    /// The first index from which the weight reads best, and its formula.
    fn formula(self) -> (i64, Expr) {
        match self {
            Weight::Constant(value) => (0, value.into()),
            Weight::LaterConstant(value) => (0, Expr::from(value).pow(call("min", [N, 1.into()]))),
            Weight::Linear { slope: 1, constant: 1 } => (1, N),
            Weight::Linear { slope, constant } => (0, N * slope + constant),
            Weight::Geometric(base) => (0, Expr::from(base).pow(N)),
            Weight::Factorial(shift) => (shift as i64, N.factorial()),
            Weight::DoubledFactorial(shift) => (0, (N * 2 + shift).factorial()),
            Weight::CentralBinomial => (0, call("binomial", [N * 2, N])),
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

    fn weight(self) -> Weight {
        let (Weighted::Times(weight)
        | Weighted::Over(weight)
        | Weighted::Plus(weight)
        | Weighted::Minus(weight)) = self;
        weight
    }
}

impl Family for Weighted {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let (base, weight) = self.weight().formula();
        let term = image.at(&N, base);
        let formula = match self {
            Weighted::Times(_) => term / weight,
            Weighted::Over(_) => term * weight,
            Weighted::Plus(_) => term - weight,
            Weighted::Minus(_) => term + weight,
        };
        let series = match (*self, &image.rule) {
            (Weighted::Over(Weight::Factorial(_)), Rule::Series(SeriesKind::Ordinary, _)) => Some(
                Rule::Series(SeriesKind::Exponential, image.series(SeriesKind::Ordinary, base))
                    .from(base),
            ),
            (Weighted::Over(Weight::Factorial(_)), Rule::Equation(SeriesKind::Ordinary, ..)) => {
                image.moved_to(base).and_then(|moved| match moved.rule {
                    Rule::Equation(_, left, right) => {
                        let first = &given[..moved.first.len().min(given.len())];
                        Some(
                            Rule::Equation(SeriesKind::Exponential, left, right)
                                .from(base)
                                .starting(first),
                        )
                    }
                    _ => None,
                })
            }
            (Weighted::Over(Weight::Geometric(ratio)), Rule::Series(kind, _)) => {
                super::family::through_series(image, *kind, 0, &Expr::own_series(X * ratio))
            }
            _ => None,
        };
        [Definition::term(base, formula)].into_iter().chain(series).collect()
    }

    fn dependence(&self) -> Dependence {
        if matches!(
            self.weight(),
            Weight::Constant(_) | Weight::Linear { .. } | Weight::Geometric(-1)
        ) {
            Dependence::Local
        } else {
            Dependence::Cumulative
        }
    }
}

/// The terms from a place on, divided by their greatest common divisor.
pub struct OverGcd {
    pub from: usize,
}

impl OverGcd {
    fn gcd(&self, terms: &[Q]) -> Option<Q> {
        let rest = terms.get(self.from..terms.len().min(VIEW_TERMS))?;
        let gcd = rest.iter().fold(BigInt::zero(), |gcd, term| {
            if gcd.is_zero() { term.numer().clone() } else { gcd.gcd(&(term.numer() % &gcd)) }
        });
        (rest.iter().all(Q::is_integer) && !gcd.is_zero()).then(|| whole(gcd.abs()))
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

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let scaled = self.gcd(given).map(|gcd| Definition::term(0, image.at(&N, 0) * gcd));
        Vec::from_iter(scaled.map(|scaled| scaled.after(&given[..self.from])))
    }

    fn lost(&self) -> Option<usize> {
        // The divisor costs about as much to state as a term.
        Some(self.from + 1)
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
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
    OfTriangular,
    /// The terms are numbers written in this base and read in decimal.
    OfNumeral(i64),
}

/// The number whose digits in this base are the decimal digits of `numeral`.
fn read_in_base(numeral: i64, base: i64) -> Option<i64> {
    i64::from_str_radix(&u64::try_from(numeral).ok()?.to_string(), base as u32).ok()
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
            Argument::OfTriangular => {
                let root = value.checked_mul(2)?.checked_isqrt()?;
                (root * (root + 1) / 2 == value).then_some(root)
            }
            Argument::OfNumeral(base) => read_in_base(value, base),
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

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        let term = image.at(&N, 0);
        let formula = match *self {
            Argument::Reciprocal => term.pow(-1),
            Argument::OfPower(degree) => term.pow(degree),
            Argument::OfExponential(base) => Expr::from(base).pow(term),
            Argument::OfPrime => call("prime", [term]),
            Argument::OfTriangular => &term * (&term + 1) / 2,
            Argument::OfNumeral(base) => call("inbase", [term, base.into()]),
        };
        vec![Definition::term(0, formula)]
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}
