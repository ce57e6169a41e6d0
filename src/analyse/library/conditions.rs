//! Conditions on an integer `k` that hold for every member of a set.

use std::sync::{Arc, LazyLock};

use num_integer::{Integer, Roots};

use super::functions::{self, BASES, Function};
use crate::analyse::evidence::{count_bits, small_bits, subset_bits};
use crate::analyse::notation::{descending, factor, list};
use crate::math::{Poly, primes};

/// The functions that are combined with one another cost at most this.
const COMBINED_BITS: f64 = 6.6;
/// Larger bounds on a quantity say more about the size of the terms than about their kind.
const LARGEST_BOUND: i64 = 10;
const LARGEST_MODULUS: i64 = 64;

type Test = Arc<dyn Fn(i64) -> Option<bool> + Send + Sync>;

#[derive(Clone)]
pub struct Condition {
    /// In `k`, as PARI/GP reads it.
    pub text: String,
    pub bits: f64,
    /// `None` where it cannot be decided.
    pub test: Test,
}

fn condition(
    text: String,
    bits: f64,
    test: impl Fn(i64) -> Option<bool> + Send + Sync + 'static,
) -> Condition {
    Condition { text, bits, test: Arc::new(test) }
}

struct Quantity {
    text: String,
    bits: f64,
    value: Box<dyn Fn(i64) -> Option<i64> + Send + Sync>,
}

fn quantity(
    text: String,
    bits: f64,
    value: impl Fn(i64) -> Option<i64> + Send + Sync + 'static,
) -> Quantity {
    Quantity { text, bits, value: Box::new(value) }
}

fn evaluate(coefficients: &[i64], k: i64) -> Option<i64> {
    coefficients.iter().rev().try_fold(0i64, |sum, &next| sum.checked_mul(k)?.checked_add(next))
}

fn polynomial_text(coefficients: &[i64]) -> String {
    descending(&Poly::of(coefficients.iter().copied()), "k")
}

fn applied(function: &'static Function, inner: &'static Quantity) -> Quantity {
    quantity(function.text(&inner.text), function.bits + inner.bits, |k| {
        function.at((inner.value)(k)?)
    })
}

