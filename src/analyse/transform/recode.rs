//! Transforms of small integers that read them as a set, as runs, or as a word in two letters.

use super::{Family, Pace, WayBack};
use crate::analyse::view::VIEW_TERMS;
use crate::math::{Field, Q, rationals};

/// Runs are undone only up to this length, so that a wild guess cannot fill the memory.
const LONGEST_RUN: i64 = 10_000;

#[derive(Clone, Copy)]
pub enum Recode {
    /// The positive integers missing from an increasing sequence.
    Complement,
    /// 1 at each integer from this one on that is a term, 0 at the others.
    Characteristic(i64),
    SortedDistinct,
    /// Two values, replaced by 1 and 2; the larger by 1 if this is true.
    OnesAndTwos(bool),
    /// The places, from 1, of the larger of two values, or of the smaller.
    PlacesOf(bool),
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
struct RunValues {
    first: i64,
    step: i64,
    alternate: bool,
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

    fn spell(&self, lengths: impl Iterator<Item = i64>) -> Vec<i64> {
        let runs = lengths.take_while(|length| (1..LONGEST_RUN).contains(length)).zip(0..);
        runs.flat_map(|(length, k)| {
            std::iter::repeat_n(
                self.first + self.step * if self.alternate { k % 2 } else { k },
                length as usize,
            )
        })
        .collect()
    }

    fn text(&self) -> String {
        if self.alternate {
            format!("runs of {} and {} in turn", self.first, self.first + self.step)
        } else {
            format!("runs of {}, {}, …", self.first, self.first + 1)
        }
    }

    fn gp(&self, length: &str) -> String {
        let k = if self.alternate { "((k-1) % 2)" } else { "(k-1)" };
        format!(
            "concat(vector(#b, k, vector(min({length}, N), j, {} + ({})*{k})))",
            self.first, self.step
        )
    }
}

fn smalls<F: Field>(terms: &[F]) -> Option<Vec<i64>> {
    terms.iter().map(F::small).collect()
}

impl Recode {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let mut terms = smalls(terms)?;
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
            Recode::OnesAndTwos(larger) => {
                let one = letters(&terms)?[usize::from(larger)];
                terms.iter().map(|&term| 2 - i64::from(term == one)).collect()
            }
            Recode::PlacesOf(larger) => {
                let letter = letters(&terms)?[usize::from(larger)];
                places(&|n| terms[n] == letter)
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
        Some(image.into_iter().map(F::of).collect())
    }

    /// The letter that is marked, and the other.
    fn marked(given: &[i64], larger: bool) -> Option<(i64, i64)> {
        letters(given).map(|pair| (pair[usize::from(larger)], pair[usize::from(!larger)]))
    }
}

impl Family for Recode {
    in_both_fields!();

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        let image: Vec<i64> = image.iter().map_while(Field::small).collect();
        let given = smalls(&given[..given.len().min(VIEW_TERMS)])?;
        let members = || {
            Some(
                (1..=increasing_from(&image, 1)?.min(LONGEST_RUN))
                    .map(|k| (k, image.binary_search(&k).is_ok())),
            )
        };
        let terms: Vec<i64> = match *self {
            Recode::Complement => {
                members()?.filter(|member| !member.1).map(|member| member.0).collect()
            }
            Recode::Characteristic(least) => (least..)
                .zip(&image)
                .take_while(|(_, flag)| (0..=1).contains(*flag))
                .filter(|(_, flag)| **flag == 1)
                .map(|(k, _)| k)
                .collect(),
            Recode::SortedDistinct => return None,
            Recode::OnesAndTwos(larger) => {
                let (one, two) = Recode::marked(&given, larger)?;
                image
                    .iter()
                    .map(|code| one + (code - 1).saturating_mul(two - one) % (1 << 60))
                    .collect()
            }
            Recode::PlacesOf(larger) => {
                let (marked, other) = Recode::marked(&given, larger)?;
                members()?.map(|member| if member.1 { marked } else { other }).collect()
            }
            Recode::Changes => RunValues::of(&given)?.spell(
                image.iter().scan(0, |before, &end| Some(end - std::mem::replace(before, end))),
            ),
            Recode::RunLengths => RunValues::of(&given)?.spell(image.into_iter()),
        };
        Some(rationals(terms))
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let given = smalls(&given[..given.len().min(VIEW_TERMS)]).unwrap_or_default();
        let runs =
            RunValues::of(&given).unwrap_or(RunValues { first: 0, step: 1, alternate: false });
        let (template, gp) = match *self {
            Recode::Complement => (
                "a[n] is the n-th positive integer that is no b[k], k >= 1".into(),
                "setminus([1..min(b[#b], N + #b)], Set(b))".into(),
            ),
            Recode::Characteristic(least) => {
                let (template, gp) = (
                    format!("a[n] is the n-th k >= {least} with b[k] = 1"),
                    format!("[k - {} | k <- [1..#b], b[k] == 1]", 1 - least),
                );
                return WayBack { bases: Some((1, least)), ..WayBack::anywhere(template, gp) };
            }
            Recode::SortedDistinct => {
                ("the distinct values of a[n], sorted, are b[1], b[2], …".into(), String::new())
            }
            Recode::OnesAndTwos(larger) => {
                let (one, two) = Recode::marked(&given, larger).unwrap_or_default();
                (
                    format!("a[n] = {one} where b[n] = 1, and {two} where it is 2"),
                    format!("[{one} + (t-1)*({}) | t <- b]", two - one),
                )
            }
            Recode::PlacesOf(larger) => {
                let (marked, other) = Recode::marked(&given, larger).unwrap_or_default();
                (
                    format!("a[n] = {marked} if n is some b[k], k >= 1, otherwise {other}"),
                    format!("vector(min(b[#b], N), n, if(setsearch(b, n), {marked}, {other}))"),
                )
            }
            Recode::Changes => (
                format!("a[n] has {}, and run k ends at n = b[k]", runs.text()),
                runs.gp("b[k] - if(k > 1, b[k-1])"),
            ),
            Recode::RunLengths => {
                (format!("a[n] has {}, and run k has length b[k]", runs.text()), runs.gp("b[k]"))
            }
        };
        WayBack::from(1, template, gp)
    }

    fn lost(&self) -> Option<usize> {
        (!matches!(self, Recode::SortedDistinct)).then_some(0)
    }

    fn pace(&self) -> Pace {
        Pace::Uneven
    }
}
