//! Rows for several values of a parameter, and one formula for them all.
//!
//! The formulas of the rows share a [`Shape`] when each is taken in the right form. What stands in
//! each hole is then a short sequence in the parameter. The result is checked on every term of
//! every row, at least one of which it was not fitted to.
//!
//! `3^n + n*2^n`, `4^n + n*3^n` and `5^n + n*4^n` for k = 2, 3, 4 are `(k+1)^n + n*k^n`.

use seqmail_holonomic::solve::TERMS_WANTED;
use std::collections::BTreeSet;

use num_traits::Signed;
use seqmail_formula::simplify::{polynomial, shortest, tidy_in_place};
use seqmail_formula::{Definition, Expr, Rule, print};
use seqmail_math::{Field, Poly, Q, exact_power, whole};

use crate::judge::form::cost;
use crate::outcome::{Analysis, Confidence};
use crate::solve;
use seqmail_formula::shape::{Shape, further_from_zero};

/// The parameter, until it is given the sender's letter, which a sum may have as its index.
const PARAMETER: char = 'κ';
/// Any two rows lie on a line.
const FEWEST_ROWS: usize = 3;
/// A strong formula leaves this many rows to confirm it.
const STRONG_SPARE_ROWS: usize = 2;
/// A hole may hold a power of a polynomial in the parameter.
const POWERS: [i64; 3] = [-1, 2, 3];
const ROOT_BITS: u64 = 256;
/// Only the shortest shapes are tried, and few of them on a row whose own forms lack the shape.
const SHAPES_TRIED: usize = 40;
const SHAPES_VARIED: usize = 8;
/// From one row to the next, at most this many constants of so many then move.
const MOST_MOVED: u32 = 4;
const MOST_HOLES_VARIED: usize = 11;
/// Most wrong constants show within this many terms.
const FIRST_CHECKED: usize = 3;
const MOST_PREDICTED: usize = 20;
const STEPS: u64 = 200_000;

/// One row of a family.
pub struct Member<'a> {
    pub parameter: i64,
    pub terms: &'a [Q],
    /// That of these terms alone.
    pub analysis: &'a Analysis,
}

/// A formula in `n` and a parameter, which gives every term of every row.
#[derive(Clone, Debug)]
pub struct Family {
    /// What stands for the parameter.
    pub letter: char,
    /// In OEIS notation, with its index origin.
    pub statement: String,
    pub confidence: Confidence,
    /// The grounds for that, as a sentence.
    pub why: String,
    /// One step past the largest that was given.
    pub next_parameter: i64,
    /// The terms there: as many as the longest row has, up to twenty, where the formula gives them.
    pub next_row: Vec<Q>,
}

/// One formula for rows that have distinct parameters. `letter` is written for the parameter, or
/// `k` if that letter is `n` or `x`.
pub fn family(letter: char, members: &[Member]) -> Option<Family> {
    let letter = if "nx".contains(letter) { 'k' } else { letter };
    let parameters = Vec::from_iter(BTreeSet::from_iter(members.iter().map(|one| one.parameter)));
    (parameters.len() == members.len() && members.len() >= FEWEST_ROWS).then_some(())?;
    let leads = members.iter().filter_map(|one| one.analysis.explanations.first());
    let origins = Vec::from_iter(BTreeSet::from_iter(leads.map(|lead| lead.origin)));
    let mut all: Vec<(f64, usize, Shape, Vec<Q>)> = Vec::new();
    for (row, member) in members.iter().enumerate() {
        all.extend(forms(member, &origins).iter().map(|form| {
            let (shape, constants) = Shape::of(form);
            (cost(form), row, shape, constants)
        }));
    }
    all.sort_by(|x, y| x.0.total_cmp(&y.0));

    let firsts =
        (0..all.len()).filter(|&at| all[..at].iter().all(|earlier| earlier.2 != all[at].2));
    let found = firsts.take(SHAPES_TRIED).enumerate().filter_map(|(place, at)| {
        let (_, row, shape, constants) = &all[at];
        let in_row = |row: usize| all.iter().find(|one| one.1 == row && one.2 == *shape);
        let known = (0..members.len())
            .filter_map(|row| Some((members[row].parameter, in_row(row)?.3.clone())));
        let varied = || {
            let own = members[*row].parameter;
            let others = members.iter().filter(|other| other.parameter != own);
            let nearest = others.min_by_key(|other| other.parameter.abs_diff(own))?;
            let moved =
                moved(shape, constants, nearest.parameter.checked_sub(own)?, nearest.terms)?;
            General::through(
                shape,
                &[(own, constants.clone()), (nearest.parameter, moved)],
                members,
            )
        };
        General::through(shape, &Vec::from_iter(known), members)
            .or_else(|| (place < SHAPES_VARIED).then(varied)?)
    });
    let general = found.min_by(|x, y| x.cost().total_cmp(&y.cost()))?;

    let [before, last] = *parameters.last_chunk()?;
    let next_parameter = last.checked_add(last.checked_sub(before)?)?;
    let length = members.iter().map(|one| one.terms.len()).max()?.min(MOST_PREDICTED);
    let spare = members.len() - general.rows_fitted;
    let best = members.iter().filter_map(|one| one.analysis.confidence()).max()?;
    Some(Family {
        letter,
        statement: general.statement(letter)?,
        confidence: best.min(if spare >= STRONG_SPARE_ROWS {
            Confidence::Strong
        } else {
            Confidence::Plausible
        }),
        why: format!(
            "Its constants are fixed by {} of the rows, and it gives every term of all {}.",
            general.rows_fitted,
            members.len()
        ),
        next_parameter,
        next_row: general.at(next_parameter).map(|rule| rule.terms(length)).unwrap_or_default(),
    })
}

