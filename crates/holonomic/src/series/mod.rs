//! The recurrence of a power series, by way of its differential equation.

mod tower;

use seqmail_formula::{Definition, Expr, Rule, SeriesKind, X};
use seqmail_math::whole;
pub use tower::{Function, Powers, Tower, UNKNOWN};

use crate::algebra::{Affine, Fraction, Polynomial};
use crate::limits::{Obstacle, Outcome};
use crate::sequence::{Derivation, Recurrence};
use crate::{check, search};

/// The `hint` is a recurrence that the terms may satisfy, which is far quicker to confirm than the
/// shortest is to find.
pub fn recurrence(
    definition: &Definition,
    hint: Option<&[Fraction]>,
) -> Outcome<(Recurrence, Derivation)> {
    let mut tower = Tower::default();
    let (kind, function) = match &definition.rule {
        Rule::Series(kind, series) => (*kind, tower.function(series)?),
        Rule::Equation(kind, left, right) => {
            let own = Expr::own_series(X);
            let polynomial = Tower::numerator(
                &(left - right).rewrite(&|node| (*node == own).then(|| UNKNOWN.into())),
            )?;
            require_one_branch(&polynomial, definition, *kind)?;
            (*kind, tower.root(&own, &polynomial)?)
        }
        _ => return Err(Obstacle::Definition),
    };
    let operator = search::differential_operator(&tower, &function, kind, hint)?;
    // The stated terms of an equation are those of its solution, but those of a series replace its own.
    let replaced =
        if matches!(definition.rule, Rule::Series(..)) { definition.first.len() } else { 0 };
    let equation = check::differential_equation(tower, function, kind, &operator)?;
    Ok((equation.recurrence(definition.origin + replaced as i64)?, Derivation::Series(equation)))
}

/// Two solutions of `P(x,A) = 0` that agree beyond the valuation of `dP/dA` are equal. So the stated
/// terms must reach that far.
fn require_one_branch(
    polynomial: &Polynomial,
    definition: &Definition,
    kind: SeriesKind,
) -> Outcome<()> {
    let zeros = usize::try_from(definition.origin).map_err(|_| Obstacle::Definition)?;
    let mut start = [vec![whole(0); zeros], definition.first.clone()].concat();
    if kind == SeriesKind::Exponential {
        start = seqmail_math::series::over_factorials(&start, 0);
    }
    let x = Fraction::from(&Affine::from('x'));
    let terms =
        start.iter().zip(0..).map(|(term, power)| Ok(&x.pow(power)? * &term.clone().into()));
    let (above, below) =
        Fraction::sum(terms.collect::<Outcome<_>>()?)?.as_polynomial().ok_or(Obstacle::TooLarge)?;
    let slope = polynomial.derivative(UNKNOWN).substitute(UNKNOWN, &above, &below);
    let is_simple = slope.coefficients('x').iter().take(start.len()).any(|one| !one.is_zero());
    if is_simple { Ok(()) } else { Err(Obstacle::Branch) }
}
