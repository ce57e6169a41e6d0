//! Fits `log a(n)` far out by `r*n*log(n) + p*log(n)` and powers of `n^(1/m)`.
//!
//! Every solution of a linear recurrence is a sum of terms of this form, times powers of `log(n)`
//! (Birkhoff and Trjitzinsky). The fit is a generalised Richardson extrapolation, and its error is
//! judged by how much it moves when the last terms are left out.

use std::collections::BTreeMap;

use num_traits::{Signed, ToPrimitive, Zero};
use seqmail_formula::{Expr, call};
use seqmail_math::real::Real;
use seqmail_math::{Field, Q, log2_size, whole};

use super::law::{Law, Laws};
use super::number::Number;
use super::recurrent::Recurrence;

/// With fewer terms, nothing shows whether a limit has settled.
pub const FEWEST_TERMS: usize = 14;
/// Terms are taken this far apart, so that they lie in one class of any period that divides it.
const STRIDES_OF_A_RECURRENCE: [i64; 3] = [12, 40, 21];
const STRIDES: [i64; 4] = [1, 2, 6, 4];
const LONGEST_PERIOD: i64 = 12;
/// The numbers of correction terms that are tried. Few are best where a second base interferes.
const CORRECTIONS_OF_A_RECURRENCE: [i64; 3] = [2, 14, 34];
const CORRECTIONS: [i64; 11] = [0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28];
/// An error is taken to be this many bits more than the fit moves.
const ERROR_MARGIN: f64 = 4.0;
/// The constant of a derived law has settled to at least this many bits.
const DERIVED_BITS: f64 = 45.0;
/// A larger base that the recurrence allows must have had room to show by this many bits.
const ROOM_TO_SHOW: f64 = 150.0;
/// The binary logarithms of errors that are small, but still show in the digits that are printed.
const UNSETTLED_ERRORS: std::ops::Range<f64> = -110.0..-12.0;
const LEAST_STRETCH: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    /// `n*log(n)`.
    Factorial,
    /// `log(n)`.
    Power,
    /// `n^(j/m)`.
    Root(i64),
    /// `log(n)*n^(j/m)`.
    Logarithmic(i64),
}

/// One residue class of the terms, from the last backwards.
struct Class<'a> {
    places: Vec<(i64, &'a Q)>,
    /// `log(n)` and `log|a(n)|`, as far as they were needed.
    logs: Vec<[Real; 2]>,
    recurrence: Option<&'a Recurrence>,
}

/// Each weight, with the binary logarithm of its error.
type Weights = BTreeMap<Column, Number>;

pub fn rough_log(term: &Q) -> f64 {
    (log2_size(&(term.numer() << 64)) - log2_size(&(term.denom() << 64))) * std::f64::consts::LN_2
}

/// With a recurrence, only laws that it allows and that settle to many digits.
pub fn laws(terms: &[Q], origin: i64, recurrence: Option<&Recurrence>) -> Option<Laws> {
    (terms.len() >= FEWEST_TERMS).then_some(())?;
    let strides: &[i64] = if recurrence.is_some() { &STRIDES_OF_A_RECURRENCE } else { &STRIDES };
    let mut each =
        strides.iter().filter_map(|&stride| by_classes(terms, origin, stride, recurrence));
    let first = each.next()?;
    Some(if first.has_constants() {
        first
    } else {
        each.find(Laws::has_constants).unwrap_or(first)
    })
}

/// The law of a smooth function that is a series in `n^(1/degree)`, given its logarithm.
pub fn law_of_function(degree: i64, log_at: impl Fn(i64) -> Option<Real>) -> Option<Law> {
    const CORRECTIONS: i64 = 24;
    let (sign, places) = (whole(1), (10..60).rev().map(|step| step * 2000));
    let logs =
        places.clone().map(|n| Some([Real::of(n).log()?, log_at(n)?])).collect::<Option<_>>()?;
    Class { places: places.map(|n| (n, &sign)).collect(), logs, recurrence: None }
        .plain_law(degree, CORRECTIONS)
}