/// The ways to write a row's best explanation, from each origin that any row chose.
fn forms(member: &Member, origins: &[i64]) -> Vec<Definition> {
    let best = member.analysis.explanations.iter().filter(|one| one.group == 0);
    let own = best.flat_map(|one| &one.forms).filter(|form| form.parts().is_empty());
    let own = Vec::from_iter(own.filter(|form| form.is_self_contained()));
    let moved =
        own.iter().flat_map(|form| origins.iter().filter_map(|&origin| form.moved_to(origin)));
    let extended = own.first().map(|form| form.terms(TERMS_WANTED)).unwrap_or_default();
    let small = Vec::from_iter(origins.iter().copied().filter(|origin| (0..=2).contains(origin)));
    moved.map(|form| tidy_in_place(&form)).chain(solve::forms(&extended, &small)).collect()
}

fn gives(rule: &Definition, terms: &[Q]) -> bool {
    rule.run(terms.len(), STEPS).0 == terms
}

/// Constants that give the terms, of which a few are `step` or twice that further from 0 than these.
fn moved(shape: &Shape, constants: &[Q], step: i64, terms: &[Q]) -> Option<Vec<Q>> {
    let subsets = (1..1u32 << constants.len().min(MOST_HOLES_VARIED))
        .filter(|set| set.count_ones() <= MOST_MOVED);
    let mut subsets: Vec<u32> = subsets.collect();
    subsets.sort_by_key(|set| set.count_ones());
    let steps = [step, step.checked_mul(2)?];
    let mut trials = subsets.into_iter().flat_map(|set| {
        let is_moved = move |place: usize| place < MOST_HOLES_VARIED && set >> place & 1 == 1;
        steps.map(|step| further_from_zero(constants, step, is_moved))
    });
    trials.find(|trial| {
        let rule = shape.with(trial);
        gives(&rule, &terms[..terms.len().min(rule.first.len() + FIRST_CHECKED)])
            && gives(&rule, terms)
    })
}

/// A rule and its first terms, in [`PARAMETER`].
struct General {
    rule: Definition,
    first: Vec<Expr>,
    rows_fitted: usize,
}

impl General {
    /// The one with these constants at these parameters, if it gives every member.
    fn through(shape: &Shape, known: &[(i64, Vec<Q>)], members: &[Member]) -> Option<General> {
        let in_hole = |hole: usize| {
            law(&Vec::from_iter(known.iter().map(|(at, all)| (*at, all[hole].clone()))))
        };
        let laws = (0..known.first()?.1.len()).map(in_hole);
        let (laws, needed): (Vec<Expr>, Vec<usize>) = laws.collect::<Option<_>>()?;
        let rows_fitted =
            needed.into_iter().max().filter(|needed| (2..members.len()).contains(needed))?;
        let (rule, first) = shape.filled(&laws);
        let general = General { rule: rule.map_expressions(shortest), first, rows_fitted };
        let holds =
            |one: &Member| general.at(one.parameter).is_some_and(|rule| gives(&rule, one.terms));
        members.iter().all(holds).then_some(general)
    }

