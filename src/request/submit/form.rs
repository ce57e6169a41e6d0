//! One submission, filled in field by field and then checked.

use super::fields::{self, FIELDS, Field, LONGEST_KEY};
use crate::request::characters::{normalise, one_line, shorten, starts_with_digit, unsigned};
use crate::request::label::without_label;
use crate::request::line::Line;
use crate::request::setting::Setting;
use crate::request::tokens::{Kind, tokenize};
use crate::request::{Draft, Limits, ReadError, Request, Term, terms};

/// Longer than any name in the OEIS.
const NAME_CHARS: usize = 2_000;
/// All the text of one submission: more than the longest entries of the OEIS.
const TEXT_CHARS: usize = 200_000;

/// A submission as far as it has been read.
#[derive(Default)]
pub struct Form {
    draft: Draft,
    /// What followed the word `submit`: the name, if no field gives one.
    pub title: String,
    terms: Option<String>,
    signed_terms: Option<String>,
    offset: Option<String>,
    pub current: Option<Field>,
    has_marked_keys: bool,
    length: usize,
    error: Option<ReadError>,
}

impl Form {
    /// The field that `line` begins, and its value.
    pub fn field(&mut self, line: &str) -> Option<(Field, String)> {
        if let Some(keyed) = fields::internal(line.trim()).or_else(|| fields::plain(line.trim())) {
            self.has_marked_keys = true;
            return Some(keyed);
        }
        // Where other keys have colons, this word may only begin a wrapped line of text.
        let (field, value) = fields::unmarked(line.trim())?;
        let is_numbers =
            matches!(field, Field::Terms | Field::Offset) && starts_with_digit(unsigned(value));
        (!self.has_marked_keys || (is_numbers && !self.has(field))).then(|| (field, value.into()))
    }

    fn has(&self, field: Field) -> bool {
        match field {
            Field::Name => !self.draft.name.is_empty(),
            Field::Terms => self.terms.is_some(),
            Field::Offset => self.offset.is_some(),
            _ => false,
        }
    }

    pub fn is_complete_before(&self, field: Field) -> bool {
        match field {
            Field::Identification => self.has(Field::Name) || self.has(Field::Terms),
            Field::Name | Field::Terms => self.has(field),
            _ => false,
        }
    }

    pub fn start(&mut self, field: Field, value: &str) {
        self.current = Some(field);
        if let Some(items) = self.items(field) {
            items.push(String::new());
        }
        self.append(field, value);
    }

    /// Adds a line with no key to the current field. False where it is no part of it.
    pub fn extend(&mut self, line: &Line, is_past_blank: bool) -> bool {
        let is_terms = line.survey.leading > 0 && (line.survey.words == 0 || !is_past_blank);
        let current = self.current;
        let takes_text =
            |items: &mut Vec<String>| !is_past_blank || items.last().is_some_and(String::is_empty);
        let field = match current {
            Some(
                field @ (Field::Terms
                | Field::MoreTerms
                | Field::SignedTerms
                | Field::MoreSignedTerms),
            ) if is_terms => field,
            Some(Field::Offset)
                if self.offset.as_deref().is_some_and(|text| text.trim().is_empty()) =>
            {
                Field::Offset
            }
            Some(Field::Name) | None
                if line.is_all_values() && line.survey.values() > 2 && self.terms.is_none() =>
            {
                Field::Terms
            }
            Some(Field::Name) if self.draft.name.is_empty() || !is_past_blank => Field::Name,
            Some(field) if self.items(field).is_some_and(takes_text) => field,
            _ => {
                let key = line
                    .text
                    .split_once(": ")
                    .map(|split| split.0)
                    .filter(|key| key.chars().all(char::is_alphabetic));
                if let Some(key) = key.filter(|_| !is_past_blank && self.current.is_some()) {
                    self.error.get_or_insert(ReadError::UnknownField(shorten(key, LONGEST_KEY)));
                }
                return false;
            }
        };
        self.current = Some(field);
        match field {
            Field::Program => self.start(field, line.raw),
            _ => self.append(field, line.raw),
        }
        true
    }

