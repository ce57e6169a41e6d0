//! Divide-and-conquer recurrences and digit rules: each `a(b*n + r)` is a short combination of
//! `a(n)`, its neighbours, the terms just before, and powers of `n`.
//!
//! `1 1 3 1 5 3 7 1 9` has `a(2*n) = a(n)` and `a(2*n+1) = 2*n + 1`.

use seqmail_formula::{Expr, N, Rule, call};
use seqmail_math::{Field, Fp, Q, counting};

use crate::attempt::Attempt;
use crate::attempt::combination::Combination;
use crate::attempt::view::View;
use crate::prices::count_bits;

/// Commonest first.
const BASES: [i64; 5] = [2, 3, 4, 5, 10];
/// Rules are fitted to this many terms; the rest are checked later.
const TERMS_USED: usize = 100;
/// A base needs two terms for each residue, and this many more to check them.
const SPARE_TERMS: i64 = 4;
/// The latest index at which the terms may start.
const LATEST_ORIGIN: i64 = 2;
/// How many first terms of a residue class may break its rule.
const MOST_SKIPPED: usize = 2;
/// Longer rules are slow to seek, and fit too much.
const MOST_SUMMANDS: usize = 4;
/// A rule of several summands must leave this many terms as checks.
const CHECKS: usize = 2;

/// Saying that the terms follow such a rule.
const METHOD_BITS: f64 = 4.0;
/// Each step of the first index from 0.
const ORIGIN_BITS: f64 = 0.5;
/// About what a skipped term will cost to state, for comparing rules.
const SKIPPED_BITS: f64 = 3.0;
/// Cases often differ only in a constant, so a summand already used costs this much less.
const REPEAT_SAVING: f64 = 2.0;

#[derive(Clone, Copy)]
enum Column {
    PowerOfN(usize),
    /// `n^power * a(n + shift)`.
    Small {
        shift: i64,
        power: usize,
    },
    /// The term this far before the one being defined.
    Recent(i64),
    /// `a(floor(n/b))`.
    Smaller,
    Sign,
    /// The largest power of the base that is at most `n`.
    LeadingPower,
}

/// Each with its cost in bits, which is lower the more often rules use it.
#[rustfmt::skip]
const COLUMNS: [(Column, f64); 12] = [
    (Column::Small { shift: 0, power: 0 }, 1.0), (Column::PowerOfN(0), 1.5), (Column::PowerOfN(1), 2.5),
    (Column::Small { shift: 1, power: 0 }, 3.0), (Column::Small { shift: -1, power: 0 }, 3.5), (Column::Recent(1), 3.0),
    (Column::PowerOfN(2), 4.5), (Column::Recent(2), 5.0), (Column::Sign, 5.0), (Column::LeadingPower, 5.0),
    (Column::Smaller, 5.5), (Column::Small { shift: 0, power: 1 }, 6.0),
];

#[derive(Clone, Copy)]
struct Scheme {
    base: i64,
    origin: i64,
}

impl Scheme {
    /// The column's value for the term after `before`.
    fn value<F: Field>(self, column: Column, before: &[F]) -> Option<F> {
        let index = before.len() as i64 + self.origin;
        let n = index / self.base;
        let term = |index: i64| before.get(usize::try_from(index - self.origin).ok()?).cloned();
        match column {
            Column::PowerOfN(power) => Some(F::of(n).power(power)),
            Column::Small { shift, power } => Some(term(n + shift)?.times(&F::of(n).power(power))),
            Column::Recent(lag) => term(index - lag),
            Column::Smaller => term(n / self.base),
            Column::Sign => Some(F::of(counting::sign(n))),
            Column::LeadingPower => Some(F::of(self.base.pow(n.checked_ilog(self.base)?))),
        }
    }

