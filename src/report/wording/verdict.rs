//! The one thing that a sender most wants to know about each request.

use seqmail_analyse::{Confidence, Details as _, Explanation};
use seqmail_table::{Edit, Kind, Match};

use super::{matches, mending, quote, words};
use crate::report::document::{Line, Tone, Verdict};
use crate::report::plain::{clip, count, sentence, thousands};
use crate::report::{Answer, Findings, Receipt, Status};
use crate::request::Mode;

/// With more matches than this, the terms do not tell the entries apart, and more are asked for.
const TOO_MANY_MATCHES: usize = 20;

/// A weak formula of more characters than this is not a simple fit, and heads no answer.
const LONGEST_SIMPLE_FIT: usize = 120;

/// The most telling of the things that were found.
enum Lead<'a> {
    Table,
    Formula(&'a Explanation),
    /// A near match, an overlap, or one half of some fractions.
    Partial(&'a Match),
    /// A weak formula, which is all that so few terms can have.
    SimplestFit(&'a Explanation),
    Nothing,
}

fn lead(findings: &Findings) -> Lead<'_> {
    let best = findings.explanations().first();
    let at_least = |level| best.filter(|best| best.confidence >= level);
    let decisive = findings.searches.len() == 1 && findings.total() <= TOO_MANY_MATCHES;
    // An entry that has under half of the terms says less than a formula that has them all.
    let is_slight =
        |found: &Match| found.kind == Kind::Overlap && 2 * found.length < findings.terms.len();
    match (at_least(Confidence::Strong), findings.best_match(), at_least(Confidence::Plausible)) {
        // Whoever has a formula wants a better one first, and the entry after it.
        (Some(strong), ..) if findings.formula.is_some() && strong.heading().is_some() => {
            Lead::Formula(strong)
        }
        (strong, ..) if findings.is_in_table() && (decisive || strong.is_none()) => Lead::Table,
        (Some(strong), ..) => Lead::Formula(strong),
        (_, Some(found), Some(plausible)) if is_slight(found) => Lead::Formula(plausible),
        (_, Some(found), _) => Lead::Partial(found),
        (.., Some(plausible)) => Lead::Formula(plausible),
        _ => match best.filter(|best| {
            findings.mode == Mode::Analyse
                && (!best.next.is_empty() || best.uses.is_empty())
                && best.statement.len() <= LONGEST_SIMPLE_FIT
        }) {
            Some(weak) => Lead::SimplestFit(weak),
            None => Lead::Nothing,
        },
    }
}

/// Whether the verdict rests on a formula, whose grounds then come before the table's matches.
pub fn rests_on_formula(findings: &Findings) -> bool {
    matches!(lead(findings), Lead::Formula(_) | Lead::SimplestFit(_))
}

/// Whether the sender is left without a firm answer.
pub fn is_open(findings: &Findings) -> bool {
    match lead(findings) {
        Lead::Table => false,
        Lead::Formula(best) => best.confidence < Confidence::Strong,
        Lead::Partial(_) | Lead::SimplestFit(_) | Lead::Nothing => true,
    }
}

/// How a batch's tally counts an answer.
pub fn kind(answer: &Answer) -> &'static str {
    match answer {
        Answer::Sequence(findings) => match lead(findings) {
            Lead::Table => "found",
            Lead::Formula(best) if best.confidence == Confidence::Strong => {
                if best.corrections.is_empty() { "explained" } else { "corrected" }
            }
            Lead::Formula(_) => "with a plausible formula",
            Lead::Partial(_) => "nearly matched",
            Lead::SimplestFit(_) => "with only a weak fit",
            Lead::Nothing => "not found",
        },
        Answer::Entry { entry: Some(_), .. } => "found",
        Answer::Entry { entry: None, .. } => "not found",
        Answer::Words(search) if search.found.total > 0 => "found",
        Answer::Words(_) => "not found",
        Answer::Submission(receipt) => match receipt.status {
            Status::Pending(_) | Status::Repeated(_) => "submitted",
            Status::Checked => "checked",
            Status::Refused(_) => "not taken",
        },
        Answer::Help => "for instructions",
        Answer::Invalid { .. } => "not understood",
    }
}

/// The verdict, quoting at most `chars` characters of a name or a formula.
pub fn of(answer: &Answer, chars: usize) -> Verdict {
    match answer {
        Answer::Sequence(findings) => of_findings(findings, chars),
        Answer::Entry { entry: Some(entry), .. } => {
            Verdict::new(Tone::Good, "Found", quote::entry(entry.id, &entry.name, chars))
        }
        Answer::Entry { id, entry: None } => {
            Verdict::new(Tone::Neutral, "Not found", format!("{id} is not in this table."))
        }
        Answer::Words(search) => words::verdict(search, chars),
        Answer::Submission(receipt) => of_receipt(receipt, chars),
        Answer::Help => {
            let offer = "Send the first terms of a sequence, and learn what it is.";
            Verdict::new(Tone::Neutral, "How to ask", offer)
        }
        Answer::Invalid { error, .. } => {
            Verdict::new(Tone::Bad, "Not understood", clip(&sentence(error), 2 * chars))
        }
    }
}

