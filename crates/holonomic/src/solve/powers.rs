//! Closed forms of linear recurrences, by partial fractions: polynomials times powers, Fibonacci
//! and Lucas numbers, or conjugate surds. What is only periodic is left to a floor.
//!
//! `2 8 34 152 706` is `5^n + 3^n`.

use num_traits::{Signed, ToPrimitive};
use seqmail_formula::simplify::{least, polynomial, shortest};
use seqmail_formula::{Definition, Expr, N, call, sum};
use seqmail_math::{Field, Poly, Q, series, whole};

use super::fit;

/// The closed form of a longer recurrence says less than its generating function.
const HIGHEST_ORDER: usize = 24;
/// Multiples of `n`, and shifts, that are tried in a Fibonacci or Lucas number.
const STEEPEST_INDEX: i64 = 12;
/// How many constants are tried inside a floor.
const MOST_CONSTANTS: usize = 12;

pub fn forms([above, below]: &[Poly; 2], terms: &[Q], origins: &[i64]) -> Vec<Definition> {
    let start = above.coefficients().len().saturating_sub(below.degree());
    let Some(shares) =
        (below.degree() <= HIGHEST_ORDER).then(|| shares(below, &terms[start..])).flatten()
    else {
        return Vec::new();
    };
    let each = origins.iter().filter_map(|&origin| {
        let first = origin + start as i64;
        let (mut exact, mut periodic) = (Vec::new(), vec![whole(0); terms.len() - start]);
        for share in &shares {
            match share.formula(first) {
                Some(formula) => exact.push((formula, share)),
                None if share.is_periodic() => {}
                None => return None,
            }
            if share.is_periodic() {
                periodic
                    .iter_mut()
                    .zip(&share.values)
                    .for_each(|(sum, value)| *sum = sum.plus(value));
            }
        }
        let whole_sum = (exact.len() == shares.len())
            .then(|| shortest(&sum(exact.iter().map(|one| one.0.clone()))));
        let steady = sum(exact.iter().filter(|one| !one.1.is_periodic()).map(|one| one.0.clone()));
        let rounded =
            terms.iter().all(Q::is_integer).then(|| rounded(&steady, &periodic)).flatten();
        let formula = least(whole_sum.into_iter().chain(rounded))?;
        Some(Definition::term(origin, formula).starting(&terms[..start]))
    });
    each.collect()
}

/// What one irreducible factor of the denominator adds to the terms.
struct Share {
    factor: Poly,
    multiplicity: usize,
    values: Vec<Q>,
}

fn shares(below: &Poly, terms: &[Q]) -> Option<Vec<Share>> {
    let (_, factors) = below.factor();
    let basis = |(factor, count): &(Poly, usize)| {
        let power = (0..*count).fold(Poly::of([1]), |power, _| power.times(factor));
        let inverse = series::divide(&series::one(terms.len()), &power.padded(terms.len()))?;
        let delayed =
            |by: usize| [vec![whole(0); by], inverse[..terms.len() - by].to_vec()].concat();
        Some((0..power.degree()).map(delayed).collect::<Vec<Vec<Q>>>())
    };
    let is_solvable =
        |(factor, _): &(Poly, usize)| factor.degree() <= 2 || !factor.periods().is_empty();
    let bases: Vec<Vec<Vec<Q>>> =
        factors.iter().map(|one| is_solvable(one).then(|| basis(one))?).collect::<Option<_>>()?;
    let heads = bases.iter().flatten().map(|column| column[..below.degree()].to_vec());
    let mut weights = fit::combination(heads.collect(), &terms[..below.degree()])?.into_iter();
    let share = |((factor, multiplicity), basis): ((Poly, usize), Vec<Vec<Q>>)| {
        let own: Vec<Q> = weights.by_ref().take(basis.len()).collect();
        Share {
            factor,
            multiplicity,
            values: series::multiply(&Poly::new(own).padded(terms.len()), &basis[0]),
        }
    };
    Some(factors.into_iter().zip(bases).map(share).collect())
}

