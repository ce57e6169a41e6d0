//! Polynomial equations in `x`, the generating function and its derivatives: algebraic series,
//! and linear or algebraic differential equations.
//!
//! `1 1 3 12 55 273 1428` has `A = 1 + x*A^3`.

use num_bigint::BigInt;
use seqmail_formula::evaluate::determined_terms;
use seqmail_formula::{Definition, Expr, Rule, SeriesKind, X, product, sum};
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Fp, Poly, series, sparse, whole};

use crate::attempt::Attempt;
use crate::prices::{count_bits, list_bits};

/// The factors of a product, as orders of derivative: `[0, 0, 1]` is `A^2*A'`.
type ProductShape = Vec<usize>;

/// Series are multiplied to this many terms; the rest are checked later.
const TERMS_USED: usize = 56;
/// The highest power of `A`; beyond it a full equation has more unknowns than there are terms.
const HIGHEST_DEGREE: usize = 7;
/// An equation that leaves more first terms than this undetermined is not worth stating.
const MOST_SEEDS: usize = 10;
/// The highest derivative in any set of products.
const HIGHEST_ORDER: usize = 3;
/// Equations beyond the number of products, without which a set is not tried.
const SPARE_ROWS: usize = 2;
/// The terms that an equation must determine.
const FEWEST_CHECKS: usize = 3;

/// A sparse equation has few unknowns, so its powers of `A` go further.
const HIGHEST_SPARSE_DEGREE: usize = HIGHEST_DEGREE + 2;
/// Its highest power of `x`.
const HIGHEST_SPARSE_POWER: usize = 5;
/// Its most summands beside `A` and 1.
const MOST_SUMMANDS: usize = 3;
/// With no more terms than this, it gets one summand less.
const FEW_TERMS: usize = 12;
/// How many sets of summands are fitted.
const SUPPORTS_FITTED: usize = 3;

/// Saying that the series satisfies an equation.
const METHOD_BITS: f64 = 3.0;
/// Saying that it satisfies a sparse one.
const SPARSE_BITS: f64 = 4.0;
/// Picking each summand of that from some sixty, in any order.
const SUMMAND_BITS: f64 = 5.0;

/// Each set of products that is tried, with the name of its kind.
fn shape_sets() -> Vec<(&'static str, Vec<ProductShape>)> {
    let powers =
        |degree: usize| (0..=degree).map(|power| vec![0; power]).collect::<Vec<ProductShape>>();
    let with = |mut shapes: Vec<ProductShape>, more: &[&[usize]]| {
        shapes.extend(more.iter().map(|shape| shape.to_vec()));
        shapes
    };
    let algebraic = (2..=HIGHEST_DEGREE).map(|degree| ("algebraic", powers(degree)));
    let linear = [&[&[1][..]][..], &[&[1], &[2]], &[&[1], &[2], &[3]]]
        .map(|more| ("differential-equation", with(powers(1), more)));
    let nonlinear = [
        with(powers(2), &[&[1]]),
        with(powers(2), &[&[1], &[0, 1]]),
        with(powers(3), &[&[1], &[0, 1], &[0, 0, 1]]),
        with(powers(2), &[&[1], &[0, 1], &[1, 1]]),
        vec![vec![0, 0], vec![0, 1], vec![1, 1], vec![0, 2]],
        with(powers(2), &[&[1], &[2], &[0, 1], &[1, 1], &[0, 2]]),
    ];
    algebraic
        .chain(linear)
        .chain(nonlinear.map(|shapes| ("algebraic-differential-equation", shapes)))
        .collect()
}

fn order(shapes: &[ProductShape]) -> usize {
    shapes.iter().flatten().copied().max().unwrap_or(0)
}

/// The series of each product, to `length` terms.
fn products(terms: &[Fp], shapes: &[ProductShape], length: usize) -> Vec<Vec<Fp>> {
    let derivatives: Vec<Vec<Fp>> =
        std::iter::successors(Some(terms.to_vec()), |last| Some(series::derivative(last)))
            .take(HIGHEST_ORDER + 1)
            .collect();
    let product = |shape: &ProductShape| match shape.split_first() {
        None => series::one(length),
        Some((&first, rest)) => {
            rest.iter().fold(derivatives[first][..length].to_vec(), |product, &next| {
                series::multiply(&product, &derivatives[next])
            })
        }
    };
    shapes.iter().map(product).collect()
}

fn times_x(series: &[Fp], power: usize) -> Vec<Fp> {
    std::iter::repeat_n(Fp::ZERO, power).chain(series.iter().copied()).take(series.len()).collect()
}

