//! Joins a list with the lines that continue it.
//!
//! A command goes on over every line that holds only terms, until another list plainly begins. A
//! bare list goes on only where it was wrapped.

use super::command::Command;
use super::error::ReadError;
use super::label::{self, without_label};
use super::line::{Line, Passage, Survey};
use super::prose::MIN_TERMS;
use super::tokens::{Kind, Token};
use super::trend::{Outset, Trend};
use super::{Limits, terms};

/// Some lines, as one list.
pub struct Joined<'a> {
    /// The tokens that each line adds.
    pub parts: Vec<&'a [Token<'a>]>,
    /// How many lines were used.
    pub lines: usize,
    /// Set where a number seems to have been broken at a line end.
    pub broken: Option<ReadError>,
    /// Whether the next line holds another list for the same command.
    pub has_another: bool,
}

impl<'a> Joined<'a> {
    /// A row that has lost its label still starts a line.
    pub fn tokens(&self) -> Vec<Token<'a>> {
        let mut tokens: Vec<Token> = Vec::new();
        for part in self.parts.iter().filter(|part| !part.is_empty()) {
            let start = tokens.len();
            tokens.extend_from_slice(part);
            let before = &mut tokens[start].before;
            before.newlines = before.newlines.max(u8::from(!before.is_punctuated()));
        }
        tokens
    }
}

/// Joins `first`, the terms on a command's own line, with those that follow.
pub fn command<'a>(lines: &[Line<'a>], first: &'a [Token<'a>], limits: &Limits) -> Joined<'a> {
    let mut row_length = Survey::of(without_label(first)).values();
    let outset = Outset::of(&lines[0]);
    let (mut has_continued, mut has_another) = (true, false);
    let joined = join(lines, first, |line, next, is_past_blank| {
        if next.is_item() {
            return None;
        }
        let trend = if has_continued { Trend::of(&outset, line, next) } else { Trend::Unclear };
        has_continued = trend == Trend::Continues;
        if line.wraps_into(next) {
            return Some(next.tokens);
        }
        if holds_terms(line, next, limits) {
            if is_past_blank {
                // One number alone may be a year or a room.
                let is_terms = next.is_all_values()
                    && (next.survey.terms > 1 || !std::ptr::eq(line, &lines[0]));
                return (has_continued && is_terms).then_some(next.tokens);
            }
            let are_lists = [&lines[0], next].iter().all(|line| line.survey.terms >= MIN_TERMS);
            has_another = are_lists && trend.is_break() && !line.text.ends_with(';');
            return (!has_another).then_some(next.tokens);
        }
        // The rows of a triangle may each have a label: "n=2: 1 2 1".
        let (label, row) = label::split(next.tokens);
        let survey = Survey::of(row);
        row_length += 1;
        let is_alike = !is_past_blank && label_stem(line.text) == label_stem(next.text);
        let is_row = survey.words == 0 && survey.terms == row_length && is_alike;
        let is_list = !label.is_empty() && survey.leading >= MIN_TERMS && !is_past_blank;
        has_another = !is_row && is_list && Command::of(next).is_none();
        is_row.then_some(row)
    });
    Joined { has_another, ..joined }
}

/// Whether two short lines were plainly typed apart, although the first ends in the space that
/// marks a soft break in flowed text. With `may_part_number`, a soft break can lie inside a term.
pub fn stand_apart(line: &str, next: &str, may_part_number: bool) -> bool {
    // The rest of a broken number is small too, but the term after it is not.
    let rest = next.trim().split_once([' ', ',']).filter(|_| may_part_number);
    Passage::with(&[line, next, rest.map_or(next, |split| split.1)], |passage| {
        let [line, next, rest] = &passage.lines[..] else { return false };
        let is_row = |line: &Line| line.is_all_values() && line.survey.values() <= 2;
        let are_rows = is_row(line) && is_row(next) && line.survey.values() == next.survey.values();
        let are_lists = next.survey.leading >= MIN_TERMS
            && [next, rest].iter().all(|next| Trend::between(line, next).is_break());
        let is_words_then_terms =
            line.text.ends_with(char::is_alphabetic) && next.survey.leading > 0;
        let is_terms_then_words =
            line.text.ends_with(|c: char| c.is_ascii_digit()) && next.survey.leading == 0;
        are_rows
            || (are_lists && !line.text.ends_with(','))
            || is_words_then_terms
            || is_terms_then_words
            || next.is_item()
            || Command::of(next).is_some()
    })
}

