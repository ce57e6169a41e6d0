//! Reads what follows `search`: words, phrases, exclusions, fields and terms.

use seqmail_table::{Condition, Field, WordQuery, word_count};

use super::characters::{after, is_digits, is_one_of, normalise, unsigned};
use super::error::Place;
use super::terms::{self, COURTESIES, List};
use super::tokens::{Kind, classify, tokenize};
use super::{Limits, ReadError, Request, Term, command};

/// More than the longest name has that anyone would type.
const MOST_WORDS: usize = 60;
const LONGEST_WORD: usize = 200;
/// Fewer numbers together are words, as in "powers of 2" and "3 X 3 matrices".
const FEWEST_TERMS: usize = 3;
/// With more words than this, a line that is punctuated as a sentence is one.
const LONGEST_TITLE: usize = 6;
/// Words that say where or that to search, and not what for.
const FILLERS: &str = "oeis table database encyclopedia in request query help it up";

const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Typed text, taken apart.
#[derive(Default)]
pub struct Pieces {
    conditions: Vec<Condition>,
    /// As typed; runs that stand apart have a gap between them.
    terms: Vec<String>,
    page: Option<String>,
}

impl Pieces {
    pub fn of(text: &str) -> Self {
        let text = normalise(text);
        let mut pieces = Self::default();
        // The numbers just read, and whether each stood with a comma.
        let mut run: Vec<(&str, bool)> = Vec::new();
        let mut rest = without_opening(text.trim());
        // Past the limit the search is refused, whatever else it holds.
        while !rest.is_empty() && pieces.conditions.len() <= MOST_WORDS {
            let (piece, later) =
                rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
            let numbers = numbers_in(piece);
            if let Some(numbers) = &numbers
                && (numbers.len() < FEWEST_TERMS
                    || run.last().is_none_or(|(_, has_comma)| *has_comma))
            {
                run.extend(numbers.iter().map(|number| (*number, piece.contains(','))));
                rest = later.trim_start();
                continue;
            }
            pieces.end_run(&mut run);
            if numbers.is_some() {
                continue;
            }
            if let Some(page) = after(piece, "page:") {
                pieces.page = Some(page.into());
                rest = later.trim_start();
                continue;
            }
            let (condition, later) = condition(rest);
            pieces.conditions.extend((word_count(&condition.text) > 0).then_some(condition));
            rest = later.trim_start();
        }
        pieces.end_run(&mut run);
        pieces
    }

    fn end_run(&mut self, run: &mut Vec<(&str, bool)>) {
        let numbers = run.drain(..).map(|(number, _)| number.to_owned());
        if numbers.len() >= FEWEST_TERMS {
            self.terms.extend((!self.terms.is_empty()).then(|| "__".into()));
            self.terms.extend(numbers);
        } else {
            let words = numbers.filter(|number| word_count(number) > 0);
            self.conditions.extend(words.map(|number| condition(unsigned(&number)).0));
        }
    }

    /// Whether it has a phrase, an exclusion or a field, which nothing but a search has.
    pub fn has_operator(&self) -> bool {
        let is_operator = |one: &Condition| {
            one.field != Field::NameOrFormula
                || (one.is_quoted || one.is_excluded) && is_word(one)
                || one.is_quoted && one.text.parse::<seqmail_table::Id>().is_ok()
        };
        self.page.is_some() || self.conditions.iter().any(is_operator)
    }

    /// Whether it is words rather than a formula, or terms with a slip among them.
    pub fn is_wordy(&self) -> bool {
        let words = self.conditions.iter().filter(|one| is_word(one)).count();
        words > 0 && (self.terms.is_empty() || 2 * words > self.conditions.len())
    }

    /// Whether it says more than "the table for these terms".
    fn has_subject(&self) -> bool {
        let is_idle = |one: &Condition| {
            let word = one.text.trim_matches(|c: char| c.is_ascii_punctuation());
            is_one_of(word, COURTESIES) || is_one_of(word, FILLERS)
        };
        self.has_operator() || !self.conditions.iter().all(is_idle)
    }

    fn list(&self, limits: &Limits) -> Result<List, ReadError> {
        let term = |(text, place): (&String, usize)| {
            let kind = if text == "?" { Kind::Any } else { classify(text) };
            terms::term(kind, text, limits)
                .map_err(|fault| ReadError::at(text, Place::Term(place), fault))
        };
        if self.terms.len() > limits.terms {
            return Err(ReadError::TooManyTerms { limit: limits.terms });
        }
        let terms = self.terms.iter().zip(1..).map(term).collect::<Result<_, _>>()?;
        let list = List { terms, ..List::default() };
        if self.terms.is_empty() { Ok(list) } else { list.checked() }
    }

