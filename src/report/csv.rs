//! A batch's results as CSV that a spreadsheet can open without running or rounding anything.
//!
//! Terms stand in brackets, which makes a cell text however long its numbers are.

use std::fmt::Display;

use seqmail_analyse::Details as _;
use seqmail_formula::print;

use super::answer::Answer;
use super::plain::{clip, one_line};
use super::wording::mending;
use crate::request::Term;

const COLUMNS: [&str; 21] = [
    "request",
    "mode",
    "terms",
    "error",
    "total",
    "id",
    "name",
    "kind",
    "position",
    "method",
    "statement",
    "confidence",
    "next",
    "submission",
    "formula",
    "rows",
    "modulus",
    "corrections",
    "filled",
    "verdict",
    "label",
];

/// Excel holds 32,767 characters in a cell and spills the rest over the rows below.
const CELL_CHARS: usize = 32_000;

/// Without it, Excel reads UTF-8 as the local code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What makes a spreadsheet take a cell for a formula.
const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

/// One row for each answer: its best match and its best explanation.
pub fn render(answers: &[Answer]) -> Result<Vec<u8>, csv::Error> {
    let mut bytes = Vec::from(BYTE_ORDER_MARK);
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(&mut bytes);
    writer.write_record(COLUMNS)?;
    for (answer, number) in answers.iter().zip(1..) {
        writer.write_record(row(number, answer))?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}

fn row(number: usize, answer: &Answer) -> [String; COLUMNS.len()] {
    let findings = answer.findings();
    let found = match answer {
        Answer::Words(search) => search.found.matches.first(),
        Answer::Constant(constant) => constant.matches.first(),
        _ => findings.and_then(|findings| findings.best_match()),
    };
    let explanation = findings.and_then(|findings| findings.explanations().first());
    let (terms, total, id, name) = match answer {
        Answer::Entry { id, entry } => (
            entry.as_ref().map(|entry| list(&entry.terms)),
            Some(entry.iter().count()),
            Some(*id),
            entry.as_ref().map(|entry| &entry.name),
        ),
        Answer::Words(search) => (
            Some(text(&search.query.to_string())),
            Some(search.found.total),
            found.map(|found| found.id),
            found.map(|found| &found.name),
        ),
        _ => (
            findings.map(|findings| list(&findings.terms)),
            findings.map(|findings| findings.total()),
            found.map(|found| found.id),
            found.map(|found| &found.name),
        ),
    };
    let submission = match answer {
        Answer::Submission(receipt) => receipt.status.number(),
        _ => None,
    };
    let typed = match answer {
        Answer::Constant(constant) => {
            constant.named.as_ref().map(|named| named.formula.to_string())
        }
        Answer::Parametric(family) => Some(print::statement(&family.formula)),
        Answer::Proofs(proofs) => proofs.weakest().map(|attempt| attempt.claim.to_string()),
        _ => findings.and_then(|findings| findings.formula.as_ref()).map(print::statement),
    };
    let value = |value: &Option<_>| value.clone().map_or(Term::Any, Term::Number);
    let filled = explanation.map(|best| best.filled().iter().map(value).collect::<Vec<_>>());
    [
        number.to_string(),
        answer.mode().into(),
        cell(terms),
        cell(answer.error().map(text)),
        cell(total),
        cell(id),
        cell(name.map(|name| text(name))),
        cell(found.map(|found| json_name(found.kind))),
        cell(found.map(|found| found.position)),
        cell(explanation.map(|best| text(&best.method))),
        cell(explanation.map(|best| text(&best.statement))),
        cell(explanation.map(|best| json_name(best.confidence))),
        cell(explanation.map(|best| list(&best.next))),
        cell(submission),
        cell(typed.as_deref().map(text)),
        cell(
            findings
                .filter(|findings| findings.has_rows())
                .map(|findings| list(&findings.details.rows)),
        ),
        cell(findings.and_then(|findings| findings.modulus()).map(|modulus| list(&[modulus]))),
        cell(explanation.and_then(mending::corrections).map(|sentence| text(&sentence))),
        cell(filled.filter(|values| !values.is_empty()).map(|values| list(&values))),
        json_name(answer.outcome()),
        cell(answer.label().map(text)),
    ]
}

fn cell(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn json_name(variant: impl serde::Serialize) -> String {
    serde_json::to_string(&variant).unwrap_or_default().replace('"', "")
}

fn list(terms: &[impl Display]) -> String {
    let mut joined = String::new();
    for term in terms {
        if joined.len() > CELL_CHARS {
            break;
        }
        joined += &format!("{term}, ");
    }
    format!("[{}]", clip(joined.trim_end_matches([',', ' ']), CELL_CHARS))
}

/// Anyone's text, as a cell that stays text.
fn text(raw: &str) -> String {
    let mut cell = clip(one_line(raw).trim(), CELL_CHARS);
    // Where the list separator is a semicolon, one of those starts a new cell.
    for sign in FORMULA_SIGNS.into_iter().chain(['"']) {
        cell = cell.replace(&format!(";{sign}"), &format!("; {sign}"));
    }
    let looks_computed = cell.starts_with(FORMULA_SIGNS) || !cell.contains(char::is_alphabetic);
    if looks_computed && !cell.is_empty() { format!("'{cell}") } else { cell }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_becomes_a_formula_or_a_number() {
        for (raw, safe) in [
            ("=cmd|' /C calc'!A0", "'=cmd|' /C calc'!A0"),
            ("\t\r\n@SUM(A1)", "'@SUM(A1)"),
            ("-a(n)", "'-a(n)"),
            ("x;=cmd", "x; =cmd"),
            ("12345678901234567890", "'12345678901234567890"),
            ("a(n) = n", "a(n) = n"),
        ] {
            assert_eq!(text(raw), safe);
        }
    }

    #[test]
    fn terms_are_whole_or_absent() {
        assert_eq!(list(&["-1", "123456789012345678901"]), "[-1, 123456789012345678901]");
        let huge = "7".repeat(10_000);
        assert_eq!(list(&[&huge; 9]), format!("[{huge}, {huge}, {huge}, ...]"));
    }
}
