//! The terms of a formula that the sender typed.

use std::sync::Arc;

use seqmail_formula::{Citation, Definition, Rule, parse};
use seqmail_math::{Q, rationals};
use seqmail_table::{Rows, Table};

/// Enough to confirm most other forms, and about as many as an entry has.
const TERMS: usize = 30;
/// Small terms say little each, so more are taken while they are this short in all.
const MOST_TERMS: usize = 60;
const SHORT_BITS: u64 = 400;
/// Nine rows of a triangle.
const TRIANGLE_ROWS: usize = 9;

pub struct Computed {
    pub formula: Definition,
    pub terms: Vec<Q>,
    /// The length of each row, if it defines a triangle.
    pub rows: Vec<usize>,
}

/// The error is for the sender to read.
pub fn compute(text: &str, offset: Option<i64>, table: &Table) -> Result<Computed, String> {
    let entry = |name: &str| {
        let row = table.row_of(name.parse().ok()?)?;
        let citation = Citation { name: row.id().to_string(), has_offset: row.offset().is_some() };
        let origin = row.offset().filter(|offset| i32::try_from(*offset).is_ok()).unwrap_or(0);
        Some(Arc::new(Rule::Listed(Some(citation)).from(origin).starting(&rationals(row.terms()))))
    };
    let mut typed = parse::typed(text, &entry).map_err(|error| error.to_string())?;
    typed.origin = typed.origin.or(offset.filter(|offset| i32::try_from(*offset).is_ok()));
    let (formula, mut terms) = typed.computed(MOST_TERMS).map_err(|error| error.to_string())?;
    let mut rows = Vec::new();
    if let Rule::Triangle(_) = formula.rule {
        rows.extend((1..=TRIANGLE_ROWS).take_while(|row| row * (row + 1) / 2 <= terms.len()));
        terms.truncate(rows.iter().sum());
    } else {
        let sizes = terms.iter().scan(0, |total, term| {
            *total += term.numer().bits() + term.denom().bits();
            Some(*total)
        });
        let short = sizes.take_while(|&total| total <= SHORT_BITS).count();
        terms.truncate(short.max(TERMS).max(2 * formula.first.len()));
    }
    Ok(Computed { formula, terms, rows })
}
