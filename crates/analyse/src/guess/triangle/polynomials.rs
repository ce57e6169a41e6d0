//! Sequences of polynomials: linear recurrences whose coefficients are polynomials in `x`, `n` and
//! `x^n`, and the closed forms of the simplest.
//!
//! `1, x, 2*x^2 - 1, 4*x^3 - 3*x, …` has `p_n(x) = 2*x*p_{n-1}(x) - p_{n-2}(x)`.

use seqmail_formula::simplify::{polynomial, shortest};
use seqmail_formula::{Definition, Expr, K, N, Operator, Range, Rule, X, sum};
use seqmail_math::linear::{first_relation, lift};
use seqmail_math::{Field, Fp, Poly, residues, whole};

use crate::attempt::Attempt;
use crate::prices::{SCALING_SAVING, count_bits, list_bits};

const METHOD: &str = "polynomials";
/// Saying that there is such a recurrence, and which kinds of coefficient it has.
const METHOD_BITS: f64 = 3.0;
const HIGHEST_ORDER: usize = 3;
/// The highest power of `x` in a coefficient, for each step back.
const POWERS_A_LAG: usize = 2;
/// Elimination takes the cube of the equations in time.
const MOST_EQUATIONS: usize = 150;

/// `x^power * n^degree * p(n - lag)`, perhaps times `x^n`; with no lag, there is no `p`.
#[derive(Clone, Copy)]
struct Summand {
    lag: Option<usize>,
    power: usize,
    degree: usize,
    is_shifted: bool,
}

pub fn guess(attempt: &mut Attempt) {
    let given = &attempt.view.given;
    let Some((rows, letter)) = given.rows.as_ref().and_then(|rows| Some((rows, rows.letter?)))
    else {
        return;
    };
    let mut rest = &given.terms[..];
    let take = |&length: &usize| Some(Poly::new(rest.split_off(..length)?.to_vec()));
    let polys: Vec<Poly> = rows.lengths.iter().map_while(take).collect();
    // `n` and `k` are the indices.
    let letter = if "nk".contains(letter) { 'x' } else { letter };
    for order in 1..=HIGHEST_ORDER.min(polys.len().saturating_sub(2)) {
        for (degree, is_shifted, is_added) in [
            (0, false, false),
            (0, false, true),
            (1, false, false),
            (0, true, false),
            (2, false, false),
        ] {
            let Some((weighted, bits)) =
                fit(&polys, order, &summands(order, degree, is_shifted, is_added))
            else {
                continue;
            };
            let seeds = rows.lengths[..order].iter().sum();
            let bits = METHOD_BITS + count_bits(order) + bits + attempt.view.head_bits(seeds);
            for (formula, first) in forms(&weighted, &polys[..order]) {
                attempt.offer(METHOD, bits, || Some(definition(letter, formula, first)));
            }
            return;
        }
    }
}

fn definition(letter: char, formula: Expr, first: Vec<Expr>) -> Definition {
    Rule::Polynomials { letter, formula, first }.from(0)
}

/// Simplest first.
fn summands(order: usize, degree: usize, is_shifted: bool, is_added: bool) -> Vec<Summand> {
    let mut all = Vec::new();
    for (power, degree) in
        (0..=POWERS_A_LAG * order).flat_map(|power| (0..=degree).map(move |degree| (power, degree)))
    {
        let lags = (power.div_ceil(POWERS_A_LAG)..=order).map(Some).chain(is_added.then_some(None));
        for lag in lags {
            let summand = Summand { lag, power, degree, is_shifted: false };
            all.push(summand);
            all.extend(
                (is_shifted && lag != Some(0) && power < order)
                    .then_some(Summand { is_shifted, ..summand }),
            );
        }
    }
    all
}

fn fit(polys: &[Poly], order: usize, summands: &[Summand]) -> Option<(Vec<(Expr, Summand)>, f64)> {
    let modular: Vec<Vec<Fp>> = polys.iter().map(|poly| residues(poly.coefficients())).collect();
    // Past the degree of a polynomial, the summands must cancel.
    let cells = (order..polys.len())
        .flat_map(|n| (0..=polys[n].degree() + POWERS_A_LAG * order).map(move |k| (n, k)));
    let cells: Vec<(usize, usize)> = cells.take(MOST_EQUATIONS).collect();
    let column = |summand: &Summand| -> Vec<Fp> {
        let value = |&(n, k): &(usize, usize)| {
            let shift =
                summand.power + summand.lag.filter(|_| summand.is_shifted).map_or(0, |lag| n - lag);
            let factor = summand.lag.map_or(&[Fp::ONE][..], |lag| &modular[n - lag]);
            Some(*factor.get(k.checked_sub(shift)?)? * Fp::from(n as i64).power(summand.degree))
        };
        cells.iter().map(|cell| value(cell).unwrap_or_default()).collect()
    };
    let weights = lift(&first_relation(cells.len(), summands.iter().map(column))?)?;
    let used = weights.iter().zip(summands).filter(|(weight, _)| weight.bits() > 0);
    let sign = used.clone().rfind(|(_, summand)| summand.lag == Some(0))?.0.sign();
    let weighted = used.map(|(weight, summand)| {
        let weight = if weight.sign() == sign { 1 } else { -1 } * num_traits::Signed::abs(weight);
        let shift = summand.lag.filter(|_| summand.is_shifted).map_or(0.into(), |lag| N - lag);
        (X.pow(shift + summand.power) * N.pow(summand.degree) * weight, *summand)
    });
    Some((weighted.collect(), list_bits(&weights) - SCALING_SAVING))
}

