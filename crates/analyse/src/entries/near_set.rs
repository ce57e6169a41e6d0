//! A set that ends as an entry does, and before that has a few members more or fewer.

use seqmail_math::Q;

use super::single::holders;
use crate::attempt::source::Source;
use crate::attempt::{Attempt, Caveat, Guess};
use crate::outcome::Confidence;
use crate::prices::{rational_bits, subset_bits};

/// The entry is found by this many last terms.
const CLOSING_RUN: usize = 6;
/// The two differ in at most one member for this many terms.
const TERMS_A_DIFFERENCE: usize = 2;
/// More are not listed for the reader.
const MOST_DIFFERENCES: usize = 12;
/// Saying that there are exceptions, which should yield to a rule that has none.
const METHOD_BITS: f64 = 10.0;

const NO_RULE: &str = "But the exceptions have no rule, so later terms may differ too.";

pub fn guess(attempt: &mut Attempt) {
    let is_rising = |terms: &[Q]| terms.is_sorted_by(|x, y| x < y);
    let is_set = |terms: &&[Q]| terms.len() >= 2 * CLOSING_RUN && is_rising(terms);
    let Some(terms) = attempt.view.exact().filter(is_set) else { return };
    let start = terms.len() - CLOSING_RUN;
    for (row, source) in holders(attempt.table, terms, start) {
        let entry = &source.entry.first[..(terms.len() as i64 + source.shift) as usize];
        let outside = |all: &[Q], others: &[Q]| {
            Vec::from_iter(all.iter().filter(|one| others.binary_search(one).is_err()).cloned())
        };
        let (lacked, added) = (outside(entry, terms), outside(terms, entry));
        let most = MOST_DIFFERENCES.min(terms.len() / TERMS_A_DIFFERENCE);
        let stated = (0..start).rfind(|&place| source.at(place) != Some(&terms[place]));
        let Some(last) = stated.filter(|_| is_rising(entry) && lacked.len() + added.len() <= most)
        else {
            continue;
        };
        let bits = METHOD_BITS
            + Source::bits(row.rank(), 0)
            + subset_bits(entry.len(), lacked.len())
            + added.iter().map(rational_bits).sum::<f64>();
        let differences =
            [("without", lacked), ("with", added)].into_iter().filter(|one| !one.1.is_empty());
        let listed = differences.map(|(word, all)| {
            format!("{word} {}", Vec::from_iter(all.iter().map(Q::to_string)).join(", "))
        });
        let title = Some(format!("{} {}", source.id, Vec::from_iter(listed).join(" and ")));
        let rule = source.mapped(|term| term).starting(&terms[..=last]);
        let caveat = Some(Caveat { ceiling: Confidence::Weak, sentence: NO_RULE.into() });
        attempt.keep(Guess { caveat, title, ..Guess::new("nearly-an-entry", bits, rule) });
    }
}
