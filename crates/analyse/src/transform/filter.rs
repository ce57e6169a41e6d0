//! Linear transforms with constant coefficients: sliding weights, and rational multiples of the
//! generating function.

use seqmail_formula::{Definition, Expr, K, N, Operator, Range, Rule, SeriesKind, X, sum};
use seqmail_math::{Field, Q, rationals};

use super::family::{Dependence, Family};

fn weighted<F: Field>(weights: &[i64], terms: impl Iterator<Item = F>) -> F {
    weights
        .iter()
        .zip(terms)
        .fold(F::of(0), |sum, (&weight, term)| sum.plus(&term.times(&F::of(weight))))
}

/// `b(n) = Sum w(i)*a(n+i)`. The last weight is 1 or -1.
pub struct Sliding {
    pub weights: &'static [i64],
}

impl Sliding {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        Some(
            terms
                .windows(self.weights.len())
                .map(|window| weighted(self.weights, window.iter().cloned()))
                .collect(),
        )
    }

    fn order(&self) -> usize {
        self.weights.len() - 1
    }
}

impl Family for Sliding {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let (order, last) = (self.order(), self.weights[self.order()]);
        let Some(first) = given.get(..order) else { return Vec::new() };
        let earlier =
            (1..=order).map(|lag| Expr::own_term(N - lag) * (-last * self.weights[order - lag]));
        let recurrence = sum(earlier) + image.at(&N, order as i64) * last;
        let total = (self.weights == [-1, 1]).then(|| partial_sums(image, 1) + &first[0]);
        let total = total.map(|total| Definition::term(0, total));
        [Definition::term(0, recurrence).starting(first)].into_iter().chain(total).collect()
    }

    fn lost(&self) -> Option<usize> {
        Some(self.order())
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}

/// The sequence with this first term whose differences are `a`.
pub struct SumsAfter {
    pub first: i64,
}

impl SumsAfter {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        Some(scale(&[&[F::of(self.first)], terms].concat(), &[1], &[1, -1]))
    }
}

impl Family for SumsAfter {
    in_both_fields!();

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        vec![Definition::term(0, image.at(&(N + 1), 0) - image.at(&N, 0))]
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}

/// `B(x) = A(x)*times(x)/over(x)`. Both polynomials have constant term 1.
pub struct RationalFactor {
    pub times: &'static [i64],
    pub over: &'static [i64],
}

fn scale<F: Field>(terms: &[F], times: &[i64], over: &[i64]) -> Vec<F> {
    let mut image: Vec<F> = Vec::with_capacity(terms.len());
    for n in 0..terms.len() {
        let product = weighted(times, terms[..=n].iter().rev().cloned());
        image.push(product.minus(&weighted(&over[1..], image.iter().rev().cloned())));
    }
    image
}

impl RationalFactor {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        Some(scale(terms, self.times, self.over))
    }
}

pub fn polynomial(weights: &[i64]) -> Expr {
    Expr::polynomial(&rationals(weights.iter().copied()), &X)
}

fn partial_sums(image: &Definition, base: i64) -> Expr {
    Expr::fold(Operator::Sum, 'k', Range::Between(base.into(), N), image.at(&K, base))
}

impl Family for RationalFactor {
    in_both_fields!();

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        let order = self.times.len().max(self.over.len()) - 1;
        let driving = self.over.iter().zip(0..).map(|(&weight, lag)| image.at(&N, lag) * weight);
        let earlier = self
            .times
            .iter()
            .zip(0..)
            .skip(1)
            .map(|(&weight, lag)| Expr::own_term(N - lag) * -weight);
        let recurrence = Definition::term(0, sum(driving.chain(earlier))).starting(&scale(
            &image.terms(order),
            self.over,
            self.times,
        ));
        let series =
            image.series(SeriesKind::Ordinary, 0) * polynomial(self.over) / polynomial(self.times);
        let total = (self.times == [1, -1] && self.over == [1])
            .then(|| Definition::term(0, partial_sums(image, 0)));
        [recurrence, Rule::Series(SeriesKind::Ordinary, series).from(0)]
            .into_iter()
            .chain(total)
            .collect()
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}
