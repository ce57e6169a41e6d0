//! What a reply says: answers put into words, as blocks of the document model.
//!
//! Everything quoted is cut to a size that [`Detail`] sets, so that no table entry and no request
//! can make a reply large.

mod constant;
mod echo;
mod entry;
mod explanation;
mod family;
mod findings;
mod formulas;
pub mod frame;
pub mod help;
pub mod keywords;
mod matches;
pub mod mending;
mod proofs;
mod quote;
mod terms;
mod verdict;
mod words;

use std::cell::Cell;

use seqmail_formula::print;

use super::answer::{Answer, Receipt, Status};
use super::document::{Banner, Block, Line, SummaryRow, Tone};
use super::plain::{clip, count, thousands};
use super::{Detail, Medium, Site};

/// A request and its verdict each get about a phone's line or two in a summary.
const SUMMARY_REQUEST_CHARS: usize = 30;
const SUMMARY_VERDICT_CHARS: usize = 70;
/// A section's title is one line of text.
const TITLE_CHARS: usize = 50;
/// A verdict is read at a glance; the cards below it have the rest.
const VERDICT_CHARS: usize = 200;

/// Puts answers into words at one level of detail.
pub struct Writer<'a> {
    site: &'a Site<'a>,
    detail: Detail,
    /// Something was left out that no link leads to, so the JSON should go with the reply.
    left_out: Cell<bool>,
}

impl<'a> Writer<'a> {
    pub fn new(site: &'a Site<'a>, detail: Detail) -> Self {
        Self { site, detail, left_out: Cell::new(false) }
    }

    pub fn left_something_out(&self) -> bool {
        self.left_out.get()
    }

    fn is_on_page(&self) -> bool {
        self.site.medium == Medium::Page
    }

    /// One answer by itself: the verdict, then its grounds.
    pub fn single(&self, answer: &Answer) -> Vec<Block> {
        let mut blocks = vec![Block::Verdict(verdict::of(answer, VERDICT_CHARS))];
        blocks.extend(self.grounds(answer));
        blocks
    }

    /// A line for each of the first `listed` answers, then the first `detailed` in full.
    pub fn batch(&self, answers: &[Answer], listed: usize, detailed: usize) -> Vec<Block> {
        let rows = answers.iter().take(listed).enumerate().map(|(index, answer)| SummaryRow {
            request: title(answer, SUMMARY_REQUEST_CHARS),
            verdict: verdict::of(answer, SUMMARY_VERDICT_CHARS),
            has_section: index < detailed,
        });
        let kinship = answers.iter().find_map(|answer| answer.findings()?.family.as_ref());
        let mut blocks = kinship.map(|kinship| self.kinship(kinship)).unwrap_or_default();
        blocks.extend([Block::Verdict(tally(answers)), Block::Summary(rows.collect())]);
        if listed < answers.len() {
            let rest = count(answers.len() - listed, "more request is", "more requests are");
            blocks.push(Block::Note(format!("{rest} not listed, to keep this short.").into()));
        }
        for (answer, number) in answers.iter().take(detailed).zip(1..) {
            blocks.push(Block::Section { number, title: title(answer, TITLE_CHARS) });
            blocks.push(Block::Verdict(verdict::of(answer, VERDICT_CHARS)));
            blocks.extend(self.grounds(answer));
        }
        blocks
    }

    fn grounds(&self, answer: &Answer) -> Vec<Block> {
        match answer {
            Answer::Sequence(findings) => self.findings(findings),
            Answer::Entry { entry: Some(entry), .. } => vec![self.whole_entry(entry)],
            Answer::Entry { id, entry: None } => entry::absent(*id),
            Answer::Constant(constant) => self.constant(constant),
            Answer::Parametric(family) => self.parametric(family),
            Answer::Proofs(proofs) => self.proofs(proofs),
            Answer::Words(search) => self.word_search(search),
            Answer::Submission(receipt) => self.receipt(receipt),
            Answer::Help => help::blocks(self.site),
            Answer::Invalid { excerpt, topic, .. } => help::after_error(excerpt, *topic),
        }
    }

    fn receipt(&self, receipt: &Receipt) -> Vec<Block> {
        let name = clip(&receipt.name, self.detail.chars);
        let mut blocks = vec![Block::Paragraph(format!("Your entry: {name}").into())];
        if !receipt.remarks.is_empty() {
            let remarks = receipt.remarks.iter().map(|remark| remark.as_str().into());
            blocks.push(Block::List(remarks.collect()));
        }
        blocks.extend(self.echo(&receipt.findings));
        if !matches!(receipt.status, Status::Refused(_)) {
            blocks.extend(self.evidence(&receipt.findings));
        }
        blocks
    }
}

/// A request in a few characters.
pub fn title(answer: &Answer, chars: usize) -> String {
    match answer {
        Answer::Sequence(findings) => match (&findings.formula, answer.label()) {
            (Some(formula), _) => clip(&print::statement(formula), chars),
            (None, Some(label)) => {
                clip(&format!("{label}: {}", terms::opening(&findings.terms, chars)), chars)
            }
            (None, None) => terms::opening(&findings.terms, chars),
        },
        Answer::Constant(constant) => constant.decimal.chars().take(chars).collect(),
        Answer::Parametric(family) => clip(&print::statement(&family.formula), chars),
        Answer::Proofs(proofs) => match (proofs.entry, proofs.attempts.first()) {
            (None, Some(only)) => clip(&only.claim.to_string(), chars),
            (entry, _) => entry.map(|id| format!("Conjectures of {id}")).unwrap_or_default(),
        },
        Answer::Entry { id, .. } => id.to_string(),
        Answer::Submission(receipt) => clip(&format!("New: {}", receipt.name), chars),
        Answer::Words(search) => clip(&format!("Words: {}", search.query), chars),
        Answer::Help => "Instructions".into(),
        Answer::Invalid { excerpt, .. } => format!("Line: {}", clip(excerpt, chars - 6)),
    }
}

/// `30 requests: 24 found, 5 explained, 1 not understood`.
fn tally(answers: &[Answer]) -> Banner {
    let mut kinds: Vec<(&str, usize)> = Vec::new();
    for (.., kind) in answers.iter().map(|answer| answer.outcome().words()) {
        match kinds.iter_mut().find(|(seen, _)| *seen == kind) {
            Some((_, seen)) => *seen += 1,
            None => kinds.push((kind, 1)),
        }
    }
    kinds.sort_by_key(|(_, seen)| std::cmp::Reverse(*seen));
    let parts: Vec<_> = kinds.iter().map(|(kind, seen)| format!("{seen} {kind}")).collect();
    let label = format!("{} requests", thousands(answers.len()));
    Banner::new(Tone::Neutral, label, Line::from(parts.join(", ") + "."))
}
