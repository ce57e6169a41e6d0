//! The words that begin a request, and what follows `lookup` or `analyse`.

use seqmail_table::Id;

use super::characters::{after, has_digit};
use super::error::{Fault, ReadError};
use super::lexer::{Kind, Lexer, Token};
use super::line::{Line, Survey, without_label};
use super::terms::{self, COURTESIES};
use super::{Limits, Mode, Request, prose, words};

/// With this many words around it, a list stands in a sentence, and the words are not bad terms.
const SENTENCE_WORDS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Lookup,
    Analyse,
    Search,
    Submit,
    Help,
}

const VERBS: [(&str, Verb); 7] = [
    ("lookup", Verb::Lookup),
    ("look-up", Verb::Lookup),
    ("analyse", Verb::Analyse),
    ("analyze", Verb::Analyse),
    ("search", Verb::Search),
    ("submit", Verb::Submit),
    ("help", Verb::Help),
];

/// A line that begins with a verb.
#[derive(Clone, Copy, Debug)]
pub struct Command<'a> {
    pub verb: Verb,
    pub rest: &'a str,
    /// Whether "please" came first, which makes the line a sentence as much as a command.
    pub is_polite: bool,
}

impl<'a> Command<'a> {
    pub fn of(line: &'a str) -> Option<Self> {
        let line = line.trim_start_matches(|c: char| c.is_whitespace() || "*`\"'“".contains(c));
        let polite = after(line, "please").map(|rest| rest.trim_start_matches([' ', ',']));
        let line = polite.unwrap_or(line);
        let two_words = || Some((after(after(line, "look")?.trim_start(), "up")?, Verb::Lookup));
        let (rest, verb) = (VERBS.iter())
            .find_map(|&(word, verb)| Some((after(line, word)?, verb)))
            .or_else(two_words)?;
        if rest.starts_with(|c: char| c.is_ascii_alphabetic() || "@'/_".contains(c)) {
            return None;
        }
        let rest = rest.trim_start_matches('*').trim_start();
        let rest = rest.strip_prefix(':').unwrap_or(rest).trim();
        let command = Self { verb, rest, is_polite: polite.is_some() };
        (verb != Verb::Search || words::is_asked_for(rest)).then_some(command)
    }

    /// `lookup` follows the service; only `analyse` overrides it.
    pub fn mode(&self) -> Option<Mode> {
        (self.verb == Verb::Analyse).then_some(Mode::Analyse)
    }

    /// Whether this is `help` and little else, not a sentence that begins with the word.
    pub fn is_help(&self) -> bool {
        self.verb == Verb::Help && Survey::of(self.rest).words <= 2 && !has_digit(self.rest)
    }

    /// Whether nothing but courtesies, a name or an offset follows the verb.
    pub fn is_empty(&self) -> bool {
        let is_idle = |token: Token| {
            token.kind != Kind::Word || token.is_word(COURTESIES) || token.is_word("offset")
        };
        let rest = without_label(self.rest);
        Survey::of(rest).values() == 0
            && Lexer::new(rest).all(is_idle)
            && entries(self.rest, 1).is_empty()
    }

    /// Whether it announces rows that belong together.
    pub fn names_matrix(&self) -> bool {
        Lexer::new(self.rest).any(|token| token.is_word("matrix array table"))
    }

    /// Whether it speaks of several sequences, given whether the lines below read as one list.
    pub fn is_plural(&self, is_one_list: bool) -> bool {
        let has = |words| Lexer::new(self.rest).any(|token| token.is_word(words));
        has("sequences lists both each")
            || (has("these those all following")
                && !has("sequence numbers terms values rows triangle")
                && !is_one_list)
    }

    /// Whether it is a sentence with no terms, such as "Analyse the attached file, please".
    pub fn is_remark(&self) -> bool {
        let survey = Survey::of(self.rest);
        let is_sentence = survey.words > SENTENCE_WORDS
            || self.is_polite
            || self.rest.ends_with(['.', '?', '!', ',']);
        let names_file = || {
            Lexer::new(self.rest)
                .any(|token| token.is_word("attached attachment attachments file b-file below it"))
        };
        survey.leading == 0
            && survey.values() <= 1
            && entries(self.rest, 1).is_empty()
            && survey.words > 0
            && (is_sentence || names_file())
    }
}

