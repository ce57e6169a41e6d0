//! Generating functions that satisfy a quadratic equation, written with a square root.
//!
//! `1 1 2 5 14 42` has `2/(1 + sqrt(1 - 4*x))`.

use seqmail_formula::simplify::{polynomial, quotient, shortest};
use seqmail_formula::{Definition, Expr, Rule, SeriesKind, X};
use seqmail_math::{Field, Poly, Q, exact_power, series, whole};

use super::fit::{self, Columns};

/// The two signs of the root differ within this many terms.
const COMPARED: usize = 16;

/// `x^power * A^degree` for the degrees up to 2, by rising power.
struct Quadratic;

impl Columns for Quadratic {
    fn column<F: Field>(&self, terms: &[F], index: usize) -> Vec<F> {
        let power = match index % 3 {
            0 => series::one(terms.len()),
            1 => terms.to_vec(),
            _ => series::multiply(terms, terms),
        };
        std::iter::repeat_n(F::of(0), index / 3).chain(power).take(terms.len()).collect()
    }
}

/// The shortest, from origin 0.
pub fn forms(terms: &[Q]) -> Option<Definition> {
    let [c, b, a] = &fit::unzipped(&fit::relation(&Quadratic, terms, usize::MAX)?, 3)[..] else {
        return None;
    };
    (!a.is_zero() && !c.is_zero()).then_some(())?;
    let (outside, radicand) = split_square(&b.times(b).plus(&a.times(c).scaled(&whole(-4))))?;
    let root = polynomial(&radicand, &X).sqrt();
    let with_sign = |sign: i64| {
        let (minus_b, signed) = (b.scaled(&whole(-1)), outside.scaled(&whole(sign)));
        let (twice_a, twice_c) = (a.scaled(&whole(2)), c.scaled(&whole(2)));
        let rational = quotient(&minus_b, &twice_a, &X);
        [
            binomial_over([&minus_b, &signed], &root, &twice_a),
            binomial_over([&minus_b, &signed.scaled(&whole(-1))], &root, &twice_c).pow(-1),
            binomial_over([&signed.times(&radicand), &minus_b], &root, &twice_a) / &root,
            &rational + quotient(&signed.times(&radicand), &twice_a, &X) / &root,
            rational + quotient(&signed, &twice_a, &X) * &root,
        ]
    };
    let define = |series: &Expr| Rule::Series(SeriesKind::Ordinary, series.clone()).from(0);
    let compared = &terms[..COMPARED.min(terms.len())];
    let forms = [1, -1]
        .into_iter()
        .map(with_sign)
        .find(|forms| define(&forms[0]).terms(compared.len()) == compared)?;
    forms.iter().map(|form| define(&shortest(form))).min_by_key(Definition::size)
}

/// `(u + v*root)/below`, with what `u` and `v` share outside the bracket.
fn binomial_over([u, v]: [&Poly; 2], root: &Expr, below: &Poly) -> Expr {
    let weights = seqmail_math::linear::primitive(&[u.coefficients(), v.coefficients()].concat());
    let first =
        u.coefficients().iter().chain(v.coefficients()).zip(weights).find(|pair| !pair.0.is_nil());
    let content = first.map_or(whole(1), |(weight, reduced)| weight / whole(reduced));
    let both_signs = [1, -1].map(|sign| {
        let common = u.gcd(v).scaled(&(&content * whole(sign)));
        let [u, v] =
            [u, v].map(|side| polynomial(&side.divided_by(&common).unwrap_or_default(), &X));
        (u + v * root) * quotient(&common, below, &X)
    });
    seqmail_formula::simplify::least(both_signs).unwrap_or(X)
}

/// `outside^2 * radicand`, where the radicand is squarefree and starts with 1.
fn split_square(poly: &Poly) -> Option<(Poly, Poly)> {
    let (_, factors) = poly.factor();
    let halves = factors.iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, count / 2));
    let outside = halves.fold(Poly::of([1]), |product, factor| product.times(factor));
    let radicand = poly.divided_by(&outside.times(&outside))?;
    let lead = radicand.at(&whole(0));
    let scale = exact_power(&lead, &Q::new(1.into(), 2.into()), u64::MAX)?;
    Some((outside.scaled(&scale), radicand.scaled(&lead.reciprocal()?)))
}
