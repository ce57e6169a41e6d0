//! Terms as a b-file: an index and a value on each line, as the OEIS keeps them.

use std::fmt::{Display, Write};

use seqmail_analyse::Explanation;
use seqmail_formula::print;
use seqmail_table::Entry;

use super::plain::one_line;
use super::{File, Findings};

const NAME: &str = "b-file.txt";

/// All the terms that the table has of an entry.
pub fn of_entry(entry: &Entry) -> File {
    let mut remarks = vec![format!("{}: {}", entry.id, entry.name)];
    if entry.offset.is_none() {
        remarks.push("The offset is not known, so the terms are counted from 1.".into());
    }
    let name = match entry.id.is_local() {
        true => format!("{}.txt", entry.id),
        false => {
            remarks
                .push("From https://oeis.org, (c) The OEIS Foundation Inc., CC BY-SA 4.0.".into());
            format!("b{:06}.txt", entry.id.number())
        }
    };
    write(name, &remarks, entry.offset.unwrap_or(1), &entry.terms)
}

/// The given terms, and those that a formula predicts.
pub fn of_prediction(findings: &Findings, explanation: &Explanation) -> File {
    let given = findings.completed(Some(explanation));
    let remarks =
        [vec![explanation.statement.clone()], caveats(findings, Some(explanation))].concat();
    write(NAME.into(), &remarks, explanation.origin, &[&given[..], &explanation.next].concat())
}

/// The one that `terms N` asks for.
pub fn asked_for(findings: &Findings) -> Option<File> {
    let more = findings.continuation.as_ref()?;
    let mut remarks = vec![print::statement(&more.formula)];
    if findings.formula.is_none() {
        remarks.extend(caveats(findings, findings.trusted()));
    }
    Some(write(NAME.into(), &remarks, more.formula.origin, &more.terms))
}

/// Which terms are not the sender's own.
fn caveats(findings: &Findings, explanation: Option<&Explanation>) -> Vec<String> {
    let given = findings.completed(explanation).len();
    let conjectured =
        format!("The terms after the first {given} are conjectured from this formula.");
    let Some(explanation) = explanation else { return vec![conjectured] };
    let origin = findings.first_index(explanation);
    let index = |place: usize| origin + (place - findings.run().start) as i64;
    let changed = explanation.corrections.iter();
    let changed =
        changed.map(|one| format!("a({}) was changed from {}.", index(one.index), one.given));
    let filled =
        findings.filled(explanation).map(|(index, _)| format!("a({index}) was filled in."));
    [conjectured].into_iter().chain(changed).chain(filled).collect()
}

fn write(name: String, remarks: &[String], origin: i64, terms: &[impl Display]) -> File {
    let mut text: String = remarks.iter().map(|line| format!("# {}\n", one_line(line))).collect();
    for (term, index) in terms.iter().zip(i128::from(origin)..) {
        let _ = writeln!(text, "{index} {term}");
    }
    File { name, media_type: "text/plain", bytes: text.into_bytes() }
}