    fn query(self, limits: &Limits) -> Result<WordQuery, ReadError> {
        let texts = || self.conditions.iter().map(|one| &one.text);
        if texts().map(|text| word_count(text)).sum::<usize>() > MOST_WORDS {
            return Err(ReadError::TooManyWords { limit: MOST_WORDS });
        }
        if texts().flat_map(|text| text.split(' ')).any(|word| word.len() > LONGEST_WORD) {
            return Err(ReadError::LongWord { limit: LONGEST_WORD });
        }
        if self.conditions.is_empty() {
            return Err(ReadError::NoWords);
        }
        let terms = self.list(limits)?.terms;
        let page = self.page.map_or(Ok(1), |page| page.parse().map_err(|_| ReadError::Page))?;
        let terms = terms.into_iter().map(|term| match term {
            Term::Number(number) => seqmail_table::Term::Number(number.to_integer()),
            Term::Any => seqmail_table::Term::Any,
            Term::Gap => seqmail_table::Term::Gap,
        });
        let query = WordQuery { conditions: self.conditions, terms: terms.collect(), page };
        if page == 0 { Err(ReadError::Page) } else { Ok(query) }
    }
}

/// Whether `rest`, after "search" at the start of a line of mail, asks for a search by words. A
/// sentence that begins with the word does not, and any list in it is read as usual.
pub fn is_asked_for(rest: &str) -> bool {
    let pieces = Pieces::of(rest);
    let is_punctuated = rest.ends_with(['.', '?', '!', ',', ':']);
    let is_long = pieces.conditions.len() > LONGEST_TITLE;
    let is_talk = match pieces.terms.is_empty() {
        true => is_punctuated && is_long || rest.ends_with(':'),
        false => is_punctuated || is_long || rest.contains([':', '=', '\t']),
    };
    pieces.has_operator() || pieces.has_subject() && pieces.is_wordy() && !is_talk
}

/// The search for `text`; a lookup if it has only terms, or only an A-number.
pub fn request(text: &str, source: &str, limits: &Limits) -> Request {
    let pieces = Pieces::of(text);
    match command::entries(&tokenize(&normalise(text)), 1)[..] {
        [id] if pieces.conditions.len() == 1 && !pieces.has_operator() => Request::Entry(id),
        _ if pieces.conditions.is_empty() && !pieces.terms.is_empty() => {
            terms::item(pieces.list(limits), None, source, 0..0).request
        }
        _ => pieces
            .query(limits)
            .map_or_else(|error| Request::invalid(None, source, error), Request::Words),
    }
}

pub fn without_verb(text: &str) -> &str {
    after(text, "search ").unwrap_or(text)
}

/// Drops "for" and "the OEIS for".
fn without_opening(text: &str) -> &str {
    let mut rest = text;
    while let Some((word, later)) = rest.split_once(' ') {
        if is_one_of(word, "for") {
            return later.trim_start();
        }
        if !is_one_of(word, "the") && !is_one_of(word, FILLERS) {
            break;
        }
        rest = later.trim_start();
    }
    text
}

/// The terms in a piece that holds nothing else.
fn numbers_in(piece: &str) -> Option<Vec<&str>> {
    let is_term = |part: &&str| is_digits(unsigned(part)) || ["_", "__", "?"].contains(part);
    let parts: Vec<&str> =
        piece.split([',', ';']).filter(|part| !["", "..."].contains(part)).collect();
    parts.iter().all(is_term).then_some(parts)
}

/// The condition that `text` begins with, and the rest.
fn condition(text: &str) -> (Condition, &str) {
    let (is_excluded, text) = text.strip_prefix('-').map_or((false, text), |rest| (true, rest));
    let (field, text) = [Field::Keyword, Field::Author]
        .into_iter()
        .find_map(|field| Some((field, after(text, field.prefix())?.trim_start())))
        .unwrap_or((Field::NameOrFormula, text));
    let quoted = text.strip_prefix(QUOTES);
    let split = match quoted {
        Some(quoted) => quoted.split_once(QUOTES).unwrap_or((quoted, "")),
        None => text.split_once(char::is_whitespace).unwrap_or((text, "")),
    };
    let text = super::one_line(split.0).replace(QUOTES, " ").trim().into();
    (Condition { field, text, is_quoted: quoted.is_some(), is_excluded }, split.1)
}

/// Whether it has two letters together, as a variable or a mistyped number has not.
fn is_word(condition: &Condition) -> bool {
    let mut runs = condition.text.split(|c: char| !c.is_alphabetic());
    runs.any(|run| run.chars().nth(1).is_some())
}
