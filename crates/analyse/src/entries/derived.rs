//! What is read off an entry as a whole, and cannot be undone: its inverse, how many of its terms are
//! at most `n`, its running maximum, or the entry at its own terms.
//!
//! A transform of the given terms cannot find these, so each entry is read in each way.

use num_integer::Integer;
use seqmail_formula::{Expr, K, N, Operator, Range, Rule, call};
use seqmail_math::{Field, Fp};

use super::{scan, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::prices::count_bits;

/// An entry's head must give this many of the terms, since fewer agree by chance.
const FEWEST_COMPARED: usize = 9;
/// Saying that the entry is read as a whole, and from which index.
const METHOD_BITS: f64 = 4.0;

/// An entry's first terms, counted from `base`.
#[derive(Clone, Copy)]
struct Head<'a> {
    terms: &'a [Fp],
    base: i64,
}

impl Head<'_> {
    fn at(self, index: i64) -> Option<i64> {
        self.terms.get(usize::try_from(index - self.base).ok()?)?.small()
    }

    fn least(self, test: impl Fn(i64) -> bool) -> Option<i64> {
        (self.base..).map_while(|k| Some((k, self.at(k)?))).find(|one| test(one.1)).map(|one| one.0)
    }

    fn fold(self, n: i64, join: impl Fn(i64, i64) -> Option<i64>) -> Option<i64> {
        (self.base..=n).try_fold(self.at(self.base)?, |so_far, k| join(so_far, self.at(k)?))
    }
}

struct Reading {
    value: fn(Head, i64) -> Option<i64>,
    /// From the entry's term at an index, and its first index.
    rule: fn(&dyn Fn(Expr) -> Expr, i64) -> Rule,
}

fn least(from: i64, condition: Expr) -> Rule {
    Rule::Least { from: from.into(), condition, is_new: false }
}

/// Commonest first.
const READINGS: [Reading; 6] = [
    Reading {
        value: |entry, n| entry.least(|term| term == n),
        rule: |entry, base| least(base, call("=", [entry(K), N])),
    },
    Reading {
        value: |entry, n| Some(entry.least(|term| term > n)? - entry.base),
        rule: |entry, base| least(0, call(">", [entry(K + base), N])),
    },
    Reading {
        value: |entry, n| entry.at(entry.at(n)?),
        rule: |entry, _| Rule::Term(entry(entry(N))),
    },
    Reading {
        value: |entry, n| entry.fold(n, |x, y| Some(x.max(y))),
        rule: |entry, _| Rule::Term(call("max", [Expr::own_term(N - 1), entry(N)])),
    },
    Reading {
        value: |entry, n| entry.fold(n, |x, y| x.checked_div(x.gcd(&y))?.checked_mul(y)),
        rule: |entry, _| Rule::Term(call("lcm", [Expr::own_term(N - 1), entry(N)])),
    },
    // The ordinal transform: how often the latest term has come so far.
    Reading {
        value: |entry, n| {
            let latest = Some(entry.at(n)?);
            Some((entry.base..=n).filter(|&k| entry.at(k) == latest).count() as i64)
        },
        rule: |entry, base| {
            let is_latest = call("=", [entry(K), entry(N)]);
            Rule::Term(Expr::fold(Operator::Sum, 'k', Range::Between(base.into(), N), is_latest))
        },
    },
];

pub fn guess(attempt: &mut Attempt) {
    let (view, terms) = (attempt.view, attempt.view.small_head());
    // The first term is often irregular.
    let Some(later) = terms.get(1..).filter(|later| later.len() >= FEWEST_COMPARED) else { return };
    let hits = scan(attempt, scanned(attempt, 1), |row, hits| {
        // An entry that holds the terms is its own running maximum.
        if row.head().get(1..=FEWEST_COMPARED) == view.residues.get(1..=FEWEST_COMPARED) {
            return;
        }
        for (place, reading) in READINGS.iter().enumerate() {
            for (base, origin) in [(1, 1), (0, 0), (1, 0)] {
                let head = Head { terms: row.head(), base };
                let values = (origin + 1..).map_while(|n| (reading.value)(head, n));
                let agreeing = values
                    .zip(later)
                    .try_fold(0, |count, (value, &term)| (value == term).then_some(count + 1));
                hits.extend(
                    (agreeing >= Some(FEWEST_COMPARED)).then_some((row, place, base, origin)),
                );
            }
        }
    });
    for (row, place, base, origin) in hits {
        let bits = METHOD_BITS + count_bits(place) + Source::bits(row.rank(), 0);
        let source = Source::new(row, 0);
        let rule = (READINGS[place].rule)(&|index| source.term(&index, base), base).from(origin);
        if let Some(rule) = attempt.wants(bits).then(|| view.started(&rule)).flatten() {
            attempt
                .offer("read-off-an-entry", bits + view.head_bits(rule.first.len()), || Some(rule));
        }
    }
}
