//! Tables, triangles and polynomials. What they predict is their next row.

use seqmail_formula::Layout;
use seqmail_math::Q;

use crate::attempt::given::{Doubts, Rows};
use crate::outcome::{Analysis, Confidence, Explanation};
use crate::search::{Search, Setting};

pub fn analysis(setting: &Setting, terms: &[Q]) -> Analysis {
    let mut search = Search::new(setting, terms, &Doubts::default());
    search.run_stages();
    let mut analysis = search.finish();
    let is_table = setting.rows.as_ref().and_then(|rows| rows.layout).is_some_and(Layout::is_table);
    // The OEIS stores a triangle row after row, so its entries may explain one as a list.
    if analysis.confidence() < Some(Confidence::Plausible)
        && !is_table
        && setting.taste.own.is_none()
    {
        let flat = Setting { rows: None, ..setting.clone() };
        let mut search = Search::new(&flat, terms, &Doubts::default());
        search.run_stages();
        let flat = search.finish();
        if flat.confidence() >= Some(Confidence::Plausible) {
            return flat;
        }
    }
    for explanation in analysis.explanations.iter_mut().filter(|one| !one.next.is_empty()) {
        let row = setting.rows.as_ref().and_then(|rows| next_row(explanation, rows, terms.len()));
        (explanation.next, explanation.is_by_rows) = (row.unwrap_or_default(), true);
    }
    Analysis { disagreement: None, ..analysis }
}

/// If the last row is unfinished, the rest of it.
fn next_row(explanation: &Explanation, rows: &Rows, count: usize) -> Option<Vec<Q>> {
    let rule = explanation.forms.first()?;
    rule.polynomial(rows.lengths.len()).or_else(|| {
        let layout = rows.layout?;
        let (row, _) = layout.cells().nth(count)?;
        let end = layout.place(row + 1, 0)?;
        Some(rule.terms(end).get(count..end)?.to_vec())
    })
}
