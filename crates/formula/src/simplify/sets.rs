//! Sets of primes, rewritten as they are usually named.

use seqmail_math::{Field, Poly, primes};

use super::quotient::fraction_in;
use super::shortest;
use crate::{Definition, Expr, K, Rule, call};

/// Each residue modulo the slope is tried.
const STEEPEST: i64 = 2000;

pub fn renamed(definition: &Definition) -> Option<Definition> {
    as_values(definition).or_else(|| as_primes(definition))
}

/// "Primes `p` such that…" for "the `prime(k)` such that…", where nothing else depends on `k`.
fn as_primes(definition: &Definition) -> Option<Definition> {
    let Rule::Set { from, reach, condition, value } = &definition.rule else { return None };
    let shift = (&value.arguments_of("prime")?[0] - K).as_integer()?;
    let on_p = condition.rewrite(&|node| (node == value).then(|| 'p'.into()));
    (!on_p.mentions('k')).then_some(())?;
    let from = primes::nth(u64::try_from(from + shift).ok()?)? as i64;
    let on_k = on_p.substitute('p', &K);
    let others = on_k.arguments_of("and").unwrap_or(std::slice::from_ref(&on_k));
    let condition = call("and", [call("isprime", [K])].into_iter().chain(others.iter().cloned()));
    Some(Definition {
        rule: Rule::Set { from, reach: *reach, condition, value: K },
        ..definition.clone()
    })
}

/// "Primes of the form `3*k^2 + 5`" for "primes `p` such that `3*p - 15` is a square".
fn as_values(definition: &Definition) -> Option<Definition> {
    let Rule::Set { from, reach, condition, value } = &definition.rule else { return None };
    let (all, is_prime) = (condition.arguments_of("and")?, call("isprime", [K]));
    (*value == K && all.len() == 2 && all.contains(&is_prime)).then_some(())?;
    let square = all.iter().find_map(|one| one.arguments_of("issquare"))?;
    let [line, below] = fraction_in(&square[0], &K)?;
    let [constant, slope] = line.coefficients() else { return None };
    let (constant, slope) = (constant.small()?, slope.small()?);
    (below == Poly::of([1]) && (1..=STEEPEST).contains(&slope)).then_some(())?;

    // One quadratic serves only if the roots of the squares step evenly.
    let roots: Vec<i64> = (0..slope).filter(|root| (root * root - constant) % slope == 0).collect();
    let (first, step) = (*roots.first()?, slope / roots.len() as i64);
    roots.iter().copied().eq((first..slope).step_by(step as usize)).then_some(())?;
    let (step, first) = (Expr::from(step), Expr::from(first));
    let value = shortest(&(((K * step + first).pow(2) - constant) / slope));
    let from = (0..*reach).find(|&k| reaches(&value, k, *from))?;
    let rule =
        Rule::Set { from, reach: *reach, condition: call("isprime", [value.clone()]), value };
    Some(Definition { rule, ..definition.clone() })
}

fn reaches(value: &Expr, k: i64, bound: i64) -> bool {
    let at = Definition::term(0, value.substitute('k', &k.into())).terms(1);
    at.first().and_then(Field::small).is_none_or(|value| value >= bound)
}

#[test]
fn the_rewritten_set_has_the_same_members() {
    for (line, form) in
        [("3*k - 15", "3*k^2 + 5"), ("8*k - 31", "k*(k+1)/2 + 4"), ("k - 1", "k^2 + 1")]
    {
        let set = Rule::set(1, Expr::known(&format!("isprime(k) and issquare({line})")), K).from(1);
        let values = as_values(&set).unwrap();
        assert_eq!(values.terms(12), set.terms(12));
        let Rule::Set { value, .. } = values.rule else { panic!("{values:?}") };
        let at_each = |form: &Expr| Definition::term(0, form.substitute('k', &'n'.into())).terms(5);
        assert_eq!(at_each(&value), at_each(&Expr::known(form)));
    }
    let uneven = Rule::set(1, Expr::known("isprime(k) and issquare(5*k - 1)"), K).from(1);
    assert_eq!(as_values(&uneven), None);
}

#[test]
fn primes_are_not_named_by_their_index_unless_it_matters() {
    let set = |condition| Rule::set(1, Expr::known(condition), Expr::known("prime(k+1)")).from(1);
    let plain = set("prime(k+1) mod 4 = 3");
    let primes = renamed(&plain).unwrap();
    assert_eq!(primes.rule, Rule::set(3, Expr::known("isprime(k) and k mod 4 = 3"), K));
    assert_eq!(primes.terms(12), plain.terms(12));
    assert_eq!(renamed(&set("isprime(prime(k+1) + k)")), None);
}