fn of_findings(findings: &Findings, chars: usize) -> Verdict {
    let lead = lead(findings);
    let mut verdict = match lead {
        Lead::Table if findings.searches.len() == 1 && findings.total() > TOO_MANY_MATCHES => {
            let label = format!("Best of {}", thousands(findings.total()));
            Verdict::new(Tone::Unsure, label, best_entries(findings, chars))
        }
        Lead::Table => Verdict::new(Tone::Good, "Found", best_entries(findings, chars)),
        Lead::Formula(best) => {
            let statement = Line::default().code(clip(&best.statement, chars));
            match best.confidence {
                Confidence::Strong if findings.formula.is_some() => {
                    Verdict::new(Tone::Good, "Seems equal", statement)
                }
                Confidence::Strong if !best.corrections.is_empty() => {
                    Verdict::new(Tone::Good, "Corrected", statement)
                }
                Confidence::Strong => Verdict::new(Tone::Good, "Explained", statement),
                _ => Verdict::new(Tone::Unsure, "Plausible", statement),
            }
        }
        Lead::Partial(found) => {
            let label = match found.kind {
                Kind::Near => "Near match",
                Kind::Overlap => "Overlap",
                Kind::Exact | Kind::Unsigned => "Partly found",
            };
            Verdict::new(Tone::Unsure, label, best_entries(findings, chars))
        }
        Lead::SimplestFit(best) => Verdict::new(
            Tone::Neutral,
            "Simplest fit",
            Line::default().code(clip(&best.statement, chars)),
        ),
        Lead::Nothing => {
            let outcome = match findings.analysis {
                None => "No entry has these terms.",
                Some(_) if findings.formula.is_some() => "No entry or other form.",
                Some(_) => "No entry or convincing formula.",
            };
            Verdict::new(Tone::Neutral, "Not found", outcome)
        }
    };
    if let Lead::Formula(best) | Lead::SimplestFit(best) = lead {
        verdict.remarks.extend(mending::remarks(findings, best));
    }
    verdict.remarks.extend(table_remark(findings, &lead));
    let formula = findings.explanations().first().filter(|best| best.confidence > Confidence::Weak);
    if formula.is_some() && !matches!(lead, Lead::Formula(_)) {
        verdict.remarks.push("A formula fits as well; it is given below.".into());
    }
    verdict
}

/// The best entry; for fractions, that of each half which has one.
fn best_entries(findings: &Findings, chars: usize) -> Line {
    let chars = chars / findings.searches.len().max(1);
    let mut line = Line::default();
    for search in &findings.searches {
        let Some(found) = search.found.matches.first() else {
            continue;
        };
        if !line.0.is_empty() {
            line = line.plain(" ");
        }
        if let Some(part) = search.part {
            line = line.plain(format!("{}: ", matches::part_name(part)));
        }
        line = line.then(quote::entry(found.id, &found.name, chars));
    }
    line
}

fn table_remark(findings: &Findings, lead: &Lead<'_>) -> Option<String> {
    let [search] = findings.searches.as_slice() else {
        return None;
    };
    let signs = match search.found.matches.first() {
        Some(best) if best.kind == Kind::Unsigned => "The signs differ. ",
        _ => "",
    };
    let remark = match (search.found.total, lead) {
        (0, Lead::Partial(found)) => matches::difference(found, &findings.terms),
        // A formula can fit a slip, so an entry that is one slip away must not go unnoticed.
        (0, Lead::Formula(best) | Lead::SimplestFit(best)) => match search.found.matches.first() {
            Some(near) if is_corrected_alike(near, best) => {
                format!("So corrected, they are {}.", near.id)
            }
            Some(near) if near.edits.len() == 1 => format!(
                "No entry has these terms, but {} comes close. {}",
                near.id,
                matches::difference(near, &findings.terms)
            ),
            _ if findings.modulus().is_some() || !best.corrections.is_empty() => String::new(),
            _ => "No entry has these terms as they stand.".into(),
        },
        (1..=TOO_MANY_MATCHES, Lead::Formula(_)) => {
            format!("{signs}The table has it as {}.", search.found.matches.first()?.id)
        }
        (0 | 1, _) => signs.trim_end().into(),
        (total @ 2..=TOO_MANY_MATCHES, _) => {
            let others = count(total - 1, "other entry has", "other entries have");
            format!("{signs}{others} these terms too.")
        }
        (total, _) => format!(
            "{signs}{} entries have these terms. More terms would tell them apart.",
            thousands(total)
        ),
    };
    (!remark.is_empty()).then_some(remark)
}

/// Whether the entry differs from the terms just where the formula does.
fn is_corrected_alike(near: &Match, best: &Explanation) -> bool {
    let changes = near.edits.iter().map(|edit| match edit {
        Edit::Changed { query_index, expected, .. } => Some((*query_index, expected)),
        Edit::Dropped { .. } | Edit::Added { .. } => None,
    });
    !near.edits.is_empty()
        && changes.eq(best.corrections.iter().map(|one| Some((one.index, one.expected.numer()))))
}

fn of_receipt(receipt: &Receipt, chars: usize) -> Verdict {
    let mut verdict = match &receipt.status {
        Status::Pending(number) => {
            Verdict::new(Tone::Good, "Received", format!("This is submission {number}."))
        }
        Status::Repeated(number) => {
            let news = format!("You have already sent this, as submission {number}.");
            Verdict::new(Tone::Good, "Received", news)
        }
        Status::Checked => {
            return Verdict::new(Tone::Neutral, "Checked", "It is in order, but was not kept.");
        }
        Status::Refused(reason) => {
            return Verdict::new(Tone::Bad, "Not taken", clip(&sentence(reason), 2 * chars));
        }
    };
    let next = "It cannot be found until the operator accepts it. You will be told either way.";
    verdict.remarks.push(next.into());
    verdict
}
