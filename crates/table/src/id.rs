//! Entry numbers: `A000045` in the OEIS, `L000001` for the site's own.

use std::fmt;
use std::str::FromStr;

/// Set in the stored form of a local number, so that local entries sort after the rest.
const LOCAL_BIT: u32 = 1 << 31;
/// Nine digits always fit below `LOCAL_BIT`.
const MAX_DIGITS: usize = 9;

/// The number of an entry: an A-number such as `A000045`, or a local one such as `L000001`.
///
/// Parsing accepts either letter case and does not need the leading zeros.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u32);

/// Text that is not an entry number.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("not an entry number such as A000045 or L000001")]
#[non_exhaustive]
pub struct ParseIdError;

pub const fn oeis_id(number: u32) -> Id {
    Id(number & !LOCAL_BIT)
}

pub const fn local_id(number: u32) -> Id {
    Id(number | LOCAL_BIT)
}

impl Id {
    /// Whether the entry is the site's own, not the OEIS's.
    pub const fn is_local(self) -> bool {
        self.0 & LOCAL_BIT != 0
    }

    /// The number without its letter: 45 for `A000045`.
    pub const fn number(self) -> u32 {
        self.0 & !LOCAL_BIT
    }
}

impl FromStr for Id {
    type Err = ParseIdError;

    fn from_str(text: &str) -> Result<Id, ParseIdError> {
        let (letter, digits) = text.split_at_checked(1).ok_or(ParseIdError)?;
        if digits.len() > MAX_DIGITS || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIdError);
        }
        let number = digits.parse().map_err(|_| ParseIdError)?;
        match letter {
            "A" | "a" => Ok(oeis_id(number)),
            "L" | "l" => Ok(local_id(number)),
            _ => Err(ParseIdError),
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = if self.is_local() { 'L' } else { 'A' };
        write!(f, "{letter}{:06}", self.number())
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for Id {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_lower_case_forms_name_the_same_entry() {
        for text in ["A45", "a000045", "A0045"] {
            assert_eq!(text.parse::<Id>().unwrap().to_string(), "A000045");
        }
        assert_eq!("l1".parse(), Ok(local_id(1)));
        assert_eq!(oeis_id(1_234_567).to_string(), "A1234567");
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "A", "45", "B45", "A+45", "A4 5", "é45", "A9999999999"] {
            assert_eq!(text.parse::<Id>(), Err(ParseIdError), "{text}");
        }
    }
}
