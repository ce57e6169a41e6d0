//! Reads a formula line as the OEIS writes it: a label, the formula, its range, a remark and a
//! signature.

use std::sync::LazyLock;

use regex::Regex;

use super::clauses::{self, Condition};
use super::pattern;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// Without label, remark or signature. Its range, first terms and further sentences remain.
    pub formula: &'a str,
    /// The first index, if a range is stated.
    pub from: Option<i64>,
    pub author: Option<&'a str>,
    /// Whether it is marked as conjectured or empirical, or stands in a block that is.
    pub is_conjectured: bool,
}

/// `- _A. Name_, Jan 01 2020`, `[From A. Name, Jan 01 2020]` and the like, to the end of the line.
static SIGNATURE: LazyLock<Regex> = LazyLock::new(|| {
    let date =
        r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.? [0-9]{1,2},? [0-9]{4}";
    let lead_in = r"(?:^|\s)(?:[-–—\[(]\s*(?:[Ff]rom\s+)?|(?:[A-Z][a-z]+ f|F)rom\s+)";
    let name = r"[A-Z][^-=*/^_,0-9(]*(?:-[^-=*/^_,0-9(]+)*";
    pattern(&format!(
        r"{lead_in}(?:_(?<marked>[^_,=]{{3,}})[_,]|(?<plain>{name})(?:\([^=]*\))?, {date}).*$"
    ))
});
/// Words before a colon, or words of doubt with none.
static LABEL: LazyLock<Regex> = LazyLock::new(|| {
    let doubt = r"(?:conjectur[a-z]*|empirical(?:ly)?|apparently|it (?:appears|seems) that)";
    let recurrence = r"(?:d-finite(?: with recurrence)?|recurrence)";
    let title = r"[a-z][-a-z0-9 ',]{3,}(?:\([a-z0-9 ]{4,}\))?:(?:\s|$)";
    pattern(&format!(r"(?i-u)^(?:\s*(?:{title}|(?:{doubt}|{recurrence})[:,]?))+\s*"))
});
/// A closing remark in words, such as `(conjectured)`, with the punctuation around it.
static REMARK: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?:[\s.;,]*\((?:End|Start|(?:from|see|continued|conjectur|empirical|[a-z]{4,} [a-z]{3})[^()=]*)\))*[\s.;,?:]*$",
    )
});
static DOUBT: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?i-u)conjectur|empirical|apparently|appears|seems"));

pub fn line(text: &str) -> Line<'_> {
    let signature = SIGNATURE.captures(text);
    let author = signature.as_ref().and_then(|found| found.name("marked").or(found.name("plain")));
    let signed = &text[..signature.as_ref().map_or(text.len(), |found| found.get_match().start())];
    let is_title =
        |label: &regex::Match| !label.as_str().to_lowercase().contains("generating function");
    let labelled = &signed[LABEL.find(signed).filter(is_title).map_or(0, |label| label.end())..];
    let formula =
        labelled[..REMARK.find(labelled).map_or(labelled.len(), |remark| remark.start())].trim();
    let from =
        clauses::split(formula).into_iter().find_map(|clause| Condition::of(clause.text)?.from);
    Line {
        formula,
        from,
        author: author.map(|name| name.as_str().trim()),
        is_conjectured: DOUBT.is_match(text),
    }
}

/// An entry's lines. Those between `(Start)` and `(End)` share the author and the doubt of the
/// line that opens their block.
pub fn lines(texts: &[impl AsRef<str>]) -> Vec<Line<'_>> {
    let mut opening: Option<Line> = None;
    let each = texts.iter().map(AsRef::as_ref).map(|text| {
        let mut read = line(text);
        if let Some(opening) = &opening {
            read.author = read.author.or(opening.author);
            read.is_conjectured |= opening.is_conjectured;
        }
        if text.contains("(End)") {
            opening = None;
        } else if text.contains("(Start)") {
            opening = Some(read.clone());
        }
        read
    });
    each.collect()
}
