//! Rewrites the notation of other programs, and the links that mail clients add, as plain lists.
//!
//! A pattern is compiled only once a line holds its trigger, so plain numbers never pay for one.

use std::borrow::Cow;
use std::sync::OnceLock;

use regex::Regex;

use super::characters::{THIN_SPACE, normalise};
use super::grouping::ungroup;

/// A regular expression that is compiled on first use.
pub struct Pattern {
    source: &'static str,
    compiled: OnceLock<Regex>,
}

impl Pattern {
    pub const fn new(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }

    pub fn get(&self) -> &Regex {
        self.compiled.get_or_init(|| Regex::new(self.source).expect("a valid pattern"))
    }
}

struct Rewrite {
    /// Text without which the pattern cannot match.
    triggers: &'static [&'static str],
    pattern: Pattern,
    replacement: &'static str,
}

const fn rewrite(
    triggers: &'static [&'static str],
    pattern: &'static str,
    replacement: &'static str,
) -> Rewrite {
    Rewrite { triggers, pattern: Pattern::new(pattern), replacement }
}

/// Applied in order.
#[rustfmt::skip]
static REWRITES: [Rewrite; 21] = [
    // Links put after what looks like a telephone number, a date or a place.
    rewrite(&["<"], r"<(?:(?i-u:tel|callto|sms|sip|skype|mailto|https?|x-apple-data-detectors):[^<>]*|[+(0-9][^<> ]*%20[^<> ]*|\+[0-9]+|\([0-9]+\)[-0-9]+)>", " "),
    rewrite(&["tel:"], r"[\[(]tel:[^\])]*[\])]", " "),
    rewrite(&["oeis.org/"], r"(?:https?://)?(?:www\.)?oeis\.org/(A[0-9]+)[/a-z]*", "$1"),
    rewrite(&["://"], r"[a-z]+://[^ \t]*", "link"),
    rewrite(&["id:"], r"(?-u:\b)id:(A[0-9]+)", "$1"),
    // LaTeX.
    rewrite(&["{,}"], r"\{,\}([0-9]{3})(?-u:\b)", "$1"),
    rewrite(&["frac"], r"\\[dt]?frac *\{ *(-?[0-9]+) *\} *\{ *([0-9]+) *\}|\\[dt]?frac *([0-9])([0-9])", "${1}${3}/${2}${4}"),
    rewrite(&["\\"], r"\\(?:begin\{(?:array|tabular)\}\{[^}]*\}|(?:begin|end)\{[a-zA-Z*]+\}|\\|(?:left|right|[bB]igg?[lr]?|hline|q?quad|displaystyle|allowbreak|mathbf|textbf|mathrm|text|num|cr)(?-u:\b)|[ ;:!])", " "),
    rewrite(&["dots"], r"\\[lc]?dots[bcimo]?", " ..."),
    rewrite(&["\\,"], r"\\,", "\u{2009}"),
    rewrite(&["\\"], r"\\([\[\](){}_])", "$1"),
    rewrite(&["{-}", "$-$"], r"\{-\}|\$-\$", "-"),
    // Python, numpy, Sage, Julia, PARI and Mathematica.
    rewrite(&["Fraction", "Rational", "mpq"], r"(?:Fraction|Rational|mpq)[(\[] *(-?[0-9]+) *, *([0-9]+) *[)\]]", "$1/$2"),
    rewrite(&["int", "float", "mpz", "Int", "ZZ"], r"(?-u:\b)(?:[a-z]+\.)?(?:u?int[0-9]*|float[0-9]*|mpz|Integer|ZZ|BigInt)\((-?[0-9.e+]+)\)", "$1"),
    rewrite(&["dtype=", "shape="], r",? *(?:dtype=[a-zA-Z0-9_.'<]+|shape=\([0-9, ]*\))", ""),
    rewrite(&["([", "c(", "t(", "t[", "e(", "r(", "y(", "4[", "2["], r"(?-u:\b)(?:[a-z]+\.)?(?:array|tensor|[lL]ist|tuple|[vV]ector|Vec|Vecsmall|Mat|[mM]atrix|c|U?Int[0-9]+|BigInt)([(\[])", "$1"),
    rewrite(&["L"], r"(?-u:\b)([0-9]+)L(?-u:\b)", "$1"),
    rewrite(&["//"], r"([0-9])//([0-9])", "$1/$2"),
    rewrite(&[" / "], r"([0-9]) / ([0-9])", "$1/$2"),
    // Markdown's code fence, and what a page of the OEIS prints after the terms.
    rewrite(&["```"], r"^ *```[a-zA-Z]* *$", ""),
    rewrite(&["(list;"], r"\(list;.*", ""),
];

