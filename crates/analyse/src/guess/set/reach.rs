//! How far a set's members are sought. Every integer on the way is tried, so this is what effort buys.

use seqmail_formula::functions::Notation;
use seqmail_formula::{Expr, Rule};

use crate::outcome::Effort;

/// The largest given member at normal effort, which leaves room for the next few, and at deep effort.
pub const USUALLY_LARGEST: i64 = 1_200_000;
const DEEPLY_LARGEST: i64 = 20_000_000;
/// Deep effort sifts this many integers, over the functions that it must compute at each.
const DEEP_TRIALS: i64 = 48_000_000;
/// The next terms of a set are seldom beyond this many times the last.
const FORESIGHT: i64 = 40;

pub fn largest_member(effort: Effort) -> i64 {
    if effort == Effort::Deep { DEEPLY_LARGEST } else { USUALLY_LARGEST }
}

/// Whether it is quick enough to be tried on tens of millions of numbers.
pub fn goes_far(condition: &Expr) -> bool {
    !condition.contains(&|node| matches!(node, Expr::Call(function, _) if function.is_slow))
}

/// The bound on `k`, for a set whose last given member is `last`.
pub fn of(condition: &Expr, last: i64, effort: Effort) -> i64 {
    if effort != Effort::Deep || !goes_far(condition) {
        return Rule::USUAL_REACH;
    }
    // A number that fails one condition meets no later one, and most numbers fail the first.
    let first = condition.arguments_of("and").map_or(condition, |all| &all[0]);
    let is_work = |node: &&Expr| matches!(node, Expr::Call(function, _) if function.notation == Notation::Call);
    let work = first.nodes().into_iter().filter(is_work).count().max(1) as i64;
    (DEEP_TRIALS / work).clamp(last + 1, FORESIGHT * (last + 1)).max(Rule::USUAL_REACH)
}
