//! The table's matches: the best in detail, the next with their terms, the rest by name.

use num_bigint::BigInt;
use seqmail_table::{Edit, Entry, Fields, Kind, Match, PAGE_LENGTH};

use super::terms::{Window, short};
use super::{Writer, echo, entry, quote};
use crate::report::document::{Block, Line, Span, Tone};
use crate::report::plain::{count, ordinal, thousands};
use crate::report::{Findings, Lead, Medium, Part, Search};
use crate::request::Term;

/// An entry that is only listed gets about two lines of its name.
const LISTED_NAME_CHARS: usize = 120;
/// How many are shown of the entries that have only some of the terms, or one half of each.
const FEW_LISTED: usize = 3;

impl Writer<'_> {
    pub fn matches(&self, findings: &Findings) -> Vec<Block> {
        findings.searches.iter().flat_map(|search| self.search(search, findings)).collect()
    }

    fn search(&self, search: &Search, findings: &Findings) -> Vec<Block> {
        let matches = &search.found.matches;
        if matches.is_empty() {
            return Vec::new();
        }
        let heading = match (search.part, search.found.total) {
            (Some(Part::Numerators | Part::Denominators), 0)
                if findings.verdict.lead != Lead::Table =>
            {
                return Vec::new();
            }
            (Some(part), _) => part_name(part),
            (None, 0) => "Closest in the table",
            (None, _) => "In the table",
        };
        // Where the table is not the whole story, it leaves room for the rest.
        let is_main = findings.verdict.lead == Lead::Table;
        let (cards, listed) = match (search.part, search.found.total) {
            (Some(Part::Numerators | Part::Denominators), _) | (_, 0) => {
                (usize::from(is_main || matches[0].edits.len() == 1), FEW_LISTED)
            }
            _ if is_main => (self.detail.cards, PAGE_LENGTH),
            _ => (1, PAGE_LENGTH),
        };
        let mut page = matches[..listed.min(matches.len())].to_vec();
        // Beside a formula, the entry that goes on as it does is the one to see.
        if let Some(rank) = findings.verdict.agreeing.filter(|&rank| !is_main && rank < page.len())
        {
            page[..=rank].rotate_right(1);
        }
        let (cards, rest) = page.split_at(cards.min(page.len()));
        let listed = &rest[..self.detail.listed.min(rest.len())];

        let mut blocks = vec![Block::Heading(heading.into())];
        for (rank, found) in cards.iter().enumerate() {
            let items = match (rank, search.part, search.found.total) {
                (_, Some(_), _) | (_, _, 0) => 0,
                _ if findings.verdict.fork.is_some() && !is_main => 0,
                (0, ..) => self.detail.match_items,
                _ => self.detail.match_items / 3,
            };
            let entry = self.site.table.entry(found.id);
            blocks
                .extend(entry.map(|entry| self.match_card(found, &entry, &findings.terms, items)));
        }
        if !listed.is_empty() {
            blocks.extend((!cards.is_empty()).then(|| Block::Heading("Also".into())));
            blocks.push(self.names(listed));
        }
        let shown = cards.len() + listed.len();
        let unshown = search.found.total.saturating_sub(findings.skipped_matches() + shown);
        if unshown > 0 {
            let more = Line::from(format!("And {} more.", thousands(unshown)));
            let has_next = shown == PAGE_LENGTH && search.part.is_none();
            blocks.push(Block::Note(if has_next {
                more.then(self.next_page(findings))
            } else {
                more
            }));
        }
        blocks
    }

    fn next_page(&self, findings: &Findings) -> Line {
        match self.site.medium {
            Medium::Mail { .. } => return " For the next page, reply \"more matches\".".into(),
            Medium::Page => return Line::default(),
            Medium::Terminal => {}
        }
        let mut turned = findings.clone();
        turned.details.page = Some(findings.details.page.unwrap_or(1) + 1);
        let request = echo::retyped(&turned).map(|terms| format!("lookup {terms}"));
        let link = request.map(|request| Span::Request { purpose: "Next page", request });
        link.map(|link| Line::from(" ").with(link)).unwrap_or_default()
    }

    pub(super) fn names(&self, matches: &[Match]) -> Block {
        let chars = LISTED_NAME_CHARS.min(self.detail.chars);
        Block::List(
            matches.iter().map(|found| quote::entry(found.id, &found.name, chars)).collect(),
        )
    }

    fn match_card(&self, found: &Match, entry: &Entry, query: &[Term], items: usize) -> Block {
        let differing = found.edits.iter().filter_map(|edit| match edit {
            Edit::Changed { entry_index, .. } | Edit::Dropped { entry_index, .. } => {
                Some(*entry_index)
            }
            Edit::Added { .. } => None,
        });
        let window = Window {
            chars: self.detail.term_chars / 2,
            run: found.position..found.position + found.length,
            differing: differing.collect(),
        };
        let where_and_how = [place(found, entry), difference(found, query)].join(" ");
        let mut body = vec![
            Block::Terms { label: None, terms: window.show(&entry.terms) },
            Block::Note(where_and_how.trim_end().into()),
        ];
        if items > 0 {
            body.extend(self.excerpts(entry, items));
        }
        let badge = match found.kind {
            Kind::Exact => None,
            Kind::Unsigned => Some((Tone::Unsure, "signs differ")),
            Kind::Overlap => Some((Tone::Unsure, "overlap")),
            Kind::Near => Some((Tone::Unsure, "near match")),
        };
        entry::card(entry, self.detail.chars, badge, body)
    }
}