/// Joins the first of `lines` with those that it was wrapped into.
pub fn bare<'a>(lines: &[Line<'a>]) -> Joined<'a> {
    let mut depth = 0;
    join(lines, lines[0].tokens, |line, next, is_past_blank| {
        depth += bracket_balance(line);
        let is_setting = next.survey.has_setting && next.survey.values() + next.survey.words == 0;
        let is_inside = depth > 0 && next.survey.leading > 0;
        ((is_setting && !is_past_blank) || is_inside || line.wraps_into(next))
            .then_some(next.tokens)
    })
}

/// `continuation` is given the last line taken, the next, and whether a blank line parts them. It
/// returns the tokens to add.
fn join<'a>(
    lines: &[Line<'a>],
    first: &'a [Token<'a>],
    mut continuation: impl FnMut(&Line<'a>, &Line<'a>, bool) -> Option<&'a [Token<'a>]>,
) -> Joined<'a> {
    let mut joined = Joined { parts: vec![first], lines: 1, broken: None, has_another: false };
    let (mut line, mut is_past_blank) = (&lines[0], false);
    for (index, next) in lines.iter().enumerate().skip(1) {
        if next.is_blank() {
            // Outlook leaves a blank line after every paragraph, even in mid-list.
            let is_row_of_cells = line.text.ends_with(',') && !line.text.contains(", ");
            if is_past_blank || is_row_of_cells {
                break;
            }
            is_past_blank = true;
            continue;
        }
        if next.is_markup() {
            if is_past_blank && !line.text.ends_with(',') {
                break;
            }
            joined.parts.push(next.tokens);
            joined.lines = index + 1;
            if bracket_balance(next) < 0 {
                break;
            }
            continue;
        }
        let broken = line.broken_number(next).filter(|_| !is_past_blank);
        let Some(tokens) =
            continuation(line, next, is_past_blank).or(broken.as_ref().map(|_| next.tokens))
        else {
            break;
        };
        joined.parts.push(tokens);
        joined.broken = joined.broken.or(broken);
        (line, joined.lines, is_past_blank) = (next, index + 1, false);
    }
    joined
}

/// Whether `next` is a line of terms, even with a slip among them, which must be an error and not
/// the end of the list.
fn holds_terms(line: &Line, next: &Line, limits: &Limits) -> bool {
    let survey = next.survey;
    if survey.words > 0 {
        let is_unfinished = line.text.ends_with(',')
            && label::split(next.tokens).0.is_empty()
            && Command::of(next).is_none();
        let is_mostly_terms =
            (survey.leading > 0 || is_unfinished) && survey.terms > 2 * survey.words;
        return is_mostly_terms || (survey.leading > 1 && terms::read(next.tokens, limits).is_ok());
    }
    // A date or a telephone number under a list is no term, but a slip in a column is.
    let is_slip = survey.bad > 1 || (survey.bad > 0 && line.survey.values() <= 1);
    !next.is_dialled_under(line) && (survey.terms > 0 || survey.has_setting || is_slip)
}

/// The part of a numbered label before its number.
fn label_stem(text: &str) -> &str {
    text.split(|c: char| c.is_ascii_digit()).next().unwrap_or(text)
}

/// How many more square and curly brackets a line opens than it closes.
fn bracket_balance(line: &Line) -> isize {
    let change = |token: &Token| match (token.kind, &*token.text) {
        (Kind::Open, "[" | "{") => 1,
        (Kind::Close, "]" | "}") => -1,
        _ => 0,
    };
    line.tokens.iter().map(change).sum()
}
