//! Fractions whose numerators and denominators each follow a rule of their own. The other
//! guessers work over the rationals as they are.

use super::attempt::Attempt;
use super::guess::explain_part;
use super::page::Wording;
use super::rule::Rule;
use crate::math::{Field, Q, rationals};

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact().filter(|terms| !terms.iter().all(Q::is_integer)) else {
        return;
    };
    let [Some(above), Some(below)] = [Q::numer, Q::denom]
        .map(|side| explain_part(attempt, &rationals(terms.iter().map(side).cloned()), 1))
    else {
        return;
    };
    let (rules, described) = ([above.rule.clone(), below.rule.clone()], [above.rule, below.rule]);
    let rule = Rule::new(
        move |count| {
            rules[0]
                .terms(count)
                .iter()
                .zip(rules[1].terms(count))
                .map_while(|(above, below)| Some(above.times(&below.reciprocal()?)))
                .collect()
        },
        move |page, name, wished| {
            let origin = wished.unwrap_or(0);
            let [above, below] = [0, 1].map(|side| page.part(&described[side], Some(origin)));
            let gp = format!(
                "my(above = {}, below = {}); vector(N, i, above[i]/below[i])",
                above.gp("N"),
                below.gp("N")
            );
            Wording::new(
                format!("{name}(n) = {}/{}", above.at("n", origin), below.at("n", origin)),
                origin,
                gp,
            )
        },
    );
    attempt.offer("fraction", 2.0 + above.bits + below.bits, || Some(rule));
}
