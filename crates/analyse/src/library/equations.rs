//! Names a real number by an equation that it solves, such as `t^2 + 4*t + 3 = tan(t)`.

use num_bigint::BigInt;
use rayon::prelude::*;
use seqmail_formula::evaluate::real_value;
use seqmail_formula::{Expr, call, sum};
use seqmail_math::real::Real;
use seqmail_math::{Q, whole};

use super::constants::Constant;
use super::identify::Target;
use crate::prices::{SCALING_SAVING, list_bits};

/// The summands beside a constant, with their costs. The powers of `t` come first.
#[rustfmt::skip]
const SUMMANDS: [(&str, f64); 26] = [
    ("t", 1.0), ("t^2", 1.5), ("t^3", 4.0), ("1/t", 4.0),
    ("exp(t)", 3.0), ("sin(t)", 3.0), ("cos(t)", 3.0), ("tan(t)", 4.0), ("exp(-t)", 4.0), ("log(t)", 4.0),
    ("1/cos(t)", 4.5), ("1/sin(t)", 4.5), ("1/tan(t)", 4.5), ("t*cos(t)", 4.5), ("t*sin(t)", 4.5), ("t*exp(t)", 5.0),
    ("t*log(t)", 5.5), ("Pi", 5.0), ("sinh(t)", 6.0), ("cosh(t)", 6.0), ("sin(2*t)", 6.0), ("cos(2*t)", 6.0),
    ("arctan(t)", 6.5), ("2^t", 6.5), ("cos(3*t)", 7.0), ("cos(4*t)", 7.0),
];
const POWERS: usize = 4;
/// Three summands are tried together if they cost at most this: some eight hundred choices.
const BUDGET: f64 = 12.5;
/// Saying that the number is a root, and which.
const ROOT_BITS: f64 = 5.0;
/// The root is stated between neighbouring multiples of one over this.
const BRACKET_PARTS: i64 = 100;
/// Beyond this size the exponentials are all but 0, or swamp the rest.
const LARGEST: f64 = 16.0;

/// They hold only roughly, so the caller checks them.
pub fn roots(target: &Target) -> Vec<Constant> {
    if target.value.to_f64() > LARGEST {
        return Vec::new();
    }
    let (summands, at) =
        (SUMMANDS.map(|row| Expr::known(row.0)), Expr::from(target.value.to_rational().reduced()));
    let values =
        summands.each_ref().map(|one| real_value(&one.substitute('t', &at)).map(|value| value.0));
    let choices: Vec<[usize; 3]> = (POWERS..SUMMANDS.len())
        .flat_map(|k| (0..k).flat_map(move |j| (0..j).map(move |i| [i, j, k])))
        .filter(|choice| choice.iter().map(|&one| SUMMANDS[one].1).sum::<f64>() <= BUDGET)
        .collect();
    let low = whole(target.value.scaled(&BRACKET_PARTS.into()).floor());
    let bounds: [Q; 2] = [&low / whole(BRACKET_PARTS), (&low + whole(1)) / whole(BRACKET_PARTS)];
    let root = |choice: [usize; 3]| {
        let [x, y, z] = choice.map(|one| values[one].as_ref());
        let weights = target.relation(&[x?, y?, z?, &Real::of(1)])?;
        let used = || choice.into_iter().zip(&weights).filter(|one| *one.1 != 0);
        let (last, &sign) = used().next_back().filter(|(last, _)| *last >= POWERS)?;
        // Without `t` alone, or another function of it, the equation has a closed solution.
        (used().count() > 1 || SUMMANDS[last].0.starts_with("t*")).then_some(())?;
        let side = sum(used()
            .map(|(one, &weight)| &summands[one] * (weight * sign.signum()))
            .chain([(weights[3] * sign.signum()).into()]));
        let bits = ROOT_BITS + used().map(|(one, _)| SUMMANDS[one].1).sum::<f64>() - SCALING_SAVING
            + list_bits(&weights.iter().map(|&weight| BigInt::from(weight)).collect::<Vec<_>>());
        let expr = call("root", [side, (&bounds[0]).into(), (&bounds[1]).into()]);
        Some(Constant::new(expr, bits, target.value.clone()))
    };
    let mut found: Vec<Constant> = choices.into_par_iter().filter_map(root).collect();
    found.sort_by(|x, y| x.bits.total_cmp(&y.bits).then_with(|| x.expr.cmp(&y.expr)));
    found.dedup_by(|x, y| x.expr == y.expr);
    found
}