    fn append(&mut self, field: Field, value: &str) {
        let add_numbers = |text: &mut Option<String>| {
            text.get_or_insert_default().extend(["\n", &normalise(value)])
        };
        match field {
            Field::Terms | Field::MoreTerms => return add_numbers(&mut self.terms),
            Field::SignedTerms | Field::MoreSignedTerms => {
                return add_numbers(&mut self.signed_terms);
            }
            Field::Offset => return add_numbers(&mut self.offset),
            _ => self.length += value.chars().count() + 1,
        }
        if self.length > TEXT_CHARS {
            self.error.get_or_insert(ReadError::FieldTooLong { field: "text", limit: TEXT_CHARS });
            return;
        }
        let text = match field {
            Field::Name => &mut self.draft.name,
            Field::Author => self.draft.author.get_or_insert_default(),
            Field::Keywords => {
                let keywords =
                    value.split([',', ';', ' ']).map(|word| one_line(word).to_lowercase());
                return self.draft.keywords.extend(keywords.filter(|word| !word.is_empty()));
            }
            _ => match self.items(field).and_then(|items| items.last_mut()) {
                Some(item) => item,
                None => return,
            },
        };
        if field == Field::Program {
            // Indentation is part of a program.
            let indentation = &value[..value.len() - value.trim_start().len()];
            text.extend(indentation.chars().map(|c| if c == '\t' { "    " } else { " " }));
        } else if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&one_line(value));
    }

    /// Where a field that may be repeated is kept.
    fn items(&mut self, field: Field) -> Option<&mut Vec<String>> {
        let draft = &mut self.draft;
        Some(match field {
            Field::Formula => &mut draft.formulas,
            Field::Comment => &mut draft.comments,
            Field::Reference => &mut draft.references,
            Field::Link => &mut draft.links,
            Field::Example => &mut draft.examples,
            Field::Program => &mut draft.programs,
            Field::CrossReference => &mut draft.cross_references,
            _ => return None,
        })
    }

    pub fn finish(mut self, limits: &Limits) -> Request {
        if self.draft.name.is_empty() {
            self.draft.name = std::mem::take(&mut self.title);
        }
        let source = format!("submit {}", self.draft.name);
        match self.into_draft(limits) {
            Ok(draft) => Request::Submit(Box::new(draft)),
            Err(error) => Request::invalid(None, &source, error),
        }
    }

    fn into_draft(mut self, limits: &Limits) -> Result<Draft, ReadError> {
        for (field, ..) in FIELDS {
            if let Some(items) = self.items(field) {
                items.retain(|item| !item.trim().is_empty());
            }
        }
        let Self { mut draft, terms, signed_terms, offset, error, .. } = self;
        match error {
            Some(error) => return Err(error),
            None if draft.name.is_empty() => return Err(ReadError::MissingField("name")),
            None if draft.name.chars().count() > NAME_CHARS => {
                return Err(ReadError::FieldTooLong { field: "name", limit: NAME_CHARS });
            }
            None => {}
        }
        let text = signed_terms.or(terms).ok_or(ReadError::MissingField("terms"))?;
        let mut list = terms::read(without_label(&tokenize(&text)), limits)?;
        if let Some(text) = offset.filter(|text| !text.trim().is_empty()) {
            // The OEIS's own form has a second number, which says nothing new.
            let tokens = tokenize(&text);
            let first = tokens.first().filter(|first| first.kind == Kind::Number);
            let first = first.and_then(|first| first.text.parse().ok()).ok_or(ReadError::Offset)?;
            list.offset = None;
            Setting::Offset(first).set(&mut list.offset, &mut list.details, 0)?;
        }
        let list = list.checked()?;
        let integer = |term| match term {
            Term::Number(number) if number.is_integer() => Ok(number.to_integer()),
            _ => Err(ReadError::NotIntegers),
        };
        draft.terms = list.terms.into_iter().map(integer).collect::<Result<_, _>>()?;
        draft.offset = list.offset;
        draft.author = draft.author.filter(|author| !author.is_empty());
        Ok(draft)
    }
}
