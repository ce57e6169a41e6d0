//! The HTML part of a reply. It fetches nothing: its style is within it, and its plots are attached.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use seqmail_table::Id;

use super::html::{Surface, fragment};
use crate::report::File;
use crate::report::document::{Block, Formula, entry_url};
use crate::report::plot::{self, Plot};
use crate::request::REPLY_MARK;

/// For the blocks of a document, on any surface.
pub const STYLE: &str = include_str!("style.css");

/// A page, and the plots that it refers to by Content-ID.
pub struct Page {
    pub html: String,
    pub plots: Vec<(String, Plot)>,
}

/// `unique` sets this message's Content-IDs apart from those of others in its thread.
pub fn render(blocks: &[Block], unique: &str) -> Page {
    let mut mail = Mail { unique, plots: Vec::new() };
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
            body { .page { p.mark { (REPLY_MARK) } (fragment(blocks, &mut mail)) } }
        }
    };
    Page { html: page.into_string(), plots: mail.plots }
}

struct Mail<'a> {
    unique: &'a str,
    plots: Vec<(String, Plot)>,
}

impl Surface for Mail<'_> {
    fn entry_url(&self, id: Id) -> Option<String> {
        entry_url(id)
    }

    fn request_url(&self, _: &str) -> Option<String> {
        None
    }

    fn formula(&self, _: &Formula, plain: Markup) -> Markup {
        plain
    }

    fn code(&self, plain: Markup) -> Markup {
        plain
    }

    fn download(&self, _: &str, _: &File) -> Markup {
        Markup::default()
    }

    fn plot(&mut self, plot: &Plot) -> Markup {
        let content_id = format!("plot{}.{}", self.plots.len() + 1, self.unique);
        let markup = html! {
            img src={ "cid:" (content_id) } width=(plot::SHOWN_WIDTH) alt={ "A plot of " (plot.scale_name()) };
            p.note {
                @for (colour, name) in plot.legend() {
                    span style={ "color:" (colour) } { "●" } " " (name) " \u{a0} "
                }
                (plot.scale_name())
            }
        };
        self.plots.push((content_id, plot.clone()));
        markup
    }
}
