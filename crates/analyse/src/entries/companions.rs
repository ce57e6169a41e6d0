//! The entries that may be the other halves of fractions in lowest terms: each term is coprime to
//! the one beside it, and their quotients run far more smoothly than the terms do.

use num_integer::Integer;
use seqmail_math::{Field, Fp};

use super::{beside, scan_chunks, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;

/// The places that are compared; the first terms are often irregular, and late ones too large.
const PLACES: std::ops::Range<usize> = 2..20;
const FEWEST_COMPARED: usize = 6;
/// Smoother terms than this, as a mean third difference of their logarithms, show no cancelling.
const LEAST_ROUGHNESS: f64 = 0.5;
/// The quotients must have at most this share of the terms' roughness.
const MOST_ROUGHNESS_LEFT: f64 = 0.7;
/// Each companion costs a search, so only this many are given.
const TRIED: usize = 2;
/// Small terms are smoothed by many entries by chance; denominators soon grow beyond this.
const LEAST_LARGEST: u64 = 100;
/// And they have at least this share of their digits in common with their neighbours.
const LEAST_SHARED: f64 = 0.25;

pub struct Companion {
    pub source: Source,
    /// Whether the entry holds the denominators.
    pub is_below: bool,
}

fn sizes(residues: &[Fp]) -> impl Iterator<Item = u64> {
    residues.iter().map_while(|term| term.small().map(i64::unsigned_abs).filter(|&size| size > 0))
}

fn logs(sizes: &[u64]) -> Vec<f64> {
    sizes.iter().map(|&size| (size as f64).ln()).collect()
}

fn roughness(logs: &[f64]) -> f64 {
    let third = |four: &[f64]| (four[3] - 3.0 * four[2] + 3.0 * four[1] - four[0]).abs();
    logs.windows(4).map(third).sum::<f64>() / (logs.len() - 3) as f64
}

/// How much each has in common with the next: denominators share much, and numerators little.
fn sharing(sizes: &[u64]) -> f64 {
    sizes.windows(2).map(|pair| (pair[0].gcd(&pair[1]) as f64).ln()).sum()
}

/// Whether the `others` are the denominators, and the chance that they would smooth the terms so
/// well by accident.
fn as_other_halves(terms: &[u64], others: &[Fp]) -> Option<(bool, f64)> {
    let pairs = || sizes(others).zip(terms);
    // Most entries fail this at once.
    pairs().all(|(other, term)| other.gcd(term) == 1).then_some(())?;
    let others: Vec<u64> = pairs().map(|pair| pair.0).collect();
    let terms = terms.get(..others.len()).filter(|terms| terms.len() >= FEWEST_COMPARED)?;
    let is_below = sharing(terms) < sharing(&others);
    let denominators = if is_below { &others[..] } else { terms };
    let is_likely = denominators.iter().any(|&one| one >= LEAST_LARGEST)
        && sharing(denominators) > LEAST_SHARED * logs(denominators).iter().sum::<f64>();
    let quotients =
        || logs(terms).iter().zip(logs(&others)).map(|(x, y)| x - y).collect::<Vec<_>>();
    let left = is_likely.then(|| roughness(&quotients()) / roughness(&logs(terms)))?;
    (left < MOST_ROUGHNESS_LEFT).then(|| (is_below, left.powi(terms.len() as i32 - 3)))
}

pub fn smoothest(attempt: &Attempt) -> Vec<Companion> {
    let view = attempt.view;
    let compared = view.residues.get(PLACES.start..PLACES.end.min(view.len()));
    let terms: Vec<u64> = sizes(compared.unwrap_or_default()).collect();
    if terms.len() < FEWEST_COMPARED || roughness(&logs(&terms)) < LEAST_ROUGHNESS {
        return Vec::new();
    }
    let places = PLACES.start..PLACES.start + terms.len();
    let mut found = scan_chunks(attempt, scanned(attempt, 1), |rows| {
        let aligned = rows.iter().flat_map(|&row| [(row, 0), (row, 1)]);
        let each = aligned.filter_map(|(row, shift)| {
            let (is_below, chance) = as_other_halves(&terms, beside(row, shift, &places)?)?;
            Some((chance, row, shift, is_below))
        });
        each.collect()
    });
    found.sort_by(|x, y| x.0.total_cmp(&y.0));
    let companion =
        |(_, row, shift, is_below)| Companion { source: Source::new(row, shift), is_below };
    found.into_iter().take(TRIED).map(companion).collect()
}
