//! The rules whose terms are found by trying one integer after another.

use std::ops::Range;

use seqmail_math::{Field, Q, whole};

use super::scalar::Machine;
use super::{Outcome, Point, Sifter, Stop};
use crate::{Expr, K, Sequence};

/// A member is sought up to this many times the last, and a little. Beyond, the set has most likely ended.
const WIDEST_LEAP: i64 = 50;
const LEAST_REACH: i64 = 50_000;
/// The cost of trying one `k` for the least.
const STEPS_A_TRIAL: u64 = 12;

pub fn members(
    machine: &mut Machine,
    among: Range<i64>,
    condition: &Expr,
    value: &Expr,
) -> Outcome<()> {
    let (sifter, mut left) = (Sifter::new(condition), among.clone());
    while !machine.is_done() {
        let found = sifter.first(left.clone()).ok_or(Stop::TooSlow)?;
        let k = found.k;
        if found.is_certain || !machine.exact_at(condition, &[('k', k)])?.is_nil() {
            let member =
                if *value == K { whole(k) } else { machine.exact_at(value, &[('k', k)])? };
            machine.terms.push(member);
            left.end = among.end.min(WIDEST_LEAP * k.max(0) + LEAST_REACH);
        }
        left.start = k + 1;
    }
    Ok(())
}

pub fn least(
    machine: &mut Machine,
    n: i64,
    from: &Expr,
    condition: &Expr,
    is_new: bool,
) -> Outcome<Q> {
    let is_plain = !condition.contains(&|node| matches!(node, Expr::Term(Sequence::Part(_), _)));
    let from = machine.with(&[('n', n)], |machine| machine.integer(from))?;
    let point = Point::of(n, from).after(&machine.terms, Q::small);
    for k in from..i64::MAX {
        machine.spend(STEPS_A_TRIAL)?;
        let is_used =
            |machine: &Machine| is_new && machine.terms.iter().any(|term| term.small() == Some(k));
        let holds = match is_plain.then(|| condition.word(&Point { k, ..point })).flatten() {
            Some(truth) => truth != 0,
            None => !machine.exact_at(condition, &[('n', n), ('k', k)])?.is_nil(),
        };
        if holds && !is_used(machine) {
            return Ok(whole(k));
        }
    }
    Err(Stop::TooSlow)
}
