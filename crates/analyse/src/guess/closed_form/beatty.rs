//! Beatty sequences and their kin: `z*g(n)` or `z^n`, rounded, for a simple constant `z`.
//!
//! `1 3 4 6 8 9 11 12` is `floor(n*(1 + sqrt(5))/2)`.

use num_integer::Roots;
use num_traits::ToPrimitive;
use seqmail_formula::{Definition, Expr, N, call};
use seqmail_math::{Q, primes};

use crate::attempt::Attempt;
use crate::library::constants::{self, Constant, LARGEST_RADICAND};
use crate::prices::{count_bits, small_bits};

/// Fewer terms leave a range so wide that some simple constant falls in it.
const FEWEST_TERMS: usize = 6;
/// These narrow the range enough; the rest are checked later.
const TERMS_USED: usize = 200;
/// How many of the cheapest constants in the possible range are offered.
const OFFERED: usize = 3;
/// The latest index at which the terms may start.
const LATEST_ORIGIN: i64 = 2;
/// The same for `z*n`, which is common enough for a wider search.
const LATEST_PLAIN_ORIGIN: i64 = 4;
/// The largest integer added to `z*n` after rounding.
const LARGEST_ADDED: i64 = 4;
/// The largest `c` in a constant `(a*z + b)/c`.
const LARGEST_DIVISOR: i64 = 8;
/// The largest `|a|` there, unless `b` is 0.
const LARGEST_FACTOR: i64 = 5;
/// The largest denominator of a constant that is a fraction.
const LARGEST_DENOMINATOR: i64 = 1000;
/// Larger integers are not read off floats, whose last digits are noise.
const INTEGER_LIMIT: i64 = 1 << 40;
/// Ranges are widened by this share, so that rounding errors do not empty them.
const FLOAT_ERROR: f64 = 1e-14;
/// An index at which only the growths that are always whole are whole.
const SAMPLE_INDEX: f64 = 7.0;

/// Saying that the terms are a rounded multiple or power.
const METHOD_BITS: f64 = 3.0;
/// Powers of the constant, priced as one more growth.
const POWERS_BITS: f64 = 4.0;
/// Saved on the integer added, which is nearly always 0.
const ADDED_SAVING: f64 = 1.5;

/// What the constant multiplies.
struct Growth {
    formula: &'static str,
    /// Lower the more often sequences grow so.
    bits: f64,
    rough: fn(f64) -> f64,
}

const fn growth(formula: &'static str, bits: f64, rough: fn(f64) -> f64) -> Growth {
    Growth { formula, bits, rough }
}

#[rustfmt::skip]
static GROWTHS: [Growth; 13] = [
    growth("n", 0.0, |n| n),
    growth("n^2", 4.0, |n| n * n),
    growth("n^3", 6.0, |n| n.powi(3)),
    growth("n*(n+1)", 6.0, |n| n * (n + 1.0)),
    growth("n^4", 7.5, |n| n.powi(4)),
    growth("sqrt(n)", 5.5, f64::sqrt),
    growth("n^(3/2)", 7.0, |n| n.powf(1.5)),
    growth("log(n)", 6.0, f64::ln),
    growth("n*log(n)", 6.0, |n| n * n.ln()),
    growth("2^n", 5.5, f64::exp2),
    growth("10^n", 6.0, |n| 10f64.powf(n)),
    growth("n!", 5.5, |n| (1..=n as u32).map(f64::from).product()),
    growth("prime(n)", 6.5, |n| primes::nth(n as u64).map_or(f64::NAN, |p| p as f64)),
];

#[derive(Clone, Copy)]
struct Rounding {
    function: &'static str,
    /// Lower the more often it is used.
    bits: f64,
    /// The range of reals that round to 0.
    to_zero: [f64; 2],
}

const ROUNDINGS: [Rounding; 3] = [
    Rounding { function: "floor", bits: 0.5, to_zero: [0.0, 1.0] },
    Rounding { function: "round", bits: 3.0, to_zero: [-0.5, 0.5] },
    Rounding { function: "ceiling", bits: 2.5, to_zero: [-1.0, 0.0] },
];

