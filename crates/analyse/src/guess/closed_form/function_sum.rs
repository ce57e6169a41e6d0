//! A combination of up to three arithmetic or digit functions of `n`, and a polynomial.
//!
//! `-1 0 0 2 0 6 0 7 4 10` is `sigma(n) - tau(n) - phi(n)`.

use std::sync::LazyLock;

use seqmail_formula::{Definition, Expr, N, product};
use seqmail_math::{Field, Fp};

use crate::attempt::Attempt;
use crate::attempt::combination::Combination;
use crate::library::functions::{self, Function};

const TERMS_USED: usize = 30;
const FEWEST_TERMS: usize = 8;
/// How many of the cheapest functions are tried alone, times `n`, and times one another.
const ALONE: usize = 64;
const TIMES_N: usize = 16;
const MULTIPLIED: usize = 6;

/// `n^degree` times the functions of `n`.
struct Summand {
    degree: usize,
    functions: Vec<&'static Function>,
    bits: f64,
}

static SUMMANDS: LazyLock<Vec<Summand>> = LazyLock::new(|| {
    let summand = |degree: usize, functions: Vec<&'static Function>| {
        let bits = functions.iter().map(|function| function.bits).sum::<f64>().max(1.0)
            + 2.0 * degree as f64;
        Summand { degree, functions, bits }
    };
    let main = &functions::all()[..MULTIPLIED];
    let pairs = main
        .iter()
        .enumerate()
        .flat_map(|(at, x)| main[at..].iter().map(move |y| summand(0, vec![x, y])));
    let singles = functions::all()[..ALONE].iter().map(|function| summand(0, vec![function]));
    let scaled = functions::all()[..TIMES_N].iter().map(|function| summand(1, vec![function]));
    (0..=2)
        .map(|degree| summand(degree, Vec::new()))
        .chain(singles)
        .chain(scaled)
        .chain(pairs)
        .collect()
});

impl Summand {
    fn value<F: Field>(&self, n: i64) -> Option<F> {
        self.functions.iter().try_fold(F::of(n).power(self.degree), |value, function| {
            Some(value.times(&F::of(function.at(n)?)))
        })
    }

    fn expr(&self) -> Expr {
        N.pow(self.degree) * product(self.functions.iter().map(|function| function.of(&N)))
    }
}

pub fn guess(attempt: &mut Attempt) {
    let terms = &attempt.view.residues[..attempt.view.len().min(TERMS_USED)];
    for origin in (1..=2).filter(|_| terms.len() >= FEWEST_TERMS) {
        let column = |summand: &Summand| {
            (origin..).take(terms.len()).map(|n| summand.value(n).unwrap_or_default()).collect()
        };
        let columns: Vec<Vec<Fp>> = SUMMANDS.iter().map(column).collect();
        let Some(found) = Combination::cheapest(terms, &columns, 3, |index| SUMMANDS[index].bits)
        else {
            continue;
        };
        // One function alone, or none, is another guesser's.
        if found.weights.len() > 1
            && found.weights.iter().any(|(_, index)| !SUMMANDS[*index].functions.is_empty())
        {
            attempt.offer("arithmetic-function", 2.0 + origin as f64 + found.bits, || {
                Some(Definition::term(origin, found.expr(|index| SUMMANDS[index].expr())))
            });
        }
    }
}
