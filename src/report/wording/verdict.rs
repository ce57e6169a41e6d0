//! The verdict in words: the one thing that a sender most wants to know about each request.

use seqmail_analyse::{Explanation, Parting};
use seqmail_formula::print;
use seqmail_table::{Edit, Kind, Match};

use super::terms::short;
use super::{constant, family, matches, mending, proofs, quote, words};
use crate::report::document::{Banner, Line};
use crate::report::plain::{clip, count, ordinal, sentence, thousands};
use crate::report::{Answer, Findings, Fork, Lead, Outcome, Source, Status, Trial};

/// A wanted term is written out up to this many times the length of a quoted formula.
const VALUE_ALLOWANCE: usize = 10;

/// The verdict, quoting at most `chars` characters of a name or a formula.
pub fn of(answer: &Answer, chars: usize) -> Banner {
    let (label, tone, _) = answer.outcome().words();
    let plain = |text: String| Banner::new(tone, label, text);
    match answer {
        Answer::Sequence(findings) => of_findings(findings, chars),
        Answer::Entry { entry: Some(entry), .. } => {
            Banner::new(tone, label, quote::entry(entry.id, &entry.name, chars))
        }
        Answer::Entry { id, entry: None } => plain(format!("{id} is not in this table.")),
        Answer::Constant(number) => Banner::new(tone, label, constant::headline(number, chars)),
        Answer::Parametric(typed) => Banner::new(tone, label, family::headline(typed, chars)),
        Answer::Proofs(tried) => Banner::new(tone, label, proofs::headline(tried, chars)),
        Answer::Words(search) => Banner::new(tone, label, words::headline(search, chars)),
        Answer::Submission(receipt) => {
            let pending = |news| Banner {
                remarks: vec![
                    "It cannot be found until the operator accepts it. You will be told either way."
                        .into(),
                ],
                ..plain(news)
            };
            match &receipt.status {
                Status::Pending(number) => pending(format!("This is submission {number}.")),
                Status::Repeated(number) => {
                    pending(format!("You have already sent this, as submission {number}."))
                }
                Status::Checked => plain("It is in order, but was not kept.".into()),
                Status::Refused(reason) => plain(clip(&sentence(reason), 2 * chars)),
            }
        }
        Answer::Help => plain("Send the first terms of a sequence, and learn what it is.".into()),
        Answer::Invalid { error, .. } => plain(clip(&sentence(error), 2 * chars)),
    }
}

fn of_findings(findings: &Findings, chars: usize) -> Banner {
    let (outcome, mut remarks) = (findings.verdict.outcome, Vec::new());
    let (label, tone, _) = outcome.words();
    let label = match outcome {
        Outcome::BestOf => format!("{label} {}", thousands(findings.total())),
        _ => label.into(),
    };
    let grounds = match &findings.trial {
        Some(trial) => of_trial(trial, findings, chars),
        None => grounds(findings, chars),
    };
    if outcome != Outcome::Page {
        remarks.extend(value_remarks(findings));
        remarks.extend(gap_remarks(findings));
        let (formula, table) = (formula_remark(findings, chars), table_remark(findings));
        let is_partial = findings.verdict.lead == Lead::Table && !findings.is_in_table();
        remarks.extend(
            if is_partial { [table, formula] } else { [formula, table] }.into_iter().flatten(),
        );
        remarks.extend(findings.verdict.fork.as_ref().and_then(|fork| fork_remark(fork, findings)));
    }
    Banner { tone, label, headline: values(findings, chars).then(grounds), remarks }
}

/// What the verdict rests on.
fn grounds(findings: &Findings, chars: usize) -> Line {
    let code = |statement: &str| Line::default().code(clip(statement, chars));
    match (findings.verdict.outcome, findings.verdict.lead) {
        (Outcome::Page, _) => {
            words::page(findings.total(), findings.details.page, findings.best_match()).into()
        }
        (_, Lead::Table) => best_entries(findings, chars),
        (_, Lead::Formula) => code(findings.trusted().map_or("", |best| &best.statement)),
        (_, Lead::Parting) => {
            let (index, rule) =
                findings.parting().map(|parting| (parting.index, &parting.rule)).unzip();
            let lead = format!("The first {} terms follow a formula: ", index.unwrap_or_default());
            Line::from(lead).then(code(rule.map_or("", |rule| &rule.statement)))
        }
        (_, Lead::Proof) => {
            let simpler = findings.derived.simpler.as_ref();
            code(&simpler.map(|(form, _)| print::statement(form)).unwrap_or_default())
        }
        (_, Lead::Sender) => {
            code(&findings.formula.as_ref().map(print::statement).unwrap_or_default())
        }
        (Outcome::NotFinished, _) => {
            "No entry, and time ran out in the search for a formula.".into()
        }
        _ if findings.analysis.is_some() => "No entry or convincing formula.".into(),
        _ => "No entry has these terms.".into(),
    }
}

