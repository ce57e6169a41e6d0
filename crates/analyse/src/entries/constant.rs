//! The digits of a number that is simply related to a constant whose digits are in the table.

use num_bigint::BigInt;
use seqmail_formula::{Expr, Sequence};
use seqmail_math::Q;
use seqmail_math::real::Real;
use seqmail_math::shape::HEAD;
use seqmail_table::Row;

use super::{scan, scanned};
use crate::attempt::Attempt;
use crate::attempt::source::Source;
use crate::library::constants::{self, Constant};
use crate::library::digits::Digits;
use crate::library::identify::Target;

/// How many of the library's constants are tried as a further factor.
const MULTIPLIED: usize = 12;
/// A head of random digits rarely misses two of the ten.
const FEWEST_DISTINCT_DIGITS: u32 = 9;
/// Squaring the entry's constant, or taking a square root.
const SQUARE_BITS: f64 = 3.0;
/// Taking its reciprocal, which is commoner.
const RECIPROCAL_BITS: f64 = 1.5;

/// Stands for the entry during the scan, since reading all its terms is slow.
const STAND_IN: Expr = Expr::Variable('u');

/// The entry as a number with one digit before the point, if its head looks like random digits.
fn constant_of(row: Row<'_>) -> Option<Constant> {
    let head = Some(row.head()).filter(|head| head.len() == HEAD)?;
    let seen = head
        .iter()
        .try_fold(0u32, |seen, digit| (digit.value() < 10).then(|| seen | 1 << digit.value()))?;
    let digits: Vec<u64> = (seen.count_ones() >= FEWEST_DISTINCT_DIGITS).then(|| {
        head.iter().map(|digit| digit.value()).skip_while(|&digit| digit == 0).collect()
    })?;
    let value = Q::new_raw(
        digits.iter().fold(BigInt::from(0), |value, &digit| value * 10 + digit),
        BigInt::from(10).pow(digits.len() as u32 - 1),
    );
    let precision = (digits.len() as f64 * std::f64::consts::LOG2_10) as usize;
    Some(Constant {
        precision,
        ..Constant::new(STAND_IN, Source::bits(row.rank(), 0), Real::of_rational(&value))
    })
}

pub fn guess(attempt: &mut Attempt) {
    for reading in Digits::readings(attempt) {
        // In decimal, moving the point is a rational multiple, which is sought anyway.
        let points = if reading.is_decimal() { &[1][..] } else { &[0, 1, 2] };
        let targets: Vec<(i64, Target)> =
            points.iter().map(|&point| (point, reading.target(point))).collect();
        let names = scan(attempt, scanned(attempt, 1), |row, names| {
            let Some(constant) = constant_of(row) else {
                return;
            };
            let square =
                constant.derived(STAND_IN.pow(2), SQUARE_BITS, &constant.value * &constant.value);
            let reciprocal = Real::of(1)
                .divided_by(&constant.value)
                .map(|value| constant.derived(STAND_IN.pow(-1), RECIPROCAL_BITS, value));
            for (point, target) in &targets {
                let rough = target.value.to_f64();
                let plain = [&constant, &square]
                    .into_iter()
                    .chain(&reciprocal)
                    .filter_map(|constant| target.as_multiple(rough, constant, None));
                let products = constants::all().iter().take(MULTIPLIED).flat_map(|other| {
                    [false, true]
                        .map(|divide| target.as_multiple(rough, &constant, Some((other, divide))))
                });
                let root = target
                    .simple_fraction(rough * rough / constant.rough)
                    .map(|scale| constant.affine(&scale, &Q::default()));
                let root = root.map(|inner| {
                    inner.derived(inner.expr.sqrt(), SQUARE_BITS, inner.value.root(2))
                });
                names.extend(
                    plain
                        .chain(products.flatten())
                        .chain(root)
                        .chain(target.as_affine(&constant))
                        .map(|name| (row, name, *point)),
                );
            }
        });
        for (row, name, point) in names {
            let entry = Expr::Term(Sequence::Part(Source::new(row, 0).entry), [].into());
            reading.offer(
                attempt,
                Constant { expr: name.expr.substitute('u', &entry), ..name },
                point,
            );
        }
    }
}
