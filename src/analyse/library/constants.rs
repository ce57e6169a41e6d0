//! Real constants, each with a name that PARI/GP reads.

use std::sync::LazyLock;

use num_bigint::BigInt;

use crate::analyse::evidence::{count_bits, rational_bits};
use crate::analyse::notation::{affine, atom, factor};
use crate::math::real::{GOOD_BITS, Real};
use crate::math::{Field, Q, primes, whole};
use crate::table::Id;

#[derive(Clone)]
pub struct Constant {
    pub text: String,
    pub bits: f64,
    pub value: Real,
    pub rough: f64,
    /// How many leading bits of the value are right.
    pub precision: usize,
    /// The entry whose digits the letter `C` in the text stands for.
    pub entry: Option<Id>,
}

impl Constant {
    pub fn new(text: impl Into<String>, bits: f64, value: Real) -> Constant {
        Constant {
            text: text.into(),
            bits,
            rough: value.to_f64(),
            value,
            precision: GOOD_BITS,
            entry: None,
        }
    }

    pub fn rational(value: &Q) -> Constant {
        Constant::new(value.to_string(), rational_bits(value) - 1.0, Real::of_rational(value))
    }

    /// A function of this constant, at `bits` more.
    pub fn derived(&self, text: String, bits: f64, value: Real) -> Constant {
        Constant {
            precision: self.precision,
            entry: self.entry,
            ..Constant::new(text, self.bits + bits, value)
        }
    }

    /// `scale*self + shift`.
    pub fn affine(&self, scale: &Q, shift: &Q) -> Constant {
        let value = &(&self.value * &Real::of_rational(scale)) + &Real::of_rational(shift);
        if shift.is_nil() {
            let text =
                if self.text == "1" { scale.to_string() } else { affine(scale, &self.text, shift) };
            return self.derived(text, rational_bits(scale) - 2.0, value);
        }
        let denominator = whole(num_integer::lcm(scale.denom().clone(), shift.denom().clone()));
        let above = affine(&(scale * &denominator), &self.text, &(shift * &denominator));
        let text = if denominator == whole(1) { above } else { format!("({above})/{denominator}") };
        self.derived(
            text,
            rational_bits(scale) + rational_bits(&(shift * &denominator)) - 2.0,
            value,
        )
    }

    /// The product with `other`, or the quotient by it.
    pub fn combined(&self, other: &Constant, divide: bool) -> Option<Constant> {
        let (text, value) = if divide {
            (
                format!("{}/{}", factor(&self.text), atom(&other.text)),
                self.value.divided_by(&other.value)?,
            )
        } else {
            (format!("{}*{}", factor(&self.text), factor(&other.text)), &self.value * &other.value)
        };
        Some(self.derived(text, other.bits + 1.0, value))
    }

    pub fn square_root(radicand: i64) -> Constant {
        Constant::new(
            format!("sqrt({radicand})"),
            1.0 + count_bits(radicand as usize - 1),
            Real::of(radicand).root(2),
        )
    }
}

/// Every constant, cheapest first.
pub fn all() -> &'static [Constant] {
    static ALL: LazyLock<Vec<Constant>> = LazyLock::new(|| {
        let mut all = build().unwrap_or_default();
        all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
        all
    });
    &ALL
}

