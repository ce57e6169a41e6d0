//! Which of an entry's formulas to show first.
//!
//! The OEIS lists them as they came in. A reader wants first the shortest of each kind that gives
//! the terms by itself, and last those that are conjectured or need the lines around them.

use std::sync::LazyLock;

use regex::{Regex, RegexSet};

/// In the order of their use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Explicit,
    Series,
    Recurrence,
    ExponentialSeries,
    Growth,
    /// It is in terms of other entries, or in words.
    Other,
    /// It is conjectured, or is part of a longer note.
    Dependent,
}

/// What marks a line as a kind; the first that it has decides.
const SIGNS: [(&str, Kind); 7] = [
    (
        r"(?i-u)conjectur|empirical|apparently|appears|seems|\((start|end)\)|[:,]$|^ ",
        Kind::Dependent,
    ),
    (r"A[0-9]{6}", Kind::Other),
    (r"^(O\.g|G)\.f\.", Kind::Series),
    (r"^E\.g\.f\.", Kind::ExponentialSeries),
    (r"^a\(n\) *~", Kind::Growth),
    (r"^(Recurrence|D-finite)|^(a\(n\)|T\(n, ?k\)) *=.*[aT]\(n *-", Kind::Recurrence),
    (r"^(a\(n\)|T\(n, ?k\)) *=|^Multiplicative", Kind::Explicit),
];

/// The lines, the most useful first, less those that only open or close a group of them.
pub fn most_useful_first(lines: &[String]) -> Vec<&str> {
    let mut is_in_note = false;
    let mut ranked: Vec<(Kind, usize, &str)> = Vec::new();
    for line in lines {
        let formula = without_signature(line);
        is_in_note |= line.contains("(Start)") && !is_mere_credit(line);
        let kind = if is_in_note { Kind::Dependent } else { kind(formula) };
        is_in_note &= !line.contains("(End)");
        if is_mere_credit(line) || line == "(End)" {
            continue;
        }
        // Those that are not plain formulas keep the entry's order.
        ranked.push((kind, if kind < Kind::Other { formula.len() } else { 0 }, line));
    }
    ranked.sort_by_key(|&(kind, length, _)| (kind, length));
    let kinds = ranked.chunk_by(|a, b| a.0 == b.0);
    let mut by_turn: Vec<_> = kinds.flat_map(|alike| alike.iter().zip(0..)).collect();
    by_turn.sort_by_key(|&(&(kind, ..), turn)| (kind.max(Kind::Growth), turn, kind));
    by_turn.into_iter().map(|(&(.., line), _)| line).collect()
}

fn kind(formula: &str) -> Kind {
    static PATTERNS: LazyLock<RegexSet> = LazyLock::new(|| {
        RegexSet::new(SIGNS.map(|(pattern, _)| pattern)).expect("the patterns are valid")
    });
    PATTERNS.matches(formula).iter().next().map_or(Kind::Other, |sign| SIGNS[sign].1)
}

/// Whether a line that opens a note says only who wrote it, so that its formulas stand alone.
fn is_mere_credit(line: &str) -> bool {
    static CREDIT: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^(Contribution f|F)rom [^:]*[0-9]:? \(Start\):?$").expect("it is valid")
    });
    CREDIT.is_match(line)
}

fn without_signature(line: &str) -> &str {
    line.split(". - ").next().unwrap_or(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortest_of_each_kind_comes_before_the_rest() {
        let lines = [
            "Conjectures from _A Contributor_, Jan 01 2020: (Start)",
            "a(n) = n.",
            "(End)",
            "a(n) = A000079(n) - 1.",
            "a(n) = Sum_{k=1..n} binomial(n,k).",
            "a(n) = 2*a(n-1) + 1.",
            "From _A Contributor_, Jan 02 2020: (Start)",
            "G.f.: x/((1-x)*(1-2*x)).",
            "(End)",
            "a(n) = 2^n - 1. - _A Contributor With A Long Name_, Jan 03 2020",
        ]
        .map(String::from);
        let order = [9, 7, 5, 4, 3, 0, 1].map(|place| lines[place].as_str());
        assert_eq!(most_useful_first(&lines), order);
    }
}
