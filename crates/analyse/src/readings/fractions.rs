//! Terms that are the numerators or the denominators of fractions in lowest terms.
//!
//! Cancelling hides any rule, but the other halves are often an entry. With them the fractions are
//! known again, and get a short search of their own. Its formula need not name that entry.

use std::time::Instant;

use seqmail_formula::simplify::tidy;
use seqmail_formula::{Definition, N, call};
use seqmail_math::Q;

use crate::attempt::Attempt;
use crate::attempt::given::Doubts;
use crate::entries::companions::{self, Companion};
use crate::guess;
use crate::judge::writer::Taste;
use crate::outcome::Options;
use crate::search::ablation::Ablation;
use crate::search::{Search, Setting};

/// The stages that the fractions are searched in.
const STAGES: &[usize] = &[0, 2];
/// How "what was tried" names this reading.
pub const KIND: &str = "numerators and denominators of a rule";
/// Saying that the terms are half of a fraction, and which half.
const METHOD_BITS: f64 = 5.0;
/// Few fractions are enough, and an entry may be the other half of only the first of them.
const TERMS_USED: usize = 15;
const FEWEST_TERMS: usize = 7;

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact().filter(|terms| terms.iter().all(Q::is_integer)) else {
        return;
    };
    for Companion { source, is_below } in companions::smoothest(attempt) {
        let fraction = |place: usize| {
            let (term, other) = (terms.get(place)?, source.at(place)?);
            let (above, below) = if is_below { (term, other) } else { (other, term) };
            (*below != Q::default()).then(|| above / below)
        };
        let fractions: Vec<Q> = (0..TERMS_USED).map_while(fraction).collect();
        let explained = (fractions.len() >= FEWEST_TERMS).then(|| explain(attempt, &fractions));
        let Some((bits, rule)) = explained.flatten() else { continue };
        let half = if is_below { "numerator" } else { "denominator" };
        let rule = tidy(&rule);
        let value = rule.as_term().filter(|value| rule.first.is_empty() && !value.is_recurrent());
        let value = value.unwrap_or_else(|| rule.at(&N, rule.origin));
        attempt.offer("fraction", METHOD_BITS + bits, || {
            Some(Definition::term(rule.origin, call(half, [value])))
        });
    }
}

fn explain(attempt: &Attempt, fractions: &[Q]) -> Option<(f64, Definition)> {
    let setting = Setting {
        table: attempt.table,
        options: Options::default(),
        taste: Taste::default(),
        rows: None,
        started: Instant::now(),
        ablation: &Ablation::default(),
    };
    let mut search = Search::new(&setting, fractions, &Doubts::default());
    search.run_through(STAGES);
    if !search.is_settled() {
        search.try_also("generating functions", guess::series::elementary::guess_briefly);
    }
    search.best().map(|best| (best.bits, best.definition.clone()))
}
