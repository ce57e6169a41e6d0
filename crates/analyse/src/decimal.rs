//! Closed forms for a number that is given by its decimal digits.

use num_bigint::BigInt;
use num_traits::Signed;
use seqmail_formula::Expr;
use seqmail_formula::evaluate::real_value;
use seqmail_formula::simplify::shortest;
use seqmail_math::real::{GOOD_BITS, Real};
use seqmail_math::{Field, Q, log2_size, whole};

use crate::library::constants::Constant;
use crate::library::identify::Target;
use crate::library::{equations, reals};
use crate::outcome::{Confidence, Effort};

/// The digits hold this many bits more than it takes to write a plausible form, and a strong one.
const PLAUSIBLE_BITS: f64 = 9.0;
const STRONG_BITS: f64 = 20.0;
/// What a product of powers costs for each of its numbers, names and operations.
const BITS_A_SYMBOL: f64 = 3.0;
const PREDICTED_DIGITS: usize = 10;
/// Reals are not precise enough to test or to predict more places than this.
const MOST_PLACES: usize = 140;

#[derive(Clone, Debug, PartialEq)]
pub struct NamedDecimal {
    pub formula: Expr,
    /// Its value, cut off ten places after those that were given.
    pub digits: String,
    pub confidence: Confidence,
    /// The bits in the given digits, less the cost of the formula.
    pub evidence: f64,
}

/// A closed form for a decimal such as `-0.36787944`, whose last digit may be rounded or cut off.
pub fn name_decimal(decimal: &str) -> Option<NamedDecimal> {
    let (before, after) = decimal.split_once('.')?;
    let places = after.len().min(MOST_PLACES);
    let given: BigInt = format!("{before}{}", after.get(..places)?).parse().ok()?;
    let (unit, information) = (whole(10).power(places), log2_size(&given));
    let precision = ((places as f64 * std::f64::consts::LOG2_10) as usize).min(GOOD_BITS);
    let target = Target { value: Real::of_rational(&(whole(given.abs()) / &unit)), precision };
    (1e-12..1e12).contains(&target.value.to_f64()).then_some(())?;
    let agrees = |value: &Real| {
        let excess = value.to_rational().times(&unit).minus(&whole(given.abs()));
        Q::new((-1).into(), 2.into()) <= excess && excess < whole(1)
    };
    let of_growth = || {
        let formula = seqmail_holonomic::closed_form_of(&target.value, precision)?;
        Constant::evaluated(formula.clone(), BITS_A_SYMBOL * formula.size() as f64)
    };
    let searches: [&dyn Fn() -> Vec<Constant>; 3] = [
        &|| target.names(),
        &|| {
            target
                .rarer_names()
                .into_iter()
                .chain(equations::roots(&target))
                .chain(of_growth())
                .collect()
        },
        &|| reals::names(&target, Effort::Deep),
    ];
    let best = searches.into_iter().find_map(|search| {
        let fitting = search()
            .into_iter()
            .filter(|one| one.bits + PLAUSIBLE_BITS <= information && agrees(&one.value));
        fitting.min_by(|x, y| x.bits.total_cmp(&y.bits))
    })?;
    let formula = shortest(&(best.expr * given.signum()));
    let value = real_value(&formula).map(|value| value.0.abs()).filter(agrees)?;
    let shown = places + PREDICTED_DIGITS;
    // A fraction that ends would otherwise be shown as a run of nines.
    let scaled = (&value + &Real::power_of_two(-(GOOD_BITS as i64)))
        .scaled(&BigInt::from(10).pow(shown as u32))
        .floor();
    let mut digits = format!(
        "{}{scaled:0>width$}",
        if given.is_negative() { "-" } else { "" },
        width = shown + 1
    );
    digits.insert(digits.len() - shown, '.');
    let evidence = information - best.bits;
    let confidence =
        if evidence >= STRONG_BITS { Confidence::Strong } else { Confidence::Plausible };
    Some(NamedDecimal { formula, digits, confidence, evidence })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_constants_are_named_and_continued() {
        for (decimal, formula, digits) in [
            ("0.36787944", "exp(-1)", "0.367879441171442321"),
            ("-1.41421356237", "-sqrt(2)", "-1.414213562373095048801"),
            ("0.3643788396759062570495877303", "log(Pi)/Pi", "0.3643788396759062570495877303"),
        ] {
            let named = name_decimal(decimal).unwrap();
            assert_eq!(named.formula.to_string(), formula);
            assert!(
                named.digits.starts_with(digits) && named.digits.len() == decimal.len() + 10,
                "{named:?}"
            );
        }
    }

    #[test]
    fn random_digits_are_seldom_named_and_never_strongly() {
        let mut random = fastrand::Rng::with_seed(21);
        let decimals = (0..200).map(|_| {
            let digits: String = (0..random.usize(7..30)).map(|_| random.digit(10)).collect();
            format!("{}.{digits}", random.u8(0..10))
        });
        let named: Vec<NamedDecimal> =
            decimals.filter_map(|decimal| name_decimal(&decimal)).collect();
        assert!(
            named.len() <= 2 && named.iter().all(|one| one.confidence != Confidence::Strong),
            "{named:?}"
        );
    }
}
