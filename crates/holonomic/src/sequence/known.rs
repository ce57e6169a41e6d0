//! The sequences whose recurrences have been derived, and arithmetic that uses those.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use seqmail_formula::{Definition, Expr};
use seqmail_math::{Field, Q, whole};

use super::{Atom, Monomial, Scope, Sequences, Summation, Terms, Translator};
use crate::algebra::{Affine, Algebra, Fraction};
use crate::check::{Equation, Telescoper};
use crate::limits::{self, LONGEST_RUN, Obstacle, Outcome};

/// `Sum_i coefficients[i]*a(n+i) = sides[n mod m]`, where `m` is the number of sides.
pub struct Recurrence {
    /// Polynomials in `n`.
    pub coefficients: Vec<Fraction>,
    pub sides: Vec<Terms>,
    /// From this `n` on it holds and the terms are defined; `None` if that is so of every integer.
    pub from: Option<i64>,
}

/// Why a recurrence holds.
pub enum Derivation {
    /// It is the definition.
    Given,
    Telescoping(Summation, Telescoper),
    Series(Equation),
}

pub struct Generator {
    /// Its term `n` is this formula in this scope.
    pub formula: Expr,
    pub scope: Scope,
    pub recurrence: Recurrence,
    pub derivation: Derivation,
}

#[derive(Default)]
pub struct Known {
    /// A place is empty while its recurrence is being derived, or if that failed.
    pub generators: Vec<Option<Rc<Generator>>>,
    /// Those that have recurrences, each after all that it needs.
    order: Vec<usize>,
    numbers: BTreeMap<(Expr, Scope), Outcome<usize>>,
    /// The first terms of recurrences and series, as far as they were needed.
    pub(super) values: BTreeMap<Arc<Definition>, Vec<Terms>>,
    /// The recurrences of which a term is being computed.
    pub(super) unfinished: BTreeSet<Arc<Definition>>,
    /// The coefficients of a recurrence that a series may satisfy, which is tried first.
    pub hint: Option<Vec<Fraction>>,
    pub has_summed_polynomial: bool,
}

impl Known {
    pub fn derived(&self) -> impl Iterator<Item = (usize, &Rc<Generator>)> {
        self.order.iter().filter_map(|&number| Some((number, self.generators[number].as_ref()?)))
    }

    /// The number of the generator with this formula, whose recurrence is derived only once.
    pub(super) fn generator(
        &mut self,
        formula: &Expr,
        scope: &Scope,
        derive: impl FnOnce(&mut Known, usize) -> Outcome<(Recurrence, Derivation)>,
    ) -> Outcome<usize> {
        let (key, number) = ((formula.clone(), scope.clone()), self.generators.len());
        if let Some(outcome) = self.numbers.get(&key) {
            return outcome.clone();
        }
        self.generators.push(None);
        self.numbers.insert(key.clone(), Ok(number));
        let outcome = derive(self, number).map(|(recurrence, derivation)| {
            let (formula, scope) = key.clone();
            self.generators[number] =
                Some(Rc::new(Generator { formula, scope, recurrence, derivation }));
            self.order.push(number);
            number
        });
        self.numbers.insert(key, outcome.clone());
        outcome
    }
}

