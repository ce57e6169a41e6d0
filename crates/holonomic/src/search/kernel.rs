//! Linear relations among columns of polynomials.
//!
//! In one variable the system is solved at many points modulo several primes, so the cost follows
//! the size of the answer and not that of the determinants. Parameters take exact elimination.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use seqmail_math::shape::mix;

use super::modular::Prime;
use crate::algebra::{Combination, Fraction, Polynomial};
use crate::limits::{self, Obstacle, Outcome};

/// The first point of interpolation, far from the small roots that recurrences have.
const FIRST_POINT: u64 = 1 << 29;
/// A residue is believed to be an integer if it is this many bits shorter than the modulus.
const SPARE_BITS: u64 = 12;

/// [`first_relation`], with a row for each monomial.
pub fn relation<M: Ord + Clone + Default>(
    columns: &[Combination<M>],
    optional: usize,
) -> Outcome<Option<Vec<Polynomial>>> {
    let monomials: BTreeSet<&M> = columns.iter().flat_map(Combination::monomials).collect();
    let rows = monomials.into_iter().map(|monomial| {
        let row: Vec<Fraction> = columns.iter().map(|one| one.coefficient(monomial)).collect();
        Ok(Fraction::cleared(&row)?.1)
    });
    first_relation(&rows.collect::<Outcome<Vec<_>>>()?, columns.len(), optional)
}

/// The weights of the columns up to the first that depends on those before it, leaving aside any
/// dependence among the `optional` first ones.
pub fn first_relation(
    rows: &[Vec<Polynomial>],
    width: usize,
    optional: usize,
) -> Outcome<Option<Vec<Polynomial>>> {
    let prime = Prime::all().next().ok_or(Obstacle::TooLarge)?;
    let sample =
        |row: &Vec<Polynomial>| row.iter().map(|one| prime.at_generic_point(one)).collect();
    let mut pivots = prime.reduce(&mut rows.iter().map(sample).collect::<Vec<_>>());
    let is_dependent = |column: &usize| pivots.iter().all(|pivot| pivot.1 != *column);
    let Some(last) = (optional..width).find(is_dependent) else { return Ok(None) };
    pivots.retain(|pivot| pivot.1 < last);
    let columns: Vec<usize> = pivots.iter().map(|pivot| pivot.1).chain([last]).collect();
    let chosen =
        |&(row, _): &(usize, usize)| columns.iter().map(|&at| rows[row][at].clone()).collect();
    let system: Vec<Vec<Polynomial>> = pivots.iter().map(chosen).collect();
    let variables: BTreeSet<char> =
        system.iter().flatten().flat_map(Polynomial::variables).collect();
    let solution = match variables.first() {
        Some(&variable) if variables.len() == 1 => by_interpolation(&system, variable)?,
        _ => by_elimination(system)?,
    };
    let mut weights = vec![Polynomial::ZERO; last + 1];
    columns.into_iter().zip(solution).for_each(|(column, weight)| weights[column] = weight);
    Ok(Some(weights))
}

/// Bareiss's elimination, whose divisions are exact. No leading minor of the system is zero.
fn by_elimination(mut rows: Vec<Vec<Polynomial>>) -> Outcome<Vec<Polynomial>> {
    let mut previous = Polynomial::from(1);
    for at in 0..rows.len() {
        let pivot = std::mem::take(&mut rows[at]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            for column in at + 1..pivot.len() {
                limits::check()?;
                let cross = &row[column] * &pivot[at] - &(&row[at] * &pivot[column]);
                row[column] = cross.divided_by(&previous).ok_or(Obstacle::Rejected)?;
            }
        }
        previous = pivot[at].clone();
        rows[at] = pivot;
    }
    let mut weights: Vec<Polynomial> = rows.iter().filter_map(|row| Some(-row.last()?)).collect();
    let common = weights.iter().fold(previous.clone(), |common, one| common.gcd(one));
    weights.push(previous);
    weights.iter().map(|one| one.divided_by(&common).ok_or(Obstacle::Rejected)).collect()
}

