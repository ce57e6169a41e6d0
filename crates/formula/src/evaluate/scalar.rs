//! The value of an expression at given values of its variables.

use std::sync::Arc;

use num_bigint::BigInt;
use seqmail_math::real::{GOOD_BITS, PLACES, Real};
use seqmail_math::{Field, Q, primes, whole};

use super::value::{Approximation, Value};
use super::{Outcome, Stop, series, word};
use crate::functions::{self, Function};
use crate::{Definition, Expr, Fold, Operator, Range, Rule, Sequence};

/// A step is about one operation on machine words. These many take some tenths of a second.
pub const STEPS: u64 = 12_000_000;
/// An operation on numbers of `w` words costs this many steps, and `w*w/WORDS_A_STEP` more.
const ALLOCATION_STEPS: u64 = 4;
const WORDS_A_STEP: u64 = 64;
/// The cost of an analytic function at full precision.
const REAL_FUNCTION_STEPS: u64 = 5000;
/// Reals get at most this many places.
const MOST_PLACES: usize = 4 * PLACES;
/// That of a power modulo a number of `w` words is this many times `w^3`.
const MODULAR_POWER_STEPS: u64 = 5;
/// A part is computed this far beyond the terms wanted, since it is often read a little ahead.
const PART_LEAD: usize = 2;
/// No part is computed further than this beyond the terms wanted.
const FARTHEST_IN_A_PART: usize = 20_000;

/// The state of one definition's evaluation.
pub struct Machine<'a> {
    pub definition: &'a Definition,
    /// The terms so far.
    pub terms: Vec<Q>,
    pub takes_reals: bool,
    /// The bits after the point of each irrational number.
    places: usize,
    wanted: usize,
    steps_left: u64,
    variables: Vec<(char, Value)>,
    /// Each part, its terms so far, and how many were asked of it.
    parts: Vec<(Arc<Definition>, Vec<Q>, usize)>,
    /// Irrational constants, which are slow to compute.
    constants: Vec<(Expr, Value)>,
}

/// The value of a constant, and how many of its bits after the point are right.
pub fn real_value(constant: &Expr) -> Option<(Real, usize)> {
    let definition = Definition::term(0, constant.clone());
    let real = Machine::new(&definition, 1, STEPS).value(constant).ok()?.real(PLACES);
    Some((real.value, (-real.error).min(GOOD_BITS as f64) as usize))
}

