//! Splits the sender's text into tokens, each with its place in that text.
//!
//! The `lexer` reads plain numbers and words, the `spellings` of other programs and the `phrases`
//! that state a setting. Then each `notation` that gives its terms' places is folded into the
//! tokens of a plain list. Every later stage reads tokens, and no stage writes text.

mod classify;
mod conjunction;
mod lexer;
mod notation;
mod opening;
mod phrases;
mod spellings;

use std::borrow::Cow;
use std::ops::Range;

pub use self::classify::{FLOAT_DIGITS, classify};
pub use self::conjunction::QUANTITIES;
pub use self::lexer::MOST_TOKENS;
pub use self::opening::{Opening, Prefix, Verb};
pub use self::phrases::ordinal;
use super::characters::is_one_of;
use super::error::Fault;
use super::setting::Setting;

/// A stretch of the text, in bytes.
pub type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An integer, a fraction, or an integer with a point and zeros.
    Number,
    Any,
    Gap,
    /// Something meant as a number that cannot be read as one.
    Bad(Fault),
    Dots,
    /// The end of a sentence.
    Stop,
    /// `:` or `=`.
    Mark,
    Open,
    Close,
    Word,
    Setting(Setting),
}

impl Kind {
    pub fn is_term(self) -> bool {
        matches!(self, Self::Number | Self::Any | Self::Gap)
    }

    /// Whether it takes the place of a term, well or badly.
    pub fn is_value(self) -> bool {
        self.is_term() || matches!(self, Self::Bad(_))
    }
}

/// What stood between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spacing {
    pub commas: u8,
    pub semicolons: u8,
    pub newlines: u8,
    pub space: bool,
    pub thin_space: bool,
    pub tab: bool,
    /// A tab, a quote, a bracket, or the edge of a cell in LaTeX or Markdown.
    pub edge: bool,
}

impl Spacing {
    pub const NONE: Self = Self {
        commas: 0,
        semicolons: 0,
        newlines: 0,
        space: false,
        thin_space: false,
        tab: false,
        edge: false,
    };
    /// A comma and a space.
    const LISTED: Self = Self { commas: 1, space: true, ..Self::NONE };

    pub fn is_punctuated(self) -> bool {
        self.commas > 0 || self.semicolons > 0
    }
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// What was written or, for another program's spelling, its plain form: `1/2` for `\frac12`.
    pub text: Cow<'a, str>,
    /// The tokens of a notation all have the span of the whole.
    pub span: Span,
    pub before: Spacing,
}

impl Token<'_> {
    /// Whether it is one of the space-separated `words`.
    pub fn is_word(&self, words: &str) -> bool {
        self.kind == Kind::Word && is_one_of(&self.text, words)
    }

    pub fn setting(&self) -> Option<Setting> {
        if let Kind::Setting(setting) = self.kind { Some(setting) } else { None }
    }

    /// Whether it follows the token before it with nothing between.
    pub fn is_attached(&self) -> bool {
        self.before == Spacing::NONE
    }
}

/// The tokens of text whose characters have been normalised.
pub fn tokenize(text: &str) -> Vec<Token<'_>> {
    conjunction::join_last_terms(notation::fold(text, lexer::read(text)))
}

/// From the first of some tokens to the last.
pub fn span_of(tokens: &[Token]) -> Span {
    tokens.first().map_or(0, |first| first.span.start)..tokens.last().map_or(0, |end| end.span.end)
}

/// The tokens that start within `span`.
pub fn within<'t, 'a>(tokens: &'t [Token<'a>], span: &Span) -> &'t [Token<'a>] {
    let from = |at: usize| tokens.partition_point(|token| token.span.start < at);
    &tokens[from(span.start)..from(span.end.max(span.start))]
}

pub fn has_word(tokens: &[Token], words: &str) -> bool {
    tokens.iter().any(|token| token.is_word(words))
}

/// Whether two values follow each other, as those of a list do.
pub fn has_run(tokens: &[Token]) -> bool {
    tokens.windows(2).any(|pair| pair[0].kind.is_value() && pair[1].kind.is_value())
}

/// Some tokens as they were written, on one line.
pub fn written(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        let Spacing { commas, semicolons, .. } = token.before;
        if !text.is_empty() {
            text.extend((commas > 0).then_some(',').or((semicolons > 0).then_some(';')));
            let is_spaced = token.before != Spacing { commas, semicolons, ..Spacing::NONE };
            text.extend(is_spaced.then_some(' '));
        }
        text.push_str(&token.text);
    }
    text
}
