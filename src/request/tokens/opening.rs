//! How a line opens: with a bullet or a tag, and with the verb of a command.

use crate::request::Mode;
use crate::request::characters::{after, is_digits, starts_with_digit, unsigned};

/// What stood before the text of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    None,
    /// A bullet or the number of an item.
    Item,
    /// A sign that a list goes on: R's `[12]`, the OEIS's `%T A000045`, or a backslash above.
    Continuation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Lookup,
    Analyse,
    Prove,
    Search,
    Submit,
    Help,
}

impl Verb {
    /// `lookup` follows the service; only `analyse` overrides it.
    pub fn mode(self) -> Option<Mode> {
        (self == Self::Analyse).then_some(Mode::Analyse)
    }
}

const VERBS: [(&str, Verb); 8] = [
    ("lookup", Verb::Lookup),
    ("look-up", Verb::Lookup),
    ("analyse", Verb::Analyse),
    ("analyze", Verb::Analyse),
    ("prove", Verb::Prove),
    ("search", Verb::Search),
    ("submit", Verb::Submit),
    ("help", Verb::Help),
];

#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub prefix: Prefix,
    /// Where the text starts, after the prefix.
    pub text: usize,
    pub verb: Option<Verb>,
    /// Whether "please" came before the verb, which makes the line a sentence as much as a command.
    pub is_polite: bool,
    /// Where the text goes on, after any verb and its colon.
    pub rest: usize,
}

impl Opening {
    pub fn of(line: &str) -> Self {
        let (prefix, text) = split_prefix(line);
        let (verb, is_polite, rest) =
            split_verb(text).map_or((None, false, text), |found| (Some(found.0), found.1, found.2));
        let (text, rest) = (line.len() - text.len(), line.len() - rest.len());
        Self { prefix, text, verb, is_polite, rest }
    }
}

fn split_verb(text: &str) -> Option<(Verb, bool, &str)> {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || "*`\"'“".contains(c));
    let polite = after(text, "please").map(|rest| rest.trim_start_matches([' ', ',']));
    let text = polite.unwrap_or(text);
    let two_words = || Some((after(after(text, "look")?.trim_start(), "up")?, Verb::Lookup));
    let (rest, verb) = (VERBS.iter())
        .find_map(|&(word, verb)| Some((after(text, word)?, verb)))
        .or_else(two_words)?;
    if rest.starts_with(|c: char| c.is_ascii_alphabetic() || "@'/_".contains(c)) {
        return None;
    }
    let rest = rest.trim_start_matches('*');
    Some((verb, polite.is_some(), rest.trim_start().strip_prefix(':').unwrap_or(rest)))
}

fn split_prefix(line: &str) -> (Prefix, &str) {
    let Some((tag, rest)) = line.trim_start().split_once(char::is_whitespace) else {
        return (Prefix::None, line);
    };
    let rest = rest.trim_start();
    let starts_number = starts_with_digit(unsigned(rest));
    let numbered = |open: &str, close: &str| {
        let digits = tag.strip_prefix(open).and_then(|tag| tag.strip_suffix(close));
        digits.is_some_and(is_digits)
    };
    if matches!(tag, "%S" | "%T" | "%U") {
        let terms = if rest.starts_with('A') {
            rest.split_once(' ').map_or("", |split| split.1)
        } else {
            rest
        };
        return (if tag == "%S" { Prefix::None } else { Prefix::Continuation }, terms);
    }
    if numbered("[", "]") && starts_number {
        return (if tag == "[1]" { Prefix::None } else { Prefix::Continuation }, rest);
    }
    // numpy prints every term with a point: "1. 2. 5.".
    let next_is_pointed = rest.split([' ', ',']).next().is_some_and(|word| word.ends_with('.'));
    let is_item = match tag {
        "*" | "•" | "·" => true,
        // Beside other minus signs, a dash may be one too.
        "-" => !starts_number || !rest.contains('-'),
        _ if tag.len() > "(99)".len() => false,
        _ => numbered("", ")") || numbered("(", ")") || (numbered("", ".") && !next_is_pointed),
    };
    let starts_request =
        || starts_number || rest.starts_with(['[', '{', '(']) || split_verb(rest).is_some();
    if is_item && starts_request() { (Prefix::Item, rest) } else { (Prefix::None, line) }
}
