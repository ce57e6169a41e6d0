//! How a page shows what mail cannot: links within the site, mathematics, buttons and files.

use std::collections::HashMap;
use std::ops::Range;

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, PreEscaped, html};
use seqmail_table::Id;

use super::{address, mathml};
use crate::report::{Answer, File, Formula, Plot, Surface};
use crate::request::Mode;

pub struct Screen {
    /// Where each entry holds the visitor's terms, for its own page to mark them.
    runs: HashMap<Id, Range<usize>>,
}

impl Screen {
    pub fn showing(answers: &[Answer]) -> Self {
        let matches = match answers {
            [Answer::Words(search)] => search.found.matches.iter().collect(),
            [Answer::Sequence(findings)] => {
                findings.searches.iter().flat_map(|search| &search.found.matches).collect()
            }
            _ => Vec::new(),
        };
        let runs = matches.into_iter().filter(|found| found.length > 0 && found.edits.is_empty());
        Self {
            runs: runs
                .map(|found| (found.id, found.position..found.position + found.length))
                .collect(),
        }
    }
}

impl Surface for Screen {
    fn entry_url(&self, id: Id) -> Option<String> {
        let run = self.runs.get(&id).map(|run| format!("?mark={}-{}", run.start + 1, run.end));
        Some(format!("{id}{}", run.unwrap_or_default()))
    }

    fn request_url(&self, request: &str) -> Option<String> {
        address::of(Mode::Lookup, request)
    }

    fn formula(&self, formula: &Formula, plain: Markup) -> Markup {
        let typeset = match &formula.latex {
            Some(latex) => mathml::typeset(latex),
            None => mathml::typeset_line(&formula.text).filter(|_| !formula.text.ends_with("...")),
        };
        html! { (typeset.unwrap_or_default()) (self.code(plain)) }
    }

    fn typeset(&self, line: &str) -> Markup {
        mathml::typeset_line(line).unwrap_or_default()
    }

    fn code(&self, plain: Markup) -> Markup {
        html! { .copyable { (plain) button.copy type="button" aria-live="polite" { "Copy" } } }
    }

    fn plot(&mut self, plot: &Plot) -> Markup {
        let svg = plot.svg().inspect_err(|error| tracing::warn!(%error, "a plot failed"));
        // Points of one kind need no legend.
        let legend = plot.legend().filter(|_| plot.legend().count() > 1);
        html! {
            @if let Ok(svg) = svg {
                figure {
                    div role="img" aria-label={ "A plot of " (plot.scale_name()) } { (PreEscaped(svg)) }
                    figcaption.note {
                        @for (colour, name) in legend {
                            span {
                                svg viewBox="0 0 2 2" aria-hidden="true" {
                                    circle cx="1" cy="1" r="1" fill=(colour) {}
                                }
                                (name)
                            }
                            " "
                        }
                        (plot.scale_name())
                    }
                }
            }
        }
    }

    /// The file is within the link, so saving it does not run the analysis again.
    fn download(&self, label: &str, file: &File) -> Markup {
        let url =
            format!("data:{};base64,{}", file.media_type, BASE64_STANDARD.encode(&file.bytes));
        html! { p { a.download download=(file.name) href=(url) { "Download a " (label) } } }
    }
}
