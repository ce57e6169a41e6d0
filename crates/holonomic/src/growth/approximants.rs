//! Estimates `c*n!^r*b^n*n^p` from a few terms, by differential approximants (Guttmann).
//!
//! Each approximant is a recurrence with linear or quadratic coefficients that the last terms satisfy.
//! Its other solutions take up the singularities that spoil a plain extrapolation. The estimate is
//! the median over many approximants, and its uncertainty comes from their spread.

use num_traits::Signed;
use seqmail_math::real::Real;
use seqmail_math::{Poly, Q, whole};

use super::expansion::{FEWEST_TERMS, rough_log, solved};
use super::law::Law;
use super::number::Number;

/// More terms would make the systems slow to solve.
const MOST_TERMS: usize = 40;
/// Approximants leave out up to this many of the last terms, and of the first equations.
const MOST_DROPPED: usize = 2;
const MOST_SKIPPED: usize = 5;
/// An approximant is discarded if its base differs from the ratio of the last terms by more than this share.
const FARTHEST_BASE: f64 = 0.35;
/// The uncertainty is this many times the range of the middle three fifths of the estimates.
const SPREAD_FACTOR: f64 = 2.0;
/// The roots are found in floating point, and are no better than this.
const LEAST_UNCERTAINTY: f64 = 1e-9;
/// With a less certain base or power, the terms probably follow a law of another form.
const MOST_UNCERTAIN: [f64; 2] = [1e-2, 0.25];

#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    uncertainty: f64,
}

pub fn law(terms: &[Q], origin: i64) -> Option<Law> {
    let terms = &terms[..terms.len().min(MOST_TERMS)];
    let (count, last) = (terms.len(), terms.len().checked_sub(1)?);
    (count >= FEWEST_TERMS && origin > -5 && terms[count / 3..].iter().all(Q::is_positive))
        .then_some(())?;
    let index = |place: usize| origin + place as i64;
    // Over two steps, since many sequences waver with the parity of `n`.
    let rate = |place: usize| (rough_log(&terms[place]) - rough_log(&terms[place - 2])) / 2.0;
    let earlier = last - 6;
    let stretch = (index(last - 1) as f64 / index(earlier - 1) as f64).ln();
    let factorials = ((rate(last) - rate(earlier)) / stretch).round();
    (0.0..=6.0).contains(&factorials).then_some(())?;

    // The terms are scaled to about 1, where fixed point is at its best.
    let rough = Q::from_float((rate(last) - factorials * (index(last) as f64).ln()).exp())?;
    let mut divisor = terms[last / 2].clone();
    let step = |place: usize| &rough * whole(index(place).max(1)).pow(factorials as i32);
    divisor /= (1..=last / 2).map(step).product::<Q>();
    let scaled = terms.iter().enumerate().map(|(place, term)| {
        divisor *= if place == 0 { whole(1) } else { step(place) };
        Real::of_rational(&(term / &divisor))
    });
    let [base, power] = base_and_power(&scaled.collect::<Vec<_>>())?;
    (base.uncertainty < MOST_UNCERTAIN[0] && power.uncertainty < MOST_UNCERTAIN[1]).then_some(())?;

    let scale = rough_log(&rough).exp();
    let base = Estimate { value: base.value * scale, uncertainty: base.uncertainty * scale };
    let (base_number, power_number) = (base.number()?, power.number()?);
    let exact = |number: &Number, largest| {
        number.simple_fraction(largest).map(|one| Number::rational(&one))
    };
    let law = Law {
        factorials: whole(factorials as i64),
        base: exact(&base_number, 1).filter(|_| base.uncertainty < 1e-4).unwrap_or(base_number),
        power: Some(
            exact(&power_number, 2).filter(|_| power.uncertainty < 1e-2).unwrap_or(power_number),
        ),
        ..Law::power(Some(Number::rational(&whole(1))), &whole(0))
    };
    Some(Law { constant: constant(&law, terms, index(last)), ..law })
}

impl Estimate {
    fn of(mut values: Vec<f64>) -> Estimate {
        values.sort_by(f64::total_cmp);
        let outer = values.len() / 5;
        let spread = values[values.len() - 1 - outer] - values[outer];
        let uncertainty = LEAST_UNCERTAINTY.max(SPREAD_FACTOR * spread);
        Estimate { value: values[values.len() / 2], uncertainty }
    }

