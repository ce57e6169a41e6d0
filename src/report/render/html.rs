//! A document as HTML, for mail and for the web alike; a [`Surface`] draws what differs.
//!
//! `maud` escapes every string. The elements carry the meaning, so a client that drops the style
//! sheet still shows the run, the tables and the links.

use maud::{Markup, html};
use seqmail_table::Id;

use crate::report::document::{
    Banner, Block, Card, Formula, Line, Mark, ShownTerm, Span, SummaryRow, Tone,
};
use crate::report::plain::one_line;
use crate::report::{File, Plot};

/// A word this long still fits on a line of the narrowest phone.
const UNBROKEN_CHARS: usize = 26;

/// What the HTML stands in. Each piece of markup that is handed over is already escaped.
pub trait Surface {
    fn entry_url(&self, id: Id) -> Option<String>;
    /// Where a further request leads, if it can be a link.
    fn request_url(&self, request: &str) -> Option<String>;
    /// `plain` is the formula as text.
    fn formula(&self, formula: &Formula, plain: Markup) -> Markup;
    /// A line of formulas, to stand under its text.
    fn typeset(&self, _line: &str) -> Markup {
        Markup::default()
    }
    /// `plain` is the program.
    fn code(&self, plain: Markup) -> Markup;
    fn plot(&mut self, plot: &Plot) -> Markup;
    fn download(&self, label: &str, file: &File) -> Markup;
}

pub fn fragment(blocks: &[Block], surface: &mut dyn Surface) -> Markup {
    Renderer { surface }.blocks(blocks, false)
}

struct Renderer<'a> {
    surface: &'a mut dyn Surface,
}

impl Renderer<'_> {
    fn blocks(&mut self, blocks: &[Block], in_card: bool) -> Markup {
        html! { @for block in blocks { "\n" (self.block(block, in_card)) } }
    }

    fn block(&mut self, block: &Block, in_card: bool) -> Markup {
        html! {
            @match block {
                Block::Verdict(outcome) => (self.verdict(outcome)),
                Block::Summary(rows) => (self.summary(rows)),
                Block::Section { number, title } => h2 {
                    a name={ "r" (number) } {} span.number { (number) ". " } (one_line(title))
                },
                Block::Heading(heading) => {
                    @if in_card { h4 { (one_line(heading)) } } @else { h3 { (one_line(heading)) } }
                },
                Block::Paragraph(text) => p { (self.line(text)) },
                Block::Note(text) => p.note { (self.line(text)) },
                Block::List(items) => ul { @for item in items { li { (self.line(item)) } } },
                Block::Formula(formula) => (self.surface.formula(formula, html! { div.formula { (words(&formula.text)) } })),
                Block::Terms { label, terms: shown } => p {
                    @if let Some(label) = label { span.label { (label) ": " } }
                    span.terms { (terms(shown)) }
                },
                Block::Code(lines) => (self.surface.code(verbatim(lines))),
                Block::Verbatim(lines) => (verbatim(lines)),
                Block::Grid { rows, headed } => (grid(rows, *headed)),
                Block::Examples(examples) => table.examples {
                    @for (purpose, typed) in *examples {
                        tr { td.purpose { (purpose) } td.typed { code { (typed) } } }
                    }
                },
                Block::Card(card) => (self.card(card)),
                Block::Plot(plot) => (self.surface.plot(plot)),
                Block::Download { label, file } => (self.surface.download(label, file)),
                Block::Footer(lines) => .footer { @for text in lines { p { (self.line(text)) } } },
            }
        }
    }

    fn card(&mut self, card: &Card) -> Markup {
        html! {
            .card {
                p.title {
                    (self.line(&card.title))
                    @if let Some((tone, text)) = card.badge { " " (badge(tone, text)) }
                }
                (self.blocks(&card.body, true))
            }
        }
    }

    fn line(&self, line: &Line) -> Markup {
        html! {
            @for span in &line.0 {
                @match span {
                    Span::Plain(text) => (words(text)),
                    Span::Code(text) => code { (words(text)) },
                    Span::Entry(id) => {
                        @if let Some(url) = self.surface.entry_url(*id) { a href=(url) { (id) } }
                        @else { (id) }
                    },
                    Span::Link { text, url } => a href=(one_line(url)) { (one_line(text)) },
                    Span::Typeset(line) => (self.surface.typeset(line)),
                    Span::Request { purpose, request } => {
                        @if let Some(url) = self.surface.request_url(request) {
                            a.onward href=(url) { (purpose) }
                        } @else { (purpose) ": " code { (words(request)) } }
                    },
                }
            }
        }
    }

    fn verdict(&self, verdict: &Banner) -> Markup {
        html! {
            .verdict.(class(verdict.tone)) {
                b { (verdict.label) }
                p.headline { (self.line(&verdict.headline)) }
                @if !verdict.remarks.is_empty() { p.remarks { (one_line(&verdict.remarks.join(" "))) } }
            }
        }
    }

    fn summary(&self, rows: &[SummaryRow]) -> Markup {
        html! {
            table.summary {
                @for (row, number) in rows.iter().zip(1usize..) {
                    "\n"
                    tr {
                        td.number {
                            @if row.has_section { a href={ "#r" (number) } { (number) } }
                            @else { (number) }
                        }
                        td.request { code { (one_line(&row.request)) } }
                        td.result {
                            (badge(row.verdict.tone, &row.verdict.label)) " "
                            (self.line(&row.verdict.headline))
                        }
                    }
                }
            }
        }
    }
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "good",
        Tone::Unsure => "unsure",
        Tone::Neutral => "neutral",
        Tone::Bad => "bad",
    }
}

fn badge(tone: Tone, text: &str) -> Markup {
    html! { span.badge.(class(tone)) { (text) } }
}

/// Browsers break after any hyphen, which would split `a(n-1)` over two lines.
fn words(text: &str) -> Markup {
    let is_fragile =
        |word: &str| word.len() <= UNBROKEN_CHARS && word.contains('-') && word.contains('(');
    html! {
        @for (index, word) in one_line(text).split(' ').enumerate() {
            @if index > 0 { " " }
            @if is_fragile(word) { span.whole { (word) } } @else { (word) }
        }
    }
}

fn verbatim(lines: &[String]) -> Markup {
    html! { pre { @for text in lines { (one_line(text)) "\n" } } }
}

fn terms(terms: &[ShownTerm]) -> Markup {
    html! {
        @for (index, alike) in terms.chunk_by(|a, b| a.mark == b.mark).enumerate() {
            @let texts: Vec<_> = alike.iter().map(|term| term.text.as_str()).collect();
            @if index > 0 { ", " }
            @match alike[0].mark {
                Mark::None => (texts.join(", ")),
                Mark::Run => b.run { (texts.join(", ")) },
                Mark::Differs => b.differs { u { (texts.join(", ")) } },
            }
        }
    }
}

fn grid(rows: &[Vec<String>], headed: bool) -> Markup {
    html! {
        .scroll { table.grid {
            @for row in rows {
                tr {
                    @for (column, cell) in row.iter().enumerate() {
                        @if headed && column == 0 { th { (one_line(cell)) } }
                        @else { td { (one_line(cell)) } }
                    }
                }
            }
        } }
    }
}
