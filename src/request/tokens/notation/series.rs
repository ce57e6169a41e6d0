//! A power series or a long polynomial, as its coefficients from the lowest power up.
//!
//! Only a whole sum is taken. In `1/(1 - x - x^2 - x^3)` or `1 + x + x^2 + x^3/y` nothing is.

use num_bigint::BigUint;

use super::{MIN_PLACES, Notation, Piece, placed, stated, term};
use crate::request::pattern::Pattern;
use crate::request::setting::Setting;
use crate::request::tokens::{Token, within};

/// Zeros are written out, so this bounds memory. Theta series come nearest to it.
const PLACES_PER_MONOMIAL: i64 = 32;

/// A sign, then `5`, `5*x^2`, `5 x**2`, `5x²`, `(5/6) x^{2}`, `(5 x^2)/3!` or `\frac{x^2}{3}`. A
/// sum in `n` or `k` is a formula for the terms, so those letters are left out.
static MONOMIAL: Pattern = Pattern::new(
    r"(?x) ^\s* (?<sign>[-+])? \s*
    (?: (?<open>\(|\\[dt]?frac\{)?
        (?: (?<factor>[0-9]+(?:(?:/|\}\{)[0-9]+)?) (?<shut>[)}])? \s* (?:[*·]|\\cdot)? \s* )?
        (?<letter>[a-dfghjlmp-zTXYZ])
        (?: \s*(?:\^|\*\*)\s* (?: (?<power>-?[0-9]+) | [({](?<bracketed>-?[0-9]+)[)}] )
          | (?<raised>[⁰¹²³⁴-⁹]+) | (?-u:\b) )
        (?: (?:(?<close>\)/|\}\{)|/) (?: (?<factorial>[0-9]{1,2})! | (?<divisor>[0-9]+) ) \}? )?
      | (?:\\[dt]?frac\{)? (?<constant>[0-9]+(?:/[0-9]+|\}\{[0-9]+\})?) )",
);
/// What says that the sum goes on: `+ O(x^6)`, `+ O[x]^6`, or dots.
static REMAINDER: Pattern = Pattern::new(
    r"^\s*(?:\+\s*(?:O|\\mathcal\{O\})\s*[(\[][a-zA-Z]\]?(?:(?:\^|\*\*)\{?(?<order>[0-9]+)\}?|(?<raised>[⁰¹²³⁴-⁹]+))(?: *\))?|[-+]?\s*(?:\.{2,}|\\[lc]?dots[bcimo]?))",
);
/// Mathematica's own form: the letter, the coefficients and the lowest power.
static DATA: Pattern =
    Pattern::new(r"SeriesData\[([a-z])[a-z]*, *0, *(\{[^}]*\}), *(-?[0-9]+), *-?[0-9]+, *1\]");

pub fn find(text: &str, tokens: &[Token]) -> Vec<Notation> {
    if text.contains("SeriesData[") {
        return DATA.get().captures_iter(text).filter_map(|found| data(&found, tokens)).collect();
    }
    let mut found = Vec::new();
    if !text.contains(['^', '²', '³', '⁴']) && !text.contains("**") {
        return found;
    }
    let (mut end, mut previous) = (0, ' ');
    for (at, character) in text.char_indices() {
        let is_start = !character.is_whitespace()
            && (previous.is_whitespace() || "=:$[(\"".contains(previous));
        previous = character;
        if at < end || !is_start {
            continue;
        }
        let (monomials, variable, length) = sum(&text[at..]);
        end = at + length;
        if monomials.len() < MIN_PLACES {
            continue;
        }
        let before = text[..at].trim_end_matches(' ');
        let is_open_ended = REMAINDER.get().is_match(&text[end..]);
        let is_operand = before.trim_end_matches('(').ends_with(['+', '-', '*', '/', '^'])
            || (before.ends_with('(') && !is_open_ended)
            || (character == '+' || character == '-')
                && before.ends_with(|c: char| c.is_ascii_digit() || c == ')');
        if !is_operand && let Some((mut list, more)) = coefficients(monomials, &text[end..]) {
            end += more;
            list.push(stated(Setting::Variable(variable.unwrap_or('x'))));
            found.push(Notation { span: at..end, list });
        }
    }
    found
}