    fn number(self) -> Option<Number> {
        Number::estimate(self.value, self.uncertainty)
    }
}

/// `None` if more than a third of the approximants are defective.
fn base_and_power(terms: &[Real]) -> Option<[Estimate; 2]> {
    let mut all = Vec::new();
    for (dropped, degree) in (0..=MOST_DROPPED).flat_map(|dropped| [(dropped, 1), (dropped, 2)]) {
        let terms = &terms[..terms.len() - dropped];
        let unknowns = (0..=MOST_SKIPPED).map(|skipped| terms.len() + 1 - skipped);
        let lengths =
            unknowns.filter(|count| count % (degree + 1) == 0).map(|count| count / (degree + 1));
        all.extend(lengths.map(|length| approximant(terms, degree, length)));
    }
    let sound: Vec<[f64; 2]> = all.iter().flatten().copied().collect();
    (3 * sound.len() >= 2 * all.len())
        .then(|| [0, 1].map(|at| Estimate::of(sound.iter().map(|one| one[at]).collect())))
}

/// The base and the power of the solution that the terms follow, of a recurrence with `length`
/// coefficients of this degree.
fn approximant(terms: &[Real], degree: usize, length: usize) -> Option<[f64; 2]> {
    let equation = |n: usize| {
        let powers =
            (0..=degree as u32).rev().flat_map(|power| (0..length).map(move |lag| (power, lag)));
        let mut row: Vec<Real> = powers
            .map(|(power, lag)| {
                n.checked_sub(lag).map_or(Real::of(0), |at| terms[at].scaled(&n.pow(power).into()))
            })
            .collect();
        // The first weight is 1, so its column is the right side.
        row[0] = -&row[0];
        row.rotate_left(1);
        row
    };
    let solution =
        solved((0..terms.len()).rev().take((degree + 1) * length - 1).map(equation).collect())?;
    let weights: Vec<f64> = [1.0].into_iter().chain(solution.iter().map(Real::to_f64)).collect();
    let (leading, next) = (&weights[..length], &weights[length..2 * length]);
    let characteristic = leading.iter().rev().map(|&weight| Q::from_float(weight));
    let roots = Poly::new(characteristic.collect::<Option<_>>()?).roots();
    let base = (roots.iter().filter(|root| root.im.abs() < 1e-9).map(|root| root.re))
        .min_by(|x, y| (x - 1.0).abs().total_cmp(&(y - 1.0).abs()))
        .filter(|base| (base - 1.0).abs() < FARTHEST_BASE)?;
    let moment = |weights: &[f64], order: i32| -> f64 {
        weights
            .iter()
            .zip(0..)
            .map(|(weight, lag)| weight * f64::from(lag).powi(order) / base.powi(lag))
            .sum()
    };
    Some([base, moment(next, 0) / moment(leading, 1)]).filter(|pair| pair[1].is_finite())
}

/// The limit of the terms over a law whose constant is 1, with or without a correction in `1/n`.
fn constant(law: &Law, terms: &[Q], last: i64) -> Option<Number> {
    let ratios = (0..6).map(|back| law.ratio(last - back as i64, &terms[terms.len() - 1 - back]));
    let ratios: Vec<f64> = ratios.collect::<Option<_>>()?;
    let n = last as f64;
    let corrected = (0..4).map(|back| {
        ratios[back] + (n - back as f64 - 2.0) / 2.0 * (ratios[back] - ratios[back + 2])
    });
    // An estimate that still changes from term to term may go on changing for about `n` more terms.
    let settled = |values: Vec<f64>| {
        let moved = values.iter().map(|one| (one - values[0]).abs()).fold(0.0, f64::max);
        Estimate { value: values[0], uncertainty: moved * n / 2.0 }
    };
    let best = [settled(ratios[..4].to_vec()), settled(corrected.collect())]
        .into_iter()
        .min_by(|x, y| x.uncertainty.total_cmp(&y.uncertainty))?;
    let inherited =
        n * (-law.base.relative_bits()).exp2() + n.ln() * law.power.as_ref()?.error.exp2();
    Number::estimate(best.value, best.uncertainty + best.value * inherited.max(LEAST_UNCERTAINTY))
}
