//! First terms that a rule does not give are best stated plainly, once, and no more of them than needed.

use super::shortest;
use crate::{Definition, Expr, Rule};

/// A rewriting may have to state this many terms more.
const MOST_ADDED: usize = 3;
/// It is compared with the original on so many, and needs that many of them.
const COMPARED: usize = 24;
const FEWEST_COMPARED: usize = 10;

/// The `rewritten` one with those terms stated that it gets wrong, if they are few and come first.
pub fn restated(rewritten: &Definition, original: &Definition) -> Option<Definition> {
    let terms = Some(original.terms(COMPARED)).filter(|terms| terms.len() >= FEWEST_COMPARED)?;
    let heads = (0..=MOST_ADDED).filter_map(|added| terms.get(..original.first.len() + added));
    heads.map(|head| rewritten.clone().starting(head)).find(|form| form.terms(terms.len()) == terms)
}

/// `4*3^(n-1)` and a first term for `floor(4*3^n/3)`, whose rounding only hides that term.
pub fn unrounded(definition: &Definition) -> Option<Definition> {
    let Some(Expr::Call(function, all)) = definition.explicit() else { return None };
    let is_exponential = |one: &Expr| one.base().is_constant() && !one.exponent().is_constant();
    (["floor", "ceiling", "round"].contains(&function.name)
        && !all[0].has_fold()
        && all[0].factors().iter().any(is_exponential))
    .then(|| restated(&Definition::term(definition.origin, shortest(&all[0])), definition))?
}

/// Without those last stated terms that the rule gives by itself.
pub fn without_needless_terms(mut definition: Definition) -> Definition {
    let stated = definition.first.clone();
    while matches!(definition.rule, Rule::Term(_) | Rule::Cases(_))
        && let Some((_, fewer)) = definition.first.split_last()
        && definition.clone().starting(fewer).terms(stated.len()) == stated
    {
        definition.first.pop();
    }
    definition
}
