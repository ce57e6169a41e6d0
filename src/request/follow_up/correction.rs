//! "The 5th term should be 85", "1214 should have been 214" and "a(13) = 4012".
//!
//! A sentence is not parsed. It gives a place, some numbers or both, and the earlier terms tell
//! which of the numbers is the old one.

use super::Continued;
use crate::request::terms;
use crate::request::tokens::{Kind, Span, Token, has_word, ordinal, span_of};
use crate::request::unread::MOST_NAMED;
use crate::request::{Limits, ReadError, Request, Term};

const CORRECTING: &str = "should must ought instead not replace change meant mean wrong typo \
    mistake actually correct correction read";
/// After these, the second number is the old one: "85, not 1085".
const REVERSING: &str = "not instead rather";
const NOUNS: &str = "term one number value entry element should is was must";
/// A sentence with more numbers is a list, or talk.
const MOST_NUMBERS: usize = 6;

#[derive(Clone, Copy, Debug)]
enum Place {
    /// From 0.
    FromStart(usize),
    Last,
    Index(i64),
}

#[derive(Clone, Debug)]
pub struct Correction {
    place: Option<Place>,
    /// The new value, after the old one if that is given.
    values: Vec<Term>,
    has_cue: bool,
    pub span: Span,
}

pub fn find(tokens: &[Token], is_free: impl Fn(&Span) -> bool) -> Vec<Correction> {
    let sentences =
        tokens.chunk_by(|last, next| last.kind != Kind::Stop && next.before.newlines < 2);
    let sentences = sentences.filter(|sentence| sentence.iter().all(|token| is_free(&token.span)));
    sentences.flat_map(in_sentence).take(MOST_NAMED).collect()
}

fn in_sentence(sentence: &[Token]) -> Vec<Correction> {
    let has_cue = has_word(sentence, CORRECTING);
    // Each place, with the numbers between it and the next.
    let mut clauses: Vec<(Option<Place>, Vec<Term>)> = vec![(None, Vec::new())];
    let mut at = 0;
    while at < sentence.len() {
        let (place, length) = place(&sentence[at..]).unzip();
        let token = &sentence[at];
        match clauses.last_mut() {
            Some((unplaced @ None, _)) if place.is_some() => *unplaced = place,
            _ if place.is_some() => clauses.push((place, Vec::new())),
            Some((_, values)) if token.kind == Kind::Number => {
                values.extend(terms::term(token.kind, &token.text, &Limits::default()));
            }
            _ => {}
        }
        at += length.unwrap_or(1);
    }
    let correction = |place, values: &[Term]| {
        let mut values = values.to_vec();
        if has_word(sentence, REVERSING) && !sentence[0].is_word("not") {
            values.reverse();
        }
        Correction { place, values, has_cue, span: span_of(sentence) }
    };
    let corrections = clauses.iter().flat_map(|(place, values)| match (place, values.len()) {
        (Some(_), 1 | 2) => vec![correction(*place, values)],
        (None, count @ ..=MOST_NUMBERS) if has_cue && count % 2 == 0 => {
            values.chunks(2).map(|pair| correction(None, pair)).collect()
        }
        _ => Vec::new(),
    });
    corrections.collect()
}

/// The place that some tokens begin by naming, and how many of them name it.
fn place(tokens: &[Token]) -> Option<(Place, usize)> {
    match tokens {
        [name, open, index, close, ..]
            if name.kind == Kind::Word && open.is_attached() && close.kind == Kind::Close =>
        {
            Some((Place::Index(index.text.parse().ok()?), 4))
        }
        [word, number, ..] if word.is_word("term") && number.kind == Kind::Number => {
            let is_place = tokens.get(2).is_some_and(|verb| verb.is_word(NOUNS));
            let place = number.text.parse::<usize>().ok().filter(|_| is_place)?.checked_sub(1)?;
            Some((Place::FromStart(place), 2))
        }
        [word, noun, ..] if word.is_word("last final") && noun.is_word(NOUNS) => {
            Some((Place::Last, 2))
        }
        [word, noun, ..] if noun.is_word(NOUNS) => {
            Some((Place::FromStart(ordinal(&word.text)? - 1), 2))
        }
        _ => None,
    }
}

impl Correction {
    /// Whether it is a correction, whatever the earlier terms were.
    pub fn is_plain(&self) -> bool {
        self.has_cue && self.place.is_some()
    }

    pub fn apply(&self, Continued { requests, spans }: &mut Continued) -> Result<(), ReadError> {
        let lists = requests.iter_mut().filter_map(|request| match request {
            Request::Sequence { terms, offset, details, .. } => Some((terms, *offset, details)),
            _ => None,
        });
        let mut changes = Vec::new();
        for (terms, offset, details) in lists {
            if let Some(change) = self.change(terms, offset)? {
                changes.push((terms, change, details));
            }
        }
        match &mut changes[..] {
            [] => return Ok(()),
            [(terms, (place, value), details)]
                if *place < terms.len() || details.rows.is_empty() =>
            {
                terms.resize(terms.len().max(*place + 1), Term::Any);
                terms[*place] = value.clone();
                terms::reduce(terms, details.modulus)?;
            }
            _ => return Err(ReadError::UnclearChange("list")),
        }
        spans.push(self.span.clone());
        Ok(())
    }

    /// The place among `terms` and its new value, if it changes them.
    fn change(
        &self,
        terms: &[Term],
        offset: Option<i64>,
    ) -> Result<Option<(usize, Term)>, ReadError> {
        /// A new term may leave a few unknown ones before it.
        const FARTHEST_GAP: usize = 10;
        let unclear = ReadError::UnclearChange("term");
        let places_of =
            |old: &Term| Vec::from_iter((0..terms.len()).filter(|&at| terms[at] == *old));
        let named = match self.place {
            Some(Place::FromStart(place)) => Some(place),
            Some(Place::Last) => Some(terms.len() - 1),
            Some(Place::Index(index)) => {
                offset.and_then(|offset| usize::try_from(index.checked_sub(offset)?).ok())
            }
            None => None,
        };
        let place = match (named, &self.values[..]) {
            (Some(place), _) if place <= terms.len() + FARTHEST_GAP => place,
            (None, [old, new]) => match (&places_of(old)[..], &places_of(new)[..]) {
                ([place], _) | ([], [place]) => *place,
                ([], []) if self.place.is_none() => return Ok(None),
                _ => return Err(unclear),
            },
            _ if self.has_cue => return Err(unclear),
            _ => return Ok(None),
        };
        let is_changed = |value: &&Term| terms.get(place) != Some(value);
        let is_meant = self.has_cue || self.values.len() == 1;
        Ok(self
            .values
            .iter()
            .rfind(is_changed)
            .filter(|_| is_meant)
            .map(|new| (place, new.clone())))
    }
}
