//! Products, quotients and convolutions of two entries. The terms are divided by each well-known
//! entry in turn, and the shape index is asked about what remains.

use seqmail_formula::{Definition, Expr, K, N, Operator, Range, call};
use seqmail_math::shape::{LONGEST_WINDOW, Shape};
use seqmail_math::{Field, Fp, Q, series};
use seqmail_table::{Row, Rows, Table};

use super::{LATE_WINDOW, MOST_HITS, beside, scan_chunks, scanned, single};
use crate::attempt::source::Source;
use crate::attempt::view::View;
use crate::attempt::{Attempt, Guess};
use crate::transform::VIEW_TERMS;

/// How many entries with the remainder's shape are compared with it.
const TRIED: usize = 24;
/// The scan divides only a few terms more than the longest shape reads.
const TERMS_USED: usize = LONGEST_WINDOW + 3;
/// Of the scanned entries, only the best-known one in this many is also tried shifted.
const SHIFTED_ONE_IN: usize = 3;
/// Each hit is divided out exactly, which is slow, so fewer than usual are followed up.
const FOLLOWED_UP: usize = MOST_HITS / 6;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Product,
    Quotient,
    Convolution,
    BinomialConvolution,
    DirichletConvolution,
}

/// Each with its cost in bits, and how many times slower than a scan it is.
const OPERATIONS: [(Operation, f64, usize); 5] = [
    (Operation::Product, 3.0, 8),
    (Operation::Quotient, 4.0, 30),
    (Operation::Convolution, 3.5, 12),
    (Operation::BinomialConvolution, 5.5, 60),
    (Operation::DirichletConvolution, 4.0, 25),
];

impl Operation {
    /// What combines with the entry to give the terms. Where a product's entry is 0, that is taken as 0.
    fn remainder<F: Field>(self, terms: &[F], entry: &[F]) -> Option<Vec<F>> {
        match self {
            Operation::Product => {
                let nonzero: Vec<F> = entry
                    .iter()
                    .map(|term| if term.is_nil() { F::of(1) } else { term.clone() })
                    .collect();
                Some(
                    terms.iter().zip(F::reciprocals(&nonzero)?).map(|(x, y)| x.times(&y)).collect(),
                )
            }
            Operation::Quotient => Some(terms.iter().zip(entry).map(|(x, y)| x.times(y)).collect()),
            Operation::Convolution => series::divide(terms, entry),
            Operation::BinomialConvolution => Some(series::times_factorials(
                &series::divide(
                    &series::over_factorials(terms, 0),
                    &series::over_factorials(entry, 0),
                )?,
                0,
            )),
            Operation::DirichletConvolution => series::dirichlet_divide(terms, entry),
        }
    }

    fn combine(self, entry: &Source, rest: &Definition) -> Definition {
        let base = i64::from(self == Operation::DirichletConvolution);
        let pair = |left: Expr, right: Expr| entry.term(&left, base) * rest.at(&right, base);
        let convolution =
            |summand| Expr::fold(Operator::Sum, 'k', Range::Between(0.into(), N), summand);
        let formula = match self {
            Operation::Product => pair(N, N),
            Operation::Quotient => rest.at(&N, base) / entry.term(&N, base),
            Operation::Convolution => convolution(pair(K, N - K)),
            Operation::BinomialConvolution => {
                convolution(call("binomial", [N, K]) * pair(K, N - K))
            }
            Operation::DirichletConvolution => {
                Expr::fold(Operator::Sum, 'd', Range::Divisors(N), pair('d'.into(), N / 'd'))
            }
        };
        Definition::term(base, formula)
    }
}

