//! A function of each term of an entry: `tau(A(n))`, `A(n) mod 7`, `floor(A(n)/3)`, `abs(A(n))`.

use std::ops::Range;
use std::sync::LazyLock;

use num_integer::Integer;
use num_traits::Signed;
use seqmail_formula::{Expr, call};
use seqmail_math::{Field, Fp, Q, residue, whole};

use super::{beside, residue_at, scan, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::library::functions::{self, Function};
use crate::prices::{count_bits, small_bits};

/// The places at which an entry is first compared.
const PLACES: Range<usize> = 1..13;
/// The cheapest functions are tabulated this far, so that one lookup tries them all.
const TABULATED: usize = 4096;
/// As many as a mask has bits.
const FUNCTIONS: usize = 64;
/// With fewer arguments inside the tables, too many functions fit.
const FEWEST_TABULATED: usize = 4;
/// A modulus or a divisor is chosen to suit the terms, so more of them must agree.
const FEWEST_COMPARED: usize = 7;
/// Terms this large are not taken for remainders, nor numbers this large for divisors.
const MODULUS_LIMIT: i64 = 1000;
/// A smaller quotient leaves its divisor too uncertain.
const LEAST_TELLING_QUOTIENT: i64 = 4;

// What each kind of map costs before its function or its constants: the rarer, the more.
const FUNCTION_BITS: f64 = 1.0;
const DIVISION_BITS: f64 = 2.0;
const ABSOLUTE_BITS: f64 = 3.0;
const SQUARE_BITS: f64 = 4.0;

static VALUES: LazyLock<Vec<Vec<Option<i64>>>> = LazyLock::new(|| {
    functions::all()
        .iter()
        .take(FUNCTIONS)
        .map(|function| (0..TABULATED as i64).map(|argument| function.at(argument)).collect())
        .collect()
});

#[derive(Clone, Copy)]
enum Map {
    Function(&'static Function),
    Modulo(i64),
    /// `floor((A + added)/divisor)`.
    Divided {
        divisor: i64,
        added: i64,
    },
    Absolute,
    Square,
}

impl Map {
    fn value(self, term: &Q) -> Option<Q> {
        let integer = term.numer();
        Some(match self {
            Map::Function(function) => whole(function.at(term.small()?)?),
            Map::Modulo(modulus) => whole(integer.mod_floor(&modulus.into())),
            Map::Divided { divisor, added } => whole((integer + added).div_floor(&divisor.into())),
            Map::Absolute => term.abs(),
            Map::Square => term.times(term),
        })
    }

    fn of(self, term: Expr) -> Expr {
        match self {
            Map::Function(function) => function.of(&term),
            Map::Modulo(modulus) => call("mod", [term, modulus.into()]),
            Map::Divided { divisor, added } => call("floor", [(term + added) / divisor]),
            Map::Absolute => call("abs", [term]),
            Map::Square => term.pow(2),
        }
    }

    fn bits(self) -> f64 {
        match self {
            Map::Function(function) => FUNCTION_BITS + function.bits,
            Map::Modulo(modulus) => DIVISION_BITS + count_bits(modulus as usize - 2),
            Map::Divided { divisor, added } => {
                DIVISION_BITS + small_bits(divisor) + small_bits(added)
            }
            Map::Absolute => ABSOLUTE_BITS,
            Map::Square => SQUARE_BITS,
        }
    }
}

/// What is known of the terms before the scan.
struct Wanted<'a> {
    residues: &'a [Fp],
    terms: Vec<i64>,
    /// For each place and argument, the functions that take the term's value there.
    functions: Vec<Vec<u64>>,
    moduli: Range<i64>,
}

impl Wanted<'_> {
    fn maps(&self, entry: &[Fp], mut found: impl FnMut(Map)) {
        let pairs = || entry.iter().copied().zip(self.residues.iter().copied());
        if entry == self.residues {
            return;
        }
        if pairs().all(|(x, y)| x == y || x == -y) {
            found(Map::Absolute);
        }
        if pairs().rev().all(|(x, y)| x * x == y) {
            found(Map::Square);
        }
        let small = || entry.iter().map_while(Field::small).zip(self.terms.iter().copied());
        let tabulated = entry
            .iter()
            .zip(&self.functions)
            .map_while(|(argument, masks)| masks.get(argument.value() as usize));
        let mut masks = tabulated.enumerate();
        if let Some((mask, FEWEST_TABULATED..)) = masks
            .try_fold((u64::MAX, 0), |(mask, _), (at, next)| {
                Some((mask & next, at + 1)).filter(|&(mask, _)| mask != 0)
            })
        {
            let fitting =
                functions::all().iter().take(FUNCTIONS).enumerate().filter(|&(bit, function)| {
                    mask >> bit & 1 == 1
                        && small().all(|(x, y)| function.at(x).is_none_or(|value| value == y))
                });
            fitting.for_each(|(_, function)| found(Map::Function(function)));
        }
        let enough = || small().nth(FEWEST_COMPARED - 1).is_some();
        self.moduli
            .clone()
            .filter(|modulus| small().all(|(x, y)| (x - y) % modulus == 0) && enough())
            .for_each(|modulus| found(Map::Modulo(modulus)));
        if let Some((&top, &term)) = entry
            .get(self.terms.len().wrapping_sub(1))
            .zip(self.terms.last())
            .filter(|(_, term)| **term >= LEAST_TELLING_QUOTIENT)
        {
            // Rounding down takes a half from the quotient, on average.
            let divisor = (top.signed() as f64 / (term as f64 + 0.5)).round() as i64;
            let fits = |&added: &i64| {
                small().all(|(x, y)| (x + added).div_euclid(divisor) == y) && enough()
            };
            // Rounded down, up, or to the nearest.
            if (2..MODULUS_LIMIT).contains(&divisor)
                && let Some(added) = [0, divisor - 1, divisor / 2].into_iter().find(fits)
            {
                found(Map::Divided { divisor, added });
            }
        }
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let places = PLACES.start..PLACES.end.min(view.len());
    let residues = &view.residues[places.clone()];
    let terms: Vec<i64> = residues.iter().map_while(Field::small).collect();
    let masks = |&term: &i64| {
        (0..TABULATED)
            .map(|argument| {
                VALUES
                    .iter()
                    .rev()
                    .fold(0, |mask, values| mask << 1 | u64::from(values[argument] == Some(term)))
            })
            .collect()
    };
    let largest = view
        .small()
        .filter(|terms| terms.iter().all(|&term| term >= 0))
        .and_then(|terms| terms.into_iter().max());
    // The largest remainder seen is a little under the modulus; the larger it is, the further under.
    let moduli = largest
        .filter(|largest| (1..MODULUS_LIMIT).contains(largest))
        .map_or(0..0, |largest| largest + 1..largest + 4 + largest.min(30) / 6);
    let wanted = Wanted { residues, functions: terms.iter().map(masks).collect(), terms, moduli };
    let hits = scan(attempt, scanned(attempt, 1), |row, hits| {
        for shift in [0, 1, -1] {
            let agrees = |map: Map| {
                (places.end..view.len()).all(|place| {
                    residue_at(row, shift, place)
                        .and_then(|term| map.value(&whole(term.small()?)))
                        .is_none_or(|value| residue(&value) == view.residues[place])
                })
            };
            beside(row, shift, &places).into_iter().for_each(|entry| {
                wanted.maps(entry, |map| hits.extend(agrees(map).then_some((row, shift, map))))
            });
        }
    });
    for (row, shift, map) in hits {
        let bits = Source::bits(row.rank(), shift) + map.bits();
        let Some(terms) = attempt.wants(bits).then(|| view.exact()).flatten() else {
            continue;
        };
        let source = Source::new(row, shift);
        let start =
            usize::from(source.at(0).and_then(|first| map.value(first)).as_ref() != terms.first());
        let definition = source.mapped(|term| map.of(term)).starting(&terms[..start]);
        attempt.offer("function-of-entry", bits + view.head_bits(start), || {
            terms.starts_with(&definition.terms(terms.len())).then_some(definition)
        });
    }
}
