//! What one cell holds.

use crate::request::characters::{THIN_SPACE, has_digit, is_digits, unsigned};
use crate::request::error::Fault;
use crate::request::grouping::ungroup;
use crate::request::line::Survey;
use crate::request::prose::MIN_TERMS;
use crate::request::tokens::{Kind, classify, tokenize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Empty,
    /// One term, good or bad.
    Value(Kind),
    /// A whole sequence.
    List,
    Text,
}

#[derive(Debug)]
pub struct Cell {
    pub content: Content,
    /// Trimmed, and without thousands separators.
    pub text: Box<str>,
}

/// What the rest of a sheet shows about its cells.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// False where the comma may be the decimal mark.
    pub commas_group: bool,
    /// True where a cell such as `1.234.567` shows that points are not decimal.
    pub points_group: bool,
    /// True where some cell is a list that cannot be a grouped number, so that none is one.
    pub has_lists: bool,
}

impl Cell {
    pub fn new(text: &str, style: Style) -> Self {
        let text = text.trim();
        // `="123"` and `'123` keep a spreadsheet from rounding.
        let guarded = text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"'));
        let text =
            guarded.or_else(|| text.strip_prefix('\'')).unwrap_or(text).trim_end_matches('\'');
        let marks = [
            (THIN_SPACE, true),
            ('\'', true),
            (' ', !style.has_lists),
            (',', style.commas_group && !style.has_lists),
            ('.', style.points_group),
        ];
        let ungrouped =
            || marks.iter().filter(|mark| mark.1).find_map(|mark| ungroup(text, &[mark.0]));
        match if is_digits(text) { None } else { ungrouped() } {
            Some(digits) => Self { content: Content::Value(Kind::Number), text: digits.into() },
            None if is_digits(text) => {
                Self { content: Content::Value(Kind::Number), text: text.into() }
            }
            None => match &tokenize(text)[..] {
                // One number in another program's spelling, or with a link after it.
                [only] if only.kind == Kind::Number && text.contains(['<', '\\']) => {
                    Self { content: Content::Value(Kind::Number), text: only.text.as_ref().into() }
                }
                _ => Self { content: content(text), text: text.into() },
            },
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self.content, Content::Value(_))
    }

    pub fn is_text(&self) -> bool {
        self.content == Content::Text
    }

    pub fn is_empty(&self) -> bool {
        self.content == Content::Empty
    }

    /// Its value, if that is a small integer.
    pub fn integer(&self) -> Option<i64> {
        let whole =
            self.text.split('.').next().filter(|_| self.content == Content::Value(Kind::Number));
        whole?.parse::<i32>().ok().map(i64::from)
    }

    /// Whether it is text that cannot be a mistyped term.
    pub fn is_words(&self) -> bool {
        self.is_text() && !has_digit(&self.text)
    }
}

/// Whether `text` is one number, with or without thousands separators.
pub fn is_number_cell(text: &str) -> bool {
    classify(text) == Kind::Number || ungroup(text, &[',']).is_some()
}

/// Whether `text` is a list of terms that cannot be one grouped number.
pub fn is_list(text: &str) -> bool {
    text.contains([',', ' ', ';'])
        && content(text) == Content::List
        && ungroup(text, &[',', ' ']).is_none()
}

fn content(text: &str) -> Content {
    match text {
        "" | "..." => return Content::Empty,
        "?" => return Content::Value(Kind::Any),
        _ if is_digits(text) => return Content::Value(Kind::Number),
        _ => {}
    }
    let bad = |fault| Content::Value(Kind::Bad(fault));
    let in_brackets = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    if in_brackets.is_some_and(is_number_cell) {
        return bad(Fault::Bracketed);
    }
    let survey = Survey::of(&tokenize(text));
    let is_decimal_comma = unsigned(text)
        .split_once(',')
        .is_some_and(|(whole, part)| is_digits(whole) && is_digits(part));
    match classify(text) {
        _ if survey.leading >= MIN_TERMS => Content::List,
        _ if is_decimal_comma => bad(Fault::DecimalComma),
        // "2026 results" is a title, and a column of dates is a column of labels.
        Kind::Bad(_) if survey.words > 0 && survey.leading <= 1 && text.contains(' ') => {
            Content::Text
        }
        Kind::Bad(Fault::DateOrTime) => Content::Text,
        // A column too narrow for its number.
        Kind::Word if text.len() > 2 && text.bytes().all(|byte| byte == b'#') => {
            bad(Fault::Missing)
        }
        Kind::Word => Content::Text,
        kind => Content::Value(kind),
    }
}
