//! What a search by words asks for.

use std::fmt;

use super::index::EVERY_ENTRY;
use super::{PAGE_LENGTH, text};
use crate::Term;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WordQuery {
    pub conditions: Vec<Condition>,
    /// A run of terms that the entries must hold as well, signs aside; may be empty.
    pub terms: Vec<Term>,
    /// Counted from 1.
    pub page: usize,
}

/// Words that an entry must have, one after another, or must not.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Condition {
    pub field: Field,
    /// As typed. Only its letters and digits count.
    pub text: String,
    pub is_quoted: bool,
    pub is_excluded: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    NameOrFormula,
    Keyword,
    Author,
}

impl Field {
    /// What is typed before the words.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::NameOrFormula => "",
            Self::Keyword => "keyword:",
            Self::Author => "author:",
        }
    }

    fn column(self) -> &'static str {
        match self {
            Self::NameOrFormula => "text",
            Self::Keyword => "keywords",
            Self::Author => "author",
        }
    }
}

impl Condition {
    /// Whether it asks for words in the name or the formulas.
    pub fn is_wanted_text(&self) -> bool {
        self.field == Field::NameOrFormula && !self.is_excluded
    }

    /// In the language of FTS5. Keywords have no order, so each stands alone.
    fn phrases(&self) -> Vec<String> {
        let keys = text::keys(&self.text);
        let phrase = |keys: &str| format!("{}:\"{keys}\"", self.field.column());
        match self.field {
            Field::Keyword if !keys.is_empty() => keys.split_whitespace().map(phrase).collect(),
            _ => vec![phrase(&keys)],
        }
    }

    fn is_small_word(&self) -> bool {
        self.is_wanted_text() && !self.is_quoted && text::is_small(&self.text)
    }
}

impl WordQuery {
    /// The search for these words in this order.
    pub fn phrase(text: &str) -> Self {
        let (field, text) = (Field::NameOrFormula, text.to_owned());
        let phrase = Condition { field, text, is_quoted: true, is_excluded: false };
        Self { conditions: vec![phrase], terms: Vec::new(), page: 1 }
    }

    /// Whether it is one phrase, and that is the whole of `name`, signs and all.
    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.conditions[..], [only] if only.is_quoted && text::spelling(&only.text).eq(text::spelling(name)))
    }

    /// The same for any part of `name`.
    pub fn is_in_name(&self, name: &str) -> bool {
        let spelt = |text| text::spelling(text).collect::<String>();
        matches!(&self.conditions[..], [only] if spelt(name).contains(&spelt(&only.text)))
    }

    /// How many entries stand on earlier pages.
    pub fn skipped(&self) -> usize {
        self.page.saturating_sub(1).saturating_mul(PAGE_LENGTH)
    }

    /// The conditions less the small words, unless there is nothing else.
    pub(super) fn binding(&self) -> impl Iterator<Item = &Condition> {
        let has_more = !self.conditions.iter().all(Condition::is_small_word);
        self.conditions.iter().filter(move |condition| !(has_more && condition.is_small_word()))
    }

    /// In the language of FTS5. Keys hold only letters and digits, so none can end its quotes.
    pub(super) fn expression(&self) -> String {
        let phrases = |is_excluded| -> Vec<String> {
            let conditions = self.binding().filter(|one| one.is_excluded == is_excluded);
            conditions.flat_map(Condition::phrases).collect()
        };
        let wanted = match phrases(false) {
            none if none.is_empty() => format!("\"{EVERY_ENTRY}\""),
            some => format!("({})", some.join(" AND ")),
        };
        [vec![wanted], phrases(true)].concat().join(" NOT ")
    }
}

/// As it could be typed.
impl fmt::Display for WordQuery {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let conditions = self.conditions.iter().map(|one| {
            let sign = if one.is_excluded { "-" } else { "" };
            let quote = if one.is_quoted { "\"" } else { "" };
            format!("{sign}{}{quote}{}{quote}", one.field.prefix(), one.text)
        });
        let terms = self.terms.iter().map(Term::to_string);
        let mut parts: Vec<String> = conditions.collect();
        parts.extend((!self.terms.is_empty()).then(|| terms.collect::<Vec<_>>().join(",")));
        parts.extend((self.page > 1).then(|| format!("page:{}", self.page)));
        formatter.write_str(&parts.join(" "))
    }
}
