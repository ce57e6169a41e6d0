//! Reads tokens one after another, noting what separated each from the last.

use std::borrow::Cow;

use super::spellings::{self, Meaning};
use super::{Kind, Opening, Spacing, Token, classify};
use crate::request::characters::{THIN_SPACE, starts_with_digit};
use crate::request::error::Fault;
use crate::request::grouping::ungroup;

/// More than the longest lists that a message may hold by default. It bounds memory.
pub const MOST_TOKENS: usize = 2_200_000;
/// No number that anyone groups in thousands is longer.
const LONGEST_CELL: usize = 80;

struct Lexer<'a> {
    text: &'a str,
    position: usize,
    tokens: Vec<Token<'a>>,
    /// What has been passed since the last token.
    spacing: Spacing,
}

/// Past [`MOST_TOKENS`], the rest of the text is one bad token.
pub fn read(text: &str) -> Vec<Token<'_>> {
    let mut lexer = Lexer { text, position: 0, tokens: Vec::new(), spacing: Spacing::NONE };
    lexer.open_line();
    while let Some(character) = lexer.rest().chars().next() {
        if lexer.tokens.len() == MOST_TOKENS {
            lexer.take(Kind::Bad(Fault::TooLong), lexer.rest().len());
        } else if !lexer.pass_separator(character) {
            lexer.token();
        }
    }
    lexer.tokens
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn previous(&self) -> Option<Kind> {
        self.tokens.last().map(|token| token.kind)
    }

    fn take(&mut self, kind: Kind, length: usize) {
        self.push(kind, self.rest()[..length].into(), length);
    }

    fn push(&mut self, kind: Kind, text: Cow<'a, str>, length: usize) {
        let span = self.position..self.position + length;
        self.position = span.end;
        self.tokens.push(Token { kind, text, span, before: std::mem::take(&mut self.spacing) });
    }

    /// Passes a bullet, and takes a command's verb as one word, however its terms are joined to it.
    fn open_line(&mut self) {
        let opening = Opening::of(self.rest().split('\n').next().unwrap_or_default());
        self.position += opening.text;
        if opening.verb.is_some() && self.tokens.len() < MOST_TOKENS {
            self.take(Kind::Word, opening.rest - opening.text);
            self.spacing.space = true;
        }
    }

    fn token(&mut self) {
        let rest = self.rest();
        if let Some((digits, length)) = self.grouped_cell() {
            return self.push(Kind::Number, digits.into(), length);
        }
        if let Some((meaning, length)) = spellings::find(&self.text[..self.position], rest) {
            match meaning {
                Meaning::Token(kind) => return self.take(kind, length),
                Meaning::Word(word) => return self.push(classify(&word), word.into(), length),
                Meaning::Space => self.spacing.space = true,
                Meaning::ThinSpace => self.spacing.thin_space = true,
                Meaning::Nothing => {}
            }
            self.position += length;
            return;
        }
        let run = |mark: char| rest.len() - rest.trim_start_matches(mark).len();
        let word = |length: usize| (classify(&rest[..length]), length);
        let (kind, length) = match rest.as_bytes() {
            [b'(' | b'[' | b'{' | b'<', ..] => (Kind::Open, 1),
            [b')' | b']' | b'}' | b'>', ..] => (Kind::Close, 1),
            [b':' | b'=', ..] => (Kind::Mark, 1),
            [b'.', b'.', ..] => (Kind::Dots, run('.')),
            [b'.', b'0'..=b'9', ..] => (Kind::Bad(Fault::Decimal), word_length(rest)),
            [b'.' | b'!', ..] => (Kind::Stop, 1),
            [b'?', b'?', ..] => (Kind::Stop, run('?')),
            [b'?', ..] => (self.question_mark(), 1),
            [b'-', b' ', b'0'..=b'9', ..]
                if self.spacing.commas > 0 || self.previous() == Some(Kind::Open) =>
            {
                word(2 + word_length(&rest[2..]))
            }
            _ => word(word_length(rest)),
        };
        self.take(kind, length);
    }

    /// A question mark is a wildcard where it stands alone.
    fn question_mark(&self) -> Kind {
        match self.previous() {
            None | Some(Kind::Open | Kind::Mark) => Kind::Any,
            Some(Kind::Dots | Kind::Stop | Kind::Setting(_)) => Kind::Stop,
            Some(_) if self.spacing == Spacing::NONE => Kind::Stop,
            Some(_) => Kind::Any,
        }
    }

    /// The digits and length of a number with thousands separators that tabs or quotes set apart.
    fn grouped_cell(&self) -> Option<(String, usize)> {
        let (before, rest) = (self.text[..self.position].trim_end_matches(' '), self.rest());
        let edge = |character: Option<char>| character.unwrap_or('\n');
        let left = edge(before.chars().next_back());
        matches!(left, '\t' | '"' | '\n').then_some(())?;
        let near = &rest[..rest.floor_char_boundary(LONGEST_CELL)];
        let (cell, after) = rest.split_at(near.find(['\t', '"', '\n']).unwrap_or(near.len()));
        let is_cell = match (left, edge(after.chars().next())) {
            // One pair of quotes around the whole line quotes a list, not a cell.
            ('"', '"') => {
                edge(before.chars().nth_back(1)) != '\n' || edge(after.chars().nth(1)) != '\n'
            }
            (left, right) => matches!((left, right), ('\t', '\t' | '\n') | ('\n', '\t')),
        };
        is_cell.then_some(())?;
        Some((ungroup(cell.trim_end(), &[',', THIN_SPACE])?, cell.trim_end().len()))
    }

    fn pass_separator(&mut self, character: char) -> bool {
        let (rest, is_emphasis) = (self.rest(), character == '*' && self.is_emphasis());
        let spacing = &mut self.spacing;
        match character {
            ' ' | '\r' => spacing.space = true,
            ',' => spacing.commas = spacing.commas.saturating_add(1),
            ';' => spacing.semicolons = spacing.semicolons.saturating_add(1),
            '\n' => spacing.newlines = spacing.newlines.saturating_add(1),
            '\t' => (spacing.tab, spacing.edge) = (true, true),
            THIN_SPACE => spacing.thin_space = true,
            '`' if rest.starts_with("```") => return false,
            _ if is_edge(character) || character == '\'' || is_emphasis => spacing.edge = true,
            '#' | '/' if is_comment(rest) => {
                self.position += rest.find('\n').unwrap_or(rest.len());
                return true;
            }
            _ => return false,
        }
        self.position += character.len_utf8();
        if character == '\n' {
            self.open_line();
        }
        true
    }

    /// Whether the asterisk here touches something, as the marks of bold text do.
    fn is_emphasis(&self) -> bool {
        let touches = |character: char| !matches!(character, ' ' | ',' | ';' | '\t' | '\n');
        self.text[..self.position].ends_with(touches) || self.rest()[1..].starts_with(touches)
    }
}

