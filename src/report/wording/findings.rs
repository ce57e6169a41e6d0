//! The grounds for a verdict on some terms, in the order that they matter, and what to try next.

use seqmail_table::Upkeep;

use super::{Writer, verdict};
use crate::report::document::{Block, Line};
use crate::report::{Findings, Medium};
use crate::request::{Mode, Term};

/// With fewer terms than this, few formulas can be both fitted and confirmed.
const AMPLE_TERMS: usize = 20;
/// The OEIS's own advice is to search for about six terms, leaving out the first.
const SEARCH_TERMS: usize = 6;
/// Keeps the link to that search within a line of text.
const SEARCH_CHARS: usize = 42;

impl Writer<'_> {
    pub(super) fn findings(&self, findings: &Findings) -> Vec<Block> {
        let mut blocks = self.evidence(findings);
        if verdict::is_open(findings) {
            blocks.push(Block::Heading("What to try next".into()));
            blocks.push(Block::List(self.advice(findings)));
        }
        blocks
    }

    pub(super) fn evidence(&self, findings: &Findings) -> Vec<Block> {
        let mut blocks = self.echo(findings);
        blocks.extend(findings.notes().into_iter().map(|note| Block::Note(note.into())));
        let (matches, analysis) = (self.matches(findings), self.analysis(findings));
        if verdict::rests_on_formula(findings) {
            blocks.extend(analysis.into_iter().chain(matches));
        } else {
            blocks.extend(matches.into_iter().chain(analysis));
        }
        blocks
    }

    fn advice(&self, findings: &Findings) -> Vec<Line> {
        let mut advice = vec![Line::from(match findings.best_match() {
            Some(found) if !found.edits.is_empty() => "Check the terms that differ.",
            _ if findings.formula.is_some() => "Check that the formula was read as you meant it.",
            _ if findings.has_rows() => "Check the rows, or send one column or diagonal as a list.",
            _ => "Check the terms; if one is in doubt, put _ in its place.",
        })];
        if findings.mode == Mode::Lookup {
            advice.push(match self.site.medium {
                Medium::Mail { superseeker } => {
                    format!("Send them to {superseeker} for a full analysis.").into()
                }
                Medium::Terminal => {
                    Line::from("Run ").code("seqmail analyse").plain(" for a full analysis.")
                }
                Medium::Page => "Choose Analyse, to look for a formula.".into(),
            });
        }
        if findings.terms.iter().filter_map(Term::number).count() < AMPLE_TERMS
            && findings.formula.is_none()
        {
            advice.push("Give more terms if you can: each one is evidence.".into());
        }
        if let Some(url) = oeis_search(&findings.terms) {
            let lead = if self.site.table.info().is_starter {
                "This table is small, so search the whole OEIS: "
            } else {
                "Search the current OEIS, without the first term: "
            };
            advice.push(Line::from(lead).link(url.clone(), url));
        }
        if findings.mode == Mode::Analyse && self.site.takes_submissions {
            advice.push(
                Line::from("If it is new, propose it: a message saying ")
                    .code("help")
                    .plain(" shows how."),
            );
        }
        advice.truncate(self.detail.advice);
        advice
    }
}

fn oeis_search(terms: &[Term]) -> Option<String> {
    let integers = terms.iter().skip(1).take(SEARCH_TERMS).map(|term| match term {
        Term::Number(number) if !number.is_integer() => None,
        term => Some(term.to_string()),
    });
    let mut integers = integers.collect::<Option<Vec<_>>>()?;
    while integers.join(",").len() > SEARCH_CHARS {
        integers.pop();
    }
    (integers.len() > 1).then(|| format!("https://oeis.org/search?q={}", integers.join(",")))
}