/// The recurrence, and a closed form if it has a plain one; each with the polynomials that it states.
fn forms(weighted: &[(Expr, Summand)], seeds: &[Poly]) -> Vec<(Expr, Vec<Expr>)> {
    let of = |lag: Option<usize>, sign: i64| {
        sum(weighted
            .iter()
            .filter(|(_, summand)| summand.lag == lag)
            .map(|(weight, _)| weight * sign))
    };
    let (lead, added) = (of(Some(0), 1), of(None, -1));
    let factors: Vec<Expr> = (1..=seeds.len()).map(|lag| shortest(&of(Some(lag), -1))).collect();
    let earlier = factors.iter().zip(1..).map(|(factor, lag)| factor * Expr::own_term(N - lag));
    let recurrence = (sum(earlier) + &added) / &lead;
    let closed = match (&factors[..], seeds) {
        ([factor], [first]) if added.is_zero() => {
            Some(polynomial(first, &X) * repeated(&(factor / &lead)))
        }
        // With a constant added, 1 is a root beside the factor.
        ([factor], [first]) => constant(&(factor / &lead))
            .zip(constant(&(added / &lead)))
            .and_then(|(factor, added)| {
                from_roots(
                    [Poly::of([1]), factor.clone()],
                    [first, &factor.times(first).plus(&added)],
                )
            }),
        ([one, two], [first, second]) if added.is_zero() => constant(&(one / &lead))
            .zip(constant(&(two / &lead)))
            .and_then(|(one, two)| from_roots(roots(&one, &two)?, [first, second])),
        _ => None,
    };
    let stated = seeds.iter().map(|seed| polynomial(seed, &X)).collect();
    [(recurrence, stated)].into_iter().chain(closed.map(|closed| (closed, Vec::new()))).collect()
}

/// The polynomial that a coefficient is, if it does not depend on `n`.
fn constant(coefficient: &Expr) -> Option<Poly> {
    const STEPS: u64 = 100_000;
    coefficient.coefficients(STEPS).ok().map(Poly::new)
}

/// The product of a factor over 1 to `n`.
fn repeated(factor: &Expr) -> Expr {
    match factor.mentions('n') {
        true => Expr::fold(
            Operator::Product,
            'k',
            Range::Between(1.into(), N),
            factor.substitute('n', &K),
        ),
        false => factor.pow(N),
    }
}

/// Those of `t^2 = one*t + two`, if they are polynomials.
fn roots(one: &Poly, two: &Poly) -> Option<[Poly; 2]> {
    let (scale, factors) = one.times(one).plus(&two.scaled(&whole(4))).factor();
    let half = whole(1).over(2);
    let mut root = Poly::new(vec![seqmail_math::exact_power(&scale, &half, u64::MAX)?]);
    for (factor, count) in factors {
        (count % 2 == 0).then_some(())?;
        root = (0..count / 2).fold(root, |root, _| root.times(&factor));
    }
    Some([1, -1].map(|sign| one.plus(&root.scaled(&whole(sign))).scaled(&half)))
}

/// The combination of the powers of two different roots that starts with these polynomials.
fn from_roots([r, s]: [Poly; 2], [first, second]: [&Poly; 2]) -> Option<Expr> {
    let minus = |x: &Poly, y: &Poly| x.plus(&y.scaled(&whole(-1)));
    let apart = Some(minus(&r, &s)).filter(|apart| !apart.is_zero())?;
    let weights = [minus(second, &s.times(first)), minus(&r.times(first), second)];
    let common = weights.iter().fold(apart.clone(), |common, weight| common.gcd(weight));
    let reduced = |poly: &Poly| Some(polynomial(&poly.divided_by(&common)?, &X));
    let [u, v] = [
        reduced(&weights[0])? * polynomial(&r, &X).pow(N),
        reduced(&weights[1])? * polynomial(&s, &X).pow(N),
    ];
    let below = reduced(&apart)?;
    seqmail_formula::simplify::least([&u / &below + &v / &below, (u + v) / below])
}
