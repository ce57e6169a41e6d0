//! How far out a polynomial can vanish or change sign. Every answer here errs on the high side.

use num_bigint::BigInt;
use num_traits::Zero;
use seqmail_math::Fp;
use seqmail_math::modular::Modulus;

use super::Polynomial;

/// Only integers that are roots modulo this prime are tried.
const SIEVE: i64 = 1009;
/// Beyond this bound, roots are not sought.
const FARTHEST: i64 = 1 << 26;

impl Polynomial {
    /// A natural number from which on a polynomial in one variable has no real root, by
    /// Kioustelidis's bound.
    pub fn past_real_roots(&self) -> Option<i64> {
        let all: Vec<&BigInt> = self.integers().collect();
        let (leading, lower) = all.split_last()?;
        let opposed = lower.iter().rev().zip(1..).filter(|(one, _)| one.sign() == -leading.sign());
        let bits =
            opposed.map(|(one, gap)| (one.bits() + 1).saturating_sub(leading.bits()).div_ceil(gap));
        bits.max().map_or(Some(1), |bits| (bits < 60).then(|| 2 << bits))
    }

    /// A natural number from which on no integer value of the variable makes the polynomial
    /// vanish identically in the others.
    pub fn past_integer_roots(&self, variable: char) -> Option<i64> {
        if let Some(other) = self.variables().into_iter().find(|&other| other != variable) {
            let coefficients = self.coefficients(other);
            return coefficients.iter().filter_map(|one| one.past_integer_roots(variable)).min();
        }
        if let Some(constant) = self.as_integer() {
            return (!constant.is_zero()).then_some(0);
        }
        let bound = self.past_real_roots().unwrap_or(i64::MAX);
        let small: Vec<i64> =
            self.integers().map(|one| Modulus(SIEVE as u64).of(one) as i64).collect();
        let large: Vec<Fp> = self.integers().map(Fp::from).collect();
        let may_be_root = |&x: &i64| small.iter().rfold(0, |sum, one| (sum * x + one) % SIEVE) == 0;
        let is_root =
            |&x: &i64| large.iter().rfold(Fp::ZERO, |sum, &one| sum * x.into() + one) == Fp::ZERO;
        let residues: Vec<i64> = (0..bound.min(SIEVE)).filter(may_be_root).collect();
        if bound > FARTHEST && !residues.is_empty() {
            return None;
        }
        let candidates = residues.iter().flat_map(|&first| (first..bound).step_by(SIEVE as usize));
        crate::limits::spend(
            residues.len() as u64 * (bound / SIEVE) as u64 * large.len() as u64 / 16,
        );
        Some(candidates.filter(is_root).max().map_or(0, |root| root + 1))
    }
}
