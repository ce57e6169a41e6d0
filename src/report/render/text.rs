//! A document as plain text of 72 columns.
//!
//! No line begins with a command, so that a quote without marks asks for nothing. The run in a
//! list of terms stands in `[brackets]`, and a term that differs between `*stars*`.

use super::wrap::{self, WIDTH};
use crate::report::document::{Banner, Block, Card, Line, Mark, ShownTerm, Span, SummaryRow};
use crate::report::plain::{clip, one_line};
use crate::request::begins_with_command;

/// The request's share of a summary line; the verdict has the rest.
const SUMMARY_REQUEST_WIDTH: usize = 22;

/// A longer term does not fit on an indented line with its brackets and comma.
const WIDEST_INLINE_TERM: usize = 56;

pub fn render(blocks: &[Block]) -> String {
    let mut page = Page::default();
    for block in blocks {
        page.gap();
        page.block(block, "");
    }
    let mut text = page.lines.join("\n");
    text.truncate(text.trim_end().len());
    text + "\n"
}

#[derive(Default)]
struct Page {
    lines: Vec<String>,
    /// A heading sits directly on what it heads.
    under_heading: bool,
}

impl Page {
    fn gap(&mut self) {
        if !self.under_heading && self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    fn extend(&mut self, lines: impl IntoIterator<Item = String>) {
        self.under_heading = false;
        for mut line in lines {
            line.truncate(line.trim_end().len());
            if begins_with_command(&line) {
                line = format!(">{}", line.strip_prefix(' ').unwrap_or(&line));
            }
            self.lines.push(line);
        }
    }

    fn prose(&mut self, text: &str, indent: &str) {
        self.extend(wrap::prose(text, indent, indent));
    }

    fn block(&mut self, block: &Block, indent: &str) {
        let deeper = format!("{indent}  ");
        match block {
            Block::Verdict(verdict) => {
                self.prose(&headline(verdict), indent);
                if !verdict.remarks.is_empty() {
                    self.prose(&verdict.remarks.join(" "), indent);
                }
            }
            Block::Summary(rows) => self.extend(summary(rows)),
            Block::Section { number, title } => {
                let title = clip(&one_line(&format!("== {number}. {title}")), WIDTH - 3);
                self.extend([format!("{:=<WIDTH$}", title + " ")]);
            }
            Block::Heading(heading) => {
                self.gap();
                self.prose(&format!("{heading}:"), indent);
                self.under_heading = true;
            }
            Block::Paragraph(line) | Block::Note(line) => self.prose(&flatten(line), indent),
            Block::List(items) => {
                for item in items {
                    self.extend(wrap::prose(&flatten(item), &format!("{indent}- "), &deeper));
                }
            }
            Block::Formula(formula) => {
                self.extend(wrap::prose(&formula.text, &deeper, &format!("{deeper}    ")));
            }
            Block::Terms { label, terms } => self.terms(*label, terms, indent),
            Block::Code(lines) => {
                self.extend(lines.iter().flat_map(|line| wrap::code(line, &deeper)));
            }
            Block::Verbatim(lines) => lines.iter().for_each(|line| self.prose(line, &deeper)),
            Block::Grid { rows, headed } => self.extend(grid(rows, *headed, &deeper)),
            Block::Examples(examples) => self.extend(two_columns(examples, &deeper)),
            Block::Card(card) => self.card(card, indent, &deeper),
            Block::Plot(_) | Block::Download { .. } => {}
            Block::Footer(lines) => {
                self.extend(["-".repeat(WIDTH)]);
                lines.iter().for_each(|line| self.prose(&flatten(line), indent));
            }
        }
    }

    fn card(&mut self, card: &Card, indent: &str, deeper: &str) {
        let badge = card.badge.map(|(_, badge)| format!(" ({badge})")).unwrap_or_default();
        self.extend(wrap::prose(&(flatten(&card.title) + &badge), indent, deeper));
        if let Some(url) = &card.url {
            self.prose(url, deeper);
        }
        let mut previous = None;
        for block in &card.body {
            // Only the lines about one list of terms, and the forms of one formula, stay together.
            match (previous.replace(block), block) {
                (None, Block::Terms { .. })
                | (Some(Block::Terms { .. }), Block::Note(_))
                | (Some(Block::Note(_)), Block::Grid { .. })
                | (Some(Block::Formula(_)), Block::Formula(_)) => {}
                _ => self.gap(),
            }
            self.block(block, deeper);
        }
    }

    fn terms(&mut self, label: Option<&str>, terms: &[ShownTerm], indent: &str) {
        let label = label.map(|label| format!("{label}: ")).unwrap_or_default();
        let deeper = format!("{indent}  ");
        let texts = marked(terms);
        if terms.iter().all(|term| term.text.len() <= WIDEST_INLINE_TERM) {
            let hanging = if label.is_empty() { indent } else { &deeper };
            return self.extend(wrap::prose(&(label + &texts.join(" ")), indent, hanging));
        }
        if !label.is_empty() {
            self.prose(&label, indent);
        }
        self.extend(texts.iter().flat_map(|text| wrap::code(text, &deeper)));
    }
}

fn flatten(line: &Line) -> String {
    let spans = line.0.iter().map(|span| match span {
        Span::Plain(text) | Span::Code(text) => text.clone(),
        Span::Entry(id) => id.to_string(),
        Span::Link { text, url } if text == url => url.clone(),
        Span::Link { text, url } => format!("{text} <{url}>"),
        Span::Typeset(_) => String::new(),
        Span::Request { purpose, request } => format!("{purpose}: {request}"),
    });
    spans.collect()
}

fn headline(verdict: &Banner) -> String {
    format!("{}: {}", verdict.label, flatten(&verdict.headline))
}

fn summary(rows: &[SummaryRow]) -> Vec<String> {
    let digits = rows.len().to_string().len();
    let lines = rows.iter().zip(1..).map(|(row, number)| {
        let request = clip(&one_line(&row.request), SUMMARY_REQUEST_WIDTH);
        let left = format!("{number:>digits$}. {request:<SUMMARY_REQUEST_WIDTH$}  ");
        let room = WIDTH - left.chars().count();
        left + &clip(&one_line(&headline(&row.verdict)), room)
    });
    lines.collect()
}

/// Each term with its marks and its comma.
fn marked(terms: &[ShownTerm]) -> Vec<String> {
    let in_run = |index: usize| terms.get(index).is_some_and(|term| term.mark != Mark::None);
    let texts = terms.iter().enumerate().map(|(index, term)| {
        let open = if in_run(index) && !in_run(index.wrapping_sub(1)) { "[" } else { "" };
        let close = if in_run(index) && !in_run(index + 1) { "]" } else { "" };
        let star = if term.mark == Mark::Differs { "*" } else { "" };
        let comma = if index + 1 < terms.len() { "," } else { "" };
        format!("{open}{star}{}{star}{close}{comma}", term.text)
    });
    texts.collect()
}

fn grid(rows: &[Vec<String>], headed: bool, indent: &str) -> Vec<String> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let lines = rows.iter().map(|row| {
        let cells = row.iter().enumerate().map(|(column, cell)| match (column, headed) {
            (0, true) => format!("{cell:<0$}", width(column)),
            _ => format!("{cell:>0$}", width(column)),
        });
        one_line(&format!("{indent}{}", cells.collect::<Vec<_>>().join("  ")))
    });
    lines.collect()
}

/// The purpose comes first, so that the line does not begin with the command that it teaches.
fn two_columns(examples: &[(&str, &str)], indent: &str) -> Vec<String> {
    let width = examples.iter().map(|(purpose, _)| purpose.len()).max().unwrap_or(0);
    let lines = examples.iter().flat_map(|(purpose, typed)| {
        let purposes = std::iter::once(*purpose).chain(std::iter::repeat(""));
        purposes.zip(typed.lines()).map(|(left, right)| format!("{indent}{left:<width$}   {right}"))
    });
    lines.collect()
}
