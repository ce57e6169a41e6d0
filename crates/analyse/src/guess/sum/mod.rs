//! Sums and products of small summands: `a(n) = outside(n)*Sum_k f(n,k) + shift`, where `f` is a
//! product of a few factors from [`grammar`], and `k` runs up to `n` or over its divisors.
//!
//! `1 1 3 10 41 196 1057` is `Sum_{k=0..n} binomial(n,k)*k^(n-k)`.
//!
//! Each summand is added up on one row only, and the result looked up among all that the terms
//! allow there. So the search costs one dot product a summand, whatever stands outside the sum.

mod factors;
mod families;
#[rustfmt::skip]
mod grammar;
mod range;
mod targets;
pub mod triangle;

use factors::{MULTIPLIED, OUTSIDE, Product, Walk};
use families::{FAMILIES, Family, PRODUCT_BITS, PRODUCT_RANGES};
use range::{Range, fold};
use seqmail_formula::{Definition, Operator};
use seqmail_math::Fp;
use targets::{Target, Targets};

use crate::attempt::Attempt;
use crate::library::enumerate::{Shortlist, Tree};
use crate::outcome::Effort;

/// The most that a summand and its range may cost: about a tenth of a second's worth.
const BUDGET: f64 = 27.0;
/// Deep effort goes this much further, which takes about ten times as long.
const DEEPER: f64 = 4.0;
/// Cheap summands are gone through first, this far under the budget, since a hit ends the search.
const PASSES: [f64; 3] = [10.0, 5.0, 0.0];
/// Small terms are the sums of too many things. The search ends after this many steps on hits…
const STEPS: i64 = 600_000;
/// …where trying one on the second row is a step, and on a third row and on all these many.
const STEPS_ON_A_ROW: i64 = 30;
const STEPS_IN_FULL: i64 = 1000;
/// The third row. Most false hits fail on a prime, and the first two rows are composite.
const THIRD_ROW: i64 = 7;
/// Rows after this are left to the exact confirmation.
const LAST_ROW_TRIED: i64 = 24;

struct Search<'a> {
    targets: &'a Targets,
    shortlist: Shortlist<'a>,
    steps_left: i64,
}

pub fn guess(attempt: &mut Attempt) {
    let Some(targets) = &Targets::new(&attempt.view.residues) else {
        return;
    };
    let mut search = Search { targets, shortlist: Shortlist::new(attempt), steps_left: STEPS };
    search.products();
    for costs in passes(BUDGET, attempt.effort) {
        for family in FAMILIES {
            for &(range, range_bits) in family.ranges {
                search.sums(family, range, family.bits + range_bits, costs.clone());
            }
        }
    }
    search.shortlist.offer(attempt, "sum");
}

/// The costs that each pass goes through.
fn passes(budget: f64, effort: Effort) -> impl Iterator<Item = std::ops::Range<f64>> {
    let budget = budget + if effort == Effort::Deep { DEEPER } else { 0.0 };
    let ends = PASSES.into_iter().map(move |under| budget - under);
    ends.scan(0.0, |done, end| Some(std::mem::replace(done, end)..end))
}

impl Search<'_> {
    /// The most that a summand and its range may cost and still be of use.
    fn affordable(&self) -> f64 {
        if self.steps_left > 0 { self.shortlist.ceiling() - Target::LEAST_BITS } else { 0.0 }
    }

    /// Tries the summands of a family whose cost, with `bits` for the family and range, is in `costs`.
    fn sums(&mut self, family: &Family, range: Range, bits: f64, costs: std::ops::Range<f64>) {
        let targets = self.targets;
        let [searched, second] = targets.rows.map(|n| range.columns(n));
        let budget = costs.end.min(self.affordable()) - bits;
        let visit = |sum: Fp, summand: &Product| {
            if bits + summand.bits > costs.start {
                self.meet(Operator::Sum, range, bits, summand, sum, &second);
            }
            self.affordable() - bits
        };
        let walk = Walk { slots: family.slots, budget, sieve: |sum| targets.may_hold(sum), visit };
        walk.run(&searched, &vec![Fp::ONE; searched.len()]);
    }

    fn products(&mut self) {
        for &(range, range_bits) in PRODUCT_RANGES {
            let [searched, second] = self.targets.rows.map(|n| range.columns(n));
            let bits = PRODUCT_BITS + range_bits;
            for (index, piece) in MULTIPLIED.pieces.iter().enumerate() {
                let factor = Product { slots: &[&MULTIPLIED], pieces: &[index], bits: piece.bits };
                let product = along(Operator::Product, &factor, &searched);
                if self.targets.may_hold(product) && bits + piece.bits < self.affordable() {
                    self.meet(Operator::Product, range, bits, &factor, product, &second);
                }
            }
        }
    }

    /// Follows up a body that comes to `total` on the searched row.
    fn meet(
        &mut self,
        operator: Operator,
        range: Range,
        bits: f64,
        body: &Product,
        total: Fp,
        second: &[usize],
    ) {
        self.steps_left -= 1;
        for target in self.targets.matching(total, || along(operator, body, second)) {
            let bits = bits + body.bits + target.bits;
            if bits < self.shortlist.ceiling() {
                self.try_in_full(operator, range, bits, &body.tree(), target);
            }
        }
    }

    fn try_in_full(
        &mut self,
        operator: Operator,
        range: Range,
        bits: f64,
        body: &Tree,
        target: &Target,
    ) {
        let (terms, outside) =
            (&self.shortlist.view.residues, &OUTSIDE.pieces[target.outside].tree);
        let row = |n: i64| (0..=n).map(|k| Some(body.at((n, k))?.residue)).collect::<Vec<_>>();
        let gives = |n: i64, total: Option<Fp>| {
            let term = total.zip(outside.at((n, 0))).map(|(total, by)| total * by.residue);
            term == Some(terms[(n - target.origin) as usize] - Fp::from(target.shift))
        };
        let last = LAST_ROW_TRIED.min(target.origin + terms.len() as i64 - 1);
        let (probe, cells) = (last.min(THIRD_ROW), row(last.min(THIRD_ROW)));
        self.steps_left -= STEPS_ON_A_ROW;
        if !gives(
            probe,
            fold(operator, range.indices(probe).filter_map(|k| cells[k as usize]).map(Some)),
        ) {
            return;
        }
        self.steps_left -= STEPS_IN_FULL;
        let body = body.expr();
        // A sum of equal terms is a closed form in disguise.
        if !body.mentions('k') {
            return;
        }
        let rows: Vec<Vec<Option<Fp>>> = (0..=last).map(row).collect();
        let start_over = |range: Range| {
            self.shortlist.start(|place| {
                let n = target.origin + place as i64;
                n > last
                    || gives(
                        n,
                        fold(operator, range.indices(n).map(|k| rows[n as usize][k as usize])),
                    )
            })
        };
        let spelt = range.spellings().into_iter().filter_map(|one| Some((start_over(one)?, one)));
        if let Some((start, range)) = spelt.min_by_key(|&(start, _)| start) {
            let expr = || outside.expr() * range.expr(operator, body) + target.shift;
            self.shortlist.add(bits, start, || Definition::term(target.origin, expr()));
        }
    }
}

/// The sum or product of a body over some tabulated cells.
fn along(operator: Operator, body: &Product, columns: &[usize]) -> Fp {
    fold(operator, columns.iter().map(|&column| Some(body.residue(column)))).unwrap_or_default()
}
