//! Triangles known only in part: by their symmetry, their first columns, their last diagonals and
//! their row sums. The other entries are left unexplained, and earn no evidence.

use super::{Cell, FEWEST_TERMS, Layout, METHOD, Pen, explain_line};
use crate::analyse::attempt::Attempt;
use crate::analyse::notation::{list, shifted};
use crate::analyse::rule::Rule;
use crate::math::{Field, Q, whole};

const LINES_TRIED: i64 = 4;
const FEWEST_IN_A_LINE: usize = 3;
/// A line is kept even if its rule costs this much more than its terms, since it is needed to predict.
const LINE_SLACK: f64 = 5.0;
const TERMS_USED: usize = 91;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Column(i64),
    /// `T(n, n - d)`.
    Diagonal(i64),
}

impl Line {
    fn cell(self, index: i64) -> (i64, i64) {
        match self {
            Line::Column(k) => (index + k, k),
            Line::Diagonal(d) => (index + d, index),
        }
    }

    /// The cell's index along this line, if it lies on it.
    fn index(self, n: i64, k: i64) -> Option<i64> {
        match self {
            Line::Column(column) => (k == column).then_some(n - k),
            Line::Diagonal(d) => (n - k == d).then_some(k),
        }
    }
}

#[derive(Clone)]
struct Sketch {
    symmetric: bool,
    /// Part `i` gives line `i`; a further part gives the row sums.
    lines: Vec<Line>,
    row_sums: bool,
    given: Vec<Q>,
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let Some(terms) =
        view.exact().filter(|terms| (FEWEST_TERMS..=TERMS_USED).contains(&terms.len()))
    else {
        return;
    };
    let cells: Vec<(i64, i64)> = Layout::Plain.cells().take(terms.len()).collect();
    let mirrored = |&(n, k): &(i64, i64)| 2 * k > n;
    let symmetric = cells
        .iter()
        .filter(|cell| mirrored(cell))
        .all(|&(n, k)| Layout::Plain.read(terms, n, k) == Layout::Plain.read(terms, n, n - k));
    let mut unexplained: Vec<f64> =
        view.given.information.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).collect();
    unexplained
        .iter_mut()
        .zip(&cells)
        .filter(|(_, cell)| symmetric && mirrored(cell))
        .for_each(|(bits, _)| *bits = 0.0);

    let (mut sketch, mut parts, mut bits) = (
        Sketch { symmetric, lines: Vec::new(), row_sums: false, given: terms.to_vec() },
        Vec::new(),
        8.0,
    );
    for line in (0..LINES_TRIED)
        .flat_map(|place| [Line::Column(place), Line::Diagonal(place)])
        .filter(|line| !symmetric || matches!(line, Line::Column(_)))
    {
        let along = Layout::Plain.line(terms, |index| line.cell(index));
        let covered = || {
            cells
                .iter()
                .enumerate()
                .filter(move |&(_, &(n, k))| line.index(n, k).is_some())
                .map(|(place, _)| place)
        };
        let worth: f64 = covered().map(|place| unexplained[place]).sum();
        let slack = if matches!(line, Line::Column(..=1) | Line::Diagonal(..=2)) {
            LINE_SLACK
        } else {
            0.0
        };
        if let Some(found) = (along.len() >= FEWEST_IN_A_LINE)
            .then(|| explain_line(attempt, &along))
            .flatten()
            .filter(|found| found.bits < worth + slack)
        {
            covered().for_each(|place| unexplained[place] = 0.0);
            bits += found.bits;
            sketch.lines.push(line);
            parts.push(found.rule);
        }
    }
    let row_sum =
        |n: i64| (0..=n).try_fold(whole(0), |sum, k| Some(sum + Layout::Plain.read(terms, n, k)?));
    let sums: Vec<Q> = (0..).map_while(row_sum).collect();
    let dearest_of_row = |n: i64| {
        (0..=n)
            .filter_map(|k| Layout::Plain.place(n, k))
            .map(|place| unexplained[place])
            .fold(0.0, f64::max)
    };
    let worth: f64 = (0..sums.len() as i64).map(dearest_of_row).sum();
    if let Some(found) =
        explain_line(attempt, &sums).filter(|found| !symmetric && found.bits < worth + LINE_SLACK)
    {
        (sketch.row_sums, bits) = (true, bits + found.bits - worth);
        parts.push(found.rule);
    }
    if symmetric || parts.len() >= 3 {
        attempt.offer(METHOD, bits + unexplained.iter().sum::<f64>(), || Some(sketch.rule(parts)));
    }
}

impl Sketch {
    fn on_a_line(&self, cell: &Cell, k: i64) -> Option<Q> {
        self.lines
            .iter()
            .enumerate()
            .find_map(|(part, line)| Some((part, line.index(cell.n, k)?)))
            .and_then(|(part, index)| cell.part(part, index))
    }

    fn value(&self, cell: &Cell) -> Option<Q> {
        let Cell { n, k, before, .. } = *cell;
        let by_sum = || {
            let others = (0..=n).filter(|&other| other != k).map(|other| {
                if other < k {
                    Layout::Plain.read(before, n, other)
                } else {
                    self.on_a_line(cell, other)
                }
            });
            others
                .into_iter()
                .try_fold(cell.part(self.lines.len(), n)?, |rest, other| Some(rest.minus(&other?)))
        };
        let mirrored =
            (self.symmetric && 2 * k > n).then(|| Layout::Plain.read(before, n, n - k)).flatten();
        mirrored
            .or_else(|| self.on_a_line(cell, k))
            .or_else(|| self.given.get(before.len()).cloned())
            .or_else(|| self.row_sums.then(by_sum)?)
    }

    fn words(&self, pen: &Pen) -> String {
        let lines = self.lines.iter().enumerate().map(|(part, line)| match *line {
            Line::Column(k) => (k.to_string(), pen.part(part, &shifted("n", -k))),
            Line::Diagonal(d) => (shifted("n", -d), pen.part(part, &shifted("n", -d))),
        });
        let row_sum = self.row_sums.then(|| pen.part(self.lines.len(), "n"));
        if pen.is_gp() {
            let on_lines: String = lines.map(|(k, value)| format!("k == {k}, {value}, ")).collect();
            let by_sum = row_sum.map_or("0".into(), |total| format!("my(m = k); {total} - sum(k = 0, n, if(k < m, T[n+3,k+3], k == m, 0, {on_lines}0))"));
            let mirror = if self.symmetric { "2*k > n, T[n+3,n-k+3], " } else { "" };
            return format!(
                "if({mirror}{on_lines}#a < {}, [{}][#a + 1], {by_sum})",
                self.given.len(),
                list(&self.given)
            );
        }
        let symmetry = self.symmetric.then(|| "T(n,k) = T(n,n-k)".to_owned());
        let facts = symmetry
            .into_iter()
            .chain(lines.map(|(k, value)| format!("T(n,{k}) = {value}")))
            .chain(row_sum.map(|total| format!("row sums {total}")));
        format!("{} and its other entries unexplained", list(facts))
    }

    fn rule(self, parts: Vec<Rule>) -> Rule {
        let described = self.clone();
        super::rule(
            Layout::Plain,
            parts,
            move |cell| self.value(cell),
            move |pen| described.words(pen),
        )
    }
}
