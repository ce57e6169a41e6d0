//! Power series as polynomials in radicals, exponentials and the like, whose derivatives are again
//! such polynomials.
//!
//! Only sums, products, derivatives and confirmed inverses are used. Each holds on every branch of
//! a radical, so an equation that is derived here holds for the branch that the terms come from.

use std::collections::BTreeMap;

use seqmail_formula::functions::Expansion;
use seqmail_formula::{Definition, Expr, Fold, Operator, Range, STEPS, X, call};
use seqmail_math::{Field, whole};

use crate::algebra::{Algebra, Combination, Fraction, Polynomial};
use crate::limits::{self, HIGHEST_POWER, LONGEST_RUN, Obstacle, Outcome};

/// The power of each extension, by its number.
pub type Powers = BTreeMap<usize, usize>;
pub type Function = Combination<Powers>;

/// The unknown of an algebraic equation.
pub const UNKNOWN: char = 'Y';

pub struct Extension {
    pub formula: Expr,
    derivative: Function,
    /// If it is algebraic: its degree, and that power of it in terms of the lower ones.
    reduction: Option<(usize, Function)>,
}

#[derive(Default)]
pub struct Tower {
    pub extensions: Vec<Extension>,
}

impl Algebra for Tower {
    type Monomial = Powers;

    fn product(&self, x: &Powers, y: &Powers) -> Outcome<Function> {
        let mut powers = x.clone();
        y.iter().for_each(|(number, power)| *powers.entry(*number).or_default() += power);
        let excessive = powers.iter().find_map(|(&number, &power)| {
            let (degree, lower) = self.extensions[number].reduction.as_ref()?;
            Some((number, power.checked_sub(*degree)?, lower))
        });
        let Some((number, left, lower)) = excessive else { return Ok(Function::of(powers)) };
        powers.insert(number, left);
        powers.retain(|_, power| *power > 0);
        self.times(&Function::of(powers), lower)
    }
}

impl Tower {
    pub fn derivative(&self, function: &Function) -> Outcome<Function> {
        let mut all = Vec::new();
        for (powers, weight) in function.terms() {
            all.push(Function::single(powers.clone(), weight.derivative('x')?));
            for (&number, &power) in powers {
                let mut lower = powers.clone();
                lower.insert(number, power - 1);
                lower.retain(|_, power| *power > 0);
                let outer = Function::single(lower, weight * &(power as i64).into());
                all.push(self.times(&outer, &self.extensions[number].derivative)?);
            }
        }
        Function::sum(all)
    }

    /// The extension with this formula. If it is new, `define` is given it and completes it.
    fn extension(
        &mut self,
        formula: &Expr,
        define: impl FnOnce(&mut Tower, usize) -> Outcome<()>,
    ) -> Outcome<Function> {
        let known = self.extensions.iter().position(|one| one.formula == *formula);
        let number = known.unwrap_or(self.extensions.len());
        if known.is_none() {
            self.extensions.push(Extension {
                formula: formula.clone(),
                derivative: Function::default(),
                reduction: None,
            });
            define(self, number)?;
        }
        self.product(&[(number, 1)].into(), &Powers::new())
    }

    /// A series that is a root of a polynomial in `x` and the [`UNKNOWN`].
    pub fn root(&mut self, formula: &Expr, polynomial: &Polynomial) -> Outcome<Function> {
        self.extension(formula, |tower, number| {
            let mut lower = polynomial.coefficients(UNKNOWN);
            let scale = -&Fraction::from(lower.pop().ok_or(Obstacle::Definition)?).pow(-1)?;
            let degree =
                Some(lower.len()).filter(|degree| *degree > 0).ok_or(Obstacle::Definition)?;
            let terms = lower.into_iter().enumerate().map(|(power, weight)| {
                Function::single(
                    (power > 0).then_some((number, power)).into_iter().collect(),
                    &scale * &weight.into(),
                )
            });
            tower.extensions[number].reduction = Some((degree, Function::sum(terms)?));
            let at_root = |polynomial: Polynomial| {
                polynomial.coefficients(UNKNOWN).into_iter().try_rfold(
                    Function::default(),
                    |sum, weight| {
                        Function::sum([
                            tower.times(&sum, &Function::of([(number, 1)].into()))?,
                            Fraction::from(weight).into(),
                        ])
                    },
                )
            };
            let inverse = tower.inverse(&at_root(polynomial.derivative(UNKNOWN))?)?;
            tower.extensions[number].derivative =
                tower.times(&at_root(-&polynomial.derivative('x'))?, &inverse)?;
            Ok(())
        })
    }

    /// The numerator of a rational function of `x` and the [`UNKNOWN`], less its factors in `x` alone.
    pub fn numerator(expr: &Expr) -> Outcome<Polynomial> {
        let fraction =
            Tower::default().function(expr)?.as_fraction().ok_or(Obstacle::Definition)?;
        fraction.keeping(|factor, power| power > 0 && factor.degree(UNKNOWN) > 0).numerator()
    }