impl<'a> Machine<'a> {
    pub fn new(definition: &'a Definition, wanted: usize, steps: u64) -> Machine<'a> {
        Machine {
            definition,
            terms: Vec::new(),
            takes_reals: true,
            places: PLACES,
            wanted,
            steps_left: steps,
            variables: Vec::new(),
            parts: Vec::new(),
            constants: Vec::new(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.terms.len() >= self.wanted
    }

    pub fn wanted(&self) -> usize {
        self.wanted
    }

    /// The index of the next term.
    pub fn next_index(&self) -> i64 {
        self.definition.origin + self.terms.len() as i64
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left
    }

    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        if self.steps_left == 0 { Err(Stop::TooSlow) } else { Ok(()) }
    }

    /// Does the work again with more places, for as long as it is undecided and they are to be had.
    pub fn deciding<T>(&mut self, mut work: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<T> {
        loop {
            match work(self) {
                Err(Stop::Undecided) if self.places < MOST_PLACES => {
                    self.places *= 2;
                    self.constants.clear();
                }
                outcome => return outcome,
            }
        }
    }

    /// The cost of an analytic function at the present precision.
    fn real_function_steps(&self) -> u64 {
        REAL_FUNCTION_STEPS * (self.places / PLACES).pow(2) as u64
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Outcome<Value> {
        let (base, exponent) = (self.value(base)?, self.value(exponent)?);
        let value = base.power(&exponent, self.places)?;
        // A whole power is a few products, a square root a few more, and any other two functions.
        self.spend(match (&value, &exponent) {
            (Value::Real(_), Value::Word(_)) => self.real_function_steps() / 20,
            (Value::Real(_), Value::Exact(half)) if *half.denom() == 2.into() => {
                self.real_function_steps() / 10
            }
            (Value::Real(_), _) => 2 * self.real_function_steps(),
            _ => 0,
        })?;
        Ok(value)
    }

    /// The cost of one operation on numbers of this many words.
    pub fn steps_for(words: u64) -> u64 {
        if words == 0 { 1 } else { ALLOCATION_STEPS + words / 2 + words * words / WORDS_A_STEP }
    }

    /// Gives a variable a value, until the scope that is returned is unbound.
    pub fn bind(&mut self, name: char, value: i64) -> usize {
        self.variables.push((name, Value::Word(value)));
        self.variables.len() - 1
    }

    pub fn unbind(&mut self, scope: usize) {
        self.variables.truncate(scope);
    }

    /// Runs `work` while the variables have these values.
    pub fn with<T>(&mut self, values: &[(char, i64)], work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.variables.len();
        self.variables.extend(values.iter().map(|&(name, value)| (name, Value::Word(value))));
        let result = work(self);
        self.unbind(before);
        result
    }

    pub fn exact_at(&mut self, expr: &Expr, values: &[(char, i64)]) -> Outcome<Q> {
        self.with(values, |machine| machine.value(expr))?.exact()
    }

    pub fn integer(&mut self, expr: &Expr) -> Outcome<i64> {
        self.value(expr)?.word().ok_or(Stop::OutsideDomain("an index"))
    }

    pub fn value(&mut self, expr: &Expr) -> Outcome<Value> {
        if let Some((_, known)) = self.constants.iter().find(|known| known.0 == *expr) {
            return Ok(known.clone());
        }
        let value = match expr {
            Expr::Number(number) => return Ok(number.into()),
            Expr::Variable(name) => {
                let bound = self.variables.iter().rfind(|bound| bound.0 == *name);
                return bound.map(|bound| bound.1.clone()).ok_or(Stop::Unbound(*name));
            }
            Expr::Add(all) => {
                all.iter().try_fold(Value::Word(0), |sum, one| sum.plus(&self.value(one)?))?
            }
            Expr::Mul(all) => all
                .iter()
                .try_fold(Value::Word(1), |product, one| product.times(&self.value(one)?))?,
            Expr::Power(pair) => self.power(&pair[0], &pair[1])?,
            Expr::Call(function, arguments) => self.call(function, arguments)?,
            Expr::Fold(fold) => self.fold(fold)?,
            Expr::Term(of, indices) => self.term(of, indices)?,
            Expr::Series(..) => return Err(Stop::Unbound('A')),
            Expr::Coefficient(pair) => {
                let power = self.integer(&pair[0])?;
                Value::from(&series::coefficient(self, &pair[1], power)?)
            }
        };
        self.spend(Machine::steps_for(value.words()))?;
        if matches!(value, Value::Real(_)) && !self.takes_reals {
            return Err(Stop::Irrational);
        }
        if matches!(value, Value::Real(_)) && (expr.is_constant() || expr.is_fixed_root()) {
            self.constants.push((expr.clone(), value.clone()));
        }
        Ok(value)
    }

    fn call(&mut self, function: &'static Function, arguments: &[Expr]) -> Outcome<Value> {
        match (function.name, arguments) {
            ("and", _) => {
                for condition in arguments {
                    if self.value(condition)?.is_zero() {
                        return Ok(Value::Word(0));
                    }
                }
                return Ok(Value::Word(1));
            }
            ("root", [function, low, high]) => return self.root(function, [low, high]),
            ("mod", [Expr::Power(pair), modulus]) => {
                let [base, exponent, modulus] =
                    [&pair[0], &pair[1], modulus].map(|one| self.value(one).ok()?.word());
                if let Some(rest) = (|| word::power_mod(base?, exponent?, modulus?))() {
                    return Ok(Value::Word(rest));
                }
            }
            _ => {}
        }
        let values: Vec<Value> =
            arguments.iter().map(|one| self.value(one)).collect::<Outcome<_>>()?;
        if let ("isprobableprime", [value @ Value::Exact(number)]) = (function.name, &values[..])
            && !primes::has_small_factor(number.numer().magnitude())
        {
            self.spend(MODULAR_POWER_STEPS * value.words().pow(3))?;
        }
        let value = Value::apply(function, &values, self.places)?;
        // A long value of a counting function took about one multiplication for each few bits.
        self.spend(match value {
            Value::Real(_) => self.real_function_steps(),
            _ => ALLOCATION_STEPS * (1 + value.words()) + value.words() * value.words(),
        })?;
        Ok(value)
    }

    /// Where the function of `t` changes sign between the bounds. Each round halves the bracket, or
    /// squares its width if the secant is that close.
    fn root(&mut self, function: &Expr, bounds: [&Expr; 2]) -> Outcome<Value> {
        /// The secant is hoped to miss by less than the squared width, times 2 to this power.
        const SECANT_MARGIN: f64 = 8.0;
        let (low, high) =
            (self.value(bounds[0])?.real(PLACES).value, self.value(bounds[1])?.real(PLACES).value);
        let mut point = |t: Real| {
            let exact = Approximation { value: t.clone(), error: f64::NEG_INFINITY, height: 0.0 };
            self.variables.push(('t', Value::Real(exact)));
            let value = self.value(function);
            self.variables.pop();
            Ok((t, value?.real(PLACES).value))
        };
        let (mut low, mut high) = (point(low)?, point(high)?);
        let is_negative = |point: &(Real, Real)| point.1 < Real::of(0);
        if is_negative(&low) == is_negative(&high) {
            return Err(Stop::OutsideDomain("root"));
        }
        loop {
            let width = &high.0 - &low.0;
            if width.log2() <= -(GOOD_BITS as f64) {
                return Ok(Value::Real(Approximation {
                    error: width.log2(),
                    value: low.0,
                    height: 0.0,
                }));
            }
            let share = low.1.divided_by(&(&low.1 - &high.1)).ok_or(Stop::OutsideDomain("root"))?;
            let secant = &low.0 + &(&share * &width);
            let miss = (2.0 * width.log2() + SECANT_MARGIN).max(-(GOOD_BITS as f64) - 3.0);
            let miss = Real::power_of_two(miss as i64);
            for t in [&secant - &miss, &secant + &miss, (&low.0 + &high.0).over(2)] {
                if (low.0 < t) == (t < high.0) && t != low.0 && t != high.0 {
                    let inner = point(t)?;
                    let side =
                        if is_negative(&inner) == is_negative(&low) { &mut low } else { &mut high };
                    *side = inner;
                }
            }
        }
    }

    /// The values of an index. An endless range is cut at `last`, which only a series has.
    pub fn indices(
        &mut self,
        range: &Range,
        last: Option<i64>,
    ) -> Outcome<Box<dyn Iterator<Item = i64>>> {
        Ok(match range {
            Range::Between(low, high) => {
                let low = self.integer(low)?;
                let high = match self.value(high)? {
                    Value::Word(high) => high.into(),
                    other => Value::apply(
                        functions::named("floor", 1).ok_or(Stop::Irrational)?,
                        &[other],
                        self.places,
                    )?
                    .exact()?
                    .to_integer(),
                };
                let high = i64::try_from(high).map_err(|_| Stop::TooSlow)?;
                if high.saturating_sub(low) > self.steps_left as i64 {
                    return Err(Stop::TooSlow);
                }
                Box::new(low..=high)
            }
            Range::From(low) => Box::new(self.integer(low)?..=last.ok_or(Stop::TooSlow)?),
            Range::Divisors(of) => {
                let of = u64::try_from(self.integer(of)?).ok().and_then(primes::all_divisors);
                Box::new(
                    of.ok_or(Stop::OutsideDomain("a sum over divisors"))?
                        .into_iter()
                        .map(|d| d as i64),
                )
            }
        })
    }

    fn fold(&mut self, fold: &Fold) -> Outcome<Value> {
        let mut total = Value::Word((fold.operator == Operator::Product).into());
        for index in self.indices(&fold.range, None)? {
            let value = self.with(&[(fold.index, index)], |machine| machine.value(&fold.body))?;
            total = match fold.operator {
                Operator::Sum => total.plus(&value)?,
                Operator::Product => total.times(&value)?,
            };
            self.spend(Machine::steps_for(total.words()))?;
        }
        Ok(total)
    }

    fn term(&mut self, of: &Sequence, indices: &[Expr]) -> Outcome<Value> {
        let place = |index: i64, origin: i64| usize::try_from(index.checked_sub(origin)?).ok();
        let term = match (of, indices, &self.definition.rule) {
            (Sequence::Own, [n, k], Rule::Triangle(triangle)) => {
                let (n, k) = (self.integer(n)?, self.integer(k)?);
                let (n, k) =
                    (n.saturating_sub(triangle.corner.0), k.saturating_sub(triangle.corner.1));
                let Some(place) = triangle.layout.place(n, k) else { return Ok(Value::Word(0)) };
                self.terms.get(place)
            }
            (Sequence::Own, [index], _) => place(self.integer(index)?, self.definition.origin)
                .and_then(|at| self.terms.get(at)),
            (Sequence::Part(part), [index], _) => {
                let at = place(self.integer(index)?, part.origin).ok_or(Stop::UnknownTerm)?;
                self.part(part, at.saturating_add(1)).get(at)
            }
            (Sequence::Part(part), [n, k], _) => {
                let at = crate::Layout::PLAIN.place(self.integer(n)?, self.integer(k)?);
                at.and_then(|at| self.part(part, at + 1).get(at))
            }
            (Sequence::Part(part), [], _) => return decimal_constant(&part.first),
            _ => None,
        };
        term.map(Value::from).ok_or(Stop::UnknownTerm)
    }

    /// At least `count` terms of a part, if it has so many.
    pub fn part<'p>(&'p mut self, part: &'p Arc<Definition>, count: usize) -> &'p [Q] {
        if matches!(part.rule, Rule::Listed(_)) {
            return &part.first;
        }
        let at = self.parts.iter().position(|known| known.0 == *part).unwrap_or_else(|| {
            self.parts.push((part.clone(), Vec::new(), 0));
            self.parts.len() - 1
        });
        let (_, terms, asked) = &mut self.parts[at];
        if terms.len() < count && terms.len() == *asked && count <= self.wanted + FARTHEST_IN_A_PART
        {
            let likely =
                if matches!(self.definition.rule, Rule::Triangle(_)) { 0 } else { self.wanted };
            *asked = count.max(2 * *asked).max(likely + PART_LEAD);
            // A part may take half of what is left, so that its terms can still be used.
            let mut machine = Machine::new(part, *asked, self.steps_left / 2);
            machine.takes_reals = self.takes_reals;
            super::rules::run(&mut machine);
            self.steps_left = self.steps_left.div_ceil(2) + machine.steps_left;
            if machine.terms.len() > terms.len() {
                *terms = machine.terms;
            }
        }
        terms
    }
}

/// The number with these decimal digits, the first that is not 0 standing before the point.
fn decimal_constant(digits: &[Q]) -> Outcome<Value> {
    let digits = digits.iter().map_while(|digit| digit.small().filter(|d| (0..10).contains(d)));
    let digits: Vec<i64> = digits.skip_while(|&digit| digit == 0).collect();
    let places = digits.len().checked_sub(1).ok_or(Stop::UnknownTerm)?;
    let integer = digits.iter().fold(BigInt::from(0), |value, digit| value * 10 + digit);
    let value = Real::of_rational(&(whole(integer) / whole(10).power(places)));
    let error = (-(places as f64) * std::f64::consts::LOG2_10).max(-(GOOD_BITS as f64));
    Ok(Value::Real(Approximation { value, error, height: 0.0 }))
}
