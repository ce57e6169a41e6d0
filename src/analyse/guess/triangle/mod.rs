//! Triangles read by rows. An array read by antidiagonals is one too, with `A(n-k, k) = T(n,k)`.

pub mod edges;
pub mod lines;
pub mod product;
pub mod recurrence;

use crate::analyse::attempt::{Attempt, Guess};
use crate::analyse::notation::shifted;
use crate::analyse::page::{Part, Wording};
use crate::analyse::rule::{Rule, unfold};
use crate::math::{Field, Q};

const METHOD: &str = "triangle";

/// Four full rows: fewer say nothing.
const FEWEST_TERMS: usize = 10;

/// How long the rows are.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Plain,
    /// Row `n` has `2*n + 1` terms.
    Wide,
    /// Row `n` has `floor(n/2) + 1` terms.
    Narrow,
}

impl Layout {
    /// The last `k` of row `n`.
    pub fn last(self, n: i64) -> i64 {
        match self {
            Layout::Plain => n,
            Layout::Wide => 2 * n,
            Layout::Narrow => n / 2,
        }
    }

    fn last_text(self) -> &'static str {
        match self {
            Layout::Plain => "n",
            Layout::Wide => "2*n",
            Layout::Narrow => "floor(n/2)",
        }
    }

    /// Each `(n, k)` in reading order.
    pub fn cells(self) -> impl Iterator<Item = (i64, i64)> {
        (0..).flat_map(move |n| (0..=self.last(n)).map(move |k| (n, k)))
    }

    /// Where `T(n,k)` stands among the terms; `None` outside the triangle.
    pub fn place(self, n: i64, k: i64) -> Option<usize> {
        let before = match self {
            Layout::Plain => n * (n + 1) / 2,
            Layout::Wide => n * n,
            Layout::Narrow => (n + 1) * (n + 1) / 4,
        };
        (n >= 0 && (0..=self.last(n)).contains(&k)).then_some((before + k) as usize)
    }

    /// `T(n,k)`, which is 0 outside the triangle, if the terms reach it.
    fn read<F: Field>(self, terms: &[F], n: i64, k: i64) -> Option<F> {
        self.place(n, k).map_or(Some(F::of(0)), |place| terms.get(place).cloned())
    }

    /// The terms along a line, whose `i`-th cell is `cell(i)`.
    fn line(self, terms: &[Q], cell: impl Fn(i64) -> (i64, i64)) -> Vec<Q> {
        (0..).map(cell).map_while(|(n, k)| terms.get(self.place(n, k)?).cloned()).collect()
    }
}

/// Explains a column or a diagonal, far enough for the next row.
fn explain_line(attempt: &Attempt, line: &[Q]) -> Option<Guess> {
    super::explain_part(attempt, line, 1)
}

/// What the formula for one cell sees.
struct Cell<'a> {
    n: i64,
    k: i64,
    before: &'a [Q],
    /// The terms of the rules that the triangle leans on.
    parts: &'a [Vec<Q>],
}

impl Cell<'_> {
    fn part(&self, part: usize, index: i64) -> Option<Q> {
        self.parts[part].get(usize::try_from(index).ok()?).cloned()
    }
}

/// Writes terms of parts and of the triangle, in a statement or in PARI/GP.
struct Pen<'a> {
    /// `None` for PARI/GP.
    parts: Option<&'a [Part]>,
}

impl Pen<'_> {
    fn is_gp(&self) -> bool {
        self.parts.is_none()
    }

    fn part(&self, part: usize, index: &str) -> String {
        self.parts.map_or_else(
            || format!("P[{}][{}]", part + 1, shifted(index, 1)),
            |parts| parts[part].at(index, 0),
        )
    }

    fn cell(&self, n: &str, k: &str) -> String {
        // The program's matrix has a margin of zeros.
        if self.is_gp() {
            format!("T[{},{}]", shifted(n, 3), shifted(k, 3))
        } else {
            format!("T({n},{k})")
        }
    }
}

/// A triangle whose cells are computed in reading order. `words` gives the rule in a statement,
/// and the value of `T(n,k)` in PARI/GP.
fn rule(
    layout: Layout,
    parts: Vec<Rule>,
    value: impl Fn(&Cell) -> Option<Q> + Send + Sync + 'static,
    words: impl Fn(&Pen) -> String + Send + Sync + 'static,
) -> Rule {
    let described = parts.clone();
    let terms = move |count: usize| {
        let rows = layout.cells().nth(count).map_or(0, |(n, _)| n as usize + 1);
        let parts: Vec<Vec<Q>> = parts.iter().map(|part| part.terms(rows)).collect();
        let mut cells = layout.cells();
        unfold(&[], count, |before| {
            cells.next().and_then(|(n, k)| value(&Cell { n, k, before, parts: &parts }))
        })
    };
    let rule = Rule::new(terms, move |page, name, wished| {
        let parts: Vec<Part> = described.iter().map(|part| page.part(part, Some(0))).collect();
        let last = layout.last_text();
        let text = format!(
            "{name} is the triangle T(n,k), 0 <= k <= {last}, read by rows, with {}",
            words(&Pen { parts: Some(&parts) })
        );
        let calls = crate::analyse::notation::list(parts.iter().map(|part| part.gp("R")));
        let step = format!(
            "T[n+3,k+3] = {}; listput(a, T[n+3,k+3]); if(#a == N, return(Vec(a)))",
            words(&Pen { parts: None })
        );
        let rows = if layout == Layout::Narrow { "sqrtint(4*N)" } else { "sqrtint(2*N) + 1" };
        Wording::new(
            text,
            wished.unwrap_or(0),
            format!(
                "my(a = List(), R = {rows}, P = [{calls}], T = matrix(R+3, 2*R+5)); for(n = 0, R, for(k = 0, {last}, {step}))"
            ),
        )
    });
    rule.costly()
}
