//! The ways on from an answer: its other pages, a longer search, and its own address.

use maud::{Markup, html};
use seqmail_table::PAGE_LENGTH;

use super::{Question, address};
use crate::report::{Answer, Findings, Outcome, thousands};
use crate::request::Mode;

/// What stands under the answers. `retyped` is what a file held, as it could be typed.
pub fn links(question: &Question, retyped: Option<&str>, answers: &[Answer]) -> Markup {
    let lasting = address::lasting(question, retyped).map(|url| url + &address::options(question));
    let own =
        address::again(question, question.service).map(|url| url + &address::options(question));
    html! {
        @if let [only] = answers { (pages(question, only)) }
        @if let Some(url) = lasting.as_ref().or(own.as_ref()) {
            p.note.links {
                a href=(url) { "Link to this answer" } " · " a href={ (url) "&fmt=json" } { "JSON" }
                @if let Some(kept) = question.kept.as_ref().filter(|_| lasting.is_none()) {
                    br;
                    "The link lasts for " (kept.minutes_left) " more minutes, unless the server is restarted."
                } @else if let Some(kept) = &question.kept {
                    br;
                    "The link holds your terms, and lasts. The address of this page lasts for "
                    (kept.minutes_left) " more minutes."
                }
            }
        }
    }
}

fn pages(question: &Question, answer: &Answer) -> Markup {
    let (total, skipped, is_analysed) = match answer {
        Answer::Words(search) => (search.found.total, search.query.skipped(), false),
        Answer::Sequence(findings) if findings.searches.len() == 1 => {
            (findings.total(), findings.skipped_matches(), findings.analysis.is_some())
        }
        _ => return Markup::default(),
    };
    let Some(first) = address::again(question, Mode::Lookup).filter(|_| total > PAGE_LENGTH) else {
        return Markup::default();
    };
    let (page, last) = (skipped / PAGE_LENGTH + 1, total.div_ceil(PAGE_LENGTH));
    let url = |page: usize| match page {
        1 => first.clone(),
        _ => format!("{first}&start={}", (page - 1) * PAGE_LENGTH),
    };
    html! {
        nav.pages aria-label="Pages of matches" {
            @if page > 1 { a.onward rel="prev" href=(url(last.min(page - 1))) { "Previous page" } }
            @if page <= last {
                span.note { @if is_analysed { "Matches: page " } @else { "Page " } (thousands(page)) " of " (thousands(last)) }
            }
            @if page < last { a.onward rel="next" href=(url(page + 1)) { "Next page" } }
        }
    }
}

/// An offer of a longer search, if the usual one has left some question open.
pub fn try_harder(question: &Question, answers: &[Answer]) -> Markup {
    use Outcome::{Computed, NearMatch, NotFound, PartlyFound, Plausible, SimplestFit};
    let is_open = |findings: &Findings| {
        let is_unsure = matches!(
            findings.verdict.outcome,
            NotFound | NearMatch | PartlyFound | Plausible | SimplestFit | Computed
        );
        is_unsure && findings.analysis.is_some() && !findings.details.is_deep
    };
    let is_wanted = matches!(answers, [only] if only.findings().is_some_and(is_open));
    html! {
        @if let Some(url) = address::again(question, Mode::Analyse).filter(|_| is_wanted) {
            p.harder {
                a.onward href={ (url) "&effort=deep" } { "Try harder" }
                span.note { "A wider search, which takes about ten times as long." }
            }
        }
    }
}
