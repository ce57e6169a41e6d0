//! Draws the entries to leave out.

use seqmail::{BigRational, Id, Table};

/// How many terms of each entry are kept back, and how many may be given.
pub const HIDDEN: usize = 5;
const GIVEN: std::ops::RangeInclusive<usize> = 10..=25;

/// A-numbers have six digits.
const NUMBERS: u32 = 1_000_000;

pub struct Case {
    pub id: Id,
    pub name: String,
    pub given: Vec<BigRational>,
    pub hidden: Vec<BigRational>,
}

pub fn joined(terms: &[BigRational], separator: &str) -> String {
    terms.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

impl Case {
    pub fn to_json(&self) -> String {
        serde_json::json!({"id": self.id, "name": self.name, "given": joined(&self.given, " "), "hidden": joined(&self.hidden, " ")}).to_string()
    }
}

/// Up to `count` entries at random, less those whose terms another entry holds too.
pub fn draw(table: &Table, count: usize, seed: u64) -> Vec<Case> {
    let mut numbers: Vec<u32> = (1..NUMBERS).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut numbers);
    let entries =
        numbers.into_iter().filter_map(|number| table.entry(format!("A{number}").parse().ok()?));
    let cases = entries.filter(|entry| entry.terms.len() >= GIVEN.start() + HIDDEN).map(|entry| {
        let mut given: Vec<BigRational> = entry
            .terms
            .into_iter()
            .take(GIVEN.end() + HIDDEN)
            .map(BigRational::from_integer)
            .collect();
        let hidden = given.split_off(given.len() - HIDDEN);
        Case { id: entry.id, name: entry.name, given, hidden }
    });
    cases.filter(|case| !has_twin(table, case)).take(count).collect()
}

fn has_twin(table: &Table, case: &Case) -> bool {
    let terms: Vec<_> = case.given.iter().map(BigRational::to_integer).collect();
    table.lookup(&terms).iter().any(|&id| id != case.id)
}
