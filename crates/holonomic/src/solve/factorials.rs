//! Writes a term whose ratio is a rational function with factorials and binomial coefficients.
//!
//! Each linear factor `n + r` of the ratio stands for `Gamma(n + r + 1)`. The fractional parts of
//! the `r` decide which factorials `(s*n + c)!` are needed. Their `c` are free, and are chosen to
//! leave the shortest rational function.

use std::collections::BTreeMap;

use num_rational::Rational64;
use seqmail_formula::simplify::least;
use seqmail_formula::{Expr, N, call, product};
use seqmail_math::{Field, Poly, Q, whole};

/// Steeper or more factorials than these say less than the product does.
const STEEPEST: i64 = 30;
const MOST_FACTORIALS: i64 = 10;
/// Each `c` is tried this far to either side, and linear factors may lie this far apart.
const FARTHEST_OFFSET: i64 = 8;
const WIDEST_SPREAD: i64 = 40;
/// The offsets are improved one at a time, in this many rounds.
const ROUNDS: usize = 2;

/// The exponent of `Gamma(n + r + 1)` for each `r`.
type Gammas = BTreeMap<Rational64, i64>;

/// `slope*n + offset`.
#[derive(Clone, Copy, PartialEq)]
struct Argument {
    slope: i64,
    offset: i64,
}

impl Argument {
    fn of(slope: i64) -> Argument {
        Argument { slope, offset: 0 }
    }

    fn expr(self) -> Expr {
        N * self.slope + self.offset
    }

