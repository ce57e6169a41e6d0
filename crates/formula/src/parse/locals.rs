//! The names that a definition defines for itself: abbreviations, and other sequences.

use std::collections::BTreeMap;
use std::sync::Arc;

use seqmail_math::Q;

use super::clauses::Head;
use super::expression::{Local, Parser};
use super::names::{has_name, renamed};
use super::statement::rule_with;
use super::{Entries, ParseError};
use crate::{Definition, Expr, N, Rule, Sequence, SeriesKind, Typed};

/// No formula needs more, and each may multiply the size of the tree.
const MOST_LOCALS: usize = 8;

/// The stated terms of each sequence, by name and index.
pub type Stated = BTreeMap<String, BTreeMap<i64, Q>>;

/// The first index and the terms from it, which must leave no gap.
pub fn first_terms(stated: &Stated, name: &str) -> Result<(Option<i64>, Vec<Q>), ParseError> {
    let Some(terms) = stated.get(name) else { return Ok((None, Vec::new())) };
    let start = terms.keys().next().copied();
    let is_run = terms.keys().zip(start.unwrap_or(0)..).all(|(&index, wanted)| index == wanted);
    if is_run {
        Ok((start, terms.values().cloned().collect()))
    } else {
        Err(ParseError::FirstTerms)
    }
}

/// Reads each clause once all that it names have been read. Those that name the main sequence, or
/// one another in a circle, are handed back.
pub fn locals<'a>(
    mut clauses: Vec<&'a str>,
    stated: &Stated,
    entries: Entries,
) -> Result<(Vec<Local>, Vec<&'a str>), ParseError> {
    if clauses.len() > MOST_LOCALS {
        return Err(ParseError::SeveralRules);
    }
    let mut found = Vec::new();
    loop {
        let heads: Vec<Head> = clauses.iter().filter_map(|clause| Head::of(clause)).collect();
        let is_ready = |head: &Head| {
            let others = heads.iter().map(|other| other.name).filter(|&other| other != head.name);
            !others.chain(["a"]).any(|other| has_name(head.rest, other))
        };
        let Some(ready) = heads.iter().position(is_ready) else { return Ok((found, clauses)) };
        let local = local(&heads[ready], clauses.remove(ready), stated, entries, &found)?;
        found.push(local);
    }
}

fn local(
    head: &Head,
    clause: &str,
    stated: &Stated,
    entries: Entries,
    known: &[Local],
) -> Result<Local, ParseError> {
    let letters =
        head.arguments.iter().map(|one| one.parse::<char>().ok()).collect::<Option<Vec<char>>>();
    let is_plain = !has_name(head.rest, head.name) && !stated.contains_key(head.name);
    let (parameters, value) = match letters {
        Some(letters) if is_plain => (letters, Parser::new(head.rest, entries, known)?.whole()?),
        // A series that an equation defines, as in `g = 1 + x*g^2`.
        Some(letters) if letters.is_empty() => {
            let rule = rule_with(&renamed(clause, head.name, "A"), entries, known)?;
            let series = Typed { rule, origin: None, first: Vec::new() }.definition();
            (letters, series.series(SeriesKind::Ordinary, 0))
        }
        _ => {
            let (origin, first) = first_terms(stated, head.name)?;
            let letter = head.letter().unwrap_or('n').to_string();
            let usual = |text: &str| renamed(&renamed(text, head.name, "a"), &letter, "n");
            let part = match head.arguments[..] {
                // A level of a continued fraction, which is given by the next.
                [index] if index == letter && has_name(head.rest, "x") && first.is_empty() => {
                    Definition::term(0, Parser::new(&usual(head.rest), entries, known)?.whole()?)
                }
                _ => Typed { rule: rule_with(&usual(clause), entries, known)?, origin, first }
                    .definition(),
            };
            (vec!['n'], Expr::Term(Sequence::Part(part.into()), [N].into()))
        }
    };
    Ok(Local { name: head.name.into(), parameters, value })
}

/// Recurrences that name one another, the main one first, as one sequence that interleaves them.
pub fn coupled(
    clauses: &[&str],
    stated: &Stated,
    entries: Entries,
    mut locals: Vec<Local>,
) -> Result<Typed, ParseError> {
    let heads: Vec<Head> = clauses
        .iter()
        .map(|clause| Head::of(clause))
        .collect::<Option<_>>()
        .ok_or(ParseError::SeveralRules)?;
    let count = heads.len() as i64;
    let starts =
        heads.iter().map(|head| first_terms(stated, head.name)).collect::<Result<Vec<_>, _>>()?;
    let (Some(origin), first) = &starts[0] else { return Err(ParseError::FirstTerms) };
    if starts.iter().any(|other| other.0 != Some(*origin) || other.1.len() != first.len()) {
        return Err(ParseError::FirstTerms);
    }
    locals.extend(heads.iter().zip(0..).map(|(head, place): (_, i64)| Local {
        name: head.name.into(),
        parameters: vec!['n'],
        value: Expr::own_term(N * count + place),
    }));
    let cases = heads.iter().map(|head| {
        let index = Parser::new(head.arguments.first().unwrap_or(&""), entries, &[])?.whole()?;
        let shift = (index - N).as_integer().ok_or(ParseError::NoStatement)?;
        let case = Parser::new(head.rest, entries, &locals)?.whole()?.substitute('n', &(N - shift));
        Ok(case)
    });
    let terms: Vec<Q> = (0..first.len())
        .flat_map(|at| starts.iter().map(move |start| start.1[at].clone()))
        .collect();
    let merged: Arc<Definition> =
        Rule::Cases(cases.collect::<Result<_, _>>()?).from(origin * count).starting(&terms).into();
    let rule = Rule::Term(Expr::Term(Sequence::Part(merged), [N * count].into()));
    Ok(Typed { rule, origin: Some(*origin), first: Vec::new() })
}
