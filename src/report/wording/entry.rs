//! An entry as a card: what the table has on it, trimmed, with each cut owned up to.

use std::ops::Range;

use seqmail_table::{Entry, Fields, Id, Rows};

use super::terms::{MORE, Window};
use super::{Writer, formulas, keywords, quote};
use crate::report::document::{Block, Card, Line, Mark, ShownTerm, Span, Tone, entry_url};
use crate::report::plain::{clip, count, thousands};
use crate::report::{Detail, Plot, b_file};

/// A triangle shows the rows that fit in a card's width of text, up to this many.
const TRIANGLE_ROWS: usize = 10;
const TRIANGLE_WIDTH: usize = 66;
/// An entry's own page has this many times the room for them, and can scroll.
const PAGE_TRIANGLE_ROOM: usize = 3;
/// Fewer rows than this do not look like a triangle.
const FEWEST_TRIANGLE_ROWS: usize = 3;
/// Programs in these languages come first: they are the likeliest to be at hand.
const FAVOURED_LANGUAGES: [&str; 4] = ["(PARI)", "(Python)", "(Mathematica)", "(Maple)"];
/// No real entry has more; a longer list is someone's prank.
const KEYWORDS: usize = 12;

pub fn card(
    entry: &Entry,
    chars: usize,
    badge: Option<(Tone, &'static str)>,
    body: Vec<Block>,
) -> Block {
    let title = quote::entry(entry.id, &entry.name, chars);
    Block::Card(Card { title, badge, url: entry_url(entry.id), body })
}

pub fn absent(id: Id) -> Vec<Block> {
    let pointer = |url: String| Line::from("The OEIS itself may have it: ").link(url.clone(), url);
    entry_url(id).map(pointer).map(Block::Paragraph).into_iter().collect()
}

impl Writer<'_> {
    /// An entry that was asked for by number.
    pub fn whole_entry(&self, entry: &Entry) -> Block {
        let terms = Window::start(2 * self.detail.term_chars).show(&entry.terms);
        let trimmed = terms.last().is_some_and(|last| last.text == MORE);
        self.entry_card(
            Sheet { trimmed, ..Sheet::new(entry, self.detail.entry_items, self) },
            terms,
        )
    }

    /// An entry's own page. It has each listed term whole, and those of the b-file as far as
    /// `marked` goes.
    pub fn entry_page(&self, entry: &Entry, marked: Range<usize>) -> Block {
        let listed =
            self.site.table.row_of(entry.id).map_or(entry.terms.len(), |row| row.listed_count());
        let shown = entry.terms.iter().enumerate().take(listed.max(marked.end));
        let mark = |place| if marked.contains(&place) { Mark::Run } else { Mark::None };
        let terms =
            shown.map(|(place, term)| ShownTerm { text: term.to_string(), mark: mark(place) });
        let sheet = Sheet { is_own_page: true, ..Sheet::new(entry, self.detail.entry_items, self) };
        self.entry_card(sheet, terms.collect())
    }

    fn entry_card(&self, mut sheet: Sheet<'_>, terms: Vec<ShownTerm>) -> Block {
        let entry = sheet.entry;
        sheet.blocks.push(Block::Terms { label: None, terms });
        let start = entry.offset.map(|offset| format!("The offset is {offset}."));
        let author = entry.author.as_ref().map(|author| {
            format!("Author: {}", clip(&quote::without_name_marks(author), self.detail.chars))
        });
        let facts: Vec<_> = start.into_iter().chain(author).collect();
        if !facts.is_empty() {
            sheet.blocks.push(Block::Note(facts.join(" ").into()));
        }
        if self.is_on_page() {
            sheet.blocks.extend(self.page_extras(entry));
        }
        sheet.fill(true);
        self.left_out.set(self.left_out.get() || (sheet.trimmed && entry.id.is_local()));
        card(entry, self.detail.chars, None, sheet.finish())
    }

    /// What an entry's own page has beside its text.
    fn page_extras(&self, entry: &Entry) -> Vec<Block> {
        let source =
            entry_url(entry.id).map(|url| Line::from("In the OEIS: ").link(url.clone(), url));
        let label = format!("b-file of {}", count(entry.terms.len(), "term", "terms"));
        let terms: Vec<_> = entry.terms.iter().cloned().map(Into::into).collect();
        let terms: Vec<_> = terms.iter().collect();
        let plot =
            self.site.settings.plots.then(|| Plot::new(entry.offset.unwrap_or(1), &terms, &[]));
        let download = Block::Download { label, file: b_file::of_entry(entry) };
        source.map(Block::Note).into_iter().chain(plot.map(Block::Plot)).chain([download]).collect()
    }

    /// The first `items` of each kind that a match has to offer.
    pub(super) fn excerpts(&self, entry: &Entry, items: usize) -> Vec<Block> {
        let mut sheet = Sheet::new(entry, items, self);
        sheet.fill(false);
        sheet.finish()
    }
}

