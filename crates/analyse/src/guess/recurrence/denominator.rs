//! Rational generating functions whose denominator has factors such as `1 - x^k` and `1 - 2*x`:
//! quasi-polynomials, partitions into few parts, periodic differences.
//!
//! Multiplying by the right factors leaves a short or palindromic numerator, or a shorter
//! recurrence, from far fewer terms than the whole recurrence needs.

use num_bigint::BigInt;
use seqmail_formula::Definition;
use seqmail_math::linear::{lift, primitive, shortest_recurrence};
use seqmail_math::{Field, Fp, Poly, rationals, series, whole};

use crate::attempt::Attempt;
use crate::guess::recurrence::linear::METHOD;
use crate::outcome::Effort;
use crate::prices::{SCALING_SAVING, count_bits, list_bits};
use crate::recurrence;

/// The most that the factors may cost together: some tens of thousands of products.
const BUDGET: f64 = 23.0;
/// The same at quick effort, where the full search would be the slowest guesser by far.
const QUICK_BUDGET: f64 = 17.0;
/// The same when a recurrence is sought in what remains, which takes longer.
const RECURRENCE_BUDGET: f64 = 12.0;
/// The factors' prices order the search; this much more for each makes them a true code.
const SURCHARGE: f64 = 0.7;
/// The largest `k` in a factor `1 - x^k`; longer periods seldom repeat within the terms.
const LONGEST_PERIOD: usize = 24;
/// Every product is taken to this many terms; the rest are checked later.
const TERMS_USED: usize = 80;
/// A numerator is believed to end, or to mirror itself, on this many agreeing coefficients.
const FEWEST_CHECKS: usize = 3;
/// How far a palindromic numerator's degree may fall short of the denominator's.
const MOST_DEGREES_SHORT: usize = 4;

/// Saying that the denominator is a product of such factors.
const METHOD_BITS: f64 = 2.0;
/// The factor `1 - x`, which is the commonest.
const PERIODIC_BITS: f64 = 1.3;
/// What `1 - x^k` costs more each time that `k` doubles.
const BITS_PER_DOUBLING: f64 = 1.1;
/// The roots and lags of the other factors, commonest first.
const GEOMETRIC: [(i64, usize); 10] =
    [(2, 1), (3, 1), (4, 1), (2, 2), (-1, 2), (-1, 3), (4, 2), (3, 2), (5, 1), (10, 1)];
/// One of those, before its place in the list.
const GEOMETRIC_BITS: f64 = 3.5;
/// Saying that the numerator is a palindrome of the denominator's degree.
const PALINDROME_BITS: f64 = 1.0;
/// Saying that it is one of another degree, and which.
const OTHER_PALINDROME_BITS: f64 = 3.0;

/// `1 - root*x^lag`.
#[derive(Clone, Copy)]
struct Factor {
    root: i64,
    lag: usize,
    bits: f64,
}

struct Search<'s, 'a> {
    attempt: &'s mut Attempt<'a>,
    factors: Vec<Factor>,
    chosen: Vec<Factor>,
    budget: f64,
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let periodic = (1..=LONGEST_PERIOD.min(view.len())).map(|lag| Factor {
        root: 1,
        lag,
        bits: PERIODIC_BITS + BITS_PER_DOUBLING * (lag as f64).log2(),
    });
    let geometric = GEOMETRIC.into_iter().zip(0..);
    let geometric = geometric.map(|((root, lag), place)| Factor {
        root,
        lag,
        bits: GEOMETRIC_BITS + count_bits(place),
    });
    let mut factors: Vec<Factor> = periodic.chain(geometric).collect();
    factors.sort_by(|x, y| x.bits.total_cmp(&y.bits));
    let budget = match attempt.effort {
        _ if !view.is_plain() => RECURRENCE_BUDGET,
        Effort::Quick => QUICK_BUDGET,
        _ => BUDGET,
    };
    Search { attempt, factors, chosen: Vec::new(), budget }.extend(
        &view.residues[..view.len().min(TERMS_USED)],
        0,
        METHOD_BITS,
    );
}

