//! Sequences that a transform shifts to the left (Bernstein and Sloane's eigen-sequences).
//!
//! The Bell numbers `1 1 2 5 15 52 203` shift one place under the binomial transform.

use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::count_bits;
use crate::analyse::notation::first_terms;
use crate::analyse::page::{Part, Wording, fill};
use crate::analyse::rule::Rule;
use crate::analyse::transform::{self, Pace, Transform};
use crate::analyse::view::VIEW_TERMS;
use crate::math::{Q, residues};

const LONGEST_SHIFT: usize = 5;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let terms = &view.residues[..view.len().min(VIEW_TERMS)];
    for step in transform::all()
        .iter()
        .filter(|step| step.family.lost() == Some(0) && step.family.pace() == Pace::Costly)
    {
        for shift in 1..=LONGEST_SHIFT.min(terms.len().saturating_sub(5)) {
            // The shifted terms are the way back from the terms themselves.
            if step.family.modular(&terms[shift..]).is_some_and(|image| terms.starts_with(&image)) {
                let bits = 4.0 + step.bits + count_bits(shift - 1) + view.head_bits(shift);
                attempt.offer("eigen-sequence", bits, || rule(step, view.exact()?, shift));
            }
        }
    }
}

fn rule(step: &'static Transform, given: &[Q], shift: usize) -> Option<Rule> {
    let (seeds, rest) = (given[..shift].to_vec(), given[shift..].to_vec());
    let (way, stated) = (step.family.way_back(&rest), seeds.clone());
    let grow = move |terms: &[Q]| {
        Some([seeds.clone(), step.family.undo(terms, &rest)?].concat())
            .filter(|grown| grown.len() > terms.len())
    };
    grow(&given[..shift]).filter(|grown| residues(given).starts_with(&residues(grown)))?;
    let first = stated.clone();
    // Each round redoes the whole transform, so this goes no further than a view and its predictions.
    let terms = move |count: usize| {
        let mut rounds = std::iter::successors(Some(first.clone()), |terms| grow(terms));
        rounds.find(|terms| terms.len() >= count.min(VIEW_TERMS + 10)).unwrap_or_default()
    };
    Some(Rule::new(terms, move |_, name, _| {
        let (a_base, b_base) = way.bases.unwrap_or((0, 0));
        let origin = b_base;
        let part = |origin: i64| Part { name: name.to_owned(), origin };
        let formula = fill(&way.template, |is_a, index| {
            if is_a {
                part(origin + shift as i64).at(index, a_base)
            } else {
                part(origin).at(index, b_base)
            }
        });
        let title = step
            .inverse_name
            .map(|name| format!("Shifts {shift} left under the {name}: "))
            .unwrap_or_default();
        let seeds = crate::analyse::notation::list(&stated);
        let gp = format!(
            "my(a = [{seeds}]); while(#a < N, a = concat([{seeds}], ((b, N) -> {})(concat(a, [0, 0]), #a))); a[1..N]",
            way.gp
        );
        Wording::new(
            format!("{title}{formula}, with {}", first_terms(name, origin, &stated)),
            origin,
            gp,
        )
    }))
}
