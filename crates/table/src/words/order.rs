//! Which of the entries that have some words is the likeliest to be meant.
//!
//! An entry whose name has them all comes before any that needs its formulas. Among those, fame is
//! weighed against how much else the name says first, so "Bell numbers" finds the famous "Bell or
//! exponential numbers" before an obscure "Bell numbers modulo 5".

use std::collections::BinaryHeap;

use super::{WordQuery, text};
use crate::Row;
use crate::search::RANK_CUSHION;

/// What ends the part of a name that is a title, as in "Catalan numbers: C(n) = …".
const TITLE_ENDS: [char; 6] = [':', '.', ',', ';', '(', '='];
/// Words after those searched for narrow a title's meaning, but more of them narrow it no further.
const MOST_TRAILING_WORDS: u64 = 2;

/// The keys of the words that a query wants in the name or the formulas.
pub struct Wanted(Vec<String>);

/// Lower is better: how many words the name lacks, the weighted rank, and the rank.
type Order = (u32, u64, usize);

/// A set of the wanted words, as bits.
type Words = u64;

impl Wanted {
    pub fn by(query: &WordQuery) -> Self {
        let conditions = query.binding().filter(|condition| condition.is_wanted_text());
        let keys: String = conditions.map(|condition| text::keys(&condition.text)).collect();
        Self(keys.split_whitespace().take(Words::BITS as usize - 1).map(Into::into).collect())
    }

    /// The best `count` of some rows, which come best known first.
    pub fn best<'a>(&self, rows: impl Iterator<Item = Row<'a>>, count: usize) -> Vec<Row<'a>> {
        let mut seen = Vec::new();
        let mut best: BinaryHeap<(Order, usize)> = BinaryHeap::new();
        for row in rows {
            let weight = row.rank() as u64 + RANK_CUSHION;
            // Once `count` names have all the words, a rarer entry must say them ever sooner.
            let most_others = match best.peek() {
                Some(&((0, worst, _), _)) if best.len() == count => {
                    (worst / weight).isqrt().checked_sub(1)
                }
                _ => Some(u64::MAX),
            };
            let Some(most_others) = most_others else { break };
            let (lacking, others) = self.read(row.name(), most_others);
            let order = (lacking.count_ones(), weight * (others + 1).pow(2), row.rank());
            best.push((order, seen.len()));
            seen.push(row);
            if best.len() > count {
                best.pop();
            }
        }
        best.into_sorted_vec().into_iter().map(|(_, place)| seen[place]).collect()
    }

    /// The first of the formulas with the most of the words that the name lacks.
    pub fn telling_formula<'a>(&self, name: &str, formulas: &'a [String]) -> Option<&'a str> {
        let lacks = |text: &str| self.read(text, u64::MAX).0;
        let lacking = lacks(name);
        if lacking == 0 {
            return None;
        }
        let gain = |formula: &&String| (lacking & !lacks(formula)).count_ones();
        formulas.iter().rev().max_by_key(gain).filter(|best| gain(best) > 0).map(String::as_str)
    }

    /// The wanted words that `text` lacks, and how many others stand before the last of them or
    /// straight after it. It reads no further than `most_others` of those.
    fn read(&self, text: &str, most_others: u64) -> (Words, u64) {
        let mut lacking: Words = (1 << self.0.len()) - 1;
        let (mut others, mut key) = (0, String::new());
        if lacking == 0 {
            return (0, 0);
        }
        for word in text::words(text) {
            let found = self.matching(word, &mut key);
            others += u64::from(found & lacking == 0 && !text::is_small(word));
            lacking &= !found;
            if lacking == 0 {
                let end = word.as_ptr().addr() - text.as_ptr().addr() + word.len();
                let title = text[end..].split(TITLE_ENDS).next().unwrap_or_default();
                let trailing = text::words(title).take(MOST_TRAILING_WORDS as usize).count();
                return (0, others + trailing as u64);
            }
            if others > most_others {
                break;
            }
        }
        // Fame alone orders the entries whose names fall short.
        (lacking, 0)
    }

    fn matching(&self, word: &str, key: &mut String) -> Words {
        let initial = word.as_bytes()[0].to_ascii_lowercase();
        // Most words are told apart by their initials, at far less cost than by their keys.
        if initial.is_ascii() && !self.0.iter().any(|wanted| wanted.as_bytes()[0] == initial) {
            return 0;
        }
        key.clear();
        text::push_key(word, key);
        self.0.iter().rev().fold(0, |found, wanted| found << 1 | Words::from(wanted == key))
    }
}
