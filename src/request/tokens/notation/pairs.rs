//! Values that each follow their index: `f(1) = 2`, `{1: 2}`, `1 -> 2`, `(1, 2)`, `n = 1 gives 2`.
//!
//! No notation is known by name. Numbers alternate between an index and a value, and the same
//! thing links every pair. An index that is left out is an unknown term.

use std::collections::BTreeMap;

use seqmail_analyse::MOST_PLACES;

use super::{MIN_PLACES, Notation, Piece, placed, term};
use crate::request::characters::has_digit;
use crate::request::error::Fault;
use crate::request::pattern::Pattern;
use crate::request::standing::names_index;
use crate::request::tokens::{Kind, Span, Token};

/// A few words may stand within a pair, or between two: "and for n =".
const LONGEST_GAP: usize = 40;
/// A dictionary prints its keys in any order, but a number this far from the rest is no index.
const FARTHEST_INDEX: i64 = 32;
/// Unknown terms are written out, so this bounds memory.
const MOST_UNKNOWN: usize = 100 * MOST_PLACES;

/// What ties an index to its value.
#[derive(PartialEq, Eq)]
enum Link {
    /// Text that ends in an equals sign, a colon, an arrow, a dash or a word, less its spaces.
    Sign(String),
    /// Any words, after an index that is named: "n = 1 gives".
    Words,
    /// A comma, within brackets.
    Tuple,
    /// The value comes first: "2 for n = 1".
    Reversed,
}

impl Link {
    /// Whether it is plain enough to be believed of indices that lie far apart.
    fn is_plain(&self) -> bool {
        match self {
            Link::Sign(sign) => {
                sign.trim_end_matches(['"', '\'', '$']).ends_with(['=', ':', '>', '→', '↦'])
            }
            Link::Tuple => true,
            Link::Words | Link::Reversed => false,
        }
    }
}

struct Pair {
    index: i64,
    start: usize,
    link: Link,
    value: Piece,
    end: usize,
}

/// A number in the text. It may be part of a word, as the index in `a_1` is.
struct Numeral {
    span: Span,
    /// Its plain form, where it is in another program's spelling.
    spelled: Option<String>,
}

/// The text, and the tokens that tell which of its digits are numbers.
#[derive(Clone, Copy)]
struct Source<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
}

pub fn find(text: &str, tokens: &[Token]) -> Vec<Notation> {
    let (source, mut found, mut at) = (Source { text, tokens }, Vec::new(), 0);
    if text.matches(['=', ':', '>', '→', '↦', '-', '(', '[', '{']).nth(MIN_PLACES - 1).is_none()
    {
        return found;
    }
    let (mut done, mut room) = (0, MOST_UNKNOWN);
    while let Some(number) = source.numeral(at) {
        at = number.span.end;
        let Some(first) = pair(source, number) else { continue };
        let (mut values, end) = run(source, &first);
        if values.len() < MIN_PLACES {
            continue;
        }
        at = end;
        let places = values[0].0..values[values.len() - 1].0 + 1;
        let unknown = (places.end - places.start) as usize - values.len();
        let is_dense = unknown <= values.len() / 2;
        let is_part =
            first.link == Link::Tuple && is_among_rows(&text[..first.start], &text[end..]);
        // The last of several lines has more than one value, as the row of a triangle does.
        let is_row = text[first.start..end].contains('\n')
            && text[end..].trim_start_matches([' ', ',']).starts_with(|c: char| c.is_ascii_digit());
        let are_times =
            text[first.start..first.end].bytes().all(|byte| matches!(byte, b'0'..=b':'))
                && values.iter().all(|value| value.1.1.len() == 2);
        if (is_dense || first.link.is_plain()) && !is_part && !is_row && !are_times {
            let span = done + without_stem(&text[done..first.start]).len()..end;
            let list = if is_dense || unknown + values.len() <= MOST_PLACES.min(room) {
                room = room.saturating_sub(unknown);
                placed(values, places, "_")
            } else {
                values.iter_mut().skip(1).for_each(|value| value.1.0 = Kind::Bad(Fault::FarApart));
                let last = values.len() as i64;
                placed((0..).zip(values.into_iter().map(|value| value.1)).collect(), 0..last, "_")
            };
            found.push(Notation { span, list });
            done = end;
        }
    }
    found
}

/// The values of the pairs from `first` on, by index, and where the last of them ends.
fn run(source: Source, first: &Pair) -> (Vec<(i64, Piece)>, usize) {
    let mut values = BTreeMap::from([(first.index, first.value.clone())]);
    let (mut end, mut last) = (first.end, first.index);
    while let Some(next) = source.numeral(end).and_then(|number| pair(source, number)) {
        let Some(between) = source.text.get(end..next.start) else { break };
        let is_in_step = match &first.link {
            Link::Tuple => next.index > last,
            // In "1 -> 2 -> 3 -> 4" nothing is an index.
            Link::Sign(sign) if *sign == unspaced(between) => false,
            link => {
                let is_near = (next.index - last).abs() <= FARTHEST_INDEX;
                (is_near || link.is_plain() && next.index > last)
                    && !values.contains_key(&next.index)
            }
        };
        if next.link != first.link || !is_short(between) || !is_in_step {
            break;
        }
        values.insert(next.index, next.value);
        (end, last) = (next.end, next.index);
    }
    (values.into_iter().collect(), end)
}

