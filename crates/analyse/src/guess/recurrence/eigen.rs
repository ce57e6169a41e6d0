//! Sequences that a transform shifts to the left (Bernstein and Sloane's eigen-sequences).
//!
//! The Bell numbers `1 1 2 5 15 52 203` shift one place under the binomial transform.

use seqmail_formula::{Definition, Expr, Rule, Sequence};
use seqmail_math::Q;

use crate::attempt::Attempt;
use crate::prices::count_bits;
use crate::transform::{self, Dependence, Transform, VIEW_TERMS};

/// Each place of a shift leaves one more term to be stated.
const LONGEST_SHIFT: usize = 5;
/// With fewer terms after the shift, some transform fits by chance.
const FEWEST_CHECKS: usize = 5;
/// Saying that the terms are an eigen-sequence.
const METHOD_BITS: f64 = 4.0;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let terms = &view.residues[..view.len().min(VIEW_TERMS)];
    for step in transform::all().iter().filter(|step| {
        step.family.lost() == Some(0) && step.family.dependence() == Dependence::Cumulative
    }) {
        for shift in 1..=LONGEST_SHIFT.min(terms.len().saturating_sub(FEWEST_CHECKS)) {
            // The shifted terms are the way back from the terms themselves.
            if step.family.modular(&terms[shift..]).is_some_and(|image| terms.starts_with(&image)) {
                let bits = METHOD_BITS + step.bits + count_bits(shift - 1) + view.head_bits(shift);
                attempt.offer("eigen-sequence", bits, || definition(step, view.exact()?, shift));
            }
        }
    }
}

/// The inverse transform of a stand-in, with the sequence's own terms then put for the stand-in's.
fn definition(step: &Transform, given: &[Q], shift: usize) -> Option<Definition> {
    let (seeds, rest) = given.split_at(shift);
    let shifted = step.family.inverses(&Rule::Listed(None).from(0), rest).into_iter().next()?;
    let whole =
        Definition::term(shifted.origin, shifted.as_term()?).starting(&shifted.first).after(seeds);
    let inlined = whole.parts().iter().fold(whole.clone(), |whole, part| match part.as_term() {
        Some(formula) => whole.map_expressions(|expr| {
            expr.rewrite(&|node| match node {
                Expr::Term(Sequence::Part(named), index) if named == part => {
                    Some(formula.substitute('n', &index[0]))
                }
                _ => None,
            })
        }),
        None => whole,
    });
    let own = |node: &Expr| match node {
        Expr::Term(Sequence::Part(_), index) => Some(Expr::own_term(&index[0] + whole.origin)),
        _ => None,
    };
    inlined.map_expressions(|expr| expr.rewrite(&own)).moved_to(0)
}
