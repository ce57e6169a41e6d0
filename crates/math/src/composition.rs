//! Functions of power series modulo the prime, arranged for taking many of the same series.

use crate::linear::lift_fraction;
use crate::{Field, Fp, series};

/// The most coefficients of a series whose [`Powers`] are taken.
pub const LONGEST: usize = 22;

/// The index of the first nonzero coefficient.
pub fn valuation(series: &[Fp]) -> Option<usize> {
    series.iter().position(|term| !term.is_nil())
}

/// `x^zeros*S`.
pub fn shifted(zeros: usize, series: impl IntoIterator<Item = Fp>) -> Vec<Fp> {
    std::iter::repeat_n(Fp::ZERO, zeros).chain(series).collect()
}

/// `S(scale*x)`.
pub fn rescaled(series: &[Fp], scale: Fp) -> Vec<Fp> {
    let powers = std::iter::successors(Some(Fp::ONE), |&power| Some(power * scale));
    series.iter().zip(powers).map(|(&term, power)| term * power).collect()
}

/// The logarithm of a series over its leading term.
pub fn logarithm(series: &[Fp]) -> Option<Vec<Fp>> {
    let slope = series::log_derivative(&series[valuation(series)?..])?;
    Some(shifted(1, slope.iter().zip(1..).map(|(term, n)| term.over(n))))
}

/// The square root with a positive leading coefficient, if that is rational.
pub fn square_root(square: &[Fp]) -> Option<Vec<Fp>> {
    let zeros = valuation(square).filter(|zeros| zeros % 2 == 0)?;
    let (above, below) = lift_fraction(square[zeros])?;
    let root = |value: i64| value.checked_isqrt().filter(|root| root * root == value);
    let factor = Fp::from(root(above)?).over(root(below)? as usize);
    let unit = series::unit_power(&square[zeros..], &Fp::ONE.over(2))?;
    Some(shifted(zeros / 2, unit.iter().map(|&term| term * factor)))
}

/// The powers of a series less its constant term. Any function of it is then one matrix product.
pub struct Powers {
    /// `rows[n][k]` is the coefficient of `x^n` in the `k`-th power.
    rows: [[Fp; LONGEST]; LONGEST],
    length: usize,
    valuation: usize,
}

impl Powers {
    pub fn of(inner: &[Fp]) -> Powers {
        let length = inner.len();
        let valuation = valuation(&inner[1..]).map_or(length, |zeros| zeros + 1);
        let reversed: Vec<Fp> = inner[1..].iter().rev().copied().collect();
        let mut rows = [[Fp::ZERO; LONGEST]; LONGEST];
        let mut power = [Fp::ZERO; LONGEST];
        (rows[0][0], power[0]) = (Fp::ONE, Fp::ONE);
        for (k, from) in (1..).zip((0..length - valuation).step_by(valuation)) {
            for n in (from..length).rev() {
                power[n] = Fp::dot(&power[from..n], &reversed[length - 1 - (n - from)..]);
                rows[n][k] = power[n];
            }
        }
        Powers { rows, length, valuation }
    }

    /// The coefficients of the function with this Taylor series.
    pub fn apply(&self, taylor: &[Fp]) -> impl Iterator<Item = Fp> {
        let rows = self.rows[..self.length].iter().enumerate();
        rows.map(|(n, row)| Fp::dot(&row[..=n / self.valuation], taylor))
    }
}
