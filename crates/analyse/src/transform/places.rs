//! Transforms that drop, add or pick terms by their place.

use seqmail_formula::{Definition, Expr, N, Rule, SeriesKind, X};
use seqmail_math::{Field, Q};

use super::family::{Dependence, Family};

pub enum Places {
    DropFirst,
    Prepend(i64),
    /// Every second term from this place; the others are lost.
    Bisection(usize),
    /// Every `step`-th term from place `from`, when all the others are zero.
    WithoutZeros {
        step: usize,
        from: usize,
    },
}

impl Places {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let every =
            |step: usize, from: usize| terms.iter().skip(from).step_by(step).cloned().collect();
        match *self {
            Places::DropFirst => Some(every(1, 1)),
            Places::Prepend(first) => {
                Some(std::iter::once(F::of(first)).chain(terms.iter().cloned()).collect())
            }
            Places::Bisection(from) => Some(every(2, from)),
            Places::WithoutZeros { step, from } => terms
                .iter()
                .enumerate()
                .all(|(n, term)| n % step == from || term.is_nil())
                .then(|| every(step, from)),
        }
    }
}

impl Family for Places {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        vec![match *self {
            Places::DropFirst => image.clone().after(&given[..given.len().min(1)]),
            Places::Prepend(_) => Definition::term(1, image.at(&N, 0)),
            Places::Bisection(from) => {
                Rule::Bisection { parity: from as i64, value: image.at(&N, 0) }.from(0)
            }
            Places::WithoutZeros { step, from } => {
                let case = |residue| if residue == from { image.at(&N, 0) } else { 0.into() };
                let spread = Expr::own_series(X.pow(step)) * X.pow(from);
                let series = super::family::through_series(image, SeriesKind::Ordinary, 0, &spread);
                return [Rule::Cases((0..step).map(case).collect()).from(0)]
                    .into_iter()
                    .chain(series)
                    .collect();
            }
        }]
    }

    fn lost(&self) -> Option<usize> {
        match self {
            Places::Bisection(_) => None,
            Places::DropFirst => Some(1),
            Places::Prepend(_) | Places::WithoutZeros { .. } => Some(0),
        }
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}
