//! Thousands separators and decimal commas, which look like the separators between terms.
//!
//! In a cell, whose edges are known, `1,430` is one number. In a typed list it may be two, so a
//! list in which one kind of separator only ever groups digits is refused.

use super::characters::{is_digits, unsigned};
use super::error::{Fault, Place, ReadError};
use super::tokens::{Spacing, Token, written};

const GROUP_DIGITS: usize = 3;

/// The integer in `cell` without its thousands separators, if one of `marks` groups it.
pub fn ungroup(cell: &str, marks: &[char]) -> Option<String> {
    let mark = cell.chars().find(|character| marks.contains(character))?;
    is_grouped(cell.split(mark)).then(|| cell.replace(mark, ""))
}

fn is_grouped<'a>(mut pieces: impl Iterator<Item = &'a str>) -> bool {
    let head = unsigned(pieces.next().unwrap_or_default());
    is_digits(head)
        && head.len() <= GROUP_DIGITS
        && !head.starts_with('0')
        && pieces.all(|piece| piece.len() == GROUP_DIGITS && is_digits(piece))
}

/// Refuses a list whose `terms` may be pieces of fewer numbers.
pub fn check(terms: &[Token]) -> Result<(), ReadError> {
    let none = Spacing::NONE;
    let comma = Spacing { commas: 1, ..none };
    let suspect = (thousands(terms, comma).map(|pieces| (pieces, Fault::Thousands)))
        .or_else(|| decimal_commas(terms, comma).map(|pieces| (pieces, Fault::DecimalComma)))
        .or_else(|| {
            let spaces = [Spacing { thin_space: true, ..none }, Spacing { space: true, ..none }];
            let pieces = spaces.into_iter().find_map(|space| thousands(terms, space));
            pieces.or_else(|| padded_group(terms)).map(|pieces| (pieces, Fault::Thousands))
        });
    let Some((pieces, fault)) = suspect else {
        return Ok(());
    };
    let place = terms.partition_point(|term| term.span.start <= pieces[0].span.start);
    Err(ReadError::at(&written(pieces), Place::Term(place), fault))
}

/// The first number that `joint` may be grouping, if it does nothing else in the list.
fn thousands<'t, 'a>(terms: &'t [Token<'a>], joint: Spacing) -> Option<&'t [Token<'a>]> {
    let numbers = || terms.chunk_by(move |_, next| next.before == joint);
    let is_comma = joint.commas > 0;
    // Those who group with spaces often leave four digits alone.
    let longest_alone = if is_comma { GROUP_DIGITS } else { GROUP_DIGITS + 1 };
    let fits = |pieces: &[Token]| match pieces {
        [alone] => unsigned(&alone.text).len() <= longest_alone,
        _ => is_grouped(pieces.iter().map(|piece| &*piece.text)),
    };
    let parts_numbers = |pieces: &[Token]| match pieces[0].before {
        before if joint.space => before.is_punctuated(),
        before => !(before.newlines > 0 && before.commas > 0),
    };
    if !numbers().all(fits) || !numbers().skip(1).any(parts_numbers) {
        return None;
    }
    let mut grouped = numbers().filter(|pieces| pieces.len() > 1);
    let first = grouped.next()?;
    // One such space may be a comma left out, unless the terms would then fall: "429, 1 430".
    let falls = numbers().zip(numbers().skip(1)).any(|(before, pieces)| {
        pieces.len() > 1 && unsigned(&pieces[0].text).len() < unsigned(&before[0].text).len()
    });
    (is_comma || falls || grouped.next().is_some()).then_some(first)
}

/// The first of several pairs such as `1,5; 2,25`.
fn decimal_commas<'t, 'a>(terms: &'t [Token<'a>], comma: Spacing) -> Option<&'t [Token<'a>]> {
    let numbers = || terms.chunk_by(move |_, next| next.before == comma);
    let between = numbers().nth(1)?[0].before;
    let fits =
        |pieces: &[Token]| pieces.len() <= 2 && pieces[1..].iter().all(|p| is_digits(&p.text));
    let is_even = numbers().skip(1).all(|pieces| pieces[0].before == between);
    let is_spaced = between.commas == 0 && between.space && between.newlines == 0 && !between.edge;
    let mut pairs = numbers().filter(|pieces| pieces.len() == 2);
    let first = pairs.next()?;
    (is_even && is_spaced && numbers().all(fits) && pairs.next().is_some()).then_some(first)
}

/// The first pair such as `1 000`, unless the list pads its terms with zeros from the start.
fn padded_group<'t, 'a>(terms: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let is_padded = |term: &Token| term.text.len() > 1 && term.text.starts_with('0');
    if terms.first().is_none_or(is_padded) {
        return None;
    }
    terms.windows(2).find(|pair| is_padded(&pair[1]) && is_grouped(pair.iter().map(|p| &*p.text)))
}
