//! Linear relations among columns: found modulo the prime, then lifted to integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::fp::PRIME;
use super::{Field, Fp, Q};

/// A residue is read as a fraction when Euclid's algorithm meets a quotient this large, which
/// about one random residue in a hundred does (Monagan's maximal quotient rule).
const TELLING_QUOTIENT: u64 = 1 << 12;

/// An LU decomposition that grows by one column at a time.
pub struct Echelon<F> {
    /// For each row, its entries in the reduced columns.
    lower: Vec<Vec<F>>,
    /// For each kept column, its coordinates in the reduced columns before it.
    upper: Vec<Vec<F>>,
    /// The pivot row of each reduced column, and the reciprocal of its entry there.
    pivots: Vec<(usize, F)>,
    free_rows: Vec<usize>,
}

impl<F: Field> Echelon<F> {
    pub fn new(rows: usize) -> Self {
        let lower = (0..rows).map(|_| Vec::with_capacity(rows)).collect();
        Echelon {
            lower,
            upper: Vec::new(),
            pivots: Vec::new(),
            free_rows: (0..rows).collect(),
        }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// How many rows the kept columns leave as checks.
    pub fn spare(&self) -> usize {
        self.free_rows.len()
    }

    /// Keeps the column if it is independent; otherwise gives it as a combination of those kept.
    pub fn push(&mut self, column: &[F]) -> Option<Vec<F>> {
        let (coordinates, remainder) = self.reduce(column);
        let pivot = remainder
            .iter()
            .enumerate()
            .find_map(|(at, entry)| Some((at, entry.reciprocal()?)));
        let Some((at, inverse)) = pivot else {
            return Some(self.back_substitute(coordinates));
        };
        for (&row, entry) in self.free_rows.iter().zip(remainder) {
            self.lower[row].push(entry);
        }
        self.pivots.push((self.free_rows.remove(at), inverse));
        self.upper.push(coordinates);
        None
    }

    /// The column as a combination of those kept, if it is one.
    pub fn solve(&self, column: &[F]) -> Option<Vec<F>> {
        let (coordinates, remainder) = self.reduce(column);
        remainder
            .iter()
            .all(F::is_nil)
            .then(|| self.back_substitute(coordinates))
    }

    fn reduce(&self, column: &[F]) -> (Vec<F>, Vec<F>) {
        let mut coordinates = Vec::with_capacity(self.rank());
        for (row, inverse) in &self.pivots {
            let rest = column[*row].minus(&F::dot(&self.lower[*row], &coordinates));
            coordinates.push(rest.times(inverse));
        }
        let rest = |&row: &usize| column[row].minus(&F::dot(&self.lower[row], &coordinates));
        let remainder = self.free_rows.iter().map(rest).collect();
        (coordinates, remainder)
    }

    fn back_substitute(&self, mut coordinates: Vec<F>) -> Vec<F> {
        for (k, above) in self.upper.iter().enumerate().rev() {
            let weight = coordinates[k].clone();
            for (coordinate, entry) in coordinates.iter_mut().zip(above) {
                *coordinate = coordinate.minus(&weight.times(entry));
            }
        }
        coordinates
    }
}

impl Echelon<Fp> {
    /// A pseudo-random row vector whose product with every kept column is zero. One product with
    /// it tests whether a column lies in their span.
    pub fn annihilator(&self, seed: u64) -> Vec<Fp> {
        let mut form = vec![Fp::ZERO; self.lower.len()];
        for &row in &self.free_rows {
            form[row] = Fp::from(super::shape::mix(seed << 32 | (row as u64 + 1)) as i64);
        }
        for (k, &(pivot, inverse)) in self.pivots.iter().enumerate().rev() {
            let entries = self
                .lower
                .iter()
                .zip(&form)
                .filter_map(|(row, &weight)| Some(*row.get(k)? * weight));
            form[pivot] = -entries.fold(Fp::ZERO, |sum, entry| sum + entry) * inverse;
        }
        form
    }
}

/// The weights, ending in 1, of the first column that depends on those before it.
pub fn first_relation<F: Field, C: AsRef<[F]>>(
    rows: usize,
    columns: impl IntoIterator<Item = C>,
) -> Option<Vec<F>> {
    let mut echelon = Echelon::new(rows);
    let combination = columns
        .into_iter()
        .find_map(|column| echelon.push(column.as_ref()))?;
    Some(
        combination
            .iter()
            .map(|weight| F::of(0).minus(weight))
            .chain([F::of(1)])
            .collect(),
    )
}

/// The small fraction with this residue, as numerator and positive denominator.
pub fn lift_fraction(value: Fp) -> Option<(i64, i64)> {
    if value.signed().unsigned_abs() < 1 << 32 {
        return Some((value.signed(), 1));
    }
    let (mut r0, mut r1) = (PRIME, value.value() % PRIME);
    let (mut t0, mut t1) = (0i64, 1i64);
    let (mut largest, mut best) = (TELLING_QUOTIENT, None);
    while r1 != 0 {
        let quotient = r0 / r1;
        if quotient > largest {
            (largest, best) = (quotient, Some((r1 as i64 * t1.signum(), t1.abs())));
        }
        (r0, r1) = (r1, r0 % r1);
        (t0, t1) = (t1, t0 - quotient as i64 * t1);
    }
    best
}

/// The small integers proportional to these residues, one of which is 1.
pub fn lift(weights: &[Fp]) -> Option<Vec<BigInt>> {
    let mut denominator = 1i64;
    for &weight in weights {
        denominator = denominator.checked_mul(lift_fraction(weight * Fp::from(denominator))?.1)?;
    }
    weights
        .iter()
        .map(|&weight| (weight * Fp::from(denominator)).small().map(BigInt::from))
        .collect()
}

/// The coprime integers proportional to these rationals, with the same signs.
pub fn primitive(weights: &[Q]) -> Vec<BigInt> {
    let denominator = weights
        .iter()
        .fold(BigInt::one(), |lcm, weight| lcm.lcm(weight.denom()));
    let integers: Vec<BigInt> = weights
        .iter()
        .map(|weight| weight.numer() * (&denominator / weight.denom()))
        .collect();
    let content = integers
        .iter()
        .fold(BigInt::zero(), |gcd, weight| gcd.gcd(weight))
        .max(BigInt::one());
    integers
        .into_iter()
        .map(|weight| weight / &content)
        .collect()
}

/// The shortest linear recurrence of the terms (Berlekamp–Massey): weights `c` with `c[0] = 1`
/// and `Sum c[i]*a(n-i) = 0` for every `n >= c.len() - 1`.
pub fn shortest_recurrence(terms: &[Fp]) -> Vec<Fp> {
    let reversed: Vec<Fp> = terms.iter().rev().copied().collect();
    let (mut current, mut previous) = (vec![Fp::ONE], vec![Fp::ONE]);
    let (mut order, mut gap, mut previous_error) = (0, 1, Fp::ONE);
    for n in 0..terms.len() {
        let error = Fp::dot(&current, &reversed[terms.len() - 1 - n..]);
        if error != Fp::ZERO {
            // Cross-multiplying spares an inversion at every step.
            let mut next: Vec<Fp> = current
                .iter()
                .map(|&weight| weight * previous_error)
                .collect();
            next.resize(next.len().max(previous.len() + gap), Fp::ZERO);
            for (weight, &old) in next[gap..].iter_mut().zip(&previous) {
                *weight -= error * old;
            }
            if 2 * order <= n {
                (order, gap, previous_error, previous) = (n + 1 - order, 0, error, current);
            }
            current = next;
        }
        gap += 1;
    }
    current.resize(order + 1, Fp::ZERO);
    let inverse = current[0].invert();
    current.into_iter().map(|weight| weight * inverse).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn column(values: &[i64]) -> Vec<Fp> {
        values.iter().map(|&value| Fp::from(value)).collect()
    }

    #[test]
    fn fibonacci_has_order_two() {
        assert_eq!(
            shortest_recurrence(&column(&[0, 1, 1, 2, 3, 5, 8])),
            column(&[1, -1, -1])
        );
    }

    proptest! {
        #[test]
        fn a_planted_relation_is_lifted(x in prop::array::uniform6(1..1_000_000i64), y in prop::array::uniform6(1..1_000_000i64), a in -999..999i64) {
            let (x, y) = (column(&x), column(&y));
            let sum: Vec<Fp> = x.iter().zip(&y).map(|(&x, &y)| (x * Fp::from(a) + y).over(7)).collect();
            let relation = first_relation(6, [&x, &y, &sum]).unwrap();
            prop_assert_eq!(lift(&relation), Some(vec![(-a).into(), (-1).into(), 7.into()]));

            let mut echelon = Echelon::new(6);
            prop_assert!(echelon.push(&x).is_none() && echelon.push(&y).is_none());
            let form = echelon.annihilator(1);
            prop_assert_eq!(Fp::dot(&form, &sum), Fp::ZERO);
            prop_assert_ne!(Fp::dot(&form, &column(&[1, 0, 0, 0, 0, 0])), Fp::ZERO);
        }
    }
}
