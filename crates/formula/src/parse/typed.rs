//! Reads a whole definition as someone types it: one rule, with its first terms and its range in any
//! order, under any name.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;
use seqmail_math::Q;

use super::{Entries, LONGEST_TEXT, ParseError, dialects, expression, rule};
use crate::{Definition, Expr, Rule, Typed};

/// A first term is a number, or a short expression for one.
const FIRST_TERM_STEPS: u64 = 20_000;

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

/// `f(n) =`, `u[0] =` or `F(x) =`.
static HEAD: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^\s*(?<name>[A-Za-z]{1,4})\s*[(\[]\s*(?<index>[a-z0-9+.\s-]+)[)\]]\s*=")
});
/// The note that closes a statement in a reply, so that one can be pasted back.
static NOTE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"\((?:(offset -?[0-9]+)[^()]*|[A-Za-z]+ = [a-z][^()]*)\)\s*$"));
static JOINT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^(?:[,;]|\s(?:with|and|where|for(?: all)?|if|when)\s|(?<kept>\soffset\s))")
});
static RANGE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^\(?(?:(?<offset>offset)|[a-z]\s*(?:>=|(?<strict>>)))\s*(?<from>-?[0-9]{1,9})\)?$")
});
static FIRST: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^\s*(?:a[(\[]\s*(?<index>-?[0-9]{1,9})(?:\.\.[0-9]+)?\s*[)\]]|T\(0,\s*0\))\s*==?")
});

pub fn typed(text: &str, entries: Entries) -> Result<Typed, ParseError> {
    if text.len() > LONGEST_TEXT {
        return Err(ParseError::TooLong);
    }
    let text = dialects::plain(text);
    let text = NOTE.replace(text.trim().trim_end_matches(['.', '?']), "; $1");
    let text = with_usual_names(&text);
    let (mut rules, mut first, mut origin) = (Vec::new(), BTreeMap::new(), None);
    let mut last_stated = None;
    for clause in clauses(&text) {
        if let Some(range) = RANGE.captures(clause) {
            let from: i64 = range["from"].parse().unwrap_or_default();
            origin = Some(from + i64::from(range.name("strict").is_some()));
            continue;
        }
        let (mut indices, mut rest) = (Vec::<i64>::new(), clause);
        while let Some(head) = FIRST.captures(rest) {
            indices.push(head.name("index").map_or(0, |index| index.as_str().parse().unwrap_or(0)));
            rest = &rest[head[0].len()..];
        }
        // As in `a(0..2) = 1, 1, 2`.
        indices.extend(
            last_stated
                .filter(|_| rest.parse::<Q>().is_ok())
                .map(|last| last + 1)
                .filter(|_| rest == clause),
        );
        last_stated = indices.last().copied();
        if indices.is_empty() {
            rules.push(rule(clause, entries)?);
            continue;
        }
        let value =
            Definition::term(0, expression(rest, entries)?).run(1, FIRST_TERM_STEPS).0.pop();
        let value = value.filter(|_| !rest.contains('n')).ok_or(ParseError::FirstTerms)?;
        for index in indices {
            if first.insert(index, value.clone()).is_some_and(|other| other != value) {
                return Err(ParseError::FirstTerms);
            }
        }
    }
    let [rule] = <[Rule; 1]>::try_from(rules).map_err(|rules| match rules.len() {
        0 => ParseError::NoStatement,
        _ => ParseError::SeveralRules,
    })?;
    let start = first.keys().next().copied();
    if !first.keys().zip(start.unwrap_or(0)..).all(|(&index, wanted)| index == wanted) {
        return Err(ParseError::FirstTerms);
    }
    Ok(Typed { rule, origin: start.or(origin), first: first.into_values().collect() })
}

/// A polynomial in one letter, as an expression in `x`, and that letter.
pub fn in_one_letter(text: &str) -> Result<(Expr, Option<char>), ParseError> {
    let expr = expression(&dialects::plain(text), &|_| None)?;
    let mut letters = ('a'..='z').filter(|&letter| expr.mentions(letter));
    match (letters.next(), letters.next()) {
        (letter, None) => Ok((expr.substitute(letter.unwrap_or('x'), &'x'.into()), letter)),
        (_, Some(other)) => Err(ParseError::Unexpected(other.into())),
    }
}

/// With the sequence named `a(n)` and its series `A(x)`, whatever the sender calls them.
fn with_usual_names(text: &str) -> String {
    let heads: Vec<_> = clauses(text).into_iter().filter_map(|one| HEAD.captures(one)).collect();
    let letter = |head: &regex::Captures| head["index"].chars().find(char::is_ascii_lowercase);
    let has_word = |word: &str| pattern(&format!(r"(?-u:\b){word}(?-u:\b)")).is_match(text);
    let renamed = |text: &str, old: &str, new: &str| {
        // A digit before a letter is a factor.
        pattern(&format!(r"(?<before>^|[^A-Za-z.]|\.\.){old}(?-u:\b)"))
            .replace_all(text, format!("${{before}}{new}"))
            .into_owned()
    };
    let Some(head) = heads.iter().find(|head| letter(head).is_some()).or(heads.first()) else {
        let other = ["t", "z", "q"].into_iter().find(|letter| has_word(letter));
        return match other.filter(|_| !has_word("x") && !has_word("n")) {
            Some(letter) => renamed(text, letter, "x"),
            None => text.into(),
        };
    };
    let is_stated = heads.iter().any(|head| letter(head).is_none());
    let (name, usual) = match letter(head) {
        Some('x' | 't' | 'z' | 'q') if !is_stated => ("A", "x"),
        _ => ("a", "n"),
    };
    // `sigma(n) = …` says what a function equals, and defines nothing.
    let is_function =
        head["name"].len() > 1 && expression(&format!("{}(1)", &head["name"]), &|_| None).is_ok();
    let text =
        if is_function && !is_stated { text.into() } else { renamed(text, &head["name"], name) };
    match letter(head).filter(|_| !has_word(usual)) {
        Some(letter) => renamed(&text, &letter.to_string(), usual),
        None => text,
    }
}

/// The parts between commas, semicolons and words such as "with", outside all brackets.
fn clauses(text: &str) -> Vec<&str> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in text.char_indices() {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        let may_part = depth == 0 && at >= start && matches!(character, ',' | ';' | ' ');
        if let Some(joint) = may_part.then(|| JOINT.captures(&text[at..])).flatten() {
            found.push(&text[start..at]);
            // A word leaves its last space, which may begin the next.
            let length = if joint.name("kept").is_some() { 1 } else { (joint[0].len() - 1).max(1) };
            start = at + length;
        }
    }
    found.push(&text[start..]);
    found.into_iter().map(str::trim).filter(|clause| !clause.is_empty()).collect()
}
