//! Other forms of a definition that follow from it: its recurrence, and a form with no sum.

use std::sync::Arc;

use num_traits::Zero;
use seqmail_formula::{Definition, Expr, N, Rule, call, sum};
use seqmail_math::whole;

use crate::algebra::{Affine, Algebra, Fraction};
use crate::explain::{self, Notation};
use crate::limits::{self, MOST_VALUES, Obstacle, Outcome};
use crate::search::{self, Coefficients};
use crate::sequence::{Atom, Known, Region, Sequences, Terms, Translator, in_each_class};
use crate::{Proof, Status, check, prove_equal, term_of};

/// A closed form may fail for this many first terms, which are then stated.
const MOST_STATED: usize = 3;
/// The top of a binomial coefficient is moved this far either way, to take in linear factors.
const FARTHEST_TOP: i64 = 12;

/// The weights of `Sum_i weights[i]*a(n+i) = 0`, and the `n` from which it determines its last term.
pub fn annihilator(definition: &Definition) -> Outcome<(Vec<Fraction>, i64)> {
    let (term, mut known) = (term_of(&Arc::new(definition.clone()), N), Known::default());
    let modulus =
        in_each_class(|region| Translator::new(&mut known, region).at(&term, 'n'))?.len() as i64;
    let regions = || (0..modulus).map(|residue| Region::class(modulus, residue));
    let weights = search::annihilator(Coefficients::Polynomial, |shift| {
        regions()
            .map(|region| Translator::new(&mut known, region).at(&term, &Affine::from('n') + shift))
            .collect()
    })?;
    let firsts = regions().map(|region| {
        check::annihilation(&mut Translator::new(&mut known, region), &term, 1, &weights)
    });
    let first = firsts.collect::<Outcome<Vec<_>>>()?.into_iter().fold(definition.origin, i64::max);
    Ok((weights, first))
}

/// A linear recurrence with polynomial coefficients that is derived from the definition, with the
/// first terms that it needs.
pub fn recurrence(definition: &Definition) -> Option<Definition> {
    definition.parameters().is_empty().then_some(())?;
    let (weights, first) = limits::with_budget(|| annihilator(definition)).ok()?;
    let order = weights.len() as i64 - 1;
    let lagged =
        weights.iter().map(|weight| Some(explain::factored(&weight.shifted('n', -order).ok()?)));
    let mut lagged = lagged.collect::<Option<Vec<Expr>>>()?;
    let leading = lagged.pop()?;
    let formula =
        sum(lagged.iter().zip(-order..).map(|(weight, lag)| -weight * Expr::own_term(N + lag)))
            / leading;
    let needed = limits::within(first + order - definition.origin, MOST_VALUES).ok()? as usize;
    let terms = definition.run_exactly(needed + 1, seqmail_formula::STEPS).0;
    let stating = |count: usize| {
        Definition::term(definition.origin, formula.clone()).starting(&terms[..count])
    };
    // The derivation may start later than the recurrence does.
    let fewest =
        (order as usize..terms.len()).find(|&count| stating(count).terms(needed + 1) == terms);
    fewest.filter(|_| terms.len() > needed).map(stating)
}

/// A form of a sum that has no sum, with the proof that it is equal. It may have parameters.
pub fn closed_form(definition: &Definition) -> Option<(Definition, Proof)> {
    let formula = definition.explicit().filter(|formula| formula.has_fold())?;
    let closed = limits::with_budget(|| {
        let mut known = Known::default();
        let mut translator = Translator::new(&mut known, Region::class(1, 0));
        let terms = translator.at(formula, 'n')?;
        let solved = terms.terms().map(|(monomial, weight)| {
            monomial.iter().try_fold(Terms::from(weight.clone()), |so_far, (atom, power)| {
                let factor = match (atom, power.as_integer()) {
                    (Atom::Term(number, index), Some(count))
                        if let Some(term) = hypergeometric(&mut translator, *number, index)? =>
                    {
                        Sequences.power(&term, count)?
                    }
                    _ => Terms::of([(atom.clone(), power.clone())].into()),
                };
                Sequences.times(&so_far, &factor)
            })
        });
        let terms = Terms::sum(solved.collect::<Outcome<Vec<_>>>()?)?;
        let each = terms.terms().map(|(monomial, weight)| {
            with_binomials(&mut translator, &Terms::single(monomial.clone(), weight.clone()))
        });
        each.collect::<Outcome<Vec<_>>>().map(sum)
    });
    let closed =
        closed.ok().filter(|closed| !closed.contains(&|node| matches!(node, Expr::Term(..))))?;
    let stated = definition.run_exactly(MOST_STATED, seqmail_formula::STEPS).0;
    let forms = (0..=stated.len())
        .map(|count| Rule::Term(closed.clone()).from(definition.origin).starting(&stated[..count]));
    let mut attempts = forms.map(|form| (prove_equal(definition, &form), form));
    attempts.find_map(|(proof, form)| (proof.status == Status::Proved).then_some((form, proof)))
}

