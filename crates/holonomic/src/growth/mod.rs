//! How fast a sequence grows.
//!
//! A law is derived where the rule gives a recurrence, which fixes its form and its base. Any other
//! law is extrapolated from terms, and is called an estimate.

mod approximants;
mod euler;
mod expansion;
mod law;
mod naming;
mod number;
mod poles;
mod recurrent;
mod saddle;
mod sentence;
mod slow;
#[cfg(test)]
mod tests;

use crate::solve::{self, fit};
use law::{Law, Laws};
pub use naming::closed_form_of;
use recurrent::Recurrence;
use seqmail_formula::N;
use seqmail_formula::{Definition, Expr, Rule, STEPS};
use seqmail_math::Q;

/// From a later origin, the terms are too near their first for a law to show.
const FARTHEST_ORIGIN: i64 = 100;
/// With no recurrence, up to this many terms are computed.
const TERMS_WANTED: usize = 200;
/// A rational generating function is sought for this many terms past the start of a recurrence.
const TERMS_FOR_POLES: usize = 200;
/// More summands than this are not compared one by one.
const MOST_SUMMANDS: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// It opens with `Growth:` if the law follows from the rule, and otherwise with `Estimated growth:`.
    pub sentence: String,
    /// Sentences with the first correction term, and with the digits of a limit that has a name.
    pub remarks: Vec<String>,
    /// Some values of `n`, each with `a(n)` over the law; none if the law has no constant.
    pub ratios: Vec<(i64, f64)>,
}

/// The growth of a rule, of which these are the first terms.
pub fn growth(rule: &Definition, terms: &[Q]) -> Option<Growth> {
    if let Some(product) = rounded_product(rule) {
        return Some(Growth {
            sentence: format!("Growth: a(n) ~ {product}."),
            remarks: Vec::new(),
            ratios: Vec::new(),
        });
    }
    (rule.origin.abs() <= FARTHEST_ORIGIN
        && !rule.explicit().is_some_and(is_a_law)
        && !matches!(rule.rule, Rule::Triangle(_) | Rule::Polynomials { .. }))
    .then_some(())?;
    let (laws, is_derived) = match derived(rule) {
        Ok(laws) => (laws?, true),
        Err(NoRecurrence) => (estimated(rule, terms)?, false),
    };
    // A formula that is its own law need not be said twice.
    laws.described(is_derived, terms, rule.origin).filter(|growth| {
        rule.explicit().is_none_or(|formula| !growth.sentence.ends_with(&format!("~ {formula}.")))
    })
}

/// Whether it is already a product of `n!`, `b^n` and powers of `n`, which spares a slow extrapolation.
fn is_a_law(formula: &Expr) -> bool {
    formula.factors().iter().all(|factor| {
        let (base, exponent) = (factor.base(), factor.exponent());
        let is_power = exponent.as_number().is_some() && [N, N.factorial()].contains(base);
        is_power || base.as_number().is_some() && (exponent == N || exponent.is_one())
    })
}

/// The growth of terms that nothing explains.
pub fn estimated_growth(terms: &[Q], origin: i64) -> Option<Growth> {
    (origin.abs() <= FARTHEST_ORIGIN).then_some(())?;
    extrapolated(terms, origin)?.described(false, terms, origin)
}

/// By whichever method pins the base down better.
fn extrapolated(terms: &[Q], origin: i64) -> Option<Laws> {
    /// Approximants give no more right bits than this.
    const SETTLED_BITS: f64 = 30.0;
    let Some(fitted) = expansion::laws(terms, origin, None) else {
        return approximants::law(terms, origin).map(Laws::from);
    };
    let known_bits = match &fitted.0[..] {
        [Some(law)] if law.stretched.is_empty() && law.power.is_none() => 0.0,
        [Some(law)] if law.stretched.is_empty() => law.base.relative_bits(),
        _ => SETTLED_BITS,
    };
    let better = (known_bits < SETTLED_BITS).then(|| approximants::law(terms, origin)).flatten();
    Some(better.filter(|law| law.base.relative_bits() > known_bits).map_or(fitted, Laws::from))
}

/// A rounded product is its own law, which the rounding would hide.
fn rounded_product(rule: &Definition) -> Option<&Expr> {
    let Expr::Call(function, inside) = rule.explicit()? else { return None };
    let is_real = |node: &Expr| {
        node.is_square_root() || matches!(node, Expr::Call(function, _) if function.real.is_some())
    };
    let is_rounded = ["floor", "ceiling", "round"].contains(&function.name)
        && inside[0].summands().len() == 1
        && inside[0].contains(&is_real);
    (is_rounded && slow::is_large_far_out(&inside[0])).then(|| &inside[0])
}

struct NoRecurrence;

/// A rule that has a recurrence gets no estimate: if the recurrence leaves the law in doubt, the first
/// terms would only mislead.
fn derived(rule: &Definition) -> Result<Option<Laws>, NoRecurrence> {
    // A summand may be too small to show by the last term computed, and still win in the end.
    if let Some(law) = largest_summand(rule) {
        return Ok(Some(Law { correction: None, ..law }.into()));
    }
    let whole = of_recurrence(&Recurrence::of(rule).ok_or(NoRecurrence)?, rule.origin);
    Ok(whole.or_else(|| saddle::law(rule).map(Laws::from)))
}

fn of_recurrence(recurrence: &Recurrence, origin: i64) -> Option<Laws> {
    let early = recurrence.terms(recurrence.stated() + TERMS_FOR_POLES, true);
    match fit::rational_function(&early) {
        Some(fraction) => poles::laws(&fraction, origin),
        None => expansion::laws(&recurrence.terms(recurrent::FAR, false), origin, Some(recurrence)),
    }
}

/// The law of the summand that outgrows the others, if each has one.
fn largest_summand(rule: &Definition) -> Option<Law> {
    let summands = rule.explicit()?.summands();
    (2..=MOST_SUMMANDS).contains(&summands.len()).then_some(())?;
    let each = summands.iter().map(|one| {
        let recurrence = Recurrence::of(&Definition::term(rule.origin, one.clone()))?;
        of_recurrence(&recurrence, rule.origin)?.single()
    });
    let mut laws = each.collect::<Option<Vec<Law>>>()?;
    laws.sort_by(Law::compare);
    let largest = laws.pop()?;
    laws.last().is_some_and(|next| next.compare(&largest).is_lt()).then_some(largest)
}

fn estimated(rule: &Definition, known: &[Q]) -> Option<Laws> {
    let origin = rule.origin;
    if let Some(fraction) = fit::rational_function(known) {
        return poles::laws(&fraction, origin);
    }
    let guessed = fit::polynomial_recurrence(&known[..known.len().min(solve::TERMS_WANTED)])
        .and_then(|recurrence| {
            Recurrence::of(&fit::definition(&recurrence, known)?.counted_from(origin))
        });
    if let Some(recurrence) = guessed.filter(|one| one.terms(known.len(), true) == known) {
        return of_recurrence(&recurrence, origin);
    }
    if let Some(law) = euler::law(known, origin) {
        return Some(law.into());
    }
    let is_smooth = matches!(rule.rule, Rule::Term(_) | Rule::Series(..) | Rule::Equation(..))
        && known.len() < TERMS_WANTED;
    let more = if is_smooth { rule.run(TERMS_WANTED, STEPS / 2).0 } else { Vec::new() };
    let terms = if more.len() > known.len() { &more } else { known };
    match extrapolated(terms, origin) {
        Some(laws) if laws.has_constants() => Some(laws),
        rough => slow::law(rule).map(Laws::from).or(rough),
    }
}
