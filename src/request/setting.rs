//! What may be said about a list, and which list it is said about.

use super::error::ReadError;
use super::found::Found;
use super::terms::reduce;
use super::tokens::{Kind, Token};
use super::{Details, Mode, Request};

/// The longest b-file, as long as those that the OEIS asks for.
const MOST_TERMS_WANTED: usize = 10_000;
/// Keeps index arithmetic far from overflow.
const MAX_OFFSET: u64 = 999_999_999;
/// Every answer gives this many next terms unasked, and no more single terms may be asked for.
pub const NEXT_TERMS: usize = 10;
/// A sentence is searched this many tokens either way from a setting.
const REACH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Offset(i64),
    /// `for n >= 1`. It is an offset only beside a list.
    Since(i64),
    /// `n = 1..6`. It is an offset for a list of that length.
    Indices {
        first: i32,
        last: i32,
    },
    Modulus(u64),
    /// The letter of a series, or of polynomials.
    Variable(char),
    /// `terms 1000`: the length of a b-file.
    Terms(usize),
    /// "The first 100 terms" and "the next 20 terms".
    First(usize),
    Next(usize),
    Wanted(Wanted),
    /// "The nth term".
    General,
    /// "Try harder".
    Deep,
    /// "Can you prove it?"
    Proof,
    Page(usize),
    NextPage,
}

/// A term that the sender asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// `a(100)`.
    Index(i64),
    /// "The 100th term", counted from 1.
    Place(i64),
}

impl Setting {
    /// Whether it speaks of lists in other sentences. "Mod 2" may be talk of something else.
    pub fn reaches_far(self) -> bool {
        !matches!(self, Self::Modulus(_) | Self::Since(_) | Self::Terms(_) | Self::Variable(_))
    }

    /// Sets it for a list of this length. False where the list has it otherwise, or cannot take it.
    pub fn set(
        self,
        offset: &mut Option<i64>,
        details: &mut Details,
        length: usize,
    ) -> Result<bool, ReadError> {
        fn fill<T: PartialEq + Copy>(slot: &mut Option<T>, value: T) -> Result<bool, ReadError> {
            Ok(*slot.get_or_insert(value) == value)
        }
        match self {
            Self::Offset(first) | Self::Since(first) if first.unsigned_abs() > MAX_OFFSET => {
                Err(ReadError::Offset)
            }
            Self::Offset(first) | Self::Since(first) => fill(offset, first),
            Self::Indices { first, last } => match i64::from(last) - i64::from(first) + 1 {
                count if count == length as i64 => fill(offset, first.into()),
                _ => Ok(false),
            },
            Self::Modulus(modulus) => fill(&mut details.modulus, modulus),
            Self::Variable(letter) => fill(&mut details.variable, letter),
            Self::Terms(count @ 1..=MOST_TERMS_WANTED) => fill(&mut details.wanted_terms, count),
            Self::Terms(_) => Err(ReadError::WantedTerms { limit: MOST_TERMS_WANTED }),
            Self::First(count) if count <= length => Ok(true),
            Self::First(count) => Self::Terms(count).set(offset, details, length),
            Self::Next(..=NEXT_TERMS) => Ok(true),
            Self::Next(count) => Self::Terms(count.saturating_add(length)).set(offset, details, 0),
            Self::Wanted(term) => {
                details.counts_from_one |= matches!(term, Wanted::Place(_));
                let has_room = details.wanted.len() < NEXT_TERMS;
                details
                    .wanted
                    .extend((has_room && !details.wanted.contains(&term)).then_some(term));
                Ok(has_room)
            }
            Self::General => {
                details.counts_from_one = true;
                Ok(true)
            }
            Self::Deep => {
                details.is_deep = true;
                Ok(true)
            }
            Self::Page(page) => fill(&mut details.page, page),
            // Whatever can be proved is, unasked.
            Self::Proof => Ok(true),
            Self::NextPage => Ok(false),
        }
    }

    /// The mode that it forces.
    pub fn mode(self) -> Option<Mode> {
        matches!(self, Self::Terms(_) | Self::Deep).then_some(Mode::Analyse)
    }

    /// Gives it to a request, and says whether that took it. A bad value spoils the request.
    pub fn apply(self, request: &mut Request) -> bool {
        let (mode, outcome) = match request {
            Request::Sequence { mode, terms, offset, details } => {
                let is_set = self.set(offset, details, terms.len());
                (mode, is_set.and_then(|is_set| reduce(terms, details.modulus).map(|()| is_set)))
            }
            Request::Formula { .. } if matches!(self, Self::Modulus(_)) => return false,
            Request::Formula { mode, offset, details, .. } => (mode, self.set(offset, details, 0)),
            // Its error says that none of it was understood.
            Request::Invalid { .. } => return true,
            _ => return false,
        };
        *mode = self.mode().or(*mode);
        let mode = *mode;
        outcome.unwrap_or_else(|error| {
            *request = Request::invalid(mode, &request.text(), error);
            true
        })
    }
}

/// Gives each setting that stands apart to the lists of its sentence. Returns the others.
pub fn bind<'t, 'a>(tokens: &'t [Token<'a>], found: &mut [Found]) -> Vec<&'t Token<'a>> {
    let mut loose = Vec::new();
    let settings = tokens.iter().enumerate().filter_map(|(at, token)| Some((at, token.setting()?)));
    for (at, setting) in settings.take(super::unread::MOST_NAMED) {
        let span = &tokens[at].span;
        if found.iter().any(|one| one.item.covers(span)) {
            continue;
        }
        let mut is_taken = false;
        for owner in owners(tokens, at, found) {
            let item = &mut found[owner].item;
            if setting.apply(&mut item.request) {
                item.spans.push(span.clone());
                is_taken = true;
            }
        }
        loose.extend((!is_taken).then_some(&tokens[at]));
    }
    loose
}

/// The list straight after a setting, else the last before it, else all those after it. Each must
/// be in its sentence, and its own line comes first.
fn owners(tokens: &[Token], at: usize, found: &[Found]) -> Vec<usize> {
    let owner =
        |token: &Token| found.iter().position(|one| one.item.spans[0].contains(&token.span.start));
    let within = |newlines: u8| {
        let is_joined = move |pair: &&[Token]| {
            pair[0].kind != Kind::Stop && pair[1].before.newlines <= newlines
        };
        let before = tokens[..=at].windows(2).rev().take(REACH).take_while(is_joined);
        let after = tokens[at..].windows(2).take(REACH).take_while(is_joined).map(|pair| &pair[1]);
        let next = after.clone().find(|token| !matches!(token.kind, Kind::Mark | Kind::Open));
        let adjacent = next.filter(|_| newlines == 0).and_then(owner);
        let nearest = adjacent.or_else(|| before.map(|pair| &pair[0]).find_map(owner));
        let mut owners: Vec<usize> = match nearest {
            Some(nearest) => vec![nearest],
            None => after.filter_map(owner).collect(),
        };
        owners.dedup();
        owners
    };
    Some(within(0)).filter(|owners| !owners.is_empty()).unwrap_or_else(|| within(1))
}
