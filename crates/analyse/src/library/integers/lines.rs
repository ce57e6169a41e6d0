//! Finds the lists of values that are the same up to scale and shift. A search meets in the middle
//! here: it tries every pair of expressions, with any constants, at the price of one pass.

use num_integer::Integer;
use seqmail_formula::Expr;
use seqmail_math::shape::mix;
use seqmail_math::{Field, KeyFilter, Q, whole};

use super::bank::UNDEFINED;
use crate::prices::rational_bits;

/// Differences of larger values might overflow.
const LARGEST: u64 = 1 << 61;
/// Saying that there is no scale and no shift, which is the usual case.
const IDENTITY_BITS: f64 = 0.5;
/// Saved on any other map, whose scale is not 0 and most often 1.
const MAP_SAVING: f64 = 1.5;

/// The filter has this many bits for each place.
const FILTER_SHARE: usize = 16;

/// Places, by the shape of their values.
pub struct Lines {
    keyed: Vec<(u64, u32)>,
    filter: KeyFilter,
}

impl Lines {
    pub fn new<'a>(all: impl Iterator<Item = (usize, &'a [i64])>) -> Lines {
        let mut keyed: Vec<_> =
            all.filter_map(|(place, values)| Some((shape(values)?, place as u32))).collect();
        keyed.sort_unstable();
        let filter = KeyFilter::new(keyed.iter().map(|one| one.0), keyed.len() * FILTER_SHARE);
        Lines { keyed, filter }
    }

    /// The places whose values are a multiple of these plus a constant, cheapest first.
    pub fn like(&self, values: &[i64]) -> impl Iterator<Item = usize> + use<'_> {
        let key = shape(values).filter(|&key| self.filter.may_hold(key));
        let keyed = &self.keyed;
        let start = key.map_or(keyed.len(), |key| keyed.partition_point(|one| one.0 < key));
        keyed[start..].iter().take_while(move |one| Some(one.0) == key).map(|one| one.1 as usize)
    }

    /// Each place with the cheapest other that is like it.
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let classes = self.keyed.chunk_by(|x, y| x.0 == y.0);
        classes.flat_map(|class| {
            class[1..].iter().map(|later| [class[0].1 as usize, later.1 as usize])
        })
    }
}

/// `None` for a constant, which is like nothing.
fn shape(values: &[i64]) -> Option<u64> {
    values
        .iter()
        .all(|&value| value != UNDEFINED && value.unsigned_abs() < LARGEST)
        .then_some(())?;
    let steps = || values[1..].iter().map(|value| value - values[0]);
    let sign = steps().find(|&step| step != 0)?.signum();
    let unit = sign * steps().fold(0, |gcd: i64, step| if gcd == 1 { 1 } else { gcd.gcd(&step) });
    let scaled = |step: i64| if unit.abs() == 1 { step * unit } else { step / unit };
    Some(steps().fold(1, |hash: u64, step| mix(hash.rotate_left(1) ^ scaled(step) as u64)))
}

/// The map `y = scale*x + shift` through two points.
#[derive(Clone, Copy)]
pub struct Line {
    from: [i128; 2],
    step: [i128; 2],
}

impl Line {
    pub fn through(xs: &[i64], ys: &[i64]) -> Option<Line> {
        let other = xs.iter().position(|&x| x != xs[0])?;
        let [from, to] = [0, other].map(|at| [xs[at], ys[at]].map(i128::from));
        Some(Line { from, step: [to[0] - from[0], to[1] - from[1]] })
    }

    pub fn holds(&self, x: i64, y: i64) -> bool {
        let rise = (i128::from(y) - self.from[1]).checked_mul(self.step[0]);
        rise.is_some() && rise == (i128::from(x) - self.from[0]).checked_mul(self.step[1])
    }

    fn scale_and_shift(&self) -> [Q; 2] {
        let scale = Q::new(self.step[1].into(), self.step[0].into());
        let shift = whole(self.from[1]) - &scale * whole(self.from[0]);
        [scale, shift]
    }

    pub fn bits(&self) -> f64 {
        match self.scale_and_shift() {
            [scale, shift] if scale == whole(1) && shift.is_nil() => IDENTITY_BITS,
            [scale, shift] => rational_bits(&scale) + rational_bits(&shift) - MAP_SAVING,
        }
    }

    pub fn of(&self, x: Expr) -> Expr {
        let [scale, shift] = self.scale_and_shift();
        (x * scale + shift).distributed()
    }

    /// An expression that is 0 on the line, with whole coefficients.
    pub fn difference(&self, x: Expr, y: Expr) -> Expr {
        let [scale, shift] = self.scale_and_shift();
        let common = whole(scale.denom().lcm(shift.denom()));
        (y * &common - x * (scale * &common) - shift * &common).distributed()
    }
}
