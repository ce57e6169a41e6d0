//! Sums and products over an index.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_traits::{Signed, Zero};
use seqmail_formula::{Expr, Fold, Range};
use seqmail_math::{Field, whole};

use super::functions::choose;
use super::known::{moved, share};
use super::translate::product;
use super::{Derivation, INDEX, Scope, Sequences, Terms, Translator};
use crate::algebra::{Affine, Algebra, Fraction};
use crate::limits::{self, LONGEST_RUN, Obstacle, Outcome};
use crate::{check, search};

/// The indices of nested sums of polynomials, outermost first.
const INNER_INDICES: &str = "JIHGFE";

/// A sum whose scope has no variable but `n`. Its terms are taken `stride` at a time, so that the
/// index of the sum runs from `stride*INDEX`.
#[derive(Clone)]
pub struct Summation {
    pub fold: Arc<Fold>,
    pub scope: Scope,
    pub stride: i64,
}

impl Summation {
    fn scope_at(&self, shift: usize) -> Scope {
        moved(&self.scope, 'n', &(&Affine::from('n') + shift as i64))
    }

    /// The limits of the sum at `n + shift`.
    pub fn limits(&self, translator: &mut Translator, shift: usize) -> Outcome<[Affine; 2]> {
        let unknown = || Obstacle::NotHolonomic(Expr::Fold(self.fold.clone()));
        let Range::Between(low, high) = &self.fold.range else { return Err(unknown()) };
        translator.linear_limits([low, high], &self.scope_at(shift))?.ok_or_else(unknown)
    }

    /// The total of a fixed number of its terms at `n + shift`, from `first` to before `end`.
    pub fn run(
        &self,
        translator: &mut Translator,
        shift: usize,
        first: &Affine,
        end: &Affine,
    ) -> Outcome<Terms> {
        let count =
            (end - first).as_integer().filter(|count| *count >= 0).ok_or(Obstacle::Undefined)?;
        Terms::sum(translator.each_term(&self.fold, first, count, &self.scope_at(shift))?)
    }

    /// What is telescoped, at `n + shift`.
    pub fn summand(&self, translator: &mut Translator, shift: usize) -> Outcome<Terms> {
        let first = &Affine::from(INDEX) * &whole(self.stride);
        self.run(translator, shift, &first, &(&first + self.stride))
    }
}