    fn expr(self, column: Column, residue: i64) -> Expr {
        match column {
            Column::PowerOfN(power) => N.pow(power),
            Column::Small { shift, power } => N.pow(power) * Expr::own_term(N + shift),
            Column::Recent(lag) => Expr::own_term(N * self.base + (residue - lag)),
            Column::Smaller => Expr::own_term(call("floor", [N / self.base])),
            Column::Sign => Expr::from(-1).pow(N),
            Column::LeadingPower => {
                Expr::from(self.base).pow(call("logint", [N, self.base.into()]))
            }
        }
    }

    /// The cheapest rule for one residue, from the first, second or third of its terms on.
    fn case(self, terms: &[Fp], residue: i64) -> Option<Combination> {
        let places: Vec<usize> = (0..terms.len())
            .filter(|&place| (place as i64 + self.origin) % self.base == residue)
            .collect();
        let from = |skip: usize| {
            let places = places.get(skip..).filter(|places| places.len() >= CHECKS)?;
            let column = |&(column, _): &(Column, f64)| {
                places
                    .iter()
                    .map(|&place| self.value(column, &terms[..place]))
                    .collect::<Option<Vec<Fp>>>()
            };
            let columns: Vec<Vec<Fp>> = COLUMNS
                .iter()
                .map(|entry| column(entry).unwrap_or(vec![Fp::ZERO; places.len()]))
                .collect();
            let target: Vec<Fp> = places.iter().map(|&place| terms[place]).collect();
            let found = Combination::cheapest(
                &target,
                &columns,
                (places.len() - CHECKS).clamp(1, MOST_SUMMANDS),
                |index| COLUMNS[index].1,
            )?;
            Some((found.bits + SKIPPED_BITS * skip as f64, found))
        };
        (0..=MOST_SKIPPED)
            .filter_map(from)
            .min_by(|(x, _), (y, _)| x.total_cmp(y))
            .map(|(_, found)| found)
    }

    fn next(self, cases: &[Combination], before: &[Q]) -> Option<Q> {
        cases[(before.len() + self.origin as usize) % cases.len()]
            .value(|index| self.value(COLUMNS[index].0, before))
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let terms = &view.residues[..view.len().min(TERMS_USED)];
    for (place, base) in BASES
        .into_iter()
        .enumerate()
        .filter(|&(_, base)| terms.len() as i64 >= 2 * base + SPARE_TERMS)
    {
        for origin in 0..=LATEST_ORIGIN {
            let scheme = Scheme { base, origin };
            if let Some(cases) =
                (0..base).map(|residue| scheme.case(terms, residue)).collect::<Option<Vec<_>>>()
            {
                let bits = METHOD_BITS + count_bits(place) + ORIGIN_BITS * origin as f64;
                offer(attempt, view, scheme, cases, bits);
            }
        }
    }
}

fn offer(
    attempt: &mut Attempt,
    view: &View,
    scheme: Scheme,
    cases: Vec<Combination>,
    bits: f64,
) -> Option<()> {
    let repeated = |at: usize| {
        cases[at]
            .weights
            .iter()
            .filter(|weight| cases[..at].iter().any(|case| case.weights.contains(weight)))
            .count()
    };
    let bits = bits
        + (0..cases.len())
            .map(|at| cases[at].bits - REPEAT_SAVING * repeated(at) as f64)
            .sum::<f64>();
    let terms = attempt.wants(bits).then(|| view.exact())??;
    let start = (0..terms.len().min(TERMS_USED))
        .rfind(|&n| scheme.next(&cases, &terms[..n]).as_ref() != Some(&terms[n]))
        .map_or(0, |last| last + 1);
    attempt.offer("divide-and-conquer", bits + view.head_bits(start), || {
        let case = |(case, residue): (&Combination, i64)| {
            case.expr(|index| scheme.expr(COLUMNS[index].0, residue))
        };
        Some(
            Rule::Cases(cases.iter().zip(0..).map(case).collect())
                .from(scheme.origin)
                .starting(&terms[..start]),
        )
    });
    Some(())
}
