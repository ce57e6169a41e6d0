//! Transforms of small integers that read them as a set, as runs, or as a word in two letters.

use std::sync::Arc;

use seqmail_formula::{Definition, Expr, K, N, Rule, call};
use seqmail_math::{Field, Q};

use super::family::{Dependence, Family, VIEW_TERMS};

/// One of the values of a two-valued sequence.
#[derive(Clone, Copy)]
pub enum Letter {
    Smaller,
    Larger,
}

impl Letter {
    /// This value among the terms, and the other.
    fn and_other(self, terms: &[i64]) -> Option<(i64, i64)> {
        let [smaller, larger] = letters(terms)?;
        Some(match self {
            Letter::Smaller => (smaller, larger),
            Letter::Larger => (larger, smaller),
        })
    }
}

/// A set is recoded only if this many of its members fall within the image.
const FEWEST_COVERED: usize = 8;

#[derive(Clone, Copy)]
pub enum Recode {
    /// The positive integers missing from an increasing sequence.
    Complement,
    /// 1 at each integer from this one on that is a term, 0 at the others.
    Characteristic(i64),
    SortedDistinct,
    /// Two values, this one replaced by 1 and the other by 2.
    OnesAndTwos(Letter),
    /// The places, from 1, of this one of two values.
    PlacesOf(Letter),
    /// The places, from 1, after which a two-valued sequence changes.
    Changes,
    /// The lengths of the finished runs, when the values alternate or rise by one.
    RunLengths,
}

fn increasing_from(terms: &[i64], least: i64) -> Option<i64> {
    (terms.is_sorted_by(|x, y| x < y) && *terms.first()? >= least).then(|| terms[terms.len() - 1])
}

/// The smaller and the larger value of a two-valued sequence.
fn letters(terms: &[i64]) -> Option<[i64; 2]> {
    let pair = [*terms.iter().min()?, *terms.iter().max()?];
    (pair[0] < pair[1] && terms.iter().all(|term| pair.contains(term))).then_some(pair)
}

/// The value of run `k` is `first + k*step`, with `k` taken modulo 2 if `alternate`.
pub struct RunValues {
    pub first: i64,
    pub step: i64,
    pub alternate: bool,
}

impl RunValues {
    fn of(terms: &[i64]) -> Option<RunValues> {
        let first = *terms.first()?;
        match letters(terms) {
            Some([low, high]) => {
                Some(RunValues { first, step: low + high - 2 * first, alternate: true })
            }
            None => terms
                .windows(2)
                .all(|pair| (0..=1).contains(&(pair[1] - pair[0])))
                .then_some(RunValues { first, step: 1, alternate: false }),
        }
    }

    pub fn with_lengths(&self, length: Expr) -> Definition {
        let steps = if self.alternate { call("mod", [K - 1, 2.into()]) } else { K - 1 };
        Rule::Runs { length, value: (steps * self.step + self.first).distributed() }.from(1)
    }
}

fn smalls<F: Field>(terms: &[F]) -> Option<Vec<i64>> {
    terms.iter().map(F::small).collect()
}

impl Recode {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let mut terms = smalls(terms)?;
        let must_cover = terms.iter().take(FEWEST_COVERED).next_back().copied();
        let places = |keep: &dyn Fn(usize) -> bool| {
            (0..terms.len()).filter(|&n| keep(n)).map(|n| n as i64 + 1).collect()
        };
        let image: Vec<i64> = match *self {
            Recode::Complement => (1..increasing_from(&terms, 1)?)
                .filter(|k| terms.binary_search(k).is_err())
                .take(VIEW_TERMS)
                .collect(),
            Recode::Characteristic(least) => (least..=increasing_from(&terms, least)?)
                .map(|k| i64::from(terms.binary_search(&k).is_ok()))
                .take(VIEW_TERMS)
                .collect(),
            Recode::SortedDistinct => {
                terms.sort_unstable();
                terms.dedup();
                terms
            }
            Recode::OnesAndTwos(letter) => {
                let (one, _) = letter.and_other(&terms)?;
                terms.iter().map(|&term| if term == one { 1 } else { 2 }).collect()
            }
            Recode::PlacesOf(letter) => {
                let (marked, _) = letter.and_other(&terms)?;
                places(&|n| terms[n] == marked)
            }
            Recode::Changes => letters(&terms)
                .map(|_| places(&|n| terms.get(n + 1).is_some_and(|&next| next != terms[n])))?,
            Recode::RunLengths => {
                RunValues::of(&terms)?;
                let mut lengths: Vec<i64> =
                    terms.chunk_by(|x, y| x == y).map(|run| run.len() as i64).collect();
                lengths.pop();
                lengths
            }
        };
        // Cut short before the first few terms, such an image would say nothing of them.
        let covered = match *self {
            Recode::Complement => image.last().copied(),
            Recode::Characteristic(least) => Some(least + image.len() as i64),
            _ => None,
        };
        let is_blind = covered.zip(must_cover).is_some_and(|(covered, term)| term > covered + 1);
        (!is_blind).then(|| image.into_iter().map(F::of).collect())
    }

    fn inverse(self, image: &Definition, given: &[i64]) -> Option<Definition> {
        let part = || Arc::new(image.clone());
        Some(match self {
            Recode::Complement => Rule::Complement(part()).from(1),
            Recode::Characteristic(from) => {
                Rule::set(from, call("=", [image.at(&K, from), 1.into()]), K).from(1)
            }
            Recode::SortedDistinct => Rule::Values(part()).from(1),
            Recode::OnesAndTwos(letter) => {
                let (one, two) = letter.and_other(given)?;
                Definition::term(1, ((image.at(&N, 1) - 1) * (two - one) + one).distributed())
            }
            Recode::PlacesOf(letter) => {
                let (marked, other) = letter.and_other(given)?;
                Rule::Marked { places: part(), marked, other }.from(1)
            }
            Recode::Changes => {
                let first = image.terms(1);
                let gaps = Definition::term(1, image.at(&N, 1) - image.at(&N, 2)).starting(&first);
                RunValues::of(given)?.with_lengths(gaps.at(&K, 1))
            }
            Recode::RunLengths => RunValues::of(given)?.with_lengths(image.at(&K, 1)),
        })
    }
}

impl Family for Recode {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        Vec::from_iter(
            smalls(&given[..given.len().min(VIEW_TERMS)])
                .and_then(|given| self.inverse(image, &given)),
        )
    }

    fn lost(&self) -> Option<usize> {
        (!matches!(self, Recode::SortedDistinct)).then_some(0)
    }

    fn dependence(&self) -> Dependence {
        Dependence::Uneven
    }
}
