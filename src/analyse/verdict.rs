//! Orders confirmed guesses, groups those that predict alike, and says how sure each is.

use super::confirm::Confirmed;
use super::page::Page;
use super::{Comparison, Confidence, Explanation, transform};

/// The evidence at which next terms are almost always right, as measured on left-out entries.
const STRONG_BITS: f64 = 30.0;
/// The evidence that random terms reach less than once in a hundred times.
const PLAUSIBLE_BITS: f64 = 12.0;
/// Below this a formula is no shorter than the terms that it would explain.
pub const WEAK_BITS: f64 = -3.0;
/// A strong explanation is this far ahead of any that predicts otherwise.
const LEAD_BITS: f64 = 8.0;
/// An explanation this far behind one that contradicts it is not worth the reader's time.
pub const OUTCLASSED_BITS: f64 = 25.0;
/// Terms beyond those that the formula's own cost pays for; fewer are never strong.
const STRONG_CONFIRMATIONS: usize = 3;

const MOST_GROUPS: usize = 3;
const MOST_IN_A_GROUP: usize = 4;
const COMPARED_TERMS: usize = 10;

/// Confirmed guesses that predict the same terms, best first.
pub struct Group<'a> {
    members: Vec<&'a Confirmed>,
    /// The merit of the members together: agreement adds their chances.
    merit: f64,
}

fn disagreement(x: &Confirmed, y: &Confirmed) -> Option<usize> {
    x.next.iter().zip(&y.next).position(|(x, y)| x != y)
}

/// The groups, best first. Guesses that predict nothing come last, together.
pub fn groups(confirmed: &[Confirmed]) -> Vec<Group<'_>> {
    let mut ordered: Vec<&Confirmed> = confirmed
        .iter()
        .filter(|one| one.merit >= WEAK_BITS)
        .collect();
    ordered.sort_by(|x, y| y.merit.total_cmp(&x.merit));
    let mut groups: Vec<Group> = Vec::new();
    for one in ordered {
        let agrees = |other: &&Confirmed| {
            other.next.is_empty() == one.next.is_empty() && disagreement(one, other).is_none()
        };
        match groups
            .iter_mut()
            .find(|group| group.members.iter().all(agrees))
        {
            Some(group) => {
                group.merit += (1.0 + (one.merit - group.merit).exp2()).log2();
                group.members.push(one);
            }
            None => groups.push(Group {
                members: vec![one],
                merit: one.merit,
            }),
        }
    }
    let idle =
        |group: &Group| group.members[0].next.is_empty() && group.members[0].evidence < STRONG_BITS;
    groups.sort_by(|x, y| idle(x).cmp(&idle(y)).then(y.merit.total_cmp(&x.merit)));
    groups
}

/// How many given terms the cost of the formula is worth.
fn fitted(one: &Confirmed) -> usize {
    one.view
        .given
        .information
        .iter()
        .take_while(|&&bits| bits < one.bits)
        .count()
        .min(one.checked)
}

fn confidence(one: &Confirmed, groups: &[Group]) -> Confidence {
    let rivals = groups
        .iter()
        .filter(|group| disagreement(one, group.members[0]).is_some());
    let own = groups.iter().find(|group| {
        group
            .members
            .iter()
            .any(|member| std::ptr::eq(*member, one))
    });
    let lead = own.map_or(one.merit, |group| group.merit)
        - rivals
            .map(|group| group.merit)
            .fold(f64::NEG_INFINITY, f64::max);
    let confirmed = one.checked - fitted(one) >= STRONG_CONFIRMATIONS;
    if one.evidence >= STRONG_BITS && lead >= LEAD_BITS && confirmed && !one.next.is_empty() {
        Confidence::Strong
    } else if one.evidence >= PLAUSIBLE_BITS && lead > -LEAD_BITS {
        Confidence::Plausible
    } else {
        Confidence::Weak
    }
}

/// Whether a longer search is unlikely to change the answer.
pub fn is_settled(groups: &[Group]) -> bool {
    let settles = |one: &&Confirmed| {
        one.next.len() >= super::confirm::PREDICTED / 2
            && confidence(one, groups) == Confidence::Strong
    };
    groups
        .first()
        .is_some_and(|group| group.members.iter().any(settles))
}

