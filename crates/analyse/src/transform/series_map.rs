//! Nonlinear transforms of the generating function.

use seqmail_formula::{
    Definition, Expr, K, N, Operator, Range, Rule, SeriesKind, X, call, product,
};
use seqmail_math::{Field, Q, series, whole};

use super::family::Family;

/// `B = A^(up/down)`, for ordinary or exponential generating functions.
pub struct Power {
    pub up: i64,
    pub down: usize,
    pub exponential: bool,
}

/// Runs `map` on the coefficients of the exponential generating function, if that is the kind.
fn on_coefficients<F: Field>(
    terms: &[F],
    exponential: bool,
    map: impl Fn(&[F]) -> Option<Vec<F>>,
) -> Option<Vec<F>> {
    if exponential {
        Some(series::times_factorials(&map(&series::over_factorials(terms, 0))?, 0))
    } else {
        map(terms)
    }
}

fn kind(exponential: bool) -> SeriesKind {
    if exponential { SeriesKind::Exponential } else { SeriesKind::Ordinary }
}

fn scaled<F: Field>(terms: Vec<F>, factor: &F) -> Vec<F> {
    terms.iter().map(|term| term.times(factor)).collect()
}

impl Power {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let first = terms.first().filter(|&first| self.down == 1 || *first == F::of(1))?;
        let lead = if self.up < 0 { first.reciprocal()? } else { first.clone() }
            .power(self.up.unsigned_abs() as usize);
        on_coefficients(terms, self.exponential, |terms| {
            Some(scaled(series::unit_power(terms, &F::of(self.up).over(self.down))?, &lead))
        })
    }
}

impl Family for Power {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let kind = kind(self.exponential);
        let sign =
            Expr::from(if given.first().is_some_and(|first| *first < whole(0)) { -1 } else { 1 });
        let root =
            (image.series(kind, 0) * sign.pow(self.up)).pow(Expr::ratio(self.down as i64, self.up));
        vec![Rule::Series(kind, root * sign).from(0)]
    }
}

/// A way to build a series `S = 1 + …` from parts `t(1), t(2), …`.
#[derive(Clone, Copy)]
pub enum Construction {
    /// Multisets: `Product (1 - x^k)^-t(k)`.
    Euler,
    /// Sets: `Product (1 + x^k)^t(k)`.
    Weigh,
    /// Lists: `1/(1 - Sum t(k)*x^k)`.
    Invert,
    /// Labelled sets: the e.g.f. `exp(Sum t(k)*x^k/k!)`.
    Exp,
    /// Labelled lists: the e.g.f. `1/(1 - Sum t(k)*x^k/k!)`.
    LabelledLists,
    /// `exp(Sum t(k)*x^k/k)`; the parts are the logarithmic derivative.
    Newton,
}

impl Construction {
    fn exponential(self) -> bool {
        matches!(self, Construction::Exp | Construction::LabelledLists)
    }

    /// The weight of `d*t(d)` in coefficient `m*d` of `x*S'/S`, for the two infinite products.
    fn multiples<F: Field>(self, count: usize) -> Vec<F> {
        (0..count)
            .map(|m| F::of(if matches!(self, Construction::Weigh) && m % 2 == 1 { -1 } else { 1 }))
            .collect()
    }

    fn build<F: Field>(self, parts: &[F]) -> Option<Vec<F>> {
        let with_zero: Vec<F> = std::iter::once(F::of(0)).chain(parts.iter().cloned()).collect();
        on_coefficients(&with_zero, self.exponential(), |parts| match self {
            Construction::Euler | Construction::Weigh => {
                let weighted = series::derivative(parts);
                Some(series::from_log_derivative(&series::dirichlet_multiply(
                    &weighted,
                    &self.multiples(weighted.len()),
                )))
            }
            Construction::Invert | Construction::LabelledLists => {
                let one = series::one::<F>(parts.len());
                series::divide(
                    &one,
                    &one.iter().zip(parts).map(|(one, part)| one.minus(part)).collect::<Vec<F>>(),
                )
            }
            Construction::Exp => Some(series::from_log_derivative(&series::derivative(parts))),
            Construction::Newton => Some(series::from_log_derivative(&parts[1..])),
        })
    }