impl Translator<'_> {
    /// A term of a generator, in terms of the few that its recurrence leaves free.
    pub fn term(&mut self, number: usize, index: &Affine) -> Outcome<Terms> {
        let atom = || Terms::of([(Atom::Term(number, index.clone()), 1.into())].into());
        let Some(generator) = self.known.generators[number].clone() else { return Ok(atom()) };
        if let Some(known) = self.terms.get(&(number, index.clone())) {
            return Ok(known.clone());
        }
        if index.as_number().is_some() {
            return self.value(&generator.formula, &moved(&generator.scope, 'n', index));
        }
        let Recurrence { coefficients, from, .. } = &generator.recurrence;
        if let Some(from) = from {
            self.region.require(&(index + -from))?;
        }
        let offset = index.split_whole().0.small().ok_or(Obstacle::TooLarge)?;
        let (offset, order) = (limits::within(offset, LONGEST_RUN)?, coefficients.len() as i64 - 1);
        let (mut term, solved) = (atom(), if offset < 0 { 0 } else { order });
        // Those nearer to the free terms come first, which keeps the recursion shallow.
        let nearer: Vec<i64> = match () {
            () if order == 0 => vec![offset],
            () if offset < 0 => (offset..0).rev().collect(),
            () => (order..=offset).collect(),
        };
        for index in nearer.into_iter().map(|nearer| index + (nearer - offset)) {
            term = match self.terms.get(&(number, index.clone())) {
                Some(known) => known.clone(),
                None => self.solved(
                    number,
                    &generator.recurrence,
                    &(&index + -solved),
                    solved as usize,
                )?,
            };
            self.terms.insert((number, index), term.clone());
        }
        Ok(term)
    }

    /// Term `at + place`, from the recurrence at `at`.
    fn solved(
        &mut self,
        number: usize,
        recurrence: &Recurrence,
        at: &Affine,
        place: usize,
    ) -> Outcome<Terms> {
        if let Some(from) = recurrence.from {
            self.region.require(&(at + -from))?;
        }
        let class = self.region.remainder(&at.into(), recurrence.sides.len() as i64)?;
        let side = &recurrence.sides[class.small().ok_or(Obstacle::Undefined)? as usize];
        let mut all = vec![self.substitute(side, 'n', at)?];
        for (other, weight) in
            recurrence.coefficients.iter().enumerate().filter(|one| one.0 != place)
        {
            all.push(
                self.term(number, &(at + other as i64))?.scaled(&-&weight.substitute('n', at)?),
            );
        }
        let divisor = recurrence.coefficients[place].substitute('n', at)?;
        self.region.require_unit(&divisor)?;
        let inverse = divisor.pow(-1)?;
        Terms::sum(all.iter().map(|one| one.scaled(&inverse)))
    }

    /// A power of the gamma function, which must not be at a pole.
    pub fn gamma(&mut self, form: &Affine, exponent: i64) -> Outcome<Terms> {
        let (gap, below) = (-form).split_whole();
        let (gap, canonical) = (-gap.small().ok_or(Obstacle::TooLarge)? - 1, &-&below + 1);
        if self.region.is_integer(form) != Ok(false) {
            self.region.require_positive(form)?;
            self.region.require_positive(&canonical)?;
        }
        let farthest = if form.as_number().is_some() { 10 * LONGEST_RUN } else { LONGEST_RUN };
        let between = limits::within(gap, farthest)?.min(0)..gap.max(0);
        let rising: Fraction = between.map(|step| Fraction::from(&(&canonical + step))).product();
        let is_one = canonical.as_integer() == Some(1);
        let monomial = (!is_one).then(|| (Atom::Gamma(canonical), exponent.into()));
        Ok(Terms::single(monomial.into_iter().collect(), rising.pow(exponent * gap.signum())?))
    }

    /// The same terms with a form for a variable, in the part of the region where they are defined.
    pub fn substitute(&mut self, terms: &Terms, variable: char, value: &Affine) -> Outcome<Terms> {
        let mut all = Vec::new();
        for (monomial, coefficient) in terms.terms() {
            for pole in coefficient.poles() {
                self.region
                    .require_unit(&Fraction::from(pole.clone()).substitute(variable, value)?)?;
            }
            let mut product = Terms::from(coefficient.substitute(variable, value)?);
            for (atom, exponent) in monomial {
                let exponent = exponent.substitute(variable, value);
                let count = exponent.as_integer().ok_or(Obstacle::TooLarge);
                let factor = match atom {
                    Atom::Gamma(form) => self.gamma(&form.substitute(variable, value), count?)?,
                    Atom::Term(number, index) => Sequences
                        .power(&self.term(*number, &index.substitute(variable, value))?, count?)?,
                    _ => Sequences::canonical([(atom.clone(), exponent)].into())?,
                };
                product = Sequences.times(&product, &factor)?;
            }
            all.push(product);
        }
        Terms::sum(all)
    }

    pub fn shifted(&mut self, terms: &Terms, variable: char, by: i64) -> Outcome<Terms> {
        self.substitute(terms, variable, &(&Affine::from(variable) + by))
    }

    /// The reciprocal, in the part of the region where there is one.
    pub fn reciprocal(&mut self, terms: &Terms) -> Outcome<Terms> {
        let is_term = |atom: &Atom| matches!(atom, Atom::Term(..));
        match terms.terms().collect::<Vec<_>>()[..] {
            [] => Err(Obstacle::Undefined),
            _ if terms.monomials().any(|one| one.keys().any(is_term)) => Err(Obstacle::NoInverse),
            [(monomial, coefficient)] => {
                self.region.require_unit(coefficient)?;
                let negated: Monomial =
                    monomial.iter().map(|(atom, power)| (atom.clone(), -power)).collect();
                Ok(Sequences::canonical(negated)?.scaled(&coefficient.pow(-1)?))
            }
            _ => {
                let inverse = Sequences.inverse(terms)?;
                for (_, coefficient) in inverse.terms() {
                    self.region.require_unit(&coefficient.keeping(|_, power| power < 0))?;
                }
                Ok(inverse)
            }
        }
    }
}

/// The scope with a form put for a variable in each of its values.
pub fn moved(scope: &Scope, variable: char, value: &Affine) -> Scope {
    scope.iter().map(|(letter, form)| (*letter, form.substitute(variable, value))).collect()
}

/// One over a positive count.
pub fn share(count: i64) -> Q {
    whole(1).over(count as usize)
}
