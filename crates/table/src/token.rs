//! A term in one word, for the index.
//!
//! A small term is its token. A big one is hashed, so equal big tokens only suggest equal terms,
//! and the digits decide.

use bytemuck::{Pod, Zeroable};

/// Terms up to this long fit in a key below `BIG_KEY`.
const SMALL_DIGITS: usize = 9;
const BIG_KEY: u32 = 1 << 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Token(u32);

/// A token without its sign.
pub type Key = u32;

impl Token {
    /// Stands before and after each entry.
    pub const BOUNDARY: Token = Token(0);

    /// The token of a term in plain decimal.
    pub fn of(term: &str) -> Token {
        let digits = magnitude(term).as_bytes();
        let key = if digits.len() <= SMALL_DIGITS {
            let value = |high, digit: &u8| high * 10 + u32::from(digit & 0xf);
            1 + digits.iter().fold(0, value)
        } else {
            BIG_KEY | crc32fast::hash(digits) & (BIG_KEY - 1)
        };
        Token(key << 1 | u32::from(digits.len() < term.len()))
    }

    #[inline]
    pub fn key(self) -> Key {
        self.0 >> 1
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_big(self) -> bool {
        self.key() >= BIG_KEY
    }

    /// The term, unless it is big.
    pub fn value(self) -> Option<i64> {
        let size = i64::from(self.key()) - 1;
        (!self.is_big()).then_some(if self.is_negative() { -size } else { size })
    }
}

/// A decimal term without its sign.
pub fn magnitude(term: &str) -> &str {
    term.strip_prefix('-').unwrap_or(term)
}
