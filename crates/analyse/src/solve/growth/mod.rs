//! How fast a sequence grows, as `c * n!^f * b^n * n^p`.
//!
//! A rational generating function gives all four exactly. Otherwise they are limits, extrapolated
//! from the terms; where there is a recurrence, `b` is then the root of its characteristic
//! polynomial that the limit names. Whatever does not settle as terms are dropped is left unsaid.

mod limits;
mod naming;

use limits::Limit;
use naming::Named;
use num_complex::Complex64;
use num_traits::ToPrimitive;
use seqmail_formula::{Definition, Expr, N, Rule, product};
use seqmail_math::counting::factorial;
use seqmail_math::{Poly, Q, whole};

use super::fit;
use super::powers::reversed;

/// A recurrence is run this far before limits are taken.
const TERMS_FROM_A_RECURRENCE: usize = 160;
/// Roots whose sizes differ by less than this share are taken to be equally large.
const SAME_SIZE: f64 = 1e-9;

struct Law {
    factorials: i64,
    base: Named,
    /// `None` when the base settles and the power does not.
    power: Option<Named>,
    /// `None` when the ratio to the rest has no limit that could be found.
    constant: Option<Named>,
}

/// A sentence, from a confirmed rule and many of its terms.
pub fn of_rule(rule: &Definition, terms: &[Q]) -> Option<String> {
    let origin = rule.origin;
    // A rounded product is its own law, which the rounding would hide.
    if let Some(Expr::Call(function, inside)) = rule.explicit()
        && ["floor", "ceiling", "round"].contains(&function.name)
        && inside[0].summands().len() == 1
        && inside[0].contains(&|node| {
            node.is_square_root()
                || matches!(node, Expr::Call(function, _) if function.real.is_some())
        })
    {
        return Some(format!("Growth: a(n) ~ {}.", inside[0]));
    }
    // Beyond this the constant of a power would be too long to compute.
    (origin.abs() <= limits::FARTHEST_ORIGIN && !matches!(rule.rule, Rule::Triangle(_)))
        .then_some(())?;
    let law = match fit::rational_function(terms) {
        Some(fraction) => of_poles(&fraction, origin)?,
        None => {
            let recurrence =
                fit::polynomial_recurrence(&terms[..terms.len().min(super::TERMS_WANTED)]);
            let longer =
                recurrence.as_ref().and_then(|recurrence| fit::definition(recurrence, terms));
            let longer = longer
                .map(|longer| longer.terms(TERMS_FROM_A_RECURRENCE))
                .filter(|longer| longer.starts_with(terms));
            of_limits(longer.as_deref().unwrap_or(terms), origin, recurrence.as_deref())?
        }
    };
    // A formula that is its own law need not be said twice.
    law.sentence("Growth").filter(|sentence| {
        rule.explicit().is_none_or(|formula| !sentence.ends_with(&format!("~ {formula}.")))
    })
}

/// A sentence, from terms that nothing explains.
pub fn estimate(terms: &[Q], origin: i64) -> Option<String> {
    Law { constant: None, ..of_limits(terms, origin, None)? }
        .sentence("Growth, as an estimate only")
}

