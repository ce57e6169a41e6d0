//! Series such as `exp(2*x)*cosh(sqrt(3)*x)`, whose coefficients are rational though their formula
//! has a square root.

use crate::{Expr, Operator, Range, call};

/// The parts `p` and `q` of a formula that is `p + q*sqrt(d)`.
type Parts = [Expr; 2];

/// A formula that the parts make larger than this is given up.
const LARGEST: usize = 2000;
const INDEX: char = 'ν';

/// The two parts of a series, if it has one square root of a number and they can be told apart.
pub fn split(series: &Expr) -> Option<Parts> {
    let is_surd = |node: &&Expr| {
        node.base().as_number().is_some()
            && (node.exponent() * 2).as_integer().is_some_and(|twice| twice % 2 != 0)
    };
    parts(series, series.nodes().into_iter().find(is_surd)?.base())
}

/// The same series with no square root of a number, given that its coefficients are rational.
pub fn rational_part(series: &Expr) -> Expr {
    split(series).map_or_else(|| series.clone(), |[rational, _]| rational)
}

fn parts(expr: &Expr, d: &Expr) -> Option<Parts> {
    let times = |[p, q]: Parts, [r, s]: Parts| [&p * &r + &q * &s * d, p * s + q * r];
    let found = match expr {
        _ if !expr.contains(&|node| node != d && node.base() == d) => [expr.clone(), 0.into()],
        Expr::Add(all) => all.iter().try_fold([0.into(), 0.into()], |[p, q]: Parts, one| {
            parts(one, d).map(|[r, s]| [p + r, q + s])
        })?,
        Expr::Mul(all) => all.iter().try_fold([1.into(), 0.into()], |product, one| {
            Some(times(product, parts(one, d)?)).filter(is_small)
        })?,
        Expr::Power(pair) if pair[0] == *d => {
            [0.into(), d.pow((&pair[1] - Expr::ratio(1, 2)).as_integer()?)]
        }
        Expr::Power(pair) => {
            let ([p, q], count) =
                (parts(&pair[0], d)?, pair[1].as_integer().filter(|count| count.abs() <= 8)?);
            let norm = p.pow(2) - q.pow(2) * d;
            let base = if count < 0 { [p / &norm, -q / norm] } else { [p, q] };
            (1..count.abs()).try_fold(base.clone(), |power, _| {
                Some(times(power, base.clone())).filter(is_small)
            })?
        }
        Expr::Call(function, all) if let [argument] = &all[..] => {
            let [p, q] = parts(argument, d)?;
            q.substitute('x', &0.into()).is_zero().then_some(())?;
            // The even and odd parts of the exponential series, the latter over `sqrt(d)`.
            let half = |parity: i64, square: Expr| {
                let power = Expr::from(INDEX) * 2 + parity;
                Expr::fold(
                    Operator::Sum,
                    INDEX,
                    Range::From(0.into()),
                    square.pow(INDEX) * q.pow(&power) / power.factorial(),
                )
            };
            match function.name {
                "exp" => [0, 1].map(|parity| call("exp", [p.clone()]) * half(parity, d.clone())),
                _ if !p.is_zero() => return None,
                "cosh" => [half(0, d.clone()), 0.into()],
                "sinh" => [0.into(), half(1, d.clone())],
                "cos" => [half(0, -d), 0.into()],
                "sin" => [0.into(), half(1, -d)],
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(found).filter(is_small)
}

fn is_small(parts: &Parts) -> bool {
    parts.iter().all(|part| part.size() <= LARGEST)
}
