//! The bounds, congruences and properties that all the values of a quantity meet.

use num_integer::{Integer, Roots};
use seqmail_formula::{Expr, K, call, sum};
use seqmail_math::{digits, primes};

use crate::library::integers::LARGEST_FACTORED;
use crate::library::quantities::{Priced, priced, remainder};
use crate::prices::{count_bits, small_bits, subset_bits, unsigned_bits};

/// Larger bounds on a quantity say more about the size of the terms than about their kind.
pub const LARGEST_BOUND: i64 = 10;
/// Larger moduli are tried only where all the members are in one class.
const LARGEST_MODULUS: i64 = 64;
/// A quantity misses most larger values by chance.
pub const LARGEST_EXCLUDED: i64 = 2;

// What each kind of condition costs beside its quantity and its constants: the rarer, the more.
const BOUND_BITS: f64 = 1.0;
const CONGRUENCE_BITS: f64 = 1.0;
const UNEQUAL_BITS: f64 = 2.0;
pub const PRIME_BITS: f64 = 2.5;

/// What any quantity may be, at no cost to the size of a bank.
pub struct Property {
    /// In `u`.
    pub template: &'static str,
    pub bits: f64,
    /// Values no larger than this are better put as bounds.
    pub smallest: i64,
    pub holds: fn(i64) -> bool,
}

#[rustfmt::skip]
pub const PROPERTIES: [Property; 7] = [
    Property { template: "isprime(u)", bits: PRIME_BITS, smallest: 3, holds: is_prime },
    Property { template: "issquare(u)", bits: 4.0, smallest: 1, holds: |u| is_power(u, 2) },
    Property { template: "ispower(u,3)", bits: 5.0, smallest: 1, holds: |u| is_power(u, 3) },
    Property { template: "ispower(u,4)", bits: 6.0, smallest: 1, holds: |u| is_power(u, 4) },
    Property { template: "ispower(u,5)", bits: 7.0, smallest: 1, holds: |u| is_power(u, 5) },
    Property { template: "bigomega(u) = 2", bits: 5.5, smallest: 15, holds: is_semiprime },
    Property { template: "ispalindrome(u,10)", bits: 6.0, smallest: 99, holds: is_palindrome },
];

pub fn is_prime(value: i64) -> bool {
    value > 0 && primes::is_prime(value as u64)
}

fn is_semiprime(value: i64) -> bool {
    let powers =
        (1..=LARGEST_FACTORED).contains(&value).then(|| primes::factor(value as u64)).flatten();
    powers.is_some_and(|powers| powers.map(|(_, e)| e).sum::<u32>() == 2)
}

fn is_palindrome(value: i64) -> bool {
    let reversed = digits(value, 10).fold(0, |high, digit| 10 * high + i128::from(digit));
    value >= 0 && reversed == i128::from(value)
}

pub fn is_power(value: i64, degree: u32) -> bool {
    value >= 0 && value.nth_root(degree).pow(degree) == value
}

/// `quantity relation value`, with whatever either side subtracts moved to the other.
pub fn compared(quantity: &Expr, relation: &str, value: i64) -> Expr {
    let (subtracted, added): (Vec<&Expr>, Vec<&Expr>) = quantity
        .summands()
        .iter()
        .filter(|one| one.as_number().is_none())
        .partition(|one| one.has_minus_sign());
    let (left, right) =
        (sum(added.into_iter().cloned()), sum(subtracted.into_iter().map(|one| -one)));
    let constant = Expr::from(value) - quantity.constant_term();
    match relation {
        _ if left.is_zero() => call(mirrored(relation), [right, -constant]),
        ">" if constant == (-1).into() => call(">=", [left, right]),
        _ if constant.has_minus_sign() && !right.is_zero() => {
            call(relation, [left - constant, right])
        }
        _ => call(relation, [left, right + constant]),
    }
}

/// The relation that holds with the sides exchanged.
fn mirrored(relation: &str) -> &str {
    match relation {
        ">" => "<",
        ">=" => "<=",
        "<=" => ">=",
        symmetric => symmetric,
    }
}

pub fn on_values(quantity: &Priced, values: &[i64]) -> Vec<Priced> {
    let (least, most) = values
        .iter()
        .fold((i64::MAX, i64::MIN), |(least, most), &value| (least.min(value), most.max(value)));
    let (expr, mut met) = (&quantity.expr, Vec::new());
    let mut meets = |condition: Expr, bits: f64| met.push(priced(condition, quantity.bits + bits));
    if least == most {
        match expr {
            Expr::Call(function, _) if least == 1 && !function.phrase.is_empty() => {
                meets(expr.clone(), 0.0)
            }
            _ => meets(compared(expr, "=", least), unsigned_bits(least)),
        }
        return met;
    }
    for (relation, bound) in [(">=", least), ("<=", most)] {
        if bound.abs() <= LARGEST_BOUND {
            meets(compared(expr, relation, bound), BOUND_BITS + small_bits(bound));
        }
    }
    for excluded in (0..=LARGEST_EXCLUDED)
        .filter(|excluded| (least..most).contains(excluded) && !values.contains(excluded))
    {
        meets(compared(expr, "!=", excluded), UNEQUAL_BITS + small_bits(excluded));
    }
    let modulus = values.iter().fold(0, |gcd: i64, value| gcd.gcd(&value.saturating_sub(least)));
    for modulus in (2..=LARGEST_MODULUS).filter(|&divisor| modulus % divisor == 0) {
        let class = compared(&remainder(expr, modulus), "=", least.rem_euclid(modulus));
        // The modulus and the residue are about equally long.
        meets(class, 2.0 * (modulus as f64).log2() + CONGRUENCE_BITS);
    }
    for Property { template, bits, smallest, holds } in PROPERTIES {
        if most > smallest && values.iter().all(|&value| holds(value)) {
            meets(Expr::known(template).substitute('u', expr), bits);
        }
    }
    met
}

pub fn residue_classes(members: &[i64]) -> Vec<Priced> {
    let common = members.iter().fold(0, |gcd: i64, member| gcd.gcd(&(member - members[0])));
    let class = |modulus: i64| {
        let mut residues: Vec<i64> = members.iter().map(|member| member % modulus).collect();
        residues.sort_unstable();
        residues.dedup();
        let choice = if residues.len() == 1 {
            (modulus as f64).log2()
        } else {
            subset_bits(modulus as usize, residues.len())
        };
        // A set of residues is only a pattern once it has come round again.
        let repeats = residues.len() == 1 || members[members.len() - 1] - members[0] >= 2 * modulus;
        (repeats && residues.len() < modulus as usize).then(|| {
            let all = [remainder(&K, modulus)]
                .into_iter()
                .chain(residues.iter().map(|&residue| residue.into()));
            let name = if residues.len() == 1 { "=" } else { "among" };
            priced(call(name, all), count_bits(modulus as usize - 2) + choice)
        })
    };
    (2..=LARGEST_MODULUS)
        .chain(
            [common / 2, common]
                .into_iter()
                .filter(|&modulus| modulus > LARGEST_MODULUS && common % modulus == 0),
        )
        .filter_map(class)
        .collect()
}
