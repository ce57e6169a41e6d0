//! Which of an entry's formulas to show first.
//!
//! The OEIS lists them as they came in. A reader wants first the shortest of each kind that gives
//! the terms by itself, and last those that are conjectured or are in words.

use std::sync::LazyLock;

use regex::RegexSet;
use seqmail_formula::parse;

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
    Conjectured,
}

/// What marks a line as a kind; the first that it has decides.
const SIGNS: [(&str, Kind); 6] = [
    (r"A[0-9]{6}", Kind::Other),
    (r"^(O\.g|G)\.f\.", Kind::Series),
    (r"^E\.g\.f\.", Kind::ExponentialSeries),
    (r"^a\(n\) *~", Kind::Growth),
    (r"[aT]\(n *-", Kind::Recurrence),
    (r"^(a\(n\)|T\(n, ?k\)) *=|^Multiplicative", Kind::Explicit),
];

/// The lines, the most useful first, less those that only open or close a group of them.
pub fn most_useful_first<'a>(lines: &'a [String]) -> Vec<&'a str> {
    let read = parse::lines(lines).into_iter().zip(lines);
    // The line that opens a block of conjectures stays, since they do not say so themselves.
    let read = read.filter(|(read, line)| {
        !read.formula.is_empty() || (read.is_conjectured && line.contains("(Start)"))
    });
    let rank = |(read, line): (parse::Line, &'a String)| {
        let kind = if read.is_conjectured { Kind::Conjectured } else { kind(read.formula) };
        // Those that are not plain formulas keep the entry's order.
        (kind, if kind < Kind::Other { read.formula.len() } else { 0 }, line.as_str())
    };
    let mut ranked = Vec::from_iter(read.map(rank));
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