    pub fn function(&mut self, expr: &Expr) -> Outcome<Function> {
        limits::check()?;
        let unknown = || Obstacle::NotHolonomic(expr.clone());
        match expr {
            Expr::Number(number) => Ok(Fraction::from(number.clone()).into()),
            Expr::Variable(name @ ('x' | UNKNOWN)) => {
                Ok(Fraction::from(Polynomial::variable(*name)).into())
            }
            Expr::Add(all) => Function::sum(
                all.iter().map(|one| self.function(one)).collect::<Outcome<Vec<_>>>()?,
            ),
            Expr::Mul(all) => all.iter().try_fold(Function::one(), |product, one| {
                let factor = self.function(one)?;
                self.times(&product, &factor)
            }),
            Expr::Power(pair) if let Some([argument]) = pair[0].arguments_of("exp") => {
                self.function(&call("exp", [argument * &pair[1]]))
            }
            Expr::Power(pair) if pair[1].mentions('x') => {
                self.function(&call("exp", [&pair[1] * call("log", [pair[0].clone()])]))
            }
            Expr::Power(pair) => self.rational_power(&pair[0], &pair[1])?.ok_or_else(unknown),
            Expr::Call(function, all)
                if let ([argument], true) = (&all[..], expr.mentions('x')) =>
            {
                match (function.name, function.expansion.ok_or_else(unknown)?) {
                    ("sin", _) => self.composed(expr, argument, &call("cos", [argument.clone()])),
                    ("cos", _) => self.composed(expr, argument, &-call("sin", [argument.clone()])),
                    (_, Expansion::Alias(template)) => {
                        self.function(&Expr::known(template).substitute('u', argument))
                    }
                    ("tan" | "tanh" | "LambertW", _) => Err(unknown()),
                    (_, Expansion::Slope { slope, .. }) => self.composed(
                        expr,
                        argument,
                        &Expr::known(slope).substitute('y', expr).substitute('u', argument),
                    ),
                    (_, Expansion::Reversion) => self.root(
                        expr,
                        &Tower::numerator(&(argument.substitute('x', &UNKNOWN.into()) - X))?,
                    ),
                }
            }
            Expr::Fold(fold) => self.fold(fold)?.ok_or_else(unknown),
            _ if !expr.mentions('x') && expr.is_constant() => {
                let value = Definition::term(0, expr.clone())
                    .run_exactly(1, STEPS)
                    .0
                    .pop()
                    .ok_or_else(unknown)?;
                Ok(Fraction::from(value).into())
            }
            _ => Err(unknown()),
        }
    }

    /// A function of the argument, whose derivative with respect to that is `slope`.
    fn composed(&mut self, formula: &Expr, argument: &Expr, slope: &Expr) -> Outcome<Function> {
        let inner = self.function(argument)?;
        let inner = self.derivative(&inner)?;
        self.extension(formula, |tower, number| {
            let outer = tower.function(slope)?;
            tower.extensions[number].derivative = tower.times(&outer, &inner)?;
            Ok(())
        })
    }

    fn rational_power(&mut self, base: &Expr, exponent: &Expr) -> Outcome<Option<Function>> {
        let Some(exponent) = exponent.as_number() else { return Ok(None) };
        let (count, degree) = (exponent.floor(), whole(exponent.denom().clone()));
        let rest = (exponent - &count) * &degree;
        let [Some(count), Some(degree), Some(rest)] = [count, degree, rest].map(|one| one.small())
        else {
            return Ok(None);
        };
        let radicand = self.function(base)?;
        let power = self.power(&radicand, count)?;
        if degree == 1 {
            return Ok(Some(power));
        }
        let formula = base.pow(Expr::ratio(1, limits::within(degree, HIGHEST_POWER)?));
        let radical = self.extension(&formula, |tower, number| {
            let slope = tower.times(&tower.derivative(&radicand)?, &tower.power(&radicand, -1)?)?;
            let own = Function::single([(number, 1)].into(), whole(1).over(degree as usize).into());
            tower.extensions[number].reduction = Some((degree as usize, radicand.clone()));
            tower.extensions[number].derivative = tower.times(&own, &slope)?;
            Ok(())
        })?;
        self.times(&power, &self.power(&radical, rest)?).map(Some)
    }

    /// A sum or a product of a fixed number of series.
    fn fold(&mut self, fold: &Fold) -> Outcome<Option<Function>> {
        let Range::Between(low, high) = &fold.range else { return Ok(None) };
        let Some((low, high)) = low.as_integer().zip(high.as_integer()) else { return Ok(None) };
        limits::within(high - low, LONGEST_RUN)?;
        let each = (low..=high)
            .map(|index| self.function(&fold.body.substitute(fold.index, &index.into())));
        let all = each.collect::<Outcome<Vec<_>>>()?;
        Ok(Some(match fold.operator {
            Operator::Sum => Function::sum(all)?,
            Operator::Product => {
                all.iter().try_fold(Function::one(), |product, one| self.times(&product, one))?
            }
        }))
    }
}
