//! The monomials of a recurrence, and a relation among them solved for `a(n)`.

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;
use seqmail_formula::{Definition, Expr, N, product, sum};
use seqmail_math::{Field, Q, whole};

use crate::attempt::source::Source;

/// `n^power * base^n * Product a(n - lag) * Product A(n)`, with `n` counted from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Monomial {
    power: usize,
    base: i64,
    lags: [Option<usize>; 3],
    /// Places in the relation's list of entries.
    entries: [Option<usize>; 2],
}

impl Monomial {
    pub const ONE: Monomial = Monomial { power: 0, base: 1, lags: [None; 3], entries: [None; 2] };

    /// `a(n - lag)`.
    pub fn lag(lag: usize) -> Monomial {
        Monomial::ONE.times_lag(lag)
    }

    pub fn entry(index: usize) -> Monomial {
        Monomial::ONE.times_entry(index)
    }

    pub fn times_lag(mut self, lag: usize) -> Monomial {
        self.lags = [Some(lag), self.lags[0], self.lags[1]];
        self
    }

    pub fn times_entry(mut self, index: usize) -> Monomial {
        self.entries = [Some(index), self.entries[0]];
        self
    }

    pub fn times_n(self, power: usize) -> Monomial {
        Monomial { power: self.power + power, ..self }
    }

    pub fn times_power(self, base: i64) -> Monomial {
        Monomial { base: self.base * base, ..self }
    }

    pub fn order(&self) -> usize {
        self.lags.iter().flatten().copied().max().unwrap_or(0)
    }

    /// Whether `a(n)` is a factor.
    pub fn leads(&self) -> bool {
        self.lags.contains(&Some(0))
    }

    /// The value at `n`, leaving out a factor `a(n)`.
    fn cofactor<F: Field>(
        &self,
        n: usize,
        terms: &[F],
        entry: impl Fn(usize, usize) -> Option<F>,
    ) -> Option<F> {
        let mut value = F::of(n as i64).power(self.power);
        if self.base != 1 {
            value = value.times(&F::of(self.base).power(n));
        }
        for &lag in self.lags.iter().flatten().filter(|&&lag| lag > 0) {
            value = value.times(terms.get(n.checked_sub(lag)?)?);
        }
        self.entries
            .iter()
            .flatten()
            .try_fold(value, |value, &index| Some(value.times(&entry(index, n)?)))
    }

    /// The values at these places, where `entry(index)` gives an entry's terms beside them.
    pub fn column<'a, F: Field + 'a>(
        &self,
        places: &Range<usize>,
        terms: &'a [F],
        entry: impl Fn(usize) -> Option<&'a [F]>,
    ) -> Option<Vec<F>> {
        let lagged =
            self.lags.iter().flatten().map(|&lag| terms.get(places.start.checked_sub(lag)?..));
        let mut factors = lagged
            .chain(self.entries.iter().flatten().map(|&index| entry(index)))
            .map(|factor| factor?.get(..places.len()));
        let mut column = factors
            .next()
            .map_or_else(|| Some(vec![F::of(1); places.len()]), |first| Some(first?.to_vec()))?;
        for factor in factors {
            column.iter_mut().zip(factor?).for_each(|(value, other)| *value = value.times(other));
        }
        if self.power > 0 {
            let power = |n: usize| {
                (n as i64)
                    .checked_pow(self.power as u32)
                    .map_or_else(|| F::of(n as i64).power(self.power), F::of)
            };
            column
                .iter_mut()
                .zip(places.clone())
                .for_each(|(value, n)| *value = value.times(&power(n)));
        }
        if self.base != 1 {
            let base = F::of(self.base);
            let powers = std::iter::successors(Some(base.power(places.start)), |power| {
                Some(power.times(&base))
            });
            column.iter_mut().zip(powers).for_each(|(value, power)| *value = value.times(&power));
        }
        Some(column)
    }

    /// The factors that are functions of `n` alone, and those that are terms, leaving out `a(n)`.
    fn expressions(&self, entries: &[Source]) -> [Expr; 2] {
        let earlier =
            self.lags.iter().flatten().filter(|&&lag| lag > 0).map(|&lag| Expr::own_term(N - lag));
        let cited = self.entries.iter().flatten().map(|&index| entries[index].term(&N, 0));
        [N.pow(self.power) * Expr::from(self.base).pow(N), product(earlier.chain(cited))]
    }

    /// Whether a term of the sequence is a factor.
    pub fn has_terms(&self) -> bool {
        self.lags[0].is_some()
    }
}

/// The `x` and `y` for which the relation reads `x*a(n) + y = 0`.
pub fn sides<F: Field>(
    weighted: &[(F, Monomial)],
    n: usize,
    terms: &[F],
    entry: impl Fn(usize, usize) -> Option<F> + Copy,
) -> Option<[F; 2]> {
    weighted.iter().try_fold([F::of(0), F::of(0)], |[lead, rest], (weight, monomial)| {
        let value = weight.times(&monomial.cofactor(n, terms, entry)?);
        Some(if monomial.leads() { [lead.plus(&value), rest] } else { [lead, rest.plus(&value)] })
    })
}

/// The relation solved for `a(n)`, which takes over after the `seeds`.
pub fn solved(weighted: &[(Q, Monomial)], entries: &[Source], seeds: &[Q]) -> Definition {
    let last_lead = weighted.iter().rfind(|(_, monomial)| monomial.leads());
    let sign = last_lead.map_or(whole(1), |(weight, _)| weight.signum());
    let side = |leads: bool| {
        let mut by_terms: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
        for (weight, monomial) in weighted.iter().filter(|(_, monomial)| monomial.leads() == leads)
        {
            let [coefficient, terms] = monomial.expressions(entries);
            let weight = weight * if leads { sign.clone() } else { -&sign };
            by_terms.entry(terms).or_default().push(coefficient * weight);
        }
        sum(by_terms.into_iter().map(|(terms, coefficient)| sum(coefficient) * terms))
    };
    Definition::term(0, side(false) / side(true)).starting(seeds)
}

/// `Sum weights[i]*a(n-i) = 0`, after the `seeds`.
pub fn linear(weights: &[BigInt], seeds: &[Q]) -> Definition {
    let weighted =
        weights.iter().enumerate().map(|(lag, weight)| (whole(weight.clone()), Monomial::lag(lag)));
    solved(&weighted.filter(|(weight, _)| !weight.is_nil()).collect::<Vec<_>>(), &[], seeds)
}