/// The body of a card as it is filled.
struct Sheet<'a> {
    entry: &'a Entry,
    items: usize,
    chars: usize,
    code_lines: usize,
    is_on_page: bool,
    is_own_page: bool,
    blocks: Vec<Block>,
    trimmed: bool,
}

impl<'a> Sheet<'a> {
    fn new(entry: &'a Entry, items: usize, writer: &Writer<'_>) -> Self {
        let (Detail { chars, code_lines, .. }, is_on_page) = (writer.detail, writer.is_on_page());
        Self {
            entry,
            items,
            chars,
            code_lines,
            is_on_page,
            is_own_page: false,
            blocks: Vec::new(),
            trimmed: false,
        }
    }

    fn fill(&mut self, whole: bool) {
        let entry = self.entry;
        if let Some(rows) = triangle(entry, if self.is_own_page { PAGE_TRIANGLE_ROOM } else { 1 }) {
            self.blocks.push(Block::Heading("As a triangle".into()));
            self.blocks.push(Block::Grid { rows, headed: false });
        }
        if self.is_own_page {
            self.list("Formulas", &entry.formulas, |line, chars| {
                quote::prose(line, chars).with(Span::Typeset(line.into()))
            });
        } else if entry.formulas.len() > self.items {
            self.list("Formulas", &formulas::most_useful_first(&entry.formulas), quote::prose);
        } else {
            self.list("Formulas", &entry.formulas, quote::prose);
        }
        if whole || entry.formulas.is_empty() {
            self.list("Comments", &entry.comments, quote::prose);
        }
        if whole && self.heading("Examples", entry.examples.len().min(1), 1) > 0 {
            self.code(&entry.examples, Block::Verbatim);
        }
        self.list("References", &entry.references, quote::prose);
        // What a sender typed is text, even where it looks like a link.
        let link = if entry.id.is_local() { quote::prose } else { quote::links };
        self.list("Links", &entry.links, link);
        let programs = programs(entry);
        let shown = self.heading("Programs", programs.len(), self.items.div_ceil(3));
        programs[..shown].iter().for_each(|program| self.code(program, Block::Code));
        if whole {
            self.list("See also", &entry.cross_references, quote::prose);
            self.keywords();
        }
    }

    /// Heads a part that has `count` items, and returns how many of them to show.
    fn heading(&mut self, name: &str, count: usize, most: usize) -> usize {
        let shown = count.min(most);
        self.trimmed |= shown < count;
        if shown > 0 {
            let share = format!(" ({shown} of {})", thousands(count));
            let share = if shown < count { &share } else { "" };
            self.blocks.push(Block::Heading(format!("{name}{share}")));
        }
        shown
    }

