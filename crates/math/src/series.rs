//! Power series, as their first coefficients. A result is as long as its shortest operand.

use super::Field;

pub fn multiply<F: Field>(left: &[F], right: &[F]) -> Vec<F> {
    let length = left.len().min(right.len());
    let reversed: Vec<F> = right[..length].iter().rev().cloned().collect();
    (1..=length).map(|count| F::dot(&left[..count], &reversed[length - count..])).collect()
}

/// The quotient, unless the divisor has no constant term.
pub fn divide<F: Field>(dividend: &[F], divisor: &[F]) -> Option<Vec<F>> {
    let length = dividend.len().min(divisor.len());
    let lead = divisor.first()?;
    let inverse = if *lead == F::of(1) { lead.clone() } else { lead.reciprocal()? };
    let reversed: Vec<F> = divisor[..length].iter().rev().cloned().collect();
    let mut quotient: Vec<F> = Vec::with_capacity(length);
    for (n, term) in dividend[..length].iter().enumerate() {
        let known = F::dot(&quotient, &reversed[length - 1 - n..]);
        quotient.push(term.minus(&known).times(&inverse));
    }
    Some(quotient)
}

pub fn one<F: Field>(length: usize) -> Vec<F> {
    (0..length).map(|n| F::of(i64::from(n == 0))).collect()
}

pub fn derivative<F: Field>(series: &[F]) -> Vec<F> {
    series.iter().zip(0..).skip(1).map(|(term, n)| term.times(&F::of(n))).collect()
}

/// `S'/S`, one term shorter than `S`.
pub fn log_derivative<F: Field>(series: &[F]) -> Option<Vec<F>> {
    divide(&derivative(series), series)
}

/// The series with constant term 1 whose logarithmic derivative is `slope`.
pub fn from_log_derivative<F: Field>(slope: &[F]) -> Vec<F> {
    let reversed: Vec<F> = slope.iter().rev().cloned().collect();
    let mut series = vec![F::of(1)];
    for n in 1..=slope.len() {
        series.push(F::dot(&series, &reversed[slope.len() - n..]).over(n));
    }
    series
}

/// `(S/S(0))^exponent`.
pub fn unit_power<F: Field>(series: &[F], exponent: &F) -> Option<Vec<F>> {
    let slope: Vec<F> = log_derivative(series)?.iter().map(|term| term.times(exponent)).collect();
    Some(from_log_derivative(&slope))
}

/// The `R` for which `x*R` is the compositional inverse of `x*S`, by Lagrange's formula.
pub fn revert<F: Field>(series: &[F]) -> Option<Vec<F>> {
    let (length, inverse) = (series.len(), divide(&one(series.len()), series)?);
    // One coefficient of each power is wanted, so baby and giant steps spare most of the products.
    let babies: Vec<Vec<F>> =
        std::iter::successors(Some(inverse.clone()), |power| Some(multiply(power, &inverse)))
            .take(length.isqrt())
            .collect();
    let mut giant = one(length);
    let mut reverted = Vec::with_capacity(length);
    for n in 0..length {
        if n > 0 && n % babies.len() == 0 {
            giant = multiply(&giant, babies.last()?);
        }
        let reversed: Vec<F> = babies[n % babies.len()][..=n].iter().rev().cloned().collect();
        reverted.push(F::dot(&giant, &reversed).over(n + 1));
    }
    Some(reverted)
}

/// Divides term `n` by `(n + from)!`.
pub fn over_factorials<F: Field>(terms: &[F], from: usize) -> Vec<F> {
    let mut weight = F::of(1);
    let divided = |(term, n): (&F, usize)| {
        weight = weight.over(n.max(1));
        term.times(&weight)
    };
    terms.iter().zip(from..).map(divided).collect()
}

/// Multiplies term `n` by `(n + from)!`.
pub fn times_factorials<F: Field>(terms: &[F], from: usize) -> Vec<F> {
    let mut weight = F::of(1);
    let multiplied = |(term, n): (&F, usize)| {
        weight = weight.times(&F::of(n.max(1) as i64));
        term.times(&weight)
    };
    terms.iter().zip(from..).map(multiplied).collect()
}

pub fn differences<F: Field>(terms: &[F]) -> Vec<F> {
    terms.windows(2).map(|pair| pair[1].minus(&pair[0])).collect()
}

/// The Dirichlet product of two sequences indexed from 1.
pub fn dirichlet_multiply<F: Field>(left: &[F], right: &[F]) -> Vec<F> {
    let length = left.len().min(right.len());
    let mut product = vec![F::of(0); length];
    for d in 1..=length {
        for m in 1..=length / d {
            product[d * m - 1] = product[d * m - 1].plus(&left[d - 1].times(&right[m - 1]));
        }
    }
    product
}

/// The Dirichlet quotient, unless the divisor's first term is zero.
pub fn dirichlet_divide<F: Field>(dividend: &[F], divisor: &[F]) -> Option<Vec<F>> {
    let length = dividend.len().min(divisor.len());
    let lead = divisor.first()?;
    let inverse = if *lead == F::of(1) { lead.clone() } else { lead.reciprocal()? };
    let mut quotient = dividend[..length].to_vec();
    for d in 1..=length {
        quotient[d - 1] = quotient[d - 1].times(&inverse);
        for m in 2..=length / d {
            quotient[d * m - 1] =
                quotient[d * m - 1].minus(&quotient[d - 1].times(&divisor[m - 1]));
        }
    }
    Some(quotient)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{rationals, whole};

    #[test]
    fn reverting_x_minus_x_squared_gives_the_catalan_numbers() {
        assert_eq!(revert(&rationals([1, -1, 0, 0, 0, 0])), Some(rationals([1, 1, 2, 5, 14, 42])));
    }

    proptest! {
        #[test]
        fn inverses_undo(tail in prop::collection::vec(-9..9i64, 7), other in prop::collection::vec(-9..9i64, 8)) {
            let (unit, other) = (rationals([1].into_iter().chain(tail)), rationals(other));
            prop_assert_eq!(divide(&multiply(&other, &unit), &unit), Some(other.clone()));
            prop_assert_eq!(dirichlet_divide(&dirichlet_multiply(&other, &unit), &unit), Some(other));
            prop_assert_eq!(unit_power(&unit, &whole(2)), Some(multiply(&unit, &unit)));
            prop_assert_eq!(revert(&revert(&unit).unwrap()), Some(unit));
        }
    }
}
