//! Joins a list with the lines that continue it.
//!
//! A command goes on over every line that holds only terms. A bare list goes on only where it was
//! plainly wrapped.

use super::command::Command;
use super::error::ReadError;
use super::line::{Line, Prefix, Survey, without_label};
use super::{Limits, terms};

/// Lines joined with line feeds.
pub struct Joined {
    pub text: String,
    /// How many lines were used.
    pub lines: usize,
    /// Set where a number seems to have been broken at a line end.
    pub broken: Option<ReadError>,
}

/// Joins `first`, the terms on a command's own line, with those that follow.
pub fn command(lines: &[Line], first: &str, limits: &Limits) -> Joined {
    let mut row_length = Survey::of(without_label(first)).values();
    join(lines, first, |line, next| {
        if next.prefix == Prefix::Item {
            return None;
        }
        if line.wraps_into(next) || holds_terms(line, next, limits) {
            return Some(next.text());
        }
        // The rows of a triangle may each have a label: "n=2: 1 2 1".
        let row = without_label(next.text());
        let survey = Survey::of(row);
        row_length += 1;
        let is_row = survey.words == 0 && survey.terms == row_length;
        (is_row && label_stem(line.text()) == label_stem(next.text())).then_some(row)
    })
}

/// Joins the first of `lines` with those that it was wrapped into.
pub fn bare(lines: &[Line]) -> Joined {
    let mut depth = 0;
    join(lines, lines[0].text(), |line, next| {
        depth += bracket_balance(line.text());
        let is_offset = next.survey.has_offset && next.survey.values() + next.survey.words == 0;
        let is_inside = depth > 0 && next.survey.leading > 0;
        (is_offset || is_inside || line.wraps_into(next)).then(|| next.text())
    })
}

/// `continuation` is given the last line taken and the next, and returns the text to add.
fn join<'l>(
    lines: &'l [Line],
    first: &str,
    mut continuation: impl FnMut(&'l Line, &'l Line) -> Option<&'l str>,
) -> Joined {
    let mut joined = Joined { text: first.to_owned(), lines: 1, broken: None };
    let (mut line, mut is_past_blank) = (&lines[0], false);
    for (index, next) in lines.iter().enumerate().skip(1) {
        if next.is_blank() {
            // Outlook leaves a blank line after every paragraph, even in mid-list.
            if is_past_blank || !line.text().ends_with(',') || !line.text().contains(", ") {
                break;
            }
            is_past_blank = true;
            continue;
        }
        if next.is_markup() {
            joined.text.extend(["\n", next.text()]);
            joined.lines = index + 1;
            if next.text().contains([']', '}']) {
                break;
            }
            continue;
        }
        let broken = line.broken_number(next);
        let Some(text) = continuation(line, next).or(broken.as_ref().map(|_| next.text())) else {
            break;
        };
        joined.text.extend(["\n", text]);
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
        let is_unfinished = line.text().ends_with(',')
            && without_label(next.text()) == next.text()
            && Command::of(next.text()).is_none();
        let is_mostly_terms =
            (survey.leading > 0 || is_unfinished) && survey.terms > 2 * survey.words;
        return is_mostly_terms || (survey.leading > 1 && terms::read(next.text(), limits).is_ok());
    }
    // A date or a telephone number under a list is no term, but a slip in a column is.
    let is_dialled = next.text().starts_with('+') && !line.text().contains('+');
    let is_slip = survey.bad > 1 || (survey.bad > 0 && line.survey.values() <= 1);
    !is_dialled && (survey.terms > 0 || survey.has_offset || is_slip)
}

/// The part of a numbered label before its number.
fn label_stem(text: &str) -> &str {
    text.split(|c: char| c.is_ascii_digit()).next().unwrap_or(text)
}

/// How many more square and curly brackets `text` opens than it closes.
fn bracket_balance(text: &str) -> isize {
    let change =
        |byte| isize::from(matches!(byte, b'[' | b'{')) - isize::from(matches!(byte, b']' | b'}'));
    text.bytes().map(change).sum()
}
