//! What counts as a word, and which spellings count as one.
//!
//! A change here changes what the index holds, so it needs a new `index::SCHEME`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Words that say nothing of a sequence. They are passed over unless they are in a phrase.
const SMALL_WORDS: [&str; 10] = ["a", "an", "and", "by", "for", "in", "is", "of", "the", "to"];
/// Shorter words that end in s, such as "cos" and "abs", are not plurals.
const SHORTEST_PLURAL: usize = 4;

/// Each run of letters and digits. A coefficient is a word of its own, so `2n` reads as `2*n`
/// does, and the s of "Pascal's" is none.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_inside = |c: char| c.is_alphanumeric() || !c.is_ascii() && is_combining_mark(c);
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = &rest[rest.find(char::is_alphanumeric)?..];
        let end = match rest.starts_with(|c: char| c.is_ascii_digit()) {
            true => rest.find(|c: char| !c.is_ascii_digit()),
            false => rest.find(|c| !is_inside(c)),
        };
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        let unpossessed = after.strip_prefix(['\'', '’']).and_then(|after| after.strip_prefix('s'));
        rest = unpossessed.filter(|after| !after.starts_with(is_inside)).unwrap_or(after);
        Some(word)
    })
}

pub fn word_count(text: &str) -> usize {
    words(text).count()
}

/// The characters that tell one name from another.
pub fn spelling(text: &str) -> impl Iterator<Item = char> {
    let characters = text.trim_end_matches(['.', ' ']).chars();
    characters.filter(|&c| !c.is_whitespace() && !"*\"".contains(c)).map(|c| c.to_ascii_lowercase())
}

pub fn is_small(word: &str) -> bool {
    SMALL_WORDS.iter().any(|small| small.eq_ignore_ascii_case(word))
}

/// Appends a word in lower case, in the singular and with no accents. An umlaut may have been
/// written as an e, so Möbius, Moebius and Mobius are made one.
pub fn push_key(word: &str, keys: &mut String) {
    let start = keys.len();
    let push = |letter: char| {
        if letter != 'e' || !keys[start..].ends_with(['a', 'o', 'u']) {
            keys.push(letter);
        }
    };
    if word.is_ascii() {
        word.chars().map(|letter| letter.to_ascii_lowercase()).for_each(push);
    } else {
        word.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).for_each(push);
    }
    let key = &keys[start..];
    if word.len() < SHORTEST_PLURAL || !word.ends_with(['s', 'S']) || !key.ends_with('s') {
        return;
    }
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| key.ends_with(ending));
    let (plural, singular) = match () {
        () if ends_in(&["ies"]) => ("ies", "y"),
        () if ends_in(&["sses", "xes", "ches", "shes"]) => ("es", ""),
        // In "values" the e has already gone, so it is the word that tells it from "radius".
        () if ends_in(&["ss", "is"]) || word.ends_with("us") || word.ends_with("US") => ("", ""),
        () => ("s", ""),
    };
    keys.truncate(keys.len() - plural.len());
    keys.push_str(singular);
}

/// Appends the key of each word in `text`, and a space after it.
pub fn push_keys(text: &str, keys: &mut String) {
    for word in words(text) {
        push_key(word, keys);
        keys.push(' ');
    }
}

pub fn keys(text: &str) -> String {
    let mut keys = String::new();
    push_keys(text, &mut keys);
    keys
}
