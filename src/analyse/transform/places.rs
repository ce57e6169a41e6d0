//! Transforms that drop, add or pick terms by their place.

use super::{Family, Pace, WayBack};
use crate::analyse::notation::{linear, list, shifted};
use crate::math::{Field, Q, whole};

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

/// The way back when `head` was dropped, and each later term is `term` of one of `b`.
pub fn after_head(head: &[Q], term: impl Fn(&str) -> String) -> WayBack {
    let mut template =
        format!("a[n] = {}", term(&format!("b[{}]", shifted("n", -(head.len() as i64)))));
    if !head.is_empty() {
        template += &format!(
            " after {}",
            list(head.iter().enumerate().map(|(n, term)| format!("a[{n}] = {term}")))
        );
    }
    WayBack::anywhere(template, format!("concat([{}], {})[1..N]", list(head), term("b")))
        .after_seeds(head.len())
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

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        match *self {
            Places::DropFirst => Some(given.iter().take(1).chain(image).cloned().collect()),
            Places::Prepend(_) => image.get(1..).map(<[Q]>::to_vec),
            Places::Bisection(_) => None,
            Places::WithoutZeros { step, from } => Some(
                (0..image.len() * step)
                    .map(|n| if n % step == from { image[n / step].clone() } else { whole(0) })
                    .collect(),
            ),
        }
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let picked = |step: usize, from: usize| {
            format!("a[{}] = b[n]", linear(step as i64, "n", from as i64))
        };
        match *self {
            Places::DropFirst => after_head(&given[..given.len().min(1)], str::to_owned),
            Places::Prepend(_) => WayBack {
                bases: Some((1, 0)),
                ..WayBack::anywhere("a[n] = b[n]", "b[2..N+1]").needing("N+1")
            },
            Places::Bisection(from) => WayBack::from(0, picked(2, from), ""),
            Places::WithoutZeros { step, from } => WayBack::from(
                0,
                format!("{} and the other terms are 0", picked(step, from)),
                format!("vector(N, i, if((i-1) % {step} == {from}, b[(i-1)\\{step} + 1]))"),
            )
            .needing(format!("ceil(N/{step})")),
        }
    }

    fn lost(&self) -> Option<usize> {
        (!matches!(self, Places::Bisection(_)))
            .then_some(usize::from(matches!(self, Places::DropFirst)))
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
    }
}
