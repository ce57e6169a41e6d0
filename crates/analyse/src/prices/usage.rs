//! Prices that are counted: how many of the table's entries use each function, and each base.
//!
//! `usage.txt` holds the counts, which the benchmark makes with `--count`.

/// This share of the chance is spread evenly, so that a function which no entry uses is still found.
const EVEN_SHARE: f64 = 0.25;

fn count(key: &str) -> f64 {
    let mut rows = include_str!("usage.txt").lines().filter_map(|line| line.rsplit_once(' '));
    rows.find(|row| row.0 == key).and_then(|row| row.1.parse().ok()).unwrap_or(0.0)
}

/// The cost in bits of choosing each of these from among them all. Their Kraft sum is 1.
/// The counts are raised to the `power`, which below 1 evens them out.
pub fn prices(keys: &[String], power: f64) -> Vec<f64> {
    let counts = Vec::from_iter(keys.iter().map(|key| (count(key) + 1.0).powf(power)));
    let total: f64 = counts.iter().sum();
    let chance = |count: &f64| (1.0 - EVEN_SHARE) * count / total + EVEN_SHARE / keys.len() as f64;
    counts.iter().map(|count| -chance(count).log2()).collect()
}
