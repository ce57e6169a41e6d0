//! What product formulas are made of.

use num_integer::{Integer, Roots};
use seqmail_formula::{Expr, N, Operator, Range, sum};

use crate::prices::{count_bits, small_bits};

/// The largest `s` in `s*n + c`, in `(s*n)!` and in `s*i + t*j + c`.
const STEEPEST_LINEAR: i64 = 8;
const STEEPEST_FACTORIAL: i64 = 4;
const STEEPEST_GRID: i64 = 6;
/// The largest slope and shift of a side of a box.
const STEEPEST_SIDE: i64 = 3;
const LARGEST_SIDE_SHIFT: i64 = 3;
/// Constant factors are products of these.
const CONSTANTS: [i64; 6] = [2, 3, 5, 7, 11, 13];
/// Saying which of the four kinds a factor is.
const KIND_BITS: f64 = 2.0;

#[derive(Clone, Copy)]
pub enum Factor {
    /// A polynomial in `n`, by rising degree, to the power `binomial(n, growth)`.
    Power { base: [i64; 3], growth: usize },
    /// `(slope*n)!`.
    Factorial { slope: i64 },
    /// The product of `s*i^degree + t*j^degree + u*n + c` over `i, j = 1..n`, or only over `i < j`.
    Grid { weights: [i64; 4], degree: u32, is_half: bool },
    /// MacMahon's count of the plane partitions in a box, each of whose sides is `slope*n + shift`.
    Box { sides: [(i64, i64); 3] },
}

impl Factor {
    /// Those that are tried on the terms, or on their quotients of this order; plainest first.
    /// Quotients lose the factors that grow fastest.
    pub fn all(order: usize) -> Vec<Factor> {
        let powers =
            |base, growths: usize| (0..growths).map(move |growth| Factor::Power { base, growth });
        let growths = if order < 2 { 2 } else { 1 };
        let mut all =
            Vec::from_iter(CONSTANTS.into_iter().flat_map(|p| powers([p, 0, 0], 3 - order)));
        for slope in 1..=STEEPEST_LINEAR {
            let shifts = (-3 * slope..=4 * slope + 8).filter(|shift| shift.gcd(&slope) == 1);
            all.extend(shifts.flat_map(|shift| powers([shift, slope, 0], growths)));
        }
        if order < 2 {
            all.extend((1..=STEEPEST_FACTORIAL).map(|slope| Factor::Factorial { slope }));
            let quadratics =
                (1..=2).flat_map(|a| (-4..=6).flat_map(move |b| (-5..=15).map(move |c| [c, b, a])));
            all.extend(quadratics.filter(is_irreducible).flat_map(|base| powers(base, growths)));
        }
        if order == 0 {
            let slopes = (1..=STEEPEST_GRID).flat_map(|t| (1..=t).map(move |s| ([s, t, 0], 1)));
            for ([s, t, u], degree) in
                slopes.chain([([1, 1, 1], 1), ([1, 1, 2], 1), ([1, 1, 0], 2)])
            {
                let grid = |c| {
                    [false, true].map(|is_half| Factor::Grid {
                        weights: [s, t, u, c],
                        degree,
                        is_half,
                    })
                };
                all.extend((1 - s - t..=9).filter(|c| c.gcd(&s).gcd(&t) == 1).flat_map(grid));
            }
            let sides = (1..=STEEPEST_SIDE)
                .flat_map(|slope| (-1..=LARGEST_SIDE_SHIFT).map(move |shift| (slope, shift)));
            for c in sides.clone() {
                for b in sides.clone().filter(|&b| b <= c) {
                    all.extend(
                        sides.clone().filter(|&a| a <= b).map(|a| Factor::Box { sides: [a, b, c] }),
                    );
                }
            }
        }
        all
    }

    pub fn is_double_product(self) -> bool {
        matches!(self, Factor::Grid { .. } | Factor::Box { .. })
    }

    /// Its value at `n`, as numbers that are multiplied together, each so many times.
    pub fn parts(self, n: i64) -> Vec<(i64, i64)> {
        match self {
            Factor::Power { base: [c, b, a], growth } => {
                vec![((a * n + b) * n + c, [1, n, n * (n - 1) / 2][growth])]
            }
            Factor::Factorial { slope } => (1..=slope * n).map(|k| (k, 1)).collect(),
            Factor::Grid { weights: [s, t, u, c], degree, is_half } => {
                let cells = (1..=n)
                    .flat_map(|j| (1..=if is_half { j - 1 } else { n }).map(move |i| (i, j)));
                cells.map(|(i, j)| (s * i.pow(degree) + t * j.pow(degree) + u * n + c, 1)).collect()
            }
            Factor::Box { sides } => {
                let [a, b, c] = sides.map(|(slope, shift)| slope * n + shift);
                let diagonals = (1..a + b).map(|m| (m, m.min(a).min(b).min(a + b - m)));
                diagonals.flat_map(|(m, cells)| [(m + c, cells), (m, -cells)]).collect()
            }
        }
    }

    pub fn bits(self) -> f64 {
        KIND_BITS
            + match self {
                Factor::Power { base, growth } => {
                    base.map(small_bits).iter().sum::<f64>() + count_bits(growth)
                }
                Factor::Factorial { slope } => count_bits(slope as usize - 1),
                Factor::Box { sides } => sides
                    .iter()
                    .map(|&(slope, shift)| count_bits(slope as usize - 1) + small_bits(shift))
                    .sum(),
                Factor::Grid { weights, .. } => weights.map(small_bits).iter().sum::<f64>() + 2.0,
            }
    }
}

fn is_irreducible(&[c, b, a]: &[i64; 3]) -> bool {
    let discriminant = b * b - 4 * a * c;
    c.gcd(&b).gcd(&a) == 1 && (discriminant < 0 || discriminant.sqrt().pow(2) != discriminant)
}

/// The product of these powers. Those over the same grid stand under one product sign.
pub fn product(powers: &[(Factor, i64)]) -> Expr {
    let (i, j) = (Expr::from('i'), Expr::from('j'));
    let (mut plain, mut grids) = (Expr::from(1), [Expr::from(1), Expr::from(1)]);
    let over = |index, last, body| {
        Expr::fold(Operator::Product, index, Range::Between(1.into(), last), body)
    };
    for &(factor, exponent) in powers {
        match factor {
            Factor::Power { base: [c, b, a], growth } => {
                let times = [1.into(), N, N * (N - 1) / 2][growth].clone();
                plain = plain * sum([N.pow(2) * a, N * b, c.into()]).pow(times * exponent);
            }
            Factor::Factorial { slope } => plain = plain * (N * slope).factorial().pow(exponent),
            Factor::Box { sides } => {
                let [a, b, c] = sides.map(|(slope, shift)| N * slope + shift);
                let cell = (&i + &j + c - 1) / (&i + &j - 1);
                plain = plain * over('j', b, over('i', a, cell.pow(exponent)));
            }
            Factor::Grid { weights: [s, t, u, c], degree, is_half } => {
                let grid = &mut grids[usize::from(is_half)];
                *grid = &*grid
                    * sum([i.pow(degree) * s, j.pow(degree) * t, N * u, c.into()]).pow(exponent);
            }
        }
    }
    let used = grids.into_iter().zip([N, &j - 1]).filter(|(body, _)| !body.is_one());
    used.fold(plain, |all, (body, last)| all * over('j', N, over('i', last, body)))
}
