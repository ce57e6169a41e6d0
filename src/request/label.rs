//! The name before a list: `Out[3]=`, `%1 =`, `a :=`, `k=2:`, `A000108` or "Steps in {1, 2, 3}:".

use super::characters::is_digits;
use super::line::{SURVEYED_TOKENS, Survey};
use super::prose::CONJUNCTIONS;
use super::tokens::{Kind, Token, span_of, written};
use super::{Item, Request};

/// A longer one is a sentence, which would make a poor title.
const LONGEST_LABEL: usize = 120;

/// The label that some tokens begin with, and the rest.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>]) -> (&'t [Token<'a>], &'t [Token<'a>]) {
    // `assigned` counts the values since the last mark, which may be a list in their own right.
    let (mut length, mut values, mut assigned) = (0, 0, None);
    for (at, token) in tokens.iter().enumerate().take(SURVEYED_TOKENS) {
        match token.kind {
            Kind::Mark => {
                let is_longer = values <= 1 || Survey::of(&tokens[at + 1..]).leading > values;
                if is_longer && (token.text == ":" || assigned.is_none_or(|count| count == 0)) {
                    length = at + 1;
                }
                assigned = Some(0);
            }
            Kind::Setting(_) => break,
            Kind::Word if at == 0 => {
                let is_entry = token.text.len() == "A000000".len()
                    && token.text.strip_prefix('A').is_some_and(is_digits);
                length = usize::from(is_entry || tokens.get(1).is_some_and(|next| next.before.tab));
            }
            Kind::Word if assigned > Some(1) || values > 2 && token.is_word(CONJUNCTIONS) => break,
            kind if kind.is_value() => {
                if tokens[..at].iter().all(|token| token.kind == Kind::Open) {
                    break;
                }
                values += 1;
                assigned = assigned.map(|count| count + 1);
            }
            _ => {}
        }
    }
    tokens.split_at(length)
}

pub fn without_label<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    split(tokens).1
}

/// Gives a list its label. Only the last sentence of `label` is one.
pub fn attach(item: &mut Item, label: &[Token]) {
    let start = label.iter().rposition(|token| token.kind == Kind::Stop).map_or(0, |stop| stop + 1);
    let end = label.iter().rposition(|token| token.kind != Kind::Mark).map_or(0, |last| last + 1);
    let label = label.get(start..end).unwrap_or_default();
    let text = super::one_line(&written(label));
    if let Request::Sequence { details, .. } = &mut item.request
        && (1..=LONGEST_LABEL).contains(&text.len())
    {
        details.label = Some(text);
        item.spans.push(span_of(label));
    }
}
