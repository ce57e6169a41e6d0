//! The conjectures among the formula lines of an entry of the OEIS, as claims.

use std::sync::Arc;

use seqmail_formula::parse::Entries;
use seqmail_formula::{Claim, Definition, Expr, N, Rule, parse};
use seqmail_math::Q;

use crate::values::Sides;
use crate::{forms, limits, term_of};

/// Only so many lines are tried as the definition.
const MOST_DEFINITIONS: usize = 24;
/// A conjecture with no range starts where the listed terms bear it out, if that leaves this many.
const FEWEST_AGREEING: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjecture {
    /// Its place among the lines.
    pub line: usize,
    /// It has no definition if no line that is free of doubt gives the entry's terms.
    pub claim: Claim,
}

/// What an entry says of itself.
pub struct Statements {
    /// Its name, and then its formulas.
    pub lines: Vec<String>,
    pub offset: i64,
    pub terms: Vec<Q>,
}

/// `named` finds any entry that the definition names. That stands for its own definition, which
/// may name no other.
pub fn conjectures(
    entry: &Statements,
    named: &dyn Fn(&str) -> Option<Statements>,
) -> Vec<Conjecture> {
    let Statements { lines: texts, offset, terms } = entry;
    let lines = parse::lines(texts);
    let listed = Rule::Listed(None).from(*offset).starting(terms);
    let doubted = lines.iter().enumerate().filter(|(_, line)| line.is_conjectured);
    let mut found: Vec<Conjecture> = doubted
        .filter_map(|(line, text)| Some(Conjecture { line, claim: claim(text.formula, &listed)? }))
        .collect();
    if found.is_empty() {
        return found;
    }
    let given = definition(entry, &|name| definition(&named(name)?, &|_| None).map(Arc::new));
    found.iter_mut().for_each(|one| one.claim.given = given.clone());
    found
}

/// A line that is free of doubt and gives the terms; if there is a choice, one with a recurrence.
fn definition(entry: &Statements, entries: Entries) -> Option<Definition> {
    let lines = parse::lines(&entry.lines);
    let sure = lines.iter().filter(|line| !line.is_conjectured).take(MOST_DEFINITIONS);
    let readings = sure.flat_map(|line| parse::readings(line.formula, entries));
    let definitions: Vec<Definition> =
        readings.filter_map(|typed| typed.fitted(entry.offset, &entry.terms)).collect();
    let is_holonomic = |one: &&Definition| limits::with_budget(|| forms::annihilator(one)).is_ok();
    definitions
        .iter()
        .find(|one| definitions.len() == 1 || is_holonomic(one))
        .or(definitions.first())
        .cloned()
}

fn claim(formula: &str, listed: &Definition) -> Option<Claim> {
    let stated = Claim::parse(formula, &|_| None)
        .ok()
        .filter(|claim| claim.needs_definition() && claim.parameters().is_empty());
    let mut claim = stated.or_else(|| {
        let typed =
            parse::typed(formula, &|_| None).ok().filter(|typed| typed.parameters().is_empty())?;
        let other = typed.fitted(listed.origin, &listed.first)?;
        Some(Claim::equation(Expr::own_term(N), term_of(&other.into(), N)))
    })?;
    if claim.from.is_none() {
        let sides = Sides::of(&Claim { given: Some(listed.clone()), ..claim.clone() });
        let start = sides.start();
        let holds = sides.compare(start, listed.first.len()).holds;
        let agreeing = holds.iter().rev().take_while(|holds| **holds).count();
        claim.from = Some(
            start + if agreeing >= FEWEST_AGREEING { (holds.len() - agreeing) as i64 } else { 0 },
        );
    }
    Some(claim)
}