pub fn guess<'a>(attempt: &mut Attempt<'a>) {
    let (view, table) = (attempt.view, attempt.table);
    let places = 0..view.len().min(TERMS_USED);
    for (operation, bits, weight) in OPERATIONS {
        let count = scanned(attempt, weight);
        let mut hits = scan_chunks(attempt, count, |rows| {
            let aligned = rows
                .iter()
                .flat_map(|&row| [(row, 0), (row, 1)])
                .filter(|(row, shift)| *shift == 0 || row.rank() < count / SHIFTED_ONE_IN)
                // With a constant entry, each operation is one of the transforms.
                .filter(|(row, _)| row.head().windows(2).any(|pair| pair[0] != pair[1]));
            let rests = aligned.filter_map(|(row, shift)| {
                let entry = beside(row, shift, &places)?;
                Some(((row, shift), operation.remainder(&view.residues[places.clone()], entry)?))
            });
            let priced = |((row, shift), bits): ((Row<'a>, i64), f64)| {
                (Source::bits(row.rank(), shift) + bits, row, shift)
            };
            like_entries(table, rests).into_iter().map(priced).collect()
        });
        hits.sort_by(|(x, ..), (y, ..)| x.total_cmp(y));
        for (least_bits, row, shift) in hits.into_iter().take(FOLLOWED_UP) {
            if attempt.wants(bits + least_bits) {
                offer(attempt, operation, bits, row, shift);
            }
        }
    }
}

/// Those of the lists that open like some entry, up to scale and shift, with the cost of naming it.
pub fn like_entries<T>(table: &Table, rests: impl Iterator<Item = (T, Vec<Fp>)>) -> Vec<(T, f64)> {
    let shaped = rests.filter_map(|(source, mut rest)| {
        rest.truncate(TERMS_USED);
        let shape_from = |start: usize| Some((start, Shape::of(rest.get(start..)?)?));
        let (start, shape) = [LATE_WINDOW, 1].into_iter().find_map(shape_from)?;
        Some((shape, (source, start, rest)))
    });
    let (shapes, rests): (Vec<Shape>, Vec<_>) = shaped.unzip();
    let matched =
        Shape::keys(&shapes).into_iter().zip(rests).filter_map(|(key, (source, start, rest))| {
            let is_like = |&(row, place): &(Row<'_>, usize)| {
                is_affine_image(&rest[1..], row, place as i64 + 1 - start as i64)
            };
            let (row, _) = table.with_shape(key).take(TRIED).find(is_like)?;
            Some((source, Source::bits(row.rank(), 0)))
        });
    matched.collect()
}

/// The cheapest entry that gives these terms, up to scale and shift, and goes on beyond them.
pub fn explain_rest(attempt: &Attempt, rest: &[Q]) -> Option<Guess> {
    let view = View::of(rest);
    let mut inner = attempt.on(&view, f64::INFINITY);
    single::probe(&mut inner);
    inner
        .finish()
        .into_iter()
        .find(|guess| guess.definition.terms(rest.len() + 1).len() > rest.len())
}

fn is_affine_image(rest: &[Fp], row: Row<'_>, shift: i64) -> bool {
    let Some(entry) = beside(row, shift, &(0..rest.len())) else {
        return false;
    };
    let Some(other) = rest.iter().position(|&term| term != rest[0]) else {
        return false;
    };
    rest.iter().zip(entry).all(|(&x, &y)| {
        (x - rest[0]) * (entry[other] - entry[0]) == (y - entry[0]) * (rest[other] - rest[0])
    })
}

fn offer(
    attempt: &mut Attempt,
    operation: Operation,
    bits: f64,
    row: Row<'_>,
    shift: i64,
) -> Option<()> {
    let (source, terms) = (Source::new(row, shift), attempt.view.exact()?);
    let entry = source.from(0);
    let length = terms.len().min(VIEW_TERMS).min(entry.len());
    let rest = explain_rest(attempt, &operation.remainder(&terms[..length], &entry[..length])?)?;
    let bits = bits + Source::bits(row.rank(), shift) + rest.bits;
    attempt.offer("two-entries", bits, || Some(operation.combine(&source, &rest.definition)));
    Some(())
}
