//! The classical counting numbers, tabulated on demand.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{One, Zero};

type Triangle = Vec<Vec<BigInt>>;

/// Triangles of a fixed number of rows, each built when first read. Out of range reads as 0.
pub struct Counts {
    rows: usize,
    pascal: OnceLock<Triangle>,
    cycles: OnceLock<Triangle>,
    subsets: OnceLock<Triangle>,
    zigzag: OnceLock<Vec<BigInt>>,
}

impl Counts {
    pub const fn new(rows: usize) -> Counts {
        Counts {
            rows,
            pascal: OnceLock::new(),
            cycles: OnceLock::new(),
            subsets: OnceLock::new(),
            zigzag: OnceLock::new(),
        }
    }

    /// The binomial coefficient, for a negative `n` too.
    pub fn binomial(&self, n: i64, k: i64) -> BigInt {
        match (n, k) {
            (_, ..0) => BigInt::zero(),
            (..0, _) => self.binomial(k - n - 1, k) * sign(k),
            _ if n >= self.rows as i64 => {
                (0..k).fold(BigInt::one(), |product, i| product * (n - i) / (i + 1))
            }
            _ => self.read(&self.pascal, |_, _| 1, n, k),
        }
    }

    /// The unsigned Stirling number of the first kind.
    pub fn stirling1(&self, n: i64, k: i64) -> BigInt {
        self.read(&self.cycles, |n, _| n - 1, n, k)
    }

    /// The Stirling number of the second kind.
    pub fn stirling2(&self, n: i64, k: i64) -> BigInt {
        self.read(&self.subsets, |_, k| k, n, k)
    }

    /// The number of alternating permutations of `n`, by Seidel's triangle.
    pub fn zigzag(&self, n: i64) -> BigInt {
        let next_row = |row: &Vec<BigInt>| {
            let mut next = vec![BigInt::zero()];
            row.iter().rev().for_each(|entry| next.push(&next[next.len() - 1] + entry));
            Some(next)
        };
        let rows = || std::iter::successors(Some(vec![BigInt::one()]), next_row).take(self.rows);
        let numbers = self.zigzag.get_or_init(|| rows().filter_map(|mut row| row.pop()).collect());
        numbers.get(n as usize).cloned().unwrap_or_default()
    }

    /// Reads the triangle with `T(n,k) = T(n-1,k-1) + weight(n,k)*T(n-1,k)`.
    fn read(
        &self,
        triangle: &OnceLock<Triangle>,
        weight: fn(usize, usize) -> usize,
        n: i64,
        k: i64,
    ) -> BigInt {
        let next_row = |row: &Vec<BigInt>| {
            let above = |k: usize| row.get(k).cloned().unwrap_or_default();
            Some(
                (0..=row.len())
                    .map(|k| above(k.wrapping_sub(1)) + above(k) * weight(row.len(), k))
                    .collect(),
            )
        };
        let rows = triangle.get_or_init(|| {
            std::iter::successors(Some(vec![BigInt::one()]), next_row).take(self.rows).collect()
        });
        rows.get(n as usize).and_then(|row| row.get(k as usize)).cloned().unwrap_or_default()
    }
}

/// `(-1)^n`.
pub fn sign(n: i64) -> i64 {
    1 - 2 * (n & 1)
}

/// `n!`; 1 for a negative `n`.
pub fn factorial(n: i64) -> BigInt {
    (2..=n).product()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        let counts = Counts::new(10);
        let values = [
            counts.binomial(6, 2),
            counts.binomial(-3, 3),
            counts.binomial(20, 3),
            counts.stirling1(5, 2),
            counts.stirling2(5, 2),
            counts.zigzag(7),
        ];
        assert_eq!(values, [15, -10, 1140, 50, 15, 272].map(BigInt::from));
    }
}
