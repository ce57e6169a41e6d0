//! A document as HTML for mail.
//!
//! It fetches nothing, and `maud` escapes every string. The elements carry the meaning, so a
//! client that drops the style sheet still shows the run, the tables and the links.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::report::document::{
    Block, Card, Line, Mark, ShownTerm, Span, SummaryRow, Tone, Verdict, entry_url,
};
use crate::report::plain::one_line;
use crate::report::plot::{self, Plot};
use crate::request::REPLY_MARK;

const STYLE: &str = include_str!("style.css");

/// A word this long still fits on a line of the narrowest phone.
const UNBROKEN_CHARS: usize = 26;

/// A page, and the plots that it refers to by Content-ID.
pub struct Page<'a> {
    pub html: String,
    pub plots: Vec<(String, &'a Plot)>,
}

/// `unique` sets this message's Content-IDs apart from those of others in its thread.
pub fn render<'a>(blocks: &'a [Block], unique: &str) -> Page<'a> {
    let mut renderer = Renderer { unique, plots: Vec::new() };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="color-scheme" content="light dark";
                // Or phones would offer to dial the terms.
                meta name="format-detection" content="telephone=no, date=no, address=no";
                style { (PreEscaped(STYLE)) }
            }
            body { .page { p.mark { (REPLY_MARK) } (renderer.blocks(blocks, false)) } }
        }
    };
    Page { html: page.into_string(), plots: renderer.plots }
}

struct Renderer<'a, 'b> {
    unique: &'b str,
    plots: Vec<(String, &'a Plot)>,
}

impl<'a> Renderer<'a, '_> {
    fn blocks(&mut self, blocks: &'a [Block], in_card: bool) -> Markup {
        html! { @for block in blocks { "\n" (self.block(block, in_card)) } }
    }

    fn block(&mut self, block: &'a Block, in_card: bool) -> Markup {
        html! {
            @match block {
                Block::Verdict(outcome) => (verdict(outcome)),
                Block::Summary(rows) => (summary(rows)),
                Block::Section { number, title } => h2 {
                    a name={ "r" (number) } {} span.number { (number) ". " } (one_line(title))
                },
                Block::Heading(heading) => {
                    @if in_card { h4 { (one_line(heading)) } } @else { h3 { (one_line(heading)) } }
                },
                Block::Paragraph(text) => p { (line(text)) },
                Block::Note(text) => p.note { (line(text)) },
                Block::List(items) => ul { @for item in items { li { (line(item)) } } },
                Block::Formula(formula) => div.formula { (words(formula)) },
                Block::Terms { label, terms: shown } => p {
                    @if let Some(label) = label { span.label { (label) ": " } }
                    span.terms { (terms(shown)) }
                },
                Block::Code(lines) | Block::Verbatim(lines) => pre {
                    @for text in lines { (one_line(text)) "\n" }
                },
                Block::Grid { rows, headed } => (grid(rows, *headed)),
                Block::Examples(examples) => table.examples {
                    @for (purpose, typed) in *examples {
                        tr { td.purpose { (purpose) } td.typed { code { (typed) } } }
                    }
                },
                Block::Card(card) => (self.card(card)),
                Block::Plot(plot) => (self.plot(plot)),
                Block::Footer(lines) => .footer { @for text in lines { p { (line(text)) } } },
            }
        }
    }

    fn card(&mut self, card: &'a Card) -> Markup {
        html! {
            .card {
                p.title {
                    (line(&card.title))
                    @if let Some((tone, text)) = card.badge { " " (badge(tone, text)) }
                }
                (self.blocks(&card.body, true))
            }
        }
    }

    fn plot(&mut self, plot: &'a Plot) -> Markup {
        let content_id = format!("plot{}.{}", self.plots.len() + 1, self.unique);
        let markup = html! {
            img src={ "cid:" (content_id) } width=(plot::SHOWN_WIDTH) alt="A plot of the terms";
            p.note {
                @for (colour, name) in plot.legend() {
                    span style={ "color:" (colour) } { "●" } " " (name) " \u{a0} "
                }
                (plot.scale_name())
            }
        };
        self.plots.push((content_id, plot));
        markup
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

fn line(line: &Line) -> Markup {
    html! {
        @for span in &line.0 {
            @match span {
                Span::Plain(text) => (words(text)),
                Span::Code(text) => code { (words(text)) },
                Span::Entry(id) => {
                    @if let Some(url) = entry_url(*id) { a href=(url) { (id) } } @else { (id) }
                },
                Span::Link { text, url } => a href=(one_line(url)) { (one_line(text)) },
            }
        }
    }
}

fn verdict(verdict: &Verdict) -> Markup {
    html! {
        .verdict.(class(verdict.tone)) {
            b { (verdict.label) }
            p.headline { (line(&verdict.headline)) }
            @if !verdict.remarks.is_empty() { p.remarks { (one_line(&verdict.remarks.join(" "))) } }
        }
    }
}

fn summary(rows: &[SummaryRow]) -> Markup {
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
                        (line(&row.verdict.headline))
                    }
                }
            }
        }
    }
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
