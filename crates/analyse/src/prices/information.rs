//! The information in terms: their length in a code that knows only how smooth they are.

use super::SIGN_BITS;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use seqmail_math::fraction::reduced;
use seqmail_math::{Q, log2_size};
use std::collections::{HashMap, HashSet};

/// Terms longer than this are mostly noise to any smooth model, and slow to extrapolate.
const SMOOTH_BITS: u64 = 2048;

/// The information in the first 0, 1, 2, … terms.
///
/// Fractions are two lists of integers: their numerators and denominators or, if that is shorter,
/// their numerators over a growing common denominator and the factors by which it grows. So a
/// denominator of `n!`, which any exponential series has, is next to no evidence.
pub fn information(terms: &[Q]) -> Vec<f64> {
    let in_lowest_terms = terms.iter().map(|term| (term.numer().clone(), term.denom().clone()));
    if terms.iter().all(Q::is_integer) {
        return integer_information(&Vec::from_iter(in_lowest_terms.map(|pair| pair.0)));
    }
    let over_common = terms.iter().scan(BigInt::from(1), |common, term| {
        let (_, factor) = reduced(common.clone(), term.denom().clone()).into_raw();
        *common *= &factor;
        Some((term.numer() * (&*common / term.denom()), factor))
    });
    let of_pairs = |(first, second): (Vec<BigInt>, Vec<BigInt>)| {
        integer_information(&first)
            .into_iter()
            .zip(integer_information(&second))
            .map(|(x, y)| x + y)
    };
    let apart = of_pairs(in_lowest_terms.unzip());
    apart.zip(of_pairs(over_common.unzip())).map(|(apart, common)| apart.min(common)).collect()
}

type Predictor = fn(&[BigInt]) -> Option<BigInt>;

/// What a reader expects of the next term, from those before it.
const PREDICTORS: [Predictor; 5] = [
    |_| Some(BigInt::zero()),
    |before| before.last().cloned(),
    |before| before.last_chunk().map(|[x, _]| x.clone()),
    |before| before.last_chunk().map(|[x, y]| 2 * y - x),
    |before| {
        before
            .last_chunk()
            .filter(|[x, y]| !x.is_zero() && y.bits() < SMOOTH_BITS)
            .map(|[x, y]| y * y / x)
    },
];

/// The least that each term counts for, however well a model does: one that takes a long step
/// confirms more than one that stands still. A value or a step that has come before may be a
/// mere toss of a coin, whatever its size, unless the step is held steady.
fn floors(terms: &[BigInt]) -> Vec<f64> {
    // The highest floor of a term whose value, or only whose step, has come before.
    const SEEN_VALUE: f64 = 1.0;
    const SEEN_STEP: f64 = 1.5;
    // The same after `STEADY_RUN` equal steps, which a coin seldom gives.
    const STEADY_STEP: f64 = 2.5;
    const STEADY_RUN: usize = 4;
    // The floor of a term that stands still, and the share of a step's digits that is added to it.
    const STANDING_STILL: f64 = 0.5;
    const STEP_SHARE: f64 = 0.5;
    let steps: Vec<BigInt> = terms
        .iter()
        .scan(BigInt::zero(), |last, term| Some(term - std::mem::replace(last, term.clone())))
        .collect();
    let (mut values, mut sizes) = (HashSet::new(), HashSet::new());
    let floor = |(n, (term, step)): (usize, (&BigInt, &BigInt))| {
        let steady =
            n >= STEADY_RUN && steps[n - STEADY_RUN..n].iter().all(|earlier| earlier == step);
        let cap = match (values.insert(&terms[n]), sizes.insert(&steps[n])) {
            (false, _) => SEEN_VALUE,
            (true, false) if steady => STEADY_STEP,
            (true, false) => SEEN_STEP,
            (true, true) => SIGN_BITS + log2_size(term),
        };
        cap.min(STANDING_STILL + STEP_SHARE * log2_size(step))
    };
    terms.iter().zip(&steps).enumerate().map(floor).collect()
}

fn integer_information(terms: &[BigInt]) -> Vec<f64> {
    // Signs are counted as if this many errors had come before, few of them negative.
    const PRIOR_ERRORS: f64 = 1.2;
    const PRIOR_NEGATIVES: f64 = 0.2;
    // A new error is coded more cheaply than a constant, so as not to overrate the terms.
    const ERROR_BITS: f64 = 1.2;
    const ERROR_LENGTH_WEIGHT: f64 = 0.3;
    let floors = floors(terms);
    let mut least = vec![f64::INFINITY; terms.len() + 1];
    least[0] = 0.0;
    for predict in PREDICTORS {
        let mut seen: HashMap<BigInt, f64> = HashMap::new();
        let (mut total, mut negatives) = (0.0, 0.0);
        for (n, term) in terms.iter().enumerate() {
            let error = term - predict(&terms[..n]).unwrap_or_default();
            let sign_share = (negatives + PRIOR_NEGATIVES) / (n as f64 + PRIOR_ERRORS);
            let sign_chance = if error.is_negative() { sign_share } else { 1.0 - sign_share };
            negatives += f64::from(error.is_negative());
            let size = log2_size(&error);
            let fresh =
                ERROR_BITS + size + ERROR_LENGTH_WEIGHT * (1.0 + size).log2() - sign_chance.log2();
            // An error that has come before is cheaper, as in a Chinese restaurant process.
            let (kinds, count) = (seen.len() as f64 + 1.0, seen.entry(error).or_default());
            let weight = n as f64 + kinds;
            let bits = if *count > 0.0 {
                (weight / (*count + kinds * (-fresh).exp2())).log2()
            } else {
                fresh + (weight / kinds).log2()
            };
            *count += 1.0;
            total += bits.max(floors[n]);
            least[n + 1] = least[n + 1].min(total);
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use seqmail_math::rationals;

    use super::*;

    fn total(terms: impl IntoIterator<Item = i64>) -> f64 {
        *information(&rationals(terms)).last().unwrap()
    }

    #[test]
    fn random_terms_hold_about_their_entropy() {
        let mut random = fastrand::Rng::with_seed(1);
        for (range, entropy) in [(2, 1.0), (10, 3.32), (1000, 9.97)] {
            let per_term = total((0..200).map(|_| random.i64(0..range))) / 200.0;
            assert!((entropy * 0.95..entropy * 1.35).contains(&per_term), "{range}: {per_term}");
        }
    }

    #[test]
    fn repetitive_terms_hold_little() {
        assert!(total([7; 20]) < 25.0);
        let mut random = fastrand::Rng::with_seed(1);
        assert!(total((0..100).map(|_| if random.bool() { 1 << 59 } else { -(1 << 59) })) < 300.0);
        assert!(total((0..20).map(|n| n * n * n)) > 80.0);
    }
}
