//! What one word is: a number, a wildcard, a number gone wrong, or just a word.
//!
//! Whatever begins like a number is a `Number` or `Bad` as a whole: `3x` is never 3 and a word.

use super::Kind;
use crate::request::characters::{is_digits, is_one_of, unsigned};
use crate::request::error::Fault;

/// A double holds integers of this many digits exactly, and spreadsheets keep no more.
pub const FLOAT_DIGITS: usize = 15;
/// More underscores than this are a rule across the page, not a wildcard.
const LONGEST_WILDCARD: usize = 3;
const MISSING_VALUES: &str = "nan inf -inf infinity -infinity n/a #n/a #value! #value \
    #num! #num #div/0! #div/0 #ref! #ref #name? #name #null! #null #nv #wert! #zahl!";

pub fn classify(word: &str) -> Kind {
    let body = unsigned(word);
    if is_digits(body) {
        return Kind::Number;
    }
    if !word.is_empty() && word.bytes().all(|byte| byte == b'_') {
        return match word.len() {
            1 => Kind::Any,
            2..=LONGEST_WILDCARD => Kind::Gap,
            _ => Kind::Word,
        };
    }
    let core = word.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '#' && c != '%');
    if !core.starts_with(char::is_numeric) {
        let is_missing = word.len() > 2
            && word.starts_with(['n', 'N', 'i', 'I', '-', '#'])
            && is_one_of(word, MISSING_VALUES);
        return if is_missing { Kind::Bad(Fault::Missing) } else { Kind::Word };
    }
    let tail = body.trim_start_matches(|c: char| c.is_ascii_digit());
    let whole_digits = body.len() - tail.len();
    match tail.split_at_checked(1) {
        Some(("/", denominator)) if whole_digits > 0 && is_digits(denominator) => Kind::Number,
        // Three zeros may be a group of thousands.
        Some((".", zeros))
            if whole_digits > 0 && zeros.len() != 3 && zeros.bytes().all(|b| b == b'0') =>
        {
            if whole_digits > FLOAT_DIGITS {
                Kind::Bad(Fault::Rounded)
            } else {
                Kind::Number
            }
        }
        _ if whole_digits > 0 && is_one_of(tail, "st nd rd th") => Kind::Word,
        _ => Kind::Bad(diagnose(body)),
    }
}

fn diagnose(body: &str) -> Fault {
    let parts =
        |marks: &[char]| body.split(marks).all(is_digits).then(|| body.split(marks).count());
    let is_exponent = body.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
        mantissa.split(['.', ',']).all(is_digits) && is_digits(unsigned(exponent))
    });
    match () {
        () if body.contains(char::REPLACEMENT_CHARACTER) => Fault::Undecodable,
        () if is_exponent => Fault::Exponent,
        () if body.contains(['^', '²', '³', '¹']) || body.contains("**") => Fault::Power,
        () if body.contains(|c| matches!(c, '⁰'..='⁹')) => Fault::Power,
        () if body.contains(':') || parts(&['-']) == Some(3) || parts(&['/']) == Some(3) => {
            Fault::DateOrTime
        }
        () if parts(&['.']).is_some() => Fault::Decimal,
        () if parts(&['\'', '_']).is_some() => Fault::Thousands,
        () if body.chars().all(char::is_numeric) => Fault::OtherDigits,
        () => Fault::NotANumber,
    }
}
