//! Finds the rows in a list: those in brackets of their own, else those between semicolons or on
//! lines of their own.

use seqmail_formula::Layout;

use super::tokens::Token;

/// Without brackets, fewer rows are as likely a list that was broken up for reading.
const FEWEST_BARE_ROWS: usize = 3;

/// The length of each row; none for a plain list. A row in brackets starts at each of `bracketed`.
pub fn lengths(terms: &[Token], bracketed: &[usize]) -> Vec<usize> {
    let cut = |is_start: &dyn Fn(usize) -> bool| {
        let starts: Vec<usize> =
            (0..terms.len()).filter(|&at| at == 0 || is_start(at)).chain([terms.len()]).collect();
        let lengths: Vec<usize> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        Some(lengths).filter(|lengths| (2..terms.len()).contains(&lengths.len()))
    };
    let layout =
        |lengths: &Vec<usize>| Layout::of(lengths).filter(|_| lengths.len() >= FEWEST_BARE_ROWS);
    // Lines of one length are a list that was wrapped; those of a triangle start short.
    let is_triangle = |lengths: &Vec<usize>| {
        let whole = &lengths[..lengths.len().min(FEWEST_BARE_ROWS)];
        lengths[0] <= 2
            && (lengths.len() > whole.len() || whole.is_sorted_by(|x, y| x < y))
            && layout(lengths).is_some_and(|layout| !layout.is_table())
    };
    cut(&|at| bracketed.binary_search(&at).is_ok())
        .or_else(|| {
            cut(&|at| terms[at].before.semicolons > 0).filter(|lengths| layout(lengths).is_some())
        })
        .or_else(|| cut(&|at| terms[at].before.newlines > 0).filter(is_triangle))
        .unwrap_or_default()
}
