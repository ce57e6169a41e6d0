//! Chooses which confirmed guesses to show, and puts them into words.

use super::confirm::Confirmed;
use super::page::{Page, Statement};
use super::verdict::{self, Group, OUTCLASSED_BITS, STRONG_BITS};
use super::{Comparison, Confidence, Explanation, transform};

const MOST_GROUPS: usize = 3;
const MOST_IN_A_GROUP: usize = 3;
/// Wording takes time, so only this many of a group's transformed members compete to be shown.
const WORDED: usize = 8;
/// A second formula of the same kind is shown when it is at most this much harder to read.
const ALTERNATIVE_BITS: f64 = 20.0;
const COMPARED_TERMS: usize = 10;

/// The explanations to show, for `count` given terms.
pub fn explanations(groups: &[Group], count: usize, offset: Option<i64>) -> Vec<Explanation> {
    let best = groups.first().map_or(0.0, |group| group.merit);
    let contenders =
        groups.iter().take(MOST_GROUPS).filter(|group| group.merit > best - OUTCLASSED_BITS);
    let shown = contenders.enumerate().flat_map(|(number, group)| {
        let members = group
            .members
            .iter()
            .enumerate()
            .filter(|(place, one)| *place < WORDED || one.view.is_plain());
        let worded = members.map(|(_, one)| {
            let statement = Page::write(&one.rule, offset);
            (
                difficulty(one, &statement),
                explain(one, statement, verdict::confidence(one, groups), number, count),
            )
        });
        choose(worded.collect())
    });
    shown.collect()
}

/// How hard a statement is to read and check by hand, in bits. Each entry has to be looked up,
/// unless the statement is just that the terms are that entry.
fn difficulty(one: &Confirmed, statement: &Statement) -> f64 {
    let lookups = if one.view.is_plain() && one.guess.rule.copy_of.is_some() {
        0
    } else {
        statement.uses.len()
    };
    let derivatives = statement.text.matches('\'').count();
    one.bits / 2.0
        + 8.0 * derivatives as f64
        + statement.text.len() as f64 / 4.0
        + 12.0 * lookups as f64
        + 6.0 * one.view.steps.len() as f64
}

/// The simplest of a group, then those that add something: a formula that needs no table, a
/// relation to the table, a longer prediction, or another method that is nearly as simple.
fn choose(mut worded: Vec<(f64, Explanation)>) -> Vec<Explanation> {
    worded.sort_by(|x, y| y.1.confidence.cmp(&x.1.confidence).then(x.0.total_cmp(&y.0)));
    let simplest = worded.first().map_or(0.0, |first| first.0);
    let mut shown: Vec<Explanation> = Vec::new();
    for (difficulty, one) in worded {
        let first_of_kind = shown.iter().all(|other| other.uses.is_empty() != one.uses.is_empty());
        let needed = first_of_kind
            && (one.uses.is_empty() || difficulty < simplest + 2.0 * ALTERNATIVE_BITS);
        let goes_further = shown.iter().all(|other| other.next.len() < one.next.len());
        let fresh = shown.iter().all(|other| {
            other.method != one.method && (other.uses != one.uses || one.uses.is_empty())
        });
        let new = shown.iter().all(|other| {
            other.statement != one.statement && !other.other_forms.contains(&one.statement)
        });
        if new
            && (needed
                || goes_further
                || fresh
                    && shown.len() < MOST_IN_A_GROUP
                    && difficulty < simplest + ALTERNATIVE_BITS)
        {
            shown.push(one);
        }
    }
    shown
}

fn explain(
    one: &Confirmed,
    statement: Statement,
    confidence: Confidence,
    group: usize,
    count: usize,
) -> Explanation {
    let title = transform::title(&one.view.steps, one.guess.rule.copy_of.as_ref())
        .map(|title| title + ": ");
    let extent = (one.checked < count).then(|| format!(", for the first {} terms", one.checked));
    let method = if one.guess.method == "table" && !one.view.is_plain() {
        "transform"
    } else {
        one.guess.method
    };
    Explanation {
        method: method.to_owned(),
        statement: title.unwrap_or_default() + &statement.text + &extent.unwrap_or_default(),
        other_forms: statement.forms,
        confidence,
        why: why(one, confidence, count),
        evidence: one.evidence,
        origin: statement.origin,
        uses: statement.uses,
        next: one.next.clone(),
        gp: statement.gp.filter(|_| !one.next.is_empty()),
        comparison: comparison(one),
        group,
    }
}

fn why(one: &Confirmed, confidence: Confidence, count: usize) -> String {
    let (fitted, bits) = (one.fitted(), one.evidence.max(0.0));
    let mut why = match one.checked - fitted {
        0 => "It fits, but takes about as much to state as the terms themselves.".to_owned(),
        more => format!(
            "It takes as much to state as {fitted} of the terms, and is confirmed by {more} more: {bits:.0} bits of evidence."
        ),
    };
    if one.checked < count {
        why += &format!(" Only the first {} of the {count} terms could be checked.", one.checked);
    } else if !one.view.can_predict() {
        why += " The transform loses information, so nothing is predicted.";
    } else if one.evidence >= STRONG_BITS && confidence < Confidence::Strong && !one.next.is_empty()
    {
        why += " More terms would settle it.";
    }
    why
}

fn comparison(one: &Confirmed) -> Option<Comparison> {
    let source = one.guess.beside.as_ref()?;
    let start = usize::try_from(-source.shift).unwrap_or(0);
    let pairs = one.view.exact()?.iter().skip(start).cloned().zip(source.from(start));
    let (transformed, entry_terms) = pairs.take(COMPARED_TERMS).unzip();
    Some(Comparison {
        transform: transform::chain_name(&one.view.steps),
        transformed,
        entry: source.id,
        entry_terms,
    })
}

/// Names the first term on which the best explanation differs from a rival shown beside it.
pub fn deciding_term(explanations: &[Explanation], count: usize) -> Option<String> {
    let best = explanations.first()?;
    let differences = explanations.iter().filter_map(|rival| {
        Some((best.next.iter().zip(&rival.next).position(|(x, y)| x != y)?, rival))
    });
    let (at, rival) = differences.into_iter().next()?;
    let (index, ours, theirs) =
        (best.origin + (count + at) as i64, &best.next[at], &rival.next[at]);
    Some(format!(
        "Term {}, a({index}), would decide: the first explanation gives {ours}, its rival {theirs}.",
        count + at + 1
    ))
}
