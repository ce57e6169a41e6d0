//! The fields of a submission, and the keys that begin them.

use crate::request::characters::after;

/// The longest name of a field, in bytes.
pub const LONGEST_KEY: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// `%I`, which begins an entry.
    Identification,
    Name,
    Terms,
    MoreTerms,
    /// Old entries repeat their terms with signs.
    SignedTerms,
    MoreSignedTerms,
    Offset,
    Keywords,
    Formula,
    Comment,
    Reference,
    Link,
    Example,
    Program,
    CrossReference,
    Author,
    Edit,
}

/// Each field's letters in the internal format, and its plain names.
pub const FIELDS: [(Field, &str, &str); 17] = [
    (Field::Identification, "I", ""),
    (Field::Name, "N", "name|title|definition"),
    (Field::Terms, "S", "terms|data|sequence"),
    (Field::MoreTerms, "TU", ""),
    (Field::SignedTerms, "V", ""),
    (Field::MoreSignedTerms, "WX", ""),
    (Field::Offset, "O", "offset"),
    (Field::Keywords, "K", "keyword|keywords"),
    (Field::Formula, "F", "formula|formulas|formulae"),
    (Field::Comment, "C", "comment|comments|description|note|notes"),
    (Field::Reference, "D", "reference|references|ref"),
    (Field::Link, "H", "link|links"),
    (Field::Example, "e", "example|examples"),
    (Field::Program, "opt", "program|programs|prog|code|pari|maple|mathematica|python|sage"),
    (Field::CrossReference, "Y", "crossrefs|cross-references|cross-reference|see also"),
    (Field::Author, "A", "author"),
    (Field::Edit, "E", "extensions"),
];

fn named(key: &str) -> Option<Field> {
    let key = key.trim_matches(|c: char| c.is_whitespace() || "*-•".contains(c));
    let has_name = |names: &str| names.split('|').any(|name| name.eq_ignore_ascii_case(key));
    FIELDS.iter().find(|entry| !key.is_empty() && has_name(entry.2)).map(|entry| entry.0)
}

/// Reads `name: text`.
pub fn plain(line: &str) -> Option<(Field, String)> {
    let (key, value) =
        line.split_once([':', '：', '=']).filter(|split| split.0.len() <= LONGEST_KEY)?;
    let field = named(key)?;
    // Bold text reaches plain mail as "*Name:* text".
    let value = if key.starts_with('*') { value.trim_start_matches('*') } else { value }.trim();
    let key = key.trim_matches(|c: char| !c.is_alphabetic());
    let is_language =
        field == Field::Program && after(key, "prog").or(after(key, "code")).is_none();
    Some((field, if is_language { format!("({key}) {value}") } else { value.into() }))
}

/// Reads `name text`.
pub fn unmarked(line: &str) -> Option<(Field, &str)> {
    let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    Some((named(key)?, value.trim()))
}

/// Reads `%N A000045 text`. A new entry has no number yet, so that may be left out or be `A??????`.
pub fn internal(line: &str) -> Option<(Field, String)> {
    let (letter, rest) = line.strip_prefix('%')?.split_at_checked(1)?;
    let &(field, ..) = FIELDS.iter().find(|entry| entry.1.contains(letter))?;
    if !rest.is_empty() && !rest.starts_with(char::is_whitespace) {
        return None;
    }
    let rest = rest.trim_start();
    let (word, value) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    let is_number = word.len() == "A000000".len()
        && word.starts_with(['A', 'L'])
        && word.bytes().skip(1).all(|byte| matches!(byte, b'0'..=b'9' | b'?' | b'x' | b'X'));
    let value = if is_number { value } else { rest };
    let language = match letter {
        "p" => "(Maple) ",
        "t" => "(Mathematica) ",
        _ => "",
    };
    Some((field, format!("{language}{value}")))
}
