//! A line that begins with a verb, and what follows `lookup` or `analyse`.

use seqmail_table::Id;

use super::characters::normalise;
use super::error::{Fault, ReadError};
use super::label::{self, without_label};
use super::line::{Line, Survey};
use super::terms::{self, COURTESIES, List};
use super::tokens::{Kind, Opening, Token, Verb, has_run, has_word, span_of};
use super::{Item, Limits, Mode, constant, prose, words};

/// With this many words around it, a list stands in a sentence, and the words are not bad terms.
const SENTENCE_WORDS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Command<'a> {
    pub verb: Verb,
    /// What follows the verb, and where that starts.
    pub text: &'a str,
    pub start: usize,
    pub tokens: &'a [Token<'a>],
    pub is_polite: bool,
}

impl<'a> Command<'a> {
    pub fn of(line: &Line<'a>) -> Option<Self> {
        let Opening { verb, is_polite, .. } = line.opening;
        let (verb, (word, tokens)) = (verb?, line.tokens.split_first()?);
        let after_verb = line.text.strip_prefix(word.text.trim_start_matches(' '))?;
        let (text, start) = (after_verb.trim(), word.span.end);
        let is_meant = verb != Verb::Search || words::is_asked_for(text);
        is_meant.then_some(Self { verb, text, start, tokens, is_polite })
    }

    /// Whether this is `help` and little else, not a sentence that begins with the word.
    pub fn is_help(&self) -> bool {
        let has_digit = super::characters::has_digit(self.text);
        self.verb == Verb::Help && Survey::of(self.tokens).words <= 2 && !has_digit
    }

    /// Whether nothing but courtesies, a name or a setting follows the verb.
    pub fn is_empty(&self) -> bool {
        let is_idle = |token: &Token| {
            token.is_word(COURTESIES) || !(token.kind == Kind::Word || token.kind.is_value())
        };
        without_label(self.tokens).iter().all(is_idle) && entries(self.tokens, 1).is_empty()
    }

    /// Whether it announces rows that belong together.
    pub fn names_matrix(&self) -> bool {
        has_word(self.tokens, "matrix array table")
    }

    /// Whether it speaks of several sequences, given whether the lines below read as one list.
    pub fn is_plural(&self, is_one_list: bool) -> bool {
        let has = |words| has_word(self.tokens, words);
        has("sequences lists both each")
            || (has("these those all following")
                && !has("sequence numbers terms values rows triangle")
                && !is_one_list)
    }

    /// Whether it is a sentence with no terms, such as "Analyse the attached file, please".
    pub fn is_remark(&self) -> bool {
        let survey = Survey::of(self.tokens);
        let is_sentence = survey.words > SENTENCE_WORDS
            || self.is_polite
            || self.text.ends_with(['.', '?', '!', ',']);
        let names_file =
            has_word(self.tokens, "attached attachment attachments file b-file below it");
        survey.leading == 0
            && survey.values() <= 1
            && entries(self.tokens, 1).is_empty()
            && survey.words > 0
            && (is_sentence || names_file)
    }
}

/// Whether the first word of a line, as it was sent, is a command.
pub fn begins_with_command(raw: &str) -> bool {
    let line = normalise(raw);
    let Opening { verb, rest, .. } = Opening::of(&line);
    verb.is_some_and(|verb| verb != Verb::Search || words::is_asked_for(line[rest..].trim()))
}

/// The entries that some tokens name, if they name nothing else. At most one more than `limit`.
pub fn entries(tokens: &[Token], limit: usize) -> Vec<Id> {
    let (mut ids, mut may_be_title) = (Vec::new(), false);
    for (at, token) in tokens.iter().enumerate() {
        match (token.kind, token.text.parse()) {
            (Kind::Word, Ok(_)) if ids.len() > limit => break,
            (Kind::Word, Ok(id)) => ids.push(id),
            (Kind::Word, Err(_)) if token.is_word(COURTESIES) || token.is_word("entry oeis") => {}
            (Kind::Word, _) if token.text == "-" => may_be_title = !ids.is_empty(),
            // `a2(n)` is a function.
            (Kind::Open, _) if at > 0 && token.is_attached() => return Vec::new(),
            (Kind::Open | Kind::Close | Kind::Stop | Kind::Mark, _) => {
                may_be_title = !ids.is_empty()
            }
            // "A000045 (Fibonacci numbers)".
            (Kind::Word, _)
                if may_be_title && Survey::of(&tokens[at..]).values() < prose::MIN_TERMS =>
            {
                break;
            }
            _ => return Vec::new(),
        }
    }
    ids
}

/// Reads the one list that follows a verb. `source` is quoted if that fails.
pub fn sequence(tokens: &[Token], mode: Option<Mode>, source: &str, limits: &Limits) -> Item {
    if let Some(constant) = constant::among(tokens) {
        return constant;
    }
    let (label, rest) = label::split(tokens);
    let list = terms::read(rest, limits).or_else(|error| match error {
        ReadError::At { fault: Fault::NotANumber, .. } => {
            before_remark(rest, limits).or_else(|| in_sentence(tokens, limits)).ok_or(error)
        }
        _ => Err(error),
    });
    let mut item = terms::item(list, mode, source, span_of(tokens));
    label::attach(&mut item, label);
    item
}

/// The list before a full stop, a dash, a question or "for n", where what follows holds no list.
fn before_remark(tokens: &[Token], limits: &Limits) -> Option<List> {
    let (list, remark) = tokens.split_at(tokens.iter().position(|token| token.kind == Kind::Word)?);
    let (word, next) = (&remark[0], remark.get(1));
    let is_prose = next.is_some_and(|next| next.text.chars().all(char::is_alphabetic));
    let is_parted = list.last().is_some_and(|last| last.kind == Kind::Stop)
        || (word.text == "-" && is_prose && Survey::of(list).terms > 2)
        || (word.is_word("for where") && next.is_some_and(|next| next.is_word("n")))
        || (Survey::of(remark).has_setting && Survey::of(remark).values() == 0);
    let is_remark = is_parted && prose::lists(remark, limits, 1).is_empty();
    terms::read(list, limits).ok().filter(|_| is_remark)
}

/// The lists in "1, 2, 5, 14 and also 1, 1, 2, 3". Empty unless there are several.
pub fn conjoined(tokens: &[Token], mode: Option<Mode>, limits: &Limits) -> Vec<Item> {
    let runs = prose::lists(tokens, limits, limits.requests.saturating_add(1));
    let is_parted = |pair: &[prose::Run]| {
        let between = &tokens[pair[0].places.end..pair[1].places.start];
        let is_label = between.last().is_some_and(|last| last.kind == Kind::Mark);
        !has_run(between) && (is_label || has_word(between, prose::CONJUNCTIONS))
    };
    if runs.len() < 2 || !runs.windows(2).all(is_parted) {
        return Vec::new();
    }
    runs.into_iter().map(|run| run.item(tokens, mode)).collect()
}

/// The list in a sentence that holds no other.
fn in_sentence(tokens: &[Token], limits: &Limits) -> Option<List> {
    let run = prose::lists(tokens, limits, 1).pop()?;
    let outside = [&tokens[..run.places.start], &tokens[run.places.end..]];
    let words: usize = outside.iter().map(|tokens| Survey::of(tokens).words).sum();
    run.list.ok().filter(|_| words >= SENTENCE_WORDS && !outside.into_iter().any(has_run))
}