fn by_classes(
    terms: &[Q],
    origin: i64,
    stride: i64,
    recurrence: Option<&Recurrence>,
) -> Option<Laws> {
    let period = period(terms, stride);
    (period <= LONGEST_PERIOD).then_some(())?;
    let last = origin + terms.len() as i64 - 1;
    let each = (0..period).map(|residue| {
        let indices = (origin.max(1).max(last / 4)..=last - (last - residue).rem_euclid(period))
            .rev()
            .step_by(stride as usize);
        let places: Vec<(i64, &Q)> = indices.map(|n| (n, &terms[(n - origin) as usize])).collect();
        let sign = places.first()?.1.numer().sign();
        let steady = places.iter().take_while(|place| place.1.numer().sign() == sign).count();
        (3 * steady >= 2 * places.len()).then_some(())?;
        if places[0].1.is_zero() {
            return Some(None);
        }
        Class { places: places[..steady].to_vec(), logs: Vec::new(), recurrence }.law().map(Some)
    });
    Some(Laws(each.collect::<Option<_>>()?).merged())
}

/// The least divisor of the stride at whose steps the last terms lie on a smooth curve.
fn period(terms: &[Q], stride: i64) -> i64 {
    let is_smooth = |step: usize, last: usize| {
        let five: Vec<&Q> = terms[..=last].iter().rev().step_by(step).take(5).collect();
        let fourth_difference: f64 = five
            .iter()
            .zip([1.0, -4.0, 6.0, -4.0, 1.0])
            .map(|(term, weight)| weight * rough_log(term))
            .sum();
        let expected = 100.0 * (step as f64).powi(4) / (last as f64).powi(3);
        five.iter().all(|term| term.numer().sign() == five[0].numer().sign())
            && (five[0].is_zero() || fourth_difference.abs() < expected)
    };
    let lasts = || (0..terms.len()).rev().take(stride as usize);
    (1..stride)
        .find(|&step| stride % step == 0 && lasts().all(|last| is_smooth(step as usize, last)))
        .unwrap_or(stride)
}