impl Share {
    fn is_periodic(&self) -> bool {
        self.multiplicity == 1 && self.factor.periods().iter().any(|&period| period > 1)
    }

    /// The polynomials that make it a combination of these functions of `n`, from `n = first`.
    fn in_terms_of(&self, functions: &[Expr], first: i64) -> Option<Vec<Poly>> {
        let rows = self.multiplicity * self.factor.degree() + 1;
        let values: Vec<Vec<Q>> =
            functions.iter().map(|one| Definition::term(first, one.clone()).terms(rows)).collect();
        values.iter().all(|values| values.len() == rows).then_some(())?;
        let scaled = |values: &Vec<Q>, degree| {
            values
                .iter()
                .zip(first..)
                .map(|(value, n)| value.times(&whole(n).power(degree)))
                .collect()
        };
        let columns = (0..self.multiplicity)
            .flat_map(|degree| values.iter().map(move |values| scaled(values, degree)));
        Some(fit::unzipped(
            &fit::combination(columns.collect(), &self.values[..rows])?,
            functions.len(),
        ))
    }

    fn combining(&self, functions: &[Expr], first: i64) -> Option<Expr> {
        let polys = self.in_terms_of(functions, first)?;
        Some(sum(polys
            .iter()
            .zip(functions)
            .map(|(poly, function)| polynomial(poly, &N) * function)))
    }

    fn formula(&self, first: i64) -> Option<Expr> {
        if let [constant, slope] = self.factor.coefficients() {
            return self.combining(&[Expr::from(-slope / constant).pow(N)], first);
        }
        let (middle, scale, radicand) = quadratic_roots(&reversed(&self.factor))?;
        let golden = (radicand == 5).then(|| self.by_fibonacci(&middle, &scale, first)).flatten();
        golden.or_else(|| self.by_surds(&middle, &scale, radicand, first))
    }

    /// For roots that are a rational multiple of a power of the golden ratio and its conjugate.
    fn by_fibonacci(&self, middle: &Q, scale: &Q, first: i64) -> Option<Expr> {
        let [fibonacci, lucas] = ["Fibonacci", "Lucas"]
            .map(|name| Definition::term(1, call(name, [N])).terms(STEEPEST_INDEX as usize));
        let slope =
            (0..lucas.len()).find(|&at| middle.abs() * &fibonacci[at] == scale * &lucas[at])?;
        let power = Expr::from(middle * whole(2) / &lucas[slope]).pow(N);
        let function = |name: &str, shift: i64| call(name, [N * (slope + 1) + shift]);
        let shifts = || {
            (-STEEPEST_INDEX..=STEEPEST_INDEX)
                .flat_map(|shift| [function("Fibonacci", shift), function("Lucas", shift)])
        };
        let singles = shifts().filter_map(|one| self.combining(&[one * &power], first));
        let partners = [function("Lucas", 0), function("Fibonacci", 1), function("Fibonacci", -1)];
        let pairs = partners.into_iter().filter_map(|other| {
            self.combining(&[function("Fibonacci", 0) * &power, other * &power], first)
        });
        least(singles.chain(pairs))
    }

