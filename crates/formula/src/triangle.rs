//! Triangles and tables, read by rows. An array read by antidiagonals is a triangle too, with
//! `A(n-k, k) = T(n,k)`.

use super::{Expr, K, Layout, N, Sequence};

/// A cell takes its value from the first of these that applies: the symmetry, a line, the top
/// row, the definition's first terms, the formula, the row sum.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Triangle {
    pub layout: Layout,
    /// The `n` and `k` of the first cell.
    pub corner: (i64, i64),
    /// Whether each row reads the same backwards.
    pub symmetric: bool,
    /// A column and the value there, both in `n`.
    pub lines: Vec<(Expr, Expr)>,
    /// The first row of a table, in `k`.
    pub top: Option<Expr>,
    /// `T(n,k)`, perhaps from earlier cells; `None` if the other cells are unexplained.
    pub formula: Option<Expr>,
    /// In `n`. It gives the last unexplained cell of a row.
    pub row_sum: Option<Expr>,
}

impl Triangle {
    /// The triangle with this `T(n,k)`, for `0 <= k <= n`.
    pub fn of(formula: Expr) -> Triangle {
        Triangle {
            layout: Layout::PLAIN,
            corner: (0, 0),
            symmetric: false,
            lines: Vec::new(),
            top: None,
            formula: Some(formula),
            row_sum: None,
        }
    }

    /// `T(n,k)`, a cell of the triangle being defined.
    pub fn cell(n: Expr, k: Expr) -> Expr {
        Expr::Term(Sequence::Own, [n, k].into())
    }

    /// The same cells, with the first at `corner`.
    pub fn renumbered(&self, corner: (i64, i64)) -> Triangle {
        let (down, right) = (corner.0 - self.corner.0, corner.1 - self.corner.1);
        let moved = |expr: &Expr| {
            let cells_moved = expr.rewrite(&|node| match node {
                Expr::Term(Sequence::Own, all) if all.len() == 2 => {
                    Some(Triangle::cell(&all[0] + down, &all[1] + right))
                }
                _ => None,
            });
            cells_moved.substitute('n', &(N - down)).substitute('k', &(K - right))
        };
        Triangle {
            corner,
            lines: self.lines.iter().map(|(k, value)| (moved(k) + right, moved(value))).collect(),
            top: self.top.as_ref().map(moved),
            formula: self.formula.as_ref().map(moved),
            row_sum: self.row_sum.as_ref().map(moved),
            ..*self
        }
    }

    /// Whether the formula may read a cell outside the rows, which counts as 0.
    pub fn reads_outside(&self) -> bool {
        let is_edged = self.layout.is_table() && self.top.is_some() && !self.lines.is_empty();
        let is_near = |index: &Expr, own: Expr| matches!((own - index).as_integer(), Some(0 | 1));
        self.formula.iter().flat_map(Expr::nodes).any(|node| match node {
            Expr::Term(Sequence::Own, all) => {
                !(is_edged && is_near(&all[0], N) && is_near(&all[1], K))
            }
            _ => false,
        })
    }

    /// Whether every cell has a rule.
    pub fn is_complete(&self) -> bool {
        self.formula.is_some()
            || self.layout.is_table() && self.lines.len() as i64 > self.layout.last(0)
    }

    /// The last `k` of row `n`, counted from the corner.
    pub fn last_column(&self) -> Expr {
        self.layout.last_column().substitute('n', &(N - self.corner.0)) + self.corner.1
    }
}
