//! What may be said about a list, before or after it: `offset 1`, `mod 7`, `terms 1000`.

use seqmail_analyse::MOST_PLACES;

use super::error::ReadError;
use super::lexer::{Kind, Lexer, Spacing, Token};
use super::terms::List;

/// The longest b-file, as long as those that the OEIS asks for.
pub const MOST_TERMS_WANTED: usize = 10_000;
/// Keeps index arithmetic far from overflow.
pub const MAX_OFFSET: u64 = 999_999_999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Offset(i64),
    Modulus(u64),
    /// The length of a b-file.
    Terms(usize),
    /// `notation` writes this after the coefficients of a series or of polynomials.
    Variable(char),
}

impl Setting {
    /// The setting that `word` begins, if it is the name of one. `lexer` moves past it.
    pub fn read(word: &Token, lexer: &mut Lexer) -> Option<Result<Setting, ReadError>> {
        let mut ahead = lexer.clone();
        let setting = match () {
            () if word.is_word("offset") => {
                read_offset(&mut ahead).map(Setting::Offset).ok_or(ReadError::Offset)
            }
            () if word.is_word("mod modulo modulus") => {
                let value = ahead.find(|token| token.kind != Kind::Mark && !token.is_word("is"));
                let modulus = value.and_then(|value| value.text.parse::<i64>().ok());
                let modulus = modulus.filter(|&modulus| modulus >= 2).ok_or(ReadError::Modulus);
                modulus.map(|modulus| Setting::Modulus(modulus.unsigned_abs()))
            }
            // Before a list, "terms" only announces it.
            () if word.is_word("terms") => {
                let count = ahead.next().filter(|count| count.kind == Kind::Number)?;
                let is_last = ahead.peek().is_none_or(|next| {
                    matches!(next.kind, Kind::Stop | Kind::Close)
                        || next.is_word("offset mod modulo modulus please")
                });
                is_last.then_some(())?;
                wanted_terms(count.text).map(Setting::Terms)
            }
            () if word.is_word("powers-of") => {
                Ok(Setting::Variable(ahead.next()?.text.parse().ok()?))
            }
            // `notation` writes this after values that it could not lay out as a list.
            () if word.is_word("far-apart") => Err(ReadError::FarApart { limit: MOST_PLACES }),
            () => return None,
        };
        *lexer = ahead;
        Some(setting)
    }

    /// Sets it, unless the list already has it otherwise.
    pub fn apply(self, list: &mut List) -> Result<(), ReadError> {
        fn set<T: PartialEq + Copy>(slot: &mut Option<T>, value: T) -> bool {
            slot.replace(value).is_none_or(|earlier| earlier == value)
        }
        let (is_set, error) = match self {
            Setting::Offset(offset) => (set(&mut list.offset, offset), ReadError::Offset),
            Setting::Modulus(modulus) => {
                (set(&mut list.details.modulus, modulus), ReadError::Modulus)
            }
            Setting::Terms(count) => (
                set(&mut list.details.wanted_terms, count),
                ReadError::WantedTerms { limit: MOST_TERMS_WANTED },
            ),
            Setting::Variable(letter) => {
                (set(&mut list.details.variable, letter), ReadError::NoTerms)
            }
        };
        if is_set { Ok(()) } else { Err(error) }
    }
}

pub fn wanted_terms(digits: &str) -> Result<usize, ReadError> {
    let count = digits.parse().ok().filter(|count| (1..=MOST_TERMS_WANTED).contains(count));
    count.ok_or(ReadError::WantedTerms { limit: MOST_TERMS_WANTED })
}

/// Reads what follows the word `offset`, including the OEIS's form `0,3`.
pub fn read_offset(lexer: &mut Lexer) -> Option<i64> {
    let token = lexer.find(|token| token.kind != Kind::Mark && !token.is_word("is"))?;
    let offset = token.text.parse().ok()?;
    let mut ahead = lexer.clone();
    let comma = Spacing { commas: 1, ..Spacing::default() };
    if ahead.next().is_some_and(|second| second.kind == Kind::Number && second.before == comma)
        && ahead.peek().is_none_or(|next| !next.kind.is_value() || next.before.newline)
    {
        *lexer = ahead;
    }
    Some(offset)
}
