//! Linear relations among columns: found modulo the prime, then lifted to integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::fp::PRIME;
use super::{Field, Fp, Q};

/// A residue is read as a fraction when Euclid's algorithm meets a quotient this large, which
/// about one random residue in a hundred does (Monagan's maximal quotient rule).
const TELLING_QUOTIENT: u64 = 1 << 12;

/// The inner product of two real vectors.
pub fn dot(xs: &[f64], ys: &[f64]) -> f64 {
    xs.iter().zip(ys).map(|(x, y)| x * y).sum()
}

/// An LU decomposition that grows by one column at a time.
pub struct Echelon<F> {
    rows: usize,
    /// A square matrix by rows, whose first columns are the reduced ones.
    lower: Vec<F>,
    /// For each kept column in turn, its coordinates in the reduced columns before it.
    upper: Vec<F>,
    /// The pivot row of each reduced column, and the reciprocal of its entry there.
    pivots: Vec<(usize, F)>,
    free_rows: Vec<usize>,
}

impl<F: Field> Echelon<F> {
    pub fn new(rows: usize) -> Self {
        let (lower, upper) =
            (vec![F::of(0); rows * rows], Vec::with_capacity(rows * rows / 2 + rows));
        Echelon {
            rows,
            lower,
            upper,
            pivots: Vec::with_capacity(rows),
            free_rows: (0..rows).collect(),
        }
    }

    /// How many rows the kept columns leave as checks.
    pub fn spare(&self) -> usize {
        self.free_rows.len()
    }

    /// Keeps the column if it is independent; otherwise gives it as a combination of those kept.
    pub fn push(&mut self, column: &[F]) -> Option<Vec<F>> {
        let (rank, start) = (self.pivots.len(), self.upper.len());
        for (row, inverse) in &self.pivots {
            let known = F::dot(&self.lower[row * self.rows..], &self.upper[start..]);
            self.upper.push(column[*row].minus(&known).times(inverse));
        }
        for &row in &self.free_rows {
            let known = F::dot(&self.lower[row * self.rows..], &self.upper[start..]);
            self.lower[row * self.rows + rank] = column[row].minus(&known);
        }
        let pivot = self
            .free_rows
            .iter()
            .enumerate()
            .find_map(|(at, row)| Some((at, self.lower[row * self.rows + rank].reciprocal()?)));
        let Some((at, inverse)) = pivot else {
            let coordinates = self.upper.split_off(start);
            return Some(self.back_substitute(coordinates));
        };
        self.pivots.push((self.free_rows.remove(at), inverse));
        None
    }

    fn back_substitute(&self, mut coordinates: Vec<F>) -> Vec<F> {
        for k in (1..coordinates.len()).rev() {
            let weight = coordinates[k].clone();
            for (coordinate, entry) in
                coordinates[..k].iter_mut().zip(&self.upper[k * (k - 1) / 2..])
            {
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
        let mut form = vec![Fp::ZERO; self.rows];
        for &row in &self.free_rows {
            form[row] = Fp::from(super::shape::mix(seed << 32 | (row as u64 + 1)) as i64);
        }
        for (k, &(pivot, inverse)) in self.pivots.iter().enumerate().rev() {
            let entries = self.lower[k..].iter().step_by(self.rows).zip(&form);
            form[pivot] =
                -entries.fold(Fp::ZERO, |sum, (&entry, &weight)| sum + entry * weight) * inverse;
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
    let combination = columns.into_iter().find_map(|column| echelon.push(column.as_ref()))?;
    Some(combination.iter().map(|weight| F::of(0).minus(weight)).chain([F::of(1)]).collect())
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

/// The same as a rational number.
pub fn lift_rational(value: Fp) -> Option<Q> {
    lift_fraction(value).map(|(above, below)| Q::new(above.into(), below.into()))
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
    let denominator = weights.iter().fold(BigInt::one(), |lcm, weight| lcm.lcm(weight.denom()));
    let integers: Vec<BigInt> =
        weights.iter().map(|weight| weight.numer() * (&denominator / weight.denom())).collect();
    let content =
        integers.iter().fold(BigInt::zero(), |gcd, weight| gcd.gcd(weight)).max(BigInt::one());
    integers.into_iter().map(|weight| weight / &content).collect()
}

/// The shortest linear recurrence of the terms (Berlekamp–Massey): weights `c` with `c[0] = 1`
/// and `Sum c[i]*a(n-i) = 0` for every `n >= c.len() - 1`.
pub fn shortest_recurrence(terms: &[Fp]) -> Vec<Fp> {
    let reversed: Vec<Fp> = terms.iter().rev().copied().collect();
    let [mut current, mut previous, mut next] = [(); 3].map(|()| {
        let mut weights = Vec::with_capacity(terms.len() + 2);
        weights.push(Fp::ONE);
        weights
    });
    let (mut order, mut gap, mut previous_error) = (0, 1, Fp::ONE);
    for n in 0..terms.len() {
        let error = Fp::dot(&current, &reversed[terms.len() - 1 - n..]);
        if error != Fp::ZERO {
            // Cross-multiplying spares an inversion at every step.
            next.clear();
            next.extend(current.iter().map(|&weight| weight * previous_error));
            next.resize(next.len().max(previous.len() + gap), Fp::ZERO);
            for (weight, &old) in next[gap..].iter_mut().zip(&previous) {
                *weight -= error * old;
            }
            if 2 * order <= n {
                (order, gap, previous_error) = (n + 1 - order, 0, error);
                std::mem::swap(&mut previous, &mut current);
            }
            std::mem::swap(&mut current, &mut next);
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
        assert_eq!(shortest_recurrence(&column(&[0, 1, 1, 2, 3, 5, 8])), column(&[1, -1, -1]));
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
