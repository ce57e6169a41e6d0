//! The multiplicative counterparts of differences and partial sums.

use seqmail_formula::{Definition, Expr, K, N, Operator, Range};
use seqmail_math::{Field, Q};

use super::family::{Dependence, Family};

/// `b(n) = a(n+1)/a(n)`. Repeated, it uncovers Rate's nested products.
pub struct Ratios;

impl Ratios {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let inverses = F::reciprocals(terms)?;
        Some(
            terms
                .iter()
                .skip(1)
                .zip(&inverses)
                .map(|(term, inverse)| term.times(inverse))
                .collect(),
        )
    }
}

impl Family for Ratios {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let Some(first) = given.get(..1) else { return Vec::new() };
        let product =
            Expr::fold(Operator::Product, 'k', Range::Between(1.into(), N), image.at(&K, 1));
        vec![
            Definition::term(0, Expr::own_term(N - 1) * image.at(&N, 1)).starting(first),
            Definition::term(0, product * &first[0]),
        ]
    }

    fn lost(&self) -> Option<usize> {
        Some(1)
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}

/// `b(n) = a(0)*…*a(n)`.
pub struct PartialProducts;

impl PartialProducts {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let running = terms.iter().scan(F::of(1), |product, term| {
            *product = product.times(term);
            Some(product.clone())
        });
        (!terms.iter().any(F::is_nil)).then(|| running.collect())
    }
}

impl Family for PartialProducts {
    in_both_fields!();

    fn inverses(&self, image: &Definition, _given: &[Q]) -> Vec<Definition> {
        let ratio = image.at(&N, 0) / image.at(&N, 1);
        vec![Definition::term(0, ratio).starting(&image.terms(1))]
    }
}

/// `b(n) = (a(n+2) - a(n))/a(n+1)`, where those are integers: the partial quotients of a continued
/// fraction, from the numerators or the denominators of its convergents.
pub struct PartialQuotients;

impl PartialQuotients {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let quotient = |three: &[F]| {
            let quotient = three[2].minus(&three[0]).times(&three[1].reciprocal()?);
            quotient.small().is_some_and(|quotient| quotient > 0).then_some(quotient)
        };
        terms.windows(3).map(quotient).collect()
    }
}

impl Family for PartialQuotients {
    in_both_fields!();

    fn inverses(&self, image: &Definition, given: &[Q]) -> Vec<Definition> {
        let formula = image.at(&N, 2) * Expr::own_term(N - 1) + Expr::own_term(N - 2);
        Vec::from_iter(given.get(..2).map(|first| Definition::term(0, formula).starting(first)))
    }

    fn lost(&self) -> Option<usize> {
        Some(2)
    }

    fn dependence(&self) -> Dependence {
        Dependence::Local
    }
}