/// Whether the first word of `line` is a command, whatever follows it.
pub fn begins_with_command(line: &str) -> bool {
    Command::of(Line::new(line).text()).is_some()
}

/// The entries that `text` names, if it names nothing else. At most one more than `limit`.
pub fn entries(text: &str, limit: usize) -> Vec<Id> {
    let (mut ids, mut may_be_title) = (Vec::new(), false);
    for token in Lexer::new(text) {
        match (token.kind, token.text.parse()) {
            (Kind::Word, Ok(_)) if ids.len() > limit => break,
            (Kind::Word, Ok(id)) => ids.push(id),
            (Kind::Word, Err(_)) if token.is_word(COURTESIES) || token.is_word("entry oeis") => {}
            (Kind::Word, _) if token.text == "-" => may_be_title = !ids.is_empty(),
            (Kind::Open | Kind::Close | Kind::Stop | Kind::Mark, _) => {
                may_be_title = !ids.is_empty()
            }
            // "A000045 (Fibonacci numbers)".
            (Kind::Word, _)
                if may_be_title && Survey::of(&text[token.start..]).values() < prose::MIN_TERMS =>
            {
                break;
            }
            _ => return Vec::new(),
        }
    }
    ids
}

/// Reads the one list that follows a verb. `source` is quoted if that fails.
pub fn sequence(text: &str, mode: Option<Mode>, source: &str, limits: &Limits) -> Request {
    let list = terms::read(without_label(text), limits).or_else(|error| match error {
        ReadError::At { fault: Fault::NotANumber, .. } => {
            before_remark(text, limits).or_else(|| in_sentence(text, limits)).ok_or(error)
        }
        _ => Err(error),
    });
    terms::request(list, mode, source)
}

/// The list before a full stop, a dash or "for n = …", where what follows holds no list.
fn before_remark(text: &str, limits: &Limits) -> Option<terms::List> {
    let text = without_label(text);
    let mut lexer = Lexer::new(text);
    let word = lexer
        .find(|token| token.kind == Kind::Word && !token.is_word("offset mod modulo powers-of"))?;
    let (list, remark) = text.split_at(word.start);
    let is_parted = list.trim_end().ends_with(['.', '!'])
        || (word.text == "-" && lexer.peek().is_some_and(|next| next.kind == Kind::Word))
        || (word.is_word("for where") && lexer.peek().is_some_and(|next| next.is_word("n")));
    let is_remark =
        is_parted && !Survey::of(remark).has_setting && prose::lists(remark, limits, 1).is_empty();
    terms::read(list, limits).ok().filter(|_| is_remark)
}

/// The lists in "1, 2, 5, 14 and also 1, 1, 2, 3". Empty unless there are several.
pub fn conjoined(text: &str, mode: Option<Mode>, limits: &Limits) -> Vec<Request> {
    let found = prose::lists(text, limits, limits.requests.saturating_add(1));
    let is_parted = |pair: &[prose::Found]| {
        let between = &text[pair[0].span.end..pair[1].span.start];
        Survey::of(between).values() == 0
            && Lexer::new(between).any(|token| token.is_word(prose::CONJUNCTIONS))
    };
    if found.len() < 2 || !found.windows(2).all(is_parted) {
        return Vec::new();
    }
    found.into_iter().map(|found| terms::request(found.list, mode, &text[found.span])).collect()
}

/// The list in a sentence that holds no other number.
fn in_sentence(text: &str, limits: &Limits) -> Option<terms::List> {
    let found = prose::lists(text, limits, 1).pop()?;
    let outside = [&text[..found.span.start], &text[found.span.end..]].map(Survey::of);
    let is_sentence = outside[0].words + outside[1].words >= SENTENCE_WORDS
        && outside.iter().all(|survey| survey.values() == 0);
    found.list.ok().filter(|_| is_sentence)
}
