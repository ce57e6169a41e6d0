//! Triangles known only in part: by their symmetry, their first columns, their last diagonals and
//! their row sums. The other entries are left unexplained, and earn no evidence.

use seqmail_formula::{Definition, Expr, Layout, N, Triangle};
use seqmail_math::{Q, whole};

use super::{FEWEST_TERMS, METHOD, by_rows, explain_line};
use crate::attempt::{Attempt, Caveat, Guess};
use crate::outcome::Confidence;

const PARTIAL: &str = "But it is no formula for the whole triangle, and each line has few terms.";

/// How many columns, and how many diagonals; later ones have too few terms.
const LINES_TRIED: i64 = 4;
/// Two terms fit anything.
const FEWEST_IN_A_LINE: usize = 3;
/// A line is kept even if its rule costs this much more than its terms, since it is needed to predict.
const LINE_SLACK: f64 = 5.0;
/// Thirteen rows: in a larger triangle a few lines explain too little.
const TERMS_USED: usize = 91;
/// The first columns, which get that slack.
const OUTER_COLUMNS: i64 = 2;
/// The last diagonals, which get it too.
const OUTER_DIAGONALS: i64 = 3;
/// Without symmetry, fewer explained lines and sums do not show that the terms are a triangle.
const FEWEST_RULES: usize = 3;
/// Saying that the terms are a triangle, and which of its lines are known.
const METHOD_BITS: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
enum TriangleLine {
    Column(i64),
    /// `T(n, n - d)`.
    Diagonal(i64),
}

impl TriangleLine {
    fn cell(self, index: i64) -> (i64, i64) {
        match self {
            TriangleLine::Column(k) => (index + k, k),
            TriangleLine::Diagonal(d) => (index + d, index),
        }
    }

    /// Its column and its value in row `n`.
    fn in_row(self, values: &Definition) -> (Expr, Expr) {
        match self {
            TriangleLine::Column(k) => (k.into(), values.at(&N, k)),
            TriangleLine::Diagonal(d) => (N - d, values.at(&N, d)),
        }
    }

    fn holds(self, (n, k): (i64, i64)) -> bool {
        self == TriangleLine::Column(k) || self == TriangleLine::Diagonal(n - k)
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let Some(terms) = view.exact().filter(|terms| {
        view.given.allows(Layout::PLAIN) && (FEWEST_TERMS..=TERMS_USED).contains(&terms.len())
    }) else {
        return;
    };
    let cells: Vec<(i64, i64)> = Layout::PLAIN.cells().take(terms.len()).collect();
    let mirrored = |&(n, k): &(i64, i64)| 2 * k > n;
    let symmetric = cells
        .iter()
        .filter(|cell| mirrored(cell))
        .all(|&(n, k)| Layout::PLAIN.read(terms, n, k) == Layout::PLAIN.read(terms, n, n - k));
    let mut unexplained: Vec<f64> =
        view.given.information.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).collect();
    unexplained
        .iter_mut()
        .zip(&cells)
        .filter(|(_, cell)| symmetric && mirrored(cell))
        .for_each(|(bits, _)| *bits = 0.0);

    let (mut triangle, mut bits) =
        (Triangle { symmetric, formula: None, ..Triangle::of(N) }, METHOD_BITS);
    for line in (0..LINES_TRIED)
        .flat_map(|place| [TriangleLine::Column(place), TriangleLine::Diagonal(place)])
        .filter(|line| !symmetric || matches!(line, TriangleLine::Column(_)))
    {
        let along = super::line(Layout::PLAIN, terms, |index| line.cell(index));
        let covered = || (0..cells.len()).filter(|&place| line.holds(cells[place]));
        let worth: f64 = covered().map(|place| unexplained[place]).sum();
        let is_outer = matches!(
            line,
            TriangleLine::Column(..OUTER_COLUMNS) | TriangleLine::Diagonal(..OUTER_DIAGONALS)
        );
        let slack = if is_outer { LINE_SLACK } else { 0.0 };
        if let Some(found) = (along.len() >= FEWEST_IN_A_LINE)
            .then(|| explain_line(attempt, &along))
            .flatten()
            .filter(|found| found.bits < worth + slack)
        {
            covered().for_each(|place| unexplained[place] = 0.0);
            bits += found.bits;
            triangle.lines.push(line.in_row(&found.definition));
        }
    }
    let row_sum =
        |n: i64| (0..=n).try_fold(whole(0), |sum, k| Some(sum + Layout::PLAIN.read(terms, n, k)?));
    let sums: Vec<Q> = (0..).map_while(row_sum).collect();
    let dearest_of_row = |n: i64| {
        (0..=n)
            .filter_map(|k| Layout::PLAIN.place(n, k))
            .map(|place| unexplained[place])
            .fold(0.0, f64::max)
    };
    let worth: f64 = (0..sums.len() as i64).map(dearest_of_row).sum();
    if let Some(found) =
        explain_line(attempt, &sums).filter(|found| !symmetric && found.bits < worth + LINE_SLACK)
    {
        (triangle.row_sum, bits) = (Some(found.definition.at(&N, 0)), bits + found.bits - worth);
    }
    if symmetric || triangle.lines.len() + triangle.row_sum.iter().count() >= FEWEST_RULES {
        let bits = bits + unexplained.iter().sum::<f64>();
        let guess = Guess::new(METHOD, bits, by_rows(triangle).starting(terms));
        // A slip among the other entries would not show, and a short line may have absorbed one.
        let caveat = Caveat { ceiling: Confidence::Weak, sentence: PARTIAL.into() };
        attempt.keep(Guess { caveat: Some(caveat), ..guess });
    }
}
