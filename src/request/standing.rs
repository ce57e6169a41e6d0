//! How strongly a list claims to be what the sender asks about.
//!
//! Only the lists of the highest standing in a message are answered. The reply names the others.

use num_traits::ToPrimitive;

use super::characters::is_one_of;
use super::label::without_label;
use super::line::{Line, SURVEYED_TOKENS, Survey};
use super::prose::{CONJUNCTIONS, MIN_TERMS};
use super::terms::COURTESIES;
use super::tokens::{Kind, Token, written};
use super::{Request, Term};

const INDEX_NAMES: &str = "n k i j m index indices";
/// "Prof. Dr. Ann van Reader".
const NAME_WORDS: usize = 5;

/// From the lowest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Never a request: two numbers on a line of their own.
    Stray,
    /// Three terms in a sentence. They are no reason to answer a reply.
    Aside,
    /// Three terms on their own, the indices of another list, or a formula.
    Weak,
    InSentence,
    /// On lines of its own, but for a label.
    Alone,
    Commanded,
}

impl Standing {
    /// Whether it makes a request unless there is a command.
    pub fn is_bare(self) -> bool {
        matches!(self, Self::InSentence | Self::Alone)
    }
}

/// A list with no command of its own, and the tokens around it.
pub struct Bare<'a> {
    pub request: &'a Request,
    /// As it was written.
    pub text: &'a str,
    pub tokens: &'a [Token<'a>],
    /// On its own lines.
    pub before: &'a [Token<'a>],
    pub after: &'a [Token<'a>],
    /// All that follows it in the message.
    pub later: &'a [Token<'a>],
}

impl Bare<'_> {
    /// `None` for numbers that are no list. `is_signed` says that a name stands above.
    pub fn standing(&self, is_signed: bool) -> Option<Standing> {
        let is_filler = |token: &Token| {
            token.is_word(COURTESIES) || !(token.kind == Kind::Word || token.kind.is_value())
        };
        let survey = Survey::of(self.tokens);
        let is_alone = survey.has_setting
            || without_label(self.before).iter().chain(self.after).all(is_filler);
        let length = self.request.terms().map_or(survey.values(), <[_]>::len);
        if is_signed && self.is_dialled() {
            return None;
        }
        if length >= MIN_TERMS {
            let is_index = self.is_index() || (!is_alone && step(self.request) == Some(1));
            return Some(match () {
                () if is_index => Standing::Weak,
                () if is_alone => Standing::Alone,
                () if self.describes_another(length) => Standing::Weak,
                () => Standing::InSentence,
            });
        }
        let is_one_number = super::sheet::is_number_cell(self.text.trim_end_matches('.'));
        let joints = self.text.matches([',', ';']);
        match (length + 1 == MIN_TERMS, is_alone) {
            _ if is_one_number || self.request.terms().is_none() => None,
            (true, true) => Some(Standing::Weak),
            (true, false) => (joints.count() + 1 >= length).then_some(Standing::Aside),
            (false, _) => {
                (is_alone && self.before.is_empty() && !is_signed).then_some(Standing::Stray)
            }
        }
    }

    /// Whether its sentence leads up to a colon and a longer list: "With steps 1, 2, 3, 6: …".
    fn describes_another(&self, length: usize) -> bool {
        let is_end = |token: &Token| {
            token.text == ":" || token.kind == Kind::Stop || token.is_word(CONJUNCTIONS)
        };
        let end = self.later.iter().take(SURVEYED_TOKENS).position(is_end);
        let colon = end.filter(|&at| self.later[at].kind == Kind::Mark);
        let is_labelled = self.before.last().is_some_and(|last| last.text == ":");
        !is_labelled && colon.is_some_and(|at| Survey::of(&self.later[at..]).leading > length)
    }

    /// Whether it rises evenly after a name such as `n`.
    pub fn is_index(&self) -> bool {
        let label = &self.before[self.before.len().saturating_sub(MIN_TERMS)..];
        step(self.request).is_some() && names_index(&written(label))
    }

    /// Whether it could head the columns of the next list: it counts, after a label or padded out.
    pub fn may_be_index(&self) -> bool {
        step(self.request) == Some(1) && (!self.before.is_empty() || self.text.contains("  "))
    }

    /// Whether it is as many digits as are dialled, in small groups that do not grow as terms do.
    fn is_dialled(&self) -> bool {
        let groups = self.text.split(|c: char| !c.is_ascii_digit());
        let groups: Vec<&str> = groups.filter(|group| !group.is_empty()).collect();
        let grows = groups.len() >= MIN_TERMS
            && groups.is_sorted_by_key(|group| (group.len(), *group))
            && groups[0].len() < groups[groups.len() - 1].len();
        (7..=15).contains(&groups.iter().map(|group| group.len()).sum::<usize>())
            && groups.iter().skip(2).all(|group| (2..=4).contains(&group.len()))
            && !self.text.contains(',')
            && !self.text.contains(" -")
            && !grows
    }
}

/// Whether `label` ends in the name of an index: "for n =".
pub fn names_index(label: &str) -> bool {
    let label = label.trim_end_matches(|c: char| !c.is_alphanumeric() && c != ')');
    let name = label.rsplit(|c: char| c.is_whitespace() || "$|(".contains(c)).next();
    name.is_some_and(|name| is_one_of(name, INDEX_NAMES))
}

/// Whether a line could be the name that a signature begins with. `above` is the line before it.
pub fn is_name(text: &str, above: Option<&Line>) -> bool {
    let text = text.trim().trim_start_matches(['-', ' ']);
    let words: Vec<&str> = text.split_whitespace().take(NAME_WORDS + 1).collect();
    let ([first, ..], [.., last]) = (&words[..], &words[..]) else {
        return false;
    };
    let is_capitalised = [first, last].iter().all(|word| !word.starts_with(char::is_lowercase));
    let is_under_farewell =
        above.is_some_and(|above| above.text.ends_with(',')) && words.len() <= 2;
    // "Ann R." or "PhD." is no sentence.
    let is_abbreviated = words.len() > 1 && last.len() <= "PhD.".len() && last.ends_with('.');
    words.len() <= NAME_WORDS
        && (above.is_some() || words.len() > 1)
        && (text.ends_with(char::is_alphabetic) || is_abbreviated)
        && !text.contains(|c: char| c.is_ascii_digit())
        && !is_one_of(last, COURTESIES)
        && (is_capitalised || is_under_farewell)
}

pub fn small_integer(term: &Term) -> Option<i64> {
    match term {
        Term::Number(number) if number.is_integer() => number.to_i32().map(i64::from),
        _ => None,
    }
}

/// What each term adds to the one before, where that is always the same.
pub fn step(request: &Request) -> Option<i64> {
    let difference = |pair: &[Term]| Some(small_integer(&pair[1])? - small_integer(&pair[0])?);
    let mut steps = request.terms()?.windows(2).map(difference);
    let first = steps.next()??;
    (first > 0 && steps.all(|step| step == Some(first))).then_some(first)
}
