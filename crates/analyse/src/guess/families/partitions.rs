//! The partitions that pass one test or two, counted, or with some statistic summed over them.
//!
//! `1 0 1 1 1 1 3 2 4 4 6 7 11` counts those whose largest part is their number of parts.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use seqmail_formula::model::Model;
use seqmail_formula::model::partitions::{
    NAMED, Partitions, Relation, Statistic, Test, each_partition,
};

use super::offer;
use crate::attempt::Attempt;
use crate::outcome::Effort;
use crate::prices::count_bits;

/// Tests are tabulated on the partitions of these numbers, which a terms list must reach.
const TABULATED: [u8; 4] = [13, 12, 11, 10];
/// Those of each are the bits of one word.
type Passing = [u128; TABULATED.len()];
type Totals = [usize; TABULATED.len()];
/// Only a test of at most this cost is joined with another, or summed under.
const JOINED_BITS: f64 = 11.5;
/// Two tests, with the origin, cost at most this; some millions of pairs. Deep effort goes further.
const PAIR_BUDGET: f64 = 24.0;
const DEEP_PAIR_BUDGET: f64 = 34.0;
/// Small counts fit many pairs of tests; this many of the cheapest are counted in full.
const FOLLOWED_UP: usize = 150;

/// Saying that the terms count partitions.
const METHOD_BITS: f64 = 6.0;
/// Saying that there is a second test, and that both must hold or either; or that there is a sum.
const BOTH_BITS: f64 = 1.0;
const EITHER_BITS: f64 = 2.5;
const SUM_BITS: f64 = 2.0;
/// The `n` of the first term, with its cost.
const ORIGINS: [(usize, f64); 6] = [(0, 1.0), (1, 1.0), (2, 4.0), (3, 4.5), (4, 5.0), (5, 5.5)];
/// The test that the parts are distinct, which is far the commonest.
const DISTINCT_BITS: f64 = 2.0;
const LARGEST_CONSTANT: u8 = 10;

/// Each with its cost.
fn statistics() -> Vec<(Statistic, f64)> {
    let named = (0..NAMED.len()).map(|row| (Statistic::Named(row), count_bits(row + 1)));
    let classes = (2..=5).flat_map(|modulus| {
        let bits = 2.0 + 2.0 * f64::from(modulus).log2();
        (0..modulus).map(move |residue| (Statistic::PartsInClass { residue, modulus }, bits))
    });
    let constants = (0..=LARGEST_CONSTANT).map(|value| {
        (Statistic::Constant(value), 1.0 + count_bits(value.saturating_sub(1).into()))
    });
    named.chain(classes).chain(constants).collect()
}

struct Tables {
    /// The cheapest sum of a statistic that has these totals, with its cost.
    sums: HashMap<Totals, (Partitions, f64)>,
    /// The cheapest test for each set of partitions, cheapest first.
    tests: Vec<(Test, f64, Passing)>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    use Relation::{Equals, Exceeds, IsBelow, IsMultiple, IsPart};
    let partitions = TABULATED.map(|n| {
        let mut all = Vec::new();
        each_partition(n, &mut |p| all.push(p.to_vec()));
        all
    });
    let values = |one: Statistic| {
        partitions.each_ref().map(|all| all.iter().map(|p| one.of(p)).collect::<Vec<_>>())
    };
    let statistics: Vec<_> =
        statistics().into_iter().map(|(one, bits)| (one, bits, values(one))).collect();
    let is_constant = |one: Statistic| matches!(one, Statistic::Constant(_));
    let mut tests = Vec::new();
    for (subject, subject_bits, us) in &statistics {
        for (object, object_bits, vs) in &statistics {
            #[rustfmt::skip]
            let relations: &[(Relation, f64)] = match (is_constant(*subject), is_constant(*object)) {
                _ if subject == object => &[(IsPart, 2.5 - object_bits)],
                (true, _) => &[],
                (_, true) => &[(Equals(1), 1.0), (Exceeds(1), 2.0), (IsMultiple, 2.0)],
                _ => &[(Equals(1), 1.0), (Exceeds(1), 1.0), (IsMultiple, 3.0), (Equals(2), 3.5), (Exceeds(2), 4.0), (IsBelow(2), 4.0), (Equals(3), 5.5), (Exceeds(3), 6.0), (IsBelow(3), 6.0)],
            };
            for &(relation, bits) in relations {
                let test = Test { subject: *subject, relation, object: *object, is_negated: false };
                let passing: Passing = std::array::from_fn(|at| {
                    let each = partitions[at].iter().enumerate();
                    each.map(|(i, p)| u128::from(test.holds_with(us[at][i], vs[at][i], p)) << i)
                        .sum()
                });
                let failing =
                    std::array::from_fn(|at| passing[at] ^ ((1 << partitions[at].len()) - 1));
                let bits = bits + subject_bits + object_bits + 1.0;
                tests.push((
                    test,
                    if test == Test::DISTINCT_PARTS { DISTINCT_BITS } else { bits },
                    passing,
                ));
                tests.push((Test { is_negated: true, ..test }, bits + 0.5, failing));
            }
        }
    }
    tests.sort_by(|x, y| x.1.total_cmp(&y.1));
    let mut seen = HashSet::new();
    tests.retain(|test| seen.insert(test.2));
    let mut sums: HashMap<Totals, (Partitions, f64)> = HashMap::new();
    let cheap = tests.iter().take_while(|test| test.1 <= JOINED_BITS);
    let filters = cheap.map(|&(test, bits, passing)| (vec![test], bits, passing));
    for (tests, bits, passing) in filters.chain([(Vec::new(), 1.0, [u128::MAX; TABULATED.len()])]) {
        for (summed, summed_bits, values) in statistics.iter().filter(|one| !is_constant(one.0)) {
            let totals = std::array::from_fn(|at| {
                values[at]
                    .iter()
                    .enumerate()
                    .map(|(i, value)| value * (passing[at] >> i & 1) as usize)
                    .sum()
            });
            let bits = SUM_BITS + bits + summed_bits;
            if sums.get(&totals).is_none_or(|known| bits < known.1) {
                sums.insert(
                    totals,
                    (
                        Partitions {
                            tests: tests.clone(),
                            is_either: false,
                            summed: Some(*summed),
                        },
                        bits,
                    ),
                );
            }
        }
    }
    Tables { sums, tests }
});