fn of_trial(trial: &Trial, findings: &Findings, chars: usize) -> Line {
    let Some(miss) = &trial.miss else {
        let given = findings.terms.iter().filter(|term| term.number().is_some()).count();
        let share = match trial.fitting == given {
            true => format!("all {given} of your terms"),
            false => format!("the {} of your terms that it reaches", trial.fitting),
        };
        let formula = Line::default().code(clip(&print::statement(&trial.formula), chars));
        let start =
            (trial.origin != trial.formula.origin).then(|| format!(", from n = {}", trial.origin));
        return formula.plain(format!(" gives {share}{}.", start.unwrap_or_default()));
    };
    let (computed, given) = (short(&miss.computed), short(&miss.given));
    format!("At n = {} your formula gives {computed}, but your term is {given}.", miss.index).into()
}

/// The terms that were asked for, leading up to their source.
fn values(findings: &Findings, chars: usize) -> Line {
    let found = findings.values.iter().filter_map(|one| Some((one.index, one.found.as_ref()?)));
    let mut line = Line::default();
    for (index, (value, source)) in found {
        let whole = value.to_string();
        let value = if whole.len() <= VALUE_ALLOWANCE * chars { whole } else { short(value) };
        let caveat = if *source == Source::Formula { " (conjectured)" } else { "" };
        line = line.code(format!("a({index}) = {value}")).plain(format!("{caveat}, "));
    }
    match findings.verdict.lead {
        _ if line.0.is_empty() => line,
        Lead::Parting | Lead::Nothing => line.plain("and "),
        _ => line.plain(if findings.trial.is_none() { "from " } else { "and " }),
    }
}

fn value_remarks(findings: &Findings) -> impl Iterator<Item = String> {
    let (found, missing): (Vec<_>, Vec<_>) =
        findings.values.iter().partition(|one| one.found.is_some());
    let first =
        findings.terms[0].number().filter(|_| findings.offset.is_none() && !found.is_empty());
    let counting =
        first.map(|first| format!("This counts from a({}) = {}.", findings.origin(), short(first)));
    let why = match findings.trusted_forms().is_empty() {
        true => "no formula was found that goes on",
        false => "it is out of the formula's range, or too long or too slow to compute",
    };
    let missing =
        missing.into_iter().map(move |one| format!("There is no a({}): {why}.", one.index));
    counting.into_iter().chain(missing)
}

/// The terms that the lead fills in or corrects.
fn gap_remarks(findings: &Findings) -> Vec<String> {
    match (findings.verdict.lead, findings.trusted()) {
        (Lead::Formula, Some(best)) => mending::remarks(findings, best).collect(),
        (Lead::Parting, _) => findings.parting().map(mending::parting).into_iter().collect(),
        _ => mending::missing(findings.verdict.filled.iter().map(short).collect())
            .into_iter()
            .collect(),
    }
}

/// The formula, where something else leads.
fn formula_remark(findings: &Findings, chars: usize) -> Option<String> {
    let statement = || Some(clip(&findings.explanations().first()?.statement, chars));
    match (findings.verdict.outcome, findings.verdict.lead) {
        (Outcome::False, Lead::Formula) => Some(format!("What fits them is {}.", statement()?)),
        (Outcome::SeemsEqual, _) => {
            Some("It gives all the terms that were computed, but could not be proved equal.".into())
        }
        (Outcome::Computed, _) if findings.derived.recurrence.is_some() => {
            Some("No simpler form was found; its recurrence is given below.".into())
        }
        (Outcome::Computed, _) if findings.analysis.is_some() => {
            Some("No simpler form was found.".into())
        }
        (_, Lead::Table) if findings.trusted().is_some() || findings.verdict.fork.is_some() => {
            let lead = if findings.trusted().is_some() {
                "A formula for it"
            } else {
                "A formula fits too"
            };
            Some(format!("{lead}: {}.", statement()?))
        }
        (_, Lead::Table) if super::explanation::is_shown(findings) => {
            Some(match findings.formula {
                Some(_) => "Other forms of your formula are given below.".into(),
                None => "A formula is given below.".into(),
            })
        }
        _ => None,
    }
}

