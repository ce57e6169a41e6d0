//! The help text, which teaches by example within one screen.

use crate::report::document::{Block, Line};
use crate::report::plain::thousands;
use crate::report::{Medium, Site};
use crate::request::Topic;

/// What one wants, and what to type. A test sends each of these, so they cannot go stale.
pub const EXAMPLES: [(&str, &str); 8] = [
    ("Identify; _ is unknown", "lookup 1 2 5 _ 42 132"),
    ("Read an entry", "lookup A45"),
    ("Find entries by words", "search Catalan numbers"),
    ("Find a formula", "analyse 1 3 11 45 197 903 4279 20793"),
    ("... for a table", "analyse [[1,1,1],[1,2,3],[1,3,6],[1,4,10]]"),
    ("Simplify a formula", "analyse Sum_{k=0..n} k*binomial(n,k)"),
    ("Settle an identity", "prove Sum_{k=1..n} k^3 = (n*(n+1)/2)^2"),
    ("Propose a new entry", "submit\nname: Cubes plus seven.\nterms: 8, 15, 34, 71, 132, 223"),
];

pub fn blocks(site: &Site<'_>) -> Vec<Block> {
    let examples =
        if site.takes_submissions { &EXAMPLES[..] } else { &EXAMPLES[..EXAMPLES.len() - 1] };
    let mut tips = vec![Line::from(format!(
        "Send up to {} requests, one to a line, or attach a b-file or a spreadsheet. Add \"offset \
         1\" to count from a(1), or ask \"What is a(100)?\". Reply to an answer to add or correct \
         terms.",
        thousands(site.limits.requests)
    ))];
    if let Medium::Mail { superseeker } = site.medium {
        tips.push(format!("Whatever is sent to {superseeker} is analysed.").into());
    }
    vec![Block::Examples(examples), Block::List(tips)]
}

/// What follows the verdict on a request that could not be read.
pub fn after_error(excerpt: &str, topic: Topic) -> Vec<Block> {
    let rule = match topic {
        Topic::Time | Topic::Other => None,
        Topic::Formula => Some(Line::from("A formula is written as in the OEIS, such as ")
            .code("a(n) = Sum_{k=0..n} binomial(n,k)^2")
            .plain(" or ")
            .code("a(n) = 2*a(n-1) + n, a(0) = 1")
            .plain(".")),
        Topic::Claim => Some(Line::from("A claim is written as ")
            .code("prove LEFT = RIGHT for n >= 1, given a(n) = ...")
            .plain(", where the range and the definition may be left out.")),
        Topic::Terms => Some(Line::from("Nothing was guessed. Terms are whole numbers or fractions, written out in full, with spaces or commas between them; ")
            .code("_")
            .plain(" stands for one that is unknown.")),
    };
    let sent = (!excerpt.is_empty()).then(|| Line::from("You sent: ").code(excerpt));
    sent.map(Block::Paragraph).into_iter().chain(rule.map(Block::Note)).collect()
}
