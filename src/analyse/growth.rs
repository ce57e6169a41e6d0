//! An estimate of how fast the terms grow: a least-squares fit of their logarithms.

use num_traits::Zero;

use crate::math::linear::dot;
use crate::math::{Q, log2_size};

/// With fewer terms, any of the models fits.
const FEWEST_TERMS: usize = 7;
/// A model fits when it is within about 2% of each term in the later half.
const TOLERANCE: f64 = 0.02;

pub fn estimate(terms: &[Q]) -> Option<String> {
    let log = |term: &Q| {
        (log2_size(&(term.numer() << 20)) - log2_size(&(term.denom() << 20)))
            * std::f64::consts::LN_2
    };
    let later = terms.iter().zip(1..).skip(terms.len() / 2).filter(|(term, _)| !term.is_zero());
    let points: Vec<(f64, f64)> = later.map(|(term, n)| (f64::from(n), log(term))).collect();
    if terms.len() < FEWEST_TERMS
        || points.len() < terms.len() / 2
        || points.last()?.1 - points[0].1 < 0.3
    {
        return None;
    }
    // Terms that keep falling back have no growth to speak of, unless the trend dwarfs the falls.
    let deepest_fall = points.windows(2).map(|pair| pair[0].1 - pair[1].1).fold(0.0, f64::max);
    if deepest_fall > (points.last()?.1 - points[0].1) / 5.0 {
        return None;
    }
    let (power, power_error) = fit(&points, f64::ln, |_| 0.0);
    let (rate, rate_error) = fit(&points, |n| n, |_| 0.0);
    let ([base, correction], _) = fit_two(&points, |n| n, f64::ln);
    let ([factorials, _], factorial_error) = fit_two(&points, |n| n * n.ln(), |n| n);
    let ([quadratic, _], quadratic_error) = fit_two(&points, |n| n * n, |n| n);
    let (root, root_error) = fit(&points, f64::sqrt, |_| 0.0);
    let law = if factorials > 0.4
        && factorial_error < 5.0 * TOLERANCE
        && factorial_error <= quadratic_error
    {
        format!("n!^{factorials:.1} times an exponential")
    } else if factorials > 0.4 && quadratic_error < 5.0 * TOLERANCE {
        format!("{:.3}^(n^2) times an exponential", quadratic.exp())
    } else if factorials > 1.0 {
        return Some("Growth, as an estimate only: faster than any exponential.".into());
    } else if power_error <= rate_error.min(root_error) || power < 1.5 {
        format!("n^{power:.1}")
    } else if root_error < rate_error {
        format!("exp({root:.2}*sqrt(n))")
    } else if rate > 12.0 {
        format!("10^({:.2}*n)", rate / std::f64::consts::LN_10)
    } else if rate_error < TOLERANCE / 4.0
        || correction.abs() < 0.05
        || rate_error > 5.0 * TOLERANCE
    {
        format!("{:.3}^n", rate.exp())
    } else {
        format!("{:.2}^n*n^({correction:.1})", base.exp())
    };
    Some(format!("Growth, as an estimate only: roughly like {law}."))
}

/// The slope of `y - known(n)` against `x(n)`, and the largest error.
fn fit(points: &[(f64, f64)], x: impl Fn(f64) -> f64, known: impl Fn(f64) -> f64) -> (f64, f64) {
    let (xs, ys) = (
        centred(points.iter().map(|point| x(point.0))),
        centred(points.iter().map(|point| point.1 - known(point.0))),
    );
    let slope = dot(&xs, &ys) / dot(&xs, &xs);
    (slope, xs.iter().zip(&ys).map(|(x, y)| (y - slope * x).abs()).fold(0.0, f64::max))
}

/// The weights of two regressors, and the largest error.
fn fit_two(
    points: &[(f64, f64)],
    first: fn(f64) -> f64,
    second: fn(f64) -> f64,
) -> ([f64; 2], f64) {
    let [xs, zs] =
        [first, second].map(|regressor| centred(points.iter().map(|point| regressor(point.0))));
    let overlap = dot(&xs, &zs) / dot(&zs, &zs);
    let (weight, _) = fit(points, |n| first(n) - overlap * second(n), |_| 0.0);
    let (other, error) = fit(points, second, |n| weight * first(n));
    ([weight, other], error)
}

fn centred(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let values: Vec<f64> = values.collect();
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.into_iter().map(|value| value - mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{counting::factorial, rationals};

    #[test]
    fn names_the_kind_of_growth() {
        let says = |terms: Vec<Q>, law: &str| {
            assert!(estimate(&terms).unwrap().contains(law), "{:?}", estimate(&terms))
        };
        says(rationals((1..20i64).map(|n| n.pow(3))), "n^3.0");
        says(rationals((1..20).map(|n| 3i64.pow(n))), "3.000^n");
        says(rationals((1..20).map(factorial)), "n!^1.0");
        assert_eq!(estimate(&rationals([5; 20])), None);
        assert_eq!(estimate(&rationals([83, 17, 502, 9, 66, 121, 7, 940])), None);
    }
}
