//! HTML to the text that its reader sees.
//!
//! Two numbers that are apart on the screen are apart in the text, and one that is whole stays
//! whole. A block is a line, cells are parted by tabs, and a superscript follows a `^`. Quotes
//! and signatures become lines marked `>`, and hidden text is left out.

mod page;
mod parse;

use ego_tree::NodeRef;
use ego_tree::iter::Edge;
use scraper::node::Element;
use scraper::{Html, Node};

use self::page::Page;
pub use self::parse::Budget;
use crate::request::{OverLimit, is_one_of};

const BLOCKS: &str = "address article aside caption center dd details div dl dt fieldset figcaption figure footer form \
    h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p pre section summary table tr ul mtr";
const UNSEEN: &str = "head script style template title svg del s strike annotation annotation-xml noframes iframe select";
const QUOTE_MARKS: &str =
    "gmail_quote gmail_attr yahoo_quoted moz-forward-container protonmail_quote zmail_extra";
const SIGNATURE_MARKS: &str = "gmail_signature gmail_signature_prefix moz-signature protonmail_signature_block signature \
    applemailsignature ms-outlook-mobile-signature";
/// These hold only the heading of a quote, which runs on to the end of the message.
const QUOTE_HEADINGS: &str = "divrplyfwdmsg outlookmessageheader olk_src_body_section mail-editor-reference-message-container";
/// Longer styles are not looked at: the parser may copy one to a great many elements.
const LONGEST_ATTRIBUTE: usize = 2_000;

/// What a reader sees.
#[derive(Default)]
pub struct Rendering {
    pub text: String,
    /// Whether the sender's own text has what clients garble in the plain version: a table, a
    /// power, or Word's paragraphs, after each of which Outlook puts a blank line.
    pub has_layout: bool,
}

impl Rendering {
    pub fn own_lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| !line.starts_with('>'))
    }
}

/// `may_quote` is false for the first message of a thread.
pub fn render(html: &str, may_quote: bool, budget: &mut Budget) -> Result<Rendering, OverLimit> {
    let document = parse::parse(html, budget)?;
    let rendering = lay_out(&document, Role::Quote);
    let is_list = |line: &str| {
        line.split(|c: char| !c.is_numeric()).filter(|digits| !digits.is_empty()).count() > 2
    };
    // Some editors indent with a plain blockquote, which then holds the only numbers.
    if may_quote || rendering.own_lines().any(is_list) {
        return Ok(rendering);
    }
    Ok(lay_out(&document, Role::Block))
}

/// `unmarked` is the role of a blockquote that does not say what it is for.
fn lay_out(document: &Html, unmarked: Role) -> Rendering {
    let mut page = Page::default();
    let mut open: Vec<Role> = Vec::new();
    let (mut skipped, mut has_layout) = (None, false);
    for edge in document.tree.root().traverse() {
        match edge {
            Edge::Close(node) if skipped == Some(node.id()) => skipped = None,
            _ if skipped.is_some() => {}
            Edge::Open(node) => match node.value() {
                Node::Text(text) => page.write(text),
                Node::Element(element) => match role(node, element, unmarked) {
                    Role::Unseen => skipped = Some(node.id()),
                    role => {
                        page.open(role);
                        open.push(role);
                        has_layout |= page.quotes == 0
                            && (matches!(
                                role,
                                Role::Cell { is_first: false } | Role::Attached('^')
                            ) || is_tight_paragraph(element));
                    }
                },
                _ => {}
            },
            Edge::Close(node) if node.value().is_element() => {
                page.close(open.pop().unwrap_or(Role::Inline))
            }
            Edge::Close(_) => {}
        }
    }
    Rendering { text: page.text, has_layout }
}

/// Whether it is a paragraph shown with no space after it, as Outlook's are.
fn is_tight_paragraph(element: &Element) -> bool {
    let begins = |name, start| element.attr(name).is_some_and(|value| value.starts_with(start));
    element.name() == "p" && (begins("class", "Mso") || begins("style", "margin"))
}

/// What an element does to the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Inline,
    /// In the line, but set apart.
    Spaced,
    /// Follows this mark with no space: a superscript, a subscript or a denominator.
    Attached(char),
    Block,
    Preformatted {
        is_block: bool,
    },
    Break,
    Cell {
        is_first: bool,
    },
    Unseen,
    /// A quote or a signature.
    Quote,
    QuoteHeading,
}