pub fn guess(attempt: &mut Attempt) {
    let terms = &attempt.view.residues[..attempt.view.len().min(TERMS_USED)];
    for (place, (method, shapes)) in shape_sets().into_iter().enumerate() {
        let rows = terms.len().saturating_sub(order(&shapes));
        if rows < shapes.len() + SPARE_ROWS {
            continue;
        }
        let products = products(terms, &shapes, rows);
        let columns =
            (0..).flat_map(|power| products.iter().map(move |series| times_x(series, power)));
        if let Some(weights) = first_relation(rows, columns).and_then(|weights| lift(&weights)) {
            let bits = METHOD_BITS + count_bits(place) + list_bits(&weights);
            let monomials =
                (0..).flat_map(|power| shapes.iter().map(move |shape| (power, shape.clone())));
            offer(attempt, method, bits, weights.into_iter().zip(monomials));
        }
    }
}

/// Algebraic equations `A = 1 + …` with few terms, whose degrees are too high for [`guess`].
pub fn guess_sparse(attempt: &mut Attempt) {
    let terms = &attempt.view.residues[..attempt.view.len().min(TERMS_USED)];
    let shapes: Vec<ProductShape> =
        (0..=HIGHEST_SPARSE_DEGREE).map(|power| vec![0; power]).collect();
    let products = products(terms, &shapes, terms.len());
    let monomials: Vec<(usize, usize)> = (0..=HIGHEST_SPARSE_POWER)
        .flat_map(|power| (0..shapes.len()).map(move |degree| (power, degree)))
        .skip(2)
        .collect();
    let columns: Vec<Vec<Fp>> =
        monomials.iter().map(|&(power, degree)| times_x(&products[degree], power)).collect();
    let most = if terms.len() > FEW_TERMS { MOST_SUMMANDS } else { MOST_SUMMANDS - 1 };
    for support in
        sparse::supports(terms, &[&products[0]], &columns, most).into_iter().take(SUPPORTS_FITTED)
    {
        let chosen = support.iter().map(|&index| &columns[index]).chain(&products[..2]);
        if let Some(weights) =
            first_relation(terms.len(), chosen).and_then(|weights| lift(&weights))
        {
            let bits = SPARSE_BITS + SUMMAND_BITS * support.len() as f64 + list_bits(&weights);
            let monomials = support.iter().map(|&index| monomials[index]).chain([(0, 0), (0, 1)]);
            offer(
                attempt,
                "algebraic",
                bits,
                weights
                    .into_iter()
                    .zip(monomials.map(|(power, degree)| (power, shapes[degree].clone()))),
            );
        }
    }
}

fn offer(
    attempt: &mut Attempt,
    method: &'static str,
    bits: f64,
    weighted: impl Iterator<Item = (BigInt, (usize, ProductShape))>,
) -> Option<()> {
    let view = attempt.wants(bits).then_some(attempt.view)?;
    let mut summands: Vec<(Poly, ProductShape)> = Vec::new();
    for (weight, (power, shape)) in weighted.filter(|(weight, _)| weight.bits() > 0) {
        let term = Poly::monomial(whole(weight), power);
        match summands.iter_mut().find(|(_, known)| *known == shape) {
            Some((poly, _)) => *poly = poly.plus(&term),
            None => summands.push((term, shape)),
        }
    }
    summands.sort_by_key(|(_, shape)| std::cmp::Reverse((shape.last().copied(), shape.len())));
    // A series that satisfies a linear equation alone is the linear guesser's.
    summands.first().filter(|(_, shape)| shape.len() > 1 || shape.first() > Some(&0))?;
    let terms = &view.residues[..view.len().min(TERMS_USED)];
    let sides = equation(&summands);
    // The first term is always stated, since it says which solution is meant.
    let solves = |&start: &usize| determined_terms(&sides, &terms[..start], terms.len()) == terms;
    let start = (1..=MOST_SEEDS.min(terms.len().saturating_sub(FEWEST_CHECKS)))
        .take_while(|&start| attempt.wants(bits + view.head_bits(start)))
        .find(solves)?;
    attempt
        .offer(method, bits + view.head_bits(start), || Some(sides.starting(&view.head(start)?)));
    Some(())
}

/// `Sum poly*shape = 0`.
fn equation(summands: &[(Poly, ProductShape)]) -> Definition {
    let summand = |(poly, shape): &(Poly, ProductShape)| {
        let factors = shape.iter().map(|&order| Expr::Series(order, X.into()));
        Expr::polynomial(poly.coefficients(), &X) * product(factors)
    };
    Rule::Equation(SeriesKind::Ordinary, sum(summands.iter().map(summand)), 0.into()).from(0)
}
