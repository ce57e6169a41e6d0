//! Linear transforms with constant coefficients: sliding weights, and rational multiples of the
//! generating function.

use super::{Family, Pace, WayBack};
use crate::analyse::notation::{ascending, atom, list, shifted, sum};
use crate::analyse::rule::{unfold, unfold_gp};
use crate::math::{Field, Poly, Q, series, whole};

fn weighted<F: Field>(weights: &[i64], terms: impl Iterator<Item = F>) -> F {
    weights
        .iter()
        .zip(terms)
        .fold(F::of(0), |sum, (&weight, term)| sum.plus(&term.times(&F::of(weight))))
}

/// `b(n) = Sum w(i)*a(n+i)`. The last weight is 1 or -1.
pub struct Sliding(pub &'static [i64]);

impl Sliding {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        Some(
            terms
                .windows(self.0.len())
                .map(|window| weighted(self.0, window.iter().cloned()))
                .collect(),
        )
    }

    fn order(&self) -> usize {
        self.0.len() - 1
    }
}

impl Family for Sliding {
    in_both_fields!();

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        let order = self.order();
        Some(unfold(given.get(..order)?, image.len() + order, |before| {
            let start = before.len() - order;
            Some(
                image[start]
                    .minus(&weighted(self.0, before[start..].iter().cloned()))
                    .times(&whole(self.0[order])),
            )
        }))
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let (order, last) = (self.order(), self.0[self.order()]);
        let next = |index: &str| {
            let earlier = (1..=order).map(|lag| {
                (
                    whole(-last * self.0[order - lag]),
                    format!("a[{}]", shifted(index, -(lag as i64))),
                )
            });
            sum(earlier.chain([(whole(last), format!("b[{}]", shifted(index, -(order as i64))))]))
        };
        let seeds = &given[..order.min(given.len())];
        let first = list(seeds.iter().enumerate().map(|(n, term)| format!("a[{n}] = {term}")));
        WayBack::anywhere(
            format!("a[n] = {}, {first}", next("n")),
            unfold_gp(seeds, &format!("a[i] = {}", next("i"))),
        )
        .after_seeds(order)
    }

    fn lost(&self) -> Option<usize> {
        Some(self.order())
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
    }
}

/// The sequence with this first term whose differences are `a`.
pub struct SumsAfter(pub i64);

impl SumsAfter {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        Some(scale(&[&[F::of(self.0)], terms].concat(), &[1], &[1, -1]))
    }
}

impl Family for SumsAfter {
    in_both_fields!();

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        Some(series::differences(image))
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        WayBack::anywhere("a[n] = b[n+1] - b[n]", "vector(N, i, b[i+1] - b[i])").needing("N+1")
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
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

/// A polynomial in `x`, ready to multiply or divide by.
pub fn bracketed(weights: &[i64]) -> String {
    atom(&ascending(&Poly::of(weights.iter().copied()), "x"))
}

impl Family for RationalFactor {
    in_both_fields!();

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        Some(scale(image, self.over, self.times))
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        let factor = format!("{}/{}", bracketed(self.over), bracketed(self.times));
        let gp = format!("Vecrev(Polrev(b)*truncate({factor} + O(x^N)) % x^N, N)");
        let template = match self.times {
            [1] => {
                let terms =
                    self.over.iter().zip(0..).map(|(&weight, lag)| {
                        (whole(weight), format!("b[{}]", shifted("n", -lag)))
                    });
                format!("a[n] = {}, taking terms before b[0] as 0", sum(terms))
            }
            [1, -1] if self.over == [1] => "a[n] = Sum_{k=0..n} b[k]".to_owned(),
            _ => format!("Sum_{{n>=0}} a[n]*x^n = {factor} * Sum_{{n>=0}} b[n]*x^n"),
        };
        WayBack::from(0, template, gp)
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
    }
}
