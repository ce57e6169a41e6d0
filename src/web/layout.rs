//! The frame of every page, in pieces that can be sent one after another: the [`top`] at once, the
//! sign of [`working`] if there is to be a wait, and then the [`rest`].

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::assets::{ICON, SCRIPT, STYLE};
use super::{Heading, Question, address};
use crate::report::{clip, one_line};
use crate::request::Mode;

/// The box grows with its text, between these numbers of lines.
const BOX_LINES: std::ops::RangeInclusive<usize> = 2..=8;
/// About what fits on a line of the box.
const BOX_COLUMNS: usize = 70;

/// All that stands above the answer. `site` is the service's name.
pub fn top(site: &str, question: &Question, heading: &Heading) -> String {
    let text = heading.retyped.as_ref().unwrap_or(&question.text);
    let text = if text.len() <= address::LONGEST_ECHO { text } else { "" };
    let markup = html! {
        (DOCTYPE)
        // These are closed by `rest`, or by the end of the page.
        (PreEscaped(r#"<html lang="en">"#))
        head {
            meta charset="utf-8";
            @if question.depth > 0 { base href=("../".repeat(question.depth)); }
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta name="format-detection" content="telephone=no";
            title { @if !heading.title.is_empty() { (one_line(&heading.title)) " – " } (site) }
            link rel="icon" href=(ICON.url);
            link rel="stylesheet" href=(STYLE.url);
            script src=(SCRIPT.url) {}
        }
        (PreEscaped(r#"<body><div class="page">"#))
        header { h1 { a href="./" { (site) } } p { "Look up and explain integer sequences" } a href="help" { "Help" } }
        (form(text, question, heading.title.is_empty()))
    };
    markup.into_string()
}

/// Tells whether the box still holds what the page put there, whatever a browser does to its lines.
pub fn fingerprint(text: &str) -> String {
    crc32fast::hash(text.split_whitespace().collect::<String>().as_bytes()).to_string()
}

fn form(text: &str, question: &Question, has_focus: bool) -> Markup {
    let service = question.service;
    let kept = question.kept.as_ref().filter(|_| text.is_empty());
    let subject = question
        .file
        .as_ref()
        .map_or("the same input".into(), |file| clip(&file.name, super::TITLE_CHARS));
    let lines = text.lines().map(|line| line.len().div_ceil(BOX_COLUMNS).max(1)).sum::<usize>();
    let rows = lines.clamp(*BOX_LINES.start(), *BOX_LINES.end());
    html! {
        form role="search" method="post" action=(address::route(service)) enctype="multipart/form-data" {
            label for="q" { "Terms, a formula, an A-number or words" }
            textarea #q name="q" rows=(rows) placeholder=[kept.is_none().then_some("1, 2, 5, 14, 42, 132")] autofocus[has_focus]
                spellcheck="false" autocapitalize="off" autocomplete="off" { (text) }
            input type="hidden" name="shown" value=(fingerprint(text));
            @if let Some(kept) = kept {
                input type="hidden" name="upload" value=(kept.key);
                p.note { "Leave the box empty to ask again about " (subject) "." }
            }
            .actions {
                @for (mode, label) in [(Mode::Lookup, "Look up"), (Mode::Analyse, "Analyse")] {
                    button.usual[mode == service] formaction=(address::route(mode)) { (label) }
                }
                label.upload { "or a file" input type="file" name="file" autocomplete="off"; }
            }
        }
    }
}

/// The title of a page whose answer is not yet known.
pub fn waiting_title(question: &Question) -> String {
    let subject = question.file.as_ref().map_or(&question.text, |file| &file.name);
    clip(subject.trim(), super::TITLE_CHARS)
}

/// `ahead` is how many other visitors' questions come first. `matches` is the HTML of what is known
/// already. The style sheet hides both once the answer follows them.
pub fn working(ahead: usize, matches: &str) -> String {
    let markup = html! {
        .interim { p.working role="status" {
            @match ahead {
                0 => "Working on it. This may take some seconds.",
                1 => "Working on it, after one other request.",
                _ => { "Working on it, after " (ahead) " other requests." },
            }
        } (PreEscaped(matches)) }
    };
    markup.into_string()
}

pub fn rest(content: &Markup, footer: &Markup) -> String {
    let markup = html! { main { (content) } footer { (footer) } };
    markup.into_string() + "</div></body></html>"
}

/// The rest of a page that has no answer, and why.
pub fn failure(label: &str, advice: &str) -> String {
    rest(&html! { .verdict.bad role="alert" { b { (label) } p.headline { (advice) } } }, &html! {})
}
