//! Transforms: what is done to the terms before a lookup or a guess, and the way back.
//!
//! A transform is one row of [`catalogue`]: a family with its parameters. Write `a` for the terms
//! and `b` for their transform. An explanation of `b` becomes one of `a` by the family's `inverses`.

/// Implements a family's `modular` and `exact` by its generic `apply`.
macro_rules! in_both_fields {
    () => {
        fn modular(&self, terms: &[seqmail_math::Fp]) -> Option<Vec<seqmail_math::Fp>> {
            self.apply(terms)
        }
        fn exact(&self, terms: &[Q]) -> Option<Vec<Q>> {
            self.apply(terms)
        }
    };
}

mod catalogue;
mod family;
mod filter;
mod matrix;
mod places;
mod pointwise;
mod products;
mod recode;
mod series_map;
#[cfg(test)]
mod tests;

pub use catalogue::{OVER_GCD, RATIOS, all};
pub use family::{DEAREST, Dependence, Transform, VIEW_TERMS};
pub use recode::RunValues;
use seqmail_formula::Definition;

/// Superseeker's T008, the division by `(j-1)!`, after which it numbers the transforms anew.
const OVER_FACTORIALS: u8 = 8;

/// What was done to the terms, with Superseeker's numbers.
pub fn chain_name(steps: &[&Transform]) -> String {
    let name = |(at, step): (usize, &&Transform)| {
        let after_t008 = at > 0 && steps[at - 1].numbers[0] == Some(OVER_FACTORIALS);
        let [usual, renumbered] = step.numbers;
        match renumbered.filter(|_| after_t008).or(usual) {
            Some(number) => format!("{} (T{number:03})", step.name),
            None => step.name.clone(),
        }
    };
    let names: Vec<String> = steps.iter().enumerate().map(name).collect();
    if names.is_empty() { "the terms as given".into() } else { names.join(", then ") }
}

/// A title such as `Binomial transform of A000041`, where the chain and its end have names.
pub fn title(steps: &[&Transform], image: &Definition) -> Option<String> {
    // A step that loses terms needs a constant to be undone, which its name would not say.
    let names: Vec<&str> = steps
        .iter()
        .map(|step| step.inverse_name.filter(|_| step.family.lost() == Some(0)))
        .collect::<Option<_>>()?;
    // Where terms are passed over, or the statement is itself that title, the statement says enough.
    let (entry, _) =
        image.copied_entry().filter(|(_, skipped)| *skipped == 0 && names != ["complement"])?;
    let title = format!("{} of {}", names.join(" of the "), entry.name);
    let mut letters = title.chars();
    (!names.is_empty())
        .then(|| letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect())
}
