//! Terms of sequences that are defined apart: by a formula, a recurrence or a series.

use std::sync::Arc;

use seqmail_formula::{Definition, Expr, N, Rule, STEPS};
use seqmail_math::{Field, Q};

use super::known::share;
use super::{Atom, Derivation, Known, Recurrence, Terms, Translator, in_each_class};
use crate::algebra::{Affine, Fraction};
use crate::limits::{self, LONGEST_RUN, MOST_VALUES, Obstacle, Outcome};
use crate::{given, series, term_of};

impl Translator<'_> {
    pub(super) fn defined_term(
        &mut self,
        definition: &Arc<Definition>,
        index: &Affine,
    ) -> Outcome<Terms> {
        let start = definition.origin + definition.first.len() as i64;
        self.region.require(&(index + -definition.origin))?;
        if index.as_number().is_some() && index.as_integer().is_none() {
            return Err(Obstacle::TooLarge);
        }
        let place = index.as_integer().map(|index| (index - definition.origin) as usize);
        if let Some(stated) = place.and_then(|place| definition.first.get(place)) {
            return Ok(Fraction::from(stated.clone()).into());
        }
        let is_recurrent = definition.expressions().iter().any(Expr::is_recurrent);
        match (&definition.rule, place) {
            (Rule::Listed(Some(entry)), _) => Err(Obstacle::Listed(entry.name.clone())),
            (Rule::Term(formula), _) if !is_recurrent => {
                self.region.require(&(index + -start))?;
                self.at(formula, index.clone())
            }
            (Rule::Cases(cases), _) if !is_recurrent => {
                self.region.require(&(index + -start))?;
                let class = self.region.remainder(&index.into(), cases.len() as i64)?;
                let case = &cases[class.small().ok_or(Obstacle::Undefined)? as usize];
                self.at(case, &(index - &class.into()) * &share(cases.len() as i64))
            }
            (Rule::Term(_) | Rule::Series(..) | Rule::Equation(..), Some(place)) => {
                self.computed(definition, place)
            }
            (Rule::Term(_) | Rule::Series(..) | Rule::Equation(..), None) => {
                let scope = [('n', 'n'.into())].into();
                let number =
                    self.known.generator(&term_of(definition, N), &scope, |known, number| {
                        match &definition.rule {
                            Rule::Term(formula) => {
                                stated_recurrence(known, number, &given(formula, definition), start)
                            }
                            _ => series::recurrence(definition, known.hint.as_deref()),
                        }
                    })?;
                self.term(number, index)
            }
            _ => Err(Obstacle::Definition),
        }
    }

    /// One term of a recurrence or a series, counted from its first.
    fn computed(&mut self, definition: &Arc<Definition>, place: usize) -> Outcome<Terms> {
        let exact =
            |terms: &[Q]| terms.iter().map(|one| Fraction::from(one.clone()).into()).collect();
        let count = limits::within(place as i64 + 1, MOST_VALUES)? as usize;
        loop {
            let values = self
                .known
                .values
                .entry(definition.clone())
                .or_insert_with(|| exact(&definition.first));
            let known = values.len();
            match &definition.rule {
                _ if known >= count => return Ok(values[place].clone()),
                Rule::Term(formula) => {
                    // A term that needs itself or a later one has no value.
                    if !self.known.unfinished.insert(definition.clone()) {
                        return Err(Obstacle::Undefined);
                    }
                    let next =
                        self.at(&given(formula, definition), definition.origin + known as i64);
                    self.known.unfinished.remove(definition);
                    self.known.values.entry(definition.clone()).or_default().push(next?);
                }
                _ => {
                    *values = exact(&definition.run_exactly(count.max(2 * known), STEPS).0);
                    return values.get(place).cloned().ok_or(Obstacle::TooLarge);
                }
            }
        }
    }
}

/// The recurrence `a(n) = formula`, if it is linear with rational functions for coefficients.
fn stated_recurrence(
    known: &mut Known,
    number: usize,
    formula: &Expr,
    start: i64,
) -> Outcome<(Recurrence, Derivation)> {
    let classes = in_each_class(|region| {
        let mut translator = Translator::new(known, region);
        let right = translator.at(formula, 'n')?;
        let (mut weights, mut side) = (vec![Fraction::from(1)], Vec::new());
        for (monomial, weight) in right.terms() {
            let own = monomial.iter().find_map(|(atom, power)| match atom {
                Atom::Term(of, index) if *of == number => Some((&Affine::from('n') - index, power)),
                _ => None,
            });
            match own.map(|(lag, power)| (lag.as_integer(), power.as_integer(), monomial.len())) {
                None => side.push(Terms::single(monomial.clone(), weight.clone())),
                Some((Some(lag @ 1..=LONGEST_RUN), Some(1), 1)) => {
                    weights.resize(weights.len().max(lag as usize + 1), Fraction::default());
                    weights[lag as usize] = -weight;
                }
                Some(_) => return Err(Obstacle::Definition),
            }
        }
        // It is restated from its earliest term, and cleared of denominators.
        let order = weights.len() as i64 - 1;
        let below = Fraction::common(&weights).pow(-1)?;
        translator.region.require_unit(&below)?;
        let from = translator.region.first()?.max(start) - order;
        let cleared = weights.iter().rev().map(|weight| (weight * &below).shifted('n', order));
        let (modulus, residue) = (translator.region.modulus, translator.region.residue);
        let mut earlier = Translator::new(
            known,
            super::Region::class(modulus, (residue - order).rem_euclid(modulus)),
        );
        let side = earlier.shifted(&Terms::sum(side)?.scaled(&below), 'n', order)?;
        Ok((cleared.collect::<Outcome<Vec<_>>>()?, side, from.max(earlier.region.first()?)))
    })?;
    let coefficients = classes[0].0.clone();
    if classes.iter().any(|class| class.0 != coefficients) {
        return Err(Obstacle::Definition);
    }
    let from = classes.iter().map(|class| class.2).max();
    let mut sides: Vec<Terms> = classes.into_iter().map(|class| class.1).collect();
    let turn = (coefficients.len() - 1) % sides.len();
    sides.rotate_left(turn);
    Ok((Recurrence { coefficients, sides, from }, Derivation::Given))
}
