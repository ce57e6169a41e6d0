//! Made-up b-files, to measure what real ones would cost.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;
use num_bigint::BigInt;

use crate::dumps::Dumps;

/// As many as an import keeps.
const TERMS: usize = 1000;

/// Gives `count` entries, evenly spread, a b-file in `folder`. It goes on from the entry's last
/// term by steps that are drawn from its terms, so small terms stay small and long ones long.
pub fn write(dumps: &Dumps, count: usize, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let mut random = fastrand::Rng::with_seed(1);
    let stride = (dumps.entries.len() / count.max(1)).max(1);
    for entry in dumps.entries.iter().step_by(stride).take(count) {
        let mut terms = entry.terms().map(str::parse).collect::<Result<Vec<BigInt>, _>>()?;
        let listed = terms.len();
        for place in listed..TERMS {
            terms.push(&terms[place - 1] + &terms[random.usize(..listed)]);
        }
        let mut text = String::new();
        terms.iter().enumerate().try_for_each(|(n, term)| writeln!(text, "{n} {term}"))?;
        fs::write(folder.join(format!("b{:06}.txt", entry.number)), text)?;
    }
    Ok(())
}
