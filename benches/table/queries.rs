//! Queries drawn at random from a table's own entries.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::dumps::Dumps;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A run of 8 terms.
    Exact,
    /// A run of 8, with two of the inner terms given as `_`.
    Wildcard,
    /// A run of 14, with the middle six given as `__`.
    Gap,
    /// A run of 14, with one to three terms changed, dropped or added.
    Near,
}

pub struct Query {
    pub text: String,
    /// The unspoiled run, as it stands in `stripped`: the cheapest thing for ripgrep to seek.
    pub needle: String,
}

impl Style {
    pub const ALL: [Style; 4] = [Style::Exact, Style::Wildcard, Style::Gap, Style::Near];

    pub fn label(self) -> &'static str {
        match self {
            Style::Exact => "exact",
            Style::Wildcard => "with _",
            Style::Gap => "with __",
            Style::Near => "near",
        }
    }

    fn length(self) -> usize {
        match self {
            Style::Exact | Style::Wildcard => 8,
            Style::Gap | Style::Near => 14,
        }
    }

    fn spoil(self, run: &mut Vec<&str>, random: &mut Rng) {
        match self {
            Style::Exact => {}
            Style::Wildcard => {
                [1..4, 4..7].into_iter().for_each(|places| run[random.usize(places)] = "_")
            }
            Style::Gap => drop(run.splice(4..10, ["__"])),
            Style::Near => {
                for _ in 0..random.usize(1..=3) {
                    let place = random.usize(1..run.len() - 1);
                    match random.u8(..3) {
                        0 => run[place] = "77",
                        1 => drop(run.remove(place)),
                        _ => run.insert(place, "7"),
                    }
                }
            }
        }
    }
}

pub fn draw(dumps: &Dumps, style: Style, count: usize) -> Result<Vec<Query>> {
    let length = style.length();
    let long_enough: Vec<_> =
        dumps.entries.iter().filter(|entry| entry.terms().nth(length).is_some()).collect();
    ensure!(!long_enough.is_empty(), "no entry has more than {length} terms");
    let mut random = Rng::with_seed(style as u64);
    let query = |_| {
        let terms: Vec<&str> = long_enough[random.usize(..long_enough.len())].terms().collect();
        let mut run = terms[random.usize(..=terms.len() - length)..][..length].to_vec();
        let needle = format!(",{},", run.join(","));
        style.spoil(&mut run, &mut random);
        Query { text: run.join(" "), needle }
    };
    Ok((0..count).map(query).collect())
}
