//! Lists of terms, cut to size around the part that matters.

use std::fmt::Display;
use std::ops::Range;

use crate::report::document::{Mark, ShownTerm};
use crate::report::plain::thousands;

/// Stands for terms that are left out.
pub const MORE: &str = "...";

/// A longer term is shown by its ends and its length, so that it fits on a line of text.
pub const LONGEST_TERM: usize = 56;
/// The digits kept at each end of such a term.
const END_DIGITS: usize = 8;
/// The terms shown at an entry's start, and on each side of a run that lies far from it.
const CONTEXT: usize = 3;
/// A run may overspend the budget this many times before it too is cut.
const RUN_ALLOWANCE: usize = 2;

/// Which terms of a list to show, and which to mark.
pub struct Window {
    /// About how many characters to spend.
    pub chars: usize,
    pub run: Range<usize>,
    pub differing: Vec<usize>,
}

impl Window {
    /// The first terms, with none marked.
    pub fn start(chars: usize) -> Self {
        Self { chars, run: 0..0, differing: Vec::new() }
    }

    pub fn show(&self, terms: &[impl Display]) -> Vec<ShownTerm> {
        let from_start = self.spend(terms, 0);
        let resume = self.run.start.saturating_sub(CONTEXT);
        if from_start.len() > self.run.end || resume <= CONTEXT {
            return from_start;
        }
        let mut shown: Vec<_> = terms.iter().take(CONTEXT).map(unmarked).collect();
        shown.push(unmarked(&MORE));
        shown.extend(self.spend(terms, resume));
        shown
    }

    fn spend(&self, terms: &[impl Display], from: usize) -> Vec<ShownTerm> {
        let mut shown = Vec::new();
        let mut spent = 0;
        for (index, term) in terms.iter().enumerate().skip(from) {
            let near_run = !self.run.is_empty() && index < self.run.end + CONTEXT;
            let budget = if near_run { RUN_ALLOWANCE * self.chars } else { self.chars };
            let before_run = index <= self.run.start && self.run.start <= from + 2 * CONTEXT;
            // `...` in place of a single last term would save nothing.
            if spent > budget && !before_run && index + 1 < terms.len() {
                shown.push(unmarked(&MORE));
                break;
            }
            let text = short(term);
            spent += text.len() + 2;
            shown.push(ShownTerm { text, mark: self.mark(index) });
        }
        shown
    }

    fn mark(&self, index: usize) -> Mark {
        if self.differing.contains(&index) {
            Mark::Differs
        } else if self.run.contains(&index) {
            Mark::Run
        } else {
            Mark::None
        }
    }
}

pub fn unmarked(term: &impl Display) -> ShownTerm {
    ShownTerm { text: short(term), mark: Mark::None }
}

/// A term in full, or as `12345678<990 digits>12345678`.
pub fn short(term: &impl Display) -> String {
    let text = term.to_string();
    if text.len() <= LONGEST_TERM {
        return text;
    }
    let halves = text.split('/').map(|half| match half.len().checked_sub(2 * END_DIGITS) {
        Some(hidden) if half.len() > LONGEST_TERM / 2 => {
            let (head, tail) = (&half[..END_DIGITS], &half[END_DIGITS + hidden..]);
            format!("{head}<{}\u{a0}digits>{tail}", thousands(hidden))
        }
        _ => half.into(),
    });
    halves.collect::<Vec<_>>().join("/")
}

/// As many whole terms as fit in `chars`.
pub fn opening(terms: &[impl Display], chars: usize) -> String {
    let texts: Vec<_> = terms.iter().take(chars).map(short).collect();
    crate::report::plain::clip(&texts.join(", "), chars)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(window: &Window, count: usize) -> String {
        let terms: Vec<_> = (0..count).collect();
        let texts = window.show(&terms).into_iter().map(|term| match term.mark {
            Mark::None => term.text,
            Mark::Run => format!("({})", term.text),
            Mark::Differs => format!("!{}", term.text),
        });
        texts.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_distant_run_is_shown_with_the_start_and_its_neighbours() {
        let window = Window { chars: 20, run: 50..53, differing: vec![51] };
        assert_eq!(shown(&window, 99), "0 1 2 ... 47 48 49 (50) !51 (52) 53 54 55 ...");
    }

    #[test]
    fn the_start_of_a_run_is_shown_on_any_budget() {
        for start in 0..30 {
            let window = Window { chars: 1, run: start..start + 4, differing: Vec::new() };
            assert!(shown(&window, 40).contains(&format!("({start})")), "{start}");
        }
    }

    #[test]
    fn a_huge_term_keeps_its_ends_and_counts_the_rest() {
        let huge = format!("-1234567{}87654321", "0".repeat(1000));
        assert_eq!(short(&format!("{huge}/7")), "-1234567<1,000\u{a0}digits>87654321/7");
    }
}
