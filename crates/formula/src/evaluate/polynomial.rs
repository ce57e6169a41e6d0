//! Expressions that are polynomials in `x`, and sequences of them.

use seqmail_math::{Field, Poly, Q, whole};

use super::scalar::{Machine, STEPS};
use super::{LONGEST_TERM_BITS, Outcome, Stop};
use crate::{Definition, Expr, Operator, Rule, Sequence};

/// Bounds the memory of one polynomial.
const HIGHEST_DEGREE: usize = 2000;

impl Expr {
    /// The coefficients of a polynomial in `x`, from the constant up. Zero has one.
    pub fn coefficients(&self, steps: u64) -> Outcome<Vec<Q>> {
        let definition = Definition::term(0, self.clone());
        value(&mut Machine::new(&definition, 1, steps), self, &[]).map(|poly| row(&poly))
    }
}

impl Definition {
    /// The coefficients of polynomial `index`, counted from 0, if this defines polynomials.
    pub fn polynomial(&self, index: usize) -> Option<Vec<Q>> {
        let (mut machine, mut earlier) = (Machine::new(self, 0, STEPS), Vec::new());
        (0..=index).try_for_each(|_| push_next(&mut machine, &mut earlier)).ok()?;
        earlier.last().map(row)
    }
}

fn row(poly: &Poly) -> Vec<Q> {
    poly.padded(poly.degree() + 1)
}

/// The terms are the coefficients of each polynomial in turn.
pub fn rows(machine: &mut Machine) -> Outcome<()> {
    let mut earlier = Vec::new();
    while !machine.is_done() {
        push_next(machine, &mut earlier)?;
        machine.terms.extend(earlier.last().into_iter().flat_map(row));
    }
    Ok(())
}

fn push_next(machine: &mut Machine, earlier: &mut Vec<Poly>) -> Outcome<()> {
    let Definition { rule: Rule::Polynomials { formula, first, .. }, origin, .. } =
        machine.definition
    else {
        return Err(Stop::UnknownTerm);
    };
    let (formula, n) = (first.get(earlier.len()).unwrap_or(formula), origin + earlier.len() as i64);
    let next = machine.with(&[('n', n)], |machine| value(machine, formula, earlier))?;
    earlier.push(next);
    Ok(())
}

fn value(machine: &mut Machine, expr: &Expr, earlier: &[Poly]) -> Outcome<Poly> {
    machine.spend(1)?;
    match expr {
        _ if !expr.mentions('x') && !expr.is_recurrent() => {
            Ok(Poly::new(vec![machine.value(expr)?.exact()?]))
        }
        Expr::Variable(_) => Ok(Poly::monomial(whole(1), 1)),
        Expr::Add(all) => all.iter().try_fold(Poly::default(), |sum, one| {
            let one = value(machine, one, earlier)?;
            machine.spend(words(&sum) + words(&one)).map(|()| sum.plus(&one))
        }),
        _ if expr.is_quotient() => {
            let (above, below) = expr.as_fraction();
            let (above, below) =
                (value(machine, &above, earlier)?, value(machine, &below, earlier)?);
            machine.spend(words(&above).saturating_mul(words(&below)))?;
            above.divided_by(&below).ok_or(Stop::NoPolynomial)
        }
        Expr::Mul(all) => all.iter().try_fold(Poly::of([1]), |product, one| {
            let one = value(machine, one, earlier)?;
            times(machine, &product, &one)
        }),
        Expr::Power(pair) => {
            let base = value(machine, &pair[0], earlier)?;
            let count = machine.value(&pair[1]).ok().and_then(|count| count.word());
            let count =
                count.and_then(|count| u64::try_from(count).ok()).ok_or(Stop::NoPolynomial)?;
            (0..u64::BITS - count.leading_zeros()).rev().try_fold(Poly::of([1]), |power, bit| {
                let square = times(machine, &power, &power)?;
                if count >> bit & 1 == 1 { times(machine, &square, &base) } else { Ok(square) }
            })
        }
        Expr::Fold(fold) => {
            let mut total = Poly::of([u8::from(fold.operator == Operator::Product)]);
            for index in machine.indices(&fold.range, None)? {
                let one = machine
                    .with(&[(fold.index, index)], |machine| value(machine, &fold.body, earlier))?;
                total = match fold.operator {
                    Operator::Sum => machine.spend(words(&total)).map(|()| total.plus(&one))?,
                    Operator::Product => times(machine, &total, &one)?,
                };
            }
            Ok(total)
        }
        Expr::Term(Sequence::Own, indices) => {
            let place = machine.integer(&indices[0])?.checked_sub(machine.definition.origin);
            let place = place.and_then(|place| usize::try_from(place).ok());
            place.and_then(|place| earlier.get(place)).cloned().ok_or(Stop::UnknownTerm)
        }
        _ => Err(Stop::NoPolynomial),
    }
}

fn words(poly: &Poly) -> u64 {
    poly.coefficients().iter().map(Q::words).sum()
}

fn times(machine: &mut Machine, left: &Poly, right: &Poly) -> Outcome<Poly> {
    let longest = |poly: &Poly| poly.coefficients().iter().map(Q::words).max().unwrap_or(0) * 64;
    if left.degree() + right.degree() > HIGHEST_DEGREE
        || longest(left) + longest(right) > LONGEST_TERM_BITS
    {
        return Err(Stop::TooLong);
    }
    // Zeros on the left are passed over.
    let nonzero = left.coefficients().iter().filter(|one| !one.is_nil()).map(Q::words).sum::<u64>();
    machine.spend(nonzero.saturating_mul(words(right)))?;
    Ok(left.times(right))
}