    fn by_surds(&self, middle: &Q, scale: &Q, radicand: i64, first: i64) -> Option<Expr> {
        let root = Expr::from(radicand).sqrt();
        let surd = |rational: &Q, irrational: Q| shortest(&(&root * irrational + rational));
        let [larger, smaller] = [scale.clone(), -scale].map(|scale| surd(middle, scale).pow(N));
        // The evaluator rounds only to integers, so the two sequences are scaled to be whole.
        let whole_scale =
            Expr::from(num_integer::lcm(middle.denom().clone(), scale.denom().clone()));
        let [large, small] =
            [scale.clone(), -scale].map(|scale| (surd(middle, scale) * &whole_scale).pow(N));
        let values = self.values.iter().zip(first..).map(|(value, n)| {
            value * whole_scale.as_number().map_or(whole(1), |scale| scale.power(n as usize))
        });
        let scaled = Share {
            values: values.take(2 * self.multiplicity + 1).collect(),
            factor: self.factor.clone(),
            ..*self
        };
        let polys = scaled.in_terms_of(&[&large + &small, (large - small) * &root], first)?;
        let [even, odd] = [0, 1].map(|at| polynomial(&polys[at], &N));
        let grouped = &even * (&larger + &smaller) + &odd * &root * (&larger - &smaller);
        let over_root =
            &even * (&larger + &smaller) + &odd * radicand * (&larger - &smaller) / &root;
        let apart =
            shortest(&(&even + &odd * &root)) * larger + shortest(&(even - odd * root)) * smaller;
        least([apart, over_root, grouped].into_iter().filter(|form| {
            !form
                .factors()
                .iter()
                .any(|one| one.is_square_root() && one.base().as_number().is_none())
        }))
    }
}

/// `steady` plus a periodic part that spans less than 1, as a floor, a ceiling or the nearest integer.
fn rounded(steady: &Expr, periodic: &[Q]) -> Option<Expr> {
    let (least_added, most_added) = (periodic.iter().min()?, periodic.iter().max()?);
    (least_added < most_added && most_added - least_added < whole(1)).then_some(())?;
    let constant = steady.distributed().constant_term();
    let weights = steady.nodes().into_iter().filter_map(Expr::as_number).chain([most_added]);
    let grid = weights.fold(1i64, |grid, weight| {
        num_integer::lcm(grid, weight.denom().to_i64().unwrap_or(1) % (1 << 20)).max(1) % (1 << 30)
    });
    let half = Q::new(1.into(), 2.into());
    // `floor(steady + c)` gives the terms for each `c` from the most added up to the least plus 1.
    let [low, high] = [most_added.clone(), least_added + whole(1)];
    let steps =
        (0..).map(|step| &low + Q::new(step.into(), grid.max(1).into())).take_while(|c| *c < high);
    let whole_shift = (&low + &constant).ceil() - &constant;
    let floors = steps.take(MOST_CONSTANTS).chain([whole_shift].into_iter().filter(|c| *c < high));
    let others =
        [("round", &low - &half, &high - &half), ("ceiling", &low - whole(1), &high - whole(1))];
    let others = others.into_iter().flat_map(|(name, low, high)| {
        let candidates = [whole(0), -&constant, (&low + &constant).floor() + whole(1) - &constant];
        candidates.into_iter().filter(move |c| low < *c && *c < high).map(move |c| (name, c))
    });
    let all = floors.map(|c| ("floor", c)).chain(others);
    least(all.map(|(name, c)| call(name, [shortest(&(steady + c))])))
}

/// The square root of a positive rational, as a rational and a squarefree integer to take the root of.
pub fn split_root(square: &Q) -> Option<(Q, i64)> {
    let radicand = square.times(&whole(square.denom().pow(2))).small()?;
    let powers = seqmail_math::primes::factor(u64::try_from(radicand).ok()?)?;
    let outside: i64 = powers.map(|(p, e)| p.pow(e / 2) as i64).product();
    Some((Q::new(outside.into(), square.denom().clone()), radicand / outside / outside))
}

/// The two roots of a quadratic are `middle ± scale*sqrt(radicand)`, if they are real.
pub fn quadratic_roots(poly: &Poly) -> Option<(Q, Q, i64)> {
    let [c, b, a] = poly.coefficients() else { return None };
    let middle = -b / a / whole(2);
    let (scale, radicand) = split_root(&(&middle * &middle - c / a))?;
    Some((middle, scale, radicand))
}

/// The polynomial whose roots are the reciprocals of this one's.
pub fn reversed(poly: &Poly) -> Poly {
    Poly::new(poly.coefficients().iter().rev().cloned().collect())
}