    fn list(&mut self, name: &str, items: &[impl AsRef<str>], read: impl Fn(&str, usize) -> Line) {
        let shown = &items[..self.heading(name, items.len(), self.items)];
        self.trimmed |= shown.iter().any(|item| item.as_ref().chars().nth(self.chars).is_some());
        if !shown.is_empty() {
            self.blocks.push(Block::List(
                shown.iter().map(|item| read(item.as_ref(), self.chars)).collect(),
            ));
        }
    }

    fn code(&mut self, lines: &[String], block: fn(Vec<String>) -> Block) {
        let cut = |line: &String| clip(&quote::without_name_marks(line), self.chars);
        let mut shown: Vec<_> = lines.iter().take(self.code_lines).map(cut).collect();
        if lines.len() > self.code_lines {
            shown.push(MORE.into());
        }
        self.trimmed |= lines.len() > self.code_lines
            || lines.iter().any(|line| line.chars().nth(self.chars).is_some());
        self.blocks.push(block(shown));
    }

    /// Only a page has room to say what each means.
    fn keywords(&mut self) {
        let known = self.entry.keywords.iter().take(KEYWORDS).filter_map(|keyword| {
            let meaning = keywords::meaning(keyword)?;
            Some(if self.is_on_page { format!("{keyword} ({meaning})") } else { keyword.clone() })
        });
        let known: Vec<_> = known.collect();
        if !known.is_empty() {
            self.blocks.push(Block::Note(format!("Keywords: {}.", known.join(", ")).into()));
        }
    }

    fn finish(mut self) -> Vec<Block> {
        if self.trimmed {
            self.blocks.push(Block::Note(match entry_url(self.entry.id) {
                _ if self.is_on_page => {
                    Line::from("More at ").with(Span::Entry(self.entry.id)).plain(".")
                }
                Some(url) => Line::from("Trimmed; the whole entry is at ").link(url.clone(), url),
                None => "Trimmed to keep this reply short.".into(),
            }));
        }
        self.blocks
    }
}

/// The first rows of an entry that the table knows to be a triangle.
fn triangle(entry: &Entry, room: usize) -> Option<Vec<Vec<String>>> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut widths: Vec<usize> = Vec::new();
    let mut rest = entry.has_keyword("tabl").then_some(entry.terms.as_slice())?;
    while let Some((row, later)) = rest.split_at_checked(rows.len() + 1) {
        let row: Vec<_> = row.iter().map(ToString::to_string).collect();
        widths.push(0);
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.len().max(*width));
        let width: usize = widths.iter().map(|width| width + 2).sum();
        if width > room * TRIANGLE_WIDTH || rows.len() == room * TRIANGLE_ROWS {
            break;
        }
        rows.push(row);
        rest = later;
    }
    (rows.len() >= FEWEST_TRIANGLE_ROWS).then_some(rows)
}

/// The entry's programs, each opening with its language: one for each language before any second.
fn programs(entry: &Entry) -> Vec<Vec<String>> {
    let chunks = entry.programs.chunk_by(|_, next| language(next).is_none());
    let mut programs: Vec<_> = chunks.map(<[String]>::to_vec).collect();
    for (name, lines) in [("(Mathematica)", &entry.mathematica), ("(Maple)", &entry.maple)] {
        if !lines.is_empty() {
            programs.push(std::iter::once(name.to_owned()).chain(lines.clone()).collect());
        }
    }
    let mut seen = std::collections::HashSet::new();
    programs.sort_by_cached_key(|program| {
        let name = language(&program[0]).unwrap_or_default();
        let favour = FAVOURED_LANGUAGES.iter().position(|favoured| *favoured == name);
        (!seen.insert(name.to_owned()), favour.unwrap_or(usize::MAX))
    });
    programs
}

/// `(PARI)`, where a line opens a program with it.
fn language(line: &str) -> Option<&str> {
    let name = line.strip_prefix('(')?.split_once(')')?.0;
    let is_name = name.starts_with(char::is_uppercase)
        && name.chars().all(|c| c.is_alphanumeric() || " +#/.-".contains(c));
    is_name.then(|| &line[..name.len() + 2])
}
