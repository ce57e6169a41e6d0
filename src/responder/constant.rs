//! Looks a decimal's digits up, and seeks its closed form.

use seqmail_analyse::{Confidence, name_decimal};
use seqmail_table::{Fields, Kind, Match, Table, Term, TermSearch};

use crate::report::Constant;

/// Every expansion in the table has this many digits, and they tell any two apart.
const SEARCHED_DIGITS: usize = 30;

pub fn examine(decimal: String, table: &Table) -> Constant {
    let digits =
        decimal.chars().filter_map(|digit| digit.to_digit(10)).skip_while(|&digit| digit == 0);
    let mut digits = Vec::from_iter(digits.map(|digit| Term::Number(digit.into())));
    // The last may have been rounded.
    digits.truncate(digits.len().saturating_sub(1).min(SEARCHED_DIGITS));
    let begins_expansion = |found: &Match| {
        table.entry(found.id).is_some_and(|entry| {
            let is_expansion =
                entry.has_keyword("cons") || entry.name.starts_with("Decimal expansion");
            is_expansion && entry.terms[..found.position].iter().all(|digit| digit.bits() == 0)
        })
    };
    let mut matches = table.search(&digits).matches;
    matches.retain(|found| found.kind == Kind::Exact && begins_expansion(found));
    let named = name_decimal(&decimal).filter(|named| named.confidence > Confidence::Weak);
    Constant { decimal, named, matches }
}
