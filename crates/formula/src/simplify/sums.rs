//! The sums that no mathematician would leave undone: of a polynomial, and of one times powers of `x`.

use seqmail_math::{Poly, Q, whole};

use super::polynomial::polynomial;
use super::quotient::{fraction_in, quotient};
use crate::{Expr, Fold, Operator, Range, X};

/// Beyond this degree the sum is the shorter by far.
const HIGHEST_DEGREE: usize = 3;
/// A series that starts later is shorter as a sum.
const LATEST_START: i64 = 4;

pub fn done(fold: &Fold) -> Option<Expr> {
    let index = Expr::from(fold.index);
    let in_index = |expr: &Expr| {
        let [above, below] =
            fraction_in(expr, &index).filter(|_| fold.operator == Operator::Sum)?;
        let [scale] = below.coefficients() else { return None };
        Some(above.scaled(&scale.recip())).filter(|poly| poly.degree() <= HIGHEST_DEGREE)
    };
    match &fold.range {
        Range::Between(low, high @ Expr::Variable(_)) => {
            let (poly, low) =
                (in_index(&fold.body)?, low.as_integer().filter(|low| (0..=1).contains(low))?);
            let upto = |last: i64| (low..=last).map(|k| poly.at(&whole(k))).sum();
            let totals: Vec<Q> = (0..poly.degree() as i64 + 2).map(upto).collect();
            Some(polynomial(&Poly::interpolate(&totals), high))
        }
        Range::From(low) => {
            let low = low.as_integer().filter(|low| (0..=LATEST_START).contains(low))?;
            let poly = in_index(&(&fold.body / X.pow(&index)))?;
            let order = poly.degree() + 1;
            let below =
                (0..order).fold(Poly::of([1]), |power, _| power.times(&Poly::one_minus_power(1)));
            let head = Poly::new((low..).take(order).map(|k| poly.at(&whole(k))).collect());
            let above =
                Poly::new(head.times(&below).coefficients().iter().take(order).cloned().collect());
            Some(quotient(&above.times(&Poly::monomial(whole(1), low as usize)), &below, &X))
        }
        _ => None,
    }
}
