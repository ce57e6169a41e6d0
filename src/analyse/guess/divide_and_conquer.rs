//! Divide-and-conquer recurrences and digit rules: each `a(b*n + r)` is a short combination of
//! `a(n)`, its neighbours, the terms just before, and powers of `n`.
//!
//! `1 1 3 1 5 3 7 1 9` has `a(2*n) = a(n)` and `a(2*n+1) = 2*n + 1`.

use crate::analyse::attempt::Attempt;
use crate::analyse::combination::Combination;
use crate::analyse::evidence::count_bits;
use crate::analyse::notation::{first_terms, linear, list, power, product, shifted};
use crate::analyse::page::Wording;
use crate::analyse::rule::{Rule, unfold, unfold_gp};
use crate::analyse::view::View;
use crate::math::{Field, Fp, Q};

const BASES: [i64; 5] = [2, 3, 4, 5, 10];
const TERMS_USED: usize = 100;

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
            Column::Sign => Some(F::of(crate::math::counting::sign(n))),
            Column::LeadingPower => Some(F::of(self.base.pow(n.checked_ilog(self.base)?))),
        }
    }

    fn text(self, column: Column, residue: i64, term: &dyn Fn(&str) -> String) -> String {
        match column {
            Column::PowerOfN(degree) => power("n", degree as i64),
            Column::Small { shift, power: degree } => {
                product([power("n", degree as i64), term(&shifted("n", shift))])
            }
            Column::Recent(lag) => term(&linear(self.base, "n", residue - lag)),
            Column::Smaller => term(&format!("floor(n/{})", self.base)),
            Column::Sign => "(-1)^n".into(),
            Column::LeadingPower => format!("{0}^logint(n,{0})", self.base),
        }
    }

    /// The cheapest rule for one residue, from the first, second or third of its terms on.
    fn case(self, terms: &[Fp], residue: i64) -> Option<Combination> {
        let places: Vec<usize> = (0..terms.len())
            .filter(|&place| (place as i64 + self.origin) % self.base == residue)
            .collect();
        let from = |skip: usize| {
            let places = places.get(skip..).filter(|places| places.len() >= 2)?;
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
                (places.len() - 2).clamp(1, 4),
                |index| COLUMNS[index].1,
            )?;
            Some((found.bits + 3.0 * skip as f64, found))
        };
        (0..3).filter_map(from).min_by(|x, y| x.0.total_cmp(&y.0)).map(|(_, found)| found)
    }

    fn next(self, cases: &[Combination], before: &[Q]) -> Option<Q> {
        cases[(before.len() + self.origin as usize) % cases.len()]
            .value(|index| self.value(COLUMNS[index].0, before))
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let terms = &view.residues[..view.len().min(TERMS_USED)];
    for (place, base) in
        BASES.into_iter().enumerate().filter(|&(_, base)| terms.len() as i64 >= 2 * base + 4)
    {
        for origin in 0..=2 {
            let scheme = Scheme { base, origin };
            if let Some(cases) =
                (0..base).map(|residue| scheme.case(terms, residue)).collect::<Option<Vec<_>>>()
            {
                offer(attempt, view, scheme, cases, 4.0 + count_bits(place) + origin as f64 / 2.0);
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
    // Cases often differ only in a constant, so a column already used costs little again.
    let repeated = |at: usize| {
        cases[at]
            .weights
            .iter()
            .filter(|weight| cases[..at].iter().any(|case| case.weights.contains(weight)))
            .count()
    };
    let bits =
        bits + (0..cases.len()).map(|at| cases[at].bits - 2.0 * repeated(at) as f64).sum::<f64>();
    let terms = attempt.wants(bits).then(|| view.exact())??;
    let start = (0..terms.len().min(TERMS_USED))
        .rfind(|&n| scheme.next(&cases, &terms[..n]).as_ref() != Some(&terms[n]))
        .map_or(0, |last| last + 1);
    attempt.offer("divide-and-conquer", bits + view.head_bits(start), || {
        Some(rule(scheme, cases, terms[..start].to_vec()))
    });
    Some(())
}

fn rule(scheme: Scheme, cases: Vec<Combination>, seeds: Vec<Q>) -> Rule {
    let (described, stated) = (cases.clone(), seeds.clone());
    Rule::new(
        move |count| unfold(&seeds, count, |before| scheme.next(&cases, before)),
        move |_, name, _| {
            let Scheme { base, origin } = scheme;
            let formulas = |term: &dyn Fn(&str) -> String| -> Vec<String> {
                described
                    .iter()
                    .zip(0..)
                    .map(|(case, residue)| {
                        case.text(|index| scheme.text(COLUMNS[index].0, residue, term))
                    })
                    .collect()
            };
            let named = formulas(&|index| format!("{name}({index})")).into_iter().zip(0..);
            let cases = named.map(|(formula, residue)| {
                let least = (origin + stated.len() as i64 - residue + base - 1).div_euclid(base);
                format!("{name}({}) = {formula} for n >= {least}", linear(base, "n", residue))
            });
            let text =
                list(cases.chain((!stated.is_empty()).then(|| first_terms(name, origin, &stated))));
            let branches = formulas(&|index| format!("a[{}]", shifted(index, 1 - origin)))
                .into_iter()
                .zip(0..)
                .map(|(formula, residue)| format!("r == {residue}, {formula}"));
            let next = format!(
                "my([n, r] = divrem({}, {base})); a[i] = if({})",
                shifted("i", origin - 1),
                list(branches)
            );
            Wording::new(text, origin, unfold_gp(&stated, &next))
        },
    )
}
