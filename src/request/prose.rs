//! Finds lists of numbers in sentences.
//!
//! A run that holds a bad term is reported whole, as an error: its good part is never taken for
//! the list.

use std::ops::Range;

use super::characters::is_digits;
use super::error::{Fault, ReadError};
use super::terms::{self, List};
use super::tokens::{Kind, Token, span_of, written};
use super::{Item, Limits, Mode};

/// Fewer numbers than this in a row turn up in any sentence.
pub const MIN_TERMS: usize = 4;
/// Far more pairs and triples than anyone writes in passing. It bounds memory.
pub const MAX_SHORT_RUNS: usize = 1_000;
pub const TELEPHONE_WORDS: &str = "tel tél telephone téléphone telefon teléfono telefono phone fax mobile \
    mobil mob cell handy call whatsapp тел isbn iban";
/// Words that may stand between two lists, among the commas.
pub const CONJUNCTIONS: &str = "and or then also but vs und oder et ou y o e";

/// Enough of a bad list to quote.
const QUOTED_TOKENS: usize = 60;

pub struct Run {
    /// Its places among the tokens that were searched.
    pub places: Range<usize>,
    pub list: Result<List, ReadError>,
}

impl Run {
    pub fn item(self, searched: &[Token], mode: Option<Mode>) -> Item {
        let tokens = &searched[self.places];
        let source = written(&tokens[..tokens.len().min(QUOTED_TOKENS)]);
        terms::item(self.list, mode, &source, span_of(tokens))
    }
}

/// The first `wanted` lists.
pub fn lists(tokens: &[Token], limits: &Limits, wanted: usize) -> Vec<Run> {
    runs(tokens, MIN_TERMS, limits).take(wanted).collect()
}

/// The runs of at least `least` terms.
pub fn runs(tokens: &[Token], least: usize, limits: &Limits) -> impl Iterator<Item = Run> {
    let (mut at, mut depth) = (0, 0);
    let stretches = std::iter::from_fn(move || {
        let values = next_values(tokens, &mut at, &mut depth);
        (!values.is_empty()).then_some(values)
    });
    stretches.filter_map(move |values| {
        let run = trim(tokens, &values);
        let is_number = |&&at: &&usize| matches!(tokens[at].kind, Kind::Number | Kind::Bad(_));
        let numbers = run.iter().filter(is_number).count();
        let is_list = run.len() >= least && numbers >= run.len().min(MIN_TERMS - 1);
        (is_list && !is_telephone(tokens, run)).then_some(())?;
        let places = widened(tokens, run[0]..run[run.len() - 1] + 1);
        Some(Run { list: terms::read(&tokens[places.clone()], limits), places })
    })
}

/// The places of the next values that follow one another from `at`, which moves past them.
fn next_values(tokens: &[Token], at: &mut usize, depth: &mut usize) -> Vec<usize> {
    let mut values = Vec::new();
    while let Some(token) = tokens.get(*at) {
        // Outside all brackets, only a comma carries a list into or out of a pair of them.
        let has_left = *depth == 0 && *at > 0 && tokens[*at - 1].kind == Kind::Close;
        let is_slip = !values.is_empty() && stands_for_term(&tokens[*at..]);
        let is_end = match token.kind {
            kind if kind.is_value() => has_left && token.before.commas == 0,
            Kind::Open => {
                let holds_one = tokens.get(*at + 2).is_some_and(|next| next.kind == Kind::Close);
                *depth == 0 && (has_left || token.before.commas == 0 || !holds_one)
            }
            Kind::Close | Kind::Dots => false,
            // Inside brackets this is numpy's "1. 2. 5.".
            Kind::Stop => *depth == 0,
            _ => !is_slip,
        };
        if is_end && !values.is_empty() {
            break;
        }
        match token.kind {
            Kind::Open => *depth += 1,
            Kind::Close => *depth = depth.saturating_sub(1),
            kind if kind.is_value() || is_slip => values.push(*at),
            Kind::Word | Kind::Setting(_) => *depth = 0,
            _ => {}
        }
        *at += 1;
    }
    values
}

/// With the rest of its notation, and the point after numpy's last term.
fn widened(tokens: &[Token], places: Range<usize>) -> Range<usize> {
    let (first, last) = (&tokens[places.start].span, &tokens[places.end - 1].span);
    let before = tokens[..places.start].iter().rev();
    let before = before.take_while(|token| token.span == *first && token.kind != Kind::Close);
    let after = tokens[places.end..].iter().take_while(|token| match token.kind {
        Kind::Stop => token.text == "." && token.is_attached(),
        kind => token.span == *last && !kind.is_value() && kind != Kind::Open,
    });
    places.start - before.count()..places.end + after.count()
}

/// Whether the first of `tokens` is a word among terms, as in "1, 2, x, 14" or "1 2 l4 42".
fn stands_for_term(tokens: &[Token]) -> bool {
    let [word, next, later @ ..] = tokens else { return false };
    if word.kind != Kind::Word || !next.kind.is_value() || word.is_word(CONJUNCTIONS) {
        return false;
    }
    let among_commas = word.before.commas > 0 && next.before.commas > 0;
    let is_slip =
        word.text.chars().count() == 1 || word.text.ends_with(|c: char| c.is_ascii_digit());
    let among_spaces = word.text.is_ascii()
        && [word, next].into_iter().chain(later.first()).all(|token| !token.before.is_punctuated());
    among_commas || (among_spaces && is_slip)
}

fn has_commas(tokens: &[Token], run: &[usize]) -> bool {
    run.iter().skip(1).any(|&at| tokens[at].before.commas > 0)
}

/// Drops from the ends of a run what belongs to the sentence around it.
fn trim<'r>(tokens: &[Token], mut run: &'r [usize]) -> &'r [usize] {
    let has_commas = has_commas(tokens, run);
    let is_apart = |at: usize, joint: usize| match tokens[at].kind {
        Kind::Bad(Fault::DateOrTime) => true,
        Kind::Bad(Fault::NotANumber) => has_commas && !tokens[joint].before.is_punctuated(),
        _ => false,
    };
    while let [first, second, ..] = *run
        && is_apart(first, second)
    {
        run = &run[1..];
    }
    // A question mark after a space ends a sentence in French.
    while let [.., last] = *run
        && (is_apart(last, last) || (tokens[last].text == "?" && tokens[last].before.commas == 0))
    {
        run = &run[..run.len() - 1];
    }
    run
}

fn is_telephone(tokens: &[Token], run: &[usize]) -> bool {
    let word = tokens[..run[0]].iter().rev().take(MIN_TERMS).find(|token| token.kind == Kind::Word);
    let first = &tokens[run[0]].text;
    let is_grouped = |&at: &usize| tokens[at].text.split('-').all(is_digits);
    let is_dialled = (first.starts_with('+') && run.get(1).is_some_and(is_grouped))
        || (first.len() > 1
            && first.starts_with('0')
            && first.split(['/', '-']).all(is_digits)
            && !first.starts_with("0/"));
    !has_commas(tokens, run)
        && (is_dialled || word.is_some_and(|word| word.is_word(TELEPHONE_WORDS)))
}