fn by_interpolation(rows: &[Vec<Polynomial>], variable: char) -> Outcome<Vec<Polynomial>> {
    let (mut points, mut modulus, mut known) = (4, BigInt::one(), Vec::<Vec<BigInt>>::new());
    for prime in Prime::all() {
        let Some(images) = solution_modulo(prime, rows, &mut points)? else { continue };
        // A prime that divides a leading coefficient gives another shape, and the count starts anew.
        if !images.iter().map(Vec::len).eq(known.iter().map(Vec::len)) {
            known = images.iter().map(|image| vec![BigInt::ZERO; image.len()]).collect();
            modulus = BigInt::one();
        }
        let inverse = prime.inverse(prime.of(&modulus));
        for (value, image) in known.iter_mut().flatten().zip(images.iter().flatten()) {
            *value += &modulus * prime.times(image + prime.0 - prime.of(value), inverse);
            limits::spend(1 + modulus.bits() / 512);
        }
        modulus *= prime.0;
        if let Some(weights) = lifted(&known, &modulus, variable) {
            return Ok(weights);
        }
    }
    Err(Obstacle::TooLarge)
}

/// The weights with a monic last one, unless a point is unlucky. `points` grows until it is enough.
fn solution_modulo(
    prime: Prime,
    rows: &[Vec<Polynomial>],
    points: &mut usize,
) -> Outcome<Option<Vec<Vec<u64>>>> {
    let residues = |one: &Polynomial| one.integers().map(|one| prime.of(one)).collect();
    let rows: Vec<Vec<Vec<u64>>> =
        rows.iter().map(|row| row.iter().map(residues).collect()).collect();
    let (mut solutions, mut mixed) = (vec![Vec::new(); rows.len()], Vec::new());
    loop {
        for point in (FIRST_POINT..).take(*points).skip(mixed.len()) {
            limits::check()?;
            let values = |row: &Vec<Vec<u64>>| row.iter().map(|one| prime.at(one, point)).collect();
            let mut system: Vec<Vec<u64>> = rows.iter().map(values).collect();
            let pivots = prime.reduce(&mut system);
            if !pivots.iter().map(|pivot| pivot.1).eq(0..rows.len()) {
                return Ok(None);
            }
            let mut mixture = 1;
            for (row, column) in pivots {
                let value = (prime.0 - system[row][rows.len()]) % prime.0;
                mixture = (mixture + mix(column as u64 + 1) % prime.0 * value) % prime.0;
                solutions[column].push(value);
            }
            mixed.push(mixture);
        }
        // A random combination of the unknowns has their common denominator.
        let Some((below, needed)) = prime.denominator(FIRST_POINT, &mixed) else {
            *points += 2 + *points / 2;
            continue;
        };
        *points = needed + 1;
        let scales: Vec<u64> = (FIRST_POINT..).take(needed).map(|x| prime.at(&below, x)).collect();
        let numerator = |values: &Vec<u64>| {
            let cleared = values.iter().zip(&scales).map(|(&x, &y)| prime.times(x, y));
            prime.interpolate(FIRST_POINT, &cleared.collect::<Vec<_>>())
        };
        return Ok(Some(solutions.iter().map(numerator).chain([below]).collect()));
    }
}

/// The integer polynomials that are proportional to these residues, once the modulus is enough.
fn lifted(residues: &[Vec<BigInt>], modulus: &BigInt, variable: char) -> Option<Vec<Polynomial>> {
    let half: BigInt = modulus / 2;
    let centred = |value: BigInt| -> BigInt { (value + &half).mod_floor(modulus) - &half };
    let mut scale = BigInt::one();
    for value in residues.iter().flatten() {
        limits::spend(2 + modulus.bits().pow(2) / 65_536);
        let (mut r0, mut r1) = (modulus.clone(), centred(value * &scale).abs());
        let (mut t0, mut t1) = (BigInt::ZERO, BigInt::one());
        while 2 * (r1.bits() + SPARE_BITS) > modulus.bits() {
            let (quotient, remainder) = r0.div_rem(&r1);
            (r0, r1, t1, t0) = (r1, remainder, t0 - quotient * &t1, t1);
            limits::spend(3);
        }
        scale *= t1.abs();
        (2 * (scale.bits() + SPARE_BITS) <= modulus.bits()).then_some(())?;
    }
    let weight = |all: &Vec<BigInt>| {
        Polynomial::of(variable, all.iter().map(|one| centred(one * &scale).into()).collect())
    };
    Some(residues.iter().map(weight).collect())
}
