//! How an expression is taken out of the terms, and put back into a formula for the rest.

use seqmail_formula::Expr;
use seqmail_math::Field;

/// What stands between the rest and the expression.
#[derive(Clone, Copy)]
pub enum Joint {
    Plus,
    Minus,
    Times,
    Over,
}

impl Joint {
    /// What is left of a term, if that is whole and fits a word.
    #[inline]
    pub fn rest(self, term: i64, value: i64) -> Option<i64> {
        match self {
            Joint::Plus => term.checked_sub(value),
            Joint::Minus => term.checked_add(value),
            Joint::Times => (term.checked_rem(value)? == 0).then(|| term / value),
            Joint::Over => term.checked_mul(value).filter(|_| value != 0),
        }
    }

    /// What is left of each term, in a field.
    pub fn rests<F: Field>(self, terms: &[F], values: &[F]) -> Option<Vec<F>> {
        let each = |values: &[F], undo: fn(&F, &F) -> F| {
            terms.iter().zip(values).map(|(term, value)| undo(term, value)).collect()
        };
        Some(match self {
            Joint::Plus => each(values, F::minus),
            Joint::Minus => each(values, F::plus),
            Joint::Times => each(&F::reciprocals(values)?, F::times),
            Joint::Over => {
                values.iter().all(|value| !value.is_nil()).then(|| each(values, F::times))?
            }
        })
    }

    pub fn joined(self, rest: Expr, value: Expr) -> Expr {
        match self {
            Joint::Plus => rest + value,
            Joint::Minus => rest - value,
            Joint::Times => rest * value,
            Joint::Over => rest / value,
        }
    }
}