/// Whether other brackets stand beside some pairs, which are then rows of a table.
fn is_among_rows(before: &str, after: &str) -> bool {
    let (opening, closing) = (['(', '[', '{'], [')', ']', '}']);
    let is_joint = |c: char| c == ',' || c.is_whitespace();
    let before =
        before.trim_end().strip_suffix(opening).map(|text| text.trim_end_matches(is_joint));
    let after =
        after.trim_start().strip_prefix(closing).map(|text| text.trim_start_matches(is_joint));
    let is_number = |c: char| c.is_ascii_digit() || c == '-';
    before.and_then(|text| text.strip_suffix(closing)).is_some_and(|text| text.ends_with(is_number))
        || after
            .and_then(|text| text.strip_prefix(opening))
            .is_some_and(|text| text.starts_with(is_number))
}

/// The pair whose index is `number`, if it is one.
fn pair(source: Source, number: Numeral) -> Option<Pair> {
    static VALUE: Pattern =
        Pattern::new(r#"^-?(?:[0-9]{1,3}(?:,[0-9]{3})+(?-u:\b)|[0-9][^\s,;:=()\]}>→↦"'|$&<\\]*)"#);
    let (text, number) = (source.text, number.spelled.is_none().then_some(number.span)?);
    let Numeral { span: value, spelled } = source.numeral(number.end)?;
    let start = value.start;
    let (before, between) = (&text[..number.start], &text[number.end..start]);
    if !is_short(between) || between.ends_with(|c: char| c.is_alphabetic() || c == '(') {
        return None;
    }
    let opening = before.trim_end_matches([' ', '"', '\'']);
    let sign = unspaced(between);
    let is_named = opening.ends_with('=');
    let is_whole = !before.ends_with(|c: char| c.is_alphanumeric() || ".,/^".contains(c));
    let link = match sign.trim_end_matches(['"', '\'', '$']) {
        "," if opening.ends_with(['(', '[', '{']) => Link::Tuple,
        ended if ended.ends_with('=') && names_index(between) && is_whole && !is_named => {
            Link::Reversed
        }
        ended if ended.ends_with(['=', ':', '>', '→', '↦']) || between == " - " => {
            Link::Sign(sign)
        }
        words if is_named && (words.is_empty() || words.ends_with(char::is_alphabetic)) => {
            Link::Words
        }
        words if words.starts_with([')', ']']) && words.ends_with(char::is_alphabetic) => {
            Link::Sign(sign)
        }
        _ => return None,
    };
    // Read loosely, so that a decimal or a slip is refused with the list.
    let loose =
        || Some(VALUE.get().find(&text[start..])?.as_str().trim_end_matches(['.', '?', '!']));
    let value = if spelled.is_some() { value } else { start..start + loose()?.len() };
    if link == Link::Tuple
        && !text[value.end..].trim_start_matches(' ').starts_with([')', ']', '}'])
    {
        return None;
    }
    let (start, end) = (number.start, value.end);
    let (index, value) = if link == Link::Reversed { (value, number) } else { (number, value) };
    let value = match spelled.unwrap_or_else(|| text[value].into()) {
        grouped if grouped.contains(',') => (Kind::Bad(Fault::Thousands), grouped),
        plain => term(plain),
    };
    Some(Pair { index: text[index].parse::<i32>().ok()?.into(), start, link, value, end })
}

impl Source<'_> {
    /// The next digits from `at`, with their sign.
    fn numeral(self, at: usize) -> Option<Numeral> {
        let later = &self.tokens[self.tokens.partition_point(|token| token.span.end <= at)..];
        let has_number = |token: &&Token| token.setting().is_none() && has_digit(&token.text);
        later.iter().filter(has_number).find_map(|token| {
            if self.text[token.span.clone()] != token.text {
                let spelled = Some(token.text.to_string());
                return (token.span.start >= at)
                    .then(|| Numeral { span: token.span.clone(), spelled });
            }
            let from = at.max(token.span.start);
            let rest = &self.text[from..token.span.end];
            let start = rest.find(|c: char| c.is_ascii_digit())?;
            let end = start + rest[start..].bytes().take_while(u8::is_ascii_digit).count();
            let start = start - usize::from(rest[..start].ends_with('-'));
            Some(Numeral { span: from + start..from + end, spelled: None })
        })
    }
}

fn is_short(gap: &str) -> bool {
    gap.len() <= LONGEST_GAP && gap.matches('\n').count() <= 2
}

fn unspaced(text: &str) -> String {
    text.replace(char::is_whitespace, "")
}

/// `text` without what introduces the first index: `f(`, `a_{`, `n = `, `{"`.
fn without_stem(text: &str) -> &str {
    let text = text.trim_end_matches(' ').strip_suffix('=').map_or(text, str::trim_end);
    let text = text.trim_end_matches(|c| "([{<|\"'".contains(c));
    text.trim_end_matches(|c: char| c.is_alphabetic() || "_\\".contains(c))
}
