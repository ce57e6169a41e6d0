//! Answers to text, HTML, JSON, CSV and plots.
//!
//! `wording` puts an [`Answer`] into a document, once; `render` shows that document as text or as
//! HTML; a [`Letter`] is the two of them fitted to a size. JSON and CSV come straight from the
//! answer. Whatever a sender or a table supplies stays text in all of them.

mod answer;
mod b_file;
mod constant;
mod csv;
mod detail;
mod document;
mod family;
mod findings;
mod json;
mod letter;
mod plain;
mod plot;
mod proofs;
mod render;
#[cfg(test)]
mod tests;
mod verdict;
mod wording;

use std::ops::Range;

pub use answer::{Answer, Receipt, Status, WordSearch};
pub use b_file::of_entry as b_file_of;
pub use constant::Constant;
use detail::Detail;
use document::Block;
pub use document::Formula;
pub use family::{Member, Parametric};
pub use findings::{Continuation, Derived, Findings, Miss, Part, Search, Source, Trial, Value};
pub use letter::{File, Letter};
use maud::Markup;
pub use plain::{clip, one_line, thousands};
pub use plot::Plot;
pub use proofs::{Attempt, Proofs};
pub use render::html::Surface;
pub use render::mail::STYLE;
use seqmail_table::{Entry, Id, Table};
pub use verdict::{Fork, Lead, Outcome, Verdict};
pub use wording::keywords::meaning as keyword_meaning;

use crate::request::{Limits, OverLimit, Unread};

/// How replies look.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Settings {
    /// The name beside the address that replies come from.
    pub name: String,
    /// Where a sender can reach a person; given at the foot of every reply.
    pub contact: Option<String>,
    /// Whether an analysis comes with a plot.
    pub plots: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { name: "seqmail".into(), contact: None, plots: true }
    }
}

/// What a reply needs to know of the service that sends it.
pub struct Site<'a> {
    pub table: &'a Table,
    pub settings: &'a Settings,
    pub limits: &'a Limits,
    pub medium: Medium<'a>,
    pub takes_submissions: bool,
}

/// Where an answer is read, which decides how it says to ask for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium<'a> {
    Mail {
        /// The address for analyses.
        superseeker: &'a str,
    },
    Terminal,
    Page,
}

/// The matter of a message that answers no request.
#[derive(Clone, Copy, Debug)]
pub enum News<'a> {
    OverLimit(OverLimit),
    RateLimit { per_hour: u32 },
    Apology,
    Accepted { number: i64, name: &'a str, id: Id },
    Rejected { number: i64, name: &'a str, reason: &'a str },
}

impl Site<'_> {
    /// One answer for a terminal, with the table's name and the OEIS's credit, then any b-file.
    pub fn text(&self, answer: &Answer) -> String {
        let detail = Detail { plots: false, ..Detail::FULL };
        let mut blocks = wording::Writer::new(self, detail).single(answer);
        blocks.push(self.footer());
        let b_file = answer.findings().and_then(b_file::asked_for);
        let b_file = b_file.map(|file| format!("\n{}", String::from_utf8_lossy(&file.bytes)));
        render::text::render(&blocks) + &b_file.unwrap_or_default()
    }

    /// Some answers as HTML, to stand within a page. `surface` draws what mail has no use for.
    pub fn html(
        &self,
        answers: &[Answer],
        unread: &[Unread],
        surface: &mut impl Surface,
    ) -> Markup {
        let writer = |detail| wording::Writer::new(self, detail);
        let mut blocks = match answers {
            [only] => writer(Detail::PAGE).single(only),
            _ => {
                let mut blocks =
                    writer(Detail::PAGE_BATCH).batch(answers, answers.len(), answers.len());
                let table =
                    letter::results(answers).into_iter().find(|file| file.media_type == "text/csv");
                let label = "CSV file of these results".into();
                let summary = blocks.iter().position(|block| matches!(block, Block::Summary(_)));
                let after = summary.map_or(0, |at| at + 1);
                blocks.splice(after..after, table.map(|file| Block::Download { label, file }));
                blocks
            }
        };
        wording::frame::name_unread(&mut blocks, unread);
        render::html::fragment(&blocks, surface)
    }

    /// An entry's own page, with the terms at some places marked.
    pub fn html_entry(
        &self,
        entry: &Entry,
        marked: Range<usize>,
        surface: &mut impl Surface,
    ) -> Markup {
        let card = wording::Writer::new(self, Detail::WHOLE_ENTRY).entry_page(entry, marked);
        render::html::fragment(&[card], surface)
    }

    /// What the table says of some terms, with no verdict.
    pub fn html_matches(&self, findings: &Findings, surface: &mut impl Surface) -> Markup {
        let blocks = wording::Writer::new(self, Detail::COMPACT).matches(findings);
        render::html::fragment(&blocks, surface)
    }

    /// The table's name and the OEIS's credit, to stand at the foot of a page.
    pub fn html_footer(&self, surface: &mut impl Surface) -> Markup {
        let contact = self.settings.contact.as_deref();
        render::html::fragment(
            &[Block::Footer(wording::frame::credits(Some(self.table), contact))],
            surface,
        )
    }
}
