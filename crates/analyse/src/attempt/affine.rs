//! Matches terms to values up to scale and shift: `a(n) = x*v(n) + y`.

use seqmail_formula::Expr;
use seqmail_math::linear::lift_rational;
use seqmail_math::{Field, Fp, Q, whole};

use crate::attempt::view::View;
use crate::prices::rational_bits;

/// Saying that there is no scale and no shift, which is the usual case.
const IDENTITY_BITS: f64 = 0.5;
/// Saved on any other map, whose scale is not 0.
const MAP_SAVING: f64 = 0.5;
/// Each first term that is off the line costs this beside its value.
const IRREGULAR_TERM_BITS: f64 = 1.0;
/// Any two terms are on a line, so two more must check it.
const FEWEST_ON_LINE: usize = 4;
/// Views of longer chains are too many to compute exactly.
const MOST_EXACT_STEPS: usize = 1;

#[derive(Clone)]
pub struct Affine {
    scale: Q,
    shift: Q,
    /// The first place from which it holds.
    pub start: usize,
}

/// A line through the points `(value, term)`.
struct Collinear {
    /// Two places whose values differ.
    places: [usize; 2],
    /// The first place from which all terms are on it.
    start: usize,
}

/// `value` is read from `end` backwards, so that a mismatch costs little.
fn collinear(terms: &[Fp], end: usize, value: impl Fn(usize) -> Option<Fp>) -> Option<Collinear> {
    let last = end.checked_sub(1)?;
    let anchor = value(last)?;
    let mut slope: Option<(usize, Fp, Fp)> = None;
    let agreeing = (0..last).rev().take_while(|&n| {
        let Some(run) = value(n).map(|value| value - anchor) else {
            return false;
        };
        let rise = terms[n] - terms[last];
        match slope {
            Some((_, known_rise, known_run)) => rise * known_run == run * known_rise,
            None if run.is_nil() || rise.is_nil() => run == rise,
            None => {
                slope = Some((n, rise, run));
                true
            }
        }
    });
    let start = last - agreeing.count();
    slope.map(|(other, ..)| Collinear { places: [other, last], start })
}

impl Affine {
    /// The map under which `value` gives the view's terms, from at most place `latest_start` up
    /// to `end`. `exact` is asked only when the scale or the shift is too large for a residue.
    pub fn fit(
        view: &View,
        end: usize,
        latest_start: usize,
        value: impl Fn(usize) -> Option<Fp>,
        exact: impl Fn(usize) -> Option<Q>,
    ) -> Option<Affine> {
        let Collinear { places: [i, j], start } = collinear(&view.residues, end, &value)
            .filter(|line| line.start <= latest_start && line.start + FEWEST_ON_LINE <= end)?;
        let [scale, shift] =
            through([&view.residues[i], &view.residues[j]], [value(i)?, value(j)?])?;
        let [scale, shift] = match (lift_rational(scale), lift_rational(shift)) {
            (Some(scale), Some(shift)) => [scale, shift],
            _ => view
                .exact()
                .filter(|_| view.steps.len() <= MOST_EXACT_STEPS)
                .and_then(|terms| through([&terms[i], &terms[j]], [exact(i)?, exact(j)?]))?,
        };
        Some(Affine { scale, shift, start })
    }

    pub fn is_identity(&self) -> bool {
        self.scale == whole(1) && self.shift.is_nil()
    }

    /// The cost of the map, and of the terms before it holds.
    pub fn bits(&self, view: &View) -> f64 {
        let map = if self.is_identity() {
            IDENTITY_BITS
        } else {
            rational_bits(&self.scale) + rational_bits(&self.shift) - MAP_SAVING
        };
        map + view.head_bits(self.start) + IRREGULAR_TERM_BITS * self.start as f64
    }

    pub fn of(&self, value: Expr) -> Expr {
        (value * &self.scale + &self.shift).distributed()
    }
}

fn through<F: Field>(terms: [&F; 2], values: [F; 2]) -> Option<[F; 2]> {
    let scale = terms[0].minus(terms[1]).times(&values[0].minus(&values[1]).reciprocal()?);
    let shift = terms[0].minus(&scale.times(&values[0]));
    Some([scale, shift])
}
