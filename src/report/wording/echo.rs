//! The request as it was understood: its terms, its rows or its formula.

use seqmail_formula::{Expr, X, print};
use seqmail_math::Q;

use super::Writer;
use super::terms::{self, Window};
use crate::report::Findings;
use crate::report::document::{Block, Line, Span};
use crate::report::plain::{clip, count, thousands};
use crate::request::{Term, Wanted, YOUR_FORMULA, YOUR_TERMS};

/// The corner of a table that is shown: enough to see that it was read rightly.
const SHOWN_ROWS: usize = 6;
const ROW_WIDTH: usize = 56;
const SHOWN_POLYNOMIALS: usize = 4;
const LABEL_CHARS: usize = 24;
/// Browsers and proxies keep an address of this length whole.
const LINK_CHARS: usize = 2000;

impl Writer<'_> {
    pub(super) fn echo(&self, findings: &Findings) -> Vec<Block> {
        let formula = findings.formula.iter().map(|formula| {
            let statement = clip(&print::statement(formula), 2 * self.detail.chars);
            let typeset = Span::Typeset(print::statement(formula));
            Block::Paragraph(Line::from(format!("{YOUR_FORMULA}: ")).code(statement).with(typeset))
        });
        let terms = match findings.details.variable {
            _ if !findings.has_rows() => vec![self.list(findings)],
            Some(letter) => vec![self.polynomials(findings, letter)],
            None => table(findings),
        };
        formula.chain(terms).collect()
    }

    fn list(&self, findings: &Findings) -> Block {
        let all = &findings.terms;
        let best = findings.trusted();
        let differing =
            best.iter().flat_map(|best| &best.corrections).map(|one| one.index).collect();
        // A few terms show that a formula was read rightly.
        let chars = self.detail.term_chars / if findings.formula.is_some() { 3 } else { 1 };
        let mut shown = Window { differing, ..Window::start(chars) }.show(all);
        let mut asides = Vec::new();
        if findings.formula.is_none() && shown.last().is_some_and(|last| last.text == terms::MORE) {
            shown.extend(all.last().map(terms::unmarked));
            asides.push(format!("{} terms", thousands(all.len())));
        }
        asides.extend(settings(findings));
        if let Some(last) = shown.last_mut().filter(|_| !asides.is_empty()) {
            last.text += &format!(" ({})", asides.join(", "));
        }
        let named = findings.details.label.as_ref().filter(|_| self.detail.repeats_label);
        if let (Some(label), Some(first)) = (named, shown.first_mut()) {
            first.text.insert_str(0, &format!("{}: ", clip(label, LABEL_CHARS)));
        }
        let label = match (&findings.formula, findings.details.variable) {
            (Some(_), _) => "Its terms",
            (_, Some(_)) => "Your coefficients",
            _ => YOUR_TERMS,
        };
        Block::Terms { label: Some(label), terms: shown }
    }

    fn polynomials(&self, findings: &Findings, letter: char) -> Block {
        let first = rows(findings).take(SHOWN_POLYNOMIALS).map(|row| {
            polynomial(&Vec::from_iter(row.iter().filter_map(Term::number).cloned()), letter)
        });
        let all = findings.details.rows.len();
        let more = if all > SHOWN_POLYNOMIALS { ", ..." } else { "" };
        let shown = clip(&(first.collect::<Vec<_>>().join(", ") + more), self.detail.chars);
        Block::Paragraph(Line::from(format!("Your {all} polynomials: ")).code(shown))
    }
}

/// What was said of the terms, in words that are read again when the answer comes back quoted.
fn settings(findings: &Findings) -> Vec<String> {
    let details = &findings.details;
    let offset = findings.offset.filter(|_| findings.formula.is_none());
    let wanted =
        details.wanted.iter().filter(|_| findings.formula.is_none()).map(|wanted| match wanted {
            Wanted::Index(index) => format!("find a({index})"),
            Wanted::Place(place) => format!("find term {place}"),
        });
    (offset.map(|offset| format!("offset {offset}")).into_iter())
        .chain(details.modulus.map(|modulus| format!("mod {modulus}")))
        .chain(wanted)
        .chain(details.page.map(|page| format!("page:{page}")))
        .collect()
}

/// A plain list as it could be typed again, if it is short enough for a link.
pub fn retyped(findings: &Findings) -> Option<String> {
    let is_plain = findings.formula.is_none() && !findings.has_rows();
    let words = findings.terms.iter().map(Term::to_string).chain(settings(findings));
    let text = is_plain.then(|| words.collect::<Vec<_>>().join(" "))?;
    (text.len() <= LINK_CHARS).then_some(text)
}

/// From its coefficients, the constant first.
pub fn polynomial(coefficients: &[Q], letter: char) -> String {
    Expr::polynomial(coefficients, &X).to_string().replace('x', &letter.to_string())
}

fn rows(findings: &Findings) -> impl Iterator<Item = &[Term]> {
    let mut rest = &findings.terms[..];
    findings.details.rows.iter().map_while(move |&length| rest.split_off(..length))
}

fn table(findings: &Findings) -> Vec<Block> {
    let lengths = &findings.details.rows;
    let mut shown: Vec<Vec<String>> = rows(findings)
        .take(SHOWN_ROWS)
        .map(|row| row.iter().take(ROW_WIDTH).map(terms::short).collect())
        .collect();
    let widths = (0..ROW_WIDTH).scan(0, |total, column| {
        *total += 2 + shown.iter().filter_map(|row| row.get(column)).map(String::len).max()?;
        Some(*total)
    });
    let columns = widths.take_while(|&total| total <= ROW_WIDTH).count().max(1);
    for row in shown.iter_mut().filter(|row| row.len() > columns) {
        row.splice(columns.., [terms::MORE.to_owned()]);
    }
    shown.extend((lengths.len() > SHOWN_ROWS).then(|| vec![terms::MORE.to_owned()]));
    let (whose, rows) = (
        if findings.formula.is_some() { "Its" } else { "Your" },
        count(lengths.len(), "row", "rows"),
    );
    let title = match lengths.iter().all(|length| *length == lengths[0]) {
        true => format!("{whose} table, {rows} of {}:", lengths[0]),
        false => format!("{whose} {rows}:"),
    };
    vec![Block::Paragraph(title.into()), Block::Grid { rows: shown, headed: false }]
}