impl Class<'_> {
    fn law(&mut self) -> Option<Law> {
        let mut best: Option<(f64, i64, i64)> = None;
        for degree in 1..=if self.recurrence.is_some() { 6 } else { 3 } {
            let Some((error, corrections)) = self.best_length(degree) else { continue };
            // A higher degree has more freedom, so it must do far better.
            if best.is_none_or(|best| error < best.0 - 6.0) {
                best = Some((error, degree, corrections));
            }
            if error < -DERIVED_BITS {
                break;
            }
        }
        let (_, degree, corrections) = best?;
        self.plain_law(degree, corrections).or_else(|| self.logarithmic_law())
    }

    fn columns(degree: i64, corrections: i64) -> Vec<Column> {
        [Column::Factorial, Column::Power]
            .into_iter()
            .chain((-corrections..=degree).map(Column::Root))
            .collect()
    }

    /// The number of correction terms with which the power settles best, and its error.
    fn best_length(&mut self, degree: i64) -> Option<(f64, i64)> {
        let lengths: &[i64] =
            if self.recurrence.is_some() { &CORRECTIONS_OF_A_RECURRENCE } else { &CORRECTIONS };
        let mut best: Option<(f64, i64)> = None;
        for &corrections in lengths {
            // Long fits are slow, and help only where shorter ones are settling but have not settled.
            if corrections > 15 && best.is_none_or(|best| !UNSETTLED_ERRORS.contains(&best.0)) {
                break;
            }
            let Some(weights) =
                self.fit_logs(degree, &Class::columns(degree, corrections), &Weights::new())
            else {
                break;
            };
            let error = weights[&Column::Power].error;
            best = Some(best.filter(|best| best.0 <= error).unwrap_or((error, corrections)));
        }
        best
    }

    /// Each weight that can be told exactly is fixed in turn, which sharpens the others.
    fn plain_law(&mut self, degree: i64, corrections: i64) -> Option<Law> {
        let (columns, mut fixed) = (Class::columns(degree, corrections), Weights::new());
        let factorials =
            self.fit_logs(degree, &columns, &fixed)?[&Column::Factorial].simple_fraction(6)?;
        fixed.insert(Column::Factorial, Number::rational(&factorials));
        let rate = &self.fit_logs(degree, &columns, &fixed)?[&Column::Root(degree)];
        let base = self.base(&factorials, &rate.plus(&Real::of_rational(&factorials)).exp()?)?;
        if base.is_exact() {
            fixed.insert(
                Column::Root(degree),
                Number::exact(&base.value.log()? - &Real::of_rational(&factorials)),
            );
        }
        let mut stretched = Vec::new();
        for root in (1..degree).rev() {
            let weight = self.fit_logs(degree, &columns, &fixed)?.remove(&Column::Root(root))?;
            let weight = if weight.may_be_zero() && weight.error < -6.0 {
                Number::rational(&Q::zero())
            } else {
                weight.named(&[])
            };
            fixed.extend(weight.is_exact().then(|| (Column::Root(root), weight.clone())));
            stretched.extend(
                (!weight.is_exact() || !weight.may_be_zero())
                    .then(|| (whole(root).over(degree as usize), weight)),
            );
        }
        // Stirling's formula turns `(n/e)^n` into `n!`, unless the base cancels the `e` and leaves `n^n`.
        let e = call("exp", [1.into()]);
        let cancelling = [e.pow(&factorials), call("exp", [(&factorials).into()])];
        let mut factors = base.name.iter().flat_map(Expr::factors);
        let has_factorial = factorials.is_integer() && !factors.any(|one| cancelling.contains(one));
        let stirling = if has_factorial { factorials.clone() } else { Q::zero() };
        let power = self.fit_logs(degree, &columns, &fixed)?[&Column::Power]
            .plus(&-&Real::of_rational(&stirling).over(2));
        let power = power
            .simple_fraction(120)
            .map_or_else(|| power.clone().named(&[]), |fraction| Number::rational(&fraction));
        let half = Real::of_rational(&stirling).over(2);
        fixed
            .extend(power.is_exact().then(|| (Column::Power, Number::exact(&power.value + &half))));
        let weights = self.fit_logs(degree, &columns, &fixed)?;
        let log = weights[&Column::Root(0)].plus(&-&(&half * &Real::pi().scaled(&2.into()).log()?));
        if self.recurrence.is_some()
            && (log.error > -DERIVED_BITS || !self.has_room(&factorials, &base, power.rough()))
        {
            return None;
        }
        // A tiny weight is the trace of a larger power of `n` that has not yet taken over.
        if stretched.iter().any(|(_, weight): &(Q, Number)| weight.rough().abs() < LEAST_STRETCH) {
            return None;
        }
        let is_settled = power.is_exact() || power.error < -10.0;
        let constant = log
            .exp()
            .filter(|_| is_settled && log.error < -6.0)
            .map(|size| self.signed(size).named(&[&base]));
        let correction = (1..=corrections.min(2 * degree))
            .filter(|_| self.recurrence.is_some())
            .find_map(|root| {
                let from_stirling = if root == degree {
                    Real::of_rational(&stirling).over(-12)
                } else {
                    Real::of(0)
                };
                let weight = weights[&Column::Root(-root)].plus(&from_stirling);
                (!weight.may_be_zero())
                    .then(|| (whole(root).over(degree as usize), weight.named(&[&base])))
            });
        Some(Law {
            constant,
            factorials,
            has_factorial,
            base,
            stretched,
            power: is_settled.then_some(power),
            logarithms: 0,
            correction,
        })
    }

    fn signed(&self, size: Number) -> Number {
        if self.places[0].1.is_negative() { size.negated() } else { size }
    }

    /// The root of the characteristic polynomial that the estimate points to, or with no recurrence
    /// the estimate itself.
    fn base(&self, factorials: &Q, estimate: &Number) -> Option<Number> {
        let Some(recurrence) = self.recurrence else {
            let is_one = estimate.may_be(1.0, estimate) && estimate.error < -6.0;
            return (estimate.relative_bits() > 7.0).then(|| {
                if is_one { Number::rational(&whole(1)) } else { estimate.clone().named(&[]) }
            });
        };
        Number::size_of_root(&recurrence.characteristic(factorials), estimate)
    }

    /// Whether any larger base that the recurrence allows would have shown by the last term.
    fn has_room(&self, factorials: &Q, base: &Number, power: f64) -> bool {
        let n = self.places[0].0 as f64;
        let roots = self.recurrence.into_iter().flat_map(|one| {
            super::naming::without_squares(&one.characteristic(factorials)).roots()
        });
        roots
            .map(|root| (root.norm() / base.rough()).log2())
            .all(|gap| gap < 1e-9 || n * gap - power.max(0.0) * n.log2() > ROOM_TO_SHOW)
    }

    /// A law with one factor `log(n)`. The terms over the rest of it are then fitted, not their logs.
    fn logarithmic_law(&mut self) -> Option<Law> {
        /// The correction terms with `log(n)`, and those without.
        const CORRECTIONS: i64 = 13;
        self.recurrence?;
        let (columns, mut fixed) = (Class::columns(1, 0), Weights::new());
        let nearest = |value: f64, parts: i64| {
            Q::new(((value * parts as f64).round() as i64).into(), parts.into())
        };
        let factorials =
            nearest(self.fit_logs(1, &columns, &fixed)?[&Column::Factorial].rough(), 1);
        fixed.insert(Column::Factorial, Number::rational(&factorials));
        let weights = self.fit_logs(1, &columns, &fixed)?;
        let estimate = Number {
            error: -12.0,
            ..weights[&Column::Root(1)].plus(&Real::of_rational(&factorials))
        };
        let base = self.base(&factorials, &estimate.exp()?)?;
        let power =
            nearest(weights[&Column::Power].rough() - 1.0 / (self.places[0].0 as f64).ln(), 2);
        let (rate, log_two_pi) = (
            &base.value.log()? - &Real::of_rational(&factorials),
            Real::pi().scaled(&2.into()).log()?,
        );
        let columns: Vec<Column> = (-CORRECTIONS..=0)
            .flat_map(|root| [Column::Root(root), Column::Logarithmic(root)])
            .collect();
        let constant = [1, 2].into_iter().find_map(|degree| {
            let mut weights = self.fit(degree, &columns, |n, [log_n, log_term]| {
                let factorial = &Real::of_rational(&factorials)
                    * &(&log_n.scaled(&n.into()) + &log_two_pi.over(2));
                let rest =
                    &(&factorial + &rate.scaled(&n.into())) + &(&Real::of_rational(&power) * log_n);
                Some(Number::exact(log_term - &rest).exp()?.value)
            })?;
            weights
                .remove(&Column::Logarithmic(0))
                .filter(|weight| weight.relative_bits() > DERIVED_BITS)
        })?;
        let power = power - factorials.over(2);
        self.has_room(&factorials, &base, power.to_f64()?).then_some(())?;
        let constant = Some(self.signed(constant).named(&[&base]));
        Some(Law { factorials, base, logarithms: 1, ..Law::power(constant, &power) })
    }

    /// The weights of the columns that are not fixed.
    fn fit_logs(&mut self, degree: i64, columns: &[Column], fixed: &Weights) -> Option<Weights> {
        let free: Vec<Column> =
            columns.iter().copied().filter(|column| !fixed.contains_key(column)).collect();
        self.fit(degree, &free, |n, [log_n, log_term]| {
            let known = fixed.iter().map(|(column, weight)| {
                &weight.value
                    * &match column {
                        Column::Factorial => log_n.scaled(&n.into()),
                        Column::Root(root) => {
                            Real::of_rational(&whole(n).power(*root as usize)).root(degree as u32)
                        }
                        _ => log_n.clone(),
                    }
            });
            Some(known.fold(log_term.clone(), |rest, one| &rest - &one))
        })
    }

    fn fit(
        &mut self,
        degree: i64,
        columns: &[Column],
        target: impl Fn(i64, &[Real; 2]) -> Option<Real>,
    ) -> Option<Weights> {
        let dropped = [0, 1, (self.places.len() / 8).clamp(2, 12)];
        let count = columns.len() + dropped[2];
        for &(n, term) in self.places.get(self.logs.len().min(count)..count)? {
            self.logs.push([Real::of(n).log()?, Real::log_of(term)?]);
        }
        // Powers are taken of `n` over its last value, since small numbers would lose their digits.
        let last = self.places[0].0;
        let rows = self.places.iter().zip(&self.logs).take(count).map(|(&(n, _), logs)| {
            let unit = Real::of(n).over(last).root(degree as u32);
            let mut powers = BTreeMap::from([
                (0, Real::of(1)),
                (1, unit.clone()),
                (-1, Real::of(1).divided_by(&unit)?),
            ]);
            for root in 2..=columns.len() as i64 + degree {
                for sign in [-1, 1].into_iter().filter(|&sign| sign < 0 || root <= degree) {
                    powers.insert(sign * root, &powers[&(sign * (root - 1))] * &powers[&sign]);
                }
            }
            let cells = columns.iter().map(|column| match column {
                Column::Factorial => logs[0].scaled(&n.into()),
                Column::Power => logs[0].clone(),
                Column::Root(root) => powers[root].clone(),
                Column::Logarithmic(root) => &powers[root] * &logs[0],
            });
            Some(cells.chain([target(n, logs)?]).collect())
        });
        let rows: Vec<Vec<Real>> = rows.collect::<Option<_>>()?;
        let solutions = dropped
            .iter()
            .map(|&skipped| solved(rows[skipped..skipped + columns.len()].to_vec()))
            .collect::<Option<Vec<_>>>()?;
        let last_root = Real::of(last).root(degree as u32);
        let each = columns.iter().enumerate().filter(|(_, column)| !matches!(column, Column::Root(root) | Column::Logarithmic(root) if *root < -2 * degree));
        let weights = each.map(|(place, &column)| {
            let scale = |value: &Real| match column {
                Column::Root(root @ 1..) => {
                    (0..root).try_fold(value.clone(), |value, _| value.divided_by(&last_root))
                }
                Column::Root(root) => {
                    Some((root..0).fold(value.clone(), |value, _| &value * &last_root))
                }
                _ => Some(value.clone()),
            };
            let values = solutions
                .iter()
                .map(|solution| scale(&solution[place]))
                .collect::<Option<Vec<_>>>()?;
            let moved = values[1..]
                .iter()
                .map(|other| (other - &values[0]).log2())
                .fold(f64::MIN, f64::max);
            Some((column, Number::near(values[0].clone(), moved + ERROR_MARGIN)))
        });
        weights.collect()
    }
}

/// By Gaussian elimination. The last column is the right side.
pub fn solved(mut rows: Vec<Vec<Real>>) -> Option<Vec<Real>> {
    let mut pivots = Vec::new();
    while !rows.is_empty() {
        let largest = (0..rows.len()).max_by_key(|&row| rows[row][0].abs())?;
        let pivot = rows.swap_remove(largest);
        let scaled: Vec<Real> =
            pivot[1..].iter().map(|cell| cell.divided_by(&pivot[0])).collect::<Option<_>>()?;
        for row in &mut rows {
            *row = row[1..].iter().zip(&scaled).map(|(cell, by)| cell - &(&row[0] * by)).collect();
        }
        pivots.push(scaled);
    }
    let mut solution: Vec<Real> = Vec::new();
    for mut row in pivots.into_iter().rev() {
        let side = row.pop()?;
        solution.insert(
            0,
            row.iter().zip(&solution).fold(side, |rest, (cell, known)| &rest - &(cell * known)),
        );
    }
    Some(solution)
}
