//! The cases: entries drawn from the table, or sequences read from a file.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use num_rational::BigRational;
use seqmail_table::{Id, Table};

/// How many terms of each entry are kept back, and how many may be given.
pub const HIDDEN: usize = 5;
const GIVEN: std::ops::RangeInclusive<usize> = 10..=25;

/// A-numbers have six digits.
const NUMBERS: u32 = 1_000_000;

pub struct Case {
    /// The entry to leave out of the table, if it is one.
    pub id: Option<Id>,
    pub name: String,
    pub given: Vec<BigRational>,
    pub hidden: Vec<BigRational>,
}

pub fn joined(terms: &[BigRational], separator: &str) -> String {
    terms.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

impl Case {
    fn of(id: Option<Id>, name: String, mut given: Vec<BigRational>) -> Option<Case> {
        given.truncate(GIVEN.end() + HIDDEN);
        let hidden = given.split_off(given.len().checked_sub(HIDDEN)?);
        GIVEN.contains(&given.len()).then_some(Case { id, name, given, hidden })
    }

    pub fn to_json(&self) -> String {
        serde_json::json!({"id": self.id, "name": self.name, "given": joined(&self.given, " "), "hidden": joined(&self.hidden, " ")}).to_string()
    }
}

/// One case a line: as `--save` writes them, or as in the OEIS's `stripped` file.
pub fn read(path: &Path) -> Result<Vec<Case>> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    let lines = lines.filter(|(line, _)| !line.trim().is_empty() && !line.starts_with('#'));
    let cases = lines.map(|(line, number)| {
        parse(line).with_context(|| format!("line {number} of {}", path.display()))
    });
    cases.filter_map(Result::transpose).collect()
}

pub fn numbers(text: &str) -> Result<Vec<BigRational>> {
    let words = text.split([' ', ',', '\t']).filter(|word| !word.is_empty());
    words
        .map(|word| word.parse().ok().with_context(|| format!("{word:?} is not a number")))
        .collect()
}

/// `None` for a sequence with too few terms.
fn parse(line: &str) -> Result<Option<Case>> {
    if !line.starts_with('{') {
        let (id, terms) =
            line.split_once(' ').and_then(|(id, rest)| Some((id.parse().ok()?, rest))).unzip();
        return Ok(Case::of(id, String::new(), numbers(terms.unwrap_or(line))?));
    }
    let json: serde_json::Value = serde_json::from_str(line)?;
    let field = |name: &str| json[name].as_str().unwrap_or_default();
    let (given, hidden) = (numbers(field("given"))?, numbers(field("hidden"))?);
    ensure!(
        !given.is_empty() && hidden.len() == HIDDEN,
        "it needs `given`, and {HIDDEN} terms in `hidden`"
    );
    Ok(Some(Case { id: field("id").parse().ok(), name: field("name").into(), given, hidden }))
}

/// Up to `count` entries at random, less those whose terms another entry holds too.
pub fn draw(table: &Table, count: usize, seed: u64) -> Vec<Case> {
    let mut numbers: Vec<u32> = (1..NUMBERS).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut numbers);
    let entries =
        numbers.into_iter().filter_map(|number| table.entry(format!("A{number}").parse().ok()?));
    let cases = entries.filter_map(|entry| {
        Case::of(
            Some(entry.id),
            entry.name,
            entry.terms.into_iter().map(BigRational::from_integer).collect(),
        )
    });
    cases.filter(|case| !has_twin(table, case)).take(count).collect()
}

fn has_twin(table: &Table, case: &Case) -> bool {
    let terms: Vec<_> = case.given.iter().map(BigRational::to_integer).collect();
    table.lookup(&terms).iter().any(|&id| Some(id) != case.id)
}
