//! How other programs write a number or a list, and the links that mail clients add to one.
//!
//! A pattern is compiled only once a token starts like it, so plain numbers never pay for one.

use regex::Captures;

use super::{Kind, phrases};
use crate::request::characters::after;
use crate::request::pattern::Pattern;

/// What a stretch of text stands for.
pub enum Meaning {
    Token(Kind),
    /// The token that this word would be.
    Word(String),
    Space,
    ThinSpace,
    Nothing,
}

/// A match, and the text on each side of it.
pub struct Found<'a> {
    pub groups: Captures<'a>,
    pub before: &'a str,
    pub after: &'a str,
}

impl<'a> Found<'a> {
    pub fn part(&self, name: &str) -> Option<&'a str> {
        self.groups.name(name).map(|part| part.as_str())
    }
}

pub struct Spelling {
    /// How a match can start, in any letter case, parted by spaces. `#` is any digit.
    starts: &'static str,
    /// Anchored. Where it has a group named `ahead`, the match ends before that group.
    pattern: Pattern,
    meaning: fn(&Found) -> Option<Meaning>,
}

pub const fn spelling(
    starts: &'static str,
    pattern: &'static str,
    meaning: fn(&Found) -> Option<Meaning>,
) -> Spelling {
    Spelling { starts, pattern: Pattern::new(pattern), meaning }
}

const SPACE: fn(&Found) -> Option<Meaning> = |_| Some(Meaning::Space);
const NOTHING: fn(&Found) -> Option<Meaning> = |_| Some(Meaning::Nothing);

