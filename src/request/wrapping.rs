//! Finds the lines at which a list with no commas was wrapped.
//!
//! A line is full where the next term would not have fitted. At the widths of mail clients that is
//! enough. At any other, the width must be steady over several lines, or the terms must show by
//! their [`Trend`] that they go on: of two lines alone, the longer is always full.

use std::cell::LazyCell;

use super::line::{Line, is_full, width, width_with};
use super::prose::MIN_TERMS;
use super::trend::{Outset, Trend};

/// No one wraps text narrower than this, and short lists are often alike in width.
const NARROWEST: usize = 18;
/// Two lines alone pass for wrapped only at a width that someone would choose.
const USUAL_WIDTHS: [usize; 10] = [40, 50, 60, 64, 65, 66, 90, 100, 120, 132];
/// On neighbouring lines of one list, terms differ in mean length by less than this factor.
const ALIKE: f64 = 1.4;
/// After this many rising terms, a fall begins another list, even at the end of a full line.
const LONG_RISE: usize = 8;

/// The end of a line that a list may run over.
struct Joint {
    line: usize,
    next: usize,
    trend: Trend,
    /// Whether it needs no support from the joints around it.
    is_sure: bool,
}

/// Sets [`Line::is_wrapped`] on each.
pub fn mark(lines: &mut [Line]) {
    let mut at = 0;
    while at < lines.len() {
        let (joints, is_one_list) = joints(lines, at);
        for joint in &joints {
            lines[joint.line].is_wrapped = is_one_list || joint.is_sure;
        }
        at = joints.last().map_or(at + 1, |last| last.next);
    }
}

/// The joints that follow each other from line `start`, and whether together they show one list.
fn joints(lines: &[Line], start: usize) -> (Vec<Joint>, bool) {
    let first = &lines[start];
    let outset = LazyCell::new(|| Outset::of(first));
    let mut joints: Vec<Joint> = Vec::new();
    // The widths that would have broken every line so far where it is broken.
    let mut widths = width(first.raw)..usize::MAX;
    let (mut at, mut has_continued, mut is_usual) = (start, true, false);
    // Outlook leaves a blank line after every line that it was given.
    while let Some(next_at) = (at + 1..lines.len()).take(2).find(|&next| !lines[next].is_blank())
        && let (line, next) = (&lines[at], &lines[next_at])
        && line.may_wrap_into(next)
    {
        let trend = Trend::of(&outset, line, next);
        let (continues, is_full) = (trend == Trend::Continues, is_full(line.raw, next.raw));
        let is_long_rise = trend == Trend::Restarts && line.survey.terms >= LONG_RISE;
        let is_another = has_continued && trend.is_break() && (!is_full || is_long_rise);
        let next_width = if next.raw.trim().contains(' ') { width(next.raw) } else { 0 };
        widths = widths.start.max(next_width)..widths.end.min(width_with(line.raw, next.raw));
        let is_steady = !widths.is_empty() && widths.end > NARROWEST;
        // Too few terms to be a list of their own.
        let is_rest = next.is_all_values()
            && next.survey.bad == 0
            && next.survey.terms < MIN_TERMS
            && line.survey.terms >= MIN_TERMS
            && (continues || is_steady);
        // A column, or an index and a value, is a table.
        let is_narrow = first.is_all_values() && first.survey.terms <= 2;
        let is_lone = joints.is_empty() && next.survey.terms == 1;
        let is_possible = is_full || is_steady || (continues && has_continued && !is_narrow);
        if is_another || !is_possible || (next_at > at + 1 && (!continues || is_narrow || is_lone))
        {
            break;
        }
        has_continued &= continues;
        is_usual = USUAL_WIDTHS.iter().any(|width| widths.contains(width));
        let is_sure = is_full || is_rest || (continues && is_steady);
        joints.push(Joint { line: at, next: next_at, trend, is_sure });
        at = next_at;
    }
    // Lists that were each cut to one length line up too.
    let is_batch = joints.iter().all(|joint| {
        joint.trend != Trend::Continues && lines[joint.next].survey.terms == first.survey.terms
    });
    let is_alike = |joint: &Joint| {
        let density = |line: &Line| (width(line.raw) + 1) as f64 / line.survey.terms as f64;
        let (line, next) = (&lines[joint.line], &lines[joint.next]);
        let ratio = density(line) / density(next);
        joint.trend == Trend::Continues || ratio.max(ratio.recip()) < ALIKE || line.survey.words > 0
    };
    let is_shown = match joints.len() {
        1 => is_usual && is_alike(&joints[0]) && first.is_all_values(),
        2 => joints.iter().all(is_alike),
        _ => true,
    };
    let is_one_list = is_shown && !is_batch;
    (joints, is_one_list)
}