    fn at(&self, parameter: i64) -> Option<Definition> {
        let fixed = |expr: &Expr| expr.substitute(PARAMETER, &parameter.into());
        let first: Option<Vec<Q>> =
            self.first.iter().map(|term| fixed(term).as_number().cloned()).collect();
        Some(self.rule.map_expressions(fixed).starting(&first?))
    }

    fn cost(&self) -> f64 {
        cost(&self.rule) + self.first.iter().map(Expr::size).sum::<usize>() as f64
    }

    fn statement(&self, letter: char) -> Option<String> {
        let lettered = |expr: &Expr| expr.substitute(PARAMETER, &letter.into());
        let rule = self.rule.map_expressions(lettered);
        let fixed: Option<Vec<Q>> =
            self.first.iter().map(|term| term.as_number().cloned()).collect();
        match (fixed, &rule.rule) {
            (Some(first), _) => Some(print::statement(&rule.starting(&first))),
            (None, Rule::Term(formula)) => {
                let stated = self
                    .first
                    .iter()
                    .zip(rule.origin..)
                    .map(|(term, n)| format!("a({n}) = {}", lettered(term)));
                Some(format!("a(n) = {formula}, with {}", Vec::from_iter(stated).join(", ")))
            }
            (None, _) => None,
        }
    }
}

/// The function of the parameter through these points that takes fewest of them to fix, and how many.
fn law(points: &[(i64, Q)]) -> Option<(Expr, usize)> {
    let sign =
        points.iter().map(|point| point.1.signum()).find(|sign| !sign.is_nil()).unwrap_or(whole(1));
    let as_power = |power: i64| {
        let root =
            |value: &Q| exact_power(&(value * &sign), &Q::new(1.into(), power.into()), ROOT_BITS);
        let roots: Option<Vec<(i64, Q)>> =
            points.iter().map(|(at, value)| Some((*at, root(value)?))).collect();
        let poly = Poly::through(&roots?);
        Some((polynomial(&poly, &PARAMETER.into()).pow(power) * &sign, poly.degree() + 1))
    };
    let plain = Poly::through(points);
    let plain = (polynomial(&plain, &PARAMETER.into()), plain.degree() + 1);
    [plain].into_iter().chain(POWERS.into_iter().filter_map(as_power)).min_by_key(|law| law.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::table_of;
    use crate::{Options, analyse};

    fn row(formula: &str, m: i64) -> Vec<Q> {
        Definition::term(1, Expr::known(formula).substitute('m', &m.into())).terms(12)
    }

    fn of(rows: &[(i64, Vec<Q>)]) -> Option<Family> {
        let analyses = Vec::from_iter(
            rows.iter().map(|row| analyse(&table_of(&[]), &row.1, &Options::default())),
        );
        let members = rows.iter().zip(&analyses).map(|((parameter, terms), analysis)| Member {
            parameter: *parameter,
            terms,
            analysis,
        });
        family('k', &Vec::from_iter(members))
    }

    #[test]
    fn rows_get_one_formula_and_the_next_row() {
        for formula in [
            "(m+1)^n + n*m^n",
            "4*binomial(m*n+4,n)/(m*n+4)",
            "n!*m^(n-1)*(2*m + H(n))",
            "Sum_{k=0..n} binomial(n,k)*binomial(2*k,k)*m^(n-k)",
        ] {
            let found = of(&Vec::from_iter((3..7).map(|m| (m, row(formula, m))))).expect(formula);
            assert_eq!(
                (found.next_parameter, found.next_row),
                (7, row(formula, 7)),
                "{}",
                found.statement
            );
        }
        let found = of(&[2, 4, 6].map(|m| (m, row("m^n + m^2", m)))).unwrap();
        assert_eq!(
            (&*found.statement, found.confidence),
            ("a(n) = k^n + k^2 (offset 1)", Confidence::Plausible)
        );
    }

    #[test]
    fn constants_with_no_law_give_no_family() {
        assert!(of(&[(1, 2), (2, 7), (3, 5), (4, 19)].map(|(k, m)| (k, row("m^n", m)))).is_none());
    }
}
