//! From many terms of a sequence to its closed forms. Unlike the rest of this crate it guesses, so no
//! proof uses it.
//!
//! A rule that has been confirmed gives far more terms than were sent. Whatever kind of rule it
//! was, those terms show whether the sequence has a rational or quadratic generating function or a
//! recurrence with polynomial coefficients, and each of those can be solved. A form fitted here must
//! agree with [`SPARE_TERMS`] more terms than it has constants; callers then check it exactly.

mod classes;
mod exponential;
mod factorials;
pub(crate) mod fit;

mod harmonic;
mod hypergeometric;

mod powers;
mod radical;
#[cfg(test)]
mod tests;

pub use factorials::with_ratio;
use fit::SPARE_TERMS;
use seqmail_formula::simplify::{quotient, tidy_in_place};
use seqmail_formula::{Definition, Expr, N, Rule, SeriesKind, X, call};
use seqmail_math::linear::primitive;
use seqmail_math::{Poly, Q, series, whole};

/// How many terms are worth computing for the solver.
pub const TERMS_WANTED: usize = 64;

/// The forms found, from each of these origins, which are small and not negative.
pub fn forms(terms: &[Q], origins: &[i64]) -> Vec<Definition> {
    let mut found = Vec::new();
    if terms.len() < 2 * SPARE_TERMS {
        return found;
    }
    if let Some(fraction @ [above, below]) = &fit::rational_function(terms) {
        let series = Rule::Series(SeriesKind::Ordinary, quotient(above, below, &X)).from(0);
        let stated = &terms[..below.degree().max(above.coefficients().len())];
        let weights = primitive(below.coefficients()).into_iter().map(|weight| Poly::of([weight]));
        let recurrence =
            Definition::term(0, fit::solved(&Vec::from_iter(weights))).starting(stated);
        for &origin in origins {
            found.extend(
                [&series, &recurrence].into_iter().filter_map(|form| form.moved_to(origin)),
            );
        }
        found.extend(powers::forms(fraction, terms, origins));
        found.extend(classes::rule(terms).map(|classes| classes.from(1)));
        if let Some(period) = (1..=terms.len() / 2)
            .find(|&period| terms.starts_with(&terms[period..]))
            .filter(|&period| period > 1)
        {
            let repeating = |&origin: &i64| {
                Definition::term(origin, Expr::own_term(N - period)).starting(&terms[..period])
            };
            let by_parity = |&origin: &i64| {
                let [even, odd] = [origin, origin + 1].map(|index| &terms[index as usize % 2]);
                Definition::term(origin, call("mod", [N, 2.into()]) * (odd - even) + even)
            };
            found.extend(origins.iter().map(by_parity).filter(|_| period == 2));
            found.extend(origins.iter().map(repeating).filter(|_| below.degree() > 1));
        }
        return found;
    }
    let (all, terms) = (terms, &terms[..terms.len().min(TERMS_WANTED)]);
    let holds_throughout = |recurrence: &Vec<Poly>| {
        all.len() == terms.len()
            || fit::definition(recurrence, terms).is_some_and(|rule| rule.terms(all.len()) == all)
    };
    let Some(recurrence) = fit::polynomial_recurrence(terms).filter(holds_throughout) else {
        return found;
    };
    let radicals = radical::forms(terms);
    for &origin in origins {
        let mut forms = Vec::from_iter(
            fit::definition(&recurrence, terms).and_then(|form| form.moved_to(origin)),
        );
        forms.extend(radicals.iter().filter_map(|form| form.moved_to(origin)));
        forms.extend(hypergeometric::forms(terms, origin));
        forms.extend(hyperexponential(terms, origin));
        forms.extend((recurrence.len() > 2).then(|| harmonic::form(terms, origin)).flatten());
        found.extend(forms.iter().map(tidy_in_place));
    }
    found
}

/// Generating functions of either kind whose logarithmic derivative is rational, perhaps once a
/// constant term is supplied.
fn hyperexponential(terms: &[Q], origin: i64) -> Vec<Definition> {
    let constants: &[i64] = if origin == 1 { &[0, 1, -1] } else { &[0] };
    let each = [SeriesKind::Ordinary, SeriesKind::Exponential].into_iter().flat_map(|kind| {
        constants.iter().filter_map(move |&constant| {
            let head = std::iter::repeat_n(whole(constant), origin as usize);
            let mut coefficients: Vec<Q> = head.chain(terms.iter().cloned()).collect();
            if kind == SeriesKind::Exponential {
                coefficients = series::over_factorials(&coefficients, 0);
            }
            Some(Rule::Series(kind, exponential::form(&coefficients)? - constant).from(origin))
        })
    });
    each.collect()
}
