//! Transforms by a lower triangular matrix, given by their inverse: `a(n) = Sum_k K(n,k)*b(k)`.

use std::sync::OnceLock;

use seqmail_formula::{Definition, Expr, K, N, Operator, Range, Rule, SeriesKind, Triangle, call};
use seqmail_math::{Field, Fp, Q, residues};

use super::family::{Family, VIEW_TERMS};

/// Most lists are short, and would otherwise wait for rows that they do not reach.
const SIZES: [usize; 3] = [12, 32, VIEW_TERMS];

type Rows = (Vec<Vec<Q>>, Vec<Vec<Fp>>);

pub struct Matrix {
    /// The first index of both sequences.
    base: i64,
    /// `K(n,k)`, whose diagonal is 1 or -1; or `K(n,d)` for a sum over the divisors `d` of `n`.
    pub kernel: Expr,
    over_divisors: bool,
    /// What the sum does to a generating function `A` of each kind, where that is simple.
    on_series: Vec<(SeriesKind, Expr)>,
    /// For each of the [`SIZES`], the rows and their residues.
    rows: [OnceLock<Rows>; SIZES.len()],
}

impl Matrix {
    pub fn new(base: i64, kernel: &str) -> Matrix {
        Matrix {
            base,
            kernel: Expr::known(kernel),
            over_divisors: false,
            on_series: Vec::new(),
            rows: Default::default(),
        }
    }

    pub fn dirichlet(kernel: &str) -> Matrix {
        Matrix { over_divisors: true, ..Matrix::new(1, kernel) }
    }

    pub fn on_gf(mut self, template: &str) -> Matrix {
        self.on_series.push((SeriesKind::Ordinary, Expr::known(template)));
        self
    }

    pub fn on_egf(mut self, template: &str) -> Matrix {
        self.on_series.push((SeriesKind::Exponential, Expr::known(template)));
        self
    }

    /// Enough for so many terms.
    fn rows(&self, count: usize) -> &Rows {
        let which = SIZES.partition_point(|&size| size < count.min(VIEW_TERMS));
        let size = SIZES[which];
        self.rows[which].get_or_init(|| {
            let entry = match self.over_divisors {
                // Where `k` does not divide `n`, the kernel is read at `d = n` and then dropped.
                true => {
                    let divides = call("=", [call("mod", [N, K]), 0.into()]);
                    self.kernel.substitute('d', &(N + (K - N) * &divides)) * divides
                }
                false => self.kernel.clone(),
            };
            let triangle = Triangle { corner: (self.base, self.base), ..Triangle::of(entry) };
            let mut cells =
                Rule::Triangle(triangle.into()).from(0).terms(size * (size + 1) / 2).into_iter();
            let rows = (1..=size).map(|length| Vec::from_iter(cells.by_ref().take(length)));
            rows.map(|row| (row.clone(), residues(&row))).unzip()
        })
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
        Some(solve(&self.rows(terms.len()).1, terms))
    }

    fn exact(&self, terms: &[Q]) -> Option<Vec<Q>> {
        Some(solve(&self.rows(terms.len()).0, terms))
    }

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        let (index, range) = match self.over_divisors {
            true => ('d', Range::Divisors(N)),
            false => ('k', Range::Between(self.base.into(), N)),
        };
        let summand = &self.kernel * image.at(&index.into(), self.base);
        let total = Definition::term(self.base, Expr::fold(Operator::Sum, index, range, summand));
        let series = self.on_series.iter().filter_map(|(kind, template)| {
            super::family::through_series(image, *kind, self.base, template)
        });
        [total].into_iter().chain(series).collect()
    }
}
