//! The functions that have recurrences, with the conventions of the evaluator.

use seqmail_formula::functions::Function;
use seqmail_formula::{Expr, call};
use seqmail_math::{Field, Q, whole};

use super::known::share;
use super::translate::product;
use super::{Derivation, Recurrence, Scope, Sequences, Terms, Translator};
use crate::algebra::{Affine, Algebra, Fraction};
use crate::limits::{self, LONGEST_RUN, Outcome};

/// Functions of an integer `u` that are written in terms of others, and the least `u` they take.
const ALIASES: [(&str, &str, Option<i64>); 3] = [
    ("Catalan", "binomial(2*u,u)/(u+1)", Some(0)),
    ("Lucas", "Fibonacci(u-1) + Fibonacci(u+1)", None),
    ("H", "Sum_{k=1..u} 1/k", Some(0)),
];

impl Translator<'_> {
    /// `None` if the function has no known recurrence at such arguments.
    pub(super) fn call(
        &mut self,
        function: &Function,
        all: &[Expr],
        scope: &Scope,
    ) -> Outcome<Option<Terms>> {
        if let ("cos" | "sin", [angle]) = (function.name, all) {
            return self.wave(function.name == "sin", angle, scope);
        }
        let values = self.values(all, scope)?;
        let Some(fractions) = values.iter().map(Terms::as_fraction).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let forms: Vec<Option<Affine>> = fractions.iter().map(Fraction::as_affine).collect();
        let numbers = forms.iter().map(|form| form.as_ref()?.as_number().cloned());
        if let Some(value) =
            numbers.collect::<Option<Vec<Q>>>().and_then(|all| at_numbers(function, &all))
        {
            limits::spend(20 + value.words().pow(2));
            return Ok(Some(Fraction::from(value).into()));
        }
        let floor = |value: &Fraction| {
            Fraction::sum(vec![value.clone(), (-self.region.remainder(value, 1)?).into()])
        };
        let fraction = match (function.name, &fractions[..], &forms[..]) {
            ("floor" | "ceiling" | "round" | "mod", [one, ..], _)
                if one.as_polynomial().is_none() =>
            {
                return Ok(None);
            }
            ("floor", [one], _) => floor(one)?,
            ("ceiling", [one], _) => -&floor(&-one)?,
            ("round", [one], _) => floor(&Fraction::sum(vec![one.clone(), share(2).into()])?)?,
            ("mod", [one, _], [_, Some(by)]) if let Some(by @ 1..) = by.as_integer() => {
                let rest = self.region.remainder(one, by)?;
                return Ok(rest.is_integer().then(|| Fraction::from(rest).into()));
            }
            ("abs", [one], [Some(form)]) => {
                if self.region.is_negative(form)? {
                    -one
                } else {
                    one.clone()
                }
            }
            (name @ ("min" | "max"), _, [Some(x), Some(y)]) => {
                (if self.region.is_negative(&(x - y))? == (name == "min") { x } else { y }).into()
            }
            ("=" | "!=" | "<" | "<=" | ">" | ">=", _, [Some(x), Some(y)]) => {
                let gap = x - y;
                let sign =
                    if self.region.seems_negative(&gap)? { -1 } else { i64::from(!gap.is_zero()) };
                if sign != 0 {
                    self.region.require_positive(&(&gap * &whole(sign)))?;
                }
                return Ok(at_numbers(function, &[whole(sign), whole(0)])
                    .map(|truth| Fraction::from(truth).into()));
            }
            ("Gamma", _, [Some(form)])
                if form.slopes().all(|(name, _)| name == 'n' || name.is_uppercase()) =>
            {
                return self.gamma(form, 1).map(Some);
            }
            ("H", _, [Some(form), Some(power)])
                if power.as_integer().is_some() && self.region.is_integer(form)? =>
            {
                self.region.require(form)?;
                let scope = [('u', form.clone()), ('r', power.clone())].into();
                return self.value(&Expr::known("Sum_{k=1..u} 1/k^r"), &scope).map(Some);
            }
            ("binomial", [top, _], [_, Some(bottom)]) => return self.binomial(top, bottom),
            (name, _, [Some(form)]) if self.region.is_integer(form)? => {
                return self.of_integer(name, form);
            }
            _ => return Ok(None),
        };
        Ok(Some(fraction.into()))
    }

    fn of_integer(&mut self, name: &str, argument: &Affine) -> Outcome<Option<Terms>> {
        if argument.as_number().is_some() {
            return Ok(None);
        }
        Ok(Some(match name {
            "!" => self.gamma(&(argument + 1), 1)?,
            "!!" => {
                self.region.require(&(argument + 1))?;
                let half = argument * &share(2);
                let mut factors = vec![self.gamma(&(&half + 1), 1)?];
                factors.push(Sequences::exponential(&whole(2), &self.region.ceiling(&half)?)?);
                if !self.region.is_integer(&half)? {
                    factors.push(self.gamma(&share(2).into(), -1)?);
                }
                product(&factors)?
            }
            "Fibonacci" => {
                let (formula, scope) = (call(name, ['n'.into()]), [('n', 'n'.into())].into());
                let number = self.known.generator(&formula, &scope, |_, _| {
                    let (coefficients, sides) =
                        ([-1, -1, 1].map(Fraction::from).into(), vec![Terms::default()]);
                    Ok((Recurrence { coefficients, sides, from: None }, Derivation::Given))
                })?;
                self.term(number, argument)?
            }
            _ => {
                let Some((_, formula, least)) = ALIASES.iter().find(|alias| alias.0 == name) else {
                    return Ok(None);
                };
                if let Some(least) = least {
                    self.region.require(&(argument + -least))?;
                }
                self.value(&Expr::known(formula), &[('u', argument.clone())].into())?
            }
        }))
    }

    /// It is 0 for a negative bottom, and otherwise `top*(top-1)*…*(top-bottom+1)/bottom!`.
    fn binomial(&mut self, top: &Fraction, bottom: &Affine) -> Outcome<Option<Terms>> {
        if !self.region.is_integer(bottom)? {
            return Ok(None);
        }
        if self.region.is_negative(bottom)? {
            return Ok(Some(Terms::default()));
        }
        if let Some(count) = bottom.as_integer() {
            return Ok(Some(choose(top, count)?.into()));
        }
        let Some(mut top) = top.as_affine() else { return Ok(None) };
        let mut factors = vec![self.gamma(&(bottom + 1), -1)?];
        if self.region.is_integer(&top)? {
            if self.region.is_negative(&top)? {
                factors.push(Sequences::exponential(&whole(-1), bottom)?);
                top = &(bottom - &top) + -1;
            } else if self.region.is_negative(&(&top - bottom))? {
                return Ok(Some(Terms::default()));
            }
        }
        factors.extend([self.gamma(&(&top + 1), 1)?, self.gamma(&(&(&top - bottom) + 1), -1)?]);
        product(&factors).map(Some)
    }

    /// The cosine or sine of `Pi` times a linear form.
    fn wave(&mut self, is_sine: bool, angle: &Expr, scope: &Scope) -> Outcome<Option<Terms>> {
        let turns = Expr::clone(angle) / call("Pi", []);
        let Some(mut form) = self.form(&turns, scope)? else { return Ok(None) };
        if form.slopes().any(|(name, _)| name != 'n' && !name.is_uppercase()) {
            return Ok(None);
        }
        if is_sine {
            form = &form - &share(2).into();
        }
        let halves = [
            Sequences::exponential(&whole(-1), &form)?,
            Sequences::exponential(&whole(-1), &-&form)?,
        ];
        Sequences.times(&Terms::sum(halves)?, &Fraction::from(share(2)).into()).map(Some)
    }
}

fn at_numbers(function: &Function, all: &[Q]) -> Option<Q> {
    let words = all.iter().map(Q::small).collect::<Option<Vec<i64>>>();
    let quick = function.word.zip(words).and_then(|(on_words, words)| on_words(&words));
    quick.map(whole).or_else(|| function.exact?(all))
}

/// The binomial coefficient with a fixed bottom, which is a polynomial in its top.
pub fn choose(top: &Fraction, count: i64) -> Outcome<Fraction> {
    let factors = (0..limits::within(count, LONGEST_RUN)?).map(|step| {
        Ok(&Fraction::sum(vec![top.clone(), (-step).into()])? * &share(step + 1).into())
    });
    factors.product()
}
