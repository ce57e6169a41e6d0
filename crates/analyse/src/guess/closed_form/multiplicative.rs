//! Multiplicative and additive functions, with a formula for `a(p^e)` that may differ at a small
//! prime or between residue classes.
//!
//! `1 3 4 7 6 12 8 15 13 18` is multiplicative with `a(p^e) = (p^(e+1) - 1)/(p - 1)`.

use std::collections::HashMap;
use std::sync::LazyLock;

use seqmail_formula::PrimeClass::{Prime, Rest};
use seqmail_formula::{Expr, PrimeClass, Rule};
use seqmail_math::{Field, Fp, primes, rationals, residues};

use crate::attempt::combination::Combination;
use crate::attempt::{Attempt, Guess};
use crate::prices::{count_bits, small_bits};

/// The first ten hold the first two tests of the rule: `a(6)` and `a(10)`.
const FEWEST_TERMS: usize = 10;
/// Enough to reach `11^2`, `5^3` and `2^7`.
const TERMS_USED: usize = 130;
/// Longer formulas are slow to seek, and fit too much.
const MOST_SUMMANDS: usize = 3;
/// A formula of several summands must leave this many prime powers as checks.
const CHECKS: usize = 2;
/// The rule for one prime is in doubt with fewer of its powers than this for each summand. Terms at
/// other primes do not test it.
const CHECKS_FOR_A_SUMMAND: usize = 3;
/// The same for the powers above the first, which alone test how a rule depends on the exponent.
const HIGHER_POWERS_A_SUMMAND: usize = 2;

/// Saying that the terms are multiplicative, or additive.
const METHOD_BITS: f64 = 3.0;
/// A list of values predicts less than a formula, so it has to be this much cheaper.
const LISTED_BITS: f64 = 6.0;
/// Each factor `e`.
const DEGREE_BITS: f64 = 1.5;
/// Counting an exponent's constant from `-slope`, as in `p^(2*(e-1))`, and not from 0.
const FROM_SLOPE_BITS: f64 = 1.0;
/// A sum of powers of the divisors of `p^e`, before its power.
const GEOMETRIC_SUM_BITS: f64 = 1.0;
/// The same with alternating signs.
const ALTERNATING_SUM_BITS: f64 = 3.5;
/// Conditions on `e` that multiply a power of `p`, with their costs.
const CONDITIONS: [(&str, f64); 3] = [("e = 1", 3.0), ("e mod 2", 3.5), ("e = 2", 7.0)];
/// The highest such power.
const HIGHEST_CONDITIONAL_POWER: i64 = 3;
/// From this slope on, only the commonest constants are tried in an exponent.
const STEEP_SLOPE: i64 = 6;

/// Functions of `p` and `e` that fit no pattern, with their costs.
#[rustfmt::skip]
const ODD_LOCALS: [(&str, f64); 17] = [
    ("p^floor(e/2)", 5.0), ("p^ceiling(e/2)", 5.5), ("p^(e mod 2)", 6.0), ("p^(2*floor(e/2))", 6.5), ("p^min(e,2)", 7.0),
    ("p^(2*ceiling(e/2))", 7.5), ("p^floor(3*e/2)", 8.0), ("p^floor(e/3)", 8.0),
    ("(-1)^e", 4.5), ("2^e", 5.5), ("floor(e/2)", 5.5), ("binomial(e+2,2)", 6.0), ("3^e", 7.0),
    ("binomial(e+3,3)", 7.0), ("tau(e)", 7.0), ("sumdigits(e,2)", 7.5), ("e!", 8.0),
];
/// Sums of powers of divisors go up to the weight of Eisenstein's series E_12.
const HIGHEST_POWER: i64 = 11;
/// For each degree in `e`, the steepest power of `p^e` beside it, and the highest fixed power of `p`.
const POWER_LIMITS: [(i64, i64); 3] = [(HIGHEST_POWER, 4), (3, 2), (1, 0)];

/// A function of `p` and `e` from which formulas are combined.
struct Local {
    formula: Expr,
    bits: f64,
    /// At `p^e - 1`, where that is a prime power.
    residues: Vec<Fp>,
}

static LOCALS: LazyLock<Vec<Local>> = LazyLock::new(|| {
    let size = |value: i64| count_bits(value.unsigned_abs() as usize);
    let (p, e) = (Expr::from('p'), Expr::from('e'));
    let mut priced: Vec<(Expr, f64)> = Vec::new();
    for (degree, (steepest, highest)) in POWER_LIMITS.into_iter().enumerate() {
        for slope in 0..=steepest {
            let constants = if slope == 0 { 0..=highest } else { -slope..=0 };
            let plain = constants
                .filter(|&constant| slope < STEEP_SLOPE || constant >= -1 || constant == -slope);
            priced.extend(plain.map(|constant| {
                let bits = DEGREE_BITS * degree as f64
                    + size(slope)
                    + size(constant).min(size(constant + slope) + FROM_SLOPE_BITS);
                (e.pow(degree) * p.pow(&e * slope + constant), bits)
            }));
        }
    }
    for power in 1..=HIGHEST_POWER {
        let (top, bottom) = (p.pow(&e * power + power), p.pow(power));
        priced.push(((&top - 1) / (&bottom - 1), size(power) + GEOMETRIC_SUM_BITS));
        priced.push((
            (top + Expr::from(-1).pow(&e)) / (bottom + 1),
            size(power) + ALTERNATING_SUM_BITS,
        ));
    }
    for (condition, bits) in CONDITIONS {
        priced.extend(
            (0..=HIGHEST_CONDITIONAL_POWER)
                .map(|power| (Expr::known(condition) * p.pow(power), bits + size(power))),
        );
    }
    priced.extend(ODD_LOCALS.map(|(text, bits)| (Expr::known(text), bits)));
    priced.sort_by(|(_, x), (_, y)| x.total_cmp(y));
    let local = |(formula, bits): (Expr, f64)| {
        let function =
            Rule::Multiplicative { additive: true, cases: vec![(Rest, formula.clone())] };
        Local { residues: residues(&function.from(1).terms(TERMS_USED)), formula, bits }
    };
    priced.into_iter().map(local).collect()
});

