//! Generating functions and closed forms of the recurrences that have them.

use num_traits::{One, Signed};

use crate::analyse::notation::{
    self, ascending, atom, factor, factored, power, product, quotient, sum,
};
use crate::analyse::page::{generating_function, place};
use crate::math::linear::first_relation;
use crate::math::{Field, Poly, Q, series, whole};

/// A closed form longer than this says less than the recurrence.
const LONGEST_FORM: usize = 200;
/// Closed forms are sought for recurrences up to this order, and periods up to this length.
const LARGEST_ORDER: usize = 16;

/// The forms of `Sum denominator[i]*a(n-i) = 0` after `seeds`.
pub fn of_linear_recurrence(
    name: &str,
    origin: i64,
    denominator: &Poly,
    seeds: &[Q],
) -> Vec<String> {
    let numerator = Poly::new(series::multiply(seeds, &denominator.padded(seeds.len())));
    let closed =
        exponential_sum(&numerator, denominator, origin).filter(|form| form.len() <= LONGEST_FORM);
    let closed = closed.map(|form| format!("{name}(n) = {form}"));
    closed
        .into_iter()
        .chain([format!(
            "{} {}",
            generating_function(name, origin),
            fraction(&numerator, denominator, origin)
        )])
        .collect()
}

/// `x^origin*numerator/denominator`, factored.
pub fn fraction(numerator: &Poly, denominator: &Poly, origin: i64) -> String {
    let ((top_constant, top), (bottom_constant, bottom)) =
        (series_factors(numerator), series_factors(denominator));
    let leading_zeros =
        numerator.coefficients().iter().take_while(|weight| weight.is_nil()).count();
    let above = sum([(
        top_constant / bottom_constant,
        product([power("x", origin + leading_zeros as i64), top]),
    )]);
    quotient(&above, &bottom)
}

/// A constant and the factors other than `x`, each with a positive constant term.
fn series_factors(poly: &Poly) -> (Q, String) {
    let mut rest = poly.clone();
    rest.strip(&Poly::of([0, 1]));
    let mut factors: Vec<(Poly, usize)> = Vec::new();
    for period in (2..=rest.degree()).rev() {
        let binomial = Poly::one_minus_power(period);
        factors.insert(0, (binomial.clone(), rest.strip(&binomial)));
    }
    let (mut constant, others) = rest.factor();
    let (linear, higher): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|(poly, _)| poly.degree() == 1);
    let texts = linear.into_iter().chain(factors).chain(higher).map(|(poly, count)| {
        let sign = poly.at(&whole(0)).signum();
        constant *= sign.power(count);
        power(&factor(&ascending(&poly.scaled(&sign), "x")), count as i64)
    });
    let text = product(texts);
    (constant, text)
}

/// The terms as a sum of polynomials times powers, or of the powers of two conjugate roots.
fn exponential_sum(numerator: &Poly, denominator: &Poly, origin: i64) -> Option<String> {
    let order = Some(denominator.degree()).filter(|order| (1..=LARGEST_ORDER).contains(order))?;
    let start = (numerator.degree() + 1).saturating_sub(order);
    let terms =
        series::divide(&numerator.padded(start + order), &denominator.padded(start + order))?;
    let (_, factors) = denominator.factor();
    let form = if factors.iter().all(|(poly, _)| poly.degree() == 1) {
        with_rational_roots(&factors, &terms, start, origin)?
    } else {
        (order == 2 && start == 0).then(|| binet(denominator, &terms, origin))??
    };
    Some(if start > 0 { format!("{form} for n >= {}", origin + start as i64) } else { form })
}

fn with_rational_roots(
    factors: &[(Poly, usize)],
    terms: &[Q],
    start: usize,
    origin: i64,
) -> Option<String> {
    let mut roots: Vec<(Q, usize)> = factors
        .iter()
        .map(|(poly, count)| (-&poly.coefficients()[1] / &poly.coefficients()[0], *count))
        .collect();
    roots.sort_by_key(|(root, _)| std::cmp::Reverse((root.abs(), root.clone())));
    let column = |root: &Q, degree: usize| {
        (start..terms.len()).map(|n| root.power(n).times(&whole(n).power(degree))).collect()
    };
    let columns =
        roots.iter().flat_map(|(root, count)| (0..*count).map(move |degree| column(root, degree)));
    let weights: Vec<Q> =
        first_relation(terms.len() - start, columns.chain([terms[start..].to_vec()]))?;
    let mut weights = weights.into_iter().map(|weight| -weight);
    Some(sum(roots.iter().map(|(root, count)| {
        let (constant, poly) =
            factored(&Poly::new(weights.by_ref().take(*count).collect()).shifted(-origin), "n");
        let power = if root.is_one() {
            String::new()
        } else {
            format!("{}^{}", atom(&root.to_string()), atom(&place(origin)))
        };
        (constant, product([poly, power]))
    })))
}

fn binet(denominator: &Poly, terms: &[Q], origin: i64) -> Option<String> {
    let [c0, c1, c2] = denominator.coefficients() else {
        return None;
    };
    let half_trace = -c1 / c0 / whole(2);
    let square = &half_trace * &half_trace - c2 / c0;
    let radicand =
        (square.clone() * whole(square.denom().pow(2))).small().filter(|&radicand| radicand > 0)?;
    let outside: i64 =
        crate::math::primes::factor(radicand as u64)?.map(|(p, e)| p.pow(e / 2) as i64).product();
    let (root, scale) = (
        format!("sqrt({})", radicand / outside / outside),
        Q::new(outside.into(), square.denom().clone()),
    );
    let surd = |rational: &Q, irrational: Q| {
        sum([(rational.clone(), String::new()), (irrational, root.clone())])
    };
    let weight = (&terms[1] - &terms[0] * &half_trace) * &scale / &square / whole(2);
    let conjugate = |sign: Q| {
        let base = atom(&surd(&half_trace, &scale * &sign));
        let weight = Some(atom(&surd(&(&terms[0] / whole(2)), &weight * &sign)))
            .filter(|weight| weight != "1");
        product([weight.unwrap_or_default(), format!("{base}^{}", atom(&place(origin)))])
    };
    Some(format!("{} + {}", conjugate(whole(1)), conjugate(whole(-1))))
}

/// The factorial or product form of `below(n)*a(n) = above(n)*a(n-1)` from `a(first) = value`.
pub fn of_ratio(name: &str, first: i64, value: &Q, above: &Poly, below: &Poly) -> String {
    if let Some(form) = super::factorials::of_ratio(first, value, above, below) {
        return format!("{name}(n) = {form}");
    }
    let (top, bottom) = (sum([factored(above, "k")]), sum([factored(below, "k")]));
    let ratio = factor(&quotient(&top, &bottom));
    format!(
        "{name}(n) = {}",
        notation::sum([(value.clone(), format!("Product_{{k={}..n}} {ratio}", first + 1))])
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::rationals;

    #[test]
    fn forms_of_small_recurrences() {
        let forms = of_linear_recurrence("a", 0, &Poly::of([1, -5, 6]), &rationals([1, 4]));
        assert_eq!(forms, ["a(n) = 2*3^n - 2^n", "G.f.: (1 - x)/((1 - 2*x)*(1 - 3*x))"]);
        let forms = of_linear_recurrence("a", 0, &Poly::of([1, -2, -1]), &rationals([2, 2]));
        assert_eq!(forms[0], "a(n) = (1 + sqrt(2))^n + (1 - sqrt(2))^n");
    }
}
