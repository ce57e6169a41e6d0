//! Terms whose ratio is a rational function of `n`, and those that are a step away from such terms.
//!
//! `1 2 5 16 65 326` is `n!*Sum_{k=0..n} 1/k!`.

use seqmail_formula::simplify::{polynomial, quotient};
use seqmail_formula::{Definition, Expr, K, N, Operator, Range, Rule};
use seqmail_math::{Field, Poly, Q, series, whole};

use super::{factorials, fit};

/// A ratio of a higher degree gives a formula that nobody would read, so fewer terms are used.
const TERMS_USED: usize = 32;
/// A sum is sought in the terms divided by each of these.
const SCALES: [&str; 6] = ["1", "n!", "(-1)^n", "2^n", "n!^2", "2^n*n!"];
/// The highest degree of a polynomial that is added to such a term.
const HIGHEST_ADDED: usize = 3;

pub fn forms(terms: &[Q], origin: i64) -> Vec<Definition> {
    let terms = &terms[..TERMS_USED.min(terms.len())];
    if let Some(formula) = term(terms, origin) {
        return Vec::from_iter(holding(formula, origin, terms));
    }
    let sums = SCALES.iter().filter_map(|scale| scaled_sum(terms, origin, &Expr::known(scale)));
    let formulas = sums.chain(plus_polynomial(terms, origin));
    formulas
        .filter_map(|formula| holding(formula, origin, terms))
        .chain(by_parity(terms, origin))
        .collect()
}

/// A formula that holds from some `n` on, where the first term has index `origin`.
fn term(terms: &[Q], origin: i64) -> Option<Expr> {
    let last = terms.last()?;
    let recurrence = fit::recurrence_of_order(terms, 1).filter(|_| !last.is_nil())?;
    let [below, above] =
        [&recurrence[0], &recurrence[1].scaled(&whole(-1))].map(|side| side.shifted(-origin));
    let product = || {
        let is_irregular = |&n: &i64| above.at(&whole(n)).is_nil() || below.at(&whole(n)).is_nil();
        let first = (1..origin + terms.len() as i64).rfind(is_irregular).unwrap_or(0) + 1;
        Expr::fold(
            Operator::Product,
            'k',
            Range::Between(first.into(), N),
            quotient(&above, &below, &K),
        )
    };
    let shape = factorials::with_ratio(&above, &below, origin).unwrap_or_else(product);
    let at_last = Definition::term(origin + terms.len() as i64 - 1, shape.clone()).terms(1);
    Some(shape * last.times(&at_last.first()?.reciprocal()?))
}

/// `scale(n)*(c + Sum_{k=origin..n} t(k))`.
fn scaled_sum(terms: &[Q], origin: i64, scale: &Expr) -> Option<Expr> {
    let scales = Definition::term(origin, scale.clone()).terms(terms.len());
    let sums: Vec<Q> = terms
        .iter()
        .zip(Q::reciprocals(&scales)?)
        .map(|(term, inverse)| term.times(&inverse))
        .collect();
    let summand =
        term(&series::differences(&sums), origin + 1).filter(|summand| !summand.has_fold())?;
    let from = |first: i64| {
        let total = Expr::fold(
            Operator::Sum,
            'k',
            Range::Between(first.into(), N),
            summand.substitute('n', &K),
        );
        let at_last = Definition::term(origin + sums.len() as i64 - 1, total.clone()).terms(1);
        Some((total + sums.last()?.minus(at_last.first()?)) * scale)
    };
    seqmail_formula::simplify::least((0..=origin + 1).filter_map(from))
}

/// Differences take the polynomial away and leave the other term, times a rational function.
fn plus_polynomial(terms: &[Q], origin: i64) -> Option<Expr> {
    let differences = (0..=HIGHEST_ADDED).fold(terms.to_vec(), |row, _| series::differences(&row));
    fit::recurrence_of_order(&differences, 1)?;
    let [lead, earlier, rest] =
        &fit::unzipped(&fit::relation(&FirstOrder, terms, usize::MAX)?, 3)[..]
    else {
        return None;
    };
    // The polynomial satisfies the recurrence by itself.
    let rows = rest.degree().max(lead.degree().max(earlier.degree()) + HIGHEST_ADDED) + 2;
    let column = |degree: usize| {
        let power = Poly::monomial(whole(-1), degree);
        lead.times(&power).plus(&earlier.times(&power.shifted(-1))).padded(rows)
    };
    let added =
        Poly::new(fit::combination((0..=HIGHEST_ADDED).map(column).collect(), &rest.padded(rows))?);
    let others: Vec<Q> =
        terms.iter().zip(0..).map(|(term, n)| term.minus(&added.at(&whole(n)))).collect();
    Some(term(&others, origin)? + polynomial(&added.shifted(-origin), &N))
}

/// `a(n)`, `a(n-1)` and 1, by rising power of `n`, from `n = 2`.
struct FirstOrder;

impl fit::Columns for FirstOrder {
    fn column<F: Field>(&self, terms: &[F], index: usize) -> Vec<F> {
        let factor =
            |n: usize| if index % 3 == 2 { F::of(1) } else { terms[n - index % 3].clone() };
        (2..terms.len()).map(|n| factor(n).times(&F::of(n as i64).power(index / 3))).collect()
    }
}

/// One formula for even `n` and one for odd.
fn by_parity(terms: &[Q], origin: i64) -> Option<Definition> {
    let case = |residue: i64| {
        let skipped = (residue - origin).rem_euclid(2);
        let strand: Vec<Q> = terms.iter().skip(skipped as usize).step_by(2).cloned().collect();
        if strand.iter().all(Q::is_nil) {
            Some(0.into())
        } else {
            term(&strand, (origin + skipped) / 2)
        }
    };
    Some(Rule::Cases(vec![case(0)?, case(1)?]).from(origin))
}

/// `formula` from `origin`, with those first terms stated that it does not give.
fn holding(formula: Expr, origin: i64, terms: &[Q]) -> Option<Definition> {
    /// A formula that misses more first terms than this is no answer.
    const MOST_EXCEPTIONS: usize = 4;
    /// A formula that is wrong for late terms is the caller's to reject.
    const CHECKED: usize = MOST_EXCEPTIONS + 3;
    let (definition, checked) = (Definition::term(origin, formula), terms.get(..CHECKED)?);
    let stating = (0..=MOST_EXCEPTIONS).map(|count| definition.clone().starting(&terms[..count]));
    stating.into_iter().find(|form| form.terms(CHECKED) == checked)
}
