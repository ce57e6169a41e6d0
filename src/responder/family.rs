//! Sequences that differ by a parameter.

use std::sync::Arc;

use seqmail_formula::Typed;
use seqmail_table::Table;

use super::{lookup, typed};
use crate::report::{Answer, Findings, Member, Parametric};
use crate::request::{Mode, Term};

/// The values of the letter at which a typed formula is computed.
const SHOWN_VALUES: std::ops::RangeInclusive<i64> = 1..=5;

/// A typed formula with free letters: its closed form, and its first members.
pub fn of_typed(typed: &Typed, table: &Table) -> Parametric {
    let formula = typed.rule.clone().from(typed.origin.unwrap_or(0)).starting(&typed.first);
    let member = |letter: char, value: i64| {
        let rule = formula.map_expressions(|expr| expr.substitute(letter, &value.into())).rule;
        let typed::Computed { formula, terms, .. } =
            typed::compute(&Typed { rule, ..typed.clone() }).ok()?;
        let given =
            Findings::new(Mode::Lookup, terms.iter().cloned().map(Term::Number).collect(), None);
        let mut findings = Findings { formula: Some(formula), ..given };
        findings.searches = lookup::searches(table, &findings);
        let is_found = findings.searches.len() == 1 && findings.is_in_table();
        let entry = findings.best_match().filter(|_| is_found).cloned();
        Some(Member { label: format!("{letter} = {value}"), terms, entry })
    };
    let members = match typed.parameters()[..] {
        [letter] => SHOWN_VALUES.filter_map(|value| member(letter, value)).collect(),
        _ => Vec::new(),
    };
    Parametric { closed: seqmail_holonomic::closed_form(&formula), formula, members }
}

/// Gives the lists that are labelled with values of one letter their common formula, if they have one.
pub fn relate(answers: &mut [Answer]) {
    let lists = answers.iter_mut().filter_map(|answer| match answer {
        Answer::Sequence(findings) if findings.analysis.is_some() => Some((
            parameter(findings.details.label.as_deref()?)?,
            findings.plain_terms()?,
            findings,
        )),
        _ => None,
    });
    let mut lists = Vec::from_iter(lists);
    let Some(&((letter, _), ..)) = lists.first() else { return };
    lists.retain(|((own, _), ..)| *own == letter);
    let members = lists.iter().filter_map(|((_, parameter), terms, findings)| {
        Some(seqmail_analyse::Member {
            parameter: *parameter,
            terms,
            analysis: findings.analysis.as_ref()?,
        })
    });
    let family = seqmail_analyse::family(letter, &Vec::from_iter(members)).map(Arc::new);
    lists.into_iter().for_each(|(.., findings)| findings.family = family.clone());
}

/// The letter and the value with which a label such as `For k = 2` ends.
fn parameter(label: &str) -> Option<(char, i64)> {
    let (name, value) = label.rsplit_once('=')?;
    let letter = name.split_whitespace().next_back()?.trim_start_matches(['(', '$']).parse().ok();
    let value: i32 = value.trim().trim_end_matches([')', '$']).parse().ok()?;
    Some((letter.filter(char::is_ascii_lowercase)?, value.into()))
}
