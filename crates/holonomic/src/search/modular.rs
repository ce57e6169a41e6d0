//! Linear algebra and interpolation modulo a prime of 31 bits.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::algebra::Polynomial;
use crate::limits;

#[derive(Clone, Copy)]
pub struct Prime(pub u64);

/// This many operations on residues take as long as one step.
const OPERATIONS_A_STEP: usize = 12;

fn spend(operations: usize) {
    limits::spend((operations / OPERATIONS_A_STEP) as u64);
}

impl Prime {
    pub fn all() -> impl Iterator<Item = Prime> {
        (0..1 << 31).rev().filter(|&p| seqmail_math::primes::is_prime(p)).map(Prime)
    }

    pub fn of(self, value: &BigInt) -> u64 {
        let size = value
            .iter_u32_digits()
            .rev()
            .fold(0, |high, low| (high << 32 | u64::from(low)) % self.0);
        if value.is_negative() { (self.0 - size) % self.0 } else { size }
    }

    pub fn times(self, x: u64, y: u64) -> u64 {
        x * y % self.0
    }

    /// `x - y*z`.
    fn less(self, x: u64, y: u64, z: u64) -> u64 {
        (x + (self.0 - y) * z) % self.0
    }

    /// That of 0 is 0.
    pub fn inverse(self, value: u64) -> u64 {
        let (mut r0, mut r1, mut t0, mut t1) = (self.0 as u32, value as u32, 0i64, 1i64);
        while r1 != 0 {
            (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 - i64::from(r0 / r1) * t1);
        }
        t0.rem_euclid(self.0 as i64) as u64
    }

    pub fn at(self, coefficients: &[u64], x: u64) -> u64 {
        spend(coefficients.len());
        coefficients.iter().rfold(0, |sum, one| (sum * x + one) % self.0)
    }

    /// The value at a point that is unlikely to be special.
    pub fn at_generic_point(self, polynomial: &Polynomial) -> u64 {
        match polynomial {
            Polynomial::Integer(value) => self.of(value),
            Polynomial::In(name, all) => {
                let values: Vec<u64> = all.iter().map(|one| self.at_generic_point(one)).collect();
                self.at(&values, seqmail_math::shape::mix(u64::from(*name)) % self.0)
            }
        }
    }

    /// Reduces the rows in place by Gauss and Jordan's method, and gives the row and column of each
    /// pivot.
    pub fn reduce(self, rows: &mut [Vec<u64>]) -> Vec<(usize, usize)> {
        let mut pivots: Vec<(usize, usize)> = Vec::new();
        for column in 0..rows.first().map_or(0, Vec::len) {
            let is_free = |row: &usize| pivots.iter().all(|pivot| pivot.0 != *row);
            let mut candidates = (0..rows.len()).filter(|&row| rows[row][column] != 0);
            let Some(row) = candidates.find(is_free) else { continue };
            let mut pivot = std::mem::take(&mut rows[row]);
            let inverse = self.inverse(pivot[column]);
            pivot[column..].iter_mut().for_each(|entry| *entry = self.times(*entry, inverse));
            for other in rows.iter_mut().filter(|other| other.get(column).is_some_and(|&x| x != 0))
            {
                let factor = other[column];
                let pairs = other[column..].iter_mut().zip(&pivot[column..]);
                pairs.for_each(|(entry, &by)| *entry = self.less(*entry, factor, by));
                spend(pivot.len() - column);
            }
            rows[row] = pivot;
            pivots.push((row, column));
        }
        pivots
    }

    /// The polynomial of least degree with these values at `first`, `first + 1` and so on.
    pub fn interpolate(self, first: u64, values: &[u64]) -> Vec<u64> {
        spend(values.len().pow(2));
        let (mut row, mut factorial, mut newton) = (values.to_vec(), 1, Vec::new());
        for order in 1..=values.len() as u64 {
            newton.push(self.times(row[0], self.inverse(factorial)));
            row = row.windows(2).map(|pair| (pair[1] + self.0 - pair[0]) % self.0).collect();
            factorial = self.times(factorial, order);
        }
        let nested = newton.iter().enumerate().rfold(Vec::new(), |inner, (at, &constant)| {
            let mut outer = self.times_linear(&inner, first + at as u64);
            outer[0] = (outer[0] + constant) % self.0;
            outer
        });
        trimmed(nested)
    }

    /// The product with `x - root`.
    fn times_linear(self, polynomial: &[u64], root: u64) -> Vec<u64> {
        let (raised, same) = ([0].iter().chain(polynomial), polynomial.iter().chain(&[0]));
        raised.zip(same).map(|(&x, &y)| self.less(x, root, y)).collect()
    }

    /// The monic denominator of the rational function with those values, and how many of them it
    /// takes to fix the function; if they are more than that.
    pub fn denominator(self, first: u64, values: &[u64]) -> Option<(Vec<u64>, usize)> {
        spend(3 * values.len().pow(2));
        let points = first..first + values.len() as u64;
        let mut r0 = points.fold(vec![1], |product, point| self.times_linear(&product, point));
        let (mut r1, mut t0, mut t1) = (self.interpolate(first, values), Vec::new(), vec![1]);
        while r1.len() + t1.len() >= values.len() {
            let inverse = self.inverse(*r1.last()?);
            while let Some(gap) = r0.len().checked_sub(r1.len()) {
                let factor = self.times(*r0.last()?, inverse);
                for (from, by) in [(&mut r0, &r1), (&mut t0, &t1)] {
                    from.resize(from.len().max(gap + by.len()), 0);
                    from[gap..]
                        .iter_mut()
                        .zip(by)
                        .for_each(|(x, &y)| *x = self.less(*x, factor, y));
                }
                r0 = trimmed(r0);
            }
            (r0, r1, t0, t1) = (r1, r0, t1, t0);
        }
        let inverse = self.inverse(*t1.last()?);
        Some((t1.iter().map(|&one| self.times(one, inverse)).collect(), r1.len() + t1.len()))
    }
}

fn trimmed(mut polynomial: Vec<u64>) -> Vec<u64> {
    polynomial.truncate(polynomial.iter().rposition(|&one| one != 0).map_or(0, |last| last + 1));
    polynomial
}
