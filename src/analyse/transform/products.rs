//! The multiplicative counterparts of differences and partial sums.

use super::{Family, Pace, WayBack};
use crate::analyse::rule::{unfold, unfold_gp};
use crate::math::{Field, Q, whole};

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

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        Some(unfold(given.get(..1)?, image.len() + 1, |before| {
            Some(before.last()?.times(&image[before.len() - 1]))
        }))
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let first = given.first().cloned().unwrap_or(whole(1));
        let product =
            crate::analyse::notation::sum([(first.clone(), "Product_{k=0..n-1} b[k]".to_owned())]);
        WayBack::from(0, format!("a[n] = {product}"), unfold_gp(&[first], "a[i] = a[i-1]*b[i-1]"))
            .after_seeds(1)
    }

    fn lost(&self) -> Option<usize> {
        Some(1)
    }

    fn pace(&self) -> Pace {
        Pace::Cheap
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

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        Some(image.first().cloned().into_iter().chain(Ratios.apply(image)?).collect())
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        WayBack::anywhere(
            "a[n] = b[n]/b[n-1], a[0] = b[0]",
            "vector(N, i, b[i]/if(i > 1, b[i-1], 1))",
        )
    }
}
