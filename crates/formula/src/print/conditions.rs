//! Conditions and sets in words, as the names of the OEIS's entries put them.

use super::oeis::Oeis;
use super::properties::{Heading, PRIMES, Property, listed};
use super::quadratic_form::QuadraticForm;
use crate::functions::filled;
use crate::{Expr, K, Sequence, call};

impl Oeis<'_> {
    /// Such as `Primes p such that p + 2 and p + 6 are prime`.
    pub fn set(self, from: i64, condition: &Expr, value: &Expr) -> String {
        let (mut adjectives, mut noun, mut others) = (String::new(), None, Vec::new());
        let heading = |one: &Expr| Property::of(one).filter(|it| it.subject == value)?.heading;
        let all = conjuncts(condition);
        let is_of_primes = all.iter().any(|one| heading(one) == Some(PRIMES));
        for one in &all {
            match heading(one) {
                Some(Heading::Adjective(word)) => adjectives += &format!("{word} "),
                Some(it @ Heading::Noun(word))
                    if noun.is_none() && is_of_primes == (it == PRIMES) =>
                {
                    noun = Some(word);
                }
                _ => others.push(one.clone()),
            }
        }
        let mut head = adjectives
            + noun.unwrap_or(if value.arguments_of("prime").is_some() {
                "primes"
            } else {
                "numbers"
            });
        head[..1].make_ascii_uppercase();
        let such = |all: &[Expr]| {
            if all.is_empty() { String::new() } else { format!(" such that {}", self.all_of(all)) }
        };
        if let (Expr::Term(Sequence::Part(entry), indices), []) = (value, &others[..])
            && entry.citation().is_some()
            && (&indices[..], entry.origin) == (&[K][..], from)
        {
            return format!("{head} in {}", self.0.part(entry));
        }
        if *value != K {
            let (form, comma) = (self.text(value), if others.is_empty() { "" } else { "," });
            return format!("{head} of the form {form}, k >= {from}{comma}{}", such(&others));
        }
        if !is_of_primes {
            return format!("{head} k >= {from}{}", such(&others));
        }
        if let ([only], ..=2) = (&others[..], from)
            && let Some(form) = QuadraticForm::of(only).filter(|form| *form.subject == K)
        {
            return format!("{head} {}", form.words());
        }
        let mut others: Vec<Expr> =
            others.iter().map(|one| one.substitute('k', &'p'.into())).collect();
        let bound = if from > 2 { format!(" >= {from}") } else { String::new() };
        let Some(run) = self.consecutive_primes(&mut others) else {
            return format!("{head} p{bound}{}", such(&others));
        };
        let more = if others.is_empty() { "" } else { ", and " };
        format!("{head} p{bound} such that {run}{more}{}", self.all_of(&others))
    }

    /// Takes out the conditions that name the prime after `p`, the one after that, and so on.
    fn consecutive_primes(self, conditions: &mut Vec<Expr>) -> Option<String> {
        let mut run = vec![Expr::from('p')];
        loop {
            let next = call("nextprime", [run.last()? + 1]);
            let named = conditions.iter().enumerate().find_map(|(at, one)| {
                let [left, right] = one.arguments_of("=")? else { return None };
                (*left == next).then(|| (at, right.clone()))
            });
            let Some((at, prime)) = named else { break };
            conditions.remove(at);
            run.push(prime);
        }
        let primes: Vec<String> = run.iter().map(|one| self.text(one)).collect();
        (run.len() > 1).then(|| format!("{} are consecutive primes", listed(&primes, "and")))
    }

    pub fn in_words(self, condition: &Expr) -> String {
        self.all_of(&conjuncts(condition))
    }

    /// The numbers that share a property are named together, where the first of them stood.
    fn all_of(self, all: &[Expr]) -> String {
        let properties: Vec<Option<Property>> = all.iter().map(Property::of).collect();
        let (mut clauses, mut last_subjects) = (Vec::new(), String::new());
        for (one, property) in all.iter().zip(&properties) {
            let Some(property) = property else {
                clauses.push(self.clause(one));
                last_subjects.clear();
                continue;
            };
            let sharing: Vec<&Property> =
                properties.iter().flatten().filter(|it| it.of_one == property.of_one).collect();
            if std::ptr::eq(sharing[0], property) {
                let said = if sharing.len() == 1 { &property.of_one } else { &property.of_several };
                let subjects: Vec<String> =
                    sharing.iter().map(|it| self.text(it.subject)).collect();
                let subjects = listed(&subjects, "and");
                clauses.push(if subjects == last_subjects {
                    said.clone()
                } else {
                    format!("{subjects} {said}")
                });
                last_subjects = subjects;
            }
        }
        clauses.join(" and ")
    }

    fn clause(self, condition: &Expr) -> String {
        let words = self.sum_of_powers(condition).or_else(|| self.congruence(condition));
        words.unwrap_or_else(|| match condition.arguments_of("=") {
            Some([left @ Expr::Call(function, all), right])
                if right.is_zero() && !function.phrase.is_empty() =>
            {
                match QuadraticForm::of(left) {
                    Some(form) => format!("{} is not {}", self.text(form.subject), form.words()),
                    None => filled(
                        function.denial,
                        &Vec::from_iter(all.iter().map(|one| self.text(one))),
                    ),
                }
            }
            _ => self.condition(condition),
        })
    }

    /// Such as `k divides 2^k + 1`, or `p == 1 or 3 (mod 8)`.
    fn congruence(self, condition: &Expr) -> Option<String> {
        let Expr::Call(relation, sides) = condition else { return None };
        let (remainder, rests) = sides.split_first()?;
        let [value, modulus] = remainder.arguments_of("mod")? else { return None };
        let (value, by) = (self.text(value), self.text(modulus));
        // A congruence says more than the remainder does, unless each residue is below the modulus.
        let is_residue = |rest: &Expr| {
            rest.as_integer().zip(modulus.as_integer()).is_some_and(|(r, m)| (0..m).contains(&r))
        };
        match (relation.name, rests) {
            ("=", [rest]) if rest.is_zero() => Some(format!("{by} divides {value}")),
            ("!=", [rest]) if rest.is_zero() => Some(format!("{by} does not divide {value}")),
            ("=" | "among", _) if rests.iter().all(is_residue) => {
                // Most of the residues are better named by those that they leave out.
                let all = 0..modulus.as_integer()?;
                let is_most = rests.len() > 2 && 3 * rests.len() as i64 > 2 * all.end;
                let (relation, named): (&str, Vec<String>) = match is_most {
                    true => (
                        "is not congruent to",
                        all.filter(|&r| !rests.contains(&r.into()))
                            .map(|r| r.to_string())
                            .collect(),
                    ),
                    false => ("==", rests.iter().map(|rest| self.text(rest)).collect()),
                };
                (!named.is_empty())
                    .then(|| format!("{value} {relation} {} (mod {by})", listed(&named, "or")))
            }
            _ => None,
        }
    }

    /// Such as `k is the sum of 3 distinct positive squares in 9 or more ways`.
    fn sum_of_powers(self, condition: &Expr) -> Option<String> {
        let Expr::Call(relation, sides) = condition else { return None };
        let [ways, count] = &sides[..] else { return None };
        let all = ways.arguments_of("powersums").map(|all| (all, ""));
        let (all, distinct) =
            all.or(ways.arguments_of("distinctsums").map(|all| (all, "distinct ")))?;
        let (not, how) = match (relation.name, count.as_integer()?) {
            ("=", 0) => ("not ", String::new()),
            (">=", 1) => ("", String::new()),
            ("=", 1) => ("", " in just one way".into()),
            ("=", count) => ("", format!(" in exactly {count} ways")),
            (">=", count) => ("", format!(" in {count} or more ways")),
            _ => return None,
        };
        let powers = match all[2].as_integer()? {
            2 => "squares".into(),
            3 => "cubes".into(),
            degree => format!("{degree}th powers"),
        };
        Some(format!(
            "{} is {not}the sum of {} {distinct}positive {powers}{how}",
            self.text(&all[0]),
            all[1]
        ))
    }
}

/// Less any that goes without saying: for `u/d` to be prime, `d` must divide `u`.
fn conjuncts(condition: &Expr) -> Vec<Expr> {
    let Some(all) = condition.arguments_of("and") else { return vec![condition.clone()] };
    let is_implied = |one: &Expr| {
        let [remainder, rest] = one.arguments_of("=")? else { return None };
        let [value, divisor] = remainder.arguments_of("mod")? else { return None };
        let mut primes = all.iter().filter_map(|other| other.arguments_of("isprime"));
        let is_quotient = |prime: &[Expr]| {
            let excess = (&prime[0] * divisor - value).distributed();
            (excess / divisor).as_integer().is_some()
        };
        Some(rest.is_zero() && primes.any(is_quotient))
    };
    all.iter().filter(|one| is_implied(one) != Some(true)).flat_map(conjuncts).collect()
}