    fn take_apart<F: Field>(self, whole: &[F]) -> Option<Vec<F>> {
        let integral = |slope: Vec<F>| {
            std::iter::once(F::of(0))
                .chain(slope.iter().zip(1..).map(|(term, n)| term.over(n)))
                .collect()
        };
        whole.first().filter(|&first| *first == F::of(1))?;
        let with_zero = on_coefficients(whole, self.exponential(), |whole| match self {
            Construction::Euler | Construction::Weigh => series::dirichlet_divide(
                &series::log_derivative(whole)?,
                &self.multiples(whole.len()),
            )
            .map(integral),
            Construction::Invert | Construction::LabelledLists => {
                Some(scaled(series::divide(&series::one(whole.len()), whole)?, &F::of(-1)))
            }
            Construction::Exp => series::log_derivative(whole).map(integral),
            Construction::Newton => {
                Some(std::iter::once(F::of(0)).chain(series::log_derivative(whole)?).collect())
            }
        })?;
        Some(with_zero[1..].to_vec())
    }

    /// The series that these parts build.
    fn whole_from(self, parts: &Definition) -> Expr {
        let endless = |operator, body| Expr::fold(operator, 'k', Range::From(1.into()), body);
        let (part, series) = (parts.at(&K, 1), parts.series(kind(self.exponential()), 1));
        match self {
            Construction::Euler if parts.rule == Rule::Term(0.into()) => {
                product(parts.first.iter().zip(1..).map(|(count, k)| (-X.pow(k) + 1).pow(-count)))
            }
            Construction::Euler => endless(Operator::Product, (-X.pow(K) + 1).pow(-part)),
            Construction::Weigh => endless(Operator::Product, (X.pow(K) + 1).pow(part)),
            Construction::Invert | Construction::LabelledLists => (-series + 1).pow(-1),
            Construction::Exp => call("exp", [series]),
            Construction::Newton => call("exp", [endless(Operator::Sum, part * X.pow(K) / K)]),
        }
    }

    /// The parts that build this series.
    fn parts_of(self, whole: Expr) -> Option<Definition> {
        let (kind, log) = (kind(self.exponential()), call("log", [whole.clone()]));
        Some(match self {
            Construction::Euler => {
                let log = Rule::Series(kind, log).from(1);
                let summand = Expr::known("mu(d)/d") * log.at(&(N / 'd'), 1);
                Definition::term(1, Expr::fold(Operator::Sum, 'd', Range::Divisors(N), summand))
            }
            Construction::Weigh => return None,
            Construction::Invert | Construction::LabelledLists => {
                Rule::Series(kind, -whole.pow(-1) + 1).from(1)
            }
            Construction::Exp => Rule::Series(kind, log).from(1),
            Construction::Newton => {
                Definition::term(1, N * Rule::Series(kind, log).from(1).at(&N, 1))
            }
        })
    }
}

/// A construction, or its inverse.
pub struct Constructed {
    pub construction: Construction,
    /// Whether `b` is the whole that the parts `a` make, not the other way round.
    pub builds: bool,
    /// Whether the whole's terms include its leading 1.
    pub with_one: bool,
}

impl Constructed {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let unwritten = usize::from(!self.with_one);
        if self.builds {
            return Some(self.construction.build(terms)?.split_off(unwritten));
        }
        let whole: Vec<F> =
            std::iter::repeat_n(F::of(1), unwritten).chain(terms.iter().cloned()).collect();
        self.construction.take_apart(&whole)
    }
}

impl Family for Constructed {
    in_both_fields!();

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        let (base, kind) = (i64::from(!self.with_one), kind(self.construction.exponential()));
        Vec::from_iter(match self.builds {
            true => self.construction.parts_of(image.series(kind, base) + base),
            false => {
                Some(Rule::Series(kind, self.construction.whole_from(image) - base).from(base))
            }
        })
    }
}

/// `A'/A`, for any first term but zero.
pub struct LogDerivative;

impl LogDerivative {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        series::log_derivative(terms)
    }
}

impl Family for LogDerivative {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let series = given.first().map(|first| Construction::Newton.whole_from(image) * first);
        Vec::from_iter(series.map(|series| Rule::Series(SeriesKind::Ordinary, series).from(0)))
    }

    fn lost(&self) -> Option<usize> {
        Some(1)
    }
}

/// The compositional inverse of `Sum_{n>=1} a(n)*x^n`, over `n!` if exponential.
pub struct Reversion {
    pub exponential: bool,
}

impl Reversion {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        if self.exponential {
            Some(series::times_factorials(&series::revert(&series::over_factorials(terms, 1))?, 1))
        } else {
            series::revert(terms)
        }
    }
}

impl Family for Reversion {
    in_both_fields!();

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        let kind = kind(self.exponential);
        vec![Rule::Series(kind, call("Series_Reversion", [image.series(kind, 1)])).from(1)]
    }
}
