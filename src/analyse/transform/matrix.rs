//! Transforms by a lower triangular matrix, given by the way back: `a(n) = Sum_k K(n,k)*b(k)`.

use std::sync::OnceLock;

use num_bigint::BigInt;

use super::{Family, WayBack};
use crate::analyse::notation::shifted;
use crate::analyse::view::VIEW_TERMS;
use crate::math::counting::Counts;
use crate::math::{Field, Fp, Q};

pub type Kernel = fn(&Counts, i64, i64) -> BigInt;

/// Enough rows for a view and its predictions.
const SHARED_ROWS: usize = 2 * VIEW_TERMS;
static SHARED: Counts = Counts::new(SHARED_ROWS);

pub struct Matrix {
    /// The first index of both sequences.
    base: i64,
    /// `K(n,k)` as text, or a function of `n/d` for a sum over the divisors `d` of `n`.
    text: &'static str,
    over_divisors: bool,
    /// Its diagonal is 1 or -1.
    kernel: Kernel,
    residues: OnceLock<Vec<Vec<Fp>>>,
}

impl Matrix {
    pub fn new(base: i64, text: &'static str, kernel: Kernel) -> Matrix {
        Matrix { base, text, over_divisors: false, kernel, residues: OnceLock::new() }
    }

    /// A kernel that is 0 unless `k` divides `n`.
    pub fn dirichlet(text: &'static str, kernel: Kernel) -> Matrix {
        Matrix { over_divisors: true, ..Matrix::new(1, text, kernel) }
    }

    fn rows<F: Field>(&self, count: usize) -> Vec<Vec<F>> {
        let own = Counts::new(2 * count);
        let counts = if count < SHARED_ROWS { &SHARED } else { &own };
        let entry = |n: i64, k: i64| {
            if self.over_divisors && n % k != 0 {
                F::of(0)
            } else {
                F::of_big(&(self.kernel)(counts, n, k))
            }
        };
        (self.base..).take(count).map(|n| (self.base..=n).map(|k| entry(n, k)).collect()).collect()
    }
}

fn solve<F: Field>(rows: &[Vec<F>], terms: &[F]) -> Vec<F> {
    let mut image: Vec<F> = Vec::with_capacity(terms.len());
    for (row, term) in rows.iter().zip(terms) {
        image.push(term.minus(&F::dot(row, &image)).times(&row[image.len()]));
    }
    image
}

impl Family for Matrix {
    fn modular(&self, terms: &[Fp]) -> Option<Vec<Fp>> {
        Some(solve(self.residues.get_or_init(|| self.rows(VIEW_TERMS)), terms))
    }

    fn exact(&self, terms: &[Q]) -> Option<Vec<Q>> {
        Some(solve(&self.rows(terms.len()), terms))
    }

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        Some(self.rows(image.len()).iter().map(|row| Q::dot(row, image)).collect())
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        let (base, weight) = (
            self.base,
            if self.text.is_empty() { String::new() } else { format!("{}*", self.text) },
        );
        let (template, sum) = if self.over_divisors {
            (format!("a[n] = Sum_{{d|n}} {weight}b[d]"), format!("sumdiv(n, d, {weight}b[d])"))
        } else {
            (
                format!("a[n] = Sum_{{k={base}..n}} {weight}b[k]"),
                format!("sum(k = {base}, n, {weight}b[{}])", shifted("k", 1 - base)),
            )
        };
        WayBack::from(base, template, crate::analyse::rule::each_gp(base, &sum))
    }
}