/// The first that matches is taken.
#[rustfmt::skip]
static SPELLINGS: [Spelling; 22] = [
    // Links put after what looks like a telephone number, a date or a place.
    spelling("<", r"^<(?:(?i-u:tel|callto|sms|sip|skype|mailto|https?|x-apple-data-detectors):[^<>\n]*|[+(0-9][^<> \n]*%20[^<> \n]*|\+[0-9]+|\([0-9]+\)[-0-9]+)>", SPACE),
    spelling("[tel: (tel:", r"^[\[(]tel:[^\])\n]*[\])]", SPACE),
    spelling("http www.oeis oeis.org id:A", r"^(?:(?:https?://)?(?:www\.)?oeis\.org/|id:)(?<id>A[0-9]+)(?:/[/a-z]*)?", |found| Some(Meaning::Word(found.part("id")?.into()))),
    spelling("http ftp: file:", r"^[a-z]+://\S*", |_| Some(Meaning::Word("link".into()))),
    // A telephone number whose brackets would hide how it begins.
    spelling("+# (+# (0", r"^(?:\(?\+[0-9]{1,3}(?:\) ?| ?\([0-9]{1,4}\) ?)[0-9]|\(0[0-9]{0,4}\) ?[0-9]+[- ][0-9]{2})(?:[- ]?[0-9])*", |_| Some(Meaning::Word("tel".into()))),
    // Numbers in LaTeX, Python, numpy, Sage, Julia and Mathematica.
    spelling(r"\frac \dfrac \tfrac -\ +\", r"^(?<sign>[-+]?)\\[dt]?frac *(?:\{ *(?<top>-?[0-9]+) *\} *\{ *(?<bottom>[0-9]+) *\}|(?<digit>[0-9])(?<under>[0-9]))", number),
    spelling("Fraction Rational mpq -Fraction -Rational", r"^(?<sign>-?)(?:Fraction|Rational|mpq)[(\[] *(?<top>-?[0-9]+) *, *(?<bottom>[0-9]+) *[)\]]", number),
    spelling("np. numpy. int uint float mpz gmpy. ZZ BigInt", r"^(?:[a-z]+\.)?(?:u?int[0-9]*|float[0-9]*|mpz|Integer|ZZ|BigInt)\((?<top>-?[0-9.e+]+)\)", number),
    spelling("-(# {-}# -$#", r"^(?:-\((?<top>[0-9]+(?:/[0-9]+)?)\)|(?:\{-\}|-\$)(?<digit>[0-9]+))(?:/(?<bottom>[0-9]+))?", negative),
    spelling("(-#", r"^\((?<top>-[0-9]+)\)/(?<bottom>[0-9]+)", number),
    spelling("# -# +#", r"^(?<top>[-+]?[0-9]+)(?:(?: / |//)(?<bottom>[0-9]+)|L(?-u:\b))", number),
    // One number in pieces: around LaTeX's thousands commas, or across lines at a backslash.
    spelling(r"# -# -\", r"^(?<top>[-0-9/]+(?:(?:\{,\}[0-9]{3})+(?-u:\b)|(?:\\\n\s*[0-9/]+)+))", number),
    spelling("-\n#", r"^(?<top>-\n[0-9]+(?:/[0-9]+)?)", after_term),
    spelling("\\\n", r"^\\\n\s*", SPACE),
    // LaTeX's spaces, dots and escapes.
    spelling(r"\", r"^\\(?:begin\{(?:array|tabular)\}\{[^}\n]*\}|(?:begin|end)\{[a-zA-Z*]+\}|\\|(?:left|right|[bB]igg?[lr]?|hline|q?quad|displaystyle|allowbreak|mathbf|textbf|mathrm|text|num|cr)(?-u:\b)|[ ;:!])", SPACE),
    spelling(r"\", r"^\\[lc]?dots[bcimo]?", |_| Some(Meaning::Token(Kind::Dots))),
    spelling(r"\,", r"^\\,", |_| Some(Meaning::ThinSpace)),
    spelling(r"\_", r"^(?:\\_)+", |found| Some(Meaning::Word(found.groups[0].replace('\\', "")))),
    spelling(r"\", r"^\\(?<ahead>[\[\](){}])", NOTHING),
    // What programs put around a list.
    spelling("np. numpy. torch. array tensor list tuple vec mat c( int uint BigInt", r"^(?:[a-z]+\.)?(?:array|tensor|[lL]ist|tuple|[vV]ector|Vec|Vecsmall|Mat|[mM]atrix|c|U?Int[0-9]+|BigInt)(?<ahead>[(\[])", NOTHING),
    spelling("dtype= shape=", r"^(?:dtype=[a-zA-Z0-9_.'<]+|shape=\([0-9, ]*\))", NOTHING),
    // Markdown's code fence, and what a page of the OEIS prints after the terms.
    spelling("``` (list;", r"^(?:```(?m:[a-zA-Z]* *$)?|\(list;.*)", SPACE),
];

/// What `rest` begins with, and its length, unless that is an ordinary token.
pub fn find(before: &str, rest: &str) -> Option<(Meaning, usize)> {
    if is_plain_number(rest) {
        return None;
    }
    let read = |spelling: &Spelling| {
        let groups = spelling.pattern.get().captures(rest)?;
        let length = groups.name("ahead").map_or(groups.get_match().end(), |ahead| ahead.start());
        Some(((spelling.meaning)(&Found { groups, before, after: &rest[length..] })?, length))
    };
    let may_start = |spelling: &&Spelling| {
        spelling.starts.split(' ').any(|start| match start.strip_suffix('#') {
            Some(start) => after(rest, start).is_some_and(|rest| rest.starts_with(is_digit)),
            None => after(rest, start).is_some(),
        })
    };
    phrases::PHRASES.iter().chain(&SPELLINGS).filter(may_start).find_map(read)
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// Whether digits come first, and then something that no spelling goes on with.
fn is_plain_number(rest: &str) -> bool {
    let body = rest.strip_prefix('-').unwrap_or(rest);
    let after = body.trim_start_matches(|c: char| is_digit(c) || c == '/');
    let digits = &body[..body.len() - after.len()];
    digits.starts_with(is_digit)
        && !digits.contains("//")
        && !after.starts_with(" / ")
        && !after.starts_with(|c: char| c.is_ascii_alphabetic() || "-{\\".contains(c))
}

/// The sign, numerator and denominator of a match, without what stands between their digits.
fn spelled(found: &Found) -> Option<String> {
    let part = |names: [&str; 2]| names.into_iter().find_map(|name| found.part(name));
    let top =
        part(["top", "digit"])?.replace(|c: char| c.is_whitespace() || "{,}\\".contains(c), "");
    let bottom = part(["bottom", "under"]).map(|bottom| format!("/{bottom}")).unwrap_or_default();
    let is_whole = !found.after.starts_with(|c: char| c.is_alphanumeric() || "^/".contains(c));
    is_whole.then(|| format!("{}{top}{bottom}", found.part("sign").unwrap_or_default()))
}

fn number(found: &Found) -> Option<Meaning> {
    spelled(found).map(Meaning::Word)
}

fn negative(found: &Found) -> Option<Meaning> {
    spelled(found).map(|number| Meaning::Word(format!("-{number}")))
}

/// A minus sign that a line break has parted from its digits. After words it is a dash.
fn after_term(found: &Found) -> Option<Meaning> {
    found.before.trim_end_matches([' ', ',']).ends_with(is_digit).then(|| number(found))?
}
