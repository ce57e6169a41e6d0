//! Gives the sequence the name `a(n)` and its series `A(x)`, whatever the sender calls them.

use std::sync::LazyLock;

use regex::Regex;

use super::clauses::{self, Condition, Head};
use super::statement::label;
use super::{expression, pattern};

/// `G(z) =`, `= G satisfies` or `G = G(z) satisfies`, after the label of a series.
static NAMED_SERIES: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"^(?<name>[A-Za-z])(?:\s*(?:=\s*[A-Za-z])?\([xtzq]\))?,?\s*(?<verb>satisf(?:ies|ying):?|=)\s*",
    )
});

/// Where a name stands alone. A digit before it is a factor.
pub fn places<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = usize> {
    let is_alone = move |&at: &usize| {
        let (before, after) = (&text[..at], &text[at + name.len()..]);
        let is_abbreviated = before.ends_with('.') && !before.ends_with("..")
            || after.starts_with('.') && after[1..].starts_with(['f', 'g', 'F']);
        !before.ends_with(char::is_alphabetic)
            && !after.starts_with(|c: char| c.is_alphanumeric() || c == '_')
            && !is_abbreviated
    };
    text.match_indices(name).map(|(at, _)| at).filter(is_alone)
}

pub fn has_name(text: &str, name: &str) -> bool {
    places(text, name).next().is_some()
}

pub fn renamed(text: &str, old: &str, new: &str) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for at in places(text, old) {
        result.extend([&text[copied..at], new]);
        copied = at + old.len();
    }
    result + &text[copied..]
}

/// The text with the usual names, and the name that the sequence had, if it had one.
pub fn usual(text: &str) -> (String, Option<String>) {
    let clauses = clauses::split(text);
    let is_stated = |clause: &str| Head::of(clause).is_some_and(|head| head.index().is_some());
    let is_rule = |clause: &&str| {
        !is_stated(clause)
            && Condition::of(clause).is_none()
            && clause.contains(char::is_alphabetic)
    };
    let main = clauses.iter().map(|clause| clause.text).find(is_rule).unwrap_or_default();
    let stated = clauses
        .iter()
        .filter_map(|clause| Head::of(clause.text))
        .find(|head| head.index().is_some());
    let in_x =
        |text: String| match ["t", "z", "q"].into_iter().find(|letter| has_name(&text, letter)) {
            Some(letter) if !has_name(&text, "x") => renamed(&text, letter, "x"),
            _ => text,
        };
    if let Some((_, rest)) = label(main) {
        let Some(named) = NAMED_SERIES.captures(rest) else { return (in_x(text.into()), None) };
        let kept = if &named["verb"] == "=" { "A = " } else { "" };
        let before = text.find(rest).unwrap_or(0);
        let text = [&text[..before], kept, &text[before + named[0].len()..]].concat();
        return (in_x(renamed(&text, &named["name"], "A")), None);
    }
    let own = Head::of(main).filter(|head| head.arguments.len() == 1);
    let has_own = own.is_some();
    let has_stated = stated.as_ref().is_some_and(|stated| {
        own.as_ref().is_none_or(|own| own.name == stated.name || own.letter() == Some('n'))
    });
    let Some(head) = own.or(stated.filter(|head| head.arguments.len() == 1)) else {
        return (if has_name(text, "n") { text.into() } else { in_x(text.into()) }, None);
    };
    let (name, usual) = match head.letter() {
        Some('x' | 't' | 'z' | 'q') if !has_stated => ("A", "x"),
        _ => ("a", "n"),
    };
    // `sigma(n) = …` says what a function equals, and defines nothing.
    let is_function =
        head.name.len() > 1 && expression(&format!("{}(1)", head.name), &|_| None).is_ok();
    if has_own && is_function && !has_stated {
        return (text.into(), None);
    }
    // If the usual name is in use for another sequence, the two change places.
    let parked = renamed(text, head.name, "Ω");
    let text = renamed(&renamed(&parked, name, head.name), "Ω", name);
    let text = match head.letter().filter(|_| !has_name(&text, usual)) {
        Some(letter) => renamed(&text, &letter.to_string(), usual),
        None => text,
    };
    (text, Some(head.name.into()))
}
