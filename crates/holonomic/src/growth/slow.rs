//! Laws such as `c*n^p` and `c*n*log(n)` for rules whose exact terms are too uneven or too long to
//! extrapolate. They are read off a few values far out, in floating point.

use num_traits::ToPrimitive;
use seqmail_formula::evaluate::real_value;
use seqmail_formula::{Definition, Expr, N, Rule, STEPS, Sequence};
use seqmail_math::Q;

use super::law::Law;
use super::number::Number;

/// Each is about four times the last. They differ in their factors, so that no arithmetic function
/// looks smooth on them.
const PLACES: [i64; 4] = [1021, 4096, 16_380, 65_535];
/// The last estimates must agree to this share.
const SETTLED: f64 = 2e-3;

/// Whether a formula has grown so large that rounding it does not matter.
pub fn is_large_far_out(formula: &Expr) -> bool {
    let at = |n: i64| real_value(&formula.substitute('n', &n.into())).map(|value| value.0.to_f64());
    let values: Vec<f64> = [20, 21, 22, 23, 40, 80].into_iter().map_while(at).collect();
    values.len() > 4 && values[0] > 0.0 && values.is_sorted() && values[4] > 1.1 * values[0]
}

pub fn law(rule: &Definition) -> Option<Law> {
    let Rule::Term(formula) = &rule.rule else { return None };
    let values: Vec<f64> = match formula.is_recurrent() {
        true => iterated(rule, formula)?,
        false => PLACES
            .iter()
            .map(|&n| Definition::term(n, formula.clone()).run(1, STEPS / 4).0.pop()?.to_f64())
            .collect::<Option<_>>()?,
    };
    let logs = PLACES.map(|n| (n as f64).ln());
    let slope = (values[3] / values[2]).ln() / (logs[3] - logs[2]);
    (0..=1).find_map(|logarithms| {
        let twelfths = ((slope - f64::from(logarithms) / logs[3]) * 12.0).round();
        let scaled: Vec<f64> = values
            .iter()
            .zip(logs)
            .map(|(value, log)| value / (log * twelfths / 12.0).exp())
            .collect();
        let estimates = match logarithms {
            0 => scaled[1..].to_vec(),
            _ => {
                (1..4).map(|at| (scaled[at] - scaled[at - 1]) / (logs[at] - logs[at - 1])).collect()
            }
        };
        let [earlier, moved] = [0, 1].map(|at| (estimates[at + 1] - estimates[at]).abs());
        // Two slopes of uneven terms may agree by luck.
        let (least, noise) = if logarithms == 0 { (1e-11, 1e-4) } else { (5e-4, 1e-3) };
        let error = moved.max(earlier / 8.0).max(least * estimates[2].abs());
        // A drift as slow as that of `log(log(n))` does not shrink from one step to the next.
        (error < SETTLED * estimates[2].abs()
            && (moved < earlier / 1.5 || moved < noise * estimates[2].abs()))
        .then_some(())?;
        let constant = Number::estimate(estimates[2], 4.0 * error)?;
        let power = Q::new((twelfths as i64).into(), 12.into());
        Some(Law {
            logarithms,
            ..Law::power(Some(constant.named_roughly(power.denom().to_u32()?)), &power)
        })
    })
}

/// The values of a recurrence at the places.
fn iterated(rule: &Definition, formula: &Expr) -> Option<Vec<f64>> {
    let mut terms: Vec<f64> = rule.first.iter().map(Q::to_f64).collect::<Option<_>>()?;
    let lags = formula.nodes().into_iter().filter(|node| matches!(node, Expr::Term(..)));
    lags.into_iter().all(|node| matches!(node, Expr::Term(Sequence::Own, all) if (&all[0] - N).as_integer().is_some())).then_some(())?;
    for n in rule.origin + terms.len() as i64..=PLACES[3] {
        terms.push(
            rough(formula, n, &|index| {
                terms.get(usize::try_from(index - rule.origin).ok()?).copied()
            })
            .filter(|term| term.is_finite())?,
        );
    }
    PLACES.iter().map(|n| terms.get(usize::try_from(n - rule.origin).ok()?).copied()).collect()
}

fn rough(expr: &Expr, n: i64, term: &dyn Fn(i64) -> Option<f64>) -> Option<f64> {
    let value = |one: &Expr| rough(one, n, term);
    match expr {
        Expr::Number(number) => Some(number.numer().to_f64()? / number.denom().to_f64()?),
        Expr::Variable('n') => Some(n as f64),
        Expr::Add(all) => all.iter().map(value).sum(),
        Expr::Mul(all) => all.iter().map(value).product(),
        Expr::Power(pair) => Some(value(&pair[0])?.powf(value(&pair[1])?)),
        Expr::Term(_, all) => term(value(&all[0])? as i64),
        _ => None,
    }
}