fn data(found: &regex::Captures, tokens: &[Token]) -> Option<Notation> {
    let inside = within(tokens, &found.get(2)?.range()).iter();
    let values = inside.filter(|token| !matches!(&*token.text, "{" | "}"));
    let mut list = vec![stated(Setting::Offset(found[3].parse().ok()?))];
    list.extend(values.map(|token| (token.kind, token.text.to_string())));
    list.push(stated(Setting::Variable(found[1].parse().ok()?)));
    Some(Notation { span: found.get_match().range(), list })
}

/// The powers and coefficients of the sum that begins `text`, its letter and its length.
fn sum(text: &str) -> (Vec<(i64, Piece)>, Option<char>, usize) {
    let (mut monomials, mut end, mut variable) = (Vec::new(), 0, None);
    while let Some(found) = MONOMIAL.get().captures(&text[end..]) {
        let part = |name| found.name(name).map(|part| part.as_str());
        let letter = part("letter").and_then(|letter| letter.chars().next());
        let written = part("power").or(part("bracketed")).or(part("raised"));
        let Some(power) = written.map_or(Some(letter.is_some().into()), exponent) else { break };
        let brackets = ["shut", "close"].into_iter().filter_map(part).count();
        if (end > 0 && part("sign").is_none())
            || letter.is_some_and(|letter| *variable.get_or_insert(letter) != letter)
            || brackets != usize::from(part("open").is_some())
        {
            break;
        }
        let sign = part("sign").filter(|sign| *sign == "-").unwrap_or_default();
        let factor = part("factor").or(part("constant")).unwrap_or("1");
        let factor = factor.trim_end_matches('}').replace("}{", "/");
        let factorial = part("factorial").and_then(|digits| digits.parse::<u32>().ok());
        let factorial = factorial.map(|last| (1..=last).product::<BigUint>().to_string());
        let divisor = part("divisor")
            .or(factorial.as_deref())
            .map(|divisor| format!("/{divisor}"))
            .unwrap_or_default();
        monomials.push((power, term(format!("{sign}{factor}{divisor}"))));
        end += found[0].len();
    }
    (monomials, variable, end)
}

/// The list for a sum that `rest` follows, and how much of `rest` belongs to it.
fn coefficients(mut monomials: Vec<(i64, Piece)>, rest: &str) -> Option<(Vec<Piece>, usize)> {
    let remainder = REMAINDER.get().captures(rest);
    let length = remainder.as_ref().map_or(0, |found| found[0].len());
    let after = &rest[length..];
    let is_cut = after.trim_start().starts_with(['+', '-', '*', '/', '^', ')'])
        || after.starts_with(['!', '('])
        || after.trim_start_matches('.').starts_with(char::is_alphanumeric);
    if monomials[0].0 > monomials[1].0 {
        monomials.reverse();
    }
    let is_ordered = monomials.is_sorted_by(|lower, higher| lower.0 < higher.0);
    if (is_cut && remainder.is_none()) || !is_ordered {
        return None;
    }
    // With nothing after them, three terms are as likely a formula.
    if remainder.is_none() && monomials.len() == MIN_PLACES {
        return None;
    }
    let order = remainder
        .and_then(|found| exponent(found.name("order").or(found.name("raised"))?.as_str()));
    let (first, last) = (monomials[0].0, monomials[monomials.len() - 1].0);
    let end = order.unwrap_or(last).max(last + 1);
    let is_dense = end - first <= PLACES_PER_MONOMIAL * monomials.len() as i64;
    is_dense.then(|| (placed(monomials, first..end, "0"), length))
}

fn exponent(written: &str) -> Option<i64> {
    let lowered = |raised| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|digit| digit.0 == raised);
    let plain: String = written.chars().map(|c| lowered(c).map_or(c, |digit| digit.1)).collect();
    plain.parse::<i32>().ok().map(i64::from)
}