/// Ways to share the primes among formulas, commonest first. A prime takes the first class that holds it.
#[rustfmt::skip]
const PARTITIONS: [&[PrimeClass]; 10] = {
    const fn one_modulo(modulus: u64) -> PrimeClass {
        PrimeClass::Residue { residue: 1, modulus }
    }
    [
        &[Rest], &[Prime(2), Rest], &[Prime(3), Rest], &[Prime(2), one_modulo(4), Rest], &[Prime(3), one_modulo(3), Rest],
        &[Prime(2), Prime(3), Rest], &[Prime(5), Rest], &[Prime(7), Rest], &[Prime(2), Prime(5), Rest], &[Prime(2), Prime(3), one_modulo(3), Rest],
    ]
};

fn join<F: Field>(additive: bool, mut values: impl Iterator<Item = Option<F>>) -> Option<F> {
    values.try_fold(F::of(if additive { 0 } else { 1 }), |joined, value| {
        Some(if additive { joined.plus(&value?) } else { joined.times(&value?) })
    })
}

pub fn guess(attempt: &mut Attempt) {
    let terms = &attempt.view.residues[..attempt.view.len().min(TERMS_USED)];
    let additive = terms[0].is_nil();
    let splits = |n: u64| {
        primes::factor(n).and_then(|powers| {
            join(additive, powers.map(|(p, e)| Some(terms[p.pow(e) as usize - 1])))
        }) == Some(terms[n as usize - 1])
    };
    if terms.len() < FEWEST_TERMS || !(1..=terms.len() as u64).all(splits) {
        return;
    }
    let prime_powers: Vec<(u64, u32)> = (2..=terms.len() as u64)
        .filter_map(|n| primes::factor(n)?.next().filter(|&(p, e)| p.pow(e) == n))
        .collect();
    let mut solved = HashMap::new();
    for (place, classes) in PARTITIONS.into_iter().enumerate() {
        let members = |class: PrimeClass| -> Vec<(u64, u32)> {
            let is_member =
                |&(p, _): &(u64, u32)| classes.iter().find(|class| class.holds(p)) == Some(&class);
            prime_powers.iter().copied().filter(is_member).collect()
        };
        let cases = classes.iter().map(|&class| {
            let entry = solved.entry(members(class));
            let (values, bits) =
                entry.or_insert_with_key(|members| solve(terms, members, class)).clone()?;
            Some(((class, values), bits))
        });
        let Some((cases, costs)) = cases.collect::<Option<(Vec<(PrimeClass, Expr)>, Vec<f64>)>>()
        else {
            continue;
        };
        let bits = METHOD_BITS + count_bits(place) + costs.iter().sum::<f64>();
        if attempt.wants(bits) {
            let caveat = cases.iter().find_map(|(class, formula)| {
                let (seen, summands) = (members(*class), formula.summands().len());
                let higher = seen.iter().filter(|power| power.1 > 1).count();
                match class {
                    Prime(p) if seen.len() < CHECKS_FOR_A_SUMMAND * summands => {
                        Some(format!("Its rule for powers of {p} rests on only {} of them.", seen.len()))
                    }
                    _ => (summands > 1 && higher < HIGHER_POWERS_A_SUMMAND * summands).then(|| {
                        format!("Its rule for squares and higher powers of primes rests on only {higher} of them.")
                    }),
                }
            });
            let method = if additive { "additive" } else { "multiplicative" };
            let rule = Rule::Multiplicative { additive, cases }.from(1);
            attempt.keep(Guess::new(method, bits, rule).doubted(caveat));
        }
    }
}

fn solve(terms: &[Fp], members: &[(u64, u32)], class: PrimeClass) -> Option<(Expr, f64)> {
    let target: Vec<Fp> = members.iter().map(|&(p, e)| terms[p.pow(e) as usize - 1]).collect();
    let columns: Vec<Vec<Fp>> = LOCALS
        .iter()
        .map(|local| members.iter().map(|&(p, e)| local.residues[p.pow(e) as usize - 1]).collect())
        .collect();
    let most = members.len().saturating_sub(CHECKS).clamp(1, MOST_SUMMANDS);
    let formula = Combination::cheapest(&target, &columns, most, |index| LOCALS[index].bits)
        .map(|found| (found.bits, found.expr(|index| LOCALS[index].formula.clone())));
    let listed = target
        .iter()
        .map(Field::small)
        .collect::<Option<Vec<i64>>>()
        .filter(|_| matches!(class, Prime(_)));
    let listed = listed.map(|values| {
        let read = Rule::Listed(None).from(1).starting(&rationals(values.iter().copied()));
        (LISTED_BITS + values.into_iter().map(small_bits).sum::<f64>(), read.at(&'e'.into(), 1))
    });
    formula
        .into_iter()
        .chain(listed)
        .min_by(|(x, _), (y, _)| x.total_cmp(y))
        .map(|(bits, values)| (values, bits))
}