pub fn part_name(part: Part) -> &'static str {
    match part {
        Part::Numerators => "Numerators",
        Part::Denominators => "Denominators",
        Part::Upwards => "Read by upward antidiagonals",
        Part::Downwards => "Read by downward antidiagonals",
    }
}

/// Where the run lies. Indices are named only where the table knows the offset, and in a triangle
/// they would not be those of its formulas.
fn place(found: &Match, entry: &Entry) -> String {
    let (first, last) = (found.position, found.position + found.length.saturating_sub(1));
    let is_flat = !entry.has_keyword("tabl") && !entry.has_keyword("tabf");
    match entry.offset.filter(|_| is_flat).map(i128::from) {
        Some(offset) if first == last => format!("The match is a({}).", offset + first as i128),
        Some(offset) => {
            format!("The match is a({}) to a({}).", offset + first as i128, offset + last as i128)
        }
        None => format!("The match starts at the {} term.", ordinal(first)),
    }
}

/// How the query departs from the entry; empty where it does not.
pub fn difference(found: &Match, query: &[Term]) -> String {
    let mut sentences: Vec<_> = found.edits.iter().map(edit).collect();
    if found.kind == Kind::Overlap {
        let terms = |number| count(number, "term", "terms");
        if found.lead > 0 {
            sentences.push(format!("You have {} before the entry's first.", terms(found.lead)));
        }
        let beyond = query.len().saturating_sub(found.lead + found.length);
        if beyond > 0 && !query.contains(&Term::Gap) {
            sentences.push(format!("You have {} beyond the last in the table.", terms(beyond)));
        }
    }
    sentences.join(" ")
}

fn overflow(given: &BigInt, expected: &BigInt) -> Option<String> {
    let wraps =
        |bits: &u64| (given - expected).trailing_zeros() >= Some(*bits) && given.bits() <= *bits;
    let bits = [64, 32].into_iter().find(wraps)?;
    Some(format!("; that is what it comes to if it overflows {bits} bits"))
}

fn edit(edit: &Edit) -> String {
    match edit {
        Edit::Changed { query_index, given, expected, .. } => format!(
            "Your {} term is {}, where the entry has {}{}.",
            ordinal(*query_index),
            short(given),
            short(expected),
            overflow(given, expected).unwrap_or_default()
        ),
        Edit::Dropped { query_index, expected, .. } => {
            format!("The entry has {} before your {} term.", short(expected), ordinal(*query_index))
        }
        Edit::Added { query_index, given } => {
            let given = given.as_ref().map_or("_".into(), short);
            format!("Your {} term, {given}, is not in the entry.", ordinal(*query_index))
        }
    }
}
