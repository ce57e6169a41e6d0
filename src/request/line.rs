//! The lines of some text: what each holds, and whether it runs on into the next.

use std::ops::RangeInclusive;

use super::characters::{is_digits, normalise, unsigned};
use super::error::{Fault, Place, ReadError};
use super::tokens::{Kind, Opening, Prefix, Span, Token, tokenize, within};
use super::wrapping;

/// The widths at which mail clients wrap: 72 to 78, and a little either side.
const WRAP_WIDTHS: RangeInclusive<usize> = 70..=80;
/// The widths at which mail servers break a line that is too long for SMTP.
const SMTP_WIDTHS: RangeInclusive<usize> = 988..=1000;
/// This many tokens tell what kind of line it is.
pub const SURVEYED_TOKENS: usize = 256;

/// Some of the sender's text, as characters, as tokens and as lines.
pub struct Passage<'a> {
    /// With its characters normalised. Every span is a stretch of it.
    pub text: &'a str,
    pub tokens: &'a [Token<'a>],
    pub lines: Vec<Line<'a>>,
}

impl Passage<'_> {
    /// Calls `read` with the passage that these lines make.
    pub fn with<T>(raw: &[&str], read: impl FnOnce(&Passage) -> T) -> T {
        let plain: Vec<_> = raw.iter().map(|line| normalise(line)).collect();
        let text = plain.join("\n");
        let (tokens, mut start) = (tokenize(&text), 0);
        let lines = raw.iter().zip(plain).map(|(raw, plain)| {
            let span = start..start + plain.len();
            start = span.end + 1;
            Line::new(raw, &text, span, &tokens)
        });
        let mut lines: Vec<Line> = lines.collect();
        wrapping::mark(&mut lines);
        read(&Passage { text: &text, tokens: &tokens, lines })
    }

    /// The number of the line that holds the last byte of `span`.
    pub fn last_line(&self, span: &Span) -> usize {
        self.lines.partition_point(|line| line.span.start < span.end).saturating_sub(1)
    }
}

pub struct Line<'a> {
    /// As it was sent.
    pub raw: &'a str,
    /// Normalised, without its prefix. Tabs at either end stay, since they mark empty cells.
    pub text: &'a str,
    pub span: Span,
    /// Those that start on it.
    pub tokens: &'a [Token<'a>],
    pub opening: Opening,
    pub survey: Survey,
    /// Whether a list with no comma at the end of this line goes on in the next.
    pub is_wrapped: bool,
}

/// What some tokens are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Survey {
    pub terms: usize,
    pub bad: usize,
    pub words: usize,
    /// Terms, good or bad, before the first word.
    pub leading: usize,
    pub has_setting: bool,
}

impl Survey {
    pub fn of(tokens: &[Token]) -> Self {
        let mut survey = Self::default();
        for token in tokens.iter().take(SURVEYED_TOKENS) {
            match token.kind {
                Kind::Number | Kind::Any | Kind::Gap => survey.terms += 1,
                Kind::Bad(_) => survey.bad += 1,
                Kind::Word => survey.words += 1,
                Kind::Setting(_) => survey.has_setting = true,
                _ => {}
            }
            if survey.words == 0 {
                survey.leading = survey.values();
            }
        }
        survey
    }

    pub fn values(&self) -> usize {
        self.terms + self.bad
    }
}

