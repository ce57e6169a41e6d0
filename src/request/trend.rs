//! Whether the terms of one line go on from those of the line before, judged by their size.
//!
//! Most sequences start small and grow. So a line that takes up where the last one stopped is the
//! same list, and one that drops back to the size of the first terms is another.

use super::characters::unsigned;
use super::line::Line;
use super::prose::MIN_TERMS;
use super::tokens::Kind;

// A size is a logarithm to base ten: about the number of digits.

/// Twice as large. Smaller changes mean nothing.
const DOUBLING: f64 = 0.3;
/// Erratic terms must have grown by this much before a fall means anything.
const CLEAR_GROWTH: f64 = 1.5;
/// Erratic terms are averaged over this many.
const WINDOW: usize = 4;
/// As many leading digits as a float holds.
const PRECISION: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    Continues,
    Unclear,
    /// Erratic terms grew, and the next are small again.
    Falls,
    /// The terms only rose, and the next are small again.
    Restarts,
}

/// The sizes of the terms on the first line of a list.
pub struct Outset {
    sizes: Vec<f64>,
    rises: bool,
}

impl Outset {
    pub fn of(first: &Line) -> Self {
        let sizes = last_sizes(first);
        Self { rises: rises(&sizes), sizes }
    }
}

impl Trend {
    /// From the terms that end `line`, the first of a list, to those that begin `next`.
    pub fn between(line: &Line, next: &Line) -> Self {
        Self::of(&Outset::of(line), line, next)
    }

    /// The same for any line of a list.
    pub fn of(outset: &Outset, line: &Line, next: &Line) -> Self {
        let before = last_sizes(line);
        let tokens = next.tokens.iter().take_while(|token| token.kind != Kind::Word);
        let numbers = tokens.filter(|token| token.kind == Kind::Number);
        let after: Vec<f64> = numbers.map(|token| size(&token.text)).collect();
        let ([start, ..], [.., last], [following, ..]) =
            (&outset.sizes[..], &before[..], &after[..])
        else {
            return Self::Unclear;
        };
        let tail = &before[before.len().saturating_sub(WINDOW)..];
        let is_after_label = line.tokens.iter().nth_back(1).is_some_and(|token| token.text == ":");
        let head = &after[..after.len().min(WINDOW)];
        let is_smooth = after.len() > MIN_TERMS && rises(&after);
        // One term alone at the end of a sentence may be any number.
        if rises(&before) || (before.len() == 1 && (outset.rises || is_after_label)) {
            let step = tail.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::max);
            let reach = last + 2.0 * step.unwrap_or(*last) + DOUBLING;
            let is_low = |size: &f64| 2.0 * size <= start + last;
            let is_small =
                is_low(following) && (head.is_sorted() || head.iter().all(|size| size < last));
            let begins_anew =
                is_small || (is_smooth && before.len() > MIN_TERMS && following < last);
            return match () {
                () if (*last..=reach).contains(following) && head.is_sorted() => Self::Continues,
                () if before.len() >= MIN_TERMS && begins_anew => Self::Restarts,
                () => Self::Unclear,
            };
        }
        let (start, end) = (mean(&outset.sizes), mean(tail));
        let growth = end - start;
        let is_low = |size: &f64| *size < start + growth / 2.0;
        let is_in_step =
            !is_low(&mean(head)) && !head.iter().take(2).all(is_low) && mean(head) <= end + growth;
        match () {
            () if growth >= CLEAR_GROWTH && head.iter().take(WINDOW - 1).all(is_low) => Self::Falls,
            () if is_smooth && *following <= start && following < last => Self::Falls,
            () if growth >= DOUBLING && is_in_step && !is_smooth => Self::Continues,
            () => Self::Unclear,
        }
    }

    pub fn is_break(self) -> bool {
        matches!(self, Self::Falls | Self::Restarts)
    }
}

/// The sizes of the numbers after the last word or label of a line.
fn last_sizes(line: &Line) -> Vec<f64> {
    let mut sizes = Vec::new();
    for token in line.tokens {
        match token.kind {
            Kind::Number => sizes.push(size(&token.text)),
            Kind::Word | Kind::Mark => sizes.clear(),
            _ => {}
        }
    }
    sizes
}

/// A fraction is as large as its two parts together.
fn size(number: &str) -> f64 {
    let part = |digits: &str| {
        let (head, rest) = digits.split_at(digits.len().min(PRECISION));
        (1.0 + head.parse::<f64>().unwrap_or_default()).log10() + rest.len() as f64
    };
    unsigned(number).split('/').map(part).sum()
}

fn rises(sizes: &[f64]) -> bool {
    sizes.is_sorted() && sizes.first() < sizes.last()
}

/// The mean of the first few.
fn mean(sizes: &[f64]) -> f64 {
    sizes.iter().take(WINDOW).sum::<f64>() / sizes.len().min(WINDOW) as f64
}