/// Names the term that would decide between the best entry and the best formula.
fn fork_remark(fork: &Fork, findings: &Findings) -> Option<String> {
    let (id, by_entry, by_formula) =
        (findings.best_match()?.id, short(&fork.by_entry), short(&fork.by_formula));
    let known = findings.terms.iter().rposition(|term| term.number().is_some())?;
    let term = match fork.distance {
        0 => "next".into(),
        distance => ordinal(known + 1 + distance),
    };
    let rival = match findings.verdict.lead {
        Lead::Table => String::new(),
        _ => format!("{id} has your terms too, perhaps by chance. "),
    };
    Some(format!(
        "{rival}The {term} term decides: {by_formula} by the formula, {by_entry} by {id}."
    ))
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

fn table_remark(findings: &Findings) -> Option<String> {
    let [search] = findings.searches.as_slice() else {
        return None;
    };
    let (total, verdict) = (search.found.total, &findings.verdict);
    let Some(best) = search.found.matches.first().filter(|_| total > 0) else {
        return near_remark(findings);
    };
    let signs = if best.kind == Kind::Unsigned { "The signs differ. " } else { "" };
    let is_named = verdict.lead == Lead::Table && findings.trial.is_none();
    let remark = match verdict.agreeing.map(|rank| search.found.matches[rank].id) {
        _ if verdict.outcome == Outcome::BestOf => {
            "More terms would tell the entries apart.".into()
        }
        _ if is_named && total == 1 => String::new(),
        _ if is_named => format!(
            "{} these terms too.",
            count(total - 1, "other entry has", "other entries have")
        ),
        Some(id) if verdict.outcome == Outcome::SimplestFit => {
            format!("{id} goes on the same way.")
        }
        Some(id) => format!("The table has it as {id}."),
        None if verdict.fork.is_some() => String::new(),
        None if findings.formula.is_some() => format!("The table has it as {}.", best.id),
        None => format!("The table has these terms in {}.", best.id),
    };
    Some(format!("{signs}{remark}").trim_end().to_owned()).filter(|remark| !remark.is_empty())
}

/// A formula can fit a slip, so an entry that is one slip away must not go unnoticed.
fn near_remark(findings: &Findings) -> Option<String> {
    let corrects = findings.trusted().filter(|best| !best.corrections.is_empty());
    let difference = |near| matches::difference(near, &findings.terms);
    Some(match (findings.verdict.lead, findings.best_match()) {
        (Lead::Nothing, Some(near)) if near.edits.len() == 1 => {
            format!("{} comes close, perhaps by chance. {}", near.id, difference(near))
        }
        (Lead::Nothing, _) => return None,
        (Lead::Table, Some(near)) if findings.trial.is_none() => difference(near),
        (_, Some(near)) if corrects.is_some_and(|best| is_corrected_alike(near, best)) => {
            format!("So corrected, they are {}.", near.id)
        }
        (Lead::Parting, Some(near))
            if findings.parting().is_some_and(|parting| parts_alike(near, parting)) =>
        {
            format!("Until then they are those of {}.", near.id)
        }
        (_, Some(near)) if near.edits.len() == 1 => {
            format!("No entry has these terms, but {} comes close. {}", near.id, difference(near))
        }
        _ if findings.modulus().is_some() || corrects.is_some() => return None,
        _ => "No entry has these terms.".into(),
    })
}

fn parts_alike(near: &Match, parting: &Parting) -> bool {
    matches!(near.edits.first(), Some(Edit::Changed { query_index, .. }) if *query_index == parting.index)
}

/// Whether the entry differs from the terms just where the formula does.
fn is_corrected_alike(near: &Match, best: &Explanation) -> bool {
    let changes = near.edits.iter().map(|edit| match edit {
        Edit::Changed { query_index, expected, .. } => Some((*query_index, expected)),
        Edit::Dropped { .. } | Edit::Added { .. } => None,
    });
    changes.eq(best.corrections.iter().map(|one| Some((one.index, one.expected.numer()))))
}
