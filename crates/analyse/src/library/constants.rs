//! The real constants that searches try, each with its formula, value and cost.

use std::sync::LazyLock;

use num_traits::Signed;
use seqmail_formula::Expr;
use seqmail_formula::evaluate::real_value;
use seqmail_math::real::{GOOD_BITS, Real};
use seqmail_math::{Field, Q, primes, whole};

use crate::prices::{SCALING_SAVING, SIGN_BITS, count_bits, rational_bits};

/// Choosing between a product and a quotient.
const PRODUCT_BITS: f64 = 1.0;
/// The square root of an integer, before that integer: the commonest kind of constant.
const SQUARE_ROOT_BITS: f64 = 1.0;

#[derive(Clone)]
pub struct Constant {
    pub expr: Expr,
    pub bits: f64,
    pub value: Real,
    pub rough: f64,
    /// How many leading bits of the value are right.
    pub precision: usize,
}

impl Constant {
    pub fn new(expr: Expr, bits: f64, value: Real) -> Constant {
        Constant { expr, bits, rough: value.to_f64(), value, precision: GOOD_BITS }
    }

    pub fn evaluated(expr: Expr, bits: f64) -> Option<Constant> {
        real_value(&expr).map(|(value, _)| Constant::new(expr, bits, value))
    }

    pub fn rational(value: &Q) -> Constant {
        Constant::new(value.into(), rational_bits(value) - SIGN_BITS, Real::of_rational(value))
    }

    /// A function of this constant, at `bits` more.
    pub fn derived(&self, expr: Expr, bits: f64, value: Real) -> Constant {
        Constant { precision: self.precision, ..Constant::new(expr, self.bits + bits, value) }
    }

    /// `scale*self + shift`.
    pub fn affine(&self, scale: &Q, shift: &Q) -> Constant {
        let value = &(&self.value * &Real::of_rational(scale)) + &Real::of_rational(shift);
        if shift.is_nil() {
            return self.derived(&self.expr * scale, rational_bits(scale) - SCALING_SAVING, value);
        }
        let denominator = whole(num_integer::lcm(scale.denom().clone(), shift.denom().clone()));
        let above = &self.expr * (scale * &denominator) + shift * &denominator;
        let bits = rational_bits(scale) + rational_bits(&(shift * &denominator)) - SCALING_SAVING;
        self.derived(above / denominator, bits, value)
    }

    /// The product with `other`, or the quotient by it.
    pub fn combined(&self, other: &Constant, divide: bool) -> Option<Constant> {
        let (expr, value) = match divide {
            true => (&self.expr / &other.expr, self.value.divided_by(&other.value)?),
            false => (&self.expr * &other.expr, &self.value * &other.value),
        };
        Some(self.derived(expr, other.bits + PRODUCT_BITS, value))
    }

    pub fn square_root(radicand: i64) -> Constant {
        let bits = SQUARE_ROOT_BITS + count_bits(radicand as usize - 1);
        Constant::new(Expr::from(radicand).sqrt(), bits, Real::of(radicand).root(2))
    }
}

/// Every constant, cheapest first.
pub fn all() -> &'static [Constant] {
    static ALL: LazyLock<Vec<Constant>> = LazyLock::new(|| {
        let mut all = build();
        all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
        all
    });
    &ALL
}

/// Each with its cost in bits, which is lower the more often the constant turns up.
#[rustfmt::skip]
const NAMED: [(&str, f64); 14] = [
    ("Pi", 2.5), ("zeta(3)", 6.0), ("gamma", 6.5), ("G", 7.0), ("Pi*sqrt(3)", 7.0), ("log((1 + sqrt(5))/2)", 7.5),
    ("log(Pi)", 8.0), ("log(1 + sqrt(2))", 8.0), ("log(2)^2", 8.5), ("sqrt(2) + sqrt(3)", 8.5), ("zeta(5)", 9.0),
    ("log(2*Pi)", 9.0), ("sqrt((1 + sqrt(5))/2)", 9.0), ("log(2 + sqrt(3))", 9.0),
];

/// Simplest first.
const FRACTIONS: &str = "1 -1 2 1/2 -2 3 -1/2 4 1/3 3/2 1/4 2/3 -3 -1/4 5 6";

type Applies = fn(&Q) -> bool;

/// Functions of each of those fractions `u` that they apply to, with their costs before its own.
#[rustfmt::skip]
const OF_FRACTIONS: [(&str, f64, Applies); 8] = [
    ("Pi^u", 2.0, |u| *u != whole(1)), ("exp(u)", 2.5, |_| true), ("exp(u*Pi)", 7.0, |_| true),
    ("sin(u)", 7.0, Q::is_positive), ("cos(u)", 7.0, Q::is_positive), ("tan(u)", 7.0, Q::is_positive),
    ("sinh(u)", 7.0, Q::is_positive), ("cosh(u)", 7.0, Q::is_positive),
];

/// Functions of the integers `u` from 2 that are no powers, with their costs and the largest `u`.
#[rustfmt::skip]
const OF_INTEGERS: [(&str, f64, i64); 5] = [
    ("log(u)", 3.5, 30), ("1/log(u)", 5.5, 10), ("u^(1/3)", 6.0, 7), ("u^(1/4)", 7.0, 7), ("arctan(u)", 8.5, 7),
];
/// Larger square roots are solved for when needed, not listed.
pub const LARGEST_RADICAND: i64 = 30;
/// Their logarithms and roots are those of smaller integers over again.
const PERFECT_POWERS: [i64; 6] = [4, 8, 9, 16, 25, 27];

fn build() -> Vec<Constant> {
    let mut priced: Vec<(Expr, f64)> =
        NAMED.iter().map(|&(text, bits)| (Expr::known(text), bits)).collect();
    for (place, fraction) in FRACTIONS.split(' ').flat_map(str::parse::<Q>).enumerate() {
        let applying = OF_FRACTIONS.iter().filter(|(_, _, applies)| applies(&fraction));
        priced.extend(applying.map(|&(text, bits, _)| {
            (Expr::known(text).substitute('u', &(&fraction).into()), bits + count_bits(place))
        }));
    }
    for (text, bits, largest) in OF_INTEGERS {
        let integers = (2..=largest).filter(|u| !PERFECT_POWERS.contains(u));
        priced.extend(integers.map(|u| {
            (Expr::known(text).substitute('u', &u.into()), bits + count_bits(u as usize - 2))
        }));
    }
    let roots = (2..=LARGEST_RADICAND)
        .filter(|&k| primes::moebius(k as u64) != 0)
        .map(Constant::square_root);
    priced
        .into_iter()
        .filter_map(|(expr, bits)| Constant::evaluated(expr, bits))
        .chain(roots)
        .collect()
}
