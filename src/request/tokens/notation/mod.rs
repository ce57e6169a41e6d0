//! Folds into plain lists the notations that give each term's place: indexed values, power
//! series, polynomials, and rows printed a few columns at a time. Each may run over several lines.

mod columns;
mod pairs;
mod polynomials;
mod series;

use std::ops::Range;

use super::{Kind, Spacing, Span, Token, classify};
use crate::request::setting::Setting;

/// Three make a pattern; two could be anything.
const MIN_PLACES: usize = 3;

/// A stretch of text, and the list that it stands for.
struct Notation {
    span: Span,
    list: Vec<Piece>,
}

/// A token that has no place of its own in the text.
type Piece = (Kind, String);

pub fn fold<'a>(text: &'a str, mut tokens: Vec<Token<'a>>) -> Vec<Token<'a>> {
    for find in [polynomials::find, series::find, pairs::find, columns::find] {
        let found = find(text, &tokens);
        if !found.is_empty() {
            tokens = replace(tokens, found);
        }
    }
    tokens
}

/// Puts each list in the place of the tokens that it overlaps, unless they are a notation already.
fn replace(tokens: Vec<Token>, found: Vec<Notation>) -> Vec<Token> {
    let (mut old, mut new) = (tokens.into_iter().peekable(), Vec::new());
    for Notation { span, list } in found {
        new.extend(std::iter::from_fn(|| old.next_if(|token| token.span.end <= span.start)));
        let covered: Vec<Token> =
            std::iter::from_fn(|| old.next_if(|token| token.span.start < span.end)).collect();
        if covered.is_empty() || covered.windows(2).any(|pair| pair[0].span == pair[1].span) {
            new.extend(covered);
            continue;
        }
        let (span, mut before) = (super::span_of(&covered), covered[0].before);
        for (kind, text) in list {
            let before = std::mem::replace(&mut before, Spacing::LISTED);
            new.push(Token { kind, text: text.into(), span: span.clone(), before });
        }
    }
    new.extend(old);
    new
}

fn term(text: String) -> Piece {
    (classify(&text), text)
}

fn stated(setting: Setting) -> Piece {
    (Kind::Setting(setting), String::new())
}

fn bracketed(row: impl IntoIterator<Item = Piece>) -> impl Iterator<Item = Piece> {
    [(Kind::Open, "[".into())].into_iter().chain(row).chain([(Kind::Close, "]".into())])
}

/// The list that has `values` at their places, in order, and `filler` at the others.
fn placed(values: Vec<(i64, Piece)>, places: Range<i64>, filler: &str) -> Vec<Piece> {
    let (offset, mut values) =
        (stated(Setting::Offset(places.start)), values.into_iter().peekable());
    let at = |place| match values.next_if(|value| value.0 == place) {
        Some((_, value)) => value,
        None => term(filler.into()),
    };
    [offset].into_iter().chain(places.map(at)).collect()
}

/// Each line of `text`, with its span.
fn lines(text: &str) -> impl Iterator<Item = (Span, &str)> {
    text.split('\n').scan(0, |start, line| {
        let span = *start..*start + line.len();
        *start = span.end + 1;
        Some((span, line))
    })
}
