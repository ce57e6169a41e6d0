//! Limits of sequences that approach them in powers of `1/n`, by Richardson's extrapolation.

use num_traits::{Signed, ToPrimitive, Zero};
use seqmail_math::{Q, log2_size};

/// With fewer terms, nothing shows whether a limit has settled.
const FEWEST_TERMS: usize = 14;
/// From a later origin, the terms are too near their first for a limit to show.
pub const FARTHEST_ORIGIN: i64 = 100;
/// More points than this only magnify rounding errors.
const MOST_POINTS: usize = 7;
/// A limit has settled when dropping terms moves it by less than this share of itself, or of 1.
const SETTLED: f64 = 1e-3;
/// Throughout the later half of the terms, the ratio stays within this factor of its limit.
const STEADY: f64 = 2.0;
/// The power comes from second differences, which lose this much to rounding.
const POWER_ROUNDING: f64 = 1e-6;
/// An error is taken to be at most this many times what dropping terms shows.
const ERROR_MARGIN: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Limit {
    pub value: f64,
    pub error: f64,
}

impl Limit {
    fn settled(self) -> Option<Limit> {
        (self.error < ERROR_MARGIN * SETTLED * self.value.abs().max(1.0)).then_some(self)
    }

    pub fn allows(self, value: f64) -> bool {
        (value - self.value).abs() <= self.error
    }
}

/// Terms are compared two apart, since even and odd ones often differ by a constant factor.
pub struct Ratios<'a> {
    terms: &'a [Q],
    origin: f64,
    /// The last place that has nonzero terms two and four further on.
    last: usize,
    alternates: bool,
}

impl<'a> Ratios<'a> {
    pub fn of(terms: &'a [Q], origin: i64) -> Option<Ratios<'a>> {
        let end = terms
            .iter()
            .rposition(|term| !term.is_zero())
            .filter(|&end| end + 1 >= FEWEST_TERMS)?;
        let alternates =
            !terms[end - 1].is_zero() && terms[end].is_negative() != terms[end - 1].is_negative();
        Some(Ratios {
            terms,
            origin: (0..=FARTHEST_ORIGIN).contains(&origin).then_some(origin as f64)?,
            last: end - 4,
            alternates,
        })
    }

    fn index(&self, place: usize) -> f64 {
        place as f64 + self.origin
    }

    /// The growth per step from `place`, with that of the factorials taken out.
    fn step(&self, place: usize, factorials: i64) -> f64 {
        let (low, high, n) = (&self.terms[place], &self.terms[place + 2], self.index(place));
        let ratio = Q::new_raw(high.numer() * low.denom(), high.denom() * low.numer());
        let ratio = if low.is_zero() { f64::NAN } else { ratio.to_f64().unwrap_or(f64::NAN) };
        (ratio / ((n + 1.0) * (n + 2.0)).powi(factorials as i32)).sqrt()
    }

    /// The limit of `value` over places of the parity of `last`.
    fn limit(&self, last: usize, value: impl Fn(usize) -> f64) -> Option<Limit> {
        let gap = 2 * (last / (4 * MOST_POINTS)).max(1);
        let places = (1..=last).rev().step_by(gap).take(MOST_POINTS + 2);
        let points: Vec<(f64, f64)> =
            places.map(|place| (1.0 / self.index(place), value(place))).collect();
        let through = |points: &[(f64, f64)]| -> f64 {
            let weight = |x: f64| {
                points
                    .iter()
                    .filter(|other| other.0 != x)
                    .map(|other| other.0 / (other.0 - x))
                    .product::<f64>()
            };
            points.iter().map(|&(x, y)| y * weight(x)).sum()
        };
        let each = (1..points.len().saturating_sub(1)).map(|count| {
            let [value, earlier, earliest] =
                [0, 1, 2].map(|dropped| through(&points[dropped..dropped + count]));
            let higher = through(&points[..=count]);
            let moved = [earlier, earliest, higher]
                .map(|other| (value - other).abs())
                .into_iter()
                .sum::<f64>();
            Limit { value, error: ERROR_MARGIN * moved + 1e-11 * value.abs().max(1.0) }
        });
        let best = each
            .filter(|limit| limit.error.is_finite())
            .min_by(|x, y| x.error.total_cmp(&y.error))?;
        Some(best)
    }

    fn log_slope(&self, place: usize, factorials: i64) -> f64 {
        (self.step(place + 2, factorials) / self.step(place, factorials)).ln() / 2.0
    }

    pub fn factorials(&self) -> Option<i64> {
        let limit = self.limit(self.last, |place| self.index(place) * self.log_slope(place, 0))?;
        (limit.error < 0.5 && limit.allows(limit.value.round()))
            .then_some(limit.value.round() as i64)
    }

    pub fn base(&self, factorials: i64) -> Option<Limit> {
        let limit = self.limit(self.last + 2, |place| self.step(place, factorials))?.settled()?;
        // The last terms may be one long row of a triangle, which says nothing of the rest.
        let earlier = (self.last / 2..=self.last)
            .filter(|&place| !self.terms[place].is_zero())
            .map(|place| self.step(place, factorials) / limit.value);
        earlier.into_iter().all(|share| (1.0 / STEADY..STEADY).contains(&share)).then_some(())?;
        Some(Limit { value: if self.alternates { -limit.value } else { limit.value }, ..limit })
    }

    pub fn power(&self, factorials: i64) -> Option<Limit> {
        self.limit(self.last, |place| {
            -self.index(place).powi(2) * self.log_slope(place, factorials)
        })?
        .settled()
        .map(|limit| Limit { error: limit.error.max(POWER_ROUNDING), ..limit })
    }

    /// `None` also when even and odd terms have different constants.
    pub fn constant(&self, factorials: i64, base: f64, power: f64) -> Option<Limit> {
        let scaled = |place: usize| {
            let (term, n) = (&self.terms[place], self.index(place));
            let log = (log2_size(&(term.numer() << 64)) - log2_size(&(term.denom() << 64)))
                * std::f64::consts::LN_2;
            let log_factorial: f64 = (1..=n as u32).map(|k| f64::from(k).ln()).sum();
            let sign = if term.is_negative() { -1.0 } else { 1.0 } * base.signum().powf(n);
            sign * (log - factorials as f64 * log_factorial - n * base.abs().ln() - power * n.ln())
                .exp()
        };
        let (even, odd) = (
            self.limit(self.last + 4, scaled)?.settled()?,
            self.limit(self.last + 3, scaled)?.settled()?,
        );
        ((even.value - odd.value).abs() <= even.error + odd.error).then_some(even)
    }
}