/// The explanations to show, for `count` given terms.
pub fn explanations(groups: &[Group], count: usize, offset: Option<i64>) -> Vec<Explanation> {
    let mut shown: Vec<Explanation> = Vec::new();
    let best = groups.first().map_or(0.0, |group| group.merit);
    let contenders = groups
        .iter()
        .take(MOST_GROUPS)
        .filter(|group| group.merit > best - OUTCLASSED_BITS);
    for (number, group) in contenders.enumerate() {
        let first = shown.len();
        let leader = group.members[0];
        let longest = group
            .members
            .iter()
            .map(|one| one.next.len())
            .max()
            .unwrap_or(0);
        let mut longest_shown = 0;
        for one in &group.members {
            let same_kind = |other: &Explanation| {
                other.method == method(one) && other.uses.is_empty() == one.guess.beside.is_none()
            };
            let repeats = shown[first..]
                .iter()
                .filter(|other| same_kind(other))
                .count()
                > usize::from(one.guess.beside.is_some());
            let crowded = shown.len() - first >= MOST_IN_A_GROUP
                || one.merit < leader.merit - 2.0 * OUTCLASSED_BITS;
            let roundabout = one.view.steps.len()
                > leader.view.steps.len() + usize::from(one.guess.rule.copy_of.is_some());
            let goes_further = one.next.len() > longest_shown && one.next.len() == longest;
            if shown.len() == first || goes_further || !(repeats || crowded || roundabout) {
                let explanation = explain(one, confidence(one, groups), number, count, offset);
                if shown
                    .iter()
                    .all(|other| other.statement != explanation.statement)
                {
                    longest_shown = longest_shown.max(one.next.len());
                    shown.push(explanation);
                }
            }
        }
    }
    shown
}

fn method(one: &Confirmed) -> &'static str {
    if one.guess.method == "table" && !one.view.is_plain() {
        "transform"
    } else {
        one.guess.method
    }
}

fn explain(
    one: &Confirmed,
    confidence: Confidence,
    group: usize,
    count: usize,
    offset: Option<i64>,
) -> Explanation {
    let mut statement = Page::write(&one.rule, offset);
    if let Some(title) = transform::title(&one.view.steps, one.guess.rule.copy_of.as_ref()) {
        statement.text = format!("{title}: {}", statement.text);
    }
    Explanation {
        method: method(one).to_owned(),
        statement: statement.text,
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
    let (fitted, bits) = (fitted(one), one.evidence.max(0.0));
    let mut why = match one.checked - fitted {
        0 => "It fits, but takes about as much to state as the terms themselves.".to_owned(),
        more => format!(
            "It takes as much to state as {fitted} of the terms, and {more} more confirm it: {bits:.0} bits of evidence."
        ),
    };
    if one.checked < count {
        why += &format!(
            " Only the first {} of the {count} terms could be checked.",
            one.checked
        );
    } else if !one.view.can_predict() {
        why += " The transform loses information, so nothing is predicted.";
    } else if one.evidence >= STRONG_BITS && confidence < Confidence::Strong && !one.next.is_empty()
    {
        why += " More terms would rule out its rivals.";
    }
    why
}

fn comparison(one: &Confirmed) -> Option<Comparison> {
    let source = one.guess.beside.as_ref()?;
    let start = usize::try_from(-source.shift).unwrap_or(0);
    let pairs = one
        .view
        .exact()?
        .iter()
        .skip(start)
        .cloned()
        .zip(source.from(start));
    let (transformed, entry_terms) = pairs.take(COMPARED_TERMS).unzip();
    Some(Comparison {
        transform: transform::chain_name(&one.view.steps),
        transformed,
        entry: source.id,
        entry_terms,
    })
}

/// Names the first term on which the two best groups differ, if both are worth believing.
pub fn deciding_term(explanations: &[Explanation], count: usize) -> Option<String> {
    let best = explanations.first()?;
    let rival = explanations.iter().find(|other| {
        other.group != best.group && other.evidence > best.evidence.min(PLAUSIBLE_BITS) - LEAD_BITS
    })?;
    let at = best
        .next
        .iter()
        .zip(&rival.next)
        .position(|(x, y)| x != y)?;
    let (index, ours, theirs) = (
        best.origin + (count + at) as i64,
        &best.next[at],
        &rival.next[at],
    );
    Some(format!(
        "Term {}, a({index}), would decide: the first explanation gives {ours}, its rival {theirs}.",
        count + at + 1
    ))
}