impl Search<'_, '_> {
    fn extend(&mut self, series: &[Fp], first: usize, bits: f64) {
        let mut product = series.to_vec();
        for index in first..self.factors.len() {
            let factor = self.factors[index];
            let bits = bits + factor.bits;
            if bits > self.budget || !self.attempt.wants(bits) {
                break;
            }
            product.copy_from_slice(series);
            for (entry, &earlier) in product.iter_mut().skip(factor.lag).zip(series) {
                *entry -= if factor.root == 1 { earlier } else { earlier * Fp::from(factor.root) };
            }
            self.chosen.push(factor);
            self.inspect(&product, bits);
            self.extend(&product, index, bits);
            self.chosen.pop();
        }
    }

    fn denominator(&self) -> Poly {
        let binomial =
            |factor: &Factor| Poly::of([1]).plus(&Poly::monomial(whole(-factor.root), factor.lag));
        self.chosen.iter().fold(Poly::of([1]), |product, factor| product.times(&binomial(factor)))
    }

    fn inspect(&mut self, product: &[Fp], bits: f64) {
        let end = product.iter().rposition(|entry| !entry.is_nil()).map_or(0, |last| last + 1);
        if end + FEWEST_CHECKS <= product.len() {
            self.offer(&product[..end], end, bits);
        }
        let (degree, zeros) = (
            self.chosen.iter().map(|factor| factor.lag).sum::<usize>(),
            product.iter().take_while(|entry| entry.is_nil()).count(),
        );
        let lowest = (degree + 2 * zeros).saturating_sub(MOST_DEGREES_SHORT).max(2 * zeros);
        for top in lowest..=degree + 2 * zeros + 1 {
            let stated = top / 2 + 1;
            let mirrored = |n: usize| top.checked_sub(n).map_or(Fp::ZERO, |mirror| product[mirror]);
            if stated + FEWEST_CHECKS <= product.len()
                && (stated..product.len()).all(|n| product[n] == mirrored(n))
            {
                let numerator: Vec<Fp> =
                    (0..=top).map(|n| if n < stated { product[n] } else { mirrored(n) }).collect();
                let symmetry = if top == degree { PALINDROME_BITS } else { OTHER_PALINDROME_BITS };
                self.offer(&numerator, stated, bits + symmetry);
            }
        }
        if bits <= RECURRENCE_BUDGET && self.attempt.view.is_plain() {
            self.offer_recurrence(product, degree, bits);
        }
    }

    /// Offers `numerator/denominator`, of whose numerator the first `stated` terms must be stated.
    fn offer(&mut self, numerator: &[Fp], stated: usize, bits: f64) -> Option<()> {
        let view = self.attempt.view;
        let numerator: Vec<BigInt> =
            numerator.iter().map(|entry| entry.small().map(BigInt::from)).collect::<Option<_>>()?;
        let bits = bits
            + SURCHARGE * self.chosen.len() as f64
            + list_bits(&numerator[..stated]).min(view.head_bits(stated) + count_bits(stated));
        let denominator = self.attempt.wants(bits).then(|| self.denominator())?;
        self.attempt
            .offer(METHOD, bits, || definition(&Poly::new(rationals(numerator)), &denominator));
        Some(())
    }

    fn offer_recurrence(&mut self, product: &[Fp], degree: usize, bits: f64) -> Option<()> {
        let (view, rest) = (self.attempt.view, product.get(degree..)?);
        let weights = lift(
            &Some(shortest_recurrence(rest))
                .filter(|weights| weights.len() > 1 && 2 * (weights.len() - 1) <= rest.len())?,
        )?;
        let seeds = degree + weights.len() - 1;
        let bits = bits + count_bits(weights.len()) + list_bits(&weights) - SCALING_SAVING
            + view.head_bits(seeds);
        let denominator =
            self.attempt.wants(bits).then(|| self.denominator().times(&Poly::of(weights)))?;
        let numerator = Poly::new(series::multiply(&view.head(seeds)?, &denominator.padded(seeds)));
        self.attempt.offer(METHOD, bits, || definition(&numerator, &denominator));
        Some(())
    }
}

/// The recurrence of a rational function.
fn definition(numerator: &Poly, denominator: &Poly) -> Option<Definition> {
    let length = (numerator.degree() + 1).max(denominator.degree());
    let seeds = series::divide(&numerator.padded(length), &denominator.padded(length))?;
    Some(recurrence::linear(&primitive(denominator.coefficients()), &seeds))
}
