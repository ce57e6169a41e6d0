//! How a page shows what mail cannot: links within the site, mathematics, buttons and files.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, PreEscaped, html};
use seqmail_table::Id;

use super::{address, mathml};
use crate::report::{File, Formula, Plot, Surface};
use crate::request::Mode;

pub struct Screen;

impl Surface for Screen {
    fn entry_url(&self, id: Id) -> Option<String> {
        Some(id.to_string())
    }

    fn request_url(&self, request: &str) -> Option<String> {
        address::of(Mode::Lookup, request)
    }

    fn formula(&self, formula: &Formula, plain: Markup) -> Markup {
        let typeset = formula.latex.as_deref().and_then(mathml::typeset);
        html! { (typeset.unwrap_or_default()) (self.code(plain)) }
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
                    div role="img" aria-label="A plot of the terms" { (PreEscaped(svg)) }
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
