//! Polynomials in one letter, in a list or one to a line, as rows of coefficients from the constant
//! up.

use seqmail_formula::parse;

use super::{MIN_PLACES, Notation, bracketed, stated, term};
use crate::request::pattern::Pattern;
use crate::request::setting::Setting;
use crate::request::tokens::{Span, Token};

/// The steps that a polynomial may take for each character of it, so that time stays linear. They are
/// enough for `(1+x)^40`.
const STEPS_A_BYTE: u64 = 2000;
/// `x^1999` is short and its row long; past this many coefficients a byte, it is left unread.
const COEFFICIENTS_A_BYTE: usize = 8;

/// Far more than anyone types in one message. It bounds the time of reading one.
const MOST_BYTES: usize = 100_000;

/// Text in which no two letters stand together, but in a LaTeX command; or a name such as `P_2(x) =`.
static STRETCH: Pattern = Pattern::new(
    r"(?:(?-u:\b)[a-zA-Z]_?[({\[]?[0-9]+[)}\]]?(?:\([a-z]\))? *=|\\(?:frac|cdot)|[0-9][a-zA-Z](?-u:\b)|(?-u:\b)[a-zA-Z](?-u:\b)|[-+*/^(){}\[\]0-9,;\s·⁰¹²³⁴-⁹$])+",
);

pub fn find(text: &str, _: &[Token]) -> Vec<Notation> {
    let has_power = text.contains(['^', '²', '³']) || text.contains("**");
    if !has_power || !text.contains([',', ';', '\n']) {
        return Vec::new();
    }
    let stretches = STRETCH.get().find_iter(text).flat_map(|found| {
        // A blank line ends a list.
        let paragraphs = found.as_str().split_inclusive("\n\n");
        paragraphs.scan(found.start(), |start, part| {
            Some(std::mem::replace(start, *start + part.len())..*start)
        })
    });
    let mut room = MOST_BYTES;
    let worth_reading = stretches.filter(|span| text[span.clone()].contains(char::is_alphabetic));
    let within_room = worth_reading
        .take_while(|span| room.checked_sub(span.len()).map(|left| room = left).is_some());
    within_room.filter_map(|span| rows(text, trimmed(text, span))).collect()
}

/// Without the separators and the brackets around a whole list.
fn trimmed(text: &str, span: Span) -> Span {
    let is_edge = |c: char| c.is_whitespace() || ",;$".contains(c);
    let start = text[span.clone()].trim_start_matches(is_edge);
    let start = start.strip_prefix(['{', '[']).unwrap_or(start);
    let mut inner = start.trim_end_matches(is_edge);
    if inner.matches(['{', '[']).count() < inner.matches(['}', ']']).count() {
        inner = inner.strip_suffix(['}', ']']).unwrap_or(inner);
    }
    span.end - start.len()..span.end - start.len() + inner.len()
}

fn rows(text: &str, span: Span) -> Option<Notation> {
    let stretch = &text[span.clone()];
    let is_listed = stretch.contains([',', ';']);
    let items: Vec<&str> = match is_listed {
        true => stretch.split([',', ';']).collect(),
        false => stretch.lines().map(str::trim).collect(),
    };
    let items = Vec::from_iter(items.iter().filter_map(|item| item.rsplit('=').next()));
    let with_letter = items.iter().filter(|item| item.contains(char::is_alphabetic)).count();
    // One long polynomial may be wrapped before its signs, and lines in n are separate formulas.
    let is_wrapped = !is_listed && items.iter().skip(1).any(|item| item.starts_with('+'));
    let are_formulas = !is_listed && stretch.contains('n');
    let is_list = items.len() >= MIN_PLACES && 2 * with_letter > items.len();
    (is_list && !is_wrapped && !are_formulas).then_some(())?;

    let (mut variable, mut list) = (None, Vec::new());
    for item in items {
        let (polynomial, letter) = parse::in_one_letter(&item.to_lowercase()).ok()?;
        letter.is_none_or(|letter| *variable.get_or_insert(letter) == letter).then_some(())?;
        let coefficients = polynomial.coefficients(STEPS_A_BYTE * item.len() as u64).ok()?;
        (list.len() + coefficients.len() <= COEFFICIENTS_A_BYTE * stretch.len()).then_some(())?;
        list.extend(bracketed(coefficients.iter().map(|number| term(number.to_string()))));
    }
    let list = bracketed(list).chain([stated(Setting::Variable(variable?))]).collect();
    Some(Notation { span, list })
}
