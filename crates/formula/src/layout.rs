//! How terms are laid out in rows: each row is as long as the last, or longer by a steady amount.

use seqmail_math::Field;

use super::{Expr, N, call};

/// No row is sought that grows by more than this many halves of a term.
const FASTEST_GROWTH: i64 = 16;
/// Keeps the place of a cell far from overflow.
const MOST_ROWS: i64 = 1 << 24;

/// The last `k` of row `n` is `floor((start + growth*n)/2)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout {
    start: i64,
    growth: i64,
}

impl Layout {
    /// Row `n` has `n + 1` terms.
    pub const PLAIN: Layout = Layout { start: 0, growth: 2 };
    /// Row `n` has `2*n + 1` terms.
    pub const WIDE: Layout = Layout { start: 0, growth: 4 };
    /// Row `n` has `floor(n/2) + 1` terms.
    pub const NARROW: Layout = Layout { start: 0, growth: 1 };

    /// The layout whose rows have these lengths. Of three rows or more, the last may be unfinished.
    pub fn of(lengths: &[usize]) -> Option<Layout> {
        let start = 2 * (*lengths.first()? as i64 - 1);
        let all = (0..=FASTEST_GROWTH).flat_map(|growth| {
            (0..=growth % 2).map(move |odd| Layout { start: start + odd, growth })
        });
        let fits = |layout: &Layout, rows: &[usize]| {
            rows.iter().zip(0..).all(|(&length, n)| layout.last(n) + 1 == length as i64)
        };
        let (last, whole) = lengths.split_last()?;
        let is_unfinished = |layout: &Layout| {
            whole.len() > 1
                && fits(layout, whole)
                && *last as i64 <= layout.last(whole.len() as i64)
        };
        let mut whole_rows = all.clone().filter(|layout| fits(layout, lengths));
        // A short start fits slow growth too, and whole steps are likelier.
        let steady = whole_rows.clone().find(|layout| layout.growth % 2 == 0);
        steady.or(whole_rows.next()).or_else(|| all.clone().find(is_unfinished))
    }

    /// Whether every row is as long as the first.
    pub fn is_table(self) -> bool {
        self.growth == 0
    }

    /// The last `k` of row `n`.
    pub fn last(self, n: i64) -> i64 {
        (self.start + self.growth * n) / 2
    }

    /// [`Layout::last`] as an expression in `n`.
    pub fn last_column(self) -> Expr {
        match self.growth % 2 {
            0 => N * (self.growth / 2) + self.start / 2,
            _ => call("floor", [(N * self.growth + self.start) / 2]),
        }
    }

    /// Each `(n, k)` in reading order.
    pub fn cells(self) -> impl Iterator<Item = (i64, i64)> {
        (0..).flat_map(move |n| (0..=self.last(n)).map(move |k| (n, k)))
    }

    /// Where `T(n,k)` stands among the terms; `None` outside the rows.
    pub fn place(self, n: i64, k: i64) -> Option<usize> {
        if !(0..MOST_ROWS).contains(&n) || !(0..=self.last(n)).contains(&k) {
            return None;
        }
        let rounded_down = self.growth % 2 * ((n + self.start % 2) / 2);
        let halves = self.start * n + self.growth * (n * (n - 1) / 2) - rounded_down;
        Some((halves / 2 + n + k) as usize)
    }

    /// `T(n,k)`, which is 0 outside the rows, if the terms reach it.
    pub fn read<F: Field>(self, terms: &[F], n: i64, k: i64) -> Option<F> {
        self.place(n, k).map_or(Some(F::of(0)), |place| terms.get(place).cloned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_the_count_of_the_cells_before_it() {
        for lengths in [[1, 2, 3, 4], [1, 1, 2, 2], [1, 2, 2, 3], [5, 5, 5, 5], [2, 5, 8, 11]] {
            let layout = Layout::of(&lengths).unwrap();
            for (place, (n, k)) in layout.cells().take(60).enumerate() {
                assert_eq!(layout.place(n, k), Some(place), "{lengths:?}");
            }
        }
    }

    #[test]
    fn only_the_last_row_may_be_short() {
        assert_eq!(Layout::of(&[1, 2, 3, 2]), Some(Layout::PLAIN));
        assert_eq!(Layout::of(&[1, 2, 4, 7, 11]), None);
    }
}