/// `k`, then simple polynomials in it.
static ARGUMENTS: LazyLock<Vec<Quantity>> = LazyLock::new(|| {
    #[rustfmt::skip]
    let polynomials: [&'static [i64]; 12] = [&[0, 1], &[1, 1], &[-1, 1], &[0, 0, 1], &[2, 1], &[1, 2], &[-1, 2], &[0, 2], &[1, 0, 1], &[-1, 0, 1], &[0, 3], &[-2, 1]];
    let priced = polynomials.into_iter().enumerate();
    priced
        .map(|(place, poly)| {
            quantity(
                polynomial_text(poly),
                if place == 0 { 0.0 } else { 1.0 + count_bits(place) },
                |k| evaluate(poly, k),
            )
        })
        .collect()
});

/// Each function of `k`, cheapest first.
static PLAIN: LazyLock<Vec<Quantity>> = LazyLock::new(|| {
    functions::all().iter().map(|function| applied(function, &ARGUMENTS[0])).collect()
});

static COMPOUND: LazyLock<Vec<Quantity>> = LazyLock::new(|| {
    let main = functions::within(COMBINED_BITS);
    let (k, plain) = (&ARGUMENTS[0], &PLAIN[..main.len()]);
    let mut all: Vec<Quantity> = main
        .iter()
        .flat_map(|function| {
            ARGUMENTS[1..].iter().chain(plain).map(move |inner| applied(function, inner))
        })
        .collect();
    for (x, y) in std::iter::once(k)
        .chain(plain)
        .flat_map(|x| std::iter::once(k).chain(plain).map(move |y| (x, y)))
        .filter(|(x, y)| x.text != y.text)
    {
        let (bits, both) = (3.0 + x.bits + y.bits, move |k: i64| (x.value)(k).zip((y.value)(k)));
        all.push(quantity(format!("({} % {})", x.text, y.text), bits, move |k| {
            both(k).and_then(|(x, y)| x.checked_rem_euclid(y))
        }));
        if x.text < y.text {
            all.push(quantity(format!("{} - {}", x.text, y.text), bits, move |k| {
                both(k).map(|(x, y)| x - y)
            }));
            all.push(quantity(format!("{} + {}", x.text, y.text), bits + 1.0, move |k| {
                both(k).map(|(x, y)| x + y)
            }));
            all.push(quantity(format!("gcd({}, {})", x.text, y.text), bits + 0.5, move |k| {
                both(k).map(|(x, y)| x.gcd(&y))
            }));
        }
    }
    for (function, (place, other)) in main.iter().flat_map(|function| {
        ARGUMENTS.iter().enumerate().skip(1).map(move |other| (function, other))
    }) {
        let text = format!("{} - {}", function.text(&other.text), function.text("k"));
        all.push(quantity(text, function.bits + 2.0 + count_bits(place), |k| {
            Some(function.at((other.value)(k)?)? - function.at(k)?)
        }));
    }
    for base in BASES {
        let counts: Vec<&'static Quantity> = PLAIN
            .iter()
            .filter(|plain| plain.text.starts_with(&format!("digitcount(k,{base},")))
            .collect();
        for (x, y) in counts
            .iter()
            .enumerate()
            .flat_map(|(at, &x)| counts[at + 1..].iter().map(move |&y| (x, y)))
        {
            all.push(quantity(
                format!("{} - {}", x.text, y.text),
                x.bits + 1.0 + (base as f64).log2(),
                |k| Some((x.value)(k)? - (y.value)(k)?),
            ));
        }
    }
    for d in (-200..=200i64)
        .filter(|&d| d == -1 || d.abs() > 1 && primes::moebius(d.unsigned_abs()) != 0)
    {
        all.push(quantity(format!("kronecker({d}, k)"), 3.0 + small_bits(d), move |k| {
            Some(primes::kronecker(d, u64::try_from(k).ok()?))
        }));
    }
    for base in 2..=10u64 {
        let power =
            move |k: i64| (k > 0).then(|| primes::power_mod(base, k as u64, k as u64) as i64);
        all.push(quantity(
            format!("lift(Mod({base}, k)^k)"),
            7.0 + count_bits(base as usize - 2),
            power,
        ));
    }
    all
});

/// Every condition of the library that all the members meet.
pub fn met_by(members: &[i64]) -> Vec<Condition> {
    let mut met = residue_classes(members);
    for quantity in PLAIN.iter().chain(COMPOUND.iter()) {
        if let Some(values) =
            members.iter().map(|&k| (quantity.value)(k)).collect::<Option<Vec<i64>>>()
        {
            met.extend(on_values(quantity, &values));
        }
    }
    met.extend(polynomial_values(members));
    met
}

fn is_prime(value: i64) -> bool {
    value > 0 && primes::is_prime(value as u64)
}

fn is_power(value: i64, degree: u32) -> bool {
    value >= 0 && value.nth_root(degree).pow(degree) == value
}

fn on_values(quantity: &'static Quantity, values: &[i64]) -> Vec<Condition> {
    let (least, most) = values
        .iter()
        .fold((i64::MAX, i64::MIN), |(least, most), &value| (least.min(value), most.max(value)));
    let (text, mut met) = (&quantity.text, Vec::new());
    let mut meets =
        |wording: &dyn Fn() -> String, bits: f64, holds: Box<dyn Fn(i64) -> bool + Send + Sync>| {
            if values.iter().all(|&value| holds(value)) {
                met.push(condition(wording(), quantity.bits + bits, move |k| {
                    (quantity.value)(k).map(&holds)
                }));
            }
        };
    if least == most {
        let predicate = least == 1 && text.starts_with("is") && !text.contains(") ");
        meets(
            &|| {
                if predicate { text.clone() } else { format!("{text} == {least}") }
            },
            if predicate { 0.0 } else { small_bits(least) - 1.0 },
            Box::new(move |value| value == least),
        );
        return met;
    }
    if least.abs() <= LARGEST_BOUND {
        meets(
            &|| format!("{text} >= {least}"),
            1.0 + small_bits(least),
            Box::new(move |value| value >= least),
        );
    }
    if most.abs() <= LARGEST_BOUND {
        meets(
            &|| format!("{text} <= {most}"),
            1.0 + small_bits(most),
            Box::new(move |value| value <= most),
        );
    }
    for excluded in (0..=2).filter(|&excluded| least < excluded && excluded < most) {
        meets(
            &|| format!("{text} != {excluded}"),
            2.0 + small_bits(excluded),
            Box::new(move |value| value != excluded),
        );
    }
    let modulus = values.iter().fold(0, |gcd: i64, value| gcd.gcd(&value.saturating_sub(least)));
    for modulus in (2..=LARGEST_MODULUS).filter(|&divisor| modulus % divisor == 0) {
        let residue = least.rem_euclid(modulus);
        meets(
            &|| format!("{} % {modulus} == {residue}", factor(text)),
            2.0 * (modulus as f64).log2() + 1.0,
            Box::new(move |value| value.rem_euclid(modulus) == residue),
        );
    }
    meets(&|| format!("isprime({text})"), 3.0, Box::new(is_prime));
    meets(&|| format!("issquare({text})"), 5.0, Box::new(|value| is_power(value, 2)));
    met
}

fn residue_classes(members: &[i64]) -> Vec<Condition> {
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
        let text = if residues.len() == 1 {
            format!("k % {modulus} == {}", residues[0])
        } else {
            format!("setsearch([{}], k % {modulus})", list(&residues))
        };
        // A set of residues is only a pattern once it has come round again.
        let repeats = residues.len() == 1 || members[members.len() - 1] - members[0] >= 2 * modulus;
        (repeats && residues.len() < modulus as usize).then(|| {
            condition(text, count_bits(modulus as usize - 2) + choice, move |k| {
                Some(residues.contains(&(k % modulus)))
            })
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

/// Polynomials that are prime or square at every member, and quadratic forms that take them all.
fn polynomial_values(members: &[i64]) -> Vec<Condition> {
    let linear = (1..=120).flat_map(|slope: i64| {
        let reach = if slope <= 4 { 1100 } else { 130 };
        (-reach..=reach).map(move |constant| [constant, slope, 0, 0, 0])
    });
    let quadratic = (1..=12)
        .flat_map(|a| (-12..=12).flat_map(move |b| (-45..=45).map(move |c| [c, b, a, 0, 0])));
    let higher = (1..=10).flat_map(|a| {
        (-1..=1).flat_map(move |b| {
            (-20..=20).flat_map(move |c| [[c, b, 0, a, 0], [c, b, 0, 0, a], [c, 0, b, 0, a]])
        })
    });
    let mut met = Vec::new();
    for poly in linear.chain(quadratic).chain(higher) {
        let mut meets = |name: &str, extra: f64, divisor: i64, holds: fn(i64) -> bool| {
            let test = move |k: i64| {
                evaluate(&poly, k).map(|value| value % divisor == 0 && holds(value / divisor))
            };
            if members.iter().all(|&k| test(k) == Some(true)) {
                let bits = extra
                    + 2.0
                    + poly
                        .iter()
                        .filter(|&&weight| weight != 0)
                        .map(|&weight| small_bits(weight) - 0.5)
                        .sum::<f64>()
                    + f64::from(poly[2..] != [0; 3]) * 2.0;
                let text = polynomial_text(&poly);
                let text = if divisor == 1 {
                    format!("{name}({text})")
                } else {
                    format!("({text}) % {divisor} == 0 && {name}(({text})/{divisor})")
                };
                met.push(condition(text, bits, test));
            }
        };
        meets("isprime", 0.0, 1, is_prime);
        meets("issquare", 2.0, 1, |value| is_power(value, 2));
        if poly[1..] == [1, 0, 0, 0] {
            (2..=12)
                .for_each(|divisor| meets("isprime", small_bits(divisor) - 1.0, divisor, is_prime));
        }
    }
    for d in 1..=300i64 {
        let test = move |k: i64| Some((0..=(k / d).sqrt()).any(|y| is_power(k - d * y * y, 2)));
        if members.iter().all(|&k| test(k) == Some(true)) {
            met.push(condition(format!("represents({d}, k)"), 4.5 + small_bits(d), test));
        }
    }
    met
}