fn of_poles([above, below]: &[Poly; 2], origin: i64) -> Option<Law> {
    let (_, factors) = below.factor();
    let poles = factors.iter().flat_map(|(factor, count)| {
        reversed(factor).roots().into_iter().map(move |base| (base, factor, *count))
    });
    let poles: Vec<(Complex64, &Poly, usize)> = poles.collect();
    let largest = poles.iter().map(|pole| pole.0.norm()).fold(0.0, f64::max);
    let mut dominant: Vec<_> =
        poles.iter().filter(|pole| pole.0.norm() > largest * (1.0 - SAME_SIZE)).collect();
    let order = dominant.iter().map(|pole| pole.2).max()?;
    dominant.retain(|pole| pole.2 == order);
    let &&(base, factor, _) = dominant.iter().max_by(|x, y| x.0.re.total_cmp(&y.0.re))?;
    let power = Some(Named::Exact((order - 1).into()));
    if base.im.abs() > SAME_SIZE * largest {
        return None;
    }
    // Near its pole the function is `c*(order-1)!/(1 - base*x)^order`.
    let rest = (0..order).try_fold(below.clone(), |rest, _| rest.divided_by(factor))?;
    let slope = Poly::new(seqmail_math::series::derivative(factor.coefficients()));
    let constant = match factor.coefficients() {
        _ if dominant.len() > 1 => None,
        [constant, slope] => {
            let pole = -constant / slope;
            let weight = above.at(&pole)
                / rest.at(&pole)
                / constant.pow(order as i32)
                / whole(factorial(order as i64 - 1));
            Some(Named::Exact(Expr::from(pole).pow(origin) * weight))
        }
        _ => {
            let pole = base.inv();
            let near_pole =
                rest.at_complex(pole) * (-pole * slope.at_complex(pole)).powi(order as i32);
            let weight =
                (above.at_complex(pole) / near_pole).re / factorial(order as i64 - 1).to_f64()?;
            Some(naming::constant(Limit {
                value: weight * pole.re.powf(origin as f64),
                error: weight.abs() * 1e-12,
            })?)
        }
    };
    Some(Law { factorials: 0, base: naming::root(&reversed(factor), base.re)?, power, constant })
}

fn of_limits(terms: &[Q], origin: i64, recurrence: Option<&[Poly]>) -> Option<Law> {
    let ratios = limits::Ratios::of(terms, origin)?;
    let factorials = ratios.factorials()?;
    let base = ratios.base(factorials)?;
    let exact = recurrence.and_then(|recurrence| {
        let (_, factors) = characteristic(recurrence, factorials).factor();
        factors.iter().find_map(|(factor, _)| {
            let root = factor
                .roots()
                .into_iter()
                .find(|root| base.allows(root.re) && root.im.abs() < SAME_SIZE)?;
            Some((naming::root(factor, root.re)?, root.re))
        })
    });
    let (named_base, base) = match exact {
        Some(exact) => exact,
        None => naming::fraction(base).or_else(|| naming::decimal(base))?,
    };
    let (named_power, power) = ratios
        .power(factorials)
        .and_then(|power| naming::fraction(power).or_else(|| naming::decimal(power)))
        .unzip();
    let constant =
        power.and_then(|power| naming::constant(ratios.constant(factorials, base, power)?));
    Some(Law { factorials, base: named_base, power: named_power, constant })
}

/// The polynomial whose roots are the `b` for which `n!^factorials * b^n` balances the recurrence.
fn characteristic(recurrence: &[Poly], factorials: i64) -> Poly {
    let height = |(poly, lag): (&Poly, i64)| {
        (!poly.is_zero()).then(|| poly.degree() as i64 - factorials * lag)
    };
    let highest = recurrence.iter().zip(0..).filter_map(height).max();
    let weight = |pair: (&Poly, i64)| {
        pair.0
            .coefficients()
            .last()
            .filter(|_| height(pair) == highest)
            .cloned()
            .unwrap_or_default()
    };
    reversed(&Poly::new(recurrence.iter().zip(0..).map(weight).collect()))
}

impl Law {
    fn sentence(&self, heading: &str) -> Option<String> {
        let mut values = Vec::new();
        let mut letter = |name: char, number: &Named| match number {
            Named::Exact(exact) => exact.clone(),
            Named::Decimal(digits) => {
                values.push(format!("{name} = {digits}"));
                name.into()
            }
        };
        let base = letter('b', &self.base);
        let power = self.power.as_ref().map_or(0.into(), |power| letter('p', power));
        let shape = product([N.factorial().pow(self.factorials), base.pow(N), N.pow(power)]);
        let claim = match &self.constant {
            _ if shape.is_constant() || shape == Expr::from(-1).pow(N) => return None,
            Some(Named::Exact(constant)) => format!("a(n) ~ {}", constant * shape),
            Some(constant) => {
                format!("a(n) ~ {}*{shape}", letter('c', constant)).replace("*1/", "/")
            }
            None if self.power.is_none() => {
                format!("a(n) is {shape} times a factor that changes more slowly")
            }
            None => format!("a(n) is of the order of {shape}"),
        };
        Some(if values.is_empty() {
            format!("{heading}: {claim}.")
        } else {
            format!("{heading}: {claim}, where {}.", values.join(" and ").trim_end_matches(','))
        })
    }
}
