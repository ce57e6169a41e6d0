//! A search by words: the best entries with their terms, the next by name, and the way to more.

use seqmail_table::{Kind, Match, WordQuery};

use super::terms::Window;
use super::{Writer, entry, quote};
use crate::report::answer::WordSearch;
use crate::report::document::{Block, Line, Span, Tone};
use crate::report::plain::{clip, count, thousands};
use crate::request::YOUR_WORDS;

pub fn headline(search: &WordSearch, chars: usize) -> Line {
    let (total, best) = (search.found.total, search.found.matches.first());
    match (&search.error, best) {
        (Some(error), _) => clip(error, 2 * chars).into(),
        _ if total == 0 => "No entry meets this search.".into(),
        (_, Some(best)) if search.query.page == 1 => quote::entry(best.id, &best.name, chars),
        _ => page(total, Some(search.query.page), best).into(),
    }
}

/// What a later page of `total` matches says first.
pub fn page(total: usize, number: Option<usize>, first: Option<&Match>) -> String {
    let (entries, number) = (count(total, "entry", "entries"), number.unwrap_or(1));
    match first {
        Some(_) => format!("This is page {number} of the {entries}."),
        None => format!("There is no page {number}, with {entries} in all."),
    }
}

impl Writer<'_> {
    pub(super) fn word_search(&self, search: &WordSearch) -> Vec<Block> {
        let WordSearch { query, found, .. } = search;
        let typed = clip(&query.to_string(), self.detail.chars);
        let mut blocks = vec![Block::Note(Line::from(format!("{YOUR_WORDS}: ")).code(typed))];
        if found.total == 0 && search.error.is_none() {
            blocks.push(Block::Heading("What to try next".into()));
            blocks.push(Block::List(self.word_advice(query)));
        }
        let shown = &found.matches[..found.matches.len().min(self.detail.word_matches)];
        if shown.is_empty() {
            return blocks;
        }
        let (first, last) = (query.skipped() + 1, query.skipped() + shown.len());
        blocks.push(Block::Heading(match shown.len() == found.total {
            true => count(found.total, "entry", "entries"),
            false => format!("Entries {first} to {last} of {}", thousands(found.total)),
        }));
        let (cards, listed) = shown.split_at(self.detail.word_cards.min(shown.len()));
        blocks.extend(cards.iter().filter_map(|found| self.word_card(found, query)));
        if !listed.is_empty() {
            blocks.push(self.names(listed));
        }
        if last < found.total && shown.len() == found.matches.len() && !self.is_on_page() {
            let request = format!("search {}", WordQuery { page: query.page + 1, ..query.clone() });
            blocks.push(Block::Paragraph(Span::Request { purpose: "Next page", request }.into()));
        }
        blocks
    }

    fn word_card(&self, found: &Match, query: &WordQuery) -> Option<Block> {
        let entry = self.site.table.entry(found.id)?;
        let run = found.position..found.position + found.length;
        let window = Window { run, ..Window::start(self.detail.term_chars / 4) };
        let mut body = vec![Block::Terms { label: None, terms: window.show(&entry.terms) }];
        let formula = query.telling_formula(&entry.name, &entry.formulas);
        let chars = self.detail.term_chars;
        body.extend(formula.map(|formula| Block::Note(quote::prose(formula, chars))));
        let badge = (found.kind == Kind::Unsigned).then_some((Tone::Unsure, "signs differ"));
        Some(entry::card(&entry, self.detail.chars, badge, body))
    }

    fn word_advice(&self, query: &WordQuery) -> Vec<Line> {
        let mut advice = vec![Line::from(
            "Check the spelling, or give fewer words: an entry must have them all, in its name or \
             its formulas.",
        )];
        if !query.terms.is_empty() {
            let terms = WordQuery { conditions: Vec::new(), page: 1, ..query.clone() }.to_string();
            let request = format!("lookup {terms}");
            let alone = Span::Request { purpose: "Look up the terms alone", request };
            advice.extend((terms.len() <= self.detail.chars).then(|| alone.into()));
        }
        let words = WordQuery { page: 1, ..query.clone() }.to_string();
        if words.len() <= self.detail.chars && self.detail.links_to_oeis {
            let words: String = url::form_urlencoded::byte_serialize(words.as_bytes()).collect();
            advice.push(
                Line::default()
                    .link("Search the whole OEIS", format!("https://oeis.org/search?q={words}"))
                    .plain(", with its comments and references."),
            );
        }
        advice
    }
}
