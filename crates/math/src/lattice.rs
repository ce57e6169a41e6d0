//! Lattice reduction in small dimension: exact vectors, floating-point Gram–Schmidt.

use super::Fp;
use super::fp::PRIME;
use super::linear::dot;

/// Lovász's constant; near 1 for the shortest vectors.
const DELTA: f64 = 0.98;

/// Rounding can make the reduction cycle, so its steps are counted.
const MOST_STEPS: usize = 20_000;

/// LLL-reduces independent rows in place. `None` when an entry overflows or precision runs out.
pub fn reduce(basis: &mut [Vec<i128>]) -> Option<()> {
    let size = basis.len();
    let floats = |row: &[i128]| -> Vec<f64> { row.iter().map(|&entry| entry as f64).collect() };
    let mut orthogonal = vec![Vec::new(); size];
    let mut norms = vec![0.0; size];
    let mut mu = vec![vec![0.0; size]; size];
    let mut k = 0;
    for _ in 0..MOST_STEPS {
        if k == size {
            return Some(());
        }
        let mut rest = floats(&basis[k]);
        for j in 0..k {
            mu[k][j] = dot(&rest, &orthogonal[j]) / norms[j];
            rest.iter_mut()
                .zip(&orthogonal[j])
                .for_each(|(entry, other)| *entry -= mu[k][j] * other);
        }
        let mut largest = 0f64;
        for j in (0..k).rev() {
            if mu[k][j].abs() <= 0.51 {
                continue;
            }
            let multiple = mu[k][j].round();
            largest = largest.max(multiple.abs());
            let (before, from_k) = basis.split_at_mut(k);
            for (entry, other) in from_k[0].iter_mut().zip(&before[j]) {
                *entry = entry.checked_sub(other.checked_mul(multiple as i128)?)?;
            }
            let (before, from_k) = mu.split_at_mut(k);
            from_k[0]
                .iter_mut()
                .zip(&before[j][..j])
                .for_each(|(entry, other)| *entry -= multiple * other);
            from_k[0][j] -= multiple;
        }
        // A large multiple cancels most of the digits, so the row is measured again.
        if largest > 1024.0 {
            continue;
        }
        norms[k] = dot(&rest, &rest);
        orthogonal[k] = rest;
        if k > 0 && norms[k] < (DELTA - mu[k][k - 1].powi(2)) * norms[k - 1] {
            basis.swap(k, k - 1);
            k -= 1;
        } else {
            k += 1;
        }
    }
    None
}

/// Small integers `c` for which `Sum c[i]*values[i]` is nearly zero; the values are fixed-point.
pub fn integer_relation(values: &[i128]) -> Option<Vec<i128>> {
    let row = |(index, &value): (usize, &i128)| {
        (0..values.len()).map(|at| i128::from(at == index)).chain([value]).collect()
    };
    let mut basis: Vec<Vec<i128>> = values.iter().enumerate().map(row).collect();
    reduce(&mut basis)?;
    Some(basis.first()?[..values.len()].to_vec())
}

/// Small integer weights for `vectors` that make their sum small too, modulo the prime.
pub fn small_combination(vectors: &[Vec<Fp>]) -> Option<Vec<i64>> {
    let (count, width) = (vectors.len(), vectors.first()?.len());
    let moduli = (0..width).map(|index| {
        (0..width + count).map(|at| i128::from(PRIME) * i128::from(at == index)).collect()
    });
    let rows = vectors.iter().enumerate().map(|(index, vector)| {
        let entries = vector.iter().map(|entry| i128::from(entry.signed()));
        entries.chain((0..count).map(|at| i128::from(at == index))).collect()
    });
    let mut basis: Vec<Vec<i128>> = moduli.chain(rows).collect();
    reduce(&mut basis)?;
    basis[0][width..].iter().map(|&weight| i64::try_from(weight).ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_golden_ratios_equation() {
        let (one, phi) = (10i128.pow(20), 161_803_398_874_989_484_820);
        let relation = integer_relation(&[one, phi, phi + one]).unwrap();
        assert!(relation == [1, 1, -1] || relation == [-1, -1, 1], "{relation:?}");
    }

    #[test]
    fn finds_a_planted_small_combination() {
        let random = |seed: u64| Fp::from(crate::shape::mix(seed) as i64);
        let (x, y) = ([random(1), random(2)], [random(3), random(4)]);
        let z = [0, 1].map(|at| Fp::from(5) - Fp::from(31) * x[at] + Fp::from(17) * y[at]);
        let weights = small_combination(&[x.to_vec(), y.to_vec(), z.to_vec()]).unwrap();
        assert!(weights == [31, -17, 1] || weights == [-31, 17, -1], "{weights:?}");
    }
}