impl Translator<'_> {
    /// The first and last values of the index, if they are rational functions.
    fn limits(&mut self, [low, high]: [&Expr; 2], scope: &Scope) -> Outcome<Option<[Fraction; 2]>> {
        let (low, high) =
            (self.value(low, scope)?.as_fraction(), self.value(high, scope)?.as_fraction());
        let Some((low, high)) = low.zip(high) else { return Ok(None) };
        let excess = self.region.remainder(&high, 1)?;
        let high = Fraction::sum(vec![high, (-excess).into()])?;
        Ok(self.region.remainder(&low, 1)?.is_zero().then_some([low, high]))
    }

    fn linear_limits(&mut self, limits: [&Expr; 2], scope: &Scope) -> Outcome<Option<[Affine; 2]>> {
        Ok(self
            .limits(limits, scope)?
            .and_then(|[low, high]| Some([low.as_affine()?, high.as_affine()?])))
    }

    /// The result in some one class of `n`, to guide a choice. The region is left as it was.
    pub fn probe<T>(&mut self, work: impl Fn(&mut Translator) -> Outcome<T>) -> Outcome<T> {
        let mut region = self.region.clone();
        loop {
            match work(&mut Translator::new(self.known, region.clone())) {
                Err(Obstacle::Split('n', parts)) => {
                    region.modulus = limits::split(region.modulus, parts)?
                }
                outcome => return outcome,
            }
        }
    }

    fn each_term(
        &mut self,
        fold: &Fold,
        first: &Affine,
        count: i64,
        scope: &Scope,
    ) -> Outcome<Vec<Terms>> {
        let mut scope = scope.clone();
        let each = (0..limits::within(count, 10 * LONGEST_RUN)?).map(|step| {
            scope.insert(fold.index, first + step);
            self.value(&fold.body, &scope)
        });
        each.collect()
    }

    /// All the terms, if there are none or a fixed number.
    fn few_terms(
        &mut self,
        fold: &Fold,
        limits: [&Expr; 2],
        scope: &Scope,
    ) -> Outcome<Option<Vec<Terms>>> {
        let is_few = self.probe(|probe| {
            let Some([low, high]) = probe.linear_limits(limits, scope)? else { return Ok(false) };
            Ok((&high - &low).as_number().is_some()
                || probe.region.seems_negative(&(&high - &low))?)
        });
        if is_few != Ok(true) {
            return Ok(None);
        }
        let Some([low, high]) = self.linear_limits(limits, scope)? else { return Ok(None) };
        if self.region.is_negative(&(&high - &low))? {
            return Ok(Some(Vec::new()));
        }
        (&high - &low)
            .as_integer()
            .map(|last| self.each_term(fold, &low, last + 1, scope))
            .transpose()
    }

    pub(super) fn sum(
        &mut self,
        fold: &Arc<Fold>,
        limits: [&Expr; 2],
        scope: &Scope,
    ) -> Outcome<Option<Terms>> {
        if let Some(terms) = self.few_terms(fold, limits, scope)? {
            return Terms::sum(terms).map(Some);
        }
        if let Some((index, summand)) = self.polynomial_summand(fold, scope) {
            return self.sum_of_polynomial(index, &summand, limits, scope);
        }
        let whole_sum = Expr::Fold(fold.clone());
        let is_used = |letter: &char| {
            *letter != fold.index && fold.body.mentions(*letter)
                || limits.iter().any(|one| one.mentions(*letter))
        };
        let mut own: Scope = scope.clone();
        own.retain(|letter, _| is_used(letter));
        let varying: Vec<(char, Affine)> =
            own.clone().into_iter().filter(|one| one.1.as_number().is_none()).collect();
        let variables: BTreeSet<char> =
            own.values().flat_map(|form| form.slopes().map(|one| one.0)).collect();
        match (&varying[..], variables.first()) {
            ([(letter, index)], _) if self.region.is_integer(index)? => {
                own.insert(*letter, 'n'.into());
                self.telescoped(fold, own, index.clone()).map(Some)
            }
            (_, Some(&variable))
                if variables.len() == 1
                    && own.values().all(|form| form.slope(variable).is_integer()) =>
            {
                self.telescoped(fold, moved(&own, variable, &'n'.into()), variable.into()).map(Some)
            }
            _ => {
                let (inside, outside): (Vec<Expr>, Vec<Expr>) =
                    fold.body.factors().iter().cloned().partition(|one| one.mentions(fold.index));
                let inner = Expr::fold(
                    fold.operator,
                    fold.index,
                    fold.range.clone(),
                    seqmail_formula::product(inside),
                );
                if inner == whole_sum {
                    return Ok(None);
                }
                product(&self.values(&[outside, vec![inner]].concat(), scope)?).map(Some)
            }
        }
    }

    /// The sum as a term of a generator. If its summand depends on the class of `n`, each class has
    /// a generator of its own.
    fn telescoped(
        &mut self,
        fold: &Arc<Fold>,
        mut scope: Scope,
        mut index: Affine,
    ) -> Outcome<Terms> {
        let mut modulus = 1;
        loop {
            let derived = self.known.generator(&Expr::Fold(fold.clone()), &scope, |known, _| {
                let (sum, telescoper) = search::telescoper(known, fold, &scope)?;
                let recurrence = check::telescoping(known, &sum, &telescoper)?;
                Ok((recurrence, Derivation::Telescoping(sum, telescoper)))
            });
            let Err(Obstacle::Split('n', parts)) = derived else {
                return self.term(derived?, &index);
            };
            modulus = limits::split(modulus, parts)?;
            let class = Affine::from(self.region.remainder(&(&index).into(), parts)?);
            scope = moved(&scope, 'n', &(&(&Affine::from('n') * &whole(parts)) + &class));
            index = &(&index - &class) * &share(parts);
        }
    }

    /// The body with a new variable for its index, if it is a polynomial in that at every integer.
    fn polynomial_summand(&mut self, fold: &Fold, scope: &Scope) -> Option<(char, Terms)> {
        let is_free = |&index: &char| scope.values().all(|form| form.slope(index).is_zero());
        let (index, mut scope) = (INNER_INDICES.chars().find(is_free)?, scope.clone());
        scope.insert(fold.index, index.into());
        let mut trial = Translator::new(self.known, self.region.clone());
        let summand = trial.value(&fold.body, &scope).ok()?;
        let is_polynomial = summand.terms().all(|(monomial, weight)| {
            !Sequences::mentions(monomial, index)
                && weight.poles().all(|pole| pole.degree(index) == 0)
        });
        let region = trial.region;
        is_polynomial.then(|| self.region = region)?;
        Some((index, summand))
    }

    /// By Newton's series: the sum of `binomial(k,d)` for `k < m` is `binomial(m,d+1)`.
    fn sum_of_polynomial(
        &mut self,
        index: char,
        summand: &Terms,
        limits: [&Expr; 2],
        scope: &Scope,
    ) -> Outcome<Option<Terms>> {
        let Some([low, high]) = self.limits(limits, scope)? else { return Ok(None) };
        let end = Fraction::sum(vec![high, 1.into()])?;
        let count = Fraction::sum(vec![end.clone(), -&low])?;
        match (count.as_affine(), count.as_polynomial()) {
            (Some(count), _) if self.region.is_negative(&count)? => {
                return Ok(Some(Terms::default()));
            }
            (Some(_), _) => {}
            (_, Some((count, _)))
                if count.variables() == ['n'].into()
                    && count.integers().last().is_some_and(Signed::is_positive) =>
            {
                self.region.require(
                    &(&Affine::from('n') + -count.past_real_roots().ok_or(Obstacle::TooLarge)?),
                )?;
            }
            _ => return Ok(None),
        }
        self.known.has_summed_polynomial = true;
        let degree = summand.terms().map(|(_, weight)| weight.degree(index)).max().unwrap_or(0);
        let values = (0..=limits::within(degree, LONGEST_RUN)?)
            .map(|at| self.substitute(summand, index, &at.into()));
        let (mut differences, mut all) = (values.collect::<Outcome<Vec<_>>>()?, Vec::new());
        for order in 1..=degree + 1 {
            all.push(
                differences[0]
                    .scaled(&Fraction::sum(vec![choose(&end, order)?, -&choose(&low, order)?])?),
            );
            differences = differences
                .windows(2)
                .map(|pair| pair[1].minus(&pair[0]))
                .collect::<Outcome<_>>()?;
        }
        Terms::sum(all).map(Some)
    }

    /// A product of linear factors is a quotient of gamma functions.
    pub(super) fn product(
        &mut self,
        fold: &Fold,
        limits: [&Expr; 2],
        scope: &Scope,
    ) -> Outcome<Option<Terms>> {
        if let Some(terms) = self.few_terms(fold, limits, scope)? {
            return product(&terms).map(Some);
        }
        let Some([low, high]) = self.linear_limits(limits, scope)? else { return Ok(None) };
        let (end, count) = (&high + 1, &(&high - &low) + 1);
        self.region.require(&count)?;
        let mut all = Vec::new();
        for factor in fold.body.factors() {
            let base = Fold { body: factor.base().clone(), ..fold.clone() };
            let linear = self
                .polynomial_summand(&base, scope)
                .and_then(|(index, base)| Some((index, base.as_fraction()?.as_affine()?)));
            let Some(((index, form), power)) = linear.zip(factor.exponent().as_integer()) else {
                return Ok(None);
            };
            let slope = form.slope(index);
            let scale = if slope.is_zero() { &form } else { &Affine::from(slope.clone()) };
            let Some(scale) =
                self.exponential(&Fraction::from(scale).into(), &(&count * &whole(power)))?
            else {
                return Ok(None);
            };
            all.push(scale);
            if let Some(inverse) = slope.reciprocal() {
                let [above, below] =
                    [&end, &low].map(|limit| &form.substitute(index, limit) * &inverse);
                let ratio =
                    Sequences.times(&self.gamma(&above, power)?, &self.gamma(&below, -power)?)?;
                all.push(ratio);
            }
        }
        product(&all).map(Some)
    }
}
