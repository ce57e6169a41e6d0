//! Splits a definition into clauses, and recognises those that are not formulas.

use std::sync::LazyLock;

use regex::Regex;

use super::pattern;

pub struct Clause<'a> {
    pub text: &'a str,
    /// Whether a full stop comes before it.
    pub opens_sentence: bool,
}

/// The parts between commas, semicolons, full stops and words such as "with", outside all brackets.
pub fn split(text: &str) -> Vec<Clause<'_>> {
    static JOINT: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"^(?:[,;]|\.\s|\s(?:with|and|where|for(?: all)?|if|when)\s|(?<kept>\s(?:offset|otherwise)(?-u:\b)))",
        )
    });
    let (mut found, mut start, mut depth, mut opens_sentence) = (Vec::new(), 0, 0, false);
    for (at, character) in text.char_indices() {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        let is_abbreviation =
            character == '.' && text[..at].trim_end_matches(['f', 'F']).ends_with('.');
        let may_part = depth == 0 && at >= start && ",; .".contains(character) && !is_abbreviation;
        if let Some(joint) = may_part.then(|| JOINT.captures(&text[at..])).flatten() {
            found.push(Clause { text: text[start..at].trim(), opens_sentence });
            opens_sentence =
                character == '.' || opens_sentence && text[start..at].trim().is_empty();
            // A word leaves its last space, which may begin the next.
            let length = joint[0].trim_end().len();
            start = at + if joint.name("kept").is_some() { 1 } else { length };
        }
    }
    found.push(Clause { text: text[start..].trim(), opens_sentence });
    found.retain(|clause| !clause.text.is_empty());
    found
}

/// Which indices the formula before it is for.
#[derive(Clone, Copy, Default)]
pub struct Condition {
    pub from: Option<i64>,
    pub last: Option<i64>,
    pub parity: Option<usize>,
}

impl Condition {
    /// Reads `n >= 2`, `0 < n <= 7`, `offset 1`, `n is even` or `otherwise`.
    pub fn of(clause: &str) -> Option<Condition> {
        static BOUNDS: LazyLock<Regex> = LazyLock::new(|| {
            let number = |name: &str| format!(r"\s*(?<{name}>-?[0-9]{{1,9}})\s*");
            let (low, bound, offset) = (number("low"), number("bound"), number("offset"));
            pattern(&format!(
                r"^\(?(?:offset{offset}|(?:{low}(?<below><=?)\s*)?[a-z]\s*(?<sign>[<>]=?){bound})\)?$"
            ))
        });
        static PARITY: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"^(?:(?:[a-z] (?:is )?)?(?<parity>even|odd)(?: [a-z])?|otherwise)$")
        });
        if let Some(found) = PARITY.captures(clause) {
            let parity = found.name("parity").map(|word| usize::from(word.as_str() == "odd"));
            return Some(Condition { parity, ..Condition::default() });
        }
        let found = BOUNDS.captures(clause)?;
        let word = |name: &str| found.name(name).map(|word| word.as_str());
        let number = |name: &str| word(name)?.parse::<i64>().ok();
        let low = number("low")
            .map(|low| low + i64::from(word("below") == Some("<")))
            .or(number("offset"));
        let (from, last) = match word("sign") {
            Some(">") => (Some(number("bound")? + 1), None),
            Some(">=") => (number("bound"), None),
            Some("<") => (low, Some(number("bound")? - 1)),
            _ => (low, number("bound")),
        };
        Some(Condition { from, last, parity: None })
    }

    pub fn and(self, other: Condition) -> Condition {
        Condition {
            from: other.from.or(self.from),
            last: other.last.or(self.last),
            parity: other.parity.or(self.parity),
        }
    }
}

/// What stands before the equals sign of `f(n) = …`, `u[0] = …`, `g(u,v) = …` or `q = …`.
pub struct Head<'a> {
    pub name: &'a str,
    pub arguments: Vec<&'a str>,
    /// What follows the sign.
    pub rest: &'a str,
}

impl<'a> Head<'a> {
    pub fn of(clause: &'a str) -> Option<Head<'a>> {
        static HEAD: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"^\s*(?<name>[A-Za-z][A-Za-z0-9_]*)\s*(?:[(\[](?<inside>[-a-z0-9+.,\s]+)[)\]])?\s*==?",
            )
        });
        let found = HEAD.captures(clause)?;
        let arguments =
            found.name("inside").map(|inside| inside.as_str().split(',').map(str::trim).collect());
        let (name, rest) = (found.name("name")?.as_str(), clause[found[0].len()..].trim());
        Some(Head { name, arguments: arguments.unwrap_or_default(), rest })
    }

    /// The index, if this states a first term: that of `a(3)`, `a(3..5)` or `T(0,0)`.
    pub fn index(&self) -> Option<i64> {
        match self.arguments[..] {
            [index] => index.split("..").next()?.parse::<i32>().ok().map(i64::from),
            ["0", "0"] => Some(0),
            _ => None,
        }
    }

    /// The first letter among the arguments.
    pub fn letter(&self) -> Option<char> {
        self.arguments.iter().flat_map(|one| one.chars()).find(char::is_ascii_lowercase)
    }
}

/// The parts between equals signs, outside all brackets.
pub fn sides(clause: &str) -> Vec<&str> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in clause.char_indices() {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        if depth == 0 && character == '=' && !clause[..at].ends_with(['<', '>']) {
            found.push(clause[start..at].trim());
            start = at + 1;
        }
    }
    found.push(clause[start..].trim());
    found.retain(|side| !side.is_empty());
    found
}
