//! Polynomial equations in `x`, the generating function and its derivatives: algebraic series,
//! and linear or algebraic differential equations.
//!
//! `1 1 3 12 55 273 1428` has `A = 1 + x*A^3`.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::{count_bits, list_bits};
use crate::analyse::notation::{self, ascending, factor, first_terms, product, sum};
use crate::analyse::page::Wording;
use crate::analyse::rule::{Rule, unfold, unfold_gp};
use crate::math::linear::{first_relation, lift};
use crate::math::{Field, Fp, Poly, Q, residues, series, sparse, whole};

/// The factors of a product, as orders of derivative: `[0, 0, 1]` is `A^2*A'`.
type Shape = Vec<usize>;

const TERMS_USED: usize = 56;
const HIGHEST_DEGREE: usize = 7;
const HIGHEST_ORDER: usize = 3;

/// Each set of products that is tried, with the name of its kind.
fn shape_sets() -> Vec<(&'static str, Vec<Shape>)> {
    let powers = |degree: usize| (0..=degree).map(|power| vec![0; power]).collect::<Vec<Shape>>();
    let with = |mut shapes: Vec<Shape>, more: &[&[usize]]| {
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

fn order(shapes: &[Shape]) -> usize {
    shapes.iter().flatten().copied().max().unwrap_or(0)
}

/// The series of each product, to `length` terms.
fn products(terms: &[Fp], shapes: &[Shape], length: usize) -> Vec<Vec<Fp>> {
    let derivatives: Vec<Vec<Fp>> =
        std::iter::successors(Some(terms.to_vec()), |last| Some(series::derivative(last)))
            .take(HIGHEST_ORDER + 1)
            .collect();
    let product = |shape: &Shape| match shape.split_first() {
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
        if rows < shapes.len() + 2 {
            continue;
        }
        let products = products(terms, &shapes, rows);
        let columns =
            (0..).flat_map(|power| products.iter().map(move |series| times_x(series, power)));
        if let Some(weights) = first_relation(rows, columns).and_then(|weights| lift(&weights)) {
            let bits = 3.0 + count_bits(place) + list_bits(&weights);
            let monomials =
                (0..).flat_map(|power| shapes.iter().map(move |shape| (power, shape.clone())));
            offer(attempt, method, bits, weights.into_iter().zip(monomials));
        }
    }
}

/// Algebraic equations `A = 1 + …` with few terms, whose degrees are too high for [`guess`].
pub fn guess_sparse(attempt: &mut Attempt) {
    let terms = &attempt.view.residues[..attempt.view.len().min(TERMS_USED)];
    let shapes: Vec<Shape> = (0..=HIGHEST_DEGREE + 2).map(|power| vec![0; power]).collect();
    let products = products(terms, &shapes, terms.len());
    let monomials: Vec<(usize, usize)> = (0..=5)
        .flat_map(|power| (0..shapes.len()).map(move |degree| (power, degree)))
        .skip(2)
        .collect();
    let columns: Vec<Vec<Fp>> =
        monomials.iter().map(|&(power, degree)| times_x(&products[degree], power)).collect();
    let most = if terms.len() > 12 { 3 } else { 2 };
    for support in sparse::supports(terms, &[&products[0]], &columns, most).into_iter().take(3) {
        let chosen = support.iter().map(|&index| &columns[index]).chain(&products[..2]);
        if let Some(weights) =
            first_relation(terms.len(), chosen).and_then(|weights| lift(&weights))
        {
            let bits = 4.0 + 5.0 * support.len() as f64 + list_bits(&weights);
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
    weighted: impl Iterator<Item = (BigInt, (usize, Shape))>,
) -> Option<()> {
    let view = attempt.wants(bits).then_some(attempt.view)?;
    let mut summands: Vec<(Poly, Shape)> = Vec::new();
    for (weight, (power, shape)) in weighted.filter(|(weight, _)| weight.bits() > 0) {
        let term = Poly::monomial(whole(weight), power);
        match summands.iter_mut().find(|summand| summand.1 == shape) {
            Some(summand) => summand.0 = summand.0.plus(&term),
            None => summands.push((term, shape)),
        }
    }
    summands.sort_by_key(|(_, shape)| std::cmp::Reverse((shape.last().copied(), shape.len())));
    // A series that satisfies a linear equation alone is the linear guesser's.
    summands.first().filter(|(_, shape)| shape.len() > 1 || shape.first() > Some(&0))?;
    let terms = &view.residues[..view.len().min(TERMS_USED)];
    let equation = Equation::new(summands, terms)?;
    let mut solver = Solver::new(&equation, residues);
    let wrong: Vec<bool> =
        (0..terms.len()).map(|n| solver.next(&terms[..n]) != Some(terms[n])).collect();
    // The first term is always stated, since it says which solution is meant.
    let start = wrong.iter().rposition(|&wrong| wrong).map_or(1, |last| last + 1);
    attempt.offer(method, bits + view.head_bits(start), || {
        Some(equation.rule(view.exact().filter(|_| start + 2 < terms.len())?[..start].to_vec()))
    });
    Some(())
}

#[derive(Clone)]
struct Equation {
    summands: Vec<(Poly, Shape)>,
    order: usize,
    /// Term `n` first shows in coefficient `n + delay - order` of the equation.
    delay: usize,
}

impl Equation {
    fn new(summands: Vec<(Poly, Shape)>, terms: &[Fp]) -> Option<Equation> {
        let shapes: Vec<Shape> = summands.iter().map(|summand| summand.1.clone()).collect();
        let (order, middle) = (order(&shapes), terms.len() / 2);
        let mut disturbed = terms.to_vec();
        disturbed[middle] += Fp::from(0x5eed);
        let length = terms.len() - order;
        let scaled: Vec<Vec<Fp>> = summands
            .iter()
            .zip(products(&disturbed, &shapes, length))
            .map(|(summand, product)| {
                series::multiply(&residues(&summand.0.padded(length)), &product)
            })
            .collect();
        let first_change = (0..length)
            .find(|&n| !scaled.iter().fold(Fp::ZERO, |sum, series| sum + series[n]).is_nil())?;
        Some(Equation { summands, order, delay: (first_change + order).checked_sub(middle)? })
    }

    fn text(&self, function: &str) -> String {
        let lead = self.summands[0]
            .0
            .coefficients()
            .iter()
            .find(|weight| !weight.is_nil())
            .map_or(whole(1), Q::signum);
        sum(self.summands.iter().map(|(poly, shape)| {
            let powers = shape.chunk_by(|x, y| x == y).map(|run| {
                notation::power(&format!("{function}{}", "'".repeat(run[0])), run.len() as i64)
            });
            let zeros = poly.coefficients().iter().take_while(|weight| weight.is_nil()).count();
            let rest = Poly::new(poly.coefficients()[zeros..].to_vec());
            let unit = rest.primitive().scaled(&rest.primitive().at(&whole(0)).signum());
            let bracket =
                if unit.degree() > 0 { factor(&ascending(&unit, "x")) } else { String::new() };
            (
                rest.at(&whole(0)) / unit.at(&whole(0)) * &lead,
                product([notation::power("x", zeros as i64), bracket].into_iter().chain(powers)),
            )
        }))
    }

    fn rule(self, seeds: Vec<Q>) -> Rule {
        let (equation, first) = (self.clone(), seeds.clone());
        let terms = move |count| {
            let mut solver = Solver::new(&equation, <[Q]>::to_vec);
            unfold(&first, count, |before| solver.next(before))
        };
        let rule = Rule::new(terms, move |_, name, _| {
            let function = name.to_uppercase();
            let start = first_terms(name, 0, &seeds);
            let text = format!(
                "{function}(x) = Sum_{{n>=0}} {name}(n)*x^n satisfies {} = 0, {start}",
                self.text(&function)
            );
            let place = notation::shifted("i", self.delay as i64 - self.order as i64 - 1);
            let error = format!(
                "a[i] = t - 1; my(A = Polrev(a[1..i]) + O(x^(i+{}))); polcoef({}, {place})",
                self.delay + 1,
                self.text("A")
            );
            Wording::new(
                text,
                0,
                unfold_gp(
                    &seeds,
                    &format!("my(r = vector(2, t, {error})); a[i] = r[1]/(r[1] - r[2])"),
                ),
            )
        });
        rule.costly()
    }
}

/// Solves for one term after another, recomputing only the coefficients that a new term changes.
struct Solver<'a, F> {
    equation: &'a Equation,
    weights: Vec<Vec<F>>,
    /// Every leading part of every shape, shortest first, with its series.
    products: Vec<(&'a [usize], Vec<F>)>,
    /// The coefficients before this one are final.
    settled: usize,
}

impl<'a, F: Field> Solver<'a, F> {
    fn new(equation: &'a Equation, convert: fn(&[Q]) -> Vec<F>) -> Self {
        let mut parts: Vec<&[usize]> = equation
            .summands
            .iter()
            .flat_map(|(_, shape)| (0..=shape.len()).map(|length| &shape[..length]))
            .collect();
        parts.sort_by_key(|part| (part.len(), *part));
        parts.dedup();
        let weights =
            equation.summands.iter().map(|(poly, _)| convert(poly.coefficients())).collect();
        Solver {
            equation,
            weights,
            products: parts.into_iter().map(|part| (part, Vec::new())).collect(),
            settled: 0,
        }
    }

    fn series(&self, shape: &[usize]) -> &[F] {
        self.products.iter().find(|product| product.0 == shape).map_or(&[], |product| &product.1)
    }

    /// Coefficient `place` of the equation, if the term after `before` is `next` and the rest are 0.
    fn error(&mut self, before: &[F], next: F, place: usize) -> F {
        let term = |n: usize| {
            before
                .get(n)
                .cloned()
                .unwrap_or_else(|| if n == before.len() { next.clone() } else { F::of(0) })
        };
        let derivative = |order: usize| -> Vec<F> {
            (0..=place)
                .rev()
                .map(|n| {
                    (n + 1..=n + order)
                        .fold(term(n + order), |value, k| value.times(&F::of(k as i64)))
                })
                .collect()
        };
        let reversed: Vec<Vec<F>> = (0..=self.equation.order).map(derivative).collect();
        for index in 0..self.products.len() {
            let from = self.settled.min(self.products[index].1.len());
            let coefficient = |n: usize| match self.products[index].0.split_last() {
                None => F::of(i64::from(n == 0)),
                Some((&last, [])) => reversed[last][place - n].clone(),
                Some((&last, rest)) => F::dot(self.series(rest), &reversed[last][place - n..]),
            };
            let fresh: Vec<F> = (from..=place).map(coefficient).collect();
            self.products[index].1.splice(from.., fresh);
        }
        self.settled = before.len().saturating_sub(self.equation.order);
        let parts =
            self.equation.summands.iter().zip(&self.weights).flat_map(|((_, shape), weights)| {
                weights.iter().zip(self.series(shape).iter().rev())
            });
        parts.fold(F::of(0), |sum, (weight, coefficient)| sum.plus(&weight.times(coefficient)))
    }

    fn next(&mut self, before: &[F]) -> Option<F> {
        let place = (before.len() + self.equation.delay).checked_sub(self.equation.order)?;
        let [at_zero, at_one] = [0, 1].map(|value| self.error(before, F::of(value), place));
        Some(at_zero.times(&at_zero.minus(&at_one).reciprocal()?))
    }
}