fn is_comment(rest: &str) -> bool {
    matches!(
        rest.as_bytes(),
        [b'#'] | [b'#', b' ' | b'\n' | b'a'..=b'z', ..] | [b'/', b'/', b' ', ..]
    )
}

fn is_edge(character: char) -> bool {
    matches!(character, '\t' | '"' | '`' | '$' | '&' | '|' | '~' | '“' | '”' | '„' | '«' | '»')
}

/// Scripts that put no space between words and numbers. Their numerals are left out, so that
/// `3万` stays one bad token.
fn is_unspaced_script(character: char) -> bool {
    matches!(character, '\u{E00}'..='\u{E4F}' | '\u{3040}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
        && !"十百千万萬億亿兆만억".contains(character)
}

/// The length of the word that begins `text`, without the punctuation that ends it. Never zero.
fn word_length(text: &str) -> usize {
    let unspaced = text.starts_with(is_unspaced_script);
    let ends_word = |&(at, character): &(usize, char)| match character {
        '0'..='9' | '-' => unspaced,
        ':' | '\'' => {
            !(text[..at].ends_with(|c: char| c.is_ascii_digit())
                && starts_with_digit(&text[at + 1..]))
        }
        ' ' | ',' | ';' | '=' | '(' | ')' | '[' | ']' | '{' | '}' | '<' | '>' => true,
        '\n' | '\r' | '\\' | THIN_SPACE => true,
        _ => is_edge(character) || (!unspaced && is_unspaced_script(character)),
    };
    let end = text.char_indices().skip(1).find(ends_word).map_or(text.len(), |(at, _)| at);
    text[..end].trim_end_matches(['.', '!', '?', '*']).len().max(1)
}