    /// The `r` of the gamma functions whose product is its factorial, but for a power.
    fn shifts(self) -> impl Iterator<Item = Rational64> {
        (0..self.slope).map(move |j| Rational64::new(self.offset - j, self.slope))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Block {
    Factorial(Argument),
    /// `(u + v)!/(u!*v!)`.
    Binomial(Argument, Argument),
    /// `(2*n + 2*offset - 1)!!`.
    OddFactorial(i64),
    /// `Catalan(n + offset)`.
    Catalan(i64),
}

impl Block {
    /// Its factorials with their exponents, and the `z` of a further factor `z^n`.
    fn factorials(self) -> (Vec<(Argument, i64)>, Q) {
        let at = |slope, offset| Argument { slope, offset };
        match self {
            Block::Factorial(one) => (vec![(one, 1)], whole(1)),
            Block::Binomial(u, v) => {
                (vec![(at(u.slope + v.slope, u.offset + v.offset), 1), (u, -1), (v, -1)], whole(1))
            }
            Block::OddFactorial(c) => (vec![(at(2, 2 * c), 1), (at(1, c), -1)], whole(1).over(2)),
            Block::Catalan(c) => {
                (vec![(at(2, 2 * c), 1), (at(1, c), -1), (at(1, c + 1), -1)], whole(1))
            }
        }
    }

    fn expr(self) -> Expr {
        match self {
            Block::Factorial(one) => one.expr().factorial(),
            Block::Binomial(u, v) => {
                let bottom = least([u.expr(), v.expr()]).unwrap_or(N);
                call("binomial", [u.expr() + v.expr(), bottom])
            }
            Block::OddFactorial(c) => call("!!", [N * 2 + (2 * c - 1)]),
            Block::Catalan(c) => call("Catalan", [N + c]),
        }
    }

    /// The same with other offsets, all defined from `origin` on.
    fn variants(self, origin: i64) -> Vec<Block> {
        let offsets = || -FARTHEST_OFFSET..=FARTHEST_OFFSET;
        let moved = |one: Argument| offsets().map(move |offset| Argument { offset, ..one });
        let all: Vec<Block> = match self {
            Block::Factorial(one) => moved(one).map(Block::Factorial).collect(),
            Block::Binomial(u, v) => {
                let near = |one| {
                    moved(one).filter(|one: &Argument| one.offset.abs() <= FARTHEST_OFFSET / 2 + 1)
                };
                near(u).flat_map(|u| near(v).map(move |v| Block::Binomial(u, v))).collect()
            }
            Block::OddFactorial(_) => offsets().map(Block::OddFactorial).collect(),
            Block::Catalan(_) => offsets().map(Block::Catalan).collect(),
        };
        let is_defined = |block: &Block| {
            let (top, _) = block.factorials().0[0];
            top.slope * origin + top.offset >= 0
        };
        all.into_iter().filter(is_defined).collect()
    }
}

/// A multiple of the term with `a(n)/a(n-1) = above(n)/below(n)`.
pub fn with_ratio(above: &Poly, below: &Poly, origin: i64) -> Option<Expr> {
    let base = above.coefficients().last()? / below.coefficients().last()?;
    let (mut gammas, mut curved) = (Gammas::new(), Vec::new());
    for (side, sign) in [(above, 1), (below, -1)] {
        for (factor, count) in side.factor().1 {
            match factor.coefficients() {
                [constant, slope] => {
                    let shift = Rational64::new(
                        constant.small()?,
                        slope.small().filter(|&slope| slope <= STEEPEST)?,
                    );
                    *gammas.entry(shift).or_default() += sign * count as i64;
                }
                _ => curved.push((factor, sign * count as i64)),
            }
        }
    }
    let term = Term { gammas, base, polynomials: telescoped(curved)? };
    least(
        groupings(&needed_factorials(&term.gammas)?)
            .into_iter()
            .filter_map(|blocks| term.best_offsets(blocks, origin)),
    )
}

/// The rational function whose ratio is the product of these powers of nonlinear polynomials.
fn telescoped(mut factors: Vec<(Poly, i64)>) -> Option<Expr> {
    let mut found = Vec::new();
    while let Some((factor, exponent)) = factors.pop() {
        let partner = |by: i64| {
            Some((by, factors.iter().position(|other| *other == (factor.shifted(-by), -exponent))?))
        };
        let (by, at) = (-FARTHEST_OFFSET..=FARTHEST_OFFSET).find_map(partner)?;
        factors.remove(at);
        let each = (by.min(0)..by.max(0))
            .map(|back| Expr::polynomial(factor.shifted(-back).coefficients(), &N));
        found.push(product(each).pow(exponent * by.signum()));
    }
    Some(product(found))
}

/// The exponent of `(s*n)!` for each `s`.
fn needed_factorials(gammas: &Gammas) -> Option<BTreeMap<i64, i64>> {
    let (mut classes, mut needed) = (Gammas::new(), BTreeMap::new());
    gammas.iter().for_each(|(shift, exponent)| {
        *classes.entry(shift - shift.floor()).or_default() += exponent
    });
    for slope in (1..=STEEPEST).rev() {
        let exponent = classes.get(&Rational64::new(1 % slope, slope)).copied().unwrap_or(0);
        if exponent != 0 {
            (0..slope)
                .for_each(|j| *classes.entry(Rational64::new(j, slope)).or_default() -= exponent);
            needed.insert(slope, exponent);
        }
    }
    let count: i64 = needed.values().map(|exponent| exponent.abs()).sum();
    (classes.values().all(|&left| left == 0) && count <= MOST_FACTORIALS).then_some(needed)
}

/// Ways to supply the factorials: each by itself, or as many as can be in blocks of one kind.
fn groupings(needed: &BTreeMap<i64, i64>) -> Vec<Vec<(Block, i64)>> {
    let binomials = |top: i64| {
        (1..=top / 2)
            .rev()
            .map(move |low| Block::Binomial(Argument::of(low), Argument::of(top - low)))
    };
    let all_binomials: Vec<Block> = needed.keys().rev().flat_map(|&top| binomials(top)).collect();
    let preferences =
        [vec![], all_binomials, vec![Block::OddFactorial(0)], vec![Block::Catalan(0)]];
    let mut all: Vec<Vec<(Block, i64)>> = Vec::new();
    for preferred in preferences {
        let (mut left, mut blocks) = (needed.clone(), Vec::new());
        let count =
            |left: &BTreeMap<i64, i64>| left.values().map(|exponent| exponent.abs()).sum::<i64>();
        for (block, sign) in preferred.into_iter().flat_map(|block| [(block, 1), (block, -1)]) {
            loop {
                let mut rest = left.clone();
                block.factorials().0.iter().for_each(|(one, exponent)| {
                    *rest.entry(one.slope).or_default() -= sign * exponent
                });
                if count(&rest) >= count(&left)
                    || rest.iter().any(|(slope, exponent)| {
                        *slope > 1 && exponent.abs() > left.get(slope).map_or(0, |old| old.abs())
                    })
                {
                    break;
                }
                left = rest;
                blocks.push((block, sign));
            }
        }
        for (slope, exponent) in left {
            blocks.extend(std::iter::repeat_n(
                (Block::Factorial(Argument::of(slope)), exponent.signum()),
                exponent.unsigned_abs() as usize,
            ));
        }
        all.extend(Some(blocks).filter(|blocks| !all.contains(blocks)));
    }
    all
}

/// `polynomials * base^n * Product Gamma(n + r + 1)^exponent`.
struct Term {
    gammas: Gammas,
    base: Q,
    polynomials: Expr,
}

impl Term {
    fn best_offsets(&self, mut blocks: Vec<(Block, i64)>, origin: i64) -> Option<Expr> {
        let size = |blocks: &[(Block, i64)]| {
            self.written_with(blocks, origin).map_or(usize::MAX, |form| form.size())
        };
        for at in
            (0..ROUNDS.min(blocks.len())).flat_map(|_| 0..blocks.len()).collect::<Vec<usize>>()
        {
            // A block moves alone, or together with its copies, which then stay one power.
            let moves = blocks[at]
                .0
                .variants(origin)
                .into_iter()
                .flat_map(|variant| [(variant, false), (variant, true)]);
            let has_copies = blocks.iter().filter(|other| **other == blocks[at]).count() > 1;
            let moved = moves.filter(|step| has_copies || !step.1).map(|(variant, together)| {
                let each = blocks.iter().enumerate();
                each.map(|(place, &old)| {
                    if place == at || together && old == blocks[at] {
                        (variant, old.1)
                    } else {
                        old
                    }
                })
                .collect::<Vec<_>>()
            });
            blocks = [blocks.clone()].into_iter().chain(moved).min_by_key(|blocks| size(blocks))?;
        }
        self.written_with(&blocks, origin)
    }

    /// The blocks, times the power and the rational function that they leave; `None` if that has a
    /// pole.
    fn written_with(&self, blocks: &[(Block, i64)], origin: i64) -> Option<Expr> {
        /// With more linear factors than this left over, the offsets are far from the best.
        const MOST_LEFT: usize = 14;
        let (mut gammas, mut base) = (self.gammas.clone(), self.base.clone());
        for &(block, sign) in blocks {
            let (factorials, extra) = block.factorials();
            base /= extra.pow(sign as i32);
            for (one, exponent) in factorials {
                one.shifts().for_each(|shift| *gammas.entry(shift).or_default() -= sign * exponent);
                if one.slope > 1 {
                    base /= whole(one.slope).pow((one.slope * sign * exponent) as i32);
                }
            }
        }
        let mut linear = Vec::new();
        // `Gamma(n + r + 1)` is `(n + r)*Gamma(n + r)`, so each exponent passes down its class.
        while let Some((shift, exponent)) = gammas.pop_last() {
            if exponent != 0 {
                let has_pole = exponent < 0 && shift.is_integer() && -shift.to_integer() >= origin;
                (shift.to_integer().abs() <= WIDEST_SPREAD
                    && linear.len() < MOST_LEFT
                    && !has_pole)
                    .then_some(())?;
                linear.push((shift, exponent));
                *gammas.entry(shift - 1).or_default() += exponent;
            }
        }
        let linear = linear
            .into_iter()
            .map(|(shift, exponent)| (N * *shift.denom() + *shift.numer()).pow(exponent));
        let power =
            Expr::from(base.numer().clone()).pow(N) / Expr::from(base.denom().clone()).pow(N);
        Some(
            product(linear.chain(blocks.iter().map(|(block, sign)| block.expr().pow(*sign))))
                * power
                * &self.polynomials,
        )
    }
}