fn role(node: NodeRef<Node>, element: &Element, unmarked: Role) -> Role {
    let attribute = |name| {
        element.attr(name).filter(|value| value.len() <= LONGEST_ATTRIBUTE).unwrap_or_default()
    };
    // Outlook puts "x_" before the classes and ids of the mail that it quotes.
    let marks =
        || attribute("class").split(' ').chain([attribute("id")]).filter(|mark| !mark.is_empty());
    let is_marked =
        |known: &str| marks().any(|mark| is_one_of(mark.trim_start_matches("x_"), known));
    let style = attribute("style").replace(' ', "").to_ascii_lowercase();
    let name = element.name();
    let is_block = is_one_of(name, BLOCKS) || style.contains("display:block");
    let is_first = || !node.prev_siblings().any(|sibling| sibling.value().is_element());
    let parent =
        node.parent().and_then(|parent| parent.value().as_element()).map_or("", Element::name);
    let is_blockquote = |node: NodeRef<Node>| {
        node.value().as_element().is_some_and(|child| child.name() == "blockquote")
    };
    match name {
        _ if is_marked(QUOTE_HEADINGS) => Role::QuoteHeading,
        // Gmail's wrapper holds the quote, and also whatever is typed between its parts.
        "div" if is_marked("gmail_quote") && node.children().any(is_blockquote) => Role::Block,
        _ if is_marked(QUOTE_MARKS) || is_marked(SIGNATURE_MARKS) => Role::Quote,
        "blockquote" if element.attr("type").is_some() => Role::Quote,
        // A quote has a bar down its side.
        "blockquote" if style.contains("solid") => Role::Quote,
        "blockquote"
            if style.contains("border:none")
                || style.contains("border:medium")
                || style.contains("margin-top:0") =>
        {
            Role::Block
        }
        "blockquote" => unmarked,
        _ if is_one_of(name, UNSEEN) || element.attr("hidden").is_some() => Role::Unseen,
        // Word writes out the numbers of a list, and marks them so.
        _ if ["display:none", "line-through", "mso-list:ignore"]
            .iter()
            .any(|rule| style.contains(rule)) =>
        {
            Role::Unseen
        }
        "br" => Role::Break,
        "td" | "th" | "mtd" => Role::Cell { is_first: is_first() },
        _ if name == "sup"
            || style.contains("vertical-align:super")
            || (parent == "msup" && !is_first()) =>
        {
            Role::Attached('^')
        }
        _ if name == "sub" || (parent == "msub" && !is_first()) => Role::Attached('_'),
        _ if parent == "mfrac" && !is_first() => Role::Attached('/'),
        _ if name == "pre" || style.contains("white-space:pre") => Role::Preformatted { is_block },
        _ if is_block => Role::Block,
        _ if matches!(name, "img" | "mspace") || style.contains("display:inline-block") => {
            Role::Spaced
        }
        _ => Role::Inline,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mail::Limits;

    fn text(html: &str) -> Result<String, OverLimit> {
        render(html, true, &mut Budget::new(&Limits::default())).map(|rendering| rendering.text)
    }

    #[test]
    fn text_is_laid_out_as_it_is_seen() {
        for (html, expected) in [
            ("<div>5</div><div>14</div>", "5\n14"),
            ("<div>5<br></div><div><br></div><div>14</div>", "5\n\n14"),
            ("<ul><li>5<li>14</ul>", "5\n14"),
            ("1<b>4</b><wbr>30\n <a href='tel:1'>4862</a>", "1430 4862"),
            ("5<img src='data:image/png;base64,AA/A'>14", "5 14"),
            ("<pre>1\n1  1</pre>", "1\n1  1"),
            ("10<sup>3</sup>", "10^3"),
            ("<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math>", "1/2"),
            (
                "<table><tr><td><p>1</p></td> <td></td><td><p>2</p></td><tr><td><td>3</table>4",
                "1\t\t2\n\t3\n4",
            ),
            ("<table><tr><td><div>1</div><div>2</div></table>", "1\n2"),
            ("1 <s>3</s> <span style='DISPLAY: none'>4</span><!-- 5 --><script>6</script>2", "1 2"),
            ("1<blockquote>2</blockquote>3", "1\n>2\n>\n3"),
            ("1<div class='a x_gmail_quote'>2</div>", "1\n>2\n>"),
            ("1<hr><div id='divRplyFwdMsg'>From</div><div>2</div>", "1\n>From\n>2"),
        ] {
            assert_eq!(text(html).unwrap(), expected, "{html}");
        }
    }

    #[test]
    fn depth_is_refused_just_past_the_limit() {
        assert_eq!(text(&format!("{}1", "<div>".repeat(200))).unwrap(), "1");
        assert_eq!(text(&"<div>".repeat(201)), Err(OverLimit::HtmlDepth { limit: 200 }));
        assert_eq!(text(&"<template>".repeat(2_000)), Err(OverLimit::HtmlDepth { limit: 200 }));
    }

    #[test]
    fn a_tag_cannot_have_endless_attributes() {
        for count in [300, 100_000] {
            let attributes: String =
                (0..count).map(|number| format!(" a{}", number % 300)).collect();
            assert!(matches!(text(&format!("<p{attributes}>")), Err(OverLimit::HtmlSize { .. })));
        }
    }
}