/// Three make a pattern; two pairs could be anything.
const MIN_PAIRS: usize = 3;

/// A line with its characters normalised and every known notation rewritten.
pub fn clean(line: &str) -> Cow<'_, str> {
    let mut text = normalise(line);
    if text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b',' | b'-')) {
        return text;
    }
    for Rewrite { triggers, pattern, replacement } in &REWRITES {
        let is_triggered = triggers.iter().any(|trigger| text.contains(trigger));
        if is_triggered
            && let Cow::Owned(rewritten) = pattern.get().replace_all(&text, *replacement)
        {
            text = rewritten.into();
        }
    }
    if text.contains(['"', '\t']) {
        text = ungroup_cells(&text).into();
    }
    unpair(&text).map_or(text, Cow::Owned)
}

/// Takes the thousands separators out of cells that quotes or tabs set apart.
fn ungroup_cells(line: &str) -> String {
    let edge = if line.contains('\t') { '\t' } else { '"' };
    // One pair of quotes around the whole line quotes a list, not a cell.
    let is_one_quotation = edge == '"' && line.trim().trim_matches('"').find('"').is_none();
    let mut plain = String::with_capacity(line.len());
    for (index, cell) in line.split(edge).enumerate() {
        if index > 0 {
            plain.push(edge);
        }
        let is_cell = edge == '\t' || (index % 2 == 1 && !is_one_quotation);
        let joined = ungroup(cell.trim_matches([' ', '"']), &[',', THIN_SPACE]);
        plain.push_str(joined.as_deref().filter(|_| is_cell).unwrap_or(cell));
    }
    plain
}

/// Rewrites `a(1) = 2, a(2) = 5, a(3) = 14` and `{{1, 2}, {2, 5}, {3, 14}}` as values and an offset.
fn unpair(line: &str) -> Option<String> {
    static EQUATION: Pattern =
        Pattern::new(r"[a-zA-Z](?:[(\[]|_\{?)(-?[0-9]+)[)\]}]? *= *([^ ,;]+)");
    static TUPLE: Pattern = Pattern::new(r"[(\[{] *(-?[0-9]+) *, *(-?[0-9/]+) *[)\]}]");
    let has_enough = |marks: &[char]| line.matches(marks).nth(MIN_PAIRS - 1).is_some();
    let pattern = match () {
        () if has_enough(&['=']) => &EQUATION,
        () if has_enough(&['(', '[', '{']) => &TUPLE,
        () => return None,
    };
    let (mut plain, mut end, mut first, mut count) = (String::new(), 0, 0, 0);
    for pair in pattern.get().captures_iter(line) {
        let (whole, index) = (pair.get(0)?, pair[1].parse::<i32>().ok()?);
        let between = &line[end..whole.start()];
        if count == 0 {
            first = i64::from(index);
            plain = format!("{between} offset {first} ");
        } else if !between.trim_matches([' ', ',', ';']).is_empty() {
            return None;
        }
        if i64::from(index) != first + count {
            return None;
        }
        plain.push_str(if count == 0 { "" } else { ", " });
        plain.push_str(&pair[2]);
        (end, count) = (whole.end(), count + 1);
    }
    (count >= MIN_PAIRS as i64).then(|| plain + &line[end..])
}

/// Mends what was split across lines: at a backslash, as Mathematica and Maple do even inside a
/// number, or between a minus sign and its digits.
pub fn mend_line_breaks(text: &str) -> Cow<'_, str> {
    static BREAK: Pattern =
        Pattern::new(r"([-0-9, ])\\\r?\n *|([0-9](?:, ?| ))[-−–](\r?\n)([0-9])");
    let may_be_split = |line: &str| line.ends_with(['\\', '-', '−', '–']);
    if !text.lines().any(may_be_split) {
        return text.into();
    }
    BREAK.get().replace_all(text, |found: &regex::Captures| match found.get(1) {
        Some(before) => before.as_str().to_owned(),
        None => format!("{}{}-{}", &found[2], &found[3], &found[4]),
    })
}