/// A term of a generator as a product of factorials, if the ratio of its terms has linear factors.
fn hypergeometric(
    translator: &mut Translator,
    number: usize,
    index: &Affine,
) -> Outcome<Option<Terms>> {
    let Some(generator) = translator.known.generators[number].clone() else { return Ok(None) };
    let recurrence = &generator.recurrence;
    let ([earlier, later], Some(from)) = (&recurrence.coefficients[..], recurrence.from) else {
        return Ok(None);
    };
    if !recurrence.sides.iter().all(Terms::is_zero) {
        return Ok(None);
    }
    let ratio = (-earlier).over(later)?.split_further();
    let mut factors = vec![translator.term(number, &from.into())?];
    let mut base = ratio.keeping(|factor, _| factor.degree('n') == 0);
    base.scale = ratio.scale.clone();
    for (factor, power) in ratio.factors().filter(|(factor, _)| factor.degree('n') > 0) {
        let Some(form) = Affine::of(factor) else { return Ok(None) };
        base = &base * &Fraction::from(form.slope('n')).pow(power.into())?;
        let monic = &form * &form.slope('n').recip();
        factors.push(translator.gamma(&monic.substitute('n', index), power.into())?);
        factors.push(translator.gamma(&monic.substitute('n', &from.into()), (-power).into())?);
    }
    factors
        .push(translator.exponential(&base.into(), &(index + -from))?.ok_or(Obstacle::Definition)?);
    factors.iter().try_fold(Terms::one(), |so_far, one| Sequences.times(&so_far, one)).map(Some)
}

/// One term, with a binomial coefficient for each gamma function that is no factorial.
fn with_binomials(translator: &mut Translator, term: &Terms) -> Outcome<Expr> {
    let Some((monomial, _)) = term.terms().next() else { return Ok(0.into()) };
    let gamma = monomial.iter().find_map(|(atom, power)| match atom {
        Atom::Gamma(form)
            if !form.slope('n').is_zero()
                && form.substitute('n', &0.into()).as_integer().is_none() =>
        {
            Some((form, power.as_integer()?))
        }
        _ => None,
    });
    let Some((form, power)) = gamma else {
        return Ok(Notation::new(translator.known, None).terms(term));
    };
    let bottom = Expr::from(form.slope('n')) * N;
    let mut binomials: Vec<Expr> = (-FARTHEST_TOP..=FARTHEST_TOP)
        .map(|by| call("binomial", [explain::linear(&(form + by)), bottom.clone()]))
        .collect();
    if (form * &whole(2)).is_whole() {
        binomials = vec![call("binomial", [&bottom * 2, bottom.clone()])];
    }
    let candidates = binomials.into_iter().map(|binomial| {
        // Legendre's duplication formula, which the atoms do not know, relates the central one.
        let is_central = binomial.arguments_of("binomial").is_some_and(|all| all[0] == &bottom * 2);
        let equal = if is_central {
            Expr::from(4).pow(&bottom)
                * call("binomial", [&bottom - Expr::ratio(1, 2), bottom.clone()])
        } else {
            binomial.clone()
        };
        let rest = Sequences.times(term, &translator.at(&equal.pow(-power), 'n')?)?;
        let rest = Terms::sum(
            rest.terms()
                .map(|(monomial, weight)| Terms::single(monomial.clone(), weight.cancelled())),
        )?;
        Ok((Notation::new(translator.known, None).terms(&rest).size(), binomial.pow(power), rest))
    });
    let best =
        candidates.collect::<Outcome<Vec<_>>>()?.into_iter().min_by_key(|candidate| candidate.0);
    let (_, binomial, rest) = best.ok_or(Obstacle::Definition)?;
    Ok(binomial * with_binomials(translator, &rest)?)
}
