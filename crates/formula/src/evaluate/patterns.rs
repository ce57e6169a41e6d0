//! The terms of the rules that are sentences: runs, substitutions, complements, continued fractions.

use std::collections::HashSet;
use std::sync::Arc;

use num_integer::Integer;
use num_traits::Zero;
use seqmail_math::{Field, Q, rationals, surd_quotients, whole};

use super::scalar::Machine;
use super::value::Value;
use super::{Outcome, Stop};
use crate::{Definition, Expr};

pub fn runs(machine: &mut Machine, length: &Expr, value: &Expr) -> Outcome<()> {
    for k in 1.. {
        let Some(room) = machine.wanted().checked_sub(machine.terms.len() + 1) else { break };
        // The run's first term goes in first, since it may be the run's own length.
        let value = machine.exact_at(value, &[('k', k)])?;
        machine.terms.push(value.clone());
        let length = machine.exact_at(length, &[('k', k)]).map(|length| length.small());
        let Ok(Some(length @ 1..)) = length else {
            machine.terms.pop();
            return Err(Stop::UnknownTerm);
        };
        machine.terms.extend(std::iter::repeat_n(value, room.min(length as usize - 1)));
    }
    Ok(())
}

pub fn figure_figure(machine: &mut Machine) -> Outcome<()> {
    let mut last = machine.terms.last().and_then(Q::small).ok_or(Stop::UnknownTerm)?;
    let (mut taken, mut gap) = (HashSet::from([last]), 0);
    while !machine.is_done() {
        gap += 1;
        if !taken.contains(&gap) {
            last += gap;
            taken.insert(last);
            machine.terms.push(whole(last));
        }
    }
    Ok(())
}

pub fn fixed_point(machine: &mut Machine, images: &[(i64, Vec<i64>)]) -> Outcome<()> {
    let mut word = images.first().ok_or(Stop::UnknownTerm)?.1.clone();
    for read in 1..machine.wanted() {
        let image = images.iter().find(|image| Some(&image.0) == word.get(read));
        let Some((_, image)) = image.filter(|_| word.len() < machine.wanted()) else { break };
        word.extend(image);
    }
    machine.terms = rationals(word);
    Err(Stop::UnknownTerm)
}

pub fn partial_quotients(machine: &mut Machine, constant: &Expr) -> Outcome<()> {
    let skipped = usize::try_from(machine.definition.origin).map_err(|_| Stop::UnknownTerm)?;
    if let Some(radicand) = constant.base().as_integer().filter(|_| constant.is_square_root()) {
        machine.terms = rationals(surd_quotients(radicand).skip(skipped).take(machine.wanted()));
        return Err(Stop::UnknownTerm);
    }
    let bounds = match machine.value(constant)? {
        Value::Real(real) => real.bounds(),
        exact => [exact.exact()?, exact.exact()?],
    };
    let [low, high] = bounds.map(|bound| {
        let (mut above, mut below) = bound.into_raw();
        std::iter::from_fn(move || {
            let (quotient, rest) = (!below.is_zero()).then(|| above.div_mod_floor(&below))?;
            above = std::mem::replace(&mut below, rest);
            Some(quotient)
        })
    });
    let certain = low.zip(high).map_while(|(low, high)| (low == high).then_some(low));
    machine.terms = rationals(certain.skip(skipped));
    Err(Stop::Irrational)
}

/// The terms that `term(k, is_member)` gives for `k = 1, 2, …`.
pub fn by_membership(
    machine: &mut Machine,
    increasing: &Arc<Definition>,
    term: impl Fn(i64, bool) -> Option<i64>,
) -> Outcome<()> {
    let mut passed = 0;
    for k in 1.. {
        if machine.is_done() {
            break;
        }
        let next = machine.part(increasing, passed + 1).get(passed).and_then(Q::small);
        let next = next.filter(|&next| next >= k).ok_or(Stop::UnknownTerm)?;
        passed += usize::from(next == k);
        machine.terms.extend(term(k, next == k).map(whole));
    }
    Ok(())
}
