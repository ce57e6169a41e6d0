//! The table's own prose, made into running text: entry numbers linked, markup undone.

use std::sync::LazyLock;

use regex::Regex;
use scraper::{ElementRef, Html};
use seqmail_table::Id;

use crate::report::document::{Line, Span};
use crate::report::plain::clip;

/// A longer line of links is a list that its entry's page shows better.
const LINK_LINE_CHARS: usize = 1000;

/// An entry's number and name.
pub fn entry(id: Id, name: &str, chars: usize) -> Line {
    let gap = if name.is_empty() { "" } else { " " };
    Line::from(Span::Entry(id)).plain(gap).then(linked(&clip(name, chars)))
}

/// A line of an entry.
pub fn prose(text: &str, chars: usize) -> Line {
    linked(&clip(&without_name_marks(text), chars))
}

fn linked(text: &str) -> Line {
    static ENTRY_NUMBER: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?-u:\b)[AL][0-9]{6}(?-u:\b)"));
    let mut line = Line::default();
    let mut done = 0;
    for number in ENTRY_NUMBER.find_iter(text) {
        if let Ok(id) = number.as_str().parse() {
            line = line.plain(&text[done..number.start()]).with(Span::Entry(id));
            done = number.end();
        }
    }
    line.plain(&text[done..])
}

/// The OEIS writes a contributor's name between underscores.
pub fn without_name_marks(text: &str) -> String {
    static NAME: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(^| )_([^_ a-z0-9{(][^_=]* [^_=]+)_($|[ ,.;:)])"));
    NAME.replace_all(text, "$1$2$3").into()
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is a valid constant")
}

/// A line of links, which the OEIS keeps as HTML. Only its text and its web addresses survive.
pub fn links(html: &str, chars: usize) -> Line {
    let fragment = Html::parse_fragment(&clip(html, LINK_LINE_CHARS));
    let mut line = Line::default();
    for node in fragment.root_element().children() {
        let Some(element) = ElementRef::wrap(node) else {
            let text = node.value().as_text();
            line = line.plain(text.map(|text| clip(text, chars)).unwrap_or_default());
            continue;
        };
        let text = clip(&element.text().collect::<String>(), chars);
        line = match element.attr("href").and_then(web_address) {
            Some(url) => line.link(text, url),
            None => line.plain(text),
        };
    }
    line
}

fn web_address(href: &str) -> Option<String> {
    let href = href.trim().replace(' ', "%20");
    if href.starts_with("https://") || href.starts_with("http://") {
        Some(href)
    } else {
        href.starts_with('/').then(|| format!("https://oeis.org{href}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::document::Block;
    use crate::report::render::text::render;

    fn text(line: Line) -> String {
        render(&[Block::Paragraph(line)]).trim_end().into()
    }

    #[test]
    fn links_keep_only_text_and_web_addresses() {
        let html =
            r#"<a href="/A1/b1.txt">Table</a> &amp; <a href="javascript:x()">more</a><img src=x>"#;
        assert_eq!(text(links(html, 99)), "Table <https://oeis.org/A1/b1.txt> & more");
    }

    #[test]
    fn names_lose_their_underscores_and_subscripts_keep_theirs() {
        let line = prose("Sum_{k} x_k _Y_ - _Some Contributor_, 2020", 99);
        assert_eq!(text(line), "Sum_{k} x_k _Y_ - Some Contributor, 2020");
    }
}
