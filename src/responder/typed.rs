//! The terms of a formula that the sender typed, and which other forms are of use to them.

use std::sync::Arc;

use seqmail_analyse::{Confidence, Details as _, Explanation};
use seqmail_formula::{Citation, Definition, Expr, Rule, Typed, parse};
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
pub fn read(text: &str, offset: Option<i64>, table: &Table) -> Result<Typed, String> {
    let mut typed =
        parse::typed(text, &|name| entry(name, table)).map_err(|error| error.to_string())?;
    typed.origin = typed.origin.or(offset.filter(|offset| i32::try_from(*offset).is_ok()));
    Ok(typed)
}

/// An entry that a formula names, as its listed terms.
pub fn entry(name: &str, table: &Table) -> Option<Arc<Definition>> {
    let row = table.row_of(name.parse().ok()?)?;
    let citation = Citation { name: row.id().to_string(), has_offset: row.offset().is_some() };
    let origin = row.offset().filter(|offset| i32::try_from(*offset).is_ok()).unwrap_or(0);
    Some(Arc::new(Rule::Listed(Some(citation)).from(origin).starting(&rationals(row.terms()))))
}

pub fn compute(typed: &Typed) -> Result<Computed, String> {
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

/// The kinds of definition, from the one that tells a reader most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    ClosedForm,
    Series,
    Recurrence,
    /// A sum, a product, a rule in words, or a formula through an entry.
    Other,
}

fn kind(form: &Definition) -> Kind {
    let expressions = form.expressions();
    match form.rule {
        _ if !form.parts().is_empty() || expressions.iter().any(Expr::has_fold) => Kind::Other,
        Rule::Series(..) | Rule::Equation(..) => Kind::Series,
        _ if expressions.iter().any(Expr::is_recurrent) => Kind::Recurrence,
        Rule::Term(_) | Rule::Cases(_) | Rule::Triangle(_) => Kind::ClosedForm,
        _ => Kind::Other,
    }
}

pub fn is_closed(form: &Definition) -> bool {
    kind(form) == Kind::ClosedForm
}

/// Whether `form` is a closed form where `own` is not, or else is shorter and of no worse a kind.
pub fn is_simpler(form: &Definition, own: &Definition) -> bool {
    let names_entry = form.parts().iter().any(|part| part.citation().is_some());
    (is_closed(form) && !is_closed(own))
        || (form.size() < own.size() && kind(form) <= kind(own) && !names_entry)
}

/// Whether a recurrence would tell its sender something new.
pub fn needs_recurrence(own: &Definition) -> bool {
    matches!(kind(own), Kind::Series | Kind::Other)
}

/// Whether it is simpler than the sender's formula, or of a standard kind that the sender lacks.
pub fn is_worth_offering(found: &Explanation, own: &Definition) -> bool {
    let is_lacking = |form| ![Kind::Other, kind(own)].contains(&kind(form));
    let is_of_use = found.forms().iter().any(|form| is_simpler(form, own) || is_lacking(form));
    is_of_use && found.confidence > Confidence::Weak && found.corrections.is_empty()
}