fn build() -> Option<Vec<Constant>> {
    let (one, pi, ratio) =
        (Real::of(1), Real::pi(), |up: i64, down: i64| Q::new(up.into(), down.into()));
    let (log_pi, golden) = (pi.log()?, (&one + &Real::of(5).root(2)).over(2));
    let zeta = |power: u32| {
        Real::alternating(|k| BigInt::from(k + 1).pow(power))
            .scaled(&(1 << (power - 1)).into())
            .over((1 << (power - 1)) - 1)
    };
    let mut all = vec![
        Constant::new("Pi", 2.5, pi.clone()),
        Constant::new("Euler", 6.5, Real::euler_gamma()),
        Constant::new("Catalan", 7.0, Real::alternating(|k| BigInt::from(2 * k + 1).pow(2))),
        Constant::new("zeta(3)", 6.0, zeta(3)),
        Constant::new("zeta(5)", 9.0, zeta(5)),
        Constant::new("log(Pi)", 8.0, log_pi.clone()),
        Constant::new("log(2*Pi)", 9.0, &log_pi + &Real::of(2).log()?),
        Constant::new("log((1 + sqrt(5))/2)", 7.5, golden.log()?),
        Constant::new("sqrt((1 + sqrt(5))/2)", 9.0, golden.root(2)),
        Constant::new("log(1 + sqrt(2))", 8.0, (&one + &Real::of(2).root(2)).log()?),
        Constant::new("log(2 + sqrt(3))", 9.0, (&Real::of(2) + &Real::of(3).root(2)).log()?),
        Constant::new("log(2)^2", 8.5, &Real::of(2).log()? * &Real::of(2).log()?),
        Constant::new("Pi*sqrt(3)", 7.0, &pi * &Real::of(3).root(2)),
        Constant::new("sqrt(2) + sqrt(3)", 8.5, &Real::of(2).root(2) + &Real::of(3).root(2)),
    ];
    let exponents = [
        (1, 1),
        (-1, 1),
        (2, 1),
        (1, 2),
        (-2, 1),
        (3, 1),
        (-1, 2),
        (4, 1),
        (1, 3),
        (3, 2),
        (1, 4),
        (2, 3),
        (-3, 1),
        (-1, 4),
        (5, 1),
        (6, 1),
    ];
    for (place, exponent) in exponents.into_iter().map(|(up, down)| ratio(up, down)).enumerate() {
        let (bits, real, text) =
            (count_bits(place), Real::of_rational(&exponent), exponent.to_string());
        let (up, down) = (real.exp(), (-&real).exp());
        if place > 0 {
            all.push(Constant::new(
                if text == "-1" { "1/Pi".into() } else { format!("Pi^{}", atom(&text)) },
                2.0 + bits,
                (&log_pi * &real).exp(),
            ));
        }
        all.push(Constant::new(
            format!("exp({})", affine(&exponent, "Pi", &whole(0))),
            7.0 + bits,
            (&pi * &real).exp(),
        ));
        if !text.starts_with('-') {
            let trigonometric = [
                ("sin", real.sin()),
                ("cos", real.cos()),
                ("tan", real.sin().divided_by(&real.cos())?),
                ("sinh", (&up - &down).over(2)),
                ("cosh", (&up + &down).over(2)),
            ];
            all.extend(
                trigonometric.map(|(name, value)| {
                    Constant::new(format!("{name}({text})"), 7.0 + bits, value)
                }),
            );
        }
        all.push(Constant::new(format!("exp({text})"), 2.5 + bits, up));
    }
    for k in 2..=30 {
        let bits = count_bits(k as usize - 2);
        if primes::moebius(k as u64) != 0 {
            all.push(Constant::square_root(k));
        }
        if ![4, 8, 9, 16, 25, 27].contains(&k) {
            let log = Constant::new(format!("log({k})"), 3.5 + bits, Real::of(k).log()?);
            all.extend((k <= 10).then(|| {
                log.derived(
                    format!("1/log({k})"),
                    2.0,
                    one.divided_by(&log.value).unwrap_or(one.clone()),
                )
            }));
            all.push(log);
        }
        if [2, 3, 4, 5, 6, 7].contains(&k) {
            all.push(Constant::new(format!("{k}^(1/3)"), 6.0 + bits, Real::of(k).root(3)));
            all.push(Constant::new(format!("atan({k})"), 8.5 + bits, Real::of(k).atan()));
            all.extend(
                (k != 4)
                    .then(|| Constant::new(format!("{k}^(1/4)"), 7.0 + bits, Real::of(k).root(4))),
            );
        }
    }
    Some(all)
}
