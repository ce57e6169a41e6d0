//! Counts the entries whose name or formulas use each function that the searches try, and each base.
//!
//! An entry uses a function if it calls it, says its name, its meaning or its phrase ("is prime"),
//! or cites the entry that holds its values.

use std::collections::{BTreeMap, HashSet};

use num_rational::BigRational;
use regex::{Regex, RegexSet, escape};
use seqmail_analyse::tuning::{BASES, Choice, base_keys, choices};
use seqmail_formula::{Definition, Expr, N};
use seqmail_table::{Id, Rows, Table};

const HEADING: &str = "# How many entries use each function, and each base.\n";
/// A function is known in the table by its values at these places.
const FIRST: i64 = 2;
const COMPARED: usize = 40;
/// A name this long is also a word of its own, such as "semiprime".
const SHORTEST_WORD: usize = 8;

pub fn usage(table: &Table) -> String {
    let (choices, mut claimed) = (choices(), HashSet::new());
    let in_base = BASES.map(|base| match base {
        2 => r"(?i)\bbinary\b|\bbase[ -]2\b".to_owned(),
        3 => r"(?i)\bternary\b|\bbase[ -]3\b".to_owned(),
        _ => format!(r"(?i)\bbase[ -]{base}\b"),
    });
    let patterns = choices.iter().map(|choice| pattern(table, choice, &mut claimed)).chain(in_base);
    let patterns = RegexSet::new(patterns.map(|pattern| format!("(?-u){pattern}")))
        .expect("the patterns are valid");
    let digits = Regex::new("digit|palindrom").expect("the pattern is valid");
    let keys = Vec::from_iter(choices.iter().map(|choice| choice.key.clone()).chain(base_keys()));
    let mut counts = BTreeMap::<&str, usize>::new();
    for entry in (0..table.rank_count()).filter_map(|rank| table.entry(table.row(rank)?.id())) {
        let text = format!("{}\n{}", entry.name, entry.formulas.join("\n"));
        let mut used = Vec::from_iter(patterns.matches(&text));
        // Digits are decimal unless a base is named, and ten is the first of the bases.
        if digits.is_match(&entry.name) && used.iter().all(|&at| at < choices.len()) {
            used.push(choices.len());
        }
        used.into_iter().for_each(|at| *counts.entry(&keys[at]).or_default() += 1);
    }
    counts.iter().fold(HEADING.into(), |text, (key, count)| format!("{text}{key} {count}\n"))
}

/// `claimed` are the entries that stand for earlier functions: many are the same in base 2.
fn pattern(table: &Table, choice: &Choice, claimed: &mut HashSet<Id>) -> String {
    let entry_of = |(formula, _): &(Expr, f64)| {
        let values = Definition::term(FIRST, formula.substitute('k', &N)).terms(COMPARED);
        let values = Vec::from_iter(values.iter().map(BigRational::to_integer));
        (values.len() == COMPARED).then(|| table.lookup(&values).first().copied())?
    };
    let entries = choice.formulas.iter().filter_map(entry_of).filter(|&id| claimed.insert(id));
    let mut ways = Vec::from_iter(entries.map(|id| id.to_string()));
    match &choice.formulas[0].0 {
        Expr::Call(function, arguments) if arguments.len() == 1 || choice.formulas.len() > 1 => {
            let word = function.name.trim_start_matches("is");
            ways.push(format!(r"\b{}\(", function.name));
            ways.extend((word.len() >= SHORTEST_WORD).then(|| word[..word.len() - 1].to_owned()));
            ways.extend(function.phrase.split('#').nth(1).map(escape));
            let meaning = function.meaning.trim_start_matches("the ").trim_end_matches(" of m");
            let said = escape(&meaning.replace("base-b ", "")).replace("the ", "(?:the |its )?");
            ways.extend((!said.is_empty()).then(|| format!("(?i:{said})")));
        }
        _ => ways.push(escape(&choice.key.replace('k', "n"))),
    }
    ways.join("|")
}