/// A formula but for its constant.
#[derive(Clone, Copy)]
struct Form {
    /// `None` for powers of the constant.
    growth: Option<&'static Growth>,
    rounding: Rounding,
    origin: i64,
    added: i64,
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let head = view.small_head();
    let terms: Vec<f64> = head.iter().take(TERMS_USED).map(|&term| term as f64).collect();
    if terms.len() < FEWEST_TERMS || !terms[2..].is_sorted() {
        return;
    }
    for growth in GROWTHS.iter().map(Some).chain([None]) {
        let plain = growth.is_some_and(|growth| growth.formula == "n");
        let latest_origin = if plain { LATEST_PLAIN_ORIGIN } else { LATEST_ORIGIN };
        for (origin, rounding) in
            (0..=latest_origin).flat_map(|origin| ROUNDINGS.map(|rounding| (origin, rounding)))
        {
            for added in if plain { -LARGEST_ADDED..=LARGEST_ADDED } else { 0..=0 } {
                let form = Form { growth, rounding, origin, added };
                let bits = METHOD_BITS
                    + growth.map_or(POWERS_BITS, |growth| growth.bits)
                    + rounding.bits
                    + count_bits((origin - 1).unsigned_abs() as usize)
                    + small_bits(added)
                    - ADDED_SAVING;
                for constant in form
                    .range(&terms)
                    .filter(|_| attempt.wants(bits))
                    .map(|range| constants_in(range, plain))
                    .unwrap_or_default()
                {
                    // A whole multiple of whole numbers needs no rounding, and is another guesser's.
                    let whole_already = constant.expr.as_integer().is_some()
                        && growth.is_none_or(|growth| (growth.rough)(SAMPLE_INDEX).fract() == 0.0);
                    attempt.offer("beatty", bits + constant.bits, || {
                        (!whole_already).then(|| form.definition(constant.expr))
                    });
                }
            }
        }
    }
}

impl Form {
    /// The range of constants that give the terms.
    fn range(self, terms: &[f64]) -> Option<[f64; 2]> {
        terms.iter().zip(self.origin..).try_fold([0.0, f64::INFINITY], |[low, high], (term, n)| {
            let bounds = self.rounding.to_zero.map(|edge| term - self.added as f64 + edge);
            let [from, to] = match self.growth.map(|growth| (growth.rough)(n as f64)) {
                Some(0.0) => return (*term == self.added as f64).then_some([low, high]),
                None if n == 0 => return (*term == 1.0).then_some([low, high]),
                Some(size) if size.is_finite() => bounds.map(|bound| bound / size),
                Some(_) => return None,
                None => bounds.map(|bound| bound.max(0.0).powf(1.0 / n as f64)),
            };
            Some([f64::max(low, from * (1.0 - FLOAT_ERROR)), high.min(to * (1.0 + FLOAT_ERROR))])
                .filter(|[low, high]| low <= high)
        })
    }

    fn definition(self, constant: Expr) -> Definition {
        let value = self
            .growth
            .map_or_else(|| constant.pow(N), |growth| &constant * Expr::known(growth.formula));
        Definition::term(self.origin, call(self.rounding.function, [value]) + self.added)
    }
}

/// The cheapest constants in a range. Rational slopes are left to the linear guessers.
fn constants_in([low, high]: [f64; 2], irrational: bool) -> Vec<Constant> {
    let ratio = |up: i64, down: i64| Q::new(up.into(), down.into());
    let least_in = |low: f64, high: f64| {
        (low.ceil() <= high)
            .then(|| low.ceil().to_i64())?
            .filter(|value| value.abs() < INTEGER_LIMIT)
    };
    let mut found: Vec<(f64, &Constant, [i64; 3])> = Vec::new();
    let radicand = least_in(low * low, high * high)
        .filter(|&radicand| radicand > LARGEST_RADICAND && radicand.sqrt().pow(2) != radicand);
    for (constant, down) in constants::all()
        .iter()
        .flat_map(|constant| (1..=LARGEST_DIVISOR).map(move |down| (constant, down)))
    {
        let (low, high) = (low * down as f64, high * down as f64);
        let multiple = least_in(low / constant.rough, high / constant.rough)
            .filter(|&up| up != 0)
            .map(|up| [up, 0]);
        let shifted = (-LARGEST_FACTOR..=LARGEST_FACTOR).filter(|&up| up != 0).filter_map(|up| {
            Some([
                up,
                least_in(low - up as f64 * constant.rough, high - up as f64 * constant.rough)?,
            ])
        });
        let price = |[up, shift]: [i64; 2]| {
            constant.bits + small_bits(up) + small_bits(down) + small_bits(shift)
        };
        found.extend(
            multiple
                .into_iter()
                .chain(shifted)
                .map(|[up, shift]| (price([up, shift]), constant, [up, shift, down])),
        );
    }
    found.sort_by(|(x, ..), (y, ..)| x.total_cmp(y));
    let named = found.into_iter().take(OFFERED).map(|(_, constant, [up, shift, down])| {
        constant.affine(&ratio(up, down), &ratio(shift, down))
    });
    let fraction = (1..=LARGEST_DENOMINATOR)
        .filter(|_| !irrational)
        .find_map(|down| Some(ratio(least_in(low * down as f64, high * down as f64)?, down)));
    named
        .chain(radicand.map(Constant::square_root))
        .chain(fraction.map(|fraction| Constant::rational(&fraction)))
        .collect()
}
