//! Linear differential operators that turn a series into a rational function.

use seqmail_formula::SeriesKind;
use seqmail_math::{Field, whole};

use super::relation;
use crate::algebra::{Affine, Fraction};
use crate::limits::{HIGHEST_ORDER, Obstacle, Outcome};
use crate::series::{Function, Powers, Tower};

/// The coefficient of each derivative: from the hinted recurrence if that serves, and otherwise of
/// the least order.
pub fn differential_operator(
    tower: &Tower,
    function: &Function,
    kind: SeriesKind,
    hint: Option<&[Fraction]>,
) -> Outcome<Vec<Fraction>> {
    let irrational = |one: &Function| one.minus(&one.coefficient(&Powers::new()).into());
    let (mut derivatives, mut latest) = (vec![irrational(function)?], function.clone());
    let mut extend = |derivatives: &mut Vec<Function>, length: usize| {
        while derivatives.len() < length {
            latest = tower.derivative(&latest)?;
            derivatives.push(irrational(&latest)?);
        }
        Outcome::Ok(())
    };
    if let Some(hint) = hint.filter(|_| function.as_fraction().is_none()) {
        let operator = operator_of(hint, kind)?;
        extend(&mut derivatives, operator.len())?;
        if Function::weighted(&operator, &derivatives)?.is_zero() {
            return Ok(operator);
        }
    }
    for length in 1..=HIGHEST_ORDER + 1 {
        extend(&mut derivatives, length)?;
        if let Some(weights) = relation(&derivatives[..length], 0)? {
            return Ok(weights.into_iter().map(Fraction::from).collect());
        }
    }
    Err(Obstacle::TooLarge)
}

/// The operator that acts on a series as `Sum_i weights[i]*a(n+i)` does on its terms.
fn operator_of(weights: &[Fraction], kind: SeriesKind) -> Outcome<Vec<Fraction>> {
    let (x, mut operator) = (Fraction::from(&Affine::from('x')), Vec::<Vec<Fraction>>::new());
    for (shift, weight) in weights.iter().enumerate() {
        // A shift is a derivative of an exponential series, and a division of an ordinary one by `x`.
        let (start, power, order) = match kind {
            SeriesKind::Ordinary => (-(shift as i64), weights.len() - 1 - shift, 0),
            SeriesKind::Exponential => (0, 0, shift),
        };
        // The falling factorial of `n` with `j` factors is `x^j` times derivative `j`.
        let values =
            (0..=weight.degree('n')).map(|at| weight.substitute('n', &(start + at).into()));
        let mut differences = values.collect::<Outcome<Vec<_>>>()?;
        for j in 0..differences.len() {
            operator.resize(operator.len().max(order + j + 1), Vec::new());
            operator[order + j].push(&differences[0] * &x.pow((power + j) as i64)?);
            let scale = Fraction::from(whole(1).over(j + 1));
            let next = differences
                .windows(2)
                .map(|pair| Ok(&Fraction::sum(vec![pair[1].clone(), -&pair[0]])? * &scale));
            differences = next.collect::<Outcome<_>>()?;
        }
    }
    operator.into_iter().map(Fraction::sum).collect()
}
