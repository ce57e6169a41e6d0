//! The terms that an explanation corrects or fills in.

use num_traits::Signed;
use seqmail_analyse::{Confidence, Correction, Explanation, Parting};

use super::terms::short;
use crate::report::Findings;
use crate::report::plain::ordinal;

/// More than these are counted, and left to the JSON.
const LISTED: usize = 12;

pub fn remarks(findings: &Findings, explanation: &Explanation) -> impl Iterator<Item = String> {
    corrections(explanation).into_iter().chain(gaps(findings, explanation))
}

/// Such as `Your 10th term looks wrong: 15349 should be 15348.` Less evidence gets softer words.
pub fn corrections(explanation: &Explanation) -> Option<String> {
    let all = &explanation.corrections;
    let subject = match &all[..] {
        [] => return None,
        [one] => format!("{} term", ordinal(one.index)),
        [one, other] => format!("{} and {} terms", ordinal(one.index), ordinal(other.index)),
        [first, ..] => format!("terms from the {} on", ordinal(first.index)),
    };
    let changes = |verb: &str| {
        let change =
            |one: &Correction| format!("{} {verb} be {}", short(&one.given), short(&one.expected));
        listed(all.iter().map(change).collect())
    };
    let (look, are) = if all.len() == 1 { ("looks", "is") } else { ("look", "are") };
    Some(match explanation.confidence {
        Confidence::Strong => format!("Your {subject} {look} wrong: {}.", changes("should")),
        _ => format!("This fits only if your {subject} {are} wrong: {}.", changes("would")),
    })
}

/// Such as `They part from it at the 13th term, which is less by 1.`
pub fn parting(parting: &Parting) -> String {
    let place = ordinal(parting.index);
    match &parting.differences[..] {
        [only] => {
            let side = if only.is_negative() { "less" } else { "greater" };
            format!(
                "They part from it at the {place} term, which is {side} by {}.",
                short(&only.abs())
            )
        }
        several => {
            let differences = listed(several.iter().map(short).collect());
            format!("They part from it at the {place} term; yours less its are {differences}.")
        }
    }
}

/// Such as `The missing terms are a(3) = 9 and a(6) = 36.`
fn gaps(findings: &Findings, explanation: &Explanation) -> Option<String> {
    let values =
        findings.filled(explanation).map(|(index, value)| format!("a({index}) = {}", short(value)));
    missing(values.collect())
}

pub fn missing(values: Vec<String>) -> Option<String> {
    let subject = if values.len() == 1 { "term is" } else { "terms are" };
    (!values.is_empty()).then(|| format!("The missing {subject} {}.", listed(values)))
}

fn listed(mut items: Vec<String>) -> String {
    if items.len() > LISTED {
        let more = format!("{} more", items.len() - LISTED);
        items.splice(LISTED.., [more]);
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
