//! Multiplicative and additive functions, with a formula for `a(p^e)` that may differ at a small
//! prime or between residue classes.
//!
//! `1 3 4 7 6 12 8 15 13 18` is multiplicative with `a(p^e) = (p^(e+1) - 1)/(p - 1)`.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::analyse::attempt::Attempt;
use crate::analyse::combination::Combination;
use crate::analyse::evidence::{count_bits, small_bits};
use crate::analyse::notation::{atom, linear, list, product};
use crate::analyse::page::Wording;
use crate::analyse::rule::Rule;
use crate::math::{Field, Fp, Q, primes, whole};

const FEWEST_TERMS: usize = 10;
const TERMS_USED: usize = 130;

type Holds = fn(i64) -> bool;

/// A function of `p` and `e` from which formulas are combined.
#[derive(Clone, Copy)]
enum Local {
    /// `e^degree * p^(slope*e + constant)`.
    Power { degree: usize, slope: i64, constant: i64 },
    /// `p^power` where `e` is as the text says.
    Where(&'static str, Holds, i64),
    /// `p` to the power that the text says.
    Rounded(&'static str, fn(i64) -> i64),
    /// `Sum_{i=0..e} sign^(e-i) * p^(power*i)`.
    Geometric { power: i64, sign: i64 },
    /// A function of `e` alone.
    OfExponent(&'static str, fn(i64) -> i64),
}

static LOCALS: LazyLock<Vec<(Local, f64)>> = LazyLock::new(|| {
    let size = |value: i64| count_bits(value.unsigned_abs() as usize);
    let mut locals = Vec::new();
    for (degree, slope) in
        (0..=2).flat_map(|degree| (0..=[11, 3, 1][degree]).map(move |slope| (degree, slope)))
    {
        let constants = if slope == 0 { 0..=[4, 2, 0][degree] } else { -slope..=0 };
        let plain = constants.filter(|&constant| slope < 6 || constant >= -1 || constant == -slope);
        locals.extend(plain.map(|constant| {
            (
                Local::Power { degree, slope, constant },
                1.5 * degree as f64
                    + size(slope)
                    + size(constant).min(size(constant + slope) + 1.0),
            )
        }));
    }
    for power in 1..=11 {
        locals.extend([1, -1].map(|sign| {
            (Local::Geometric { power, sign }, size(power) + if sign < 0 { 3.5 } else { 1.0 })
        }));
    }
    for power in 0..=3 {
        let conditions: [(&str, Holds); 3] =
            [("(e == 1)", |e| e == 1), ("(e % 2)", |e| e % 2 == 1), ("(e == 2)", |e| e == 2)];
        locals.extend(
            conditions.into_iter().zip([3.0, 3.5, 7.0]).map(|((text, holds), bits)| {
                (Local::Where(text, holds, power), bits + size(power))
            }),
        );
    }
    #[rustfmt::skip]
    locals.extend([
        (Local::Rounded("floor(e/2)", |e| e / 2), 5.0), (Local::Rounded("ceil(e/2)", |e| (e + 1) / 2), 5.5),
        (Local::Rounded("(e % 2)", |e| e % 2), 6.0), (Local::Rounded("(2*floor(e/2))", |e| e / 2 * 2), 6.5),
        (Local::Rounded("(2*ceil(e/2))", |e| (e + 1) / 2 * 2), 7.5), (Local::Rounded("floor(3*e/2)", |e| 3 * e / 2), 8.0),
        (Local::Rounded("min(e,2)", |e| e.min(2)), 7.0), (Local::Rounded("floor(e/3)", |e| e / 3), 8.0),
        (Local::OfExponent("(-1)^e", crate::math::counting::sign), 4.5), (Local::OfExponent("2^e", |e| 1 << e), 5.5),
        (Local::OfExponent("3^e", |e| 3i64.pow(e as u32)), 7.0), (Local::OfExponent("floor(e/2)", |e| e / 2), 5.5),
        (Local::OfExponent("binomial(e+2,2)", |e| (e + 1) * (e + 2) / 2), 6.0), (Local::OfExponent("binomial(e+3,3)", |e| (e + 1) * (e + 2) * (e + 3) / 6), 7.0),
        (Local::OfExponent("numdiv(e)", |e| primes::divisors(e as usize).count() as i64), 7.0), (Local::OfExponent("e!", |e| (1..=e).product()), 8.0),
        (Local::OfExponent("hammingweight(e)", |e| e.count_ones().into()), 7.5),
    ]);
    locals.sort_by(|x, y| x.1.total_cmp(&y.1));
    locals
});

impl Local {
    fn value<F: Field>(self, p: u64, e: u32) -> F {
        let (power, e) = (|exponent: i64| F::of(p as i64).power(exponent as usize), i64::from(e));
        match self {
            Local::Power { degree, slope, constant } => {
                F::of(e).power(degree).times(&power(slope * e + constant))
            }
            Local::Where(_, holds, exponent) => power(exponent).times(&F::of(holds(e).into())),
            Local::Rounded(_, exponent) => power(exponent(e)),
            Local::Geometric { power: step, sign } => {
                (0..=e).fold(F::of(0), |sum, i| sum.times(&F::of(sign)).plus(&power(step * i)))
            }
            Local::OfExponent(_, value) => F::of(value(e)),
        }
    }

    fn text(self) -> String {
        let power = |exponent: String| {
            if exponent == "0" {
                String::new()
            } else if exponent == "1" {
                "p".into()
            } else {
                format!("p^{}", atom(&exponent))
            }
        };
        match self {
            Local::Power { degree, slope, constant } => product([
                crate::analyse::notation::power("e", degree as i64),
                power(linear(slope, "e", constant)),
            ]),
            Local::Where(text, _, exponent) => {
                product([power(exponent.to_string()), text.to_owned()])
            }
            Local::Rounded(text, _) => format!("p^{text}"),
            Local::Geometric { power: step, sign } => {
                let (top, bottom) = (power(linear(step, "e", step)), power(step.to_string()));
                if sign > 0 {
                    format!("({top} - 1)/({bottom} - 1)")
                } else {
                    format!("({top} + (-1)^e)/({bottom} + 1)")
                }
            }
            Local::OfExponent(text, _) => text.to_owned(),
        }
    }
}

/// Primes that share a formula: one prime, or those with a residue that no earlier class took.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class {
    Prime(u64),
    Residue(u64, u64),
}

const REST: Class = Class::Residue(0, 1);
#[rustfmt::skip]
const PARTITIONS: [&[Class]; 10] = {
    use Class::{Prime, Residue};
    [
        &[REST], &[Prime(2), REST], &[Prime(3), REST], &[Prime(2), Residue(1, 4), REST], &[Prime(3), Residue(1, 3), REST],
        &[Prime(2), Prime(3), REST], &[Prime(5), REST], &[Prime(7), REST], &[Prime(2), Prime(5), REST], &[Prime(2), Prime(3), Residue(1, 3), REST],
    ]
};

impl Class {
    fn holds(self, p: u64) -> bool {
        match self {
            Class::Prime(prime) => p == prime,
            Class::Residue(residue, modulus) => p % modulus == residue,
        }
    }
}

/// The values at the powers of a class's primes.
#[derive(Clone)]
enum Values {
    Formula(Combination),
    /// At the first powers of one prime; the later ones are not known.
    Listed(Vec<i64>),
}

fn join<F: Field>(additive: bool, mut values: impl Iterator<Item = Option<F>>) -> Option<F> {
    values.try_fold(F::of((!additive).into()), |joined, value| {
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
        let cases = classes.iter().map(|&class| {
            let members: Vec<(u64, u32)> = prime_powers
                .iter()
                .copied()
                .filter(|&(p, _)| classes.iter().find(|class| class.holds(p)) == Some(&class))
                .collect();
            let (values, bits) = solved
                .entry(members)
                .or_insert_with_key(|members| solve(terms, members, class))
                .clone()?;
            Some(((class, values), bits))
        });
        if let Some((cases, costs)) = cases.collect::<Option<(Vec<(Class, Values)>, Vec<f64>)>>() {
            let method = if additive { "additive" } else { "multiplicative" };
            attempt.offer(method, 3.0 + count_bits(place) + costs.iter().sum::<f64>(), || {
                Some(rule(additive, cases))
            });
        }
    }
}

fn solve(terms: &[Fp], members: &[(u64, u32)], class: Class) -> Option<(Values, f64)> {
    let target: Vec<Fp> = members.iter().map(|&(p, e)| terms[p.pow(e) as usize - 1]).collect();
    let columns: Vec<Vec<Fp>> = LOCALS
        .iter()
        .map(|(local, _)| members.iter().map(|&(p, e)| local.value(p, e)).collect())
        .collect();
    let most = members.len().saturating_sub(2).clamp(1, 3);
    let formula = Combination::cheapest(&target, &columns, most, |index| LOCALS[index].1)
        .map(|found| (found.bits, Values::Formula(found)));
    let listed = target
        .iter()
        .map(Field::small)
        .collect::<Option<Vec<i64>>>()
        .filter(|_| matches!(class, Class::Prime(_)));
    // A list predicts less than a formula, so it has to be clearly cheaper.
    let listed = listed.map(|values| {
        (6.0 + values.iter().copied().map(small_bits).sum::<f64>(), Values::Listed(values))
    });
    formula
        .into_iter()
        .chain(listed)
        .min_by(|x, y| x.0.total_cmp(&y.0))
        .map(|(bits, values)| (values, bits))
}

fn rule(additive: bool, cases: Vec<(Class, Values)>) -> Rule {
    let described = cases.clone();
    let local = move |(p, e): (u64, u32)| -> Option<Q> {
        match &cases.iter().find(|case| case.0.holds(p))?.1 {
            Values::Formula(formula) => formula.value(|index| Some(LOCALS[index].0.value(p, e))),
            Values::Listed(values) => values.get(e as usize - 1).copied().map(whole),
        }
    };
    Rule::each(
        move |place| join(additive, primes::factor(place as u64 + 1)?.map(&local)),
        move |_, name, _| {
            let (mut clauses, mut branches) = (Vec::new(), Vec::new());
            for (class, values) in &described {
                let (formula, gp) = match values {
                    Values::Formula(formula) => {
                        (formula.text(|index| LOCALS[index].0.text()), None)
                    }
                    Values::Listed(values) => (
                        format!("{}, … for e = 1, 2, …", list(values)),
                        Some(format!("if(e <= {}, [{}][e])", values.len(), list(values))),
                    ),
                };
                let (condition, test) = match *class {
                    Class::Prime(p) => (format!(" if p = {p}"), format!("p == {p}")),
                    REST => (
                        if described.len() > 1 { " otherwise" } else { "" }.to_owned(),
                        "1".to_owned(),
                    ),
                    Class::Residue(residue, modulus) => (
                        format!(" if p == {residue} (mod {modulus})"),
                        format!("p % {modulus} == {residue}"),
                    ),
                };
                branches.push(format!("{test}, {}", gp.as_ref().unwrap_or(&formula)));
                clauses.push(formula + &condition);
            }
            let (kind, joined) =
                if additive { ("additive", "sum") } else { ("multiplicative", "prod") };
            let gp = format!(
                "vector(N, n, my(F = factor(n)); {joined}(i = 1, #F~, my([p, e] = F[i,]); if({})))",
                list(branches)
            );
            Wording::new(
                format!("{name} is {kind} with {name}(p^e) = {}", clauses.join("; ")),
                1,
                gp,
            )
        },
    )
}