pub fn guess(attempt: &mut Attempt) {
    let terms = attempt.view.small_head();
    let mut found = Vec::new();
    for (origin, origin_bits) in ORIGINS {
        let wanted = TABULATED.map(|n| terms.get(usize::from(n) - origin).map_or(-1, |&term| term));
        // The last terms must confirm what the tabulated ones suggest.
        if wanted.iter().all(|&term| term >= 0)
            && wanted[0] + wanted[1] > 0
            && terms.len() + origin > 16
        {
            let budget =
                if attempt.effort == Effort::Deep { DEEP_PAIR_BUDGET } else { PAIR_BUDGET };
            let each = fitting(wanted.map(|term| term as usize), budget - origin_bits).into_iter();
            found.extend(
                each.map(|(partitions, bits)| {
                    (partitions, METHOD_BITS + origin_bits + bits, origin)
                }),
            );
        }
    }
    found.sort_by(|x, y| x.1.total_cmp(&y.1));
    for (partitions, bits, origin) in found.into_iter().take(FOLLOWED_UP) {
        // Whether the empty partition counts is a matter of convention.
        let stated = usize::from(origin == 0 && terms[0] != 0);
        offer(attempt, "partitions", bits, Model::Partitions(partitions), [origin, stated]);
    }
}

/// Those that have these terms at the tabulated numbers, with their costs.
fn fitting(wanted: Totals, pair_budget: f64) -> Vec<(Partitions, f64)> {
    let Tables { sums, tests } = &*TABLES;
    let is_wanted =
        |total: &dyn Fn(usize) -> usize| (0..wanted.len()).all(|at| total(at) == wanted[at]);
    let size = |passing: u128| passing.count_ones() as usize;
    let counting =
        |tests: &[Test], is_either| Partitions { tests: tests.to_vec(), is_either, summed: None };
    let alone = tests.iter().filter(|test| is_wanted(&|at| size(test.2[at])));
    let mut found: Vec<_> =
        alone.map(|&(test, bits, _)| (counting(&[test], false), bits)).collect();

    let cheap = &tests[..tests.partition_point(|test| test.1 <= JOINED_BITS)];
    for (place, (first, first_bits, xs)) in cheap.iter().enumerate() {
        let is_either = size(xs[0]) < wanted[0];
        let joined = |x: u128, y: u128| size(if is_either { x | y } else { x & y });
        let bits = first_bits + if is_either { EITHER_BITS } else { BOTH_BITS };
        for (second, second_bits, ys) in
            tests[place + 1..].iter().take_while(|test| first_bits + test.1 <= pair_budget)
        {
            if joined(xs[0], ys[0]) == wanted[0] && is_wanted(&|at| joined(xs[at], ys[at])) {
                found.push((counting(&[*first, *second], is_either), bits + second_bits));
            }
        }
    }
    found.extend(sums.get(&wanted).cloned());
    found
}
