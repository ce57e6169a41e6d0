//! What is read off an elementary or a five-neighbour cellular automaton, stage by stage.
//!
//! `1 3 3 6 4 9 5 12 7 12 11` are the ON cells of Rule 30.

use std::collections::HashMap;
use std::sync::LazyLock;

use seqmail_formula::model::Model;
use seqmail_formula::model::automata::{Automaton, Line, Reading};
use seqmail_math::{Fp, residues, whole};

use super::{FEWEST_TERMS, offer};
use crate::attempt::Attempt;
use crate::prices::count_bits;

/// Saying that the terms come from an automaton, and of which kind.
const METHOD_BITS: f64 = 7.0;
/// The terms may start at this stage, or an earlier one.
const LATEST_ORIGIN: usize = 1;
/// Many rules start alike; this many of them are run further.
const FOLLOWED_UP: usize = 64;

/// Each with its cost, and the stage that the terms start at.
type Candidate = (Automaton, f64, usize);

fn readings(is_planar: bool) -> Vec<Reading> {
    let rays =
        [true, false].map(|is_inward| [Line::Axis { is_inward }, Line::Diagonal { is_inward }]);
    let (lines, others) = match is_planar {
        true => (rays.as_flattened(), &[Reading::Count(1)][..]),
        false => (
            &[Line::WholeAxis, Line::History][..],
            &[Reading::Count(1), Reading::Count(0), Reading::Origin, Reading::Cells][..],
        ),
    };
    let digits = lines.iter().flat_map(|&line| [2, 10].map(|base| Reading::Digits { line, base }));
    digits.chain(others.iter().copied()).collect()
}

/// By their first terms.
static CANDIDATES: LazyLock<HashMap<Vec<Fp>, Vec<Candidate>>> = LazyLock::new(|| {
    let mut all: HashMap<Vec<Fp>, Vec<Candidate>> = HashMap::new();
    for (is_planar, rule_bits) in [(false, 8), (true, 10)] {
        let readings = readings(is_planar);
        let bits = METHOD_BITS + f64::from(rule_bits) + (readings.len() as f64).log2();
        for rule in 0..1 << rule_bits {
            let automaton = Automaton { is_planar, rule, reading: Reading::Origin };
            let stages: Vec<_> = automaton.stages().take(LATEST_ORIGIN + FEWEST_TERMS).collect();
            for &reading in &readings {
                let terms: Vec<_> =
                    stages.iter().flat_map(|stage| stage.read(reading)).map(whole).collect();
                let latest = if reading == Reading::Cells { 0 } else { LATEST_ORIGIN };
                for origin in 0..=latest {
                    let alike = all.entry(residues(&terms[origin..][..FEWEST_TERMS])).or_default();
                    alike.push((
                        Automaton { reading, ..automaton },
                        bits + count_bits(origin),
                        origin,
                    ));
                }
            }
        }
    }
    all.values_mut().for_each(|alike| alike.sort_by(|x, y| x.1.total_cmp(&y.1)));
    all
});

pub fn guess(attempt: &mut Attempt) {
    let opening = attempt.view.residues.get(..FEWEST_TERMS);
    let candidates = opening.and_then(|opening| CANDIDATES.get(opening));
    for &(automaton, bits, origin) in candidates.into_iter().flatten().take(FOLLOWED_UP) {
        offer(attempt, "cellular-automaton", bits, Model::Automaton(automaton), [origin, 0]);
    }
}
