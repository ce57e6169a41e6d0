//! An entry, filtered: the places where it meets a condition, or its terms that meet one.

use std::cmp::Ordering;

use num_integer::Integer;
use seqmail_formula::{Definition, Expr, K, Rule, call};
use seqmail_math::shape::HEAD;
use seqmail_math::{Field, primes};

use super::{scan, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::prices::small_bits;

/// With so many tests on so many entries, fewer terms agree by chance.
const FEWEST_COMPARED: usize = 7;
/// An entry's terms are filtered only if it holds this many of the first given ones.
const FIRST_TERMS_SOUGHT: usize = 3;
/// How many times slower than a plain scan this one is.
const SCAN_WEIGHT: usize = 2;

/// Saying that the terms are a filtered entry.
const FILTER_BITS: f64 = 4.0;
/// A comparison other than equality, before its constant.
const INEQUALITY_BITS: f64 = 2.0;
/// A congruence, before its modulus and residue.
const RESIDUE_BITS: f64 = 1.0;
/// Those two together, for each residue that the modulus has.
const BITS_PER_RESIDUE: f64 = 1.5;
/// A test for a prime, a rise or a fall, which needs no constant.
const RARE_TEST_BITS: f64 = 5.0;

#[derive(Clone, Copy)]
enum Test {
    Equal(i64),
    Unequal(i64),
    Residue {
        residue: i64,
        modulus: i64,
    },
    Above(i64),
    Below(i64),
    Prime,
    /// How the next term compares with this one.
    Step(Ordering),
}

impl Test {
    /// The tests that `inside` passes and `outside` fails.
    fn separating(inside: i64, outside: i64) -> impl Iterator<Item = Test> {
        let residues =
            [2, 3, 4].map(|modulus| Test::Residue { residue: inside.rem_euclid(modulus), modulus });
        let bounds =
            [0, 1, 2].into_iter().flat_map(|bound| [Test::Above(bound), Test::Below(bound)]);
        let plain = [Test::Equal(inside), Test::Unequal(outside), Test::Prime]
            .into_iter()
            .chain(residues)
            .chain(bounds);
        plain.filter(move |test| {
            test.holds(inside, None) == Some(true) && test.holds(outside, None) == Some(false)
        })
    }

    fn holds(self, value: i64, next: Option<i64>) -> Option<bool> {
        Some(match self {
            Test::Equal(other) => value == other,
            Test::Unequal(other) => value != other,
            Test::Residue { residue, modulus } => value.mod_floor(&modulus) == residue,
            Test::Above(bound) => value > bound,
            Test::Below(bound) => value < bound,
            Test::Prime => value > 0 && primes::is_prime(value as u64),
            Test::Step(order) => next?.cmp(&value) == order,
        })
    }

    fn condition(self, term: Expr, next: Expr) -> Expr {
        match self {
            Test::Equal(other) => call("=", [term, other.into()]),
            Test::Unequal(other) => call("!=", [term, other.into()]),
            Test::Residue { residue, modulus } => {
                call("=", [call("mod", [term, modulus.into()]), residue.into()])
            }
            Test::Above(bound) => call(">", [term, bound.into()]),
            Test::Below(bound) => call("<", [term, bound.into()]),
            Test::Prime => call("isprime", [term]),
            Test::Step(Ordering::Less) => call("<", [next, term]),
            Test::Step(Ordering::Equal) => call("=", [next, term]),
            Test::Step(Ordering::Greater) => call(">", [next, term]),
        }
    }

    fn bits(self) -> f64 {
        match self {
            Test::Equal(value) => small_bits(value),
            Test::Unequal(value) | Test::Above(value) | Test::Below(value) => {
                INEQUALITY_BITS + small_bits(value)
            }
            Test::Residue { modulus, .. } => BITS_PER_RESIDUE * modulus as f64 + RESIDUE_BITS,
            Test::Prime | Test::Step(_) => RARE_TEST_BITS,
        }
    }
}

/// What is kept of an entry: its terms, or their places counted from a base.
#[derive(Clone, Copy)]
struct Filter {
    test: Test,
    base: Option<i64>,
}

impl Filter {
    fn apply(self, entry: &[i64]) -> impl Iterator<Item = i64> {
        let decided = (0..entry.len()).map_while(move |place| {
            Some((place, self.test.holds(entry[place], entry.get(place + 1).copied())?))
        });
        decided
            .filter(|&(_, kept)| kept)
            .map(move |(place, _)| self.base.map_or(entry[place], |base| place as i64 + base))
    }

    fn definition(self, source: &Source) -> Definition {
        let from = self.base.unwrap_or(source.entry.origin);
        let [term, next] = [K, K + 1].map(|index| source.term(&index, from));
        let value = if self.base.is_some() { K } else { term.clone() };
        Rule::set(from, self.test.condition(term, next), value).from(1)
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let Some(terms) = view
        .small()
        .filter(|terms| terms.len() >= FEWEST_COMPARED && terms.is_sorted_by(|x, y| x < y))
    else {
        return;
    };
    let as_places = |base: i64| {
        let outside = (base..).find(|k| !terms.contains(k))?;
        (terms[0] >= base && terms[FEWEST_COMPARED - 1].max(outside) < HEAD as i64).then_some((
            base,
            (terms[0] - base) as usize,
            (outside - base) as usize,
        ))
    };
    let bases: Vec<(i64, usize, usize)> = [0, 1, 2].into_iter().filter_map(as_places).collect();
    let hits = scan(attempt, scanned(attempt, SCAN_WEIGHT), |row, hits| {
        let mut entry = [0; HEAD];
        let known = row
            .head()
            .iter()
            .map_while(Field::small)
            .zip(&mut entry)
            .map(|(term, slot)| *slot = term)
            .count();
        let entry = &entry[..known];
        let places = bases.iter().filter_map(|&(base, inside, outside)| {
            Some((Some(base), *entry.get(inside)?, *entry.get(outside)?))
        });
        let dropped = entry
            .iter()
            .find(|term| terms.binary_search(term).is_err())
            .filter(|_| terms[..FIRST_TERMS_SOUGHT].iter().all(|term| entry.contains(term)));
        for (base, inside, outside) in
            places.chain(dropped.map(|&outside| (None, terms[0], outside)))
        {
            let steps = [Ordering::Less, Ordering::Equal, Ordering::Greater]
                .map(Test::Step)
                .into_iter()
                .filter(|_| base.is_some());
            for filter in
                Test::separating(inside, outside).chain(steps).map(|test| Filter { test, base })
            {
                let agreeing = filter
                    .apply(entry)
                    .zip(&terms)
                    .try_fold(0, |count, (kept, &term)| (kept == term).then_some(count + 1));
                hits.extend((agreeing >= Some(FEWEST_COMPARED)).then_some((row, filter)));
            }
        }
    });
    for (row, filter) in hits {
        let bits = FILTER_BITS + Source::bits(row.rank(), 0) + filter.test.bits();
        attempt.offer("entry-filtered", bits, || {
            Some(filter.definition(&Source::new(row, 0))).filter(|rule| view.is_given_by(rule))
        });
    }
}
