//! A list of polynomials in one letter, as rows of coefficients from the constant up.

use seqmail_formula::parse;

use super::{MIN_PLACES, Rewritten};
use crate::request::dialects::Pattern;

/// The steps that a polynomial may take for each character of it, so that time stays linear. They are
/// enough for `(1+x)^40`.
const STEPS_A_BYTE: u64 = 2000;
/// `x^1999` is short and its row long; past this many coefficients a byte, it is left unread.
const COEFFICIENTS_A_BYTE: usize = 8;

/// Text in which no two letters stand together, but in a LaTeX command.
static STRETCH: Pattern = Pattern::new(
    r"(?:\\(?:frac|cdot)|[0-9][a-zA-Z](?-u:\b)|(?-u:\b)[a-zA-Z](?-u:\b)|[-+*/^(){}\[\]0-9,;\s·⁰¹²³⁴-⁹$])+",
);

/// Far more than anyone types in one message. It bounds the time of reading one.
const MOST_BYTES: usize = 100_000;

pub fn find(text: &str) -> Vec<Rewritten> {
    if !text.contains(['^', '²', '³']) && !text.contains("**") || !text.contains([',', ';']) {
        return Vec::new();
    }
    let stretches = STRETCH.get().find_iter(text).flat_map(|found| {
        // A blank line ends a list.
        let paragraphs = found.as_str().split_inclusive("\n\n");
        paragraphs.scan(found.start(), |start, part| {
            Some((std::mem::replace(start, *start + part.len()), part))
        })
    });
    let mut room = MOST_BYTES;
    let worth_reading = stretches
        .filter(|(_, stretch)| stretch.contains(',') || stretch.contains(';'))
        .filter(|(_, stretch)| stretch.contains(char::is_alphabetic));
    let within_room = worth_reading.take_while(|(_, stretch)| {
        room.checked_sub(stretch.len()).map(|left| room = left).is_some()
    });
    within_room.filter_map(|(start, stretch)| rows(start, stretch)).collect()
}

fn rows(start: usize, stretch: &str) -> Option<Rewritten> {
    let is_edge = |c: char| c.is_whitespace() || ",;$".contains(c);
    let whole = stretch.trim_matches(is_edge);
    let start = start + stretch.len() - stretch.trim_start_matches(is_edge).len();
    // The closing bracket may lie beyond some dots.
    let inner = match whole.strip_prefix(['{', '[']) {
        Some(open) if open.matches(['{', '[']).count() < open.matches(['}', ']']).count() => {
            open.strip_suffix(['}', ']'])?
        }
        Some(open) => open,
        None => whole,
    };
    let items: Vec<&str> = inner.split([',', ';']).collect();
    let with_letter = items.iter().filter(|item| item.contains(char::is_alphabetic)).count();
    (items.len() >= MIN_PLACES && 2 * with_letter > items.len()).then_some(())?;

    let (mut variable, mut rows, mut count) = (None, Vec::new(), 0);
    for item in items {
        let item = item.to_lowercase();
        let (polynomial, letter) = parse::in_one_letter(&item).ok()?;
        letter.is_none_or(|letter| *variable.get_or_insert(letter) == letter).then_some(())?;
        let coefficients = polynomial.coefficients(STEPS_A_BYTE * item.len() as u64).ok()?;
        count += coefficients.len();
        (count <= COEFFICIENTS_A_BYTE * whole.len()).then_some(())?;
        rows.push(format!(
            "[{}]",
            coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        ));
    }
    let span = start + usize::from(inner.len() + 1 == whole.len())..start + whole.len();
    Some(Rewritten { span, list: format!("[{}] powers-of {}", rows.join(", "), variable?) })
}
