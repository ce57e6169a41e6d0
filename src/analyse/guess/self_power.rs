//! Powers with `n` in both the base and the exponent, as in counts of labelled trees, perhaps times
//! a linear factor, and up to scale and shift. No linear recurrence gives them.
//!
//! `1 7 100 2197 65536` is `(3*n+1)^(n-1)`.

use crate::analyse::affine::Affine;
use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::count_bits;
use crate::analyse::notation::{atom, factor, linear, product};
use crate::analyse::page::Wording;
use crate::analyse::rule::{Rule, too_long};
use crate::math::{Field, Q};

const TERMS_USED: usize = 24;

/// `slope*place + first`, with places counted from 0.
#[derive(Clone, Copy)]
struct Line {
    slope: i64,
    first: i64,
}

impl Line {
    /// Every line whose slope is at most `steepest` and whose first value is in `firsts`.
    fn all(steepest: i64, firsts: std::ops::RangeInclusive<i64>) -> impl Iterator<Item = Line> {
        firsts.flat_map(move |first| (1..=steepest).map(move |slope| Line { slope, first }))
    }

    fn at(self, place: i64) -> i64 {
        self.slope * place + self.first
    }

    fn bits(self) -> f64 {
        count_bits(self.slope as usize - 1) + count_bits(self.first.unsigned_abs() as usize)
    }

    fn text(self, origin: i64) -> String {
        linear(self.slope, "n", self.at(-origin))
    }
}

#[derive(Clone, Copy)]
struct Power {
    multiplier: Option<Line>,
    base: Line,
    exponent: Line,
}

impl Power {
    fn lines(self) -> impl Iterator<Item = Line> {
        [self.base, self.exponent].into_iter().chain(self.multiplier)
    }

    fn at<F: Field>(self, place: usize) -> Option<F> {
        let place = place as i64;
        let exponent = self.exponent.at(place);
        let power = F::of(self.base.at(place)).power(exponent.unsigned_abs() as usize);
        let power = if exponent < 0 { power.reciprocal()? } else { power };
        Some(power.times(&F::of(self.multiplier.map_or(1, |line| line.at(place)))))
    }

    fn text(self, origin: i64) -> String {
        let [base, exponent] = [self.base, self.exponent].map(|line| atom(&line.text(origin)));
        let multiplier = self.multiplier.map(|line| factor(&line.text(origin)));
        product(multiplier.into_iter().chain([format!("{base}^{exponent}")]))
    }

    /// The origin from which the formula has the smallest constants.
    fn plainest_origin(self) -> i64 {
        let constants = |origin: &i64| self.lines().map(|line| line.at(-origin).abs()).sum::<i64>();
        (0..=2).min_by_key(constants).unwrap_or(0)
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let end = view.len().min(TERMS_USED);
    let multipliers = || std::iter::once(None).chain(Line::all(1, 0..=4).map(Some));
    let powers = Line::all(6, 0..=9).flat_map(|base| {
        Line::all(2, -2..=4).flat_map(move |exponent| {
            multipliers().map(move |multiplier| Power { multiplier, base, exponent })
        })
    });
    for power in powers {
        let Some(affine) =
            Affine::fit(view, end, 2, |place| power.at(place), |place| power.at(place))
        else {
            continue;
        };
        let bits = 4.0 + power.lines().map(Line::bits).sum::<f64>() + affine.bits(view);
        attempt.offer("power", bits, || {
            let head = view.head(affine.start)?;
            Some(rule(power, affine).after(&head))
        });
    }
}

fn rule(power: Power, affine: Affine) -> Rule {
    let (start, described) = (affine.start, affine.clone());
    Rule::each(
        move |place| {
            Some(affine.apply(&power.at::<Q>(place + start)?)).filter(|term| !too_long(term))
        },
        move |_, name, wished| {
            let origin = wished.unwrap_or(power.plainest_origin() + start as i64);
            Wording::closed(name, &described.text(&power.text(origin - start as i64)), origin)
        },
    )
}