impl<'a> Line<'a> {
    fn new(raw: &'a str, text: &'a str, span: Span, all: &'a [Token<'a>]) -> Self {
        let (tokens, mut opening) = (within(all, &span), Opening::of(&text[span.clone()]));
        // A number, a phrase or a notation that began above has run on into this line.
        let is_inside = |first: &Token| first.before.newlines == 0 && span.start > 0;
        if tokens.first().is_none_or(is_inside) {
            opening = Opening { prefix: Prefix::Continuation, verb: None, ..opening };
        }
        let span = span.start + opening.text..span.end;
        let text = text[span.clone()].trim_matches(|c: char| c.is_whitespace() && c != '\t');
        Self { raw, text, span, tokens, opening, survey: Survey::of(tokens), is_wrapped: false }
    }

    pub fn is_item(&self) -> bool {
        self.opening.prefix == Prefix::Item
    }

    pub fn is_blank(&self) -> bool {
        self.raw.trim().is_empty()
    }

    /// Whether it holds only brackets, markup or a comment, which a list may run across.
    pub fn is_markup(&self) -> bool {
        let Survey { words, has_setting, .. } = self.survey;
        !self.is_blank() && self.survey.values() + words == 0 && !has_setting
    }

    /// Whether it holds terms, good or bad, and no words.
    pub fn is_all_values(&self) -> bool {
        self.survey.values() > 0 && self.survey.words == 0
    }

    /// Whether its values are laid out by a notation, and not as the line shows them.
    pub fn is_notation(&self) -> bool {
        self.tokens.windows(2).take(SURVEYED_TOKENS).any(|pair| pair[0].span == pair[1].span)
    }

    /// Whether a list at the end of this line plainly goes on in `next`.
    pub fn wraps_into(&self, next: &Line) -> bool {
        // Rows of a spreadsheet end in commas where cells are empty; a wrapped list never has two.
        let has_comma = next.tokens.first().is_some_and(|first| first.before.commas == 1);
        let goes_on = self.is_wrapped || has_comma || next.opening.prefix == Prefix::Continuation;
        !next.is_item() && next.survey.leading > 0 && goes_on
    }

    /// Whether it ends, and `next` begins, as they would if a list with no commas were wrapped here.
    pub fn may_wrap_into(&self, next: &Line) -> bool {
        let Some(last) = self.tokens.last().filter(|last| last.kind.is_value()) else {
            return false;
        };
        // A list with commas would have been wrapped after one.
        let ends_row = self.text.ends_with(';') && last.before.space;
        let has_commas = self.text.ends_with(',')
            || (last.before.is_punctuated() && last.before.newlines == 0 && !ends_row);
        // "3 of these are prime" is a sentence, even after a full line.
        let is_sentence = next.survey.leading == 1 && next.survey.words > 0;
        let is_terms = next.survey.leading > 0 && !next.is_item() && !next.is_notation();
        is_terms
            && !has_commas
            && !self.text.contains('\t')
            && !is_sentence
            && !next.is_dialled_under(self)
    }

    /// Whether it begins as a telephone number does, and unlike the terms on the line `above`.
    pub fn is_dialled_under(&self, above: &Line) -> bool {
        self.text.starts_with('+') && !above.text.contains('+')
    }

    /// The error, if a list with no spaces seems to have been cut inside a number: the line is
    /// full, and its last term is too short without the first digits of `next`.
    pub fn broken_number(&self, next: &Line) -> Option<ReadError> {
        /// Shorter terms rise and fall too freely for their length to be evidence.
        const MIN_DIGITS: usize = 4;
        let width = self.raw.trim_end().len();
        let is_steady = width == next.raw.trim_end().len();
        if !WRAP_WIDTHS.contains(&width) && !SMTP_WIDTHS.contains(&width) && !is_steady {
            return None;
        }
        let mut terms = self.text.rsplit(',').map(unsigned);
        let (last, whole) = (terms.next()?, terms.next()?);
        let tail = next.text.split(',').next()?;
        let is_broken = [last, whole, tail].into_iter().all(is_digits)
            && whole.len() >= MIN_DIGITS
            && (last.len() + 1..=last.len() + tail.len()).contains(&whole.len());
        is_broken.then(|| ReadError::at(&format!("{last} {tail}"), Place::LineEnd, Fault::Broken))
    }
}

pub fn width(raw: &str) -> usize {
    raw.trim_end().chars().count()
}

/// How wide a line would be with the first word of the next.
pub fn width_with(raw: &str, next: &str) -> usize {
    width(raw) + 1 + next.split_whitespace().next().map_or(0, width)
}

/// Whether a mail client could not have fitted the first word of `next` on the line `raw`.
pub fn is_full(raw: &str, next: &str) -> bool {
    let could_break = raw.trim().contains(' ');
    (width(raw) <= *WRAP_WIDTHS.end() || !could_break)
        && width_with(raw, next) > *WRAP_WIDTHS.start()
}
