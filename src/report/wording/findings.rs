//! The grounds for a verdict on some terms, in the order that they matter, and what to try next.

use seqmail_analyse::Details as _;
use seqmail_table::Upkeep;

use super::Writer;
use crate::report::document::{Block, Line};
use crate::report::{Findings, Lead, Medium, Outcome};
use crate::request::{Mode, Term};

/// With fewer terms than this, few formulas can be both fitted and confirmed.
const AMPLE_TERMS: usize = 20;
/// The OEIS's own advice is to search for about six terms, leaving out the first.
const SEARCH_TERMS: usize = 6;
/// Keeps the link to that search within a line of text.
const SEARCH_CHARS: usize = 42;

impl Writer<'_> {
    pub(super) fn findings(&self, findings: &Findings) -> Vec<Block> {
        let is_by_rows = findings.trusted().is_some_and(|best| best.is_by_rows());
        let is_row = match findings.verdict.lead {
            Lead::Table => findings.details.rows.len() > 1,
            _ => is_by_rows,
        };
        let mut blocks = Vec::from_iter(self.prediction(findings, &findings.verdict.next, is_row));
        blocks.extend(self.echo(findings));
        blocks.extend(self.advice(findings).map(Block::Paragraph));
        blocks.extend(self.derived(&findings.derived));
        blocks.extend(self.evidence(findings));
        blocks
    }

    pub(super) fn evidence(&self, findings: &Findings) -> Vec<Block> {
        let notes = findings.notes().into_iter().map(|note| Block::Note(note.into()));
        let (matches, analysis) = (self.matches(findings), self.analysis(findings));
        match findings.verdict.lead {
            Lead::Table => notes.chain(matches).chain(analysis).collect(),
            _ => notes.chain(analysis).chain(matches).collect(),
        }
    }

    /// What would help, where the sender is left without a firm answer.
    fn advice(&self, findings: &Findings) -> Option<Line> {
        let is_short = findings.terms.iter().filter_map(Term::number).count() < AMPLE_TERMS;
        let more = match self.site.medium {
            Medium::Mail { .. } => "Reply with more terms",
            Medium::Terminal | Medium::Page => "Give more terms",
        };
        let help = match findings.verdict.outcome {
            Outcome::Plausible | Outcome::SimplestFit => {
                return Some(format!("{more} to confirm it.").into());
            }
            Outcome::PartlyExplained => {
                let news =
                    "A count with a bound, such as paths of limited height, parts in this way.";
                return Some(format!("{news} {more} to find its own rule.").into());
            }
            Outcome::NotFinished => {
                return Some("A request that is sent alone gets more time.".into());
            }
            Outcome::NearMatch => "Check the terms that differ.".into(),
            Outcome::NotFound | Outcome::PartlyFound if findings.has_rows() => {
                "Check the rows, or send one column or diagonal as a list.".into()
            }
            Outcome::NotFound | Outcome::PartlyFound if is_short => {
                format!("{more} if you can, and put _ for any that is in doubt.")
            }
            Outcome::NotFound | Outcome::PartlyFound => {
                "Put _ for any term that is in doubt.".into()
            }
            _ => return None,
        };
        let mut advice = Line::from(help).then(self.offer_more_effort(findings));
        if let Some(url) = oeis_search(&findings.terms).filter(|_| self.detail.links_to_oeis) {
            let lead = match self.site.table.info().is_starter {
                true => " This table is small, so search the whole OEIS: ",
                false => " The OEIS may have newer entries: ",
            };
            advice = advice.plain(lead).link(url.clone(), url);
        }
        Some(advice)
    }

    fn offer_more_effort(&self, findings: &Findings) -> Line {
        match (self.site.medium, findings.mode) {
            _ if findings.details.is_deep => Line::default(),
            (Medium::Mail { .. }, _) => " For a longer search, reply \"try harder\".".into(),
            (Medium::Terminal, Mode::Lookup) => {
                Line::from(" For a longer search, run ").code("seqmail analyse").plain(".")
            }
            (Medium::Terminal, Mode::Analyse) => {
                Line::from(" For a longer search, add ").code("try harder").plain(".")
            }
            (Medium::Page, Mode::Lookup) => " Choose Analyse, to look for a formula.".into(),
            (Medium::Page, Mode::Analyse) => Line::default(),
        }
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
