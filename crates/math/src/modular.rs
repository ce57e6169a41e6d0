//! Arithmetic and linear equations modulo any integer below 2^63, prime or not.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Q;

#[derive(Clone, Copy, Debug)]
pub struct Modulus(pub u64);

impl Modulus {
    pub fn of(self, value: &BigInt) -> u64 {
        value.mod_floor(&self.0.into()).to_u64().unwrap_or(0)
    }

    pub fn times(self, x: u64, y: u64) -> u64 {
        (u128::from(x) * u128::from(y) % u128::from(self.0)) as u64
    }

    fn minus(self, x: u64, y: u64) -> u64 {
        (x + self.0 - y) % self.0
    }

    /// The representative nearest to zero.
    pub fn signed(self, value: u64) -> i64 {
        if value > self.0 / 2 { value as i64 - self.0 as i64 } else { value as i64 }
    }

    /// The one fraction with this residue whose two halves are below the root of half the modulus.
    pub fn fraction(self, value: u64) -> Option<Q> {
        let bound = i128::from((self.0 / 2).isqrt());
        let (mut r0, mut r1, mut t0, mut t1) = (i128::from(self.0), i128::from(value), 0, 1);
        while r1 > bound {
            (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 - r0 / r1 * t1);
        }
        (t1.abs() <= bound && t1.gcd(&self.0.into()) == 1).then(|| Q::new(r1.into(), t1.into()))
    }

    /// A solution of equations that each end in their right-hand side.
    ///
    /// Rows are reduced by Euclid's algorithm, which needs no inverses. The multiple of a pivot row
    /// that kills its pivot is an equation too, and with those back substitution cannot fail
    /// (Howell's form).
    pub fn solve(self, mut rows: Vec<Vec<u64>>) -> Option<Vec<u64>> {
        let unknowns = rows.first()?.len() - 1;
        let mut pivots = Vec::new();
        for column in 0..unknowns {
            let mut pivot = vec![0; unknowns + 1];
            for row in &mut rows {
                while row[column] != 0 {
                    if pivot[column] == 0 || row[column] < pivot[column] {
                        std::mem::swap(&mut pivot, row);
                        pivot = self.with_least_lead(pivot, column);
                        continue;
                    }
                    let quotient = row[column] / pivot[column];
                    for (entry, &other) in row.iter_mut().zip(&pivot).skip(column) {
                        *entry = self.minus(*entry, self.times(quotient, other));
                    }
                }
            }
            let killer = self.0 / pivot[column].gcd(&self.0);
            rows.push(pivot.iter().map(|&entry| self.times(entry, killer)).collect());
            pivots.push(pivot);
        }
        rows.iter().all(|row| row[unknowns] == 0).then_some(())?;
        let mut solution = vec![0; unknowns];
        for (column, pivot) in
            pivots.iter().enumerate().rev().filter(|(column, pivot)| pivot[*column] != 0)
        {
            let later =
                (column + 1..unknowns).map(|other| self.times(pivot[other], solution[other]));
            let rest = later.fold(pivot[unknowns], |rest, known| self.minus(rest, known));
            let common = pivot[column].gcd(&self.0);
            let within = Modulus(self.0 / common);
            let least =
                within.signed(within.times(rest / common, within.inverse(pivot[column] / common)?));
            solution[column] = self.of(&least.into());
        }
        Some(solution)
    }

    /// With 1 in this column if its entry there is a unit, which ends Euclid's algorithm at once.
    fn with_least_lead(self, row: Vec<u64>, column: usize) -> Vec<u64> {
        let Some(inverse) = self.inverse(row[column]) else { return row };
        row.into_iter().map(|entry| self.times(entry, inverse)).collect()
    }

    fn inverse(self, value: u64) -> Option<u64> {
        let found = i128::from(value).extended_gcd(&self.0.into());
        (found.gcd == 1).then(|| found.x.rem_euclid(self.0.into()) as u64)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn equations_are_solved_exactly_when_a_search_solves_them(
            modulus in 2..25u64,
            rows in prop::collection::vec(prop::array::uniform3(0..1000u64), 1..4),
        ) {
            let rows: Vec<Vec<u64>> = rows.iter().map(|row| row.map(|entry| entry % modulus).into()).collect();
            let solves = |x: u64, y: u64| rows.iter().all(|row| (row[0] * x + row[1] * y) % modulus == row[2]);
            match Modulus(modulus).solve(rows.clone()) {
                Some(solution) => prop_assert!(solves(solution[0], solution[1])),
                None => prop_assert!(!(0..modulus).any(|x| (0..modulus).any(|y| solves(x, y)))),
            }
        }
    }

    #[test]
    fn a_small_fraction_is_read_off_its_residue() {
        assert_eq!(
            Modulus(1_000_000_007).fraction(500_000_002),
            Some(Q::new((-3).into(), 2.into()))
        );
    }
}
